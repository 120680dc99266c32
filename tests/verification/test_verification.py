from dataclasses import replace

import mpmath
import pytest
import sympy as sp
from changed_records import Claimed, changed, claim, main_claims, verify

from wiener_sym import Process, SpectralFactorization, WienerProblem, causal_split, n, spectral_factor, z
from wiener_sym._kinds.factor.givens import FactorGivens
from wiener_sym._progress import listening
from wiener_sym._records import Record, Roc
from wiener_sym._symbols import DISCRETE
from wiener_sym._verification import effort
from wiener_sym._verification.values import to_mpmath

SLIP = sp.Rational(1, 10**12)
HALF = sp.Rational(1, 2)


def in_noise(correlation="0.95^|k|", noise=2, advance=0):
    signal = Process.from_autocorrelation(correlation)
    return WienerProblem(signal.advance(advance), signal + Process.white(noise))


def through(desired, observed):
    source = Process.white(1)
    return WienerProblem(source.filter(desired), source.filter(observed))


def tenth_order():
    signal = Process.white(1).filter("1/(1 - 0.5/z + 0.2/z^3 - 0.1/z^7 + 0.15/z^10)")
    return WienerProblem(signal, signal + Process.white(1))


def failures(record, **changes):
    return {row.name: row for row in verify(changed(record, **changes), [{}], 30) if not row.ok}


RESULTS = {
    "fir": lambda: in_noise().fir(3),
    "noncausal": lambda: in_noise().noncausal(),
    "causal": lambda: in_noise().causal(),
    "scattered lags": lambda: in_noise().fir([-5, 0, 300]),
    "long prediction": lambda: in_noise("0.5^|k|", advance=300).causal(),
    "smoothing": lambda: in_noise(advance=-12).causal(),
    "long delay": lambda: in_noise(advance=-300).noncausal(),
    "slow pole": lambda: in_noise("0.999999^|k|").causal(),
    "pole a hair inside": lambda: in_noise("(1 - 10^-40)^|k|").noncausal(),
    "tiny noise": lambda: in_noise(noise="10^-60").causal(),
    "huge noise": lambda: in_noise(noise="10^60").causal(),
    "no error": lambda: in_noise(noise=0).causal(),
    "zero filter": lambda: through("z", "1").causal(),
    "cancelled on the circle": lambda: through("1 - 1/z", "(1 - 1/z)(2 + 1/z)").causal(),
    "order ten": lambda: tenth_order().causal(),
    "sinusoid": lambda: in_noise("cos(pi k/5)").fir(4),
    "sinc": lambda: in_noise("sin(k)/k").fir(3),
    "lists": lambda: WienerProblem.from_correlations(observed=[2, 1], cross=[1, 1], desired=1).fir(2),
    "no desired": lambda: WienerProblem.from_spectra(observed="3 + z + 1/z", cross="1").causal(),
    "symbolic horizon": lambda: in_noise("a^|k|", "r", "m").causal(),
    "zeros on the circle": lambda: spectral_factor("(2 - z - 1/z)^4 (z + 1/z - 1/3)^2 (3 + z + 1/z)"),
    "factor on both sides": lambda: causal_split("1/(z^3 - 3z + 1)"),
    "far annulus": lambda: causal_split("z^2/((1 - 3/z)^3 (1 - 5/z))", "3 < |z| < 5"),
    "left-sided": lambda: causal_split("1/(1 - 3/z)", "|z| < 3"),
    "ramp": lambda: causal_split("1/(1 - 1/z)^2", "|z| > 1"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_right_results_reach_thirty_digits(name):
    report = RESULTS[name]().verify()
    assert [row for row in report if not row.ok] == []
    assert report.digits >= 30


def test_more_digits_are_reached_and_precision_is_restored():
    before = mpmath.mp.prec
    report = in_noise().causal().verify(digits=100)
    assert report.ok and report.digits >= 100
    assert mpmath.mp.prec == before


@pytest.mark.parametrize("name", ["fir", "noncausal", "causal", "long prediction", "order ten", "sinusoid"])
def test_a_wrong_gain_fails_at_its_digit(name):
    record = main_claims(RESULTS[name]())
    failed = failures(record, transfer=claim(record, "transfer") * (1 + SLIP))
    assert 8 <= failed["Wiener-Hopf equation"].digits <= 12
    assert failed["impulse response"].digits in (11, 12)


@pytest.mark.parametrize(("name", "lag"), [("fir", 2), ("lists", 1), ("causal", 400), ("noncausal", -400)])
def test_one_wrong_tap_fails(name, lag):
    record = main_claims(RESULTS[name]())
    wrong = claim(record, "impulse_response") + SLIP * sp.KroneckerDelta(n, lag)
    assert set(failures(record, impulse_response=wrong)) == {"impulse response"}
    failed = failures(record, transfer=claim(record, "transfer") + SLIP / z**lag, impulse_response=wrong)
    assert "Wiener-Hopf equation" in failed and "impulse response" not in failed


def test_a_sharp_spectral_peak_does_not_hide_a_wrong_filter():
    signal = Process.white(1).filter("1/(1 - (1 - 10^-40)/z)")
    record = main_claims(WienerProblem(signal, signal + Process.white(1)).causal())
    assert "Wiener-Hopf equation" in failures(record, transfer=claim(record, "transfer") + SLIP * (1 - 1 / z))


@pytest.mark.parametrize("name", ["fir", "noncausal", "causal", "tiny noise"])
def test_a_wrong_error_fails_alone(name):
    record = main_claims(RESULTS[name]())
    assert set(failures(record, mse=record.mse * (1 + SLIP))) == {"MSE"}
    assert set(failures(record, mse=record.mse + SLIP)) == {"MSE"}
    assert set(failures(record, unfiltered_mse=record.unfiltered_mse * (1 + SLIP))) == {"unfiltered MSE"}


def test_a_filter_outside_its_support_fails():
    problem = in_noise()
    best = main_claims(problem.noncausal())
    assert set(failures(best, kind="causal")) == {"H is causal and stable"}
    assert set(failures(main_claims(problem.fir(3)), lags=(0, 1))) >= {"H keeps to its lags"}
    advanced = main_claims(through("z", "1").noncausal())
    assert set(failures(advanced, kind="causal")) == {"H is causal and stable"}


def factor_of(plus, variance, zero, pole):
    minus = plus.subs(z, 1 / z)
    roots = {"zeros": (sp.S(zero),), "poles": (sp.S(pole),)}
    claims = {"plus": plus, "minus": minus, "innovation_variance": sp.S(variance), **roots}
    return Claimed(SpectralFactorization, Record(FactorGivens(plus * minus), claims, DISCRETE))


GOOD = factor_of((2 - 1 / z) / (1 - 1 / (3 * z)), 4, HALF, sp.Rational(1, 3))


def test_a_factor_that_is_not_minimum_phase_fails():
    assert not failures(GOOD)
    reflected = factor_of((1 - 2 / z) / (1 - 1 / (3 * z)), 4, 2, sp.Rational(1, 3))
    assert set(failures(reflected)) == {"S+ is minimum-phase"}
    assert "S+ is minimum-phase" in failures(reflected, zeros=(HALF,))
    barely = 1 + sp.Rational(1, 10**40)
    assert set(failures(factor_of(1 - barely / z, barely**2, barely, 0))) == {"S+ is minimum-phase"}
    assert "S+ is causal and stable" in failures(factor_of(1 / (1 - 3 / z), sp.Rational(1, 9), 0, 3))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"zeros": (HALF + SLIP,)}, {"zeros and poles of S+"}),
        ({"poles": ()}, {"zeros and poles of S+"}),
        ({"innovation_variance": 4 + SLIP}, {"innovation variance"}),
        ({"minus": GOOD.minus * (1 + SLIP * z)}, {"S+ S- = S", "S-(z) = S+(1/z)"}),
        ({"plus": -GOOD.plus, "minus": -GOOD.minus}, {"S+ is minimum-phase"}),
    ],
)
def test_a_slightly_wrong_factor_fails(changes, expected):
    assert set(failures(GOOD, **changes)) == expected


def test_the_factor_inside_a_causal_filter_is_checked():
    record = main_claims(in_noise().causal())
    assert set(failures(record, factor=spectral_factor("3 + z + 1/z")._record())) == {"S is the observed spectrum"}
    wrong = replace(record.factor, claims={**record.factor.claims, "zeros": (HALF,)})
    assert set(failures(record, factor=wrong)) == {"zeros and poles of S+"}


def test_a_wrong_split_fails():
    record = main_claims(RESULTS["far annulus"]())
    assert set(failures(record, causal=record.causal + SLIP)) == {"the parts add up"}
    assert set(failures(record, sequence=record.sequence * (1 + SLIP))) == {"sequence"}
    moved = failures(record, causal=record.causal - 1, anticausal=record.anticausal + 1)
    assert set(moved) == {"anticausal part has n <= -1"}
    assert set(failures(record, roc=Roc(3 - SLIP, sp.S(5)))) == {"causal part has n >= 0"}
    assert set(failures(record, roc=Roc(sp.S(3), 5 + SLIP))) == {"anticausal part has n <= -1"}


def test_each_point_is_checked_and_named():
    a = sp.Symbol("a")
    record = factor_of(1 - a / z, 1, a, 0)
    report = verify(record, [{a: -HALF}, {a: sp.S(2)}], 30)
    assert {row.detail.split(";")[0] for row in report} == {"at a = -1/2", "at a = 2"}
    assert {row.detail.split(";")[0] for row in report if not row.ok} == {"at a = 2"}


def test_what_cannot_converge_says_so(monkeypatch):
    record = main_claims(in_noise().noncausal())
    monkeypatch.setattr(effort, "MAX_MULTIPLICATIONS", 2_000_000)
    failed = failures(record, transfer=1 / (1 - 1 / (3 * z) + z**-2))
    assert "did not converge" in failed["H is stable"].detail
    assert "not a finite number" in failures(record, mse=sp.nan)["MSE"].detail


def test_progress_is_announced():
    heard = []
    with listening(lambda activity, slow: heard.append(activity)):
        verify(GOOD, [{}], 10)
    assert "Verifying: innovation variance" in heard


def test_a_sum_that_cancels_keeps_its_digits():
    with effort.mp.workprec(120):
        assert to_mpmath(sp.sqrt(3 + 2 * sp.sqrt(2)) - sp.sqrt(2) - 1) == 0
        assert abs(to_mpmath(sp.sqrt(1 + SLIP**10) - 1) / to_mpmath(SLIP**10 / 2) - 1) < 1e-30


def agrees(found, expected):
    return abs(sp.N(sp.expand(found - expected), 40)) <= 1e-30 * abs(sp.N(expected, 40))
