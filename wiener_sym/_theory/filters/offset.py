"""The mean of d - H x. It is the bias of that estimate, and so the offset that the best one adds."""

from collections.abc import Sequence
from operator import mul

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ZERO, Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import UnsupportedError
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import NOTHING
from wiener_sym._theory.spectra.infinite_power import keep_infinite
from wiener_sym._theory.spectra.means import drift_near_one, drift_order, rational_near_one


def drift_in(problem: Problem) -> int:
    return max(map(drift_order, problem.means))


def mean_error(problem: Problem, H_near_one: Sequence[Poly]) -> Poly:
    """Return t^q times the mean of d - H x as a series in t, for a drift of order q. H has a series per channel."""
    order = drift_in(problem)
    desired, *observed = (drift_near_one(mean, order) for mean in problem.means)
    passed = sum(map(mul, H_near_one, observed), Poly())
    return (desired * problem.domain.series_of_shift(problem.horizon, order + 1) - passed).truncated(order + 1)


def bias_of(problem: Problem, H: Sequence[RationalFunction], conditions: Conditions) -> Scalar | None:
    """Return the mean of d - H x, or None if it drifts."""
    if not any(problem.means):
        return ZERO
    order = drift_in(problem)
    series = mean_error(problem, [rational_near_one(branch.in_time(problem.time), order + 1) for branch in H])
    keep_infinite(drift := series.truncated(order), conditions)
    return None if drift else series[order]


def require_constant_offset(problem: Problem) -> None:
    """The best filter agrees with S_dx / S_x at z = 1 as far as x wanders there, and so follows that much drift."""
    if not (order := drift_in(problem)):
        return
    if not problem.has_one_channel:
        raise UnsupportedError("With several channels, a drift works only for one signal in several white noises.")
    S_x, (desired, observed) = problem.observed.rational, problem.means
    ratio = problem.cross.rational / S_x if S_x else NOTHING
    if 2 * order > drift_order(S_x) or drift_order(ratio) or drift_order(desired - ratio * observed):
        time = problem.time
        raise UnsupportedError(
            f"A constant in the model passes a pole at {time.steady} and makes a trend that the filter would not "
            f"follow, so no constant offset serves. A drift works where it enters {time.walk} that is observed, as in "
            f"{time.walk_with_drift}. Take any other known trend off first."
        )
