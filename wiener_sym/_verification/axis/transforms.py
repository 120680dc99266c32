"""Formulas in s as sums of rational functions, each times a shift exp(s lead)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from operator import add, mul

import sympy as sp

from wiener_sym._symbols import s
from wiener_sym._verification.axis.halves import octaves
from wiener_sym._verification.effort import Meaningless, mp, per_precision
from wiener_sym._verification.laurent import UNIT, ZERO, Laurent
from wiener_sym._verification.ratios import Ratio, as_written, ratio_product
from wiener_sym._verification.values import Number, to_mpmath


@dataclass(frozen=True)
class Transform:
    """``terms`` holds the rational function for each lead. None of them is zero."""

    terms: dict[sp.Expr, Ratio]

    @classmethod
    def of(cls, terms: Iterable[tuple[sp.Expr, Ratio]]) -> Transform:
        sums: dict[sp.Expr, Ratio] = {}
        for lead, term in terms:
            sums[lead] = sums[lead] + term if lead in sums else term
        return cls({lead: term for lead, term in sums.items() if term.top})

    @classmethod
    def unshifted(cls, term: Ratio) -> Transform:
        return cls.of([(sp.S.Zero, _normalised(term))])

    def with_lead(self, lead: sp.Expr) -> Ratio:
        return self.terms.get(lead, Ratio(ZERO))

    @property
    def rational(self) -> Ratio:
        if any(lead != 0 for lead in self.terms):
            raise Meaningless("a formula that should be rational holds a shift")
        return self.with_lead(sp.S.Zero)

    @property
    def factors(self) -> set[Laurent]:
        return {factor for term in self.terms.values() for factor in pole_factors(term)}

    def at(self, place: Number) -> Number:
        return mp.fsum(mp.exp(place * to_mpmath(lead)) * term.value_at(place) for lead, term in self.terms.items())

    def __add__(self, other: Transform) -> Transform:
        return Transform.of([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Transform:
        return Transform({lead: -term for lead, term in self.terms.items()})

    def __mul__(self, other: Transform) -> Transform:
        return Transform.of(
            (sp.expand(lead + other_lead), ratio_product([term, other_term]))
            for lead, term in self.terms.items()
            for other_lead, other_term in other.terms.items()
        )

    def __pow__(self, exponent: int) -> Transform:
        if exponent > 0:
            return reduce(mul, [self] * exponent)
        if not self.terms:
            raise ZeroDivisionError
        if len(self.terms) > 1:
            raise Meaningless("a formula divides by a sum of shifts")
        return Transform({sp.expand(exponent * lead): _normalised(term**exponent) for lead, term in self.terms.items()})

    def mirrored(self) -> Transform:
        """Return H(-s), which on the axis is the conjugate of H(s)."""
        return Transform({-lead: term.stretched(-mp.one) for lead, term in self.terms.items()})


def _normalised(term: Ratio) -> Ratio:
    """Make each factor start with 1, so that it is recognised wherever it is written again."""
    scale = mp.fprod(factor.at(0) for factor in term.factors)
    return Ratio(term.top.divided_by(scale), tuple(factor.divided_by(factor.at(0)) for factor in term.factors))


def growth(term: Ratio) -> int:
    """Return the power of s that the term is like, far out."""
    return term.top.last - term.order


def poles_at_zero(term: Ratio) -> int:
    return max(-term.top.first, 0)


def pole_factors(term: Ratio) -> list[Laurent]:
    """Return the term's factors, and a factor s for each pole at 0."""
    return [*term.factors, *[UNIT.delayed(1)] * poles_at_zero(term)]


def octaves_of(functions: Iterable[Transform]) -> range:
    """Return the octaves that the functions' poles span."""
    return octaves(factor for function in functions for factor in function.factors)


def _transform(formula: sp.Expr) -> Transform:
    if formula.has(s) and formula.has(sp.exp):
        if isinstance(formula, sp.exp) and not (lead := sp.expand(formula.exp.diff(s))).has(s):
            weight = mp.exp(to_mpmath(formula.exp.xreplace({s: sp.S.Zero})))
            return Transform({lead: Ratio(UNIT.times(weight))})
        if formula.is_Pow and formula.exp.is_Integer:
            return _transform(formula.base) ** int(formula.exp)
        if formula.is_Mul or formula.is_Add:
            return reduce(mul if formula.is_Mul else add, map(_transform, formula.args))
    return Transform.unshifted(as_written(formula, s))


transform_of = per_precision(256)(_transform)
