"""What is to be shown, apart from how: headings, sentences, formulas and tables."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy as sp

from wiener_sym._notation.escaping import encodable
from wiener_sym._publishing import public

DEFAULT_DIGITS = 6
_WIDTH = 100


@dataclass(frozen=True)
class Approximately:
    """A value to be shown in decimals within a sentence or a table."""

    value: Any


# A str is always plain text, whatever it contains.
Inline: TypeAlias = str | Approximately | sp.Basic


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    fresh_names: bool = False


@dataclass(frozen=True, init=False)
class Paragraph:
    pieces: tuple[Inline, ...]

    def __init__(self, *pieces: Inline) -> None:
        object.__setattr__(self, "pieces", pieces)


@dataclass(frozen=True)
class Display:
    """left = right on a line of its own, exactly and then in decimals."""

    left: sp.Basic
    right: sp.Basic


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[tuple[Inline, ...], ...]

    def without_empty_columns(self) -> Table:
        kept = [i for i in range(len(self.header)) if any(row[i] != "" for row in self.rows)]
        return Table(tuple(self.header[i] for i in kept), tuple(tuple(row[i] for i in kept) for row in self.rows))


Block: TypeAlias = Heading | Paragraph | Display | Table


@dataclass(frozen=True)
class Document:
    blocks: tuple[Block, ...]
    title: str = ""

    def text(self, digits: int = DEFAULT_DIGITS, width: int = _WIDTH) -> str:
        from wiener_sym._notation.as_text import TextWriter

        return TextWriter(digits, width).write(self)

    def meanings(self) -> dict[str, sp.Expr | str]:
        """What the names in the last section of ``text()`` stand for: a value, or the text of a long part."""
        from wiener_sym._notation.as_text import TextWriter

        writer = TextWriter(DEFAULT_DIGITS, _WIDTH)
        writer.write(self)
        return {name: m if isinstance(m, sp.Expr) else m.text() for name, m in writer.glossary.meanings.items()}

    def markdown(self, digits: int = DEFAULT_DIGITS) -> str:
        from wiener_sym._notation.as_markdown import MarkdownWriter

        return MarkdownWriter(digits).write(self)

    def latex(self, digits: int = DEFAULT_DIGITS, standalone: bool = False) -> str:
        from wiener_sym._notation.as_latex import LatexWriter, whole_document

        body = LatexWriter(digits).write(self)
        return whole_document(body) if standalone else body


@public
class Displayed:
    """Prints as text in a terminal and as typeset mathematics in Jupyter."""

    def _document(self) -> Document:
        raise NotImplementedError

    def __repr__(self) -> str:
        return encodable(self._document().text().rstrip("\n"), getattr(sys.stdout, "encoding", None))

    # There is no _repr_latex_: VS Code would prefer it, and read the whole page as one formula.
    def _repr_markdown_(self) -> str:
        return self._document().markdown()
