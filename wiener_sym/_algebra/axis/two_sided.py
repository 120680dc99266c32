"""A rational function of s whose poles have been given their sides, and the values that follow from that.

The causal part takes one inverse modulo the causal denominator. Before that, 1/B(-s) is written as B(s) over the
polynomial that both came from, unless that brings a new divisor. For a signal in white noise this gives H = (B - A)/B
at any order. The energy is the value at 0+ of the causal part of G(s) G(-s).

A lead T is exp(s T) modulo the causal denominator. It is found from the modes of each linear or quadratic factor, or
else as a matrix exponential in balls.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar

import sympy as sp
from flint import arb

from wiener_sym._algebra.axis.fractions import Fraction
from wiener_sym._algebra.axis.modes import Modes, named_modes
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant, Row, balls_of
from wiener_sym._algebra.named.forms import is_named
from wiener_sym._algebra.numeric.balls import Ball, ball
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, plain_expr, within_budget
from wiener_sym._algebra.scalars.fractions import denominator_of
from wiener_sym._algebra.scalars.inspection import factors_of, is_algebraic, parameters_of
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import Sides
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of, multiplied
from wiener_sym._errors import ModelError
from wiener_sym._symbols import CONTINUOUS, Time

# With more poles or terms, a lead's exponentials make the coefficients too long to read, and they are named.
_MAX_ORDER_TO_ADVANCE, _MAX_TERMS_TO_ADVANCE = 6, 100

# Some of the causal factors, and how many of the poles at s = 0.
Apart = tuple[tuple[Factor, ...], int]


@dataclass(frozen=True)
class AxisSided(TwoSided):
    """scale w^delay top(w), over ``causal_poles`` in powers of w = 1/s and ``anticausal_poles`` in powers of -w.

    Poles at s = 0 are those that the degrees leave over. Impulses at t = 0 belong to the causal part.
    """

    time: ClassVar[Time] = CONTINUOUS

    origin_is_causal: bool = True

    @classmethod
    def over(cls, top: Poly, poles: tuple[Factor, ...] = (), at_origin: int = 0) -> AxisSided:
        """Build a function from a numerator in powers of s, over causal poles."""
        if not top:
            return cls(top)
        return cls(top.reversed(), degree_of(poles) + at_origin - top.degree, poles)

    @classmethod
    def of(cls, function: RationalFunction, sides_of: Callable[[Poly], Sides], refusal: str) -> AxisSided:
        if function and function.poles_at_origin > 0:
            raise ModelError(refusal)
        return super().of(function, sides_of, refusal)

    @property
    def poles_at_origin(self) -> int:
        return self.delay + self.top.degree - degree_of(self.denominators) if self.top else 0

    @property
    def pole_factors(self) -> list[Factor]:
        return [*self.causal_poles, *(factor.reflected() for factor in self.anticausal_poles)]

    @property
    def causal_at_origin(self) -> int:
        return max(self.poles_at_origin, 0) if self.origin_is_causal else 0

    @property
    def has_impulses(self) -> bool:
        return bool(self.top) and self.delay <= 0

    @property
    def is_causal_and_stable(self) -> bool:
        return not self.anticausal_poles and self.poles_at_origin <= 0

    def time_reversed(self) -> AxisSided:
        scale, poles = self.scale * (-1) ** (self.delay % 2), (self.anticausal_poles, self.causal_poles)
        return AxisSided(self.top.reflected(), self.delay, *poles, scale, not self.origin_is_causal)

    mirrored = time_reversed

    def __mul__(self, other: AxisSided) -> AxisSided:
        """Multiply, and cancel nothing but powers of s. Poles at s = 0 must not lie on both sides."""
        with_origin = self if self.poles_at_origin > 0 else other
        return replace(super().__mul__(other), origin_is_causal=with_origin.origin_is_causal)

    def fraction(self, own: Sequence[Factor], at_origin: int = 0) -> Fraction:
        """Return the function without its scale, with the causal poles ``own`` and so many at s = 0 set apart."""
        rest = [factor for factor in self.causal_poles if factor not in own]
        other = multiplied(rest) * multiplied(self.anticausal_poles).reflected()
        left_over = self.poles_at_origin - at_origin
        return Fraction(
            self.top.reversed().shifted(max(-left_over, 0)),
            multiplied(own).reversed().shifted(at_origin),
            other.reversed().shifted(max(left_over, 0)),
        )

    @cached_property
    def _rationalised(self) -> AxisSided:
        """The function with each 1/B(-s) as B(s) over the polynomial that both came from, which holds no root."""
        top, poles, causal = self.top, [], [factor.poly for factor in self.causal_poles]
        for factor in self.anticausal_poles:
            whole = factor.parent
            is_half = whole is not None and whole.is_even and whole.degree == 2 * factor.poly.degree
            if whole is not None and is_half and factor.poly not in causal and not all(map(is_algebraic, factor.poly)):
                top, factor = top * factor.poly**factor.power, Factor(whole, factor.power)
            poles.append(factor)
        return replace(self, top=top, anticausal_poles=tuple(poles))

    def numerator_over(self, own: Sequence[Factor], at_origin: int = 0) -> Poly:
        """Return the numerator of the partial fraction for some causal poles, in powers of s and with the scale."""
        fraction = self.fraction(own, at_origin)
        if fraction.own.degree == 0 or (fraction.other.degree == 0 and not self.has_impulses):
            return fraction.top.scaled(self.scale) if fraction.own.degree else Poly()
        plainer = self._rationalised
        top = plainer.if_short(plainer.fraction(own, at_origin).numerator)
        # A new divisor is a conjugate, which vanishes where the function itself is sound.
        if top is not None and not _divisors(top.scaled(self.scale)) <= _divisors([self.scale, *plainer.coefficients]):
            top = self.if_short(fraction.numerator)
        return self._named_numerator(own, at_origin, sp.S.Zero) if top is None else top.scaled(self.scale)

    def _named_numerator(self, own: Sequence[Factor], at_origin: int, lead: sp.Expr) -> Poly:
        whole = self.with_scale_in_top
        fraction = whole.fraction(own, at_origin)
        named = ProperCoefficient.family(range(fraction.own.degree), *fraction.rows, [lead])
        return Poly(scalars(named)).scaled(whole.scale)

    @property
    def impulses(self) -> Poly:
        """The polynomial part, in s."""
        return self.fraction(()).polynomial_part().scaled(self.scale) if self.has_impulses else Poly()

    @cached_property
    def proper_causal_part(self) -> AxisSided:
        poles, at_origin = self.causal_poles, self.causal_at_origin
        if not self.anticausal_poles and not self.has_impulses and at_origin == max(self.poles_at_origin, 0):
            return replace(self, origin_is_causal=True)
        return self.over(self.numerator_over(poles, at_origin), poles, at_origin)

    def causal_part(self) -> AxisSided:
        poles, at_origin = self.causal_poles, self.causal_at_origin
        if not self.anticausal_poles and at_origin == max(self.poles_at_origin, 0):
            return replace(self, origin_is_causal=True)
        if not self.has_impulses:
            return self.proper_causal_part
        top = self.numerator_over(poles, at_origin) + self.impulses * self.fraction(poles, at_origin).own
        return self.over(top, poles, at_origin)

    def anticausal_part(self) -> AxisSided:
        return self.time_reversed().proper_causal_part.time_reversed()

    @property
    def in_pieces(self) -> AxisSided:
        return replace(self, causal_poles=tuple(piece for factor in self.causal_poles for piece in factor.in_pieces()))

    def each_pole(self) -> Iterator[tuple[Factor, Apart]]:
        """Yield each causal factor, and the arguments that set it apart. The factor at s = 0 is the constant 1."""
        yield from ((factor, ((factor,), 0)) for factor in self.causal_poles)
        if self.causal_at_origin:
            yield Factor(UNIT, self.causal_at_origin), ((), self.causal_at_origin)

    def ahead(self, lead: sp.Expr, conditions: Conditions) -> AxisSided:
        """Return the causal part of exp(s lead) times the function, for a positive lead."""
        poles, at_origin = self.causal_poles, self.causal_at_origin
        is_low = degree_of(poles) <= _MAX_ORDER_TO_ADVANCE or (len(poles) == 1 and poles[0].poly.degree == 1)
        if is_low and all(factor.has_formula for factor in poles):
            by_modes = partial(self.proper_causal_part._ahead_by_modes, lead, conditions)
            if (short := within_budget(_MAX_TERMS_TO_ADVANCE, by_modes)) is not None:
                return short
        return self.over(self._named_numerator(poles, at_origin, lead), poles, at_origin)

    def _ahead_by_modes(self, lead: sp.Expr, conditions: Conditions) -> AxisSided:
        top = Poly()
        for factor, own in self.each_pole():
            modes = Modes.of(self.numerator_over(*own), factor)
            top += modes.ahead(lead, conditions).numerator * self.fraction(*own).other
        return self.over(top, self.causal_poles, self.causal_at_origin)

    def right_side(self, time: sp.Expr, conditions: Conditions) -> sp.Expr:
        """Return the formula of the time function for t > 0."""
        if any(factor.pieces for factor in self.causal_poles):
            return self.proper_causal_part.in_pieces.right_side(time, conditions)
        terms = []
        for factor, own in self.each_pole():
            if factor.has_formula:
                terms.append(Modes.of(self.numerator_over(*own), factor).expr(time, conditions))
            else:
                whole = self.with_scale_in_top
                terms.append(written(whole.scale, conditions) * named_modes(whole.fraction(*own), factor, time))
        return sp.Add(*terms)

    def initial_value(self) -> Scalar:
        part = self.proper_causal_part
        return part.scale * part.top[0] if part.delay == 1 else ZERO

    def mean_on_boundary(self) -> Scalar:
        """Without the impulses, this is the middle of the jump at t = 0."""
        if self.delay > 1:
            return self.initial_value()
        bottom = self.series.causal * self.series.anticausal.reflected()
        return self.initial_value() - self.scale * self.top.series(bottom, 2 - self.delay)[-1] / 2

    def causal_energy(self) -> Scalar:
        """This is the causal part's autocorrelation at zero. The function must have no impulses."""
        part = self.proper_causal_part
        if not part.top:
            return ZERO
        unscaled = replace(part, scale=ONE)
        square = unscaled * unscaled.time_reversed()
        fraction = square.fraction(square.causal_poles)
        is_named_anyway = any(map(is_named, part.top)) and part.top.degree > 1
        top = None if is_named_anyway else square.if_short(fraction.numerator)
        if top is not None:
            return part.scale**2 * square.scale * top[fraction.own.degree - 1]
        whole = part.with_scale_in_top
        return whole.scale**2 * scalar(ResponseEnergy.named(0, *whole.fraction(whole.causal_poles).rows[:2]))

    def anticausal_energy(self) -> Scalar:
        return self.time_reversed().causal_energy()


def in_s(function: TwoSided) -> AxisSided:
    """Narrow the type of a function that is known to be in continuous time."""
    assert isinstance(function, AxisSided)
    return function


def _divisors(values: Iterable[Scalar]) -> set[sp.Expr]:
    """Return the factors with parameters that the values divide by."""
    factors = (factor for value in values if parameters_of(value) for factor, _ in factors_of(denominator_of(value))[1])
    return {plain_expr(factor) for factor in factors if parameters_of(factor)}


class ProperCoefficient(Constant):
    """The coefficient of s^j in the numerator over A(s), in the partial fractions of exp(s T) N(s) / (A(s) B(s)).

    The rows are N, A, B and T.
    """

    letter = "c"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        top = Fraction.in_balls(rows).numerator_ahead(ball(rows[3][0]).real)
        return [arb(top[power]) for power in range(len(rows[1]))]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        """Only rational numbers with no lead are plain enough for exact arithmetic."""
        if rows[3][0] == 0:
            fraction = Fraction(*(Poly(scalars(row[::-1])) for row in rows[:3]))
            if all(poly.flint is not None for poly in fraction):
                return written(fraction.numerator()[int(index)], Conditions.for_numbers())
        return cls.named(index, *rows)


class ResponseEnergy(Constant):
    """The energy of the causal time function of N(s)/A(s). The rows are N and A."""

    letter = "W"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        top, own = (Poly(balls_of(row[::-1])) for row in rows)
        return [arb(Fraction(top * top.reflected(), own, own.reflected()).numerator()[own.degree - 1])]
