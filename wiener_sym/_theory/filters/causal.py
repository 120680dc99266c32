"""The causal filter: H = [S_dx / S_x-]+ / S_x+.

The two factors are sigma M(1/z) and sigma M(z), with M monic. Both sigmas go into the first division, so that no square
root of the innovation variance appears: G = S_dx / (sigma S_x-) and H = [G]+ / M.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NoReturn

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import two_sided_expr
from wiener_sym._algebra.circle.roots import Factor
from wiener_sym._algebra.circle.sorting import RootSorter
from wiener_sym._algebra.circle.two_sided import TwoSided, multiplied
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import held
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._records import FilterRecord
from wiener_sym._symbols import n
from wiener_sym._theory.filters.causal_shortcuts import Shortcut, error_by_shortcut, find_shortcut
from wiener_sym._theory.filters.noncausal import noncausal_error, spectral_ratio
from wiener_sym._theory.filters.prediction import (
    Prediction,
    earliest,
    predicted,
    prediction_error,
    shortened_error,
    with_whole_coefficients,
)
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.smoothing import LONG_LAG, Tail
from wiener_sym._theory.filters.solution import Solution, factors_of_numerator
from wiener_sym._theory.filters.whitening import FactoredFilter, divide_by_minus, divide_by_plus
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.factorization import Factorization, factorize
from wiener_sym._theory.spectra.means import drift_order, near_one, rational_near_one
from wiener_sym._theory.transforms.energy import energy_before
from wiener_sym._theory.transforms.inverse import exclude_coincidences


def solve_causal(problem: Problem) -> CausalSolution:
    conditions, horizon = problem.conditions.copy(), problem.cross.horizon
    ratio = spectral_ratio(problem, conditions)
    sorter = RootSorter(conditions, [problem.S_x, ratio], presume=True)

    # Factor S_x, and divide by S_x-.
    factorization = factorize(problem.S_x, sorter, beside=problem.S_dx)
    G = divide_by_minus(ratio, factorization, sorter)
    if len(horizon.free_symbols) > 1:
        raise UnsupportedError("A causal filter takes one symbolic shift. Shift the desired process alone.")
    if earliest(horizon) < 0:
        return SymbolicSmoother.of(problem, conditions, ratio, factorization, G)
    prediction = None if horizon == 0 else predicted(problem, ratio, G, factorization, sorter)
    advanced_G = G if prediction is None else prediction.G_plus

    # Take the causal part, and divide by S_x+.
    shortcut = find_shortcut(problem, ratio, G, factorization, sorter)
    if known := shortcut if prediction is None else prediction.shortcut:
        factored_H = FactoredFilter(known.H)
    else:
        factored_H = divide_by_plus(advanced_G.causal_part(), factorization)
    if prediction is not None:
        factored_H = factored_H._replace(rest=with_whole_coefficients(factored_H.rest, conditions))

    return CausalSolution(
        problem=problem,
        solved_under=conditions,
        ratio=ratio,
        factorization=factorization,
        G=G,
        advanced_G=advanced_G,
        factored_H=factored_H,
        H=factored_H.multiplied_out(),
        shortcut=shortcut,
        prediction=prediction,
    )


@dataclass(frozen=True, kw_only=True)
class CausalSolution(Solution):
    """``ratio`` is S_dx / S_x. Only ``advanced_G`` includes the factor z^m of a symbolic horizon."""

    kind = "causal"
    ratio: RationalFunction
    factorization: Factorization
    G: TwoSided
    advanced_G: TwoSided
    factored_H: FactoredFilter
    shortcut: Shortcut | None
    prediction: Prediction | None

    @cached_property
    def G_plus(self) -> TwoSided:
        return self.advanced_G.causal_part()

    @cached_property
    def tail(self) -> Tail | None:
        """What the causal part drops, for a long lag."""
        if self.problem.cross.horizon != 0 or self.G.delay <= LONG_LAG or not self.G.anticausal_poles:
            return None
        return None if self.factorization.zeros_on_circle else Tail.of(self.G, sp.S.Zero, self.solved_under.copy())

    @cached_property
    def impulse_response(self) -> sp.Expr:
        if self.tail is None:
            return super().impulse_response
        noncausal = Correlation(self.ratio, horizon=self.problem.cross.horizon)
        return self.tail.response(noncausal, self.factorization, self.solved_under)

    def _exclude_failures_of_response(self, conditions: Conditions) -> None:
        if self.tail is None:
            super()._exclude_failures_of_response(conditions)
        else:
            Correlation(self.ratio).exclude_failures(conditions)
            exclude_coincidences(self.tail.over_factor(self.factorization), conditions)

    def least_error(self) -> Scalar:
        """R_d(0) less what the innovations explain: sigma^2 times the sum of g(n)^2 over n >= 0."""
        problem, conditions, sigma_squared = self.problem, self.solved_under.copy(), self.factorization.sigma_squared
        if not problem.is_stationary and self.tail is None:
            return self._steady_error(conditions)
        if self.prediction is not None:
            return prediction_error(problem, self.G, sigma_squared, self.prediction, conditions)
        if self.tail is not None:
            return self.tail.error(noncausal_error(problem, self.ratio, conditions), sigma_squared, conditions)
        error = error_by_shortcut(problem, self.ratio, self.G, sigma_squared, self.shortcut, conditions)
        if error is None:
            error = problem.known_desired.at_zero(conditions) - sigma_squared * self.G.causal_energy()
        return shortened_error(problem, self.G, self.factorization, error, conditions)

    def _steady_error(self, conditions: Conditions) -> Scalar:
        """With no finite R_d(0) to start from: the noncausal error, plus the energy that the causal part drops."""
        problem, G, sigma_squared = self.problem, self.G, self.factorization.sigma_squared
        if self.prediction is not None:
            # Each step further ahead drops one more sample of G.
            present = solve_causal(replace(problem, cross=replace(problem.cross, horizon=sp.S.Zero))).mse
            return held(present + energy_before(G, problem.cross.horizon, sigma_squared, conditions))
        error = error_by_shortcut(problem, self.ratio, G, sigma_squared, self.shortcut, conditions)
        if error is None:
            error = noncausal_error(problem, self.ratio, conditions) + sigma_squared * G.anticausal_energy()
        return shortened_error(problem, G, self.factorization, error, conditions)

    def near_one(self, count: int) -> Poly:
        """As far as x wanders at z = 1, H agrees with S_dx/S_x, whose terms need no roots: H(1) is then plainly 1."""
        own, known = self._own_near_one(count), min(drift_order(self.problem.S_x) // 2, count)
        if not known:
            return own
        return own.shifted(-known).shifted(known) + rational_near_one(self.ratio, known, self.problem.cross.horizon)

    def _own_near_one(self, count: int) -> Poly:
        return super().near_one(count)

    @property
    def shows_kalman_gain(self) -> bool:
        """With a long lag or a shift that is a letter, h(0) is a long formula that no book asks for."""
        return self.problem.cross.horizon == 0 and self.G.delay <= LONG_LAG

    @cached_property
    def kalman_gain(self) -> sp.Expr:
        return self.tap(0)

    def solved_for(self, problem: Problem) -> CausalSolution:
        return solve_causal(problem)

    @cached_property
    def transfer(self) -> sp.Expr:
        return two_sided_expr(self.factored_H.rest, self.solved_under, self.factored_H.whitening_zeros)

    def zero_factors(self) -> list[Factor]:
        return [*factors_of_numerator(self.factored_H.rest.top), *self.factored_H.whitening_zeros]

    @property
    def record(self) -> FilterRecord:
        return replace(super().record, factor=self.factorization.record, kalman_gain=self.kalman_gain)


@dataclass(frozen=True, kw_only=True)
class SymbolicSmoother(CausalSolution):
    """For a lag that is a letter. The numerator's length is unknown, so ``H`` has only the poles."""

    dropped: Tail

    @classmethod
    def of(
        cls,
        problem: Problem,
        conditions: Conditions,
        ratio: RationalFunction,
        factorization: Factorization,
        G: TwoSided,
    ) -> SymbolicSmoother:
        if factorization.zeros_on_circle:
            raise UnsupportedError("With a zero of S_x on the unit circle, the lag must be given as a number.")
        poles = divide_by_plus(TwoSided(UNIT, 0, G.causal_poles), factorization).rest
        return cls(
            problem=problem,
            solved_under=conditions,
            ratio=ratio,
            factorization=factorization,
            G=G,
            advanced_G=G,
            factored_H=FactoredFilter(poles),
            H=poles,
            shortcut=None,
            prediction=None,
            dropped=Tail.of(G, problem.cross.horizon, conditions),
        )

    @cached_property
    def tail(self) -> Tail:
        return self.dropped

    def tap(self, lag: int) -> sp.Expr:
        return self.impulse_response.xreplace({n: sp.Integer(lag)})

    def _own_near_one(self, count: int) -> Poly:
        """Of z^-m S_dx/S_x - T/M."""
        factor = self.factorization
        whitening = TwoSided(multiplied(factor.pole_factors), 0, factor.zeros_inside) * self.tail.shape
        lost = near_one(whitening.series, whitening.scale * held(self.tail.decay), count)
        return rational_near_one(self.ratio, count, self.problem.cross.horizon) - lost

    def _refuse(self) -> NoReturn:
        raise UndecidedError(
            "With a symbolic lag, H(z) has an unknown number of terms. Give the lag with subs(). "
            "The MSE and the impulse response need no value for it."
        )

    transfer = coefficients = _poles_at_origin = property(_refuse)
