"""The FIR filter: the Wiener-Hopf equations on a finite set of lags are the linear system R h = r."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ZERO, Scalar, dot
from wiener_sym._algebra.scalars.levinson import distances
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._limits import SYMBOLIC_TAPS
from wiener_sym._records import FilterRecord
from wiener_sym._symbols import z
from wiener_sym._theory.filters.normal_equations import reflections_of, solve_normal_equations
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.definiteness import is_definite_by_spectrum
from wiener_sym._theory.transforms.exclusions import exclude_division_by_zero


def solve_fir(problem: Problem, lags: tuple[int, ...]) -> FirSolution:
    conditions = problem.conditions.copy()
    if problem.parameters:
        SYMBOLIC_TAPS.check(len(lags))
    definite = is_definite_by_spectrum(problem.observed, lags, conditions)
    R_x = problem.observed.values(distances(lags), conditions, "R_x")
    R_dx = problem.cross.values(lags, conditions, "R_dx")
    h = solve_normal_equations(lags, R_x, R_dx, conditions, definite=definite)
    return FirSolution(
        problem=problem, solved_under=conditions, H=fir_filter(lags, h), lags=lags, R_x=R_x, R_dx=R_dx, h=h
    )


def fir_filter(lags: Sequence[int], h: Sequence[Scalar]) -> TwoSided:
    by_lag = dict(zip(lags, h, strict=True))
    return TwoSided.trimmed(Poly(by_lag.get(lag, ZERO) for lag in range(lags[0], lags[-1] + 1)), lags[0])


@dataclass(frozen=True, kw_only=True)
class FirSolution(Solution):
    """``R_x`` is taken at the distances between the lags, and ``R_dx`` and ``h`` at the lags."""

    kind = "fir"
    lags: tuple[int, ...]
    R_x: list[Scalar]
    R_dx: list[Scalar]
    h: list[Scalar]

    def solved_for(self, problem: Problem) -> FirSolution:
        return solve_fir(problem, self.lags)

    def exclude_failures(self, conditions: Conditions) -> None:
        super().exclude_failures(conditions)
        if self.problem.cross.horizon != 0:
            exclude_division_by_zero(self.R_dx, conditions, "the formula for R_dx divides by it")

    def least_error(self) -> Scalar:
        return self.problem.known_desired.at_zero(self.solved_under.copy()) - dot(self.h, self.R_dx)

    @cached_property
    def taps(self) -> tuple[sp.Expr, ...]:
        return tuple(map(self.write, self.h))

    @cached_property
    def transfer(self) -> sp.Expr:
        return sp.Add(*(tap * z**-lag for lag, tap in zip(self.lags, self.taps, strict=True)))

    @cached_property
    def reflection_coefficients(self) -> tuple[sp.Expr, ...]:
        return tuple(map(self.write, reflections_of(self.R_x)))

    @property
    def record(self) -> FilterRecord:
        return replace(super().record, lags=self.lags)
