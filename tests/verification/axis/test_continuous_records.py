"""Records in continuous time, written out from textbook formulas: the right ones pass, and each fault fails."""

from dataclasses import replace

import mpmath
import pytest
import sympy as sp
from changed_records import Claimed, changed, claim, verify
from hypothesis import given, settings
from hypothesis import strategies as st

from wiener_sym import CausalSplit, ProcessStatistics, SpectralFactorization, WienerFilter
from wiener_sym._kinds.factor.givens import FactorGivens
from wiener_sym._kinds.filter.givens import ChannelGivens, FilterGivens
from wiener_sym._kinds.process.givens import ProcessGivens
from wiener_sym._records import Record, StatisticRecord, Strip
from wiener_sym._symbols import CONTINUOUS, s, t, tau

SLIP, HALF, ROOT3 = sp.Rational(1, 10**12), sp.Rational(1, 2), sp.sqrt(3)
exp, oo, delta = sp.exp, sp.oo, sp.DiracDelta
EQUATION, RESPONSE, CAUSAL = "Wiener-Hopf equation", "impulse response", "H is causal and stable"


def after(start=0):
    return sp.Heaviside(t - start, 1)


def before(end=0):
    return sp.Heaviside(end - t, 0)


def statistic(spectrum):
    return StatisticRecord(sp.S(spectrum), sp.S.Zero)


def record_of(cls, givens, **claims):
    exact = {
        name: value if isinstance(value, tuple) else sp.S(value) for name, value in claims.items() if value is not None
    }
    return Claimed(cls, Record(givens, exact, CONTINUOUS))


def filter_of(signal, observed, cross, H, h, mse, unfiltered, gain, kind="causal", **more):
    givens = FilterGivens(
        kind, (ChannelGivens("x", (statistic(observed),), statistic(cross)),), statistic(signal), **more
    )
    errors = {"mse": mse, "unfiltered_mse": unfiltered, "offset": 0}
    gains = None if gain is None else (sp.S(gain),)
    return record_of(
        WienerFilter, givens, transfer=(sp.S(H),), impulse_response=(sp.S(h),), kalman_gain=gains, **errors
    )


def markov(rate=1, noise=1, lead=0):
    """R(tau) = exp(-rate |tau|) in white noise."""
    S, pole, fade = 2 * rate / (rate**2 - s**2), sp.sqrt(rate**2 + sp.S(2) * rate / noise), exp(-rate * lead)
    gain, mse = (pole - rate) * fade, 1 - fade**2 * (1 - noise * (pole - rate))
    return filter_of(S, S + noise, S * exp(s * lead), gain / (s + pole), gain * exp(-pole * t) * after(), mse, oo, gain)


def noncausal(lead=0):
    S, h = 2 / (1 - s**2), exp(-ROOT3 * abs(t + lead)) / ROOT3
    return filter_of(S, S + 1, S * exp(s * lead), 2 * exp(s * lead) / (3 - s**2), h, 1 / ROOT3, oo, None, "noncausal")


def smoother(lag):
    """The error falls from the causal filter's to the noncausal one's, as exp(-2 sqrt(3) lag)."""
    S, rest = 2 / (1 - s**2), (ROOT3 - 1) * exp(-ROOT3 * lag)
    H = (2 * exp(-s * lag) - rest * (s + 1)) / (3 - s**2)
    early, late = rest * (ROOT3 - 1) / (2 * ROOT3), exp(-ROOT3 * abs(t - lag)) / ROOT3
    h = (late + early * exp(-ROOT3 * t)) * after()
    mse = 1 / ROOT3 + (ROOT3 - 1 - 1 / ROOT3) * exp(-2 * ROOT3 * lag)
    return filter_of(S, S + 1, S * exp(-s * lag), H, h, mse, oo, rest)


def differentiating(T=3 * HALF):
    S, h = 4 / (1 - s**2) ** 2, exp(-T) * ((1 + T) * delta(t) + T * delta(t, 1))
    mse, unfiltered = 1 - (1 + 2 * T + 2 * T**2) * exp(-2 * T), 2 - 2 * (1 + T) * exp(-T)
    return filter_of(S, S, S * exp(s * T), (1 + T + T * s) * exp(-T), h, mse, unfiltered, 0)


def brownian(lead=0):
    S, h = -4 / s**2, 2 * exp(-2 * t) * after()
    return filter_of(S, S + 1, S * exp(s * lead), 2 / (s + 2), h, 2 + 4 * lead, oo, 2, is_stationary=False)


def tracker():
    """A position whose acceleration is white, with the Kalman gains 2 and 2."""
    S, H, h = 4 / s**4, (2 * s + 2) / (s**2 + 2 * s + 2), 2 * exp(-t) * sp.cos(t) * after()
    return filter_of(S, S + 1, S, H, h, 2, oo, 2, is_stationary=False)


def with_mean():
    record = changed(markov(), mean=sp.S(3), desired_mean=3 * exp(s / 2))
    return changed(record, offset=3 - 3 * (ROOT3 - 1) / ROOT3)


def factor_of(gain, zeros, poles, **more):
    plus = gain * sp.prod(s - zero for zero in zeros) / sp.prod(s - pole for pole in poles)
    minus, roots = plus.subs(s, -s), (tuple(map(sp.S, each)) for each in (zeros, poles))
    spectrum = sp.factor(sp.expand(sp.numer(plus) * sp.numer(minus))) / sp.expand(sp.denom(plus) * sp.denom(minus))
    claims = dict(zip(("zeros", "poles"), roots, strict=True), plus=plus, minus=minus, innovation_variance=gain**2)
    return record_of(SpectralFactorization, FactorGivens(spectrum, **more), **claims)


def split_of(causal, anticausal, response, left, right):
    function = sp.together(causal + anticausal)
    strip = Strip(sp.S(left), sp.S(right))
    return record_of(CausalSplit, function, causal=causal, anticausal=anticausal, sequence=response, roc=strip)


def process_of(gains, variance, autocorrelation, spectrum):
    paths = tuple((sp.S(gain), sp.S(gain), statistic(1)) for gain in gains)
    claims = {"mean": 0, "variance": variance, "autocorrelation": autocorrelation, "spectrum": spectrum}
    return record_of(ProcessStatistics, ProcessGivens(paths, sp.S.Zero), **claims)


def of_order(order):
    """With S_x = 1 + S given by its factor, the causal filter is 1 - 1/S+ and its error is h(0+)."""
    zeros, poles = [-i - HALF for i in range(1, order + 1)], [-sp.S(i) for i in range(1, order + 1)]
    top, bottom = (sp.prod(s - root for root in roots) for roots in (zeros, poles))
    observed = sp.expand(top * top.subs(s, -s)) / (bottom * bottom.subs(s, -s))
    h = sum(-bottom.subs(s, p) / sp.prod(p - q for q in zeros if q != p) * exp(p * t) for p in zeros) * after()
    H, gain = sp.expand(top - bottom) / sp.expand(top), order * HALF
    factor = factor_of(1, zeros, poles).record
    factor = replace(factor, claims={**factor.claims, "monic": top / bottom})
    return filter_of(observed - 1, observed, observed - 1, H, h, gain, oo, gain, factor=factor)


RECORDS = {
    "causal": markov,
    "prediction": lambda: markov(lead=HALF),
    "far prediction": lambda: markov(lead=500),
    "slow": lambda: markov(sp.Rational(1, 10**6), 10**6, 10**6),
    "fast": lambda: markov(10**6, sp.Rational(1, 10**6), sp.Rational(1, 10**6)),
    "stiff": lambda: markov(sp.Rational(1, 10**6), sp.Rational(1, 10**18), 1),
    "faint noise": lambda: markov(noise=sp.Rational(1, 10**60)),
    "noncausal": noncausal,
    "noncausal lead": lambda: noncausal(2),
    "smoother": lambda: smoother(3 * HALF / 2),
    "long smoother": lambda: smoother(sp.S(40)),
    "differentiating": differentiating,
    "Brownian": brownian,
    "Brownian prediction": lambda: brownian(3),
    "tracker": tracker,
    "integrator": lambda: filter_of(-1 / s**2, 1, 1 / s, 1 / s, after(), 0, oo, 1, is_stationary=False),
    "white signal": lambda: filter_of(1, 4, 1, HALF / 2, delta(t) / 4, oo, oo, 0),
    "zero filter": lambda: filter_of(1 / (1 - s**2), 1, 1 / (1 - s), 0, 0, HALF, oo, 0),
    "pure delay": lambda: filter_of(1, 1, exp(-s), exp(-s), delta(t - 1), 0, oo, 0),
    "mean": with_mean,
    "order 20": lambda: of_order(20),
    "factor": lambda: factor_of(5, [-sp.Rational(7, 5)], [-1, -3]),
    "zeros on the axis": lambda: factor_of(1, [sp.I, -sp.I, 0, 0], [-2, -2, -2]),
    "poles on the axis": lambda: factor_of(2, [-1], [0, ROOT3 * sp.I, -ROOT3 * sp.I], is_stationary=False),
    "stiff factor": lambda: factor_of(1, [-(10**6), -SLIP], [-1, -(10**9)]),
    "split": lambda: split_of(s + 1 / (s + 1), 1 / (1 - s), delta(t, 1) + exp(-abs(t)), -1, 1),
    "far strip": lambda: split_of(
        1 / (s - 2) ** 2, 1 / (3 - s), t * exp(2 * t) * after() + exp(3 * t) * before(), 2, 3
    ),
    "step": lambda: split_of(1 / s, 0, after(), 0, oo),
    "left-sided": lambda: split_of(0, -1 / (s**2 + 1), sp.sin(t) * before(), -oo, 0),
    "pulse": lambda: split_of((1 - exp(-s)) / s, (exp(s) - 1) / s, after(-1) - after(1), -oo, oo),
    "led split": lambda: split_of(exp(-2) / (s + 1), (exp(2 * s) - exp(-2)) / (s + 1), exp(-t - 2) * after(-2), -1, oo),
    "process": lambda: process_of([1 / (s + 2)], HALF / 2, exp(-2 * abs(tau)) / 4, 1 / (4 - s**2)),
    "white": lambda: process_of([1, s], oo, delta(tau) - delta(tau, 2), 1 - s**2),
    "walk": lambda: process_of([1 / s], oo, None, -1 / s**2),
    "increments": lambda: process_of(
        [(1 - exp(-s)) / s], 1, (abs(tau - 1) + abs(tau + 1)) / 2 - abs(tau), (exp(s) + exp(-s) - 2) / s**2
    ),
}


def failures(record, points=({},), **changes):
    return {row.name for row in verify(changed(record, **changes), points, 30) if not row.ok}


@pytest.mark.parametrize("name", RECORDS)
def test_right_results_reach_thirty_digits(name):
    precision, report = mpmath.mp.prec, verify(RECORDS[name](), [{}], 30)
    assert [row for row in report if not row.ok] == []
    assert report.digits >= 30 and mpmath.mp.prec == precision


FILTERS = ["causal", "prediction", "slow", "fast", "stiff", "noncausal lead", "smoother", "differentiating", "tracker"]


@pytest.mark.parametrize("name", [*FILTERS, "far prediction", "Brownian prediction"])
def test_each_wrong_claim_of_a_filter_fails_its_own_row(name):
    record = RECORDS[name]()
    assert failures(record, mse=record.mse * (1 + SLIP)) == {"MSE"}
    assert failures(record, impulse_response=claim(record, "impulse_response") * (1 + SLIP)) == {RESPONSE}
    wrong = failures(record, transfer=claim(record, "transfer") * (1 + SLIP))
    assert RESPONSE in wrong and wrong & {EQUATION, "MSE"}


@pytest.mark.parametrize(
    ("name", "field", "change", "rows"),
    [
        ("causal", "mse", lambda mse: 2 * sp.pi * mse, {"MSE"}),
        ("causal", "mse", lambda _: oo, {"MSE"}),
        ("Brownian", "mse", lambda _: oo, {"MSE"}),
        ("white signal", "mse", lambda _: sp.S.Zero, {"MSE"}),
        ("faint noise", "unfiltered_mse", lambda _: sp.S.Zero, {"unfiltered MSE"}),
        ("differentiating", "unfiltered_mse", lambda _: oo, {"unfiltered MSE"}),
        ("smoother", "kalman_gain", lambda gain: gain + SLIP, {"Kalman gain"}),
        ("differentiating", "kalman_gain", lambda _: SLIP, {"Kalman gain"}),
        ("mean", "offset", lambda offset: offset + SLIP, {"offset"}),
        ("noncausal", "kind", lambda _: "causal", {CAUSAL}),
        ("causal", "kind", lambda _: "noncausal", {EQUATION}),
        ("integrator", "is_stationary", lambda _: True, {CAUSAL}),
        ("integrator", "kind", lambda _: "noncausal", {"H is stable"}),
        ("causal", "impulse_response", lambda h: h + SLIP * delta(t), {RESPONSE}),
        ("causal", "impulse_response", lambda h: h + SLIP * delta(t - 7, 2), {RESPONSE}),
        ("causal", "impulse_response", lambda h: h + SLIP * exp(t) * before(), {RESPONSE}),
        ("causal", "impulse_response", lambda h: h + SLIP * (after(900) - after(901)), {RESPONSE}),
        ("differentiating", "impulse_response", lambda h: h.subs(delta(t, 1), -delta(t, 1)), {RESPONSE}),
        ("factor", "innovation_variance", lambda level: level / (2 * sp.pi), {"innovation variance"}),
        ("factor", "minus", lambda minus: -minus, {"S+ S- = S", "S-(s) = S+(-s)"}),
        ("factor", "poles", lambda poles: poles[1:], {"zeros and poles of S+"}),
        ("stiff factor", "zeros", lambda zeros: (zeros[0], zeros[1] * (1 + SLIP)), {"zeros and poles of S+"}),
        ("poles on the axis", "is_stationary", lambda _: True, {"S+ is causal and stable"}),
        ("split", "causal", lambda part: part + SLIP, {"the parts add up"}),
        ("far strip", "sequence", lambda h: h * (1 + SLIP), {"time function"}),
        ("far strip", "roc", lambda _: Strip(2 - SLIP, sp.S(3)), {"causal part has t >= 0", "time function"}),
        ("far strip", "roc", lambda _: Strip(sp.S(2), 3 + SLIP), {"anticausal part has t < 0"}),
        ("step", "roc", lambda _: Strip(-oo, oo), {"causal part has t >= 0"}),
        ("process", "variance", lambda variance: 2 * sp.pi * variance, {"variance"}),
        ("process", "variance", lambda _: oo, {"the variance is infinite"}),
        ("process", "spectrum", lambda S: 2 * S, {"spectrum", "autocorrelation"}),
        ("white", "variance", lambda _: sp.S.One, {"variance"}),
        ("white", "autocorrelation", lambda _: delta(tau) + delta(tau, 2), {"autocorrelation"}),
        ("walk", "variance", lambda _: sp.S.One, {"the variance is infinite"}),
    ],
)
def test_a_wrong_claim_fails(name, field, change, rows):
    record = RECORDS[name]()
    assert failures(record, **{field: change(claim(record, field))}) == rows


def test_a_filter_from_the_wrong_half_plane_fails():
    """It meets the Wiener-Hopf equation, whose solution is unique only among causal filters."""
    assert failures(markov(), transfer=(-ROOT3 - 1) / (s - ROOT3)) == {CAUSAL, RESPONSE, "MSE", "Kalman gain"}


def test_a_smoother_whose_poles_do_not_cancel_is_not_causal():
    record = smoother(HALF)
    assert CAUSAL in failures(record, transfer=claim(record, "transfer") + SLIP / (s - ROOT3))
    assert CAUSAL in failures(record, transfer=claim(record, "transfer") + SLIP * exp(s) / (s + 1))


def test_a_predictor_must_use_the_derivatives_that_x_has_and_no_more():
    """Adding 1/S+ leaves R_ex zero for every tau > 0, but puts white noise in the error."""
    record = changed(differentiating(), mse=None, unfiltered_mse=None)
    assert EQUATION in failures(record, transfer=claim(record, "transfer") + SLIP * (s + 1) ** 2)


def test_a_pole_left_in_the_error_fails():
    assert "MSE" in failures(brownian(), transfer=(2 + SLIP * s) / (s + 2))
    assert "MSE" in failures(tracker(), transfer=((2 + SLIP) * s + 2) / (s**2 + 2 * s + 2))


def test_a_factor_from_the_wrong_half_plane_fails():
    assert failures(factor_of(1, [2], [-1])) == {"S+ is minimum-phase"}
    assert failures(factor_of(1, [SLIP, 3], [-1]), zeros=(-SLIP, -sp.S(3))) >= {"S+ is minimum-phase"}
    assert failures(factor_of(-1, [-2], [-1])) == {"S+ is minimum-phase"}
    assert "S+ is causal and stable" in failures(factor_of(1, [-2], [SLIP]))
    assert "S+ is causal, with no pole to the right" in failures(factor_of(1, [], [0, SLIP], is_stationary=False))


def test_a_term_on_the_wrong_side_of_a_split_fails():
    record = RECORDS["split"]()
    assert failures(record, causal=record.causal - s, anticausal=record.anticausal + s) == {"anticausal part has t < 0"}
    led = RECORDS["led split"]()
    assert failures(led, causal=led.function, anticausal=sp.S.Zero) == {"causal part has t >= 0"}
    moved = SLIP / (s + 1)
    assert failures(led, causal=led.causal + moved, anticausal=led.anticausal - moved) == {"anticausal part has t < 0"}


def test_parameters_may_have_the_names_of_discrete_variables():
    k, n, T = sp.symbols("k n T", positive=True)
    record, point = markov(k, n, T), {k: sp.S(2), n: HALF, T: ROOT3}
    assert not failures(record, [point])
    assert failures(record, [point], mse=record.mse.subs(T, 2 * T)) == {"MSE"}


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.integers(-4, 4).filter(bool), st.integers(0, 2), st.integers(1, 5)), min_size=1, max_size=4),
    st.sampled_from([-6, 0, 6]),
)
def test_modes_are_found_under_a_denominator_that_is_multiplied_out(modes, decades):
    unit, parts, response = sp.S(10) ** decades, {True: sp.S.Zero, False: sp.S.Zero}, sp.S.Zero
    for pole, power, weight in modes:
        parts[pole < 0] += weight * unit * unit**power * sp.factorial(power) / (s - pole * unit) ** (power + 1)
        response += weight * unit * (unit * t) ** power * exp(pole * unit * t) * (after() if pole < 0 else -before())
    record = split_of(parts[True], parts[False], response, -unit, unit)
    record = changed(record, function=sp.cancel(record.function))
    assert not failures(record)
    assert failures(record, sequence=response + SLIP * unit * exp(-unit * t) * after()) == {"time function"}
