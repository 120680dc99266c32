"""The linear system R h = r of an FIR filter, and the proof that R is positive definite."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain, takewhile
from typing import TypeVar

from flint import fmpq

from wiener_sym._algebra import recursions
from wiener_sym._algebra.balls import ball_sign, refine
from wiener_sym._algebra.conditions import Conditions
from wiener_sym._algebra.constants import NormalSolution, Reflection
from wiener_sym._algebra.field import (
    ONE,
    ZERO,
    Scalar,
    TooLong,
    in_one_field,
    is_algebraic,
    parameters_of,
    plain_expr,
    scalar_ball,
    term_budget,
)
from wiener_sym._algebra.forms import is_named, row_of
from wiener_sym._algebra.recursions import are_consecutive
from wiener_sym._algebra.signs import NONNEGATIVE, POSITIVE, Signs
from wiener_sym._algebra.tower import scalars
from wiener_sym._errors import ModelError
from wiener_sym._limits import SYMBOLIC_TAPS
from wiener_sym._progress import announce

T = TypeVar("T")
PivotCheck = Callable[[Scalar, int], None]

# Irrational numbers are written out while the answer stays this small, and are named constants beyond.
_MOST_TAPS_IN_RADICALS = 64
_MOST_TERMS = 120
_MOST_TERMS_IN_CONSTANTS = 12
# FLINT's dense solve is quickest up to here, but it cannot be interrupted or report progress.
_MOST_TAPS_FOR_DENSE_SOLVE = 250


def solve(
    lags: Sequence[int],
    correlations: list[Scalar],
    right: list[Scalar],
    conditions: Conditions,
    *,
    definite: bool,
) -> list[Scalar]:
    """``correlations`` is R_x at the lags' distances. ``definite`` says that R is known to be so."""
    values = in_one_field([*correlations, *right])
    correlations, right = values[: len(correlations)], values[len(correlations) :]
    if parameters_of(*values):
        SYMBOLIC_TAPS.check(len(lags))
        if not definite:
            _require_bounded(correlations, POSITIVE, conditions)
    definite = definite or _proved_by_balls(lags, correlations)

    def check(pivot: Scalar, size: int) -> None:
        if not definite:
            _require_pivot(pivot, size, conditions)

    def exactly() -> list[Scalar]:
        if are_consecutive(lags):
            return recursions.solve_toeplitz(correlations, right, check)
        return _by_elimination(recursions.normal_matrix(lags, correlations), right, check)

    dense = len(lags) <= _MOST_TAPS_FOR_DENSE_SOLVE or not are_consecutive(lags)
    if definite and dense and all(isinstance(value, fmpq) for value in values):
        announce(f"Solving for {len(lags)} taps", slow=len(lags) > _MOST_TAPS_FOR_DENSE_SOLVE)
        return recursions.solve_rationals(recursions.normal_matrix(lags, correlations), right)
    taps = _if_short(exactly, values, len(lags)) if definite else exactly()
    if taps is None:
        rows = [plain_expr(fmpq(lag)) for lag in lags], row_of(correlations), row_of(right)
        return scalars(NormalSolution.family(range(len(lags)), *rows))
    return taps


def reflection_coefficients(correlations: list[Scalar]) -> list[Scalar]:
    def exactly() -> list[Scalar]:
        return [stage.reflection for stage in recursions.levinson_durbin(correlations)]

    found = _if_short(exactly, correlations, len(correlations))
    return scalars(Reflection.family(range(1, len(correlations)), row_of(correlations))) if found is None else found


def _if_short(compute: Callable[[], T], values: list[Scalar], size: int) -> T | None:
    if parameters_of(*values) or all(isinstance(value, fmpq) for value in values):
        return compute()
    if size > _MOST_TAPS_IN_RADICALS and all(map(is_algebraic, values)):
        return None
    try:
        with term_budget(_MOST_TERMS_IN_CONSTANTS if any(map(is_named, values)) else _MOST_TERMS):
            return compute()
    except TooLong:
        return None


def _by_elimination(matrix: list[list[Scalar]], right: list[Scalar], check: PivotCheck) -> list[Scalar]:
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for i in range(len(rows)):
        announce(f"Eliminating, row {i + 1} of {len(rows)}")
        check(rows[i][i], i + 1)
        scale = ONE / rows[i][i]
        rows[i] = pivot = [entry * scale for entry in rows[i]]
        for j, row in enumerate(rows):
            if j != i and row[i] != 0:
                rows[j] = [a - row[i] * b for a, b in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]


def _proved_by_balls(lags: Sequence[int], correlations: list[Scalar]) -> bool:
    """A quick proof for numbers. Where it fails, exact arithmetic finds the pivot at fault."""
    if parameters_of(*correlations) or not are_consecutive(lags):
        return False

    def attempt() -> bool | None:
        balls = [scalar_ball(value).real for value in correlations]
        if not balls[0] > 0:
            return False
        for stage in recursions.levinson_durbin(balls):
            if not stage.error > 0:
                return None if ball_sign(stage.error) is None else False
        return True

    return bool(refine(attempt, most=1024 + 32 * len(lags)))


def _require_pivot(pivot: Scalar, size: int, conditions: Conditions) -> None:
    if pivot == 0:
        raise singular(size)
    if not parameters_of(pivot) and not conditions.proves(pivot, POSITIVE):
        raise _indefinite(size)
    conditions.require(pivot, POSITIVE, "the autocorrelation matrix is positive definite")


def singular(size: int) -> ModelError:
    if size == 1:
        return ModelError("The normal equations are singular: the observed process is zero.")
    return ModelError(
        f"The normal equations are singular: among {size} samples of the observed process, one is an exact "
        f"combination of the others, so no single filter is best. Use at most {size - 1} taps, or add noise."
    )


def _indefinite(size: int) -> ModelError:
    return ModelError(
        f"This is not an autocorrelation: its {size} by {size} matrix is not positive semidefinite, "
        "so some combination of samples would have negative power."
    )


def _require_bounded(correlations: list[Scalar], signs: Signs, conditions: Conditions) -> None:
    """|R(1)| <= R(0), which is shorter than the pivot that it stands for."""
    for value in correlations[1:2] or [ZERO]:
        for margin in (correlations[0] - value, correlations[0] + value):
            if parameters_of(margin):
                conditions.require(margin, signs, "an autocorrelation is largest at lag 0")


def require_semidefinite(correlations: list[Scalar], conditions: Conditions) -> None:
    """For numbers, as far as the first singular matrix, past which an FIR filter is refused anyway."""
    _require_bounded(correlations, NONNEGATIVE, conditions)
    numbers = list(takewhile(lambda value: not parameters_of(value), correlations))
    if not numbers or _proved_by_balls(range(len(numbers)), numbers):
        return
    pivots = chain(numbers[:1], (stage.error for stage in recursions.levinson_durbin(numbers)))
    for size, pivot in enumerate(pivots, 1):
        if pivot == 0:
            return
        if not conditions.proves(pivot, NONNEGATIVE):
            raise _indefinite(size)
