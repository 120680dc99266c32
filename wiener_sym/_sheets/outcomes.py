"""Answers a request, in the layout that it asks for."""

from dataclasses import dataclass

import sympy as sp

from wiener_sym._printing.document import Block, Document
from wiener_sym._results.request import Extras, Layout, Request, at_place
from wiener_sym._sheets.comparison import compared
from wiener_sym._sheets.entries import Entry, Outcome, as_part, sections
from wiener_sym._sheets.solving import letters_of, solved_parts


def outcome_of(request: Request, extras: Extras) -> Outcome:
    parts = []
    with letters_of(request):
        if request.layout is Layout.COMPARISON:
            return compared(request, extras)
        for part, result in solved_parts(request):
            with at_place(part.place):
                parts.append((part.find, Entry.of(result, part, request, extras)))
    return Single(parts[0][1]) if request.layout is Layout.SINGLE else SolutionSheet(request.title, parts)


@dataclass(frozen=True)
class Single(Outcome):
    entry: Entry

    def entries(self) -> list[Entry]:
        return [self.entry]

    def document(self) -> Document:
        return Document(tuple(sections([self.entry])[0]))

    def data(self, digits: int) -> dict[str, object]:
        return self.entry.data(digits)


@dataclass(frozen=True)
class SolutionSheet(Outcome):
    title: str
    parts: list[tuple[str, Entry]]

    def entries(self) -> list[Entry]:
        return [entry for _, entry in self.parts]

    def document(self) -> Document:
        blocks: list[Block] = []
        stated: dict[sp.Expr, sp.Expr] = {}
        for number, (entry, section) in enumerate(zip(self.entries(), sections(self.entries()), strict=True), 1):
            heading, style, *rest = as_part(number, section)
            # A derivation poses its own problem.
            blocks += [heading, style, *([] if entry.steps else entry.result._introduction(stated)), *rest]
        return Document(tuple(blocks), self.title)

    def data(self, digits: int) -> dict[str, object]:
        return {"title": self.title, "parts": [{"find": find} | entry.data(digits) for find, entry in self.parts]}
