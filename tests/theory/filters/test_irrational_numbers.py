"""Decibels, exponentials, roots and cosines together, against floating-point filters."""

import numpy as np
import pytest
import sympy as sp
from oracle import POINTS, Spectra, number, response

from wiener_sym import Process, WienerProblem

LAG = abs(np.fft.fftfreq(POINTS, 1 / POINTS))
SIGNALS = {
    "exp(-0.1|k|)": np.exp(-0.1 * LAG),
    "exp(-0.1|k|) cos(0.3k)": np.exp(-0.1 * LAG) * np.cos(0.3 * LAG),
    "0.9^|k| cos(pi k/7)": 0.9**LAG * np.cos(np.pi * LAG / 7),
    "2^(-|k|/3)": 2 ** (-LAG / 3),
}


@pytest.mark.parametrize("signal", SIGNALS)
@pytest.mark.parametrize(("noise", "level"), [("10^(-0.27)", 10**-0.27), ("sqrt(5)", 5**0.5)])
def test_the_three_filters_are_right_and_short(signal, noise, level):
    s = Process.from_autocorrelation(signal)
    problem = WienerProblem(s, s.filter("1 + z^-1/sqrt(2)") + Process.white(noise))
    spectra = Spectra.in_noise(np.fft.fft(SIGNALS[signal]).real, level, response([1, 0.5**0.5]))
    pairs = zip(
        (problem.fir(3), problem.noncausal(), problem.causal()),
        (spectra.fir(range(3)), spectra.noncausal(), spectra.causal()),
        strict=True,
    )
    for f, (taps, error) in pairs:
        assert number(f.mse) == pytest.approx(error) and f.samples(range(3)) == pytest.approx(taps[:3])
        assert number(f.reduction_db) == pytest.approx(10 * np.log10(spectra.error_of(1) / error))
        assert sp.count_ops(f.impulse_response) < 1000 and not f.impulse_response.has(sp.Float)


def test_coincidences_between_high_roots_are_seen():
    s = Process.white(1)
    scaled = "10^0.15" * Process.white("10^(-0.3)")
    assert WienerProblem(s, s + scaled).causal().mse == sp.Rational(1, 2)
    # (1 - a/z)(1 + a/z + a^2/z^2) is 1 - 1/(2 z^3) for a = 2^(-1/3).
    through = s.filter("1/(1 - z^-3/2)").filter("1 + 2^(-1/3) z^-1 + 2^(-2/3) z^-2").filter("1 - 2^(-1/3) z^-1")
    assert WienerProblem(s, through).causal().transfer == 1


def test_an_answer_in_other_roots_is_exact():
    s = Process.white(1)
    f = WienerProblem(s, s + Process.white("10^(-0.3)")).causal()
    assert f.check(mse="1/(1 + 2^0.3 * 5^0.3)")["mse"].verdict == "exact"
    assert f.check(mse="1/(1 + 10^0.31)")["mse"].verdict == "wrong"
