"""The building blocks on complex values. No spectrum here is even."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import CIRCLE, at_lags, at_point, number, power, response, sequence
from scipy.linalg import solve_toeplitz

from wiener_sym import (
    ModelError,
    Process,
    WienerProblem,
    causal_split,
    inverse_z_transform,
    linear_predictor,
    parse_model,
    spectral_factor,
    z,
    z_transform,
)

LAGS = range(-3, 4)


def points(most):
    return st.builds(lambda re, im: (re + sp.I * im) / 10, st.integers(-most, most), st.integers(1, most))


def with_roots(roots):
    return np.atleast_1d(np.poly([complex(root) for root in roots]))


def brackets(roots):
    return sp.prod(1 - root / z for root in roots)


def on_circle(expr):
    return sp.lambdify(z, expr)(CIRCLE)


@settings(max_examples=20)
@given(st.lists(points(6), min_size=1, max_size=2), points(15), points(9))
def test_correlations_conjugate_the_second_process(poles, zero, gain):
    s = Process.white(2).filter(1 / brackets(poles))
    x = s.filter(gain * brackets([zero]))
    S, G = 2 * power([1], with_roots(poles)), complex(gain) * response(with_roots([zero]))
    assert at_lags(x.autocorrelation, LAGS) == pytest.approx(sequence(S * abs(G) ** 2)[LAGS])
    assert at_lags(s.cross_correlation(x), LAGS) == pytest.approx(sequence(S * G.conj())[LAGS])
    assert on_circle(x.cross_spectrum(s)) == pytest.approx(S * G)


@settings(max_examples=20)
@given(st.lists(points(6), max_size=2), st.lists(points(15), min_size=1, max_size=3))
def test_the_factor_is_minimum_phase_and_gives_the_spectrum(poles, zeros):
    factor = spectral_factor(Process.white(1).filter(brackets(zeros) / brackets(poles)) + Process.white(1))
    S = power(with_roots(zeros), with_roots(poles)) + 1
    assert abs(on_circle(factor.plus)) ** 2 == pytest.approx(S)
    assert on_circle(factor.minus) == pytest.approx(on_circle(factor.plus).conj())
    assert number(factor.innovation_variance) == pytest.approx(np.exp(np.mean(np.log(S))))
    assert all(abs(number(root)) < 1 for root in (*factor.zeros, *factor.poles))


@pytest.mark.parametrize(("spectrum", "zero"), [("5 + 4 sin(w)", -sp.I / 2), ("1 + sin(w)", -sp.I)])
def test_a_spectrum_with_a_sine(spectrum, zero):
    assert spectral_factor(spectrum).zeros == (zero,)


@settings(max_examples=20)
@given(points(6), points(6), points(15))
def test_the_split_and_both_transforms(inside, reciprocal, zero):
    H = z * brackets([zero]) / ((1 - inside / z) * (1 - reciprocal * z))
    h, parts = sequence(on_circle(H)), causal_split(H)
    assert at_lags(inverse_z_transform(H), LAGS) == pytest.approx(h[LAGS], abs=1e-9)
    assert at_point(parts.causal, 2) == pytest.approx(np.polyval(h[:80][::-1], 0.5), abs=1e-9)
    assert at_point(z_transform(parts.sequence).expr - H, 1) == pytest.approx(0, abs=1e-15)


def test_linear_prediction():
    r = [4, 2 + 1j, 0.5 + 1j, -0.25j]
    predictor, expected = linear_predictor(r, 3), solve_toeplitz(r[:3], r[1:])
    assert [number(c) for c in predictor.coefficients] == pytest.approx(expected)
    assert number(predictor.mse) == pytest.approx(r[0] - np.vdot(r[1:], expected))
    back = Process.from_reflection_coefficients(predictor.reflection_coefficients, predictor.mse)
    assert at_lags(back.autocorrelation, range(4)) == pytest.approx(r)


def test_a_complex_exponential_in_white_noise():
    # With N taps the filter is the matched one, e^(j w0 i)/(N + r), and the error is r/(N + r).
    s = Process.from_autocorrelation("e^(j w_0 k)")
    result = WienerProblem(s, s + Process.white("r")).fir(3)
    assert number(result.mse, r=2, w_0=1) == pytest.approx(2 / 5)
    assert [number(tap, r=2, w_0=1) for tap in result.taps] == pytest.approx(np.exp(1j * np.arange(3)) / 5)


def test_a_complex_pole_on_the_circle():
    # The random walk that has K = 1/2 and an error of 1, moved by a quarter of the circle.
    s = Process.white(1).filter("1/(1 - 1j/z)")
    result = WienerProblem(s, s + Process.white(2)).causal()
    assert (result.mse, result.poles) == (1, (sp.I / 2,))


def test_a_complex_mean():
    model = parse_model("w ~ CN(0, 3); s(n) = 1 + j + 0.5j s(n-1) + w(n)")
    assert (number(model["s"].mean), model["s"].variance) == (pytest.approx((1 + 1j) / (1 - 0.5j)), 4)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: Process.white("1 + 1j"),
        lambda: Process.from_autocorrelation("(0.5j)^|k|"),
        lambda: Process.from_autocorrelation(["1j", 0.5]),
        lambda: Process.from_autocorrelation([1, "0.6j"]),
        lambda: parse_model("r_x(0) = 4; r_x(±1) = 2 + 1j"),
        lambda: Process.from_spectrum("2 + 1j cos(w)"),
        lambda: Process.from_spectrum("1 + 2 sin(w)"),
        lambda: Process.from_reflection_coefficients(["0.8 + 0.8j"]),
        lambda: Process.white(1).filter("1/(1 - (0.8 + 0.8j)/z)"),
        lambda: WienerProblem.from_correlations([[2, "1j"], ["1j", 2]], [1, 1]),
    ],
)
def test_what_no_process_has_is_refused(attempt):
    with pytest.raises(ModelError):
        attempt()
