"""Values worked out from S_x = 1.6 (1 - 0.5/z)(1 - 0.5 z)/((1 - 0.8/z)(1 - 0.8 z))."""

import re

import pytest

from wiener_sym import Process, WienerProblem, causal_split, spectral_factor

SLIP_WORDS = "noncausal|FIR|cut off|truncated|outside|gain|n = 0|reversed|off by one|order|20 log|signal's"


def result(name):
    signal = Process.from_autocorrelation("0.8^|k|")
    observed = signal + Process.white(1)
    problem = WienerProblem(signal, observed)
    return {
        "causal": problem.causal,
        "noncausal": problem.noncausal,
        "fir": lambda: problem.fir(2),
        "predictor": WienerProblem(signal.advance(1), observed).causal,
        "listed": lambda: WienerProblem.from_correlations([2, 0.8, 0.64], [1, 0.8, 0.64], 1).fir(2),
        "factor": lambda: spectral_factor(Process.white(1).filter("(1 + 2/z)(1 - 3/z)/(1 - 0.2/z)").spectrum),
        "split": lambda: causal_split("z + 1/(1 - 0.5/z) + 1/(1 - 4/z)"),
    }[name]()


def hint(which, name, answer):
    row = result(which).check(**{name: answer})[name]
    assert row.verdict == "wrong"
    return row.hint


@pytest.mark.parametrize(
    ("which", "name", "answer", "words"),
    [
        ("causal", "mse", "3/10", "noncausal Wiener"),
        ("causal", "mse", "0.4048", "FIR filter with 2 taps"),
        ("causal", "mse", "2/5", "cut off"),
        ("causal", "mse", "3/5", "n = 0"),
        ("causal", "mse", "3/5", "off by one"),
        ("causal", "mse", "1", "no filter"),
        ("noncausal", "mse", "0.375", "the causal Wiener"),
        ("noncausal", "reduction_db", "4.26", "the causal Wiener"),
        ("fir", "mse", "0.375", "the causal Wiener"),
        ("causal", "transfer", "0.225/((1 - 0.5/z)(1 - 0.5 z))", "noncausal Wiener"),
        ("causal", "transfer", "0.300/(1 - 0.5/z)", "cut off"),
        ("causal", "impulse_response", "0.300 (0.5)^n u(n)", "cut off"),
        ("causal", "difference_equation", "y(n) = 0.5 y(n-1) + 0.300 x(n)", "cut off"),
        ("causal", "transfer", "-1.50/(1 - 2/z)", "outside the unit circle"),
        ("causal", "poles", [2], "outside the unit circle"),
        ("causal", "transfer", "0.600/(1 - 0.5/z)", "gain"),
        ("causal", "transfer", "0.474/(1 - 0.5/z)", "gain"),
        ("noncausal", "impulse_response", "0.48 (0.5)^|n|", "gain"),
        ("causal", "transfer", "0.300 z^-1/(1 - 0.5/z)", "n = 0"),
        ("causal", "transfer", "0.375/(1 - 0.5 z)", "reversed"),
        ("causal", "impulse_response", "0.375 (0.5)^(n-1) u(n-1)", "off by one"),
        ("causal", "impulse_response", "0.375 (0.5)^n", "step"),
        ("predictor", "transfer", "0.375/(1 - 0.5/z)", "off by one"),
        ("predictor", "mse", "0.31875", "sign of the lag"),
        ("fir", "taps", ["0.238", "0.405"], "reversed"),
        ("fir", "taps", ["0.3824", "0.2000", "0.1176"], "order"),
        ("fir", "mse", "0.3824", "order"),
        ("fir", "mse", "1/2", "order"),
        ("fir", "taps", ["0.375", "0.1875"], "the causal filter truncated"),
        ("fir", "taps", ["0.300", "0.150"], "noncausal filter truncated"),
        ("fir", "taps", ["0.3238", "0.1905"], "off by one"),
        ("listed", "taps", ["0.3238", "0.1905"], "off by one"),
        ("causal", "reduction_db", "8.52 dB", "20 log"),
        ("causal", "reduction_db", "4", "exact claim"),
        ("fir", "mse", "2/5", "exact claim"),
        ("noncausal", "roc", "0.8 < |z| < 1.25", "signal's"),
        ("causal", "roc", "|z| > 4/5", "signal's"),
        ("factor", "plus", "(1 + 2/z)(1 - 3/z)/(1 - 0.2/z)", "outside the unit circle"),
        ("factor", "plus", "(2 + 1/z)(1 - 3/z)/(1 - 0.2/z)", "outside the unit circle"),
        ("factor", "minus", "(1 + 2z)(3 - z)/(1 - 0.2 z)", "outside the unit circle"),
        ("factor", "monic", "(1 + 2/z)(1 - 3/z)/(1 - 0.2/z)", "outside the unit circle"),
        ("factor", "innovation_variance", "9", "outside the unit circle"),
        ("factor", "zeros", [-2, "1/3"], "outside the unit circle"),
        ("factor", "plus", "(1 + 0.5/z)(1 - 0.333/z)/(1 - 0.2/z)", "gain.*left out"),
        ("factor", "innovation_variance", "6", "gain"),
        ("split", "causal", "1/(2z - 1)", "n = 0"),
        ("split", "anticausal", "1 + z + z/(z - 4)", "n = 0"),
        ("split", "sequence", "delta(n+1) + (1/2)^n u(n) - 4^n u(-n)", "n = 0"),
        ("split", "sequence", "delta(n+1) + (1/2)^n u(n) + 4^n u(n)", "another region"),
    ],
)
def test_slip_is_named(which, name, answer, words):
    assert re.search(words, hint(which, name, answer))


@pytest.mark.parametrize(
    ("which", "name", "answer"),
    [
        ("causal", "mse", "0.3570"),
        ("causal", "transfer", "0.357/(1 - 0.5/z)"),
        ("noncausal", "impulse_response", "0.31 (0.55)^|n|"),
        ("fir", "taps", ["0.450", "0.238"]),
        ("factor", "plus", "5 (1 + 0.5/z)(1 - 0.333/z)/(1 - 0.2/z)"),
        ("split", "causal", "3/(1 - 0.5/z)"),
    ],
)
def test_no_slip_is_named_when_none_fits(which, name, answer):
    told = hint(which, name, answer)
    assert "right value" in told
    assert not re.search(SLIP_WORDS, told)


@pytest.mark.parametrize(
    ("which", "name", "answer", "own", "best"),
    [
        ("causal", "transfer", "0.300/(1 - 0.5/z)", "0.4", "0.375"),
        ("causal", "impulse_response", "0.300 (0.5)^n u(n)", "0.4", "0.375"),
        ("noncausal", "transfer", "1/2", "0.5", "0.3"),
        ("causal", "impulse_response", "0.5^n cos(0.3 n + 0.2) u(n)", "1.56252", "0.375"),
        ("fir", "taps", ["1/2", "1/4"], "0.425", "0.404762"),
    ],
)
def test_a_stable_filter_is_told_its_own_error(which, name, answer, own, best):
    assert re.search(f"own MSE is {own}0*, beside .* {best}", hint(which, name, answer))


@pytest.mark.parametrize(
    ("name", "answer"),
    [("transfer", "1/(1 - 1/z)"), ("impulse_response", "2^n u(n)"), ("impulse_response", "cos(0.3 n) u(n)")],
)
def test_an_unstable_filter_has_no_error(name, answer):
    told = hint("causal", name, answer)
    assert "not stable" in told
    assert "own MSE" not in told


def test_a_symbolic_answer_is_told_where_it_fails():
    signal = Process.from_autocorrelation("a^|k|")
    predictor = WienerProblem(signal.advance(1), signal).fir(1)
    assert "fails at a = -" in predictor.check(taps=["abs(a)"])["taps"].hint
    assert "uses b," in predictor.check(mse="1 - b^2")["mse"].hint
