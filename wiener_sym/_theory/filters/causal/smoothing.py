"""Smoothing with a long or a symbolic lag m, in formulas whose length does not grow with it.

The causal part of z^-m G is all of it less a tail T at n < 0. So H = z^-m S_dx/S_x - T/M, and the error is the
noncausal one plus sigma^2 times the energy of T. The samples of T are geometric, and only their weights hold m. In
continuous time every lag goes this way, with exp(-s L) for z^-m.

H(z) keeps its full numerator, because the short form has a pole outside the circle that cancels.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided, in_s
from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import as_one_atom
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.sided.two_sided import TwoSided, multiplied
from wiener_sym._theory.filters.causal.prediction import earliest, from_samples
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.transforms.domain import S_DOMAIN, Z_DOMAIN
from wiener_sym._theory.transforms.inverse_laplace import impulses_of, without_impulses

# Past this lag, the general formulas are longer than these.
LONG_LAG = 8


class Tail(NamedTuple):
    """T is ``decay`` times ``shape``."""

    decay: sp.Expr
    shape: TwoSided

    @classmethod
    def of_modes(cls, G: AxisSided, horizon: sp.Expr, conditions: Conditions) -> Tail:
        """Find the tail in continuous time, where a lag is a lead for G(-s)."""
        S_DOMAIN.exclude_coincidences(G, conditions)
        return cls(sp.S.One, G.time_reversed().ahead(-horizon, conditions).time_reversed())

    @classmethod
    def of_samples(cls, G: CircleSided, horizon: sp.Expr, conditions: Conditions) -> Tail:
        """Find the tail in discrete time. ``horizon`` is the symbolic part of the shift, which G leaves out."""
        lag, present, outside = G.delay - horizon, G.delayed(-G.delay), G.series.anticausal
        if outside.degree == 1 and earliest(lag) >= 0 and (horizon != 0 or outside.flint is None):
            return cls(written(-outside[1], conditions) ** lag, present.anticausal_part())
        if horizon == 0:
            return cls(sp.S.One, G.anticausal_part())
        Z_DOMAIN.exclude_coincidences(G, conditions)
        return cls(sp.S.One, from_samples(G.time_reversed(), 1 - horizon, conditions).delayed(1).time_reversed())

    def error(self, noncausal_error: Scalar, sigma_squared: Scalar, conditions: Conditions) -> Scalar:
        lost = sigma_squared * self.shape.anticausal_energy()
        if self.decay == 1:
            return noncausal_error + lost
        squared_decay = self.decay * conjugated(self.decay)
        return as_one_atom(written(noncausal_error, conditions) + squared_decay * written(lost, conditions))

    def whitened(self, factorization: Factorization) -> TwoSided:
        """Return ``shape`` / M."""
        top, delay = self.shape.top * multiplied(factorization.pole_factors), self.shape.delay - factorization.delay
        return replace(self.shape, top=top, delay=delay, causal_poles=factorization.zeros_inside)

    def over_factor(self, factorization: Factorization) -> TwoSided:
        """Return the causal part of ``shape`` / M."""
        return self.whitened(factorization).causal_part()

    def response(self, noncausal: Correlation, factorization: Factorization, conditions: Conditions) -> sp.Expr:
        """Return h(n): the noncausal filter's, less what stands in for the samples that it would need at n < 0."""
        time, lost = noncausal.time.instant, self.over_factor(factorization)
        step = sp.Heaviside(time, 1)
        correction = noncausal.domain.time_function(lost, conditions, time).xreplace({step: sp.S.One})
        whole = noncausal.expr(conditions.copy(), time) - self.decay * correction
        # An impulse takes no step.
        smooth = without_impulses(whole)
        if smooth == whole:
            return whole * step
        late = in_s(noncausal.domain.on_boundary(noncausal.rational, conditions.copy()))
        late_impulses = impulses_of(late, conditions, time + noncausal.horizon)
        return smooth * step + late_impulses - impulses_of(in_s(lost), conditions, time)
