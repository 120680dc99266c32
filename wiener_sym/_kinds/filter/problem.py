"""The problem of estimating one process from another, or from several."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError
from wiener_sym._extras import Axes, Figure
from wiener_sym._interface import statistics
from wiener_sym._interface.inputs import (
    Assumptions,
    FormulaLike,
    Taps,
    conditions_for,
    doubting,
    lags_of,
    require_discrete,
    support_of,
    values_of,
    with_leads,
)
from wiener_sym._interface.outputs import restored
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._kinds.filter.statistics import consistent, desired_first, of_processes, of_spectra, one_for_each
from wiener_sym._kinds.process.process import Process
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import public
from wiener_sym._reading import (
    Formula,
    from_lag_zero,
    in_order_of,
    is_constant,
    matrix_rows,
    read_lags,
    read_scalar,
    read_sequence,
    read_transfer,
    read_variance,
)
from wiener_sym._summaries.models import problem_summary
from wiener_sym._symbols import DISCRETE, Time, s
from wiener_sym._theory.filters.error import error_with_bias, error_with_leads
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.infinite_power import require_always_infinite
from wiener_sym._theory.spectra.means import constant_mean
from wiener_sym._theory.spectra.validity import require_nonnegative, require_stable
from wiener_sym._theory.transforms.equality import without_roots_of_squares


@public
@dataclass(frozen=True, eq=False, repr=False, init=False)
class WienerProblem(Displayed):
    """Estimate ``desired`` from ``observed`` with the least mean-square error. A list gives several channels.
    >>> s = Process.from_autocorrelation("0.8^|k|")
    >>> problem = WienerProblem(desired=s, observed=s + Process.white(1))
    >>> problem.noncausal().mse, problem.causal().mse, problem.fir(1).mse
    (3/10, 3/8, 1/2)
    """

    _time: ClassVar[Time] = DISCRETE

    _problem: Problem

    def __init__(self, desired: Process, observed: Process | Iterable[Process]) -> None:
        object.__setattr__(self, "_problem", of_processes(desired, observed, self._time))

    @classmethod
    def _of(cls, problem: Problem) -> Self:
        self = object.__new__(cls)
        object.__setattr__(self, "_problem", problem)
        return self

    @classmethod
    def from_spectra(
        cls,
        observed: FormulaLike,
        cross: FormulaLike,
        desired: FormulaLike | None = None,
        *,
        assume: Assumptions = None,
    ) -> Self:
        """Pose the problem from S_x, S_dx and, for the MSE, S_d.

        For several channels, S_x is a matrix with the cross-spectrum of channels a and b in row a and column b, and
        S_dx is a row.
        """
        return cls._of(of_spectra(observed, cross, desired, assume, cls._time))

    @classmethod
    def from_correlations(
        cls,
        observed: FormulaLike,
        cross: FormulaLike,
        desired: FormulaLike | None = None,
        *,
        assume: Assumptions = None,
    ) -> Self:
        """Pose it from R_x, R_dx and, for the MSE, R_d or R_d(0). Each is a formula, or a list for lags 0, 1, ...

        Lags past a list are unknown, not zero. R_x may also be any positive definite matrix, and
        ``fir(N)`` then uses its leading block.

        >>> WienerProblem.from_correlations(observed=[2, 1], cross=[1, 1], desired=1).fir(2).taps
        (1/3, 1/3)
        """
        time = cls._time
        rows, assumed = matrix_rows(observed, time=time), conditions_for(assume, given=time)
        if rows is not None:
            require_discrete(time, "A correlation matrix")
        x = _correlation(observed, assumed, auto=True) if rows is None else statistics.of_matrix(rows, assumed)
        dx = _correlation(in_order_of(observed, cross), x.conditions, auto=False)
        problem = Problem((Channel(x.name or "x", (x.correlation,), desired_first(dx, x.name)),), None, dx.conditions)
        if desired is None:
            return cls._of(problem)
        formula = _desired(desired, time)
        if formula.expr.has(time.lag):
            d = statistics.of_correlation(formula, dx.conditions, auto=True)
            return cls._of(consistent(replace(problem, desired=d.correlation, conditions=d.conditions)))
        conditions = conditions_for(None, formula, given=dx.conditions)
        (power,) = values_of(formula)
        require_nonnegative(power, conditions, "R_d(0)")
        # Any spectrum with that power serves.
        shape = RationalFunction.from_expr(2 / (1 - s**2) if time.is_continuous else sp.S.One, time)
        return cls._of(
            replace(problem, desired=Correlation(shape.scaled(power)), conditions=conditions, power_only=True)
        )

    def fir(self, taps: Taps) -> WienerFilter:
        """Find the best filter on lags 0 to taps - 1, or on any finite set of lags. It solves R h = r.

        A list of lists, such as [[0, 1], [2]], gives each channel its own lags.
        """
        require_discrete(self._time, "An FIR filter")
        return WienerFilter(solve(self._problem, "fir", support_of(taps, len(self._problem.channels))))

    def noncausal(self) -> WienerFilter:
        """Find the best filter on all lags, which is H = S_dx / S_x."""
        return WienerFilter(solve(self._problem, "noncausal"))

    def causal(self) -> WienerFilter:
        """Find the best filter on lags 0, 1, 2, ..., which is H = [S_dx / S_x-]+ / S_x+."""
        return WienerFilter(solve(self._problem, "causal"))

    def mse_of(
        self, H: FormulaLike, two_sided: bool = False, *, offset: FormulaLike = 0, assume: Assumptions = None
    ) -> sp.Expr:
        """Give the exact error of offset + H x, bias included. With parameters in H, it holds where H is stable.

        For a list of channels, H is a list with a filter for each. In continuous time, an infinite error is oo.
        """
        problem, time, added = self._problem, self._time, read_scalar(offset, time=self._time)
        filters = one_for_each(H, len(problem.channels), "filter", time) if problem.is_listed else [H]
        letters = set(map(str, problem.parameters))
        formulas = [read_transfer(each, parameters=letters, with_constant=True, time=time) for each in filters]
        conditions = conditions_for(assume, *formulas, added, given=problem.conditions)
        if not problem.is_stationary:
            # Poles must cancel exactly, and the field does not know that sqrt(a^2) is a.
            formulas = [
                replace(formula, expr=without_roots_of_squares(formula.expr, conditions)) for formula in formulas
            ]
        with doubting(*formulas):
            row = [with_leads(formula, conditions) for formula in formulas]
            for transfer in (transfer for pieces in row for transfer in pieces.values()):
                require_stable(transfer, conditions, two_sided=two_sided)
        constants = (constant_mean(RationalFunction.from_expr(formula.constant, time)) for formula in formulas)
        constant, given = sum(constants, *values_of(added)), conditions.copy()
        if time.is_continuous:
            error = error_with_leads(problem, row[0], conditions, constant)
        else:
            error = error_with_bias(problem, [pieces[sp.S.Zero] for pieces in row], conditions, constant)
        if error is not None:
            return restored(written(error, conditions), conditions)
        require_always_infinite(given, conditions, problem.parameters)
        if time.is_continuous:
            return sp.oo
        raise ModelError(
            "The error of this filter is infinite: a process wanders or drifts without bound, and the filter does "
            "not cancel that. To follow a random walk, for instance, it needs H(1) = 1."
        )

    def plot_mse(self, max_taps: int, ax: Axes | None = None) -> Figure:
        """Draw the MSE against the number of taps, with the causal and noncausal limits, and give the figure."""
        from wiener_sym._kinds.filter.mse_curve import plot_mse

        require_discrete(self._time, "The MSE against the number of taps")
        return plot_mse(self._problem, len(lags_of(max_taps)), ax)

    def _document(self) -> Document:
        return problem_summary(self._problem)


def _correlation(value: FormulaLike, given: Conditions, *, auto: bool) -> statistics.Stated:
    lags = read_lags(value, time=given.time)
    if lags is None:
        formula = read_sequence(value, time=given.time)
        if formula.expr.has(given.time.lag) or formula.expr == 0 or given.time.is_continuous:
            return statistics.of_correlation(formula, given, auto=auto)
        lags = {0: formula}
    return statistics.of_numbers(lags, given, auto=auto)


def _desired(value: FormulaLike, time: Time) -> Formula:
    """Read a formula in the lag, or else the power."""
    if is_constant(value, time=time):
        return read_variance(value, time=time)
    lags = read_lags(value, time=time)
    return read_sequence(value, time=time) if lags is None else from_lag_zero(lags)[0]
