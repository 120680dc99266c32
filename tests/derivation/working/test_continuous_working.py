"""What each step shows in continuous time. The numbers are worked by hand or with NumPy."""

import pickle
import re
from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from continuous_examples import CONTINUOUS_EXAMPLES, FIRST_ORDER, IN_LETTERS, posed, shaped
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from test_working import brackets, in_order, shows, text_of

import wiener_sym
from wiener_sym import WienerError
from wiener_sym.continuous import Process, causal_split, laplace_transform, spectral_factor


def page(name):
    return text_of(CONTINUOUS_EXAMPLES[name]())


@pytest.mark.parametrize("name", CONTINUOUS_EXAMPLES)
def test_every_step_holds_and_speaks_of_continuous_time(name):
    derivation = CONTINUOUS_EXAMPLES[name]().derivation
    report, text = derivation.verify(), derivation.text()
    assert report.ok, report
    outlines = {"order twenty in s": ["Filter"]}
    assert [step.title for step in derivation.steps if step.is_outline] == outlines.get(name, [])
    assert not re.search(r"\b(z|n|circle|samples?|sequence|geometric)\b", text)
    assert max(map(len, text.splitlines())) <= 100
    assert pickle.loads(pickle.dumps(derivation)).text() == text


@pytest.mark.parametrize("name", ["causal in s", "fixed lag", "drift", "factor in s", "split with a lead"])
def test_any_equation_that_is_slightly_corrupted_is_caught(name):
    derivation = CONTINUOUS_EXAMPLES[name]().derivation
    missed = []
    for place, step in enumerate(derivation.steps):
        for which, (left, right) in enumerate(shown.args for shown in step.equations):
            if isinstance(right, sp.Expr):
                equations, steps = list(step.equations), list(derivation.steps)
                equations[which] = sp.Eq(left, (right or 1) * sp.Rational(1_000_001, 1_000_000), evaluate=False)
                steps[place] = replace(step, equations=tuple(equations))
                missed += [left] * replace(derivation, steps=tuple(steps)).verify().ok
    assert missed == []


def test_the_first_order_filter_is_worked_from_the_model_to_the_answer():
    assert in_order(
        page("causal in s"),
        "two-sided, with omega^2 = -s^2, and a power is the integral of S(j omega) d omega/(2 pi)",
        "The transform of exp(-a |tau|) is 2 a/((s + a) (a - s))",
        "3 - s^2 = (s + sqrt(3)) (sqrt(3) - s)",
        "S_x^+(s) = (s + sqrt(3))/(s + 1)",
        "A = [(s + 1) F(s)] at s = -1 = 2/(sqrt(3) + 1)",
        "d_hat'(t) = -sqrt(3) d_hat(t) + A x(t)",
        "1 - A/(sqrt(3) + 1) = sqrt(3) - 1",
    )


def test_a_lead_multiplies_the_causal_weight_by_its_exponential():
    assert in_order(
        page("predictor in letters"), "= 2 P a/(sigma (alpha + a))", "f(t) =", "B = A exp(-a T)", "h(tau) R_"
    )


def test_a_smoother_adds_the_energy_of_the_tail_to_the_noncausal_error():
    text, root = text_of(posed(FIRST_ORDER, -1).causal()), np.sqrt(3)
    tail = (root - 1) * np.exp(-root)
    assert shows(text, tail, 1 / root, 1 / root + tail**2 / (2 * root))
    assert "MSE_nc + B^2/(2 sqrt(3))" in text and "d_hat" not in text


def test_brownian_motion_adds_an_error_that_grows_with_the_lead():
    assert in_order(page("brownian predictor"), "count as causal", "A^2 T", "MSE = q T + sqrt(q r)")


def test_second_order_matches_coefficients_and_completes_the_square():
    text = page("resonant")
    zero = next(root for root in np.roots([1, 0, 1, 0, 2]) if root.real < 0)
    assert in_order(text, "s^4 + (2 b_0 - b_1^2) s^2 + b_0^2", "write its denominator as (s + lambda)^2")
    assert shows(text, 2 * zero.real, abs(zero) ** 2, zero.imag, -2 * zero.real - 1)


def test_a_higher_order_has_a_table_of_its_roots():
    roots = np.roots([-1, 0, 14, 0, -49, 0, 37])
    assert shows(page("order three in s"), *roots[roots.real < 0])


def test_order_twenty_is_a_short_page():
    assert len(CONTINUOUS_EXAMPLES["order twenty in s"]().derivation.text().splitlines()) < 130


def test_an_improper_filter_is_a_sum_of_derivatives():
    # (t + 1) exp(-t - 1) has the transform (s + 2)/(e (s + 1)^2).
    assert "h(t) = exp(-1) delta'(t) + 2 exp(-1) delta(t)" in page("improper")


def test_coupled_equations_are_solved_in_s():
    assert "Delta(s) = s (s + 3) + 2 = s^2 + 3 s + 2" in page("coupled")


def test_the_offset_under_a_drift_comes_from_the_moments_of_h():
    # H = 1/(s + 1) trails the trend t/2 + 2 by one unit of time.
    assert "offset = -2 mu_0 + 0.5 mu_1 = -1.5" in page("drift")


def test_an_infinite_error_is_given_its_reason():
    assert in_order(page("infinite error"), "Phi(s) =", "does not fall off", "MSE = oo")
    white = Process.white(1)
    assert "An impulse has infinite energy" in text_of(
        wiener_sym.continuous.WienerProblem(white.advance(1), white).causal()
    )


def test_long_division_in_s_shows_its_rows():
    # s (s^2 - s - 2) leaves s^2 + 2 s + 2, and the divisor once more leaves 3 s + 4.
    assert in_order(page("improper split in s"), "s s^2 + 2 s + 2", "1 3 s + 4", "delta'(t) + delta(t)")


def test_the_letters_of_one_time_are_parameters_in_the_other():
    in_s = spectral_factor(Process.white(1).filter("1/(s^2 + n s + z)"))
    assert "1/(s^2 + n s + z)" in repr(in_s) and "We assume n > 0, z > 0" in in_s.derivation.text()
    assert in_s.derivation.verify().ok
    signal = wiener_sym.Process.from_autocorrelation("t^|k|")
    in_z = wiener_sym.WienerProblem(signal, signal + wiener_sym.Process.white("s")).causal()
    assert "We assume |t| < 1, s > 0" in in_z.derivation.text() and in_z.derivation.verify().ok


def test_printed_results_state_the_convention_and_leave_out_an_infinite_reduction():
    problem = posed(IN_LETTERS)
    for shown in (problem, problem.causal(), problem.noncausal(), Process.white(1), spectral_factor("1/(1 + w^2)")):
        assert "Spectra are two-sided" in repr(shown) and "reduction" not in repr(shown)
    assert "-sqrt(3) < Re(s) < sqrt(3)" in repr(posed(FIRST_ORDER).noncausal())
    assert "ROC: Re(s) > -2" in repr(laplace_transform("exp(-2 t) u(t)"))
    assert "ROC: Re(s) < 3" in repr(causal_split("1/(s - 3)"))


STABLE = ["s + 1", "s + 0.5", "s^2 + s + 2", "s^2 + 3 s + 1"]


@settings(max_examples=25)
@given(
    zeros=brackets(["s + 2", "1 - 2 s", "s"], 1),
    poles=brackets([*STABLE, "s"], 2),
    channel=st.sampled_from(["1", "1/(s + 2)", "(s - 1)/(s + 4)"]),
    noise=st.sampled_from([0, 1, "0.5"]),
    wanted=st.sampled_from(["1", "s", "1/(s + 3)"]),
    lead=st.sampled_from([0, 1, "-1/2"]),
    kind=st.sampled_from(["causal", "noncausal"]),
)
def test_the_working_holds_for_any_problem(zeros, poles, channel, noise, wanted, lead, kind):
    try:
        result = getattr(shaped(f"{zeros}/({poles})", channel, noise, wanted, lead), kind)()
    except WienerError:
        assume(False)
    report = result.derivation.verify()
    assert report.ok, report


def test_a_lag_is_worked_on_the_time_function_from_a_spectrum_in_hertz():
    text = text_of(posed("S_d(f) = 8/(1 + (2 pi f)^2); S_v(s) = 1; x = d + v", "-0.5").causal())
    assert in_order(text, "omega = 2 pi f", "f(t) = A exp(3 t - 1.5) = B exp(3 t)", "= B (-3 + 1)/(3 + 3)")
