"""What follows from a filter's H(z): its impulse response, its offset and its difference equation."""

from collections.abc import Callable, Mapping, Sequence

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import multiplied
from wiener_sym._derivation.identities import Equal, Realises
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statistics.correlations import worked_means
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.working.branches import FILTERS, PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.times import RULES
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, mean_label, subscripted
from wiener_sym._printing.unworked import at, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries.labels import OFFSET, Names, tap_label
from wiener_sym._theory.filters.fir import FirBranch
from wiener_sym._theory.filters.given import GivenSolution
from wiener_sym._theory.filters.offset import drift_in
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.means import drift_near_one
from wiener_sym._theory.transforms.domain import domain_of


def follow_up(
    page: Page,
    solution: Solution,
    names: Names,
    branches: Sequence[PageBranch],
    work_error: Callable[[], sp.Expr],
    known: Mapping[sp.Basic, sp.Expr | None] | None = None,
) -> WorkedFilter:
    """Show all that follows from the transfer functions, which the page has. The error is left for later.

    ``known`` has the impulse responses that were shown already, with their formulas if they have any.
    """
    formulas: dict[sp.Basic, sp.Expr] = {}
    for branch in branches:
        formulas[branch.transfer] = branch.formula
        page.memory[FILTERS][id(branch.solved)] = branch.H
        if known and branch.response in known:
            response = known[branch.response]
        else:
            response = RULES[page.time].show_response(page, solution, branch)
        if response is not None:
            formulas[branch.response] = response
    show_offset(page, solution, names, branches)
    if solution.kind != "causal":
        return WorkedFilter(formulas, work_error)
    if solution.branches[0].is_rational and getattr(solution.branches[0], "horizon", 0) == 0:
        _show_recursion(page, solution, names, branches)
    return WorkedFilter(formulas, work_error, branches)


def _show_recursion(page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]) -> None:
    rules, estimate = RULES[page.time], sp.Function(f"{names.d}_hat")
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
            page.say(f"In a recursion, the offset is multiplied by the filter's denominator at {page.time.steady}.")
    page.say(f"As a {rules.equation_kind} equation, the filter is")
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
    inputs = [{lag - H.denominator.lowest: H.scale * c for lag, c in H.numerator_by_lag.items()} for H in filters]
    return inputs, max((H.denominator for H in filters), key=lambda bracket: bracket.degree).coefficients


def show_offset(page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]) -> None:
    if not any(solution.problem.means) or type(solution) is GivenSolution:
        return
    page.step("Offset")
    work = _under_drift if drift_in(solution.problem) else mean_of_error
    formula = work(page, solution, names, branches)
    if work is mean_of_error:
        page.say("The offset that makes the estimate unbiased is")
    page.define(OFFSET, formula)
    page.claim(Equal(OFFSET, solution.offset))


def _steady(page: Page) -> sp.Expr:
    """Return the value of z or s at frequency zero."""
    return page.write(domain_of(page.time).steady)


def mean_of_error(page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]) -> sp.Expr:
    """Lead to the mean of d - H x, and return its formula."""
    desired, *observed = worked_means(page, (names.d, *names.channels), solution.problem.means)
    page.say("The filter passes a constant with the gain")
    # The gains get letters of their own, since the quotient that defines H(z) may be 0/0 at z = 1.
    gains = {subscripted("H", *branch.mark).at(_steady(page)): _gain_at_rest(page, branch) for branch in branches}
    page.mark_as_local(*gains)
    page.define_together(gains.items())
    return terms(desired, *(-factors(*pair) for pair in zip(gains, observed, strict=True)))


def _gain_at_rest(page: Page, branch: PageBranch) -> sp.Expr:
    if isinstance(branch.solved, FirBranch) and all(
        page.is_defined(tap_label(i, *branch.mark)) for i in branch.solved.lags
    ):
        return terms(*(tap_label(lag, *branch.mark) for lag in branch.solved.lags))
    return page.write(branch.solved.near_one(1)[0]) if branch.H is None else branch.H.at_rest()


def _under_drift(page: Page, solution: Solution, names: Names, branches: Sequence[PageBranch]) -> sp.Expr:
    order, horizon, rules = drift_in(solution.problem), solution.problem.horizon, RULES[page.time]
    desired, *observed = (_trend(page, mean, order) for mean in solution.problem.means)
    now, totals = page.time.instant, rules.totals
    page.say(f"The pole at {page.time.steady} {rules.accumulates} the constant term into a trend.")
    page.say(f"Starting values do not affect the error, so we start the {totals} at {now} = 0.")
    page.say("The means are then")
    for name, trend in ((names.d, desired.xreplace({now: now + horizon})), *zip(names.channels, observed, strict=True)):
        page.show(mean_label(f"{name}({now})"), Rule(sp.expand(trend)), joins=True)
    index, passed = rules.convolution_index(page), []
    for place, (branch, trend) in enumerate(zip(branches, observed, strict=True)):
        term = factors(at(branch.response, index), sp.expand(trend.xreplace({now: -index})))
        first = -sp.oo if solution.kind == "noncausal" and not solution.is_causal_in(place) else sp.S.Zero
        passed.append(-page.habits.total(term, index, first, sp.oo))
    page.say(f"The filter follows the trend with a constant bias, which we find at {now} = 0:")
    page.show(OFFSET, Rule(terms(desired.xreplace({now: horizon}), *passed)))
    filters = [branch.H for branch in branches if branch.H is not None]
    if len(filters) < len(branches):
        return solution.offset
    parts = []
    for branch, H, trend in zip(branches, filters, observed, strict=True):
        weights, moments = sp.expand(trend.xreplace({now: -now})), _moments(page, branch, H, order, index)
        parts += [-factors(numbers_apart(weights.coeff(now, power)), moment) for power, moment in enumerate(moments)]
    return terms(desired.xreplace({now: horizon}), *parts)


def _moments(page: Page, branch: PageBranch, H: Product, order: int, index: sp.Symbol) -> list[Label]:
    """Work out the moments of the impulse response up to this order, and return their letters."""
    rules, variable, function = RULES[page.time], page.time.variable, ordinary(H.formula)
    moments = page.alphabet.family(("mu", "nu"), range(order + 1))
    weighted = [factors(index**power, at(branch.response, index)) for power in range(order + 1)]
    page.say(f"Write {{}} for the {rules.totals} of {{}}.", sp.Tuple(*moments), sp.Tuple(*weighted))
    if branch.mark:
        page.say("The first is {}:", subscripted("H", *branch.mark).at(_steady(page)))
    else:
        page.say(f"The first is H({_steady(page)}):")
    page.define(moments[0], H.at_rest())
    page.say(f"For each next one, differentiate, multiply by {{}}, and put {page.time.steady}:", rules.moment_factor)
    for moment in moments[1:]:
        function = rules.moment_factor * function.diff(variable)
        page.show(moment.of(variable), Rule(function))
        page.define(moment, function.xreplace({variable: _steady(page)}), joins=True)
    return moments


def _trend(page: Page, mean: RationalFunction, order: int) -> sp.Expr:
    """Return a drifting mean as a polynomial in time."""
    weights, rules = drift_near_one(mean.in_time(page.time), order), RULES[page.time]
    return sp.Add(*(page.write(weights[order - j]) * rules.accumulated_one(j) for j in range(order + 1)))
