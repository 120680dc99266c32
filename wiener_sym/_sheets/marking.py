"""Checks the answers of requests: a table for each file, and a summary."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from wiener_sym._checking.judge import as_text
from wiener_sym._errors import WienerError, at
from wiener_sym._kinds import KINDS
from wiener_sym._printing.document import Block, Document, Heading, Paragraph
from wiener_sym._printing.escaping import one_line
from wiener_sym._progress import within
from wiener_sym._reporting import CheckReport, CheckRow, Verdict, check_table
from wiener_sym._results.request import Extras, Part, Request
from wiener_sym._sheets.as_json import ValueWriter, reading_data
from wiener_sym._sheets.entries import Entry, Outcome, as_part, sections
from wiener_sym._sheets.messages import message_for
from wiener_sym._sheets.solving import letters_of, solved_parts


@dataclass(frozen=True)
class _CheckedPart:
    number: int
    find: str
    entry: Entry
    report: CheckReport
    refusals: tuple[str, ...]

    @classmethod
    def of(cls, number: int, part: Part, entry: Entry) -> _CheckedPart:
        """An answer that is refused gets a row of its own, and does not stop the others."""
        rows: list[CheckRow] = []
        refusals = []
        for name, value in part.answers.items():
            try:
                (row,) = entry.result.check(**{name: value}).rows
                # The hint is worked out here, so that its progress and its faults go to the right file.
                _ = row.hint
                rows.append(row)
            except WienerError as error:
                refusals.append(f"{part.place}: {error}")
                given = as_text(value, part.time)
                rows.append(CheckRow(name, Verdict.undecided, _first_line(str(error)), given, None))
        report = CheckReport._of(rows, entry.result._solved.posed_under.remarks)
        return cls(number, part.find, entry, report, tuple(refusals))


def _first_line(message: str) -> str:
    """Drop the lines that point at a column, which means nothing in running text."""
    return message.partition("\n")[0]


@dataclass(frozen=True)
class _CheckedFile:
    name: str
    title: str = ""
    parts: tuple[_CheckedPart, ...] = ()
    unanswered: tuple[int, ...] = ()
    refusal: str = ""

    @property
    def rows(self) -> list[CheckRow]:
        return [row for part in self.parts for row in part.report.rows]

    @property
    def ok(self) -> bool:
        return not self.refusal and all(row.ok for row in self.rows) and not any(p.entry.fails for p in self.parts)

    def blocks(self) -> Iterator[Block]:
        yield Heading(f"{self.name}: {self.title}" if self.title else self.name, fresh_names=True)
        if self.refusal:
            yield Paragraph(f"Refused: {_first_line(self.refusal)}")
            return
        named = [(f"Part {p.number} ({p.find}), {row.name}", row) for p in self.parts for row in p.report.rows]
        yield from check_table(named, (note for part in self.parts for note in part.report.notes)).blocks
        if self.unanswered:
            yield Paragraph(f"No answers are given for part {', '.join(map(str, self.unanswered))}.")
        entries = [part.entry for part in self.parts]
        if not any(entry.steps or entry.show for entry in entries):
            yield from (block for entry in entries for block in entry.verification_blocks())
            return
        for part, section in zip(self.parts, sections(entries), strict=True):
            yield from as_part(part.number, section)

    def data(self, digits: int) -> dict[str, object]:
        if self.refusal:
            return {"file": self.name, "ok": False, "error": self.refusal}
        return {
            "file": self.name,
            "title": self.title,
            "ok": self.ok,
            "parts": [_part_data(p, digits) for p in self.parts],
            "unanswered": self.unanswered,
        }


def _part_data(part: _CheckedPart, digits: int) -> dict[str, object]:
    values = ValueWriter(digits, part.entry.result._solved.time)
    answers = {
        row.name: {"given": row.given, "verdict": row.verdict, "ok": row.ok, "hint": row.hint}
        | {"expected": None if row.expected is None else values.value(row.expected)}
        for row in part.report.rows
    }
    extras = {"solution": part.entry.data(digits)} if part.entry.has_extras else {}
    about = {"part": part.number, "find": part.find} | reading_data(part.entry.result)
    return about | {"answers": answers} | values.definitions() | extras


@dataclass(frozen=True)
class Checked(Outcome):
    files: list[_CheckedFile]

    def entries(self) -> list[Entry]:
        return [part.entry for file in self.files for part in file.parts]

    def complaints(self) -> list[str]:
        return [
            f"{file.name}: {refusal}"
            for file in self.files
            for refusal in (file.refusal, *(refusal for part in file.parts for refusal in part.refusals))
            if refusal
        ]

    def status(self) -> int:
        return 2 if self.complaints() else int(not all(file.ok for file in self.files))

    def _tally(self) -> dict[str, int]:
        counts = Counter(row.verdict for file in self.files for row in file.rows)
        return {str(verdict): counts[verdict] for verdict in Verdict if counts[verdict]}

    def _unanswered(self) -> int:
        return sum(len(file.unanswered) for file in self.files)

    def document(self) -> Document:
        rows, refused = [row for file in self.files for row in file.rows], sum(bool(f.refusal) for f in self.files)
        tally = ", ".join(f"{count} {verdict}" for verdict, count in self._tally().items())
        sentences = [f"{sum(row.ok for row in rows)} of {len(rows)} answers accepted ({tally})."] if rows else []
        if blank := self._unanswered():
            sentences.append("1 part has no answer." if blank == 1 else f"{blank} parts have no answer.")
        sentences.append(f"{sum(file.ok for file in self.files)} of {len(self.files)} files passed.")
        sentences += [f"{refused} could not be checked."] if refused else []
        blocks = [block for file in self.files for block in file.blocks()]
        return Document((*blocks, Heading("Summary"), Paragraph(" ".join(sentences))))

    def data(self, digits: int) -> dict[str, object]:
        files = [file.data(digits) for file in self.files]
        return {"ok": self.status() == 0, "summary": self._tally(), "unanswered": self._unanswered(), "files": files}


def checked_files(names: Sequence[str], read: Callable[[str], Request], extras: Extras) -> Checked:
    """Check the request that is ``read`` under each name. One that is refused does not stop the others."""
    # All are loaded, so that a quantity of another kind is told from a misspelt one.
    for kind in KINDS:
        kind.load(kind.result)
    files = []
    for number, name in enumerate(names, 1):
        with within(f"File {number} of {len(names)}, {one_line(name)}"):
            try:
                files.append(_checked_file(name, read(name), extras))
            except Exception as error:  # noqa: BLE001
                files.append(_CheckedFile(name, refusal=message_for(error)))
    return Checked(files)


def _checked_file(name: str, request: Request, extras: Extras) -> _CheckedFile:
    parts = []
    with letters_of(request):
        for number, (part, result) in enumerate(solved_parts(request), 1):
            if part.answers:
                with at(part.place):
                    parts.append(_CheckedPart.of(number, part, Entry.of(result, part, request, extras)))
    if not parts:
        raise WienerError('It has no answers, so there is nothing to check. Add answers = { mse = "0.33" } to a part.')
    unanswered = tuple(number for number, part in enumerate(request.parts, 1) if not part.answers)
    return _CheckedFile(name, request.title, tuple(parts), unanswered)
