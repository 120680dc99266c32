"""The lines of a model as data. A result keeps them, so that its derivation can start from what the user gave."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._records import CONSTANT
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, s, z
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.leads import by_lead

Pair = tuple[str, str]


class Path(NamedTuple):
    """One input of a process, and the transfer function that it passes."""

    source: str
    gain: sp.Expr


@dataclass(frozen=True)
class Given:
    """A statistic of a pair of processes. ``letter`` is R for a correlation, and S for a spectrum."""

    letter: str
    pair: Pair
    formula: sp.Expr

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Given:
        return replace(self, formula=self.formula.xreplace(values))

    def renamed(self, names: Mapping[str, str]) -> Given:
        a, b = self.pair
        return replace(self, pair=(names.get(a, a), names.get(b, b)))


@dataclass(frozen=True)
class Mean:
    name: str
    value: sp.Expr

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Mean:
        return replace(self, value=self.value.xreplace(values))


class Term(NamedTuple):
    """``weight`` times the derivative of that ``order`` of a process, taken ``lead`` later."""

    source: str
    weight: sp.Expr
    lead: sp.Expr = sp.S.Zero
    order: int = 0


@dataclass(frozen=True)
class Definition:
    """The derivative of that ``order`` of a process is the sum of the terms, over ``scale``.

    Inputs that share no feedback have no such equation in time. Theirs ``is_in_transforms``, and each weight is a
    transfer function.
    """

    name: str
    terms: tuple[Term, ...]
    order: int = 0
    scale: sp.Expr = sp.S.One
    is_in_transforms: bool = False

    @classmethod
    def of(cls, name: str, inputs: Sequence[tuple[str, sp.Expr]], time: Time) -> Definition:
        """Define a process as a sum of filtered ones, in time where that can be done."""
        return _IN_TIME[time](name, inputs) or cls.in_transforms(name, inputs)

    @classmethod
    def in_transforms(cls, name: str, inputs: Iterable[tuple[str, sp.Expr]]) -> Definition:
        return cls(name, tuple(Term(*pair) for pair in inputs), is_in_transforms=True)

    @property
    def pair(self) -> Pair:
        return self.name, self.name

    @property
    def sources(self) -> list[str]:
        """The inputs in the order in which they were typed. Nobody typed an equation in transforms."""
        names = list(dict.fromkeys(term.source for term in self.terms))
        return sorted(names) if self.is_in_transforms else names

    def paths(self, time: Time) -> tuple[Path, ...]:
        """Give the transfer function from each input, the constant 1 included, with the feedback solved."""
        gains: dict[str, sp.Expr] = {}
        for source, weight, lead, order in self.terms:
            operator = time.variable**order * domain_of(time).shift(lead)
            gains[source] = gains.get(source, 0) + weight / self.scale * operator
        feedback = time.variable**self.order - gains.pop(self.name, 0)
        return tuple(Path(source, gains[source] / feedback) for source in sorted(gains) if gains[source] != 0)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Definition:
        terms = (t._replace(weight=t.weight.xreplace(values), lead=t.lead.xreplace(values)) for t in self.terms)
        return replace(self, terms=tuple(terms), scale=self.scale.xreplace(values))

    def renamed(self, names: Mapping[str, str]) -> Definition:
        terms = tuple(term._replace(source=names.get(term.source, term.source)) for term in self.terms)
        return replace(self, name=names.get(self.name, self.name), terms=terms)


ModelLine = Given | Mean | Definition


def _difference_equation(name: str, inputs: Sequence[tuple[str, sp.Expr]]) -> Definition | None:
    varying = [gain for source, gain in inputs if source != CONSTANT]
    shared = [f for f in sp.Mul.make_args(varying[0]) if all(f in sp.Mul.make_args(gain) for gain in varying)]
    below = [1 / f for f in shared if f.is_Pow and f.base.is_Add and f.base.has(z) and f.exp.is_negative]
    # Brackets are kept where they can be. A constant would be the sequence 1(z), so with one they are multiplied out.
    has_constant = len(varying) < len(inputs)
    feedback = sp.Mul(*below) if has_constant else next((f for f in below if f.is_Add), sp.S.One)

    def spread(formula: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
        whole = sp.expand(formula, power_exp=False) if has_constant else formula
        return [term.as_coeff_exponent(z) for term in sp.Add.make_args(whole)]

    terms = [Term(source, *term) for source, gain in inputs for term in spread(gain * feedback)]
    own: dict[sp.Expr, sp.Expr] = {}
    for weight, lead in spread(feedback):
        own[lead] = own.get(lead, 0) + weight
    if not all(lead.is_Integer for lead in own) or sp.Tuple(*own.values(), *(term.weight for term in terms)).has(z):
        return None
    # x(n + 1) = a x(n) + w(n) is written a step earlier.
    scale = own.pop(newest := max(own))
    terms += [Term(name, -weight, lead) for lead, weight in own.items()]
    terms = [term._replace(lead=sp.S.Zero if term.source == CONSTANT else term.lead - newest) for term in terms]
    is_complex = any(term.weight.has(sp.I) for term in terms)
    return Definition(name, with_weights_joined(terms) if is_complex else tuple(terms), scale=scale)


def with_weights_joined(terms: Iterable[Term]) -> tuple[Term, ...]:
    """A complex coefficient, or one with a square root, is a sum whose terms would each multiply the same sample."""
    weights: dict[Term, sp.Expr] = {}
    for term in terms:
        key = term._replace(weight=sp.S.One)
        weights[key] = weights.get(key, 0) + term.weight
    return tuple(key._replace(weight=weight) for key, weight in weights.items())


def _differential_equation(name: str, inputs: Sequence[tuple[str, sp.Expr]]) -> Definition | None:
    """Put the highest derivative of the output alone on the left."""
    parts = [(source, *_lead_and_fraction(part)) for source, gain in inputs for part in _by_delay(gain)]
    bottoms = {bottom for *_, bottom in parts}
    if len(bottoms) > 1 or not all(side.is_polynomial(s) for _, _, *sides in parts for side in sides):
        return None

    def terms(source: str, lead: sp.Expr, polynomial: sp.Expr) -> list[Term]:
        weights = reversed(sp.Poly(polynomial, s).all_coeffs())
        found = [Term(source, weight, lead, order) for order, weight in enumerate(weights)]
        return [Term(CONSTANT, found[0].weight)] if source == CONSTANT else found

    *lower, highest = terms(name, sp.S.Zero, bottoms.pop())
    right = [term._replace(weight=-term.weight) for term in lower] + [t for *own, _ in parts for t in terms(*own)]
    scaled = (term._replace(weight=term.weight / highest.weight) for term in right if term.weight != 0)
    return Definition(name, tuple(scaled), highest.order)


def _by_delay(gain: sp.Expr) -> list[sp.Expr]:
    parts = by_lead(gain)
    return [gain] if len(parts) == 1 else [sp.exp(s * lead) * part for lead, part in parts.items()]


def _lead_and_fraction(gain: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    shifts = [factor for factor in sp.Mul.make_args(gain) if isinstance(factor, sp.exp) and factor.has(s)]
    top, bottom = (gain / sp.Mul(*shifts)).as_numer_denom()
    number, varying = sp.factor_terms(bottom).as_independent(s, as_Add=False)
    return sp.Add(*(shift.exp for shift in shifts)).diff(s), top / number, varying


_IN_TIME = {DISCRETE: _difference_equation, CONTINUOUS: _differential_equation}


def names_in(lines: Iterable[ModelLine]) -> set[str]:
    return {name for line in lines if not isinstance(line, Mean) for name in line.pair}
