"""The text being read, what it says about its parts, and errors that point into it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp

from wiener_sym._errors import ParseError, UnsupportedError
from wiener_sym._reading.text.vocabulary import NOTATIONS, Mode, Notation, likely_variables
from wiener_sym._symbols import DISCRETE, Time

USE_CONTINUOUS = (
    "For continuous time, import from wiener_sym.continuous, pass --continuous on the command line, "
    'or put time = "continuous" in an exercise file.'
)
USE_DISCRETE = (
    "For discrete time, import from wiener_sym rather than wiener_sym.continuous, and leave out --continuous "
    'or time = "continuous".'
)

_MARGIN = 36
_ESCAPES = {"\a": r"\a", "\b": r"\b", "\t": r"\t", "\n": r"\n", "\v": r"\v", "\f": r"\f", "\r": r"\r"}


def visible(text: str) -> str:
    """Return the text with its control characters spelt out."""
    return "".join(c if c.isprintable() else _ESCAPES.get(c, ascii(c)[1:-1]) for c in text)


def shortened(text: str) -> str:
    return visible(text if len(text) <= 60 else f"{text[:28]}...{text[-28:]}")


@dataclass(frozen=True)
class SourceText:
    """The text that is being read, and its kind of time. ``known`` gives some names their values.

    Input that was not text has an empty one, and its errors have no place to show. Respelt text keeps what was
    ``typed``, and the ``places`` in it of each character and the end, for errors to quote.
    """

    time: Time
    text: str = ""
    known: Mapping[str, sp.Expr] = field(default_factory=dict)
    typed: str = ""
    places: Sequence[int] = ()

    @property
    def notation(self) -> Notation:
        return NOTATIONS[self.time.name]

    def respelt(self, pattern: re.Pattern[str], *pieces: str | int | Callable[[re.Match[str]], str]) -> SourceText:
        """Replace each match by these pieces, each of which is new text, the number of a group, or a maker of text."""
        text: list[str] = []
        places: list[int] = []
        done = 0
        for match in pattern.finditer(self.text):
            text.append(self.text[done : match.start()])
            at = match.start()
            places += range(done, at)
            for piece in pieces:
                if isinstance(piece, int):
                    text.append(match[piece])
                    places += range(*match.span(piece))
                    at = match.end(piece)
                else:
                    text.append(piece(match) if callable(piece) else piece)
                    places += [at] * len(text[-1])
            done = match.end()
        if not text:
            return self
        places += range(done, len(self.text) + 1)
        whole = "".join([*text, self.text[done:]])
        return SourceText(self.time, whole, self.known, self._as_typed, tuple(map(self._place, places)))

    @property
    def _as_typed(self) -> str:
        return self.typed or self.text

    def _place(self, at: int) -> int:
        return self.places[min(at, len(self.text))] if self.places else at

    def quote(self, start: int, end: int) -> str:
        return shortened(self._as_typed[self._place(start) : self._place(end)].strip())

    def statement(self, start: int, end: int) -> str:
        """Return what was typed round this span, up to a semicolon on each side."""
        typed, start, last = self._as_typed, self._place(start), self._place(end - 1)
        return (typed[typed.rfind(";", 0, start) + 1 : last] + typed[last:].partition(";")[0]).strip()

    def pointing(self, at: int, message: str) -> str:
        """Return the message above an excerpt of the text, with a caret under the place."""
        if not self.text:
            return message
        typed, at = self._as_typed, self._place(at)
        before = ("..." if at > _MARGIN else "") + visible(typed[max(0, at - _MARGIN) : at])
        after = visible(typed[at : at + _MARGIN]) + ("..." if at + _MARGIN < len(typed) else "")
        return f"{message}\n    {before}{after}\n    {' ' * len(before)}^"

    def error(self, at: int, message: str) -> ParseError:
        return ParseError(self.pointing(at, message))

    def unsupported(self, at: int, message: str) -> UnsupportedError:
        return UnsupportedError(self.pointing(at, message))

    def ambiguous(self, at: int, first: str, second: str, mend: str = "Add parentheses.") -> ParseError:
        return self.error(at, f"This is ambiguous: it may mean {first} or {second}. {mend}")

    def discrete_refusal(self, at: int, what: str) -> UnsupportedError:
        """Return the error with which continuous time refuses what belongs to discrete time."""
        return self.unsupported(at, f"{what} is in discrete time, and this is continuous time. {USE_DISCRETE}")

    def require_discrete(self, at: int, what: str) -> None:
        if self.time != DISCRETE:
            raise self.discrete_refusal(at, what)


@dataclass(frozen=True)
class Context:
    """What a whole text says about its parts, before it is parsed."""

    source: SourceText
    mode: Mode
    words: frozenset[str] = frozenset()  # those that stand by themselves somewhere in the text
    letter: str | None = None  # the variable that a left side names, or the time in an equation
    processes: frozenset[str] = frozenset()
    subscripted: bool = False  # whether x_n is a sample
    in_model: bool = False  # a model reports an unknown process later, with the nearest name

    @cached_property
    def variables(self) -> frozenset[str]:
        """Return the letters that may be the variable."""
        if self.mode is Mode.SCALAR:
            return frozenset()
        if self.mode is Mode.EQUATION:
            return frozenset({self.letter} if self.letter else ())
        if self.letter and self.letter in self.words:
            return frozenset({self.letter})
        return likely_variables(self.words, self.letter, self.mode, self.source.time)
