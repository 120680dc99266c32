"""The statistics of a process, as a result that can be checked and derived."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from wiener_sym._extras import Axes, Figure
from wiener_sym._interface.result import Result
from wiener_sym._publishing import public
from wiener_sym._theory.spectra.statistics import Statistics


@public
@dataclass(frozen=True, eq=False, repr=False)
class ProcessStatistics(Result[Statistics]):
    """What ``Process.statistics`` gives. The values are the process's own."""

    @cached_property
    def mean(self) -> sp.Expr:
        """E[p(n)]."""
        return self._value("mean")

    @cached_property
    def variance(self) -> sp.Expr:
        """R(0), and oo for a process that is not stationary."""
        return self._value("variance")

    @cached_property
    def autocorrelation(self) -> sp.Expr:
        """R(k), in the symbol k, of the process less its mean."""
        return self._value("autocorrelation")

    @cached_property
    def spectrum(self) -> sp.Expr:
        """S(z), of the process less its mean."""
        return self._value("spectrum")

    def plot(self, kind: str | None = None, ax: Axes | None = None) -> Figure:
        """The figure with all panels, or with one of "poles", "impulse" (the autocorrelation) and "spectra"."""
        from wiener_sym._plots.figures import plot

        return plot(self._solved, kind, ax)
