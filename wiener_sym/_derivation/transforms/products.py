"""A rational function as a page writes it: a product of brackets, whose coefficients may be letters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import add, mul

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, uncancelled
from wiener_sym._derivation.transforms.brackets import BRACKETS, ORIGIN, Bracket, BracketInS, BracketInZ, Powers
from wiener_sym._derivation.transforms.seasons import with_seasons_whole
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, ordinary
from wiener_sym._symbols import Time, s, z
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.leads import only_piece


@dataclass(frozen=True)
class Product:
    """The scale times the brackets, each to its power, times z^advance or exp(s lead). The factor s is a bracket."""

    scale: sp.Expr = sp.S.One
    advance: sp.Expr = sp.S.Zero
    brackets: Powers = ()
    lead: sp.Expr = sp.S.Zero

    @classmethod
    def of(cls, *brackets: Bracket) -> Product:
        """Return the product of these brackets. One with a single term goes into the scale and the advance."""
        own = (cls(brackets=((b, 1),)) if b.degree else cls(b.coefficients[0], sp.Integer(-b.lowest)) for b in brackets)
        return reduce(mul, own, cls())

    @classmethod
    def of_poly(cls, poly: Poly, conditions: Conditions, delay: int = 0) -> Product:
        """Return the polynomial in 1/z or 1/s that starts at the power ``delay``."""
        if not poly:
            return cls(sp.S.Zero)
        brackets = BRACKETS[conditions.time].factors_of(poly, conditions, delay)
        return reduce(mul, (cls.of(bracket) ** power for bracket, power in brackets))

    @classmethod
    def read(cls, formula: sp.Expr, conditions: Conditions) -> Product:
        """Return the formula with the brackets that it has. A sum of fractions is put over its common denominator."""
        time = conditions.time
        lead, formula = only_piece(BRACKETS[time].by_lead(formula), "A spectrum")
        product = cls(lead=lead)
        for factor in sp.Mul.make_args(formula):
            base, power = factor.as_base_exp()
            if not factor.has(time.variable):
                product *= cls(factor)
            elif base == time.variable:
                product *= cls.of_poly(UNIT, conditions, -1) ** int(power) if power.is_Integer else cls(advance=power)
            elif (horizon := _horizon_in(base, time)) is not None:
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

    @classmethod
    def over(cls, below: Product, function: RationalFunction, conditions: Conditions) -> Product:
        """Return the function over these brackets as they are written, if they are its denominator."""
        top = function * below.exact
        is_whole = not top.poles and below.degree_above == function.bottom.degree
        return cls.exactly(top, conditions) / below if is_whole else cls.exactly(function, conditions)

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
    def _bracket_type(self) -> type[Bracket]:
        """The class of its brackets. For a constant either class would serve."""
        if self.brackets:
            return type(self.brackets[0][0])
        return BracketInZ if self.lead == 0 else BracketInS

    @property
    def shift(self) -> Product:
        """The part of its shift that no rational function holds."""
        return Product(advance=self.advance.as_coeff_Add()[1], lead=self.lead)

    def mirrored(self) -> Product:
        """Return the function that is its conjugate on the boundary."""
        return self._turned(self._bracket_type.conjugate(self.scale), Bracket.mirrored)

    def time_reversed(self) -> Product:
        return self._turned(self.scale, lambda bracket: bracket.time_reversed())

    def _turned(self, scale: sp.Expr, turn: Callable[[Bracket], Bracket]) -> Product:
        # The bracket s stays as it is, so that it still cancels, and gives its sign to the scale.
        brackets = tuple((b if b == ORIGIN else turn(b), m) for b, m in self.brackets)
        is_odd = dict(brackets).get(ORIGIN, 0) % 2 == 1
        return Product(-scale if is_odd else scale, -self.advance, brackets, -self.lead)

    @property
    def causal_half(self) -> Product:
        """The brackets in powers of 1/z alone, with no scale or shift."""
        return Product(brackets=tuple(pair for pair in self.brackets if pair[0].lowest == 0))

    @property
    def above(self) -> Sequence[tuple[Bracket, int]]:
        return [(bracket, power) for bracket, power in self.brackets if power > 0]

    @property
    def below(self) -> Sequence[tuple[Bracket, int]]:
        return [(bracket, -power) for bracket, power in self.brackets if power < 0]

    @property
    def top(self) -> Product:
        return Product(brackets=tuple(self.above))

    @property
    def bottom(self) -> Product:
        return Product(brackets=tuple(self.below))

    @property
    def numerator(self) -> Bracket:
        """The brackets above the line, multiplied out."""
        return _multiplied_out(self.above)

    @property
    def numerator_by_lag(self) -> dict[int, sp.Expr]:
        """The numerator's coefficients by their powers of 1/z or 1/s, with a whole advance taken in."""
        top = self.numerator
        return dict(enumerate(top.coefficients, top.lowest - int(self.advance)))

    @property
    def denominator(self) -> Bracket:
        return _multiplied_out(self.below)

    @property
    def degree_above(self) -> int:
        return sum(bracket.degree * power for bracket, power in self.above)

    @property
    def degree_below(self) -> int:
        return sum(bracket.degree * power for bracket, power in self.below)

    @property
    def ends(self) -> tuple[int, int]:
        """The powers of 1/z that the product behaves like for large and for small z. A symbolic shift counts as 1."""
        advance = int(self.advance.xreplace(dict.fromkeys(self.advance.free_symbols, sp.S.One)))
        first = sum(bracket.lowest * power for bracket, power in self.brackets)
        return first - advance, sum(bracket.highest * power for bracket, power in self.brackets) - advance

    @property
    def tidied(self) -> Product:
        """The same product, with the numbers of its scale multiplied together."""
        return replace(self, scale=ordinary(self.scale))

    @property
    def formula(self) -> sp.Expr:
        # Kept apart, a lone bracket does not have the scale multiplied into it.
        shown = with_seasons_whole(self.brackets)
        brackets = [Factors(b.formula) if shown == [(b, 1)] and b != ORIGIN else b.formula**power for b, power in shown]
        return sp.Mul(self.scale, z**self.advance, sp.exp(s * self.lead), *brackets)

    def at(self, point: sp.Expr) -> sp.Expr:
        """Return the formula with the point put in, and with its numbers not yet multiplied together."""
        front = numbers_apart(self.scale), point**self.advance
        if not self._bracket_type.time.is_continuous:
            return sp.Mul(*front, *(bracket.at(point) ** power for bracket, power in self.brackets))
        above, below = (factors(*(b.at(point) ** power for b, power in side)) for side in (self.above, self.below))
        return sp.Mul(*front) * above / below

    def at_rest(self) -> sp.Expr:
        """Return the value at frequency zero, with its numbers not yet added up."""
        return sp.Mul(numbers_apart(self.scale), *(Factors(b.at_rest()) ** power for b, power in self.brackets))

    @property
    def exact(self) -> RationalFunction:
        """The rational function, without the symbolic shift. The product must hold no letter of the page."""
        return RationalFunction.from_expr(ordinary((self / self.shift).formula), self._bracket_type.time)


def _horizon_in(formula: sp.Expr, time: Time) -> sp.Expr | None:
    """Return the letter m of a sum whose terms all have the factor z^m."""
    powers = (power.exp.as_coeff_Add()[1] for power in formula.atoms(sp.Pow) if power.base == time.variable)
    return next((power for power in powers if power != 0), None)


def _multiplied_out(brackets: Iterable[tuple[Bracket, int]]) -> Bracket:
    # A constant belongs to either time, and the product takes the class of its last factor.
    one: Bracket = BracketInZ((sp.S.One,))
    return reduce(mul, (bracket for bracket, power in brackets for _ in range(power)), one)


def common_denominator(parts: Iterable[Product]) -> Product:
    powers: dict[Bracket, int] = {}
    for bracket, power in (pair for part in parts for pair in part.below):
        powers[bracket] = max(powers.get(bracket, 0), power)
    return Product(brackets=tuple(powers.items()))


def sum_of(parts: Iterable[Product], conditions: Conditions) -> Product:
    """Return the sum over the common denominator, with its numerator multiplied out."""
    parts = [part for part in parts if part.scale != 0]
    if len(parts) < 2:
        return in_lowest_terms(parts[0].tidied, conditions) if parts else Product(sp.S.Zero)
    horizon = parts[0].shift
    common = common_denominator(parts)
    top = reduce(add, (uncancelled(ordinary((part * common / horizon).formula), conditions.time) for part in parts))
    if not top:
        return Product(sp.S.Zero)
    return in_lowest_terms(horizon * Product.of_poly(top.top, conditions, top.delay) / common, conditions)


def in_lowest_terms(product: Product, conditions: Conditions) -> Product:
    """Return the product as it is, unless its numerator and its denominator have a factor in common."""
    if not (product.above and product.below):
        return product
    exact = product.exact
    if BRACKETS[conditions.time].degree_below(exact) == product.degree_below:
        return product
    return Product.exactly(exact, conditions) * product.shift
