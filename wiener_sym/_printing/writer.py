"""What text, Markdown and LaTeX share: names, decimals beside exact values, and breaking long formulas."""

from collections.abc import Iterator

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._printing.definitions import define
from wiener_sym._printing.document import Approximately, Block, Display, Document, Heading, Inline, Paragraph, Table
from wiener_sym._printing.glossary import Glossary, NamingTypesetter, family_label
from wiener_sym._printing.labels import Annulus, Label, prose
from wiener_sym._printing.layout import Atom, Box, Chain, Fraction, Grid, Product, SideBySide, atom, grouped
from wiener_sym._printing.printing import as_sympy
from wiener_sym._symbols import VARIABLES

# A relation or joint, and what follows it on its line.
Line = list[tuple[str, Box]]

# A relation, what follows it, and whether that is rounded.
Form = tuple[str, Box, bool]

ROUGHLY = "≈"
_SPACE = atom(" ", r"\,")


class Writer:
    """A subclass says how wide a box is, and how each kind of block looks."""

    line_width: float
    inline_width: float

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.glossary = Glossary(())

    def measure(self, box: Box) -> float:
        return box.width()

    def heading(self, text: str, level: int) -> str:
        raise NotImplementedError

    def paragraph(self, pieces: list[str | Box]) -> str:
        raise NotImplementedError

    def display(self, left: Box, lines: list[Line]) -> str:
        raise NotImplementedError

    def table(self, header: tuple[str, ...], rows: list[list[str | Box]]) -> str:
        raise NotImplementedError

    def join(self, parts: list[str]) -> str:
        return "\n\n".join(parts) + "\n"

    def write(self, document: Document) -> str:
        parts = [self.heading(document.title, 1)] if document.title else []
        for section in _sections(document.blocks):
            self.glossary = Glossary(_formulas(section))
            for block, following in zip(section, [*section[1:], None], strict=True):
                parts.append(self._block(block))
                if not (isinstance(block, Display) and isinstance(following, Display)):
                    parts += self._owed()
        return self.join(parts)

    def _block(self, block: Block) -> str:
        if isinstance(block, Heading):
            return self.heading(block.text, block.level)
        if isinstance(block, Paragraph):
            return self.paragraph([self._inline(piece, self.inline_width) for piece in block.pieces])
        if isinstance(block, Table):
            room = max(self.line_width - 13 * (len(block.header) - 1), 28)
            return self.table(block.header, [[self._inline(cell, room) for cell in row] for row in block.rows])
        return self._equation(block.left, block.right)

    def _inline(self, piece: Inline, room: float) -> str | Box:
        if isinstance(piece, str):
            return piece
        value = as_sympy(piece.value) if isinstance(piece, Approximately) else piece
        in_decimals = isinstance(piece, Approximately) and not _is_tidy_formula(value)
        typesetter = NamingTypesetter(self.glossary, digits=self.digits if in_decimals else None)
        box = typesetter.box(value)
        return self.glossary.note_shown(self._shrunk(box, room, rounded=typesetter.rounded))

    def _equation(self, label: sp.Basic, value: sp.Basic) -> str:
        exact = NamingTypesetter(self.glossary, spelled_out=value if value.is_number else None)
        how, unit = (label.how, label.unit) if isinstance(label, Label) else (None, "")
        forms: list[Form] = [("=", atom(*how), False)] if how else []
        decimal = self._decimal_form(value)
        # 1 - 0.95 z^-1 is as exact as 1 - (19/20) z^-1, and enough.
        if decimal and not decimal[2] and value.free_symbols and not isinstance(value, Annulus):
            has_awkward_fraction = any(number.q > 9 for number in value.atoms(sp.Rational))
            forms.append(decimal if has_awkward_fraction else ("=", exact.box(value), False))
        else:
            forms.append((":" if isinstance(value, Annulus) else "=", exact.box(value), False))
            forms += [decimal] if decimal and decimal[1] != forms[-1][1] else []
        return self._aligned(NamingTypesetter(self.glossary).box(label), forms, unit)

    def _decimal_form(self, value: sp.Basic) -> Form | None:
        if isinstance(value, sp.MatrixBase):
            return None
        typesetter = NamingTypesetter(self.glossary, digits=self.digits)
        box = typesetter.box(value)
        if typesetter.rounded and _is_tidy_formula(value):
            return None
        words = ("that is,", "roughly") if isinstance(value, Annulus) else ("=", ROUGHLY)
        return words[typesetter.rounded], box, typesetter.rounded

    def _aligned(self, left: Box, forms: list[Form], unit: str = "") -> str:
        left = self._shrunk(left, self.line_width * (0.7 if isinstance(forms[0][1], Grid) else 0.4))
        room = self.line_width - self.measure(left) - 4
        lines: list[Line] = []
        for place, (sign, box, inexact) in enumerate(forms):
            broken = self._broken(sign, box, room - len(unit), inexact)
            if unit and place == len(forms) - 1:
                broken[-1].append((" ", atom(unit, rf"\text{{{unit}}}")))
            if place and len(lines) == 1 == len(broken) and self._length(lines[0] + broken[0]) <= room:
                lines[0] += broken[0]
            else:
                lines += broken
        for box in (left, *(box for line in lines for _, box in line)):
            self.glossary.note_shown(box)
        return self.display(left, lines)

    def _length(self, line: Line) -> float:
        return sum(self.measure(box) + 2 + len(joint) for joint, box in line)

    def _pieces(self, box: Box, room: float) -> Line | None:
        """The box cut at the places where a line may break, if it has any."""
        if isinstance(box, Chain):
            first = Chain(box.children[:1], box.joints[:1]) if box.joints[0] else box.children[0]
            return [("", first), *zip(box.joints[1:], box.children[1:], strict=True)]
        if not isinstance(box, Product):
            return None
        place, widest = max(enumerate(box.children), key=lambda pair: self.measure(pair[1]))
        if self.measure(widest) <= room - 8:
            return [("*", grouped(child)) for child in box.children] if len(box.children) > 2 else None
        if not isinstance(widest, Chain) or self.measure(box) - self.measure(widest) > room / 3:
            return None
        pieces = self._pieces(widest, room) or []
        before, after = (
            [grouped(child) for child in side] for side in (box.children[:place], box.children[place + 1 :])
        )
        opening = [part for child in before for part in (Product((child,)), _SPACE)] + [atom("(", r"\Bigl(")]
        closing = [atom(")", r"\Bigr)")] + [part for child in after for part in (_SPACE, Product((child,)))]
        pieces[0] = "", SideBySide((*opening, pieces[0][1]))
        pieces[-1] = pieces[-1][0], SideBySide((pieces[-1][1], *closing))
        return pieces

    def _broken(self, sign: str, box: Box, room: float, rounded: bool) -> list[Line]:
        pieces = None if self.measure(box) <= room else self._pieces(box, room)
        if pieces is None:
            return [[(sign, self._shrunk(box, room, rounded=rounded))]]
        pieces[0] = sign, pieces[0][1]
        lines: list[Line] = [[]]
        for joint, piece in pieces:
            fitted = (joint, self._shrunk(piece, room - 6, rounded=rounded))
            if lines[-1] and self._length([*lines[-1], fitted]) > room - 2:
                lines.append([])
            lines[-1].append(
                (" ", fitted[1]) if lines[-1] and joint == "*" and not piece.text()[0].isdigit() else fitted
            )
        return lines

    def _shrunk(self, box: Box, room: float, stem: str = "P", *, rounded: bool = False) -> Box:
        """The box with its widest parts replaced by names until it fits."""
        is_sum = isinstance(box, Chain) and len(box.children) > 1 and set(box.joints) <= {"", "+", "-", ","}
        is_long_product = isinstance(box, Product) and stem != "P" and len(box.children) > 2
        if (is_sum or is_long_product) and self.measure(box) > room:
            return self.glossary.name_of_box(box, stem, rounded=rounded)
        while (excess := self.measure(box) - room) > 0:
            for place in sorted(range(len(box.children)), key=lambda i: -self.measure(box.children[i])):
                child = box.children[place]
                own = "ND"[place] if isinstance(box, Fraction) else stem
                if isinstance(box, Grid) and self.measure(child) > 7:
                    smaller: Box = self.glossary.name_of_box(child, own, rounded=rounded)
                else:
                    smaller = self._shrunk(child, max(self.measure(child) - excess, 12), own, rounded=rounded)
                if self.measure(smaller) < self.measure(child):
                    box = box.with_child(place, smaller)
                    break
            else:
                crowded = isinstance(box, Product) or (box.children and room < 0.5 * self.line_width and excess > 8)
                return self.glossary.name_of_box(box, stem, rounded=rounded) if crowded else box
        return box

    def _owed(self) -> Iterator[str]:
        glossary, link = self.glossary, "where"
        while any(map(glossary.is_due, glossary.owed)) or glossary.owed_families:
            if any(map(glossary.is_due, glossary.owed)):
                yield self.paragraph([link])
            while owed := next(filter(glossary.is_due, glossary.owed), None):
                glossary.owed.remove(owed)
                decimal = self._decimal_form(owed.value) if owed.value is not None and owed.value.is_number else None
                exact = ROUGHLY if owed.rounded else "=", owed.box, owed.rounded
                yield self._aligned(owed.name, [exact, decimal] if decimal else [exact])
            sentences: list[str | Box] = []
            while glossary.owed_families:
                sentences += [" " if sentences else "Here ", *self._family(glossary.owed_families.pop(0))]
            if sentences:
                yield self.paragraph(sentences)
                link = "These definitions use"

    def _family(self, constant: Constant) -> list[str | Box]:
        glossary = self.glossary
        letter = family_label(glossary.letter_of(constant))
        name = letter if constant.stands_alone else Label(f"{letter.name}_j", f"{letter.tex}_{{j}}")

        def mention(value: sp.Basic) -> Inline:
            box = NamingTypesetter(glossary).box(value)
            named = box if isinstance(box, Atom) else glossary.name_of_box(box, "F")
            return Label(named.text(), named.tex())

        words = [
            w
            for piece in define(constant, name, mention)
            for w in (prose(piece) if isinstance(piece, str) else [piece])
        ]
        pieces = [self._inline(piece, self.inline_width) for piece in words]
        members = [member for member in glossary.members[constant.letter_key] if member.is_number]
        for place, member in enumerate(sorted(members, key=lambda member: member.index)[:12]):
            both = (NamingTypesetter(glossary).box(member), self._inline(Approximately(member), self.inline_width))
            pieces += [", " if place else " In decimals, ", both[0], f" {ROUGHLY} ", both[1]]
        return [*pieces, "."] if members else pieces


def _is_tidy_formula(value: sp.Basic) -> bool:
    """In parameters and small numbers, where decimals would add nothing."""
    return bool(value.free_symbols - VARIABLES) and not _has_awkward_number(value)


def _has_awkward_number(value: sp.Basic) -> bool:
    if isinstance(value, sp.Expr) and value.is_number:
        return value.q > 99 if value.is_Rational else size(value) > 3
    return not isinstance(value, Constant) and any(map(_has_awkward_number, value.args))


def _sections(blocks: tuple[Block, ...]) -> Iterator[list[Block]]:
    """Names hold within a section, so that each part of a solution sheet can be read alone."""
    section: list[Block] = []
    for block in blocks:
        if isinstance(block, Heading) and block.fresh_names and section:
            yield section
            section = []
        section.append(block)
    yield section


def _formulas(blocks: list[Block]) -> Iterator[sp.Basic]:
    for block in blocks:
        if isinstance(block, Display):
            yield from (block.left, block.right)
        elif isinstance(block, Table):
            yield from (cell for row in block.rows for cell in row if isinstance(cell, sp.Basic))
        elif isinstance(block, Paragraph):
            yield from (piece for piece in block.pieces if isinstance(piece, sp.Basic))
