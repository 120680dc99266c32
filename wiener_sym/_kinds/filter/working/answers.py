"""What ends the page of a filter: its Kalman gain, its error and the answer."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, show_answer
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.errors import infinite_error
from wiener_sym._kinds.filter.working.reduction import show_reduction
from wiener_sym._kinds.filter.working.times.rules import filter_rules
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import ordinary
from wiener_sym._summaries.labels import MSE, OFFSET, Names, kalman_label, marks, response_label
from wiener_sym._theory.filters.solution import Solution


def filter_labels(page: Page, *mark: str) -> tuple[Label, Label, Label]:
    """Return the labels of a channel's transfer function, its impulse response and its gain."""
    return page.transfer_of(*mark), response_label(*mark, time=page.time), kalman_label(*mark)


def note_gains(page: Page, solution: Solution, branches: Sequence[PageBranch]) -> list[sp.Expr]:
    """Record the Kalman gain of each branch, if the filter shows one, and return how a sentence gives them."""
    shown = []
    for branch in branches if solution.shows_kalman_gain else ():
        H, label, solved = branch.H, kalman_label(*branch.mark), branch.solved.tap(0)
        gain = solved
        if H is not None and H.ends[0] == BRACKETS[page.time].first_proper_power:
            gain = ordinary(H.scale) * H.numerator.coefficients[0]
        shown.append(filter_rules(page).first_value(branch.response) if H is None else gain)
        page.note((label, gain))
        page.claim(Equal(label, solved))
    return shown


def with_error(
    page: Page, solution: Solution, names: Names, worked: WorkedFilter, title: str
) -> dict[sp.Basic, sp.Expr]:
    """Write the step for the error, if the problem has one, and return all the formulas for the answer."""
    defined = filter(page.is_defined, (*_gain_labels(names), OFFSET))
    answer = worked.formulas | {label: page.definition(label) for label in defined}
    if solution.problem.desired is not None:
        page.step(title)
        answer[MSE] = infinite_error(page, solution, names) if solution.has_infinite_error else worked.work_error()
    return answer


def finish(page: Page, solution: Solution, names: Names, worked: WorkedFilter) -> None:
    rules, gains = filter_rules(page), note_gains(page, solution, worked.branches)
    if len(gains) > 1:
        page.say("The weights of the newest samples, {}, are the steady-state Kalman gains.", sp.Tuple(*gains))
    elif gains:
        page.say(f"The weight of the newest {rules.newest}, {{}}, is the steady-state Kalman gain.", *gains)
    answer = with_error(page, solution, names, worked, "Error")
    with_gains = {label: b for label, b in zip(_gain_labels(names), solution.branches, strict=True) if label in answer}
    exact = rules.solver_formulas(solution, with_gains, answer)
    if MSE in answer:
        show_reduction(page, solution, names)
        exact[MSE] = solution.mse
    if answer:
        show_answer(page, answer, exact)
    for mark, branch in zip(marks(names.channels), solution.branches, strict=True):
        if page.transfer_of(*mark) in answer:
            page.claim(Equal(page.transfer_of(*mark), branch.transfer))


def _gain_labels(names: Names) -> list[Label]:
    return [kalman_label(*mark) for mark in marks(names.channels)]
