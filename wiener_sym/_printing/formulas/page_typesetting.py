"""Sets the formulas of a document: numbers as they were typed, and names for the parts that recur."""

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._printing.formulas.assembling import Signed
from wiener_sym._printing.formulas.glossary import Glossary, family_label
from wiener_sym._printing.formulas.layout import Box, atom, bracketed
from wiener_sym._printing.formulas.ordering import parts_of, varies
from wiener_sym._printing.formulas.typesetting import ENGINEERS_UNIT, Typesetter, rational_parts
from wiener_sym._printing.style import Style

# The most characters in an exact value on its own, and in one that is part of a formula.
LONGEST_VALUE, LONGEST_PART = 40, 16


class PageTypesetter(Typesetter):
    """Numbers are exact unless ``digits`` is given. Then the long ones are rounded, or with ``every_number`` all."""

    most_terms = 12

    def __init__(
        self, glossary: Glossary, style: Style, digits: int | None = None, *, every_number: bool = False
    ) -> None:
        super().__init__(digits, time=style.time)
        self._glossary, self._style, self._every_number = glossary, style, every_number
        self.notation = style.notation
        # Whether a fraction or a root has been left as it is.
        self.has_exact_part = False
        self._spelled_out: sp.Basic | None = None
        if not glossary.is_taken("j"):
            self.imaginary_unit = ENGINEERS_UNIT

    def rounds(self, number: sp.Expr) -> bool:
        if self.digits is None or (number.is_Integer and self._style.is_short(number)):
            return False
        if number.is_Rational and self._style.as_decimal(number):
            return False
        if not number.is_Rational and (parts := rational_parts(number)) and not any(map(self.rounds, parts)):
            return False
        is_kept = not self._every_number and is_short(number, self._style)
        self.has_exact_part |= is_kept
        return not is_kept

    def spelling(self, fraction: sp.Rational) -> str | None:
        return self._style.as_decimal(fraction, however_long=True)

    def signed(self, value: sp.Basic) -> Signed:
        divides = value.is_Pow and value.exp.is_negative
        if not divides and value != self._spelled_out and self._glossary.recurs(value, self.time):
            return False, self._glossary.name_of_value(value, self._defined)
        return super().signed(value)

    def _defined(self, value: sp.Expr) -> tuple[Box, bool]:
        before, self.rounded = self.rounded, False
        box, rounded = self.spelled(value), self.rounded
        self.rounded |= before
        return box, rounded

    def spelled(self, value: sp.Expr) -> Box:
        before, self._spelled_out = self._spelled_out, value
        box = self.box(value)
        self._spelled_out = before
        return box

    def constant(self, value: Constant) -> Box:
        if isinstance(value, Guarded):
            return super().constant(value)
        label = family_label(self._glossary.letter_of(value, self._style))
        index = value.subscript_among(self._glossary.members.setdefault(value.letter_key, []))
        if not index.is_Integer or index < 0:
            name: Box = bracketed(self.box(index), label.name, label.tex)
        else:
            name = atom(f"{label.name}_{index}", f"{label.tex}_{{{index}}}")
        self._glossary.meanings[name.text()] = value
        return name


def is_short(number: sp.Expr, style: Style) -> bool:
    """Say whether a number can stand unrounded within a formula."""
    if number.is_Rational:
        return style.is_short(number)
    return fits(number, style, LONGEST_PART) and all(map(style.is_short, number.atoms(sp.Rational)))


def fits(value: sp.Basic, style: Style, longest: int) -> bool:
    """Say whether a value that does not vary can be written exactly in so many characters."""
    if size(value) > longest or value.has(Constant):
        return False
    if any(max(abs(number.p), number.q).bit_length() > 4 * longest for number in value.atoms(sp.Rational)):
        return False
    return len(PageTypesetter(Glossary(), style).box(value).text()) <= longest


def can_be_shown(value: sp.Basic, style: Style) -> bool:
    """Say whether the numbers in a formula are short enough for it to be read with none rounded."""
    if isinstance(value, sp.Expr) and value.is_number:
        return fits(value, style, LONGEST_VALUE)
    return _parts_fit(value, style, LONGEST_PART if varies(value, style.time) else LONGEST_VALUE)


def _parts_fit(value: sp.Basic, style: Style, longest: int) -> bool:
    if isinstance(value, sp.Expr) and value.is_number:
        was_typed = value.is_Rational and style.as_decimal(value, however_long=True)
        # The minus sign before a pole is not part of its length.
        return bool(was_typed) or fits(value, style, longest) or fits(-value, style, longest)
    if isinstance(value, Constant):
        return any(row.free_symbols for row in value.args[1:])
    return all(_parts_fit(part, style, longest) for part in parts_of(value, style.time))
