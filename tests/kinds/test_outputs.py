"""The steps, the estimate, the error, the SNRs and the frequency response, against FFTs and algebra by hand."""

import pickle

import numpy as np
import oracle
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from wiener_sym import (
    ModelError,
    ParseError,
    Process,
    UnsupportedError,
    WienerProblem,
    continuous,
    k,
    linear_predictor,
    omega,
    parse_model,
    spectral_factor,
    z,
)

TENTHS = st.integers(-7, 7).filter(bool).map(lambda tenths: sp.Rational(tenths, 10))
THIRD_ORDER = [1, sp.Rational(-1, 2), sp.Rational(3, 10), sp.Rational(1, 5)]
STEP = oracle.POINTS // 7
ANGLE = 2 * sp.pi * STEP / oracle.POINTS


def in_noise(a, noise=1):
    s, v = Process.white(1).filter(([1], a)), Process.white(noise)
    return s, v, s + v


def on_circle(formula):
    return oracle.number(formula.subs({omega: ANGLE, z: sp.exp(sp.I * ANGLE)}))


def response_of(taps):
    return np.fft.fft(taps, oracle.POINTS)


@settings(max_examples=12)
@given(st.lists(TENTHS, min_size=1, max_size=4), st.integers(-2, 2), st.sampled_from(["causal", "noncausal", "fir"]))
def test_the_error_is_orthogonal_to_the_data_and_the_powers_add_up(reflections, advance, kind):
    s = Process.from_reflection_coefficients(reflections)
    d, x = s.advance(advance), s + Process.white(2)
    f = WienerProblem(d, x).fir(3) if kind == "fir" else getattr(WienerProblem(d, x), kind)()
    shared = f.error.cross_correlation(x)
    assert oracle.at_lags(shared, range(3)) == pytest.approx([0, 0, 0], abs=1e-18)
    assert kind == "fir" or shared.subs(k, 1) == 0
    rebuilt = (d - f.estimate).variance
    assert oracle.number(rebuilt) == pytest.approx(oracle.number(f.mse), rel=1e-12)
    assert oracle.number(f.estimate.variance + rebuilt) == pytest.approx(oracle.number(d.variance), rel=1e-12)


@pytest.mark.parametrize("a", [[1, sp.Rational(-19, 20)], THIRD_ORDER, [1, *[sp.Rational(1, 20)] * 11]])
def test_the_outputs_of_a_causal_filter(a):
    s, v, x = in_noise(a, 2)
    f, S = WienerProblem(s, x).causal(), oracle.power([1], a)
    H = response_of(oracle.Spectra.in_noise(S, 2).causal()[0])
    assert on_circle(f.error_spectrum) == pytest.approx((abs(1 - H) ** 2 * S + 2 * abs(H) ** 2)[STEP])
    assert on_circle(f.estimate.spectrum) == pytest.approx((abs(H) ** 2 * (S + 2))[STEP])
    shared = oracle.sequence((1 - H) * S)[[-2, 0, 3]]
    assert oracle.at_lags(f.error.cross_correlation(s), [-2, 0, 3]) == pytest.approx(shared)
    assert oracle.number(f.input_snr) == pytest.approx(S.mean() / 2)
    snr = (abs(H) ** 2 * S).mean() / (2 * abs(H) ** 2).mean()
    assert oracle.number(f.output_snr) == pytest.approx(snr)
    assert oracle.number(s.filter(f).variance / v.filter(f).variance) == pytest.approx(snr)
    assert on_circle(f.frequency_response) == pytest.approx(H[STEP])
    assert on_circle(f.magnitude_squared) == pytest.approx(abs(H[STEP]) ** 2)
    assert on_circle(f.group_delay) == pytest.approx(signal.group_delay(f.to_ba(), [float(ANGLE)])[1][0])
    assert not f.magnitude_squared.has(sp.I) and not f.group_delay.has(sp.I)
    assert f.verify().ok


@pytest.mark.parametrize("order", [1, 3])
def test_the_error_of_following_a_walk_is_stationary(order):
    s = Process.white(1).filter(f"1/(1 - L)^{order}")
    x = s + Process.white(3)
    f = WienerProblem(s, x).causal()
    assert f.estimate.variance == f.input_snr == sp.oo
    for error in (s - f.estimate, s - x.filter(f)):
        assert oracle.number(error.variance) == pytest.approx(oracle.number(f.mse))
    assert f.verify(show="all").ok


def test_the_error_of_a_walk_in_letters():
    model = parse_model("s(n) = s(n-1) + w(n); x(n) = s(n) + v(n); var(w) = q; var(v) = r")
    error = WienerProblem(model["s"], model["x"]).causal().error
    # With q = 1 and r = 2 the Riccati equation gives P = 1 and K = 1/2, so the error decays by a half at each step.
    assert [oracle.number(error.autocorrelation.subs(k, lag), q=1, r=2) for lag in range(3)] == [1, 0.5, 0.25]


def test_a_problem_given_by_its_spectra_has_the_outputs_of_its_model():
    S = "0.36/((1 - 0.8/z)(1 - 0.8z))"
    f = WienerProblem.from_spectra(f"{S} + 1", S, S).causal()
    assert sp.cancel(f.error_spectrum - sp.Rational(9, 32) / ((1 - z / 2) * (1 - 1 / (2 * z)))) == 0
    assert (f.input_snr, f.output_snr, f.error.cross_correlation(f.estimate).subs(k, 0)) == (1, sp.Rational(7, 3), 0)


def test_a_problem_given_by_lists_has_an_error_but_no_snr():
    f = WienerProblem.from_correlations([2, 1], [1, 1], 1).fir(2)
    assert ((2 * f.error).variance, f.estimate.variance) == (sp.Rational(4, 3), sp.Rational(2, 3))
    with pytest.raises(UnsupportedError, match="which part of the observation is the signal"):
        _ = f.input_snr


def test_means_go_into_the_estimate_and_not_into_a_filtered_process():
    model = parse_model("s(n) = 2 + 0.5 s(n-1) + w(n); x(n) = s(n) + v(n); var(w) = 3; var(v) = 4")
    f = WienerProblem(model["s"], model["x"]).fir(1)
    assert (f.estimate.mean, f.error.mean, model["x"].filter(f).mean) == (4, 0, 2)


def test_a_shift_that_is_a_letter_leaves_the_errors_spectrum_but_no_process():
    s, _, x = in_noise([1, sp.Rational(-4, 5)])
    f = WienerProblem(s.advance("m"), x).causal()
    at_two = WienerProblem(s.advance(2), x).causal()
    assert on_circle(f.error_spectrum.subs("m", 2)) == pytest.approx(on_circle(at_two.error_spectrum))
    with pytest.raises(UnsupportedError, match="error_spectrum"):
        _ = f.error


def test_the_matrix_of_complex_channels_gives_the_taps():
    model = parse_model("s ~ CN(0, 1); v ~ CN(0, 0.1); u ~ CN(0, 1); x(n) = s(n) + 0.5j s(n-1) + v(n); y = 2 s + u")
    f = WienerProblem(model["s"], [model["x"], model["y"]]).fir([[0, 2], [-1, 0]])
    assert (f.R * sp.Matrix([*f.taps[0], *f.taps[1]]) - f.p).expand().is_zero_matrix
    assert f.R == f.R.H and f.p.T.tolist() == [[1, 0, 0, 2]]
    assert f.input_snr == (sp.Rational(25, 2), 4)
    assert f.observed_spectrum[0, 1] == sp.expand(2 + sp.I / z)
    assert f.verify(show="all").ok


def test_continuous_time_in_omega_and_in_hertz():
    d = continuous.Process.from_autocorrelation("exp(-|tau|)")
    f, root = continuous.WienerProblem(d, d + continuous.Process.white(1)).causal(), sp.sqrt(3)
    assert sp.simplify(f.magnitude_squared - (root - 1) ** 2 / (3 + omega**2)) == 0
    assert (f.group_delay, f.input_snr, f.output_snr) == (root / (3 + omega**2), 0, root - 1)
    assert "omega" not in str(f).split("Spectra are")[0]
    y = continuous.Process.from_spectrum("S(f) = a/(b^2 + f^2)")
    typed = continuous.WienerProblem(y, y + continuous.Process.white("N")).noncausal()
    assert "H(f) = a/(a + N b^2 + N f^2)" in str(typed)
    assert "H(f)" in str(pickle.loads(pickle.dumps(typed)))


def test_a_smoother_in_continuous_time_has_real_forms():
    d = continuous.Process.from_autocorrelation("exp(-|tau|)")
    f = continuous.WienerProblem(d.delay(1), d + continuous.Process.white(1)).causal()
    assert not sp.Tuple(f.magnitude_squared, f.group_delay).has(sp.I) and f.verify(show="all").ok


@pytest.mark.parametrize("find", [lambda p: p.causal(), lambda p: p.fir([0, 0.5])], ids=["causal", "samples"])
@pytest.mark.parametrize("lead", [1, -1])
def test_a_shift_in_continuous_time_leaves_the_error_a_process(find, lead):
    model = continuous.parse_model("R_d(tau) = exp(-|tau|); R_v(tau) = exp(-3|tau|); x = d + v")
    d, x = model["d"].advance(lead), model["x"]
    f = find(continuous.WienerProblem(d, x))
    shared = f.error.cross_correlation(x)
    assert [oracle.number(shared, tau=lag) for lag in (0, sp.S.Half)] == pytest.approx([0, 0], abs=1e-18)
    assert abs(oracle.number(shared, tau=-2)) > 1e-3
    assert oracle.number((2 * f.error).variance / 4) == pytest.approx(oracle.number(f.mse))
    assert oracle.number(f.estimate.variance + f.mse) == pytest.approx(1)
    assert f.verify(show="output_snr").ok and f.error.statistics().verify().ok
    assert oracle.number(pickle.loads(pickle.dumps(f.error)).variance - f.mse) == pytest.approx(0, abs=1e-18)
    with pytest.raises(UnsupportedError, match="different delays"):
        continuous.WienerProblem(d, f.error).causal()


def test_a_linear_phase_shows():
    s = Process.white(1).filter("1 + 1/z")
    f = WienerProblem(s.delay(2), s + Process.white(1)).noncausal()
    assert f.group_delay == 2
    assert f.frequency_response == (2 + 2 * sp.cos(omega)) * sp.exp(-2 * sp.I * omega) / (3 + 2 * sp.cos(omega))


def test_a_predictor_and_a_factor_whiten():
    x = Process.white(3).filter("1/(1 - 0.5/z + 0.25/z^2)")
    predictor = linear_predictor(x, 2)
    assert predictor.error.spectrum == predictor.error_spectrum == 3
    assert predictor.prediction_gain == x.variance / 3
    assert sp.simplify(x.filter(spectral_factor(x).whitening).spectrum) == 1
    with pytest.raises(ModelError, match="no stable filter whitens"):
        _ = spectral_factor("2 + 2 cos(w)").whitening
    with pytest.raises(ModelError, match="not one filter"):
        x.filter(spectral_factor(x))


def test_the_snr_of_a_canceller_is_that_of_its_reference_inverted():
    model = parse_model("var(s) = 1; var(w) = 1; x = s + w; y = alpha s + w")
    output = WienerProblem(model["x"], model["y"]).fir(1).error
    assert output.snr(model["s"]) == sp.Symbol("alpha") ** -2
    assert output.statistics(signal=model["s"], other=model["y"]).verify().ok
    with pytest.raises(ModelError, match="no power"):
        (0 * output).snr(model["s"])


def test_the_snr_of_a_tone_after_a_recursive_filter():
    s = Process.from_autocorrelation("2 cos(pi k/2)")
    statistics = (s + Process.white(1)).filter("1/(1 - 0.5/z)").statistics(signal=s)
    assert statistics.snr == sp.Rational(2 * 4, 5) / sp.Rational(4, 3) and statistics.verify().ok


@settings(max_examples=15)
@given(st.lists(st.integers(-9, 9), min_size=3, max_size=12).filter(any))
def test_lags_from_data_are_numpys(data):
    lags = Process.from_data(np.array(data), 2).autocorrelation
    expected = np.correlate(data, data, "full")[len(data) - 1 :][:3] / len(data)
    assert oracle.at_lags(lags, range(3)) == pytest.approx(expected)


def test_unbiased_and_complex_lags_from_data():
    assert linear_predictor(Process.from_data("[2, 0, -2, 0]", 2, unbiased=True), 2).coefficients == (0, -1)
    assert Process.from_data([1, 1j, -1], 1).autocorrelation.subs(k, 1) == 2 * sp.I / 3


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (([1, 2], 2), "max_lag cannot be 2"),
        (([], 0), "one or more samples"),
        (([1, float("nan")], 1), "finite"),
        (([3, 0, 3], 2, True), "unbiased estimate"),
        (([[1, 2], [3, 4]], 1), "list"),
    ],
)
def test_bad_data_are_refused(arguments, says):
    with pytest.raises((ModelError, ParseError), match=says):
        Process.from_data(*arguments)


def test_an_echo_in_continuous_time_has_statistics_and_a_filter_on_samples():
    d = continuous.Process.from_autocorrelation("2 exp(-|tau|)")
    step = d.advance(1) - d.delay(1)
    assert step.variance == 4 - 4 * sp.exp(-2)
    fir = continuous.WienerProblem(d, step).fir([0])
    # R_dx(0) = R(1) - R(-1), so the step says nothing of its middle.
    assert (fir.taps, fir.mse) == ((0,), 2)
    assert continuous.WienerProblem(d, d + step).fir([0, 1]).verify(show="all").ok


def test_the_correlation_coefficient_is_checked_verified_and_derived():
    statistics = Process.white("sigma^2").filter("1 + theta/z").statistics()
    theta = sp.Symbol("theta")
    assert sp.cancel(statistics.correlation_coefficient.subs(k, 1) - theta / (1 + theta**2)) == 0
    assert statistics.check(correlation_coefficient="1, theta/(1 + theta^2), 0").ok
    assert (
        "Divide" in statistics.check(correlation_coefficient=statistics.autocorrelation)["correlation_coefficient"].hint
    )
    assert statistics.verify().ok
    assert statistics.derive(show="correlation_coefficient").verify().ok
    assert "rho" not in f"{statistics}{statistics.derivation}"


def test_an_answer_may_keep_the_name_that_the_problem_gave_a_parameter():
    x = continuous.Process.from_autocorrelation("R(tau) = I exp(-|tau|)")
    ahead = continuous.WienerProblem(x.advance(1), x).fir([0])
    assert ahead.check(mse="I (1 - exp(-2))")["mse"].verdict == "exact"
    y = Process.from_autocorrelation("r_y(k) = r_y(0) rho^|k|")
    predictor = WienerProblem(y.advance(1), y).fir(1)
    assert predictor.check(mse="r_y(0) (1 - rho^2)")["mse"].verdict == "exact"
    assert predictor.check(mse="r_y(0) (1 - rho)")["mse"].verdict == "wrong"


def test_a_causal_response_may_be_answered_by_its_first_samples():
    s = Process.from_autocorrelation("0.8^|k|")
    f = WienerProblem(s, s + Process.white(1)).causal()
    assert f.check(impulse_response="3/8, 3/16, 3/32")["impulse_response"].verdict == "exact"
    assert f.check(impulse_response="h(1) = 0.1875, h(3) = 0.047").ok
    assert f.check(impulse_response=[0.375, 0.3])["impulse_response"].verdict == "wrong"


def test_the_bias_of_a_given_filter_is_the_mean_of_its_error():
    s = Process.white(1) + 2
    assert "E[e] = E[d] - H(1) E[x] = 1" in WienerProblem(s, s + Process.white(1)).using("1/2").derivation.text()
