"""A document in the Markdown that both Jupyter and GitHub display."""

import re

from wiener_sym._printing.escaping import markdown_text
from wiener_sym._printing.formulas.layout import Box
from wiener_sym._printing.writers.as_latex import aligned_rows
from wiener_sym._printing.writers.writer import Row, Writer

_MARKUP = (
    # A backslash before punctuation is an escape.
    (r"\\\\(?:\[\dpt\])?", r"\\cr"),
    (r"\\[,;] ?", " "),
    # A tag or a quotation.
    (r"< ?", r"\\lt "),
    (r"> ?", r"\\gt "),
    # Emphasis, which an underscore can open only after a space or punctuation, and never before a space.
    (r"(?<![A-Za-z0-9\\])_", " _ "),
    # A link.
    (r"\]\(", "] ("),
)


class MarkdownWriter(Writer):
    line_width, inline_width = 76, 50

    def heading(self, text: str, level: int) -> str:
        return f"{'#' * (level + 1)} {markdown_text(text)}"

    def paragraph(self, pieces: list[str | Box], lead: str = "") -> str:
        text = "".join(map(_inline, pieces))
        return f"**{markdown_text(lead)}.** {text}" if lead else text

    def display(self, row: Row) -> str:
        rows = " \\\\\n".join(aligned_rows(row))
        if row.number:
            # GitHub mislays a \tag.
            rows += rf" \qquad ({row.number})"
        return _portable(f"$$\n\\begin{{aligned}}\n{rows}\n\\end{{aligned}}\n$$")

    def table(self, header: list[str | Box], rows: list[list[str | Box]]) -> str:
        lines = [list(map(_inline, header)), ["---"] * len(header), *(list(map(_inline, row)) for row in rows)]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _inline(piece: str | Box) -> str:
    return markdown_text(piece) if isinstance(piece, str) else f"${_portable(piece.tex()).strip()}$"


def _portable(latex: str) -> str:
    """Write the same mathematics with nothing that Markdown acts on. GitHub parses the Markdown first."""
    for pattern, harmless in _MARKUP:
        latex = re.sub(pattern, harmless, latex)
    return latex
