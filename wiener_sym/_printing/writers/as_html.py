"""A document as one HTML page, which needs no network, no script and no installed font.

Its mathematics is the LaTeX of each formula, turned into MathML by latex2mathml. Each page carries a subset of STIX Two
Math from ``assets``, because without a maths font Chromium loses roots and Greek letters.
"""

import re
from base64 import b64encode
from html import escape
from importlib.resources import files
from pathlib import PurePath
from typing import NamedTuple

from wiener_sym._printing.document import Document, Heading
from wiener_sym._printing.escaping import one_line
from wiener_sym._printing.formulas.layout import Box, atom
from wiener_sym._printing.writers.as_latex import aligned_rows
from wiener_sym._printing.writers.mathml import mathml, with_names_kept
from wiener_sym._printing.writers.writer import Row, Writer

# Escaping is what keeps text harmless. This is a second line of defence.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:"
PICTURE_TYPES = {".png": "image/png", ".svg": "image/svg+xml", ".jpg": "image/jpeg", ".jpeg": "image/jpeg"}
_LONGEST_WORD = 14


class Picture(NamedTuple):
    """``name`` is that of its file, as LaTeX is to find it."""

    content: bytes
    name: str


class HtmlWriter(Writer):
    # The text is 96 digits wide, and a browser sets a formula a little wider than TeX does.
    line_width, inline_width = 86, 44

    def heading(self, text: str, level: int) -> str:
        return f"<h{level}>{_text(text)}</h{level}>"

    def paragraph(self, pieces: list[str | Box], lead: str = "") -> str:
        # A browser would break the line between a formula and the comma after it.
        text = re.sub(
            r"(<math>.*?</math>)([-,.;:)][a-z]{0,12})?",
            lambda found: f'<span class="unbroken">{found[0]}</span>' if found[2] else found[0],
            "".join(map(_inline, pieces)),
        )
        return f"<p><b>{_text(lead)}.</b> {text}</p>" if lead else f"<p>{text}</p>"

    def display(self, row: Row) -> str:
        left, lines, number, stop = row
        # With no left side, each row starts at the alignment mark. The empty group keeps a sign there binary.
        kept = [[(joint, with_names_kept(box)) for joint, box in line] for line in lines]
        rows = aligned_rows(Row(atom(""), kept, stop=stop))
        cells = [f"<div>{mathml(with_names_kept(left).tex() or '{}', displayed=True)}</div>"]
        cells += [f'<div class="line">{mathml("{}" + tex.removeprefix("&"), displayed=True)}</div>' for tex in rows]
        if number:
            cells.append(f'<div class="number">({number})</div>')
        return "\n".join(['<div class="display">', *cells, "</div>"])

    def table(self, header: list[str | Box], rows: list[list[str | Box]]) -> str:
        head, body = _row(header, "th"), "\n".join(_row(row, "td") for row in rows)
        return f'<div class="table"><table>\n<thead>{head}</thead>\n<tbody>\n{body}\n</tbody></table></div>'


def whole_page(document: Document, body: str, picture: Picture | None = None) -> str:
    assets = files(__package__) / "assets"
    font = _data_address((assets / "stix-two-math.woff").read_bytes(), "font/woff")
    headings = (block.text for block in document.blocks if isinstance(block, Heading))
    if picture is not None:
        source = _data_address(picture.content, PICTURE_TYPES[PurePath(picture.name).suffix.lower()])
        body += f'\n<img alt="Plots of the results" src="{source}">\n'
    page = f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{_text(document.title or next(headings, "wiener_sym"))}</title>
<style>
{(assets / "page.css").read_text(encoding="utf-8")}\
/* A subset of STIX Two Math, by the STIX Fonts Project Authors, under the SIL Open Font License 1.1. */
@font-face {{ font-family: "Page STIX"; src: url({font}); }}
</style>
</head>
<body>
{body}</body>
</html>
"""
    # In ASCII, the page survives a console or a redirection in any encoding.
    return page.encode("ascii", "xmlcharrefreplace").decode()


def _data_address(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def _text(text: str) -> str:
    return escape(one_line(text))


def _inline(piece: str | Box) -> str:
    return _text(piece) if isinstance(piece, str) else mathml(with_names_kept(piece).tex())


def _row(cells: list[str | Box], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}{_breaking(cell)}>{_inline(cell)}</{tag}>" for cell in cells) + "</tr>"


def _breaking(cell: str | Box) -> str:
    """Only a long word may be cut, or a crowded table would squeeze every column to one letter."""
    has_long_word = isinstance(cell, str) and any(len(word) > _LONGEST_WORD for word in cell.split())
    return ' class="long"' if has_long_word else ""
