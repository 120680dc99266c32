"""How a value enters the reader: as tokenized text, in its kind of time, and behind two guards on the errors."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import ParamSpec, TypeVar, cast

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import LimitError, WienerError, reworded
from wiener_sym._reading.syntax.labels import LeftSide, split_label
from wiener_sym._reading.text.layouts import on_one_line
from wiener_sym._reading.text.source import USE_CONTINUOUS, SourceText
from wiener_sym._reading.text.tokenizer import tokenize
from wiener_sym._reading.text.tokens import Token
from wiener_sym._symbols import DISCRETE, Time

_CONTINUOUS_SPELLINGS = re.compile(
    r"""/\s*d\s?t\b | \}\{\s*(?:d|\\mathrm\{d\})\s?t\b  # dx/dt
    | [^\W\d]\d?['′″](?![A-Za-z]) | \\d{1,3}ot(?![a-z]) | [\u0307\u0308ẋẍẏÿṡẇ]  # x' and its dotted forms
    | (?:\b[rR]e|ℜ)\W{0,4}s\b | \b[GHS](?:_\w{1,16})?\(s\)  # Re(s) and H(s)
    | (?:delta|δ)\(-?t\b | (?:exp|e\^)[({][^(){}]{0,30}(?<![A-Za-z_]{2})t\b  # delta(t) and exp(-2t)
    """,
    re.VERBOSE,
)

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Text:
    """Tokens, with the text they came from and the left side that stood before them."""

    source: SourceText
    tokens: Sequence[Token]
    label: LeftSide = field(default_factory=LeftSide)

    def part(self, tokens: Sequence[Token]) -> "Text":
        return Text(self.source, tokens)

    def unlabelled(self) -> "Text":
        label, tokens = split_label(self.tokens, self.source)
        return self if len(tokens) == len(self.tokens) else Text(self.source, tokens, label)


def time_of(value: object, time: Time) -> Time:
    """Return the time in which to read a value. Text that was tokenized in continuous time stays in it."""
    return value.source.time if isinstance(value, Text) and time == DISCRETE else time


def within_stack(reader: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Turn a RecursionError into a LimitError. SymPy needs many frames, and the caller may have used most of them."""

    @wraps(reader)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return reader(*args, **kwargs)
        except RecursionError:
            raise LimitError(
                f"The formula is nested past the limit of Python's stack. {_limits.NESTING.advice}"
            ) from None

    return guarded


def suggesting_continuous_time(reader: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Make the error say where to take a first argument that looks continuous, when discrete time refuses it."""

    @wraps(reader)
    def suggesting(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return reader(*args, **kwargs)
        except WienerError as error:
            value = args[0] if args else None
            time = time_of(value, cast(Time, kwargs["time"]))
            if time != DISCRETE or isinstance(error, LimitError) or USE_CONTINUOUS in str(error):
                raise
            if not _looks_continuous(value.source.text if isinstance(value, Text) else value):
                raise
            raise reworded(error, f"{error}\n{USE_CONTINUOUS}") from None

    return suggesting


def _looks_continuous(value: object) -> bool:
    """Tell whether text or a SymPy object, which discrete time has refused, is spelt as in continuous time."""
    if isinstance(value, str):
        return bool(_CONTINUOUS_SPELLINGS.search(value))
    if not isinstance(value, sp.Basic):
        return False
    return value.has(sp.Derivative, sp.re) or any(str(symbol) == "t" for symbol in value.free_symbols)


@suggesting_continuous_time
def tokenized(value: object, known: Mapping[str, sp.Expr] | None = None, *, time: Time) -> object:
    """Turn a string into Text, in which the names in ``known`` have those meanings. Leave anything else as it is."""
    if isinstance(value, str):
        _limits.FORMULA_LENGTH.check(len(value))
        source = on_one_line(SourceText(time, str(value), known or {}))
        return Text(source, tokenize(source))
    if isinstance(value, Text) and value.source.time != time_of(value, time):
        return replace(value, source=replace(value.source, time=time))
    return value
