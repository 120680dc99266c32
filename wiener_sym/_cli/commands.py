"""The commands solve, predictor, factor and split."""

from argparse import Namespace
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import sympy as sp

from wiener_sym._cli.arguments import FILTERS
from wiener_sym._cli.as_json import ValueWriter, time_data
from wiener_sym._cli.posing import asked_time, posed_problem, source, time_of
from wiener_sym._cli.sheet import Entry, Outcome, as_part, sections
from wiener_sym._cli.transforms import read_transform
from wiener_sym._derivation.statements import process_lines
from wiener_sym._errors import WienerError, at
from wiener_sym._exercises.schema import read_exercise
from wiener_sym._exercises.solving import order_from, solve_filter, solved_parts, taps_from
from wiener_sym._interface.blocks import factorization_of, split_of
from wiener_sym._interface.linear_prediction import linear_predictor
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._printing.document import (
    Approximately,
    Block,
    Display,
    Document,
    Exactly,
    Heading,
    Inline,
    Paragraph,
    Table,
)
from wiener_sym._printing.number_style import NumberStyle
from wiener_sym._publishing import entry_point
from wiener_sym._reading import read_lags, read_rational, read_transfer
from wiener_sym._records import Equation
from wiener_sym._summaries.labels import shown_lines
from wiener_sym._summaries.models import statistics_blocks, task
from wiener_sym._summaries.results import title_of
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.statistics import Statistics

_PROBLEM_OPTIONS = (
    "signal",
    "noise",
    "channel",
    "model",
    "estimate",
    "observed",
    "filter",
    "taps",
    "predict",
    "smooth",
)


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
class AllFilters(Outcome):
    """The filters for one problem. In the place of one that does not exist stands the reason."""

    problem: Problem
    filters: dict[str, Entry | WienerError]

    def entries(self) -> list[Entry]:
        return [entry for entry in self.filters.values() if isinstance(entry, Entry)]

    def document(self) -> Document:
        blocks: list[Block] = []
        if not self.entries()[0].steps:
            blocks += [Heading("Problem"), *_as_posed(self.problem)]
        found = iter(sections(self.entries()))
        for kind, entry in self.filters.items():
            missing = (
                Heading(f"{'FIR' if kind == 'fir' else kind.capitalize()} Wiener filter: not found"),
                Paragraph(str(entry)),
            )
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
        # White noise in continuous time has infinite power, so every filter's reduction would be infinite.
        has_decibels = before is not None and not (self.problem.time.is_continuous and before == sp.oo)
        rows: list[tuple[Inline, ...]] = (
            [] if before is None else [(baseline, Approximately(before), "0" * has_decibels)]
        )
        for solution in solutions:
            decibels: Inline = ""
            if has_decibels and not solution.has_infinite_error:
                decibels = Approximately(solution.reduction_db if is_in_noise else solution.gain_over_power_db)
            rows.append((title_of(solution).replace(" Wiener filter", ""), Approximately(solution.mse), decibels))
        yield Heading("Comparison")
        yield Table(("Filter", "MSE", column), tuple(rows)).without_empty_columns()

    def data(self, digits: int) -> dict[str, object]:
        values = ValueWriter(digits, self.problem.time)
        model = [values.value(sp.Eq(*line, evaluate=False)) for line in shown_lines(self.problem.model)]
        return (
            time_data(self.problem.time)
            | {"model": model}
            | {
                kind: entry.data(digits) if isinstance(entry, Entry) else {"error": str(entry)}
                for kind, entry in self.filters.items()
            }
        )


@dataclass(frozen=True)
class SolutionSheet(Outcome):
    title: str
    parts: list[tuple[str, Entry]]

    def entries(self) -> list[Entry]:
        return [entry for _, entry in self.parts]

    def document(self) -> Document:
        blocks: list[Block] = []
        # By its left side, since d(n) may mean something else in each part.
        stated: dict[sp.Expr, sp.Expr] = {}
        for number, (entry, section) in enumerate(zip(self.entries(), sections(self.entries()), strict=True), 1):
            heading, *rest = as_part(number, section)
            blocks.append(heading)
            solved = entry.result._solved
            if isinstance(solved, Solution) and not entry.steps:
                blocks += [*_as_posed(solved.problem, stated.items()), Paragraph("The best filter is")]
                stated.update(solved.problem.model)
            elif isinstance(solved, Predictor | Statistics) and not entry.steps:
                process = solved if isinstance(solved, Statistics) else solved.process
                if given := _given(lines := process_lines(process)[1], stated.items()):
                    blocks += [NumberStyle.of(process.posed_under), Paragraph("From"), *given, Paragraph("we find")]
                stated.update(lines)
            blocks += rest
        return Document(tuple(blocks), self.title)

    def data(self, digits: int) -> dict[str, object]:
        return {"title": self.title, "parts": [{"find": find} | entry.data(digits) for find, entry in self.parts]}


def _as_posed(problem: Problem, stated: Container[Equation] = ()) -> list[Block]:
    """``stated`` are the lines of the model that stand above already."""
    given = _given(problem.model, stated) if problem.model else statistics_blocks(problem)
    return [NumberStyle.of(problem.conditions), task(problem), *given]


def _given(lines: Iterable[Equation], stated: Container[Equation]) -> list[Display]:
    new = shown_lines(line for line in lines if line not in stated)
    return [Display(left, (Exactly(right),)) for left, right in new]


def _solve(arguments: Namespace) -> Outcome:
    if arguments.exercise is not None:
        return _solve_file(arguments)
    if arguments.continuous and (arguments.taps is not None or arguments.filter == "fir"):
        raise WienerError(
            f"{'--filter fir' if arguments.taps is None else '--taps'} does not go with --continuous: an FIR filter "
            "belongs to discrete time. Continuous time has the noncausal and the causal filter."
        )
    if arguments.taps is not None and arguments.filter not in (None, "fir"):
        raise WienerError(f"--taps is for the FIR filter, and does not go with --filter {arguments.filter}.")
    with at("--taps"):
        taps = taps_from(arguments.taps)
    problem = posed_problem(arguments)
    filters: dict[str, Entry | WienerError] = {}
    kinds = [kind for kind in FILTERS if kind != "fir" or not arguments.continuous]
    for kind in [arguments.filter] if arguments.filter else kinds:
        try:
            result = solve_filter(problem, kind, taps)
        except WienerError as error:
            if arguments.filter or (kind == "fir" and arguments.taps is not None):
                raise
            filters[kind] = error
        else:
            filters[kind] = Entry.of(result, arguments)
    comparison = AllFilters(problem._problem, filters)
    if not comparison.entries():
        raise WienerError(str(filters["fir" if "fir" in kinds and problem._problem.is_stationary else "causal"]))
    return comparison


def _solve_file(arguments: Namespace) -> Outcome:
    if stray := [name for name in _PROBLEM_OPTIONS if getattr(arguments, name) is not None]:
        raise WienerError(
            f"--{stray[0].replace('observed', 'from')} does not go with the exercise file {arguments.exercise!r}, "
            "which states its own problem. If that is part of a formula, put the whole formula in quotes."
        )
    with at(arguments.exercise):
        exercise, parts = read_exercise(Path(arguments.exercise), asked_time(arguments)), []
        for part, result in solved_parts(exercise, tuple(arguments.assume)):
            with at(part.place):
                parts.append((part.find, Entry.of(result, arguments)))
    return SolutionSheet(exercise.title, parts)


@entry_point
def _predictor(arguments: Namespace) -> Outcome:
    if arguments.continuous:
        raise WienerError(
            "predictor belongs to discrete time. To predict in continuous time, use solve, as in: "
            'solve --continuous --signal "exp(-|tau|)" --predict T'
        )
    listed = read_lags(arguments.formula)
    if arguments.order is None and listed is None:
        raise WienerError("predictor needs --order, unless the autocorrelation is a list.")
    order = max(map(abs, listed)) if listed is not None and arguments.order is None else order_from(arguments.order)
    process = source(arguments.formula, "x", arguments.assume) if listed is None else arguments.formula
    return Single(Entry.of(linear_predictor(process, order, assume=arguments.assume), arguments))


def _factor(arguments: Namespace) -> Outcome:
    read_transform(read_rational, arguments.formula, arguments.assume, time_of(arguments))
    result = entry_point(factorization_of)(arguments.formula, arguments.assume, time_of(arguments))
    return Single(Entry.of(result, arguments))


def _split(arguments: Namespace) -> Outcome:
    read_transform(read_transfer, arguments.formula, arguments.assume, time_of(arguments), takes_roc=True)
    result = entry_point(split_of)(arguments.formula, arguments.roc, arguments.assume, time_of(arguments))
    return Single(Entry.of(result, arguments))


COMMANDS: dict[str, Callable[[Namespace], Outcome]] = {
    "solve": _solve,
    "predictor": _predictor,
    "factor": _factor,
    "split": _split,
}
