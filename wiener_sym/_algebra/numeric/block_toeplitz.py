"""The generalised Schur recursion, for a Hermitian matrix R of balls that is made of Toeplitz blocks.

Let Z move each block of a vector down by one place. R - Z R Z' is zero but for the first row and column of each block,
so a few columns G describe it: it is G J G', where J swaps the two halves of them. Eliminating one unknown leaves a
matrix of the same kind, so each step costs a few passes over one column.
"""

from collections.abc import Mapping, Sequence
from operator import mul

from flint import acb_poly, ctx

from wiener_sym._algebra.numeric.balls import Ball, conjugate_ball, polynomial_type
from wiener_sym._effort import product_cost, spend
from wiener_sym._progress import announce


def solve_in_blocks(first_columns: Mapping[int, Sequence[Ball]], right: Sequence[Ball]) -> list[Ball]:
    """Solve R h = right, given the columns of R at the places where its blocks start."""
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
