"""What follows from one list of facts: the signs of values, and their short forms. All of it is worked out once."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import islice
from typing import TypeVar

import sympy as sp

from wiener_sym._algebra.facts.root_products import Factors
from wiener_sym._algebra.facts.sampling import holds, sample_points
from wiener_sym._algebra.facts.short_forms import ShortForms
from wiener_sym._algebra.facts.signs import ANY, NEGATIVE, NONZERO, POSITIVE, Fact, Prover, Signs, raised, times
from wiener_sym._algebra.facts.square_roots import SquareRoots, stands_for_roots
from wiener_sym._algebra.named.constant import Gain
from wiener_sym._algebra.named.forms import Key, is_named
from wiener_sym._algebra.named.wrappers import Guarded, Held
from wiener_sym._algebra.scalars.field import Element, Scalar, plain_expr, within_budget
from wiener_sym._algebra.scalars.fractions import denominator_of
from wiener_sym._algebra.scalars.inspection import (
    conjugate,
    generators_of,
    is_complex,
    parameters_of,
    sign_of,
    squared_modulus,
)
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._effort import within_work
from wiener_sym._errors import WienerError

T = TypeVar("T")

_MAX_TERMS, _WORK_FOR_A_SIGN, _WORK_FOR_A_FORM = 1500, 60_000, 600_000
_POINTS_TRIED = 6


class Reasoning:
    def __init__(self, facts: Sequence[Fact]) -> None:
        self._facts, self._prover = tuple(facts), Prover(facts)
        self._signs_with_roots: dict[Key, Signs] = {}
        self._signs: dict[Key, Signs] = {}
        self._forms: dict[tuple[Key, bool], list[sp.Expr]] = {}
        self._writers: dict[tuple[frozenset[sp.Expr], ...], ShortForms] = {}

    def signs(self, value: Scalar) -> Signs:
        signs = self._signs_of_letters(value)
        if len(signs) > 1 and not is_complex(value) and any(isinstance(g, Gain) for g in _root_like(value)):
            signs &= self._signs_in_roots(value)
        return signs

    def _signs_in_roots(self, value: Element) -> Signs:
        """A proof that fails is slow, so the value is first tried at a few points."""
        if (key := Key(value)) not in self._signs_with_roots:
            letters = sorted(parameters_of(value, *(fact.value for fact in self._facts)), key=str)
            points = list(islice(sample_points(self._facts, letters, frozenset()), _POINTS_TRIED))
            changes = all(any(holds(Fact(value, sign), point) for point in points) for sign in (POSITIVE, NEGATIVE))
            found = None if changes else self._in_roots(value, _WORK_FOR_A_SIGN, _signs_of_product)
            self._signs_with_roots[key] = found or ANY
        return self._signs_with_roots[key]

    def _signs_of_letters(self, value: Scalar) -> Signs:
        if has_imaginary_part(value):
            return NONZERO if self.signs(real_measure(value)) <= NONZERO else ANY
        if not parameters_of(value):
            return frozenset({sign_of(value)})
        if (key := Key(value)) not in self._signs:
            self._signs[key] = self._prover.signs(value)
        return self._signs[key]

    def short_forms(self, value: Element, *, of_root: bool = False) -> list[sp.Expr]:
        """Return forms of a value or its root, in the roots that its gains stand for. A long value gets none."""

        def search(writer: ShortForms, factors: Factors) -> list[sp.Expr]:
            forms = (writer.forms_of_root if of_root else writer.forms)(factors, denominator_of(value))
            return [
                form.replace(_is_even_power_of_bars, lambda power: power.base.args[0] ** power.exp) for form in forms
            ]

        if (key := (Key(value), of_root)) not in self._forms:
            self._forms[key] = self._in_roots(value, _WORK_FOR_A_FORM, search) or []
        return self._forms[key]

    def without_roots(self, value: Element) -> Scalar:
        """Return a value with the same sign and no gain, such as x - 8 for a discriminant, or else the value."""
        search = partial(ShortForms.sign_in_letters, divisor=denominator_of(value))
        plain = None if is_complex(value) else self._in_roots(value, _WORK_FOR_A_FORM, search)
        return plain if isinstance(plain, Element) and all(g.is_Symbol for g in generators_of(plain)) else value

    def new_roots(self) -> SquareRoots:
        return SquareRoots(self._signs_of_letters)

    def _in_roots(self, value: Element, work: int, use: Callable[[ShortForms, Factors], T]) -> T | None:
        if not _root_like(value) or is_named(value):
            return None

        def attempt() -> T:
            writer = self._writer(value, frozenset())
            factors = writer.roots.factors(value)
            # With |a| beside a, the field would not know that they have one square. An even value needs only |a|.
            bars = (each for each in writer.roots.moduli if each.is_Symbol)
            if even := frozenset(a for a in bars if value.expr.xreplace({a: -a}) == value.expr):
                writer = self._writer(value, even)
                factors = writer.roots.factors(value)
            return use(writer, factors)

        with suppress(WienerError):
            return within_work(work, lambda: within_budget(_MAX_TERMS, attempt))
        return None

    def _writer(self, value: Element, in_bars: frozenset[sp.Expr]) -> ShortForms:
        """Values with the same gains share their roots."""
        if (key := (_root_like(value), in_bars)) not in self._writers:
            self._writers[key] = ShortForms(SquareRoots(self._signs_of_letters, in_bars))
        return self._writers[key]


def _signs_of_product(writer: ShortForms, factors: Factors) -> Signs:
    return reduce(times, (raised(writer.roots.signs(factor), power) for factor, power in factors))


def _is_even_power_of_bars(part: sp.Basic) -> bool:
    return bool(part.is_Pow and isinstance(part.base, sp.Abs) and part.base.args[0].is_Symbol and part.exp.is_even)


def _root_like(value: Scalar) -> frozenset[sp.Expr]:
    return frozenset(filter(stands_for_roots, generators_of(value)))


def has_imaginary_part(value: Scalar) -> bool:
    return is_complex(value) and sp.I in generators_of(value) and conjugate(value) != value


def real_measure(value: Scalar) -> Scalar:
    """Return |value|^2. The prover takes each generator for real, so complex constants are hidden from it."""
    square = squared_modulus(value)
    if not (is_complex(square) and parameters_of(square)):
        return square
    formula = plain_expr(square)
    return scalar(Guarded.named(0, [formula.xreplace({each: each.rows[0][0] for each in formula.atoms(Held)})]))
