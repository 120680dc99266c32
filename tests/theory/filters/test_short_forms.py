"""Results in letters are as short as the literature has them, and are right wherever their conditions hold."""

from functools import cache

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import CIRCLE, Channels, Spectra, at_lags, number, power
from published_forms import AIRLINE, FORMS, POINT, coupled, driven, forecast, in_continuous_noise, in_noise, tracker

from wiener_sym import LimitError, Process, Verdict, WienerProblem
from wiener_sym._algebra.named.constant import Constant

TENTHS = st.integers(-8, 8).filter(bool).map(lambda count: sp.Rational(count, 10))
VARIANCES = st.sampled_from([sp.Rational(1, 20), sp.S.Half, sp.S.One, sp.Integer(9)])


@pytest.mark.parametrize("title", FORMS)
def test_a_published_form_is_proved_and_ours_is_at_most_twice_as_long(title):
    solve, name, text = FORMS[title]
    result = solve()
    ours, published = getattr(result, name), sp.sympify(text, {"N": sp.Symbol("N")})
    assert number(ours, **POINT) == pytest.approx(number(published, **POINT), rel=1e-12)
    assert sp.count_ops(ours) <= 2 * sp.count_ops(published)
    assert not ours.has(Constant)
    assert result.check(**{name: published})[name].verdict == Verdict.exact
    assert not result.check(**{name: published + 1}).ok


@pytest.mark.parametrize("lam", [1e-9, 1e9])
@pytest.mark.parametrize("state", "xv")
def test_the_trackers_error_keeps_its_digits_in_plain_floats(state, lam):
    mse = tracker(state).causal().mse
    in_floats = eval(sp.pycode(mse), {"lam": lam, "math": np})
    assert in_floats == pytest.approx(float(mse.xreplace({sp.Symbol("lam"): sp.Rational(lam)}).evalf(40)), rel=1e-13)


@pytest.mark.parametrize("lam", ["1/50", 3, 1600])
def test_the_hodrick_prescott_weights_are_a_damped_cosine(lam):
    h = in_noise(driven("1/(1 - L)^2", 1), "lam").noncausal().impulse_response
    assert h.has(sp.cos)
    assert not h.has(sp.I)
    weights = np.fft.ifft(1 / (1 + float(sp.S(lam)) * abs(1 - CIRCLE) ** 4)).real
    assert at_lags(h.subs({"lam": sp.S(lam)}), range(-3, 6)) == pytest.approx(weights[np.arange(-3, 6)])


@pytest.mark.parametrize("lam", ["1/10", 4, 7])
def test_the_trackers_poles_are_complex_below_eight(lam):
    result = tracker("x", assume="0 < lam < 8").causal()
    assert [wave.args[0] for wave in result.impulse_response.atoms(sp.acos)] == [1 - sp.Symbol("lam") / 4]
    expected = tracker("x").causal().subs({"lam": lam}).samples(range(5))
    assert at_lags(result.impulse_response.subs({"lam": sp.S(lam)}), range(5)) == pytest.approx(expected)


@cache
def error_in_letters(G, kind):
    return getattr(in_noise(driven(G, 1)), kind)().mse


@settings(max_examples=12)
@given(TENTHS, TENTHS, VARIANCES)
@pytest.mark.parametrize("kind", ["causal", "noncausal"])
@pytest.mark.parametrize("G", ["1/((1 - a L)(1 - b L))", "(1 + b L)/(1 - a L^2)", "(1 + a L)(1 + b L)"])
def test_second_order_errors_agree_with_the_oracle(G, kind, a, b, r):
    mse = error_in_letters(G, kind)
    gain = sp.lambdify(sp.Symbol("L"), sp.sympify(G.replace(" L", "*L").replace(")(", ")*(")).subs({"a": a, "b": b}))
    _, error = getattr(Spectra.in_noise(abs(gain(1 / CIRCLE)) ** 2, float(r)), kind)()
    assert number(mse, a=a, b=b, r=r) == pytest.approx(error)


@pytest.mark.parametrize(("a", "b"), [("1/2", "1/5"), ("-1/4", "3/5")])
def test_symmetric_channels_come_apart(a, b):
    result, values = coupled().causal(), {"a": a, "b": b, "q": 1, "r": 4}
    own, other = 1 - float(sp.S(a)) / CIRCLE, float(sp.S(b)) / CIRCLE
    first, second, none = own / (own**2 - other**2), other / (own**2 - other**2), 0 * CIRCLE
    observed = [np.array([first, second, none + 2, none]), np.array([second, first, none, none + 2])]
    taps, error = Channels(np.array([first, second, none, none]), observed).causal()
    assert number(result.mse, **values) == pytest.approx(error)
    assert [number(tap, **values) for tap in result.tap(2)] == pytest.approx([each[2] for each in taps])


@pytest.mark.parametrize("order", range(3, 9))
def test_integrators_in_white_noise_have_the_butterworth_gain(order):
    result = in_continuous_noise(f"1/s^{order}").causal()
    assert not sp.Tuple(result.kalman_gain, result.transfer).has(Constant)
    expected = 1.5 ** (1 / (2 * order)) / np.sin(np.pi / (2 * order))
    assert number(result.kalman_gain, q=3, r=2) == pytest.approx(expected)


def test_a_butterworth_signal_has_its_error_in_roots():
    result = in_continuous_noise("1/((s + 1)(s^2 + s + 1))").causal()
    assert not result.mse.has(Constant)
    assert number(result.mse, q=63, r=1) == pytest.approx(2 * (64 ** (1 / 6) - 1))
    assert result.verify(15).ok


def test_a_season_in_noise_counts_as_first_order():
    result = in_noise(driven("1/(1 - a L^52)")).causal()
    _, error = Spectra.in_noise(3 * power([1], [1, -0.5]), 2).causal()
    assert number(result.mse, a="1/2", q=3, r=2) == pytest.approx(error)


def test_a_long_polynomial_that_does_not_come_apart_is_still_refused():
    signal = driven("1/((1 - a L)(1 - b L^18))")
    with pytest.raises(LimitError, match="order of a problem with parameters"):
        WienerProblem(signal, signal + Process.white(1)).causal()


def test_the_monthly_airline_model_in_noise():
    mse = in_noise(driven(AIRLINE)).causal().mse
    # The error is r (1 - r/g), where Kolmogorov's formula gives g from the spectrum of the differences.
    spectrum = 3 * abs((1 - 0.4 / CIRCLE) * (1 - 0.5 / CIRCLE**12)) ** 2 + 2 * abs((1 - CIRCLE) * (1 - CIRCLE**12)) ** 2
    expected = 2 * (1 - 2 / np.exp(np.log(spectrum).mean()))
    assert number(mse, theta="-2/5", Theta="-1/2", q=3, r=2) == pytest.approx(expected)


def test_a_seasons_factors_are_shown_as_their_product():
    derivation = forecast(AIRLINE, 2).derivation
    assert "1 - z^-1 - z^-12 + z^-13 = (1 - z^-1) (1 - z^-12)" in derivation.text()
    assert "numerically" not in derivation.text()
    assert derivation.verify().ok


@pytest.mark.parametrize(
    ("signal", "channel", "kind", "most"),
    [("1 - a L", "1 + b L", "causal", 30), ("1 - L", "1 + b L", "causal", 20), ("1 - L", "1 + b L", "noncausal", 15)],
)
def test_a_first_order_error_through_a_channel_is_short(signal, channel, kind, most):
    source = driven(f"1/({signal})")
    result = getattr(WienerProblem(source, source.filter(channel) + Process.white("r")), kind)()
    assert sp.count_ops(result.mse) <= most
    for b in ("1/2", -3):
        values = {"b": b, "q": 2, "r": 3} | ({"a": "1/4"} if "a" in signal else {})
        assert number(result.mse, **values) == pytest.approx(number(result.subs(values).mse))


def test_a_long_error_keeps_the_square_that_the_filter_explains():
    signal = driven("1/(1 - a L)")
    mse = WienerProblem(signal, signal + driven("1/(1 - b L)", "p") + Process.white("r")).causal().mse
    _, error = Spectra.in_noise(2 * power([1], [1, -0.5]), 3 * power([1], [1, 0.25]) + 1).causal()
    assert number(mse, a="1/2", b="-1/4", q=2, p=3, r=1) == pytest.approx(error)
    assert sp.count_ops(mse) < 200


def test_a_cube_root_of_a_letter_in_the_model():
    mse = in_noise(driven("1/(1 - L)^2", 1), "r^(1/3)").causal().mse
    assert number(mse, r=8) == pytest.approx(number(in_noise(driven("1/(1 - L)^2", 1), 2).causal().mse))


def test_a_response_holds_where_a_tap_of_the_numerator_vanishes():
    signal = driven("1/((1 - L)(1 - a L))", 1)
    result = WienerProblem(signal, signal.filter("2 + L") + Process.white(1)).causal()
    assert all(condition.subs({"a": 0}) for condition in result.conditions)
    expected = result.subs({"a": 0}).samples(range(4))
    assert at_lags(result.impulse_response.subs({"a": 0}), range(4)) == pytest.approx(expected)
