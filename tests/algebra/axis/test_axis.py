import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym._algebra.axis.fractions import Fraction, by_powers_of_time
from wiener_sym._algebra.axis.sides import on_circle, sides_of_roots, stability_margins
from wiener_sym._algebra.axis.sorting import AxisSorter
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import compact
from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._symbols import CONTINUOUS, DISCRETE, s

small = st.integers(-6, 6)
nonzero = small.filter(bool)


def factor_of(expr):
    return Poly(scalars(sp.Poly(expr, s).monic().all_coeffs()))


def in_s(poly):
    return sum(plain_expr(c) * s**power for power, c in enumerate(poly))


@settings(max_examples=150)
@given(st.lists(st.integers(-2, 9), min_size=1, max_size=4))
def test_the_margins_are_positive_just_when_every_root_is_on_the_left(coefficients):
    rightmost = max(np.roots([1, *coefficients]).real)
    if coefficients[-1] and abs(rightmost) > 1e-6:
        assert all(margin > 0 for margin in stability_margins(Poly([1, *coefficients]))) == (rightmost < 0)


@pytest.mark.parametrize("sign, side", [(1, Side.INSIDE), (-1, Side.OUTSIDE), (0, Side.ON)])
def test_no_tolerance_decides_a_side(sign, side):
    assert set(sides_of_roots(factor_of(s**2 + sign * s / 10**300 + 1))) == {side}


@pytest.mark.parametrize("expr", [s**2 - 3, s**4 + 1, s**4 - 2, s**2 + s - 1, s**3 + s + 1, s**6 - s**2 - 1])
def test_the_parts_have_the_roots_of_their_sides(expr):
    sides = AxisSorter(Conditions(time=DISCRETE), [], presume=False).sides(factor_of(expr))
    roots = np.roots([float(c) for c in sp.Poly(expr, s).all_coeffs()])
    chosen = roots[roots.real < -1e-9], roots[abs(roots.real) < 1e-9], -roots[roots.real > 1e-9]
    for part, own in zip((sides.inside, sides.circle, sides.outside), chosen, strict=True):
        assert [float(compact(c)) for c in part] == pytest.approx(list(np.atleast_1d(np.poly(own)).real), abs=1e-9)


@given(st.lists(small, min_size=1, max_size=3), nonzero)
def test_the_image_on_the_circle_has_the_sign_on_the_axis(middle, last):
    even = Poly([1, *middle, last]).inflated(2)
    image, order = on_circle(even), even.degree // 2
    for angle in (0.3, 1.1, 2.5):
        turn = mpmath.expj(angle)
        on_axis = mpmath.polyval([int(c) for c in even], 1j * mpmath.tan(angle / 2)).real
        there = mpmath.polyval([int(c.p) / int(c.q) for c in image][::-1], turn) / turn**order
        assert float(there.real) == pytest.approx(float(on_axis * mpmath.cos(angle / 2) ** even.degree), abs=1e-9)


@settings(max_examples=30)
@given(st.lists(small, min_size=1, max_size=6), st.integers(1, 5), st.integers(1, 5))
def test_a_partial_fraction_leaves_no_pole_of_its_own(top, a, b):
    fraction = Fraction(Poly(top), Poly([a, 1]) * Poly([1, 1, 1]), Poly([-b, 1]))
    rest = (in_s(fraction.top) / in_s(fraction.other) - in_s(fraction.numerator())) / in_s(fraction.own)
    assert sp.degree(sp.denom(sp.cancel(rest)), s) <= 1


@settings(max_examples=20)
@given(st.lists(small, min_size=6, max_size=6), st.integers(1, 5))
def test_powers_of_time_are_derivatives_in_s(top, square):
    factor = Poly([square, 1, 1])
    terms = (
        (-1) ** j * sp.diff(in_s(U) / in_s(factor), s, j) for j, U in enumerate(by_powers_of_time(Poly(top), factor, 3))
    )
    assert sp.cancel(sum(terms) - in_s(Poly(top)) / in_s(factor) ** 3) == 0


@given(nonzero, nonzero, st.integers(-2, 2))
def test_reversing_time_negates_s(a, b, power):
    expr = s**power * (s + a) / (s**2 + b * s + 50)
    function = RationalFunction.from_expr(expr, CONTINUOUS)
    assert plain_expr(function.time_reversed()(scalar(sp.Rational(1, 3)))) == expr.subs(s, sp.Rational(-1, 3))
