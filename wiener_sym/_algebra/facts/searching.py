"""Looks for parameter values in a region too thin or too far out for random draws to hit."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import exp, hypot, inf, isnan
from random import Random

import sympy as sp
from flint import ctx

from wiener_sym._algebra.facts.sampling import holds
from wiener_sym._algebra.facts.signs import NONZERO, Fact
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._errors import WienerError
from wiener_sym._symbols import Point

_STARTS, _STEPS = 3, 250
_TRIES_NEARBY = 60
_BITS = 128


def searched_points(
    facts: Sequence[Fact], symbols: Sequence[sp.Symbol], integers: frozenset[sp.Symbol]
) -> Iterator[Point]:
    """Walks towards where the facts hold, and then about in there. Floats only steer: each point is proved."""
    random = Random(0)

    def exact(place: list[float], step: float) -> Point:
        fractions = (Fraction(value).limit_denominator(int(100 / step) + 100) for value in place)
        return {s: sp.Rational(round(f) if s in integers else f) for s, f in zip(symbols, fractions, strict=True)}

    def moved(place: list[float], step: float) -> list[float]:
        # Moving only some of the parameters gets along a valley that is narrow in the others.
        chosen = random.sample(range(len(place)), random.randint(1, len(place)))
        jumps = [random.gauss(0, step) for _ in place]
        return [
            value + jump if i in chosen else value for i, (value, jump) in enumerate(zip(place, jumps, strict=True))
        ]

    for _ in range(_STARTS):
        place, step = [random.random() for _ in symbols], 1.0
        least = _shortfall(facts, exact(place, step))
        for _ in range(_STEPS):
            trial = moved(place, step)
            shortfall = _shortfall(facts, point := exact(trial, step))
            if shortfall == 0 and all(holds(fact, point) for fact in facts):
                yield point
                nearby = (exact(moved(trial, step / 2 ** (i % 6)), step / 2**6) for i in range(_TRIES_NEARBY))
                yield from (other for other in nearby if all(holds(fact, other) for fact in facts))
                return
            if shortfall < least or least == inf:
                place, least, step = trial, shortfall, min(2 * step, 1e30)
            else:
                step = max(step * exp(-0.2), 1e-30)


def _shortfall(facts: Sequence[Fact], point: Point) -> float:
    """Measure how far the facts are from holding."""
    total = 0.0
    for fact in facts:
        try:
            with ctx.workprec(_BITS):
                value = float(scalar_ball(fact.value, point).real.mid())
        except WienerError:
            return inf
        if isnan(value):
            return inf
        if not fact.signs >= NONZERO:
            total = hypot(total, min(value if 1 in fact.signs else -value, 0))
    return total
