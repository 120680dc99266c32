"""A rational function whose poles have been given their sides, and the values that follow from that."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain
from math import gcd
from typing import ClassVar, Self

import sympy as sp
from flint import acb, ctx, fmpq

from wiener_sym._algebra.circle.sorting import Sides
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant, Numbers, Row, series_of
from wiener_sym._algebra.named.forms import has_constants, is_named, row_of
from wiener_sym._algebra.numeric.balls import MAX_PRECISION, Ball, Floats, T, as_floats, refine
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, within_budget
from wiener_sym._algebra.scalars.inspection import (
    conjugate,
    is_algebraic,
    is_complex,
    parameters_of,
    plain_balls,
    squared_modulus,
)
from wiener_sym._algebra.scalars.polynomial import Poly, product
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.series import Series
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._effort import within_work
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._symbols import DISCRETE, Time

# A value is written out while it has at most this many terms, and is a named constant beyond.
_MAX_TERMS_IN_CONSTANTS = 8
_MAX_TERMS_IN_NUMBERS = 40
_MAX_TERMS_IN_PARAMETERS = 600
_MAX_ORDER_IN_RADICALS = 40
_MAX_WORK, _MAX_WORK_IN_RATIONALS = 2_000_000, 10_000_000
_MAX_COEFFICIENTS = 256
_BLOCK = 64


@dataclass(frozen=True)
class TwoSided:
    """scale z^-delay top(1/z), over ``causal_poles`` in powers of 1/z and ``anticausal_poles`` in powers of z."""

    time: ClassVar[Time] = DISCRETE

    top: Poly
    delay: int = 0
    causal_poles: tuple[Factor, ...] = ()
    anticausal_poles: tuple[Factor, ...] = ()
    scale: Scalar = ONE

    @classmethod
    def of(cls, function: RationalFunction, sides_of: Callable[[Poly], Sides], refusal: str) -> TwoSided:
        """A pole on the circle has no side, so it is refused with that message."""
        rest, on_circle = cls.apart_from_circle(function, sides_of)
        if on_circle:
            raise ModelError(refusal)
        return rest

    @classmethod
    def apart_from_circle(
        cls, function: RationalFunction, sides_of: Callable[[Poly], Sides]
    ) -> tuple[TwoSided, tuple[Factor, ...]]:
        """The function without its poles on the circle, and those poles."""
        top, scale, delay = function.top, ONE, function.delay
        if top and parameters_of(*top) and not parameters_of(*top.normalised()):
            top, scale = top.normalised(), top[0]
        parts = []
        for factor, power in function.poles:
            sides = sides_of(factor)
            scale, delay = scale / sides.scale**power, delay - sides.delay * power
            parts.append(sides.factors(factor, power))
        causal, on_circle, anticausal = (gathered(each[side] for each in parts) for side in range(3))
        return cls(top, delay, causal, anticausal, scale), on_circle

    @classmethod
    def trimmed(cls, top: Poly, delay: int = 0, causal_poles: tuple[Factor, ...] = (), scale: Scalar = ONE) -> TwoSided:
        """Leading zeros of the numerator go into the delay."""
        return cls(top.shifted(-top.valuation), delay + top.valuation, causal_poles, scale=scale)

    @cached_property
    def series(self) -> Series:
        """Multiplied out, and without the scale."""
        return Series(self.top, multiplied(self.causal_poles), multiplied(self.anticausal_poles), self.delay)

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """``series`` as the data of a named constant."""
        return *map(row_of, self.series[:3]), (sp.Integer(self.delay),)

    @property
    def denominators(self) -> tuple[Factor, ...]:
        return self.causal_poles + self.anticausal_poles

    @property
    def poles_at_origin(self) -> int:
        """Negative for zeros there."""
        return self.series.poles_at_origin if self.top else 0

    @property
    def pole_factors(self) -> list[Factor]:
        """All in powers of 1/z, so that their roots are the poles themselves."""
        return [*self.causal_poles, *(factor.time_reversed() for factor in self.anticausal_poles)]

    def time_reversed(self) -> TwoSided:
        """The transform of h(-n)."""
        return TwoSided(
            self.top.reversed(), -self.delay - self.top.degree, self.anticausal_poles, self.causal_poles, self.scale
        )

    def mirrored(self) -> TwoSided:
        """The transform of h*(-n)."""
        poles = (tuple(factor.conjugated() for factor in side) for side in (self.causal_poles, self.anticausal_poles))
        return TwoSided(
            self.top.conjugated(), self.delay, next(poles), next(poles), conjugate(self.scale)
        ).time_reversed()

    @property
    def is_complex(self) -> bool:
        return is_complex(self.scale) or self.top.is_complex or any(f.poly.is_complex for f in self.denominators)

    def __mul__(self, other: TwoSided) -> TwoSided:
        """With nothing cancelled."""
        causal, anticausal = (
            gathered(self.causal_poles + other.causal_poles),
            gathered(self.anticausal_poles + other.anticausal_poles),
        )
        return type(self)(self.top * other.top, self.delay + other.delay, causal, anticausal, self.scale * other.scale)

    @property
    def coefficients(self) -> list[Scalar]:
        return [*self.top, *(c for factor in self.denominators for c in factor.poly)]

    def scaled(self, weight: Scalar) -> TwoSided:
        return type(self)(Poly()) if weight == 0 else replace(self, scale=self.scale * weight)

    def delayed(self, samples: int) -> TwoSided:
        return replace(self, delay=self.delay + samples)

    def sample(self, lag: int) -> Scalar:
        return self.samples(range(lag, lag + 1))[0]

    def mean_on_boundary(self) -> Scalar:
        return self.sample(0)

    def samples(self, lags: range) -> list[Scalar]:
        values = self.if_short(lambda: self.series.samples(lags))
        if values is None:
            named = scalars(Sample.family(lags, *self.with_scale_in_top.rows))
            return [self.with_scale_in_top.scale * value for value in self._with_known_zeros(lags, named)]
        return [self.scale * value for value in values]

    def floats_at(self, lags: Sequence[int]) -> Floats:
        """Of a function with no parameters. Each is proved to a float's precision, or to be too small for one."""
        span = range(min(lags, default=0), max(lags, default=-1) + 1)

        def attempt() -> Floats | None:
            (scale,), values = plain_balls([self.scale]), self.series.in_balls().samples(span)
            return as_floats([scale * values[lag - span.start] for lag in lags])

        floats = refine(attempt, most=8 * MAX_PRECISION)
        if floats is None:
            raise UndecidedError("The samples cannot be evaluated at the highest working precision.")
        return floats

    def causal_part(self) -> TwoSided:
        is_long = self.series.causal_length > _MAX_COEFFICIENTS and self._is_in_irrational_numbers
        top, scale = None if is_long else self.if_short(self.series.causal_numerator), self.scale
        if top is None:
            lags = range(self.series.causal_length)
            named = scalars(CausalCoefficient.family(lags, *self.with_scale_in_top.rows))
            top, scale = Poly(self._with_known_zeros(lags, named)), self.with_scale_in_top.scale
        return TwoSided.trimmed(top, 0, self.causal_poles if top else (), scale)

    @property
    def _is_in_irrational_numbers(self) -> bool:
        """Whether samples are powers of irrational poles outside the circle, whose digits grow with the lag."""
        return self.series.anticausal.flint is None and not parameters_of(*self.coefficients)

    def anticausal_part(self) -> TwoSided:
        return self.time_reversed().delayed(-1).causal_part().delayed(1).time_reversed()

    def causal_energy(self) -> Scalar:
        energy = self.if_short(self.series.causal_energy)
        if energy is None:
            whole = self.with_scale_in_top
            return squared_modulus(whole.scale) * scalar(CausalEnergy.named(0, *whole.rows))
        return squared_modulus(self.scale) * energy

    def anticausal_energy(self) -> Scalar:
        return self.time_reversed().delayed(-1).causal_energy()

    @cached_property
    def with_scale_in_top(self) -> Self:
        """A named constant is then the value itself. A scale with parameters stays outside, where it can be read."""
        return self if parameters_of(self.scale) else replace(self, top=self.top.scaled(self.scale), scale=ONE)

    def if_short(self, compute: Callable[[], T]) -> T | None:
        """The value in exact arithmetic, or None where it would be too long to read and a named constant is better."""
        coefficients = self.coefficients
        if all(is_algebraic(c) for c in coefficients):
            rational = self.series.causal.flint is not None and self.series.anticausal.flint is not None
            if rational and all(isinstance(c, fmpq) for c in self.top):
                # Exact samples can have a million digits at a high order.
                is_long = self.series.causal.inversion_cost(self.series.anticausal) > _MAX_WORK_IN_RATIONALS
                return None if self.causal_poles and self.anticausal_poles and is_long else compute()
            is_low = rational or degree_of(self.denominators) <= _MAX_ORDER_IN_RADICALS
            return within_work(_MAX_WORK, compute) if is_low else None
        if self.causal_poles and self.anticausal_poles and any(is_named(c) for f in self.denominators for c in f.poly):
            return None
        plain = parameters_of(*coefficients) or not has_constants(*coefficients)
        most = _MAX_TERMS_IN_PARAMETERS if plain else _MAX_TERMS_IN_NUMBERS
        if max(p.most_terms for p in self.series[:3]) > most:
            return None
        most = _MAX_TERMS_IN_CONSTANTS if any(map(is_named, coefficients)) else most
        return within_work(_MAX_WORK, lambda: within_budget(most, compute))

    def _with_known_zeros(self, lags: range, values: list[Scalar]) -> list[Scalar]:
        """Zero where the function's form alone rules a sample out: before it starts, or between its strides."""
        stride = gcd(*(factor.poly.stride for factor in self.denominators))
        live = {(self.delay + power) % stride for power, c in enumerate(self.top) if c != 0}
        first = -sp.oo if self.anticausal_poles else self.delay
        last = sp.oo if self.causal_poles else self.delay + self.top.degree
        return [v if i % stride in live and first <= i <= last else ZERO for i, v in zip(lags, values, strict=True)]


def gathered(factors: Iterable[Factor]) -> tuple[Factor, ...]:
    """Equal factors as one, without those that are 1 or whose powers cancel."""
    found: dict[Poly, Factor] = {}
    for factor in factors:
        old = found.get(factor.poly)
        found[factor.poly] = factor if old is None else replace(old, power=old.power + factor.power)
    return tuple(factor for factor in found.values() if factor.power and factor.poly.degree > 0)


def in_common(denominators: Iterable[Iterable[Factor]]) -> tuple[Factor, ...]:
    """The least common multiple."""
    found: dict[Poly, Factor] = {}
    for factor in chain.from_iterable(denominators):
        found[factor.poly] = max(found.get(factor.poly, factor), factor, key=lambda each: each.power)
    return tuple(found.values())


def multiplied(factors: Iterable[Factor]) -> Poly:
    return product(factor.poly**factor.power for factor in factors)


class _OfTwoSided(Constant):
    """A value of the function whose ``TwoSided.rows`` it has."""

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        top, *denominators = (Poly(scalars(row)) for row in rows[:3])
        causal, anticausal = ((Factor(poly),) if poly.degree > 0 else () for poly in denominators)
        function = TwoSided(top, int(rows[3][0]), causal, anticausal)
        if cls is CausalCoefficient:
            part = function.causal_part()
            return written(part.top[int(index) - part.delay], Conditions())
        return written(function.sample(int(index)) if cls is Sample else function.causal_energy(), Conditions())


class Sample(_OfTwoSided):
    """The function's sequence at lag j."""

    letter = "s"

    def enclosure(self) -> acb:
        # Its neighbours are likely to be asked for too, and the recursion passes them anyway.
        block, place = divmod(int(self.index), _BLOCK)
        return acb(_block_of_samples(self.family_key, block, ctx.prec)[place])


@lru_cache(maxsize=256)
def _block_of_samples(key: tuple[type, tuple[Numbers, ...]], block: int, _bits: int) -> list[Ball]:
    return series_of([tuple(row) for row in key[1]]).samples(range(block * _BLOCK, (block + 1) * _BLOCK))


class CausalCoefficient(_OfTwoSided):
    """The coefficient of z^-j in the numerator of the function's causal part."""

    letter = "c"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [*series_of(rows).causal_numerator(), *[0] * (len(rows[0]) + len(rows[1]))]


class CausalEnergy(_OfTwoSided):
    """The energy of the function's sequence over n >= 0."""

    letter = "W"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [acb(series_of(rows).causal_energy()).real]


def degree_of(factors: Iterable[Factor]) -> int:
    return sum(factor.poly.degree * factor.power for factor in factors)
