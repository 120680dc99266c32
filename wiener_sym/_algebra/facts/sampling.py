"""Finds rational parameter values, spread out and repeatable, at which given facts hold."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import exp, hypot, inf, isnan
from random import Random

import sympy as sp
from flint import ctx, fmpq, fmpq_poly

from wiener_sym._algebra.facts.signs import NONZERO, Fact
from wiener_sym._algebra.numeric.balls import as_fmpq, ball_sign, refine
from wiener_sym._algebra.numeric.enclosures import counted_roots
from wiener_sym._algebra.scalars.field import MAX_DEGREE_TO_FACTOR, Element
from wiener_sym._algebra.scalars.inspection import generators_of, parameters_of, scalar_ball
from wiener_sym._errors import WienerError
from wiener_sym._symbols import Point

_TRIES_PER_POINT = 40
# After so many points of ordinary size come very small and very large values, and long shifts.
_ORDINARY_POINTS, _WIDE_DECADES, _LONGEST_SHIFT = 12, (-4, -2, -1, 1, 1, 2, 3, 5), 60
# The search, for a region too thin or too far out for random draws to hit.
_STARTS, _STEPS = 3, 250
_TRIES_NEARBY = 60
_BITS = 128


def sample_points(
    facts: Sequence[Fact], symbols: Sequence[sp.Symbol], integers: frozenset[sp.Symbol]
) -> Iterator[Point]:
    """Draws one parameter after another, and ends when many tries in a row have failed."""
    random, failures, round_number = Random(0), 0, 0
    needs = [parameters_of(fact.value) for fact in facts]
    while failures < _TRIES_PER_POINT:
        point: Point = {}
        scale = 1 / (1 + failures // 3) if failures % 3 else 1
        for symbol in random.sample(symbols, len(symbols)):
            # Every third try, some parameters reach further out than in the last.
            stretch = 4 ** (failures // 3) if failures and not failures % 3 and random.random() < 0.7 else 1
            is_wide = round_number >= _ORDINARY_POINTS and not failures and random.random() < 0.7
            stretch *= 10.0 ** random.choice(_WIDE_DECADES) if is_wide else 1
            ready = [f for f, need in zip(facts, needs, strict=True) if symbol in need <= {symbol, *point}]
            # Alternate rounds try the two signs first, so that a few points cover both.
            sign = (-1) ** (round_number >> (symbols.index(symbol) % 2))
            for value in _candidates(ready, point, symbol, random, scale * stretch * sign, symbol in integers):
                if all(holds(fact, {**point, symbol: value}) for fact in ready):
                    point[symbol] = value
                    break
            else:
                failures += 1
                break
        else:
            failures, round_number = 0, round_number + 1
            yield point


def holds(fact: Fact, point: Point) -> bool:
    """Say whether a fact is proved to hold at a point. It does not where its value is undefined or complex."""
    value = fact.value
    if isinstance(value, Element) and generators_of(value) <= point.keys():
        numbers = [as_fmpq(point.get(generator, sp.S.Zero)) for generator in value.field.generators]
        top, bottom = value.top(*numbers), value.bottom(*numbers)
        return bottom != 0 and (top * bottom > 0) - (top * bottom < 0) in fact.signs

    def sign() -> int | None:
        enclosure = scalar_ball(value, point)
        return ball_sign(enclosure.real) if enclosure.imag.contains(0) else None

    try:
        return refine(sign, most=512) in fact.signs
    except WienerError:
        return False


def _candidates(
    facts: list[Fact], point: Point, symbol: sp.Symbol, random: Random, scale: float, integer: bool
) -> Iterator[sp.Rational]:
    edges = sorted({0.0, *(edge for fact in facts for edge in _edges(fact, point, symbol))})
    if integer:
        furthest = int(min(5 * max(abs(scale), 1), _LONGEST_SHIFT))
        near = [round(edge) + step for edge in edges for step in range(-1, furthest)]
        yield from map(sp.Integer, random.sample(near, len(near)))
        return
    reach = abs(scale) * random.choice((1, 1, 4))
    gaps = list(pairwise([edges[0] - reach * max(1, -edges[0]), *edges, edges[-1] + reach * max(1, edges[-1])]))
    for attempt in range(6):
        random.shuffle(gaps)
        for low, high in sorted(gaps, key=lambda gap: (gap[0] + gap[1]) * scale < 0):
            fraction = random.uniform(0.05, 0.95) * min(1, abs(scale)) / (1 + attempt**2 * random.random())
            start, end = (low, high) if abs(low) <= abs(high) else (high, low)
            value = Fraction(start + (end - start) * fraction).limit_denominator(int(50 / (high - low) / fraction) + 1)
            yield sp.Rational(value.numerator, value.denominator)
    yield from (sp.Rational(Fraction(edge).limit_denominator(1000)) for edge in edges)


def _edges(fact: Fact, point: Point, symbol: sp.Symbol) -> list[float]:
    """Estimate where the fact changes sign as this one parameter moves."""
    value, field = fact.value, fact.value.field
    if symbol not in field.generators or any(g != symbol and g.has(symbol) for g in generators_of(value)):
        return []
    edges = []
    for polynomial in (value.top, value.bottom):
        rows = field.coefficients(polynomial, field.generators.index(symbol))
        in_symbol = fmpq_poly([_approximate(field.fraction(row), point) if row else 0 for row in rows])
        if in_symbol.degree() > MAX_DEGREE_TO_FACTOR:
            # The roots of a high power lie near these.
            edges += [-1.0, 1.0]
        else:
            edges += [float(root.real) for root in counted_roots(in_symbol) if root.imag.is_zero()]
    return [edge for edge in edges if abs(edge) < 1e300]


def _approximate(value: Element | fmpq, point: Point) -> fmpq:
    try:
        return scalar_ball(value, point).real.mid().fmpq()
    except ValueError:
        return fmpq(0)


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
        return [value + jumps[i] if i in chosen else value for i, value in enumerate(place)]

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
