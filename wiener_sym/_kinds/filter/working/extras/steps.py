"""The working of what is found on the way to a filter, and of what is read off from it."""

from collections.abc import Callable
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._derivation.endings import arrive, show_value
from wiener_sym._derivation.identities import Equal, Realises
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.routes import Work
from wiener_sym._derivation.statistics import correlations
from wiener_sym._derivation.statistics.pairs import show_sequence, show_spectrum
from wiener_sym._kinds.factor.working import sigma_of
from wiener_sym._kinds.filter.extras.steps import StepQuantities, causal_part_label, cross_pairs, observed_pairs
from wiener_sym._kinds.filter.recursion import difference_equation
from wiener_sym._kinds.filter.working.extras.filters import branches_of
from wiener_sym._kinds.filter.working.times import RULES
from wiener_sym._printing.document import Approximately, Rule
from wiener_sym._printing.unworked import Factors, Log10, factors, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import (
    MSE,
    REDUCTION,
    UNFILTERED,
    kalman_label,
    marks,
    part_of,
    response_label,
    tap_label,
)
from wiener_sym._theory.filters.offset import drift_in
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.model_lines import Pair


def _statistics(
    show: Callable[[Page, Pair, Correlation], None],
    pairs_of: Callable[[Solution], dict[Pair, Correlation]],
    page: Page,
    solution: Solution,
) -> None:
    given = solution.problem.desired_name, *solution.problem.observed_names
    names = page.names.d, *page.names.channels
    for (a, b), known in pairs_of(solution).items():
        if given.index(a) <= given.index(b):
            show(page, (names[given.index(a)], names[given.index(b)]), known)


def _causal(page: Page, solution: Solution) -> None:
    found = part_of(page.alphabet.standing(alphabet.FUNCTION).of(page.time.variable), "+")
    label, value = causal_part_label(page.names.d, page.names.x, solution), StepQuantities.causal.of(solution)
    if not page.is_defined(found):
        raise CannotWork
    scale = sigma_of(page, page.names.x) if page.method == "monic" else sp.S.One
    page.say(page.by(found))
    arrive(page, label, value, found / scale, page.definition(found) / scale)


def _unfiltered(page: Page, solution: Solution) -> None:
    if page.has_shown(UNFILTERED):
        return
    if solution.unfiltered_mse is sp.oo or drift_in(solution.problem):
        raise CannotWork
    d, x = page.names.d, page.names.channels[0]
    desired, observed = page.model.shifts(d), page.model.shifts(x)
    weights = {key: desired.get(key, 0) - observed.get(key, 0) for key in desired | observed}
    error = {key: weight for key, weight in weights.items() if weight != 0}
    total = correlations.combination(page, error, error, sp.S.Zero)
    page.say("With no filter the error is {}.", terms(page.process_at(d), -page.process_at(x)))
    correlations.work_out(page, total)
    if any(solution.problem.means):
        bias = terms(correlations.mean_on_page(page, d), -correlations.mean_on_page(page, x))
        page.say("Its variance and its squared mean add up to")
        page.define(UNFILTERED, terms(correlations.in_labels(page, total), page.square(Factors(bias))))
    else:
        page.say("Its power is")
        correlations.define_as_sum(page, UNFILTERED, total)
    arrive(page, UNFILTERED, solution.unfiltered_mse)


def _reduction(page: Page, solution: Solution) -> None:
    _unfiltered(page, solution)
    if solution.has_infinite_error or 0 in (solution.unfiltered_mse, solution.mse) or page.conditions.integers:
        raise CannotWork
    page.say(page.by(UNFILTERED, MSE))
    value = [] if page.has_parameters else [Approximately(solution.reduction_db)]
    page.show(REDUCTION, factors(sp.Integer(10), Log10(UNFILTERED / MSE)), *value)
    page.claim(Equal(REDUCTION, solution.reduction_db))


def _kalman_gain(page: Page, solution: Solution) -> None:
    page.say("This is the first value of the impulse response:")
    for place, (mark, branch) in enumerate(zip(marks(page.names.channels), solution.branches, strict=True)):
        first = RULES[page.time].first_value(response_label(*mark, time=page.time))
        show_value(page, kalman_label(*mark), branch.tap(0), Rule(first), joins=place > 0)


def _taps(page: Page, solution: Solution) -> None:
    """They need no step where the page has found them one by one."""
    lags = zip(solution.support.lags if solution.support else (), marks(page.names.channels), strict=True)
    if not all(page.has_shown(tap_label(lag, *mark)) for own, mark in lags for lag in own):
        raise CannotWork


def _recursion(page: Page, solution: Solution) -> None:
    """The page of a causal filter has its equation already."""
    if solution.kind == "causal":
        return
    estimate = sp.Function(f"{page.names.d}_hat")
    given = zip(solution.problem.observed_names, page.names.channels, strict=True)
    names = {sp.Function(f"{solution.problem.desired_name}_hat"): estimate}
    names |= {sp.Function(old): sp.Function(new) for old, new in given}
    right = difference_equation(solution).rhs
    right = right.xreplace({each: names[each.func](*each.args) for each in right.atoms(AppliedUndef)})
    branches = branches_of(page, solution)
    page.say("As a difference equation, the filter is")
    output = estimate(page.time.instant)
    show_value(page, output, right)
    for x, branch in zip(page.names.channels, branches, strict=True):
        page.claim(Realises(output, branch.transfer, tuple((y, sp.S.Zero) for y in page.names.channels if y != x)))


WORKING: dict[str, Work] = {
    "observed_correlation": partial(_statistics, show_sequence, observed_pairs),
    "cross_correlation": partial(_statistics, show_sequence, cross_pairs),
    "observed_spectrum": partial(_statistics, show_spectrum, observed_pairs),
    "cross_spectrum": partial(_statistics, show_spectrum, cross_pairs),
    "causal": _causal,
    "taps": _taps,
    "unfiltered_mse": _unfiltered,
    "reduction_db": _reduction,
    "kalman_gain": _kalman_gain,
    "difference_equation": _recursion,
    "differential_equation": _recursion,
}
