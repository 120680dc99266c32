"""The causal part and the least error in discrete time. A shift that is a number is part of G, so it counts as none.

Poles on the unit circle go into M, and so count as causal. R_d(0) is then infinite, and the error is the noncausal one
plus the energy that [G]+ drops.

For a horizon that is a letter m, that energy is a sum of squared samples. Its closed form comes from the recurrence
whose roots are the products of G's poles.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import sympy as sp

from wiener_sym._algebra.circle.two_sided import CircleSided, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import as_one_atom, is_named
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, dot
from wiener_sym._algebra.scalars.inspection import squared_modulus
from wiener_sym._algebra.scalars.polynomial import DIFFERENCE, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import UnsupportedError
from wiener_sym._limits import ORDER
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.filters.causal.branches import LONG_LAG, CausalBranch, LongLagBranch, SmoothingBranch, Tail
from wiener_sym._theory.filters.causal.causal_part import CausalPart, Smoothing
from wiener_sym._theory.filters.causal.prediction import (
    Prediction,
    earliest,
    predicted,
    prediction_error,
    shortened_error,
)
from wiener_sym._theory.filters.causal.shortcuts import Shortcut, find_shortcut
from wiener_sym._theory.filters.causal.whitening import Whitened
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.transforms.domain import Z_DOMAIN
from wiener_sym._theory.transforms.inverse import sample_ahead


def causal_part_in_z(problem: Problem, whitened: Whitened, sorter: RootSorter) -> CausalPart:
    conditions, horizon, G = sorter.conditions, whitened.horizon, in_z(whitened.G)
    if len(horizon.free_symbols) > 1:
        raise UnsupportedError("A causal filter takes one symbolic shift. Shift the desired process alone.")
    if horizon == 0:
        return _Filtering(problem, whitened, conditions, find_shortcut(problem, whitened, sorter))
    if earliest(horizon) >= 0:
        return _Predicting(problem, whitened, conditions, predicted(problem, whitened, sorter))
    if whitened.factorization.zeros_on_circle:
        raise UnsupportedError("With a zero of S_x on the unit circle, the lag must be given as a number.")
    return Smoothing(problem, whitened, conditions, Tail.of_samples(G, horizon, conditions), SmoothingBranch)


@dataclass(frozen=True)
class _Filtering(CausalPart):
    shortcut: Shortcut | None

    @cached_property
    def G_plus(self) -> TwoSided:
        """One step ahead, only G's first sample is dropped. Subtracting it keeps the coefficients of named poles."""
        G = in_z(self.whitened.G)
        if G.anticausal_poles or G.delay != -1 or not any(map(is_named, G.series.causal)):
            return G.causal_part()
        return CircleSided.trimmed(G.top - G.series.causal.scaled(G.top[0]), -1, G.causal_poles, G.scale)

    @cached_property
    def over_plus(self) -> CausalBranch:
        G, factorization = self.whitened.G, self.whitened.factorization
        has_long_tail = G.delay > LONG_LAG and G.anticausal_poles and not factorization.zeros_on_circle
        H = self._divided(None if self.shortcut is None else self.shortcut.H)
        return self._branch(H, LongLagBranch if has_long_tail else CausalBranch)

    def least_error(self, solution: Solution, conditions: Conditions) -> Scalar:
        if (tail := self.over_plus.tail) is not None:
            return self._noncausal_plus_tail(tail, conditions)
        return shortened_error(self.problem, self.whitened, self._plain_error(conditions), conditions)

    def _plain_error(self, conditions: Conditions) -> Scalar:
        if not self.whitened.G.anticausal_poles:
            # What [G]+ drops is then a few samples.
            return self._noncausal_plus_dropped(conditions)
        if self.shortcut is not None:
            return self.shortcut.error(self.problem, self.whitened.sigma_squared, conditions)
        if self.problem.is_stationary:
            return self._power_less_explained(self.whitened.G, conditions)
        return self._noncausal_plus_dropped(conditions)


@dataclass(frozen=True)
class _Predicting(CausalPart):
    prediction: Prediction

    @cached_property
    def G_plus(self) -> TwoSided:
        return self.prediction.G_plus.causal_part()

    @cached_property
    def over_plus(self) -> CausalBranch:
        shortcut = self.prediction.shortcut
        H = self._divided(None if shortcut is None else shortcut.H)
        return self._branch(H.with_whole_coefficients(self.conditions))

    def least_error(self, solution: Solution, conditions: Conditions) -> Scalar:
        G, sigma_squared = in_z(self.whitened.G), self.whitened.sigma_squared
        if self.problem.is_stationary:
            return prediction_error(self.problem, G, sigma_squared, self.prediction, conditions)
        # Each step further ahead drops one more sample of G.
        present = solution.solved_for(self._unshifted).mse
        return as_one_atom(present + _energy_before(G, self.problem.horizon, sigma_squared, conditions))


def _energy_before(G: CircleSided, horizon: sp.Expr, scale: Scalar, conditions: Conditions) -> sp.Expr:
    """Return scale times the sum of |g(n)|^2 from n = 0 to horizon - 1, in closed form.

    The squares obey the recurrence whose roots are the products p q* of G's poles. So do their sums, with 1 added.
    """
    A = G.series.causal
    bottom = _with_roots_multiplied(A) * DIFFERENCE
    length = bottom.degree + G.series.causal_length - A.degree
    sums = accumulate(map(squared_modulus, G.samples(range(length - 1))), initial=ZERO)
    function = RationalFunction.ratio((Poly(sums) * bottom).truncated(length), bottom, time=DISCRETE)
    sided = in_z(Z_DOMAIN.just_outside(function, conditions))
    return sample_ahead(replace(sided, scale=sided.scale * scale), horizon, conditions)


def _with_roots_multiplied(A: Poly) -> Poly:
    """Return the product of 1 - p q*/z over the pairs of A's roots, from their power sums by Newton's identities."""
    # The roots of a real A are their own conjugates, so each pair would come twice.
    degree = A.degree**2 if A.is_complex else A.degree * (A.degree + 1) // 2
    ORDER.check(degree // 2)
    own = (-A.derivative()).shifted(1).series(A, 2 * degree + 1)
    sums = [squared_modulus(own[j]) if A.is_complex else (own[j] ** 2 + own[2 * j]) / 2 for j in range(degree + 1)]
    coefficients = [ONE]
    for j in range(1, degree + 1):
        coefficients.append(-dot(coefficients, sums[j:0:-1]) / j)
    return Poly(coefficients)
