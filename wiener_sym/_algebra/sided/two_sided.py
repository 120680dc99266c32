"""A rational function whose poles have been given their sides, and the values that follow from that."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import ClassVar, Self

from flint import fmpq

from wiener_sym._algebra.named.forms import has_constants, is_named
from wiener_sym._algebra.numeric.balls import T
from wiener_sym._algebra.scalars.field import ONE, Scalar, within_budget
from wiener_sym._algebra.scalars.inspection import is_algebraic, is_complex, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly, product
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.series import Series
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import Sides
from wiener_sym._effort import within_work
from wiener_sym._errors import ModelError
from wiener_sym._symbols import Time

# A value is written out while it has at most this many terms, and is a named constant beyond.
_MAX_TERMS_IN_CONSTANTS = 8
_MAX_TERMS_IN_NUMBERS = 40
_MAX_TERMS_IN_PARAMETERS = 600
_MAX_ORDER_IN_RADICALS = 40
_MAX_WORK, _MAX_WORK_IN_RATIONALS = 2_000_000, 10_000_000


@dataclass(frozen=True)
class TwoSided(ABC):
    """scale w^delay top(w), over ``causal_poles`` in powers of w and ``anticausal_poles`` with time reversed.

    w is 1/z in ``CircleSided`` and 1/s in ``AxisSided``.
    """

    time: ClassVar[Time]

    top: Poly
    delay: int = 0
    causal_poles: tuple[Factor, ...] = ()
    anticausal_poles: tuple[Factor, ...] = ()
    scale: Scalar = ONE

    @classmethod
    def of(cls, function: RationalFunction, sides_of: Callable[[Poly], Sides], refusal: str) -> Self:
        """Give the poles their sides. A pole on the boundary has none, and is refused with that message."""
        rest, on_circle = cls.apart_from_circle(function, sides_of)
        if on_circle:
            raise ModelError(refusal)
        return rest

    @classmethod
    def apart_from_circle(
        cls, function: RationalFunction, sides_of: Callable[[Poly], Sides]
    ) -> tuple[Self, tuple[Factor, ...]]:
        """Return the function without its poles on the boundary, and those poles."""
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

    @property
    @abstractmethod
    def poles_at_origin(self) -> int:
        """The number of poles at z = 0 or s = 0, which is negative for zeros there."""

    @property
    @abstractmethod
    def pole_factors(self) -> list[Factor]:
        """The factors of the denominator, all in powers of w, so that their roots are the poles themselves."""

    @property
    @abstractmethod
    def has_impulses(self) -> bool:
        """Tell whether the time function holds Dirac's impulses, which have infinite energy."""

    @property
    @abstractmethod
    def is_causal_and_stable(self) -> bool:
        """Tell whether the time function is zero before time zero, and no pole at the origin makes it last for ever."""

    @abstractmethod
    def time_reversed(self) -> Self:
        """Return the transform of h(-n) or h(-t)."""

    @abstractmethod
    def mirrored(self) -> Self:
        """Return the transform of h*(-n) or h(-t), which on the boundary is the conjugate of this function."""

    @abstractmethod
    def causal_part(self) -> Self:
        """Return the transform of the part from time zero on."""

    @abstractmethod
    def anticausal_part(self) -> Self:
        """Return the transform of the part before time zero."""

    @abstractmethod
    def causal_energy(self) -> Scalar:
        """Return the energy from time zero on."""

    @abstractmethod
    def anticausal_energy(self) -> Scalar:
        """Return the energy before time zero."""

    @abstractmethod
    def initial_value(self) -> Scalar:
        """Return h(0), or in continuous time the limit h(0+)."""

    @abstractmethod
    def mean_on_boundary(self) -> Scalar:
        """Return the integral over omega/(2 pi), less any impulses. For a spectrum, that is the power."""

    @cached_property
    def series(self) -> Series:
        """The polynomials of the function, multiplied out and without the scale."""
        return Series(self.top, multiplied(self.causal_poles), multiplied(self.anticausal_poles), self.delay)

    @property
    def denominators(self) -> tuple[Factor, ...]:
        return self.causal_poles + self.anticausal_poles

    @property
    def is_complex(self) -> bool:
        return is_complex(self.scale) or self.top.is_complex or any(f.poly.is_complex for f in self.denominators)

    def __mul__(self, other: Self) -> Self:
        """Multiply, and cancel nothing."""
        causal = gathered(self.causal_poles + other.causal_poles)
        anticausal = gathered(self.anticausal_poles + other.anticausal_poles)
        return type(self)(self.top * other.top, self.delay + other.delay, causal, anticausal, self.scale * other.scale)

    @property
    def coefficients(self) -> list[Scalar]:
        return [*self.top, *(c for factor in self.denominators for c in factor.poly)]

    def scaled(self, weight: Scalar) -> Self:
        return type(self)(Poly()) if weight == 0 else replace(self, scale=self.scale * weight)

    @cached_property
    def with_scale_in_top(self) -> Self:
        """The same function with a scale of 1, so that a named constant is the value itself.

        A scale with parameters stays outside, where it can be read.
        """
        return self if parameters_of(self.scale) else replace(self, top=self.top.scaled(self.scale), scale=ONE)

    def if_short(self, compute: Callable[[], T]) -> T | None:
        """Compute a value exactly, or return None where it would be so long that a named constant is better."""
        coefficients = self.coefficients
        if all(map(is_algebraic, coefficients)):
            return self._if_quick(compute)
        if self.causal_poles and self.anticausal_poles and any(is_named(c) for f in self.denominators for c in f.poly):
            return None
        plain = parameters_of(*coefficients) or not has_constants(*coefficients)
        most = _MAX_TERMS_IN_PARAMETERS if plain else _MAX_TERMS_IN_NUMBERS
        if max(p.most_terms for p in self.series[:3]) > most:
            return None
        most = _MAX_TERMS_IN_CONSTANTS if any(map(is_named, coefficients)) else most
        return within_work(_MAX_WORK, lambda: within_budget(most, compute))

    def _if_quick(self, compute: Callable[[], T]) -> T | None:
        """In algebraic numbers a value stays short, so only the work counts."""
        _, causal, anticausal, _ = self.series
        has_rational_poles = causal.flint is not None and anticausal.flint is not None
        if has_rational_poles and all(isinstance(c, fmpq) for c in self.top):
            # Exact samples can have a million digits at a high order.
            is_long = causal.inversion_cost(anticausal) > _MAX_WORK_IN_RATIONALS
            return None if self.causal_poles and self.anticausal_poles and is_long else compute()
        is_low = has_rational_poles or degree_of(self.denominators) <= _MAX_ORDER_IN_RADICALS
        return within_work(_MAX_WORK, compute) if is_low else None


def gathered(factors: Iterable[Factor]) -> tuple[Factor, ...]:
    """Join equal factors, and drop those that are 1 or whose powers cancel."""
    found: dict[Poly, Factor] = {}
    for factor in factors:
        old = found.get(factor.poly)
        found[factor.poly] = factor if old is None else replace(old, power=old.power + factor.power)
    return tuple(factor for factor in found.values() if factor.power and factor.poly.degree > 0)


def beyond(factors: Iterable[Factor], others: Iterable[Factor]) -> tuple[Factor, ...]:
    """Divide by the ``others``. A factor of which they have more gets a negative power."""
    return gathered([*factors, *(replace(factor, power=-factor.power) for factor in others)])


def in_common(denominators: Iterable[Iterable[Factor]]) -> tuple[Factor, ...]:
    """Return the least common multiple of the denominators."""
    found: dict[Poly, Factor] = {}
    for factor in chain.from_iterable(denominators):
        found[factor.poly] = max(found.get(factor.poly, factor), factor, key=lambda each: each.power)
    return tuple(found.values())


def multiplied(factors: Iterable[Factor]) -> Poly:
    return product(factor.poly**factor.power for factor in factors)


def degree_of(factors: Iterable[Factor]) -> int:
    return sum(factor.poly.degree * factor.power for factor in factors)
