"""What is known and what has been demanded of a problem's parameters.

A prover drops the conditions that follow from the rest. Where it finds no proof the condition stays, so the list can be
redundant but is never too weak. A new condition is kept once values are found that meet it, by random draws and then by
a local search. ``ModelError`` needs the prover to refute it. With neither, it is undecided.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from functools import partial
from itertools import islice

import sympy as sp

from wiener_sym._algebra.facts.reasoning import Reasoning, has_imaginary_part, real_measure
from wiener_sym._algebra.facts.relations import broken_condition, describe, relations
from wiener_sym._algebra.facts.sampling import holds, sample_points, searched_points
from wiener_sym._algebra.facts.signs import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    Fact,
    Prover,
    Signs,
    refutes,
    times,
)
from wiener_sym._algebra.scalars.field import Scalar, plain_expr
from wiener_sym._algebra.scalars.inspection import factors_of, is_complex, parameters_of, sign_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar, substitute
from wiener_sym._effort import within_work
from wiener_sym._errors import ModelError, UndecidedError, UnsupportedError
from wiener_sym._limits import PARAMETERS
from wiener_sym._symbols import DISCRETE, Point, Time

_WORK_TO_SHORTEN = 2_000_000
_SYMBOL_SIGNS = {"positive": {1}, "negative": {-1}, "nonnegative": {0, 1}, "nonpositive": {-1, 0}, "nonzero": {-1, 1}}


class Presumption(str):
    """The reason for a fact that is a choice among readings, such as |a| < 1, and no demand of the model."""


class Conditions:
    """A ledger of facts. A computation works on its own copy, and adds what its result needs.

    It also carries what else is remembered of the input: the numbers that were given, those of them that were
    typed as decimals or as fractions, whether a noise was declared complex, the kind of time, remarks on how it was
    read, the letter of the frequency if a formula was typed in one, the letters that were typed for each role of the
    notation, and the user's own symbols, each under the plain symbol that stands for it.

    ``halves`` has factors in named constants whose roots are known to lie inside the boundary, each with the
    polynomial that it makes with its mirror image. The field knows neither.
    """

    def __init__(
        self,
        facts: Iterable[Fact] = (),
        own_symbols: Iterable[sp.Symbol] = (),
        integers: Iterable[sp.Symbol] = (),
        given_numbers: Iterable[sp.Rational] = (),
        given_decimals: Iterable[sp.Rational] = (),
        has_complex_noise: bool = False,
        remarks: Iterable[str] = (),
        typed_frequency: str = "",
        typed_fractions: Iterable[sp.Rational] = (),
        typed_notation: Mapping[str, str] | None = None,
        *,
        time: Time,
    ) -> None:
        self.facts = list(facts)
        self.own_symbols = {sp.Symbol(symbol.name): symbol for symbol in own_symbols}
        self.integers = frozenset(integers)
        self.given_numbers = frozenset(given_numbers)
        self.given_decimals = frozenset(given_decimals)
        self.has_complex_noise = has_complex_noise
        self.time = time
        self.remarks = tuple(remarks)
        self.typed_frequency = typed_frequency
        self.typed_fractions = frozenset(typed_fractions)
        self.typed_notation = dict(typed_notation or {})
        self.halves: Mapping[Poly, Poly] = {}
        self._reasoning: Reasoning | None = None

    @classmethod
    def for_numbers(cls) -> Conditions:
        """Return an empty ledger, for work on values that belong to no problem."""
        return cls(time=DISCRETE)

    @classmethod
    def assumed(
        cls, relations: Iterable[sp.Rel] = (), own_symbols: Iterable[sp.Symbol] = (), *, time: Time
    ) -> Conditions:
        own_symbols = list(own_symbols)
        conditions = cls((), own_symbols, (sp.Symbol(s.name) for s in own_symbols if s.is_integer), time=time)
        for symbol in own_symbols:
            signs = next((s for name, s in _SYMBOL_SIGNS.items() if getattr(symbol, f"is_{name}")), None)
            if signs:
                conditions.require(scalar(sp.Symbol(symbol.name)), frozenset(signs), f"{symbol} is declared so")
        for difference, allowed in map(_assumed_sign, relations):
            for value in _without_bars(difference, allowed):
                conditions.require(scalar(value), allowed, "it was assumed")
        return conditions

    @property
    def parameters(self) -> set[sp.Symbol]:
        return parameters_of(*(fact.value for fact in self.facts))

    def copy(self) -> Conditions:
        twin = copy(self)
        twin.facts, twin.own_symbols = list(self.facts), dict(self.own_symbols)
        return twin

    def adopt(self, trial: Conditions) -> None:
        """Keep what was added to a copy."""
        self.facts, self._reasoning = trial.facts, trial._reasoning

    def joined(self, other: Conditions) -> Conditions:
        both = self.copy()
        both.own_symbols = other.own_symbols | self.own_symbols
        both.integers |= other.integers
        both.given_numbers |= other.given_numbers
        both.given_decimals |= other.given_decimals
        both.has_complex_noise |= other.has_complex_noise
        both.remarks = tuple(dict.fromkeys(self.remarks + other.remarks))
        both.typed_frequency = self.typed_frequency or other.typed_frequency
        both.typed_fractions |= other.typed_fractions
        both.typed_notation = other.typed_notation | self.typed_notation
        both.halves = {**other.halves, **self.halves}
        for fact in other.facts:
            if not any(fact is mine for mine in both.facts):
                both.require(fact.value, fact.signs, fact.reason)
        return both

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Conditions:
        """Return the conditions on the parameters that are left. A value that breaks one is refused."""
        left = self.copy()
        left.facts, left.integers, left._reasoning = [], self.integers - values.keys(), None
        for symbol in self.integers & values.keys():
            if values[symbol].is_number and not values[symbol].is_Integer:
                raise ModelError(f"{symbol} must be an integer, and {values[symbol]} is not.")
            left.integers |= values[symbol].free_symbols
        for fact in self.facts:
            try:
                left.require(substitute(values, [fact.value])[0], fact.signs, fact.reason)
            except ModelError:
                raise broken_condition(self.facts, fact, values) from None
        return left

    def without(self, letter: sp.Symbol) -> Conditions:
        """Return the conditions that do not mention the letter."""
        left = self.copy()
        left.facts, left._reasoning = [fact for fact in self.facts if letter not in parameters_of(fact.value)], None
        left.integers -= {letter}
        return left

    def signs(self, value: Scalar) -> Signs:
        """Return the signs that a value can have. Of a complex one, all that can be said is whether it is zero."""
        if not parameters_of(value) and not has_imaginary_part(value):
            return frozenset({sign_of(value)})
        return self.reasoning.signs(value)

    @property
    def reasoning(self) -> Reasoning:
        if self._reasoning is None:
            self._reasoning = Reasoning(self.facts)
        return self._reasoning

    def proves(self, value: Scalar, signs: Signs) -> bool:
        return self.signs(value) <= signs

    def allows(self, values: Iterable[Scalar], signs: Signs) -> bool:
        """Say whether a quick search finds values at which the facts hold and all these have such a sign.

        False is no proof that there are none, and must never be the ground for a ModelError.
        """
        demands = [Fact(value, signs) for value in values if not self.proves(value, signs)]
        if any(not self.signs(demand.value) & signs for demand in demands):
            return False
        return not demands or bool(self._with(demands).points(1, further=False))

    def _with(self, demands: Iterable[Fact]) -> Conditions:
        return Conditions([*self.facts, *demands], (), self.integers, time=self.time)

    def require(self, value: Scalar, signs: Signs, reason: str, implied: Iterable[Scalar] = ()) -> None:
        """Record that the value has such a sign, unless that follows already.

        ModelError is raised where that is proved impossible, and UndecidedError where no values are found for it.
        ``implied`` are simpler values that would then not be negative, from which the proof may come.
        """
        if signs == NONZERO and is_complex(value):
            value = real_measure(value)
        known = self.signs(value)
        if known <= signs:
            return
        if not known & signs:
            raise self._conflict(Fact(value, signs, reason))
        if (plain := self.reasoning.without_roots(value)) is not value:
            self.require(plain, signs, reason, implied)
            return
        if 0 not in signs and known - {0} <= signs and self._exclude_zero(value, reason):
            return
        value, signs = self._reduced(value, signs)
        fact = Fact(value, signs, reason)
        if not self.allows([value], signs):
            if refutes([*self.facts, fact, *(Fact(simpler, NONNEGATIVE) for simpler in implied)]):
                raise self._conflict(fact)
            if not self._with([fact]).points(1):
                raise self._undecided(fact)
        self._add(fact)

    def require_nonzero(self, value: Scalar, reason: str) -> None:
        """Keep from zero a value that the model keeps from being negative, whether or not that can be proved."""
        if not self._exclude_zero(value, reason):
            self.require(value, POSITIVE, reason)

    def _add(self, fact: Fact) -> None:
        for place, old in enumerate(self.facts):
            if old.value == fact.value:
                self.facts[place] = Fact(fact.value, old.signs & fact.signs, fact.reason)
                break
        else:
            self.facts.append(fact)
        self._reasoning = None

    def _reduced(self, value: Scalar, signs: Signs) -> tuple[Scalar, Signs]:
        """Return a fact in its simplest form: factors of known sign are dropped, and 1/t > 0 becomes t > 0."""
        content, factors = factors_of(value)
        value /= abs(content)
        for factor, power in factors:
            if len(known := self.signs(factor)) == 1 and 0 not in known:
                value /= (factor * min(known)) ** power
            elif power < 0 and len(factors) == 1 and 0 not in known:
                value *= factor ** (-2 * power)
        if (exponent := _exponent_with_sign_of(value)) is not None:
            return self._reduced(exponent, signs)
        return (-value, times(signs, NEGATIVE)) if 1 not in signs else (value, signs)

    def _exclude_zero(self, value: Scalar, reason: str) -> bool:
        """Keep a value from zero in the fewest words: q > 0 rather than q + r (1 - a)^2 > 0."""
        for factor, _ in factors_of(value)[1]:
            goal = partial(Conditions.proves, value=factor, signs=NONZERO)
            if not self.sharpen(goal, parameters_of(factor), reason, last_resort=[factor]):
                return False
        return True

    def sharpen(
        self,
        goal: Callable[[Conditions], bool],
        symbols: set[sp.Symbol],
        reason: str,
        last_resort: Iterable[Scalar] = (),
    ) -> bool:
        """Reaches the goal by one small demand: that a fact with >= holds with >, or that a parameter is not 0."""
        if goal(self):
            return True
        loose = [fact.value for fact in self.facts if 0 in fact.signs and parameters_of(fact.value) <= symbols]
        for candidate in [*loose, *map(scalar, sorted(symbols, key=str)), *last_resort]:
            trial = self.copy()
            trial._add(Fact(candidate, self.signs(candidate) & NONZERO, reason))
            if goal(trial) and trial.points(1, further=False):
                self.adopt(trial)
                return True
        return False

    def _with_related(self, fact: Fact) -> list[str]:
        """Put the fact in words, and then the other facts about its parameters, if there are any."""
        related = [old for old in self.facts if parameters_of(old.value) & parameters_of(fact.value)]
        return [f"{describe(facts)} ({facts[-1].reason})" for facts in ([fact], related) if facts]

    def _conflict(self, fact: Fact) -> ModelError | UndecidedError:
        own, *others = self._with_related(fact)
        if not parameters_of(fact.value):
            return ModelError(f"The model needs it to be true that {fact.reason}, and no values make it so.")
        facts = [*self.facts, fact]
        firm = [old for old in facts if not isinstance(old.reason, Presumption)]
        if len(firm) < len(facts) and not refutes(firm):
            return UndecidedError(
                f"No values meet both {' and '.join([own, *others])}. The place of that root was only presumed, and "
                "another may do. Give the range of the parameters with assume= (--assume)."
            )
        if not others:
            return ModelError(f"The model needs {own}, and that cannot hold.")
        return ModelError(f"The conditions contradict each other: no values meet both {own} and {others[0]}.")

    def _undecided(self, fact: Fact) -> UndecidedError:
        return UndecidedError(
            f"It is undecided whether any values meet {' and '.join(self._with_related(fact))}. None were found, but "
            "nothing proves that there are none. Give numbers for the parameters, or their range with assume=."
        )

    def points(self, count: int, symbols: Iterable[sp.Symbol] = (), *, further: bool = True) -> list[Point]:
        """Find up to ``count`` points that meet the facts.

        ``further`` allows a longer search if the quick one fails.
        """
        everything = sorted({*symbols, *self.parameters}, key=str)
        PARAMETERS.check(len(everything))
        for search in (sample_points, searched_points) if further else (sample_points,):
            if found := list(islice(search(self.facts, everything, self.integers), count)):
                return found
        return []

    def usual_sign(self, value: Scalar) -> int:
        """Return the sign at small positive values, as a textbook reads it, unless the facts decide otherwise."""
        if has_imaginary_part(value):
            return 1
        if len(known := self.signs(value) - {0}) < 2:
            return max(known, default=0)
        symbols = sorted(parameters_of(value), key=str)
        point = {symbol: sp.Rational(1, 5 + 6 * place) for place, symbol in enumerate(symbols)}
        sign = -1 if holds(Fact(value, NEGATIVE), point) else 1
        return sign if self.allows([value], frozenset({sign})) else -sign

    def stated(self) -> tuple[sp.Rel, ...]:
        """Return the facts as relations for a reader, less those that follow from the rest."""
        kept = list(self.facts)

        def drop_what_follows() -> None:
            for fact in reversed(self.facts):
                rest = [other for other in kept if other is not fact]
                if Prover(rest).signs(fact.value) <= fact.signs:
                    kept[:] = rest

        within_work(_WORK_TO_SHORTEN, drop_what_follows)
        whole = [sp.Eq(sp.floor(symbol), symbol) for symbol in sorted(self.integers, key=str)]
        return (*sorted(relations(kept), key=lambda relation: relation.free_symbols <= self.integers), *whole)


def _exponent_with_sign_of(value: Scalar) -> Scalar | None:
    """exp(u) - 1 has the sign of u."""
    for sign in (1, -1):
        if isinstance(power := plain_expr(1 + sign * value), sp.exp) and power.free_symbols:
            return sign * scalar(power.exp)
    return None


def _assumed_sign(relation: sp.Rel) -> tuple[sp.Expr, Signs]:
    if isinstance(relation, sp.Eq):
        raise UnsupportedError(f"Only inequalities can be assumed. Put {relation.rhs} for {relation.lhs} in the model.")
    if isinstance(relation, sp.Ne):
        return relation.lhs - relation.rhs, NONZERO
    return relation.gts - relation.lts, POSITIVE if isinstance(relation, sp.Lt | sp.Gt) else NONNEGATIVE


def _without_bars(value: sp.Expr, signs: Signs) -> list[sp.Expr]:
    """c - |u| > 0 is c - u > 0 and c + u > 0; |u| - c > 0 is u^2 - c^2 > 0 for a number c >= 0."""
    bars = [term for term in sp.Add.make_args(value) if isinstance(term.as_coeff_Mul()[1], sp.Abs)]
    if len(bars) != 1 or not value.free_symbols:
        return [value]
    (weight, bar), rest = bars[0].as_coeff_Mul(), value - bars[0]
    inside = weight * bar.args[0]
    if weight < 0 and signs != NONZERO:
        return [rest + inside, rest - inside]
    return [inside**2 - rest**2] if weight > 0 and rest.is_number and rest <= 0 else [value]
