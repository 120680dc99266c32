"""Spectral factorization: S = S+ S-, where S+ takes the roots inside the circle and half of those on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import product_expr, rational_expr
from wiener_sym._algebra.circle.roots import Factor, listed_roots
from wiener_sym._algebra.circle.sides import RootSorter
from wiener_sym._algebra.circle.two_sided import gathered
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import POSITIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.scalars.factoring import Powers
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._errors import ModelError
from wiener_sym._records import FactorRecord
from wiener_sym._symbols import z
from wiener_sym._theory.spectra.correlation import NOTHING


@dataclass(frozen=True)
class Factorization:
    """S = variance M(z) M(1/z), with M = inside * circle / below. ``as_given`` are the model's own zeros.

    ``given`` are the conditions that the spectrum came with, before its roots were sorted.
    """

    function: RationalFunction
    variance: Scalar
    inside: tuple[Factor, ...]
    circle: tuple[Factor, ...]
    below: tuple[Factor, ...]
    conditions: Conditions
    as_given: tuple[Poly, ...] = ()
    name: str | None = None
    model: tuple[tuple[sp.Expr, sp.Expr], ...] = ()
    given: Conditions | None = None

    @property
    def posed_under(self) -> Conditions:
        return self.given or self.conditions

    @property
    def solved_under(self) -> Conditions:
        return self.conditions

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.function.parameters

    @cached_property
    def spectrum(self) -> sp.Expr:
        return rational_expr(self.function, self.conditions, as_given=self.as_given)

    def monic_at(self, variable: sp.Expr) -> sp.Expr:
        above = product_expr(self.inside + self.circle, self.conditions, variable)
        return above / product_expr(self.below, self.conditions, variable)

    @cached_property
    def monic(self) -> sp.Expr:
        return self.monic_at(1 / z)

    @cached_property
    def innovation_variance(self) -> sp.Expr:
        return written(self.variance, self.conditions)

    @cached_property
    def gain(self) -> sp.Expr:
        return square_root(self.variance, self.conditions)

    @cached_property
    def plus(self) -> sp.Expr:
        return self.gain * self.monic

    @cached_property
    def minus(self) -> sp.Expr:
        return self.gain * self.monic_at(z)

    @property
    def _excess(self) -> int:
        return sum(f.poly.degree * f.power for f in self.inside + self.circle) - sum(
            f.poly.degree * f.power for f in self.below
        )

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        return listed_roots(self.inside + self.circle, max(-self._excess, 0), self.conditions)

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        return listed_roots(self.below, max(self._excess, 0), self.conditions)

    @property
    def record(self) -> FactorRecord:
        return FactorRecord(self.spectrum, self.plus, self.minus, self.innovation_variance, self.zeros, self.poles)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Factorization:
        convert = partial(substitute, values)
        function = self.function.substituted(convert)
        as_given = tuple(p for p in self.as_given if p in dict(function.zeros))
        return factor_spectrum(function, conditions, as_given, self.name)


def factor_spectrum(
    spectrum: RationalFunction,
    given: Conditions,
    as_given: tuple[Poly, ...],
    name: str | None,
    model: tuple[tuple[sp.Expr, sp.Expr], ...] = (),
) -> Factorization:
    """As a result of its own, and not as a step towards a filter."""
    found = factorize(spectrum, RootSorter(given.copy(), [spectrum], textbook=True))
    return replace(found, as_given=as_given, name=name, model=model, given=given)


def factorize(
    spectrum: RationalFunction,
    sorter: RootSorter,
    beside: RationalFunction = NOTHING,
) -> Factorization:
    """Of a function known to be a spectrum. ``beside`` is one whose factors must match these."""
    if not spectrum:
        raise ModelError("The spectrum is zero, so it has no factor with a positive gain.")
    zeros, poles = spectrum.factors_beside(beside)
    variance = spectrum.top[0]
    for factor, power in (*zeros, *((factor, -power) for factor, power in poles)):
        sides = sorter.sides(factor)
        variance *= sides.gain**power
        if sides.circle.degree > 0:
            variance *= factor.leading ** (power // 2)
    sorter.conditions.require(variance, POSITIVE, "the spectrum is not zero")
    circle = (Factor(sorter.sides(f).circle, power // 2, f, sorter.sides(f).inside.degree) for f, power in zeros)
    inside, below = _inside(zeros, sorter), _inside(poles, sorter)
    return Factorization(spectrum, variance, inside, gathered(circle), below, sorter.conditions)


def _inside(powers: Powers, sorter: RootSorter) -> tuple[Factor, ...]:
    return gathered(Factor(sorter.sides(factor).inside, power, factor) for factor, power in powers)
