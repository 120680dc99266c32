"""A document for LaTeX. A fragment needs amsmath; a whole document needs texlive-latex-recommended."""

from wiener_sym._printing.escaping import latex_text
from wiener_sym._printing.layout import JOINT_TEX, Box
from wiener_sym._printing.writers.breaking import Line
from wiener_sym._printing.writers.writer import BESIDE, ROUGHLY, WORDS, Writer

_PREAMBLE = r"""\documentclass[10pt,a4paper,fleqn]{article}
\usepackage{iftex}
\usepackage{amsmath}
\usepackage[hmargin=2cm,vmargin=2cm]{geometry}
\allowdisplaybreaks
\setlength{\jot}{3pt}
\setlength{\mathindent}{1em}
\AtBeginDocument{\setlength{\abovedisplayskip}{4pt}\setlength{\belowdisplayskip}{4pt}}
\raggedbottom
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\emergencystretch}{8em}
"""
_T1 = r"\usepackage[T1]{fontenc}"
_SECTIONS = {1: "section", 2: "subsection", 3: "subsubsection"}
_RELATIONS = {ROUGHLY: r"\approx", "=": "=", ":": r"\colon\;"}
_RELATIONS |= {words: rf"\quad\text{{{words} }}" for words in WORDS} | {BESIDE: r",\qquad"}
# The text is 17 cm wide, which is 96 digits at 10 pt.
_PAGE = 96
_DISPLAY = r"\begin{align*}", r"\end{align*}"


def whole_document(body: str) -> str:
    # Without Latin Modern the T1 fonts are bitmaps, so they are used only where a letter needs them.
    fallback = "" if body.isascii() else _T1
    fonts = rf"\IfFileExists{{lmodern.sty}}{{{_T1}\usepackage{{lmodern}}}}{{{fallback}}}"
    # LuaTeX and XeTeX have Unicode fonts. With T1 they would drop or change every letter past Latin-1.
    encodings = rf"\ifPDFTeX\usepackage[utf8]{{inputenc}}{fonts}\fi"
    return f"{_PREAMBLE}{encodings}\n\\begin{{document}}\n\n{body}\n\\end{{document}}\n"


def aligned_rows(left: Box, lines: list[Line]) -> list[str]:
    rows: list[str] = []
    for place, line in enumerate(lines):
        parts = [f"{_RELATIONS.get(j) or JOINT_TEX.get(j, j.strip() or '~')} {box.tex()}" for j, box in line]
        if place and line[0][0] == ",":
            rows[-1], parts[0] = rows[-1] + ",", line[0][1].tex()
        indent = "" if line[0][0] in _RELATIONS else r"\quad {}"
        rows.append(f"{'' if place else left.tex()} &{indent}{' '.join(parts)}".strip())
    return rows


class LatexWriter(Writer):
    # A formula's width is overestimated by more than this.
    line_width, inline_width = _PAGE + 4, 48

    def heading(self, text: str, level: int) -> str:
        return rf"\{_SECTIONS[level]}*{{\raggedright {latex_text(text)}}}"

    def paragraph(self, pieces: list[str | Box], lead: str = "") -> str:
        text = "".join(map(_inline, pieces))
        return rf"\smallskip\textbf{{{latex_text(lead)}.}} {text}" if lead else text

    def display(self, left: Box, lines: list[Line], number: int = 0) -> str:
        # Each formula is aligned within itself, so that one's long left side does not push another off the page.
        rows = " \\\\\n".join(aligned_rows(left, lines))
        tag = rf" \tag{{{number}}}" if number else ""
        return "\n".join((_DISPLAY[0], rf"&\begin{{aligned}}[b] {rows} \end{{aligned}}{tag}", _DISPLAY[1]))

    def table(self, header: list[str | Box], rows: list[list[str | Box]]) -> str:
        everything: list[list[str | Box]] = [header, *rows]
        natural = [max(map(_natural_width, column)) for column in zip(*everything, strict=True)]
        room = _PAGE - 2.4 * len(header)
        if sum(natural) <= room:
            cells, per_table = [list(map(_inline, row)) for row in everything], 30
        else:
            least = [max(map(_least_width, column)) for column in zip(*everything, strict=True)]
            slack = [min(n, 60) - min(m, 60) + 0.01 for n, m in zip(natural, least, strict=True)]
            widths = [m + (room - sum(least)) * s / sum(slack) for m, s in zip(least, slack, strict=True)]
            cells, per_table = [list(map(_wrapped, row, widths)) for row in everything], 4
        # There are several short tables, because one long one cannot break across pages.
        return "\n".join(_tabular(cells[0], cells[i : i + per_table]) for i in range(1, len(cells), per_table))

    def join(self, parts: list[str]) -> str:
        """Formulas that follow one another share a display, and no paragraph starts with one."""
        text = "\n\n".join(parts).replace(f"\n{_DISPLAY[1]}\n\n{_DISPLAY[0]}", " \\\\[1pt]")
        return text.replace(f"\n\n{_DISPLAY[0]}", f"\n{_DISPLAY[0]}").replace("\n\nwhere\n", "\nwhere\n") + "\n"


def _inline(piece: str | Box) -> str:
    return latex_text(piece) if isinstance(piece, str) else f"${piece.tex()}$"


def _natural_width(cell: str | Box) -> float:
    if isinstance(cell, str):
        return sum(1.6 if c.isupper() or c in "mw%@&<>=+" else 1.05 for c in cell)
    return cell.width()


def _least_width(cell: str | Box) -> float:
    if isinstance(cell, str):
        return max((min(_natural_width(word), 13) for word in cell.split()), default=1)
    return cell.width()


def _wrapped(cell: str | Box, width: float) -> str:
    return rf"\parbox[t]{{{width / _PAGE:.3f}\linewidth}}{{\raggedright\hspace{{0pt}}{_inline(cell)}\strut}}"


def _tabular(header: list[str], rows: list[list[str]]) -> str:
    lines = [" & ".join(row) + r" \tabularnewline[1pt]" for row in (header, *rows)]
    body = "\n".join([r"\hline", lines[0], r"\hline", *lines[1:], r"\hline"])
    opening = rf"\renewcommand{{\arraystretch}}{{1.15}}\begin{{tabular}}{{{'l' * len(header)}}}"
    return f"\\begin{{center}}{opening}\n{body}\n\\end{{tabular}}\\end{{center}}"
