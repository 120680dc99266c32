"""Formulas at a point, in ball arithmetic. An answer's printed decimals can be left open, to be fitted."""

from __future__ import annotations

from collections.abc import Container, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import sympy as sp
from flint import acb, arb, ctx

from wiener_sym._algebra.numeric.balls import BALL_FUNCTIONS, BallFunction, ball
from wiener_sym._symbols import Point

Values = Mapping[sp.Symbol, acb]


class Operation(NamedTuple):
    apply: BallFunction
    operands: list[Compiled]


# A ball, the symbol of a decimal, or an operation on these.
Compiled: TypeAlias = acb | sp.Symbol | Operation


# Steps and impulses are taken at whole lags, where a ball that touches the switch is on it.
_OPERATIONS = BALL_FUNCTIONS | {
    "KroneckerDelta": lambda pair: acb(int(pair[0].overlaps(pair[1]))),
    "Heaviside": lambda pair: pair[1] if pair[0].contains(0) else acb(int(pair[0].real > 0)),
}


def is_evaluated(expr: sp.Expr) -> bool:
    """Say whether its outermost operation is one of those known here."""
    return type(expr).__name__ in _OPERATIONS


def compiled(expr: sp.Expr, point: Point, decimals: Container[sp.Symbol] = ()) -> Compiled:
    """Work out every part of the formula that holds no decimal."""
    if expr.is_Symbol:
        return expr if expr in decimals else ball(point[expr])
    apply = _OPERATIONS.get(type(expr).__name__)
    if apply is None:
        return ball(_number_at(expr, frozenset((s, point[s]) for s in expr.free_symbols if s in point)))
    operands = [compiled(argument, point, decimals) for argument in expr.args]
    known = [operand for operand in operands if isinstance(operand, acb)]
    if expr.is_Mul and any(operand.is_zero() for operand in known):
        return acb(0)
    return apply(operands) if len(known) == len(operands) else Operation(apply, operands)


@lru_cache(maxsize=4096)
def _number_at(constant: sp.Expr, point: frozenset[tuple[sp.Symbol, sp.Expr]]) -> sp.Expr:
    """The result is cached, because a named constant solves its equation again when it is given numbers."""
    return constant.xreplace(dict(point))


def decimals_in(formula: Compiled) -> set[sp.Symbol]:
    if isinstance(formula, Operation):
        return set().union(*map(decimals_in, formula.operands))
    return set() if isinstance(formula, acb) else {formula}


def ball_at(formula: Compiled, values: Values) -> acb:
    if isinstance(formula, Operation):
        return formula.apply([ball_at(operand, values) for operand in formula.operands])
    return formula if isinstance(formula, acb) else values[formula]


def with_slopes(formula: Compiled, values: Values) -> tuple[acb, dict[sp.Symbol, acb]]:
    """Return the value and its derivatives, which are good to half the working precision."""
    if not isinstance(formula, Operation):
        return (formula, {}) if isinstance(formula, acb) else (values[formula], {formula: acb(1)})
    found = [with_slopes(operand, values) for operand in formula.operands]
    arguments = [argument for argument, _ in found]
    value = formula.apply(arguments)
    slopes: dict[sp.Symbol, acb] = {}
    for place, (argument, own_slopes) in enumerate(found):
        chain_factor = acb(1)
        if own_slopes and formula.apply is not sum:
            step = (arb(1) if argument.contains(0) else abs(argument).mid()) * arb(2) ** (-ctx.prec // 2)
            nudged = [*arguments[:place], argument + step, *arguments[place + 1 :]]
            chain_factor = (formula.apply(nudged) - value) / step
        for symbol, slope in own_slopes.items():
            slopes[symbol] = slopes.get(symbol, 0) + chain_factor * slope
    return value, slopes


def ball_of(expr: sp.Expr, point: Point) -> acb:
    """Enclose the value at a point of a formula with no decimals."""
    return ball_at(compiled(expr, point), {})
