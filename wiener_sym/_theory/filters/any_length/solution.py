"""Finds the closed form that a problem has for a count of taps that is a letter, or refuses it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, ClassVar, Self

import sympy as sp

from wiener_sym._algebra.circle.two_sided import in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NEGATIVE, NONNEGATIVE, POSITIVE
from wiener_sym._algebra.named.forms import as_one_atom
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.two_sided import TwoSided, multiplied
from wiener_sym._algebra.systems.support import Support
from wiener_sym._errors import ModelError, UnsupportedError
from wiener_sym._limits import TAPS
from wiener_sym._symbols import n
from wiener_sym._theory.filters.any_length.forms import Finite, FirstOrder, Form, OfFewLags, Tone, ZeroOnCircle
from wiener_sym._theory.filters.any_length.shapes import Sequences, Transforms
from wiener_sym._theory.filters.causal.branches import has_symbolic_lag
from wiener_sym._theory.filters.causal.one_channel import solve_causal
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.offset import require_constant_offset
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import NOTHING
from wiener_sym._theory.spectra.model_lines import names_in
from wiener_sym._theory.transforms.exclusions import exclude_infinite_roots

_CASES = (
    "One is known where the observed process has a first-order spectrum, as an AR(1) in white noise, an MA(1) or an "
    "ARMA(1, 1) has, where it is an autoregression with no noise, and where it is one complex tone or a random "
    "constant in white noise. Otherwise give the count as a number."
)


def _no_closed_form(why: str) -> UnsupportedError:
    return UnsupportedError(f"There is no closed form here for a count that is a letter: {why}. {_CASES}")


def require_unused(count: sp.Symbol, problem: Problem) -> None:
    given = problem.desired_name, *problem.observed_names
    if count in problem.parameters or count.name in {*names_in(problem.model), *given}:
        raise ModelError(f"The problem has its own {count}, so that cannot be the count. Choose another letter.")


@dataclass(frozen=True, kw_only=True)
class AnyLength(Solution):
    """The problem's conditions make the count a positive integer. No rational function holds H, so it has no branch."""

    kind = "fir"
    # The lag at which the formulas put the first tap.
    first: ClassVar[int] = 0

    form: Form

    @classmethod
    def of(cls, problem: Problem, count: sp.Symbol, **more: Any) -> Self:
        require_unused(count, problem)
        if problem.is_listed:
            raise _no_closed_form("the observations are a list of channels")
        if problem.observed.is_partly_known or problem.cross.is_partly_known:
            raise _no_closed_form("a correlation is given at a few lags only")
        if problem.observed.other_terms != 0 or problem.cross.other_terms != 0:
            raise _no_closed_form("a correlation has no rational spectrum")
        problem.require_stationary("An FIR filter")
        require_constant_offset(problem)
        problem.check_shift()
        conditions = problem.conditions.copy()
        form = (_in_tone if problem.observed.sinusoids or problem.cross.sinusoids else _in_spectrum)(
            problem, count, conditions
        )
        if isinstance(form, OfFewLags) and problem.may_contradict_itself:
            conditions.require(form.floor, NONNEGATIVE, "the MSE cannot be negative")
        conditions.require(scalar(count - form.least), NONNEGATIVE, "the closed form holds from that count on")
        return cls(problem=problem, solved_under=conditions, branches=(), form=form, **more)

    @property
    def count(self) -> sp.Symbol:
        return self.form.N

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.problem.parameters | {self.count}

    @cached_property
    def conditions(self) -> Conditions:
        conditions = self.solved_under.copy()
        if self.problem.horizon != 0:
            self.problem.cross.exclude_failures(conditions)
        if isinstance(self.form, FirstOrder):
            exclude_infinite_roots(self.form.causal.H.pole_factors, conditions)
        return conditions

    @cached_property
    def impulse_response(self) -> sp.Expr:
        return self.form.response(Sequences(self.count, self.first), self.write)

    @cached_property
    def transfer(self) -> sp.Expr:
        return self.form.response(Transforms(self.count, self.first), self.write)

    @cached_property
    def mse(self) -> sp.Expr:
        return self.form.mse(self.write)

    def least_error(self) -> Scalar:
        return as_one_atom(self.mse)

    def tap(self, lag: sp.Expr) -> sp.Expr:
        """A step or an impulse stays only where the conditions leave its value open."""
        known = {}
        for gate in self.impulse_response.atoms(sp.Heaviside, sp.KroneckerDelta):
            is_step = isinstance(gate, sp.Heaviside)
            line = gate.args[0] if is_step else gate.args[0] - gate.args[1]
            signs = self.solved_under.signs(scalar(line.xreplace({n: lag})))
            if gate.has(n) and (signs <= NONNEGATIVE or signs == NEGATIVE if is_step else 0 not in signs):
                known[gate] = sp.Integer(is_step and signs != NEGATIVE)
        return self.impulse_response.xreplace(known).xreplace({n: lag})

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Any:
        """A number for the count gives the ordinary solution."""
        count = self.count.xreplace(values)
        if count.is_Integer:
            TAPS.check(int(count))
            return self._with_taps(int(count), values, conditions)
        if not count.is_Symbol:
            raise UnsupportedError(f"The count is a whole number or one letter, not {count}.")
        return self.of(self.problem.substituted(values, conditions), count, **self._further(values, conditions))

    def _with_taps(self, count: int, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Any:
        return solve(self.problem.substituted(values, conditions), "fir", Support.of(range(count)))

    def _further(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> dict[str, Any]:
        """Give the fields that a subclass adds, with those values put in."""
        return {}


def _in_spectrum(problem: Problem, count: sp.Symbol, conditions: Conditions) -> Form:
    top, poles = problem.S_x.top, problem.S_x.bottom.degree
    if top.degree != 0 and (top.degree != 2 or poles > 2):
        raise _no_closed_form("the observed spectrum is not of first order")
    if top.degree and top[1] * top[1] == 4 * top[0] * top[2]:
        if poles:
            raise _no_closed_form("the observed spectrum has a pole as well as its zero on the unit circle")
        conditions.require(top[1], POSITIVE, "the spectrum is not zero")
        cross, power = _few_lags(problem, conditions), partial(_power, problem, conditions)
        return ZeroOnCircle.of(count, cross, power, top[1] / 2, -2 * top[2] / top[1])
    causal = solve_causal(problem)
    if has_symbolic_lag(causal):
        raise _no_closed_form("the lag of the smoother is a letter too")
    conditions.adopt(causal.possible_under.copy())
    H, factor = in_z(causal.H), causal.factorization
    taps, zero = _first_taps(H), multiplied(factor.zero_factors)
    if not (H.top and H.causal_poles):
        return Finite(count, taps, causal)
    if multiplied(H.causal_poles) != zero:
        raise _no_closed_form("the desired process brings a pole of its own into the filter")
    return FirstOrder(count, taps[:-1], causal, taps[-1], -zero[1], -multiplied(factor.pole_factors)[1])


def _in_tone(problem: Problem, count: sp.Symbol, conditions: Conditions) -> Form:
    observed, cross = problem.observed, problem.cross
    phasors = [own for tone in (*observed.sinusoids, *cross.sinusoids) for own in tone.phasors()]
    r = observed.rational.as_constant
    if any(own.root != phasors[0].root for own in phasors):
        raise _no_closed_form("the correlations hold more than one complex tone, as a real sinusoid does")
    if r is None or r == 0:
        raise _no_closed_form("the tone is not in white noise")
    conditions.require(r, POSITIVE, "R is singular with no noise")
    P, Q = (replace(own, rational=NOTHING).at_zero(conditions) for own in (observed, cross))
    f, power = _few_lags(problem, conditions), partial(_power, problem, conditions)
    return Tone(count, [value / r for value in f], f, power, r, P, Q, phasors[0].root)


def _power(problem: Problem, conditions: Conditions) -> Scalar:
    return problem.known_desired.at_zero(conditions.copy())


def _few_lags(problem: Problem, conditions: Conditions) -> list[Scalar]:
    """Give the rational part of R_dx from lag 0 until it ends."""
    if problem.horizon != 0 and problem.cross.rational:
        raise _no_closed_form("the shift is a letter too")
    part = problem.domain.on_boundary(problem.cross.rational, conditions).causal_part()
    if part.top and part.causal_poles:
        raise _no_closed_form("the desired process brings a pole of its own into the filter")
    return _first_taps(part)


def _first_taps(causal: TwoSided) -> list[Scalar]:
    """Give as many samples as the numerator reaches."""
    return in_z(causal).samples(range(causal.delay + causal.top.degree + 1)) if causal.top else []
