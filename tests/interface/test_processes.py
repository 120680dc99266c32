import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp
from oracle import CIRCLE, Spectra, at_lags, power, response, sequence
from sympy import Rational as Q

from wiener_sym import ModelError, Process, WienerProblem, parse_model, z

LAGS = range(-4, 5)


def expected(spectrum):
    return pytest.approx(list(sequence(spectrum)[list(LAGS)]), abs=1e-12)


@pytest.mark.parametrize(
    "shape",
    [
        "(1 + 2/z)/(1 - 0.5/z + 0.3/z^2)",
        ([1, 2], [1, -0.5, 0.3]),
        "y(n) = 0.5 y(n-1) - 0.3 y(n-2) + x(n) + 2 x(n-1)",
        (1 + 2 / z) / (1 - 1 / (2 * z) + Q(3, 10) / z**2),
    ],
)
def test_each_form_of_a_filter_gives_the_same_statistics(shape):
    w = Process.white(3)
    y = w.filter(shape)
    assert at_lags(y.autocorrelation, LAGS) == expected(3 * power([1, 2], [1, -0.5, 0.3]))
    assert at_lags(y.cross_correlation(w), LAGS) == expected(3 * response([1, 2], [1, -0.5, 0.3]))
    assert at_lags(w.cross_correlation(y), LAGS) == expected(3 * response([1, 2], [1, -0.5, 0.3]).conj())


def test_shifts_scales_and_sums_of_one_source():
    s = Process.from_autocorrelation("0.5^|k|")
    y = 2 * s.advance(1) - s.delay(2)
    spectrum, shape = 0.75 * power([1], [1, -0.5]), 2 * CIRCLE - CIRCLE**-2
    assert at_lags(y.cross_correlation(s), LAGS) == expected(shape * spectrum)
    assert at_lags(y.autocorrelation, LAGS) == expected(abs(shape) ** 2 * spectrum)
    assert (s - s).variance == 0


def test_a_two_sided_filter_reads_an_outside_pole_as_anticausal():
    w = Process.white()
    y = w.filter("1/(1 - 2/z)", two_sided=True)
    assert at_lags(y.cross_correlation(w), LAGS) == expected(response([1], [1, -2]))


def test_a_list_has_zeros_beyond_it():
    assert at_lags(Process.from_autocorrelation([5, 2]).autocorrelation, range(-2, 3)) == [0, 2, 5, 2, 0]


def test_a_filtered_sinusoid_is_scaled_by_the_squared_gain():
    y = Process.from_autocorrelation("cos(pi k/3)").filter("1/(1 - 0.5/z)")
    gain = 1 / abs(1 - 0.5 * np.exp(-1j * np.pi / 3)) ** 2
    assert at_lags(y.autocorrelation, LAGS) == pytest.approx([gain * np.cos(np.pi * lag / 3) for lag in LAGS])


def test_a_model_may_state_a_cross_correlation():
    model = parse_model("x(n) = s(n) + v(n)\nR_sv(k) = 0.5 delta(k - 1)\nR_s(k) = 2 delta(k)\nR_v(k) = delta(k)")
    assert at_lags(model["x"].autocorrelation, range(-2, 3)) == [0, 0.5, 3, 0.5, 0]
    assert at_lags(model["s"].cross_correlation(model["x"]), range(-2, 3)) == [0, 0, 2, 0.5, 0]


def test_a_pickled_source_keeps_its_identity():
    s = Process.from_autocorrelation("0.5^|k|")
    assert (s - pickle.loads(pickle.dumps(s))).variance == 0


def test_sources_from_different_runs_are_uncorrelated():
    script = "import pickle, sys, wiener_sym; sys.stdout.buffer.write(pickle.dumps(wiener_sym.Process.white()))"
    first, second = (pickle.loads(subprocess.check_output([sys.executable, "-c", script])) for _ in range(2))
    assert (first + second).variance == 2


def test_objects_are_immutable():
    s = Process.white()
    problem = WienerProblem(s, s)
    for target, name in ((s, "variance"), (problem, "fir"), (problem.fir(1), "mse")):
        with pytest.raises(AttributeError):
            setattr(target, name, sp.S.One)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("9/10 cos(pi/5)", 0.9 * math.cos(math.pi / 5)),
        ("1/2 sqrt(3)", 3**0.5 / 2),
        ("3/4 sin^2(1)", 0.75 * math.sin(1) ** 2),
    ],
)
def test_a_fraction_multiplies_the_function_after_it(text, value):
    assert float(Process.white(text).variance) == pytest.approx(value)


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        ("S_t = 0.5 S_{t-1} + w_t\nvar(w) = 3", "S"),
        ("R_{n+1} = 0.5 R_n + u_n; u_n ~ N(0, 3)", "R"),
        ("R_t = S_t + v_t; var(S_t) = 3; S_v(z) = 1", "R"),
        ("R_n = 2 S_n; R_S(k) = 0.5^|k|", "R"),
        ("S_n = 4", "n"),
    ],
)
def test_a_process_may_be_called_s_or_r(lines, name):
    assert parse_model(lines)[name].variance == 4


@pytest.mark.parametrize("places", [[0], [1, 2]])
def test_sympys_roots_serve_as_coefficients(places):
    roots = [sp.CRootOf(z**3 + z - 1, place) / 2 for place in places]
    s = Process.white().filter(1 / sp.Mul(*(1 - root / z for root in roots)))
    expected = Spectra.in_noise(power([1], np.poly([complex(root) for root in roots]).real), 1).causal()[1]
    assert float(WienerProblem(s, s + Process.white()).causal().mse) == pytest.approx(expected)


def test_a_complex_root_is_not_taken_for_real():
    root = sp.CRootOf(z**3 + z - 1, 1)
    assert float(Process.white().filter(1 + root / z).variance) == pytest.approx(1 + abs(complex(root)) ** 2)


@pytest.mark.parametrize(
    ("lags", "depth", "is_rounding"),
    [([2, "1.0000000000000002"], "4.0e-16", True), ([6, "4.0001", 1], "0.00020", True), ([1, 0.9], "0.80", False)],
)
def test_a_dip_below_zero_is_measured(lags, depth, is_rounding):
    """At omega = pi the spectrum is R(0) - 2 R(1) + 2 R(2)."""
    with pytest.raises(ModelError, match=f"dips to about -{depth} at omega = 3.142") as caught:
        Process.from_autocorrelation(lags)
    assert ("rounding" in str(caught.value)) == is_rounding
