"""The parts of the error step that the filters share."""

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statistics.correlations import combination, define_as_sum, in_labels, value_of, work_out
from wiener_sym._derivation.statistics.spectra import spectrum_of
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.working.times.rules import filter_rules
from wiener_sym._printing.document import Form, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import at, factors, numbers_apart, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, Names
from wiener_sym._theory.filters.error import has_white_remainder
from wiener_sym._theory.filters.solution import Solution


def power_of_desired(page: Page, solution: Solution, names: Names) -> sp.Expr:
    """Put R_d(0) on the page, and return its value if that is short and else its label."""
    label, shifts = page.lag_label((names.d, names.d), 0), page.model.shifts(names.d)
    value = page.write(solution.problem.known_desired.at_zero(page.conditions.copy()))

    def worked() -> bool:
        total = combination(page, shifts, shifts, sp.S.Zero)
        if any(not page.is_known(page.lag_label(*key)) and page.model.white_variance(*key[0]) is None for key in total):
            page.say("First we need the power of {}.", page.process_at(names.d))
        work_out(page, total)
        if in_labels(page, total) != label:
            is_short = page.has_parameters or page.simplest(in_labels(page, total)).is_number
            if list(total.values()) == [1] and is_short:
                page.remark("The power of {} is {}.", label, in_labels(page, total), page.process_at(names.d))
            else:
                page.say("The power of {} is", page.process_at(names.d))
                define_as_sum(page, label, total)
        return True

    if not page.is_defined(label) and page.attempt(worked) is None:
        page.say("The model gives {} the power", page.process_at(names.d))
        page.define(label, value)
    page.claim(Equal(label, value))
    return value_of(page, label)


def show_error(page: Page, solution: Solution, *forms: Form, joins: bool = False) -> None:
    """Show the line for the MSE. Its first formula defines it."""
    page.show(MSE, *forms, *page.solver_forms(solution.mse), joins=joins)
    page.claim(Equal(MSE, solution.mse))


def infinite_error(page: Page, solution: Solution, names: Names) -> sp.Expr:
    """Show why the error of a filter in continuous time is infinite."""
    problem = solution.problem
    if has_white_remainder(problem):
        spectrum_of(page, names.d, names.d, problem.known_desired)
        least, label = Product.exactly(problem.unexplained, page.conditions), error_spectrum_label(page)
        page.say("Even the noncausal filter, which no other beats, leaves an error with the spectrum")
        page.show(label, terms(page.S(names.d, names.d), -explained_spectrum(page, names)), least.formula)
        page.say("This does not fall off at high frequencies, so its integral diverges:")
    else:
        page.say(
            "Before its lead, the whitened cross-spectrum does not fall off at high frequencies. So the lead moves"
        )
        page.say("an impulse to t < 0, where the filter drops it, and the energy of an impulse is infinite:")
    page.show(MSE, sp.oo)
    page.claim(Equal(MSE, solution.mse))
    return sp.oo


def error_from_one_tap(page: Page, solution: Solution, names: Names) -> sp.Expr | None:
    """Show the MSE by the short cut for a delayed signal in white noise, and return its formula.

    Return None if the short cut does not hold, or if the page lacks the tap that it needs.
    """
    problem, rules = solution.problem, filter_rules(page)
    if problem.power_only or not problem.has_rational_spectra or not problem.has_one_channel or not problem.S_dx:
        return None
    signal = problem.known_desired.rational
    noise, delay = problem.S_x - signal, problem.S_dx.delay - signal.delay
    if noise.top.degree != 0 or noise.poles or signal.delayed(delay) != problem.S_dx:
        return None
    lag = sp.S(delay - problem.cross.horizon)
    tap = at(page.response, lag)
    if not rules.tap_gives_error(solution, noise, delay) or not page.is_known(tap):
        return None
    variance = page.write(noise.top[0])
    rules.explain_white_noise(names, variance, tap)
    if not page.is_defined(tap):
        page.define(tap, page.definition(page.response).xreplace({page.time.instant: lag}))
    formula = factors(numbers_apart(variance), tap)
    show_error(page, solution, formula, joins=True)
    return formula


def explained_spectrum(page: Page, names: Names) -> sp.Expr:
    """Return the spectrum of the noncausal estimate from one channel, in labels."""
    cross = page.S(names.d, names.x)
    return factors(cross, page.mirror(cross)) / page.S(names.x, names.x)


def error_spectrum_label(page: Page) -> Label:
    label = page.alphabet.standing(alphabet.ERROR_SPECTRUM).of(page.time.variable)
    page.mark_as_local(label)
    return label


def state_error(page: Page, solution: Solution, sentence: str, rule: Rule) -> sp.Expr:
    """Show the rule for the MSE with the solver's value, where the sum in it was not worked out. Return that value."""
    page.say(sentence)
    page.note((MSE, solution.mse))
    show_error(page, solution, rule)
    return solution.mse
