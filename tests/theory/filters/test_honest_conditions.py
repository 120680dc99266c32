"""A formula holds wherever its conditions do, and the conditions leave in the values that people use."""

import numpy as np
import pytest
import sympy as sp
from scipy.linalg import solve_continuous_are, solve_discrete_are

from wiener_sym import ModelError, Process, UndecidedError, WienerProblem, continuous, parse_model

TRACKER = "x(n+1) = x(n) + v(n) + a(n)/2; v(n+1) = v(n) + a(n); y = x + e"


def holds(result, **values):
    return all(condition.subs(values) for condition in result.conditions)


def riccati(transition, drive, noise):
    """The covariance after the update, with the first state observed."""
    transition, drive, observed = np.array(transition, float), np.array([drive], float).T, np.eye(len(drive))[:1]
    before = solve_discrete_are(transition.T, observed.T, drive @ drive.T, [[noise]])
    return before - before[:, :1] @ before[:1] / (before[0, 0] + noise)


@pytest.mark.parametrize("period", [4, 12])
def test_a_season_is_forecast_at_every_horizon(period):
    season = Process.white(1).filter(f"1/(1 - L^{period})")
    forecast = WienerProblem(season.advance("m"), season + Process.white(1)).causal()
    # Each month is a random walk of its own, whose filter has the error 1/golden ratio.
    for m in range(1, 2 * period + 2):
        assert holds(forecast, m=m)
        assert float(forecast.mse.subs("m", m)) == pytest.approx(-(-m // period) + (5**0.5 - 1) / 2)
    assert "MSE" in str(forecast)
    assert forecast.check(mse=f"m/{period} + 0.618")["mse"].verdict == "wrong"


def test_a_moving_average_is_forecast_at_every_horizon():
    x = Process.white(1).filter("1 + 0.5 L + 0.3 L^2")
    forecast = WienerProblem(x.advance("m"), x).causal()
    assert all(holds(forecast, m=m) for m in range(1, 6))
    assert [forecast.mse.subs("m", m) for m in range(1, 5)] == [sp.Rational(v) for v in ("1", "1.25", "1.34", "1.34")]
    assert not forecast.check(mse="1.34").ok


def test_an_error_is_infinite_only_where_the_conditions_keep_it_so():
    walk = Process.white(1).filter("1/(1 - L)")
    f = WienerProblem(walk, walk.filter("c") + Process.white(1)).causal()
    assert f.unfiltered_mse is sp.oo and holds(f, c=2) and not holds(f, c=1)
    assert f.subs({"c": 1}).unfiltered_mse == 1
    assert not holds(walk.filter("1 - b L").statistics(), b=1)


def test_a_bare_formula_is_not_called_infinite_if_some_values_make_it_finite():
    walk = Process.white(1).filter("1/(1 - L)")
    with pytest.raises(UndecidedError):
        WienerProblem(walk, walk + Process.white(1)).mse_of("c")


@pytest.mark.parametrize(("state", "place"), [("x", 0), ("v", 1)])
def test_the_trackers_own_filter_has_its_own_error(state, place):
    model = parse_model(f"{TRACKER}; var(a) = sa^2; var(e) = se^2", assume="sa > 0, se > 0")
    problem = WienerProblem(model[state], model["y"])
    error = problem.mse_of(problem.causal().transfer).subs({"sa": 3, "se": 2})
    assert float(error) == pytest.approx(riccati([[1, 1], [0, 1]], [1.5, 3], 4)[place, place])


def test_a_squared_index_needs_no_assumption_at_order_three():
    model = parse_model(
        "x(n+1) = x(n) + v(n) + a(n)/2 + w(n)/2; v(n+1) = v(n) + a(n) + w(n); a(n+1) = a(n) + w(n); y = x + e;"
        "var(w) = lam^2; var(e) = 1",
        assume="lam > 0",
    )
    f = WienerProblem(model["x"], model["y"]).causal()
    assert float(f.mse.subs("lam", 2)) == pytest.approx(
        riccati([[1, 1, 0.5], [0, 1, 1], [0, 0, 1]], [1, 2, 2], 1)[0, 0]
    )


def test_nor_in_continuous_time():
    d = continuous.Process.white("lam^2", assume="lam > 0").filter("1/s^3")
    f = continuous.WienerProblem(d, d + continuous.Process.white(1)).causal()
    expected = solve_continuous_are(np.eye(3, k=-1), np.eye(3)[:, :1], np.diag([0, 0, 4]), [[1]])[0, 0]
    assert float(f.mse.subs("lam", 2)) == pytest.approx(expected)


def test_given_lags_with_gaps_are_tested():
    with pytest.raises(ModelError):
        parse_model("r_s(0) = 1; r_s(2) = 0.9; r_s(4) = -0.9; y(n) = s(n) - 2 s(n-2) + s(n-4)")["y"].variance  # noqa: B018
    model = parse_model("r_s(0) = 1; r_s(2) = 0.5; r_s(4) = 0.25; y(n) = s(n) - 2 s(n-2) + s(n-4)")
    assert model["y"].variance == 6 - 8 * sp.Rational(1, 2) + 2 * sp.Rational(1, 4)
