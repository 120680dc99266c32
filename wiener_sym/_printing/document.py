"""What is to be shown, apart from how: headings, sentences, formulas and tables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy as sp

from wiener_sym._printing.style import Style
from wiener_sym._records import Value

DEFAULT_DIGITS = 6


@dataclass(frozen=True)
class Approximately:
    """A value to be shown in decimals."""

    value: Value


@dataclass(frozen=True)
class Exactly:
    """A value to be shown with no rounding. If its numbers are too long for that, it is left out."""

    value: sp.Basic


@dataclass(frozen=True)
class Rule:
    """A general formula, such as a sum over all lags, of which the forms after it are the instance."""

    value: sp.Basic


@dataclass(frozen=True)
class Cited:
    """The number of an earlier equation."""

    number: int


# A bare formula keeps its short numbers, and has the others rounded.
Form: TypeAlias = sp.Basic | Approximately | Exactly | Rule

# A str is always plain text, whatever it contains.
Inline: TypeAlias = str | Approximately | Exactly | Cited | sp.Basic


def unwrapped(form: Form | Inline) -> Any:
    """Return a form's value, whichever way it is to be shown."""
    return form.value if isinstance(form, Approximately | Exactly | Rule) else form


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    fresh_names: bool = False


@dataclass(frozen=True, init=False)
class Paragraph:
    """``lead`` is a title that runs into the text."""

    pieces: tuple[Inline, ...]
    lead: str

    def __init__(self, *pieces: Inline, lead: str = "") -> None:
        object.__setattr__(self, "pieces", pieces)
        object.__setattr__(self, "lead", lead)


@dataclass(frozen=True)
class Display:
    """A line left = form = form ... One that ``joins`` shares the line before it, if there is room."""

    left: sp.Basic
    forms: tuple[Form, ...]
    number: int = 0
    joins: bool = False

    @classmethod
    def of(cls, left: sp.Basic, value: sp.Basic, in_letters: sp.Basic | None = None) -> Display:
        """Show the value exactly, and then in decimals."""
        return cls(left, (Exactly(value if in_letters is None else in_letters), Approximately(value)))


@dataclass(frozen=True)
class Where:
    """Defines the letters of the formulas above it."""

    definitions: tuple[Display, ...]


@dataclass(frozen=True)
class Aside:
    """A sentence that is shown only if an exact value has been left out since the last heading."""

    text: str


@dataclass(frozen=True)
class Table:
    header: tuple[str | sp.Basic, ...]
    rows: tuple[tuple[Inline, ...], ...]

    def without_empty_columns(self) -> Table:
        kept = [i for i in range(len(self.header)) if any(row[i] != "" for row in self.rows)]
        return Table(tuple(self.header[i] for i in kept), tuple(tuple(row[i] for i in kept) for row in self.rows))


# A Style holds for the blocks after it.
Block: TypeAlias = Heading | Paragraph | Display | Where | Aside | Table | Style


@dataclass(frozen=True)
class Document:
    blocks: tuple[Block, ...]
    title: str = ""
