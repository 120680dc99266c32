"""What follows from a filter's H(z): its impulse response, its offset and its difference equation."""

from collections.abc import Callable, Sequence

import sympy as sp

from wiener_sym._algebra.sided.two_sided import multiplied
from wiener_sym._derivation.identities import Realises
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.offset import show_offset
from wiener_sym._kinds.filter.working.times.rules import filter_rules
from wiener_sym._printing.notation import factors, terms
from wiener_sym._summaries.labels import OFFSET, Names
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.solution import Solution


def follow_up(
    page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch], work_error: Callable[[], sp.Expr]
) -> WorkedFilter:
    """Show all that follows from the transfer functions, which the page has. The error is left for later."""
    formulas: dict[sp.Basic, sp.Expr] = {}
    for branch in branches:
        formulas[branch.transfer] = branch.formula
        if (response := filter_rules(page).show_response(solution, branch)) is not None:
            formulas[branch.response] = response
    show_offset(page, solution, names, branches)
    if solution.kind != "causal":
        return WorkedFilter(formulas, work_error)
    if not isinstance(solution.branches[0], FixedLagBranch):
        _show_recursion(page, solution, names, branches)
    return WorkedFilter(formulas, work_error, branches)


def _show_recursion(page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]) -> None:
    rules, estimate = filter_rules(page), sp.Function(f"{names.d}_hat")
    inputs, coefficients = _over_one_denominator(page, solution, branches)
    # In s, both sides are thereby multiplied by s to the order.
    feedback = BRACKETS[page.time].with_coefficients(coefficients)
    first = feedback.lowest
    parts = [-c * rules.signal(estimate, first + lag) for lag, c in enumerate(coefficients) if lag]
    for x, own in zip(names.channels, inputs, strict=True):
        parts += [c * rules.signal(sp.Function(x), first + lag) for lag, c in own.items()]
    if page.is_defined(OFFSET):
        parts.append(factors(feedback.at_rest(), OFFSET))
        if feedback.degree:
            page.say(f"In the {rules.equation_kind} equation, the feedback builds the constant term up to this offset.")
    opening = rules.read_as_equation + ("and over a common denominator, " if len(branches) > 1 else "")
    page.say(opening + ("the estimate obeys" if first else "the estimate is"))
    output = rules.signal(estimate, first)
    page.mark_as_local(output)
    page.show(output, terms(*parts))
    for x, branch in zip(names.channels, branches, strict=True):
        page.claim(Realises(output, branch.transfer, tuple((y, sp.S.Zero) for y in names.channels if y != x)))


def _over_one_denominator(
    page: Page, solution: Solution, branches: Sequence[PageBranch]
) -> tuple[list[dict[int, sp.Expr]], Sequence[sp.Expr]]:
    """Return the numerator of each branch by lag, and the coefficients of the denominator that they share."""
    filters = [branch.H for branch in branches if branch.H is not None]
    if len(filters) < len(branches) or len({H.denominator for H in filters if H.scale != 0}) > 1:
        poles = solution.denominator.causal_poles
        return [branch.solved.numerator_over(poles) for branch in branches], list(map(page.write, multiplied(poles)))
    inputs = []
    for H in filters:
        first = H.numerator.lowest - int(H.advance) - H.denominator.lowest
        inputs.append({lag: H.scale * c for lag, c in enumerate(H.numerator.coefficients, first)})
    return inputs, max((H.denominator for H in filters), key=lambda bracket: bracket.degree).coefficients
