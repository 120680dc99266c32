"""Polynomials in s. Their coefficients can be of any size, so each keeps its own digits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import starmap, zip_longest
from math import floor
from operator import add, mul

from wiener_sym._verification.effort import Unresolved, mp, spend
from wiener_sym._verification.laurent import MAX_SPREAD, Laurent, convolution, spread_of
from wiener_sym._verification.values import Number, largest_size

_COST_OF_A_PRODUCT = 4
_FEW = 4


@dataclass(frozen=True)
class Polynomial:
    """The constant comes first, and the last coefficient is not zero."""

    coefficients: tuple[Number, ...]

    @classmethod
    def of(cls, values: Iterable[Number]) -> Polynomial:
        coefficients = [_real_if_it_is(mp.mpmathify(value)) for value in values]
        while coefficients and not coefficients[-1]:
            coefficients.pop()
        return cls(tuple(coefficients))

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def leading(self) -> Number:
        return self.coefficients[-1] if self else mp.zero

    def at(self, place: Number) -> Number:
        return mp.polyval(self.coefficients[::-1], place) if self else mp.zero

    def times(self, number: Number) -> Polynomial:
        return Polynomial.of(number * value for value in self.coefficients)

    def monic(self) -> Polynomial:
        return Polynomial.of([*(value / self.leading for value in self.coefficients[:-1]), 1])

    def mirrored(self) -> Polynomial:
        """Its value at -s."""
        return Polynomial(tuple(-value if power % 2 else value for power, value in enumerate(self.coefficients)))

    def composed(self, top: Polynomial, bottom: Polynomial) -> Polynomial:
        """Its value at top/bottom, times bottom to its degree."""
        total, power = Polynomial(self.coefficients[-1:]), ONE
        for value in self.coefficients[-2::-1]:
            power *= bottom
            total = total * top + power.times(value)
        return total

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial.of(map(net, zip_longest(self.coefficients, other.coefficients, fillvalue=mp.zero)))

    def __mul__(self, other: Polynomial) -> Polynomial:
        a, b = self.coefficients, other.coefficients
        return Polynomial.of(_convolved(a, b, range(len(a) + len(b) - 1)))

    def series_over(self, bottom: Polynomial, count: int) -> list[Number]:
        """The first coefficients of the ratio, in falling powers of s."""
        spend(_COST_OF_A_PRODUCT * count * bottom.degree)
        tops, lower = self.coefficients[::-1], bottom.coefficients[-2::-1]
        series: list[Number] = []
        for place in range(count):
            known = mp.fdot(zip(lower, reversed(series), strict=False))
            series.append(((tops[place] if place < len(tops) else 0) - known) / bottom.leading)
        return series

    def __floordiv__(self, other: Polynomial) -> Polynomial:
        return Polynomial.of(self.series_over(other, max(self.degree - other.degree + 1, 0))[::-1])

    def __mod__(self, other: Polynomial) -> Polynomial:
        if self.degree < other.degree:
            return self
        taken, divisor = [-value for value in (self // other).coefficients], other.coefficients
        top = other.degree - 1
        # A leading coefficient that is only rounding would ruin the next division.
        while top >= 0 and not net([self.coefficients[top], *starmap(mul, _pairs(taken, divisor, top))]):
            top -= 1
        return Polynomial.of(map(add, self.coefficients, _convolved(taken, divisor, range(top + 1))))

    def inverse_modulo(self, modulus: Polynomial) -> Polynomial:
        """By Euclid's algorithm."""
        a, b, before, multiple = modulus, self % modulus, ZERO, ONE
        while b.degree > 0:
            a, b, before, multiple = b, a % b, multiple, before + (a // b).times(-1) * multiple
        if not b:
            raise Unresolved
        return multiple.times(1 / b.leading)


ZERO, ONE = Polynomial(()), Polynomial((mp.one,))


def product(factors: Iterable[Polynomial]) -> Polynomial:
    return reduce(mul, factors, ONE)


def net(terms: Sequence[Number]) -> Number:
    """Their sum, or zero if it is only rounding. Degrees and poles at s = 0 depend on telling the two apart."""
    total = mp.fsum(terms)
    return mp.zero if _is_rounding(total, largest_size(terms)) else total


def octaves(polynomials: Iterable[Polynomial]) -> range:
    """Powers of two that span the sizes of the roots, apart from any at 0. The largest may be four times the last."""
    ends = []
    for polynomial in polynomials:
        # The irrational factor keeps rounding from having a tie to break.
        sizes = [(power, mp.mag(abs(value) * mp.pi)) for power, value in enumerate(polynomial.coefficients) if value]
        if len(sizes) > 1:
            (first, lowest), (last, highest) = sizes[0], sizes[-1]
            ends.append(floor(min((lowest - size) / (power - first) for power, size in sizes[1:])))
            ends.append(-floor(min((highest - size) / (last - power) for power, size in sizes[:-1])))
    return range(min(ends, default=0), max(ends, default=0) + 1)


def middle_of(span: range) -> Number:
    """A frequency that is typical of those octaves. It is irrational, so that no root of a model lies at it."""
    return mp.ldexp(mp.euler, span[len(span) // 2] + 1)


def _convolved(a: Sequence[Number], b: Sequence[Number], powers: range) -> list[Number]:
    """Long ones are multiplied as integers, if those can hold the digits of every coefficient."""
    if min(len(a), len(b)) > _FEW:
        left, right = Laurent(0, tuple(a)), Laurent(0, tuple(b))
        if (spread := max(spread_of(left), spread_of(right))) <= MAX_SPREAD:
            return convolution(left, right, powers, spread)
    spend(_COST_OF_A_PRODUCT * len(a) * len(b))
    return [mp.fdot(_pairs(a, b, power)) for power in powers]


def _pairs(a: Sequence[Number], b: Sequence[Number], power: int) -> list[tuple[Number, Number]]:
    return [(a[i], b[power - i]) for i in range(max(power - len(b) + 1, 0), min(power + 1, len(a)))]


def _is_rounding(value: Number, beside: Number) -> bool:
    return not value or mp.mag(value) < mp.mag(beside) - 3 * mp.prec // 4


def _real_if_it_is(value: Number) -> Number:
    """Conjugate roots multiply out to real coefficients, which are four times as quick to work with."""
    return value.real if isinstance(value, mp.mpc) and _is_rounding(value.imag, value.real) else value
