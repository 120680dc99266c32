"""The problem of a filter with a count of taps that is a letter, in plain SymPy."""

from dataclasses import dataclass

import sympy as sp

from wiener_sym._records import StatisticRecord


@dataclass(frozen=True)
class AnyLengthGivens:
    """The tap at lag ``first`` + i weighs the sample that has the lag i in the correlations."""

    count: sp.Expr
    first: int
    observed: StatisticRecord
    cross: StatisticRecord
    desired: StatisticRecord | None
