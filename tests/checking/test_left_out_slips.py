"""Answers for the filters that leave lags out."""

import pytest
from lag_problems import FILTERS, equaliser, missing, white

from wiener_sym import Process, WienerProblem

RATIO = "0.225/((1 - 0.5/z)(1 - 0.5 z))"


def gap():
    s = Process.from_autocorrelation("0.8^|k|")
    return WienerProblem(s, s + white(1)).noncausal(exclude=[0])


def feedback():
    return equaliser("1 + 1/z", 0.5)


def said(f, **answer):
    report = f.check(**answer)
    assert not report.ok
    return " ".join(str(report).split())


@pytest.mark.parametrize(
    ("make", "answer", "words"),
    [
        (gap, {"mse": "0.3"}, "noncausal filter on all lags"),
        # The noncausal error, plus 0.3^2 times the power 2 of x.
        (gap, {"mse": "0.48"}, "excluded taps deleted"),
        (gap, {"transfer": f"{RATIO} - 0.3"}, "excluded taps deleted"),
        (gap, {"transfer": RATIO}, "weighs x with 0.3 at lag 0, which is excluded"),
        (lambda: missing("1/(1 - 0.5 L)", None, [0, 1]), {"transfer": "(10/z + 4 z^2)/21"}, "opposite sign"),
        (feedback, {"mse": "1/3"}, "linear equaliser"),
        (feedback, {"transfer": ["(1 + z)/(2 + z)", "1/2"]}, "Books subtract a feedback filter"),
        (feedback, {"transfer": ["(1 + z)/(2.5 + z + 1/z)", "-1/2"]}, "best for them alone"),
        (feedback, {"transfer": ["0", "z"]}, "x2 in the answer is not causal"),
    ],
)
def test_a_slip_is_named(make, answer, words):
    assert words in said(make(), **answer)


def test_an_excluded_tap_is_not_taken_for_a_wrong_step():
    assert "anticausal side" not in said(gap(), impulse_response="(3/7) 0.5^|n|")


def test_right_answers_pass():
    assert gap().check(mse="3/7", impulse_response="(3/7)(0.5^|n| - delta(n))", poles=[0.5, 2]).ok
    assert feedback().check(mse=0.25, transfer=["(1 + z)/(2 + z)", "-1/2"], roc="|z| < 2").ok


@pytest.mark.parametrize("name", ["complex gaps", "gap in a drift", "gaps by channel", "sensors of a drift"])
def test_a_stray_answer_gets_no_diagnosis(name):
    f = FILTERS[name]()
    assert "This " not in said(f, mse="0.1234")
    assert f.check(mse=f.mse, transfer=f.transfer, offset=f.offset).ok
