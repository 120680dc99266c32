"""Polynomials with mpmath coefficients, whose powers may be negative.

The coefficient at lag i is that of z^-i, or in continuous time that of s^i. Sums and products keep the digits of every
coefficient, however small, because each rules some band of frequencies on the axis. On the unit circle the largest
rules them all, so there ``rough_product`` and ``convolution`` do, and they are quicker.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import starmap
from operator import add, mul

from mpmath.libmp import from_man_exp, round_nearest, to_fixed

from wiener_sym._verification.effort import mp, spend
from wiener_sym._verification.integer_products import product_coefficients
from wiener_sym._verification.values import Number, largest_size

_COST_OF_A_PRODUCT = 4
_COST_OF_A_COEFFICIENT = 60
# So many factors are multiplied in turn. That decides the rounding, and so the count of digits that a report prints.
FEW_FACTORS = 4
# Where the coefficients' sizes span more bits than this, integers would be too long, and a product goes term by term.
_MAX_SPREAD = 2000


@dataclass(frozen=True)
class Laurent:
    """The ``coefficients`` at the lags from ``first`` on. The zero polynomial has none."""

    first: int
    coefficients: tuple[Number, ...]

    @classmethod
    def of(cls, first: int, values: Sequence[Number], negligible: Number = 0) -> Laurent:
        """Make a polynomial without the zeros, or the negligible values, at either end."""
        counts = (lambda value: abs(value) > negligible) if negligible else bool
        start, stop = 0, len(values)
        while start < stop and not counts(values[start]):
            start += 1
        while start < stop - 1 and not counts(values[stop - 1]):
            stop -= 1
        return cls(first + start, tuple(values[start:stop])) if start < stop else ZERO

    def __len__(self) -> int:
        return len(self.coefficients)

    @property
    def last(self) -> int:
        return self.first + len(self.coefficients) - 1

    @property
    def leading(self) -> Number:
        return self.at(self.last)

    def at(self, lag: int) -> Number:
        place = lag - self.first
        return self.coefficients[place] if 0 <= place < len(self.coefficients) else mp.zero

    def value_at(self, place: Number) -> Number:
        """Return the value where s, or 1/z, is ``place``."""
        return mp.polyval(self.coefficients[::-1], place) * place**self.first if self else mp.zero

    def over(self, lags: Iterable[int]) -> list[Number]:
        return [self.at(lag) for lag in lags]

    def delayed(self, samples: int) -> Laurent:
        return Laurent(self.first + samples, self.coefficients)

    def times(self, number: Number) -> Laurent:
        if number == 1:
            return self
        return Laurent(self.first, tuple(number * value for value in self.coefficients)) if number else ZERO

    def divided_by(self, number: Number) -> Laurent:
        return self if number == 1 else Laurent(self.first, tuple(value / number for value in self.coefficients))

    def stretched(self, radius: Number) -> Laurent:
        """Weight the coefficient at each lag by radius^-lag."""
        terms = enumerate(self.coefficients, self.first)
        return Laurent(self.first, tuple(value / radius**lag for lag, value in terms))

    def mirrored(self) -> Laurent:
        """Reverse and conjugate the coefficients, which on the unit circle conjugates the value."""
        return Laurent(-self.last, tuple(value.conjugate() for value in self.coefficients[::-1]))

    def every_other(self, parity: int) -> Laurent:
        """Move the coefficient at lag 2i + parity to lag i, and drop the others."""
        skipped = (parity - self.first) % 2
        return Laurent((self.first + skipped) // 2, self.coefficients[skipped::2])

    def __neg__(self) -> Laurent:
        return Laurent(self.first, tuple(-value for value in self.coefficients))

    def __add__(self, other: Laurent) -> Laurent:
        return laurent_sum([self, other])

    def __mul__(self, other: Laurent) -> Laurent:
        if len(self) > len(other):
            return other * self
        if len(self) <= 2:
            parts = [other.times(scale).delayed(lag) for lag, scale in enumerate(self.coefficients, self.first)]
            return parts[0] if len(parts) == 1 else laurent_sum(parts)
        lags = range(self.first + other.first, self.last + other.last + 1)
        return Laurent.of(lags.start, _fine_convolution(self, other, lags))

    def __floordiv__(self, bottom: Laurent) -> Laurent:
        return Laurent.of(0, falling_series(self, bottom, max(self.last - bottom.last + 1, 0))[::-1])

    def __mod__(self, bottom: Laurent) -> Laurent:
        if self.last < bottom.last:
            return self
        taken, degree = -(self // bottom), bottom.last - 1
        # A leading coefficient that is only rounding would ruin the next division.
        while degree >= 0 and not _net([self.at(degree), *starmap(mul, _pairs_at(taken, bottom, degree))]):
            degree -= 1
        powers = range(degree + 1)
        return Laurent.of(0, list(map(add, self.over(powers), _fine_convolution(taken, bottom, powers))))


ZERO, UNIT = Laurent(0, ()), Laurent(0, (mp.one,))


def span_of(a: Laurent, b: Laurent) -> range:
    """Return a range of lags that holds the coefficients of both polynomials."""
    return range(min(a.first, b.first), max(a.last, b.last) + 1)


def _net(terms: Sequence[Number]) -> Number:
    """Add the terms, and give zero if only rounding is left. Degrees and poles at s = 0 depend on telling that."""
    if len(terms) == 1:
        return terms[0]
    total = reduce(add, terms)
    return mp.zero if _is_rounding(total, largest_size(terms)) else total


def laurent_sum(terms: Iterable[Laurent]) -> Laurent:
    by_lag: dict[int, list[Number]] = defaultdict(list)
    for term in terms:
        for lag, value in enumerate(term.coefficients, term.first):
            by_lag[lag].append(value)
    lags = range(min(by_lag, default=0), max(by_lag, default=0) + 1)
    spend(len(lags))
    return Laurent.of(lags.start, [_real_if_it_is(_net(by_lag.get(lag, [mp.zero]))) for lag in lags])


def laurent_product(factors: Sequence[Laurent]) -> Laurent:
    """Multiply a few factors in turn, and more in halves, so that most of the work is in a few long products."""
    if len(factors) <= FEW_FACTORS:
        return reduce(mul, factors, UNIT)
    half = len(factors) // 2
    return laurent_product(factors[:half]) * laurent_product(factors[half:])


def falling_series(top: Laurent, bottom: Laurent, count: int) -> list[Number]:
    """Return the first coefficients of top/bottom, in falling powers of s."""
    spend(_COST_OF_A_PRODUCT * count * bottom.last)
    highest, *lower = bottom.coefficients[::-1]
    series: list[Number] = []
    for value in top.over(range(top.last, top.last - count, -1)):
        series.append((value - mp.fdot(zip(lower, reversed(series), strict=False))) / highest)
    return series


def rough_product(a: Laurent, b: Laurent) -> Laurent:
    """Multiply with an error that is small only beside the largest coefficients."""
    if min(len(a), len(b)) <= 2:
        spend(_COST_OF_A_COEFFICIENT * max(len(a), len(b)))
        return a * b
    lags = range(a.first + b.first, a.last + b.last + 1)
    return Laurent.of(lags.start, convolution(a, b, lags))


def _fine_convolution(a: Laurent, b: Laurent, lags: range) -> list[Number]:
    """Return the product's coefficients at those lags, each with digits of its own."""
    if (spread := max(_spread(a), _spread(b))) <= _MAX_SPREAD:
        values = convolution(a, b, lags, spread)
    else:
        spend(_COST_OF_A_PRODUCT * len(a) * len(b))
        values = [mp.fdot(_pairs_at(a, b, lag)) for lag in lags]
    return list(map(_real_if_it_is, values))


def _pairs_at(a: Laurent, b: Laurent, lag: int) -> list[tuple[Number, Number]]:
    """Return the pairs of coefficients whose products fall on that lag."""
    left, right, place = a.coefficients, b.coefficients, lag - a.first - b.first
    return [(left[i], right[place - i]) for i in range(max(place - len(right) + 1, 0), min(place + 1, len(left)))]


def convolution(a: Laurent, b: Laurent, lags: range, spare_bits: int = 0) -> list[Number]:
    """Return the product's coefficients at those lags, accurate beside the largest of a times the largest of b."""
    for one, other in ((a, b), (b, a)):
        if mp.mpc in map(type, one.coefficients):
            parts = (Laurent(one.first, tuple(map(part, one.coefficients))) for part in (mp.re, mp.im))
            real, imaginary = (convolution(part, other, lags, spare_bits) for part in parts)
            return [x + mp.j * y for x, y in zip(real, imaginary, strict=True)]
    spend(_COST_OF_A_COEFFICIENT * (len(a) + len(b) + len(lags)) // 6)
    (left, exponent_a), (right, exponent_b) = (_as_integers(side, mp.prec + spare_bits) for side in (a, b))
    first, exponent, bits = a.first + b.first, exponent_a + exponent_b, mp.prec
    sums = product_coefficients(left, right, range(lags.start - first, lags.stop - first))
    return [mp.make_mpf(from_man_exp(total, exponent, bits, round_nearest)) for total in sums]


def _as_integers(polynomial: Laurent, bits: int) -> tuple[list[int], int]:
    """Put the coefficients over one power of two. Python multiplies integers ten times as fast as mpmath's numbers."""
    parts = [value._mpf_ for value in polynomial.coefficients]
    lowest = max((exponent + length for _, mantissa, exponent, length in parts if mantissa), default=0) - bits
    return [int(to_fixed(part, -lowest)) for part in parts], lowest


def _spread(polynomial: Laurent) -> int:
    """Count the bits from the smallest coefficient to the largest."""
    sizes = [mp.mag(value) for value in polynomial.coefficients if value]
    return int(max(sizes, default=0) - min(sizes, default=0))


def _is_rounding(value: Number, beside: Number) -> bool:
    return not value or mp.mag(value) < mp.mag(beside) - 3 * mp.prec // 4


def _real_if_it_is(value: Number) -> Number:
    """Conjugate roots multiply out to real coefficients, which are four times as quick to work with."""
    return value.real if isinstance(value, mp.mpc) and _is_rounding(value.imag, value.real) else value
