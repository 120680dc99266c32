"""What a request found: results with their derivations and verification, as a document or as data."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import starmap
from typing import Any

from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._errors import WienerError, at
from wiener_sym._extras import require_no_parameters
from wiener_sym._interface.result import PlottedResult, Result
from wiener_sym._printing.document import Block, Document, Heading
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point
from wiener_sym._reporting import VerificationReport
from wiener_sym._results.manner import Manner
from wiener_sym._results.request import Extras, Part, Request
from wiener_sym._sheets.as_json import report_data, result_data
from wiener_sym._summaries.lettering import Lettering
from wiener_sym._summaries.parameter_lines import CONVENTION

_LEAST_DIGITS_VERIFIED = 30


@dataclass(frozen=True)
class Entry:
    """One result, with the extras that are asked for."""

    result: Result[Any]
    show: tuple[str, ...]
    manner: Manner
    derivation: Derivation | None
    verification: VerificationReport | None

    @classmethod
    def of(cls, result: Result[Any], part: Part, request: Request, extras: Extras) -> Entry:
        shared = request.manner if request.manner.method in result._methods() else replace(request.manner, method=None)
        manner = part.manner.over(shared)
        result._require_method(manner.method)
        result = result._in_notation(manner.notation)
        with at("show"):
            show = result._named([*part.show, *(name for name in (*request.show, *extras.show) if _has(result, name))])
        # It is built here, so that a refusal is put down to the right file and part.
        derivation = _derived([(result, show, manner)])[0] if extras.steps else None
        if not extras.verify:
            return cls(result, show, manner, derivation, None)
        announce("Verifying")
        rows = result.verify(max(extras.digits, _LEAST_DIGITS_VERIFIED), show).rows
        rows += () if derivation is None else derivation.verify().rows
        return cls(result, show, manner, derivation, VerificationReport(rows))

    @property
    def steps(self) -> bool:
        return self.derivation is not None

    @property
    def has_extras(self) -> bool:
        return self.steps or bool(self.show) or self.verification is not None

    @property
    def fails(self) -> bool:
        return self.verification is not None and not self.verification.ok

    def verification_blocks(self) -> Iterator[Block]:
        if self.verification is not None:
            yield Heading("Verification", 3)
            yield from self.verification._document().blocks

    def data(self, digits: int) -> dict[str, object]:
        data = result_data(self.result, digits, self.show, self.derivation)
        return data if self.verification is None else data | {"verification": report_data(self.verification)}


def _derived(tasks: Iterable[tuple[Result[Any], tuple[str, ...], Manner]]) -> list[Derivation]:
    from wiener_sym._derivation.routes import Task, derive

    return derive(*starmap(Task, tasks))


def _has(result: Result[Any], name: str) -> bool:
    return name == "all" or name in result._quantities()


def require_shown(entries: Sequence[Entry], extras: Extras) -> None:
    """Refuse a name in --show that none of the results has, with the reason that the first one gives."""
    with at("--show"):
        for name in extras.show:
            if entries and not any(_has(entry.result, name) for entry in entries):
                entries[0].result._named(name)


def require_method(entries: Sequence[Entry], method: str | None) -> None:
    """Refuse a --method that none of the results takes."""
    with at("--method"):
        if entries and not any(method in (None, *entry.result._methods()) for entry in entries):
            entries[0].result._require_method(method)


def sections(entries: Sequence[Entry]) -> list[list[Block]]:
    """Give the blocks of each from its heading on. They share their letters, and a derivation cites those before it."""
    if any(entry.steps for entry in entries):
        alone = entries[0].derivation if len(entries) == 1 else None
        derivations = [alone] if alone else _derived([(own.result, own.show, own.manner) for own in entries])
        documents = [derivation._document() for derivation in derivations]
    else:
        lettering = Lettering(letter for entry in entries for letter in entry.result._letters())
        documents = [entry_point(entry.result._summary)(lettering, entry.show) for entry in entries]
    found: list[list[Block]] = []
    for own, entry in zip(documents, entries, strict=True):
        # Once on a page is enough.
        is_stated = any(block is CONVENTION for section in found for block in section)
        blocks = (block for block in own.blocks if not (is_stated and block is CONVENTION))
        found.append([*blocks, *entry.verification_blocks()])
    return found


def as_part(number: int, section: Sequence[Block]) -> list[Block]:
    heading, *rest = section
    assert isinstance(heading, Heading)
    return [replace(heading, text=f"Part {number}: {heading.text}"), *rest]


class Outcome(ABC):
    """All that one request found."""

    @abstractmethod
    def entries(self) -> list[Entry]: ...

    @abstractmethod
    def document(self) -> Document: ...

    @abstractmethod
    def data(self, digits: int) -> dict[str, object]: ...

    def complaints(self) -> list[str]:
        return []

    def status(self) -> int:
        return int(any(entry.fails for entry in self.entries()))

    def subjects(self) -> list[Any]:
        """Give what a figure of the results shows."""
        results = [entry.result for entry in self.entries() if isinstance(entry.result, PlottedResult)]
        if not results:
            raise WienerError("--plot draws every result but a split, and this file asks for nothing else.")
        for result in results:
            require_no_parameters(result._solved.parameters, "A plot", "in the place of the letters")
        return [result._subject() for result in results]
