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

from wiener_sym._algebra.circle.two_sided import CircleSided, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.systems.support import Support
from wiener_sym._limits import TAPS
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.filters.causal.several_channels import JointBranch
from wiener_sym._theory.filters.left_out.lowest_terms import in_lowest_terms
from wiener_sym._theory.filters.left_out.shared import LeftOutSolution, require_solvable
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.noncausal import RatioBranch, noncausal_error
from wiener_sym._theory.filters.normal_equations import NormalEquations
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import LeftOut, Solution, pole_on_circle
from wiener_sym._theory.filters.spectral_matrix import divided_by_S_x, identity_rows
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.transforms.domain import Z_DOMAIN

_Rows = list[list[RationalFunction]]
_SINGULAR = (
    "The observed spectrum is singular at a point of the unit circle, so a filter that does without some lags may "
    "need a pole there. Add some noise, or use an FIR filter on the lags that are left."
)


def solve_with_gaps(problem: Problem, excluded: Support) -> Solution:
    """``excluded`` has the lags that each channel's filter must do without."""
    if not excluded:
        return solve(problem, "noncausal")
    TAPS.check(len(excluded))
    require_solvable(problem, "exclude")
    conditions = problem.conditions.copy()
    crosses = [cross.spectrum for cross in problem.crosses]
    ratios, *inverse = divided_by_S_x(problem, [crosses, *identity_rows(problem)], conditions)
    for ratio in ratios:
        _sided(ratio, conditions)
    equations = _equations(ratios, inverse, excluded, conditions)
    p = [] if equations is None else _all_that_is_shared(crosses, excluded) or equations.solution(conditions)
    filters = _less_corrections(ratios, inverse, excluded, p) if p else ratios
    branches = tuple(_branch(H, lags, conditions) for H, lags in zip(filters, excluded.lags, strict=True))
    return GapSolution(
        problem=problem,
        solved_under=conditions,
        branches=branches,
        ratios=ratios,
        inverse=inverse,
        equations=equations,
        p=p,
    )


def _sided(ratio: RationalFunction, conditions: Conditions) -> CircleSided:
    return in_z(Z_DOMAIN.on_boundary(ratio, conditions, pole_on_circle("noncausal", DISCRETE)))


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
        Z_DOMAIN.on_boundary(inverse[a][b], conditions, _SINGULAR)
        samples += Correlation(inverse[a][b]).values(lags, conditions)
    return NormalEquations(excluded, samples, taps, definite=True)


def _all_that_is_shared(crosses: list[RationalFunction], excluded: Support) -> list[Scalar] | None:
    """If only excluded samples are correlated with d, then P is S_dx. Named constants would hide that H is 0."""
    for cross, lags in zip(crosses, excluded.lags, strict=True):
        if cross.poles or any(c != 0 and lag not in lags for lag, c in enumerate(cross.top, cross.delay)):
            return None
    return [crosses[channel].top[lag - crosses[channel].delay] for channel, lag in excluded.unknowns]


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


def _branch(ratio: RationalFunction, excluded: tuple[int, ...], conditions: Conditions) -> GapBranch:
    """The ratio has the shorter formula, unless half of a factor of its denominator cancels."""
    whole = _sided(ratio, conditions)
    if (H := in_lowest_terms(whole, conditions)) != whole:
        return GapBranch(H=H, conditions=conditions, excluded=excluded)
    return _RatioWithGaps(H=H, conditions=conditions, excluded=excluded, ratio=ratio, horizon=sp.S.Zero)


@dataclass(frozen=True, kw_only=True)
class GapBranch(JointBranch):
    excluded: tuple[int, ...]

    def tap(self, lag: int) -> sp.Expr:
        """In named constants, the formula for an excluded tap would not show that it is zero."""
        return sp.S.Zero if lag in self.excluded else super().tap(lag)


@dataclass(frozen=True, kw_only=True)
class _RatioWithGaps(GapBranch, RatioBranch):
    pass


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
        if not any(branch.H.top for branch in self.branches):
            return self.problem.known_desired.at_zero(self.solved_under.copy())
        return self.error_on_all_lags + (0 if self.equations is None else self.equations.explained_power(self.p))
