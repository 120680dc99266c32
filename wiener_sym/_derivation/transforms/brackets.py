"""A polynomial as a page writes it, in 1/z or in s. Its coefficients may be letters of the page."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.numeric.conjugates import conjugated, is_complex_formula
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, ordinary, terms
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, z
from wiener_sym._theory.transforms.leads import by_lead


@dataclass(frozen=True)
class Bracket(ABC):
    """A polynomial, by the coefficients of the powers of 1/z or 1/s from the power ``lowest`` up."""

    time: ClassVar[Time]
    # The power of 1/z or 1/s with which a proper fraction starts. Its coefficient is the first value in time.
    first_proper_power: ClassVar[int]
    # The power of z or s by which the slope of a bracket multiplies its derivative.
    slope_power: ClassVar[int]

    coefficients: tuple[sp.Expr, ...]
    lowest: int = 0

    @staticmethod
    def of(poly: Poly, conditions: Conditions, lowest: int = 0) -> Bracket:
        coefficients = [written(c, conditions) for c in poly]
        if poly.is_complex and poly == poly.adjoint():
            # Each half is written from the other, so that the two are seen to be conjugates.
            coefficients[: len(coefficients) // 2] = map(conjugated, coefficients[: (len(coefficients) - 1) // 2 : -1])
        return BRACKETS[conditions.time].with_coefficients(coefficients, lowest)

    @classmethod
    def with_coefficients(cls, coefficients: Sequence[sp.Expr], lowest: int = 0) -> Bracket:
        """Return the bracket that starts at the power ``lowest``. One in s ends with its constant instead."""
        return cls(tuple(coefficients), cls.lowest_power(len(coefficients) - 1, lowest))

    @classmethod
    def with_root(cls, root: sp.Expr) -> Bracket:
        return cls.with_coefficients((sp.S.One, -root))

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def highest(self) -> int:
        return self.lowest + self.degree

    @property
    def advance(self) -> sp.Expr:
        """The power of z that must be taken out to leave a polynomial in 1/z. In s it is 0."""
        return sp.Integer(self.lowest_power(self.degree) - self.lowest)

    @property
    def is_symmetric(self) -> bool:
        """Tell whether the bracket is its own mirror image, as that of a spectrum is."""
        return self.degree % 2 == 0 and self.coefficients == self.mirrored().coefficients

    @property
    def is_complex(self) -> bool:
        return any(map(is_complex_formula, self.coefficients))

    @property
    def poly(self) -> Poly:
        return Poly(scalars(self.coefficients))

    @property
    def formula(self) -> sp.Expr:
        return sp.Add(*(c * self.time.variable**-power for power, c in enumerate(self.coefficients, self.lowest)))

    @property
    def remainder_powers(self) -> range:
        """The powers of 1/z or 1/s that the numerator of a proper fraction over this bracket may have."""
        first = self.lowest + self.first_proper_power
        return range(first, first + self.degree)

    def __mul__(self, other: Bracket) -> Bracket:
        product = [sp.S.Zero] * (self.degree + other.degree + 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(other.coefficients):
                product[i + j] += a * b
        return type(other)(tuple(map(_gathered, product)), self.lowest + other.lowest)

    def mirrored(self) -> Bracket:
        """Return the bracket that is its conjugate on the boundary."""
        turned = self.time_reversed()
        return replace(turned, coefficients=tuple(map(self.conjugate, turned.coefficients)))

    def slope_at(self, point: sp.Expr) -> sp.Expr:
        powers = enumerate(self.coefficients, self.lowest)
        return sp.Add(*(-i * _term(c, point, self.slope_power - i - 1) for i, c in powers if i))

    @abstractmethod
    def time_reversed(self) -> Bracket:
        """Return the same bracket at 1/z or at -s."""

    @property
    @abstractmethod
    def looks_mirrored(self) -> bool:
        """Tell whether the bracket opens with a power of z or with a minus sign, as a mirror image does."""

    @abstractmethod
    def at(self, point: sp.Expr) -> sp.Expr:
        """Return the bracket with the point put in, as a substitution by hand reads."""

    @abstractmethod
    def at_rest(self) -> sp.Expr:
        """Return the value at frequency zero, with its terms not added up."""

    @staticmethod
    @abstractmethod
    def conjugate(coefficient: sp.Expr) -> sp.Expr:
        """Return what a coefficient becomes in a mirror image."""

    @staticmethod
    @abstractmethod
    def lowest_power(degree: int, asked: int = 0) -> int:
        """Return the power of 1/z or 1/s at which a polynomial of this degree starts."""

    @staticmethod
    @abstractmethod
    def degree_below(function: RationalFunction) -> int:
        """Return the degree of the brackets that the function has below the line."""

    @staticmethod
    @abstractmethod
    def by_lead(formula: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """Return what multiplies each exp(s lead) in the formula."""

    @staticmethod
    @abstractmethod
    def factors_of(poly: Poly, conditions: Conditions, delay: int) -> Powers:
        """Return the brackets whose product is this polynomial, which is not 0, times that power of 1/z or 1/s."""


class BracketInZ(Bracket):
    """A polynomial in 1/z, which may start with positive powers of z."""

    time, first_proper_power, slope_power = DISCRETE, 0, 1

    @property
    def formula(self) -> sp.Expr:
        if self.coefficients == self.coefficients[::-1] and self.degree and self.lowest == -self.highest:
            middle, *others = self.coefficients[self.highest :]
            return terms(middle, *(c * Factors(z**i + z**-i) for i, c in enumerate(others, 1)))
        return super().formula

    def time_reversed(self) -> Bracket:
        return BracketInZ(self.coefficients[::-1], -self.highest)

    @property
    def looks_mirrored(self) -> bool:
        return self.lowest < 0

    def at(self, point: sp.Expr) -> sp.Expr:
        return sp.Add(*(_term(c, point, -power) for power, c in enumerate(self.coefficients, self.lowest)))

    def at_rest(self) -> sp.Expr:
        return terms(*map(numbers_apart, self.coefficients))

    @staticmethod
    def conjugate(coefficient: sp.Expr) -> sp.Expr:
        return conjugated(coefficient)

    @staticmethod
    def lowest_power(degree: int, asked: int = 0) -> int:
        return asked

    @staticmethod
    def degree_below(function: RationalFunction) -> int:
        return function.bottom.degree

    @staticmethod
    def by_lead(formula: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        return {sp.S.Zero: formula}

    @staticmethod
    def factors_of(poly: Poly, conditions: Conditions, delay: int) -> Powers:
        return ((Bracket.of(poly, conditions, delay), 1),)


class BracketInS(Bracket):
    """A real polynomial in s, from the highest power down to the constant."""

    time, first_proper_power, slope_power = CONTINUOUS, 1, 0

    def time_reversed(self) -> Bracket:
        return in_s(*(-c if power % 2 else c for power, c in enumerate(self.coefficients, self.lowest)))

    @property
    def looks_mirrored(self) -> bool:
        return bool(self.coefficients[0].could_extract_minus_sign())

    def at(self, point: sp.Expr) -> sp.Expr:
        parts = [_term(c, point, -power) for power, c in enumerate(self.coefficients, self.lowest)]
        return terms(*reversed(parts)) if self.coefficients[0] == -1 else terms(*parts)

    def at_rest(self) -> sp.Expr:
        return terms(numbers_apart(self.coefficients[-1]))

    @staticmethod
    def conjugate(coefficient: sp.Expr) -> sp.Expr:
        return coefficient

    @staticmethod
    def lowest_power(degree: int, asked: int = 0) -> int:
        return -degree

    @staticmethod
    def degree_below(function: RationalFunction) -> int:
        return function.bottom.degree + max(function.poles_at_origin, 0)

    by_lead = staticmethod(by_lead)

    @staticmethod
    def factors_of(poly: Poly, conditions: Conditions, delay: int) -> Powers:
        return (Bracket.of(poly.shifted(-poly.valuation), conditions), 1), (ORIGIN, -delay - poly.degree)


Powers = tuple[tuple[Bracket, int], ...]
BRACKETS: dict[Time, type[Bracket]] = {DISCRETE: BracketInZ, CONTINUOUS: BracketInS}


def in_s(*coefficients: sp.Expr) -> Bracket:
    return BracketInS.with_coefficients(coefficients)


ORIGIN = in_s(sp.S.One, sp.S.Zero)


def _term(coefficient: sp.Expr, point: sp.Expr, exponent: int) -> sp.Expr:
    """Return a term with the point put in. Dividing by 1/2 is written as multiplying by 2, and 1/2 over 4 as 1/8."""
    value = ordinary(point)
    is_reciprocal = value.is_Rational and abs(value.p) == 1 < value.q
    if exponent == -1 and value.is_Integer and coefficient.is_Rational and abs(coefficient.p) == 1 < coefficient.q:
        return numbers_apart(coefficient / value)
    if is_reciprocal and exponent < 0:
        sign = -1 if coefficient.could_extract_minus_sign() else 1
        return sign * factors(numbers_apart(sign * coefficient), numbers_apart(1 / value) ** -exponent)
    return numbers_apart(coefficient) * point**exponent


def _gathered(coefficient: sp.Expr) -> sp.Expr:
    return sp.expand_mul(coefficient) if coefficient.is_number and not coefficient.has(Constant) else coefficient
