"""Formulas in s as sums of rational functions, each times a shift exp(s T)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from operator import add, mul

import sympy as sp

from wiener_sym._symbols import s
from wiener_sym._verification.axis.polynomials import ONE, ZERO, Polynomial, octaves, product
from wiener_sym._verification.effort import Meaningless, mp, per_precision
from wiener_sym._verification.values import Number, to_mpmath


@dataclass(frozen=True)
class Term:
    """exp(s lead) times ``top`` over the monic ``factors``, which stay as written. Nothing is ever cancelled."""

    top: Polynomial
    factors: tuple[Polynomial, ...] = ()
    lead: sp.Expr = sp.S.Zero

    @property
    def growth(self) -> int:
        """The power of s that it is like, far out."""
        return self.top.degree - sum(factor.degree for factor in self.factors)

    def rational_at(self, place: Number) -> Number:
        return self.top.at(place) / mp.fprod(factor.at(place) for factor in self.factors)

    def __mul__(self, other: Term) -> Term:
        return Term(self.top * other.top, self.factors + other.factors, sp.expand(self.lead + other.lead))

    def mirrored(self) -> Term:
        sign = (-1) ** sum(factor.degree for factor in self.factors)
        factors = tuple(factor.mirrored().monic() for factor in self.factors)
        return Term(self.top.mirrored().times(sign), factors, -self.lead)


def over_one_bottom(a: Term, b: Term) -> tuple[Polynomial, Polynomial, tuple[Polynomial, ...]]:
    """The two tops, and the factors that both then stand over."""
    own, other = Counter(a.factors), Counter(b.factors)
    lacking, spare = (other - own).elements(), (own - other).elements()
    return a.top * product(lacking), b.top * product(spare), tuple((own | other).elements())


@dataclass(frozen=True)
class Transform:
    """No two terms have the same lead, and none is zero."""

    terms: tuple[Term, ...]

    @classmethod
    def of(cls, terms: Iterable[Term]) -> Transform:
        sums: dict[sp.Expr, Term] = {}
        for term in terms:
            if term.lead in sums:
                a, b, factors = over_one_bottom(sums[term.lead], term)
                term = Term(a + b, factors, term.lead)
            sums[term.lead] = term
        return cls(tuple(term for term in sums.values() if term.top))

    def with_lead(self, lead: sp.Expr) -> Term:
        return next((term for term in self.terms if term.lead == lead), Term(ZERO, (), lead))

    @property
    def rational(self) -> Term:
        if any(term.lead != 0 for term in self.terms):
            raise Meaningless("a formula that should be rational holds a shift")
        return self.with_lead(sp.S.Zero)

    @property
    def factors(self) -> set[Polynomial]:
        return {factor for term in self.terms for factor in term.factors}

    def at(self, place: Number) -> Number:
        return mp.fsum(mp.exp(place * to_mpmath(term.lead)) * term.rational_at(place) for term in self.terms)

    def __add__(self, other: Transform) -> Transform:
        return Transform.of(self.terms + other.terms)

    def __neg__(self) -> Transform:
        return self * Transform((Term(ONE.times(-1)),))

    def __mul__(self, other: Transform) -> Transform:
        return Transform.of(a * b for a in self.terms for b in other.terms)

    def mirrored(self) -> Transform:
        """H(-s), which on the axis is the conjugate."""
        return Transform(tuple(term.mirrored() for term in self.terms))

    def inverse(self) -> Transform:
        if not self.terms:
            raise ZeroDivisionError
        if len(self.terms) > 1:
            raise Meaningless("a formula divides by a sum of shifts")
        top, factors, lead = self.terms[0].top, self.terms[0].factors, self.terms[0].lead
        return Transform((Term(product(factors).times(1 / top.leading), (top.monic(),) if top.degree else (), -lead),))

    def __pow__(self, exponent: int) -> Transform:
        return reduce(mul, [self if exponent > 0 else self.inverse()] * abs(exponent), Transform((Term(ONE),)))


def polynomial_transform(*coefficients: Number) -> Transform:
    return Transform.of([Term(Polynomial.of(coefficients))])


def octaves_of(functions: Iterable[Transform]) -> range:
    """Those that their poles span."""
    return octaves(factor for function in functions for factor in function.factors)


@per_precision(256)
def transform_of(formula: sp.Expr) -> Transform:
    return _transform(formula)


def _transform(formula: sp.Expr) -> Transform:
    if not formula.has(s):
        return polynomial_transform(to_mpmath(formula))
    if formula == s:
        return polynomial_transform(0, 1)
    if formula.is_Pow and formula.exp.is_Integer:
        return _transform(formula.base) ** int(formula.exp)
    if formula.is_Mul or formula.is_Add:
        return reduce(mul if formula.is_Mul else add, map(_transform, formula.args))
    if isinstance(formula, sp.exp) and not (lead := sp.expand(formula.exp.diff(s))).has(s):
        return Transform((Term(ONE.times(mp.exp(to_mpmath(formula.exp.xreplace({s: sp.S.Zero})))), (), lead),))
    raise Meaningless(f"{str(formula)[:60]} is not a rational function of s")
