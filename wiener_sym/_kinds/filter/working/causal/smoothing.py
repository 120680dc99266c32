"""The causal filter whose lag is a letter. Its terms cannot be listed, so the page goes straight to the error."""

from wiener_sym._derivation.identities import JUST_OUTSIDE, TransformPair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statistics.means import show_offset
from wiener_sym._derivation.statistics.spectra import spectra_of_problem
from wiener_sym._kinds.factor.working import causal_factor_of
from wiener_sym._kinds.filter.working.answers import show_answer
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.causal.dropped_samples import error_from_dropped_samples
from wiener_sym._kinds.filter.working.posing import pose
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE
from wiener_sym._symbols import n
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.transforms.inverse import sequence_of


def smoothing_route(page: Page, solution: CausalSolution) -> None:
    problem = solution.problem
    names = pose(page, solution)
    spectra_of_problem(page, problem, names)
    causal_factor_of(page, names.x, solution.factorization)
    F = page.alphabet.standing(alphabet.FUNCTION).of(page.time.variable)
    f = F.as_sequence(page.time)
    page.own(F, f)
    page.step("Causal part")
    page.say(
        "Dividing by {} turns {} into white noise of variance 1.",
        page.factor_label(names.x, "+"),
        page.process_at(names.x),
    )
    page.say("The cross-spectrum of {} with that noise is", page.process_at(names.d))
    page.show(F, page.statistic("S", names.d, names.x) / page.factor_label(names.x, "-"))
    page.begin_outline()
    page.say("By partial fractions, its sequence is")
    sequence = sequence_of(solution.G, page.conditions.copy(), n + problem.cross.horizon)
    page.show(f, solution.factorization.gain * sequence)
    page.claim(TransformPair(f, F, None if problem.is_stationary else JUST_OUTSIDE))
    page.say(
        "The filter keeps the samples at n >= 0, and divides their transform by {}.", page.factor_label(names.x, "+")
    )
    show_offset(page, solution, names, [PageBranch(solution.only_branch)])
    if problem.desired is not None:
        page.step("Error")
        error_from_dropped_samples(page, solution, names, F, None)
        if page.inner_answer is None:
            show_answer(page, {MSE: solution.mse})
