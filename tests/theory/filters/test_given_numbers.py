"""Given lags, matrices that are not Toeplitz, and linear prediction."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import number
from scipy.linalg import solve_toeplitz

from wiener_sym import (
    LimitError,
    ModelError,
    Process,
    UnsupportedError,
    WienerProblem,
    k,
    linear_predictor,
    parse_model,
    z,
)

F = sp.Rational
REFLECTIONS = st.lists(st.integers(-9, 9).map(lambda tenths: F(tenths, 10)), min_size=1, max_size=6)


@settings(max_examples=30)
@given(REFLECTIONS, st.integers(1, 5))
def test_stepping_up_and_predicting_undo_each_other(ks, variance):
    predictor = linear_predictor(Process.from_reflection_coefficients(ks, variance), len(ks) + 1)
    assert predictor.reflection_coefficients == (*ks, 0)
    assert predictor.errors[-2:] == (variance, variance)
    assert predictor.errors[0] * sp.prod(1 - value**2 for value in ks) == variance
    assert all(abs(number(zero)) < 1 for zero in predictor.zeros)


@pytest.mark.parametrize("order", [1, 5, 60])
def test_a_predictor_from_data_is_scipys(order):
    samples = np.convolve(np.random.default_rng(2).standard_normal(2000), [1, 0.8, 0.3])
    lags = [float(samples[lag:] @ samples[: len(samples) - lag]) for lag in range(order + 1)]
    predictor, stages = (
        linear_predictor(lags, order),
        [solve_toeplitz(lags[:p], lags[1 : p + 1]) for p in range(1, order + 1)],
    )
    assert list(map(float, predictor.coefficients)) == pytest.approx(stages[-1])
    assert list(map(float, predictor.reflection_coefficients)) == pytest.approx([-stage[-1] for stage in stages])
    assert list(map(float, predictor.errors[1:])) == pytest.approx([lags[0] - c @ lags[1 : len(c) + 1] for c in stages])
    assert predictor.verify().ok


def test_a_predictor_in_letters_and_for_a_sinusoid():
    assert linear_predictor("a^|k|", 2).coefficients == (sp.Symbol("a"), 0)
    assert linear_predictor(["r0", "r1"], 1).subs({"r0": 2, "r1": 1}).mse == F(3, 2)
    exact = linear_predictor("cos(pi k/3)", 2)
    assert (exact.error_filter, exact.mse, exact.reflection_coefficients) == (1 - 1 / z + z**-2, 0, (-F(1, 2), 1))


@settings(max_examples=20)
@given(REFLECTIONS, st.integers(1, 3), st.integers(-1, 2))
def test_enough_lags_give_the_filter_of_the_whole_process(ks, taps, advance):
    whole = Process.from_reflection_coefficients(ks)
    lags = [WienerProblem(whole.advance(lag), whole).fir(1).taps[0] * whole.variance for lag in range(6)]
    found = [
        WienerProblem(s.advance(advance), s.filter("1 - 0.5 L") + Process.white(2)).fir(taps)
        for s in (whole, Process.from_lags(lags))
    ]
    assert (found[0].taps, found[0].mse) == (found[1].taps, found[1].mse)


@pytest.mark.parametrize(
    "lines",
    [
        "r_x(0) = 2\nr_x(1) = 1\nr_d(0) = 1\nr_dx(0) = 1\nr_dx(1) = 1",
        "R_xx[0] = 2, R_xx[±1] = 1, R_dd[0] = 1, R_xd[0] = 1, R_xd[-1] = 1",
        "r_x(0) = 2; r_x(1) = r_x(-1) = 1; var(d) = 1; r_{dx}(0) = r_{dx}(1) = 1",
    ],
)
def test_single_lags_in_a_model(lines):
    model = parse_model(lines)
    f = WienerProblem(model["d"], model["x"]).fir(2)
    assert (*f.taps, f.mse) == (F(1, 3),) * 3


def test_a_lag_that_is_not_needed_may_be_left_out():
    model = parse_model("r_s(0) = 2; r_s(2) = 1; var(v) = 1; x(n) = s(n) + v(n)")
    assert WienerProblem(model["s"], model["x"]).fir([0, 2]).taps == (F(5, 8), F(1, 8))
    assert model["x"].autocorrelation.subs(k, -2) == 1


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.integers(2, 7))
def test_any_positive_definite_matrix_and_its_leading_block(seed, size):
    draws = np.random.default_rng(seed)
    root, p = draws.integers(-3, 4, (size, size)), draws.integers(-3, 4, size)
    R = root @ root.T + np.diag(np.arange(1, size + 1))
    problem = WienerProblem.from_correlations(R, p, 100)
    for taps in (size, size - 1):
        best, f = np.linalg.solve(R[:taps, :taps], p[:taps]), problem.fir(taps)
        assert list(map(float, (*f.taps, f.mse))) == pytest.approx([*best, 100 - best @ p[:taps]])
    assert problem.mse_of("1/z") == 100 - 2 * p[1] + R[1, 1]


@pytest.mark.parametrize("matrix", ["[2 1; 1 c]", "[[2, 1], [1, c]]", sp.Matrix([[2, 1], [1, "c"]])])
def test_a_matrix_in_letters_must_be_positive_definite(matrix):
    f, c = WienerProblem.from_correlations(matrix, [1, 0]).fir(2), sp.Symbol("c")
    assert sp.simplify(f.taps[0] - c / (2 * c - 1)) == 0
    assert not hasattr(f, "reflection_coefficients")
    with pytest.raises(ModelError):
        f.subs({"c": 0.25})


def in_noise(lags):
    signal = Process.from_lags(lags)
    return WienerProblem(signal, signal + Process.white())


def given_model(lines):
    model = parse_model(lines)
    return WienerProblem(model["d"], model["x"])


@pytest.mark.parametrize(
    ("attempt", "error", "cause"),
    [
        (lambda: in_noise([1, 0.6]).fir(3), ModelError, "needed at lag 2"),
        (lambda: in_noise([1, 0.6]).causal(), UnsupportedError, "serves FIR filters"),
        (lambda: in_noise([1, 0.9, -0.9]), ModelError, "3 by 3"),
        (lambda: Process.from_lags([1, 0.6]).autocorrelation.subs(k, 5), ModelError, "lag 5"),
        (lambda: Process.from_autocorrelation([1, 0.6]), ModelError, "from_lags"),
        (lambda: parse_model("R_s(k) = [1, 0.6]"), ModelError, "from_lags"),
        (lambda: parse_model("r_s(1) = 5"), ModelError, "lag 0 is missing"),
        (lambda: parse_model("r_s(0) = 1; r_s(3) = 2"), ModelError, "not an autocorrelation"),
        (lambda: parse_model("r_s(0) = 9; r_s(1) = 2; r_s(-1) = 3"), ModelError, "another value"),
        (lambda: parse_model("r_s(0) = 9; R_s(k) = 0.5^|k|"), ModelError, "twice"),
        (lambda: parse_model("var(d) = 1; var(x) = 1; r_dx(3) = 2"), ModelError, "impossible"),
        (lambda: given_model("var(d) = 1; var(x) = 1; r_dx(0) = 1; r_dx(1) = 1").fir(2).mse, ModelError, "contradict"),
        (lambda: WienerProblem.from_correlations([[1, 3], [3, 4]], [1, 1]), ModelError, "not positive"),
        (lambda: WienerProblem.from_correlations([[1, 2], [2, 4]], [1, 2]).fir(2), ModelError, "singular"),
        (lambda: WienerProblem.from_correlations([[2, 1], [1, 3]], [1, 1, 1]).fir(3), ModelError, "lag 2"),
        (lambda: WienerProblem.from_correlations([[2, 1, 0], [1, 3, 0]], [1, 1]), ModelError, "square"),
        (lambda: WienerProblem.from_correlations(np.diag(range(1, 102)), [1]), LimitError, "not Toeplitz"),
        (lambda: linear_predictor([1, 0.5], 2), ModelError, "lag 2"),
        (lambda: linear_predictor([1, 0.5], 0), ModelError, "at least 1"),
        (lambda: Process.from_reflection_coefficients([0.5, 1]), ModelError, "coefficient 2"),
    ],
)
def test_the_cause_is_named(attempt, error, cause):
    with pytest.raises(error, match=cause):
        attempt()
