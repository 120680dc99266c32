"""Each kind of problem, against floating-point solutions of the Wiener-Hopf equations."""

import numpy as np
import pytest
import sympy as sp
from oracle import CIRCLE, Spectra, at_lags, at_point, number, power, response
from scipy.linalg import solve_toeplitz, toeplitz
from sympy import Rational as Q

from wiener_sym import ModelError, Process, WienerProblem, n, z

WHITE = ([1], [1])
# The signal's shape, the noise's shape, the channel, and how far ahead the signal is wanted.
PROBLEMS = {
    "first order": (([1], [1, -0.8]), WHITE, WHITE, 0),
    "negative pole": (([1], [1, 0.7]), WHITE, WHITE, 0),
    "complex poles": (([1], [1, -1, 0.5]), WHITE, WHITE, 0),
    "double pole": (([1], [1, -1, 0.25]), WHITE, WHITE, 0),
    "moving average": (([1, 2, 0.5], [1]), WHITE, WHITE, 0),
    "coloured noise": (([1], [1, -0.8]), ([1], [1, 0.5]), WHITE, 0),
    "prediction": (([1, 0.3], [1, -0.8]), WHITE, WHITE, 3),
    "smoothing": (([1], [1, -0.8]), WHITE, WHITE, -4),
    "non-minimum-phase channel": (WHITE, ([0.3], [1]), ([1, 2], [1]), -1),
    "channel null on the circle": (([1], [1, -0.5]), WHITE, ([1, 1], [1]), 0),
    "pole meets zero": (([1], [1, -0.5]), WHITE, ([1, -0.5], [1]), 0),
    "third order": (([1], [1, -0.5, 0.2, -0.1]), WHITE, WHITE, 0),
    "fifth order, predicted": (([1, 0.4], [1, -0.5, 0.2, -0.1, 0.3, 0.1]), ([1, 0.5], [1]), WHITE, 2),
    "fourth order, smoothed": (([1], [1, -0.5, 0.2, -0.1, 0.3]), WHITE, ([1, 0.2], [1]), -12),
    "square root": (([1], [1, -sp.sqrt(2) / 2]), WHITE, WHITE, 0),
    "exponential": (([1], [1, -sp.exp(-Q(1, 2))]), WHITE, WHITE, 1),
    "polar pair": (([1], [1, -Q(8, 5) * sp.cos(sp.pi / 5), Q(16, 25)]), WHITE, WHITE, 0),
}


@pytest.fixture(scope="module", params=PROBLEMS.values(), ids=PROBLEMS)
def pair(request):
    signal, noise, channel, advance = request.param
    s = Process.white().filter(signal)
    problem = WienerProblem(s.advance(advance), s.filter(channel) + Process.white().filter(noise))
    return problem, Spectra.in_noise(power(*signal), power(*noise), response(*channel), advance)


@pytest.mark.parametrize("kind", ["causal", "noncausal"])
def test_iir_filters(pair, kind):
    f, (taps, mse) = (getattr(side, kind)() for side in pair)
    lags = range(-3, 6)
    expected = pytest.approx([0 if kind == "causal" and lag < 0 else taps[lag] for lag in lags], abs=1e-10)
    assert f.samples(lags) == expected
    assert [number(f.tap(lag)) for lag in lags] == expected
    assert at_lags(f.impulse_response, lags) == expected
    assert number(f.mse) == pytest.approx(mse, abs=1e-10)
    assert at_point(f.transfer, sp.I) == pytest.approx(taps @ (-1j) ** (np.arange(len(taps)) % 4), abs=1e-9)
    assert not sp.Tuple(f.transfer, f.impulse_response, f.mse, f.reduction_db, *f.poles, *f.roc).has(sp.Float)
    assert not f.impulse_response.has(sp.I)


@pytest.mark.parametrize("lags", [range(4), [-2, 0, 5]])
def test_fir_filters(pair, lags):
    problem, spectra = pair
    f, (taps, mse) = problem.fir(lags), spectra.fir(lags)
    assert [number(tap) for tap in f.taps] == pytest.approx(list(taps), abs=1e-10)
    assert number(f.mse) == pytest.approx(mse, abs=1e-10)
    assert number(f.unfiltered_mse) == pytest.approx(spectra.error_of(1))
    assert number(f.reduction_db) == pytest.approx(10 * np.log10(spectra.error_of(1) / mse))


def test_the_error_of_any_filter(pair):
    problem, spectra = pair
    expected = spectra.error_of(response([0.3, 0.1], [1, -0.4]) * CIRCLE)
    assert number(problem.mse_of("(0.3 z + 0.1)/(1 - 0.4/z)")) == pytest.approx(expected)


def test_poles_and_zeros_rebuild_the_transfer_function(pair):
    f = pair[0].causal()
    zeros, poles = (np.array([number(root) for root in roots]) for roots in (f.zeros, f.poles))
    gains = [at_point(f.transfer, point) * np.prod(point - poles) / np.prod(point - zeros) for point in (2, -3)]
    assert gains[0] == pytest.approx(gains[1])
    assert np.all(np.diff(abs(poles)) > -1e-12)
    assert number(f.roc.inner) == pytest.approx(max(abs(poles)))


def test_order_sixty():
    denominator = [1, *(Q((-1) ** (i * i // 3) * (1 + i % 7), 400) for i in range(60))]
    s = Process.white().filter(([1], denominator))
    f = WienerProblem(s, s + Process.white()).causal()
    taps, mse = Spectra.in_noise(power([1], denominator), 1).causal()
    assert f.samples(range(5)) == pytest.approx(list(taps[:5]), abs=1e-9)
    assert number(f.mse) == pytest.approx(mse, abs=1e-9)


@pytest.mark.parametrize("count", [40, 260])
def test_long_fir_filters(count):
    s = Process.from_autocorrelation("0.5^|k|")
    taps, _ = Spectra.in_noise(0.75 * power([1], [1, -0.5]), 1).fir(range(count))
    assert WienerProblem(s, s + Process.white()).fir(count).samples(range(count)) == pytest.approx(
        list(taps), abs=1e-12
    )


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("cos(pi k/4)", lambda lag: np.cos(np.pi * lag / 4)),
        ("2 cos(0.3 k)", lambda lag: 2 * np.cos(0.3 * lag)),
        ("exp(-k^2/2)", lambda lag: np.exp(-(lag**2) / 2)),
        ("1/(1 + k^2)", lambda lag: 1 / (1 + lag**2)),
    ],
)
def test_fir_filters_with_no_rational_spectrum(formula, function):
    s, r = Process.from_autocorrelation(formula), function(np.arange(5))
    taps = np.linalg.solve(toeplitz(r) + np.eye(5), r)
    assert WienerProblem(s, s + Process.white()).fir(5).samples(range(5)) == pytest.approx(list(taps))


def test_reflection_coefficients_end_the_prediction_error_filters():
    r = [4, 2, 0.5, -0.25]
    f = WienerProblem.from_correlations(observed=r, cross=[1, 0, 0, 0]).fir(4)
    expected = [-solve_toeplitz(r[:order], r[1 : order + 1])[-1] for order in (1, 2, 3)]
    assert [float(value) for value in f.reflection_coefficients] == pytest.approx(expected)


def test_spectra_correlations_and_processes_pose_the_same_problem():
    spectrum = "0.36/((1 - 0.8/z)(1 - 0.8z))"
    by_spectra = WienerProblem.from_spectra(observed=f"1 + {spectrum}", cross=spectrum, desired=spectrum)
    by_lags = WienerProblem.from_correlations(observed="0.8^|k| + delta(k)", cross="0.8^|k|", desired=1)
    for f in (by_spectra.causal(), by_lags.causal()):
        assert sp.cancel(f.transfer - Q(3, 8) / (1 - 1 / (2 * z))) == 0
        assert f.mse == Q(3, 8)
        assert f.difference_equation.rhs == 3 * sp.Function("x")(n) / 8 + sp.Function("d_hat")(n - 1) / 2


def test_an_mse_needs_the_desired_power():
    with pytest.raises(ModelError, match="desired="):
        _ = WienerProblem.from_spectra(observed=2, cross=1).causal().mse


def test_values_that_are_exactly_zero_come_back_as_zero():
    s = Process.white().filter(([1], [1, -0.5, 0.2, -0.1]))
    x = s + Process.white()
    exact = WienerProblem(x.delay(2), x).causal()
    assert (exact.transfer, exact.mse, exact.tap(0), exact.reduction_db) == (z**-2, 0, 0, sp.oo)
    predictor = WienerProblem(s.advance(1), s)
    assert predictor.fir(5).taps == (Q(1, 2), Q(-1, 5), Q(1, 10), 0, 0)
    assert predictor.causal().mse == 1
    assert WienerProblem(x, x).causal().reduction_db == 0
    sparse = Process.white().filter(([1], [1, 0, -0.5, 0, 0.2, 0, -0.1]))
    assert WienerProblem(sparse, sparse + Process.white()).causal().tap(3) == 0


def test_the_autocorrelation_may_be_its_matrix():
    """Cramer's rule gives the taps."""
    assert WienerProblem.from_correlations(np.array([[3, 1], [1, 3]]), [2, 1]).fir(2).taps == (sp.S(5) / 8, sp.S(1) / 8)
