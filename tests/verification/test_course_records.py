"""The checks for poles on the circle, means, predictors and statistics can each fail."""

import pytest
import sympy as sp
from changed_records import changed, claim
from course_problems import RESULTS

from wiener_sym import Process, WienerProblem, k, z
from wiener_sym._verification import verify

SLIP = sp.Rational(1, 10**12)


def failed(name, field, change):
    record = RESULTS[name]()._solved.record
    return {
        row.name for row in verify(changed(record, **{field: change(claim(record, field))}), [{}], 20) if not row.ok
    }


def nudged(value):
    return (value[0] + SLIP, *value[1:]) if isinstance(value, tuple) else value + SLIP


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
        ("predictor", "zeros", nudged, "zeros"),
        ("statistics", "mean", nudged, "mean"),
        ("statistics", "variance", nudged, "variance"),
        ("statistics", "spectrum", nudged, "spectrum"),
        ("statistics", "autocorrelation", nudged, "autocorrelation"),
        ("filtered sinusoid", "autocorrelation", lambda R: R + SLIP * sp.cos(sp.pi * k / 3), "autocorrelation"),
        ("statistics of lags", "autocorrelation", nudged, "autocorrelation"),
        ("statistics", "autocorrelation", lambda _: None, "the variance is infinite"),
    ],
)
def test_a_wrong_claim_fails(name, field, change, row):
    assert row in failed(name, field, change)


def test_a_pole_very_near_the_walks_own_is_told_from_it():
    signal = Process.white("10^-30").filter("1/(1 - L)")
    assert WienerProblem(signal, signal + Process.white(1)).causal().verify().ok
