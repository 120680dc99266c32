"""Exact scalars: rationals, and quotients of polynomials in a field's generators.

A generator is free (a parameter, exp(1/2), a named constant) or algebraic over the earlier ones (sqrt(2), sin(w0)
beside cos(w0)). Denominators hold free generators only, so equal values have equal forms.

A radical such as 10^(1/10) is *kept*: the arithmetic takes it as free, since a division would multiply by all its
conjugates. Its relation serves only to recognise equal values, rational ones among them, and to factor.

A SymPy expression is converted once, on entry. No solver then calls ``simplify``, though the field knows no relations
among named constants. ``named/forms.py`` and ``facts/writing.py`` choose how to write a scalar on the way out.

Dividing by 1 + 10^(7/10) would multiply by nine conjugates. Square roots past the fourth are kept for the same reason.
``radicals.py`` picks generators that keep the powers low.

The imaginary unit is one more algebraic generator, and parameters are real, so a scalar's conjugate is exact. Every
formula is written with its conjugates, which cost nothing on a real scalar.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from copy import copy
from functools import cached_property
from itertools import compress
from typing import TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from wiener_sym._algebra.numeric.balls import T
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._effort import fraction_cost, product_cost, spend
from wiener_sym._errors import ModelError
from wiener_sym._limits import SYMBOLIC_TERMS

ZERO, ONE = fmpq(0), fmpq(1)
# A coefficient, and the index and the power of each generator.
Term: TypeAlias = tuple[fmpq, list[tuple[int, int]]]

# A fraction this many times over the limit will not come back under it by cancelling.
_MAX_CANCELLATION = 8
_COST_OF_A_CALL = 12
MAX_DEGREE_TO_FACTOR = 120

_most_terms: ContextVar[int | None] = ContextVar("most_terms", default=None)


class _TooLong(Exception):
    pass


def within_budget(most_terms: int, compute: Callable[[], T]) -> T | None:
    """Compute a value, or return None if a scalar on the way has more terms than that."""
    token = _most_terms.set(most_terms)
    try:
        return compute()
    except _TooLong:
        return None
    finally:
        _most_terms.reset(token)


class Field:
    """Generators in lexicographic order: the algebraic ones first, each over those after it.

    Inverting, joining and reading formulas rest on this same arithmetic, so whoever builds a field hands them in.
    """

    def __init__(
        self,
        atoms: frozenset[sp.Expr],
        generators: list[sp.Expr],
        invert: Callable[[Element], Scalar],
        join: Callable[[list[Scalar]], list[Scalar]],
        read: Callable[[Iterable[sp.Expr]], list[Scalar]],
    ) -> None:
        self.atoms = atoms
        self.generators = generators
        self.invert, self.join, self.read = invert, join, read
        self.context = fmpq_mpoly_ctx.get(("x", len(generators)), "lex")
        self.one = self.context.constant(1)
        self.relations: dict[int, fmpq_mpoly] = {}
        self.kept_relations: dict[int, fmpq_mpoly] = {}
        self.images: dict[sp.Expr, Scalar] = {}

    @cached_property
    def complex_indices(self) -> frozenset[int]:
        return frozenset(i for i, generator in enumerate(self.generators) if is_complex_formula(generator))

    def generator(self, index: int) -> Element:
        element = Element(self, self.context.gen(index), self.one)
        # Working these out takes a pass over all generators, and a long filter has one for each tap.
        vars(element).update(indices=[index], expr=self.generators[index])
        return element

    def reduce(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        for index in sorted(self.relations):
            polynomial %= self.relations[index]
        return polynomial

    @property
    def all_relations(self) -> dict[int, fmpq_mpoly]:
        return self.relations | self.kept_relations

    def reducing(self, indices: Iterable[int]) -> Field:
        """Return the same field, but with those generators reduced by their relations and not kept."""
        twin = copy(self)
        twin.relations = self.relations | {index: self.all_relations[index] for index in indices}
        twin.kept_relations = {i: relation for i, relation in self.kept_relations.items() if i not in twin.relations}
        return twin

    def reduce_fully(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Reduce by the kept relations too, so that the result is zero just when its value is."""
        spend(len(polynomial))
        for _, relation in sorted(self.all_relations.items()):
            polynomial %= relation
        return polynomial

    def _rational_value(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpq | None:
        top, bottom = self.reduce_fully(top), self.reduce_fully(bottom)
        if not top:
            return ZERO
        if len(top) != len(bottom) or top.monomial(0) != bottom.monomial(0):
            return None
        ratio = top.leading_coefficient() / bottom.leading_coefficient()
        return ratio if top == bottom * ratio else None

    def fraction(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> Scalar:
        """Build the scalar top/bottom, where top is reduced and bottom has no generator that is reduced."""
        cost_of_a_term = fraction_cost(_bits(top)) + len(self.generators) / 100
        spend(_COST_OF_A_CALL + (4 + len(top) / 4) * cost_of_a_term)
        if bottom is None:
            bottom = self.one
        elif not bottom.is_one():
            _check_length(max(len(top), len(bottom)) // _MAX_CANCELLATION)
            spend((len(top) + len(bottom)) * cost_of_a_term * (0.2 if len(bottom) == 1 else 1))
            if len(bottom) > MAX_DEGREE_TO_FACTOR and has_high_degree(bottom):
                spend(len(bottom) * int(max(bottom.degrees())) ** 2 / 50)
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
            lead = bottom.leading_coefficient()
            top, bottom = top / lead, bottom / lead
        if top.is_constant() and bottom.is_one():
            return top.leading_coefficient() if top else ZERO
        if self.kept_relations and (rational := self._rational_value(top, bottom)) is not None:
            return rational
        _check_length(max(len(top), len(bottom)))
        return Element(self, top, bottom)

    def coefficients(self, polynomial: fmpq_mpoly, index: int) -> list[fmpq_mpoly]:
        """Return the coefficients of the powers of one generator, lowest first."""
        rows: list[dict[tuple[int, ...], fmpq]] = [{} for _ in range(polynomial.degrees()[index] + 1)]
        for powers, coefficient in polynomial.terms():
            rows[powers[index]][(*powers[:index], 0, *powers[index + 1 :])] = coefficient
        return [self.context.from_dict(row) for row in rows]


def _check_length(terms: int) -> None:
    most = _most_terms.get()
    if most is not None and terms > most:
        raise _TooLong
    SYMBOLIC_TERMS.check(terms)


class Element:
    """A scalar that is not rational."""

    # What ``factors_of`` has found.
    factored: tuple[fmpq, list[tuple[Element, int]]] | None = None

    def __init__(self, field: Field, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def __add__(self, other: Scalar) -> Scalar:
        if not isinstance(other, Element):
            return self.field.fraction(self.top + self.bottom * other, self.bottom) if other else self
        a, b = _aligned(self, other)
        if not (isinstance(a, Element) and isinstance(b, Element)):
            return a + b
        if a.bottom == b.bottom:
            return a.field.fraction(a.top + b.top, a.bottom)
        common = a.bottom.gcd(b.bottom)
        left, right = a.bottom / common, b.bottom / common
        return a.field.fraction(_times(a.top, right) + _times(b.top, left), _times(a.bottom, right))

    def __mul__(self, other: Scalar) -> Scalar:
        if not isinstance(other, Element):
            if not other:
                return ZERO
            return self if other == 1 else Element(self.field, self.top * other, self.bottom)
        a, b = _aligned(self, other)
        if not (isinstance(a, Element) and isinstance(b, Element)):
            return a * b
        return a.field.fraction(a.field.reduce(_times(a.top, b.top)), _times(a.bottom, b.bottom))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Scalar:
        return Element(self.field, -self.top, self.bottom)

    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    def __truediv__(self, other: Scalar) -> Scalar:
        return self * reciprocal(other)

    def __rtruediv__(self, other: Scalar) -> Scalar:
        return self._reciprocal * other

    def __pow__(self, exponent: int) -> Scalar:
        if exponent < 0:
            return self._reciprocal**-exponent
        if exponent < 2:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Element):
            return False
        a, b = _aligned(self, other)
        if isinstance(a, Element) and isinstance(b, Element):
            if (same := bool(a.top == b.top and a.bottom == b.bottom)) or not a.field.kept_relations:
                return same
            return not a.field.reduce_fully(_times(a.top, b.bottom) - _times(b.top, a.bottom))
        return bool(a == b)

    def __repr__(self) -> str:
        return str(self.expr)

    @cached_property
    def _reciprocal(self) -> Scalar:
        return self.field.invert(self)

    @cached_property
    def indices(self) -> list[int]:
        """Give the places of those of the field's generators that occur."""
        places = range(len(self.field.generators))
        return sorted({*compress(places, self.top.degrees()), *compress(places, self.bottom.degrees())})

    @cached_property
    def expr(self) -> sp.Expr:
        top, bottom = self.parts
        return top / bottom

    @property
    def parts(self) -> list[sp.Expr]:
        """The numerator and the denominator in SymPy."""
        generators = self.field.generators
        return [
            sp.Add(*(sp.Mul(_as_rational(c), *(generators[i] ** power for i, power in powers)) for c, powers in terms))
            for terms in self.terms
        ]

    @cached_property
    def terms(self) -> list[list[Term]]:
        """The terms of the numerator and of the denominator, with only the generators that occur."""
        return [
            [(c, [(i, int(powers[i])) for i in self.indices if powers[i]]) for powers, c in part.terms()]
            for part in (self.top, self.bottom)
        ]


# Their operators mix freely. Polynomials and recursions take balls in their place too.
Scalar: TypeAlias = fmpq | Element


def _times(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    # Refuses a product that would take long to form, before forming it.
    _check_length(len(a) * len(b) // 500)
    # Each term holds a byte for every generator, and the count must stop the product before memory does.
    spend(len(a) * len(b) * (product_cost(max(_bits(a), _bits(b))) / 4 + max(a.context().nvars() - 50, 0) / 5))
    return a * b


def _bits(polynomial: fmpq_mpoly) -> int:
    return int(polynomial.leading_coefficient().height_bits()) if polynomial else 0


def _aligned(a: Element, b: Element) -> list[Scalar]:
    return [a, b] if a.field is b.field else in_one_field([a, b])


def in_one_field(values: Iterable[Scalar]) -> list[Scalar]:
    values = list(values)
    fields = {value.field for value in values if isinstance(value, Element)}
    return values if len(fields) < 2 else fields.pop().join(values)


def reciprocal(value: Scalar) -> Scalar:
    if isinstance(value, Element):
        return value._reciprocal
    if not value:
        raise ModelError("The formula divides by zero.")
    return ONE / value


def _as_rational(value: fmpq) -> sp.Rational:
    return sp.Rational.from_coprime_ints(int(value.p), int(value.q))


def plain_expr(value: Scalar) -> sp.Expr:
    """Write the scalar in SymPy, with no care for looks."""
    return value.expr if isinstance(value, Element) else _as_rational(fmpq(value))


def has_high_degree(polynomial: fmpq_mpoly) -> bool:
    """Say whether FLINT would take minutes to factor the polynomial, as with 1 - a^2000."""
    if max(polynomial.degrees()) <= MAX_DEGREE_TO_FACTOR:
        return False
    return bool(max((polynomial / polynomial.term_content()).degrees()) > MAX_DEGREE_TO_FACTOR)


def dot(left: Iterable[Scalar], right: Iterable[Scalar]) -> Scalar:
    return sum((a * b for a, b in zip(left, right, strict=True)), ZERO)
