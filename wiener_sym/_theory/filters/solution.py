"""What all filters have in common. Each value is worked out when it is first asked for."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import as_real, has_constants, is_named, leaves, shortest
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of, sign_of
from wiener_sym._algebra.scalars.polynomial import UNIT
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.roots import listed_roots
from wiener_sym._algebra.sided.two_sided import TwoSided, in_common
from wiener_sym._algebra.systems.support import Support
from wiener_sym._errors import ModelError, UndecidedError, WienerError
from wiener_sym._records import FilterKind, Region
from wiener_sym._symbols import Time
from wiener_sym._theory.filters.branch import Branch, exclude_infinite_zeros
from wiener_sym._theory.filters.error import error_with_bias, exclude_zero_errors, has_white_remainder
from wiener_sym._theory.filters.offset import drift_in, mean_error
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.decibels import decibels_of, ratio_or_inverse
from wiener_sym._theory.spectra.infinite_power import keep_infinite
from wiener_sym._theory.transforms.domain import poles_on_boundary
from wiener_sym._theory.transforms.exclusions import exclude_division_by_zero, exclude_infinite_roots

_LONG_ERROR = 150


@dataclass(frozen=True)
class LeftOut:
    """What a filter of the noncausal kind does without: some ``lags`` of each channel, or the ``futures`` of some.

    Those channels are given by their places. With nothing left out, it is false.
    """

    lags: tuple[tuple[int, ...], ...] = ()
    futures: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.lags or self.futures)

    def lags_of(self, place: int) -> tuple[int, ...]:
        return self.lags[place] if self.lags else ()


@dataclass(frozen=True, kw_only=True)
class Solution:
    """There is a branch for each channel, which has that channel's filter.

    ``solved_under`` are the problem's conditions and those that solving it added.
    """

    problem: Problem
    solved_under: Conditions
    branches: tuple[Branch, ...]

    @property
    def kind(self) -> FilterKind:
        raise NotImplementedError

    @property
    def support(self) -> Support | None:
        """Only an FIR filter has a support."""
        return None

    @property
    def left_out(self) -> LeftOut:
        return LeftOut()

    def is_causal_in(self, place: int) -> bool:
        """Tell whether the filter of that channel is held to the lags 0, 1, 2, ..."""
        return self.kind == "causal" or place in self.left_out.futures

    @property
    def is_optimal(self) -> bool:
        """Tell whether it is the best of its kind. For any other filter, the ``kind`` says only which lags it uses."""
        return True

    def least_error(self) -> Scalar:
        raise NotImplementedError

    def solved_for(self, problem: Problem) -> Solution:
        """Find the same kind of filter for another problem."""
        raise NotImplementedError

    @property
    def only_branch(self) -> Branch:
        (branch,) = self.branches
        return branch

    @property
    def H(self) -> TwoSided:
        return self.only_branch.H

    @property
    def time(self) -> Time:
        return self.problem.time

    @property
    def has_infinite_error(self) -> bool:
        """No filter can follow a process that is as rough as a white noise which it does not see."""
        return has_white_remainder(self.problem)

    @property
    def is_complex(self) -> bool:
        return self.problem.is_complex or self.has_complex_values

    @property
    def has_complex_values(self) -> bool:
        return self.problem.has_complex_values

    @property
    def has_offset(self) -> bool:
        return any(self.problem.means)

    @property
    def has_known_poles(self) -> bool:
        return True

    @property
    def in_full(self) -> Solution:
        """The solution with rational values written out, where named constants stand for them because they are long."""
        return self

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.problem.parameters

    @cached_property
    def possible_under(self) -> Conditions:
        conditions = self.solved_under.copy()
        if self.parameters and self.problem.may_contradict_itself and parameters_of(self._unchecked_error):
            conditions.require(self._unchecked_error, NONNEGATIVE, "the MSE cannot be negative")
        return conditions

    @cached_property
    def conditions(self) -> Conditions:
        """``possible_under``, and what keeps each attribute's formula valid."""
        conditions = self.possible_under.copy()
        if self.parameters:
            self.exclude_failures(conditions)
        return conditions

    def exclude_failures(self, conditions: Conditions) -> None:
        for cross in self.problem.crosses if self.problem.horizon != 0 else ():
            cross.exclude_failures(conditions)
        for branch in self.branches:
            branch.exclude_failures_of_response(conditions)
        if self.problem.desired is not None and has_white_remainder(self.problem):
            keep_infinite([self.problem.unexplained.top[0]], conditions)
        # An attribute that is refused has no formula to guard.
        with suppress(WienerError):
            if (error := self.unfiltered_error) is None:
                self._error_of_no_filter(conditions)
            else:
                exclude_division_by_zero([error], conditions, "the formula for the error divides by it")
                exclude_zero_errors(self.problem.alone(0), error, conditions)
        for branch in self.branches:
            exclude_infinite_roots(branch.H.pole_factors, conditions)
        self._exclude_infinite_zeros(conditions)

    def _exclude_infinite_zeros(self, conditions: Conditions) -> None:
        for branch in self.branches:
            exclude_infinite_zeros(self.problem, branch, conditions)

    @property
    def posed_under(self) -> Conditions:
        return self.problem.conditions

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Solution:
        return self.solved_for(self.problem.substituted(values, conditions))

    def write(self, value: Scalar) -> sp.Expr:
        return written(value, self.solved_under)

    @cached_property
    def denominator(self) -> TwoSided:
        """1 over the poles of all the branches."""
        causal = in_common(branch.H.causal_poles for branch in self.branches)
        anticausal = in_common(branch.H.anticausal_poles for branch in self.branches)
        return self.problem.domain.sided(UNIT, 0, causal, anticausal)

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        at_origin = max(0, *(branch.poles_at_origin for branch in self.branches))
        return listed_roots(self.denominator.pole_factors, at_origin, self.solved_under)

    @cached_property
    def roc(self) -> Region:
        return self.problem.domain.region_of(self.denominator, self.solved_under)

    @cached_property
    def _unchecked_error(self) -> Scalar:
        return as_real(self.least_error())

    @cached_property
    def error(self) -> Scalar:
        error = self._unchecked_error
        is_tested = all(each.is_rational for each in self.problem.between_channels) and not self.problem.power_only
        if is_tested and not any(cross.is_partly_known for cross in self.problem.crosses):
            return error
        if not parameters_of(error) and sign_of(error) < 0:
            raise ModelError(
                "These statistics contradict each other: the MSE would be negative. "
                "R_dx is too large for the power R_d(0) of the desired process."
            )
        return error

    @cached_property
    def unfiltered_error(self) -> Scalar | None:
        """The error of the first channel as the estimate, or None if that is infinite."""
        return self._error_of_no_filter(self.solved_under.copy())

    def _error_of_no_filter(self, conditions: Conditions) -> Scalar | None:
        return error_with_bias(self.problem.alone(0), [RationalFunction.constant(ONE, self.time)], conditions)

    @cached_property
    def exact_offset(self) -> Scalar:
        if not any(self.problem.means):
            return ZERO
        order = drift_in(self.problem)
        return mean_error(self.problem, [branch.near_one(order + 1) for branch in self.branches])[order]

    @cached_property
    def offset(self) -> sp.Expr:
        return self.write(self.exact_offset)

    @property
    def has_unfiltered_error(self) -> bool:
        """There is none where it needs a lag that was not given, or is infinite at some values of a shift only."""
        with suppress(ModelError, UndecidedError):
            return self.unfiltered_mse is not None
        return False

    @cached_property
    def mse(self) -> sp.Expr:
        if self.has_infinite_error:
            return sp.oo
        whole = self.write(self.error)
        if not has_constants(self.error) or is_named(self.error) or leaves(whole) < _LONG_ERROR:
            return whole
        # What the filter explains may be a square, which the difference hides.
        power = self.desired_power
        return whole if power is None else shortest([whole, self.write(power) - self.write(power - self.error)])

    @cached_property
    def unfiltered_mse(self) -> sp.Expr:
        return sp.oo if self.unfiltered_error is None else self.write(self.unfiltered_error)

    @cached_property
    def reduction_db(self) -> sp.Expr:
        if self.has_infinite_error:
            both = " and without it" if self.unfiltered_error is None else ""
            raise ModelError(f"The error is infinite with the filter{both}, so the reduction has no value.")
        return sp.oo if self.unfiltered_error is None else self._in_decibels(self.unfiltered_error)

    @property
    def has_fair_baseline(self) -> bool:
        """The reduction means something only if x(n) is d(n) plus noise, and the filter may use it."""
        may_use = 0 not in self.left_out.lags_of(0) if self.support is None else 0 in self.support.lags[0]
        return may_use and self.problem.is_desired_in_noise

    @cached_property
    def desired_power(self) -> Scalar | None:
        """The error of an estimate that ignores x. None if it is infinite, or not known."""
        desired = self.problem.desired
        if desired is None or desired.has_impulses or poles_on_boundary(desired.rational, self.solved_under):
            return None
        with suppress(ModelError):
            return desired.at_zero(self.solved_under.copy())
        return None

    @cached_property
    def gain_over_power_db(self) -> sp.Expr | None:
        return None if self.desired_power is None else self._in_decibels(self.desired_power)

    def _in_decibels(self, before: Scalar) -> sp.Expr:
        """Give the ratio of that error to the MSE, in decibels."""
        after = self.error
        if before == after:
            return sp.S.Zero
        if before == 0 or after == 0:
            return sp.oo if after == 0 else -sp.oo
        ratio, sign = ratio_or_inverse(before, after, self.solved_under)
        return sign * decibels_of(ratio)


def pole_on_circle(kind: FilterKind, time: Time) -> str:
    way_out = "Add some noise" if time.is_continuous else "Add some noise, or use an FIR filter"
    return (
        f"The {kind} filter would have a pole on {time.boundary}, where the observed spectrum has a zero that does not "
        f"cancel. No stable filter reaches the least error. {way_out}."
    )
