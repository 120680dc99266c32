import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st

from wiener_sym import ModelError, Roc, UndecidedError, z
from wiener_sym._algebra.circle.sides import side_of_region
from wiener_sym._algebra.circle.sorting import CircleSorter
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.factoring import irreducible_factors
from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._algebra.scalars.inspection import sign_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._algebra.sided.unit_circle import UNIT_CIRCLE, sides_of_roots, stability_margins
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.transforms.domain import Z_DOMAIN

a, b = sp.symbols("a b")
HAIR = sp.Rational(1, 10**90)
rows = st.lists(st.integers(-6, 6), min_size=1, max_size=4).map(lambda rest: [4, *rest]).filter(lambda row: row[-1])


def poly(row):
    return Poly(scalars(map(sp.S, row))).normalised()


def counts(row):
    return [sides_of_roots(poly(row)).count(side) for side in Side]


def at(polynomial, point):
    return sum(float(plain_expr(c)) * point**power for power, c in enumerate(polynomial))


@given(rows)
def test_sides_agree_with_floating_roots_that_are_clear_of_the_circle(row):
    moduli = abs(np.roots(row))
    assume(min(abs(moduli - 1)) > 1e-3)
    found = [side for f, power in irreducible_factors(poly(row)) for side in sides_of_roots(f) * power]
    assert (found.count(Side.INSIDE), found.count(Side.OUTSIDE)) == (sum(moduli < 1), sum(moduli > 1))


def test_no_tolerance_decides_a_side():
    # The product of a conjugate pair is the last coefficient.
    assert counts([1, 1, 1 - HAIR]) == [2, 0, 0]
    assert counts([1, 1, 1]) == [0, 2, 0]
    assert counts([1, 1, 1 + HAIR]) == [0, 0, 2]
    # A reciprocal pair, each 10^-45 from the circle.
    assert counts([1, -2 - HAIR, 1]) == [1, 0, 1]


def test_a_salem_polynomial_has_roots_on_all_three_sides():
    assert counts([1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]) == [1, 8, 1]


@given(rows)
def test_the_sorted_parts_multiply_back(row):
    sorter, w = CircleSorter(Conditions(time=DISCRETE), [], presume=False), 0.37
    for factor, _ in irreducible_factors(poly(row)):
        parts = sorter.sides(factor)
        product = at(parts.inside, w) * at(parts.circle, w) * at(parts.outside, 1 / w) * w**parts.outside.degree
        assert float(plain_expr(parts.scale)) * product == pytest.approx(at(factor, w))


@given(rows.filter(lambda row: len(row) < 5))
def test_the_margins_are_positive_just_for_a_stable_polynomial(row):
    radius = max(abs(np.roots(row)))
    assume(abs(radius - 1) > 1e-3)
    assert all(sign_of(margin) > 0 for margin in stability_margins(poly(row))) == (radius < 1)


def test_a_parameter_gets_its_side_from_the_conditions_or_by_a_stated_presumption():
    factor = poly([1, -a])
    assert UNIT_CIRCLE.common_side(factor, Conditions.assumed([a > 2], time=DISCRETE), presume=False) is Side.OUTSIDE
    assert UNIT_CIRCLE.common_side(factor, Conditions(time=DISCRETE), presume=False) is None
    conditions = Conditions(time=DISCRETE)
    assert UNIT_CIRCLE.common_side(factor, conditions, presume=True) is Side.INSIDE
    assert conditions.stated() == (abs(a) < 1,)


def test_a_pair_of_real_roots_may_be_parted_by_the_circle():
    # At a = 3 the roots of z^2 - a z + 1/2 are (3 -+ sqrt(7))/2.
    parts = CircleSorter(Conditions.assumed([a > 2], time=DISCRETE), [], presume=False).sides(poly([1, -a, sp.S.Half]))
    assert float(plain_expr(-parts.inside[1]).subs(a, 3)) == pytest.approx((3 - 7**0.5) / 2)
    with pytest.raises(UndecidedError, match="depends on a, b"):
        CircleSorter(Conditions(time=DISCRETE), [], presume=False).sides(poly([1, -a, b]))


def test_sides_of_a_region():
    factor, region = poly([1, -a]), Roc(sp.S(2), sp.S(3))
    assert side_of_region(factor, region, Conditions.assumed([abs(a) < 2], time=DISCRETE)) is Side.INSIDE
    assert side_of_region(factor, region, Conditions.assumed([a > 4], time=DISCRETE)) is Side.OUTSIDE
    with pytest.raises(UndecidedError, match="either side"):
        side_of_region(factor, region, Conditions(time=DISCRETE))
    with pytest.raises(ModelError, match="lies within"):
        side_of_region(factor, region, Conditions.assumed([a > 2, a < 3], time=DISCRETE))


def test_a_pole_on_the_circle_is_never_dropped():
    with pytest.raises(ModelError, match="pole on the unit circle"):
        Z_DOMAIN.on_boundary(
            RationalFunction.from_expr(1 / ((1 - 1 / z) * (2 - 1 / z)), time=DISCRETE), Conditions(time=DISCRETE)
        )
