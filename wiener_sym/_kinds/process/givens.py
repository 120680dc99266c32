"""A process in plain SymPy, from which ``verify`` rebuilds its statistics."""

from dataclasses import dataclass

import sympy as sp

from wiener_sym._records import StatisticRecord


@dataclass(frozen=True)
class ProcessGivens:
    """Each path is two filters, and the correlation of the sources that pass them. 1 passes ``from_constant``.

    ``lags`` are those at which the autocorrelation is known, where it is not known at all of them.
    """

    paths: tuple[tuple[sp.Expr, sp.Expr, StatisticRecord], ...]
    from_constant: sp.Expr
    lags: tuple[int, ...] | None = None
