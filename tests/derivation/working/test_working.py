"""What each step shows. The numbers are worked by hand or with NumPy, from the textbook's formulas."""

import re

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from wiener_sym import Process, WienerError, WienerProblem, causal_split, parse_model, spectral_factor, z


def in_noise(model, desired="s"):
    processes = parse_model(model)
    return WienerProblem(processes[desired], processes["x"])


FIRST_ORDER = "R_s(k) = 0.95^|k|; var(v) = 2; x = s + v"
IN_LETTERS = "R_s(k) = a^|k|; var(v) = N_0; x = s + v"
SECOND_ORDER = "s(n) = 0.9 s(n-1) - 0.5 s(n-2) + w(n); var(w) = 1; var(v) = 1; x = s + v"


def text_of(result):
    return " ".join(result.derivation.text().split())


def shows(text, *values):
    printed = [abs(float(number)) for number in re.findall(r"\d+\.\d+", text)]
    return all(any(np.isclose(abs(value), other, rtol=1e-5) for other in printed) for value in values)


def in_order(text, *parts):
    places = [text.index(part) for part in parts]
    return places == sorted(places)


def test_the_first_order_causal_filter_is_worked_from_the_model_to_the_answer():
    text = text_of(in_noise(FIRST_ORDER).causal())
    assert in_order(
        text,
        "Wiener-Hopf equation sum[i=0..oo] h(i) R_x(k - i) = R_sx(k)",
        "S_x(z) = S_s(z) + S_v(z)",
        "3.9025 - 1.9 (z + z^-1)",
        "sigma^2 (1 + alpha^2) = 3.9025",
        "1.9 alpha^2 - 3.9025 alpha + 1.9 = 0",
        "at z = 0.95 = 0.0975/(sigma (1 - 0.95 alpha))",
        "H(z) = [F(z)]_+/S_x^+(z) = K/(1 - alpha z^-1)",
        "MSE = R_s(0) - sum[i=0..oo] h(i) R_sx(i) = 1 - K sum[i=0..oo] (0.95 alpha)^i = 1 - K/(1 - 0.95 alpha)",
        "Answer.",
    )
    alpha = min(np.roots([1.9, -3.9025, 1.9]))
    sigma = np.sqrt(1.9 / alpha)
    residue = 0.0975 / (sigma * (1 - 0.95 * alpha))
    assert shows(text, alpha, sigma, residue, residue / sigma, 1 - residue**2 / 0.0975)
    assert "19/20" not in text and "division" not in text


def test_letters_for_numbers_need_few_names():
    text = text_of(in_noise(IN_LETTERS).causal())
    assert set(re.findall(r"\b(?:alpha|beta|gamma|sigma|eta|nu|xi|Delta|Gamma)\b", text)) == {"alpha", "sigma"}
    assert in_order(text, "sigma^2 = (c + sqrt(c^2 - 4 N_0^2 a^2))/2", "alpha = N_0 a/sigma^2", "K = 1 - N_0/sigma^2")


def test_a_letter_of_the_users_is_not_handed_out():
    text = text_of(in_noise("R_s(k) = alpha^|k|; var(v) = K; x = s + v").causal())
    assert "H(z) = L/(1 - beta z^-1)" in text


def test_second_order_goes_by_z_plus_its_reciprocal():
    text = text_of(in_noise(SECOND_ORDER).causal())
    assert "0.5 xi^2 - 1.35 xi + 2.06" in text
    zero = min(np.roots([0.5, -1.35, 3.06, -1.35, 0.5]), key=abs)
    assert shows(text, np.roots([0.5, -1.35, 2.06])[0].imag, zero.real, zero.imag)
    assert not re.search(r"(?<![.\d])\d{6}", text)


def test_a_higher_order_has_a_table_of_its_roots():
    roots = np.roots([0.5, 1, 1, 7, 1, 1, 0.5])
    assert shows(text_of(spectral_factor("7 + 2cos(w) + 2cos(2w) + cos(3w)")), *abs(roots[abs(roots) < 1]))


def test_a_zero_outside_the_circle_is_reflected_by_an_identity():
    text = text_of(spectral_factor(Process.white().filter("2 + 3/z")))
    assert "(2 + 3 z^-1) (2 + 3 z) = 9 (1 + (2/3) z^-1) (1 + (2/3) z)" in text


def test_long_division_shows_its_rows():
    text = text_of(causal_split("(2z + 3 + 1/z)/(1 - 0.5/z)", "|z| > 0.5"))
    # 2z (1 - 0.5/z) leaves 4 + 1/z, and -2 (1 - 0.5/z) then leaves 6.
    assert in_order(text, "2 z 4 + z^-1", "-2 6", "6/(1 - 0.5 z^-1)")


def test_a_split_with_complex_poles_ends_in_real_parts():
    answer = text_of(causal_split("1/((1 - 1/z + 0.5/z^2)(1 - 2/z))")).partition("Answer.")[2]
    assert "0.5 z^-2" in answer and not re.search(r"\bj\b", answer)


def test_three_taps_come_from_levinsons_recursion():
    text = text_of(in_noise(FIRST_ORDER).fir(3))
    matrix, right = 0.95 ** abs(np.subtract.outer(range(3), range(3))) + 2 * np.eye(3), 0.95 ** np.arange(3)
    stages = [tap for order in (2, 3) for tap in np.linalg.solve(matrix[:order, :order], right[:order])]
    assert shows(text, 0.95 / 3, 3 - 0.95**2 / 3, *stages)
    assert in_order(text, "[ R_x(0) R_x(1) R_x(2) ]", "[ 3 0.95 0.9025 ]", "kappa_m", "h(1) R_sx(1)")


def test_a_smoother_in_white_noise_takes_its_error_from_one_tap():
    assert "MSE = 2 h(2)" in text_of(in_noise(FIRST_ORDER + "; d(n) = s(n-2)", "d").causal())


def test_a_delay_is_kept_in_the_difference_equation():
    s = Process.white().filter("(1 + 2/z)/(1 - 0.6/z)")
    assert "d_hat(n) = x(n - 2)" in text_of(WienerProblem(s.delay(2), s).causal())


@pytest.mark.parametrize("model", [FIRST_ORDER, IN_LETTERS, SECOND_ORDER])
@pytest.mark.parametrize("kind", ["causal", "noncausal"])
def test_equations_are_numbered_in_turn_and_cited_after_they_appear(model, kind):
    last, cited = 0, []
    for line in getattr(in_noise(model), kind)().derivation.text().splitlines():
        if line.startswith(" ") and (number := re.search(r" \((\d+)\)$", line)):
            last += 1
            assert int(number[1]) == last
        elif not line.startswith(" "):
            cited += [int(number) <= last for number in re.findall(r"(?<!\w)\((\d+)\)", line)]
    assert last > 8 and all(cited) and (cited or model != SECOND_ORDER)


def test_a_step_keeps_its_equations_as_data():
    steps = {step.title: step for step in in_noise(FIRST_ORDER).causal().derivation.steps}
    spectrum = [equation.rhs for equation in steps["Spectra"].equations if str(equation.lhs) == "S_x(z)"][-1]
    assert spectrum.subs(z, 1) == sp.Rational(195, 5) + 2


def brackets(roots, most):
    return st.lists(st.sampled_from(roots), max_size=most).map(lambda picks: "".join(f"({p})" for p in picks) or "1")


STABLE = ["1 - 0.5/z", "1 + 0.8/z", "1 - 1/(3z)", "1 - 0.6/z + 0.5/z^2"]


@settings(max_examples=25)
@given(
    zeros=brackets([*STABLE, "1 - 2/z", "1 + 1/z"], 1),
    poles=brackets(STABLE, 2),
    channel=st.sampled_from(["1", "1/z", "z + 0.5", "1/(1 - 0.4/z)"]),
    noise=st.sampled_from(["0", "1", "0.5/(1 - 0.5/z)"]),
    shift=st.sampled_from([0, 1, 2, -1, -3, -9]),
    kind=st.sampled_from(["causal", "noncausal", 2, 4, (0, 3, 4)]),
)
def test_the_working_holds_for_any_problem(zeros, poles, channel, noise, shift, kind):
    s = Process.white().filter(f"{zeros}/({poles})")
    x = s.filter(channel) if noise == "0" else s.filter(channel) + Process.white().filter(noise)
    try:
        problem = WienerProblem(s.advance(shift), x)
        result = getattr(problem, kind)() if isinstance(kind, str) else problem.fir(kind)
    except WienerError:
        assume(False)
    report = result.derivation.verify()
    assert report.ok, report
    assert result.derivation.steps[-1].title == "Answer"


@pytest.mark.parametrize(
    ("signal", "observed", "shift"),
    [("0.3 (1 + 1/z)/(1 - 0.9/z)", "1", -1), ("(1 + 1/z)(1 - 1.25/z)", "1", -2), ("1/(1 - 0.5/z)", "1/(1 - 0.4/z)", 1)],
)
def test_the_working_holds_with_no_noise(signal, observed, shift):
    s = Process.white().filter(signal)
    assert WienerProblem(s.advance(shift), s.filter(observed)).causal().derivation.verify().ok
