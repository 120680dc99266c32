"""What a request found: results with their derivations and verification, as a document or as data."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wiener_sym._errors import WienerError
from wiener_sym._extras import require_no_parameters
from wiener_sym._interface.result import PlottedResult, Result
from wiener_sym._printing.document import Block, Document, Heading
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point
from wiener_sym._reporting import VerificationReport
from wiener_sym._results.request import Extras
from wiener_sym._sheets.as_json import report_data, result_data
from wiener_sym._summaries.lettering import Lettering
from wiener_sym._summaries.parameter_lines import CONVENTION

_LEAST_DIGITS_VERIFIED = 30


@dataclass(frozen=True)
class Entry:
    """One result, with the extras that are asked for."""

    result: Result[Any]
    steps: bool
    verification: VerificationReport | None

    @classmethod
    def of(cls, result: Result[Any], extras: Extras) -> Entry:
        if extras.steps:
            # Built here, so that a refusal is put down to the right file and part.
            announce("Deriving")
            _ = result.derivation
        if not extras.verify:
            return cls(result, extras.steps, None)
        announce("Verifying")
        rows = result.verify(max(extras.digits, _LEAST_DIGITS_VERIFIED)).rows
        rows += result.derivation.verify().rows if extras.steps else ()
        return cls(result, extras.steps, VerificationReport(rows))

    @property
    def fails(self) -> bool:
        return self.verification is not None and not self.verification.ok

    def verification_blocks(self) -> Iterator[Block]:
        if self.verification is not None:
            yield Heading("Verification", 3)
            yield from self.verification._document().blocks

    def data(self, digits: int) -> dict[str, object]:
        data = result_data(self.result, digits, steps=self.steps)
        return data if self.verification is None else data | {"verification": report_data(self.verification)}


def sections(entries: Sequence[Entry]) -> list[list[Block]]:
    """Give the blocks of each from its heading on. They share their letters, and a derivation cites those before it."""
    results = [entry.result for entry in entries]
    if any(entry.steps for entry in entries):
        from wiener_sym._derivation.routes import derive

        derivations = derive(*results) if len(results) > 1 else [results[0].derivation]
        documents = [derivation._document() for derivation in derivations]
    else:
        lettering = Lettering(symbol.name for result in results for symbol in result._solved.parameters)
        documents = [entry_point(result._summary)(lettering) for result in results]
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
