"""The linear system R h = r of an FIR filter, by the method that suits its numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import sympy as sp
from flint import fmpq, fmpq_mat

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import POSITIVE
from wiener_sym._algebra.named.constant import Row
from wiener_sym._algebra.named.forms import is_named, row_of
from wiener_sym._algebra.named.normal_solution import ExplainedPower, NormalSolution, Reflection
from wiener_sym._algebra.numeric.balls import T, refine
from wiener_sym._algebra.scalars.field import ONE, Scalar, dot, in_one_field, within_budget
from wiener_sym._algebra.scalars.inspection import is_algebraic, parameters_of, scalar_ball
from wiener_sym._algebra.scalars.levinson import (
    are_evenly_spaced,
    normal_matrix,
    reflection_coefficients,
    solve_toeplitz,
)
from wiener_sym._algebra.scalars.lifting import lifting_cost, solve_by_lifting
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._effort import within_work
from wiener_sym._limits import EXACT_DIGITS, SYMBOLIC_TAPS
from wiener_sym._progress import announce
from wiener_sym._theory.filters.fir_shortcuts import Recurrence
from wiener_sym._theory.spectra.correlation import Matrix
from wiener_sym._theory.spectra.definiteness import pivots_of, require_largest_at_zero, require_pivot

PivotCheck = Callable[[Scalar, int], None]

# Irrational numbers are written out while the answer stays this small, and are named constants beyond.
_MAX_TAPS_IN_RADICALS = 64
_MAX_TERMS = 120
_MAX_TERMS_IN_CONSTANTS = 12
_MAX_WORK = 1_000_000
# Rational taps are found at once if they are few, or short in all, or cheap by their recurrence.
_FEW_TAPS = 16
_MAX_BITS_AT_ONCE, _MAX_WORK_AT_ONCE = 1_000_000, 2_500_000
# A ball that still holds zero at this precision may be zero, which only exact arithmetic can tell.
_MAX_BITS_TO_RESOLVE = 2048
# With uneven gaps, the balls fill a whole matrix. Past this size lifting is cheaper.
_MAX_TAPS_IN_A_MATRIX = 300


@dataclass(frozen=True)
class NormalEquations:
    """``R_x`` is given at the lags' distances. ``definite`` says that R is known to be positive definite.

    ``power`` gives R_d(0), or None if that is unknown. ``matrix`` is R itself, where it is not that of a stationary
    process.
    """

    lags: tuple[int, ...]
    R_x: list[Scalar]
    R_dx: list[Scalar]
    definite: bool
    recurrence: Recurrence | None
    power: Callable[[], Scalar | None]
    matrix: Matrix | None = None

    @cached_property
    def is_rational(self) -> bool:
        return all(isinstance(value, fmpq) for value in (*self.R_x, *self.R_dx))

    def solution(self, conditions: Conditions) -> list[Scalar]:
        """In named constants where the exact values would be long, even if they are rational."""
        if self.matrix is not None:
            return self._from_matrix(self.matrix, conditions)
        if not (self.definite and self.is_rational):
            return self._in_the_field(conditions)
        if self._is_quick or not self._suits_balls():
            return self.rational_solution()
        return scalars(self._named_taps)

    def _from_matrix(self, matrix: Matrix, conditions: Conditions) -> list[Scalar]:
        rows = list(map(list, matrix))
        if not all(isinstance(value, fmpq) for row in (*rows, self.R_dx) for value in row):
            return _by_elimination(rows, self.R_dx, partial(require_pivot, conditions=conditions))
        for size, pivot in enumerate(pivots_of(matrix), 1):
            require_pivot(pivot, size, conditions)
        return fmpq_mat(rows).solve(fmpq_mat(len(rows), 1, self.R_dx)).entries()

    @property
    def _is_quick(self) -> bool:
        size = len(self.lags)
        if self.recurrence is not None and self.recurrence.cost(self.R_dx) <= _MAX_WORK_AT_ONCE:
            return True
        return size <= _FEW_TAPS or size * size * self._entry_bits <= _MAX_BITS_AT_ONCE

    @cached_property
    def _entry_bits(self) -> int:
        return Poly(self.R_x).height

    def _suits_balls(self) -> bool:
        if len(self.lags) > _MAX_TAPS_IN_A_MATRIX and not are_evenly_spaced(self.lags):
            return False

        power = self.power()

        def attempt() -> bool | None:
            values = [*NormalSolution.enclose_family(*self._rows)]
            if power is not None:
                values.append(scalar_ball(power) - ExplainedPower.enclose_family(*self._rows)[0])
            return not any(value.contains(0) for value in values) or None

        return bool(refine(attempt, most=_MAX_BITS_TO_RESOLVE)) or self._digits_by_recurrence > EXACT_DIGITS.most

    @property
    def _digits_by_recurrence(self) -> int:
        """A tap is a fraction of two numbers, and a bit is 0.3 digits."""
        size = len(self.lags)
        return 0 if self.recurrence is None else int(size * self.recurrence.bits_per_tap(size) * 2 * 0.3)

    def rational_solution(self) -> list[fmpq]:
        if (recurrence := self.recurrence) is not None:
            EXACT_DIGITS.check(self._digits_by_recurrence)
            size, cost = len(self.lags), recurrence.cost(self.R_dx)
            # Its cost grows as the cube of the order.
            if cost <= _MAX_WORK_AT_ONCE or cost <= lifting_cost(size, self._entry_bits, recurrence.bits_per_tap(size)):
                return recurrence.solve(self.R_x, self.R_dx)
        if self._is_quick:
            return fmpq_mat(normal_matrix(self.lags, self.R_x)).solve(fmpq_mat(len(self.lags), 1, self.R_dx)).entries()
        return solve_by_lifting(self.lags, self.R_x, self.R_dx)

    def explained_power(self, h: list[Scalar]) -> Scalar:
        """The sum of h(i) R_dx(i)."""
        if are_named(h):
            return scalar(ExplainedPower.named(0, *self._rows))
        return Poly(h).product_coefficient(Poly(self.R_dx[::-1]), len(h) - 1) if self.is_rational else dot(h, self.R_dx)

    def reflections(self, *, named: bool, correlations: list[Scalar] | None = None) -> list[Scalar]:
        """``correlations`` are R_x with further lags."""
        R_x, A = correlations or self.R_x, UNIT if self.recurrence is None else self.recurrence.A
        found = None if named else _if_short(lambda: list(reflection_coefficients(R_x, A)), R_x, len(R_x))
        return scalars(Reflection.family(range(1, len(R_x)), row_of(R_x))) if found is None else found

    @cached_property
    def _rows(self) -> tuple[Row, Row, Row]:
        return tuple(map(sp.Integer, self.lags)), row_of(self.R_x), row_of(self.R_dx)

    @property
    def _named_taps(self) -> Sequence[sp.Expr]:
        return NormalSolution.family(range(len(self.lags)), *self._rows)

    def _in_the_field(self, conditions: Conditions) -> list[Scalar]:
        values = in_one_field([*self.R_x, *self.R_dx])
        R_x, R_dx = values[: len(self.R_x)], values[len(self.R_x) :]
        if parameters_of(*values):
            SYMBOLIC_TAPS.check(len(self.lags))
            if not self.definite:
                require_largest_at_zero(R_x, POSITIVE, conditions)

        def check(pivot: Scalar, size: int) -> None:
            if not self.definite:
                require_pivot(pivot, size, conditions)

        def exactly() -> list[Scalar]:
            if are_evenly_spaced(self.lags):
                return solve_toeplitz(R_x, R_dx, check)
            return _by_elimination(normal_matrix(self.lags, R_x), R_dx, check)

        taps = _if_short(exactly, values, len(self.lags)) if self.definite else exactly()
        return scalars(self._named_taps) if taps is None else taps


def are_named(h: list[Scalar]) -> bool:
    return not isinstance(h[0], fmpq) and isinstance(h[0].expr, NormalSolution)


def _if_short(compute: Callable[[], T], values: list[Scalar], size: int) -> T | None:
    if parameters_of(*values) or all(isinstance(value, fmpq) for value in values):
        return compute()
    if size > _MAX_TAPS_IN_RADICALS and all(map(is_algebraic, values)):
        return None
    most_terms = _MAX_TERMS_IN_CONSTANTS if any(map(is_named, values)) else _MAX_TERMS
    return within_work(_MAX_WORK, lambda: within_budget(most_terms, compute))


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
