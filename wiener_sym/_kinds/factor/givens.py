"""A spectrum in plain SymPy, against which ``verify`` holds its factors."""

from dataclasses import dataclass

import sympy as sp


@dataclass(frozen=True)
class FactorGivens:
    spectrum: sp.Expr
    is_stationary: bool = True
