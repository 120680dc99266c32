"""Stationary random processes, built from sources and filters."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.summaries import process_summary
from wiener_sym._errors import ModelError, UnsupportedError
from wiener_sym._interface import statistics
from wiener_sym._interface.description import Description
from wiener_sym._interface.inputs import (
    Assumptions,
    FormulaLike,
    conditions_for,
    doubting,
    rational,
    real_scalars,
    shift_of,
)
from wiener_sym._interface.outputs import restored
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import public
from wiener_sym._reading import Formula, read_scalar, read_transfer
from wiener_sym._symbols import z
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.validity import require_stable


@public
@dataclass(frozen=True, eq=False, repr=False)
class Process(Displayed):
    """A real, zero-mean, wide-sense stationary process. Build one with a class method, not by calling the class.

    Each constructor call is a new source, uncorrelated with all others. Processes that share one are correlated:

    >>> w = Process.white(1)
    >>> (w + w).variance, (w + Process.white(1)).variance
    (4, 2)
    """

    _mixture: Mixture
    _conditions: Conditions
    _name: str | None = None
    _description: Description = field(default_factory=Description)

    # NumPy then leaves `scalar * process` to __rmul__, and SymPy does likewise.
    __array_ufunc__ = None
    _op_priority = 100.0

    def __post_init__(self) -> None:
        if not isinstance(self._mixture, Mixture):
            raise ModelError("Build a process with Process.white, from_autocorrelation or from_spectrum.")

    @classmethod
    def white(cls, variance: FormulaLike = 1, *, assume: Assumptions = None) -> Process:
        """White noise: R(k) = variance * delta(k)."""
        return cls._from(statistics.white(variance, assume))

    @classmethod
    def from_autocorrelation(cls, r: FormulaLike, *, assume: Assumptions = None) -> Process:
        """From a formula in the lag, or from [R(0), R(1), ...] with zeros beyond.

        One with no rational spectrum, such as a sinusoid's, serves FIR filters only.

        >>> Process.from_autocorrelation([5, 2]).variance
        5
        """
        return cls._from(statistics.autocorrelation(r, assume))

    @classmethod
    def from_spectrum(cls, S: FormulaLike, *, assume: Assumptions = None) -> Process:
        """From a rational spectrum, in z or in omega.

        >>> Process.from_spectrum("3/(5 - 4 cos(w))").variance
        1
        """
        return cls._from(statistics.spectrum(S, assume))

    @classmethod
    def _from(cls, stated: statistics.Stated) -> Process:
        return cls(Mixture.of(Source(stated.correlation)), stated.conditions, stated.name)

    def filter(self, G: FormulaLike, two_sided: bool = False, *, assume: Assumptions = None) -> Process:
        """The output of G: a transfer function, a (b, a) pair or a difference equation.

        A pole outside the unit circle is refused as unstable, unless ``two_sided`` reads it as anticausal.

        >>> Process.white(3).filter("y(n) = 0.5 y(n-1) + x(n)").variance
        4
        """
        formula = read_transfer(G, parameters=set(map(str, self._conditions.parameters)))
        return replace(self._filtered(formula, two_sided, assume), _name=formula.name)

    def _filtered(self, formula: Formula, two_sided: bool = False, assume: Assumptions = None) -> Process:
        conditions = conditions_for(assume, formula, given=self._conditions)
        powers = [f for f in sp.Mul.make_args(formula.expr) if f.is_Pow and f.base == z and f.exp.free_symbols]
        advance, horizon = shift_of(sp.Add(*(power.exp for power in powers)), conditions)
        with doubting(formula):
            transfer = rational(replace(formula, expr=formula.expr / sp.Mul(*powers))).delayed(-advance)
            require_stable(transfer, conditions, two_sided=two_sided)
        return self._through(transfer, formula.expr, conditions, horizon)

    def _through(
        self, transfer: RationalFunction, as_written: sp.Expr, conditions: Conditions, horizon: sp.Expr
    ) -> Process:
        mixture = self._mixture.filtered(transfer)
        mixture = replace(mixture, horizon=mixture.horizon + horizon)
        return Process(mixture, conditions, None, self._description.filtered(as_written))

    def advance(self, m: FormulaLike, *, assume: Assumptions = None) -> Process:
        """p(n + m). The shift is a whole number, or a symbol that stands for a positive one."""
        return self._shifted(m, 1, assume)

    def delay(self, m: FormulaLike, *, assume: Assumptions = None) -> Process:
        """p(n - m)."""
        return self._shifted(m, -1, assume)

    def _shifted(self, m: FormulaLike, direction: int, assume: Assumptions) -> Process:
        formula = read_scalar(m)
        conditions = conditions_for(assume, formula, given=self._conditions)
        advance, horizon = shift_of(direction * formula.expr, conditions)
        shift = RationalFunction.constant(ONE).delayed(-advance)
        return self._through(shift, z ** (advance + horizon), conditions, horizon)

    def __add__(self, other: Process | int) -> Process:
        if isinstance(other, int) and other == 0:
            return self
        other = as_process(other, "What is added to a process")
        description = self._description + other._description
        return Process(self._mixture + other._mixture, self._conditions.joined(other._conditions), None, description)

    __radd__ = __add__

    def __neg__(self) -> Process:
        return self * -1

    def __sub__(self, other: Process) -> Process:
        return self + -as_process(other, "What is taken from a process")

    def __mul__(self, c: FormulaLike) -> Process:
        if isinstance(c, Process):
            raise UnsupportedError("Processes can be added and scaled, but not multiplied together.")
        formula = read_scalar(c)
        real_scalars(formula)
        return self._filtered(formula)

    __rmul__ = __mul__

    def __truediv__(self, c: FormulaLike) -> Process:
        formula = read_scalar(c)
        return self._filtered(replace(formula, expr=1 / formula.expr))

    @cached_property
    def _own(self) -> Correlation:
        return self._mixture.correlation_with(self._mixture)

    @cached_property
    def spectrum(self) -> sp.Expr:
        """S(z), the sum of R(k) z^-k."""
        return restored(self._own.spectrum_expr(self._conditions, self._mixture.model_zeros), self._conditions)

    @cached_property
    def autocorrelation(self) -> sp.Expr:
        """R(k) = E[p(n) p(n - k)], in the symbol k."""
        return restored(self._own.expr(self._conditions.copy()), self._conditions)

    @cached_property
    def variance(self) -> sp.Expr:
        """R(0)."""
        return restored(written(self._own.at_zero(self._conditions.copy()), self._conditions), self._conditions)

    def cross_spectrum(self, q: Process) -> sp.Expr:
        """S_pq(z), the transform of ``cross_correlation``."""
        correlation, conditions = self._with(q)
        return restored(correlation.spectrum_expr(conditions), conditions)

    def cross_correlation(self, q: Process) -> sp.Expr:
        """R_pq(k) = E[p(n) q(n - k)], where p is this process."""
        correlation, conditions = self._with(q)
        return restored(correlation.expr(conditions), conditions)

    def _with(self, q: Process) -> tuple[Correlation, Conditions]:
        q = as_process(q, "The other process")
        return self._mixture.correlation_with(q._mixture), self._conditions.joined(q._conditions)

    def _document(self) -> Document:
        return process_summary(self._name, self._own, self._conditions, self._mixture.model_zeros)


def as_process(value: object, what: str) -> Process:
    if not isinstance(value, Process):
        raise ModelError(
            f"{what} must be a Process, not {type(value).__name__}. For white noise, write Process.white(variance)."
        )
    return value
