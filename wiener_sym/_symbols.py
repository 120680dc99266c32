"""The four variables. Every other symbol is a parameter."""

import sympy as sp

z = sp.Symbol("z")
omega = sp.Symbol("omega", real=True)
k = sp.Symbol("k", integer=True)
n = sp.Symbol("n", integer=True)

VARIABLES = frozenset({z, omega, k, n})

# A value for each of some symbols.
Point = dict[sp.Symbol, sp.Expr]
