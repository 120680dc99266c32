"""The best filter on all lags but a few, as for a sample that is missing.

The Wiener-Hopf equation need not hold at the excluded lags, so H S_x = S_dx - P, where P has its terms at just those.
With N = S_dx/S_x and Q = 1/S_x, that is H = N - P Q. Its taps are zero there if the samples of Q and of N satisfy the
normal equations for P. Those are the equations of the FIR filter that estimates d from the channels x/S_x, each sample
of which is orthogonal to every sample of x but one. What that filter explains is lost, and adds to the noncausal error.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.systems.support import Support
from wiener_sym._errors import UnsupportedError
from wiener_sym._limits import TAPS
from wiener_sym._theory.filters.causal.several_channels import JointBranch
from wiener_sym._theory.filters.left_out.shared import LeftOutSolution, require_solvable
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.noncausal import RatioBranch, noncausal_error
from wiener_sym._theory.filters.normal_equations import NormalEquations
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import LeftOut, Solution, pole_on_circle
from wiener_sym._theory.filters.spectral_matrix import divided_by_S_x, identity_rows
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation

_Rows = list[list[RationalFunction]]


def solve_with_gaps(problem: Problem, excluded: Support) -> Solution:
    """``excluded`` has the lags that each channel's filter must do without."""
    if not excluded:
        return solve(problem, "noncausal")
    TAPS.check(len(excluded))
    require_solvable(problem, "exclude")
    conditions, domain = problem.conditions.copy(), problem.domain
    crosses = [cross.spectrum for cross in problem.crosses]
    ratios, *inverse = divided_by_S_x(problem, [crosses, *identity_rows(problem)], conditions)
    refusal = pole_on_circle("noncausal", problem.time)
    for ratio in ratios:
        domain.on_boundary(ratio, conditions, refusal)
    equations = _equations(ratios, inverse, excluded, conditions)
    p = [] if equations is None else equations.solution(conditions)
    filters = _less_corrections(ratios, inverse, excluded, p) if p else ratios
    branches = tuple(
        GapBranch(H=domain.on_boundary(H, conditions, refusal), conditions=conditions, ratio=H, excluded=lags)
        for H, lags in zip(filters, excluded.lags, strict=True)
    )
    return GapSolution(
        problem=problem,
        solved_under=conditions,
        branches=branches,
        ratios=ratios,
        inverse=inverse,
        equations=equations,
        p=p,
    )


def _equations(
    ratios: list[RationalFunction], inverse: _Rows, excluded: Support, conditions: Conditions
) -> NormalEquations | None:
    """Set up the equations for P, unless the noncausal filter does without those lags anyway."""
    own = zip(ratios, excluded.lags, strict=True)
    taps = [tap for ratio, lags in own if lags for tap in Correlation(ratio).values(lags, conditions)]
    if not any(taps):
        return None
    samples: list[Scalar] = []
    for (a, b), lags in excluded.needed.items():
        Q = Correlation(inverse[a][b])
        sorter = Q.domain.sorter(conditions, [Q.rational], presume=True)
        if Q.domain.sided.apart_from_circle(sorter.with_poles_paired(Q.rational), sorter.sides)[1]:
            raise UnsupportedError(
                "The observed spectrum is singular at a point of the unit circle, so a filter that does without some "
                "lags may need a pole there. Add some noise, or use an FIR filter on the lags that are left."
            )
        samples += Q.values(lags, conditions)
    return NormalEquations(excluded, samples, taps, definite=True)


def _less_corrections(
    ratios: list[RationalFunction], inverse: _Rows, excluded: Support, p: list[Scalar]
) -> list[RationalFunction]:
    """Return N - P Q."""
    P = []
    for lags, values, ratio in zip(excluded.lags, excluded.by_channel(p), ratios, strict=True):
        by_lag = dict(zip(lags, values, strict=True))
        top = Poly(by_lag.get(lag, 0) for lag in range(lags[0], lags[-1] + 1)) if lags else Poly()
        P.append(RationalFunction.ratio(top, delay=lags[0], time=ratio.time) if top else NOTHING)
    columns = zip(ratios, zip(*inverse, strict=True), strict=True)
    return [N - sum((own * Q for own, Q in zip(P, column, strict=True)), NOTHING) for N, column in columns]


@dataclass(frozen=True, kw_only=True)
class GapBranch(RatioBranch, JointBranch):
    excluded: tuple[int, ...]
    horizon: sp.Expr = sp.S.Zero

    def tap(self, lag: int) -> sp.Expr:
        """In named constants, the formula for an excluded tap would not show that it is zero."""
        return sp.S.Zero if lag in self.excluded else super().tap(lag)


@dataclass(frozen=True, kw_only=True)
class GapSolution(LeftOutSolution):
    """``ratios`` is the row N and ``inverse`` the matrix Q. ``p`` solves the ``equations``, if there are any."""

    branches: tuple[GapBranch, ...]
    ratios: list[RationalFunction]
    inverse: _Rows
    equations: NormalEquations | None
    p: list[Scalar]

    @property
    def left_out(self) -> LeftOut:
        return LeftOut(lags=tuple(branch.excluded for branch in self.branches))

    def solved_for(self, problem: Problem) -> Solution:
        return solve_with_gaps(problem, Support(self.left_out.lags))

    @cached_property
    def error_on_all_lags(self) -> Scalar:
        return noncausal_error(self.problem, self.ratios, self.solved_under.copy())

    def least_error(self) -> Scalar:
        return self.error_on_all_lags + (0 if self.equations is None else self.equations.explained_power(self.p))
