"""The causal filter: H = [S_dx / S_x-]+ / S_x+.

The two factors are sigma M(1/z) and sigma M(z), with M monic. Both sigmas go into the first division, so that no square
root of the innovation variance appears: G = S_dx / (sigma S_x-) and H = [G]+ / M.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import held
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import UnsupportedError
from wiener_sym._records import FilterRecord
from wiener_sym._theory.filters.causal.branches import CausalBranch, FixedLagBranch, SmoothingBranch, Whitened
from wiener_sym._theory.filters.causal.continuous_error import energy_until, filtering_error, has_finite_power
from wiener_sym._theory.filters.causal.prediction import (
    Prediction,
    earliest,
    predicted,
    prediction_error,
    shortened_error,
    with_whole_coefficients,
)
from wiener_sym._theory.filters.causal.shortcuts import Shortcut, error_by_shortcut, find_shortcut
from wiener_sym._theory.filters.causal.smoothing import LONG_LAG
from wiener_sym._theory.filters.causal.whitening import FactoredFilter, divide_by_minus, divide_by_plus
from wiener_sym._theory.filters.noncausal import noncausal_error, spectral_ratios
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import Factorization, factorize
from wiener_sym._theory.spectra.means import drift_order
from wiener_sym._theory.transforms.energy import energy_before
from wiener_sym._theory.transforms.leads import direction_of


def solve_causal(problem: Problem) -> CausalSolution:
    """For one channel."""
    conditions, horizon = problem.conditions.copy(), problem.horizon
    ((ratio,),) = spectral_ratios(problem, conditions)
    sorter = problem.domain.sorter(conditions, [problem.S_x, ratio], presume=True)
    # Factor S_x, and divide by S_x-.
    factorization = factorize(problem.S_x, sorter, beside=problem.S_dx)
    G = divide_by_minus(ratio, factorization, sorter)
    if len(horizon.free_symbols) > 1 and not problem.time.is_continuous:
        raise UnsupportedError("A causal filter takes one symbolic shift. Shift the desired process alone.")
    whitened = Whitened(ratio, horizon, factorization, G, known_terms=drift_order(problem.S_x) // 2)
    solution = partial(CausalSolution, problem=problem, solved_under=conditions, whitened=whitened)
    if (direction_of(horizon, conditions) if problem.time.is_continuous else earliest(horizon)) < 0:
        smoother = FixedLagBranch if problem.time.is_continuous else SmoothingBranch
        return solution(branches=(smoother.of(whitened, conditions),))
    prediction = None if horizon == 0 else predicted(problem, ratio, G, factorization, sorter)
    # Take the causal part, and divide by S_x+.
    shortcut = find_shortcut(problem, ratio, G, factorization, sorter)
    if known := shortcut if prediction is None else prediction.shortcut:
        factored_H = FactoredFilter(known.H)
    else:
        factored_H = divide_by_plus((G if prediction is None else prediction.G_plus).causal_part(), factorization)
    if prediction is not None:
        factored_H = factored_H._replace(rest=with_whole_coefficients(factored_H.rest, conditions))
    branch = CausalBranch(H=factored_H.multiplied_out(), conditions=conditions, factored=factored_H, whitened=whitened)
    return solution(branches=(branch,), shortcut=shortcut, prediction=prediction)


@dataclass(frozen=True, kw_only=True)
class CausalSolution(Solution):
    kind = "causal"
    branches: tuple[CausalBranch]
    whitened: Whitened
    shortcut: Shortcut | None = None
    prediction: Prediction | None = None

    @property
    def ratio(self) -> RationalFunction:
        return self.whitened.ratio

    @property
    def factorization(self) -> Factorization:
        return self.whitened.factorization

    @property
    def G(self) -> TwoSided:
        return self.whitened.G

    @cached_property
    def G_plus(self) -> TwoSided:
        """With the factor z^m of a symbolic horizon."""
        return (self.G if self.prediction is None else self.prediction.G_plus).causal_part()

    def least_error(self) -> Scalar:
        """R_d(0) less what the innovations explain: sigma^2 times the sum of |g(n)|^2 over n >= 0."""
        problem, conditions, sigma_squared = self.problem, self.solved_under.copy(), self.factorization.sigma_squared
        if (tail := self.branches[0].tail) is not None:
            return tail.error(noncausal_error(problem, [self.ratio], conditions), sigma_squared, conditions)
        if isinstance(self.G, AxisSided):
            return self._continuous_error(self.G, conditions)
        if not problem.is_stationary:
            return self._steady_error(conditions)
        if self.prediction is not None:
            return prediction_error(problem, self.G, sigma_squared, self.prediction, conditions)
        error = error_by_shortcut(problem, self.ratio, self.G, sigma_squared, self.shortcut, conditions)
        if error is None:
            error = problem.known_desired.at_zero(conditions) - sigma_squared * self.G.causal_energy()
        return shortened_error(problem, self.G, self.factorization, error, conditions)

    def _steady_error(self, conditions: Conditions) -> Scalar:
        """With no finite R_d(0) to start from: the noncausal error, plus the energy that the causal part drops."""
        problem, G, sigma_squared = self.problem, self.G, self.factorization.sigma_squared
        if self.prediction is not None:
            # Each step further ahead drops one more sample of G.
            present = solve_causal(problem.with_crosses(partial(replace, horizon=sp.S.Zero))).mse
            return held(present + energy_before(G, problem.horizon, sigma_squared, conditions))
        error = error_by_shortcut(problem, self.ratio, G, sigma_squared, self.shortcut, conditions)
        if error is None:
            error = noncausal_error(problem, [self.ratio], conditions) + sigma_squared * G.anticausal_energy()
        return shortened_error(problem, G, self.factorization, error, conditions)

    def _continuous_error(self, G: AxisSided, conditions: Conditions) -> Scalar:
        problem, sigma_squared = self.problem, self.factorization.sigma_squared
        if self.prediction is not None and has_finite_power(problem):
            return problem.known_desired.at_zero(conditions) - sigma_squared * self.G_plus.causal_energy()
        present = problem.with_crosses(partial(replace, horizon=sp.S.Zero))
        error = filtering_error(present, self.ratio, G, sigma_squared, conditions)
        if self.prediction is None:
            return error
        return held(self.write(error) + energy_until(G, problem.horizon, self.factorization, conditions))

    @property
    def has_infinite_error(self) -> bool:
        """A predictor also drops the impulses of G."""
        drops_impulses = self.prediction is not None and isinstance(self.G, AxisSided) and self.G.has_impulses
        return super().has_infinite_error or drops_impulses

    @property
    def shows_kalman_gain(self) -> bool:
        has_impulses = isinstance(self.H, AxisSided) and self.H.has_impulses
        return self.problem.horizon == 0 and self.G.delay <= LONG_LAG and not has_impulses

    def solved_for(self, problem: Problem) -> CausalSolution:
        return solve_causal(problem)

    @property
    def record(self) -> FilterRecord:
        return replace(super().record, factor=self.factorization.record)
