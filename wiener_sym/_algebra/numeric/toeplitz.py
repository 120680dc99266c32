"""Schur's recursion on a symmetric Toeplitz matrix of balls. Its errors grow far more slowly than Levinson's."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from flint import arb, arb_poly, ctx

from wiener_sym._algebra.numeric.balls import FIRST_PRECISION, T
from wiener_sym._effort import product_cost, spend
from wiener_sym._progress import announce

_MAX_BITS_LOST_PER_ORDER = 16


class Order(NamedTuple):
    """``column`` is that of L D in R = L D L', from the diagonal down."""

    reflection: arb
    column: arb_poly

    @property
    def pivot(self) -> arb:
        """The error of the predictor of this order."""
        return self.column[0]


def schur(correlations: Sequence[arb]) -> Iterator[Order]:
    """Orders 0, 1, 2, ... Order 0 has the reflection coefficient 0."""
    size = len(correlations)
    spend(size**2 * product_cost(ctx.prec))
    forward, backward = arb_poly(list(correlations[1:])), arb_poly(list(correlations))
    yield Order(arb(0), backward)
    for order in range(1, size):
        announce(f"Schur's recursion with {ctx.prec * 3 // 10} digits, order {order} of {size - 1}")
        reflection = -forward[0] / backward[0]
        forward, backward = forward + backward * reflection, backward + forward * reflection
        forward, backward = forward.right_shift(1), backward.truncate(size - order)
        yield Order(reflection, backward)


def innovations(correlations: Sequence[arb], right: Sequence[arb]) -> Iterator[tuple[Order, arb]]:
    """Each order, and the weight that the new part of its sample gets in the solution of R h = right."""
    unexplained = arb_poly(list(right))
    for order in schur(correlations):
        weight = unexplained[0] / order.pivot
        unexplained = (unexplained - order.column * weight).right_shift(1)
        yield order, weight


def enclosed_solution(correlations: Sequence[arb], right: Sequence[arb]) -> list[arb]:
    spend(2 * len(right) ** 2 * product_cost(ctx.prec))
    taps, forward, backward = arb_poly(), arb_poly([1]), arb_poly([1])
    for place, (order, weight) in enumerate(innovations(correlations, right)):
        if place:
            backward = backward.left_shift(1)
            forward, backward = forward + backward * order.reflection, backward + forward * order.reflection
        taps += backward * weight
    return [taps[place] for place in range(len(right))]


def with_guard_bits(size: int, attempt: Callable[[], T], is_good: Callable[[T], bool]) -> T:
    """The recursion loses about a bit at each order, and more if R is nearly singular. This adds what it loses."""
    guard = size + 32
    while True:
        with ctx.workprec(max(ctx.prec, FIRST_PRECISION) + guard):
            found = attempt()
        if is_good(found) or guard > _MAX_BITS_LOST_PER_ORDER * (size + 32):
            return found
        guard *= 2
