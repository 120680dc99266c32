"""What the three filters have in common. Each value is worked out when it is first asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import rational_expr
from wiener_sym._algebra.circle.roots import Factor, listed_roots
from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Gain
from wiener_sym._algebra.named.forms import in_radicals, is_named, leaves, may_have_imaginary_roots, shortest
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.scalars.factoring import formal_factors, irreducible_factors
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import algebraic_degree, generators_of, is_algebraic, parameters_of, sign_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import ModelError, UndecidedError, WienerError
from wiener_sym._records import FilterKind, FilterRecord, Roc
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.error import error_with_bias, exclude_zero_errors
from wiener_sym._theory.filters.offset import drift_in, mean_error
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.means import near_one
from wiener_sym._theory.transforms.exclusions import (
    INFINITE_ROOT,
    exclude_division_by_zero,
    exclude_infinite_roots,
    exclude_zero,
    keeps_sign_from_one,
)
from wiener_sym._theory.transforms.inverse import exclude_coincidences, region_of, sequence_of

_MAX_DEGREE_TO_FACTOR = 12
# A longer numerator is not factored at all.
_MAX_IRRATIONAL_DEGREE, _MAX_BITS = 64, 4_000_000


@dataclass(frozen=True, kw_only=True)
class Solution:
    """A symbol such as H is an exact value. What users read, such as ``transfer`` or ``mse``, is a SymPy formula.

    ``solved_under`` are the problem's conditions and those that solving it added.
    """

    kind: ClassVar[FilterKind]

    problem: Problem
    solved_under: Conditions
    H: TwoSided

    def least_error(self) -> Scalar:
        raise NotImplementedError

    def solved_for(self, problem: Problem) -> Solution:
        """The same kind of filter for another problem."""
        raise NotImplementedError

    @property
    def transfer(self) -> sp.Expr:
        raise NotImplementedError

    @property
    def in_full(self) -> Solution:
        """With rational values written out, where named constants stand for them because they are long."""
        return self

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.problem.parameters

    @cached_property
    def conditions(self) -> Conditions:
        """``solved_under``, and what keeps each attribute's formula valid."""
        conditions = self.solved_under.copy()
        if self.parameters:
            if self.problem.may_contradict_itself and parameters_of(self._unchecked_error):
                conditions.require(self._unchecked_error, NONNEGATIVE, "the MSE cannot be negative")
            self.exclude_failures(conditions)
        return conditions

    def exclude_failures(self, conditions: Conditions) -> None:
        if self.problem.cross.horizon != 0:
            self.problem.cross.exclude_failures(conditions)
        self._exclude_failures_of_response(conditions)
        # An attribute that is refused has no formula to guard.
        with suppress(WienerError):
            if (error := self.unfiltered_error) is not None:
                exclude_division_by_zero([error], conditions, "the formula for the error divides by it")
                exclude_zero_errors(self.problem, error, conditions)
        exclude_infinite_roots(self.H.pole_factors, conditions)
        self._exclude_infinite_zeros(conditions)

    def _exclude_failures_of_response(self, conditions: Conditions) -> None:
        exclude_coincidences(self.H, conditions)

    def _exclude_infinite_zeros(self, conditions: Conditions) -> None:
        """A zero leaves for infinity where the numerator's first coefficient vanishes."""
        H = self.H
        # In white noise of variance r that coefficient is h(0) = MSE/r, which the conditions keep from zero already.
        if H.delay == 0 and not H.anticausal_poles and self.problem.is_signal_in_white_noise:
            return
        if self.problem.cross.horizon != 0 and H.top.degree > 0:
            if len(self.parameters) == 1 and keeps_sign_from_one(self.write(H.top[0]), conditions):
                return
            # The roots in a gain are real.
            parts = [in_radicals(g) for g in generators_of(H.top[0]) if not isinstance(g, Gain)]
            if may_have_imaginary_roots(sp.Tuple(*parts)):
                # Its factors need not be real, and neither the prover nor SymPy can judge those.
                exclude_zero(scalar(Guarded.named(0, [self.write(H.top[0])])), conditions, INFINITE_ROOT)
                return
        exclude_infinite_roots(self.zero_factors(), conditions)

    @property
    def posed_under(self) -> Conditions:
        return self.problem.conditions

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Solution:
        return self.solved_for(self.problem.substituted(values, conditions))

    def write(self, value: Scalar) -> sp.Expr:
        return written(value, self.solved_under)

    @cached_property
    def impulse_response(self) -> sp.Expr:
        return sequence_of(self.H, self.solved_under, n)

    def tap(self, lag: int) -> sp.Expr:
        return self.write(self.H.sample(lag))

    def floats_at(self, lags: Sequence[int]) -> list[float]:
        """h at those lags. With no parameters it comes from balls, since far samples are long exact numbers."""
        if not self.parameters:
            return self.H.floats_at(lags)
        floats = []
        for lag in lags:
            if unbound := (value := self.tap(lag)).free_symbols:
                names = ", ".join(sorted(map(str, unbound)))
                raise UndecidedError(f"Samples need a value for {names}. Give them with subs() first.")
            floats.append(float(evaluate(value, 20)))
        return floats

    @property
    def _poles_at_origin(self) -> int:
        return self.H.series.poles_at_origin if self.H.top else 0

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        return listed_roots(self.H.pole_factors, max(self._poles_at_origin, 0), self.solved_under)

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        return listed_roots(self.zero_factors(), max(-self._poles_at_origin, 0), self.solved_under)

    def zero_factors(self) -> list[Factor]:
        return factors_of_numerator(self.H.top)

    @cached_property
    def roc(self) -> Roc:
        return region_of(self.H, self.solved_under)

    @cached_property
    def _unchecked_error(self) -> Scalar:
        return self.least_error()

    @cached_property
    def error(self) -> Scalar:
        error = self._unchecked_error
        if not self.problem.power_only and self.problem.observed.is_rational and not self.problem.cross.is_partly_known:
            return error
        if not parameters_of(error) and sign_of(error) < 0:
            raise ModelError(
                "These statistics contradict each other: the MSE would be negative. "
                "R_dx is too large for the power R_d(0) of the desired process."
            )
        return error

    @cached_property
    def unfiltered_error(self) -> Scalar | None:
        """None if it is infinite."""
        return error_with_bias(self.problem, RationalFunction.constant(ONE), self.solved_under.copy())

    def near_one(self, count: int) -> Poly:
        """The first terms of H in powers of 1 - 1/z."""
        return near_one(self.H.series, self.H.scale, count)

    @cached_property
    def exact_offset(self) -> Scalar:
        order = drift_in(self.problem)
        return mean_error(self.problem, self.near_one(order + 1))[order] if any(self.problem.means) else ZERO

    @cached_property
    def offset(self) -> sp.Expr:
        return self.write(self.exact_offset)

    @property
    def has_unfiltered_error(self) -> bool:
        """Not where it needs a lag that was not given, or is infinite at some values of a shift only."""
        with suppress(ModelError, UndecidedError):
            return self.unfiltered_mse is not None
        return False

    @cached_property
    def mse(self) -> sp.Expr:
        return self.write(self.error)

    @cached_property
    def unfiltered_mse(self) -> sp.Expr:
        return sp.oo if self.unfiltered_error is None else self.write(self.unfiltered_error)

    @cached_property
    def reduction_db(self) -> sp.Expr:
        before, after = self.unfiltered_error, self.error
        if before is None:
            return sp.oo
        if before == after:
            return sp.S.Zero
        if before == 0 or after == 0:
            return sp.oo if after == 0 else -sp.oo
        ratio, sign = self._ratio_of_errors(before, after)
        if ratio.is_Rational and (decades := sp.integer_log(ratio.p * ratio.q, 10))[1] and 1 in (ratio.p, ratio.q):
            return sp.Integer(10 * decades[0] * (1 if ratio > 1 else -1))
        return sign * 10 * sp.log(ratio, evaluate=False) / sp.log(10)

    def _ratio_of_errors(self, before: Scalar, after: Scalar) -> tuple[sp.Expr, int]:
        """The error with no filter over the error, and 1; or the reciprocal, and -1, where that is such as 1 - r/g."""
        if is_algebraic(before) and is_algebraic(after):
            return self.write(before / after), 1
        if is_named(after):
            return self.unfiltered_mse / self.mse, 1
        ratio, inverse = self.unfiltered_mse / self.mse, self.mse / self.unfiltered_mse
        # Dividing by a formula with letters and square roots would multiply by all its conjugates.
        if is_algebraic(after) or algebraic_degree(after) == 1:
            ratio = shortest([self.write(before / after), ratio])
        if inverse.is_Add and leaves(inverse) <= leaves(ratio):
            return inverse, -1
        return ratio, 1

    @cached_property
    def coefficients(self) -> tuple[dict[int, sp.Expr], dict[int, sp.Expr]]:
        """Of the numerator and the denominator in powers of 1/z, by lag, for a filter with no anticausal pole."""
        H = self.H
        parts = (enumerate(H.top.scaled(H.scale), H.delay), enumerate(H.series.causal))
        numerator, denominator = ({lag: self.write(c) for lag, c in part if c != 0} for part in parts)
        return numerator, denominator

    @cached_property
    def difference_equation(self) -> sp.Eq:
        estimate, observed = (sp.Function(f"{self.problem.desired_name}_hat"), sp.Function(self.problem.observed_name))
        numerator, denominator = self.coefficients
        terms = [c * observed(n - lag) for lag, c in numerator.items()]
        terms += [-c * estimate(n - lag) for lag, c in denominator.items() if lag]
        return sp.Eq(estimate(n), sp.Add(self.constant_term, *terms), evaluate=False)

    @property
    def constant_term(self) -> sp.Expr:
        """Of the difference equation, whose feedback builds it up to the offset."""
        return self.write(self.exact_offset * self.H.series.causal(ONE)) if any(self.problem.means) else sp.S.Zero

    @property
    def record(self) -> FilterRecord:
        problem, conditions = self.problem, self.solved_under
        known = problem.desired is not None
        desired_mean, observed_mean = (rational_expr(mean, conditions, balanced=False) for mean in problem.means)
        return FilterRecord(
            self.kind,
            problem.observed.record(conditions),
            problem.cross.record(conditions),
            problem.known_desired.record(conditions) if known else None,
            self.transfer,
            self.impulse_response,
            self.mse if known else None,
            self.unfiltered_mse if known and self.has_unfiltered_error else None,
            is_stationary=problem.is_stationary,
            means=(z**problem.cross.horizon * desired_mean, observed_mean),
            offset=self.offset,
        )


def factors_of_numerator(top: Poly) -> list[Factor]:
    if top.degree < 1:
        return []
    is_long = top.degree > _MAX_IRRATIONAL_DEGREE if top.flint is None else top.degree * top.height > _MAX_BITS
    if is_long or any(map(is_named, top)):
        return [Factor(top.normalised(), 1, top)]
    in_full = top.flint is not None or (top.degree <= _MAX_DEGREE_TO_FACTOR and all(map(is_algebraic, top)))
    return [Factor(*pair) for pair in (irreducible_factors(top) if in_full else formal_factors(top))]


def pole_on_circle(kind: FilterKind) -> str:
    return (
        f"The {kind} filter would have a pole on the unit circle, where the observed spectrum has a zero that "
        "does not cancel. No stable filter reaches the least error. Add some noise, or use an FIR filter."
    )
