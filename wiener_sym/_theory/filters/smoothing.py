"""Smoothing with a long or a symbolic lag m, in formulas whose length does not grow with it.

The causal part of z^-m G is all of it less a tail T at n < 0. So H = z^-m S_dx/S_x - T/M, and the error is the
noncausal one plus sigma^2 times the energy of T. The samples of T are geometric, and only their weights hold m.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.circle.two_sided import TwoSided, multiplied
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import held
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._symbols import n
from wiener_sym._theory.filters.prediction import earliest, from_samples
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.inverse import exclude_coincidences, sequence_of

# Past this lag, the general formulas are longer than these.
LONG_LAG = 8


class Tail(NamedTuple):
    """T is ``decay`` times ``shape``."""

    decay: sp.Expr
    shape: TwoSided

    @classmethod
    def of(cls, G: TwoSided, horizon: sp.Expr, conditions: Conditions) -> Tail:
        """``horizon`` is the symbolic part of the shift, which G leaves out."""
        lag, present, outside = G.delay - horizon, G.delayed(-G.delay), G.series.anticausal
        if outside.degree == 1 and earliest(lag) >= 0 and (horizon != 0 or outside.flint is None):
            return cls(written(-outside[1], conditions) ** lag, present.anticausal_part())
        if horizon == 0:
            return cls(sp.S.One, G.anticausal_part())
        exclude_coincidences(G, conditions)
        return cls(sp.S.One, from_samples(G.time_reversed(), 1 - horizon, conditions).delayed(1).time_reversed())

    def error(self, noncausal_error: Scalar, sigma_squared: Scalar, conditions: Conditions) -> Scalar:
        lost = sigma_squared * self.shape.anticausal_energy()
        if self.decay == 1:
            return noncausal_error + lost
        return held(
            written(noncausal_error, conditions) + self.decay * conjugated(self.decay) * written(lost, conditions)
        )

    def over_factor(self, factorization: Factorization) -> TwoSided:
        """The causal part of ``shape`` / M."""
        top = self.shape.top * multiplied(factorization.pole_factors)
        return replace(self.shape, top=top, causal_poles=factorization.zeros_inside).causal_part()

    def response(self, noncausal: Correlation, factorization: Factorization, conditions: Conditions) -> sp.Expr:
        """h(n): the noncausal filter's, less what stands in for the samples that it would need at n < 0."""
        step = sp.Heaviside(n, 1)
        correction = sequence_of(self.over_factor(factorization), conditions, n).xreplace({step: sp.S.One})
        return (noncausal.expr(conditions.copy(), n) - self.decay * correction) * step
