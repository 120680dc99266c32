"""Poles on the unit circle. The oracle is SciPy's Riccati solver, or the error's spectrum on a grid."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import number
from scipy.linalg import solve_discrete_are
from scipy.signal import lfilter

from wiener_sym import (
    ModelError,
    Process,
    UndecidedError,
    UnsupportedError,
    WienerProblem,
    linear_predictor,
    parse_model,
    spectral_factor,
    z,
)

q, r, m, theta = sp.symbols("q r m theta")
FEEDBACKS = [[1, -1], [1, 1], [1, -2, 1], [1, -1, 1], [1, 0, 0, 0, -1], [1, -1.5, 0.5], [1, -1.5, 0.8, -0.3]]
# Halfway between the points of the usual grid, so that none is a pole.
GRID = np.exp(2j * np.pi * (np.arange(4096) + 0.5) / 4096)


def walk(variance=1):
    return Process.white(variance).filter("1/(1 - L)")


def kalman_error(feedback, noise, advance):
    """The state holds the signal's last samples, so a lag reads another entry of its covariance."""
    size = max(len(feedback) - 1, 1 - advance)
    A, C = np.eye(size, k=-1), np.eye(size)[:1]
    A[0, : len(feedback) - 1] = -np.array(feedback[1:])
    P = solve_discrete_are(A.T, C.T, C.T @ C, [[noise]])
    P = P - P @ C.T @ C @ P / (P[0, 0] + noise)
    for _ in range(advance):
        P = A @ P @ A.T + C.T @ C
    return P[max(-advance, 0), max(-advance, 0)]


@settings(max_examples=40)
@given(st.sampled_from(FEEDBACKS), st.integers(1, 9), st.sampled_from([0, 1, 2, 6, 40, -1, -3, -12]))
def test_the_causal_error_is_the_kalman_filters(feedback, noise, advance):
    signal = Process.white(1).filter(([1], feedback))
    f = WienerProblem(signal.advance(advance), signal + Process.white(noise)).causal()
    assert number(f.mse) == pytest.approx(kalman_error(feedback, noise, advance), rel=1e-8)


@pytest.mark.parametrize("feedback", FEEDBACKS)
@pytest.mark.parametrize("direction", [1, -1])
def test_a_shift_that_is_a_letter(feedback, direction):
    signal = Process.white(1).filter(([1], feedback))
    desired = signal.advance("m") if direction > 0 else signal.delay("m")
    mse = WienerProblem(desired, signal + Process.white(2)).causal().mse
    for steps in (1, 2, 5):
        assert number(mse, m=steps) == pytest.approx(kalman_error(feedback, 2, direction * steps), rel=1e-8)


@pytest.mark.parametrize("feedback", FEEDBACKS)
@pytest.mark.parametrize("in_the_noise", [False, True])
def test_the_noncausal_error_is_the_mean_of_its_spectrum(feedback, in_the_noise):
    wandering, steady = Process.white(1).filter(([1], feedback)), Process.white(3).filter("1 + 0.5 L")
    f = WienerProblem(steady if in_the_noise else wandering, wandering + steady).noncausal()
    first, second = 1 / abs(np.polyval(feedback, GRID)) ** 2, 3 * abs(GRID + 0.5) ** 2
    assert number(f.mse) == pytest.approx(np.mean(first * second / (first + second)))


def test_a_walk_in_the_noise_has_the_error_of_estimating_the_walk():
    signal, noise = Process.white(2), walk()
    f = WienerProblem(signal, signal + noise).causal()
    assert number(f.mse) == pytest.approx(kalman_error([1, -1], 2, 0))
    assert (f.transfer.subs(z, 1), f.unfiltered_mse, f.reduction_db) == (0, sp.oo, sp.oo)


def test_the_closed_forms_of_the_books():
    level, ima = walk("q"), Process.white("q").filter("(1 - theta L)/(1 - L)")
    problem = WienerProblem(level, level + Process.white("r"))
    assert problem.causal().check(mse=(sp.sqrt(q**2 + 4 * q * r) - q) / 2)["mse"].verdict == "exact"
    forecast = WienerProblem(ima.advance("m"), ima).causal()
    assert sp.expand(forecast.mse - q * (1 + (m - 1) * (1 - theta) ** 2)) == 0
    assert sp.expand(WienerProblem(level.advance("m"), level + Process.white("r")).causal().unfiltered_mse) == m * q + r


def test_a_cycle_whose_frequency_is_a_letter():
    cycle = Process.white(1).filter("1/(1 - 2 cos(w0) L + L^2)")
    f = WienerProblem(cycle, cycle + Process.white(2)).causal()
    assert number(f.mse, w0=1) == pytest.approx(kalman_error([1, -2 * np.cos(1), 1], 2, 0))


def test_the_error_of_any_filter_that_follows_the_walk():
    signal = walk()
    problem = WienerProblem(signal, signal + Process.white(2))
    # Exponential smoothing with the gain g leaves ((1 - g)^2 q + g^2 r)/(1 - (1 - g)^2).
    assert problem.mse_of("0.25/(1 - 0.75 L)") == sp.Rational(11, 7)
    assert problem.mse_of("L^1500") == 1502
    with pytest.raises(ModelError, match="infinite"):
        problem.mse_of("0.99")


def test_an_error_that_is_finite_at_some_shifts_only_is_undecided():
    season = Process.white(1).filter("1/(1 - L^4)")
    f = WienerProblem(season.advance("m"), season).causal()
    with pytest.raises(UndecidedError, match="some values"):
        _ = f.unfiltered_mse
    assert "reduction" not in str(f)
    assert [f.subs({"m": steps}).unfiltered_mse for steps in (3, 8)] == [sp.oo, 2]


def test_a_simulated_walk_with_drift_meets_the_error_and_has_no_bias():
    signal = (Process.white(1) + 0.5).filter("1/(1 - L)")
    f = WienerProblem(signal.advance(2), signal + Process.white(3) + 1).causal()
    draws = np.random.default_rng(1).standard_normal((2, 200_000))
    path = np.cumsum(draws[0] + 0.5)
    error = (path[2:] - lfilter(*f.to_ba(), path + 3**0.5 * draws[1] + 1)[:-2] - float(f.offset))[100:]
    assert (error.mean(), error.var()) == pytest.approx((0, float(f.mse)), abs=0.06)


def test_the_statistics_of_a_walk():
    assert walk(2).variance is sp.oo
    assert sp.simplify(walk(2).spectrum - 2 / (2 - z - 1 / z)) == 0
    assert walk(2).filter("1 - L").variance == 2
    factor = spectral_factor(walk() + Process.white(2))
    assert sp.simplify(factor.plus - (2 - 1 / z) / (1 - 1 / z)) == 0


def beside(other):
    signal = walk()
    return WienerProblem(signal, signal + other)


def integrated():
    source = Process.white(1)
    return WienerProblem(source.filter("1/(1 - L)"), source)


@pytest.mark.parametrize(
    ("attempt", "error", "cause"),
    [
        (lambda: WienerProblem(walk(), Process.white()).causal(), ModelError, "infinite for every filter"),
        (lambda: beside(walk()).noncausal(), ModelError, "infinite for every filter"),
        (lambda: integrated().causal(), ModelError, "infinite for every stable filter"),
        (lambda: beside(Process.white()).fir(2), ModelError, "causal and the noncausal filter do work"),
        (lambda: beside(Process.white()).mse_of("1/(1 - L)"), ModelError, "unstable"),
        (lambda: linear_predictor(walk(), 2), ModelError, "differenced"),
        (lambda: walk().autocorrelation, ModelError, "not stationary"),
        (lambda: walk().cross_correlation(walk()) + (w := walk()).cross_correlation(w), ModelError, "not stationary"),
        (lambda: Process.white().filter("1/(1 - 1.1 L)"), ModelError, "so do poles on it"),
        (lambda: Process.from_spectrum("1/(2 - z - 1/z)"), ModelError, r"filter\(\"1/\(1 - L\)\"\)"),
        (lambda: Process.from_autocorrelation("cos(k)").filter("1/(1 - L)"), ModelError, "rational spectrum"),
        (lambda: (Process.white() + 1).filter("1/(1 - L)").mean, ModelError, "drifts"),
        (lambda: beside((Process.white(0) + 1).filter("1/(1 - L)")).causal(), UnsupportedError, "trend"),
    ],
)
def test_what_has_no_answer_is_refused_with_the_reason(attempt, error, cause):
    with pytest.raises(error, match=cause):
        attempt()


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(2, 4), st.booleans())
def test_state_equations_give_the_riccati_solvers_gains_and_errors(seed, size, has_walk):
    draws = np.random.default_rng(seed)
    A = np.ones((size, size))
    while sum(abs(np.linalg.eigvals(A)) > 0.99) != has_walk or max(abs(np.linalg.eigvals(A))) > 1:
        A = draws.integers(-9, 10, (size, size)) / 10
        A[:, 0] = np.eye(size)[0] if has_walk else A[:, 0]
    C, Q, R = draws.integers(1, 5, size), draws.integers(1, 5, size), draws.integers(1, 5)

    def row(weights):
        return " + ".join(f"({weight}) x{j}(n)" for j, weight in enumerate(weights))

    states = [f"x{i}(n+1) = {row(A[i])} + w{i}(n); var(w{i}) = {Q[i]}" for i in range(size)]
    model = parse_model("\n".join([*states, f"y(n) = {row(C)} + v(n); var(v) = {R}"]))
    before = solve_discrete_are(A.T, C[:, None], np.diag(Q), [[R]])
    gains = before @ C / (C @ before @ C + R)
    after = before - np.outer(gains, C @ before)
    for i in range(size):
        now, ahead = (WienerProblem(model[f"x{i}"].advance(step), model["y"]).causal() for step in (0, 1))
        found = [number(value) for value in (now.kalman_gain, now.mse, ahead.kalman_gain, ahead.mse)]
        assert found == pytest.approx([gains[i], after[i, i], (A @ gains)[i], before[i, i]], rel=1e-7, abs=1e-9)
