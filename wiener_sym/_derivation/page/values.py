"""The value of a formula in the letters of a page: exactly where that is short, and in decimals."""

from collections.abc import Collection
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
from wiener_sym._derivation.valuation import Formulas, NumbersOnly, TooLong, Valuation, variable_of
from wiener_sym._errors import WienerError
from wiener_sym._printing.document import Approximately, Exactly, Form, Inline
from wiener_sym._printing.formulas.page_typesetting import LONGEST_PART, LONGEST_VALUE, fits, is_short
from wiener_sym._printing.labels import Label
from wiener_sym._printing.style import Style
from wiener_sym._printing.unworked import At, Mirror, ordinary

_PROBES = 3
_MAX_SIZE_PLAIN = 40
# A closed form in letters is what the reader came for, so it gets a whole line.
_LONGEST_RESULT, _LONGEST_WRITTEN_OUT, _LARGEST_ROOT = 130, 56, 99
_MAX_SIZE_TO_SIMPLIFY, _MAX_TERMS_TO_SIMPLIFY = 250, 40


class CannotWork(Exception):
    """This piece of working does not reach that far, and an outline must stand in for it."""


class Values(Naming):
    """The part of a page that evaluates."""

    def _take_conditions(self, conditions: Conditions, parameters: set[sp.Symbol], style: Style) -> None:
        self.conditions, self.style = conditions.copy(), style
        self.has_parameters = bool(parameters)
        longest = max((max(r.p, r.q) for r in conditions.given_numbers), default=0)
        self.has_huge_numbers = longest.bit_length() > MAX_BITS_UNDER_ROOTS
        self._points = conditions.points(_PROBES, parameters) if parameters else [{}]

    def _take_definitions(self, formulas: Formulas) -> None:
        """Evaluate by this table from here on. It may grow afterwards, but no entry may change."""
        self._formulas, self._exact = formulas, dict[sp.Basic, sp.Expr | None]()
        self._probes = [Valuation(formulas, point, self.time) for point in self._points]
        self._numeric = NumbersOnly(formulas, self.time)

    def evaluated(self, formula: sp.Basic, *, in_full: bool = False) -> list[Form]:
        """Return the forms in which a line ends: exact if that is short, and in decimals if it has no parameter."""
        exact, number = self.exact(formula), self.number(formula)
        if exact is None or not self._is_worth_showing(exact, in_full=in_full):
            return [] if number is None else [Approximately(number)]
        is_simple = exact.is_Rational and exact.q < 10
        return [Exactly(exact), *([] if number is None or is_simple else [Approximately(exact)])]

    def _is_worth_showing(self, exact: sp.Expr, *, in_full: bool) -> bool:
        if in_full:
            return exact.is_number or self.is_plain(exact, room=_LONGEST_RESULT)
        return self.is_plain(exact) or (exact.is_Rational and fits(exact, self.style, LONGEST_PART))

    def solver_forms(self, value: sp.Expr) -> list[Form]:
        """Return the forms in which a line ends, for a value that the solver found."""
        if value.is_number:
            # Nobody checks a long fraction by hand.
            room = LONGEST_PART if value.is_Rational else LONGEST_VALUE
            return [*[Exactly(value)] * fits(value, self.style, room), Approximately(value)]
        if self.habits.allows_roots:
            return [Exactly(value)] if fits(value, self.style, _LONGEST_RESULT) else []
        return [Exactly(value)] if self.is_plain(value, room=_LONGEST_RESULT) else []

    def number(self, formula: sp.Basic) -> sp.Basic | None:
        """Return the formula with values for its letters, or None if it has a parameter."""
        with suppress(TooLong):
            value = self._numeric(ordinary(formula))
            return None if value.free_symbols - self.time.variables else value
        return None

    def cell(self, formula: sp.Expr) -> Inline:
        value = self.simplest(formula)
        number = self.number(value) if value.atoms(Label) else None
        return value if number is None else number

    def simplest(self, formula: sp.Expr) -> sp.Expr:
        """Return the formula's value if that is as easy to read as a letter, and else the formula."""
        exact = self.exact(formula)
        return exact if exact is not None and self.is_plain(exact) else formula

    def written_out(self, formula: sp.Expr, kept: Collection[sp.Basic]) -> list[sp.Expr]:
        """Return the formula in the parameters and the ``kept`` letters, if that is short and adds something."""
        found = start = ordinary(formula)
        while letters := [own for own in letters_in(found) if own in self._formulas and own not in kept]:
            found = sp.factor_terms(found).xreplace({letter: self._formulas[letter] for letter in letters})
            if size(found) > _MAX_SIZE_PLAIN:
                return []
        for letter in letters_in(found):
            value = self.exact(letter)
            if value is not None and not any(map(is_root_of_letters, found.xreplace({letter: value}).atoms(sp.Pow))):
                found = found.xreplace({letter: value})
        is_short = fits(found, self.style, _LONGEST_WRITTEN_OUT) and not found.has(sp.conjugate)
        return [found] if is_short and letters_in(start) - letters_in(found) else []

    def is_plain(self, value: sp.Expr, *, room: int = LONGEST_VALUE) -> bool:
        """Return whether the value is easy to read: it is short, and has no root of a formula in letters."""
        if value.free_symbols & self.time.variables:
            parts = [part for part in sp.preorder_traversal(value) if not isinstance(part, Numbers)]
            has_parameters = value.free_symbols - self.time.variables
            if has_parameters and (size(value) > _MAX_SIZE_PLAIN or any(map(is_root_of_letters, parts))):
                return False
            numbers = [part for part in parts if part.is_number]
            has_long_root = any(part.is_Pow and part.base.is_Integer and part.base > _LARGEST_ROOT for part in numbers)
            return not has_long_root and all(is_short(part, self.style) for part in numbers)
        if value.is_number:
            return is_short(value, self.style)
        return not any(map(is_root_of_letters, value.atoms(sp.Pow))) and fits(value, self.style, room)

    def exact(self, formula: sp.Basic) -> sp.Expr | None:
        """Return the formula with no letter of the page left in it, or None if that would take much work."""
        formula = ordinary(formula)
        if not isinstance(formula, sp.Expr) or formula.has(sp.arg, sp.Sum, sp.Integral, Mirror):
            return None
        twins = formula.atoms(sp.conjugate)
        if twins and not (self.is_complex and all(isinstance(twin.args[0], Label | At) for twin in twins)):
            return None
        letters = {letter: self._exact_letter(letter) for letter in letters_in(formula)}
        if None in letters.values():
            return None
        letters |= {twin: conjugated(letters[twin.args[0]]) for twin in twins}
        value = self.habits.with_shifts_positive(formula.xreplace(letters), self.conditions)
        if value.has(sp.nan, sp.zoo):
            return None
        if value.free_symbols & self.time.variables or value.is_Rational:
            return value
        return self._simplified(value)

    def _simplified(self, value: sp.Expr) -> sp.Expr | None:
        """Return a constant in its shortest form, or None if finding that would take much work."""
        radicands = [power.base for power in value.atoms(sp.Pow) if power.base.is_number and not power.exp.is_Integer]
        if any(base.has(sp.I) or (not base.is_Rational and accurate_ball(base, 16).real < 0) for base in radicands):
            return None
        if value.has(sp.I) and not self.is_complex:
            is_simple = size(value) < _MAX_SIZE_PLAIN and not any(p.base.has(sp.I) for p in value.atoms(sp.Pow))
            return sp.expand(value) if is_simple else None
        largest, most_roots = (_MAX_SIZE_TO_SIMPLIFY // 2, 1) if value.free_symbols else (_MAX_SIZE_TO_SIMPLIFY, 2)
        if size(value) > largest or not in_few_square_roots(value, most_roots):
            return None
        with suppress(WienerError):
            return within_budget(_MAX_TERMS_TO_SIMPLIFY, lambda: self.write(scalar(value)))
        return None

    def _exact_letter(self, letter: sp.Basic) -> sp.Expr | None:
        formulas, found = self._formulas, self._exact
        if letter in found:
            return found[letter]
        if letter in formulas:
            formula = formulas[letter]
            found[letter] = self.exact(formula)
            if found[letter] is None and formula.is_Pow and formula.exp == sp.S.Half:
                # The square of a sigma may be short where sigma is not.
                square = self.exact(formula.base)
                found[letter] = None if square is None else sp.sqrt(square)
        elif isinstance(letter, At):
            label, argument = letter.args
            if label in formulas:
                if (whole := self._exact_letter(label)) is not None:
                    found[letter] = self.exact(whole.xreplace({variable_of(label, self.time): argument}))
            elif At(label, -argument) in formulas:
                value = self._exact_letter(At(label, -argument))
                found[letter] = None if value is None else conjugated(value)
        return found.get(letter)

    def write(self, value: Scalar) -> sp.Expr:
        return written(value, self.conditions)

    def agree(self, left: sp.Expr, right: sp.Expr | int = 0) -> bool:
        """Return whether the two are equal at some probes. This only steers the wording: ``verify`` checks it."""
        sides = ordinary(left), ordinary(sp.S(right))
        try:
            digits = [measures.equal(probe(sides[0]), probe(sides[1]), self.time) for probe in self._probes]
        except (WienerError, ArithmeticError, TooLong):
            raise CannotWork from None
        return min(digits, default=0) >= measures.DIGITS_NEEDED


def letters_in(formula: sp.Basic) -> set[sp.Basic]:
    """Return the labels in the formula. A label at another argument counts as one."""
    if isinstance(formula, Label | At):
        return {formula}
    return set().union(*map(letters_in, formula.args))
