"""Linear prediction: the FIR filter that estimates x(n) from its lags 1 to p, with the stages that lead to it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import laurent_expr
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE
from wiener_sym._algebra.named.forms import is_named, row_of
from wiener_sym._algebra.named.normal_solution import PredictionError
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._algebra.sided.roots import listed_roots
from wiener_sym._algebra.systems.levinson import next_error
from wiener_sym._algebra.systems.support import Support
from wiener_sym._symbols import Time
from wiener_sym._theory.filters.any_length.solution import AnyLength
from wiener_sym._theory.filters.branch import factors_of_numerator
from wiener_sym._theory.filters.fir import FirSolution, solve_fir
from wiener_sym._theory.filters.normal_equations import are_named
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.spectra.definiteness import require_semidefinite
from wiener_sym._theory.spectra.statistics import Statistics


def solve_predictor(process: Statistics, order: int) -> Predictor:
    R, name, mean = process.own, process.name or "x", process.mixture.mean
    channels, mixtures = (Channel(name, (R,), R, mean),), (process.mixture,) * 2
    problem = Problem(channels, R, process.posed_under, desired_name=name, mixtures=mixtures, desired_mean=mean)
    problem.require_stationary("A linear predictor")
    predictor = Predictor(process, solve_fir(problem, Support.of(range(1, order + 1))))
    if not predictor.parameters and not R.is_rational:
        require_semidefinite(predictor.correlations, problem.conditions.copy())
    return predictor


@dataclass(frozen=True)
class Predictor:
    process: Statistics
    fir: FirSolution

    @property
    def order(self) -> int:
        return len(self.fir.lags)

    @property
    def problem(self) -> Problem:
        return self.fir.problem

    @property
    def time(self) -> Time:
        return self.problem.time

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.process.parameters

    @property
    def is_complex(self) -> bool:
        return self.problem.is_complex

    @property
    def posed_under(self) -> Conditions:
        return self.fir.posed_under

    @property
    def solved_under(self) -> Conditions:
        return self.fir.solved_under

    @cached_property
    def conditions(self) -> Conditions:
        """No zero needs a condition: the error filter starts with 1, so none can leave for infinity."""
        conditions = self.solved_under.copy()
        if self.parameters and self.problem.may_contradict_itself:
            conditions.require(self._errors[-1], NONNEGATIVE, "the MSE cannot be negative")
        return conditions

    @cached_property
    def in_full(self) -> Predictor:
        return self if self.fir.in_full is self.fir else replace(self, fir=self.fir.in_full)

    @property
    def correlations(self) -> list[Scalar]:
        """The lags 0 to p of the autocorrelation."""
        return [self.fir.equations.R_x[0], *self.fir.equations.R_dx]

    @property
    def coefficients(self) -> tuple[sp.Expr, ...]:
        return self.fir.branches[0].taps

    @cached_property
    def A(self) -> Poly:
        return Poly([ONE, *(-c for c in self.fir.h)])

    @cached_property
    def error_filter(self) -> sp.Expr:
        return laurent_expr(self.A, self.solved_under)

    @cached_property
    def _reflections(self) -> list[Scalar]:
        return self.fir.equations.reflections(named=are_named(self.fir.h), correlations=self.correlations)

    @cached_property
    def _errors(self) -> list[Scalar]:
        if any(map(is_named, self._reflections)):
            later = PredictionError.family(range(1, self.order + 1), row_of(self.correlations))
            return [self.correlations[0], *scalars(later)]
        return list(accumulate(self._reflections, next_error, initial=self.correlations[0]))

    @cached_property
    def reflection_coefficients(self) -> tuple[sp.Expr, ...]:
        return tuple(map(self.fir.write, self._reflections))

    @cached_property
    def errors(self) -> tuple[sp.Expr, ...]:
        return (*map(self.fir.write, self._errors[:-1]), self.mse)

    @property
    def mse(self) -> sp.Expr:
        return self.fir.mse

    @property
    def offset(self) -> sp.Expr:
        return self.fir.offset

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        return listed_roots(factors_of_numerator(self.A), 0, self.solved_under)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Predictor:
        return solve_predictor(self.process.substituted(values, conditions), self.order)


@dataclass(frozen=True, kw_only=True)
class AnyOrder(AnyLength):
    """For an order that is a letter, the problem is to estimate x(n + 1). Its taps, one lag later, are the c_i."""

    first = 1

    process: Statistics

    def _with_taps(self, count: int, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Predictor:
        return solve_predictor(self.process.substituted(values, conditions), count)

    def _further(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> dict[str, Any]:
        return {"process": self.process.substituted(values, conditions)}
