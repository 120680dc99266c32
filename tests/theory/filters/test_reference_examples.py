"""Five examples from a course chapter, against its printed values and exact values worked out separately."""

import pytest
import sympy as sp
from oracle import at_lags, number
from sympy import Rational as Q

from wiener_sym import Process, WienerProblem, causal_split, spectral_factor, z

A = Q(19, 20)
# The inside root of z^2 - 2 c z + 1, the numerator of S_x.
CENTRE = (1 - A**2 + 2 * (1 + A**2)) / (4 * A)
ZERO = CENTRE - sp.sqrt(CENTRE**2 - 1)


@pytest.fixture(scope="module")
def problem():
    s = Process.from_autocorrelation("0.95^|k|")
    return WienerProblem(desired=s, observed=s + Process.white(2))


def same(a, b):
    return sp.simplify(a - b) == 0


def test_fir_filter(problem):
    matrix = sp.Matrix(3, 3, lambda i, j: A ** abs(i - j)) + 2 * sp.eye(3)
    right = sp.Matrix([1, A, A**2])
    taps = matrix.inv() * right
    f = problem.fir(3)
    assert f.taps == tuple(taps)
    assert f.mse == 1 - taps.dot(right)
    assert f.unfiltered_mse == 2
    assert [round(float(tap), 4) for tap in f.taps] == [0.2203, 0.1919, 0.1738]
    assert number(f.reduction_db) == pytest.approx(6.570, abs=5e-4)


def test_noncausal_filter(problem):
    f = problem.noncausal()
    spectrum = (1 - A**2) / ((1 - A / z) * (1 - A * z))
    assert same(f.transfer, spectrum / (spectrum + 2))
    assert same(f.roc.inner, ZERO) and same(f.roc.outer, 1 / ZERO)
    lags = range(-3, 4)
    assert at_lags(f.impulse_response, lags) == pytest.approx([0.1097 * 0.7931 ** abs(i) for i in lags], abs=5e-5)
    assert number(f.mse) == pytest.approx(0.2195, abs=5e-5)


def test_factorization():
    w = Process.from_autocorrelation("5 (0.6)^|k|")
    factor = spectral_factor(w.filter("s(n) = 1.1 s(n-1) - 0.24 s(n-2) + 2 w(n) + 3 w(n-1)").spectrum)
    printed = 2 * sp.sqrt(Q(16, 5)) * (1 + Q(3, 2) * z) / sp.prod(1 - Q(p, 10) / z for p in (3, 8, 6))
    assert same(factor.plus, printed / z)
    assert factor.zeros == (0, 0, Q(-2, 3))
    assert factor.poles == (Q(3, 10), Q(3, 5), Q(4, 5))


def test_split():
    whole = "(6z^2 - 51z + 128 - 109z^-1 + 197z^-2 - 232z^-3 + 80z^-4)/(2 - 17z^-1 + 40z^-2 - 16z^-3)"
    parts = causal_split(whole, roc="1/2 < |z| < 4")
    assert same(parts.causal, 2 - 5 / z + 1 / (1 - 1 / (2 * z)))
    assert same(parts.anticausal, 3 * z**2 + 1 / (1 - 4 / z) ** 2)


def test_causal_filter(problem):
    f = problem.causal()
    assert f.mse == (sp.sqrt(126321) - 117) / 722
    assert same(f.transfer, (1 - ZERO / A) / (1 - ZERO / z))
    assert f.poles == (sp.expand(sp.radsimp(ZERO)),)
    assert number(f.reduction_db) == pytest.approx(7.8, abs=0.05)
