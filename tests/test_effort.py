import io
import sys

import pytest

from wiener_sym import LimitError, Process, WienerError, WienerProblem, _effort
from wiener_sym._checking import slip_search
from wiener_sym._effort import limited_work, spend, within_work
from wiener_sym._progress import announce, listening
from wiener_sym._publishing import entry_point


def smoother(lag):
    s = Process.from_autocorrelation("0.93^|k|")
    return WienerProblem(s.delay(lag), s + Process.white(2))


def test_an_inner_budget_ends_only_its_own_work():
    def outer():
        return within_work(10, lambda: spend(11) or "done"), within_work(50, lambda: spend(40) or "done")

    assert within_work(100, outer) == (None, "done") and within_work(30, outer) is None


def test_code_that_shrugs_off_refusals_does_not_hide_the_limit():
    with pytest.raises(LimitError, match="Lower the order"), limited_work():
        try:
            spend(1e12)
        except WienerError:
            pytest.fail("The limit was taken for an ordinary refusal.")


def test_each_call_has_its_own_allowance_and_a_refusal_spoils_nothing(monkeypatch):
    problem = smoother(200)
    with monkeypatch.context() as patch:
        patch.setattr(_effort, "WORK", _effort.WORK._replace(most=2000))
        with pytest.raises(LimitError, match="steps of arithmetic"):
            problem.causal()
        for _ in range(50):
            Process.white(1).variance  # noqa: B018
    assert problem.causal().verify().ok


def test_the_verdict_does_not_wait_for_the_slips():
    heard = []
    with listening(lambda activity, slow: heard.append(activity)):
        row = smoother(3).causal().check(mse="0.5")["mse"]
        assert row.verdict == "wrong" and "Looking for the slip" not in heard
        assert row.hint.startswith("The right value is") and "Looking for the slip" in heard


def test_a_search_that_runs_out_says_so(monkeypatch):
    f = smoother(3).causal()
    assert "not tried" not in f.check(mse="0.5")["mse"].hint
    monkeypatch.setattr(slip_search, "_WORK_FOR_ALL", 100)
    assert "not tried" in f.check(mse="0.5")["mse"].hint


def test_a_slip_is_named_with_six_letters():
    s = Process.white("q").filter("(1 + c z^-1)/(1 - a z^-1)")
    v = Process.white("r").filter("(1 + d z^-1)/(1 - b z^-1)")
    hint = WienerProblem(s, s + v).causal().check(mse="r (1 + 2 b d + d^2)/(1 - b^2)")["mse"].hint
    assert "This is the MSE with no filter." in hint


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_slow_call_shows_progress_on_a_terminal_only(monkeypatch, is_terminal):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    entry_point(lambda: announce("Lifting", slow=True))()
    assert ("Lifting ..." in screen.getvalue()) == is_terminal
