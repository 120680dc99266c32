"""What a formula in the letters of a page comes to: exactly where that is short, and in decimals."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import MAX_BITS_UNDER_ROOTS, Numbers
from wiener_sym._algebra.named.forms import in_few_square_roots, is_root_of_letters, size
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar, within_budget
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation import measures
from wiener_sym._derivation.page.naming import Naming
from wiener_sym._derivation.valuation import Formulas, TooLong, Valuation, variable_of
from wiener_sym._errors import WienerError
from wiener_sym._printing.document import Approximately, Exactly, Form, Inline
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import At, Mirror, Squared, at, conjugate_of, plain
from wiener_sym._printing.number_style import NumberStyle
from wiener_sym._printing.page_typesetting import LONGEST_PART, LONGEST_VALUE, fits, is_short
from wiener_sym._symbols import s, z

_PROBES = 3
_MAX_SIZE_PLAIN = 40
# A closed form in letters is what the reader came for, so it gets a whole line.
_LONGEST_RESULT = 80
_MAX_SIZE_TO_SIMPLIFY, _MAX_TERMS_TO_SIMPLIFY = 250, 40


class CannotWork(Exception):
    """This piece of working does not reach that far, and an outline must stand in for it."""


class Values(Naming):
    """The part of a page that evaluates."""

    is_complex: bool

    def conjugate(self, formula: sp.Expr) -> sp.Expr:
        return conjugate_of(formula) if self.is_complex else formula

    def square(self, formula: sp.Expr) -> sp.Expr:
        """Of its modulus."""
        return formula**2 if self.conjugate(formula) == formula else Squared(formula)

    def mirror(self, function: Label) -> sp.Expr:
        """Its conjugate on the boundary."""
        if self.time.is_continuous:
            return at(function, -s)
        return Mirror(function) if self.is_complex else at(function, 1 / z)

    def _take_conditions(self, conditions: Conditions, parameters: set[sp.Symbol]) -> None:
        self.conditions, self.style = conditions.copy(), NumberStyle.of(conditions)
        self.has_parameters = bool(parameters)
        longest = max((max(r.p, r.q) for r in conditions.given_numbers), default=0)
        self.has_huge_numbers = longest.bit_length() > MAX_BITS_UNDER_ROOTS
        self._points = conditions.points(_PROBES, parameters) if parameters else [{}]

    def _take_definitions(self, formulas: Formulas) -> None:
        """The table may grow afterwards, but no entry may change."""
        self._formulas, self._exact = formulas, dict[sp.Basic, sp.Expr | None]()
        self._probes = [Valuation(formulas, point, self.time) for point in self._points]
        self._numeric = Valuation(formulas, {}, self.time)

    def evaluated(self, formula: sp.Basic, *, in_full: bool = False) -> list[Form]:
        """The forms in which a line ends: exact if that is short, and in decimals if it has no parameter."""
        exact, number = self.exact(formula), self.number(formula)
        if exact is None or not self._is_worth_showing(exact, in_full=in_full):
            return [] if number is None else [Approximately(number)]
        return [Exactly(exact), *([] if number is None else [Approximately(exact)])]

    def _is_worth_showing(self, exact: sp.Expr, *, in_full: bool) -> bool:
        if in_full:
            return exact.is_number or self.is_plain(exact, room=_LONGEST_RESULT)
        return self.is_plain(exact) or (exact.is_Rational and fits(exact, self.style, LONGEST_PART))

    def with_solver(self, value: sp.Expr) -> list[Form]:
        """The forms in which a line ends, where the solver has its value."""
        if value.is_number:
            return [Exactly(value), Approximately(value)]
        if self.time.is_continuous:
            # Its closed forms are seldom without a root.
            return [Exactly(value)] if fits(value, self.style, _LONGEST_RESULT) else []
        return [Exactly(value)] if self.is_plain(value, room=_LONGEST_RESULT) else []

    def number(self, formula: sp.Basic) -> sp.Basic | None:
        """With values for the letters, unless it has a parameter."""
        with suppress(TooLong):
            value = self._numeric(plain(formula))
            return None if value.free_symbols - self.time.variables else value
        return None

    def cell(self, formula: sp.Expr) -> Inline:
        """Its value for a table."""
        value = self.simplest(formula)
        number = self.number(value) if value.atoms(Label) else None
        return value if number is None else number

    def simplest(self, formula: sp.Expr) -> sp.Expr:
        """Its value if that is as easy to read as a letter, and else the formula."""
        exact = self.exact(formula)
        return exact if exact is not None and self.is_plain(exact) else formula

    def is_plain(self, value: sp.Expr, *, room: int = LONGEST_VALUE) -> bool:
        if value.free_symbols & self.time.variables:
            parts = [part for part in sp.preorder_traversal(value) if not isinstance(part, Numbers)]
            if value.free_symbols - self.time.variables and (
                size(value) > _MAX_SIZE_PLAIN or any(map(is_root_of_letters, parts))
            ):
                return False
            return all(is_short(part, self.style) for part in parts if part.is_number)
        if value.is_number:
            return is_short(value, self.style)
        return not any(map(is_root_of_letters, value.atoms(sp.Pow))) and fits(value, self.style, room)

    def exact(self, formula: sp.Basic) -> sp.Expr | None:
        """With no letter of the page left in it, where that takes little work."""
        formula = plain(formula)
        if not isinstance(formula, sp.Expr) or formula.has(sp.arg, sp.Sum, sp.Integral, Mirror):
            return None
        twins = formula.atoms(sp.conjugate)
        if twins and not (self.is_complex and all(isinstance(twin.args[0], Label | At) for twin in twins)):
            return None
        letters = {letter: self._exact_letter(letter) for letter in letters_in(formula)}
        if None in letters.values():
            return None
        letters |= {twin: conjugated(letters[twin.args[0]]) for twin in twins}
        value = self.for_whole_shifts(formula.xreplace(letters))
        if value.has(sp.nan, sp.zoo):
            return None
        if value.free_symbols & self.time.variables or value.is_Rational:
            return value
        radicands = [power.base for power in value.atoms(sp.Pow) if power.base.is_number and not power.exp.is_Integer]
        if any(base.has(sp.I) or (not base.is_Rational and accurate_ball(base, 16).real < 0) for base in radicands):
            return None
        if value.has(sp.I) and not self.is_complex:
            is_simple = size(value) < _MAX_SIZE_PLAIN and not any(p.base.has(sp.I) for p in value.atoms(sp.Pow))
            return sp.expand(value) if is_simple else None
        if size(value) > _MAX_SIZE_TO_SIMPLIFY // (2 if value.free_symbols else 1) or not in_few_square_roots(
            value, 1 if value.free_symbols else 2
        ):
            return None
        with suppress(WienerError):
            return within_budget(_MAX_TERMS_TO_SIMPLIFY, lambda: self.write(scalar(value)))
        return None

    def _exact_letter(self, letter: sp.Basic) -> sp.Expr | None:
        formulas, found = self._formulas, self._exact
        if letter in formulas and letter not in found:
            found[letter] = self.exact(formula := formulas[letter])
            if found[letter] is None and formula.is_Pow and formula.exp == sp.S.Half:
                # The square of a sigma may be short where sigma is not.
                found[letter] = None if (square := self.exact(formula.base)) is None else sp.sqrt(square)
        elif letter not in found and isinstance(letter, At) and letter.args[0] in formulas:
            label, argument = letter.args
            if (whole := self._exact_letter(label)) is not None:
                found[letter] = self.exact(whole.xreplace({variable_of(label, self.time): argument}))
        elif (
            letter not in found and isinstance(letter, At) and (twin := At(letter.args[0], -letter.args[1])) in formulas
        ):
            found[letter] = None if (value := self._exact_letter(twin)) is None else conjugated(value)
        return found.get(letter)

    def for_whole_shifts(self, formula: sp.Expr) -> sp.Expr:
        """Knowing that a symbolic shift is a positive integer, so that |m + 1| is m + 1."""
        if self.time.is_continuous:
            bars = (bar for bar in formula.atoms(sp.Abs) if not bar.free_symbols & self.time.variables)
            signs = {bar: self.conditions.signs(scalar(bar.args[0])) for bar in bars if not bar.has(sp.I)}
            return formula.xreplace({bar: min(own) * bar.args[0] for bar, own in signs.items() if len(own) == 1})
        whole = {shift: sp.Symbol(shift.name, integer=True, positive=True) for shift in self.conditions.integers}
        return formula.xreplace(whole).xreplace({known: shift for shift, known in whole.items()}) if whole else formula

    def write(self, value: Scalar) -> sp.Expr:
        return written(value, self.conditions)

    def agree(self, left: sp.Expr, right: sp.Expr | int = 0) -> bool:
        """Whether the two are equal at some probes. It only steers the wording, and ``verify`` checks the outcome."""
        sides = plain(left), plain(sp.S(right))
        try:
            digits = [measures.equal(probe(sides[0]), probe(sides[1]), self.time) for probe in self._probes]
        except (WienerError, ArithmeticError, TooLong):
            raise CannotWork from None
        return min(digits, default=0) >= measures.DIGITS_NEEDED


def letters_in(formula: sp.Basic) -> set[sp.Basic]:
    if isinstance(formula, Label | At):
        return {formula}
    return set().union(*map(letters_in, formula.args))
