"""Errors where a spectrum has poles on the circle or the axis. They are finite only if those poles cancel.

The orders of the poles are counted, to see that they cancel. Each term of the error is then read just outside the
circle, which suits long shifts too.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial, reduce
from itertools import product
from operator import add

import sympy as sp

from wiener_sym._algebra.axis.sides import ORIGIN
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import is_named
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import generators_of
from wiener_sym._algebra.scalars.polynomial import DIFFERENCE, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.infinite_power import keep_infinite, witnesses
from wiener_sym._theory.transforms.domain import poles_on_boundary
from wiener_sym._theory.transforms.equality import is_root_of_square


def require_finite_error(problem: Problem, ratio: RationalFunction, conditions: Conditions) -> None:
    """Some stable filter must take the poles on the circle out of the error. ``ratio`` is S_dx / S_x."""
    wandering = poles_on_boundary(problem.known_desired.rational, conditions)
    d, x, time = problem.desired_name, problem.only_channel.name, problem.time
    if wandering and poles_on_boundary(problem.unexplained, conditions):
        raise ModelError(
            f"The error is infinite for every filter: {d} has a pole on {time.boundary}, so it wanders without bound, "
            f"and {x} does not show all of that wandering apart from its own. Observe more of {d}, or estimate its "
            f"{time.changes}."
        )
    if any(_order_at(ratio, factor) < 0 for factor, _ in wandering):
        raise ModelError(
            f"The error is infinite for every stable filter: {d} has a pole on {time.boundary} that {x} lacks, so the "
            f"filter would need that pole itself. Estimate the {time.changes} of {d}."
        )


def _order_at(function: RationalFunction, factor: Poly) -> int:
    """Return the order of a factor as a zero of a function that is not 0. It is negative for a pole."""
    if factor == ORIGIN:
        return -function.poles_at_origin
    above, below = (p.degree - p.cancelled(factor, p.degree)[1] for p in (function.top, function.bottom))
    return above - below


def _cancels_poles(problem: Problem, H: RationalFunction, conditions: Conditions) -> bool:
    """The error's spectrum is the least one plus |S_dx - H S_x|^2 / S_x. Its poles are counted, not multiplied out."""
    if poles_on_boundary(problem.unexplained, conditions):
        return False
    S_x, missed = problem.observed.rational, _missed(problem, H, conditions)
    poles = (factor for function in (missed, S_x) for factor, _ in poles_on_boundary(function, conditions))
    return not missed or all(2 * _order_at(missed, factor) >= _order_at(S_x, factor) for factor in poles)


def _missed(problem: Problem, H: RationalFunction, conditions: Conditions) -> RationalFunction:
    """Return S_dx - H S_x, with as much of the series of a shift as a pole at frequency zero can feel."""
    S_x, S_dx, domain = problem.observed.rational, problem.cross.rational, problem.domain
    if problem.horizon == 0:
        return S_dx - H * S_x
    poles = dict(poles_on_boundary(S_x, conditions))
    # A season is no obstacle to a count of samples, which is tried at its values.
    if not domain.counts_samples and any(pole != ORIGIN for pole in poles):
        raise UndecidedError("With a pole on the axis away from s = 0, that error is finite at certain shifts only.")
    shift = domain.series_of_shift(problem.horizon, poles.get(domain.steady_pole, 0) + 1)
    return S_dx * domain.from_series(shift) - H * S_x


def output_correlation(problem: Problem, H: Sequence[RationalFunction]) -> Correlation:
    """Return the autocorrelation of H x."""
    pairs = product(enumerate(H), repeat=2)
    terms = (problem.correlation(a, b).filtered(left).filtered(right.mirrored()) for (a, left), (b, right) in pairs)
    return reduce(add, terms)


def has_finite_error(problem: Problem, row: Sequence[RationalFunction], conditions: Conditions) -> bool:
    """Say whether the error is finite. If not, the ``conditions`` come to exclude any values at which it would be."""
    if problem.is_stationary:
        return True
    H = row[0]
    if not problem.has_one_channel:
        # The filter's output is a channel too, which is then left as it is.
        cross = reduce(add, (each.filtered(h.mirrored()) for each, h in zip(problem.crosses, row, strict=True)))
        output = Channel("", (output_correlation(problem, row),), replace(cross, horizon=problem.horizon))
        problem, H = replace(problem, channels=(output,)), RationalFunction.constant(ONE, problem.time)
    is_one_shift = problem.domain.steps_in(problem.cross.horizon) == 0
    is_finite = _cancels_poles if is_one_shift else _has_finite_error_at_every_shift
    if is_finite(problem, H, conditions):
        return True
    generators = generators_of(*(c for each in row for c in each.top))
    if any(is_named(c) for each in row for c in each.top) or any(map(is_root_of_square, generators)):
        raise UndecidedError(
            f"The error is finite only if the poles on {problem.time.boundary} cancel, and that cannot be proved with "
            "named constants in the filter, or with the root of a square of unknown sign. "
            "The result's own mse is exact."
        )
    if H.parameters or problem.parameters:
        missed = _missed(problem, H, conditions)
        spectra = problem.unexplained, missed and missed * missed.mirrored() / problem.S_x
        keep_infinite((value for spectrum in spectra for value in witnesses(spectrum, conditions)), conditions)
    return False


def _has_finite_error_at_every_shift(problem: Problem, H: RationalFunction, conditions: Conditions) -> bool:
    def is_finite_at(shift: int) -> bool:
        values = dict.fromkeys(problem.cross.horizon.free_symbols, sp.Integer(shift))
        at_shift = H.substituted(partial(substitute, values))
        return _cancels_poles(problem.substituted(values, conditions), at_shift, conditions)

    # If two shifts in a row cancel the poles, every shift does.
    if is_finite_at(1) and is_finite_at(2):
        return True
    S_x, S_dx = problem.observed.rational, problem.cross.rational
    reach = abs(S_dx.lag) + abs(H.lag) + H.top.degree + S_x.bottom.degree
    # A season comes round again, perhaps after more steps than are tried.
    has_season = any(factor != DIFFERENCE for factor, _ in poles_on_boundary(S_dx, conditions))
    if has_season or any(map(is_finite_at, range(1, reach + 1))):
        raise UndecidedError("That error may be finite at some values of the shift only. Give the shift as a number.")
    return False


def sum_at_zero(terms: Iterable[Correlation], conditions: Conditions) -> Scalar:
    """Add at lag 0 terms whose poles on the boundary cancel in the sum. Each is read just outside the boundary."""
    total = ZERO
    for term in terms:
        outside = term.domain.just_outside(term.rational, conditions)
        total += replace(term, rational=NOTHING).at_zero(conditions)
        if term.rational:
            total += term.domain.value_at(outside, term.horizon, conditions)
    return total
