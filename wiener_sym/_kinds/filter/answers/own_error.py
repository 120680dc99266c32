"""The MSE that a wrong filter makes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import sympy as sp
from flint import fmpq

from wiener_sym._algebra.circle.sides import unstable_modulus
from wiener_sym._algebra.circle.two_sided import in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.scalars.field import ZERO
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.unit_circle import touches_circle
from wiener_sym._algebra.systems.support import Support
from wiener_sym._checking.comparing.nearness import in_fractions
from wiener_sym._checking.reading.answer import Answer
from wiener_sym._printing.one_line import approximate
from wiener_sym._results.solved import at_point
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import Point, s, z
from wiener_sym._theory.filters.error import error_of, error_with_leads
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.steady_state import has_finite_error
from wiener_sym._theory.spectra.correlation import NOTHING
from wiener_sym._theory.transforms.domain import Z_DOMAIN
from wiener_sym._theory.transforms.laplace import laplace
from wiener_sym._theory.transforms.leads import only_piece, pieces_of
from wiener_sym._theory.transforms.z_transform import transform

_DIGITS = 20
# Rounding may have moved a pole from the unit circle to just inside. Scaling it by this moves it out again.
_PUSH = fmpq(10**15 + 1, 10**15)
_LOOKS_AHEAD = "The filter in the answer is unstable unless it is read as two-sided, and so looks ahead."
_UNSTABLE = "The filter in the answer is not stable."


def own_error(solved: Solution, answer: Answer, point: Point) -> list[str]:
    """Give sentences on the answer's MSE beside the best, or on why it has none."""
    solved = at_point(solved, point)
    conditions = solved.solved_under.copy()
    items = [in_fractions(item.xreplace(point)) for item in answer.as_printed]
    if solved.time.is_continuous and solved.support is not None and answer.shape is Shape.LIST:
        if len(items) != len(solved.support):
            return []
        terms = (tap * sp.exp(-s * lag) for tap, (_, lag) in zip(items, solved.support.unknowns, strict=True))
        return _in_continuous_time(solved, Shape.FUNCTION, sp.Add(*terms), point)
    if solved.time.is_continuous:
        return _in_continuous_time(solved, answer.shape, items[0], point)
    if solved.support is not None and answer.shape is Shape.LIST:
        items = _from_taps(solved.support, items)
    row = [
        _of_sequence(x, conditions) if answer.shape is Shape.SEQUENCE else RationalFunction.from_expr(x, solved.time)
        for x in items
    ]
    if len(row) != len(solved.branches):
        return []
    functions = [function for function in row if function is not None]
    if len(functions) < len(row) or any(touches_circle(factor) for each in functions for factor, _ in each.poles):
        return [_UNSTABLE]
    looks_ahead = any(Z_DOMAIN.on_boundary(function, conditions).anticausal_poles for function in functions)
    remarks = list(_lags_misused(solved, functions, conditions))
    if solved.kind != "noncausal" and looks_ahead and answer.shape is Shape.FUNCTION:
        remarks = [_LOOKS_AHEAD]
    if not has_finite_error(solved.problem, functions, conditions):
        return [
            *remarks,
            "As printed, the answer's own MSE is infinite: it does not cancel the poles on the unit circle. "
            "To follow a random walk, for instance, a filter needs H(1) = 1.",
        ]
    return _beside_the_best(
        solved, written(error_of(solved.problem, functions, conditions), conditions), remarks, point
    )


def _lags_misused(solved: Solution, row: Sequence[RationalFunction], conditions: Conditions) -> Iterator[str]:
    """A filter that uses what was left out may have a lower error than the best."""
    for place, (x, function) in enumerate(zip(solved.problem.observed_names, row, strict=True)):
        H = in_z(Z_DOMAIN.on_boundary(function, conditions))
        if place in solved.left_out.futures and not H.is_causal_and_stable:
            yield f"The filter for {x} in the answer is not causal."
        for lag in islice((lag for lag in solved.left_out.lags_of(place) if H.sample(lag) != 0), 1):
            tap = approximate(written(H.sample(lag), conditions), time=solved.time)
            yield f"The answer weighs {x} with {tap} at lag {lag}, which is excluded."


def _in_continuous_time(solved: Solution, shape: Shape, formula: sp.Expr, point: Point) -> list[str]:
    """Nothing is said of a filter with several delays and with poles, since rounding keeps those from cancelling."""
    conditions, domain = solved.solved_under.copy(), solved.problem.domain
    found = laplace(formula, conditions) if shape is Shape.SEQUENCE else None
    pieces = pieces_of(formula) if found is None else found.pieces
    has_poles = any(piece.as_constant is None for piece in pieces.values())
    lead, H = only_piece(pieces, "The answer") if has_poles else next(iter(pieces.items()))
    if H.is_complex:
        return []
    left, right = (-1, 1) if found is None else found.roc(conditions)
    if domain.poles_on_boundary(H, conditions) or not evaluate(sp.Max(left, -right, -1), _DIGITS) < 0:
        return [_UNSTABLE]
    looks_ahead = found is None and solved.kind == "causal" and domain.on_boundary(H, conditions).anticausal_poles
    remarks = [_LOOKS_AHEAD] if looks_ahead else []
    if solved.kind == "causal" and lead > 0:
        remarks = ["The filter in the answer looks ahead, so it is not causal."]
    # As in discrete time, the offset is taken to remove any bias.
    channel = replace(solved.problem.only_channel, mean=NOTHING.in_time(solved.time))
    error = error_with_leads(
        replace(solved.problem, channels=(channel,), desired_mean=channel.mean), pieces, conditions, ZERO
    )
    if error is None:
        return [*remarks, "As printed, the answer's own MSE is infinite."]
    return _beside_the_best(solved, written(error, conditions), remarks, point)


def _beside_the_best(solved: Solution, error: sp.Expr, remarks: list[str], point: Point) -> list[str]:
    own, best = (approximate(value, time=solved.time) for value in (error, solved.mse))
    whose = "At those values its" if point else "Read so, its" if remarks else "The answer's"
    which = "the best of this kind" if solved.is_optimal else "that of the right filter"
    return [*remarks, f"{whose} own MSE is {own}, beside {which}, {best}."]


def _from_taps(support: Support, taps: list[sp.Expr]) -> list[sp.Expr]:
    """Give the transfer function of each channel, or none if the taps cannot be shared out among them."""
    if support.has_one_channel:
        support = Support.of(tap_lags(support.lags[0], len(taps)))
    channels = zip(support.lags, support.by_channel(taps), strict=True) if len(taps) == len(support) else ()
    return [sp.Add(*(h / z**lag for lag, h in zip(lags, own, strict=True))) for lags, own in channels]


def _of_sequence(sequence: sp.Expr, conditions: Conditions) -> RationalFunction | None:
    """Give the transform of a sequence that decays, and None for any other."""
    found = transform(sequence)
    # A sequence that converges nowhere is refused here, and gets no sentence.
    found.roc(conditions)
    pushed_out = (factor.stretched(_PUSH) for factor, _ in found.causal_poles + found.anticausal_poles)
    return None if unstable_modulus(pushed_out, conditions, "the answer decays") else found.function


def tap_lags(lags: Sequence[int], count: int) -> Sequence[int]:
    """Say where a list of taps sits. Any past the filter's own follow on from its last lag."""
    after = max(lags, default=-1) + 1
    return [*lags, *range(after, after + count)][:count]
