import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st

from wiener_sym import ModelError
from wiener_sym._algebra.scalars.field import plain_expr, reciprocal, within_budget
from wiener_sym._algebra.scalars.inspection import conjugate, sign_of
from wiener_sym._algebra.scalars.tower import scalar

a, b = sp.symbols("a b")
ATOMS = [sp.S.One, sp.sqrt(2), sp.sqrt(3), sp.cbrt(2), sp.exp(-sp.S.Half), sp.cos(sp.pi / 7), sp.I, a, b]
sums = st.lists(st.tuples(st.integers(-4, 4), st.sampled_from(ATOMS)), min_size=1, max_size=2).map(
    lambda terms: sum(weight * atom for weight, atom in terms)
)


def number(expr):
    return complex(expr.subs({a: sp.Rational(5, 17), b: sp.Rational(-13, 11)}))


@given(sums, sums, sums)
def test_arithmetic_across_fields_agrees_with_floats(u, v, w):
    assume(w != 0)
    found = (scalar(u) * scalar(v) - scalar(u)) / scalar(w)
    assert number(plain_expr(found)) == pytest.approx((number(u) * number(v) - number(u)) / number(w))


@given(sums, sums)
def test_equal_values_have_equal_forms(u, v):
    assume(v != 0)
    x, y = scalar(u), scalar(v)
    assert (x + y) * (x - y) == x**2 - y**2
    assert x / y * y == x


@given(sums)
def test_the_conjugate(u):
    assert number(plain_expr(conjugate(scalar(u)))) == pytest.approx(number(u).conjugate())


@pytest.mark.parametrize(
    "zero",
    [
        sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2),
        sp.cos(2 * a) + 2 * sp.sin(a) ** 2 - 1,
        sp.cosh(a) ** 2 - sp.sinh(a) ** 2 - 1,
        sp.cos(sp.pi / 7) - sp.cos(2 * sp.pi / 7) + sp.cos(3 * sp.pi / 7) - sp.S.Half,
    ],
)
def test_a_hidden_zero_is_seen_and_not_divided_by(zero):
    assert scalar(zero) == 0
    with pytest.raises(ModelError, match="divides by zero"):
        reciprocal(scalar(zero))


def test_a_sign_needs_no_tolerance():
    # 665857^2 - 2 * 470832^2 = 1, so the fraction is above the root, and its hundredth power tells by 10^-1200.
    assert sign_of(scalar(sp.sqrt(2) - sp.Rational(665857, 470832)) ** 101) == -1


def test_a_budget_stops_a_long_formula_and_then_ends():
    def power():
        return scalar(1 + a + b) ** 6

    assert within_budget(20, power) is None
    assert len(power().top) == sp.binomial(8, 2)
