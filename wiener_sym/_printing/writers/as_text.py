"""A document for the terminal."""

import io
import re
import textwrap

from wiener_sym._printing.escaping import one_line
from wiener_sym._printing.formulas.layout import Box, Fraction, Grid, Product, bracketed
from wiener_sym._printing.writers.breaking import BESIDE, Line
from wiener_sym._printing.writers.writer import IN_DECIMALS, Row, Writer

_INDENT = "    "
_UNBROKEN = "\0"
_UNDERLINES = {1: "=", 2: "-"}
_JOINTS = {",": ", ", ":": ": ", " ": " ", "": "", BESIDE: ",    ", IN_DECIMALS: f", {IN_DECIMALS} "}


class TextWriter(Writer):
    dash = "-"

    def __init__(self, digits: int, width: int) -> None:
        super().__init__(digits)
        self._width = width
        self.line_width, self.inline_width = width - len(_INDENT), width * 0.7

    def measure(self, box: Box) -> float:
        # A number asked for to many digits stays whole, so it must not force names on its neighbours.
        return max(len(re.sub(r"\d{40,}", "0" * 24, line)) for line in _rows(box))

    def _pieces(self, box: Box, room: float) -> Line | None:
        """On one line of text a fraction is as wide as both its parts, so it may break at the stroke."""
        if isinstance(box, Fraction) and all(self.measure(part) <= room - 8 for part in box.children):
            return [("", Product(box.children[:1])), ("/", bracketed(box.children[1]))]
        if isinstance(box, Fraction) and isinstance(below := box.children[1], Product):
            half = len(below.children) // 2
            halves = Product(below.children[:half]), Product(below.children[half:])
            if half > 1 and all(self.measure(part) <= room - 8 for part in (box.children[0], *halves)):
                return [("", Product(box.children[:1])), *(("/", bracketed(part)) for part in halves)]
        return super()._pieces(box, room)

    def heading(self, text: str, level: int) -> str:
        text = one_line(text)
        return f"{text}\n{_UNDERLINES[level] * min(len(text), self._width)}" if level in _UNDERLINES else text

    def paragraph(self, pieces: list[str | Box], lead: str = "") -> str:
        text = f"{one_line(lead)}. " if lead else ""
        text += "".join(one_line(p) if isinstance(p, str) else _plain(p).replace(" ", _UNBROKEN) for p in pieces)
        wrapped = textwrap.fill(
            text.rstrip().replace("\xa0", _UNBROKEN), self._width, break_long_words=False, break_on_hyphens=False
        )
        return wrapped.replace(_UNBROKEN, " ")

    def display(self, row: Row) -> str:
        """A formula takes no full stop, so that it can be copied."""
        *rows, last = self._formula_rows(row.left, row.lines)
        if row.number:
            last += f" ({row.number})".rjust(self._width - len(last))
        return "\n".join([*rows, last])

    def _formula_rows(self, left: Box, lines: list[Line]) -> list[str]:
        head = _rows(left)
        if len(head) > 1 or any(isinstance(box, Grid) for line in lines for _, box in line):
            lefts = [head, *[[" " * len(head[0])]] * (len(lines) - 1)]
            rights = ([part for joint, box in line for part in ([joint], _rows(box))] for line in lines)
            rows = (row for left, right in zip(lefts, rights, strict=True) for row in _beside([left, *right]))
            return [_INDENT + row.rstrip() for row in rows]
        written: list[str] = []
        for place, line in enumerate(lines):
            text = "".join(_JOINTS.get(joint, f" {joint} ") + _plain(box) for joint, box in line)
            if place and line[0][0] in (",", IN_DECIMALS):
                written[-1], text = written[-1] + ",", "  " + text[1:]
            indent = "  " if line[0][0] in "+-*/<" else ""
            written.append(_INDENT + (" " * len(head[0]) + indent if place else head[0]) + text)
        return written

    def table(self, header: list[str | Box], rows: list[list[str | Box]]) -> str:
        from rich import box as rules
        from rich.console import Console
        from rich.table import Table
        from rich.text import Text

        table = Table(box=rules.Box("    \n    \n -  \n    \n    \n    \n    \n    \n", ascii=True), show_edge=False)
        for title in header:
            table.add_column(Text(title if isinstance(title, str) else _plain(title)), overflow="fold")
        for row in rows:
            table.add_row(*(Text(one_line(cell) if isinstance(cell, str) else _plain(cell)) for cell in row))
        output = io.StringIO()
        Console(file=output, width=self._width - 3, color_system=None, force_jupyter=False, safe_box=False).print(table)
        return "\n".join(f"   {line}".rstrip() for line in output.getvalue().splitlines())

    def join(self, parts: list[str]) -> str:
        """Formulas follow one another, and their "where", without blank lines between."""
        text = ""
        for previous, part in zip(["", *parts], parts, strict=False):
            is_close = all((p.startswith(_INDENT) and "---" not in p) or p == "where" for p in (previous, part))
            if previous:
                text += "\n" if is_close else "\n\n"
            text += "  where" if part == "where" else part
        return text + "\n"


def _plain(box: Box) -> str:
    return one_line(box.text())


def _rows(box: Box) -> list[str]:
    """A matrix takes a line for each of its rows."""
    if isinstance(box, Product) and isinstance(box.children[0], Grid):
        return _beside([_rows(child) for child in box.children])
    if not isinstance(box, Grid):
        return [_plain(box)]
    cells = [[_plain(cell) for cell in row] for row in box.rows()]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["[ " + "  ".join(cell.center(w) for cell, w in zip(row, widths, strict=True)) + " ]" for row in cells]


def _beside(blocks: list[list[str]]) -> list[str]:
    height = max(map(len, blocks))
    columns = []
    for block in blocks:
        blank, above = " " * len(block[0]), (height - len(block)) // 2
        columns.append([*[blank] * above, *block, *[blank] * (height - len(block) - above)])
    return [" ".join(row) for row in zip(*columns, strict=True)]
