"""The Levinson-Durbin recursion and the matrix that it solves."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._progress import announce


class Stage(NamedTuple):
    """One order of Levinson-Durbin."""

    reflection: Scalar
    predictor: Poly
    error: Scalar


def levinson_durbin(correlations: Sequence[Scalar]) -> Iterator[Stage]:
    """The prediction-error filters of orders 1, 2, ... The caller stops at an error that is zero."""
    predictor, error, table = UNIT, correlations[0], Poly(correlations)
    for order in range(1, len(correlations)):
        announce(f"Levinson-Durbin, order {order} of {len(correlations) - 1}")
        reflection = -predictor.product_coefficient(table, order) / error
        predictor += predictor.reversed(order).scaled(reflection)
        error = error * (1 - reflection * reflection)
        yield Stage(reflection, predictor, error)


def reflection_coefficients(correlations: Sequence[Scalar], A: Poly = UNIT) -> Iterator[Scalar]:
    """By Schur's recursion. Any A with A(0) = 1 gives the same values, and the poles of S keep its rows short."""
    count = len(correlations) - 1
    forward, backward = ((Poly(row) * A).truncated(count) for row in (correlations[1:], correlations))
    for order in range(1, count + 1):
        announce(f"Reflection coefficient {order} of {count}")
        yield (reflection := -forward[0] / backward[0])
        forward, backward = forward + backward.scaled(reflection), backward + forward.scaled(reflection)
        forward, backward = forward.shifted(-1), backward.truncated(count - order)


def solve_toeplitz(
    correlations: Sequence[Scalar], right: Sequence[Scalar], check: Callable[[Scalar, int], None] | None = None
) -> list[Scalar]:
    """Levinson's recursion. ``check`` sees each pivot, and the size of its matrix, before it divides."""
    check = check or (lambda pivot, size: None)
    check(correlations[0], 1)
    taps, table = Poly([right[0] / correlations[0]]), Poly(correlations)
    for order, stage in enumerate(levinson_durbin(correlations), 1):
        check(stage.error, order + 1)
        step = (right[order] - taps.product_coefficient(table, order)) / stage.error
        taps += stage.predictor.reversed(order).scaled(step)
    return [taps[i] for i in range(len(right))]


def are_consecutive(lags: Sequence[int]) -> bool:
    return lags[-1] - lags[0] == len(lags) - 1


def are_evenly_spaced(lags: Sequence[int]) -> bool:
    """Then their matrix is Toeplitz."""
    return len({later - earlier for earlier, later in pairwise(lags)}) < 2


def distances(lags: Sequence[int]) -> list[int]:
    if are_evenly_spaced(lags):
        return [lag - lags[0] for lag in lags]
    return sorted({abs(i - j) for i in lags for j in lags})


def normal_matrix(lags: Sequence[int], correlations: Sequence[Scalar]) -> list[list[Scalar]]:
    """R(i - j) for i and j among the lags, given R at their ``distances``."""
    table = dict(zip(distances(lags), correlations, strict=True))
    return [[table[abs(i - j)] for j in lags] for i in lags]
