"""The filter that one channel passes on its way into the estimate."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NoReturn

import sympy as sp
from flint import ctx

from wiener_sym._algebra.circle.two_sided import in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Gain
from wiener_sym._algebra.named.forms import in_radicals, is_named, may_have_imaginary_roots
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.factoring import formal_factors, irreducible_factors
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import generators_of, is_algebraic, parameters_of, scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor, listed_roots
from wiener_sym._algebra.sided.two_sided import TwoSided, beyond, multiplied
from wiener_sym._errors import UndecidedError, UnsupportedError, WienerError
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.means import near_one
from wiener_sym._theory.transforms.domain import Domain, domain_of
from wiener_sym._theory.transforms.exclusions import (
    INFINITE_ROOT,
    exclude_infinite_roots,
    exclude_zero,
    keeps_sign_from_one,
)

_MAX_DEGREE_TO_FACTOR = 12
_SHIFTS_TRIED, _BITS_TRIED = 25, 512
# A longer numerator is not factored at all.
_MAX_IRRATIONAL_DEGREE, _MAX_BITS = 64, 4_000_000


@dataclass(frozen=True, kw_only=True)
class Branch:
    """H is an exact value. What users read, such as ``transfer``, is a SymPy formula."""

    H: TwoSided
    conditions: Conditions

    @property
    def domain(self) -> Domain:
        return domain_of(self.H.time)

    @property
    def is_rational(self) -> bool:
        """Tell whether H, with any horizon, is the whole filter."""
        return True

    def write(self, value: Scalar) -> sp.Expr:
        return written(value, self.conditions)

    def scaled(self, weight: Scalar) -> Branch:
        return replace(self, H=self.H.scaled(weight))

    @cached_property
    def transfer(self) -> sp.Expr:
        return self.domain.sided_expr(self.H, self.conditions)

    @cached_property
    def impulse_response(self) -> sp.Expr:
        return self.domain.time_function(self.H, self.conditions, self.H.time.instant)

    def tap(self, lag: int) -> sp.Expr:
        """Return h(lag). Continuous time has only the lag 0, which stands for h(0+)."""
        return self.write(self.H.initial_value() if lag == 0 else in_z(self.H).sample(lag))

    def exclude_failures_of_response(self, conditions: Conditions) -> None:
        self.domain.exclude_coincidences(self.H, conditions)

    def near_one(self, count: int) -> Poly:
        """Return the first terms of H in powers of 1 - 1/z, or of s."""
        return near_one(self.H, count)

    @property
    def poles_at_origin(self) -> int:
        """The number of poles at z = 0 or s = 0, which is negative for zeros there."""
        return self.H.poles_at_origin

    def zero_factors(self) -> list[Factor]:
        return factors_of_numerator(self.H.top)

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        return listed_roots(self.H.pole_factors, max(self.poles_at_origin, 0), self.conditions)

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        if self.loses_zeros_at_some_shift:
            raise UndecidedError("How many zeros the filter has depends on the shift. Give it a value with subs().")
        at_origin = max(-self.poles_at_origin, 0)
        return listed_roots(self.zero_factors(), at_origin, self.conditions)

    @cached_property
    def loses_zeros_at_some_shift(self) -> bool:
        """Tell whether the first coefficient on top seems to vanish at a whole shift, as a season's does at most.

        No list of zeros holds at every shift then, and a condition would rule out shifts at which all else holds.
        """
        first, shifts = self.H.top[0], self.conditions.integers
        letters = parameters_of(first)
        if self.H.top.degree < 1 or not self.domain.counts_samples or shifts.isdisjoint(letters):
            return False
        for point in self.conditions.points(1, letters):
            for shift in map(sp.Integer, range(1, _SHIFTS_TRIED + 2 * self.H.top.degree)):
                with ctx.workprec(_BITS_TRIED), suppress(WienerError):
                    if scalar_ball(first, point | dict.fromkeys(shifts, shift)).contains(0):
                        return True
        return False

    def numerator_over(self, poles: tuple[Factor, ...]) -> dict[int, sp.Expr]:
        """Return by lag the numerator over ``poles``, which include the filter's own. None may be anticausal."""
        top = self.H.top.scaled(self.H.scale) * multiplied(beyond(poles, self.H.causal_poles))
        return {lag: self.write(c) for lag, c in enumerate(top, self.H.delay) if c != 0}

    @cached_property
    def coefficients(self) -> tuple[dict[int, sp.Expr], dict[int, sp.Expr]]:
        """The coefficients of the numerator and of the denominator in powers of w, by lag."""
        numerator = self.numerator_over(self.H.causal_poles)
        return numerator, {lag: self.write(c) for lag, c in enumerate(self.H.series.causal) if c != 0}


def factors_of_numerator(top: Poly) -> list[Factor]:
    if top.degree < 1:
        return []
    is_long = top.degree > _MAX_IRRATIONAL_DEGREE if top.flint is None else top.degree * top.height > _MAX_BITS
    if is_long or any(map(is_named, top)):
        return [Factor(top.normalised(), 1, top)]
    in_full = top.flint is not None or (top.degree <= _MAX_DEGREE_TO_FACTOR and all(map(is_algebraic, top)))
    return [Factor(*pair) for pair in (irreducible_factors(top) if in_full else formal_factors(top))]


def exclude_infinite_zeros(problem: Problem, branch: Branch, conditions: Conditions) -> None:
    """A zero leaves for infinity where the numerator's first coefficient vanishes."""
    H = branch.H
    # In white noise of variance r that coefficient is h(0) = MSE/r, which the conditions keep from zero already.
    if H.delay == problem.domain.first_power and not H.anticausal_poles and problem.is_signal_in_white_noise:
        return
    if problem.horizon != 0 and H.top.degree > 0:
        if branch.loses_zeros_at_some_shift:
            return
        first = branch.write(H.top[0])
        if len(problem.parameters) == 1 and not problem.is_complex and keeps_sign_from_one(first, conditions):
            return
        # The roots in a gain are real.
        parts = [in_radicals(g) for g in generators_of(H.top[0]) if not isinstance(g, Gain)]
        if may_have_imaginary_roots(sp.Tuple(*parts)):
            # Its factors need not be real, and neither the prover nor SymPy can judge those.
            measure = first * conjugated(first) if problem.is_complex else first
            exclude_zero(scalar(Guarded.named(0, [measure])), conditions, INFINITE_ROOT)
            return
    exclude_infinite_roots(branch.zero_factors(), conditions)


def refuse_delays() -> NoReturn:
    raise UnsupportedError(
        "This filter holds a delay in continuous time, so H(s) is not rational. It has no list of zeros, no "
        "differential equation and no finite state. Its transfer, impulse_response and mse are exact."
    )
