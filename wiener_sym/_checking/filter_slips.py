"""The slips that lead to another filter, each worked out for the problem at hand, which has no parameters."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._algebra.systems.support import Support, are_consecutive
from wiener_sym._checking.answers import SHAPES, Shape, compared_value
from wiener_sym._checking.channel_slips import channel_slips
from wiener_sym._checking.conjugate_slips import conjugate_slips
from wiener_sym._checking.half_plane_slips import half_plane_slips
from wiener_sym._checking.mean_slips import mean_slips
from wiener_sym._checking.slips import Slip, time_slips
from wiener_sym._checking.whitening_slips import whitening_slips
from wiener_sym._errors import UnsupportedError
from wiener_sym._records import Value
from wiener_sym._symbols import t
from wiener_sym._theory.filters import methods as solving
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution, solve_causal
from wiener_sym._theory.filters.error import error_of
from wiener_sym._theory.filters.fir import FirSolution, fir_branches, solve_fir
from wiener_sym._theory.filters.noncausal import solve_noncausal
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.transforms.split_in_s import split_in_s

_ERRORS = ("mse", "reduction_db")
# Past these sizes a hint would take longer than it is worth.
_MAX_ORDER = 24
_MAX_TAPS_TRIED = 8
_MAX_ROOTS = 24
_OF_ANOTHER_KIND = "This belongs to the {} Wiener filter, not to the one that is asked for."
_CUT_OFF = "This is the noncausal filter cut off at {} = 0. Truncated so, it is not the best filter."


@dataclass(frozen=True, kw_only=True)
class _Mistaken(Solution):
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
        return error_of(self.problem, [RationalFunction(self.H.top, self.H.delay)], self.solved_under.copy())


def filter_slips(solved: Solution, name: str) -> Iterator[Slip]:
    yield from _of_one_quantity(solved, name)
    yield from mean_slips(solved, name)
    if name == "offset":
        return
    yield from conjugate_slips(solved, name)
    if not solved.problem.has_one_channel:
        yield from channel_slips(solved, name)
        for sentence, solve_other in (*_other_kinds_of_all(solved, name), *_other_times(solved, name)):
            yield sentence, partial(_quantity, solve_other, name)
        return
    if isinstance(solved, CausalSolution) and name in ("kalman_gain", "mse"):
        yield from _kalman_slips(solved, name)
    for sentence, solve in _other_filters(solved, name):
        yield sentence, partial(_quantity, solve, name)
    if solved.time.is_continuous and solved.problem.horizon != 0 and SHAPES[name] in (Shape.FUNCTION, Shape.SEQUENCE):
        yield _CUT_OFF.format(t), partial(_shifted_and_cut_off, solved.problem, SHAPES[name])
    if name not in ("taps", "reflection_coefficients", "unfiltered_mse", "kalman_gain") and solved.kind != "fir":
        yield from whitening_slips(solved, name)
    if solved.time.is_continuous and isinstance(solved, CausalSolution) and solved.branches[0].tail is None:
        yield from half_plane_slips(solved, name)
    yield from time_slips(solved, name)


def _quantity(solve: Callable[[], Solution], name: str) -> Value:
    other = solve()
    if name in ("poles", "zeros") and any(branch.H.top.degree > _MAX_ROOTS for branch in other.branches):
        raise UnsupportedError("The filter has too many roots to find for a hint.")
    return other.tap(0) if name == "kalman_gain" else compared_value(other, name)


def _kalman_slips(solved: CausalSolution, name: str) -> Iterator[Slip]:
    if solved.time.is_continuous:
        swapped = "This is the MSE, not the gain" if name == "kalman_gain" else "This is the Kalman gain, not the MSE"
        other = "mse" if name == "kalman_gain" else "kalman_gain"
        yield f"{swapped}. In white noise the gain is the MSE over the noise's level.", lambda: getattr(solved, other)
        return
    ahead = cache(lambda: solve_causal(_advanced(solved.problem, 1)))
    before = "the error before the newest sample is used, which is the solution of the Riccati equation"
    if name == "mse":
        yield f"This is {before}. The MSE is the error after it.", lambda: ahead().mse
        return
    predictor_form = "This is the gain of the one-step predictor, which is the state matrix times the filter's gain."
    yield predictor_form, lambda: ahead().kalman_gain
    yield (
        "This is 1 less the gain: the weight of the old estimate, not of the new sample.",
        lambda: 1 - solved.only_branch.tap(0),
    )
    yield "This is the MSE, not the gain.", lambda: solved.mse
    yield f"This is not the gain, but {before}.", lambda: ahead().mse


def _of_one_quantity(solved: Solution, name: str) -> Iterator[Slip]:
    problem, conditions = solved.problem, solved.solved_under
    if name == "reduction_db":
        yield ("This is 20 log of the ratio. An MSE is a power, so it takes 10 log.", lambda: 2 * solved.reduction_db)
        yield "The ratio is upside down: the unfiltered MSE goes on top.", lambda: -solved.reduction_db
        yield "This is the ratio itself, not in dB.", lambda: solved.unfiltered_mse / solved.mse
        yield ("This takes the natural logarithm, not that to base 10.", lambda: solved.reduction_db * sp.log(10))
    elif name == "mse":
        yield "This is the MSE with no filter.", lambda: solved.unfiltered_mse
    elif name == "unfiltered_mse":
        yield "This is the MSE with the filter.", lambda: solved.mse
    elif name == "taps":
        backward = partial(solved.per_channel, lambda branch: branch.taps[::-1])
        yield "These are the taps in reversed order: check the sign of the lag.", backward
    elif name in ("poles", "zeros"):
        other = "zeros" if name == "poles" else "poles"
        yield f"These are the {other}, not the {name}.", partial(_quantity, lambda: solved, other)
    elif name == "roc":
        sentence = "This is the region of convergence of the signal's spectrum. The filter's own poles set its ROC."
        region_of, sided = problem.domain.region_of, problem.domain.on_boundary
        for statistic in filter(None, (problem.desired, problem.crosses[0], problem.correlation(0, 0))):
            region = partial(lambda s: region_of(sided(s.spectrum, conditions.copy()), conditions), statistic)
            yield sentence, region
            if solved.kind == "causal":
                yield sentence, partial(lambda whole: (whole()[0], sp.oo), region)


def _other_filters(solved: Solution, name: str) -> Iterator[tuple[str, Callable[[], Solution]]]:
    problem = solved.problem
    if name not in ("unfiltered_mse", "reflection_coefficients"):
        yield from _other_kinds(solved, name)
    if isinstance(solved, FirSolution) and are_consecutive(solved.lags) and name != "unfiltered_mse":
        count, first = len(solved.lags), solved.lags[0]
        for taps in filter(None, (count + 1, count - 1)):
            yield (
                f"This is for {_taps(taps)}, not {count}: a filter of order N has N + 1 taps.",
                partial(solve_fir, problem, Support.of(range(first, first + taps))),
            )
    if name != "reflection_coefficients":
        yield from _other_times(solved, name)


def _other_kinds_of_all(solved: Solution, name: str) -> Iterator[tuple[str, Callable[[], Solution]]]:
    for kind in ("noncausal", "causal"):
        if kind != solved.kind and name not in ("taps", "unfiltered_mse"):
            yield _OF_ANOTHER_KIND.format(kind), partial(solving.solve, solved.problem, kind)


def _other_times(solved: Solution, name: str) -> Iterator[tuple[str, Callable[[], Solution]]]:
    problem = solved.problem
    has_formulas = all(cross.table is None for cross in problem.crosses)
    if has_formulas and any(cross.swapped() != cross for cross in problem.crosses):
        lag, now = problem.time.lag, problem.time.instant
        yield (
            f"This comes of reversing the sign of the lag in R_dx({lag}) = E[d({now}) x({now}-{lag})]: "
            "reversed, it is R_xd, "
            "and prediction and smoothing change places.",
            lambda: solved.solved_for(problem.with_crosses(Correlation.swapped)),
        )
    if problem.time.is_continuous:
        yield from _other_shifts(solved)
        return
    for step, time in ((1, "n+1"), (-1, "n-1")):
        sentence = f"The lag is off by one: this estimates the desired process at {time} instead of n."
        if has_formulas:
            yield sentence, partial(lambda ahead: solved.solved_for(_advanced(problem, ahead)), step)
        elif isinstance(solved, FirSolution) and name in ("taps", *_ERRORS):
            yield sentence, partial(solve_fir, problem, Support.of(lag + step for lag in solved.lags))


def _other_shifts(solved: Solution) -> Iterator[tuple[str, Callable[[], Solution]]]:
    def shifted(horizon: sp.Expr) -> Solution:
        return solved.solved_for(solved.problem.with_crosses(partial(replace, horizon=horizon)))

    if (horizon := solved.problem.horizon) != 0:
        yield "The shift was left out: this estimates the desired process at t itself.", partial(shifted, sp.S.Zero)
        if solved.problem.S_dx != solved.problem.S_dx.mirrored():
            yield "The shift goes the wrong way: d(t + T) has the factor exp(s T).", partial(shifted, -horizon)


def _taps(count: int) -> str:
    return "1 tap" if count == 1 else f"{count} taps"


def _advanced(problem: Problem, step: int) -> Problem:
    return problem.with_crosses(lambda cross: cross.filtered(RationalFunction.constant(ONE).delayed(-step)))


def _other_kinds(solved: Solution, name: str) -> Iterator[tuple[str, Callable[[], Solution]]]:
    problem = solved.problem
    spectrum = problem.observed.rational
    if max(spectrum.top.degree, spectrum.bottom.degree) > 2 * _MAX_ORDER:
        return
    noncausal = cache(lambda: solved if solved.kind == "noncausal" else solve_noncausal(problem))
    causal = cache(lambda: solved if isinstance(solved, CausalSolution) else solve_causal(problem))
    for kind, solve in (("noncausal", noncausal), ("causal", causal)):
        if kind != solved.kind and name != "taps":
            yield _OF_ANOTHER_KIND.format(kind), solve
        if isinstance(solved, FirSolution) and len(solved.lags) <= _MAX_ROOTS:
            yield (
                f"This is the {kind} filter truncated: cut off to these lags, it does not solve R h = r.",
                partial(_on_lags, solve, solved),
            )
    if solved.kind == "fir":
        return
    if problem.horizon == 0 or not problem.time.is_continuous:
        yield _CUT_OFF.format(problem.time.instant), lambda: _cut_off(noncausal(), causal)
    if problem.time.is_continuous:
        return
    if solved.kind == "causal":
        yield (
            "The sample at n = 0 was left out of the causal part [S_dx/S_x-]+, where it belongs.",
            lambda: _one_sample_late(solve_causal(_advanced(problem, 1)), problem),
        )
    for count in range(1, _MAX_TAPS_TRIED + 1) if name != "roc" else ():
        yield (
            f"This belongs to the FIR filter with {_taps(count)}.",
            partial(solve_fir, problem, Support.of(range(count))),
        )


def _on_lags(solve: Callable[[], Solution], fir: FirSolution) -> Solution:
    whole, lags = solve(), fir.lags
    samples = whole.H.samples(range(lags[0], lags[-1] + 1))
    h = [samples[lag - lags[0]] for lag in lags]
    branches = fir_branches(fir.support, h, whole.solved_under)
    return _Truncated(
        problem=fir.problem, solved_under=whole.solved_under, branches=branches, equations=fir.equations, h=h
    )


def _cut_off(noncausal: Solution, causal: Callable[[], CausalSolution]) -> Solution:
    def error() -> Scalar:
        """The noncausal error, plus the power that x has after the part that was cut off."""
        noncausal.problem.require_stationary("The error of a truncated filter")
        lost, factor = noncausal.H.anticausal_part(), causal().factorization
        shaped = replace(lost, top=lost.top * factor.M.top, causal_poles=factor.pole_factors)
        shaped = replace(shaped, delay=shaped.delay + factor.delay)
        if isinstance(shaped, AxisSided) and shaped.has_impulses:
            raise UnsupportedError("The error of the truncated filter is infinite.")
        energy = shaped.causal_energy() + shaped.anticausal_energy() if lost.top else ZERO
        return noncausal.error + factor.sigma_squared * energy

    return _Mistaken.of(noncausal.H.causal_part(), noncausal.problem, noncausal.solved_under, error)


def _shifted_and_cut_off(problem: Problem, shape: Shape) -> sp.Expr:
    noncausal = solve_noncausal(problem)
    parts = split_in_s({problem.horizon: noncausal.ratios[0]}, None, noncausal.solved_under)
    return parts.causal if shape is Shape.FUNCTION else parts.sequence * sp.Heaviside(t, 1)


def _one_sample_late(predictor: Solution, problem: Problem) -> Solution:
    """Without the sample at n = 0, the filter is the one-step predictor, delayed."""
    return _Mistaken.of(predictor.H.delayed(1), problem, predictor.solved_under, lambda: predictor.error)
