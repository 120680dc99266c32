"""Text and objects are read as meant, or refused. No piece is dropped, and none becomes a parameter by accident."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, signal

from wiener_sym import (
    ModelError,
    ParseError,
    Process,
    UnsupportedError,
    WienerError,
    WienerProblem,
    continuous,
    linear_predictor,
    parse_model,
    z,
    z_transform,
)

F = sp.Rational
TRIANGLE = z**2 + 2 * z + 3 + 2 / z + z**-2


def is_same(first, second):
    return sp.cancel(first - second) == 0


@pytest.mark.parametrize(
    "lags",
    [
        "r(0)=2, r(2)=1, r(1)=0.5",
        "r[2] = 1\nr[0] = 2\nr[1] = r[-1] = 0.5",
        "r_0 = 2, r_2 = 1 and r_1 = 0.5",
        "R_x(±2) = 1; R_x(0) = 2; R_x(±1) = 0.5",
        "[r(2), r(1), r(0)] = [1, 0.5, 2]",
        "array([2. , 0.5, 1. ])",
        "[np.float64(2.0), np.float64(0.5), np.float64(1.0)]",
        r"\mathbf{r} = \begin{bmatrix} 2 \\ \frac{1}{2} \\ 1 \end{bmatrix}",
        ["r(1) = 0.5", "r(0) = 2", "r(2) = 1"],
        "r =\n\n    2.0000    0.5000    1.0000",
        "[4 1 2]/2",
        "array([2. , 0.5, 1. ], dtype=float32)",
        "2, 0.5, and 1",
        {2: 1, 0: 2, 1: 0.5},
        pd.Series([0.5, 2, 1], index=["r(1)", "r(0)", "r(2)"]),
        pd.Series([0.5, 2, 1], index=[1, 0, 2]),
        pd.Series([1, 0.5, 2, 0.5, 1], index=range(-2, 3)),
        pd.DataFrame({"r": [2, 0.5, 1]}),
        pd.DataFrame([[1, 0.5, 2]], columns=[2, 1, 0]),
    ],
    ids=str,
)
def test_each_lag_goes_where_it_says(lags):
    expected = np.linalg.solve([[2, 0.5], [0.5, 2]], [0.5, 1])
    assert list(map(float, linear_predictor(lags, 2).coefficients)) == pytest.approx(expected)


def test_a_skipped_lag_is_zero_in_a_whole_correlation_and_unknown_in_given_lags():
    assert is_same(Process.from_autocorrelation("R(0)=2, R(2)=0.5").spectrum, 2 + (z**2 + z**-2) / 2)
    with pytest.raises(ModelError, match="needed at lag 1"):
        linear_predictor("R(0)=2, R(2)=0.5", 2)


def test_labels_place_a_cross_correlation_and_reflection_coefficients():
    assert WienerProblem.from_correlations([2, 1], "p(1) = 0.5, p(0) = 1").fir(2).taps == (F(1, 2), 0)
    assert WienerProblem.from_correlations([2, 1], "r(2) = 0.5, r(1) = 1").fir([1, 2]).taps == (F(1, 2), 0)
    process = Process.from_reflection_coefficients("k_2 = 0.25, k_1 = -0.5")
    assert linear_predictor(process, 2).reflection_coefficients == (F(-1, 2), F(1, 4))


@pytest.mark.parametrize(
    "text",
    [
        "3 - |k|, -3 <= k <= 3",
        "R(k) = 3 - |k| for |k| < 3, and 0 otherwise",
        "3 - |m|, |m| ≤ 3; 0, otherwise",
        "3 - |k| if |k| <= 3 else 0",
        "3 - |k|, |k| < 2.5",
        "R(0) = 3, R(±2) = 1, R(±1) = 2, R(k) = 0 otherwise",
        "3, k = 0; 2, k = ±1; 1, |k| = 2; 0, |k| > 2",
        "3 for k = 0\n2 for k = -1, 1\n1 for k = 2 or k = -2",
        "3 - |k|, k = 0, ±1, ±2",
        "3 - |k|, k = -2, -1, ..., 2",
        "3 - k, 0 <= k <= 3; 3 + k, -3 <= k <= 0",
        "0, |k| > 3; 3 - |k| otherwise",
        r"\begin{cases} 3 - |k|, & \text{if } |k| \le 3 \\ 0 & \text{otherwise} \end{cases}",
        "3δ_k + 2δ_k-1 + 2δ_k+1 + δ_{k-2} + δ_{k+2}",
    ],
)
def test_a_formula_by_cases_goes_in_by_every_way(text):
    assert is_same(Process.from_autocorrelation(text).spectrum, TRIANGLE)
    assert linear_predictor(text, 3).coefficients == (F(3, 4), 0, F(-1, 4))
    assert WienerProblem.from_correlations(text, [3], 3).fir(1).taps == (1,)
    if "\n" not in text and "=" not in text[:7]:
        assert is_same(parse_model(f"R_s(k) = {text}; x = s")["x"].spectrum, TRIANGLE)


def test_a_range_may_be_a_run_of_instants_or_have_no_end():
    assert is_same(z_transform("0.5^n, n = 1, 2, ...").expr, 1 / (2 * z - 1))
    assert Process.from_autocorrelation("0.5^|k|, -∞ < k < ∞").variance == 1


@pytest.mark.parametrize(
    "matrix",
    [
        "[2 1\n1 3]",
        "2 1\n1 3",
        str(np.array([[2.0, 1], [1, 3]])),
        repr(np.array([[2, 1], [1, 3]])),
        str(sp.Matrix([[2, 1], [1, 3]])),
        sp.latex(sp.Matrix([[2, 1], [1, 3]])),
        r"R = \begin{pmatrix} 2 & 1 \\ 1 & 4 - 1 \end{pmatrix}",
        r"\frac{1}{2} \begin{bmatrix} 4 & 2 \\ 2 & 6 \end{bmatrix}",
        pd.DataFrame([[2, 1], [1, 3]], columns=[5, 4]),
        pd.DataFrame([[1, 3], [2, 1]], columns=["a", "b"], index=["b", "a"]),
    ],
    ids=str,
)
def test_a_matrix(matrix):
    assert WienerProblem.from_correlations(matrix, [1, 2]).fir(2).taps == (F(1, 5), F(3, 5))


def test_a_diagonal_matrix_and_a_series_in_another_order():
    assert WienerProblem.from_correlations("diag(4,1)", [1, 2]).fir(2).taps == (F(1, 4), 2)
    frame = pd.DataFrame([[2, 1], [1, 3]], columns=["a", "b"], index=["a", "b"])
    assert WienerProblem.from_correlations(frame, pd.Series({"b": 2, "a": 1})).fir(2).taps == (F(1, 5), F(3, 5))


@pytest.mark.parametrize("lags", [[3, -2 + 0.5j, 0.7 - 1j], [10.25, 1j, -0.5], [4, 1 + 1j]])
@pytest.mark.parametrize("printer", [str, repr])
def test_a_printed_complex_array(lags, printer):
    lags = np.array(lags, dtype=complex)
    expected = np.linalg.solve(linalg.toeplitz(lags[:-1]), lags[1:])
    found = linear_predictor(printer(lags), len(lags) - 1).coefficients
    assert list(map(complex, found)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("transfer", "variance"),
    [
        ("[1 0.5 0.1]", F(63, 50)),
        *((taps, F(1, 2)) for taps in ("[1 -1]/2", "0.5*[1 -1]", "0.5000   -0.5000", "0.5\n-0.5", "[0.5 -0.5]'")),
        ("1.0e-01 *\n\n    5.0000   -5.0000", F(1, 2)),
        ("1.0000 + 0.0000i   0.3000 - 0.4000i", F(5, 4)),
        (r"\boxed{H(z) = 1 - 0.5/z}", F(5, 4)),
        ((1, 0.5), F(5, 4)),
        (np.array([1, 0.5]), F(5, 4)),
        ("h(0) = 1, h(2) = 0.5", F(5, 4)),
        ("den = [1, -0.5], num = [1]", F(4, 3)),
        ("   z\n-------\nz - 0.8", F(25, 9)),
        ("          z\nH(z) = ───────\n       z - 0.8", F(25, 9)),
        ("0.3 + j*0.4", F(1, 4)),
        ("0.3 + 0.4*i z^-1", F(1, 4)),
        ("1 - -0.5 z^-1", F(5, 4)),
    ],
    ids=str,
)
def test_a_filter(transfer, variance):
    assert Process.white(1).filter(transfer).variance == variance


@pytest.mark.parametrize("order", [4, 5])
@pytest.mark.parametrize("printer", [str, repr])
def test_printed_sections(order, printer):
    sections = signal.butter(order, 0.2, output="sos")
    expected = sum(signal.sosfilt(sections, np.eye(1, 500)[0]) ** 2)
    assert float(Process.white(1).filter(printer(sections)).variance) == pytest.approx(expected, rel=1e-5)


def test_a_cross_statistic_with_the_observation_first_is_refused_where_the_order_matters():
    with pytest.raises(ParseError, match="observed process first"):
        WienerProblem.from_spectra(2, "S_xd(z) = z")
    with pytest.raises(ParseError, match="observed process first"):
        WienerProblem.from_correlations("R_x(k) = 0.5^|k|", "R_xs(k) = delta(k - 1)")
    assert WienerProblem.from_spectra(2, "S_xd(z) = 1").causal().transfer == F(1, 2)
    assert WienerProblem.from_spectra("S_y(z) = 2", "S_xy(z) = 1/z").causal().transfer == 1 / (2 * z)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_analog_sections(order):
    sections = signal.butter(order, 0.5, analog=True, output="sos")
    # The noise bandwidth of a Butterworth filter.
    expected = 0.5 / (2 * order * np.sin(np.pi / (2 * order)))
    assert float(continuous.Process.white(1).filter(sections).variance) == pytest.approx(expected)
    if order % 2:
        with pytest.raises(UnsupportedError, match="continuous time"):
            Process.white(1).filter(sections)


@pytest.mark.parametrize(
    ("model", "variance"),
    [
        ("x_t = 0.5 x_t-1 + e_t; var(e) = 1", F(4, 3)),
        ("x_k+1 = 0.5x_k + e_k; var(e) = 1", F(4, 3)),
        ("x_t = e_t + 0.5 e_t−1; var(e) = 1", F(5, 4)),
        ("x ~ N(0, sigma=2)", 4),
        ("x ~ N(0, rms=2)", 4),
        ("x ~ N(mu=1, σ² = 2)", 2),
        ("var(x) = σ_x = 3", 9),
        ("var(v) = var(w) = 2; x = v + w", 4),
        (r"x_{t} = 0.5 x_{t-1} + \varepsilon_{t} \label{eq:ar}; \varepsilon_{t} \sim N(0, 1) \tag{3}", F(4, 3)),
        (r"x_t = 2 w_t; \{w_t\} \overset{iid}{\sim} \mathcal{N}\left(0, 2\right)", 8),
        ("R_s(k) = 0.8^|k|; R_νν(k) = δ_k; R_sν(k) = 0.1δ_k; x(n) = s(n) + ν(n)", F(11, 5)),
        ("E[x_n x_{n-k}] = 2δ_k", 2),
        ("R_x(k) = 3 - |k|, |k| <= 3\n  0 otherwise", 3),
        ("x(n+1) = 0.5 x(n) + b(n) + w(n); b(n+1) = 0.3 b(n); var(w) = 3", 4),
        ("x = a + w; a(n+1) = b(n); b(n+1) = -0.5 a(n) + 1; var(w) = 3", 3),
    ],
)
def test_a_model(model, variance):
    assert parse_model(model)["x"].variance == variance


def test_a_state_with_no_noise_gives_the_gain_of_the_riccati_equation():
    model = parse_model("a(n+1) = 0.5 a(n) + b(n) + w(n); b(n+1) = 0.3 b(n); y = a + v; var(w) = 1; var(v) = 1")
    prior = linalg.solve_discrete_are(np.array([[0.5, 0], [1, 0.3]]), [[1], [0]], np.diag([1, 0]), 1)[0, 0]
    result = WienerProblem(model["a"], model["y"]).causal()
    assert float(result.kalman_gain) == pytest.approx(prior / (prior + 1))
    assert result.derivation.verify().ok


def test_the_tracker_with_three_correlated_noises():
    noise = np.array([[1 / 20, 1 / 8, 1 / 6], [1 / 8, 1 / 3, 1 / 2], [1 / 6, 1 / 2, 1]])
    model = parse_model(
        "x(n+1) = x(n) + v(n) + a(n)/2 + p(n); v(n+1) = v(n) + a(n) + q(n); a(n+1) = a(n) + r(n); y = x + e\n"
        "var(p) = 1/20; var(q) = 1/3; var(r) = 1; var(e) = 1\n"
        "R_pq(k) = delta(k)/8; R_pr(k) = delta(k)/6; R_qr(k) = delta(k)/2"
    )
    states = np.array([[1, 1, 0.5], [0, 1, 1], [0, 0, 1]])
    prior = linalg.solve_discrete_are(states.T, [[1], [0], [0]], noise, 1)[0, 0]
    assert float(WienerProblem(model["x"], model["y"]).causal().kalman_gain) == pytest.approx(prior / (prior + 1))


@pytest.mark.parametrize(
    ("model", "error", "cause"),
    [
        ("x_t = 0.5 x_t - 1 + e_t; var(e) = 1", ParseError, r"x_\{t-1\}"),
        ("x_t = e_t-1; var(e) = 1", ParseError, r"e_\{t-1\}"),
        ("Xt = 0.5Xt−1 + Zt; Zt ~ WN(0, 1)", ParseError, r"X_\{t-1\}"),
        ("x = 0.5 x + w; var(w) = 1", ParseError, "both sides"),
        ("x ~ N(sigma=2, mu=0)", ParseError, "mean first"),
        ("x = s + v; sigma_s^2 = 4; sigma_v^2 = 0.1 sigma_s^2", ModelError, "already fixes the variance of s"),
        ("x_t = Δy_t; var(y) = 1", ParseError, "difference operator"),
        ("x(n) = 2 s(n)   (3.2)\nvar(s) = 1", ParseError, "number of an equation"),
        ("(a) x(n) = 2 s(n)\nvar(s) = 1", ParseError, "number of an item"),
        ("x = b + w; b(n+1) = b(n); var(w) = 1", ModelError, "does not die out"),
        ("r_s(0)=1; r_s(2)=0.9; r_s(4)=-0.9; x = s", ModelError, "negative power"),
        ("r_s(0)=1; r_s(1)=0.9; r_s(3)=-0.9; x(n) = s(n) - 2s(n-1) + s(n-2) + s(n-3)/2", ModelError, "negative power"),
        (
            "var(a)=1; var(b)=1; var(x)=1; R_ab(k)=0.8 δ_k; R_ax(k)=0.8 δ_k; R_bx(k)=-0.8 δ_k",
            ModelError,
            "impossible together",
        ),
    ],
)
def test_a_model_that_is_refused(model, error, cause):
    with pytest.raises(error, match=cause):
        _ = parse_model(model)["x"].variance


def through(transfer):
    return Process.white(1).filter(transfer)


@pytest.mark.parametrize(
    ("read", "value", "cause"),
    [
        (Process.white, "SNR = 10", "does not name a variance"),
        (Process.white, "N_0 = 2", "does not name a variance"),
        (Process.from_spectrum, "SNR = 10", "does not name a variance"),
        (Process.white, "2 × 10−3", "power of ten"),
        (Process.white, "10-3", r"10\^-3"),
        (Process.white, "0.1 W/Hz", "unit"),
        (Process.white, "2 V²", "unit"),
        (Process.white, "0.1 (m/s^2)^2", "unit"),
        (Process.white, r"2\text{ W}", "unit"),
        (Process.white, "U(-1,1)", "distribution"),
        (Process.white, "unity", "in digits"),
        (Process.from_autocorrelation, "pacf = [1, 0.5]", "left side"),
        (Process.from_autocorrelation, pd.Series([2, 1], index=pd.to_timedelta([0, 2], unit="s")), "whole lags"),
        (lambda R: WienerProblem.from_correlations(R, [1, 2]), "Rinv = [2 0.5; 0.5 1]", "left side"),
        (through, "den = [1 -0.8]", "denominator"),
        (through, "poles = [0.5, 0.8]", "left side"),
        (through, "[1 -1]/[1 -0.5]", "a list or a sum"),
        (through, "yn = 0.5yn-1 + xn", "both sides"),
        (through, pd.DataFrame({"a": [1, -0.5], "b": [1, 0.2]}), "DataFrame"),
        (Process.white, "2 (white noise)", "stray word"),
        (Process.from_autocorrelation, "a^|k| where a = 0.5", "left side"),
        (Process.from_autocorrelation, "r(0) = 2, s(1) = 1", "both r and s"),
        (Process.from_autocorrelation, "r(1) = 1, 0.5", "left side"),
        (Process.from_autocorrelation, "r(0) = 2, r(0) = 1", "twice"),
        (Process.from_autocorrelation, "r(0) = 2, r(1) = 1, r(-1) = 0.5", "symmetric"),
        (Process.from_lags, pd.Series([2, 1], index=[0, 0.5]), "whole lags"),
        (through, "|H(z)|^2 = 1 + 0.5/z", "left side"),
        (through, "H^{-1}(z) = 1 + 0.5/z", "left side"),
        (through, "H(z^2) = 1 + 0.5/z", "left side"),
        (through, "z\nz - 0.8", "lost its bar"),
        (through, "z ----- z - 0.8", "row of signs"),
        (through, "a + bz−1", r"z\^-1"),
        (through, "z/(z2 - 0.5z + 0.06)", r"z\^2"),
        (through, "1 + i z^-1", "imaginary unit"),
        (through, 1 + sp.Symbol("b", imaginary=True) / z, "parameters are real"),
        (through, 1 + sp.Symbol("b", complex=True) / z, "parameters are real"),
        (continuous.Process.white(1).filter, "1/(s2 + 3s + 2)", r"s\^2"),
        (continuous.Process.from_spectrum, "2/(1 + w2)", r"w\^2"),
    ],
    ids=lambda value: getattr(value, "__name__", str(value)),
)
def test_a_formula_that_is_refused(read, value, cause):
    with pytest.raises(WienerError, match=cause):
        read(value)


def test_such_letters_stay_parameters_where_nothing_else_is_meant():
    j, s1, s2, pole = sp.symbols("j s1 s2 pole")
    assert continuous.Process.white(1).filter("1/((s + s1)(s + s2))").variance == 1 / (2 * s1 * s2 * (s1 + s2))
    assert through("1 - pole z^-1").variance == 1 + pole**2
    process = Process.from_autocorrelation("0.5^|k|")
    assert WienerProblem(process.advance("j"), process).causal().mse.subs(j, 2) == F(15, 16)


CLEAN = [
    (Process.white, "2"),
    (Process.white, "q/2"),
    (Process.from_autocorrelation, "2 (0.8)^|k|"),
    (Process.from_autocorrelation, "[2, 1]"),
    (Process.from_spectrum, "3/(5 - 4 cos(w))"),
    (through, "1/(1 - 0.5 z^-1)"),
    (through, "y(n) = 0.5 y(n-1) + x(n)"),
    (continuous.Process.from_spectrum, "2/(1 + w^2)"),
    (continuous.Process.from_autocorrelation, "exp(-|tau|)"),
]
BEFORE = ["", "(a) ", "(3) ", "2. ", "given ", "about ", "Answer: ", "Let ", "log P = ", "P^-1 = ", "P = "]
AFTER = ["", " W", " V^2", " W/Hz", " volts", " m^2/s", " [V]"]
AFTER += [" (3.12)", " [7]", " (4b)", " # note", " % note", " per sample"]
AFTER += [" (approximately)", " is given", ", say", " dB", r" \label{eq:1}", "."]


@given(st.sampled_from(CLEAN), st.sampled_from(BEFORE), st.sampled_from(AFTER))
def test_a_label_a_unit_or_a_comment_changes_nothing_or_is_refused(clean, before, after):
    read, text = clean
    try:
        dressed = read(before + text + after)
    except WienerError:
        return
    assert dressed.spectrum == read(text).spectrum
