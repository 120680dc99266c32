"""Answers that are copied from the product's own output, in which constants have names."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import sympy as sp

from wiener_sym import _reading as reading
from wiener_sym._algebra.named.forms import size
from wiener_sym._checking.question import Question
from wiener_sym._checking.reading.answer import flattened, items_of
from wiener_sym._errors import WienerError
from wiener_sym._printing.exact_text import ExactPrinter, NamingPrinter
from wiener_sym._printing.legends import LEGEND_START
from wiener_sym._printing.one_line import latex, text
from wiener_sym._printing.rendering import meanings_in
from wiener_sym._records import Value
from wiener_sym._results.traits import Trait
from wiener_sym._symbols import Time

_PLAIN_NAME = re.compile(r"\w+")
# A formula prints at least one character for so many of its parts.
_PARTS_PER_CHARACTER = 8
_BITS_PER_DIGIT = 4


def is_own_value(value: object, expected: Value, time: Time, as_returned: Callable[[Value], Value]) -> bool:
    """Recognise the result's value or a whole printing of it, which may be longer than the reader allows."""
    if isinstance(value, tuple | list) and isinstance(expected, tuple):
        return len(value) == len(expected) and all(
            map(partial(is_own_value, time=time, as_returned=as_returned), value, expected)
        )
    if not isinstance(value, str):
        return isinstance(value, sp.Basic) and value == expected
    items = flattened(expected)
    if LEGEND_START in value:
        # The legend must be its own too, since another result has other constants under the same names.
        return value.split() == str(as_returned(expected)).split()
    if sum(map(size, items)) > _PARTS_PER_CHARACTER * len(value):
        return False
    if any(r.p.bit_length() > _BITS_PER_DIGIT * len(value) for item in items for r in item.atoms(sp.Rational)):
        return False
    printers = (str, ExactPrinter().doprint, sp.latex, partial(text, time=time), partial(latex, time=time))
    # Python refuses to print a very long integer.
    with suppress(ValueError):
        return any(value.split() == printer(expected).split() for printer in printers)
    return False


@dataclass(frozen=True)
class Naming:
    """``values`` has the names that the reader can take as they are. ``texts`` has what to write for the others."""

    values: Mapping[str, sp.Expr]
    texts: Mapping[str, str]

    @classmethod
    def of(cls, meanings: Mapping[str, sp.Expr | str], parameters: set[sp.Symbol]) -> Naming:
        values, texts = {}, {}
        for place, (name, meaning) in enumerate(meanings.items()):
            if isinstance(meaning, str):
                texts[name] = f"({meaning})"
            elif _PLAIN_NAME.fullmatch(name):
                values[name] = items_of(meaning)[0]
            else:
                texts[name] = f"named_{place}"
                values[texts[name]] = items_of(meaning)[0]
        return cls(values | {symbol.name: symbol for symbol in parameters}, texts)

    def applied(self, value: object) -> object:
        if isinstance(value, list | tuple):
            return [self.applied(item) for item in value]
        return reading.spelt_out(value, self.texts) if isinstance(value, str) else value


def namings(question: Question[Any]) -> Iterator[Naming]:
    """Give the names of each way of printing, as each has its own order: the result's page, ``str``, and JSON."""
    solved, quantities = question.solved, list(question.result._usual([question.name]).values())
    yield Naming.of({}, solved.parameters)
    with suppress(WienerError):
        others, asked = question.printed_names(), [question.name] * question.quantity.has(Trait.ON_REQUEST)
        for meanings in meanings_in(question.result._summary(show=asked)):
            yield Naming.of(meanings | others, solved.parameters)
    for printer, printed in (
        (NamingPrinter(), [question.quantity]),
        (ExactPrinter(), [question.quantity]),
        (ExactPrinter(), quantities[: quantities.index(question.quantity) + 1]),
    ):
        for quantity in printed:
            with suppress(WienerError, ValueError):
                value = quantity.of(solved)
                printer.doprint(tuple(value) if isinstance(value, tuple) else value)
        if printer.named:
            yield Naming.of(printer.named, solved.parameters)
