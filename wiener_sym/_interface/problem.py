"""The problem of estimating one process from another."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.model_summaries import problem_summary
from wiener_sym._errors import ModelError
from wiener_sym._extras import Axes, Figure
from wiener_sym._interface import statistics
from wiener_sym._interface.inputs import (
    Assumptions,
    FormulaLike,
    conditions_for,
    doubting,
    lags_of,
    rational,
    real_scalars,
)
from wiener_sym._interface.outputs import restored
from wiener_sym._interface.process import Process, as_process
from wiener_sym._interface.wiener_filter import WienerFilter
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import public
from wiener_sym._reading import read_rational, read_scalar, read_sequence, read_transfer
from wiener_sym._reading.lists import matrix_rows
from wiener_sym._symbols import k
from wiener_sym._theory.filters.causal import solve_causal
from wiener_sym._theory.filters.error import error_with_bias
from wiener_sym._theory.filters.fir import solve_fir
from wiener_sym._theory.filters.noncausal import solve_noncausal
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.means import constant_mean
from wiener_sym._theory.spectra.validity import require_jointly_valid, require_nonnegative, require_stable


@public
@dataclass(frozen=True, eq=False, repr=False, init=False)
class WienerProblem(Displayed):
    """Estimate ``desired`` from ``observed`` with the least mean-square error.

    >>> s = Process.from_autocorrelation("0.8^|k|")
    >>> problem = WienerProblem(desired=s, observed=s + Process.white(1))
    >>> problem.noncausal().mse, problem.causal().mse, problem.fir(1).mse
    (3/10, 3/8, 1/2)
    """

    _problem: Problem

    def __init__(self, desired: Process, observed: Process) -> None:
        desired, observed = as_process(desired, "desired"), as_process(observed, "observed")
        cross, conditions = desired._with(observed)
        x = observed._description.named(observed._name, "x", "y")
        d = desired._description.named(desired._name, "d", "s", avoiding=x.name)
        model = (x + d).lines
        names = (d.name, x.name) if model else (desired._name, observed._name)
        mixtures = () if model else (desired._mixture, observed._mixture)
        means = desired._mixture.mean, observed._mixture.mean
        problem = Problem(observed._own, cross, desired._own, conditions, model=model, mixtures=mixtures, means=means)
        object.__setattr__(self, "_problem", _named(problem, *names))

    @classmethod
    def _of(cls, problem: Problem) -> WienerProblem:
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
    ) -> WienerProblem:
        """From S_x, S_dx and, for the MSE, S_d."""
        x = statistics.spectrum(observed, assume)
        d = None if desired is None else statistics.of_spectrum(read_rational(desired), x.conditions, auto=True)
        dx = statistics.of_spectrum(read_rational(cross), (d or x).conditions, auto=False)
        problem = Problem(x.correlation, dx.correlation, d and d.correlation, dx.conditions)
        return cls._of(_named(_consistent(problem), d and d.name, x.name))

    @classmethod
    def from_correlations(
        cls,
        observed: FormulaLike,
        cross: FormulaLike,
        desired: FormulaLike | None = None,
        *,
        assume: Assumptions = None,
    ) -> WienerProblem:
        """From R_x, R_dx and, for the MSE, R_d or just R_d(0). Each is a formula, or a list for lags 0, 1, ...

        Lags past a list are unknown, not zero. R_x may also be any positive definite matrix, and
        ``fir(N)`` then uses its leading block.

        >>> WienerProblem.from_correlations(observed=[2, 1], cross=[1, 1], desired=1).fir(2).taps
        (1/3, 1/3)
        """
        rows, assumed = matrix_rows(observed), conditions_for(assume)
        x = _correlation(observed, assumed, auto=True) if rows is None else statistics.of_matrix(rows, assumed)
        dx = _correlation(cross, x.conditions, auto=False)
        problem = Problem(x.correlation, dx.correlation, None, dx.conditions, observed_name=x.name or "x")
        if desired is None:
            return cls._of(problem)
        formula = (statistics.list_of(desired) or [read_sequence(desired)])[0]
        if formula.expr.has(k):
            d = statistics.of_correlation(formula, dx.conditions, auto=True)
            return cls._of(_consistent(replace(problem, desired=d.correlation, conditions=d.conditions)))
        conditions = conditions_for(None, formula, given=dx.conditions)
        (power,) = real_scalars(formula)
        require_nonnegative(power, conditions, "R_d(0)")
        white = Correlation(RationalFunction.constant(power))
        return cls._of(replace(problem, desired=white, conditions=conditions, power_only=True))

    def fir(self, taps: int | Iterable[int]) -> WienerFilter:
        """The best filter on lags 0 to taps - 1, or on any finite set of lags: it solves R h = r."""
        return WienerFilter(solve_fir(self._problem, lags_of(taps)))

    def noncausal(self) -> WienerFilter:
        """The best filter on all lags: H = S_dx / S_x."""
        return WienerFilter(solve_noncausal(self._problem))

    def causal(self) -> WienerFilter:
        """The best filter on lags 0, 1, 2, ...: H = [S_dx / S_x-]+ / S_x+."""
        return WienerFilter(solve_causal(self._problem))

    def mse_of(
        self, H: FormulaLike, two_sided: bool = False, *, offset: FormulaLike = 0, assume: Assumptions = None
    ) -> sp.Expr:
        """The exact error of offset + H x, bias included. With parameters in H, it holds where H is stable."""
        formula = read_transfer(H, parameters=set(map(str, self._problem.parameters)), with_constant=True)
        added = read_scalar(offset)
        conditions = conditions_for(assume, formula, added, given=self._problem.conditions)
        with doubting(formula):
            transfer = rational(formula)
            require_stable(transfer, conditions, two_sided=two_sided)
        constant = real_scalars(added)[0] + constant_mean(RationalFunction.from_expr(formula.constant))
        if (error := error_with_bias(self._problem, transfer, conditions, constant)) is None:
            raise ModelError(
                "The error of this filter is infinite: a process wanders or drifts without bound, and the filter does "
                "not cancel that. To follow a random walk, for instance, it needs H(1) = 1."
            )
        return restored(written(error, conditions), conditions)

    def plot_mse(self, max_taps: int, ax: Axes | None = None) -> Figure:
        """The MSE against the number of taps, with the causal and noncausal limits. Returns the figure."""
        from wiener_sym._plots.mse_curve import plot_mse

        return plot_mse(self._problem, len(lags_of(max_taps)), ax)

    def _document(self) -> Document:
        return problem_summary(self._problem)


def _named(problem: Problem, desired: str | None, observed: str | None) -> Problem:
    observed = observed or ("y" if desired == "x" else "x")
    if desired in (None, observed):
        desired = "s" if observed == "d" else "d"
    return replace(problem, desired_name=desired or "d", observed_name=observed)


def _correlation(value: FormulaLike, given: Conditions, *, auto: bool) -> statistics.Stated:
    listed = statistics.list_of(value)
    if listed is None:
        formula = read_sequence(value)
        if formula.expr.has(k) or formula.expr == 0:
            return statistics.of_correlation(formula, given, auto=auto)
        listed = (formula,)
    return statistics.of_list(listed, given, auto=auto)


def _consistent(problem: Problem) -> Problem:
    if problem.has_rational_spectra:
        x, dx, d = problem.observed.rational, problem.cross.rational, problem.known_desired.rational
        try:
            require_jointly_valid([[x, dx.mirrored()], [dx, d]], problem.conditions)
        except ModelError as error:
            raise ModelError(f"No pair of processes has these statistics. {error}") from None
    return problem
