"""The checks for the kinds of problem that courses set can each fail."""

import pytest
import sympy as sp
from changed_records import changed, claim, main_claims, verify
from course_problems import RESULTS

from wiener_sym import Process, WienerProblem, k, z

SLIP = sp.Rational(1, 10**12)


def failed(name, field, change, channel=0):
    record = main_claims(RESULTS[name]())
    wrong = changed(record, channel, **{field: change(claim(record, field, channel))})
    return {row.name for row in verify(wrong, [{}], 20) if not row.ok}


def nudged(value):
    return (value[0] + SLIP, *value[1:]) if isinstance(value, tuple) else value + SLIP


def conjugated(value):
    return tuple(map(conjugated, value)) if isinstance(value, tuple) else value.xreplace({sp.I: -sp.I})


@pytest.mark.parametrize(
    ("name", "field", "change", "row"),
    [
        ("walk", "mse", nudged, "MSE"),
        ("walk", "kalman_gain", nudged, "Kalman gain"),
        ("walk", "unfiltered_mse", lambda _: sp.oo, "unfiltered MSE"),
        ("walk in the noise", "unfiltered_mse", lambda _: sp.S.One, "unfiltered MSE"),
        # It still follows the walk, but is not the best.
        ("walk", "transfer", lambda H: H + SLIP * (1 - 1 / z), "Wiener-Hopf equation"),
        # It meets the equation inside the circle, but leaves a pole in the error.
        ("walk", "transfer", lambda H: H * (1 + SLIP), "MSE"),
        ("walk, noncausal", "transfer", nudged, "Wiener-Hopf equation"),
        ("drift", "offset", nudged, "offset"),
        ("mean", "offset", nudged, "offset"),
        ("matrix", "transfer", nudged, "Wiener-Hopf equation"),
        ("lags", "transfer", nudged, "Wiener-Hopf equation"),
        ("predictor", "coefficients", nudged, "error filter"),
        ("predictor", "reflection_coefficients", nudged, "reflection coefficients and errors"),
        ("predictor", "errors", nudged, "reflection coefficients and errors"),
        ("predictor", "mse", nudged, "MSE"),
        ("predictor", "offset", nudged, "offset"),
        ("complex factor", "monic", nudged, "monic factor"),
        ("moving average", "mean", nudged, "mean"),
        ("predictor", "zeros", nudged, "zeros"),
        ("statistics", "mean", nudged, "mean"),
        ("statistics", "variance", nudged, "variance"),
        ("statistics", "spectrum", nudged, "spectrum"),
        ("statistics", "autocorrelation", nudged, "autocorrelation"),
        ("filtered sinusoid", "autocorrelation", lambda R: R + SLIP * sp.cos(sp.pi * k / 3), "autocorrelation"),
        ("statistics of lags", "autocorrelation", nudged, "autocorrelation"),
        ("statistics", "autocorrelation", lambda _: None, "the variance is infinite"),
        ("complex FIR", "transfer", conjugated, "Wiener-Hopf equation"),
        ("complex causal", "transfer", conjugated, "Wiener-Hopf equation"),
        ("complex noncausal", "impulse_response", conjugated, "impulse response"),
        ("complex causal", "mse", lambda mse: mse + SLIP * sp.I, "MSE"),
        ("complex mean", "offset", conjugated, "offset"),
        ("complex predictor", "reflection_coefficients", conjugated, "reflection coefficients and errors"),
        ("complex factor", "minus", conjugated, "S-(z) = S+*(1/z*)"),
        ("complex statistics", "autocorrelation", conjugated, "autocorrelation"),
    ],
)
def test_a_wrong_claim_fails(name, field, change, row):
    assert row in failed(name, field, change)


@pytest.mark.parametrize("channel", [0, 1])
@pytest.mark.parametrize("name", ["two sensors", "late sensor", "late sensor, noncausal", "late sensor, own lags"])
@pytest.mark.parametrize(("field", "row"), [("transfer", "Wiener-Hopf"), ("impulse_response", "impulse response")])
def test_a_wrong_claim_for_any_channel_fails(name, channel, field, row):
    assert any(row in each for each in failed(name, field, lambda value: value * (1 + SLIP), channel))


def test_a_pole_very_near_the_walks_own_is_told_from_it():
    signal = Process.white("10^-30").filter("1/(1 - L)")
    assert WienerProblem(signal, signal + Process.white(1)).causal().verify().ok
