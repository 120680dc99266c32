"""The prediction of a process from its own last samples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self, cast, overload

import sympy as sp

from wiener_sym._errors import ModelError
from wiener_sym._extras import ndarray
from wiener_sym._interface.inputs import (
    Assumptions,
    FormulaLike,
    conditions_for,
    letter_of,
    require_discrete,
    whole_number,
)
from wiener_sym._interface.result import PlottedResult
from wiener_sym._kinds.filter.any_length.result import AnyLengthFilter, counted
from wiener_sym._kinds.filter.record import MAX_ORDER_WITH_ZEROS
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._kinds.filter.statistics import of_processes
from wiener_sym._kinds.predictor.kind import PREDICTOR
from wiener_sym._kinds.predictor.solving import AnyOrder, Predictor, solve_predictor
from wiener_sym._kinds.process.process import Process
from wiener_sym._kinds.process.result import introduction_of
from wiener_sym._limits import TAPS
from wiener_sym._printing.document import Block, Paragraph
from wiener_sym._publishing import public
from wiener_sym._reading import is_list_of_lags, tokenized
from wiener_sym._records import Record
from wiener_sym._results.declared import Stored
from wiener_sym._results.quantity import Checked, Quantity, Shown
from wiener_sym._results.traits import Meaning, Shape, Trait
from wiener_sym._summaries import labels
from wiener_sym._summaries.models import complex_remark, processes_of
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._summaries.results import MAX_TAPS_SHOWN, table_of_values
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.spectra.model_lines import names_in


def _is_short(predictor: Predictor) -> bool:
    """Tell whether its lists are printed on lines, and not in a table."""
    return predictor.order <= MAX_TAPS_SHOWN


def _as_filter(predictor: Predictor) -> WienerFilter:
    return WienerFilter(predictor.fir)


@public
@dataclass(frozen=True, eq=False, repr=False)
class LinearPredictor(PlottedResult[Predictor]):
    """The best estimate of x(n) from x(n - 1) to x(n - p). The plots show its error filter."""

    _kind = PREDICTOR
    _stored = Stored.of("linear predictor", "process order", solve_predictor)

    coefficients = Quantity[Predictor, tuple[sp.Expr, ...]](
        "c_1 to c_p, in the estimate that is the sum of c_i x(n - i).",
        Shape.LIST,
        check=Checked("filter", "error filter"),
        shown=Shown(1, when=_is_short),
        traits=(Trait.CONJUGATED_IN_BOOKS,),
        meanings=(Meaning.FIRST_SAMPLE,),
    )
    error_filter = Quantity[Predictor, sp.Expr](
        "A(z) = 1 + a_1/z + ... + a_p/z^p, where a_i = -c_i.",
        Shape.FUNCTION,
        check=Checked("error filter"),
        label=lambda _: labels.ERROR_FILTER,
        shown=Shown(2, when=_is_short),
    )
    reflection_coefficients = Quantity[Predictor, tuple[sp.Expr, ...]](
        "k_1 to k_p, where k_1 = -R(1)/R(0).",
        Shape.LIST,
        check=Checked("stages"),
        shown=Shown(3, when=_is_short),
        traits=(Trait.REFLECTIONS, Trait.CONJUGATED_IN_BOOKS),
    )
    errors = Quantity[Predictor, tuple[sp.Expr, ...]](
        "P_0 to P_p, the MSE at each order.",
        Shape.LIST,
        check=Checked("stages"),
        shown=Shown(4, when=_is_short),
        meanings=(Meaning.MSE,),
    )
    mse = Quantity[Predictor, sp.Expr](
        "P_p.",
        Shape.NUMBER,
        check=Checked("filter"),
        label=lambda _: labels.MSE,
        shown=Shown(6),
        traits=(Trait.POWER,),
        aliases=("mmse", "J"),
        meanings=(Meaning.MSE, Meaning.PLUS),
    )
    zeros = Quantity[Predictor, tuple[sp.Expr, ...]](
        "The zeros of the error filter, repeated by multiplicity, by modulus and then angle.",
        Shape.ROOTS,
        check=Checked("zeros", when=lambda predictor: predictor.A.degree <= MAX_ORDER_WITH_ZEROS),
        traits=(Trait.COSTLY,),
        meanings=(Meaning.ZEROS,),
    )
    offset = Quantity[Predictor, sp.Expr](
        "The constant that the estimate adds. It is 0 unless the process has a mean.",
        Shape.NUMBER,
        check=Checked("filter"),
        shown=Shown(5, when=lambda predictor: any(predictor.problem.means)),
        meanings=(Meaning.MEAN,),
    )

    R = WienerFilter.R.borrowed(_as_filter, doc="The matrix of the equations R c = p.")
    p = WienerFilter.p.borrowed(_as_filter, doc="Their right side, as a column: R(1) to R(p).")
    eigenvalues = WienerFilter.eigenvalues.borrowed(_as_filter)
    eigenvectors = WienerFilter.eigenvectors.borrowed(_as_filter)
    eigenvalue_spread = WienerFilter.eigenvalue_spread.borrowed(_as_filter)
    error_surface = WienerFilter.error_surface.borrowed(
        _as_filter, doc="The MSE of any coefficients, as a polynomial in h_0, h_1, ..., which stand for c_1, c_2, ..."
    )
    prediction_gain = WienerFilter.prediction_gain.borrowed(_as_filter, doc="R(0)/MSE, as a ratio.")
    error_spectrum = WienerFilter.error_spectrum.borrowed(_as_filter, doc="S_e(z), the spectrum of the error.")
    frequency_response = WienerFilter.frequency_response.borrowed(_as_filter, doc="That of the predictor, 1 - A.")
    magnitude_squared = WienerFilter.magnitude_squared.borrowed(_as_filter, doc="Its squared gain.")
    group_delay = WienerFilter.group_delay.borrowed(_as_filter, doc="Its group delay.")

    @cached_property
    def estimate(self) -> Process:
        """The prediction, as a process that is correlated with the one that is predicted."""
        return self._as_filter().estimate

    @cached_property
    def error(self) -> Process:
        """The prediction error, as such a process."""
        return self._as_filter().error

    def _passage(self) -> Any:
        return self._as_filter()._passage()

    def apply(self, data: Any) -> ndarray:
        """Give a NumPy array with the prediction of each value from those before it, as ``WienerFilter.apply`` does."""
        return self._as_filter().apply(data)

    def descent(self, step: FormulaLike = "mu", start: FormulaLike | None = None, *, assume: Assumptions = None) -> Any:
        """Give the ``Descent`` towards the coefficients, as a filter's ``descent`` does."""
        return self._as_filter().descent(step, start, assume=assume)

    def _as_filter(self) -> WienerFilter:
        return _as_filter(self._solved)

    def _processes(self) -> Iterable[str]:
        return processes_of(self._solved.problem) | names_in(self._solved.process.model)

    def _methods(self) -> tuple[str, ...]:
        return ("elimination", "levinson")

    def _title(self) -> str:
        return f"Linear predictor of order {self._solved.order}"

    def _remarks(self) -> Iterator[Block]:
        predictor = self._solved
        if predictor.is_complex:
            yield complex_remark("problem", predictor.problem)
        if not _is_short(predictor):
            header = ("m", "coefficient", "reflection coefficient", "error")
            columns = predictor.coefficients, predictor.reflection_coefficients, predictor.errors[1:]
            yield from table_of_values(header, predictor.fir.lags, columns, "orders are in the result's attributes")
        yield from note_blocks(predictor.conditions)

    def _introduction(self, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
        return introduction_of(self._solved.process, stated)

    def _facts(self) -> dict[str, object]:
        return self._as_filter()._facts()

    def _givens(self) -> Record[Any]:
        """Give the predictor as the FIR filter on the lags 1 to p, with that filter's response."""
        fir = self._as_filter()
        return fir._record(fir._claims(["transfer", "impulse_response"]))

    def _in_full(self) -> Self:
        return type(self)(self._solved.in_full)

    def _is_long(self) -> bool:
        return self._as_filter()._is_long()

    def _is_worth_writing_out(self) -> bool:
        # A predictor's stages are what it is asked for, and their exact values cost the most.
        return not self._is_long() and self._as_filter()._is_worth_writing_out()


@public
@dataclass(frozen=True, eq=False, repr=False)
class AnyOrderPredictor(AnyLengthFilter):
    """The best estimate of x(n) from x(n - 1) to x(n - N), for a letter N. Its h(i) is the coefficient c_i.

    ``subs`` with a number for N gives a ``LinearPredictor``, which has all the other quantities.
    """

    _stored = Stored.of(
        "predictor of any order",
        "problem count process",
        lambda problem, count, process: AnyOrder.of(problem, count, process=process),
    )
    _ordinary = LinearPredictor

    def _title(self) -> str:
        return f"Linear predictor of order {self._solved.count}"

    def _remarks(self) -> Iterator[Block]:
        yield Paragraph("The estimate of a sample weighs the one that is n steps earlier by h(n).")
        yield from super()._remarks()

    def _introduction(self, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
        return introduction_of(cast(AnyOrder, self._solved).process, stated)


@overload
def linear_predictor(x: Process | FormulaLike, order: int, *, assume: Assumptions = None) -> LinearPredictor: ...


@overload
def linear_predictor(
    x: Process | FormulaLike, order: str | sp.Symbol, *, assume: Assumptions = None
) -> AnyOrderPredictor: ...


@public
def linear_predictor(
    x: Process | FormulaLike, order: int | str | sp.Symbol, *, assume: Assumptions = None
) -> LinearPredictor | AnyOrderPredictor:
    """Find the predictor for a process, a list [R(0), R(1), ...] whose later lags are unknown, or a formula for R(k).

    >>> predictor = linear_predictor([4, 2, 0], 2)
    >>> predictor.coefficients, predictor.reflection_coefficients, predictor.errors
    ((2/3, -1/3), (-1/2, 1/3), (4, 3, 8/3))

    An order that is a letter gives closed forms, where ``WienerProblem.fir`` has them.

    >>> linear_predictor(Process.white(1).filter("1 - L"), "N").mse
    (N + 2)/(N + 1)
    """
    if (letter := letter_of(order)) is None:
        order = whole_number(order, "The order")
        if order < 1:
            raise ModelError(
                f"A predictor has an order of at least 1, not {order}. At order 0 the error is the variance."
            )
        TAPS.check(order)
    if not isinstance(x, Process):
        is_list = is_list_of_lags(tokenized(x, time=DISCRETE))
        x = (Process.from_lags if is_list else Process.from_autocorrelation)(x, assume=assume)
    require_discrete(x._time, "A linear predictor")
    process = replace(x._statistics, posed_under=conditions_for(assume, given=x._conditions))
    if letter is None:
        return LinearPredictor(solve_predictor(process, cast(int, order)))
    problem = of_processes(x.advance(1), x, DISCRETE)
    problem = counted(replace(problem, conditions=conditions_for(assume, given=problem.conditions)), letter)
    return AnyOrderPredictor(AnyOrder.of(problem, letter.expr, process=process))
