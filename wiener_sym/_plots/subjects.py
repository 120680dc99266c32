"""What the panels show of a filter, a spectral factor, a predictor or a process, as floats."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._extras import require_no_parameters
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._plots.response import Magnitude, ShiftedSum
from wiener_sym._plots.traces import UNFADING_LAGS, Roots, Trace, approximate_roots, exact_zeros
from wiener_sym._plots.waves import Wave
from wiener_sym._symbols import Time, t, tau
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.causal.several_channels import JointBranch
from wiener_sym._theory.filters.fir import FirBranch
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics

Plottable = Solution | Factorization | Predictor | Statistics


class Curve(NamedTuple):
    """The spectrum of one ``channel`` among several has the colour of that channel's response."""

    label: str
    magnitude: Magnitude | ShiftedSum
    is_response: bool = False
    landmarks: tuple[Poly, ...] = ()
    channel: int | None = None


@dataclass(frozen=True)
class Subject:
    """``symbol`` names the function. It has a trace for each channel, which share the ``poles``."""

    solved: Plottable
    title: str
    symbol: str
    traces: tuple[Trace, ...]
    curves: tuple[Curve, ...]
    is_stationary: bool = True
    # The panels that it cannot fill, each with the reason.
    lacks: Mapping[str, str] = field(default_factory=dict)

    @property
    def time(self) -> Time:
        return self.solved.posed_under.time

    @cached_property
    def poles(self) -> Roots:
        return list(reduce(or_, (Counter(dict(trace.poles)) for trace in self.traces)).items())

    @property
    def roc(self) -> tuple[float, float]:
        inner, outer = zip(*(trace.roc for trace in self.traces), strict=True)
        return max(inner), min(outer)

    @property
    def roots(self) -> Roots:
        return self.poles + [zero for trace in self.traces for zero in trace.zeros]

    @property
    def landmarks(self) -> list[complex]:
        """The roots near which a curve may have a narrow peak or null."""
        factors = {factor for curve in self.curves for factor in curve.landmarks}
        return [root for root, _ in self.roots] + [root for factor in factors for root in approximate_roots(factor)]


def _spectrum(label: str, function: RationalFunction, channel: int | None = None) -> Curve:
    factors: list[tuple[Poly, float]] = [(function.top, 1), (function.bottom, -1)]
    landmarks = tuple(factor for factor, _ in function.poles)
    if function.time.is_continuous:
        factors.append((Poly([0, 1]), function.delay))
        landmarks += (function.top,)
    return Curve(label, Magnitude(factors), landmarks=landmarks, channel=channel)


def _power_gain(function: TwoSided) -> list[tuple[Poly, float]]:
    top, causal, anticausal, _ = function.series
    others = [(anticausal, -2), (Poly([0, 1]), 2 * function.delay)]
    rest = others if function.time.is_continuous else [(anticausal.reversed(), -2)]
    return [(Poly([function.scale]), 2), (top, 2), (causal, -2), *rest]


def subject_of(solved: Plottable) -> Subject:
    require_no_parameters(solved.parameters, "A plot")
    subject = _subject_of(solved)
    if isinstance(wave := subject.traces[0], Wave):
        wave.require_within_floats(subject.landmarks)
    return subject


def _subject_of(solved: Plottable) -> Subject:
    if isinstance(solved, Predictor):
        return _predictor(solved)
    if isinstance(solved, Statistics):
        return _process(solved)
    return _factor(solved) if isinstance(solved, Factorization) else _filter(solved)


def _filter(solution: Solution) -> Subject:
    problem, desired = solution.problem, _subscript(solution.problem.desired_name)
    names = list(map(_subscript, problem.observed_names))
    statistics = [
        (f"$S_{{{name}}}$", problem.correlation(place, place), place if names[1:] else None)
        for place, name in enumerate(names)
    ]
    if problem.desired is not None and not problem.power_only:
        statistics.append((f"$S_{{{desired}}}$", problem.desired, None))
    else:
        statistics.append((f"$|S_{{{desired}{names[0]}}}|$", problem.crosses[0], None))
    curves = [_spectrum(name, S.rational, channel) for name, S, channel in statistics if S.is_rational and S.rational]
    if solution.time.is_continuous:
        return _filter_in_s(solution, curves)
    traces = []
    for branch, name in zip(solution.branches, names if names[1:] else [""], strict=True):
        mark = name and f"_{{{name}}}"
        curves.append(Curve(f"$|H{mark}|^2$", Magnitude(_power_gain(branch.H)), is_response=True))
        lags = branch.lags if isinstance(branch, FirBranch) else ()
        zeros = None if isinstance(branch, JointBranch) else exact_zeros(branch.H.top, branch.zero_factors)
        shown = range(lags[0] - 1, lags[-1] + 2) if lags else None
        traces.append(Trace(f"$h{mark}(n)$", branch.H, name=name, given_lags=shown, zero_factors=zeros))
    return Subject(solution, _title(solution), "$H(z)$", tuple(traces), tuple(curves), problem.is_stationary)


def _title(solution: Solution) -> str:
    title = f"{solution.kind.capitalize()} Wiener filter"
    if solution.support is not None:
        title = f"FIR Wiener filter, {len(solution.support)} tap{'s' * (len(solution.support) > 1)}"
    elif isinstance(solution.branches[0], FixedLagBranch):
        title = "Fixed-lag Wiener smoother"
    return title if solution.problem.is_stationary else f"{title}, in the steady state"


def _filter_in_s(solution: Solution, spectra: list[Curve]) -> Subject:
    problem, branch = solution.problem, solution.only_branch
    wave = Wave("$h(t)$", branch.H, formula=lambda: branch.impulse_response, variable=t)
    gain: Magnitude | ShiftedSum
    if isinstance(branch, FixedLagBranch):
        ratio, horizon, factor, _, _ = branch.whitened
        late, lost = problem.domain.on_boundary(ratio, branch.conditions.copy()), branch.tail.whitened(factor)
        gain = ShiftedSum([(horizon, late), (sp.S.Zero, lost.scaled(-ONE))])
        modes = tuple(approximate_roots(late.series.anticausal))
        # It is not rational, so it has no list of zeros.
        wave = replace(wave, breaks=(sp.S.Zero, -horizon), other_modes=modes, has_zeros=False)
    else:
        gain = Magnitude(_power_gain(branch.H))
        centre = -problem.horizon if solution.kind == "noncausal" else sp.S.Zero
        wave = replace(wave, breaks=(centre,), zero_factors=exact_zeros(branch.H.top, branch.zero_factors))
    curves = (*spectra, Curve("$|H|^2$", gain, is_response=True))
    return Subject(solution, _title(solution), "$H(s)$", (wave,), curves, problem.is_stationary)


def _factor(factor: Factorization) -> Subject:
    spectrum = _spectrum("$S = |S^+|^2$", factor.S)
    if factor.time.is_continuous:
        wave = Wave(
            "$s^+(t)$",
            factor.M,
            zero_factors=lambda: factor.zero_factors,
            formula=lambda: factor.gain * factor.domain.time_function(factor.M, factor.conditions.copy(), t),
            variable=t,
        )
        return Subject(factor, "Spectral factor", "$S^+(s)$", (wave,), (spectrum,), factor.is_stationary)
    curves = (spectrum, Curve("innovation variance", Magnitude([([factor.sigma_squared], 1)])))
    trace = Trace(
        "$s^+(n)$", factor.M, factor.gain, fades=factor.is_stationary, zero_factors=lambda: factor.zero_factors
    )
    return Subject(factor, "Spectral factor", "$S^+(z)$", (trace,), curves, factor.is_stationary)


def _predictor(predictor: Predictor) -> Subject:
    observed, name = predictor.problem.observed, _subscript(predictor.problem.only_channel.name)
    curves = [_spectrum(f"$S_{{{name}}}$", observed.rational)] if observed.is_rational else []
    A, error = predictor.A, predictor.fir.error
    # With no error left, the fitted spectrum is only lines.
    fitted = ("$|A|^2$", [(A, 2.0)]) if error == 0 else ("MSE$/|A|^2$", [(Poly([error]), 1.0), (A, -2.0)])
    curves.append(Curve(fitted[0], Magnitude(fitted[1]), is_response=True))
    trace = Trace("$a(n)$", TwoSided(A), zero_factors=exact_zeros(A))
    return Subject(predictor, f"Prediction-error filter of order {predictor.order}", "$A(z)$", (trace,), tuple(curves))


def _process(process: Statistics) -> Subject:
    lacks, S = {}, process.own.rational
    function = process.own.domain.just_outside(S, process.conditions.copy())
    zeros = exact_zeros(function.top)
    trace = Trace("$R(k)$", function, zero_factors=zeros)
    if process.time.is_continuous:
        trace = Wave(r"$R(\tau)$", function, zero_factors=zeros, formula=lambda: process.autocorrelation, variable=tau)
    if not process.own.is_rational:
        lacks, known = (
            dict.fromkeys(("poles", "spectra"), "It has no rational spectrum"),
            process.known_lags(UNFADING_LAGS),
        )
        trace = replace(trace, given_lags=sorted({*known, *(-lag for lag in known)}), given=process.at_lags)
    if not process.is_stationary:
        lacks["impulse"] = "It is not stationary, so it has no autocorrelation"
    title = f"Statistics of {_subscript(process.name or 'x')}"
    symbol = f"$S({process.time.variable})$"
    return Subject(process, title, symbol, (trace,), (_spectrum("$S$", S),), process.is_stationary, lacks)


def _subscript(name: str) -> str:
    """Only letters and digits are safe in Matplotlib's mathematics."""
    return "".join(filter(str.isalnum, name)) or "?"
