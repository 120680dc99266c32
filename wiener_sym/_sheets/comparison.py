"""The filters for one problem, side by side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from wiener_sym._errors import WienerError
from wiener_sym._kinds.filter.posing import posed_problem, solve_filter
from wiener_sym._kinds.filter.summary import NAMES, is_telling_baseline, title_of
from wiener_sym._printing.document import Approximately, Block, Document, Heading, Inline, Paragraph, Table
from wiener_sym._printing.unworked import ordinary
from wiener_sym._results.request import Extras, Request
from wiener_sym._sheets.as_json import ValueWriter, time_data
from wiener_sym._sheets.entries import Entry, Outcome, sections
from wiener_sym._sheets.solving import model_for
from wiener_sym._summaries.labels import shown_lines, sides_of
from wiener_sym._summaries.models import as_posed
from wiener_sym._theory.filters.problem import Problem


def compared(request: Request, extras: Extras) -> Comparison:
    """The parts differ only in what they find, so the problem is posed once."""
    problem = posed_problem(request.parts[0], model_for(request), request.assume)
    filters: dict[str, Entry | WienerError] = {}
    for part in request.parts:
        try:
            result = solve_filter(problem, part, request.assume)
        except WienerError as error:
            if not part.is_optional:
                raise
            filters[part.find] = error
        else:
            filters[part.find] = Entry.of(result, part, request, extras)
    comparison = Comparison(problem._problem, filters)
    if not comparison.entries():
        raise WienerError(str(filters["fir" if "fir" in filters and problem._problem.is_stationary else "causal"]))
    return comparison


@dataclass(frozen=True)
class Comparison(Outcome):
    """The filters for one problem. In the place of one that does not exist stands the reason."""

    problem: Problem
    filters: dict[str, Entry | WienerError]

    def entries(self) -> list[Entry]:
        return [entry for entry in self.filters.values() if isinstance(entry, Entry)]

    def document(self) -> Document:
        blocks: list[Block] = []
        if not self.entries()[0].steps:
            is_optimal = any(entry.result._solved.is_optimal for entry in self.entries())
            blocks += [
                Heading("Problem"),
                self.entries()[0].result._style(),
                *as_posed(self.problem, {}, is_optimal=is_optimal),
            ]
        found = iter(sections(self.entries()))
        for kind, entry in self.filters.items():
            missing = (Heading(f"{NAMES[kind]}: not found"), Paragraph(str(entry)))
            blocks += next(found) if isinstance(entry, Entry) else missing
        return Document((*blocks, *(self._table() if len(self.entries()) > 1 else ())))

    def _table(self) -> Iterator[Block]:
        solutions = [entry.result._solved for entry in self.entries()]
        first, is_in_noise = solutions[0], all(solution.has_fair_baseline for solution in solutions)
        if is_in_noise:
            baseline, column = "No filter", "Reduction (dB)"
            before = first.unfiltered_mse if first.has_unfiltered_error else None
        else:
            baseline, column = "No observation", "Desired power over MSE (dB)"
            before = None if first.desired_power is None else first.write(first.desired_power)
        has_decibels = before is not None and is_telling_baseline(before, self.problem.time)
        rows: list[tuple[Inline, ...]] = []
        if before is not None:
            rows.append((baseline, Approximately(before), "0" if has_decibels else ""))
        for solution in solutions:
            decibels: Inline = ""
            if has_decibels and not solution.has_infinite_error:
                decibels = Approximately(solution.reduction_db if is_in_noise else solution.gain_over_power_db)
            rows.append((title_of(solution).replace(" Wiener filter", ""), Approximately(solution.mse), decibels))
        yield Heading("Comparison")
        yield Table(("Filter", "MSE", column), tuple(rows)).without_empty_columns()

    def data(self, digits: int) -> dict[str, object]:
        values = ValueWriter(digits, self.problem.time)
        lines = shown_lines(sides_of(line, self.problem.time) for line in self.problem.model)
        model = [values.value(sp.Eq(left, ordinary(right), evaluate=False)) for left, right in lines]
        return (
            time_data(self.problem.time)
            | {"model": model}
            | {
                kind: entry.data(digits) if isinstance(entry, Entry) else {"error": str(entry)}
                for kind, entry in self.filters.items()
            }
        )
