import pytest
import sympy as sp
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym._algebra.scalars.factoring import _lift, irreducible_factors
from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._algebra.scalars.irreducibility import is_proved_irreducible
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars

ROOTS = st.builds(lambda b, p, q: sp.Integer(b) ** sp.Rational(p, q), *map(st.integers, (2, -7, 2), (12, 7, 6)))
SUMS = st.builds(lambda c, a, b: c + a + 2 * b, st.integers(1, 3), ROOTS, ROOTS)
FRACTIONS = st.lists(st.builds(fmpq, st.integers(-9, 9), st.integers(1, 12)), min_size=2, max_size=5)


@settings(max_examples=40)
@given(SUMS, SUMS)
def test_arithmetic_in_high_roots_agrees_with_sympy(a, b):
    x, y, product = scalars([a, b, sp.expand(a * b)])
    assert x * y == product and x * y - product == 0 and product / (x * y) == fmpq(1) and x * y + 1 != product
    assert abs(sp.N(plain_expr(x / y), 40) - sp.N(a / b, 40)) < 1e-30


@settings(max_examples=25)
@given(ROOTS, st.sampled_from([sp.sqrt(2), sp.cbrt(3), sp.exp(1) * sp.sqrt(5)]))
def test_a_product_is_never_taken_for_irreducible(a, b):
    w = sp.Symbol("w")
    coefficients = sp.Poly(sp.expand((1 + a * w) * (1 + b * w + 7 * w**2)), w, domain="EX").all_coeffs()[::-1]
    product = Poly(scalars(coefficients))
    assert not is_proved_irreducible(_lift(product, product.field), product.field.all_relations)


def test_factors_in_high_roots_are_found_and_proved_irreducible():
    a, tiny = sp.cbrt(2), scalar(sp.Integer(10) ** sp.Rational(-301, 1000))
    assert set(irreducible_factors(Poly([1, 0, 0, -2]), [scalar(a)])) == {
        (Poly(scalars([sp.S.One, -a])), 1),
        (Poly(scalars([sp.S.One, a, a**2])), 1),
    }
    spectrum = Poly([1, 3 + tiny, 1])
    assert is_proved_irreducible(_lift(spectrum, spectrum.field), spectrum.field.all_relations)


def test_many_square_roots_keep_their_relations():
    total = sum(map(sp.sqrt, (2, 3, 5, 7, 11, 13)))
    assert scalar(total) ** 2 == scalar(sp.expand(total**2)) and len(scalar(1 / total).top) == 1


@given(FRACTIONS, FRACTIONS)
def test_long_series_undo_their_denominator(top, feedback):
    top, bottom = Poly(top), Poly([1, *feedback])
    exact = top.series(bottom, 40)
    assert (Poly(exact) * bottom).truncated(40) == top
    with ctx.workprec(200):
        balls = Poly(map(arb, top)).series(Poly(map(arb, bottom)), 40)
        assert all(arb(ball).overlaps(arb(value)) for ball, value in zip(balls, exact, strict=True))
        assert [float(arb(ball)) for ball in balls] == pytest.approx([float(arb(value)) for value in exact])
