"""The text being read, and errors that point into it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from wiener_sym._errors import ParseError

_MARGIN = 36
_ESCAPES = {"\a": r"\a", "\b": r"\b", "\t": r"\t", "\n": r"\n", "\v": r"\v", "\f": r"\f", "\r": r"\r"}


def visible(text: str) -> str:
    """The text with its control characters spelt out."""
    return "".join(c if c.isprintable() else _ESCAPES.get(c, ascii(c)[1:-1]) for c in text)


def shortened(text: str) -> str:
    return visible(text if len(text) <= 60 else f"{text[:28]}...{text[-28:]}")


@dataclass(frozen=True)
class SourceText:
    """Empty for input that was not text, whose errors have no place to show. ``known`` gives names their values."""

    text: str = ""
    known: Mapping[str, sp.Expr] = field(default_factory=dict)

    def quote(self, start: int, end: int) -> str:
        return shortened(self.text[start:end].strip())

    def pointing(self, at: int, message: str) -> str:
        if not self.text:
            return message
        before = ("..." if at > _MARGIN else "") + visible(self.text[max(0, at - _MARGIN) : at])
        after = visible(self.text[at : at + _MARGIN]) + ("..." if at + _MARGIN < len(self.text) else "")
        return f"{message}\n    {before}{after}\n    {' ' * len(before)}^"

    def error(self, at: int, message: str) -> ParseError:
        return ParseError(self.pointing(at, message))

    def ambiguous(self, at: int, first: str, second: str, mend: str = "Add parentheses.") -> ParseError:
        return self.error(at, f"This is ambiguous: it may mean {first} or {second}. {mend}")
