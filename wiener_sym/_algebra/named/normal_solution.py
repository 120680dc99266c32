"""The taps, the error and the reflection coefficients of an FIR filter, as named constants."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import islice

from flint import acb, ctx

from wiener_sym._algebra.named.constant import Constant, Row, balls_of
from wiener_sym._algebra.numeric.balls import Ball, are_sharp, solve_balls
from wiener_sym._algebra.numeric.toeplitz import enclosed_solution, schur, solve_in_blocks, with_guard_bits
from wiener_sym._algebra.scalars.field import dot
from wiener_sym._algebra.scalars.inspection import conjugates
from wiener_sym._algebra.systems.support import Support

# With shorter blocks, a dense solve is quicker.
_LEAST_TAPS_IN_A_BLOCK = 24


class NormalSolution(Constant):
    """Entry j of h in the normal equations R h = r. The rows are the lags, the values in R, and r.

    With several channels, a fourth row has the number of lags of each.
    """

    letter = "h"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _taps(rows, ctx.prec)


class ExplainedPower(Constant):
    """The sum of h(j) r*(j), for the ``NormalSolution`` of the same rows."""

    letter = "V"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [acb(dot(_taps(rows, ctx.prec), conjugates(balls_of(rows[2])))).real]


class Reflection(Constant):
    """Reflection coefficient number j, from 1, of the autocorrelation in the row."""

    letter = "kappa"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _sharp(len(rows[0]), lambda: [order.reflection for order in schur(balls_of(rows[0]))])


def support_in(rows: Sequence[Row]) -> Support:
    lags = rows[0] if not all(lag.is_Integer for lag in rows[0]) else [int(lag) for lag in rows[0]]
    rest = iter(lags)
    return Support(tuple(tuple(islice(rest, int(count))) for count in (rows[3] if rows[3:] else [len(lags)])))


@lru_cache(maxsize=16)
def _taps(rows: tuple[Row, ...], _bits: int) -> list[Ball]:
    support, lags = support_in(rows), rows[0]
    if support.is_toeplitz:
        return _sharp(len(lags), lambda: enclosed_solution(balls_of(rows[1]), balls_of(rows[2])))
    if not support.has_one_channel and len(lags) > _LEAST_TAPS_IN_A_BLOCK * len(starts := support.starts):

        def attempt() -> list[Ball]:
            columns = zip(*support.matrix(balls_of(rows[1]), starts), strict=True)
            return solve_in_blocks(dict(zip(starts, columns, strict=True)), balls_of(rows[2]))

        # This recursion loses two or three bits at each step.
        return _sharp(3 * len(lags), attempt)
    return solve_balls(support.matrix(balls_of(rows[1])), balls_of(rows[2]))


def _sharp(size: int, attempt: Callable[[], list[Ball]]) -> list[Ball]:
    return with_guard_bits(size, attempt, lambda values: are_sharp(values, ctx.prec // 2))


class PredictionError(Constant):
    """The error of the linear predictor of order j, for the autocorrelation in the row."""

    letter = "P"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _sharp(len(rows[0]), lambda: [order.pivot for order in schur(balls_of(rows[0]))])
