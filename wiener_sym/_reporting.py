"""The reports that ``verify`` and ``check`` return."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from types import FunctionType
from typing import Generic, Literal, TypeVar, cast

from wiener_sym._printing.document import Document, Paragraph, Table
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import entry_point, public
from wiener_sym._records import Value

_Field = TypeVar("_Field")


@public
class Report(Displayed):
    rows: tuple[VerificationRow, ...] | tuple[CheckRow, ...]

    @property
    def ok(self) -> bool:
        return bool(self.rows) and all(row.ok for row in self.rows)

    def __bool__(self) -> bool:
        return self.ok

    def __len__(self) -> int:
        return len(self.rows)


@dataclass(frozen=True)
class VerificationRow:
    """``digits`` is how far the two sides were seen to agree, and None for a proof or a yes-or-no test."""

    name: str
    ok: bool
    method: Literal["proof", "numerical"]
    digits: int | None = None
    detail: str = ""


@public
@dataclass(frozen=True, repr=False)
class VerificationReport(Report):
    """A row for each check. It is true when ``ok``."""

    rows: tuple[VerificationRow, ...]

    @property
    def digits(self) -> int | None:
        """The fewest digits of agreement that any numerical check reached."""
        return min((row.digits for row in self.rows if row.digits is not None), default=None)

    def __iter__(self) -> Iterator[VerificationRow]:
        return iter(self.rows)

    def _document(self) -> Document:
        header = ("Check", "Result", "How", "Digits", "Detail")
        digits = {row: "" if row.digits is None else str(row.digits) for row in self.rows}
        rows = [(row.name, "ok" if row.ok else "FAILED", row.method, digits[row], row.detail) for row in self.rows]
        failed = sum(not row.ok for row in self.rows)
        summary = f"{failed} of {len(rows)} checks failed." if failed else f"All {len(rows)} checks passed."
        return Document((Table(header, tuple(rows)).without_empty_columns(), Paragraph(summary)))


@public
class Verdict(StrEnum):
    """How an answer compares with the true value. The first that fits is the verdict."""

    exact = "exact"
    rounded = "rounded"
    close = "close"
    equivalent = "equivalent"
    coarse = "coarse"
    wrong = "wrong"
    undecided = "undecided"


ACCEPTED = (Verdict.exact, Verdict.rounded, Verdict.close, Verdict.equivalent)


class _WhenAsked(Generic[_Field]):
    """A field of a dataclass that may be given as a function, which is called when the field is first read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, row: object, owner: type) -> _Field:
        if row is None:
            # This tells the dataclass that the field has no default.
            raise AttributeError(self._name)
        if isinstance(compute := vars(row)[self._name], FunctionType):
            vars(row)[self._name] = entry_point(compute)()
        return cast(_Field, vars(row)[self._name])

    def __set__(self, row: object, value: _Field | Callable[[], _Field]) -> None:
        vars(row)[self._name] = value


@dataclass(frozen=True)
class CheckRow:
    """``given`` is the answer as text, and ``expected`` the result's own attribute of that name.

    The verdict waits for neither the hint nor ``expected``, which are worked out when they are first read.
    """

    name: str
    verdict: Verdict
    hint: _WhenAsked[str] = _WhenAsked()
    given: str  # type: ignore[misc]
    expected: _WhenAsked[Value | None] = _WhenAsked()

    @property
    def ok(self) -> bool:
        return self.verdict in ACCEPTED


@public
@dataclass(frozen=True, repr=False, eq=False)
class CheckReport(Report, Mapping[str, CheckRow]):
    """A row for each answer, by its name. It is true when ``ok``.

    When it is not, ``notes`` tell of input that could have been meant in another way.
    """

    rows: tuple[CheckRow, ...]
    notes: tuple[str, ...] = ()

    @classmethod
    def _of(cls, rows: Iterable[CheckRow], remarks: tuple[str, ...]) -> CheckReport:
        report = cls(tuple(rows))
        return report if report.ok else cls(report.rows, remarks)

    def __getitem__(self, name: str) -> CheckRow:
        return {row.name: row for row in self.rows}[name]

    def __iter__(self) -> Iterator[str]:
        return (row.name for row in self.rows)

    def _document(self) -> Document:
        return check_table([(row.name, row) for row in self.rows], self.notes)


def check_table(rows: list[tuple[str, CheckRow]], notes: Iterable[str]) -> Document:
    """The verdicts under the names given, and below them the hints, which are too long for a column."""
    cells = tuple((name, row.given, str(row.verdict)) for name, row in rows)
    hints = (Paragraph(f"{name}: {row.hint}") for name, row in rows if row.hint)
    remarks = (Paragraph(f"Note: {note}") for note in dict.fromkeys(notes))
    return Document((Table(("Quantity", "Answer", "Verdict"), cells), *hints, *remarks))
