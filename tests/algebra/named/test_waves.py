import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.waves import sum_of_waves
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._symbols import DISCRETE

a, b, r = sp.symbols("a b r")
POINT = {a: sp.Rational(2, 7), b: sp.Rational(5, 3), r: sp.Rational(3, 11)}
waves = st.builds(
    lambda f, i, j: f(i * a + j * b), st.sampled_from([sp.cos, sp.sin]), st.integers(-3, 3), st.integers(-2, 2)
)


@pytest.mark.parametrize(
    "expr", [sp.cos(a - b), r * sp.sin(2 * a + b), sp.cosh(a), r * sp.sinh(2 * a), sp.cos(a) ** 2, 1 / sp.sin(a)]
)
def test_a_wave_is_written_as_it_was_given(expr):
    assert written(scalar(expr), Conditions(time=DISCRETE)) == expr


@settings(max_examples=30, derandomize=True, deadline=None)
@given(waves, waves, waves)
def test_a_sum_of_waves_keeps_the_value(first, second, third):
    expr = first * second + r * third
    for form in (sum_of_waves(scalar(expr)), written(scalar(expr), Conditions(time=DISCRETE))):
        assert float(form.subs(POINT)) == pytest.approx(float(expr.subs(POINT)), abs=1e-12)
