"""The building blocks in continuous time, against tables and quadrature."""

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym import ModelError, UndecidedError, UnsupportedError
from wiener_sym.continuous import causal_split, inverse_laplace_transform, laplace_transform, s, spectral_factor, t

a, b, T = sp.symbols("a b T")
oo, POINT = sp.oo, {a: sp.Rational(3, 2), b: 2, T: sp.Rational(1, 3)}
nonzero = st.integers(-4, 4).filter(bool)
factors = st.one_of(nonzero.map(lambda p: s + p), st.tuples(nonzero, nonzero).map(lambda c: s**2 + c[0] * s + c[1]))
PAIRS = [
    ("exp(-a t) u(t)", 1 / (s + a), (-a, oo)),
    ("-exp(-a t) u(-t)", 1 / (s + a), (-oo, -a)),
    ("exp(-a|t|)", 2 * a / (a**2 - s**2), (-a, a)),
    ("t^2 u(t)", 2 / s**3, (0, oo)),
    ("t sin(2 t) u(t)", 4 * s / (s**2 + 4) ** 2, (0, oo)),
    ("exp(-t) cos(b t) u(t)", (s + 1) / ((s + 1) ** 2 + b**2), (-1, oo)),
    ("sgn(t) exp(-|t|)", 2 * s / (s**2 - 1), (-1, 1)),
    ("u(t) - u(t - T)", (1 - sp.exp(-s * T)) / s, (-oo, oo)),
    ("(1 - |t|) (u(t + 1) - u(t - 1))", (2 * sp.cosh(s) - 2) / s**2, (-oo, oo)),
    ("u(T - |t|)", 2 * sp.sinh(s * T) / s, (-oo, oo)),
    ("exp(-t) (u(t) - u(t - 1))", (1 - sp.exp(-s - 1)) / (s + 1), (-oo, oo)),
    ("delta(2 t) + t delta'(t - 1)", sp.S.Half + (s - 1) * sp.exp(-s), (-oo, oo)),
]


def is_zero(expr, variable, *places):
    return all(abs(sp.N(expr.subs(POINT).subs(variable, sp.Rational(x)), 40)) < 1e-30 for x in places)


def transform_by_quadrature(function, point, *edges):
    h = sp.lambdify(t, function, "mpmath")
    return complex(mpmath.quad(lambda u: h(u) * mpmath.exp(-point * u), edges))


@pytest.mark.parametrize("function, transform, strip", PAIRS, ids=[pair[0] for pair in PAIRS])
def test_a_table_of_pairs_in_both_directions(function, transform, strip):
    found = laplace_transform(function)
    assert is_zero(found.expr - transform, s, "1/5", 7) and found.roc == strip
    parts = causal_split(found.expr, found.roc, assume=found.conditions)
    assert parts.roc == strip and is_zero(laplace_transform(parts.sequence).expr - transform, s, "1/5", 7)


@settings(max_examples=25)
@given(st.lists(factors, min_size=1, max_size=3), st.lists(nonzero, max_size=4))
def test_the_parts_add_up_and_keep_to_their_sides(poles, zeros):
    H = sp.prod(s + zero for zero in zeros) / sp.prod(poles)
    parts = causal_split(H)
    assert is_zero(parts.causal + parts.anticausal - H, s, "1/7", "9/2")
    assert parts.roc.left < 0 < parts.roc.right and abs(sp.N(parts.anticausal.subs(s, 10**30))) < 1e-20
    smooth = parts.sequence.replace(sp.DiracDelta, lambda *_: 0)
    expected = transform_by_quadrature(smooth, -2, -mpmath.inf, -4, 0)
    assert complex(parts.anticausal.subs(s, -2)) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    "H, roc", [(1 / (s**3 + s + 1) ** 2, None), (s / (s**4 - 2), (0, 1)), (1 / (s**5 + s + 3), None)]
)
def test_poles_with_no_formula(H, roc):
    parts = causal_split(H, roc)
    assert complex(parts.causal.subs(s, 3)) == pytest.approx(transform_by_quadrature(parts.sequence, 3, 0, 2, 6, 20))
    assert is_zero(parts.causal + parts.anticausal - H, s, "1/3")


@pytest.mark.parametrize("lead", [1, -1])
def test_a_shift_moves_part_of_the_function_across_zero(lead):
    parts = causal_split(sp.exp(s * lead) * 2 / (1 - s**2))
    expected = transform_by_quadrature(sp.exp(-abs(t + lead)), 2, 0, 1, 30)
    assert complex(parts.causal.subs(s, 2)) == pytest.approx(expected)


def test_the_strip_decides_the_sides():
    def at(time, roc):
        return inverse_laplace_transform("1/(s (s + 1))", roc).subs(t, time)

    assert (at(1, "Re(s) > 0"), at(-1, "Re(s) > 0")) == (1 - sp.exp(-1), 0)
    assert (at(1, (-1, 0)), at(-1, (-1, 0))) == (-sp.exp(-1), -1)
    assert (at(1, "Re(s) < -1"), at(-1, "Re(s) < -1")) == (0, sp.E - 1)


@settings(max_examples=25)
@given(
    st.lists(factors, max_size=2), st.lists(factors, max_size=2), st.sampled_from([1, s, s**2 + 9]), st.integers(0, 1)
)
def test_the_factor_has_the_spectrum_and_nothing_on_the_right(zeros, poles, on_axis, noise):
    G = sp.S(on_axis) * sp.prod(zeros) / sp.prod(poles)
    S = G * G.subs(s, -s) + noise
    factor = spectral_factor(S)
    assert is_zero(factor.plus * factor.plus.subs(s, -s) - S, s, "1/7") and factor.plus.subs(s, 100).evalf() > 0
    assert all(complex(root).real <= 0 for root in factor.zeros) and all(complex(p).real < 0 for p in factor.poles)


def test_order_two_in_letters_is_in_square_roots():
    factor = spectral_factor("1/(w^4 + a w^2 + b)")
    assert is_zero(1 / factor.plus - (s**2 + sp.sqrt(a + 2 * sp.sqrt(b)) * s + sp.sqrt(b)), s, 2)
    assert all(c.subs({a: -1, b: 1}) for c in factor.conditions)
    assert not all(c.subs({a: -3, b: 1}) for c in factor.conditions)


@pytest.mark.parametrize(
    "attempt, error, words",
    [
        (lambda: laplace_transform("exp(-t)"), ModelError, "converges nowhere"),
        (lambda: laplace_transform("exp(-t^2)"), UnsupportedError, "no rational Laplace"),
        (lambda: causal_split("1/s"), ModelError, "Name the region"),
        (lambda: causal_split("1/(s + 1)", (-2, 0)), ModelError, "lies within"),
        (lambda: causal_split("1/(s + 1)", (1, 0)), ModelError, "empty"),
        (lambda: causal_split("1/(s + a)"), UndecidedError, "a > 0"),
        (lambda: causal_split("1/(1 - exp(-s))"), UnsupportedError, "delays"),
        (lambda: spectral_factor("(w^2 - 1)/(w^2 + 4)"), ModelError, "omega = 1"),
        (lambda: spectral_factor("1/(s + 1)"), ModelError, "symmetric"),
        (lambda: spectral_factor("1/w^2"), ModelError, "Brownian"),
    ],
)
def test_refusals_name_the_cause(attempt, error, words):
    with pytest.raises(error, match=words):
        attempt()
