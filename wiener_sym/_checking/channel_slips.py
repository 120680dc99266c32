"""The slips of a filter on several channels."""

from collections.abc import Callable, Iterator
from functools import cache, partial

import sympy as sp

from wiener_sym._algebra.systems.support import Support
from wiener_sym._checking.answers import compared_value, flattened
from wiener_sym._checking.slips import Slip
from wiener_sym._errors import UnsupportedError
from wiener_sym._records import Value
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.solution import Solution

_ONE_AT_A_TIME = (
    "The channels were treated one at a time. They are correlated, so each filter must allow for what the others "
    "explain already: solve the equations of all the channels together."
)


def channel_slips(solved: Solution, name: str) -> Iterator[Slip]:
    problem, support = solved.problem, solved.support

    @cache
    def alone(place: int) -> Solution:
        if support is not None and not support.lags[place]:
            raise UnsupportedError("The channel has no lags.")
        return solve(problem.alone(place), solved.kind, support and Support.of(support.lags[place]))

    def each_alone(share: sp.Expr = sp.S.One) -> Value:
        return tuple(share * item for place in places for item in flattened(compared_value(alone(place), name)))

    def from_error(error: Callable[[], sp.Expr]) -> Callable[[], Value]:
        return error if name == "mse" else lambda: 10 * sp.log(solved.unfiltered_mse / error()) / sp.log(10)

    def explained_apart() -> sp.Expr:
        power = solved.write(problem.known_desired.at_zero(solved.solved_under.copy()))
        return power - sp.Add(*(power - alone(place).mse for place in places))

    places = range(len(problem.channels))
    if name in ("mse", "reduction_db"):
        yield _ONE_AT_A_TIME, from_error(explained_apart)
        for place, channel in enumerate(problem.observed_names):
            sentence = f"This is for the channel {channel} alone. The channels must not be treated one at a time."
            yield sentence, from_error(partial(lambda own: alone(own).mse, place))
    elif name in ("transfer", "difference_equation", "impulse_response", "taps", "kalman_gain"):
        yield _ONE_AT_A_TIME, each_alone
        yield (
            f"{_ONE_AT_A_TIME} Averaging their estimates does not mend that.",
            partial(each_alone, sp.S.One / len(places)),
        )
        yield from _rearranged(solved, name)


def _rearranged(solved: Solution, name: str) -> Iterator[Slip]:
    names, value = solved.problem.observed_names, compared_value(solved, name)
    yield f"The channels are in another order. Here it is {', '.join(names)}.", lambda: value[::-1]

    def negated(place: int) -> Value:
        return tuple(-x if own == place else x for own, part in enumerate(value) for x in flattened(part))

    for place, channel in enumerate(names):
        sentence = (
            f"The filter for {channel} has the opposite sign. Books subtract a feedback filter or a noise reference, "
            "but here the outputs of all the channels are added."
        )
        yield sentence, partial(negated, place)
