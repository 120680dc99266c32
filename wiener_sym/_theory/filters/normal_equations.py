"""The linear system R h = r of an FIR filter, by the method that suits its numbers."""

from collections.abc import Callable, Sequence

import sympy as sp
from flint import fmpq, fmpq_mat

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import POSITIVE
from wiener_sym._algebra.named.forms import is_named, row_of
from wiener_sym._algebra.named.normal_solution import NormalSolution, Reflection
from wiener_sym._algebra.numeric.balls import T
from wiener_sym._algebra.scalars.field import ONE, Scalar, in_one_field, is_algebraic, parameters_of, within_budget
from wiener_sym._algebra.scalars.levinson import are_consecutive, levinson_durbin, normal_matrix, solve_toeplitz
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._limits import SYMBOLIC_TAPS
from wiener_sym._progress import announce
from wiener_sym._theory.spectra.definiteness import is_definite_by_balls, require_largest_at_zero, require_pivot

PivotCheck = Callable[[Scalar, int], None]

# Irrational numbers are written out while the answer stays this small, and are named constants beyond.
_MAX_TAPS_IN_RADICALS = 64
_MAX_TERMS = 120
_MAX_TERMS_IN_CONSTANTS = 12
# FLINT's dense solve is quickest up to here, but it cannot be interrupted or report progress.
_MAX_TAPS_FOR_DENSE_SOLVE = 250


def solve_normal_equations(
    lags: Sequence[int], R_x: list[Scalar], R_dx: list[Scalar], conditions: Conditions, *, definite: bool
) -> list[Scalar]:
    """``R_x`` is given at the lags' distances. ``definite`` says that R is known to be positive definite."""
    values = in_one_field([*R_x, *R_dx])
    R_x, R_dx = values[: len(R_x)], values[len(R_x) :]
    if parameters_of(*values):
        SYMBOLIC_TAPS.check(len(lags))
        if not definite:
            require_largest_at_zero(R_x, POSITIVE, conditions)
    definite = definite or is_definite_by_balls(lags, R_x)

    def check(pivot: Scalar, size: int) -> None:
        if not definite:
            require_pivot(pivot, size, conditions)

    def exactly() -> list[Scalar]:
        if are_consecutive(lags):
            return solve_toeplitz(R_x, R_dx, check)
        return _by_elimination(normal_matrix(lags, R_x), R_dx, check)

    dense = len(lags) <= _MAX_TAPS_FOR_DENSE_SOLVE or not are_consecutive(lags)
    if definite and dense and all(isinstance(value, fmpq) for value in values):
        announce(f"Solving for {len(lags)} taps", slow=len(lags) > _MAX_TAPS_FOR_DENSE_SOLVE)
        return fmpq_mat(normal_matrix(lags, R_x)).solve(fmpq_mat(len(lags), 1, R_dx)).entries()
    taps = _if_short(exactly, values, len(lags)) if definite else exactly()
    if taps is None:
        rows = map(sp.Integer, lags), row_of(R_x), row_of(R_dx)
        return scalars(NormalSolution.family(range(len(lags)), *rows))
    return taps


def reflections_of(R_x: list[Scalar]) -> list[Scalar]:
    def exactly() -> list[Scalar]:
        return [stage.reflection for stage in levinson_durbin(R_x)]

    found = _if_short(exactly, R_x, len(R_x))
    return scalars(Reflection.family(range(1, len(R_x)), row_of(R_x))) if found is None else found


def _if_short(compute: Callable[[], T], values: list[Scalar], size: int) -> T | None:
    if parameters_of(*values) or all(isinstance(value, fmpq) for value in values):
        return compute()
    if size > _MAX_TAPS_IN_RADICALS and all(map(is_algebraic, values)):
        return None
    return within_budget(_MAX_TERMS_IN_CONSTANTS if any(map(is_named, values)) else _MAX_TERMS, compute)


def _by_elimination(matrix: list[list[Scalar]], R_dx: list[Scalar], check: PivotCheck) -> list[Scalar]:
    rows = [[*row, value] for row, value in zip(matrix, R_dx, strict=True)]
    for i in range(len(rows)):
        announce(f"Eliminating, row {i + 1} of {len(rows)}")
        check(rows[i][i], i + 1)
        scale = ONE / rows[i][i]
        rows[i] = pivot = [entry * scale for entry in rows[i]]
        for j, row in enumerate(rows):
            if j != i and row[i] != 0:
                rows[j] = [a - row[i] * b for a, b in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]
