"""What makes a page fit to hand out. The expected forms are the textbooks'."""

import pytest
import sympy as sp

from wiener_sym import Process, WienerProblem, continuous, parse_model, spectral_factor


def checked_text(result):
    assert result.derivation.verify().ok
    return " ".join(result.derivation.text().split())


def test_a_spectrum_is_stated_in_the_frequency_in_which_it_was_typed():
    text = checked_text(spectral_factor("(1.36 + 1.2 cos(w))/(1.64 - 1.6 cos(w))"))
    assert "given S(e^(j omega)) = (1.36 + 1.2 cos(omega))/(1.64 - 1.6 cos(omega)) (1) Putting z = exp(j omega)" in text
    assert "S(j omega) = 2/(1 + omega^2)" in checked_text(continuous.spectral_factor("2/(1 + w^2)"))


@pytest.mark.parametrize("lead", [0, 2, -2])
def test_the_unit_step_is_explained_once(lead):
    x = Process.white(2).filter("(1 + 0.3/z)/(1 - 0.9/z + 0.2/z^2)")
    observed = x if lead > 0 else x + Process.white(1)
    assert checked_text(WienerProblem(x.advance(lead), observed).causal()).count("is the unit step") == 1


def test_a_predictor_in_letters_ends_in_the_letters_of_its_factor():
    x = continuous.Process.from_autocorrelation("exp(-a |tau|)")
    predictor = continuous.WienerProblem(x.advance("T"), x + continuous.Process.white("N")).causal()
    answer = checked_text(predictor).partition("Answer.")[2]
    assert "MSE = 1 - 2 a exp(-2 a T)/(N (a + alpha)^2)" in answer and "K = 2 a exp(-a T)/(N (a + alpha))" in answer
    assert not {"A", "B", "sigma"} & set(answer.split())


def test_a_tracker_with_a_rational_gain_stays_exact():
    # The tracking index 1/6 gives the gain 7/16.
    model = parse_model(
        "p(n+1) = p(n) + v(n) + 0.5 a(n); v(n+1) = v(n) + a(n); y(n) = p(n) + e(n); var(a) = 1; var(e) = 36"
    )
    text = checked_text(WienerProblem(model["p"], model["y"]).causal())
    assert "sigma^2 = 36/0.5625 = 64" in text and "H(z) = (0.4375 - 0.3125 z^-1)/" in text
    assert "(0.75)^n" in text and "0.750000" not in text and "The roots of 1 - 1.4375" not in text


@pytest.mark.parametrize("observed", "yqm")
def test_no_function_of_the_page_looks_like_the_transform_of_a_process(observed):
    model = continuous.parse_model(f"S_x(w) = 16/((w^2 + 1)(w^2 + 9)); S_v(s) = 1; {observed} = x + v")
    text = checked_text(continuous.WienerProblem(model["x"], model[observed]).causal())
    assert "repeated pole" in text and f"{observed.upper()}(s)" not in text


def test_the_reason_for_a_cancellation_comes_before_its_result():
    s = Process.white("q").filter("1/(1 - a/z)")
    text = checked_text(WienerProblem(s, s + Process.white("r")).causal())
    assert text.index("which is zero by") < text.index("H(z) = K/(1 - alpha z^-1)")


def test_a_gain_in_a_surd_is_derived_and_not_only_rounded():
    s = Process.from_spectrum("1.5/((1 - 0.5/z)(1 - 0.5 z))")
    text = checked_text(WienerProblem(s, s + Process.white(2)).noncausal())
    assert f"K = 1.5/sigma^2 ≈ {float(1.5 / (2 + sp.sqrt(3))):.6f}" in text
