"""What ends the page of a filter: its error, how much the filter gains, and the answer."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, letters_in, show_answer
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.errors import infinite_error
from wiener_sym._printing.document import Approximately
from wiener_sym._printing.unworked import Factors, Log10, factors, ordinary
from wiener_sym._summaries import labels
from wiener_sym._summaries.labels import MSE, OFFSET, Names, marks
from wiener_sym._theory.filters.solution import Solution


def finish(page: Page, solution: Solution, names: Names, worked: WorkedFilter) -> None:
    _say_kalman_gain(page, solution, worked.branches)
    answer, exact = dict(worked.formulas), dict[sp.Basic, sp.Expr]()
    if page.is_defined(OFFSET):
        answer[OFFSET], exact[OFFSET] = page.definition(OFFSET), solution.offset
    if solution.support is not None and page.time.is_continuous:
        exact |= {labels.tap_label(lag): solution.only_branch.tap(lag) for lag in solution.support.lags[0]}
    opening = "The filter is" if len(names.channels) == 1 else "The filters are"
    if solution.problem.desired is not None:
        page.step("Error")
        is_hopeless = solution.has_infinite_error and solution.is_optimal
        opening = opening.rpartition(" ")[0] + " and the error are" if answer else "The error is"
        answer[MSE] = infinite_error(page, solution, names) if is_hopeless else worked.work_error()
        ending = page.latest_line(MSE).forms[-1] if page.has_shown(MSE) else None
        if isinstance(ending, sp.Expr) and letters_in(ending):
            answer[MSE] = ending
        else:
            exact[MSE] = solution.mse
        _say_reduction(page, solution, names)
    if answer:
        show_answer(page, opening, answer, exact)
    for mark, branch in zip(marks(names.channels), solution.branches, strict=True):
        if page.transfer_of(*mark) in answer:
            page.claim(Equal(page.transfer_of(*mark), branch.transfer))


def _say_kalman_gain(page: Page, solution: Solution, branches: Sequence[PageBranch]) -> None:
    """Only for a signal in white noise is the filter the Kalman filter that books compare it with."""
    if branches and solution.is_optimal and solution.problem.is_signal_in_white_noise and (H := branches[0].H):
        gain = ordinary(H.scale) * H.numerator.coefficients[0]
        if H.below and H.ends[0] == BRACKETS[page.time].first_proper_power:
            state = [page.process_at(page.names.d)] if H.degree_below > 1 else []
            page.say("Here {} is the steady-state Kalman gain" + " for {}" * len(state) + ".", gain, *state)
            page.claim(Equal(gain, branches[0].solved.tap(0)))


def _say_reduction(page: Page, solution: Solution, names: Names) -> None:
    """Compare the error with the noise, if that is one process whose power the page has."""
    if page.has_parameters or len(names.channels) > 1 or any(solution.problem.means) or solution.has_infinite_error:
        return
    if not (solution.has_fair_baseline and solution.is_optimal) or solution.mse == 0 or page.time.is_continuous:
        return
    noises = [path for path in page.model.inputs.get(names.x, ()) if path != (names.d, 1)]
    if len(noises) != 1 or noises[0].gain != 1 or not solution.has_unfiltered_error:
        return
    pair = noises[0].source, noises[0].source
    if page.model.white_variance(*pair) is not None or page.is_known(page.lag_label(pair, 0)):
        variance = solution.unfiltered_mse
        decibels = factors(sp.Integer(10), Log10(Factors(variance) / MSE))
        page.say("With no filter the error is the variance of the noise, {},", variance)
        page.say("so the filter gains {} ≈ {}\xa0dB.", decibels, Approximately(solution.reduction_db))
        page.claim(Equal(ordinary(decibels), solution.reduction_db))
