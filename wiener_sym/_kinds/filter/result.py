"""The solution of a Wiener problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter
from typing import Any, Self

import sympy as sp

from wiener_sym._effort import within_work
from wiener_sym._errors import LimitError, NotOfThisFilter, UnsupportedError
from wiener_sym._extras import TransferFunction, lti, ndarray
from wiener_sym._interface.inputs import FormulaLike, lag_of
from wiener_sym._interface.result import PlottedResult
from wiener_sym._kinds.filter import export, floats, record, recursion, summary
from wiener_sym._kinds.filter.extras.frequency import FrequencyQuantities
from wiener_sym._kinds.filter.extras.normal_equations import NormalEquationQuantities
from wiener_sym._kinds.filter.extras.outputs import OutputQuantities
from wiener_sym._kinds.filter.extras.overall import OverallQuantities
from wiener_sym._kinds.filter.extras.steps import StepQuantities
from wiener_sym._kinds.filter.givens import FilterGivens
from wiener_sym._kinds.filter.kind import FILTER
from wiener_sym._kinds.filter.stored import STORED
from wiener_sym._printing.document import Block, Paragraph
from wiener_sym._publishing import public
from wiener_sym._reading import read_scalar
from wiener_sym._records import FilterKind, Record, Value
from wiener_sym._results.quantity import Checked, Need, Quantity, Shown
from wiener_sym._results.solved import at_point
from wiener_sym._results.traits import LIKE_FREQUENCY, LIKE_POWER, UNSCALED, Meaning, Shape, Trait
from wiener_sym._summaries import labels
from wiener_sym._summaries.models import as_posed, processes_of
from wiener_sym._symbols import CONTINUOUS, DISCRETE, TIMES, Point, Time
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import has_symbolic_lag
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.left_out.mixed import MixedSolution
from wiener_sym._theory.filters.solution import Solution

# Past this many coefficients, JSON leaves out the costly quantities.
_MAX_COEFFICIENTS = 100
# JSON gives each exact tap eight times over, so these bound the work and the digits that it is worth.
_MAX_WORK, _MAX_BITS = 10_000_000, 20_000_000


def _by_channel(value_of: Callable[[Any], Value]) -> Callable[[Solution], Value]:
    return lambda solution: tuple(map(value_of, solution.branches))


def _in_time(time: Time, what: str, instead: str) -> Need:
    (other,) = set(TIMES) - {time.name}
    return Need(lambda solution: solution.time == time, f"A filter in {other} time has no {what}. Use {instead}.")


def _of_kind(*kinds: FilterKind, otherwise: str) -> Need:
    return Need(lambda solution: solution.kind in kinds, otherwise)


def _knows_desired(solution: Solution) -> bool:
    return solution.problem.desired is not None


def _has_both_errors(solution: Solution) -> bool:
    return _knows_desired(solution) and solution.has_unfiltered_error


_HAS_TAPS = Need(
    lambda solution: solution.time == DISCRETE or solution.support is not None,
    "A filter in continuous time has no taps. Use impulse_response or samples.",
)
_HAS_POLES = (
    Need(
        lambda solution: not solution.left_out or solution.has_known_poles,
        "A pole of this filter seems to cancel, but no proof says that it does. The transfer function is exact.",
    ),
    Need(attrgetter("has_known_poles"), "Terms with different delays share a pole, which may cancel."),
)
_TRANSFERS = _by_channel(attrgetter("transfer"))
_RESPONSE = (Trait.PER_CHANNEL, Trait.OF_FILTER, Trait.LINEAR, Trait.WHOLE_FILTER)
_EQUATION = (Trait.EQUATION, Trait.OF_FILTER, Trait.LINEAR, Trait.WHOLE_FILTER)


@public
@dataclass(frozen=True, eq=False, repr=False)
class WienerFilter(
    NormalEquationQuantities,
    StepQuantities,
    OutputQuantities,
    FrequencyQuantities,
    OverallQuantities,
    PlottedResult[Solution],
):
    """An FIR, noncausal or causal Wiener filter, or one that is given or forces zeros. Values are computed when read.

    For a list of channels, ``transfer``, ``impulse_response``, ``taps``, ``tap``, ``kalman_gain``, ``zeros``,
    ``samples``, ``to_ba`` and ``to_dlti`` are tuples with an item for each channel. Where a type depends so on
    the problem, it is annotated as ``Any``.
    """

    _kind = FILTER
    _stored = STORED

    transfer = Quantity[Solution, sp.Expr](
        "H(z), or H(s) in continuous time.",
        Shape.FUNCTION,
        value=_TRANSFERS,
        check=Checked("response", "factor", when=lambda solution: not has_symbolic_lag(solution)),
        shown=Shown(1, lines=summary.response_lines),
        traits=_RESPONSE,
        scaling=UNSCALED,
        aliases=("H",),
    )
    impulse_response = Quantity[Solution, sp.Expr](
        "h(n), in the symbol n, or h(t) in the symbol t.",
        Shape.SEQUENCE,
        value=_by_channel(attrgetter("impulse_response")),
        check=Checked("response"),
        label=lambda solution: labels.response_label(time=solution.time),
        traits=(*_RESPONSE, Trait.CONJUGATED_IN_BOOKS),
        scaling=UNSCALED,
        aliases=("h",),
        meanings=(Meaning.FIRST_SAMPLE,),
    )
    poles = Quantity[Solution, tuple[sp.Expr, ...]](
        "The poles of H in the finite plane, z = 0 included, repeated by multiplicity, by modulus and then angle.",
        Shape.ROOTS,
        needs=_HAS_POLES,
        check=Checked("roots", if_found=True),
        traits=(Trait.OF_FILTER, Trait.SHOWS_STABILITY),
        scaling=LIKE_FREQUENCY,
        meanings=(Meaning.POLES,),
    )
    zeros = Quantity[Solution, tuple[sp.Expr, ...]](
        "The zeros of H, listed like ``poles``. The poles belong to the whole filter, but each channel has its zeros.",
        Shape.ROOTS,
        value=_by_channel(attrgetter("zeros")),
        needs=_HAS_POLES[:1],
        check=Checked("roots", when=record.has_few_zeros, if_found=True),
        traits=(Trait.PER_CHANNEL, Trait.OF_FILTER, Trait.COSTLY),
        scaling=LIKE_FREQUENCY,
        meanings=(Meaning.ZEROS,),
    )
    roc = Quantity[Solution, Any](
        "The region of convergence of H: a ``Roc``, or in continuous time a ``Strip``.",
        Shape.REGION,
        needs=_HAS_POLES,
        check=Checked("region", if_found=True),
        label=lambda _: labels.ROC,
        shown=Shown(2, when=lambda solution: solution.kind == "noncausal"),
        traits=(Trait.OF_FILTER, Trait.SHOWS_STABILITY, Trait.WITHOUT_TAPS),
        scaling=LIKE_FREQUENCY,
    )
    mse = Quantity[Solution, sp.Expr](
        "The mean-square error. For a Wiener filter it is R_d(0) minus the sum of h(i) R_dx*(i).",
        Shape.NUMBER,
        check=Checked("error", when=_knows_desired),
        label=lambda _: labels.MSE,
        shown=Shown(5, when=_knows_desired),
        traits=(Trait.OF_FILTER, Trait.FROM_ERROR, Trait.POWER, Trait.INFINITE_IN_WHITE_NOISE),
        scaling=LIKE_POWER,
        aliases=("mmse", "J"),
        meanings=(Meaning.MSE, Meaning.PLUS),
    )
    unfiltered_mse = Quantity[Solution, sp.Expr](
        "The error of taking the observation, or its first channel, as the estimate, bias included. It may be oo.",
        Shape.NUMBER,
        check=Checked("unfiltered error", when=_has_both_errors),
        label=lambda _: labels.UNFILTERED,
        traits=(Trait.OF_TARGET, Trait.POWER, Trait.MAY_BE_INFINITE, Trait.WITHOUT_TAPS),
        scaling=LIKE_POWER,
        meanings=(Meaning.MSE,),
    )
    reduction_db = Quantity[Solution, sp.Expr](
        "10 log10(unfiltered_mse / mse). It is oo when only ``mse`` is zero or only the other is oo, and 0 for 0/0.",
        Shape.NUMBER,
        check=Checked("reduction", when=_has_both_errors, if_found=True),
        shown=Shown(6, lines=summary.decibel_lines),
        traits=(Trait.OF_FILTER, Trait.FROM_ERROR, Trait.DECIBELS),
        aliases=("db",),
        meanings=(Meaning.DECIBELS,),
    )
    difference_equation = Quantity[Solution, sp.Eq](
        "The estimate of a causal or FIR filter, as a SymPy ``Eq`` in earlier estimates and the observations.",
        Shape.FUNCTION,
        value=recursion.difference_equation,
        compared=_TRANSFERS,
        needs=(
            _in_time(DISCRETE, "difference equation", "differential_equation"),
            _of_kind(
                "causal", "fir", otherwise="Only a causal or FIR filter has a difference equation that can be run."
            ),
        ),
        check=Checked("equation", if_found=True),
        traits=_EQUATION,
    )
    differential_equation = Quantity[Solution, sp.Eq](
        "The estimate of a causal filter in continuous time and its derivatives, against those of the observation.",
        Shape.FUNCTION,
        value=recursion.differential_equation,
        compared=_TRANSFERS,
        needs=(
            _in_time(CONTINUOUS, "differential equation", "difference_equation"),
            _of_kind("causal", otherwise="Only a causal filter has a differential equation that can be run."),
        ),
        check=Checked("equation", if_found=True),
        traits=_EQUATION,
        scaling=UNSCALED,
    )
    taps = Quantity[Solution, tuple[sp.Expr, ...]](
        "The taps of an FIR filter, in order of lag.",
        Shape.LIST,
        value=_by_channel(attrgetter("taps")),
        needs=(
            _HAS_TAPS,
            _of_kind("fir", otherwise="Only an FIR filter has a list of taps. Use tap(i) or impulse_response."),
        ),
        check=Checked("taps"),
        traits=(*_RESPONSE, Trait.CONJUGATED_IN_BOOKS),
        aliases=("w",),
        meanings=(Meaning.FIRST_SAMPLE,),
    )
    reflection_coefficients = Quantity[Solution, tuple[sp.Expr, ...]](
        "k_1 to k_(N-1), where k_1 = -R_x(1)/R_x(0), for an FIR filter with N consecutive lags and a Toeplitz matrix.",
        Shape.LIST,
        needs=(
            Need(
                lambda solution: isinstance(solution, FirSolution) and solution.has_reflections,
                "Only an FIR filter with one channel, consecutive lags and a Toeplitz matrix "
                "has reflection coefficients.",
            ),
        ),
        check=Checked("reflections", when=lambda fir: len(fir.lags) <= record.MAX_ORDER_WITH_ZEROS, if_found=True),
        traits=(Trait.OF_SAMPLES, Trait.REFLECTIONS, Trait.CONJUGATED_IN_BOOKS, Trait.COSTLY),
    )
    kalman_gain = Quantity[Solution, sp.Expr](
        "h(0) or h(0+) of a causal filter: the steady-state Kalman gain for the quantity that it estimates.",
        Shape.NUMBER,
        value=_by_channel(lambda branch: branch.tap(0)),
        needs=(
            _of_kind(
                "causal", otherwise="Only the causal filter is a steady-state Kalman filter. Use causal(), or tap(0)."
            ),
            Need(attrgetter("is_optimal"), "A given filter is no Kalman filter. Use causal(), or tap(0)."),
        ),
        check=Checked("first value"),
        label=lambda _: labels.KALMAN_GAIN,
        shown=Shown(3, when=summary.shows_kalman_gain),
        traits=(Trait.PER_CHANNEL, Trait.OF_FILTER, Trait.LINEAR, Trait.CONJUGATED_IN_BOOKS),
        scaling=LIKE_FREQUENCY,
        aliases=("K", "gain"),
        meanings=(Meaning.FIRST_SAMPLE, Meaning.PLUS),
    )
    offset = Quantity[Solution, sp.Expr](
        "The constant in the estimate offset + sum of h(i) x(n - i). It is 0 unless there is a mean, or it is given.",
        Shape.NUMBER,
        check=Checked("offset"),
        shown=Shown(4, when=attrgetter("has_offset")),
        meanings=(Meaning.MEAN,),
    )

    def tap(self, i: FormulaLike) -> sp.Expr:
        """Give h(i) exactly."""
        self._require(_HAS_TAPS)
        lag = read_scalar(i, time=CONTINUOUS).expr if self._solved.time.is_continuous else lag_of(i)
        return self._restored(self._in_full()._per_channel(lambda branch: branch.tap(lag)))

    def samples(self, lags: Iterable[FormulaLike]) -> Sequence[Any]:
        """Give h at those lags, as a list of Python floats, or of complex numbers for a complex problem.

        In continuous time they are any real times, and impulses are left out.
        """
        if not isinstance(lags, Iterable):
            raise UnsupportedError("samples takes the lags as a list or a range, such as range(10).")
        if self._solved.time.is_continuous:
            times = [read_scalar(lag, time=CONTINUOUS).expr for lag in lags]
            return self._per_channel(partial(floats.floats_at_times, self._solved, times=times))
        return self._per_channel(partial(floats.floats_at, self._solved, lags=[lag_of(lag) for lag in lags]))

    def apply(self, data: Any) -> ndarray:
        """Give a NumPy array of the estimates for those observations, offset included.

        Data beyond the ends are at their mean. A process with no constant mean holds its first and its last value.
        Several channels come as a list of series, a 2-D array or a DataFrame.
        """
        from wiener_sym._kinds.filter.applying import estimates

        return estimates(self._solved, data)

    def to_ba(self) -> tuple[Any, ...]:
        """Give NumPy arrays (b, a) for ``scipy.signal.lfilter``. The filter must be causal and free of parameters.

        In continuous time they are in falling powers of s, as ``scipy.signal.freqs`` and ``lsim`` take them.
        """
        return self._per_channel(partial(export.to_ba, self._solved))

    def to_dlti(self) -> Any:
        """Give the filter as a ``scipy.signal.dlti``."""
        self._require(_in_time(DISCRETE, "to_dlti()", "to_lti()"))
        return self._per_channel(partial(export.to_scipy, self._solved))

    def to_lti(self) -> lti:
        """Give a causal filter in continuous time as a ``scipy.signal.lti``."""
        self._require(_in_time(CONTINUOUS, "to_lti()", "to_dlti()"))
        return self._per_channel(partial(export.to_scipy, self._solved))

    def to_control(self) -> TransferFunction:
        """Give a ``control.TransferFunction`` in the filter's kind of time, with an input for each channel."""
        return export.to_control(self._solved)

    def _per_channel(self, value_of: Callable[[Branch], Any]) -> Any:
        values = tuple(map(value_of, self._solved.branches))
        return values if self._has_listed_channels() else values[0]

    def _require(self, need: Need) -> None:
        if not need.is_met(self._solved):
            raise NotOfThisFilter(need.refusal)

    def _processes(self) -> Iterable[str]:
        return processes_of(self._solved.problem)

    def _methods(self) -> tuple[str, ...]:
        return summary.methods_of(self._solved)

    def _title(self) -> str:
        return summary.title_of(self._solved)

    def _remarks(self) -> Iterable[Block]:
        return summary.remarks_on(self._solved)

    def _introduction(self, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
        return [
            *as_posed(self._solved.problem, stated, is_optimal=self._solved.is_optimal),
            Paragraph(f"The {'best ' * self._solved.is_optimal}filter is"),
        ]

    def _facts(self) -> dict[str, object]:
        problem, support = self._solved.problem, self._solved.support
        facts = {"stationary": problem.is_stationary} | super()._facts()
        if problem.is_listed:
            facts |= {"channels": problem.observed_names} | ({"lags": support.lags} if support else {})
        if support and (problem.time.is_continuous or not self._solved.is_optimal):
            lags = [[lag if isinstance(lag, int) else str(lag) for lag in own] for own in support.lags]
            facts |= {"lags": lags if problem.is_listed else lags[0]}
        if lags_left_out := self._solved.left_out.lags:
            facts |= {"exclude": lags_left_out if problem.is_listed else lags_left_out[0]}
        if isinstance(self._solved, MixedSolution):
            facts |= {"two_sided": self._solved.two_sided}
        return facts if self._solved.is_optimal else facts | {"optimal": False}

    def _givens(self) -> FilterGivens:
        return record.givens_of(self._solved)

    def _records(self, claims: dict[str, Any], points: list[Point]) -> Iterator[tuple[Record[Any], list[Point]]]:
        if not has_symbolic_lag(self._solved):
            yield from super()._records(claims, points)
            return
        # A symbolic lag gives no H(z), so its formulas are checked against the filter for each point's lag.
        roots = record.roots_of(self._solved)
        for point in points:
            fixed = type(self)(at_point(self._solved, point))
            own = fixed._record(claims | fixed._claims(["transfer"]))
            yield replace(own, givens=replace(own.givens, roots=roots)), [point]

    def _has_listed_channels(self) -> bool:
        return self._solved.problem.is_listed

    def _in_full(self) -> Self:
        return type(self)(self._solved.in_full)

    def _is_long(self) -> bool:
        return sum(branch.H.top.degree for branch in self._solved.branches) > _MAX_COEFFICIENTS

    def _is_worth_writing_out(self) -> bool:
        with suppress(LimitError):
            if (full := within_work(_MAX_WORK, lambda: self._solved.in_full)) is not None:
                return full is self._solved or sum(b.H.top.degree * b.H.top.height for b in full.branches) <= _MAX_BITS
        return False
