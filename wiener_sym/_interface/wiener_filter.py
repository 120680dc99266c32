"""The solution of a Wiener problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import sympy as sp

from wiener_sym import _export
from wiener_sym._errors import NotOfThisFilter, UnsupportedError
from wiener_sym._extras import Axes, Figure, TransferFunction, lti
from wiener_sym._interface.inputs import FormulaLike, lag_of
from wiener_sym._interface.outputs import restored
from wiener_sym._interface.result import Result
from wiener_sym._publishing import public
from wiener_sym._reading import read_scalar
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import as_listed


@public
@dataclass(frozen=True, eq=False, repr=False)
class WienerFilter(Result[Solution]):
    """An FIR, noncausal or causal Wiener filter. Each value is computed when first asked for.

    For a list of channels, ``transfer``, ``impulse_response``, ``taps``, ``tap``, ``kalman_gain``, ``zeros``,
    ``samples``, ``to_ba`` and ``to_dlti`` are tuples with an item for each channel. Where a type depends so on
    the problem, it is annotated as ``Any``.
    """

    def _per_channel(self, value_of: Callable[[Branch], Any]) -> Any:
        values = tuple(map(value_of, self._solved.branches))
        return values if self._solved.problem.is_listed else values[0]

    def _require_time(self, time: Time, what: str, instead: str) -> None:
        if self._solved.time != time:
            raise NotOfThisFilter(f"A filter in {self._solved.time.name} time has no {what}. Use {instead}.")

    @cached_property
    def transfer(self) -> sp.Expr:
        """H(z), or H(s) in continuous time."""
        return self._value("transfer")

    @cached_property
    def impulse_response(self) -> sp.Expr:
        """h(n), in the symbol n, or h(t) in the symbol t."""
        return self._value("impulse_response")

    def tap(self, i: int) -> sp.Expr:
        """h(i), exactly."""
        self._require_time(DISCRETE, "taps", "impulse_response or samples")
        value = as_listed(self._solved, "tap", self._solved.in_full.tap(lag_of(i)))
        return restored(value, self._solved.solved_under)

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        """Over the finite plane, z = 0 included, repeated by multiplicity, by modulus and then angle."""
        return self._value("poles")

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        """Listed like ``poles``. Those belong to the whole filter, but each channel has its own zeros."""
        return self._value("zeros")

    @cached_property
    def roc(self) -> Any:
        """The region of convergence of H: a ``Roc``, or in continuous time a ``Strip``."""
        return self._value("roc")

    @cached_property
    def mse(self) -> sp.Expr:
        """R_d(0) minus the sum of h(i) R_dx*(i)."""
        return self._value("mse")

    @cached_property
    def unfiltered_mse(self) -> sp.Expr:
        """The error of taking the observation, or its first channel, as the estimate, bias included. It may be oo."""
        return self._value("unfiltered_mse")

    @cached_property
    def reduction_db(self) -> sp.Expr:
        """10 log10(unfiltered_mse / mse): oo when only ``mse`` is zero, and 0 when both are."""
        return self._value("reduction_db")

    @cached_property
    def offset(self) -> sp.Expr:
        """The constant in the estimate offset + sum of h(i) x(n - i). It is 0 unless a process has a mean."""
        return self._value("offset")

    @cached_property
    def kalman_gain(self) -> sp.Expr:
        """h(0) or h(0+) of a causal filter: the steady-state Kalman gain for the quantity that it estimates."""
        if self._solved.kind != "causal":
            raise NotOfThisFilter("Only the causal filter is a steady-state Kalman filter. Use causal(), or tap(0).")
        return self._value("kalman_gain")

    @cached_property
    def difference_equation(self) -> sp.Eq:
        """Of a causal or FIR filter: the estimate in terms of earlier estimates and the observations."""
        self._require_time(DISCRETE, "difference equation", "differential_equation")
        if self._solved.kind == "noncausal":
            raise NotOfThisFilter("Only a causal or FIR filter has a difference equation that can be run.")
        return self._value("difference_equation")

    @cached_property
    def differential_equation(self) -> sp.Eq:
        """Of a causal filter in continuous time: the estimate and its derivatives, against the observation's."""
        self._require_time(CONTINUOUS, "differential equation", "difference_equation")
        if self._solved.kind == "noncausal":
            raise NotOfThisFilter("Only a causal filter has a differential equation that can be run.")
        return self._value("differential_equation")

    @cached_property
    def taps(self) -> tuple[sp.Expr, ...]:
        """Of an FIR filter, in order of lag."""
        self._require_time(DISCRETE, "taps", "impulse_response or samples")
        if self._solved.kind != "fir":
            raise NotOfThisFilter("Only an FIR filter has a list of taps. Use tap(i) or impulse_response.")
        return self._value("taps")

    @cached_property
    def reflection_coefficients(self) -> tuple[sp.Expr, ...]:
        """Of an FIR filter with N consecutive lags: k_1 to k_(N-1), where k_1 = -R_x(1)/R_x(0)."""
        if not isinstance(self._solved, FirSolution) or not self._solved.has_reflections:
            raise NotOfThisFilter(
                "Only an FIR filter with one channel, consecutive lags and a Toeplitz matrix "
                "has reflection coefficients."
            )
        return self._value("reflection_coefficients")

    def samples(self, lags: Iterable[FormulaLike]) -> Sequence[Any]:
        """h at those lags, as a list of Python floats, or of complex numbers for a complex problem.

        In continuous time they are any real times, and impulses are left out.
        """
        if not isinstance(lags, Iterable):
            raise UnsupportedError("samples takes the lags as a list or a range, such as range(10).")
        if self._solved.time.is_continuous:
            times = [read_scalar(lag, time=CONTINUOUS).expr for lag in lags]
            return self._per_channel(partial(self._solved.floats_at_times, times=times))
        return self._per_channel(partial(self._solved.floats_at, lags=[lag_of(lag) for lag in lags]))

    def to_ba(self) -> tuple[Any, ...]:
        """NumPy arrays (b, a) for ``scipy.signal.lfilter``. The filter must be causal and free of parameters.

        In continuous time they are in falling powers of s, as ``scipy.signal.freqs`` and ``lsim`` take them.
        """
        return self._per_channel(partial(_export.to_ba, self._solved))

    def to_dlti(self) -> Any:
        """A ``scipy.signal.dlti``."""
        self._require_time(DISCRETE, "to_dlti()", "to_lti()")
        return self._per_channel(partial(_export.to_scipy, self._solved))

    def to_lti(self) -> lti:
        """A ``scipy.signal.lti``, of a causal filter in continuous time."""
        self._require_time(CONTINUOUS, "to_lti()", "to_dlti()")
        return self._per_channel(partial(_export.to_scipy, self._solved))

    def to_control(self) -> TransferFunction:
        """A ``control.TransferFunction`` in the filter's kind of time, with an input for each channel."""
        return _export.to_control(self._solved)

    def plot(self, kind: str | None = None, ax: Axes | None = None) -> Figure:
        """The figure with all panels, or with one of "poles", "impulse" and "spectra", drawn into ``ax`` if given."""
        from wiener_sym._plots.figures import plot

        return plot(self._solved, kind, ax)
