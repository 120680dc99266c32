"""The split H = [H]+ + [H]-: the causal part has the samples at n >= 0, and the anticausal part those at n <= -1.

The region of convergence gives each pole its side. Long division and partial fractions give terms, and each part is
the sum of its side's terms.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr, rational_expr, two_sided_expr
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.scalars.inspection import is_algebraic
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._records import Region, Roc
from wiener_sym._symbols import Time, n, z
from wiener_sym._theory.transforms.inverse import exclude_coincidences, region_of, sequence_of, window_of
from wiener_sym._theory.transforms.partial_fractions import Expansion, Term, expand
from wiener_sym._theory.transforms.regions import on_region


def split(
    rational: RationalFunction, roc: Roc | None, posed_under: Conditions, as_given: sp.Expr | None = None
) -> Split:
    conditions = posed_under.copy()
    H = on_region(rational, roc, conditions)
    return Split(
        rational=rational, given_roc=roc, H=H, posed_under=posed_under, solved_under=conditions, as_given=as_given
    )


@dataclass(frozen=True, kw_only=True)
class Split:
    """H is ``rational`` with each pole on its side of the region. ``as_given`` is how the user wrote it."""

    rational: RationalFunction
    given_roc: Region | None
    H: TwoSided
    posed_under: Conditions
    solved_under: Conditions
    as_given: sp.Expr | None = None

    @cached_property
    def conditions(self) -> Conditions:
        conditions = self.solved_under.copy()
        exclude_coincidences(self.H, conditions)
        return conditions

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.rational.parameters.union(*(edge.free_symbols for edge in self.given_roc or ()))

    @property
    def time(self) -> Time:
        return self.rational.time

    @property
    def is_complex(self) -> bool:
        return self.rational.is_complex

    @cached_property
    def expansion(self) -> Expansion | None:
        return expand(self.H, self.solved_under)

    @cached_property
    def expr(self) -> sp.Expr:
        return rational_expr(self.rational, self.solved_under, balanced=False)

    @cached_property
    def causal(self) -> sp.Expr:
        return self._part(self.H.causal_part(), causal=True)

    @cached_property
    def anticausal(self) -> sp.Expr:
        return self._part(self.H.anticausal_part(), causal=False)

    def _part(self, whole: TwoSided, *, causal: bool) -> sp.Expr:
        """One part of the split, as partial fractions or as ``whole``, which is the same part as one fraction."""
        conditions = self.solved_under
        forms = [two_sided_expr(whole, conditions)]
        # With parameters, long division would divide by poles that may be 0.
        if all(map(is_algebraic, self.H.coefficients)) and self.expansion is not None:
            polynomial = polynomial_part(self.expansion, conditions, causal=causal)
            terms = [term_expr(term, conditions) for term in self.expansion.terms if term.causal == causal]
            forms = [sp.Add(polynomial, *terms), *(forms if causal else [])]
        return min(forms, key=size)

    @cached_property
    def sequence(self) -> sp.Expr:
        window = window_of(self.H, self.solved_under, n)
        return sequence_of(self.H, self.solved_under, n) if window is None else window

    @cached_property
    def roc(self) -> Region:
        return region_of(self.H, self.solved_under)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Split:
        roc = None if self.given_roc is None else Roc(*(edge.xreplace(values) for edge in self.given_roc))
        as_given = None if self.as_given is None else self.as_given.xreplace(values)
        return split(self.rational.substituted(partial(substitute, values)), roc, conditions, as_given)


def term_expr(term: Term, conditions: Conditions) -> sp.Expr:
    return laurent_expr(term.top, conditions) / laurent_expr(term.factor, conditions) ** term.power


def polynomial_part(expansion: Expansion, conditions: Conditions, *, causal: bool) -> sp.Expr:
    """The constant of the first quotient is the sample at n = 0, and so goes to the causal side."""
    constant = Poly([expansion.quotient_in_z[0]])
    if causal:
        return laurent_expr(expansion.quotient_in_w + constant, conditions)
    return laurent_expr(expansion.quotient_in_z - constant, conditions, 0, z)
