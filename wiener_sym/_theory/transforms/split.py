"""The causal part, with the samples at n >= 0, and the anticausal part, with those at n <= -1."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr, rational_expr, two_sided_expr
from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.scalars.field import is_algebraic
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._records import Roc, SplitRecord
from wiener_sym._symbols import n, z
from wiener_sym._theory.transforms.inverse import exclude_coincidences, region_of, sequence_of
from wiener_sym._theory.transforms.partial_fractions import Expansion, Term, expand, polynomial_parts
from wiener_sym._theory.transforms.regions import within


@dataclass(frozen=True)
class Split:
    function: RationalFunction
    given_roc: Roc | None
    sided: TwoSided
    solved_under: Conditions
    given: Conditions | None = None

    @property
    def posed_under(self) -> Conditions:
        return self.given or self.solved_under

    @cached_property
    def conditions(self) -> Conditions:
        conditions = self.solved_under.copy()
        exclude_coincidences(self.sided, conditions)
        return conditions

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.function.parameters.union(*(edge.free_symbols for edge in self.given_roc or ()))

    @cached_property
    def expansion(self) -> Expansion | None:
        return expand(self.sided, self.solved_under)

    @cached_property
    def expr(self) -> sp.Expr:
        return rational_expr(self.function, self.solved_under, balanced=False)

    @cached_property
    def causal(self) -> sp.Expr:
        return self._part(self.sided.causal_part(), causal=True)

    @cached_property
    def anticausal(self) -> sp.Expr:
        return self._part(self.sided.anticausal_part(), causal=False)

    def _part(self, whole: TwoSided, *, causal: bool) -> sp.Expr:
        """The partial fractions of that side, or their sum as one ratio where that is shorter."""
        conditions = self.solved_under
        forms = [two_sided_expr(whole, conditions)]
        # With parameters, long division would divide by poles that may be 0.
        if all(map(is_algebraic, self.sided.coefficients)) and self.expansion is not None:
            delayed, advanced = polynomial_parts(self.expansion)
            polynomial = laurent_expr(delayed, conditions) if causal else laurent_expr(advanced, conditions, 0, z)
            terms = [term_expr(term, conditions) for term in self.expansion.terms if term.causal == causal]
            forms = [sp.Add(polynomial, *terms), *(forms if causal else [])]
        return min(forms, key=size)

    @cached_property
    def sequence(self) -> sp.Expr:
        return sequence_of(self.sided, self.solved_under, n)

    @cached_property
    def roc(self) -> Roc:
        return region_of(self.sided, self.solved_under)

    @property
    def record(self) -> SplitRecord:
        return SplitRecord(self.expr, self.causal, self.anticausal, self.sequence, self.roc)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Split:
        roc = None if self.given_roc is None else Roc(*(edge.xreplace(values) for edge in self.given_roc))
        return split(self.function.substituted(partial(substitute, values)), roc, conditions)


def split(function: RationalFunction, roc: Roc | None, given: Conditions) -> Split:
    conditions = given.copy()
    return Split(function, roc, within(function, roc, conditions), conditions, given)


def term_expr(term: Term, conditions: Conditions) -> sp.Expr:
    return laurent_expr(term.top, conditions) / laurent_expr(term.factor, conditions) ** term.power
