"""The split in discrete time: the causal part has the samples at n >= 0, and the anticausal part those at n <= -1.

Long division and partial fractions give terms, and each part is the sum of its side's terms.
"""

from __future__ import annotations

from functools import cached_property
from typing import Self

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr, rational_expr, two_sided_expr
from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.scalars.inspection import is_algebraic
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._kinds.split.solving import Split
from wiener_sym._records import Region, Roc
from wiener_sym._symbols import n, z
from wiener_sym._theory.transforms.inverse import region_of, sequence_of, window_of
from wiener_sym._theory.transforms.leads import Pieces
from wiener_sym._theory.transforms.partial_fractions import Expansion, Term, expand
from wiener_sym._theory.transforms.regions import on_region


class SplitInZ(Split[CircleSided]):
    @classmethod
    def of(cls, pieces: Pieces, roc: Region | None, posed_under: Conditions, as_given: sp.Expr | None = None) -> Self:
        conditions = posed_under.copy()
        sided = {lead: on_region(function, roc and Roc(*roc), conditions) for lead, function in pieces.items()}
        return cls(pieces, roc, posed_under, as_given, sided, conditions)

    @cached_property
    def expansion(self) -> Expansion | None:
        return expand(self.H, self.solved_under)

    @cached_property
    def expr(self) -> sp.Expr:
        return rational_expr(self.pieces[sp.S.Zero], self.solved_under, balanced=False)

    @cached_property
    def parts(self) -> tuple[sp.Expr, sp.Expr]:
        return self._part(self.H.causal_part(), causal=True), self._part(self.H.anticausal_part(), causal=False)

    @property
    def at_zero(self) -> sp.Expr:
        return written(self.H.sample(0), self.solved_under)

    def _part(self, whole: TwoSided, *, causal: bool) -> sp.Expr:
        """Write one part of the split as partial fractions or as ``whole``, which is the same part as one fraction."""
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


def term_expr(term: Term, conditions: Conditions) -> sp.Expr:
    return laurent_expr(term.top, conditions) / laurent_expr(term.factor, conditions) ** term.power


def polynomial_part(expansion: Expansion, conditions: Conditions, *, causal: bool) -> sp.Expr:
    """The constant of the first quotient is the sample at n = 0, and so goes to the causal side."""
    constant = Poly([expansion.quotient_in_z[0]])
    if causal:
        return laurent_expr(expansion.quotient_in_w + constant, conditions)
    return laurent_expr(expansion.quotient_in_z - constant, conditions, 0, z)
