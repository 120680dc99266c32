"""The taps, the error and the reflection coefficients of an FIR filter, as named constants."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from flint import arb, ctx

from wiener_sym._algebra.named.constant import Constant, Row, real_balls
from wiener_sym._algebra.numeric.balls import Ball, are_sharp, solve_balls
from wiener_sym._algebra.numeric.toeplitz import enclosed_solution, schur, with_guard_bits
from wiener_sym._algebra.scalars.levinson import are_evenly_spaced, normal_matrix


class NormalSolution(Constant):
    """Entry j of h in the normal equations R h = r. The rows are the lags, R at their distances, and r."""

    letter = "h"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _taps(rows, ctx.prec)


class ExplainedPower(Constant):
    """The sum of h(j) r(j), for the ``NormalSolution`` of the same rows."""

    letter = "V"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [sum(h * r for h, r in zip(_taps(rows, ctx.prec), real_balls(rows[2]), strict=True))]


class Reflection(Constant):
    """Reflection coefficient number j, from 1, of the autocorrelation in the row."""

    letter = "kappa"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _sharp(len(rows[0]), lambda: [order.reflection for order in schur(real_balls(rows[0]))])


@lru_cache(maxsize=16)
def _taps(rows: tuple[Row, ...], _bits: int) -> list[arb]:
    lags = [int(lag) for lag in rows[0]]
    if are_evenly_spaced(lags):
        return _sharp(len(lags), lambda: enclosed_solution(real_balls(rows[1]), real_balls(rows[2])))
    return solve_balls(normal_matrix(lags, real_balls(rows[1])), real_balls(rows[2]))


def _sharp(size: int, attempt: Callable[[], list[arb]]) -> list[arb]:
    return with_guard_bits(size, attempt, lambda values: are_sharp(values, ctx.prec // 2))


class PredictionError(Constant):
    """The error of the linear predictor of order j, for the autocorrelation in the row."""

    letter = "P"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _sharp(len(rows[0]), lambda: [order.pivot for order in schur(real_balls(rows[0]))])
