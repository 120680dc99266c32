"""The taps and the reflection coefficients of an FIR filter, as named constants."""

from collections.abc import Sequence

from wiener_sym._algebra.named.constant import Constant, Row, real_balls
from wiener_sym._algebra.numeric.balls import Ball, solve_balls
from wiener_sym._algebra.scalars.levinson import are_consecutive, levinson_durbin, normal_matrix, solve_toeplitz


class NormalSolution(Constant):
    """Entry j of h in the normal equations R h = r. The rows are the lags, R at their distances, and r."""

    letter = "h"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        lags, correlations, right = [int(lag) for lag in rows[0]], real_balls(rows[1]), real_balls(rows[2])
        if are_consecutive(lags):
            return solve_toeplitz(correlations, right)
        return solve_balls(normal_matrix(lags, correlations), right)


class Reflection(Constant):
    """Reflection coefficient number j, from 1, of the autocorrelation in the row."""

    letter = "kappa"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [0, *(stage.reflection for stage in levinson_durbin(real_balls(rows[0])))]
