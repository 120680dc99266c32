"""A series in rational powers of a small positive number e, with exact coefficients and a bound on what is left out."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import inf

from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar

# An exact series has the order inf.
Order = Fraction | float


class TooFewTerms(Exception):
    """All the terms that are known have cancelled."""


class Expansion:
    """The sum of the ``terms``, by their powers of e, and of something no larger than a multiple of e^``order``."""

    def __init__(self, terms: Mapping[Fraction, Scalar], order: Order = inf) -> None:
        self.terms = {power: terms[power] for power in sorted(terms) if power < order and terms[power] != 0}
        self.order = order

    @classmethod
    def constant(cls, value: Scalar) -> Expansion:
        return cls({Fraction(0): value})

    def __getitem__(self, power: Fraction | int) -> Scalar:
        return self.terms.get(Fraction(power), ZERO)

    @property
    def lowest(self) -> Order:
        return next(iter(self.terms), self.order)

    @property
    def leading(self) -> tuple[Fraction, Scalar]:
        if not self.terms:
            raise TooFewTerms
        return next(iter(self.terms.items()))

    def __add__(self, other: Expansion) -> Expansion:
        return Expansion({p: self[p] + other[p] for p in {*self.terms, *other.terms}}, min(self.order, other.order))

    def __mul__(self, other: Expansion) -> Expansion:
        order = min(self.order + other.lowest, other.order + self.lowest)
        terms: dict[Fraction, Scalar] = {}
        for power, value in self.terms.items():
            for own, weight in other.terms.items():
                if power + own < order:
                    terms[power + own] = value * weight + terms.get(power + own, ZERO)
        return Expansion(terms, order)

    def scaled(self, weight: Scalar, power: Fraction = Fraction(0)) -> Expansion:
        return self * Expansion({power: weight})

    def cut(self, order: Order) -> Expansion:
        return Expansion(self.terms, min(order, self.order))

    @property
    def relative_rest(self) -> Expansion:
        """The series over its first term, less 1."""
        power, value = self.leading
        return self.scaled(1 / value, -power) + Expansion.constant(-ONE)

    def reciprocal(self, order: int) -> Expansion:
        power, value = self.leading
        return self.relative_rest.composed(lambda k: (-ONE) ** k, order).scaled(1 / value, -power)

    def composed(self, coefficient: Callable[[int], Scalar], order: int) -> Expansion:
        """Put the series, which must tend to 0, into the power series with those coefficients."""
        if self.lowest <= 0:
            raise TooFewTerms
        total, power, count = Expansion.constant(coefficient(0)), Expansion.constant(ONE), 0
        while power.terms and (self.terms or self.order != inf):
            power, count = (power * self).cut(order), count + 1
            total += power.scaled(coefficient(count)) + Expansion({}, power.order)
        return total
