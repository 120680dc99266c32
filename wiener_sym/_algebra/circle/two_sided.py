"""A rational function whose poles have been given their sides, and the values that follow from that."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import Any, TypeVar

import sympy as sp
from flint import acb

from wiener_sym._algebra.circle.roots import Factor
from wiener_sym._algebra.circle.sides import Sides
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant, Row, real_balls
from wiener_sym._algebra.named.forms import has_constants, is_named, row_of
from wiener_sym._algebra.scalars import series
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, TooLong, is_algebraic, parameters_of, term_budget
from wiener_sym._algebra.scalars.polynomial import Poly, product
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars

T = TypeVar("T")

# A value is written out while it has at most this many terms, and is a named constant beyond.
_MOST_TERMS_IN_CONSTANTS = 8
_MOST_TERMS_IN_NUMBERS = 40
_MOST_TERMS_IN_PARAMETERS = 600
_MOST_ORDER_IN_RADICALS = 40


@dataclass(frozen=True)
class TwoSided:
    """gain w^delay top(w) / (inner(w) outer(z) circle(w)). The poles of ``inner`` are causal.

    Its values are defined only once no factor is left in ``circle``.
    """

    top: Poly
    delay: int = 0
    inner: tuple[Factor, ...] = ()
    outer: tuple[Factor, ...] = ()
    circle: tuple[Factor, ...] = ()
    gain: Scalar = ONE

    @classmethod
    def of(cls, function: RationalFunction, sides_of: Callable[[Poly], Sides]) -> TwoSided:
        top, gain, delay = function.top, ONE, function.delay
        if top and parameters_of(*top) and not parameters_of(*top.normalised()):
            top, gain = top.normalised(), top[0]
        inner, outer, circle = [], [], []
        for factor, power in function.poles:
            sides = sides_of(factor)
            gain, delay = gain / sides.gain**power, delay - sides.outside.degree * power
            inner.append(Factor(sides.inside, power, factor))
            circle.append(Factor(sides.circle, power, factor, sides.inside.degree))
            outer.append(Factor(sides.outside, power, factor.mirrored()))
        return cls(top, delay, gathered(inner), gathered(outer), gathered(circle), gain)

    @cached_property
    def inner_product(self) -> Poly:
        return multiplied(self.inner)

    @cached_property
    def outer_product(self) -> Poly:
        return multiplied(self.outer)

    @property
    def parts(self) -> tuple[Poly, Poly, Poly, int]:
        return self.top, self.inner_product, self.outer_product, self.delay

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        return *map(row_of, self.parts[:3]), (sp.Integer(self.delay),)

    @property
    def coefficients(self) -> list[Scalar]:
        return [*self.top, *(c for factor in self.inner + self.outer for c in factor.poly)]

    def mirrored(self) -> TwoSided:
        """The function at 1/z."""
        return TwoSided(self.top.reversed(), -self.delay - self.top.degree, self.outer, self.inner, (), self.gain)

    def __mul__(self, other: TwoSided) -> TwoSided:
        """With nothing cancelled."""
        inner, outer = gathered(self.inner + other.inner), gathered(self.outer + other.outer)
        return TwoSided(self.top * other.top, self.delay + other.delay, inner, outer, (), self.gain * other.gain)

    def delayed(self, samples: int) -> TwoSided:
        return replace(self, delay=self.delay + samples)

    def sample(self, lag: int) -> Scalar:
        return self.samples(range(lag, lag + 1))[0]

    def samples(self, lags: range) -> list[Scalar]:
        values = self.written_out(lambda: series.samples(*self.parts, lags))
        if values is None:
            named = scalars(Sample.family(lags, *self.folded.rows))
            return [self.folded.gain * value for value in self._unless_silent(lags, named)]
        return [self.gain * value for value in values]

    def causal_part(self) -> TwoSided:
        top, gain = self.written_out(lambda: series.causal_numerator(*self.parts)), self.gain
        if top is None:
            lags = range(series.causal_length(self.top, self.inner_product, self.delay))
            named = scalars(CausalCoefficient.family(lags, *self.folded.rows))
            top, gain = Poly(self._unless_silent(lags, named)), self.folded.gain
        shift = top.valuation
        return TwoSided(top.shifted(-shift), shift, self.inner if top else (), gain=gain)

    def anticausal_part(self) -> TwoSided:
        return self.mirrored().delayed(-1).causal_part().delayed(1).mirrored()

    def causal_energy(self) -> Scalar:
        energy = self.written_out(lambda: series.causal_energy(*self.parts))
        if energy is None:
            return self.folded.gain**2 * scalar(CausalEnergy.named(0, *self.folded.rows))
        return self.gain**2 * energy

    @cached_property
    def folded(self) -> TwoSided:
        """With a numeric gain taken into the numerator, so that a named constant is the value itself."""
        return self if parameters_of(self.gain) else replace(self, top=self.top.scaled(self.gain), gain=ONE)

    def written_out(self, compute: Callable[[], T]) -> T | None:
        """None if the value would be too long to be of use."""
        coefficients = self.coefficients
        order = sum(factor.poly.degree * factor.power for factor in self.inner + self.outer)
        if all(is_algebraic(c) for c in coefficients):
            rational = all(p.flint is not None for p in self.parts[1:3])
            return compute() if rational or order <= _MOST_ORDER_IN_RADICALS else None
        if self.inner and self.outer and any(is_named(c) for f in self.inner + self.outer for c in f.poly):
            return None
        plain = parameters_of(*coefficients) or not has_constants(*coefficients)
        most = _MOST_TERMS_IN_PARAMETERS if plain else _MOST_TERMS_IN_NUMBERS
        if max(p.most_terms for p in self.parts[:3]) > most:
            return None
        try:
            with term_budget(_MOST_TERMS_IN_CONSTANTS if any(map(is_named, coefficients)) else most):
                return compute()
        except TooLong:
            return None

    def _unless_silent(self, lags: range, values: list[Scalar]) -> list[Scalar]:
        """Zero where the function's form alone rules a sample out: before it starts, or between its strides."""
        stride = gcd(*(factor.poly.stride for factor in self.inner + self.outer))
        live = {(self.delay + power) % stride for power, c in enumerate(self.top) if c != 0}
        first = -sp.oo if self.outer else self.delay
        last = sp.oo if self.inner else self.delay + self.top.degree
        return [v if i % stride in live and first <= i <= last else ZERO for i, v in zip(lags, values, strict=True)]


def gathered(factors: Iterable[Factor]) -> tuple[Factor, ...]:
    """Equal factors as one, without those that are 1 or whose powers cancel."""
    found: dict[Poly, Factor] = {}
    for factor in factors:
        old = found.get(factor.poly)
        found[factor.poly] = factor if old is None else replace(old, power=old.power + factor.power)
    return tuple(factor for factor in found.values() if factor.power and factor.poly.degree > 0)


def multiplied(factors: Iterable[Factor]) -> Poly:
    return product(factor.poly**factor.power for factor in factors)


class _OfTwoSided(Constant):
    """Its rows are P, E, O in powers of z, and (d,): the function z^-d P/(E O), poles of E causal."""

    is_real = True

    @staticmethod
    def parts(rows: Sequence[Row]) -> tuple[Poly, Poly, Poly, int]:
        top, inner, outer = (Poly(real_balls(row)) for row in rows[:3])
        return top, inner, outer, int(rows[3][0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        top, *denominators = (Poly(scalars(row)) for row in rows[:3])
        causal, anticausal = ((Factor(poly),) if poly.degree > 0 else () for poly in denominators)
        return written(cls.exactly(TwoSided(top, int(rows[3][0]), causal, anticausal), int(index)), Conditions())

    @staticmethod
    def exactly(function: TwoSided, index: int) -> Scalar:
        raise NotImplementedError


class Sample(_OfTwoSided):
    """The function's sequence at lag j."""

    letter = "s"

    @staticmethod
    def exactly(function: TwoSided, index: int) -> Scalar:
        return function.sample(index)

    def enclosure(self) -> acb:
        lag = int(self.index)
        return acb(series.samples(*self.parts(self.rows), range(lag, lag + 1))[0])


class CausalCoefficient(_OfTwoSided):
    """The coefficient of z^-j in C, where C/E is the function's causal part."""

    letter = "c"

    @staticmethod
    def exactly(function: TwoSided, index: int) -> Scalar:
        part = function.causal_part()
        return part.top[index - part.delay]

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [*series.causal_numerator(*cls.parts(rows)), *[0] * (len(rows[0]) + len(rows[1]))]


class CausalEnergy(_OfTwoSided):
    """The sum of the squares of the function's sequence over n >= 0."""

    letter = "W"
    stands_alone = True

    @staticmethod
    def exactly(function: TwoSided, index: int) -> Scalar:
        return function.causal_energy()

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [series.causal_energy(*cls.parts(rows))]
