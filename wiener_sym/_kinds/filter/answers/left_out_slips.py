"""The slips of a filter that does without some lags, or without the future of some channels."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.systems.support import Support
from wiener_sym._checking.question import Question, Rules
from wiener_sym._kinds.filter.answers.channel_slips import from_error
from wiener_sym._kinds.filter.answers.other_filters import IN_EVERY_FILTER, Mistaken, value_of
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Trait
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.error import error_of
from wiener_sym._theory.filters.left_out.gaps import GapSolution, solve_with_gaps
from wiener_sym._theory.filters.left_out.mixed import MixedSolution, solve_mixed
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation

GAP_SLIPS, MIXED_SLIPS = Rules(), Rules()


@GAP_SLIPS.of(Trait.OF_FILTER, shapes=IN_EVERY_FILTER)
def _of_the_gaps(question: Question[GapSolution]) -> Iterator[Slip]:
    solved, problem = question.solved, question.solved.problem
    sentence = "This belongs to the noncausal filter on all lags, which uses the excluded ones too."
    yield Slip("other-filter", sentence, value_of(question, partial(solve, problem, "noncausal")))
    sentence = (
        "This is the noncausal filter with the excluded taps deleted. The other taps must change to make up for them."
    )
    yield Slip("taps-deleted", sentence, value_of(question, partial(_with_taps_deleted, solved)))
    mirrored = Support(tuple(tuple(-lag for lag in reversed(lags)) for lags in solved.left_out.lags))
    if mirrored.lags != solved.left_out.lags:
        sentence = "The excluded lags have the opposite sign. The lag i is that of the sample x(n - i)."
        yield Slip("lags-mirrored", sentence, value_of(question, partial(solve_with_gaps, problem, mirrored)))


def _with_taps_deleted(solved: GapSolution) -> Solution:
    problem, conditions, row = solved.problem, solved.solved_under.copy(), []
    for ratio, lags in zip(solved.ratios, solved.left_out.lags, strict=True):
        taps = Correlation(ratio).values(lags, conditions) if lags else []
        deleted = (RationalFunction.constant(-h, ratio.time).delayed(lag) for h, lag in zip(taps, lags, strict=True))
        row.append(sum(deleted, ratio))

    def error() -> Scalar:
        problem.require_stationary("The error of a filter with deleted taps")
        return error_of(problem, row, conditions)

    branches = tuple(Branch(H=problem.domain.on_boundary(H, conditions), conditions=conditions) for H in row)
    return Mistaken(problem=problem, solved_under=conditions, branches=branches, real_error=error)


@MIXED_SLIPS.of(Trait.OF_FILTER, shapes=IN_EVERY_FILTER)
def _other_sides(question: Question[MixedSolution]) -> Iterator[Slip]:
    solved, problem = question.solved, question.solved.problem
    for places, which in (
        (range(len(problem.channels)), "every channel"),
        ((), "no channel"),
        (solved.causal, "the other channels"),
    ):
        sentence = f"This belongs to the filter that uses the future of {which}."
        yield Slip("other-filter", sentence, value_of(question, partial(solve_mixed, problem, places)))


@MIXED_SLIPS.of(Trait.FROM_ERROR)
def _two_sided_alone(question: Question[MixedSolution]) -> Iterator[Slip]:
    alone = partial(solve, question.solved.problem.with_channels(question.solved.two_sided), "noncausal")
    sentence = "This is for the two-sided channels alone, as in a linear equaliser. The causal ones lower the error."
    yield Slip("one-channel", sentence, lambda: from_error(question, alone().mse))


@MIXED_SLIPS.of(Trait.LINEAR, shapes=IN_EVERY_FILTER)
def _not_corrected(question: Question[MixedSolution]) -> Iterator[Slip]:
    solved = question.solved

    def uncorrected() -> Solution:
        alone = solve(solved.problem.with_channels(solved.two_sided), "noncausal")
        own = dict(zip(solved.two_sided, alone.branches, strict=True))
        return replace(solved, branches=tuple(own.get(place, each) for place, each in enumerate(solved.branches)))

    sentence = (
        "The two-sided channels have the filter that is best for them alone. It must allow for what the causal "
        "channels explain."
    )
    yield Slip("channels-apart", sentence, value_of(question, uncorrected))
