"""The steps that follow an answer. verify() checks each line, and some are checked here against algebra by hand."""

from dataclasses import replace

import pytest
import sympy as sp

from wiener_sym import Process, WienerProblem, continuous, linear_predictor, parse_model, spectral_factor
from wiener_sym._cli.main import main
from wiener_sym._derivation.routes import Task, derive
from wiener_sym._results.manner import Manner

OF_ANY_FILTER = (
    "observed_correlation cross_correlation observed_spectrum cross_spectrum error_spectrum input_snr output_snr "
    "prediction_gain frequency_response magnitude_squared group_delay"
).split()
OF_CAUSAL = [*OF_ANY_FILTER, "plus", "monic", "innovation_variance", "causal"]
TWO_SENSORS = "R_s(k) = 0.5^|k|; x(n) = s(n) + v(n); y(n) = s(n-1) + u(n); var(u) = 1; var(v) = 3"
COMPLEX = "s ~ CN(0, 1); v ~ CN(0, 0.1); x(n) = s(n) + 0.5j s(n-1) + v(n)"


def in_noise(signal="0.8^|k|", noise=1):
    s = Process.from_autocorrelation(signal)
    return WienerProblem(s, s + Process.white(noise))


def modelled(lines, channels="x"):
    model = parse_model(lines)
    return WienerProblem(model["s"], [model[name] for name in channels] if channels[1:] else model[channels])


def in_continuous_noise(spectrum):
    s = continuous.Process.from_spectrum(spectrum)
    return continuous.WienerProblem(s, s + continuous.Process.white(1))


def after_answer(derivation):
    titles = [step.title for step in derivation.steps]
    return derivation.steps[titles.index("Answer") + 1 :]


def flat(text):
    return " ".join(text.split())


WORKED = {
    "fir": (lambda: in_noise().fir(2), OF_ANY_FILTER),
    "causal": (lambda: in_noise("0.95^|k|", 2).causal(), OF_CAUSAL),
    "letters": (lambda: in_noise("a^|k|", "r").causal(), OF_CAUSAL),
    "noncausal": (lambda: in_noise("0.95^|k|", 2).noncausal(), OF_ANY_FILTER),
    "two channels": (lambda: modelled(TWO_SENSORS, "xy").fir(2), OF_ANY_FILTER),
    "complex fir": (lambda: modelled(COMPLEX).fir(2), OF_ANY_FILTER),
    "complex causal": (lambda: modelled(COMPLEX).causal(), OF_CAUSAL),
    "hertz": (lambda: in_continuous_noise("S(f) = 3/(1 + f^2)").causal(), OF_CAUSAL),
    "predictor": (lambda: linear_predictor("0.8^|k| + delta(k)", 2), [*OF_ANY_FILTER[7:], "error_spectrum"]),
    "factor": (
        lambda: spectral_factor("(5 - 4 cos(w))/(10 - 6 cos(w))"),
        ["monic", "innovation_variance", "whitening"],
    ),
}


@pytest.mark.parametrize("case", WORKED)
def test_each_quantity_has_a_worked_step_that_verifies(case):
    solve, show = WORKED[case]
    derivation = solve().derive(show=show)
    assert [step.is_outline for step in after_answer(derivation)] == [False] * len(show)
    report = derivation.verify()
    assert report.ok
    unchecked = {step.title for step in after_answer(derivation)} - {row.name.partition(". ")[2] for row in report.rows}
    # White noise in continuous time has infinite power, which a sentence says.
    assert unchecked == ({"Input SNR"} if case == "hertz" else set())


def test_the_lines_agree_with_algebra_by_hand():
    # The taps are 17/42 and 10/42.
    text = flat(in_noise().fir(2).derive(show=OF_ANY_FILTER).text())
    assert f"= {sp.Rational(17**2 + 10**2 + sp.Rational(8, 5) * 170, 42**2)} ≈" in text
    assert "h^T R_v h = h(0)^2 + h(1)^2 = 389/1764" in text
    assert "h(0)^2 + h(1)^2 + 2 h(0) h(1) cos(omega) = 389/1764 + (85/441) cos(omega)" in text
    # H = 0.375/(1 - 0.5/z), so the noise leaves with the power 0.375^2/0.75.
    text = flat(in_noise().causal().derive(show=OF_CAUSAL).text())
    assert "R_y_v(0) = 4 K^2/3 = 0.1875" in text
    assert "= 0.28125/((1 - 0.5 z^-1) (1 - 0.5 z))" in text
    assert "= -(0.25 - 0.5 cos(omega))/(1.25 - cos(omega))" in text


def test_a_wrong_line_in_the_frequency_fails_to_verify():
    derivation = in_noise().causal().derive(show="magnitude_squared")
    *earlier, last = derivation.steps
    wrong = [sp.Eq(line.lhs, line.rhs.replace(sp.cos, sp.sin), evaluate=False) for line in last.equations]
    assert not replace(derivation, steps=(*earlier, replace(last, equations=tuple(wrong)))).verify().ok


def test_a_long_filter_gets_outlines():
    derivation = in_noise().fir(12).derive(show=["input_snr", "output_snr", "group_delay"])
    assert [step.is_outline for step in after_answer(derivation)] == [False, True, True]
    assert derivation.verify().ok


def test_what_the_page_has_given_adds_no_step():
    show = ["transfer", "mse", "difference_equation", "poles"]
    assert [step.title for step in after_answer(in_noise().causal().derive(show=show))] == ["Poles"]


def test_a_problem_typed_in_omega_ends_with_its_frequency_response():
    s = Process.from_spectrum("1/(1.64 - 1.6 cos(w))")
    derivation = WienerProblem(s, s + Process.white(1)).noncausal().derivation
    assert [step.title for step in after_answer(derivation)] == ["Frequency response"]
    assert not after_answer(in_noise().noncausal().derivation)


def test_a_signal_and_another_process_bring_their_lines_and_steps():
    model = parse_model("var(s) = 3; var(v) = 2; var(u) = 1; x(n) = 2 s(n) + v(n); y(n) = v(n-1) + u(n)")
    derivation = model["x"].statistics(signal=model["s"], other=model["y"]).derivation
    text = flat(derivation.text())
    assert [(step.title, step.is_outline) for step in after_answer(derivation)] == [
        ("SNR", False),
        ("Cross-correlation", False),
        ("Cross-spectrum", False),
    ]
    assert "y(n) = v(n - 1) + u(n)" in text
    assert "SNR = R_x_s(0)/R_v(0) = 12/2 = 6," in text
    assert "R_xy(k) = E[x(n) y(n - k)] = R_v(k + 1) = 2 delta(k + 1)" in text
    assert derivation.verify().ok


def test_later_parts_keep_their_labels_apart():
    problems = [modelled(f"R_s(k) = {pole}^|k|; var(e) = 1; x = s + e") for pole in (0.8, 0.5)]
    first, second = derive(*(Task(problem.causal(), OF_CAUSAL, Manner()) for problem in problems))
    assert first.verify().ok
    assert second.verify().ok
    assert not any(step.is_outline for step in second.steps)
    assert "S_s2_tilde(z) = S_s2(z)" in second.text()


def solved_sheet(tmp_path, capsys, model, first, later, *options):
    sheet = tmp_path / "sheet.toml"
    sheet.write_text(f'model = "{model}"\n[[part]]\nname = "g"\n{first}\n[[part]]\n{later}\n')
    assert main(["solve", str(sheet), "--verify", *options]) == 0
    return flat(capsys.readouterr().out).partition("Part 2")[2]


@pytest.mark.parametrize("options", [(), ("--steps",)])
def test_a_named_part_hands_on_its_equations(tmp_path, capsys, options):
    model = "var(s) = 1; var(w) = 1; x = s + w; y = 2 s + w"
    first, later = 'find = "fir"\ntaps = 1\nestimate = "x"\nfrom = "y"', 'find = "statistics"\nof = "g.error"'
    text = solved_sheet(tmp_path, capsys, model, first, later, *options)
    assert "y_g(n) = (3/5) y(n)" in text
    assert "e_g(n) = x(n) - y_g(n)" in text
    assert "v(n)" not in text


def test_a_filter_in_named_constants_hands_on_spectra(tmp_path, capsys):
    model = "s(n) = 0.3 s(n-1) - 0.2 s(n-3) + w(n); var(w) = 1; var(v) = 1; x = s + v"
    first = 'find = "causal"\nestimate = "s"\nfrom = "x"'
    later = 'find = "fir"\ntaps = 1\nestimate = "s"\nfrom = "g.estimate"'
    text = solved_sheet(tmp_path, capsys, model, first, later, "--steps")
    assert "S_y_g(z) ≈" in text
    assert "S_y_g,w(z) ≈" in text
