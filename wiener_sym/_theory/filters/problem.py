"""The statistics of an estimation problem, and the error that any given filter makes on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy as sp

from wiener_sym._algebra.circle.positivity import level_of
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import held, is_named
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, plain_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import ModelError
from wiener_sym._theory.spectra.correlation import Correlation, sided
from wiener_sym._theory.transforms.exclusions import exclude_zero


@dataclass(frozen=True)
class Problem:
    """R_x, R_dx and R_d. With ``power_only``, just R_d(0) is known, and ``desired`` is white with that power.

    ``model`` holds equations that say where the statistics came from, for display alone.
    """

    observed: Correlation
    cross: Correlation
    desired: Correlation | None
    conditions: Conditions
    power_only: bool = False
    desired_name: str = "d"
    observed_name: str = "x"
    model: tuple[tuple[sp.Expr, sp.Expr], ...] = ()

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.observed.parameters | self.cross.parameters | (self.desired or Correlation()).parameters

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
        """Whether the statistics were given in a form that could not be checked against each other."""
        return self.desired is not None and not self.model and (self.power_only or not self.has_rational_spectra)

    @property
    def is_signal_in_white_noise(self) -> bool:
        if (
            self.desired is None
            or self.cross.horizon != 0
            or not (self.observed.is_rational and self.cross.is_rational)
        ):
            return False
        noise = self.observed.rational - self.cross.rational
        return noise.top.degree == 0 and not noise.poles and self.cross.rational == self.desired.rational

    def error_of(self, transfer: RationalFunction, conditions: Conditions) -> Scalar:
        """E[(d - H x)^2] = R_d(0) - 2 (R_dx filtered by H(1/z))(0) + (R_x filtered by H(z) H(1/z))(0)."""
        desired, observed, cross = self.known_desired, self.observed, self.cross
        if not transfer:
            return desired.at_zero(conditions)
        in_constants = any(map(is_named, [*transfer.top, *(c for factor, _ in transfer.poles for c in factor)]))
        if in_constants and observed.is_rational and cross.is_rational and cross.horizon == 0:
            # Nothing would be seen to cancel, and trying would multiply the constants out.
            h = sided(transfer, conditions)
            h = replace(h, top=Poly(held(plain_expr(c)) for c in h.top))
            power = (h * h.mirrored() * sided(observed.rational, conditions)).sample(0)
            explained = (h.mirrored() * sided(cross.rational, conditions)).sample(0)
            return desired.at_zero(conditions) - 2 * explained + power
        if observed.table is None and cross.table is None:
            output = observed.filtered(transfer).filtered(transfer.mirrored())
            shared = cross.filtered(transfer.mirrored())
            if cross.horizon == 0:
                # One spectrum, in which poles cancel: the error is then often rational when its parts are not.
                negated = shared.filtered(RationalFunction.constant(ZERO - 1))
                return (desired + output + negated + negated.mirrored()).at_zero(conditions)
            return (desired + output).at_zero(conditions) - 2 * shared.at_zero(conditions)
        if transfer.poles:
            raise ModelError("The error of a recursive filter needs the correlations at every lag, not a list.")
        taps = {lag: tap for lag, tap in enumerate(transfer.top, transfer.delay) if tap != 0}
        distances = sorted({abs(i - j) for i in taps for j in taps})
        table = dict(zip(distances, observed.values(distances, conditions, "R_x"), strict=True))
        shares = zip(taps.values(), cross.values(list(taps), conditions, "R_dx"), strict=True)
        power = sum((a * b * table[abs(i - j)] for i, a in taps.items() for j, b in taps.items()), ZERO)
        return desired.at_zero(conditions) - 2 * sum((tap * value for tap, value in shares), ZERO) + power

    def exclude_nothing_to_reduce(self, unfiltered_error: Scalar, conditions: Conditions) -> None:
        """The reduction is a ratio of two errors, which is 0/0 where d is zero or is x itself."""
        reason = "the formula for the reduction divides by the error"
        if self.known_desired.is_rational and self.known_desired.rational:
            exclude_zero(level_of(self.known_desired.rational), conditions, reason)
        if len(self.cross.horizon.free_symbols) != 1 or not (self.cross.is_rational and self.observed.is_rational):
            exclude_zero(unfiltered_error, conditions, reason)
            return
        # Then S_x is z^m S_dx, which the degrees allow for a few m only. Those give short conditions, if any.
        observed, cross = self.observed.rational, self.cross.rational
        reach = abs(observed.delay - cross.delay) + max(cross.top.degree, observed.bottom.degree)
        (shift,) = self.cross.horizon.free_symbols
        for value in range(1, reach + 1):
            shifted = self.substituted({shift: sp.Integer(value)}, conditions)
            error = shifted.error_of(RationalFunction.constant(ONE), conditions.copy())
            exclude_zero(error if error != 0 else scalar(shift - value), conditions, reason)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Problem:
        return replace(
            self,
            observed=self.observed.substituted(values),
            cross=self.cross.substituted(values),
            desired=None if self.desired is None else self.desired.substituted(values),
            conditions=conditions,
            model=tuple((left, right.xreplace(values)) for left, right in self.model),
        )
