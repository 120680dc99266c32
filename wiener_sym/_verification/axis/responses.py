"""The time function of a transform along a line, with no root computed.

A term is a polynomial, which is impulses, plus A/Q with the poles to the left of the line, plus the like to its right.
The sum of the residues of exp(s t) A/Q needs only exp(s t) modulo Q, and squaring that doubles t. So times that double
cost one product each, and they span every time scale of a model.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from wiener_sym._verification.axis.halves import Line, halves, middle_of, octaves
from wiener_sym._verification.axis.transforms import Transform, growth, octaves_of, pole_factors, poles_at_zero
from wiener_sym._verification.effort import Unresolved, mp, per_precision, spend
from wiener_sym._verification.laurent import UNIT, ZERO, Laurent, falling_series, laurent_product
from wiener_sym._verification.ratios import Ratio
from wiener_sym._verification.values import Number, to_mpmath

# The times run from this many octaves below the shortest time constant to this many above the longest.
_OCTAVES_BELOW, _OCTAVES_ABOVE = 2, 6
_TAYLOR_OCTAVES = 6
_COST_OF_A_TIME = 500
# Typical of Euclid's algorithm. Where it loses more, the two runs of a check differ, and the precision rises.
_BITS_LOST_PER_POLE = 8


class Instant(NamedTuple):
    """A time, as the knot before it with the steps since, and the knot after it with the steps until.

    A knot is where a term starts. Each mode is followed from a knot in the direction in which it dies away.
    """

    since: tuple[Number, ...]
    until: tuple[Number, ...] = ()

    @property
    def time(self) -> Number:
        return mp.fsum(self.since) if self.since else self.until[0] - mp.fsum(self.until[1:])


class _Exponentials:
    """The values of exp(s t) modulo one polynomial, at the times that have been asked for."""

    def __init__(self, modulus: Laurent) -> None:
        self.modulus = modulus
        self.short = mp.ldexp(1, -octaves([modulus]).stop - _TAYLOR_OCTAVES)
        self.known = {mp.zero: UNIT}

    def at(self, time: Number) -> Laurent:
        longer = []
        while time not in self.known and time > self.short:
            longer.append(time)
            time = mp.ldexp(time, -1)
        if time not in self.known:
            terms = [mp.one]
            for power in range(1, self.modulus.last + mp.prec // _TAYLOR_OCTAVES):
                terms.append(terms[-1] * time / power)
            self.known[time] = Laurent.of(0, terms) % self.modulus
        value = self.known[time]
        for time in reversed(longer):
            value = self.known[time] = (value * value) % self.modulus
        return value


_exponentials = per_precision(32)(_Exponentials)


class _Modes:
    """What the poles to the left of the line give a term, from its knot on."""

    def __init__(self, term: Ratio, line: Line) -> None:
        sides = [halves(factor, line) for factor in pole_factors(term)]
        # In a fixed order the same factors round to the same product, and so terms can share their exponentials.
        bottom = laurent_product(sorted((left for left, _ in sides if left.last), key=hash))
        rest = laurent_product([right for _, right in sides])
        # Division by a monic polynomial is quicker.
        bottom, rest, top = bottom.divided_by(bottom.leading), rest.times(bottom.leading), ZERO
        if bottom.last:
            with mp.extraprec(_BITS_LOST_PER_POLE * bottom.last):
                whole = term.top.delayed(poles_at_zero(term)) % bottom
                top = (whole * _inverse_modulo(rest, bottom)) % bottom
        self.bottom, self.exponentials = bottom, _exponentials(bottom)
        self.tops: dict[tuple[Number, ...], Laurent] = {(): top}
        self.slopes: dict[tuple[Number, ...], list[Number]] = {}

    def after(self, steps: tuple[Number, ...]) -> Number:
        """Return the value at the sum of the steps."""
        if not self.tops[()]:
            return mp.zero
        start, last = steps[:-1], self.exponentials.at(steps[-1])
        if start not in self.slopes:
            top = self._top_after(start)
            vanishing = [mp.zero] * (self.bottom.last - 1 - top.last)
            self.slopes[start] = vanishing + falling_series(top, self.bottom, top.last + 1)
        return mp.fdot(zip(last.coefficients, self.slopes[start][last.first :], strict=False))

    def _top_after(self, steps: tuple[Number, ...]) -> Laurent:
        done = next(count for count in range(len(steps), -1, -1) if steps[:count] in self.tops)
        top = self.tops[steps[:done]]
        for count in range(done, len(steps)):
            top = self.tops[steps[: count + 1]] = (top * self.exponentials.at(steps[count])) % self.bottom
        return top


_modes = per_precision(64)(_Modes)


def _inverse_modulo(polynomial: Laurent, modulus: Laurent) -> Laurent:
    """Find the inverse by Euclid's algorithm."""
    a, b, before, multiple = modulus, polynomial % modulus, ZERO, UNIT
    while b.last > 0:
        a, b, before, multiple = b, a % b, multiple, before + -(a // b) * multiple
    if not b:
        raise Unresolved
    return multiple.divided_by(b.leading)


def _values(lead: sp.Expr, term: Ratio, line: Line, instants: Sequence[Instant]) -> Iterator[Number]:
    knot, later, earlier = to_mpmath(-lead), None, None
    for since, until in instants:
        if since and since[0] >= knot:
            later = later or _modes(term, line)
            yield later.after((since[0] - knot, *since[1:]))
        else:
            earlier = earlier or _modes(term.stretched(-mp.one), line.mirrored())
            yield earlier.after((knot - until[0], *until[1:]))


def values_of(function: Transform, line: Line, instants: Sequence[Instant]) -> list[Number]:
    rows = [list(_values(lead, term, line, instants)) for lead, term in function.terms.items()]
    return [mp.fsum(row[place] for row in rows) for place in range(len(instants))]


def first_value(function: Transform, line: Line) -> Number:
    """Return the value at t = 0+, after any impulse."""
    later = [knot for lead in function.terms if (knot := to_mpmath(-lead)) > 0]
    return values_of(function, line, [Instant((mp.zero,), (min(later), min(later)) if later else ())])[0]


def impulses_of(function: Transform) -> dict[tuple[sp.Expr, int], Number]:
    """Return the weight of each impulse, by its knot and the order of its derivative."""
    quotients = {lead: term.top // term.bottom for lead, term in function.terms.items() if growth(term) >= 0}
    return {(-lead, order): q.at(order) for lead, q in quotients.items() for order in range(q.last + 1)}


@dataclass(frozen=True)
class Grid:
    """Where time functions are compared: first the impulses, then the instants.

    An impulse counts as the height that it would have if it lasted 1/``rate``.
    """

    impulses: tuple[tuple[sp.Expr, int], ...]
    instants: tuple[Instant, ...]
    rate: Number

    @classmethod
    def telling(cls, functions: Sequence[Transform], marks: Iterable[tuple[sp.Expr, int]] = ()) -> "Grid":
        """Make a grid for the functions. ``marks`` are more knots, each with its highest order of impulse."""
        orders: dict[sp.Expr, int] = {sp.S.Zero: 0}
        for knot, order in [*marks, *((-lead, growth(term)) for f in functions for lead, term in f.terms.items())]:
            orders[knot] = max(orders.get(knot, 0), order)
        span = octaves_of(functions)
        impulses = tuple((knot, order) for knot in sorted(orders, key=to_mpmath) for order in range(orders[knot] + 1))
        return cls(impulses, tuple(_instants(sorted(set(map(to_mpmath, orders))), span)), middle_of(span))

    def where(self, *, causal: bool) -> "Grid":
        """Return the part of the grid with t >= 0, or the rest."""
        impulses = tuple(each for each in self.impulses if (to_mpmath(each[0]) >= 0) == causal)
        return Grid(impulses, tuple(each for each in self.instants if (each.time > 0) == causal), self.rate)

    def listed(self, impulses: dict[tuple[sp.Expr, int], Number], values: Sequence[Number], line: Line) -> list[Number]:
        """List the heights and the values, weighted by exp(-place t) so that they grow in neither direction."""
        heights = [impulses.get(each, 0) * self.rate ** (each[1] + 1) for each in self.impulses]
        times = [*(to_mpmath(knot) for knot, _ in self.impulses), *(instant.time for instant in self.instants)]
        return [value * mp.exp(-line.place * time) for value, time in zip([*heights, *values], times, strict=True)]

    def samples(self, function: Transform, line: Line) -> list[Number]:
        return self.listed(impulses_of(function), values_of(function, line, self.instants), line)

    def __str__(self) -> str:
        times = [instant.time for instant in self.instants]
        return f"impulses, and {len(times)} times from {mp.nstr(min(times), 2)} to {mp.nstr(max(times), 2)}"


def _instants(knots: Sequence[Number], span: range) -> Iterator[Instant]:
    powers = range(-span[-1] - _OCTAVES_BELOW, -span[0] + _OCTAVES_ABOVE + 1)
    spend(_COST_OF_A_TIME * len(powers) * len(knots))
    # Irrational, so that no wave of a model is zero at them all.
    for step in (mp.ldexp(mp.euler, power) for power in powers):
        yield from (Instant((), (knots[0], step)), Instant((knots[-1], step)))
    for start, end in pairwise(knots):
        count = max(mp.mag((end - start) * mp.pi) - powers.start, _OCTAVES_ABOVE)
        spend(_COST_OF_A_TIME * count**2)
        steps = [mp.ldexp(end - start, -halvings) for halvings in range(1, count)]
        for place, step in enumerate(steps, 1):
            yield Instant((start, step), (end, *steps[:place]))
            if place > 1:
                yield Instant((start, *steps[:place]), (end, step))
