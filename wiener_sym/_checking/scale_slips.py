"""The slips of scale in continuous time: a factor of 2 pi, hertz for radians, and one-sided levels."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import sympy as sp

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._checking.question import Question, Rules
from wiener_sym._checking.reading.answer import items_of
from wiener_sym._records import Value
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import LIKE_AMPLITUDE, Shape
from wiener_sym._symbols import CONTINUOUS, s, tau
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.mixture import Mixture, Source

_TURN = 2 * sp.pi
_POWER = "Power is the integral of S over omega/(2 pi), and white noise of level N has R(tau) = N delta(tau)."
_HERTZ = "Here s = j omega, with omega = 2 pi f in radians per unit of time."
_TWO_SIDED = "Spectra are two-sided here, so a one-sided level N0 is the level N0/2."
_LEVELS = (
    (
        "one-sided-level",
        sp.Integer(2),
        f"doubled, as when a one-sided level is taken for a two-sided one. {_TWO_SIDED}",
    ),
    ("two-sided-level", sp.S.Half, f"halved, as when a two-sided level is taken for a one-sided one. {_TWO_SIDED}"),
)
_TURNS = ((1, "multiplied"), (-1, "divided"))
_MAX_SOURCES = 4

SCALE_SLIPS = Rules()


class Level(NamedTuple):
    """Words for a part of the model, and a way to solve the problem again with that part's spectrum times a number."""

    words: str
    solve: Callable[[Scalar], Any]


@SCALE_SLIPS.of(time=CONTINUOUS)
def _of_the_value(question: Question[Any]) -> Iterator[Slip]:
    """Give the slips that change the right value itself, for a quantity that says how it scales."""
    if (scaling := question.quantity.scaling) is None:
        return

    def changed(weight: sp.Expr, stretch: sp.Expr = sp.S.One) -> Callable[[], Value]:
        stretched = {s: s / stretch, tau: tau * stretch}
        return lambda: tuple(weight * item.xreplace(stretched) for item in items_of(question.truth))

    for power, word in _TURNS:
        turn, size = _TURN**power, "large" if power > 0 else "small"
        sentence = f"This mixes up omega and hertz: its frequencies are too {size} by a factor of 2 pi. {_HERTZ}"
        in_hertz = partial(Slip, "hertz", sentence)
        if scaling.frequency:
            yield in_hertz(changed(turn**scaling.frequency))
            continue
        if scaling == LIKE_AMPLITUDE:
            yield Slip("two-pi", f"This is the factor of the spectrum {word} by 2 pi. {_POWER}", changed(sp.sqrt(turn)))
        yield Slip("two-pi", f"This is too {size} by a factor of 2 pi. {_POWER}", changed(turn))
        if question.shape is not Shape.NUMBER:
            yield in_hertz(changed(sp.S.One, turn))
        if question.shape is Shape.SEQUENCE:
            yield in_hertz(changed(turn, turn))
    for identifier, level, words in _LEVELS if scaling.level else ():
        yield Slip(identifier, f"Every spectrum was {words}", changed(level**scaling.level))


def level_slips(levels_of: Callable[[Any], Iterable[Level]]) -> Rules:
    """Make the slips that change one level in a kind's model, so that it must be solved again."""
    rules, turns = Rules(), tuple(("two-pi", _TURN**power, f"{word} by 2 pi. {_POWER}") for power, word in _TURNS)

    @rules.of(time=CONTINUOUS)
    def slips(question: Question[Any]) -> Iterator[Slip]:
        def value(level: Level, factor: sp.Expr) -> Value:
            return question.truth_for(level.solve(scalar(factor)))

        for (identifier, factor, words), level in product((*_LEVELS, *turns), levels_of(question.solved)):
            yield Slip(identifier, f"Here {level.words} was {words}", partial(value, level, factor))

    return rules


def white_floor(S: RationalFunction) -> RationalFunction | None:
    """Give the white part of a spectrum that has another part too."""
    return RationalFunction.constant(S.top[0], CONTINUOUS) if S.delay == 0 and S.poles else None


def sources_to_change(observed: Mixture, desired: Mixture | None = None) -> list[tuple[str, frozenset[str]]]:
    """Give the sets of sources whose levels may have been misread together. All at once only scale the result."""
    sources: dict[str, Source] = {
        source.identity: source for mixture in (observed, desired) if mixture for source, _ in mixture.terms
    }
    free = [identity for identity, source in sources.items() if not source.links]
    white = frozenset(i for i in free if sources[i].autocorrelation.rational.as_constant is not None)
    found: dict[frozenset[str], str] = {}
    if desired is not None:
        signal = frozenset(source.identity for source, _ in desired.terms)
        found = {frozenset(free) - signal: "the noise's level", frozenset(free) & signal: "the signal's spectrum"}
    found.setdefault(white, "the white noise's level")
    for identity in free[:_MAX_SOURCES]:
        found.setdefault(frozenset({identity}), "the level of one of the inputs")
    return [(words, chosen) for chosen, words in found.items() if 0 < len(chosen) < len(sources)]


def louder(mixture: Mixture, chosen: frozenset[str], level: Scalar) -> Mixture:
    def raised(source: Source) -> Source:
        own = source.autocorrelation
        return replace(source, autocorrelation=Correlation(own.rational.scaled(level), horizon=own.horizon))

    return replace(mixture, terms=tuple((raised(x) if x.identity in chosen else x, gain) for x, gain in mixture.terms))
