"""The lines that a derivation starts from, where the user gave none, or gave a letter a value afterwards."""

import pytest

from wiener_sym import Process, WienerProblem, linear_predictor, parse_model


def anticausal():
    s = Process.white(1).filter("1/(1 - 2/z)", two_sided=True) + 1
    return WienerProblem(s, s + Process.white(1)).noncausal()


def constant():
    w = Process.white(1)
    return (w - w + 2).statistics()


def correlated():
    model = parse_model("var(a) = 1; var(b) = 2; R_ab(k) = 0.5 delta(k)")
    return WienerProblem(model["a"], model["b"] + Process.white(1)).fir(1)


def pole_at_zero():
    model = parse_model("R_s(k) = a^|k|; x(n) = 0.3 x(n-1) + s(n)")
    return linear_predictor(model["x"], 1).subs({"a": 0})


@pytest.mark.parametrize(
    ("make", "line"),
    [
        (anticausal, "x(n) = d(n) + v(n)"),
        (constant, "E[x] = 2"),
        (correlated, "= 0.5 delta(k)"),
        (lambda: WienerProblem.from_correlations("cos(k) + delta(k)", "cos(k)").fir(2), "R_dx(k) = cos(k)"),
        (pole_at_zero, "S_s(z) = 1"),
    ],
)
def test_the_page_states_its_model_and_holds(make, line):
    page = make().derivation
    assert line in page.text() and page.verify().ok


def test_statistics_that_are_given_as_numbers_print_as_given():
    assert "R_x(0, 1, ...) = 2, 1" in str(WienerProblem.from_correlations([2, 1], [1, 1], 3))
    assert "1.25" in str(WienerProblem.from_correlations([[2, 0.5], [0.5, 1.25]], [1, 0.5]))
