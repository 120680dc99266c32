"""The problem of estimating one process from another, or from several."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self, cast, overload

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError, UnsupportedError
from wiener_sym._extras import Axes, Figure
from wiener_sym._interface import statistics
from wiener_sym._interface.inputs import (
    Assumptions,
    FormulaLike,
    Taps,
    conditions_for,
    doubting,
    filter_notation,
    lags_of,
    letter_of,
    require_discrete,
    support_of,
    times_of,
    values_of,
    with_leads,
)
from wiener_sym._interface.outputs import restored
from wiener_sym._interface.responses import read_filter
from wiener_sym._interface.result import Result
from wiener_sym._kinds.filter.any_length.result import AnyLengthFilter, any_length_filter, needs_number
from wiener_sym._kinds.filter.left_out import excluded_lags, two_sided_places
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
    read_variance,
)
from wiener_sym._summaries.models import problem_summary
from wiener_sym._symbols import DISCRETE, Time, s
from wiener_sym._theory.filters.fir import support_at_times
from wiener_sym._theory.filters.given import GivenFilter, solve_given
from wiener_sym._theory.filters.left_out.gaps import solve_with_gaps
from wiener_sym._theory.filters.left_out.mixed import solve_mixed
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.zero_forcing import solve_zero_forcing
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.means import constant_mean
from wiener_sym._theory.spectra.mixture import require_same_time
from wiener_sym._theory.spectra.validity import require_nonnegative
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

    @overload
    def fir(self, taps: str | sp.Symbol) -> AnyLengthFilter: ...

    @overload
    def fir(self, taps: Taps | Iterable[FormulaLike]) -> WienerFilter: ...

    def fir(self, taps: Taps | Iterable[FormulaLike] | sp.Symbol) -> WienerFilter | AnyLengthFilter:
        """Find the best filter on lags 0 to taps - 1, or on any finite set of lags. It solves R h = r.

        A list of lists, such as [[0, 1], [2]], gives each channel its own lags. In continuous time, the lags are the
        real numbers or letters tau of the samples x(t - tau).

        A count that is a letter gives closed forms for a first-order spectrum, for an autoregression with no noise,
        and for one complex tone or a random constant in white noise.

        >>> s = Process.from_autocorrelation("P")
        >>> WienerProblem(s, s + Process.white("r")).fir("N").mse
        P*r/(N*P + r)
        """
        problem = self._problem
        if not self._time.is_continuous:
            if (letter := letter_of(taps)) is not None:
                return any_length_filter(problem, letter)
            return WienerFilter(solve(problem, "fir", support_of(cast(Taps, taps), len(problem.channels))))
        times = times_of(taps, self._time)
        problem = replace(problem, conditions=conditions_for(None, *times, given=problem.conditions).copy())
        return WienerFilter(solve(problem, "fir", support_at_times([time.expr for time in times], problem.conditions)))

    def noncausal(self, exclude: Iterable[int] | Iterable[Iterable[int]] = ()) -> WienerFilter:
        """Find the best filter on all lags, which is H = S_dx / S_x, or on all but those to ``exclude``.

        A list of lists, such as [[0], []], gives each channel its own. This interpolates a missing sample:

        >>> s = Process.white(1).filter("1/(1 - 0.5/z)")
        >>> WienerProblem(s, s).noncausal(exclude=[0]).mse
        4/5
        """
        if excluded := excluded_lags(exclude, len(self._problem.channels)):
            require_discrete(self._time, "Excluding single lags")
        return WienerFilter(solve_with_gaps(self._problem, excluded))

    def causal(self, two_sided: Iterable[int] = ()) -> WienerFilter:
        """Find the best filter on lags 0, 1, 2, ..., which is H = [S_dx / S_x-]+ / S_x+.

        The channels at the positions in ``two_sided`` may use the future too. This is a decision-feedback equaliser:

        >>> s = Process.white(1)
        >>> WienerProblem(s, [s.filter("1 + 1/z") + Process.white(0.5), s.delay(1)]).causal(two_sided=[0]).mse
        1/4
        """
        return WienerFilter(solve_mixed(self._problem, two_sided_places(two_sided, len(self._problem.channels))))

    def zero_forcing(self, taps: Taps) -> WienerFilter:
        """Find the FIR filter for which the response from d to the estimate is delta(i) at each of its lags i.

        >>> s = Process.white(1)
        >>> WienerProblem(s, s.filter("1 + 0.4/z + 0.3/z^2") + Process.white(0.05)).zero_forcing(2).taps
        (1, -2/5)
        """
        require_discrete(self._time, "A zero-forcing filter")
        if not self._problem.has_one_channel:
            raise UnsupportedError(
                "Zero forcing takes one channel. With several, there are more taps than equations to fix them."
            )
        return WienerFilter(solve_zero_forcing(self._problem, support_of(taps, 1).lags[0]))

    def using(
        self,
        H: FormulaLike | WienerFilter,
        two_sided: bool = False,
        *,
        offset: FormulaLike = 0,
        assume: Assumptions = None,
    ) -> WienerFilter:
        """Give any stable filter as a result, with its own error. H is as for ``mse_of``.

        >>> s = Process.white(1)
        >>> WienerProblem(s, s + Process.white(1)).using("h").mse.expand()
        2*h**2 - 2*h + 1
        """
        return WienerFilter(solve_given(*self._given(H, two_sided, offset, assume)))

    def mse_of(
        self,
        H: FormulaLike | WienerFilter,
        two_sided: bool = False,
        *,
        offset: FormulaLike = 0,
        assume: Assumptions = None,
    ) -> sp.Expr:
        """Give the exact error of offset + H x, bias included. With parameters in H, it holds where H is stable.

        For a list of channels, H is a list with a filter for each. It may also be a result, which brings its own
        offset. In continuous time, an infinite error is oo.
        """
        problem, given = self._given(H, two_sided, offset, assume)
        conditions = problem.conditions.copy()
        error = given.error_in(problem, conditions)
        return sp.oo if error is None else restored(written(error, conditions), conditions)

    def _given(
        self, H: FormulaLike | WienerFilter, two_sided: bool, offset: FormulaLike, assume: Assumptions
    ) -> tuple[Problem, GivenFilter]:
        """Read a filter, and add to the problem's conditions those that keep it stable."""
        problem, time, conditions = self._problem, self._time, self._problem.conditions
        added, letters = [read_scalar(offset, time=time)], set(map(str, problem.parameters))
        if isinstance(H, Result):
            other = _filter_in(H, problem)
            formulas = [Formula(branch.transfer) for branch in other.branches]
            conditions, added = conditions.joined(other.solved_under), [*added, Formula(other.offset)]
            # The terms of a smoother in continuous time have poles on both sides.
            two_sided = other.kind == "noncausal" or not other.branches[0].is_rational
        else:
            filters = one_for_each(H, len(problem.channels), "filter", time) if problem.is_listed else [H]
            formulas = [read_filter(each, letters, time=time) for each in filters]
        conditions = conditions_for(assume, *formulas, *added, given=conditions)
        conditions.typed_notation |= filter_notation(formulas[0])
        if not problem.is_stationary:
            # Poles must cancel exactly, and the field does not know that sqrt(a^2) is a.
            formulas = [
                replace(formula, expr=without_roots_of_squares(formula.expr, conditions)) for formula in formulas
            ]
        with doubting(*formulas):
            given = GivenFilter(tuple(with_leads(formula, conditions) for formula in formulas), two_sided=two_sided)
            given.require_stable(conditions)
        constants = (constant_mean(RationalFunction.from_expr(formula.constant, time)) for formula in formulas)
        return replace(problem, conditions=conditions), replace(given, offset=sum([*constants, *values_of(*added)]))

    def plot_mse(self, max_taps: int, ax: Axes | None = None) -> Figure:
        """Draw the MSE against the number of taps, with the causal and noncausal limits, and give the figure."""
        from wiener_sym._kinds.filter.mse_curve import plot_mse

        require_discrete(self._time, "The MSE against the number of taps")
        return plot_mse(self._problem, len(lags_of(max_taps)), ax)

    def _document(self) -> Document:
        return problem_summary(self._problem)


def _filter_in(result: Result[Any], problem: Problem) -> Solution:
    if isinstance(result, AnyLengthFilter):
        raise ModelError(needs_number(result._solved, "Using it as a given filter"))
    solved = getattr(result._solved, "fir", result._solved)
    if not isinstance(solved, Solution):
        raise ModelError(f"A {type(result).__name__} is not a filter. Give one of its formulas.")
    require_same_time(solved.time, problem.time)
    if len(solved.branches) != len(problem.channels):
        raise ModelError(f"That filter has {len(solved.branches)} inputs, and this problem {len(problem.channels)}.")
    return solved.in_full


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
