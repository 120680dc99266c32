"""A formula as the reader hands it back, with what is known of how it was typed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from wiener_sym import _limits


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
    were typed, without their signs, and ``typed_decimals`` those of them that had a decimal point. ``notation`` has
    the letter that was typed for each role, and ``head`` is the G of a left side G(z). ``constant`` is
    the transfer function from 1 to the output, for an equation with a constant term, and ``lead`` is the 1
    of its y(n + 1). ``remark`` is a sentence on how the formula was read, to be shown beside the result.
    ``frequency`` is "omega" or "f", if it was typed in radians or in cycles.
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
    frequency: str = ""
    typed_fractions: frozenset[sp.Rational] = frozenset()
    notation: tuple[tuple[str, str], ...] = ()
    head: str = ""


def combined_formula(expr: sp.Expr, parts: Sequence[Formula]) -> Formula:
    """Return a formula that was made from others, with their symbols and their typed numbers."""
    _limits.PARAMETERS.check(len({s for part in parts for s in part.expr.free_symbols if not s.is_Dummy}))
    own_symbols = tuple(dict.fromkeys(symbol for part in parts for symbol in part.own_symbols))
    decimals = tuple(decimal for part in parts for decimal in part.decimals)
    numbers = frozenset().union(*(part.numbers for part in parts))
    typed_decimals = frozenset().union(*(part.typed_decimals for part in parts))
    whole = Formula(expr, own_symbols, decimals, numbers=numbers, typed_decimals=typed_decimals)
    fractions = frozenset().union(*(part.typed_fractions for part in parts))
    notation = tuple(dict.fromkeys(pair for part in parts for pair in part.notation))
    return replace(whole, typed_fractions=fractions, notation=notation)
