"""The noncausal filter: H = S_dx / S_x, read on the unit circle."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import rational_expr
from wiener_sym._algebra.circle.positivity import level_of
from wiener_sym._algebra.circle.sides import RootSorter
from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.scalars.field import Scalar, parameters_of
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation, sample_on_circle


@dataclass(frozen=True)
class NoncausalSolution(Solution):
    """``function`` and ``ratio`` leave out the factor z^m of a symbolic horizon."""

    kind = "noncausal"

    ratio: RationalFunction

    def resolved(self, problem: Problem) -> NoncausalSolution:
        return solve_noncausal(problem)

    def least_error(self) -> Scalar:
        return noncausal_error(self.problem, self.ratio, self.solved_under.copy())

    @property
    def _response(self) -> Correlation:
        return Correlation(self.ratio, horizon=self.problem.cross.horizon)

    @cached_property
    def transfer(self) -> sp.Expr:
        balanced = any(parameters_of(*factor) for factor, _ in self.ratio.poles)
        return z**self.problem.cross.horizon * rational_expr(self.ratio, self.solved_under, balanced=balanced)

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


def spectral_ratio(problem: Problem, conditions: Conditions) -> RationalFunction:
    observed, cross = problem.observed.spectrum, problem.cross.spectrum
    if not observed:
        raise ModelError("The observed process is zero, so every filter gives the same estimate.")
    if parameters_of(*observed.top):
        conditions.require(level_of(observed), NONZERO, "the observed process is not zero")
    return cross / observed


def noncausal_error(problem: Problem, ratio: RationalFunction, conditions: Conditions) -> Scalar:
    """The mean over the circle of S_d(z) - H(z) S_dx(1/z)."""
    explained = Correlation(-ratio * problem.cross.spectrum.mirrored())
    return (problem.known_desired + explained).at_zero(conditions)


def solve_noncausal(problem: Problem) -> NoncausalSolution:
    conditions = problem.conditions.copy()
    ratio = spectral_ratio(problem, conditions)
    function = TwoSided.of(ratio, RootSorter(conditions, [ratio], textbook=True).sides)
    if function.circle:
        raise pole_on_circle("noncausal")
    return NoncausalSolution(problem, conditions, function, ratio)


def pole_on_circle(kind: str) -> ModelError:
    return ModelError(
        f"The {kind} filter would have a pole on the unit circle, where the observed spectrum has a zero that "
        "does not cancel. No stable filter reaches the least error. Add some noise, or use an FIR filter."
    )
