"""What the filters that leave lags out have in common: the problems that they take, and the proof of their poles."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import acb_mat, acb_poly

from wiener_sym._algebra.numeric.balls import refine
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import UnsupportedError, WienerError
from wiener_sym._theory.filters.methods import WeightedSum
from wiener_sym._theory.filters.noncausal import spectral_ratios
from wiener_sym._theory.filters.offset import drift_in
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.means import drift_order

_BITS_TO_TELL_FROM_ZERO, _POINTS_TRIED = 2048, 2


def require_solvable(problem: Problem, option: str) -> None:
    """Refuse a shift that is a letter, and a walk or a drift that the plain filter does not follow."""
    if problem.horizon != 0:
        raise UnsupportedError(f"With {option}, the shift of the desired process must be a number, and not a letter.")
    problem.check_shift()
    if problem.is_stationary and not drift_in(problem):
        return
    combination = WeightedSum.of(problem)
    spectral_ratios(problem if combination is None else combination.problem, problem.conditions.copy())
    if combination is None:
        return
    # The filter no longer has the weights of the best sum, so no channel may have a trend of its own.
    trend = combination.problem.only_channel.mean
    if any(drift_order(x.mean - trend.scaled(g)) for x, g in zip(problem.channels, combination.gains, strict=True)):
        raise UnsupportedError(f"With {option}, a drift must be that of the signal. Take any other trend off first.")


@dataclass(frozen=True, kw_only=True)
class LeftOutSolution(Solution):
    """Each filter is a difference, in which constants can hide that a pole cancels."""

    kind = "noncausal"

    @cached_property
    def has_known_poles(self) -> bool:
        points = self.solved_under.points(_POINTS_TRIED, self.parameters) if self.parameters else [{}]
        return all(any(_is_in_lowest_terms(branch.H, point) for point in points) for branch in self.branches)


def _is_in_lowest_terms(H: TwoSided, point: dict[sp.Symbol, sp.Rational]) -> bool:
    """Prove that no pole is a zero too. What does not cancel at one point does not cancel for all values."""

    def in_balls(poly: Poly) -> acb_poly:
        return acb_poly([scalar_ball(c, point) for c in poly])

    def attempt() -> bool | None:
        top = in_balls(H.top)
        return all(_share_no_root(top, in_balls(factor.poly)) for factor in H.pole_factors) or None

    with suppress(WienerError, ZeroDivisionError):
        return bool(refine(attempt, most=_BITS_TO_TELL_FROM_ZERO))
    return False


def _share_no_root(top: acb_poly, factor: acb_poly) -> bool:
    """The resultant is the determinant of the multiplication by ``top``, modulo the factor."""
    rows, size = [], factor.degree()
    for _ in range(size):
        top %= factor
        rows.append([top[power] for power in range(size)])
        top *= acb_poly([0, 1])
    return not acb_mat(rows).det().contains(0)
