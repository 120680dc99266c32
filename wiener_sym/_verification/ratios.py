"""Rational functions of z or s, as ratios of polynomials with mpmath coefficients."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import sympy as sp

from wiener_sym._symbols import s, z
from wiener_sym._verification.effort import Meaningless, mp, per_precision
from wiener_sym._verification.laurent import FEW_FACTORS, UNIT, Laurent, laurent_product, laurent_sum, rough_product
from wiener_sym._verification.values import Number, to_mpmath

_LAG_OF_VARIABLE = {z: -1, s: 1}


@dataclass(frozen=True)
class Ratio:
    """``top`` over the product of the ``factors``, none of which is ever cancelled.

    Each factor starts at lag 0, so a power of the variable is always part of ``top``.
    """

    top: Laurent
    factors: tuple[Laurent, ...] = ()

    @classmethod
    def of(cls, top: Laurent, bottom: Laurent) -> Ratio:
        if not bottom:
            raise ZeroDivisionError
        return cls(top.delayed(-bottom.first), (bottom.delayed(-bottom.first),))

    @cached_property
    def bottom(self) -> Laurent:
        return laurent_product(self.factors)

    @property
    def order(self) -> int:
        return sum(factor.last for factor in self.factors)

    def value_at(self, place: Number) -> Number:
        return self.top.value_at(place) / mp.fprod(factor.value_at(place) for factor in self.factors)

    def __add__(self, other: Ratio) -> Ratio:
        own_top, other_top, factors = over_one_bottom(self, other)
        return Ratio(own_top + other_top, factors)

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.factors)

    def __mul__(self, other: Ratio) -> Ratio:
        """Multiply for use on the unit circle. ``ratio_product`` keeps the small coefficients' digits too."""
        return Ratio.of(rough_product(self.top, other.top), rough_product(self.bottom, other.bottom))

    def __pow__(self, exponent: int) -> Ratio:
        return ratio_product([self if exponent > 0 else self._inverse()] * abs(exponent))

    def _inverse(self) -> Ratio:
        inverse = Ratio.of(self.bottom, self.top)
        return Ratio(inverse.top.divided_by(inverse.bottom.at(0))) if inverse.order == 0 else inverse

    def mirrored(self) -> Ratio:
        """Return H*(1/z*) for H(z)."""
        return Ratio.of(self.top.mirrored(), self.bottom.mirrored())

    def stretched(self, radius: Number) -> Ratio:
        """Return H(radius z), whose sequence is that of H(z) times radius^-n, or H(s/radius)."""
        return Ratio(self.top.stretched(radius), tuple(factor.stretched(radius) for factor in self.factors))


def ratio_product(ratios: Sequence[Ratio]) -> Ratio:
    factors = tuple(factor for ratio in ratios for factor in ratio.factors)
    return Ratio(laurent_product([ratio.top for ratio in ratios]), factors)


def over_one_bottom(a: Ratio, b: Ratio) -> tuple[Laurent, Laurent, tuple[Laurent, ...]]:
    """Return the two tops, and the factors that both then stand over."""
    own, other = Counter(a.factors), Counter(b.factors)
    lacking, spare = list((other - own).elements()), list((own - other).elements())
    return a.top * laurent_product(lacking), b.top * laurent_product(spare), tuple((own | other).elements())


def from_roots(gain: Number, zeros: Sequence[Number], poles: Sequence[Number], variable: sp.Symbol) -> Ratio:
    """Return the gain, times the variable less each zero, over the variable less each pole."""
    power = UNIT.delayed(_LAG_OF_VARIABLE[variable])
    above, below = ([Ratio(power + Laurent.of(0, [-root])) for root in roots] for roots in (zeros, poles))
    return ratio_product([Ratio(Laurent.of(0, [gain])), *above, *(bracket**-1 for bracket in below)])


def as_written(formula: sp.Expr, variable: sp.Symbol) -> Ratio:
    """Read a formula, with the brackets of its denominator kept apart."""
    if not formula.has(variable):
        return Ratio(Laurent.of(0, [to_mpmath(formula)]))
    base, exponent = formula.as_base_exp()
    if base == variable and exponent.is_Integer:
        return Ratio(UNIT.delayed(_LAG_OF_VARIABLE[variable] * int(exponent)))
    if formula.is_Pow and exponent.is_Integer:
        return as_written(base, variable) ** int(exponent)
    if not (formula.is_Mul or formula.is_Add):
        raise Meaningless(f"{str(formula)[:60]} is not a rational function of {variable}")
    parts = [as_written(part, variable) for part in formula.args]
    if formula.is_Mul:
        return ratio_product(parts)
    polynomial = Ratio(laurent_sum(part.top for part in parts if not part.factors))
    return sum((part for part in parts if part.factors), polynomial)


@per_precision(256)
def ratio_of(formula: sp.Expr) -> Ratio:
    """Read a formula in z, with its denominator multiplied out."""
    ratio = as_written(formula, z)
    has_few = len(ratio.factors) <= FEW_FACTORS
    return Ratio.of(ratio.top, reduce(rough_product, ratio.factors, UNIT) if has_few else ratio.bottom)


def written_factors(formula: sp.Expr) -> list[tuple[Laurent, int]]:
    """Return the polynomials in z and their powers, as written. A repeated root loses digits once multiplied out."""
    if formula.is_Mul:
        return [pair for factor in formula.args for pair in written_factors(factor)]
    if formula.is_Pow and formula.exp.is_Integer:
        return [(polynomial, power * int(formula.exp)) for polynomial, power in written_factors(formula.base)]
    ratio = as_written(formula, z)
    return [(ratio.top, 1), (ratio.bottom, -1)]
