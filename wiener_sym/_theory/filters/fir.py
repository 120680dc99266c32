"""The FIR filter: the Wiener-Hopf equations on a finite set of lags are the linear system R h = r."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ZERO, Scalar, parameters_of
from wiener_sym._algebra.scalars.levinson import distances
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._limits import SYMBOLIC_TAPS
from wiener_sym._records import FilterRecord
from wiener_sym._symbols import z
from wiener_sym._theory.filters import normal_equations
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.definiteness import singular
from wiener_sym._theory.transforms.exclusions import exclude_division_by_zero


@dataclass(frozen=True)
class FirSolution(Solution):
    """``correlations`` is R_x at the distances between the lags, and ``right`` is R_dx at the lags."""

    kind = "fir"

    lags: tuple[int, ...]
    correlations: list[Scalar]
    right: list[Scalar]
    weights: list[Scalar]

    def resolved(self, problem: Problem) -> FirSolution:
        return solve_fir(problem, self.lags)

    def exclude_failures(self, conditions: Conditions) -> None:
        super().exclude_failures(conditions)
        if self.problem.cross.horizon != 0:
            exclude_division_by_zero(self.right, conditions, "the formula for R_dx divides by it")

    def least_error(self) -> Scalar:
        explained = sum((tap * value for tap, value in zip(self.weights, self.right, strict=True)), ZERO)
        return self.problem.known_desired.at_zero(self.solved_under.copy()) - explained

    @cached_property
    def taps(self) -> tuple[sp.Expr, ...]:
        return tuple(map(self.write, self.weights))

    @cached_property
    def transfer(self) -> sp.Expr:
        return sp.Add(*(tap * z**-lag for lag, tap in zip(self.lags, self.taps, strict=True)))

    @cached_property
    def reflection_coefficients(self) -> tuple[sp.Expr, ...]:
        return tuple(map(self.write, normal_equations.reflection_coefficients(self.correlations)))

    @property
    def record(self) -> FilterRecord:
        return replace(super().record, lags=self.lags)


def solve_fir(problem: Problem, lags: tuple[int, ...]) -> FirSolution:
    conditions, observed = problem.conditions.copy(), problem.observed
    if problem.parameters:
        SYMBOLIC_TAPS.check(len(lags))
    definite = _is_definite(observed, lags, conditions)
    correlations = observed.values(distances(lags), conditions, "R_x")
    right = problem.cross.values(lags, conditions, "R_dx")
    weights = normal_equations.solve(lags, correlations, right, conditions, definite=definite)
    by_lag = dict(zip(lags, weights, strict=True))
    top = Poly(by_lag.get(lag, ZERO) for lag in range(lags[0], lags[-1] + 1))
    function = TwoSided(top.shifted(-top.valuation), lags[0] + top.valuation)
    return FirSolution(problem, conditions, function, lags, correlations, right, weights)


def _is_definite(observed: Correlation, lags: tuple[int, ...], conditions: Conditions) -> bool:
    """A rational spectrum that is not zero makes every matrix R positive definite; sinusoids alone do not."""
    if observed.table is not None or observed.other != 0:
        return False
    if not observed.rational:
        rank = 2 * len({line.frequency for line in observed.lines})
        # Exact elimination names the first singular size, but may not recognise it in awkward angles.
        if len(lags) > rank and not all((line.frequency * 60 / sp.pi).is_Integer for line in observed.lines):
            raise singular(rank + 1)
        return False
    if parameters_of(*observed.rational.top):
        power = Correlation(observed.rational).at_zero(conditions)
        conditions.require_nonzero(power, "the observed process is not zero")
    return True
