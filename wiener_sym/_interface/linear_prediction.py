"""The prediction of a process from its own last samples."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from wiener_sym._errors import ModelError
from wiener_sym._extras import Axes, Figure
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, require_discrete, whole_number
from wiener_sym._interface.process import Process
from wiener_sym._interface.result import Result
from wiener_sym._kinds.predictor.solving import Predictor, solve_predictor
from wiener_sym._limits import TAPS
from wiener_sym._publishing import public
from wiener_sym._reading import is_list_of_lags, tokenized


@public
@dataclass(frozen=True, eq=False, repr=False)
class LinearPredictor(Result[Predictor]):
    """The best estimate of x(n) from x(n - 1) to x(n - p)."""

    @cached_property
    def coefficients(self) -> tuple[sp.Expr, ...]:
        """c_1 to c_p, in the estimate that is the sum of c_i x(n - i)."""
        return self._value("coefficients")

    @cached_property
    def error_filter(self) -> sp.Expr:
        """A(z) = 1 + a_1/z + ... + a_p/z^p, where a_i = -c_i."""
        return self._value("error_filter")

    @cached_property
    def reflection_coefficients(self) -> tuple[sp.Expr, ...]:
        """k_1 to k_p, where k_1 = -R(1)/R(0)."""
        return self._value("reflection_coefficients")

    @cached_property
    def errors(self) -> tuple[sp.Expr, ...]:
        """P_0 to P_p, the MSE at each order."""
        return self._value("errors")

    @cached_property
    def mse(self) -> sp.Expr:
        """P_p."""
        return self._value("mse")

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        """Of the error filter, repeated by multiplicity, by modulus and then angle."""
        return self._value("zeros")

    @cached_property
    def offset(self) -> sp.Expr:
        """The constant that the estimate adds. It is 0 unless the process has a mean."""
        return self._value("offset")

    def plot(self, kind: str | None = None, ax: Axes | None = None) -> Figure:
        """The figure with all panels for the error filter, or with one of "poles", "impulse" and "spectra"."""
        from wiener_sym._plots.figures import plot

        return plot(self._solved, kind, ax)


@public
def linear_predictor(x: Process | FormulaLike, order: int, *, assume: Assumptions = None) -> LinearPredictor:
    """For a process, a list [R(0), R(1), ...] whose later lags are unknown, or a formula for R(k).

    >>> predictor = linear_predictor([4, 2, 0], 2)
    >>> predictor.coefficients, predictor.reflection_coefficients, predictor.errors
    ((2/3, -1/3), (-1/2, 1/3), (4, 3, 8/3))
    """
    order = whole_number(order, "The order")
    if order < 1:
        raise ModelError(f"A predictor has an order of at least 1, not {order}. At order 0 the error is the variance.")
    TAPS.check(order)
    if not isinstance(x, Process):
        is_list = is_list_of_lags(tokenized(x))
        x = (Process.from_lags if is_list else Process.from_autocorrelation)(x, assume=assume)
    require_discrete(x._time, "A linear predictor")
    process = replace(x._statistics, posed_under=conditions_for(assume, given=x._conditions))
    return LinearPredictor(solve_predictor(process, order))
