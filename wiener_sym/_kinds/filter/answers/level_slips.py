"""The levels in a filter's model that a student may have misread."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._checking.scale_slips import Level, louder, sources_to_change, white_floor
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation


def levels_of(solved: Solution) -> Iterator[Level]:
    def solve_with(change: Callable[[Scalar], Problem], level: Scalar) -> Solution:
        return solved.solved_for(change(level))

    changes = _of_sources(solved.problem) if solved.problem.mixtures else _of_spectra(solved.problem)
    return (Level(words, partial(solve_with, change)) for words, change in changes)


def _of_sources(problem: Problem) -> Iterator[tuple[str, Callable[[Scalar], Problem]]]:
    def changed(chosen: frozenset[str], level: Scalar) -> Problem:
        d, x = (louder(mixture, chosen, level) for mixture in problem.mixtures)
        channel = replace(problem.only_channel, correlations=(x.correlation_with(x),), cross=d.correlation_with(x))
        return replace(problem, channels=(channel,), desired=d.correlation_with(d), mixtures=(d, x))

    desired, observed = problem.mixtures
    return ((words, partial(changed, chosen)) for words, chosen in sources_to_change(observed, desired))


def _of_spectra(problem: Problem) -> Iterator[tuple[str, Callable[[Scalar], Problem]]]:
    """With no model, the noise is what S_x has beside an even S_dx, or else its white part."""

    def changed(noise: RationalFunction, level: Scalar) -> Problem:
        observed = Correlation(problem.S_x + noise.scaled(level - 1))
        return replace(problem, channels=(replace(problem.only_channel, correlations=(observed,)),))

    is_added = problem.desired is None or problem.power_only or problem.desired.rational == problem.S_dx
    if is_added and problem.S_dx == problem.S_dx.mirrored():
        yield "the noise's level", partial(changed, problem.S_x - problem.S_dx)
    if floor := white_floor(problem.S_x):
        yield "the noise's level", partial(changed, floor)
