"""Answers whose letters are not the problem's as they stand: products, hertz, and the other kind of time."""

from functools import cache

import pytest

import wiener_sym
from wiener_sym import continuous


@cache
def brownian(q="q", r="r"):
    """The MSE is sqrt(q r), and the gain and the corner are sqrt(q/r)."""
    model = continuous.parse_model(f"dx/dt = w; y = x + v; S_w = {q}; S_v = {r}")
    return continuous.WienerProblem(model["x"], model["y"]).causal()


def markov(package, noise=1, correlation="exp(-|tau|)"):
    d = package.Process.from_autocorrelation(correlation)
    return package.WienerProblem(d, d + package.Process.white(noise)).causal()


def row(result, **answer):
    (only,) = result.check(**answer).rows
    return only


@pytest.mark.parametrize("answer", [r"\sqrt{qr}", "sqrt(rq)", "MSE = sqrt(qr)", "sqrt(qr^2/r)", "sqrt(qr²/r)"])
def test_letters_written_together_are_a_product_of_parameters(answer):
    assert row(brownian(), mse=answer).verdict == "exact"


def test_a_product_may_have_long_names_and_stand_in_a_function():
    assert row(brownian("q", "N_0"), mse="sqrt(qN_0)").verdict == "exact"
    assert row(brownian(), transfer="q/(sqrt(qr) s + q)").verdict == "exact"
    assert row(brownian(), transfer="q/(sqrt(qr) j2πf + q)").verdict == "exact"


def test_a_product_in_discrete_time():
    d = wiener_sym.Process.white("q")
    result = wiener_sym.WienerProblem(d, d + wiener_sym.Process.white("r")).fir(1)
    assert row(result, mse="qr/(q + r)").verdict == "exact"
    assert row(result, taps=["qr/(qr + r^2)"]).verdict == "exact"
    wrong = row(result, mse="2qr/(q + r)")
    assert wrong.verdict == "wrong" and "does not have" not in wrong.hint


@pytest.mark.parametrize("answer", ["sqrt(1/qr)", "1/√qr", "sqrt(q r)/qr", "2/sqrt(4qr)", "(qr)^(-1/2)"])
def test_a_product_stays_together_below_a_slash_or_a_root(answer):
    assert row(brownian("1/q", "1/r"), mse=answer).verdict == "exact"


def test_a_name_with_two_spellings_or_none_is_not_a_product():
    assert "uses aaa" in row(brownian("a", "aa"), mse="sqrt(aaa)").hint
    assert "uses qx" in row(brownian(), mse="sqrt(qx)").hint
    assert row(brownian("a", "aa"), mse="sqrt(a*aa)").verdict == "exact"


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        ("2/(2 + j2πf)", "exact"),
        ("H = 1/(1 + j pi f)", "exact"),
        ("1/(1 + j 3.14 f)", "rounded"),
        ("2/(2 + jf)", "wrong"),
    ],
)
def test_f_is_hertz(answer, verdict):
    found = row(brownian(4, 1), transfer=answer)
    assert found.verdict == verdict and "uses f" not in found.hint


def test_f_is_not_hertz_where_it_is_a_parameter_or_stands_beside_s():
    assert row(brownian("f", 1), transfer="sqrt(f)/(s + sqrt(f))").ok
    assert row(brownian("4", "f"), transfer="2/(2 + j2πf sqrt(f))").verdict == "wrong"
    assert "uses f" in row(brownian(4, 1), transfer="2/(s + f)").hint


def test_a_report_that_fails_tells_how_the_problem_was_read():
    result = markov(wiener_sym)
    report = result.check(mse="0.732")
    assert "read as a sequence" in report.notes[0] and "Note: The formula in tau" in str(report)
    passed = result.check(mse=result.mse)
    assert passed.notes == () and "Note" not in str(passed)


def test_an_answer_in_s_is_told_the_way_to_continuous_time():
    result = markov(wiener_sym, correlation="0.5^|k|")
    assert "wiener_sym.continuous" in row(result, transfer="0.732/(s + 1.732)").hint
    assert "wiener_sym.continuous" in row(result, impulse_response="0.732 exp(-1.732 t)").hint
    assert "continuous" not in row(result, transfer="0.732/(x + 1.732)").hint
    assert "continuous" not in row(markov(wiener_sym, "s", "0.5^|k|"), mse="s").hint
