"""The terms of a sum that differ only in a numerical factor."""

from collections.abc import Callable

import sympy as sp


def like_terms(expr: sp.Expr, is_number: Callable[[sp.Expr], bool]) -> dict[tuple[sp.Expr, ...], sp.Expr]:
    """For each product of factors that are not numbers, the sum of the numbers that multiply it."""
    weights: dict[tuple[sp.Expr, ...], list[sp.Expr]] = {}
    for term in sp.Add.make_args(expr):
        numbers, others = sp.sift(sp.Mul.make_args(term), is_number, binary=True)
        weights.setdefault(tuple(others), []).append(sp.Mul(*numbers))
    return {others: sp.Add(*numbers) for others, numbers in weights.items()}
