"""A rational function as a page writes it: a product of brackets, whose coefficients may be letters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import ClassVar

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.numeric.conjugates import conjugated, is_complex_formula
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, uncancelled
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._printing.notation import Factors, factors, kept, plain, terms
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, s, z
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.leads import by_lead, only_piece


@dataclass(frozen=True)
class Bracket:
    """The coefficients of the powers of 1/z, from the power ``lowest`` up."""

    time: ClassVar[Time] = DISCRETE

    coefficients: tuple[sp.Expr, ...]
    lowest: int = 0

    @classmethod
    def of(cls, poly: Poly, conditions: Conditions, lowest: int = 0) -> Bracket:
        coefficients = [written(c, conditions) for c in poly]
        if poly.is_complex and poly == poly.adjoint():
            # Each half is written from the other, so that the two are seen to be conjugates.
            coefficients[: len(coefficients) // 2] = map(conjugated, coefficients[: (len(coefficients) - 1) // 2 : -1])
        return in_s(*coefficients) if conditions.time.is_continuous else cls(tuple(coefficients), lowest)

    @classmethod
    def with_root(cls, root: sp.Expr, time: Time = DISCRETE) -> Bracket:
        return in_s(sp.S.One, -root) if time.is_continuous else cls((sp.S.One, -root))

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def highest(self) -> int:
        return self.lowest + self.degree

    @property
    def is_symmetric(self) -> bool:
        """As a spectrum's is: it reads backwards as its conjugate."""
        return self.degree % 2 == 0 and self.coefficients == self.mirrored().coefficients

    @property
    def is_complex(self) -> bool:
        return any(map(is_complex_formula, self.coefficients))

    @property
    def poly(self) -> Poly:
        return Poly(scalars(self.coefficients))

    def time_reversed(self) -> Bracket:
        return Bracket(self.coefficients[::-1], -self.highest)

    def mirrored(self) -> Bracket:
        return Bracket(tuple(map(conjugated, self.coefficients[::-1])), -self.highest)

    def __mul__(self, other: Bracket) -> Bracket:
        product = [sp.S.Zero] * (self.degree + other.degree + 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(other.coefficients):
                product[i + j] += a * b
        return type(other)(tuple(map(_gathered, product)), self.lowest + other.lowest)

    @property
    def formula(self) -> sp.Expr:
        if self.coefficients == self.coefficients[::-1] and self.degree and self.lowest == -self.highest:
            middle, *others = self.coefficients[self.highest :]
            return terms(middle, *(c * Factors(z**i + z**-i) for i, c in enumerate(others, 1)))
        return sp.Add(*(c * z**-power for power, c in enumerate(self.coefficients, self.lowest)))

    def at(self, point: sp.Expr) -> sp.Expr:
        return sp.Add(*(_term(c, point, -power) for power, c in enumerate(self.coefficients, self.lowest)))

    def slope_at(self, point: sp.Expr) -> sp.Expr:
        """z times its derivative."""
        return sp.Add(*(-i * _term(c, point, -i) for i, c in enumerate(self.coefficients, self.lowest)))


@dataclass(frozen=True)
class BracketInS(Bracket):
    """A polynomial in s, from the highest power down to the constant."""

    time: ClassVar[Time] = CONTINUOUS

    def time_reversed(self) -> Bracket:
        return in_s(*(-c if power % 2 else c for power, c in enumerate(self.coefficients, self.lowest)))

    mirrored = time_reversed

    @property
    def formula(self) -> sp.Expr:
        return sp.Add(*(c * s**-power for power, c in enumerate(self.coefficients, self.lowest)))

    def at(self, point: sp.Expr) -> sp.Expr:
        """With nothing added up or cancelled, as a substitution by hand reads."""
        parts = [_term(c, point, -power) for power, c in enumerate(self.coefficients, self.lowest)]
        return terms(*parts[:: -1 if self.coefficients[0] == -1 else 1])

    def slope_at(self, point: sp.Expr) -> sp.Expr:
        """Its derivative."""
        return sp.Add(*(-i * _term(c, point, -i - 1) for i, c in enumerate(self.coefficients, self.lowest) if i))


def in_s(*coefficients: sp.Expr) -> BracketInS:
    return BracketInS(coefficients, 1 - len(coefficients))


ORIGIN = in_s(sp.S.One, sp.S.Zero)


def _term(coefficient: sp.Expr, point: sp.Expr, exponent: int) -> sp.Expr:
    """Dividing by 1/2 is written as multiplying by 2, and 1/2 over 4 as 1/8."""
    value = plain(point)
    is_reciprocal = value.is_Rational and abs(value.p) == 1 < value.q
    if exponent == -1 and value.is_Integer and coefficient.is_Rational and abs(coefficient.p) == 1 < coefficient.q:
        return kept(coefficient / value)
    return kept(coefficient) * (kept(1 / value) ** -exponent if is_reciprocal and exponent < 0 else point**exponent)


def multiplied_out(brackets: Iterable[tuple[Bracket, int]]) -> Bracket:
    return reduce(Bracket.__mul__, (b for b, power in brackets for _ in range(power)), Bracket((sp.S.One,)))


@dataclass(frozen=True)
class Product:
    """scale times the brackets, each to its power, times z^advance or exp(s lead). The factor s is a bracket."""

    scale: sp.Expr = sp.S.One
    advance: sp.Expr = sp.S.Zero
    brackets: tuple[tuple[Bracket, int], ...] = ()
    lead: sp.Expr = sp.S.Zero

    @classmethod
    def of(cls, *brackets: Bracket) -> Product:
        """A bracket with one term is no bracket."""
        parts = (
            cls(brackets=((b, 1),)) if b.degree else cls(b.coefficients[0], sp.Integer(-b.lowest)) for b in brackets
        )
        return reduce(cls.__mul__, parts, cls())

    @classmethod
    def of_poly(cls, poly: Poly, conditions: Conditions, delay: int = 0) -> Product:
        """It is in powers of 1/z or 1/s, from the power ``delay`` up."""
        if not poly:
            return cls(sp.S.Zero)
        if not conditions.time.is_continuous:
            return cls.of(Bracket.of(poly, conditions, delay))
        return cls.of(Bracket.of(poly.shifted(-poly.valuation), conditions)) / cls.of(ORIGIN) ** (delay + poly.degree)

    @classmethod
    def read(cls, formula: sp.Expr, conditions: Conditions) -> Product:
        """With the brackets that the formula has. A sum of fractions is put over its common denominator."""
        product, time = cls(), conditions.time
        if time.is_continuous:
            lead, formula = only_piece(by_lead(formula), "A spectrum")
            product = cls(lead=lead)
        for factor in sp.Mul.make_args(formula):
            base, power = factor.as_base_exp()
            if not factor.has(time.variable):
                product *= cls(factor)
            elif base == time.variable:
                product *= cls.of(ORIGIN) ** int(power) if time.is_continuous else cls(advance=power)
            elif not time.is_continuous and (horizon := _symbolic_power(base)):
                spread = sp.Add(*(sp.powsimp(term / z**horizon) for term in base.args))
                product *= (cls(advance=horizon) * cls.read(spread, conditions)) ** int(power)
            elif (inner := uncancelled(base, time)).poles:
                product *= cls.exactly(RationalFunction.from_expr(base, time), conditions) ** int(power)
            else:
                product *= cls.of_poly(inner.top, conditions, inner.delay) ** int(power)
        return product

    @classmethod
    def exactly(cls, function: RationalFunction, conditions: Conditions) -> Product:
        return cls.read(domain_of(conditions.time).rational_expr(function, conditions), conditions)

    def __mul__(self, other: Product) -> Product:
        powers = dict(self.brackets)
        for bracket, power in other.brackets:
            powers[bracket] = powers.get(bracket, 0) + power
        left = tuple((bracket, power) for bracket, power in powers.items() if power)
        scale = self.scale * other.scale
        # SymPy leaves (1 + j)(1 - j) as it is.
        is_complex_number = scale.has(sp.I) and scale.is_number and not scale.has(Constant, sp.Function)
        scale = sp.expand_mul(scale) if is_complex_number else scale
        return Product(scale, self.advance + other.advance, left, self.lead + other.lead)

    def __pow__(self, exponent: int) -> Product:
        brackets = tuple((bracket, power * exponent) for bracket, power in self.brackets if exponent)
        return Product(self.scale**exponent, self.advance * exponent, brackets, self.lead * exponent)

    def __truediv__(self, other: Product) -> Product:
        return self * other**-1

    @property
    def time(self) -> Time:
        """A constant belongs to either."""
        return next((bracket.time for bracket, _ in self.brackets), CONTINUOUS if self.lead != 0 else DISCRETE)

    @property
    def shift(self) -> Product:
        """The part of its shift that no rational function holds."""
        return Product(advance=self.advance.as_coeff_Add()[1], lead=self.lead)

    def mirrored(self) -> Product:
        if self.time.is_continuous:
            return self.time_reversed()
        return Product(conjugated(self.scale), -self.advance, tuple((b.mirrored(), m) for b, m in self.brackets))

    @property
    def causal_half(self) -> Product:
        """Its brackets in powers of 1/z alone, with no scale or shift."""
        return Product(brackets=tuple(pair for pair in self.brackets if pair[0].lowest == 0))

    def time_reversed(self) -> Product:
        brackets = tuple((b if b == ORIGIN else b.time_reversed(), m) for b, m in self.brackets)
        is_odd = dict(brackets).get(ORIGIN, 0) % 2
        return Product(-self.scale if is_odd else self.scale, -self.advance, brackets, -self.lead)

    @property
    def above(self) -> Sequence[tuple[Bracket, int]]:
        return [(bracket, power) for bracket, power in self.brackets if power > 0]

    @property
    def below(self) -> Sequence[tuple[Bracket, int]]:
        return [(bracket, -power) for bracket, power in self.brackets if power < 0]

    @property
    def numerator(self) -> Bracket:
        """The brackets above the line, multiplied out."""
        return multiplied_out(self.above)

    @property
    def denominator(self) -> Bracket:
        return multiplied_out(self.below)

    @property
    def degree_above(self) -> int:
        return sum(bracket.degree * power for bracket, power in self.above)

    @property
    def degree_below(self) -> int:
        return sum(bracket.degree * power for bracket, power in self.below)

    @property
    def ends(self) -> tuple[int, int]:
        """The power of 1/z that it behaves like for large z, and that for small z. A symbolic shift counts as 1."""
        advance = int(self.advance.xreplace(dict.fromkeys(self.advance.free_symbols, sp.S.One)))
        first = sum(bracket.lowest * power for bracket, power in self.brackets)
        return first - advance, sum(bracket.highest * power for bracket, power in self.brackets) - advance

    @property
    def tidied(self) -> Product:
        """With the numbers of its scale multiplied together."""
        return replace(self, scale=plain(self.scale))

    @property
    def formula(self) -> sp.Expr:
        # Kept apart, a lone bracket does not have the scale multiplied into it.
        brackets = [
            Factors(b.formula) if self.brackets == ((b, 1),) and b != ORIGIN else b.formula**power
            for b, power in self.brackets
        ]
        return sp.Mul(self.scale, z**self.advance, sp.exp(s * self.lead), *brackets)

    def at(self, point: sp.Expr) -> sp.Expr:
        """With the point and the other numbers put in."""
        if self.time.is_continuous:
            above, below = (factors(*(b.at(point) ** m for b, m in side)) for side in (self.above, self.below))
            return kept(self.scale) * above / below
        return sp.Mul(kept(self.scale), point**self.advance, *(b.at(point) ** power for b, power in self.brackets))

    @property
    def exact(self) -> RationalFunction:
        """Of one with no letter of the page in it, and without its symbolic shift."""
        return RationalFunction.from_expr(plain((self / self.shift).formula), self.time)


def _gathered(coefficient: sp.Expr) -> sp.Expr:
    return sp.expand_mul(coefficient) if coefficient.is_number and not coefficient.has(Constant) else coefficient


def _symbolic_power(formula: sp.Expr) -> sp.Expr | None:
    """The m of a sum whose terms all have the factor z^m."""
    powers = (power.exp.as_coeff_Add()[1] for power in formula.atoms(sp.Pow) if power.base == z)
    return next((power for power in powers if power != 0), None)
