"""The spellings of models with several sensors or complex gains."""

import pytest
import sympy as sp

from wiener_sym import ModelError, ParseError, WienerProblem, linear_predictor, parse_model

a, b, theta = sp.symbols("a b theta")


@pytest.mark.parametrize(
    ("equation", "gain"),
    [
        ("x(n) = (a + jb) s(n) + v(n)", a + sp.I * b),
        ("x(n) = bj s(n) + v(n)", sp.I * b),
        ("x = 0.5j*s + v", sp.I / 2),
        ("x = e^(j theta) s + v", sp.exp(sp.I * theta)),
        ("x = (1 - j) s + v", 1 - sp.I),
        ("y = s + v; x = a (y - v)", a),
    ],
)
def test_a_gain(equation, gain):
    model = parse_model(f"s ~ CN(0, 1); v ~ CN(0, 1); {equation}")
    difference = model["x"].cross_spectrum(model["s"]) - gain
    assert abs(difference.subs({a: 2, b: 3, theta: 1}).evalf()) < 1e-12


def test_an_undefined_process_is_no_gain():
    with pytest.raises(ModelError, match="w is not defined"):
        parse_model("var(s) = 1; x = a (s + w)")


def test_a_complex_mean():
    assert parse_model("s ~ CN(1 + j, 1)")["s"].mean == 1 + sp.I


@pytest.mark.parametrize("left", ["R_v1v2(k)", "R_v1,v2(k)", "R_v1_v2(k)", "R_{v_1 v_2}(k)", "R_{v1v2}[k]"])
def test_a_cross_correlation_of_numbered_noises(left):
    model = parse_model(f"var(v1) = 1; var(v2) = 2; {left} = 0.5 delta(k)")
    assert (list(model), model["v1"].cross_spectrum(model["v2"])) == (["v1", "v2"], sp.S.Half)


def test_j_is_the_imaginary_unit_with_no_complex_noise_too():
    assert linear_predictor(["2", "0.5 + 0.5*j"], 1).coefficients == (sp.Rational(1, 4) + sp.I / 4,)


def test_a_books_matrix_gives_its_weights_and_says_so():
    result = WienerProblem.from_correlations([[3, 1j], [-1j, 3]], [1.5 + 0.5j, 0.5 - 0.5j]).fir(2)
    assert result.taps == (sp.S.Half + sp.I / 8, sp.Rational(1, 8))
    assert "the taps here are its w" in " ".join(str(result).split())


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("s ~ CN(0, -1); x = s + s", "Line 1 of the model, 's ~ CN(0, -1)': The spectrum is -1, but it cannot be"),
        ("v ~ N(0, 1); s ~ CN(0, 1j)", "'s ~ CN(0, 1j)': The spectrum is I, which is not real."),
        ("s ~ CN(0, 1); s ~ CN(0, 2)", "'s ~ CN(0, 2)': The process s is defined twice"),
        ("var(v1) = 1; R_v1v2(±1) = 1", "'R_v1v2(±1) = 1'"),
    ],
)
def test_an_error_quotes_the_line_as_it_was_typed(model, message):
    with pytest.raises(ModelError) as caught:
        parse_model(model)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "line", ["s ~ CN(0, 2 ? 3)", "s ~ CN(0, 1); x = s ? s", "r_s(0) = 2, r_s(±1) = ?", "R_v1v2(k) = ? delta(k)"]
)
def test_the_caret_points_into_the_line_as_it_was_typed(line):
    with pytest.raises(ParseError) as caught:
        parse_model(line)
    *_, shown, caret = str(caught.value).splitlines()
    assert shown.strip() == line and caret.index("^") == shown.index("?")
