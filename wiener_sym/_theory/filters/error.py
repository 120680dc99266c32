"""The mean-square error of any filter H, best or not: the power of e = d - H x."""

from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.circle.positivity import level_of
from wiener_sym._algebra.circle.two_sided import TwoSided, on_unit_circle
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import held, is_named
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, dot, plain_expr
from wiener_sym._algebra.scalars.levinson import distances
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import ModelError
from wiener_sym._theory.filters.offset import bias_of
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.steady_state import has_finite_error, sum_at_zero
from wiener_sym._theory.spectra.correlation import LONG_SHIFT
from wiener_sym._theory.transforms.exclusions import exclude_zero


def error_with_bias(
    problem: Problem, H: RationalFunction, conditions: Conditions, offset: Scalar = ZERO
) -> Scalar | None:
    """Of the estimate offset + H x. None if it is infinite."""
    if not has_finite_error(problem, H, conditions) or (bias := bias_of(problem, H)) is None:
        return None
    error = error_of(problem, H, conditions)
    return error + (bias - offset) ** 2 if bias != offset else error


def error_of(problem: Problem, H: RationalFunction, conditions: Conditions) -> Scalar:
    """The mean round the circle of S_e = S_d - H(1/z) S_dx - H(z) S_xd + H(z) H(1/z) S_x, which must be finite."""
    desired, observed, cross = problem.known_desired, problem.observed, problem.cross
    if not problem.is_stationary:
        estimate, shared = observed.filtered(H).filtered(H.mirrored()), cross.filtered(-H.mirrored())
        return sum_at_zero([desired, estimate, shared, shared.swapped()], conditions)
    if not H:
        return desired.at_zero(conditions)
    is_long_fir = not H.poles and H.top.degree > LONG_SHIFT and not problem.parameters
    if observed.table is not None or cross.table is not None or is_long_fir:
        return _from_lags(problem, H, conditions)
    in_constants = any(map(is_named, [*H.top, *(c for factor, _ in H.poles for c in factor)]))
    if in_constants and observed.is_rational and cross.is_rational and cross.horizon == 0:
        return _term_by_term(problem, on_unit_circle(H, conditions), conditions)
    estimate, shared = observed.filtered(H).filtered(H.mirrored()), cross.filtered(H.mirrored())
    if cross.horizon != 0 or abs(shared.rational.lag) > LONG_SHIFT:
        return (desired + estimate).at_zero(conditions) - 2 * shared.at_zero(conditions)
    # Summed first, so that poles cancel: the error is then often rational when its terms are not.
    negated = shared.filtered(RationalFunction.constant(-ONE))
    return (desired + estimate + negated + negated.swapped()).at_zero(conditions)


def _term_by_term(problem: Problem, H: TwoSided, conditions: Conditions) -> Scalar:
    """Each term of S_e is averaged alone, because poles given by named constants do not cancel in a sum."""
    H = replace(H, top=Poly(held(plain_expr(c)) for c in H.top))
    estimate = (H * H.time_reversed() * on_unit_circle(problem.S_x, conditions)).sample(0)
    shared = (H.time_reversed() * on_unit_circle(problem.S_dx, conditions)).sample(0)
    return problem.known_desired.at_zero(conditions) - 2 * shared + estimate


def _from_lags(problem: Problem, H: RationalFunction, conditions: Conditions) -> Scalar:
    """R_d(0) - 2 h'r + h'R h, which needs the correlations at the filter's own lags only."""
    if H.poles:
        raise ModelError("The error of a recursive filter needs the correlations at every lag, not a list.")
    lags = [lag for lag, tap in enumerate(H.top, H.delay) if tap != 0]
    h, apart, square = [H.top[lag - H.delay] for lag in lags], distances(lags), H.top * H.top.reversed()
    if problem.observed.matrix is None:
        weights = [square[H.top.degree + distance] * (2 if distance else 1) for distance in apart]
        output = dot(weights, problem.observed.values(apart, conditions, "R_x"))
    else:
        output = dot(h, [dot(row, h) for row in problem.observed.matrix_at(lags)])
    shared = dot(h, problem.cross.values(lags, conditions, "R_dx"))
    return problem.known_desired.at_zero(conditions) - 2 * shared + output


def exclude_zero_errors(problem: Problem, unfiltered_error: Scalar, conditions: Conditions) -> None:
    """The reduction is a ratio of two errors, which is 0/0 where d is zero or is x itself."""
    reason = "the formula for the reduction divides by the error"
    if problem.known_desired.is_rational and problem.known_desired.rational:
        exclude_zero(level_of(problem.known_desired.rational), conditions, reason)
    if len(problem.cross.horizon.free_symbols) != 1 or not (problem.cross.is_rational and problem.observed.is_rational):
        exclude_zero(unfiltered_error, conditions, reason)
        return
    # d is x only if S_x = z^m S_dx, which the degrees allow for a few horizons m. Each is tried as a number.
    observed, cross = problem.observed.rational, problem.cross.rational
    reach = abs(observed.delay - cross.delay) + max(cross.top.degree, observed.bottom.degree)
    (shift,) = problem.cross.horizon.free_symbols
    for value in range(1, reach + 1):
        shifted = problem.substituted({shift: sp.Integer(value)}, conditions)
        error = error_with_bias(shifted, RationalFunction.constant(ONE), conditions.copy())
        exclude_zero(error if error != 0 else scalar(shift - value), conditions, reason)
