"""What every format shares: which forms of a value are shown, and the definitions that its names call for."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._printing.conventions import CONVENTIONS
from wiener_sym._printing.definitions import define
from wiener_sym._printing.document import (
    Approximately,
    Aside,
    Block,
    Cited,
    Display,
    Document,
    Exactly,
    Form,
    Heading,
    Inline,
    Paragraph,
    Table,
    Where,
    unwrapped,
)
from wiener_sym._printing.formulas.glossary import Glossary, family_label
from wiener_sym._printing.formulas.layout import Atom, Box, Chain, atom, in_a_sentence
from wiener_sym._printing.formulas.page_typesetting import PageTypesetter, can_be_shown
from wiener_sym._printing.labels import Annulus, Label, prose
from wiener_sym._printing.one_line import as_sympy
from wiener_sym._printing.style import Style
from wiener_sym._printing.writers.breaking import BESIDE, Line, LineBreaker
from wiener_sym._symbols import DISCRETE, Time

ROUGHLY = "≈"
# The joint before a region in decimals.
IN_DECIMALS = "or about"
T = TypeVar("T")
_ROOM_FOR_NUMBER, _WIDEST_LEFT, _MOST_IN_COLUMN = 6, 0.25, 3


class _Side(NamedTuple):
    relation: str
    box: Box
    rounded: bool


class Row(NamedTuple):
    """A formula, or several side by side. ``stop`` is the comma or the full stop by which it is part of a sentence."""

    left: Box
    lines: list[Line]
    number: int = 0
    stop: str = ""


class Writer(LineBreaker):
    """A subclass says how wide a box is, and how each kind of block looks."""

    inline_width: float
    # Whether a sum within a sentence may run over the end of a line.
    breaks_inline = False
    # It stands between the names of two people.
    dash = "–"

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.glossary = Glossary()
        self._style = Style(time=DISCRETE)
        self._has_left_out = False
        self._being_defined: sp.Basic | None = None
        # What the formulas in hand have done with their numbers, and whether they must round them all.
        self._has_rounded = self._has_kept = self._rounds_all = False

    def heading(self, text: str, level: int) -> str:
        raise NotImplementedError

    def paragraph(self, pieces: list[str | Box], lead: str = "") -> str:
        raise NotImplementedError

    def display(self, row: Row) -> str:
        raise NotImplementedError

    def displays(self, rows: list[Row]) -> list[str]:
        """Write formulas that follow one another."""
        return list(map(self.display, rows))

    def citation(self, number: int) -> str | Box:
        return f"({number})"

    def table(self, header: list[str | Box], rows: list[list[str | Box]]) -> str:
        raise NotImplementedError

    def join(self, parts: list[str]) -> str:
        return "\n\n".join(parts) + "\n"

    def write(self, document: Document) -> str:
        parts = [self.heading(document.title, 1)] if document.title else []
        self.glossary = _glossary_for(document.blocks, self._style.time)
        for section in _sections(document.blocks):
            defined = (line for block in section if isinstance(block, Where) for line in block.definitions)
            self.glossary.begin_section({_value(line.forms[0]): self._set(line.left)[0] for line in defined})
            groups = _in_runs(section)
            for group, following in zip(groups, [*groups[1:], None], strict=True):
                parts += self._run(group, following) if isinstance(group, list) else self._block(group)
                # A definition waits for the end of the sentence, which the formulas after it may complete.
                if not (isinstance(group, list | Paragraph) and isinstance(following, list | Where)):
                    parts += self._owed(opened=isinstance(group, Where))
        return self.join(parts)

    def _block(self, block: Block) -> Iterator[str]:
        if isinstance(block, Style):
            self._style = block
        elif isinstance(block, Heading):
            self._has_left_out = False
            yield self.heading(block.text, block.level)
        elif isinstance(block, Aside) and self._has_left_out:
            yield self.paragraph([block.text])
        elif isinstance(block, Paragraph):
            pieces = self._alike(lambda: [self._inline(piece, self.inline_width) for piece in block.pieces])
            yield self.paragraph(
                [self._dashed(p) if isinstance(p, str) else p for p in pieces], self._dashed(block.lead)
            )
        elif isinstance(block, Table):
            room = max(self.line_width - 13 * (len(block.header) - 1), 44)
            cells = (block.header, *block.rows)
            header, *rows = self._alike(lambda: [[self._inline(cell, room) for cell in row] for row in cells])
            yield self.table(header, rows)
        elif isinstance(block, Where):
            yield self.paragraph(["where"])
            for definition in block.definitions:
                self._being_defined = self.glossary.meanings[definition.left.name] = _value(definition.forms[0])
                yield from self.displays(self._rows([definition]))
            self._being_defined = None

    def _dashed(self, text: str) -> str:
        return re.sub(r"(?<=\bWiener)-(?=Hopf)|(?<=\bYule)-(?=Walker)|(?<=\bLevinson)-(?=Durbin)", self.dash, text)

    def _alike(self, set_formulas: Callable[[], T]) -> T:
        """Set formulas that are read together. If they would mix fractions with rounded numbers, round them all."""
        self._has_rounded = self._has_kept = False
        found = set_formulas()
        if self._has_rounded and self._has_kept:
            self._rounds_all = True
            found, self._rounds_all = set_formulas(), False
        return found

    def _set(self, form: Form) -> tuple[Box, bool]:
        """Return the form's box, and whether that is rounded."""
        value = _value(form)
        in_decimals = isinstance(form, Approximately) and not self._has_parameters(value)
        digits = None if isinstance(form, Exactly) else self.digits
        typesetter = PageTypesetter(self.glossary, self._style, digits, every_number=in_decimals or self._rounds_all)
        box = typesetter.spelled(value) if value == self._being_defined else typesetter.box(value)
        self._has_left_out |= typesetter.elided
        self._has_rounded |= typesetter.rounded and not in_decimals
        self._has_kept |= typesetter.has_exact_part
        return box, typesetter.rounded

    def _has_parameters(self, value: sp.Basic) -> bool:
        return bool(value.free_symbols - self._style.time.variables)

    def _inline(self, piece: Inline, room: float) -> str | Box:
        if isinstance(piece, str):
            return piece
        if isinstance(piece, Cited):
            return self.citation(piece.number)
        box, rounded = self._set(piece)
        if not (self.breaks_inline and isinstance(box, Chain) and self._fits_in_pieces(box, room)):
            box = self.shrunk(box, room, rounded=rounded)
        return in_a_sentence(self.glossary.note_shown(box))

    def _fits_in_pieces(self, box: Box, room: float) -> bool:
        if isinstance(box, Chain):
            return all(self._fits_in_pieces(child, room) for child in box.children)
        return self.measure(box) <= room

    def _sides(self, display: Display) -> list[_Side]:
        """Set those forms that can be read, and that add something to the one before."""
        sides: list[_Side] = []
        for place, form in enumerate(display.forms, 1):
            value, was_rounded = _value(form), bool(sides) and sides[-1].rounded
            if isinstance(form, Exactly) and not can_be_shown(value, self._style):
                self._has_left_out = True
                if sides or place < len(display.forms):
                    continue
                form = value
            if isinstance(form, Approximately) and sides and self._has_parameters(value):
                continue
            box, rounded = self._set(form)
            is_respelled = isinstance(form, Approximately) and sides and not rounded and not was_rounded
            if is_respelled and (display.number or not value.is_number):
                continue
            # Rounded working cannot lead to an exact form. The answer has that.
            is_out_of_reach = isinstance(form, Exactly) and was_rounded and not isinstance(box, Atom)
            if is_out_of_reach or any(box.text() == side.box.text() for side in sides):
                continue
            if isinstance(value, Annulus):
                sides.append(_Side(IN_DECIMALS if sides else ":", box, rounded))
            else:
                is_exact = not rounded and (value.is_Rational or not was_rounded)
                sides.append(_Side("=" if is_exact else ROUGHLY, box, rounded))
        self._has_left_out |= sides[0].rounded
        return sides

    def _run(self, displays: list[Display], following: Block | list[Display] | None) -> list[str]:
        """Write formulas that follow one another. Those that are numbered are part of a sentence."""
        groups: list[list[Display]] = []
        for display in displays:
            if display.joins and groups:
                groups[-1].append(display)
            else:
                groups.append([display])
        rows = [row for group in groups for row in self._rows(group)]
        if displays[0].number:
            last = "," if self.glossary.next_due() else _stop_before(following)
            rows = [*(row._replace(stop=",") for row in rows[:-1]), rows[-1]._replace(stop=last)]
        return self.displays(rows)

    def _rows(self, displays: list[Display]) -> list[Row]:
        """Put the equations side by side while they fit. The number, which they share, goes on the last line."""
        width = self.line_width - _ROOM_FOR_NUMBER if displays[0].number else self.line_width
        equations = self._alike(lambda: [(self._set(display.left)[0], self._sides(display)) for display in displays])
        rows: list[Row] = []
        for display, (left, sides) in zip(displays, equations, strict=True):
            row = self._aligned(left, sides, width, display.left.unit if isinstance(display.left, Label) else "")
            is_short = rows and len(rows[-1].lines) == 1 == len(row.lines)
            joined = [*rows[-1].lines[0], (BESIDE, row.left), *row.lines[0]] if is_short else []
            if joined and self.length([("", rows[-1].left), *joined]) <= width - 4:
                rows[-1].lines[0] = joined
            else:
                rows.append(row)
        if 1 < len(rows) < len(displays) <= _MOST_IN_COLUMN and displays[0].number:
            # A few equations that need several lines look better one below the other.
            rows = [self._aligned(left, sides, width) for left, sides in equations]
        return [*rows[:-1], rows[-1]._replace(number=displays[0].number)]

    def _aligned(self, left: Box, sides: list[_Side], width: float, unit: str = "") -> Row:
        lines: list[Line] = []
        widest = max(self.measure(side.box) for side in sides)
        if self.measure(left) > _WIDEST_LEFT * width and self.measure(left) + widest + 4 > width:
            # A long left side gets a line of its own.
            left, lines = atom(""), self.broken("", left, width, rounded=False)
        room = width - self.measure(left) - (6 if lines else 4)
        for place, (relation, box, rounded) in enumerate(sides, 1):
            broken = self.broken(relation, box, room - len(unit) - len(relation) + 1, rounded)
            if unit and place == len(sides):
                broken[-1].append((" ", atom(unit, rf"\text{{{unit}}}")))
            goes_on = lines and len(broken) == 1 and lines[-1][0][0] in ("=", ROUGHLY, ":")
            if goes_on and self.length(lines[-1] + broken[0]) <= room:
                lines[-1] += broken[0]
            else:
                lines += broken
        for box in (left, *(box for line in lines for _, box in line)):
            self.glossary.note_shown(box)
        return Row(left, lines)

    def _owed(self, *, opened: bool) -> Iterator[str]:
        """Write the definitions that are owed. ``opened`` says that a list of definitions stands just above."""
        glossary, link = self.glossary, "" if opened else "where"
        while glossary.next_due() or glossary.owed_families:
            if link and glossary.next_due():
                yield self.paragraph([link])
            while owed := glossary.next_due():
                glossary.owed.remove(owed)
                side = _Side(ROUGHLY if owed.rounded else "=", owed.box, owed.rounded)
                glossary.being_spelled = owed.box
                yield from self.displays([self._aligned(owed.name, [side], self.line_width)])
                glossary.being_spelled = None
            sentences: list[str | Box] = []
            while glossary.owed_families:
                sentences += [" " if sentences else "Here ", *self._family(glossary.owed_families.pop(0))]
            if sentences:
                yield self.paragraph(sentences)
                link = "These definitions use"

    def _family(self, constant: Constant) -> list[str | Box]:
        letter = family_label(self.glossary.letter_of(constant, self._style))
        index = 0 if constant.stands_alone else "j"
        name = Label(f"{letter.name}_{index}", f"{letter.tex}_{{{index}}}")

        def mention(value: sp.Basic) -> Inline:
            box, rounded = self._set(value)
            named = box if isinstance(box, Atom) else self.glossary.name_of_box(box, "F", rounded=rounded)
            return Label(named.text(), named.tex())

        pieces = define(constant, name, mention)
        words = [word for piece in pieces for word in (prose(piece) if isinstance(piece, str) else [piece])]
        return [self._inline(word, self.inline_width) for word in words]


def _value(form: Form) -> sp.Basic:
    return form if isinstance(form, sp.Basic) else as_sympy(unwrapped(form))


def _glossary_for(blocks: tuple[Block, ...], time: Time) -> Glossary:
    """Return a glossary that knows the document's letters, and which parts of its exact formulas recur."""
    values = (form.value if isinstance(form, Exactly) else form for form in _formulas(blocks))
    names = {symbol.name for value in values if isinstance(value, sp.Basic) for symbol in value.free_symbols}
    glossary = Glossary(names.union(*(block.notation.letters for block in blocks if isinstance(block, Style))))
    counted: set[sp.Basic] = set()
    for block in blocks:
        time = block.time if isinstance(block, Style) else time
        for form in _formulas([block]):
            # An answer that only repeats a line of the working is written out again.
            counts_repeats = CONVENTIONS[time].counts_repeats and not (isinstance(block, Display) and block.number)
            if isinstance(form, Exactly) and (counts_repeats or form.value not in counted):
                glossary.count(form.value, time)
                counted.add(form.value)
    return glossary


def _sections(blocks: tuple[Block, ...]) -> Iterator[list[Block]]:
    """Each section defines again the names that it uses, so that it can be read alone."""
    section: list[Block] = []
    for block in blocks:
        if isinstance(block, Heading) and block.fresh_names and section:
            yield section
            section = []
        section.append(block)
    yield section


def _in_runs(blocks: list[Block]) -> list[Block | list[Display]]:
    """Group the formulas that follow one another."""
    groups: list[Block | list[Display]] = []
    for block in blocks:
        if isinstance(block, Display) and groups and isinstance(last := groups[-1], list):
            last.append(block)
        else:
            groups.append([block] if isinstance(block, Display) else block)
    return groups


def _stop_before(following: Block | list[Display] | None) -> str:
    """Return the punctuation that a formula takes before this block."""
    opening = next(iter(following.pieces), None) if isinstance(following, Paragraph) and not following.lead else None
    if not isinstance(opening, str) or not opening[:1].islower():
        return "."
    return "," if opening.startswith(("where", "with", "which", "so", "and")) else ""


def _formulas(blocks: Iterable[Block]) -> Iterator[Form | Inline]:
    for block in blocks:
        if isinstance(block, Display):
            yield from (block.left, *block.forms)
        elif isinstance(block, Where):
            yield from _formulas(block.definitions)
        elif isinstance(block, Table):
            yield from (cell for row in block.rows for cell in row)
        elif isinstance(block, Paragraph):
            yield from block.pieces
