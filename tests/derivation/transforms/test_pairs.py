"""Each row of the tables of pairs, against the sum or the integral that defines the transform."""

import mpmath
import pytest
import sympy as sp
from mpmath import cos, exp, pi, sin

from wiener_sym import Process, continuous

FREQUENCY = 0.7


def spectrum_shown(statistics, sentence):
    """The formulas that the step for the spectrum gives for it, each as a function of z or s."""
    (step,) = [step for step in statistics.derivation.steps if step.title == "Spectrum"]
    assert sentence in step.reason and not step.is_outline
    formulas = [equation.rhs for equation in step.equations]
    assert formulas
    return [sp.lambdify(list(formula.free_symbols), formula, "mpmath") for formula in formulas]


@pytest.mark.parametrize(
    ("text", "correlation", "sentence"),
    [
        ("0.5^|k| cos(pi k/3)", lambda k: 0.5 ** abs(k) * cos(pi * k / 3), "A table"),
        ("0.5^|k| + 0.1 |k| 0.5^|k|", lambda k: (1 + 0.1 * abs(k)) * 0.5 ** abs(k), "A table"),
        ("0.5^|k| exp(j pi k/2)", lambda k: 0.5 ** abs(k) * 1j**k, "A table"),
        ("3*0.5^|k| + 0.5^|k-1| + 0.5^|k+1|", lambda k: 4 if k == 0 else 5.5 * 0.5 ** abs(k), "The transform"),
        ("2 delta(k) + 0.5 delta(k-1) + 0.5 delta(k+1)", lambda k: {0: 2, 1: 0.5}.get(abs(k), 0), "The transform"),
        ("0.5^k u(k) + 2^k u(-k-1)", lambda k: 0.5 ** abs(k), "geometric series"),
    ],
)
def test_a_spectrum_in_z_is_the_sum_over_its_correlation(text, correlation, sentence):
    point = exp(1j * FREQUENCY)
    expected = complex(sum(correlation(k) * point**-k for k in range(-80, 81)))
    for shown in spectrum_shown(Process.from_autocorrelation(text).statistics(), sentence):
        assert complex(shown(point)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "correlation", "sentence"),
    [
        ("exp(-|tau|) cos(2 tau)", lambda t: exp(-t) * cos(2 * t), "A table"),
        ("(1 + |tau|) exp(-|tau|)", lambda t: (1 + t) * exp(-t), "A table"),
        ("exp(-|tau|) (cos(2 tau) + sin(2 |tau|)/2)", lambda t: exp(-t) * (cos(2 * t) + sin(2 * t) / 2), "A table"),
        ("exp(-|tau|) (3 + 3 |tau| + tau^2)", lambda t: exp(-t) * (3 + 3 * t + t**2), "are integrated against"),
        ("exp(-tau) u(tau) + exp(tau) u(-tau)", lambda t: exp(-t), "are integrated against"),
    ],
)
def test_a_spectrum_in_s_is_the_integral_over_its_correlation(text, correlation, sentence):
    expected = 2 * float(mpmath.quad(lambda t: correlation(t) * cos(FREQUENCY * t), range(0, 41, 4)))
    for shown in spectrum_shown(continuous.Process.from_autocorrelation(text).statistics(), sentence):
        assert complex(shown(1j * FREQUENCY)) == pytest.approx(expected)
