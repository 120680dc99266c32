"""An accepted answer is as good as two digits, says what was asked for, and holds wherever the result does."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym import Process, WienerProblem, continuous, linear_predictor, parse_model

MODEL = parse_model("s(n) = 0.8 s(n-1) + w(n); var(w) = 0.36; var(v) = 1; y(n) = s(n) + v(n)")
# By hand: H = 0.375/(1 - 0.5/z), with the MSE 0.375 and the innovation variance 1.6. Two taps are 17/42 and 5/21.
PROBLEM = WienerProblem(MODEL["s"], MODEL["y"])


def verdict(result, **answer):
    (row,) = result.check(**answer).rows
    assert row.ok == (row.verdict in ("exact", "rounded", "close", "equivalent"))
    return row.verdict


@pytest.mark.parametrize(
    ("name", "answer", "expected"),
    [
        ("mse", "0.38", "rounded"),
        ("mse", "0.4", "coarse"),
        ("mse", "0.", "coarse"),
        ("mse", "0.5", "wrong"),
        ("transfer", "0.38/(1 - 0.5/z)", "rounded"),
        ("transfer", "0.4/(1 - 0.5/z)", "coarse"),
        ("transfer", "0.375/(1 - 1. z^-1)", "coarse"),
        ("mse", "RMSE = 0.612", "rounded"),
        ("mse", "RMSE = 0.375", "wrong"),
        ("mse", "MSE^2 = 0.375", "wrong"),
        ("transfer", "S_y(z) = 0.375/(1 - 0.5/z)", "wrong"),
        ("difference_equation", "y(n) = 0.5 y(n-1) + 0.375 x(n)", "wrong"),
        ("difference_equation", "s_hat(n) = 0.5 s_hat(n-1) + 0.375 y(n)", "exact"),
        ("difference_equation", "s_hat(n) = 0.5 s_hat(n-1) + 0.375 v(n)", "wrong"),
    ],
)
def test_the_causal_filter(name, answer, expected):
    assert verdict(PROBLEM.causal(), **{name: answer}) == expected


@pytest.mark.parametrize(
    ("lags", "answer", "expected"),
    [
        ([0, 1], "[0. 0.]", "coarse"),
        ([0, 1], "[0.40, 0.24]", "rounded"),
        ([0, 1], "0.40 and 0.24", "rounded"),
        ([0, 1], "h(1) = 0.24, h(0) = 0.40", "rounded"),
        ([0, 1], "h(0) = 0.24, h(1) = 0.40", "wrong"),
        ([0, 1], "h(1) = 0.40, h(2) = 0.24", "wrong"),
        ([0, 1], "w_1 = 0.40, w_2 = 0.24", "rounded"),
    ],
)
def test_taps(lags, answer, expected):
    assert verdict(PROBLEM.fir(lags), taps=answer) == expected


def test_a_near_answer_must_be_stable_too():
    w = Process.white(1)
    f = WienerProblem(w.filter("1/(1 - 0.998/z)"), w).causal()
    assert [verdict(f, transfer=f"1/(1 - {pole}/z)") for pole in ("0.998", "1.00")] == ["exact", "coarse"]


@settings(max_examples=40)
@given(st.integers(1, 9999), st.integers(0, 3))
def test_a_rounded_number_is_accepted_just_when_it_is_within_five_per_cent(thousandths, places):
    value, printed = thousandths / 1000, f"{thousandths / 1000:#.{places}f}"
    miss = abs(float(printed) - value) / value
    report = Process.white(f"{thousandths}/1000").statistics().check(variance=printed)
    assert abs(miss - 0.05) < 1e-9 or report.ok == (miss < 0.05)
    assert report.ok or report["variance"].verdict == "coarse"


@pytest.mark.parametrize(("lead", "expected"), [("n+2|n", "exact"), ("n+7|n", "wrong"), ("n|n", "wrong")])
def test_the_lead_counts(lead, expected):
    s = Process.from_autocorrelation("0.9^|k|")
    assert (
        verdict(WienerProblem(s.advance(2), s).causal(), difference_equation=rf"\hat{{s}}[{lead}] = 0.81 x[n]")
        == expected
    )


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("q r/(q + r)", "exact"),
        ("q r/(q + r) + max(0, q - 500)", "wrong"),
        ("r max(q, 0.001)/(max(q, 0.001) + r)", "wrong"),
    ],
)
def test_an_answer_must_hold_for_large_and_small_values(answer, expected):
    s = Process.white("q")
    assert verdict(WienerProblem(s, s + Process.white("r")).causal(), mse=answer) == expected


def test_and_for_long_horizons():
    s = Process.from_autocorrelation("a^|k|")
    f = WienerProblem(s.advance("m"), s).causal()
    assert verdict(f, mse="1 - |a|^(2m)") == "exact"
    assert verdict(f, mse="1 - a^(2 min(m, 20))") == "wrong"


def test_powers_of_positive_letters_are_proved_equal():
    d = continuous.Process.white("q").filter("1/s^2")
    f = continuous.WienerProblem(d, d + continuous.Process.white("r")).causal()
    assert verdict(f, mse="sqrt(2) q^(1/4) r^(3/4)") == "exact"
    assert verdict(f, mse="sqrt(2) q^(3/4) r^(1/4)") == "wrong"


def test_a_small_entry_is_measured_against_the_largest():
    # By hand, the coefficients are 37/75 and 1/75.
    predictor = linear_predictor([1, 0.5, 0.26], 2)
    assert verdict(predictor, coefficients="[0.49, 0.0]") == "rounded"


@pytest.mark.parametrize(
    ("name", "answer", "expected"),
    [
        ("coefficients", "φ_21 = 0.6, φ_22 = -0.2", "exact"),
        ("coefficients", "φ_22 = 0.6, φ_21 = -0.2", "wrong"),
        ("coefficients", "0.6000   -0.2000", "exact"),
        ("errors", "P_1 = 1.5, P_2 = 1.44", "equivalent"),
        ("errors", "P_0 = 1.5, P_1 = 1.44", "wrong"),
    ],
)
def test_a_predictors_labels(name, answer, expected):
    assert verdict(linear_predictor([2, 1, 0.2], 2), **{name: answer}) == expected


def test_an_autocorrelation_is_judged_at_the_lags_that_are_named():
    statistics = MODEL["y"].statistics()
    assert [verdict(statistics, autocorrelation=f"r(0) = 2, r(2) = {r}") for r in (0.64, 0.8)] == ["exact", "wrong"]


@pytest.mark.parametrize(("age", "expected"), [(1, "equivalent"), (2, "wrong")])
def test_a_prediction_may_have_the_time_that_it_is_for(age, expected):
    f = WienerProblem(MODEL["s"].advance(1), MODEL["y"]).causal()
    assert verdict(f, difference_equation=f"ŝ(n) = 0.5 ŝ(n-1) + 0.3 y(n-{age})") == expected
