"""The step that ends every page."""

from collections.abc import Callable, Mapping

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import letters_in
from wiener_sym._kinds.filter.working.errors import infinite_error, show_reduction
from wiener_sym._printing.document import Approximately, Exactly, Form
from wiener_sym._printing.notation import plain
from wiener_sym._summaries.labels import MSE, OFFSET, Names, kalman_label, marks, transfer_label
from wiener_sym._theory.filters.solution import Solution

_MAX_LISTED = 5


def finish_filter(
    page: Page,
    solution: Solution,
    names: Names,
    filters: Mapping[sp.Basic, sp.Expr | None],
    work_error: Callable[[], sp.Expr],
) -> None:
    """The error, where the problem has one, and the answer. ``work_error`` shows the MSE and gives its formula.

    ``filters`` has the formulas for H(z) and h(n), and None for one that was not found.
    """
    answer = {label: formula for label, formula in filters.items() if formula is not None}
    branches = dict(zip(marks(names.channels), solution.branches, strict=True))
    gains = {label: branch for mark, branch in branches.items() if page.is_defined(label := kalman_label(*mark))}
    answer |= {label: page.definition(label) for label in (*gains, OFFSET) if page.is_defined(label)}
    if solution.problem.desired is not None:
        page.step("Error" if page.inner_answer is None else "Error of that filter")
        answer[MSE] = infinite_error(page, solution, names) if solution.has_infinite_error else work_error()
    if page.inner_answer is not None:
        page.inner_answer |= answer
        return
    exact: dict[sp.Basic, sp.Expr] = (
        {} if page.has_parameters else {label: branch.tap(0) for label, branch in gains.items()}
    )
    if page.has_parameters and page.time.is_continuous:
        exact = {label: branch.tap(0) for label, branch in gains.items()} | {page.transfer: solution.transfer}
        if page.response in answer:
            exact[page.response] = solution.impulse_response
    if MSE in answer:
        show_reduction(page, solution, names)
        exact[MSE] = solution.mse
    if answer:
        show_answer(page, answer, exact)
    labelled = {transfer_label(*mark, time=page.time): branch for mark, branch in branches.items()}
    page.claim(*(Equal(H, branch.transfer) for H, branch in labelled.items() if H in answer))


def show_answer(
    page: Page, formulas: Mapping[sp.Basic, sp.Expr], exact: Mapping[sp.Basic, sp.Expr] | None = None
) -> None:
    """Each formula with its values put in. ``exact`` has the solver's own form of some, to show if it is short."""
    page.step("Answer")
    lines: dict[sp.Basic, list[Form]] = {}
    for left, formula in formulas.items():
        known = (exact or {}).get(left)
        if known is not None and known.is_number:
            lines[left] = [*[Exactly(known)] * page.is_plain(known), Approximately(known)]
        else:
            lines[left] = (known is not None and page.with_solver(known)) or page.evaluated(formula) or [formula]
    left_in = {letter for forms in lines.values() if isinstance(forms[0], sp.Basic) for letter in letters_in(forms[0])}
    letters = sorted(filter(page.has_shown, left_in), key=lambda letter: (page.number_of(letter), str(letter)))
    if len(letters) > _MAX_LISTED:
        page.say("With the letters that are defined above,")
    elif letters:
        listing = ", ".join(["{}"] * (len(letters) - 1)) + " and " * (len(letters) > 1)
        page.say(f"With {listing}{{}} from {page.cite(*letters)},", *letters)
    elif any(isinstance(forms[0], Approximately) for forms in lines.values()):
        page.say("With the values put in, which are rounded only where they are printed,")
    else:
        page.say("With the values put in," if any(map(letters_in, formulas.values())) else "In all,")
    for place, (left, forms) in enumerate(lines.items()):
        page.show(left, *forms, joins=place > 0)
        if isinstance(forms[0], Approximately):
            page.note((left, plain(formulas[left])))
