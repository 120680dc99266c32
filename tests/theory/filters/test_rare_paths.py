"""Unusual problems that each take a path of their own, against floating-point oracles and hand values."""

import numpy as np
import pytest
import sympy as sp
from oracle import CIRCLE, Channels, Spectra, at_lags, at_point, number, power, response, sequence

from wiener_sym import ModelError, Process, WienerProblem, continuous

a, m = sp.symbols("a m")
LAGS = [-3, 0, 1, 2, 25]


def markov():
    return Process.white().filter("1/(1 - 0.5/z)")


def sampled(taps):
    return [taps[lag] for lag in range(4)]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("cos(k/2)^2", lambda k: np.cos(k / 2) ** 2),
        ("2 (-1)^k", lambda k: 2 * (-1.0) ** k),
        ("exp(1j k) + exp(-1j k)", lambda k: 2 * np.cos(k)),
        ("3 exp(1j k/2)", lambda k: 3 * np.exp(0.5j * k)),
        ("cos(k) exp(1j k/2)", lambda k: np.cos(k) * np.exp(0.5j * k)),
        ("1/2^|k|", lambda k: 0.5 ** abs(k)),
        ("exp(-|2 k|/3)", lambda k: np.exp(-2 * abs(k) / 3)),
    ],
)
def test_an_autocorrelation_comes_back_with_its_values(formula, expected):
    found = Process.from_autocorrelation(formula).autocorrelation
    assert at_lags(found, LAGS) == pytest.approx([expected(lag) for lag in LAGS])


def test_a_sinusoid_at_lags_far_apart():
    s, lags = Process.from_autocorrelation("cos(k/2)"), np.array([0, 1, 30])
    expected = np.linalg.solve(np.cos((lags[:, None] - lags) / 2) + np.eye(3), np.cos(lags / 2))
    taps = WienerProblem(s, s + Process.white()).fir([0, 1, 30]).taps
    assert list(map(number, taps)) == pytest.approx(expected)


def test_two_taps_very_far_apart():
    s, far = Process.from_autocorrelation("0.999^|k|"), 0.999**900
    taps = WienerProblem(s, s + Process.white()).fir([0, 900]).taps
    assert list(map(float, taps)) == pytest.approx(np.linalg.solve([[2, far], [far, 2]], [1, far]))


def test_many_taps_with_uneven_gaps_are_fractions():
    s, lags = markov(), [lag for lag in range(350) if lag % 8 != 3]
    taps = WienerProblem(s, s + Process.white()).fir(lags).taps
    assert all(tap.is_Rational for tap in taps)
    assert list(map(float, taps)) == pytest.approx(Spectra.in_noise(power([1], [1, -0.5]), 1).fir(lags)[0])


def test_a_noncausal_tap_with_a_symbolic_shift():
    s = markov()
    tap = WienerProblem(s.advance("m"), s + Process.white()).noncausal().tap(1)
    assert number(tap, m=2) == pytest.approx(Spectra.in_noise(power([1], [1, -0.5]), 1).noncausal()[0][3])


def test_a_symbolic_lag_on_two_channels():
    s, shape, one = markov(), response([1], [1, -0.5]), np.ones_like(CIRCLE)
    result = WienerProblem(s.delay("m"), [s + Process.white(), s + Process.white(4)]).causal()
    observed = [np.array([shape, one, 0 * one]), np.array([shape, 0 * one, 2 * one])]
    taps, error = Channels(np.array([shape / CIRCLE**2, 0 * one, 0 * one]), observed).causal()
    assert number(result.mse, m=2) == pytest.approx(error)
    for found, own in zip(result.impulse_response, taps, strict=True):
        assert at_lags(found.subs(m, 2), range(4)) == pytest.approx(sampled(own))


def test_a_causal_filter_of_the_channels_is_found_with_no_error():
    x, y = markov() + Process.white(), Process.white().filter("1 + 0.5/z")
    result = WienerProblem(x.filter("1/(1 - 0.25/z)") + y, [x, y]).causal()
    assert [at_point(H, 2) for H in result.transfer] == pytest.approx([8 / 7, 1])
    assert result.mse == 0


def test_a_random_walk_through_two_channels_has_the_error_of_their_mean():
    walk = Process.white().filter("1/(1 - L)")
    problem = WienerProblem(walk, [walk + Process.white(1), walk + Process.white(3)])
    assert problem.mse_of(["1/2", "1/2"]) == 1
    with pytest.raises(ModelError, match="infinite"):
        problem.mse_of(["1/2", "1/4"])


def test_taking_a_random_walk_for_its_future_misses_the_steps_between():
    walk = Process.white(2).filter("1/(1 - L)")
    assert sp.expand(WienerProblem(walk.advance("m"), walk + Process.white(3)).mse_of(1)) == 2 * m + 3


def test_a_complex_pole_with_a_parameter():
    s = Process.white().filter("1/(1 - 1j a/z)")
    result = WienerProblem(s, s + Process.white()).causal()
    assert number(result.mse, a="1/2") == pytest.approx(Spectra.in_noise(power([1], [1, -0.5j]), 1).causal()[1])
    assert not all(condition.subs(a, 2) for condition in result.conditions)


def test_the_root_of_a_complex_number_as_a_pole():
    found = Process.white().filter("1/(1 - sqrt(1 + 1j)/(2 z))").autocorrelation
    expected = sequence(power([1], [1, -np.sqrt(1 + 1j) / 2]))
    assert at_lags(found, range(4)) == pytest.approx(sampled(expected))


def test_a_squared_sum_of_delays_in_continuous_time():
    # The weights are 1, 2 and 1 at the delays 0, 1 and 2, and R(tau) is exp(-|tau|).
    x = continuous.Process.from_autocorrelation("exp(-|tau|)")
    error = continuous.WienerProblem(x, x).mse_of("(1 + exp(-s))^2")
    assert number(error) == pytest.approx(5 + 4 / np.e)
