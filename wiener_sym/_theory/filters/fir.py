"""The FIR filter: the Wiener-Hopf equations on a finite set of lags are the linear system R h = r."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ZERO, Scalar
from wiener_sym._algebra.scalars.levinson import are_consecutive, distances
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._errors import ModelError
from wiener_sym._limits import SYMBOLIC_TAPS
from wiener_sym._records import FilterRecord
from wiener_sym._symbols import z
from wiener_sym._theory.filters.fir_shortcuts import Recurrence
from wiener_sym._theory.filters.normal_equations import NormalEquations, are_named
from wiener_sym._theory.filters.offset import require_constant_offset
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.definiteness import is_definite
from wiener_sym._theory.transforms.exclusions import exclude_division_by_zero


def solve_fir(problem: Problem, lags: tuple[int, ...]) -> FirSolution:
    conditions = problem.conditions.copy()
    if problem.parameters:
        SYMBOLIC_TAPS.check(len(lags))
    problem.require_stationary("An FIR filter")
    require_constant_offset(problem)
    problem.check_shift()
    if problem.observed.matrix is not None:
        return _solve_matrix(problem, lags, conditions)
    definite = is_definite(problem.observed, lags, conditions)
    R_x = problem.observed.values(distances(lags), conditions, "R_x")
    R_dx = problem.cross.values(lags, conditions, "R_dx")
    recurrence = Recurrence.of(problem.observed, len(lags)) if are_consecutive(lags) else None

    def power() -> Scalar | None:
        is_number = problem.desired is not None and not problem.desired.parameters
        return problem.known_desired.at_zero(conditions) if is_number else None

    equations = NormalEquations(lags, R_x, R_dx, definite, recurrence, power)
    h = equations.solution(conditions)
    return FirSolution(problem=problem, solved_under=conditions, H=fir_filter(lags, h), equations=equations, h=h)


def _solve_matrix(problem: Problem, lags: tuple[int, ...], conditions: Conditions) -> FirSolution:
    matrix, R_dx = problem.observed.matrix_at(lags), problem.cross.values(lags, conditions, "R_dx")
    equations = NormalEquations(lags, list(matrix[0]), R_dx, False, None, lambda: None, matrix)
    h = equations.solution(conditions)
    return FirSolution(problem=problem, solved_under=conditions, H=fir_filter(lags, h), equations=equations, h=h)


def fir_filter(lags: Sequence[int], h: Sequence[Scalar]) -> TwoSided:
    by_lag = dict(zip(lags, h, strict=True))
    return TwoSided.trimmed(Poly(by_lag.get(lag, ZERO) for lag in range(lags[0], lags[-1] + 1)), lags[0])


@dataclass(frozen=True, kw_only=True)
class FirSolution(Solution):
    """``h`` has the taps at the lags."""

    kind = "fir"
    equations: NormalEquations
    h: list[Scalar]

    @property
    def lags(self) -> tuple[int, ...]:
        return self.equations.lags

    @property
    def has_reflections(self) -> bool:
        return are_consecutive(self.lags) and self.equations.matrix is None

    @property
    def _names_stand_for_fractions(self) -> bool:
        return self.equations.is_rational and are_named(self.h)

    @cached_property
    def in_full(self) -> FirSolution:
        if not self._names_stand_for_fractions:
            return self
        h = self.equations.rational_solution()
        return replace(self, H=fir_filter(self.lags, h), h=h)

    def solved_for(self, problem: Problem) -> FirSolution:
        return solve_fir(problem, self.lags)

    def exclude_failures(self, conditions: Conditions) -> None:
        super().exclude_failures(conditions)
        if self.problem.cross.horizon != 0:
            exclude_division_by_zero(self.equations.R_dx, conditions, "the formula for R_dx divides by it")

    def least_error(self) -> Scalar:
        return self.problem.known_desired.at_zero(self.solved_under.copy()) - self.equations.explained_power(self.h)

    @cached_property
    def taps(self) -> tuple[sp.Expr, ...]:
        return tuple(map(self.write, self.h))

    @cached_property
    def transfer(self) -> sp.Expr:
        return sp.Add(*(tap * z**-lag for lag, tap in zip(self.lags, self.taps, strict=True)))

    @cached_property
    def reflection_coefficients(self) -> tuple[sp.Expr, ...]:
        return tuple(map(self.write, self.equations.reflections(named=self._names_stand_for_fractions)))

    @cached_property
    def predictor_reflections(self) -> tuple[sp.Expr, ...] | None:
        """k_1 to k_N, if this is a one-step predictor. Its last tap is -k_N."""
        R_x, R_dx, observed = self.equations.R_x, self.equations.R_dx, self.problem.observed
        if not self.has_reflections or R_x[1:] != R_dx[:-1]:
            return None
        # Where a list ends before lag N, R_dx is all that tells of it.
        with suppress(ModelError):
            if observed.values([len(R_x)], self.solved_under.copy()) != R_dx[-1:]:
                return None
        return (*self.reflection_coefficients, -self.taps[-1])

    @property
    def record(self) -> FilterRecord:
        return replace(super().record, lags=self.lags)
