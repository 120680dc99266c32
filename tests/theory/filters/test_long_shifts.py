"""Shifts up to the limit, and lags that are letters, against floating-point filters."""

import pickle

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Spectra, number, power, response

from wiener_sym import LimitError, Process, UndecidedError, WienerProblem, n

MODELS = {
    "first order": ([1], [1, -0.8], [1]),
    "two real poles": ([1], [1, -1.3, 0.4], [1]),
    "a resonance": ([1], [1, -1, 0.6], [1]),
    "moving average": ([1, 0.5], [1], [1]),
    "through a channel": ([1], [1, -0.9], [0.5, 1]),
    "third order": ([1, 0.2], [1, -0.9, 0.5, -0.2], [1]),
}


def posed(model, lag):
    b, a, channel = MODELS[model]
    s = Process.white(1).filter((b, a))
    return WienerProblem(s.delay(lag), s.filter((channel, [1])) + Process.white(20))


def in_floats(model, lag):
    b, a, channel = MODELS[model]
    return Spectra.in_noise(power(b, a), 20, response(channel), -lag).causal()


@settings(max_examples=20)
@given(st.sampled_from(list(MODELS)), st.integers(9, 30))
def test_a_long_lag(model, lag):
    f, (taps, error) = posed(model, lag).causal(), in_floats(model, lag)
    places = [0, 1, lag - 1, lag, lag + 2]
    assert number(f.mse) == pytest.approx(error, rel=1e-11) and f.impulse_response.subs(n, -1) == 0
    assert [number(f.impulse_response.subs(n, i)) for i in places] == pytest.approx(taps[places], abs=1e-12)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("lag", ["m", "2m - 2"])
def test_a_symbolic_lag(model, lag):
    f = posed(model, lag).causal()
    for m in (1, 3):
        taps, error = in_floats(model, m if lag == "m" else 2 * m - 2)
        assert number(f.mse, m=m) == pytest.approx(error, rel=1e-11)
        assert [number(f.tap(i), m=m) for i in range(4)] == pytest.approx(taps[:4], abs=1e-12)


def test_a_symbolic_lag_in_letters_goes_all_the_way():
    s = Process.from_autocorrelation("a^|k|")
    f = WienerProblem(s.delay("m"), s + Process.white("r")).causal()
    _, error = Spectra.in_noise(0.36 * power([1], [1, -0.8]), 3, advance=-2).causal()
    assert number(f.mse, a="4/5", r=3, m=2) == pytest.approx(error) and sp.count_ops(f.mse) < 120
    assert f.verify().ok and f.derivation.verify().ok and pickle.loads(pickle.dumps(f)).mse == f.mse
    # With a = 0.8 and r = 1, the errors are 3/8 with no lag and 3/10 with any, and the filter's pole is 1/2.
    g = f.subs({"a": 0.8, "r": 1})
    assert g.check(mse="3/10 + (3/8 - 3/10) (1/4)^m")["mse"].verdict == "exact"
    assert "noncausal" in g.check(mse="3/10")["mse"].hint
    for name in ("transfer", "poles", "zeros", "difference_equation"):
        with pytest.raises(UndecidedError, match="subs"):
            getattr(f, name)


def test_verify_notices_a_wrong_formula_for_a_symbolic_lag():
    f = posed("first order", "m").causal()
    vars(f._solved)["mse"] = f.mse + sp.Rational(1, 10**6) ** sp.Symbol("m") / 1000
    assert {row.name for row in f.verify().rows if not row.ok} == {"MSE", "reduction"}


@pytest.mark.parametrize("shift", [2000, -2000])
@pytest.mark.parametrize("solve", [WienerProblem.causal, WienerProblem.noncausal, lambda problem: problem.fir(3)])
def test_the_longest_shifts_print(shift, solve):
    s = Process.from_autocorrelation("0.8^|k|")
    f = solve(WienerProblem(s.advance(shift), s + Process.white(1)))
    assert f.unfiltered_mse == 3 - 2 * sp.Rational(4, 5) ** 2000 and len(str(f)) < 1500


def test_long_shifts_with_letters():
    s, a = Process.from_autocorrelation("a^|k|"), sp.Rational(99, 100)
    ahead, behind = (WienerProblem(s.advance(m), s + Process.white("r")).causal() for m in (100, -100))
    for f, advance in ((ahead, 100), (behind, -100)):
        _, error = Spectra.in_noise(0.0199 * power([1], [1, -0.99]), 50, advance=advance).causal()
        assert number(f.mse, a=a, r=50) == pytest.approx(error, rel=1e-7)


def test_a_shift_of_a_pole_with_many_digits_is_refused_at_once():
    s = Process.from_autocorrelation("0." + "7" * 400 + "^|k|")
    with pytest.raises(LimitError, match="fewer digits"):
        WienerProblem(s.advance(2000), s + Process.white(1)).causal()
