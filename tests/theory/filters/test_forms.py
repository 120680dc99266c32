"""The attributes of a filter are right, and about as short as an author would have them."""

from contextlib import nullcontext

import numpy as np
import pytest
import sympy as sp
from oracle import Spectra, at_lags, at_point, number, power
from special_values import disagreements, holds

from wiener_sym import Process, UndecidedError, WienerProblem, n, spectral_factor, z

a, b, m, q, r = sp.symbols("a b m q r")


def markov(pole):
    return Process.from_autocorrelation(f"{pole}^|k|")


def autoregression(variance, pole):
    return Process.white(variance).filter(f"1/(1 - ({pole})/z)")


def test_two_markov_processes():
    s = markov("a")
    mse = WienerProblem(s, s + markov("b")).causal().mse
    root = sp.sqrt((1 - a**2) * (1 - b**2))
    assert mse == 1 / (1 + (1 - a * b) / root)


@pytest.mark.parametrize(("advance", "most"), [(0, 30), (1, 36), (2, 45)])
def test_an_autoregression_in_another(advance, most):
    s = autoregression("q", "a")
    found = WienerProblem(s.advance(advance), s + autoregression("r", "b")).causal()
    spectra = Spectra.in_noise(2 * power([1], [1, -0.6]), 3 * power([1], [1, 0.25]), advance=advance)
    assert number(found.mse, a="3/5", b="-1/4", q=2, r=3) == pytest.approx(spectra.causal()[1])
    assert sp.count_ops(found.mse) <= most


@pytest.mark.parametrize("kind", ["causal", "noncausal"])
@pytest.mark.parametrize("poles", [("0", "1/2"), ("1/2", "0"), ("1/2", "1/2"), ("1/2", "-1/2")])
def test_short_forms_hold_at_special_values(kind, poles):
    def solved(first, second):
        s = autoregression(1, first)
        return getattr(WienerProblem(s, s + autoregression(2, second)), kind)()

    general, point = solved("a", "b"), dict(zip((a, b), map(sp.Rational, poles), strict=True))
    if holds(general.conditions, point):
        assert not list(disagreements(general, solved(*poles), point))


@pytest.mark.parametrize(
    ("model", "top", "bottom", "noise", "most_in_transfer", "most_in_mse"),
    [
        ("1/(1 - a/z)", [1], [1, -0.5], "r", 45, 32),
        ("1/(1 - a/z)^2", [1], [1, -1, 0.25], 0, 8, 26),
        ("1/(1 - a/z)^2", [1], [1, -1, 0.25], "r", 320, 210),
        ("1/(1 - 0.5/z)^2", [1], [1, -1, 0.25], 0, 8, 14),
        ("1/(1 - 0.5/z)^2", [1], [1, -1, 0.25], 1, 120, 50),
        ("1/(1 - a/z)^3", [1], [1, -1.5, 0.75, -0.125], 0, 25, 90),
        ("(1 + 0.3/z)/(1 - a/z)", [1, 0.3], [1, -0.5], 0, 12, 20),
        # A tap of this predictor has no term for the real pole.
        ("1/((1 - 0.5/z)(1 + 0.2/z^2))", [1], [1, -0.5, 0.2, -0.1], 0, 100, 200),
        ("1/(1 - 1/z + 0.5/z^2)", [1], [1, -1, 0.5], "r", 240, 200),
    ],
)
def test_a_symbolic_horizon(model, top, bottom, noise, most_in_transfer, most_in_mse):
    s = Process.white(1).filter(model)
    found = WienerProblem(s.advance("m"), s + Process.white(noise)).causal()
    assert sp.count_ops(found.transfer) <= most_in_transfer
    assert sp.count_ops(found.mse) <= most_in_mse
    for steps in (1, 4):
        point = {a: sp.S.Half, r: 2, m: steps}
        taps, mse = Spectra.in_noise(power(top, bottom), 2 if noise == "r" else noise, advance=steps).causal()
        assert number(found.mse.subs(point)) == pytest.approx(mse)
        assert at_point(found.transfer.subs(point), 2) == pytest.approx(taps @ 0.5 ** np.arange(len(taps)))
        assert at_lags(found.impulse_response.subs(point), range(3)) == pytest.approx(taps[:3], abs=1e-12)


@pytest.mark.parametrize("top, noise, vanishing", [([1], 1, []), ([1, -0.75], 0, [2])])
def test_a_horizon_at_which_the_first_tap_vanishes_costs_only_the_list_of_zeros(top, noise, vanishing):
    bottom = [1, -1, 0.25]
    s = Process.white(1).filter((top, bottom))
    found = WienerProblem(s.advance("m"), s + Process.white(noise)).causal()
    first_taps = {k: Spectra.in_noise(power(top, bottom), noise, advance=k).causal()[0][0] for k in range(1, 6)}
    assert [k for k, tap in first_taps.items() if abs(tap) < 1e-10] == vanishing
    assert not any(isinstance(condition, sp.Ne) for condition in found.conditions)
    with pytest.raises(UndecidedError, match="depends on the shift") if vanishing else nullcontext():
        assert len(found.zeros) == 2


@pytest.mark.parametrize("advance", [1, 2, 3])
@pytest.mark.parametrize("noise", [[1], [1, 0.5]])
def test_a_second_order_signal_a_few_steps_ahead(noise, advance):
    s = Process.white(1).filter("1/(1 - a/z)^2")
    v = Process.white("r").filter((noise, [1]))
    found = WienerProblem(s.advance(advance), s + v).causal()
    spectra = Spectra.in_noise(power([1], [1, -1, 0.25]), 2 * power(noise, [1]), advance=advance)
    assert number(found.mse, a="1/2", r=2) == pytest.approx(spectra.causal()[1])


def test_one_step_ahead_the_error_is_the_innovation_variance_less_the_noise():
    s = Process.white("q").filter("1/(1 - a/z - b/z^2)")
    x = s + Process.white("r")
    assert WienerProblem(s.advance(1), x).causal().mse == spectral_factor(x).innovation_variance - r


@pytest.mark.parametrize(("model", "advance"), [("1 + b/z", 0), ("1/(1 - a/z)", 1), ("1/(1 - a/z - b/z^2)", 0)])
def test_the_reduction_spells_out_its_roots_once(model, advance):
    s = Process.white("q").filter(model)
    found = WienerProblem(s.advance(advance), s + Process.white("r")).causal()
    point = {"a": "1/2", "b": "1/5", "q": 2, "r": 3}
    ratio = number(found.unfiltered_mse, **point) / number(found.mse, **point)
    assert number(found.reduction_db, **point) == pytest.approx(10 * np.log10(ratio))
    assert sp.count_ops(found.reduction_db) <= sp.count_ops(found.mse) + sp.count_ops(found.unfiltered_mse) + 6


def test_the_noncausal_filter_in_numbers_is_symmetric():
    # 0.36/(0.36 + (1 - 0.8/z)(1 - 0.8 z)), and 0.39/(0.39 + 8 (1 - 0.95/z)(1 - 0.95 z)).
    s = markov("0.8")
    transfer = WienerProblem(s, s + Process.white(1)).noncausal().transfer
    assert transfer == sp.Rational(9, 40) / ((1 - z / 2) * (1 - 1 / (2 * z)))
    s = markov("0.95")
    assert WienerProblem(s, s + Process.white(2)).noncausal().transfer == 39 / (1561 - 760 * z - 760 / z)


@pytest.mark.parametrize(
    "correlation", ["exp(-|k|)", "exp(-|k|/3)", "3 exp(-a |k|)", "a^|k|", "0.95^|k|", "(-0.7)^|k|"]
)
def test_a_pole_has_one_form(correlation):
    s = Process.from_autocorrelation(correlation)
    problem = WienerProblem(s, s + Process.white(1))
    causal, noncausal = problem.causal(), problem.noncausal()
    (pole,) = causal.poles
    assert causal.impulse_response.has(pole**n)
    assert noncausal.impulse_response.has(pole ** sp.Abs(n))
    assert pole in noncausal.poles
    is_negative = pole.is_number and pole < 0
    assert causal.transfer.has(1 + (-pole) / z if is_negative else 1 - pole / z)
    assert causal.roc.inner == noncausal.roc.inner
    assert causal.roc.inner in (pole, -pole, sp.Abs(pole, evaluate=False))
    if pole.is_number:
        assert noncausal.roc.outer in (noncausal.poles[1], -noncausal.poles[1])
