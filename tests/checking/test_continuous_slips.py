"""Each wrong answer here was worked by hand with the slip that its hint must name."""

from functools import cache

import pytest
from continuous_examples import markov, with_means

from wiener_sym.continuous import Process, WienerProblem, causal_split, spectral_factor

RESULTS = {
    # In noise of level N the pole is at -b = -sqrt(1 + 2/N), the gain is b - 1, and the MSE is N (b - 1).
    "causal": lambda: markov().causal(),
    "noncausal": lambda: markov().noncausal(),
    "from spectra": lambda: WienerProblem.from_spectra("(w^2 + 3)/(w^2 + 1)", "2/(w^2 + 1)").causal(),
    "letters": lambda: markov(0, "exp(-a|tau|)", "N_0/2").causal(),
    "slow": lambda: markov(0, "exp(-|tau|/10^6)", "10^6").causal(),
    "predictor": lambda: markov(1).causal(),
    "smoother": lambda: markov(-1).causal(),
    "ahead": lambda: markov("T").noncausal(),
    "means": with_means,
    "factor": lambda: spectral_factor("4 (w^2 + 9)/(w^2 + 1)"),
    "split": lambda: causal_split("s^2/((s + 1)(s - 2))"),
    "statistics": lambda: Process.white(2).filter("1/(s + 1)").statistics(),
    "with noise": lambda: (Process.white(2).filter("1/(s + 1)") + Process.white(3)).statistics(),
}


@cache
def solved(name):
    return RESULTS[name]()


SLIPS = [
    ("causal", "mse", "4.600", "too large by a factor of 2 pi"),
    ("causal", "mse", "(sqrt(3) - 1)/(2 pi)", "too small by a factor of 2 pi"),
    ("causal", "poles", "-0.2757", "omega and hertz"),
    ("causal", "transfer", "0.732/(2 pi s + 1.732)", "omega and hertz"),
    ("causal", "impulse_response", "0.1165 e^(-1.732 t) u(t)", "too small by a factor of 2 pi"),
    ("causal", "poles", "-sqrt(1 + 4 pi)", "noise's level was divided by 2 pi"),
    ("causal", "transfer", "0.414/(s + 1.414)", "noise's level was doubled"),
    ("causal", "mse", "0.618", "noise's level was halved"),
    ("causal", "mse", "1.464", "Every spectrum was doubled"),
    ("causal", "mse", "1.236", "signal's spectrum was doubled"),
    ("from spectra", "transfer", "0.414/(s + 1.414)", "noise's level was doubled"),
    ("letters", "kalman_gain", "sqrt(a^2 + 2 a/N_0) - a", "noise's level was doubled"),
    ("slow", "impulse_response", "4.14e-7 e^(-1.414e-6 t) u(t)", "noise's level was doubled"),
    ("noncausal", "transfer", "1/(w^2 + 2)", "noise's level was doubled"),
    ("causal", "poles", "sqrt(3)", "wrong half plane"),
    ("causal", "transfer", "-2.732/(s - 1.732)", "wrong half plane"),
    ("causal", "transfer", "0.732/(s - 1.732)", "wrong half plane"),
    ("causal", "impulse_response", "-2.732 e^(1.732 t) u(t)", "wrong half plane"),
    ("causal", "mse", "-1 - sqrt(3)", "wrong half plane"),
    ("predictor", "transfer", "-1.005/(s - 1.732)", "wrong half plane"),
    ("causal", "mse", "0.577", "belongs to the noncausal"),
    ("noncausal", "mse", "0.732", "belongs to the causal"),
    ("causal", "transfer", "0.732/(s + 1)", "second division"),
    ("causal", "impulse_response", "0.577 e^(-1.732 t) u(t)", "cut off at t = 0"),
    ("causal", "impulse_response", "0.732 e^(-1.732 t)", "Mind the step u(t)"),
    ("causal", "roc", "Re(s) > -1", "signal's spectrum"),
    ("letters", "kalman_gain", "N_0 (sqrt(a^2 + 4 a/N_0) - a)/2", "the MSE, not the gain"),
    ("smoother", "mse", "1 - (2 - sqrt(3)) e^-2", "prediction and smoothing change places"),
    ("ahead", "transfer", "2 e^(-s T)/(3 - s^2)", "sign of the lag"),
    ("predictor", "mse", "0.732", "shift was left out"),
    ("means", "offset", "-2", "multiplied by H(0)"),
    ("means", "offset", "-1", "constant term of the differential equation"),
    ("factor", "plus", "2 (3 - s)/(s + 1)", "wrong half plane"),
    ("factor", "plus", "2 (s + 3)/(s - 1)", "wrong half plane"),
    ("factor", "minus", "2 (s + 3)/(1 - s)", "wrong half plane"),
    ("factor", "plus", "2 (3 - s)/(1 - s)", "S+ and S- are swapped"),
    ("factor", "zeros", "3", "right half plane"),
    ("factor", "plus", "2.828 (s + 3)/(s + 1)", "Every spectrum was doubled"),
    ("factor", "plus", "(s + 3)/(s + 1)", "monic factor"),
    ("split", "causal", "-1/(3 (s + 1))", "impulse at t = 0 is on the wrong side"),
    ("split", "sequence", "δ(t) + (4 e^(2t) - e^(-t)) u(t)/3", "to the right of every pole"),
    ("split", "sequence", "-(4 e^(2t) u(-t) + e^(-t) u(t))/3", "impulse is missing"),
    ("statistics", "variance", "2 pi", "too large by a factor of 2 pi"),
    ("statistics", "spectrum", "4/(1 + w^2)", "one-sided level"),
    ("statistics", "spectrum", "2/(1 + s)", "G(s) G(-s)"),
    ("statistics", "autocorrelation", "e^(-tau)", "write |tau|"),
    ("with noise", "autocorrelation", "e^(-|tau|)", "impulse is missing"),
    ("with noise", "spectrum", "6 + 2/(1 + w^2)", "doubled"),
]


def hint(result, name, answer):
    row = solved(result).check(**{name: answer})[name]
    assert row.verdict == "wrong"
    return row.hint


@pytest.mark.parametrize(("result", "name", "answer", "says"), SLIPS)
def test_a_slip_is_named(result, name, answer, says):
    assert says in hint(result, name, answer)


@pytest.mark.parametrize(("result", "name"), sorted({slip[:2] for slip in SLIPS if slip[1] != "roc"}))
def test_no_slip_is_named_for_an_answer_that_none_explains(result, name):
    value = getattr(solved(result), name)
    answer = [item * 13 / 11 for item in value] if isinstance(value, tuple) else value * 13 / 11
    text = hint(result, name, answer)
    assert text.startswith("The right value is")
    assert not any(words in text for words in ("This ", "These ", "missing", "left out", "not tried"))


@pytest.mark.parametrize(
    ("name", "answer", "says"),
    [
        # 1/(s + 2) leaves the error spectrum 3/(w^2 + 4), whose power is 3/4.
        ("transfer", "1/(s + 2)", "own MSE is 0.75"),
        ("impulse_response", "e^(-2t) u(t)", "own MSE is 0.75"),
        ("transfer", "s/(s + 2)", "own MSE is infinite"),
        ("impulse_response", "e^(2t) u(t)", "not stable"),
        ("transfer", "1/s", "not stable"),
        ("transfer", "1/(s - 2)", "looks ahead"),
    ],
)
def test_a_wrong_filter_is_told_its_own_error(name, answer, says):
    assert says in hint("causal", name, answer)


def test_a_hint_writes_a_polynomial_in_falling_powers_of_s():
    # S_d = 2/(1 - s^2) + 6/(9 - s^2), and H = S_d/(S_d + 1).
    result = markov(0, "exp(-|tau|) + exp(-3|tau|)").noncausal()
    assert "(s^4 - 18 s^2 + 33)" in result.check(transfer="1/(1 - s^2)")["transfer"].hint


@pytest.mark.parametrize(
    ("name", "answer", "says"),
    [
        # (s + 3)/((s + 1)(2 - s)) is (2/3)/(s + 1) + (5/3)/(2 - s).
        ("causal", "(2/3)e^{0.5s}/(s+1)", "kept outside the split"),
        ("anticausal", "(5/3)e^{0.5s}/(2-s)", "kept outside the split"),
        ("causal", "(2/3)/(s+1)", "shift was left out"),
    ],
)
def test_a_shift_that_takes_no_part_in_a_split_is_named(name, answer, says):
    assert says in causal_split("e^{0.5s}(s+3)/((s+1)(2-s))").check(**{name: answer})[name].hint


@pytest.mark.parametrize(
    ("lead", "name", "answer"),
    [
        # The noncausal filter is 8/(9 - s^2), whose response is (4/3) e^(-3|t|).
        ("-0.5", "impulse_response", "(4/3)e^{-3|t-0.5|}u(t)"),
        ("-L", "impulse_response", "(4/3)e^{-3|t-L|}u(t)"),
        ("-0.5", "transfer", "8 e^{-s/2}/(9 - s^2) - (4/3) e^{-3/2}/(3 - s)"),
        ("0.5", "transfer", "(4/3) e^{-3/2}/(s + 3)"),
    ],
)
def test_a_shifted_noncausal_filter_that_is_cut_off_is_named(lead, name, answer):
    d = Process.from_spectrum("S(f) = 8/(1 + (2πf)^2)")
    result = WienerProblem(d.advance(lead), d + Process.white(1)).causal()
    assert "cut off at t = 0" in result.check(**{name: answer})[name].hint
