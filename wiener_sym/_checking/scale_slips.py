"""The slips of scale in continuous time: a factor of 2 pi, hertz for radians, and one-sided levels."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import sympy as sp

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._checking.answers import SHAPES, Shape, compared_value, items_of
from wiener_sym._checking.slips import Slip
from wiener_sym._records import Value
from wiener_sym._symbols import CONTINUOUS, s, tau
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import Solved
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization, factor_spectrum
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.statistics import Statistics

_TURN = 2 * sp.pi
_POWER = "Power is the integral of S over omega/(2 pi), and white noise of level N has R(tau) = N delta(tau)."
_HERTZ = "Here s = j omega, with omega = 2 pi f in radians per unit of time."
_TWO_SIDED = "Spectra are two-sided here, so a one-sided level N0 is the level N0/2."
_LEVELS = (
    (sp.Integer(2), f"doubled, as when a one-sided level is taken for a two-sided one. {_TWO_SIDED}"),
    (sp.S.Half, f"halved, as when a two-sided level is taken for a one-sided one. {_TWO_SIDED}"),
)
_TURNS = ((1, "multiplied"), (-1, "divided"))
# The power of a spectrum's level that each grows with.
_GROWTH = dict.fromkeys(("mse", "unfiltered_mse", "innovation_variance", "variance"), sp.S.One)
_GROWTH |= {"spectrum": sp.S.One, "autocorrelation": sp.S.One, "plus": sp.S.Half, "minus": sp.S.Half}
_MAX_SOURCES = 4

# Words for a part of the model, and a way to solve the problem again with that part's spectrum times a number.
_Part = tuple[str, Callable[[Scalar], Solved]]


def scale_slips(solved: Solved, name: str) -> Iterator[Slip]:
    """Those that change the right value itself."""
    if name in ("mean", "offset", "reduction_db"):
        return

    def changed(weight: sp.Expr, stretch: sp.Expr = sp.S.One) -> Callable[[], Value]:
        stretched = {s: s / stretch, tau: tau * stretch}
        return lambda: tuple(weight * item.xreplace(stretched) for item in items_of(compared_value(solved, name)))

    shape = SHAPES[name]
    for power, word in _TURNS:
        turn, size = _TURN**power, "large" if power > 0 else "small"
        in_hertz = f"This mixes up omega and hertz: its frequencies are too {size} by a factor of 2 pi. {_HERTZ}"
        if shape in (Shape.ROOTS, Shape.REGION) or name == "kalman_gain":
            yield in_hertz, changed(turn)
            continue
        if name in ("plus", "minus"):
            yield f"This is the factor of the spectrum {word} by 2 pi. {_POWER}", changed(sp.sqrt(turn))
        yield f"This is too {size} by a factor of 2 pi. {_POWER}", changed(turn)
        if shape is not Shape.NUMBER:
            yield in_hertz, changed(sp.S.One, turn)
        if shape is Shape.SEQUENCE:
            yield in_hertz, changed(turn, turn)
    for level, words in _LEVELS if name in _GROWTH else ():
        yield f"This comes of every spectrum being {words}", changed(level ** _GROWTH[name])


def level_slips(solved: Solved, name: str) -> Iterator[Slip]:
    """Those that change one level in the model, so that it must be solved again."""

    def value(solve: Callable[[Scalar], Solved], level: sp.Expr) -> Value:
        return compared_value(solve(scalar(level)), name)

    turns = tuple((_TURN**power, f"{word} by 2 pi. {_POWER}") for power, word in _TURNS)
    parts = list(_parts(solved))
    for level, words in (*_LEVELS, *turns):
        for part, solve in parts:
            yield f"This comes of {part} being {words}", partial(value, solve, level)


def _parts(solved: Solved) -> Iterator[_Part]:
    if isinstance(solved, Solution):
        problem = solved.problem
        for words, change in _of_sources(problem) if problem.mixtures else _of_spectra(problem):
            yield words, partial(lambda own, level: solved.solved_for(own(level)), change)
    elif isinstance(solved, Statistics):
        for words, chosen in _choices(solved.mixture):
            yield words, partial(lambda own, c: replace(solved, mixture=_louder(solved.mixture, own, c)), chosen)
    elif isinstance(solved, Factorization) and (floor := _floor(solved.S)):
        S, conditions = solved.S, solved.posed_under
        yield "the white noise's level", lambda c: factor_spectrum(S + floor.scaled(c - 1), conditions, (), None)


def _floor(S: RationalFunction) -> RationalFunction | None:
    """The white part of a spectrum that has another part too."""
    return RationalFunction.constant(S.top[0], CONTINUOUS) if S.delay == 0 and S.poles else None


def _choices(observed: Mixture, desired: Mixture | None = None) -> list[tuple[str, frozenset[str]]]:
    """Sources whose levels may have been misread together. All of them at once just scale the result."""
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


def _louder(mixture: Mixture, chosen: frozenset[str], level: Scalar) -> Mixture:
    def louder(source: Source) -> Source:
        own = source.autocorrelation
        return replace(source, autocorrelation=Correlation(own.rational.scaled(level), horizon=own.horizon))

    return replace(mixture, terms=tuple((louder(x) if x.identity in chosen else x, gain) for x, gain in mixture.terms))


def _of_sources(problem: Problem) -> Iterator[tuple[str, Callable[[Scalar], Problem]]]:
    def changed(chosen: frozenset[str], level: Scalar) -> Problem:
        d, x = (_louder(mixture, chosen, level) for mixture in problem.mixtures)
        channel = replace(problem.only_channel, correlations=(x.correlation_with(x),), cross=d.correlation_with(x))
        return replace(problem, channels=(channel,), desired=d.correlation_with(d), mixtures=(d, x))

    desired, observed = problem.mixtures
    return ((words, partial(changed, chosen)) for words, chosen in _choices(observed, desired))


def _of_spectra(problem: Problem) -> Iterator[tuple[str, Callable[[Scalar], Problem]]]:
    """With no model, the noise is what S_x has beside an even S_dx, or else its white part."""

    def changed(noise: RationalFunction, level: Scalar) -> Problem:
        observed = Correlation(problem.S_x + noise.scaled(level - 1))
        return replace(problem, channels=(replace(problem.only_channel, correlations=(observed,)),))

    is_added = problem.desired is None or problem.power_only or problem.desired.rational == problem.S_dx
    if is_added and problem.S_dx == problem.S_dx.mirrored():
        yield "the noise's level", partial(changed, problem.S_x - problem.S_dx)
    if floor := _floor(problem.S_x):
        yield "the noise's level", partial(changed, floor)
