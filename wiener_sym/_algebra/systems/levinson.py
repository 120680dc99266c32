"""The Levinson-Durbin recursion, for a Toeplitz matrix whose first column is R(0), R(1), ..."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import conjugate, squared_modulus, step_cost
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._effort import spend
from wiener_sym._progress import announce


class Stage(NamedTuple):
    """One order of Levinson-Durbin."""

    reflection: Scalar
    predictor: Poly
    error: Scalar


def levinson_durbin(correlations: Sequence[Scalar]) -> Iterator[Stage]:
    """Yield the prediction-error filters of orders 1, 2, ... The caller stops at an error that is zero."""
    predictor, error, table = UNIT, correlations[0], Poly(correlations)
    for order in range(1, len(correlations)):
        announce(f"Levinson-Durbin, order {order} of {len(correlations) - 1}")
        reflection = -predictor.product_coefficient(table, order) / error
        predictor, error = next_predictor(predictor, reflection, order), next_error(error, reflection)
        yield Stage(reflection, predictor, error)


def next_predictor(predictor: Poly, reflection: Scalar, order: int) -> Poly:
    return predictor + predictor.adjoint(order).scaled(reflection)


def next_error(error: Scalar, reflection: Scalar) -> Scalar:
    spend(4 * step_cost(error))
    return error * (1 - squared_modulus(reflection))


def reflection_coefficients(correlations: Sequence[Scalar], A: Poly = UNIT) -> Iterator[Scalar]:
    """Yield them by Schur's recursion.

    Any A with A(0) = 1 gives the same values, and the spectrum's denominator keeps the rows short.
    """
    count = len(correlations) - 1
    forward, backward = ((Poly(row) * A).truncated(count) for row in (correlations[1:], correlations))
    for order in range(1, count + 1):
        announce(f"Reflection coefficient {order} of {count}")
        yield (reflection := -forward[0] / backward[0])
        forward, backward = forward + backward.scaled(reflection), backward + forward.scaled(conjugate(reflection))
        forward, backward = forward.shifted(-1), backward.truncated(count - order)


def solve_toeplitz(
    correlations: Sequence[Scalar], right: Sequence[Scalar], check: Callable[[Scalar, int], None] | None = None
) -> list[Scalar]:
    """Solve by Levinson's recursion. ``check`` sees each pivot, and the size of its matrix, before it divides."""
    check = check or (lambda pivot, size: None)
    check(correlations[0], 1)
    taps, table = Poly([right[0] / correlations[0]]), Poly(correlations)
    for order, stage in enumerate(levinson_durbin(correlations), 1):
        check(stage.error, order + 1)
        step = (right[order] - taps.product_coefficient(table, order)) / stage.error
        taps += stage.predictor.adjoint(order).scaled(step)
    return [taps[i] for i in range(len(right))]
