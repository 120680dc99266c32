"""Division by S_x, which for several channels is a matrix."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from operator import mul

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.systems.elimination import Singular, eliminated
from wiener_sym._errors import ModelError
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import NOTHING
from wiener_sym._theory.transforms.domain import domain_of

INDEPENDENT = "no channel follows from the others"


def divided_by_S_x(
    problem: Problem, rows: Sequence[Sequence[RationalFunction]], conditions: Conditions
) -> list[list[RationalFunction]]:
    """Multiply each row by the inverse of S_x."""
    places = range(len(problem.channels))
    equations = [[*(problem.correlation(a, b).spectrum for a in places), *(row[b] for row in rows)] for b in places]
    try:
        return list(map(list, zip(*eliminated(equations, partial(_require_new, conditions)), strict=True)))
    except Singular as singular:
        if problem.has_one_channel:
            raise ModelError("The observed process is zero, so every filter gives the same estimate.") from None
        raise dependent_channels(problem, singular.places) from None


def _require_new(conditions: Conditions, pivot: RationalFunction, place: int) -> None:
    """The pivot is the spectrum of what a channel adds to those before it."""
    if parameters_of(*pivot.top):
        reason = "the observed process is not zero" if place == 1 else INDEPENDENT
        conditions.require(domain_of(pivot.time).sign_factors(pivot)[0], NONZERO, reason)


def determinant(problem: Problem) -> RationalFunction:
    """Return the determinant of an S_x that has an inverse."""
    pivots: list[RationalFunction] = []
    rows = [[correlation.spectrum for correlation in channel.correlations] for channel in problem.channels]
    eliminated(rows, lambda pivot, _: pivots.append(pivot))
    return reduce(mul, pivots)


def identity_rows(problem: Problem) -> list[list[RationalFunction]]:
    places = range(len(problem.channels))
    one = RationalFunction.constant(ONE, problem.time)
    return [[one if a == b else NOTHING for b in places] for a in places]


def has_independent_channels(problem: Problem, conditions: Conditions) -> bool:
    """A short cut: h'R h is the mean of H S_x H*, which is positive if the rational part of S_x has an inverse."""
    if any(each.table is not None or each.other_terms != 0 for each in problem.between_channels):
        return False
    trial = conditions.copy()
    rows = [[correlation.rational for correlation in channel.correlations] for channel in problem.channels]
    try:
        eliminated(rows, partial(_require_new, trial))
    except Singular:
        return False
    conditions.adopt(trial)
    return True


def dependent_channels(problem: Problem, places: Iterable[int], advice: str = "") -> ModelError:
    *others, last = (problem.channels[place].name for place in sorted(set(places)))
    if not others:
        return ModelError(f"The channel {last} is zero, so no single filter is best. Leave it out.")
    return ModelError(
        f"The channels {', '.join(others)} and {last} depend on each other exactly, so the equations are singular and "
        f"no single filter is best. Leave out {last}, which is redundant{advice}, or add noise to it."
    )
