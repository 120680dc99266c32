"""A document for LaTeX. A fragment needs amsmath; a whole document needs texlive-latex-recommended."""

import re
from collections import Counter
from hashlib import sha256
from typing import NamedTuple

from wiener_sym._errors import WienerError
from wiener_sym._printing.document import Document
from wiener_sym._printing.escaping import latex_text
from wiener_sym._printing.formulas.layout import JOINT_TEX, Atom, Box, Chain, Slashed
from wiener_sym._printing.writers.breaking import BESIDE
from wiener_sym._printing.writers.writer import IN_DECIMALS, ROUGHLY, Row, Writer

_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage{iftex}
\usepackage{amsmath}
\usepackage[textwidth=WIDTH,vmargin=2cm]{geometry}
\AtBeginDocument{\setlength{\abovedisplayskip}{6pt}\setlength{\belowdisplayskip}{6pt}%
  \setlength{\abovedisplayshortskip}{3pt}}
\raggedbottom
\setlength{\jot}{6pt}
\setlength{\parindent}{0pt}
\setlength{\parskip}{3pt}
\setlength{\emergencystretch}{8em}
"""
_T1 = r"\usepackage[T1]{fontenc}"
_SECTIONS = {1: "section", 2: "subsection", 3: "subsubsection"}
_RELATIONS = {ROUGHLY: r"\approx", "=": "=", ":": r"\colon\;"}
_JOINTS = JOINT_TEX | _RELATIONS | {IN_DECIMALS: rf",\quad\text{{{IN_DECIMALS}}}\;", BESIDE: r",\qquad", " ": "~"}
_POINTS = {"pt": 1, "bp": 1.00375, "mm": 2.84528, "cm": 28.4528, "in": 72.27}
# The width of a digit at 11 pt, in points, and the narrowest and the widest line.
_DIGIT, _NARROWEST, _WIDEST = 5.475, 70 * _POINTS["mm"], 400 * _POINTS["mm"]
# The lines of an 11 pt article, and of a document of our own.
_ARTICLE, _OWN_PAGE = "360pt", "170mm"
_MOST_LINES = 6
# This stands for the start of a label until the text is known. No text can hold it.
_LABEL = "\0"


class Setting(NamedTuple):
    """How LaTeX is to be used: as a whole document or in one, with labels that start so, and on lines so wide."""

    standalone: bool = True
    label: str | None = None
    width: str | None = None

    @property
    def line(self) -> float:
        """The width of a line in points."""
        width = (_OWN_PAGE if self.standalone else _ARTICLE) if self.width is None else str(self.width)
        found = re.fullmatch(rf"\s*(\d{{1,4}}(?:\.\d{{0,6}})?)\s*({'|'.join(_POINTS)})\s*", width)
        if found is None:
            raise WienerError(f'The width must be a length such as "108mm", in {", ".join(_POINTS)}.')
        if not _NARROWEST <= (points := float(found[1]) * _POINTS[found[2]]) <= _WIDEST:
            raise WienerError(f"The width must be from 70mm to 400mm, and {found[1]}{found[2]} is not.")
        return points

    def check(self) -> None:
        _ = self.line, self.start_of_labels("")

    def start_of_labels(self, body: str) -> str:
        """Unless it is given, a fragment's comes from its text, so that two in one document do not collide."""
        if self.label is None:
            return "eq:" if self.standalone else f"eq:{sha256(body.encode()).hexdigest()[:6]}:"
        if not isinstance(self.label, str) or not re.fullmatch(r"[A-Za-z0-9:._-]{1,60}", self.label):
            raise WienerError('The label must be up to 60 letters, digits and the signs : . _ -, such as "eq:causal".')
        return self.label + ":" * self.label[-1].isalnum()


WHOLE_DOCUMENT = Setting()


def latex_of(document: Document, digits: int, setting: Setting, figure: str | None = None) -> str:
    """``figure`` is the name of a picture's file, which then ends the text."""
    body = LatexWriter(digits, setting.line / _DIGIT).write(document)
    body = body.replace(_LABEL, setting.start_of_labels(body))
    if figure is not None:
        size = r"width=\linewidth,height=0.9\textheight,keepaspectratio"
        body += f"\n\\begin{{center}}\n\\includegraphics[{size}]{{{figure}}}\n\\end{{center}}\n"
    if not setting.standalone:
        # A formula in a sentence can leave TeX no good place to end the line.
        spacing = r"\sloppy\setlength{\emergencystretch}{8em}\setlength{\jot}{6pt}"
        return f"\\begingroup{spacing}\n{body}\\par\\endgroup\n"
    # Without Latin Modern the T1 fonts are bitmaps, so they are used only where a letter needs them.
    fallback = "" if body.isascii() else _T1
    fonts = rf"\IfFileExists{{lmodern.sty}}{{{_T1}\usepackage{{lmodern}}}}{{{fallback}}}"
    # LuaTeX and XeTeX have Unicode fonts. With T1 they would drop or change every letter past Latin-1.
    encodings = rf"\ifPDFTeX\usepackage[utf8]{{inputenc}}{fonts}\fi"
    preamble = _PREAMBLE.replace("WIDTH", f"{setting.line:.1f}pt") + "\\usepackage{graphicx}\n" * (figure is not None)
    return f"{preamble}{encodings}\n\\begin{{document}}\n\n{body}\n\\end{{document}}\n"


def aligned_rows(row: Row) -> list[str]:
    """Return the lines of a formula, each with its alignment mark."""
    rows: list[str] = []
    for place, line in enumerate(row.lines):
        parts = [f"{_JOINTS.get(joint, joint)} {box.tex()}" for joint, box in line]
        if place and parts[0].startswith(","):
            rows[-1], parts[0] = rows[-1] + ",", parts[0][1:]
        is_set_in = line[0][0] not in (*_RELATIONS, "") or (place and not row.lines[0][0][0])
        indent = r"\quad {}" if is_set_in else ""
        rows.append(f"{'' if place else row.left.tex()} &{indent}{' '.join(parts).strip()}".strip())
    return [*rows[:-1], rows[-1] + row.stop]


class LatexWriter(Writer):
    breaks_inline = True

    def __init__(self, digits: int, width: float) -> None:
        super().__init__(digits)
        self.line_width, self.inline_width = width, max(width / 2, 36)
        # How often each number has been given. The files of a report each start at 1.
        self._given: Counter[int] = Counter()

    def heading(self, text: str, level: int) -> str:
        return rf"\{_SECTIONS[level]}*{{{latex_text(text)}}}"

    def paragraph(self, pieces: list[str | Box], lead: str = "") -> str:
        text = "".join(map(_inline, pieces))
        return f"\\medskip\\noindent\\textbf{{{latex_text(lead)}.}} {text}".rstrip() if lead else text

    def _label(self, number: int) -> str:
        return f"{_LABEL}{number}" + (f"-{self._given[number]}" if self._given[number] > 1 else "")

    def citation(self, number: int) -> str | Box:
        return _Reference((), f"({number})", rf"\eqref{{{self._label(number)}}}")

    def displays(self, rows: list[Row]) -> list[str]:
        """Formulas share an environment while they fit with their signs one below the other."""
        groups: list[list[Row]] = []
        for row in rows:
            # A page can end only between two environments.
            has_room = groups and sum(len(own.lines) for own in (*groups[-1], row)) <= _MOST_LINES
            if has_room and self._width_of([*groups[-1], row]) <= self.line_width - 2:
                groups[-1].append(row)
            else:
                groups.append([row])
        return list(map(self._environment, groups))

    def _width_of(self, rows: list[Row]) -> float:
        right = max(self.length(line) for row in rows for line in row.lines)
        return max(self.measure(row.left) for row in rows) + right + 6 * any(row.number for row in rows)

    def _environment(self, rows: list[Row]) -> str:
        self._given.update(row.number for row in rows)
        is_numbered, lines = any(row.number for row in rows), list[str]()
        for row in rows:
            *earlier, last = aligned_rows(row)
            unnumbered = r" \notag" * is_numbered
            lines += [line + unnumbered for line in earlier]
            lines.append(rf"{last} \label{{{self._label(row.number)}}}" if row.number else last + unnumbered)
        name = ("align" if len(lines) > 1 else "equation") + "*" * (not is_numbered)
        body = " \\\\\n  ".join(lines)
        if len(lines) == 1:
            left = rows[0].left.tex()
            body = left + body[len(left) :].replace("&", "", 1)
        return f"\\begin{{{name}}}\n  {_tidied(body)}\n\\end{{{name}}}"

    def table(self, header: list[str | Box], rows: list[list[str | Box]]) -> str:
        everything: list[list[str | Box]] = [header, *rows]
        natural = [max(map(_natural_width, column)) for column in zip(*everything, strict=True)]
        least = [max(map(_least_width, column)) for column in zip(*everything, strict=True)]
        room = self.line_width - 2.4 * len(header)
        if sum(least) > room and len(header) > 2:
            # Each half of the columns gets a table, with the first column in both.
            middle = (len(header) + 1) // 2 + (len(header) > 3)
            halves = ([row[:middle] for row in everything], [[row[0], *row[middle:]] for row in everything])
            return "\n".join(self.table(half[0], half[1:]) for half in halves)
        if sum(natural) <= room:
            cells, per_table = [list(map(_inline, row)) for row in everything], 30
        else:
            slack = [min(n, 60) - min(m, 60) + 0.01 for n, m in zip(natural, least, strict=True)]
            widths = [m + (room - sum(least)) * s / sum(slack) for m, s in zip(least, slack, strict=True)]
            shares = [width / self.line_width for width in widths]
            cells, per_table = [list(map(_wrapped, row, shares)) for row in everything], 4
        # There are several short tables, because one long one cannot break across pages.
        return "\n".join(_tabular(cells[0], cells[i : i + per_table]) for i in range(1, len(cells), per_table))

    def join(self, parts: list[str]) -> str:
        """A displayed formula is part of its paragraph, which goes on until the next title."""
        text = re.sub(r"\n\n(?=\\begin\{(?:align|equation)|where\n)", "\n", "\n\n".join(parts))
        return re.sub(r"(\\end\{(?:align|equation)\*?\})\n\n(?!\\medskip|\\(?:sub)*section)", r"\1\n", text) + "\n"


class _Reference(Atom):
    """It stands in the text, and not in a formula."""


def _tidied(latex: str) -> str:
    """Take out the spaces and the empty groups that an author would not type."""
    return re.sub(r"(?<=[A-Za-z0-9])(?: +(?=[_^)\],.}])| ?\{\}(?=_\{\d)| (?= ))", "", latex)


def _inline(piece: str | Box) -> str:
    if isinstance(piece, str):
        return latex_text(piece)
    if isinstance(piece, _Reference):
        return piece.tex()
    # In braces, a fraction does not break at the end of a line.
    latex = _tidied(piece.tex()).strip()
    return f"${{{latex}}}$" if isinstance(piece, Slashed) else f"${latex}$"


def _natural_width(cell: str | Box) -> float:
    if isinstance(cell, str):
        return sum(1.6 if c.isupper() or c in "mw%@&<>=+" else 1.05 for c in cell)
    return cell.width


def _least_width(cell: str | Box) -> float:
    if isinstance(cell, str):
        return max((min(_natural_width(word), 13) for word in cell.split()), default=1)
    # TeX can end a line after each sign of a sum.
    return max(map(_least_width, cell.children)) + 3 if isinstance(cell, Chain) else cell.width


def _wrapped(cell: str | Box, share: float) -> str:
    return rf"\parbox[t]{{{share:.3f}\linewidth}}{{\raggedright\hspace{{0pt}}{_inline(cell)}\strut}}"


def _tabular(header: list[str], rows: list[list[str]]) -> str:
    lines = [" & ".join(row) + r" \\" for row in (header, *rows)]
    body = "\n".join([r"\hline", lines[0], r"\hline", *lines[1:], r"\hline"])
    # As a displayed formula, a table stays on the page of the words that lead into it.
    opening = rf"\renewcommand{{\arraystretch}}{{1.25}}\begin{{tabular}}{{{'l' * len(header)}}}"
    return f"\\begin{{equation*}}{opening}\n{body}\n\\end{{tabular}}\\end{{equation*}}"
