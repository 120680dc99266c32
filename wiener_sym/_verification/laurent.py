"""Polynomials in z^-1 and z with mpmath coefficients. The coefficient at lag i is that of z^-i."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul

from mpmath.libmp import from_man_exp, round_nearest, to_fixed

from wiener_sym._verification.effort import mp, spend
from wiener_sym._verification.integer_products import product_coefficients
from wiener_sym._verification.values import Number

_COST_OF_A_COEFFICIENT = 60
_FEW = 4
MAX_SPREAD = 2000


@dataclass(frozen=True)
class Laurent:
    first: int
    coefficients: tuple[Number, ...]

    @classmethod
    def of(cls, first: int, values: Sequence[Number], negligible: Number = 0) -> Laurent:
        """Without the zeros, or the negligible values, at either end."""
        places = range(len(values))
        start, end = (next((i for i in way if abs(values[i]) > negligible), -1) for way in (places, places[::-1]))
        return cls(first + start, tuple(values[start : end + 1])) if start >= 0 else cls(0, ())

    def __len__(self) -> int:
        return len(self.coefficients)

    @property
    def last(self) -> int:
        return self.first + len(self) - 1

    def at(self, lag: int) -> Number:
        return self.coefficients[lag - self.first] if self.first <= lag <= self.last else mp.zero

    def over(self, lags: Iterable[int]) -> list[Number]:
        return [self.at(lag) for lag in lags]

    def delayed(self, samples: int) -> Laurent:
        return Laurent(self.first + samples, self.coefficients)

    def mirrored(self) -> Laurent:
        """Reversed and conjugated, which on the unit circle is its conjugate."""
        return Laurent(-self.last, tuple(value.conjugate() for value in self.coefficients[::-1]))

    def every_other(self, parity: int) -> Laurent:
        """The coefficient at lag 2i + parity, moved to lag i."""
        skipped = (parity - self.first) % 2
        return Laurent((self.first + skipped) // 2, self.coefficients[skipped::2])

    def __neg__(self) -> Laurent:
        return Laurent(self.first, tuple(-value for value in self.coefficients))

    def __mul__(self, other: Laurent) -> Laurent:
        if len(self) > len(other):
            return other * self
        first = self.first + other.first
        if self.coefficients == (mp.one,):
            return other.delayed(self.first)
        if len(self) <= 2:
            # Term by term, which keeps the digits of the smallest coefficients too.
            spend(_COST_OF_A_COEFFICIENT * len(other))
            return laurent_sum(
                Laurent(lag, tuple(scale * value for value in other.coefficients))
                for lag, scale in enumerate(self.coefficients, first)
            )
        return Laurent.of(first, convolution(self, other, range(first, self.last + other.last + 1)))


UNIT = Laurent(0, (mp.one,))


def laurent_sum(terms: Iterable[Laurent]) -> Laurent:
    sums: dict[int, Number] = {}
    for term in terms:
        for lag, value in enumerate(term.coefficients, term.first):
            sums[lag] = sums[lag] + value if lag in sums else value
    lags = range(min(sums, default=0), max(sums, default=0) + 1)
    spend(len(lags))
    return Laurent.of(lags.start, [sums.get(lag, mp.zero) for lag in lags])


def laurent_product(factors: Sequence[Laurent]) -> Laurent:
    """In halves, and with the digits of the smallest coefficients kept too."""
    if len(factors) <= _FEW:
        return reduce(mul, factors, UNIT)
    a, b = laurent_product(factors[: len(factors) // 2]), laurent_product(factors[len(factors) // 2 :])
    first, spread = a.first + b.first, max(spread_of(a), spread_of(b))
    if spread > MAX_SPREAD:
        return reduce(mul, factors)
    return Laurent.of(first, convolution(a, b, range(first, a.last + b.last + 1), spread))


def spread_of(polynomial: Laurent) -> int:
    """In bits, from its smallest coefficient to its largest."""
    sizes = [mp.mag(value) for value in polynomial.coefficients if value]
    return int(max(sizes, default=0) - min(sizes, default=0))


def convolution(a: Laurent, b: Laurent, lags: range, spare_bits: int = 0) -> list[Number]:
    """The product's coefficients at those lags, accurate relative to the largest of a times that of b."""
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
    """Over one power of two: Python multiplies integers ten times as fast as mpmath does its numbers."""
    parts = [value._mpf_ for value in polynomial.coefficients]
    lowest = max((exponent + length for _, mantissa, exponent, length in parts if mantissa), default=0) - bits
    return [int(to_fixed(part, -lowest)) for part in parts], lowest
