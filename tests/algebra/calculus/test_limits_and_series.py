"""Limits are compared with known ones, and a series with the formula's own values near the point."""

from functools import cache

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import at_lags, number
from published_forms import driven, forecast, in_continuous_noise, in_noise, tracker

from wiener_sym import (
    LimitError,
    ModelError,
    Process,
    UndecidedError,
    WienerProblem,
    continuous,
    linear_predictor,
    n,
    z,
)

a, b, q, r, m, lam, theta, phi = sp.symbols("a b q r m lam theta phi")
POINT = {a: sp.Rational(-2, 5), q: sp.Rational(3, 2), r: sp.Rational(2, 7)}
THIRD_ORDER = "1/(1 - 0.9 L + 0.5 L^2 - 0.1 L^3)"


@cache
def solved(G, kind="causal"):
    return getattr(in_continuous_noise(G) if "s" in G else in_noise(driven(G)), kind)()


def first_order():
    return solved("1/(1 - a L)")


@pytest.mark.parametrize(
    ("name", "letter", "point", "expected"),
    [
        ("mse", "r", "oo", q / (1 - a**2)),
        ("mse", "r", 0, 0),
        ("mse", "q", "inf", r),
        ("mse", "a", 0, q * r / (q + r)),
        ("mse", "a", 1, (sp.sqrt(q**2 + 4 * q * r) - q) / 2),
        ("kalman_gain", "q", 0, 0),
        ("transfer", "r", 0, 1),
        ("reduction_db", "r", "oo", sp.oo),
        ("reduction_db", "r", 0, 0),
    ],
)
def test_limits_of_the_first_order_filter(name, letter, point, expected):
    found = first_order().limit(getattr(first_order(), name), letter, point)
    assert found == expected or sp.N((found - expected).subs(POINT), chop=True) == 0


def test_limits_of_a_horizon_and_of_a_count():
    arima = forecast("(1 + theta L)/((1 - L)(1 - phi L))", "m")
    trend = (1 + theta) * (1 - phi / z) / ((1 - phi) * (1 + theta / z))
    assert sp.simplify(arima.limit(arima.transfer, "m", "oo") - trend) == 0
    assert arima.limit(arima.mse, "m", "oo") == sp.oo
    long = in_noise(driven("1/(1 - a L)")).fir("N")
    assert long.limit(long.mse, "N", "oo") == first_order().mse
    difference = linear_predictor(driven("1 - L"), "N")
    assert difference.limit(difference.mse, "N", "oo") == q


def test_a_power_whose_base_vanishes():
    long, moving = in_noise(driven("1/(1 - a L)")).fir("N"), linear_predictor(driven("1 + b L"), "N")
    assert [long.limit("mse", *approach) for approach in (("r", 0), ("a", 0), ("q", "oo"))] == [0, q * r / (q + r), r]
    assert moving.limit("mse", "b", 0) == q
    for kind in ("causal", "noncausal"):
        result = solved("1/(1 - a L)", kind)
        assert at_lags(result.limit("impulse_response", "r", 0), range(-2, 3)) == [0, 0, 1, 0, 0]
    with pytest.raises(UndecidedError):
        first_order().limit(r**n, "r", 0)


def test_a_horizon_is_a_whole_number():
    ahead = forecast("1/(1 - a L)", "m")
    assert ahead.limit("mse", "a", -1) == m * q
    with pytest.raises(ModelError, match="whole number"):
        ahead.limit("mse", "m", 1.5)


def test_poles_that_may_be_real_or_complex_die_away():
    ahead = forecast("1/(1 - a L - b L^2)", "m")
    assert sp.cancel(ahead.limit("mse", "m", "oo") - q * (1 - b) / ((1 + b) * ((1 - b) ** 2 - a**2))) == 0
    swing = driven("1/(s^2 + a s + b)", kind=continuous.Process)
    result = continuous.WienerProblem(swing.advance("T"), swing).causal()
    assert result.limit("mse", "T", "oo") == q / (2 * a * b)


def test_limits_in_a_variable():
    result, in_s = first_order(), solved("1/(s + 2)")
    assert result.limit("transfer", "z", "oo") == result.kalman_gain
    assert result.limit("impulse_response", "n", "oo") == 0
    assert in_s.simplify(in_s.limit("impulse_response", "t", 0) - in_s.kalman_gain) == 0


def test_a_far_forecast_of_higher_order_has_the_signals_variance():
    signal = driven(THIRD_ORDER, 1)
    result = WienerProblem(signal.advance("m"), signal + Process.white(1)).causal()
    assert number(result.limit(result.mse, "m", "oo")) == pytest.approx(float(signal.variance))
    smoother = WienerProblem(signal.delay("m"), signal + Process.white("r")).causal()
    least = in_noise(signal).noncausal().mse
    assert number(smoother.limit("mse", "m", "oo"), r=2) == pytest.approx(number(least, r=2))


def test_limits_at_order_three():
    result = solved(THIRD_ORDER)
    assert result.limit(result.mse, "r", "oo") == driven(THIRD_ORDER).variance
    assert result.limit((result.kalman_gain, result.mse / r), "r", 0) == (1, 1)
    cycle = solved("1/((1 - L)(1 + L^2))")
    assert cycle.limit(cycle.kalman_gain, "q", 0) == 0
    with pytest.raises(UndecidedError, match="may reach the boundary"):
        cycle.series(cycle.kalman_gain, "q", 0, 1)


def assert_is_series(result, value, letter, point, order):
    """What is left out, over the power that bounds it, must not grow as the letter comes closer."""
    series = result.series(value, letter, point, order)
    assert series.getO() is not None
    rest = (value - series.removeO()).subs({own: number for own, number in POINT.items() if own != letter})
    far, near = (
        abs(rest.subs(letter, 1 / small if point == "oo" else point + small).evalf(10, maxn=500)) / small**order
        for small in (sp.Rational(1, 10**9), sp.Rational(1, 10**21))
    )
    assert near < 2 * far + 1


@pytest.mark.parametrize(
    ("G", "kind", "letter", "point", "order"),
    [
        ("1/(1 - a L)", "causal", r, 0, 4),
        ("1/(1 - a L)", "causal", r, "oo", 3),
        ("1/(1 - a L)", "noncausal", a, 0, 5),
        ("1/(1 - a L)", "causal", r, 1, 2),
        ("1/(1 - L)", "causal", q, 0, 3),
        ("1/(1 - L)^2", "noncausal", r, "oo", 1),
        (THIRD_ORDER, "causal", r, 0, 4),
        (THIRD_ORDER, "noncausal", r, "oo", 2),
        ("1/(1 - L)^3", "causal", q, 0, 1),
        ("1/((1 - L)^2 (1 + L))", "causal", q, 0, 1),
        ("1/((1 - L)(1 - L/2)(1 + L/3))", "causal", q, 0, 2),
        ("1/(s + 2)", "causal", r, 0, 2),
        ("1/((s + 1)(s + 2)(s + 3))", "causal", r, "oo", 2),
        ("(s + 2)/((s + 1)(s + 3)(s + 4))", "causal", r, 0, 2),
        ("1/(s (s + 1)(s + 3))", "noncausal", q, 0, 1),
    ],
)
def test_a_series_leaves_out_only_what_it_says(G, kind, letter, point, order):
    result = solved(G, kind)
    assert_is_series(result, result.mse, letter, point, order)


def test_the_trackers_gains_for_a_small_index():
    result = tracker("x").causal()
    assert result.series(result.kalman_gain, "lam", 0, 1) == sp.sqrt(2 * lam) + sp.O(lam)


@pytest.mark.parametrize(
    ("value", "point"),
    [
        (sp.exp(r) * sp.cos(q * r), 0),
        (sp.log(1 + q * r) / r, 0),
        (r * sp.log(r) + sp.atan(r), 0),
        ((1 + q / r) ** r, "oo"),
        (sp.acos(1 - r), 0),
        (sp.Abs(a * r - r) * sp.sign(r) / (1 - r) + sp.Heaviside(r - 1), 0),
        (2**r / (1 - r) ** q, 0),
        (sp.cosh(r) * sp.exp(-2 * r) + 1 / (1 + r), "oo"),
        (sp.cbrt(8 + r) + sp.KroneckerDelta(r, 1), 0),
    ],
    ids=str,
)
def test_series_of_any_formula_in_the_letters(value, point):
    series = first_order().series(value, "r", point, 3).removeO()
    near = {**POINT, r: sp.Integer(10**4) if point == "oo" else sp.Rational(1, 10**4)}
    assert abs(sp.N((series - value).subs(near), 30)) < 1e-10


@settings(max_examples=25)
@given(st.lists(st.integers(-3, 3), min_size=3, max_size=3), st.integers(1, 4))
def test_a_series_agrees_with_the_derivatives(weights, order):
    value = (weights[0] + weights[1] * r) / sp.sqrt(4 + weights[2] * r + r**2)
    taylor = sum(value.diff(r, j).subs(r, 0) * r**j / sp.factorial(j) for j in range(order))
    assert sp.expand(first_order().series(value, r, 0, order).removeO() - taylor) == 0


def test_a_polynomial_has_no_rest():
    assert first_order().series(1 + q * r, "r") == 1 + q * r


@pytest.mark.parametrize(
    ("value", "letter", "point", "error", "words"),
    [
        (r, "r", -1, ModelError, "cannot come near -1"),
        (r, "a", "-oo", ModelError, "cannot come near"),
        (r, "b", 0, ModelError, "b"),
        (r, "r", "2 r", ModelError, "does not hold r"),
        (1 / a, "a", 0, UndecidedError, "from above and -oo from below"),
        (sp.sin(r), "r", "oo", UndecidedError, "may oscillate"),
        (sp.exp(a * r), "r", "oo", UndecidedError, "sign of a"),
        (sp.tan(r), "r", "oo", UndecidedError, "No series in r"),
    ],
    ids=str,
)
def test_a_limit_that_is_not_there_is_refused(value, letter, point, error, words):
    with pytest.raises(error, match=words):
        first_order().limit(value, letter, point)


def test_the_order_of_a_series_has_a_limit():
    with pytest.raises(LimitError, match="order of a series"):
        first_order().series(r, "r", 0, 1000)


def test_the_users_own_symbols_come_back():
    own = sp.Symbol("q", positive=True)
    result = in_noise(driven("1/(1 - 0.5 L)", own)).causal()
    assert result.limit(result.mse, "r", sp.oo) == 4 * own / 3
    assert result.limit(sp.Matrix([result.mse, 1]), own, 0) == sp.Matrix([0, 1])
