import pytest
from course_problems import RESULTS

from wiener_sym import ModelError, ParseError, Process, WienerProblem, parse_model


# By hand. The walk has K = 1/2, an error of 1 after the update and 2 before it. The statistics are those of
# x(n) = 0.5 x(n-1) + w(n) with E[w] = 1 and var(w) = 3: mean 2, and R(k) = 4 (1/2)^|k|. The FIR filter has the taps
# 17/42 and 5/21, and the means 3 and 4. One tap on each of two sensors gives 2/5 and 1/5, where each alone would give
# 1/2 and 1/3. The equaliser has R_x(0) = 5/2, R_x(1) = (1 + j)/2 and R_dx = [1 - j, 0], so its taps are
# (10 - 10j)/23 and -4/23, and its MSE is 3/23.
@pytest.mark.parametrize(
    ("name", "key", "answer", "verdict"),
    [
        ("walk", "kalman_gain", "K = 1/2", "exact"),
        ("walk", "transfer", "0.5/(1 - 0.5 B)", "exact"),
        ("walk", "transfer", "0.5/(1 - 0.5 q^-1)", "exact"),
        ("walk in the noise", "unfiltered_mse", "infinity", "exact"),
        ("mean, FIR", "offset", "3/7", "exact"),
        ("mean, FIR", "difference_equation", "y(n) = 0.4048 x(n) + 0.2381 x(n-1) + 0.4286", "rounded"),
        ("mean, FIR", "transfer", "y(n) = 0.4048 x(n) + 0.2381 x(n-1)", "rounded"),
        ("predictor", "error_filter", [1, 1, "7/8", "1/2"], "exact"),
        ("predictor", "coefficients", "c_2 = -7/8, c_1 = -1, c_3 = -1/2", "exact"),
        ("predictor", "errors", ["3/2", "9/8", "27/32"], "equivalent"),
        ("statistics", "autocorrelation", "r(m) = 4 (1/2)^|m|", "exact"),
        ("statistics", "autocorrelation", [4, 2, 1], "exact"),
        ("statistics", "spectrum", "3/(5/4 - cos(w))", "exact"),
        ("statistics of a walk", "variance", "oo", "exact"),
        ("statistics of lags", "autocorrelation", "2, 0", "exact"),
        ("two sensors, one tap", "taps", [["2/5"], ["1/5"]], "exact"),
        ("two sensors, one tap", "taps", "0.40, 0.20", "exact"),
        ("two sensors, one tap", "transfer", "[2/5, 1/5]", "exact"),
        ("two sensors, one tap", "difference_equation", "y(n) = x2(n)/5 + 2 x1(n)/5", "exact"),
        ("two sensors, one tap", "taps", "h_x2(0) = 1/5, h_x1(0) = 2/5", "exact"),
        ("two sensors, one tap", "taps", "h_x2(0) = 2/5, h_x1(0) = 1/5", "wrong"),
        ("two sensors, one tap", "taps", "w_2 = 2/5, w_1 = 1/5", "wrong"),
        ("two sensors, one tap", "taps", "w_1 = 1/5, w_0 = 2/5", "exact"),
        ("two sensors, one tap", "taps", "(1/5)[2, 1]", "exact"),
        ("two sensors, one tap", "transfer", ["H_x2(z) = 1/5", "H_{x_1}(z) = 2/5"], "exact"),
        ("two sensors, one tap", "transfer", "H_2(z) = 2/5, H_1(z) = 1/5", "wrong"),
        ("complex predictor", "error_filter", [1, "(-7 + 2j)/11", "3/11"], "equivalent"),
        ("complex factor on the circle", "plus", "(1j - 1/z)/sqrt(2)", "equivalent"),
        ("complex FIR", "taps", ["(10 - 10j)/23", "-4/23"], "exact"),
        ("complex FIR", "taps", "0.435 - j0.435, -0.174", "rounded"),
        ("complex FIR", "taps", ["0.615 e^(-j pi/4)", "-0.174"], "rounded"),
        ("complex FIR", "taps", ["(10 + 10j)/23", "-4/23"], "equivalent"),
        ("complex factor", "monic", "(1 + j/(2z))/(1 - 1/(3z))", "exact"),
    ],
)
def test_the_verdict(name, key, answer, verdict):
    assert RESULTS[name]().check(**{key: answer})[key].verdict == verdict


@pytest.mark.parametrize(
    ("name", "key", "answer", "hint"),
    [
        ("walk", "mse", 2, "Riccati"),
        ("walk", "kalman_gain", 1, "the MSE, not the gain"),
        ("walk", "transfer", "0.4/(1 - 0.5/z)", "infinite"),
        ("walk", "transfer", "(1/4)/(1 - (3/4)/z)", "own MSE is 1.57143"),
        ("mean", "kalman_gain", "0.186", "one-step predictor"),
        ("mean, FIR", "offset", 3, "mean of d"),
        ("mean, FIR", "offset", -1, r"H(1)"),
        ("mean, FIR", "unfiltered_mse", 1, "bias"),
        ("mean, FIR", "difference_equation", "y(n) = 0.4048 x(n) + 0.2381 x(n-1)", "means were left out"),
        ("walk", "difference_equation", "y(n) = y(n-1)/2 + x(n)/2 + 1", "offset"),
        ("predictor", "coefficients", [1, "7/8", "1/2"], "opposite sign"),
        ("predictor", "mse", "9/8", "order 2"),
        ("predictor", "errors", [2, 1, "1/2", "1/4"], "not squared"),
        ("statistics", "mean", 1, "constant term"),
        ("statistics", "variance", 8, "square of the mean"),
        ("statistics", "variance", 3, "feedback"),
        ("statistics", "autocorrelation", "(1/2)^|k|", "divided by R(0)"),
        ("statistics", "autocorrelation", "4 (1/2)^k", "even"),
        ("statistics", "spectrum", "3/(1 - (1/2)/z)", "G(z) G(1/z)"),
        ("two sensors, one tap", "taps", [["1/2"], ["1/3"]], "one at a time"),
        ("two sensors, one tap", "taps", ["1/4", "1/6"], "Averaging"),
        ("two sensors, one tap", "mse", "1/6", "one at a time"),
        ("two sensors, one tap", "mse", "1/2", "x1 alone"),
        ("two sensors, one tap", "transfer", ["1/5", "2/5"], "another order"),
        ("two sensors, one tap", "transfer", ["2/5", "-1/5"], "x2 has the opposite sign"),
        ("complex FIR", "taps", ["(10 + 10j)/23", "-4j/23"], "missing in R_dx"),
        ("complex FIR", "taps", ["(10 - 10j)/23", "4j/23"], "misplaced in R_x"),
        ("complex FIR", "mse", "1 + 20j/23", "conjugate is missing in MSE"),
        ("complex factor", "monic", "(1 - j/(2z))/(1 - 1/(3z))", "conjugate is missing"),
        ("complex statistics", "autocorrelation", [4, "-2j"], "earlier sample"),
    ],
)
def test_a_slip_is_named(name, key, answer, hint):
    row = RESULTS[name]().check(**{key: answer})[key]
    assert row.verdict == "wrong" and hint in row.hint


def test_a_one_step_predictor_takes_all_its_reflection_coefficients():
    """R = 2, 1/2, 1/4 gives k_1 = -1/4 and k_2 = -1/15."""
    signal = Process.from_autocorrelation("0.5^|k|")
    x = signal + Process.white(1)

    def verdict(desired, answer):
        (row,) = WienerProblem(desired, x).fir(2).check(reflection_coefficients=answer).rows
        return row.verdict

    answers = [["-1/4"], ["-1/4", "-1/15"], ["1/4", "1/15"], ["-1/4", "1/15"]]
    assert [verdict(x.advance(1), answer) for answer in answers] == ["exact", "equivalent", "equivalent", "wrong"]
    assert verdict(signal, ["-1/4", "-2/15"]) == "wrong"


def test_a_formula_cannot_answer_for_lags_that_are_unknown():
    with pytest.raises(ModelError, match="Answer with a list"):
        RESULTS["statistics of lags"]().check(autocorrelation="2 delta(k)")


def test_a_forecast_may_have_the_time_that_it_is_for():
    y = parse_model("y(t) = 2 + 0.6 y(t-1) + e(t); var(e) = 1")["y"]
    f = WienerProblem(y.advance(2), y).causal()
    answers = [f"y_hat(t+{lead}) = 3.2 + 0.36 y(t)" for lead in (0, 1, 2)]
    verdicts = [f.check(difference_equation=answer).rows[0].verdict for answer in answers]
    assert verdicts == ["exact", "wrong", "equivalent"]


@pytest.mark.parametrize("mark", ["x", ""])
def test_labels_place_the_taps_of_several_channels(mark):
    # By hand, with unit powers: x1(n) and x2(n) = s(n-1) + v(n) give s(n-1) the weights 1/3 on x1(n-1) and on x2(n).
    s = Process.white(1)
    result = WienerProblem(s.delay(1), [s + Process.white(1), s.delay(1) + Process.white(1)]).fir(2)
    taps = f"h_{mark}2(1) = 0, h_{mark}1(1) = 1/3, h_{mark}2(0) = 1/3, h_{mark}1(0) = 0"
    assert result.check(taps=taps).ok
    with pytest.raises(ParseError, match="3 is not a channel"):
        result.check(taps=taps.replace("2(0)", "3(0)"))
