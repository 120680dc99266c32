"""Formulas at a sample point, as functions of their printed decimals, in ball arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from functools import lru_cache, partial, reduce
from math import prod
from typing import Any, NamedTuple

import sympy as sp
from flint import acb, arb, ctx

from wiener_sym._algebra.facts.sampling import Point
from wiener_sym._algebra.numeric.balls import ball

Values = Mapping[sp.Symbol, acb]


class Operation(NamedTuple):
    apply: Callable[[list[acb]], acb]
    operands: list[Any]


# A ball, the symbol of a decimal, or an operation on nodes.
Node = Any


def total(terms: list[acb]) -> acb:
    return sum(terms, acb(0))


def _power(pair: list[acb]) -> acb:
    base, exponent = pair
    # FLINT takes the logarithm for a ball as exponent, which fails where the base may be zero.
    if exponent.is_exact() and (whole := exponent.unique_fmpz()) is not None:
        return base ** int(whole)
    return base**exponent


def _named(name: str, values: list[acb]) -> acb:
    return getattr(values[0], name)()


_FUNCTIONS = (
    "exp",
    "log",
    "cos",
    "sin",
    "tan",
    "cot",
    "cosh",
    "sinh",
    "tanh",
    "acos",
    "asin",
    "atan",
    "sinc",
)
_OPERATIONS: dict[str, Callable[[list[acb]], acb]] = {
    "Add": total,
    "Mul": prod,
    "Pow": _power,
    "Abs": lambda values: acb(abs(values[0])),
    "sign": lambda values: acb(values[0].real.sgn()),
    "re": lambda values: acb(values[0].real),
    "im": lambda values: acb(values[0].imag),
    "atan2": lambda pair: acb(arb.atan2(pair[0].real, pair[1].real)),
    "Max": lambda values: acb(reduce(arb.max, (value.real for value in values))),
    "Min": lambda values: acb(reduce(arb.min, (value.real for value in values))),
    "KroneckerDelta": lambda pair: acb(int(pair[0].overlaps(pair[1]))),
    "Heaviside": lambda pair: pair[1] if pair[0].contains(0) else acb(int(pair[0].real > 0)),
    **{name: partial(_named, name) for name in (*_FUNCTIONS, "conjugate")},
}


def node_of(expr: sp.Expr, point: Point, decimals: Container[sp.Symbol] = ()) -> Node:
    """The formula with everything worked out that holds no decimal."""
    if expr.is_Symbol:
        return expr if expr in decimals else ball(point[expr])
    apply = _OPERATIONS.get(type(expr).__name__)
    if apply is None:
        return ball(_number_at(expr, frozenset((s, point[s]) for s in expr.free_symbols if s in point)))
    operands = [node_of(argument, point, decimals) for argument in expr.args]
    known = [operand for operand in operands if isinstance(operand, acb)]
    if expr.is_Mul and any(operand.is_zero() for operand in known):
        return acb(0)
    return apply(operands) if len(known) == len(operands) else Operation(apply, operands)


@lru_cache(maxsize=4096)
def _number_at(constant: sp.Expr, point: frozenset[tuple[sp.Symbol, sp.Expr]]) -> sp.Expr:
    """Cached, because a named constant solves its equation again when it is given numbers."""
    return constant.xreplace(dict(point))


def decimals_in(node: Node) -> set[sp.Symbol]:
    if isinstance(node, Operation):
        return set().union(*map(decimals_in, node.operands))
    return set() if isinstance(node, acb) else {node}


def value_of(node: Node, values: Values) -> acb:
    if isinstance(node, Operation):
        return node.apply([value_of(operand, values) for operand in node.operands])
    return node if isinstance(node, acb) else values[node]


def with_slopes(node: Node, values: Values) -> tuple[acb, dict[sp.Symbol, acb]]:
    """The value and its derivatives, which are good to half the working precision."""
    if not isinstance(node, Operation):
        return (node, {}) if isinstance(node, acb) else (values[node], {node: acb(1)})
    found = [with_slopes(operand, values) for operand in node.operands]
    arguments = [argument for argument, _ in found]
    value = node.apply(arguments)
    slopes: dict[sp.Symbol, acb] = {}
    for place, (argument, inner) in enumerate(found):
        outer = acb(1)
        if inner and node.apply is not total:
            step = (arb(1) if argument.contains(0) else abs(argument).mid()) * arb(2) ** (-ctx.prec // 2)
            outer = (node.apply([*arguments[:place], argument + step, *arguments[place + 1 :]]) - value) / step
        for symbol, slope in inner.items():
            slopes[symbol] = slopes.get(symbol, 0) + outer * slope
    return value, slopes
