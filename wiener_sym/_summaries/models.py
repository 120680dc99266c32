"""What a process or a problem shows when it is printed."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._printing.document import Block, Display, Document, Exactly, Paragraph
from wiener_sym._printing.labels import Label, mean_label, plain_label, subscripted
from wiener_sym._printing.style import Style
from wiener_sym._printing.unworked import At
from wiener_sym._summaries import alphabet, labels
from wiener_sym._summaries.labels import process_at, shown_lines, sides_of, with_and, words
from wiener_sym._summaries.lettering import Role
from wiener_sym._summaries.parameter_lines import note_blocks, parameter_blocks
from wiener_sym._symbols import Time
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.means import constant_mean, drift_order
from wiener_sym._theory.spectra.model_lines import ModelLine, names_in
from wiener_sym._theory.spectra.statistics import Statistics, at_lags, sequence_of
from wiener_sym._theory.transforms.frequency import InFrequency, as_typed, at_frequency

Line = tuple[sp.Basic, sp.Basic, Role | None]

_MAX_POLES_OF_PROCESS = 4


def statistic(processes: Collection[str], correlation: Correlation, conditions: Conditions) -> Display:
    """Show a statistic as a spectrum if it has one, and else as a correlation."""
    letter_s, letter_r = subscripted("S", *processes), subscripted("R", *processes)
    if correlation.matrix is not None:
        rows = [[written(value, conditions) for value in row] for row in correlation.matrix]
        return Display.of(letter_r, sp.ImmutableMatrix(rows))
    if correlation.table is not None:
        values = sp.Tuple(*(written(value, conditions) for value in correlation.table))
        return Display.of(letter_r.at("0, 1, ...", r"0, 1, \ldots"), values)
    if correlation.is_rational:
        return Display.of(letter_s.of(conditions.time.variable), correlation.spectrum_expr(conditions))
    return Display.of(letter_r.at("k"), correlation.expr(conditions.copy()))


def not_stationary(names: Sequence[str], time: Time, *, is_filter: bool = False) -> Paragraph:
    who = with_and(list(map(plain_label, names)))
    subject, verb = ("processes", "are") if len(names) > 1 else ("process", "is")
    reason = f" {verb} not stationary, since the model has a pole on {time.boundary}."
    formal = " Spectra with that pole are formal, as the limits of stable ones."
    return Paragraph(
        f"The {subject}{' ' * bool(who)}", *who, reason + formal + " This gives the steady-state filter." * is_filter
    )


def complex_remark(subject: str, taps_of: Problem | None = None) -> Paragraph:
    correlation = Label("R_ab(k) = E[a(n) b*(n - k)]", r"R_{ab}(k) = \mathrm{E}[a(n)\, b^{\ast}(n - k)]")
    other = Label("w^H x", r"w^{H} x")
    taps = [" A book that writes the estimate as ", other, " has the conjugates of these taps."]
    if taps_of is not None and taps_of.crosses[0].table is not None:
        R, p = (
            Label("R = E[x x^H]", r"R = \mathrm{E}[x\, x^{H}]"),
            Label("p = E[x d*]", r"p = \mathrm{E}[x\, d^{\ast}]"),
        )
        taps += [" But if the given numbers are such a book's ", R, " and ", p, ", the taps here are its w."]
    return Paragraph(f"The {subject} is complex, with ", correlation, ".", *taps * (taps_of is not None))


def spectrum_label(name: str | None, time: Time, *mark: str) -> Label:
    """Give S_x(z), or with a mark such as "+" the label of a factor."""
    letter = subscripted("S", *filter(None, [name]))
    return (letter.marked(*mark) if mark else letter).of(time.variable)


def spectrum_lines(label: Label, formula: sp.Expr, correlation: Correlation, conditions: Conditions) -> Iterator[Line]:
    """Give a spectrum, and then the same in the frequency if the problem was typed in that."""
    yield label, formula, None
    if conditions.typed_frequency and correlation.is_rational:
        own = InFrequency(correlation.rational, correlation.horizon, conditions, as_typed(conditions))
        value = own.response() if own.has_real_form else at_frequency(formula, conditions.time, own.variable)
        yield labels.at_frequency_label(label, own.variable, conditions.time), value, None


def sequence_lines(label: Label, correlation: Correlation, conditions: Conditions, *, is_even: bool) -> Iterator[Line]:
    """Give a correlation as a formula, or by its values where only some are known."""
    if correlation.is_partly_known:
        lags = correlation.known_lags(range(0 if is_even else -labels.MAX_LAGS_SHOWN, labels.MAX_LAGS_SHOWN))
        values = at_lags(correlation, lags, conditions, "correlation")
        yield from ((At(label, lag), value, None) for lag, value in zip(lags, values, strict=True))
    else:
        yield label, sequence_of(correlation, conditions, "correlation"), alphabet.RESIDUE


def correlation_lines(name: str | None, process: Statistics, most_poles: int) -> Iterator[Line]:
    """Give the autocorrelation, if there is one and it is short."""
    label, own = subscripted("R", *filter(None, [name])).of(process.time.lag), process.own
    if process.is_stationary and own.is_partly_known:
        yield from sequence_lines(label, own, process.conditions, is_even=True)
    elif process.is_stationary and own.rational.bottom.degree <= most_poles:
        yield label, process.autocorrelation, alphabet.RESIDUE


def _lines_of_process(name: str | None, process: Statistics) -> Iterator[Line]:
    if process.own.has_spectrum:
        yield spectrum_label(name, process.time), process.spectrum, None
    yield from correlation_lines(name, process, _MAX_POLES_OF_PROCESS)
    if process.mixture.mean and process.has_mean:
        yield words("mean"), process.mean, None


def remarks_on_process(name: str | None, process: Statistics) -> Iterator[Block]:
    if process.is_complex:
        yield complex_remark("process")
    if process.own.is_partly_known:
        yield Paragraph("Its autocorrelation is known at a few lags only.")
    if not process.is_stationary:
        yield not_stationary([name] if name else [], process.time)
    if not process.has_mean:
        yield Paragraph("Its mean drifts.")


def process_summary(name: str | None, process: Statistics) -> Document:
    lines = [Display.of(left, value) for left, value, _ in _lines_of_process(name, process)]
    has_formula = process.own.rational.bottom.degree <= _MAX_POLES_OF_PROCESS
    conditions = process.conditions if has_formula else process.posed_under
    opening = (
        Style.as_typed(conditions, [name, *process.parameters]),
        Paragraph(f"Process {name}" if name else "Process"),
    )
    parameters = parameter_blocks(process.parameters, conditions.stated())
    return Document((*opening, *lines, *remarks_on_process(name, process), *note_blocks(conditions), *parameters))


def statistics_blocks(problem: Problem) -> Iterator[Display]:
    d, channels, conditions = problem.desired_name, problem.observed_names, problem.conditions
    for (a, first), (b, second) in combinations_with_replacement(enumerate(channels), 2):
        yield statistic(dict.fromkeys((first, second)), problem.correlation(a, b), conditions)
    yield from (statistic((d, channel.name), channel.cross, conditions) for channel in problem.channels)
    if problem.desired is not None and problem.power_only:
        yield Display.of(subscripted("R", d).at(0), written(problem.desired.at_zero(conditions), conditions))
    elif problem.desired is not None:
        yield statistic([d], problem.desired, conditions)
    for name, mean in zip((d, *channels), problem.means, strict=True):
        if mean and not drift_order(mean):
            yield Display.of(mean_label(name), written(constant_mean(mean), conditions))


def task(problem: Problem, *, is_optimal: bool = True) -> Paragraph:
    desired = process_at(problem.desired_name, problem.time)
    observed = with_and([process_at(name, problem.time) for name in problem.observed_names])
    aim = " with the least" if is_optimal else ", and find the"
    return Paragraph("Estimate ", desired, " from ", *observed, f"{aim} mean-square error (", labels.MSE, ").")


def processes_of(problem: Problem) -> set[str]:
    return {problem.desired_name, *problem.observed_names, *names_in(problem.model)}


def problem_summary(problem: Problem) -> Document:
    model = [Display.of(*line) for line in shown_lines(sides_of(line, problem.time) for line in problem.model)]
    parameters = parameter_blocks(problem.parameters, problem.conditions.stated())
    remarks = [not_stationary(problem.wandering, problem.time)] if problem.wandering else []
    remarks += [complex_remark("problem")] * problem.is_complex + note_blocks(problem.conditions)
    style = Style.as_typed(problem.conditions, [*processes_of(problem), *problem.parameters])
    return Document((style, task(problem), *model, *statistics_blocks(problem), *remarks, *parameters))


def new_lines(lines: Iterable[ModelLine], stated: dict[sp.Expr, sp.Expr], time: Time) -> list[Display]:
    """Show those of the lines that do not stand above, and add them to the ``stated`` ones.

    These go by their left sides, since d(n) may mean something else in each part of a sheet.
    """
    sides = [sides_of(line, time) for line in lines]
    new = [line for line in sides if line not in stated.items()]
    stated.update(sides)
    return [Display(left, (Exactly(right),)) for left, right in shown_lines(new)]


def as_posed(problem: Problem, stated: dict[sp.Expr, sp.Expr], *, is_optimal: bool) -> list[Block]:
    given = new_lines(problem.model, stated, problem.time) if problem.model else statistics_blocks(problem)
    return [task(problem, is_optimal=is_optimal), *given]
