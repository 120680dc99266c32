"""The step that opens the page of a filter."""

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statements import problem_lines, process_lines
from wiener_sym._derivation.statistics.spectra import show_model, state_model
from wiener_sym._printing.document import Exactly, Inline, Rule
from wiener_sym._printing.labels import plain_label, subscripted
from wiener_sym._summaries import labels
from wiener_sym._summaries.labels import Names, kalman_label, marks, response_label, transfer_label, with_and
from wiener_sym._summaries.models import complex_remark, not_stationary
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.statistics import Statistics

_MAX_LISTED = 8


def pose(page: Page, solution: Solution) -> Names:
    """Gives the names that the processes have on this page."""
    problem, is_inner = solution.problem, page.inner_answer is not None
    given = problem.desired_name, *problem.observed_names
    page.own(labels.KALMAN_GAIN, labels.OFFSET, labels.ROC, labels.MSE, labels.UNFILTERED, labels.REDUCTION)
    page.own(labels.GAIN_OVER_POWER)
    new, renamed = state_model(page, problem_lines(problem), *(given if is_inner or not problem.model else ()))
    d, x, *others = (renamed.get(name, name) for name in given)
    names, first = Names(d, (x, *others)), problem.alone(0)
    for mark in marks(names.channels):
        page.own(transfer_label(*mark, time=page.time), response_label(*mark, time=page.time), kalman_label(*mark))
    known = {(x, x): first.observed, (d, x): first.cross}
    lists = {pair: list(map(page.write, R.table)) for pair, R in known.items() if R.table is not None}
    if first.observed.matrix is not None:
        del lists[x, x][1:]
    if problem.power_only:
        lists[d, d] = [page.write(problem.known_desired.at_zero(page.conditions.copy()))]
    page.model.listed.update(lists)
    if is_inner:
        page.say("It remains to estimate {} from the one channel", page.process_at(d))
        page.show(*page.model.lines[x, x])
        return names
    page.step("Problem")
    page.say("Estimate {} from", page.process_at(d))
    page.say_pieces(*with_and(list(map(page.process_at, names.channels))))
    _say_which(page, solution, names)
    page.say("that has the least mean-square error (MSE).")
    say_notes(page)
    show_model(page, new)
    if lists and not new:
        page.say("We are given:")
    if (matrix := first.observed.matrix) is not None:
        page.show(subscripted("R", x), Rule(sp.ImmutableMatrix([list(map(page.write, row)) for row in matrix])))
    for pair, values in lists.items():
        listed = [(page.lag_label(pair, lag), sp.S(value)) for lag, value in enumerate(values)]
        page.note(*listed)
        page.claim(*(Equal(*sides) for sides in listed))
        for place, (label, value) in enumerate(listed[:_MAX_LISTED]):
            page.show(label, Exactly(value), joins=place > 0)
    if any(len(values) > _MAX_LISTED for values in lists.values()):
        page.say("The lists go on.")
    if problem.is_complex:
        say_complex(page, "problem", problem)
    if problem.wandering:
        say_not_stationary(page, [renamed.get(name, name) for name in problem.wandering], is_filter=True)
    if any(problem.means):
        page.say("Correlations and spectra are of the processes less their means.")
    return names


def _say_which(page: Page, solution: Solution, names: Names) -> None:
    if solution.support is None:
        page.say(f"with the {solution.kind} filter")
        return
    lags = solution.support.lags
    if len(set(lags)) == 1:
        each = " of each" * (len(lags) > 1)
        page.say(f"with the filter on the lag{'s' * (len(lags[0]) > 1)} {{}}{each}", sp.Tuple(*lags[0]))
        return
    page.say("with the filter on")
    used = [(own, x) for own, x in zip(lags, names.channels, strict=True) if own]
    for place, (own, x) in enumerate(used):
        page.say(f"{'and ' * bool(place)}the lag{'s' * (len(own) > 1)} {{}} of {{}}", sp.Tuple(*own), plain_label(x))


def say_notes(page: Page) -> None:
    for note in note_blocks(page.conditions):
        if note not in page.memory:
            page.memory[note] = True
            page.say_pieces(*note.pieces)


def say_complex(page: Page, subject: str, taps_of: Problem | None = None) -> None:
    if "is complex" not in page.memory:
        page.memory["is complex"] = True
        page.say_pieces(*complex_remark(subject, taps_of).pieces)


def say_not_stationary(page: Page, names: list[str], *, is_filter: bool = False) -> None:
    page.say_pieces(*not_stationary(names, page.time, is_filter=is_filter).pieces)


def pose_process(page: Page, process: Statistics, task: str, *pieces: Inline) -> str:
    """The first {} of the ``task`` is the process. Gives the name that it has on this page."""
    name, lines = process_lines(process)
    new, renamed = state_model(page, lines)
    name = renamed.get(name, name)
    page.step("Problem")
    page.say(task, page.process_at(name), *pieces)
    say_notes(page)
    show_model(page, new)
    if process.is_complex:
        say_complex(page, "process")
    if not process.is_stationary:
        say_not_stationary(page, [name])
    if process.mixture.mean:
        page.say("Correlations and spectra are of the process less its mean.")
    return name
