"""The mean, the variance, the autocorrelation and the spectrum of one process."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._errors import ModelError
from wiener_sym._symbols import Time, k
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.definiteness import NO_SUCH_LAGS, require_possible_lags
from wiener_sym._theory.spectra.infinite_power import keep_infinite, witnesses
from wiener_sym._theory.spectra.means import constant_mean, drift_order
from wiener_sym._theory.spectra.mixture import Mixture
from wiener_sym._theory.spectra.model_lines import ModelLine
from wiener_sym._theory.transforms.domain import poles_on_boundary

LAGS_VERIFIED = 64


def require_stationary(correlation: Correlation, conditions: Conditions, what: str) -> None:
    if poles_on_boundary(correlation.rational, conditions):
        time = correlation.time
        raise ModelError(
            f"There is no {what}: a pole on {time.boundary} makes a process that is not stationary. The formal "
            f"spectrum exists, and so do the statistics of the {time.changes}, such as p.filter({time.differencing}) "
            f"for {time.walk}."
        )


@dataclass(frozen=True)
class Statistics:
    """The statistics of a mixture of sources. ``name`` and ``model`` are for display."""

    mixture: Mixture
    posed_under: Conditions
    name: str | None = None
    model: tuple[ModelLine, ...] = ()

    @cached_property
    def own(self) -> Correlation:
        return self.mixture.correlation_with(self.mixture)

    @property
    def time(self) -> Time:
        return self.mixture.time

    @property
    def solved_under(self) -> Conditions:
        return self.posed_under

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.own.parameters | self.mixture.parameters

    @cached_property
    def is_stationary(self) -> bool:
        return not poles_on_boundary(self.own.rational, self.posed_under)

    @property
    def has_complex_values(self) -> bool:
        return self.own.is_complex or self.mixture.is_complex

    @property
    def is_complex(self) -> bool:
        return self.has_complex_values or self.posed_under.has_complex_noise

    @property
    def has_mean(self) -> bool:
        return not drift_order(self.mixture.mean)

    @cached_property
    def _possible_under(self) -> Conditions:
        """Lags with gaps can pass each test of their own, and yet give some sum of samples a negative power."""
        conditions = self.posed_under.copy()
        if self.own.is_partly_known and (lags := self.known_lags(LAGS_VERIFIED))[:1] == [0]:
            try:
                require_possible_lags(dict(zip(lags, self.own.values(lags, conditions), strict=True)), conditions)
            except ModelError:
                raise ModelError(NO_SUCH_LAGS) from None
        return conditions

    @cached_property
    def conditions(self) -> Conditions:
        conditions = self._possible_under.copy()
        if self.parameters and self.is_stationary:
            self.own.exclude_failures(conditions)
        if self.parameters:
            keep_infinite(witnesses(self.own.rational, conditions), conditions)
        return conditions

    @cached_property
    def mean(self) -> sp.Expr:
        return written(constant_mean(self.mixture.mean), self.posed_under)

    @cached_property
    def variance(self) -> sp.Expr:
        return self.at_lags([0])[0] if self.is_stationary and not self.own.has_impulses else sp.oo

    @cached_property
    def autocorrelation(self) -> sp.Expr:
        require_stationary(self.own, self.posed_under, "autocorrelation")
        return self.own.expr(self._possible_under.copy())

    @cached_property
    def spectrum(self) -> sp.Expr:
        return self.own.spectrum_expr(self.posed_under, self.mixture.model_zeros)

    def at_lags(self, lags: Sequence[int]) -> tuple[sp.Expr, ...]:
        require_stationary(self.own, self.posed_under, "autocorrelation")
        values = self.own.values(lags, self._possible_under.copy()) if lags else []
        return tuple(written(value, self.posed_under) for value in values)

    def known_lags(self, count: int) -> list[int]:
        """List those of the first so many lags at which the autocorrelation has a value."""
        known = []
        for lag in range(count):
            with suppress(ModelError):
                self.own.other_terms.xreplace({k: sp.Integer(lag)})
                known.append(lag)
        return known

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Statistics:
        model = tuple(line.substituted(values) for line in self.model)
        return Statistics(self.mixture.substituted(values), conditions, self.name, model)
