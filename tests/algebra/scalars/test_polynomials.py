"""Polynomials, their factors and their ratios, against SymPy's own."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.linalg import solve_toeplitz as scipy_solve

from wiener_sym import z
from wiener_sym._algebra.scalars.factoring import irreducible_factors
from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.series import Series
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.systems.levinson import solve_toeplitz
from wiener_sym._symbols import DISCRETE

w, a = sp.symbols("w a")
whole = st.integers(-4, 4).map(sp.Integer)
rows = st.lists(whole | st.sampled_from([sp.sqrt(2), a]), min_size=1, max_size=3).filter(any)
poles = st.lists(st.integers(-7, 7).filter(bool).map(lambda tenths: sp.Rational(tenths, 10)), max_size=3)


def poly(row):
    return Poly(scalars(map(sp.S, row)))


def floats(values):
    return [float(plain_expr(value)) for value in values]


def formula(polynomial, variable=w):
    return sp.Add(*(plain_expr(c) * variable**power for power, c in enumerate(polynomial)))


def with_roots(roots):
    return poly(sp.Poly(sp.prod(1 - root * w for root in roots), w).all_coeffs()[::-1])


@given(rows, rows)
def test_product_and_division(first, second):
    f, g = poly(first), poly(second)
    assert sp.expand(formula(f * g) - formula(f) * formula(g)) == 0
    quotient, remainder = divmod(f, g)
    assert quotient * g + remainder == f
    assert remainder.degree < g.degree


@given(rows, st.integers(0, 3), st.integers(0, 3))
def test_cancelling_takes_no_more_than_both_have(row, above, below):
    factor, rest = poly([1, 7]), poly(row)
    common = min(above, below)
    assert (rest * factor**above).cancelled(factor, below) == (rest * factor ** (above - common), below - common)


def test_an_inverse_modulo_a_polynomial():
    f, modulus = poly([a, 1]), poly([1, sp.sqrt(2), 3])
    assert f * f.inverse_modulo(modulus) % modulus == UNIT


@pytest.mark.parametrize(
    ("row", "over", "degrees"),
    [
        ([1, 0, -2], [], [2]),
        ([1, 0, -2], [sp.sqrt(2)], [1, 1]),
        ([1, 0, 0, 0, 1], [sp.sqrt(2)], [2, 2]),
        ([1, 0, -(a**2)], [], [1, 1]),
        ([1, -2 * sp.sqrt(2), 2], [], [1, 1]),
    ],
)
def test_factors_depend_on_the_field(row, over, degrees):
    factors = [f for f, power in irreducible_factors(poly(row), scalars(over)) for _ in range(power)]
    assert [f.degree for f in factors] == degrees
    assert sp.expand(sp.prod(map(formula, factors)) - formula(poly(row))) == 0


@given(rows, rows, rows)
def test_rational_functions_agree_with_their_formulas_at_a_point(first, second, third):
    f, g = formula(poly(first), 1 / z) / formula(poly(second), 1 / z), formula(poly(third), z)
    F, G, point = (
        RationalFunction.from_expr(f, time=DISCRETE),
        RationalFunction.from_expr(g, time=DISCRETE),
        sp.Rational(11, 7),
    )
    found = plain_expr((F * G.mirrored() + F / G)(scalar(point)))
    expected = (f * g.subs(z, 1 / z) + f / g).subs(z, point)
    assert float(found.subs(a, 0.37)) == pytest.approx(float(expected.subs(a, 0.37)))


def test_a_rational_function_is_in_lowest_terms():
    function = RationalFunction.from_expr((1 - 2 / z**2) / (1 - sp.sqrt(2) / z), time=DISCRETE)
    assert (function.top, function.poles) == (poly([1, sp.sqrt(2)]), ())


@given(st.lists(whole, min_size=1, max_size=3), poles, poles, st.integers(-3, 3))
def test_samples_and_energy_agree_with_the_fft(top, causal, anticausal, delay):
    assume(any(top))
    series = Series(poly(top), with_roots(causal), with_roots(anticausal), delay)
    circle = np.exp(2j * np.pi * np.arange(512) / 512)
    values = np.polyval([float(c) for c in top[::-1]], 1 / circle) / circle**delay
    values /= np.prod([1 - float(p) / circle for p in causal] + [1 - float(p) * circle for p in anticausal], axis=0)
    expected = np.fft.ifft(values).real
    assert floats(series.samples(range(-5, 6))) == pytest.approx(expected[range(-5, 6)], abs=1e-9)
    assert float(plain_expr(series.causal_energy())) == pytest.approx(sum(expected[:256] ** 2), abs=1e-9)


@given(st.lists(st.tuples(whole, whole), min_size=1, max_size=6))
def test_levinson_agrees_with_scipy(pairs):
    correlations, right = [sp.Integer(50), *(pair[0] for pair in pairs[1:])], [pair[1] for pair in pairs]
    found = solve_toeplitz(scalars(correlations), scalars(right))
    expected = scipy_solve(np.array(correlations, dtype=float), np.array(right, dtype=float))
    assert floats(found) == pytest.approx(expected)
