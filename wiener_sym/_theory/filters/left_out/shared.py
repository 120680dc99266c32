"""What the filters that leave lags out have in common: the problems that they take, and the proof of their poles."""

from dataclasses import dataclass
from functools import cached_property

from wiener_sym._errors import UnsupportedError
from wiener_sym._theory.filters.left_out.lowest_terms import is_in_lowest_terms
from wiener_sym._theory.filters.methods import WeightedSum
from wiener_sym._theory.filters.noncausal import spectral_ratios
from wiener_sym._theory.filters.offset import drift_in
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.means import drift_order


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
    """It may use the future, so its kind is noncausal. Its poles are listed only if none can cancel."""

    kind = "noncausal"

    @cached_property
    def has_known_poles(self) -> bool:
        return all(is_in_lowest_terms(branch.H, self.solved_under) for branch in self.branches)
