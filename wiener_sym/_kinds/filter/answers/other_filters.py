"""The slips that lead to another filter. Each is worked out for the problem at hand, which has no parameters."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.circle.two_sided import in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._algebra.systems.support import Support, are_consecutive
from wiener_sym._checking.question import Question, Rules
from wiener_sym._errors import UnsupportedError
from wiener_sym._kinds.filter.summary import counted_taps
from wiener_sym._kinds.split.in_s import SplitInS
from wiener_sym._records import Value
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._symbols import CONTINUOUS, DISCRETE, t
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution, solve_causal
from wiener_sym._theory.filters.error import error_of
from wiener_sym._theory.filters.fir import FirSolution, fir_branches, solve_fir
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.noncausal import solve_noncausal
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation

_Question = Question[Solution]
# Past these sizes a hint would take longer than it is worth.
_MAX_ORDER = 24
_MAX_TAPS_TRIED = 8
_MAX_ROOTS = 24
_OF_ANOTHER_KIND = "This belongs to the {} Wiener filter, not to the one that is asked for."
_CUT_OFF = "This is the noncausal filter cut off at {} = 0. Truncated so, it is not the best filter."


OTHER_KINDS, OTHER_KINDS_OF_CHANNELS, OTHER_TARGETS = Rules(), Rules(), Rules()
_IN_PLACE_OF_RECURSIVE = Rules()
# The other filters have no list of taps.
IN_EVERY_FILTER = (Shape.NUMBER, Shape.FUNCTION, Shape.SEQUENCE, Shape.ROOTS, Shape.REGION)


@dataclass(frozen=True, kw_only=True)
class Mistaken(Solution):
    """A filter that is not the best one, with its real error."""

    kind = "noncausal"

    real_error: Callable[[], Scalar]

    def least_error(self) -> Scalar:
        return self.real_error()

    @classmethod
    def of(cls, H: TwoSided, problem: Problem, conditions: Conditions, error: Callable[[], Scalar]) -> Solution:
        return cls(
            problem=problem, solved_under=conditions, branches=(Branch(H=H, conditions=conditions),), real_error=error
        )


@dataclass(frozen=True, kw_only=True)
class _Truncated(FirSolution):
    """Taps that do not solve R h = r, so that the short formula for the error does not hold."""

    def least_error(self) -> Scalar:
        return error_of(
            self.problem, [RationalFunction(self.H.top, self.H.delay, time=self.time)], self.solved_under.copy()
        )


def value_of(question: Question[Any], solve_other: Callable[[], Solution]) -> Callable[[], Value]:
    def value() -> Value:
        other = solve_other()
        if question.shape is Shape.ROOTS and any(branch.H.top.degree > _MAX_ROOTS for branch in other.branches):
            raise UnsupportedError("The filter has too many roots to find for a hint.")
        return question.truth_for(other)

    return value


def advanced(problem: Problem, step: int) -> Problem:
    shift = RationalFunction.constant(ONE, problem.time).delayed(-step)
    return problem.with_crosses(lambda cross: cross.filtered(shift))


@OTHER_KINDS.of(Trait.OF_FILTER)
def _other_kinds(question: _Question) -> Iterator[Slip]:
    solved, spectrum = question.solved, question.solved.problem.observed.rational
    if max(spectrum.top.degree, spectrum.bottom.degree) > 2 * _MAX_ORDER:
        return
    noncausal = cache(lambda: solved if solved.kind == "noncausal" else solve_noncausal(solved.problem))
    causal = cache(lambda: solved if isinstance(solved, CausalSolution) else solve_causal(solved.problem))
    for kind, other in (("noncausal", noncausal), ("causal", causal)):
        if kind != solved.kind and question.shape in IN_EVERY_FILTER:
            yield Slip("other-filter", _OF_ANOTHER_KIND.format(kind), value_of(question, other))
        if isinstance(solved, FirSolution) and len(solved.lags) <= _MAX_ROOTS:
            sentence = f"This is the {kind} filter truncated: cut off to these lags, it does not solve R h = p."
            yield Slip("truncated", sentence, value_of(question, partial(_on_lags, other, solved)))
    if solved.kind != "fir":
        if solved.problem.horizon == 0 or solved.time == DISCRETE:
            cut_off = value_of(question, lambda: _cut_off(noncausal(), causal))
            yield Slip("truncated", _CUT_OFF.format(solved.time.instant), cut_off)
        yield from _IN_PLACE_OF_RECURSIVE.apply(question)


@_IN_PLACE_OF_RECURSIVE.of(time=DISCRETE)
def _origin_left_out(question: _Question) -> Iterator[Slip]:
    def one_sample_late() -> Solution:
        """Without the sample at n = 0, the filter is the one-step predictor, delayed."""
        predictor = solve_causal(advanced(problem, 1))
        return Mistaken.of(in_z(predictor.H).delayed(1), problem, predictor.solved_under, lambda: predictor.error)

    problem = question.solved.problem
    if question.solved.kind == "causal":
        sentence = "The sample at n = 0 was left out of the causal part [S_dx/S_x-]+, where it belongs."
        yield Slip("origin-left-out", sentence, value_of(question, one_sample_late))


@_IN_PLACE_OF_RECURSIVE.of(Shape.NUMBER, Shape.FUNCTION, Shape.SEQUENCE, Shape.ROOTS, time=DISCRETE)
def _short_filters(question: _Question) -> Iterator[Slip]:
    for count in range(1, _MAX_TAPS_TRIED + 1):
        fir = value_of(question, partial(solve_fir, question.solved.problem, Support.of(range(count))))
        yield Slip("other-filter", f"This belongs to the FIR filter with {counted_taps(count)}.", fir)


@OTHER_KINDS.of(Trait.OF_FILTER, Trait.OF_SAMPLES)
def _other_counts(question: _Question) -> Iterator[Slip]:
    if isinstance(solved := question.solved, FirSolution) and are_consecutive(solved.lags):
        count, first = len(solved.lags), solved.lags[0]
        for taps in filter(None, (count + 1, count - 1)):
            sentence = f"This is for {counted_taps(taps)}, not {count}: a filter of order N has N + 1 taps."
            other = partial(solve_fir, solved.problem, Support.of(range(first, first + taps)))
            yield Slip("order-off-by-one", sentence, value_of(question, other))


@OTHER_KINDS_OF_CHANNELS.of(Trait.OF_FILTER, shapes=IN_EVERY_FILTER)
def _other_kinds_of_channels(question: _Question) -> Iterator[Slip]:
    for kind in ("noncausal", "causal"):
        if kind != question.solved.kind:
            other = partial(solve, question.solved.problem, kind)
            yield Slip("other-filter", _OF_ANOTHER_KIND.format(kind), value_of(question, other))


def _has_formulas(problem: Problem) -> bool:
    return all(cross.table is None for cross in problem.crosses)


@OTHER_TARGETS.of(Trait.OF_FILTER, Trait.OF_TARGET)
def _cross_reversed(question: _Question) -> Iterator[Slip]:
    solved, problem, lag, now = question.solved, question.solved.problem, question.time.lag, question.time.instant
    if _has_formulas(problem) and any(cross.swapped() != cross for cross in problem.crosses):
        yield Slip(
            "cross-reversed",
            f"The sign of the lag was reversed in R_dx({lag}) = E[d({now}) x({now}-{lag})]: "
            "that gives R_xd, and prediction and smoothing change places.",
            value_of(question, lambda: solved.solved_for(problem.with_crosses(Correlation.swapped))),
        )


@OTHER_TARGETS.of(Trait.OF_FILTER, Trait.OF_TARGET, time=DISCRETE)
def _other_lags(question: _Question) -> Iterator[Slip]:
    solved, problem = question.solved, question.solved.problem

    def shifted(step: int) -> Solution:
        return solved.solved_for(advanced(problem, step))

    for step, time in ((1, "later"), (-1, "earlier")):
        sentence = f"The lag is off by one: this estimates a sample one step {time} than the one that is asked for."
        if _has_formulas(problem):
            yield Slip("lag-off-by-one", sentence, value_of(question, partial(shifted, step)))
        elif isinstance(solved, FirSolution) and question.quantity.has(Shape.LIST, Trait.FROM_ERROR):
            # A list cannot be shifted, but the lags at which it is read can.
            other = partial(solve_fir, problem, Support.of(lag + step for lag in solved.lags))
            yield Slip("lag-off-by-one", sentence, value_of(question, other))


@OTHER_TARGETS.of(Trait.OF_FILTER, Trait.OF_TARGET, time=CONTINUOUS)
def _other_shifts(question: _Question) -> Iterator[Slip]:
    solved, problem = question.solved, question.solved.problem

    def shifted(horizon: sp.Expr) -> Callable[[], Value]:
        return value_of(question, lambda: solved.solved_for(problem.with_crosses(partial(replace, horizon=horizon))))

    if problem.horizon != 0:
        sentence = "The shift was left out: this estimates the desired process at t itself."
        yield Slip("shift-left-out", sentence, shifted(sp.S.Zero))
        if solved.kind == "fir" or not solved.is_optimal or problem.S_dx != problem.S_dx.mirrored():
            sentence = "The shift goes the wrong way: d(t + T) has the factor exp(s T)."
            yield Slip("shift-reversed", sentence, shifted(-problem.horizon))


@OTHER_TARGETS.of(Trait.WHOLE_FILTER, time=CONTINUOUS)
def _shifted_and_cut_off(question: _Question) -> Iterator[Slip]:
    problem = question.solved.problem

    def value() -> sp.Expr:
        noncausal = solve_noncausal(problem)
        parts = SplitInS.of({problem.horizon: noncausal.ratios[0]}, None, noncausal.solved_under)
        return parts.causal if question.shape is Shape.FUNCTION else parts.sequence * sp.Heaviside(t, 1)

    if problem.horizon != 0 and question.solved.kind != "fir":
        yield Slip("truncated", _CUT_OFF.format(t), value)


def _on_lags(solve_whole: Callable[[], Solution], fir: FirSolution) -> Solution:
    whole, lags = solve_whole(), fir.lags
    samples = in_z(whole.H).samples(range(lags[0], lags[-1] + 1))
    h = [samples[lag - lags[0]] for lag in lags]
    branches = fir_branches(fir.support, h, whole.solved_under)
    return _Truncated(
        problem=fir.problem, solved_under=whole.solved_under, branches=branches, equations=fir.equations, h=h
    )


def _cut_off(noncausal: Solution, causal: Callable[[], CausalSolution]) -> Solution:
    def error() -> Scalar:
        """Give the noncausal error, plus the power that x has after the part that was cut off."""
        noncausal.problem.require_stationary("The error of a truncated filter")
        lost, factor = noncausal.H.anticausal_part(), causal().factorization
        shaped = replace(lost, top=lost.top * factor.M.top, causal_poles=factor.pole_factors)
        shaped = replace(shaped, delay=shaped.delay + factor.delay)
        if isinstance(shaped, AxisSided) and shaped.has_impulses:
            raise UnsupportedError("The error of the truncated filter is infinite.")
        energy = shaped.causal_energy() + shaped.anticausal_energy() if lost.top else ZERO
        return noncausal.error + factor.sigma_squared * energy

    return Mistaken.of(noncausal.H.causal_part(), noncausal.problem, noncausal.solved_under, error)
