"""The step that opens the page of a filter."""

import sympy as sp

from wiener_sym._derivation import labels
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.labels import Names, process_at
from wiener_sym._derivation.model_summaries import not_stationary
from wiener_sym._derivation.statements import problem_lines, process_lines
from wiener_sym._derivation.working.correlations import lag_label
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.spectra import show_model, state_model
from wiener_sym._printing.document import Exactly, Inline, Rule
from wiener_sym._printing.labels import subscripted
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.statistics import Statistics

_MAX_LISTED = 8


def pose(page: Page, solution: Solution, which: str, *pieces: Inline) -> Names:
    """``which`` says what filter is wanted. Gives the names that the two processes have on this page."""
    problem = solution.problem
    d, x = problem.desired_name, problem.observed_name
    page.own(labels.KALMAN_GAIN, labels.OFFSET)
    page.own(labels.TRANSFER, labels.RESPONSE, labels.ROC, labels.MSE, labels.UNFILTERED, labels.REDUCTION)
    new, renamed = state_model(page, problem_lines(problem), *(() if problem.model else (d, x)))
    d, x = renamed.get(d, d), renamed.get(x, x)
    known = {(x, x): problem.observed, (d, x): problem.cross}
    lists = {pair: list(map(page.write, R.table)) for pair, R in known.items() if R.table is not None}
    if problem.observed.matrix is not None:
        del lists[x, x][1:]
    if problem.power_only:
        lists[d, d] = [page.write(problem.known_desired.at_zero(page.conditions.copy()))]
    page.model.listed.update(lists)
    page.step("Problem")
    page.say(f"Estimate {{}} from {{}} with the {which}", process_at(d), process_at(x), *pieces)
    page.say("that has the least mean-square error (MSE).")
    show_model(page, new)
    if lists and not new:
        page.say("We are given:")
    if (matrix := problem.observed.matrix) is not None:
        page.show(subscripted("R", x), Rule(sp.ImmutableMatrix([list(map(page.write, row)) for row in matrix])))
    for pair, values in lists.items():
        given = [(lag_label(pair, lag), sp.S(value)) for lag, value in enumerate(values)]
        page.note(*given)
        page.claim(*(Equal(*sides) for sides in given))
        for place, (label, value) in enumerate(given[:_MAX_LISTED]):
            page.show(label, Exactly(value), joins=place > 0)
    if any(len(values) > _MAX_LISTED for values in lists.values()):
        page.say("The lists go on.")
    if problem.wandering:
        say_not_stationary(page, [renamed.get(name, name) for name in problem.wandering], is_filter=True)
    if any(problem.means):
        page.say("Correlations and spectra are of the processes less their means.")
    return Names(d, x)


def say_not_stationary(page: Page, names: list[str], *, is_filter: bool = False) -> None:
    pieces = not_stationary(names, is_filter=is_filter).pieces
    page.say("{}" * len(pieces), *pieces)


def pose_process(page: Page, process: Statistics, task: str, *pieces: Inline) -> str:
    """The first {} of the ``task`` is the process. Gives the name that it has on this page."""
    name, lines = process_lines(process)
    new, renamed = state_model(page, lines)
    name = renamed.get(name, name)
    page.step("Problem")
    page.say(task, process_at(name), *pieces)
    show_model(page, new)
    if not process.is_stationary:
        say_not_stationary(page, [name])
    if process.mixture.mean:
        page.say("Correlations and spectra are of the process less its mean.")
    return name
