"""Schur's recursion on a Hermitian Toeplitz matrix of balls. Its errors grow far more slowly than Levinson's."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import mul
from typing import NamedTuple, TypeAlias

from flint import acb, acb_poly, arb, arb_poly, ctx

from wiener_sym._algebra.numeric.balls import (
    FIRST_PRECISION,
    Ball,
    T,
    conjugate_ball,
    has_complex_balls,
    polynomial_type,
)
from wiener_sym._effort import product_cost, spend
from wiener_sym._progress import announce

_MAX_BITS_LOST_PER_ORDER = 16
_Row: TypeAlias = arb_poly | acb_poly


class Order(NamedTuple):
    """``column`` is that of L D in R = L D L', from the diagonal down."""

    reflection: Ball
    column: _Row

    @property
    def pivot(self) -> arb:
        """The error of the predictor of this order."""
        return self.column[0].real


def schur(correlations: Sequence[Ball]) -> Iterator[Order]:
    """Yield the orders 0, 1, 2, ... Order 0 has the reflection coefficient 0."""
    size = len(correlations)
    spend(size**2 * product_cost(ctx.prec))
    forward, backward = map(polynomial_type(correlations), (list(correlations[1:]), list(correlations)))
    yield Order(arb(0), backward)
    for order in range(1, size):
        announce(f"Schur's recursion with {ctx.prec * 3 // 10} digits, order {order} of {size - 1}")
        reflection = -forward[0] / backward[0].real
        forward, backward = _lattice(forward, backward, reflection)
        forward, backward = forward.right_shift(1), backward.truncate(size - order)
        yield Order(reflection, backward)


def _lattice(forward: _Row, backward: _Row, reflection: Ball) -> tuple[_Row, _Row]:
    return forward + backward * reflection, backward + forward * conjugate_ball(reflection)


def innovations(correlations: Sequence[Ball], right: Sequence[Ball]) -> Iterator[tuple[Order, Ball]]:
    """Yield each order, and the weight that the new part of its sample gets in the solution of R h = right."""
    unexplained = polynomial_type(correlations, right)(list(right))
    for order in schur(list(map(acb, correlations)) if has_complex_balls(right) else correlations):
        weight = unexplained[0] / order.pivot
        unexplained = (unexplained - order.column * weight).right_shift(1)
        yield order, weight


def enclosed_solution(correlations: Sequence[Ball], right: Sequence[Ball]) -> list[Ball]:
    spend(2 * len(right) ** 2 * product_cost(ctx.prec))
    taps, forward, backward = map(polynomial_type(correlations, right), ([], [1], [1]))
    for place, (order, weight) in enumerate(innovations(correlations, right)):
        if place:
            forward, backward = _lattice(forward, backward.left_shift(1), order.reflection)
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


def solve_in_blocks(first_columns: Mapping[int, Sequence[Ball]], right: Sequence[Ball]) -> list[Ball]:
    """Solve R h = right, given the columns of R at the places where its blocks start.

    This is the generalised Schur recursion, for a Hermitian R that is made of Toeplitz blocks. Let Z move each block of
    a vector down by one place. R - Z R Z' is zero but for the first row and column of each block, so a few columns G
    describe it: it is G J G', where J swaps the two halves of them. Eliminating one unknown leaves a matrix of the same
    kind, so each step costs a few passes over one column.
    """
    size, starts, kind = len(right), list(first_columns), polynomial_type(right, *first_columns.values())
    spend(size**2 * (1 + 2 * len(starts)) * product_cost(ctx.prec) * (3 if kind is acb_poly else 1))
    halved = [[v / 2 if i in first_columns else v for i, v in enumerate(column)] for column in first_columns.values()]
    G = [*map(kind, halved), *(kind([1]).left_shift(start) for start in starts)]
    unexplained, eliminated = kind(list(right)), []
    for step in range(size):
        announce(f"Schur's recursion with {ctx.prec * 3 // 10} digits, tap {step + 1} of {size}")
        first_row = [each[0] for each in G]
        swapped = first_row[len(starts) :] + first_row[: len(starts)]
        column = sum((each * conjugate_ball(c) for each, c in zip(G, swapped, strict=True) if not c.is_zero()), kind())
        pivot = column[0].real
        eliminated.append((column, pivot, weight := unexplained[0] / pivot))
        unexplained = (unexplained - column * weight).right_shift(1)
        moved = column.truncate(size - step - 1)
        for start in (start for start in starts if start > step):
            moved[start - step - 1] = 0
        change = moved - column.right_shift(1)
        G = [each.right_shift(1) + change * (c / pivot) for each, c in zip(G, first_row, strict=True)]
    taps: list[Ball] = []
    while eliminated:
        column, pivot, weight = eliminated.pop()
        taps.insert(0, weight - sum(map(mul, map(conjugate_ball, column.coeffs()[1:]), taps)) / pivot)
    return taps
