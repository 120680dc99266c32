"""R = [[2, 0.8], [0.8, 2]] and r = [1, 0.8] give the taps 17/42 and 5/21."""

import pytest

from wiener_sym import Process, WienerProblem

s = Process.from_autocorrelation("0.8^|k|")
PROBLEM = WienerProblem(s, s + Process.white())


@pytest.mark.parametrize(
    ("first", "second"),
    [("h(0)", "h(1)"), ("h[0]", "h[1]"), ("h_0", "h_1"), ("w1", "w2"), (r"\hat{h}_{0}", r"\hat{h}_{1}")],
)
def test_labels_decide_the_order(first, second):
    f = PROBLEM.fir(2)
    assert f.check(taps=f"{second} = 5/21, {first} = 17/42")["taps"].verdict == "exact"
    assert f.check(taps=f"{second} = 17/42, {first} = 5/21")["taps"].verdict == "wrong"
    labelled = [f"{second} = 0.238", f"{first} = 0.405"]
    assert f.check(taps=labelled, impulse_response=labelled).ok


def test_labels_may_be_negative_lags():
    # 2 a + 1.6 b = 1 and 0.8 a + 2.64 b = 0.8
    assert PROBLEM.fir([-1, 0, 1]).check(taps="h(0) = 0.34, h(1) = 0.2, h(-1) = 0.2")["taps"].verdict == "exact"


@pytest.mark.parametrize("taps", ["h(0) = 0.405, h(2) = 0.238", "h(1) = 0.405, h(2) = 0.238"])
def test_labels_that_are_not_the_lags_are_wrong(taps):
    row = PROBLEM.fir(2).check(taps=taps)["taps"]
    assert row.verdict == "wrong" and "must be the filter's lags" in row.hint
