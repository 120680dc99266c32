"""Polynomials in z^-1 and z with mpmath coefficients. The coefficient at lag i is that of z^-i."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul

from wiener_sym._verification.effort import mp, spend
from wiener_sym._verification.values import Number

_COST_OF_A_COEFFICIENT = 60


@dataclass(frozen=True)
class Laurent:
    first: int
    coefficients: tuple[Number, ...]

    @classmethod
    def of(cls, first: int, values: Sequence[Number], negligible: Number = 0) -> Laurent:
        """Without the zeros, or the negligible values, at either end."""
        kept = [i for i, value in enumerate(values) if (abs(value) > negligible if negligible else value)]
        return cls(first + kept[0], tuple(values[kept[0] : kept[-1] + 1])) if kept else cls(0, ())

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
        return Laurent(-self.last, self.coefficients[::-1])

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


def convolution(a: Laurent, b: Laurent, lags: range) -> list[Number]:
    """The product's coefficients at those lags, accurate relative to the largest of a times that of b."""
    for one, other in ((a, b), (b, a)):
        if any(isinstance(value, mp.mpc) for value in one.coefficients):
            parts = (Laurent(one.first, tuple(map(part, one.coefficients))) for part in (mp.re, mp.im))
            real, imaginary = (convolution(part, other, lags) for part in parts)
            return [x + mp.j * y for x, y in zip(real, imaginary, strict=True)]
    spend(len(lags) * min(len(a), len(b)) + _COST_OF_A_COEFFICIENT * (len(a) + len(b) + len(lags)) // 3)
    (forward, exponent_a), (backward, exponent_b) = _as_integers(a), _as_integers(b.mirrored())
    results = []
    for lag in lags:
        offset = lag - a.first - b.last
        start = max(-offset, 0)
        pairs = map(mul, forward[max(offset, 0) : max(offset + len(b), 0)], backward[start : start + len(a)])
        results.append(mp.mpf((sum(pairs), exponent_a + exponent_b)))
    return results


def _as_integers(polynomial: Laurent) -> tuple[list[int], int]:
    """Over one power of two: Python multiplies integers ten times as fast as mpmath does its numbers."""
    exponent = max((mp.mag(value) for value in polynomial.coefficients if value), default=0) - mp.prec
    return [int(mp.ldexp(value, -exponent)) for value in polynomial.coefficients], exponent
