"""Filters as SciPy and python-control hold them."""

import subprocess
import sys

import control
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import at_lags
from scipy import signal

from wiener_sym import ParseError, Process, UnsupportedError, WienerProblem, inverse_z_transform

IMPULSE = np.eye(1, 4000)[0]
tenths = st.integers(-4, 4).map(lambda i: i / 10)


@pytest.mark.parametrize("order", [1, 2, 3, 4, 6])
def test_sections_have_the_energy_that_scipy_finds(order):
    sections = signal.butter(order, 0.1, "high", output="sos")
    energy = np.sum(signal.sosfilt(sections, IMPULSE) ** 2)
    assert float(Process.white().filter(sections).variance) == pytest.approx(energy, rel=1e-10)


@pytest.mark.parametrize("container", [tuple, list])
def test_two_rows_that_are_no_array_stay_b_and_a(container):
    b, a = [1, 0, 0, 1, 0, 0], [4, 0, 0, 1, 0, 0]
    energy = np.sum(signal.lfilter(b, a, IMPULSE) ** 2)
    assert float(Process.white().filter(container([b, a])).variance) == pytest.approx(energy)


@settings(max_examples=15)
@given(st.lists(tenths, min_size=4, max_size=4), st.integers(1, 3), st.integers(0, 2))
def test_every_form_has_the_impulse_response_that_scipy_finds(entries, gain, direct):
    states = signal.dlti(np.reshape(entries, (2, 2)), [[1], [gain]], [[1, 1]], [[direct]])
    expected = signal.dimpulse(states, n=5)[1][0].ravel()
    above, below = (
        np.trim_zeros(np.round(side, 10).ravel(), "f") for side in signal.ss2tf(states.A, states.B, states.C, states.D)
    )
    ratio = signal.dlti(above, below)
    forms = states, ratio, control.ss(states.A, states.B, states.C, states.D, 0.1), control.tf(above, below, True)
    for system in forms:
        assert at_lags(inverse_z_transform(system), range(5)) == pytest.approx(expected, abs=1e-12)


def test_zeros_poles_and_gain():
    system = signal.dlti([0.5], [0.3 + 0.4j, 0.3 - 0.4j, -0.2], 2)
    expected = signal.dimpulse(system, n=6)[1][0].ravel()
    assert at_lags(inverse_z_transform(system), range(6)) == pytest.approx(expected, abs=1e-12)


def test_an_exported_filter_comes_back_as_a_filter_and_as_an_answer():
    s = Process.from_autocorrelation("0.8^|k|")
    problem = WienerProblem(s, s + Process.white())
    f = problem.causal()
    for system in (f.to_dlti(), f.to_dlti().to_zpk(), f.to_dlti().to_ss(), f.to_control()):
        assert problem.mse_of(system) == sp.Rational(3, 8)
        assert f.check(transfer=system).ok


@pytest.mark.parametrize(
    ("system", "error", "says"),
    [
        (signal.lti([1], [1, 2]), UnsupportedError, "continuous"),
        (control.tf(1, [1, 2]), UnsupportedError, "continuous"),
        (control.tf(1, [1, 0.5], None), ParseError, "dt=True"),
        (signal.dlti([[1], [2]], [1, 0.5]), UnsupportedError, "one output"),
        (control.ss([[0.5]], [[1, 1]], [[1]], [[0, 0]], True), UnsupportedError, "one input"),
        (signal.butter(6, 0.2, output="sos").tolist(), ParseError, "NumPy array"),
        (signal.butter(2, 0.2, output="zpk"), ParseError, "dlti"),
    ],
)
def test_what_is_no_discrete_filter_is_refused(system, error, says):
    with pytest.raises(error, match=says):
        Process.white().filter(system)


def test_reading_a_filter_imports_neither_library():
    program = "import sys, wiener_sym; wiener_sym.Process.white().filter(([1], [2, 1])); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "sympy" in loaded
    assert not {"scipy", "control", "numpy"} & set(loaded)
