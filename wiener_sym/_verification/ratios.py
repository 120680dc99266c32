"""Formulas in z as ratios of polynomials with mpmath coefficients."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from wiener_sym._symbols import z
from wiener_sym._verification.effort import Meaningless, mp, per_precision
from wiener_sym._verification.laurent import UNIT, Laurent, laurent_product, laurent_sum
from wiener_sym._verification.values import Number, to_mpmath


@dataclass(frozen=True)
class Ratio:
    """``bottom`` starts at lag 0. Nothing is ever cancelled."""

    top: Laurent
    bottom: Laurent = UNIT

    @classmethod
    def of(cls, top: Laurent, bottom: Laurent) -> Ratio:
        if not bottom:
            raise ZeroDivisionError
        return cls(top.delayed(-bottom.first), bottom.delayed(-bottom.first))

    @property
    def order(self) -> int:
        return self.bottom.last

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio.of(self.top * other.top, self.bottom * other.bottom)

    def __add__(self, other: Ratio) -> Ratio:
        return Ratio.of(laurent_sum([self.top * other.bottom, other.top * self.bottom]), self.bottom * other.bottom)

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom)

    def __pow__(self, exponent: int) -> Ratio:
        if exponent < 0:
            return Ratio.of(self.bottom, self.top) ** -exponent
        if exponent <= 1:
            return self if exponent else Ratio(UNIT)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def mirrored(self) -> Ratio:
        """H*(1/z*)."""
        return Ratio.of(self.top.mirrored(), self.bottom.mirrored())

    def on_circle(self, radius: Number) -> Ratio:
        """The function at radius * z, whose sequence is this one's times radius^-n."""
        return Ratio(_stretched(self.top, radius), _stretched(self.bottom, radius))


def _stretched(polynomial: Laurent, radius: Number) -> Laurent:
    terms = enumerate(polynomial.coefficients, polynomial.first)
    return Laurent(polynomial.first, tuple(value / radius**lag for lag, value in terms))


@per_precision(256)
def ratio_of(formula: sp.Expr) -> Ratio:
    return _ratio(formula)


def _ratio(formula: sp.Expr) -> Ratio:
    if not formula.has(z):
        return Ratio(Laurent.of(0, [to_mpmath(formula)]))
    base, exponent = formula.as_base_exp()
    if base == z and exponent.is_Integer:
        return Ratio(Laurent(-int(exponent), (mp.one,)))
    if formula.is_Pow and exponent.is_Integer:
        return _ratio(base) ** int(exponent)
    if formula.is_Mul:
        ratios = list(map(_ratio, formula.args))
        return Ratio.of(laurent_product([r.top for r in ratios]), laurent_product([r.bottom for r in ratios]))
    if formula.is_Add:
        terms = [_ratio(term) for term in formula.args]
        polynomial = Ratio(laurent_sum(term.top for term in terms if term.bottom == UNIT))
        return sum((term for term in terms if term.bottom != UNIT), polynomial)
    raise Meaningless(f"{str(formula)[:60]} is not a rational function of z")


def written_factors(formula: sp.Expr) -> list[tuple[Laurent, int]]:
    """Polynomials and their powers, as written: a repeated root that is multiplied out loses many digits."""
    if formula.is_Mul:
        return [pair for factor in formula.args for pair in written_factors(factor)]
    if formula.is_Pow and formula.exp.is_Integer:
        return [(polynomial, power * int(formula.exp)) for polynomial, power in written_factors(formula.base)]
    ratio = _ratio(formula)
    return [(ratio.top, 1), (ratio.bottom, -1)]
