"""The four variables. Every other symbol is a parameter."""

import re
from collections.abc import Iterable

import sympy as sp

z = sp.Symbol("z")
omega = sp.Symbol("omega", real=True)
k = sp.Symbol("k", integer=True)
n = sp.Symbol("n", integer=True)

VARIABLES = frozenset({z, omega, k, n})

# A value for each of some symbols.
Point = dict[sp.Symbol, sp.Expr]


def remark_on_j(parameters: Iterable[sp.Symbol]) -> str:
    """Empty unless one of them looks imaginary, as j and jb do."""
    name = min((symbol.name for symbol in parameters if re.fullmatch(r"j[a-z]?", symbol.name)), default="")
    return name and f"The name {name} was read as a real parameter. For the imaginary unit, write 1j or I."
