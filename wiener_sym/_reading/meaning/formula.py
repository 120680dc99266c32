"""What the reader hands back."""

from dataclasses import dataclass
from typing import Literal

import sympy as sp


@dataclass(frozen=True)
class PrintedDecimal:
    """A decimal as it was printed. ``symbol`` stands for it, and ``unit`` is one in its last digit.

    One with two or more significant digits ``may_be_cut_short``, and so be a whole unit off.
    """

    symbol: sp.Dummy
    value: sp.Rational
    unit: sp.Rational
    may_be_cut_short: bool
    text: str


@dataclass(frozen=True)
class Formula:
    """An exact expression in plain symbols.

    ``name`` is the process that a left side names. ``doubt`` is a sentence about a likely slip in
    the typing, to be added to the error if the model proves invalid. ``numbers`` are those that
    were typed, without their signs, and ``typed_decimals`` those of them that had a decimal point. ``constant`` is
    the transfer function from 1 to the output, for an equation with a constant term, and ``lead`` is the 1
    of its y(n + 1). ``remark`` is a sentence on how the formula was read, to be shown beside the result.
    """

    expr: sp.Expr
    own_symbols: tuple[sp.Symbol, ...] = ()
    decimals: tuple[PrintedDecimal, ...] = ()
    name: str | None = None
    doubt: str | None = None
    numbers: frozenset[sp.Rational] = frozenset()
    typed_decimals: frozenset[sp.Rational] = frozenset()
    constant: sp.Expr = sp.S.Zero
    lead: int = 0
    remark: str | None = None


@dataclass(frozen=True)
class Statistic:
    """A line of a model that gives a correlation or a spectrum. With a ``lag``, it gives that one value."""

    line: int
    text: str
    subscript: str
    kind: Literal["correlation", "spectrum"]
    formula: Formula
    lag: int | None = None
    mean: Formula | None = None


@dataclass(frozen=True)
class Recursion:
    """A line of a model that defines ``output`` as the sum of transfer times input. One may be ``CONSTANT``.

    ``feedback`` is what multiplies the output in the equation. Each transfer function is divided by it already.
    """

    line: int
    text: str
    output: str
    inputs: tuple[tuple[str, Formula], ...]
    feedback: sp.Expr
