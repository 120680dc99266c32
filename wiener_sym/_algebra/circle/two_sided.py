"""A rational function of z whose poles have their sides, and the values that follow from that.

A causal part needs no partial fractions, because its numerator follows from its first samples. At a high order that
numerator and the energy are named constants. Written out they would be linear and quadratic in the coefficients of the
spectral factor, which is exact but unreadable at order 50.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import gcd
from typing import ClassVar

import sympy as sp
from flint import acb, ctx

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant, Numbers, Row, series_of
from wiener_sym._algebra.named.forms import row_of
from wiener_sym._algebra.numeric.balls import MAX_PRECISION, Ball, Floats, as_floats, refine
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import conjugate, parameters_of, plain_balls, squared_modulus
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import UndecidedError
from wiener_sym._symbols import DISCRETE, Time

_MAX_COEFFICIENTS = 256
_BLOCK = 64


@dataclass(frozen=True)
class CircleSided(TwoSided):
    """scale z^-delay top(1/z), over ``causal_poles`` in powers of 1/z and ``anticausal_poles`` in powers of z."""

    time: ClassVar[Time] = DISCRETE

    @classmethod
    def trimmed(
        cls, top: Poly, delay: int = 0, causal_poles: tuple[Factor, ...] = (), scale: Scalar = ONE
    ) -> CircleSided:
        """Build a function from a numerator whose leading zeros go into the delay."""
        return cls(top.shifted(-top.valuation), delay + top.valuation, causal_poles, scale=scale)

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """The ``series`` as the data of a named constant."""
        return *map(row_of, self.series[:3]), (sp.Integer(self.delay),)

    @property
    def poles_at_origin(self) -> int:
        return self.series.poles_at_origin if self.top else 0

    @property
    def pole_factors(self) -> list[Factor]:
        return [*self.causal_poles, *(factor.time_reversed() for factor in self.anticausal_poles)]

    def time_reversed(self) -> CircleSided:
        delay = -self.delay - self.top.degree
        return CircleSided(self.top.reversed(), delay, self.anticausal_poles, self.causal_poles, self.scale)

    def mirrored(self) -> CircleSided:
        causal = tuple(map(Factor.conjugated, self.causal_poles))
        anticausal = tuple(map(Factor.conjugated, self.anticausal_poles))
        return CircleSided(self.top.conjugated(), self.delay, causal, anticausal, conjugate(self.scale)).time_reversed()

    def delayed(self, samples: int) -> CircleSided:
        return replace(self, delay=self.delay + samples)

    @property
    def has_impulses(self) -> bool:
        return False

    @property
    def is_causal_and_stable(self) -> bool:
        return not self.anticausal_poles and self.delay >= 0

    def initial_value(self) -> Scalar:
        return self.sample(0)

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
        """Sample a function with no parameters.

        Each sample is proved to a float's precision, or to be too small for one.
        """
        span = range(min(lags, default=0), max(lags, default=-1) + 1)

        def attempt() -> Floats | None:
            (scale,) = plain_balls([self.scale])
            values = self.series.in_balls().samples(span)
            return as_floats([scale * values[lag - span.start] for lag in lags])

        floats = refine(attempt, most=8 * MAX_PRECISION)
        if floats is None:
            raise UndecidedError("The samples cannot be evaluated at the highest working precision.")
        return floats

    def causal_part(self) -> CircleSided:
        is_long = self.series.causal_length > _MAX_COEFFICIENTS and self._is_in_irrational_numbers
        top = None if is_long else self.if_short(self.series.causal_numerator)
        scale = self.scale
        if top is None:
            lags = range(self.series.causal_length)
            named = scalars(CausalCoefficient.family(lags, *self.with_scale_in_top.rows))
            top, scale = Poly(self._with_known_zeros(lags, named)), self.with_scale_in_top.scale
        return CircleSided.trimmed(top, 0, self.causal_poles if top else (), scale)

    @property
    def _is_in_irrational_numbers(self) -> bool:
        """Tell whether samples are powers of irrational poles outside the circle, whose digits grow with the lag."""
        return self.series.anticausal.flint is None and not parameters_of(*self.coefficients)

    def anticausal_part(self) -> CircleSided:
        return self.time_reversed().delayed(-1).causal_part().delayed(1).time_reversed()

    def causal_energy(self) -> Scalar:
        energy = self.if_short(self.series.causal_energy)
        if energy is None:
            whole = self.with_scale_in_top
            return squared_modulus(whole.scale) * scalar(CausalEnergy.named(0, *whole.rows))
        return squared_modulus(self.scale) * energy

    def anticausal_energy(self) -> Scalar:
        return self.time_reversed().delayed(-1).causal_energy()

    def _with_known_zeros(self, lags: range, values: list[Scalar]) -> list[Scalar]:
        """Put zero where the function's form alone rules a sample out: before it starts, or between its strides."""
        stride = gcd(*(factor.poly.stride for factor in self.denominators))
        live = {(self.delay + power) % stride for power, c in enumerate(self.top) if c != 0}
        first = -sp.oo if self.anticausal_poles else self.delay
        last = sp.oo if self.causal_poles else self.delay + self.top.degree
        return [v if i % stride in live and first <= i <= last else ZERO for i, v in zip(lags, values, strict=True)]


def in_z(function: TwoSided) -> CircleSided:
    """Narrow the type of a function that is known to be in discrete time."""
    assert isinstance(function, CircleSided)
    return function


def function_of(rows: Sequence[Row]) -> CircleSided:
    """Rebuild the function whose ``rows`` a named constant has."""
    top, *denominators = (Poly(scalars(row)) for row in rows[:3])
    causal, anticausal = ((Factor(poly),) if poly.degree > 0 else () for poly in denominators)
    return CircleSided(top, int(rows[3][0]), causal, anticausal)


class Sample(Constant):
    """The function's sequence at lag j."""

    letter = "f"

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return written(function_of(rows).sample(int(index)), Conditions.for_numbers())

    def enclosure(self) -> acb:
        # Its neighbours are likely to be asked for too, and the recursion passes them anyway.
        block, place = divmod(int(self.index), _BLOCK)
        return acb(_block_of_samples(self.family_key, block, ctx.prec)[place])


@lru_cache(maxsize=256)
def _block_of_samples(key: tuple[type, tuple[Numbers, ...]], block: int, _bits: int) -> list[Ball]:
    return series_of([tuple(row) for row in key[1]]).samples(range(block * _BLOCK, (block + 1) * _BLOCK))


class CausalCoefficient(Constant):
    """The coefficient of z^-j in the numerator of the function's causal part."""

    letter = "c"

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        part = function_of(rows).causal_part()
        return written(part.top[int(index) - part.delay], Conditions.for_numbers())

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [*series_of(rows).causal_numerator(), *[0] * (len(rows[0]) + len(rows[1]))]


class CausalEnergy(Constant):
    """The energy of the function's sequence over n >= 0."""

    letter = "W"
    stands_alone = True
    is_real = True

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return written(function_of(rows).causal_energy(), Conditions.for_numbers())

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [acb(series_of(rows).causal_energy()).real]
