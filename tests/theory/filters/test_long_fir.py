"""Long FIR filters, against FLINT's dense solve and SciPy's floats."""

import json
import pickle
import random
import sys

import numpy as np
import pytest
import sympy as sp
from flint import fmpq, fmpq_mat
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import solve_toeplitz, toeplitz

from wiener_sym import LimitError, ModelError, Process, WienerProblem, k
from wiener_sym._algebra.systems.lifting import solve_by_lifting
from wiener_sym._algebra.systems.support import distances
from wiener_sym._progress import listening

TENTHS = st.lists(st.integers(-8, 8).filter(bool).map(lambda i: sp.Rational(i, 10)), max_size=3)


def densely(R, r, lags):
    def exact(value):
        return fmpq(value.p, value.q)

    matrix = fmpq_mat([[exact(R(abs(i - j))) for j in lags] for i in lags])
    return tuple(
        sp.Rational(int(c.p), int(c.q)) for c in matrix.solve(fmpq_mat([[exact(r(i))] for i in lags])).entries()
    )


def with_roots(roots):
    return sp.Poly(sp.prod([k - root for root in roots]), k).all_coeffs()


def measured(count, seed=1):
    draws, x = random.Random(seed), [0.0, 0.0]
    for _ in range(4 * count):
        x.append(1.2 * x[-1] - 0.6 * x[-2] + draws.random() - 0.5)
    return np.correlate(x, x, "full")[len(x) - 1 :][: count + 1] / len(x)


def heard_during(work):
    heard = []
    with listening(lambda activity, slow: heard.append(activity or "")):
        return work(), " ".join(heard)


@settings(max_examples=30)
@given(TENTHS, TENTHS, TENTHS, st.integers(0, 2), st.integers(-25, 5), st.integers(-4, 4), st.integers(14, 22))
def test_the_recurrence_gives_the_dense_solution(zeros, poles, channel, noise, shift, first, count):
    s = Process.white(1).filter((with_roots(zeros), with_roots(poles)))
    d, x = s.advance(shift), s.filter((with_roots(channel), [1])) + Process.white(noise)
    lags = range(first, first + count)
    f, heard = heard_during(lambda: WienerProblem(d, x).fir(lags))
    R, r = x.autocorrelation, d.cross_correlation(x)
    autos = [R.subs(k, lag) for lag in range(count)]
    assert f.taps == densely(autos.__getitem__, lambda i: r.subs(k, i), lags) and "recurrence" in heard


@settings(max_examples=40)
@given(st.sets(st.integers(-9, 30), min_size=1, max_size=9), st.integers(1, 90), st.randoms(use_true_random=False))
def test_lifting_gives_the_dense_solution(lags, digits, draws):
    lags = sorted(lags)
    R = {lag: sp.Rational(draws.randint(-(10**digits), 10**digits), 10**digits + lag) for lag in distances(lags)}
    R[0], r = sp.Integer(len(lags) + 1), {lag: sp.Rational(draws.randint(-9, 9), draws.randint(1, 9)) for lag in lags}
    found = solve_by_lifting(lags, *([fmpq(v.p, v.q) for v in side.values()] for side in (R, r)))
    assert tuple(sp.Rational(int(tap.p), int(tap.q)) for tap in found) == densely(R.get, r.get, lags)


def test_lifting_takes_another_prime_where_the_first_divides_the_determinant():
    prime = sp.prevprime(sys.maxsize // 2 + 1)
    assert solve_by_lifting([0], [fmpq(prime)], [fmpq(1)]) == [fmpq(1, prime)]


@pytest.mark.parametrize("lags", [range(150), range(0, 300, 2), [*range(70), *range(73, 290, 3)]])
def test_data_is_printed_exported_checked_and_verified_with_no_exact_taps(lags):
    r, lags = measured(300), np.array(lags)
    expected = np.linalg.solve(toeplitz(r)[np.ix_(lags, lags)], r[1:][lags])
    error = r[0] - expected @ r[1:][lags]

    def use():
        f = WienerProblem.from_correlations(r[:-1], r[1:], r[0]).fir(lags)
        assert f.samples(lags) == pytest.approx(expected, abs=1e-11) == f.to_ba()[0][lags]
        assert f"MSE ≈ {error:.6g}"[:-1] in str(f) and len(str(f)) < 2000
        assert f.check(mse=f"{error:.5g}").ok and not f.check(mse="0.5").ok and f.verify().ok
        return f

    f, heard = heard_during(use)
    assert "exact taps" not in heard
    taps, heard = heard_during(lambda: f.taps)
    assert "exact taps" in heard and all(value.is_Rational for value in (*taps, f.mse, f.tap(0)))
    assert [float(tap) for tap in taps] == pytest.approx(expected, abs=1e-11)
    assert f.check(mse=f.mse)["mse"].verdict == "exact" and f.check(mse="0.5")["mse"].expected == f.mse
    assert pickle.loads(pickle.dumps(f)).samples([0]) == f.samples([0])


def test_taps_and_errors_that_are_zero_come_out_as_zero():
    R = [sp.Rational(19, 20) ** lag for lag in range(201)]
    assert WienerProblem.from_correlations(R[:-1], R[1:], 1).fir(200).samples(range(200)) == [0.95] + [0] * 199
    # d is the sum of the samples, so that no tap is zero and the error is.
    cross = [sum(R[abs(i - j)] for j in range(120)) for i in range(120)]
    assert "MSE = 0\n" in str(WienerProblem.from_correlations(R, cross, sum(cross)).fir(120))


def test_data_that_is_no_autocorrelation_is_refused():
    r = measured(150)
    r[140] = 2 * r[0]
    with pytest.raises(ModelError, match="141 by 141"):
        WienerProblem.from_correlations(r, r)


def test_many_reflection_coefficients_and_a_long_filters_own_error():
    s, r = Process.from_autocorrelation("0.95^|k|"), 0.95 ** np.arange(300) + 2 * np.eye(300)[0]
    problem = WienerProblem(s, s + Process.white(2))
    found = problem.fir(300).reflection_coefficients
    for order in (1, 2, 40):
        assert float(found[order - 1]) == pytest.approx(-solve_toeplitz(r[:order], r[1 : order + 1])[-1])
    assert problem.mse_of((problem.fir(40).taps, [1])) == problem.fir(40).mse


def test_json_names_the_taps_that_are_too_long_to_write(run):
    words = ("solve", "--signal", "0.91234567890123457^|k|", "--noise", 2, "--filter", "fir", "--format", "json")
    short, long = (json.loads(run(*words, "--taps", count).out)["fir"] for count in (20, 500))
    assert sp.Rational(short["taps"][0]["exact"]) > 0 and long["taps"][0]["exact"] == "h_0"
    assert "R h = r" in long["constants"][0]["definition"]
    r = 0.91234567890123457 ** np.arange(500)
    assert float(long["taps"][0]["decimal"]) == pytest.approx(solve_toeplitz(r + 2 * np.eye(500)[0], r)[0], abs=1e-6)


def test_exact_taps_past_the_limit_are_refused_and_the_rest_works():
    s = Process.from_autocorrelation("0." + "7" * 34 + "^|k|")
    f = WienerProblem(s, s + Process.white(2)).fir(900)
    with pytest.raises(LimitError, match=r"exact taps.*samples"):
        _ = f.taps
    r = (7 / 9) ** np.arange(900)
    assert f.samples([0]) == pytest.approx(solve_toeplitz(r + 2 * np.eye(900)[0], r)[:1])
