"""The step that opens the page of a filter."""

import sympy as sp

from wiener_sym._derivation import labels
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.labels import Names, process_at
from wiener_sym._derivation.statements import problem_lines
from wiener_sym._derivation.working.correlations import lag_label
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.spectra import show_model, state_model
from wiener_sym._printing.document import Exactly, Inline
from wiener_sym._theory.filters.solution import Solution

_MAX_LISTED = 8


def pose(page: Page, solution: Solution, which: str, *pieces: Inline) -> Names:
    """``which`` says what filter is wanted. Gives the names that the two processes have on this page."""
    problem = solution.problem
    d, x = problem.desired_name, problem.observed_name
    page.own(labels.TRANSFER, labels.RESPONSE, labels.ROC, labels.MSE, labels.UNFILTERED, labels.REDUCTION)
    new, renamed = state_model(page, problem_lines(problem), *(() if problem.model else (d, x)))
    d, x = renamed.get(d, d), renamed.get(x, x)
    known = {(x, x): problem.observed, (d, x): problem.cross}
    lists = {pair: list(map(page.write, R.table)) for pair, R in known.items() if R.table is not None}
    if problem.power_only:
        lists[d, d] = [page.write(problem.known_desired.at_zero(page.conditions.copy()))]
    page.model.listed.update(lists)
    page.step("Problem")
    page.say(f"Estimate {{}} from {{}} with the {which}", process_at(d), process_at(x), *pieces)
    page.say("that has the least mean-square error (MSE).")
    show_model(page, new)
    if lists and not new:
        page.say("We are given:")
    for pair, values in lists.items():
        given = [(lag_label(pair, lag), sp.S(value)) for lag, value in enumerate(values)]
        page.note(*given)
        page.claim(*(Equal(*sides) for sides in given))
        for place, (label, value) in enumerate(given[:_MAX_LISTED]):
            page.show(label, Exactly(value), joins=place > 0)
    if any(len(values) > _MAX_LISTED for values in lists.values()):
        page.say("The lists go on.")
    return Names(d, x)
