"""Slips of predictors, means and conjugates, each worked out by hand."""

import pytest

from wiener_sym import Process, WienerProblem, linear_predictor


def predictor():
    """c = (2/3, -1/3), k = (-1/2, 1/3), P = (4, 3, 8/3), and A has the zeros (1 +- j sqrt(2))/3."""
    return linear_predictor([4, 2, 0], 2)


def with_mean():
    """One tap of 1/2, an MSE of 1/2, and an offset of 3 - 5/2. With no filter the bias is 2."""
    s = Process.white(1) + 3
    return WienerProblem(s, s + Process.white(1) + 2).fir(1)


def complex_gain():
    """H = (1 - 2j)/6. With no conjugate at all it is (1 + 2j)/((1 + 2j)^2 + 1)."""
    s = Process.white(1)
    return WienerProblem(s, s * (1 + 2j) + Process.white(1)).noncausal()


@pytest.mark.parametrize(
    ("make", "name", "answer", "says"),
    [
        (predictor, "error_filter", "1 + 2/(3z) - 1/(3z^2)", "signs are wrong"),
        (predictor, "error_filter", "2/(3z) - 1/(3z^2)", "This is the predictor"),
        (predictor, "error_filter", "1/(1 - 2/(3z) + 1/(3z^2))", "1/A(z)"),
        (predictor, "error_filter", "1/3 - 2/(3z) + 1/z^2", "backward error"),
        (predictor, "reflection_coefficients", "[2/3, -1/3]", "coefficients of the last order"),
        (predictor, "reflection_coefficients", "[1/3, -1/2]", "reversed order"),
        (predictor, "zeros", "[1 + 1j sqrt(2), 1 - 1j sqrt(2)]", "reciprocals"),
        (predictor, "errors", "[1, 3/4, 2/3]", "relative to R(0)"),
        (lambda: linear_predictor([2, "1j"], 1), "mse", "5/2", "conjugate is missing"),
        (lambda: linear_predictor(Process.from_lags([2, 1]) + 4, 1), "offset", "4", "This is the mean of d"),
        (with_mean, "unfiltered_mse", "1", "variance of d - x"),
        (with_mean, "mse", "3/4", "error of H alone"),
        (with_mean, "mse", "19/2", "mean square of d"),
        (complex_gain, "transfer", "(1 + 2j)/6", "conjugate of the right one"),
        (complex_gain, "transfer", "(1 + 2j)/(4j - 2)", "gives |g|^2, not g^2"),
        (lambda: (Process.white(1) * (1 + 2j)).statistics(), "variance", "4j - 3", "gain g gives |g|^2"),
    ],
)
def test_the_slip_is_named(make, name, answer, says):
    row = make().check(**{name: answer})[name]
    assert not row.ok and says in row.hint
