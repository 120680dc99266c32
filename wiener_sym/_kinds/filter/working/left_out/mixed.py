"""The filter that is two-sided in some channels: take out what they explain, and filter the remainders causally."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations_with_replacement

import sympy as sp

from wiener_sym._derivation.identities import Equal, OneSided
from wiener_sym._derivation.page import CannotWork, Page, matrix_times
from wiener_sym._derivation.statistics.spectra import spectrum_of
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter, free_name
from wiener_sym._kinds.filter.working.left_out.differences import show_difference
from wiener_sym._kinds.filter.working.noncausal import show_region
from wiener_sym._kinds.filter.working.posing import enter_sum, spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, subscripted
from wiener_sym._printing.unworked import factors, terms
from wiener_sym._summaries.labels import Names, marks, transform_of
from wiener_sym._theory.filters.left_out.mixed import MixedSolution
from wiener_sym._theory.filters.solution import Solution

# For d and for each causal channel, the label and the value of the filter from each two-sided channel.
_Estimators = dict[str, list[tuple[Label, Product]]]
_Work = Callable[[Page, Solution, Names], WorkedFilter]


def mixed_route(page: Page, solution: MixedSolution, names: Names, work_causal: _Work) -> WorkedFilter:
    spectra_of_problem(page, solution.problem, names)
    if (desired := solution.problem.desired) is not None and desired.is_rational and not solution.problem.power_only:
        spectrum_of(page, names.d, names.d, desired)
    page.step("Remainders")
    estimators = _show_estimators(page, solution, names)
    inner, remainders = _show_remainders(page, solution, names, estimators)
    page.step("Causal filter for the remainders")
    page.say_all(
        "It remains to estimate {} from the present and past of {}.",
        [page.process_at(remainders.d)],
        list(map(page.process_at, remainders.channels)),
    )
    worked = work_causal(page, inner, remainders)
    branches, known = _show_filters(page, solution, names, estimators, remainders, worked)
    show_region(page, solution, branches)

    def work_error() -> sp.Expr:
        page.say("The error is that of the estimate of {}.", page.process_at(remainders.d))
        return worked.work_error()

    return follow_up(page, solution, names, branches, work_error, known)


def _S(page: Page, names: Names, a: str, b: str) -> sp.Expr:
    """The page has a label for S_ab only where a comes no later than b."""
    order = names.d, *names.channels
    return page.S(a, b) if order.index(a) <= order.index(b) else page.mirror(page.S(b, a))


def _show_estimators(page: Page, solution: MixedSolution, names: Names) -> _Estimators:
    two_sided, S = [names.channels[u] for u in solution.two_sided], partial(_S, page, names)
    targets = [names.d, *(names.channels[c] for c in solution.causal)]
    stem, found = page.alphabet.stem(("N", "W", "T")).name, _Estimators()
    page.say_all(
        "The noncausal filters that estimate {} from {}",
        list(map(page.process_at, targets)),
        list(map(page.process_at, two_sided)),
    )
    for target, filters in zip(targets, (solution.A, *solution.B), strict=True):
        labels = [subscripted(stem, target, *mark).at("z") for mark in marks(two_sided)]
        found[target] = [(label, Product.exactly(H, page.conditions)) for label, H in zip(labels, filters, strict=True)]
    if len(two_sided) == 1:
        page.say("are")
        for target, ((label, H),) in found.items():
            page.show(label, S(target, *two_sided) / S(*two_sided, *two_sided), H.formula)
        return found
    page.say("solve")
    matrix = [[S(a, b) for a in two_sided] for b in two_sided]
    for target, row in found.items():
        page.show(
            matrix_times(matrix, [label for label, _ in row]),
            Rule(sp.ImmutableMatrix([S(target, b) for b in two_sided])),
        )
    page.say("Cramer's rule gives")
    for target, row in found.items():
        page.show_together((label, H.formula) for label, H in row)
        sums = (sp.Add(*(label * entry for (label, _), entry in zip(row, own, strict=True))) for own in matrix)
        page.claim(*(Equal(total, S(target, b)) for total, b in zip(sums, two_sided, strict=True)))
    return found


def _show_remainders(
    page: Page, solution: MixedSolution, names: Names, estimators: _Estimators
) -> tuple[Solution, Names]:
    """Show what the two-sided channels leave, and return the solution for that, with the names of its processes."""
    problem, two_sided = solution.inner.problem, [names.channels[u] for u in solution.two_sided]
    d, y = free_name(page, "c", "b", "g"), free_name(page, "y", "g", "q")
    own = [y] if problem.has_one_channel else [f"{y}{place + 1}" for place in range(len(problem.channels))]
    channels = tuple(replace(channel, name=name) for channel, name in zip(problem.channels, own, strict=True))
    problem = replace(problem, channels=channels, desired_name=d)
    remainders, origins = enter_sum(page, problem), dict(zip((d, *own), estimators, strict=True))
    page.say("They leave the remainders")
    for place, (name, target) in enumerate(origins.items()):
        inputs = zip(estimators[target], two_sided, strict=True)
        explained = (-factors(label, transform_of(x, page.time)) for (label, _), x in inputs)
        whole = transform_of(target, page.time)
        page.show_rule(transform_of(name, page.time), terms(whole, *explained), joins=place > 0)
    page.say_all(
        "which are uncorrelated with {} at every lag. So their spectra are", [*map(page.process_at, two_sided)]
    )
    for a, b in combinations_with_replacement(origins, 2):
        if (a, b) in page.model.given and page.model.given[a, b].letter == "S":
            inputs = zip(estimators[origins[a]], two_sided, strict=True)
            explained = (-factors(label, _S(page, names, x, origins[b])) for (label, _), x in inputs)
            rule = terms(_S(page, names, origins[a], origins[b]), *explained)
            page.show(page.S(a, b), rule, page.model.given[a, b].formula)
        elif (a, b) in page.model.given:
            page.show(*page.model.lines[a, b])
    return replace(solution.inner, problem=problem), remainders


def _show_filters(
    page: Page, solution: MixedSolution, names: Names, estimators: _Estimators, remainders: Names, worked: WorkedFilter
) -> tuple[list[PageBranch], dict[sp.Basic, sp.Expr | None]]:
    """Show the filter of each channel. Return those, and the impulse responses that need no more working."""
    page.step("Whole filter")
    page.say("A causal channel enters the estimate through its remainder alone, so")
    branches, known = dict[int, PageBranch](), dict[sp.Basic, sp.Expr | None]()
    products = {branch.mark: branch.H for branch in worked.branches}
    for place, (c, mark) in enumerate(zip(solution.causal, marks(remainders.channels), strict=True)):
        inner = PageBranch(solution.branches[c], products.get(mark), mark)
        own = branches[c] = inner._replace(mark=(names.channels[c],))
        page.show(own.transfer, inner.transfer, own.formula, joins=place > 0)
        page.claim(OneSided(own.transfer, True))
        known[own.response] = worked.formulas.get(inner.response)
        if known[own.response] is not None:
            page.note((own.response, inner.response))
    causal, (direct, *rows) = list(branches.values()), estimators.values()
    page.say("A two-sided channel enters through the estimate of {}, and with a minus sign", page.process_at(names.d))
    page.say(
        "through each remainder." if len(causal) > 1 else "through {}.",
        *[page.process_at(remainders.channels[0])] * (len(causal) == 1),
    )
    for column, u in enumerate(solution.two_sided):
        (label, A), passed = direct[column], [row[column] for row in rows]
        rule = terms(label, *(-factors(own.transfer, each) for own, (each, _) in zip(causal, passed, strict=True)))
        branch = PageBranch(solution.branches[u], None, (names.channels[u],))
        branches[u] = show_difference(page, branch, rule, partial(_parts, page, A, causal, [B for _, B in passed]))
    return [branches[place] for place in sorted(branches)], known


def _parts(page: Page, A: Product, causal: Sequence[PageBranch], B: Sequence[Product]) -> list[Product]:
    parts = [with_poles_sided(page, A)]
    for branch, each in zip(causal, B, strict=True):
        if branch.H is None:
            raise CannotWork
        parts.append(Product(sp.S.NegativeOne) * branch.H * with_poles_sided(page, each))
    return parts
