"""What is to be shown, apart from how: headings, sentences, formulas and tables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import sympy as sp

from wiener_sym._records import Value

DEFAULT_DIGITS = 6


@dataclass(frozen=True)
class Approximately:
    """A value to be shown in decimals within a sentence or a table."""

    value: Value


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
