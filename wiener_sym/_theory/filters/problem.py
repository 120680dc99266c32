"""The statistics of an estimation problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import sympy as sp

from wiener_sym._algebra.circle.sides import poles_on_circle
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._errors import ModelError
from wiener_sym._limits import SHIFTED_DIGITS
from wiener_sym._records import Equation
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.mixture import Mixture


@dataclass(frozen=True)
class Problem:
    """R_x, R_dx and R_d. With ``power_only``, just R_d(0) is known, and ``desired`` is white with that power.

    ``model`` holds equations that say where the statistics came from, and ``mixtures`` are the desired and the
    observed process. Both are for display alone. ``means`` are those of the same two, as a ``Mixture`` has them.
    """

    observed: Correlation
    cross: Correlation
    desired: Correlation | None
    conditions: Conditions
    power_only: bool = False
    desired_name: str = "d"
    observed_name: str = "x"
    model: tuple[Equation, ...] = ()
    mixtures: tuple[Mixture, ...] = ()
    means: tuple[RationalFunction, RationalFunction] = (NOTHING, NOTHING)

    @property
    def S_x(self) -> RationalFunction:
        return self.observed.spectrum

    @property
    def S_dx(self) -> RationalFunction:
        """Without the factor z^m of a symbolic horizon."""
        return self.cross.spectrum

    @property
    def parameters(self) -> set[sp.Symbol]:
        parts = (self.observed, self.cross, self.desired or Correlation(), *self.means)
        return set().union(*(part.parameters for part in parts))

    @cached_property
    def wandering(self) -> tuple[str, ...]:
        """The names of the processes that are not stationary."""
        own = {self.desired_name: self.desired or Correlation(), self.observed_name: self.observed}
        return tuple(name for name, R in own.items() if poles_on_circle(R.rational, self.conditions))

    @property
    def is_stationary(self) -> bool:
        return not self.wandering

    @property
    def known_desired(self) -> Correlation:
        if self.desired is None:
            raise ModelError(
                "The MSE needs the power of the desired process, which was not given. "
                "Pass desired= with its spectrum, its autocorrelation or just R_d(0)."
            )
        return self.desired

    @property
    def has_rational_spectra(self) -> bool:
        return all(part is not None and part.is_rational for part in (self.observed, self.cross, self.desired))

    @property
    def may_contradict_itself(self) -> bool:
        """True where R_x, R_dx and R_d could not be checked against each other on entry."""
        if self.desired is None or self.cross.is_partly_known:
            return self.desired is not None
        return not self.model and (self.power_only or not self.has_rational_spectra)

    @property
    def is_signal_in_white_noise(self) -> bool:
        if self.cross.horizon != 0 or not self.has_rational_spectra:
            return False
        noise = self.observed.rational - self.cross.rational
        return noise.top.degree == 0 and not noise.poles and self.cross.rational == self.known_desired.rational

    @property
    def is_determined(self) -> bool:
        """Whether some noncausal filter makes no error."""
        if self.power_only or not self.has_rational_spectra:
            return False
        return self.known_desired.rational * self.S_x == self.S_dx * self.S_dx.mirrored()

    def require_stationary(self, what: str) -> None:
        if self.wandering:
            raise ModelError(
                f"{what} needs correlations, and {self.wandering[-1]} has none: a pole on the unit circle makes it "
                "not stationary. The causal and the noncausal filter do work. So does an FIR filter on the "
                'differenced processes, such as x.filter("1 - L") for a random walk.'
            )

    def check_shift(self) -> None:
        """A shift raises each pole to its power."""
        cross = self.cross.rational
        bits = max((factor.height / factor.degree for factor, _ in cross.poles), default=0)
        SHIFTED_DIGITS.check(int(abs(cross.lag) * bits * 0.3))

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Problem:
        desired_mean, observed_mean = (mean.substituted(partial(substitute, values)) for mean in self.means)
        if (horizon := self.cross.horizon.xreplace(values)).is_Integer:
            desired_mean = desired_mean.delayed(-int(horizon))
        return replace(
            self,
            means=(desired_mean, observed_mean),
            observed=self.observed.substituted(values),
            cross=self.cross.substituted(values),
            desired=None if self.desired is None else self.desired.substituted(values),
            conditions=conditions,
            model=tuple((left, right.xreplace(values)) for left, right in self.model),
            mixtures=tuple(mixture.substituted(values) for mixture in self.mixtures),
        )
