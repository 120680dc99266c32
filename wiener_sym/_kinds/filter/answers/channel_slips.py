"""The slips of a filter on several channels."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import sympy as sp

from wiener_sym._algebra.systems.support import Support
from wiener_sym._checking.question import Question, Rules
from wiener_sym._checking.reading.answer import flattened
from wiener_sym._errors import UnsupportedError
from wiener_sym._records import Value
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Trait
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.solution import Solution

_Question = Question[Solution]
_ONE_AT_A_TIME = (
    "The channels were treated one at a time. They are correlated, so each filter must allow for what the others "
    "explain already: solve the equations of all the channels together."
)


CHANNEL_SLIPS, REARRANGED = Rules(), Rules()


def _each_alone(solved: Solution) -> list[Callable[[], Solution]]:
    """Give for each channel a way to solve the problem with that one alone."""
    problem, support = solved.problem, solved.support

    def alone(place: int) -> Solution:
        if support is not None and not support.lags[place]:
            raise UnsupportedError("The channel has no lags.")
        return solve(problem.alone(place), solved.kind, support and Support.of(support.lags[place]))

    return [cache(partial(alone, place)) for place in range(len(problem.channels))]


def from_error(question: Question[Any], error: sp.Expr) -> sp.Expr:
    """Give what the quantity comes to, if the filter has this error."""
    if question.quantity.has(Trait.DECIBELS):
        return 10 * sp.log(question.solved.unfiltered_mse / error, evaluate=False) / sp.log(10)
    return error


@CHANNEL_SLIPS.of(Trait.FROM_ERROR)
def _errors_apart(question: _Question) -> Iterator[Slip]:
    solved, singles = question.solved, _each_alone(question.solved)

    def explained_apart() -> sp.Expr:
        power = solved.write(solved.problem.known_desired.at_zero(solved.solved_under.copy()))
        return from_error(question, power - sp.Add(*(power - single().mse for single in singles)))

    def of_one(single: Callable[[], Solution]) -> sp.Expr:
        return from_error(question, single().mse)

    yield Slip("channels-apart", _ONE_AT_A_TIME, explained_apart)
    for channel, single in zip(solved.problem.observed_names, singles, strict=True):
        sentence = f"This is for the channel {channel} alone. The channels must not be treated one at a time."
        yield Slip("one-channel", sentence, partial(of_one, single))


@CHANNEL_SLIPS.of(Trait.LINEAR)
def _filters_apart(question: _Question) -> Iterator[Slip]:
    singles = _each_alone(question.solved)

    def shared(share: sp.Expr) -> Value:
        return tuple(share * item for single in singles for item in flattened(question.truth_for(single())))

    yield Slip("channels-apart", _ONE_AT_A_TIME, partial(shared, sp.S.One))
    sentence = f"{_ONE_AT_A_TIME} Averaging their estimates does not mend that."
    yield Slip("channels-averaged", sentence, partial(shared, sp.S.One / len(singles)))


@REARRANGED.of(Trait.LINEAR)
def _rearranged(question: _Question) -> Iterator[Slip]:
    names, value = question.solved.problem.observed_names, question.truth
    sentence = f"The channels are in another order. Here it is {', '.join(names)}."
    yield Slip("channels-reordered", sentence, lambda: value[::-1])

    def negated(place: int) -> Value:
        return tuple(-x if own == place else x for own, part in enumerate(value) for x in flattened(part))

    for place, channel in enumerate(names):
        sentence = (
            f"The filter for {channel} has the opposite sign. Books subtract a feedback filter or a noise reference, "
            "but here the outputs of all the channels are added."
        )
        yield Slip("opposite-sign", sentence, partial(negated, place))
