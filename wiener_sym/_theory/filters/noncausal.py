"""The noncausal filter: H = S_dx / S_x, read on the unit circle."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import rational_expr
from wiener_sym._algebra.circle.positivity import level_of
from wiener_sym._algebra.circle.two_sided import on_unit_circle
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.offset import require_constant_offset
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution, pole_on_circle
from wiener_sym._theory.filters.steady_state import require_finite_error
from wiener_sym._theory.spectra.correlation import Correlation, sample_on_circle
from wiener_sym._theory.spectra.means import rational_near_one


def solve_noncausal(problem: Problem) -> NoncausalSolution:
    conditions = problem.conditions.copy()
    ratio = spectral_ratio(problem, conditions)
    H = on_unit_circle(ratio, conditions, pole_on_circle("noncausal"))
    return NoncausalSolution(problem=problem, solved_under=conditions, H=H, ratio=ratio)


def spectral_ratio(problem: Problem, conditions: Conditions) -> RationalFunction:
    problem.check_shift()
    S_x, S_dx = problem.S_x, problem.S_dx
    if not S_x:
        raise ModelError("The observed process is zero, so every filter gives the same estimate.")
    if parameters_of(*S_x.top):
        conditions.require(level_of(S_x), NONZERO, "the observed process is not zero")
    ratio = S_dx / S_x
    if not problem.is_stationary:
        require_finite_error(problem, ratio, conditions)
    require_constant_offset(problem)
    return ratio


def noncausal_error(problem: Problem, H: RationalFunction, conditions: Conditions) -> Scalar:
    """The mean round the circle of S_d(z) - H(z) S_dx(1/z)."""
    return (problem.known_desired + Correlation(-H * problem.S_dx.mirrored())).at_zero(conditions)


@dataclass(frozen=True, kw_only=True)
class NoncausalSolution(Solution):
    """``ratio`` is S_dx / S_x. It and H leave out the factor z^m of a symbolic horizon."""

    kind = "noncausal"

    ratio: RationalFunction

    def solved_for(self, problem: Problem) -> NoncausalSolution:
        return solve_noncausal(problem)

    def least_error(self) -> Scalar:
        return noncausal_error(self.problem, self.ratio, self.solved_under.copy())

    def near_one(self, count: int) -> Poly:
        return rational_near_one(self.ratio, count, self.problem.cross.horizon)

    @property
    def _response(self) -> Correlation:
        return Correlation(self.ratio, horizon=self.problem.cross.horizon)

    @cached_property
    def transfer(self) -> sp.Expr:
        return z**self.problem.cross.horizon * rational_expr(self.ratio, self.solved_under)

    @cached_property
    def impulse_response(self) -> sp.Expr:
        return self._response.expr(self.solved_under.copy(), n)

    def tap(self, lag: int) -> sp.Expr:
        if self.problem.cross.horizon != 0:
            return self._response.expr(self.solved_under.copy(), sp.Integer(lag))
        return self.write(sample_on_circle(self.ratio, lag, self.solved_under.copy()))

    @property
    def _poles_at_origin(self) -> int:
        if self.problem.cross.horizon != 0:
            raise UndecidedError("How many poles or zeros lie at z = 0 depends on the horizon. Substitute a number.")
        return super()._poles_at_origin
