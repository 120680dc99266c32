"""The error of the causal filter of one channel."""

from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._kinds.filter.working.errors import (
    error_from_one_tap,
    explained_spectrum,
    power_of_desired,
    show_error,
    state_error,
)
from wiener_sym._kinds.filter.working.least_error import least_error_from_spectrum
from wiener_sym._kinds.filter.working.times.interface import CausalPart
from wiener_sym._kinds.filter.working.times.rules import filter_rules
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, numbers_apart, terms
from wiener_sym._summaries.labels import Names
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.noncausal import noncausal_error

_NONCAUSAL = Label("MSE_nc", r"\text{MSE}_\text{nc}")


class Whitened(NamedTuple):
    """A problem whose observations have been whitened by their causal factor ``plus``.

    F labels the cross-spectrum that is left. ``noise`` is the variance of the noise if x is d plus white noise.
    """

    names: Names
    F: Label
    plus: Product
    noise: sp.Expr | None


def causal_error(
    page: Page, solution: CausalSolution, whitened: Whitened, part: CausalPart | None, H: Product | None
) -> sp.Expr:
    """Show the MSE by the shortest way that holds, and return its formula. What was not worked out is None."""
    (names, F, plus, noise), rules = whitened, filter_rules(page)
    is_stationary = solution.problem.is_stationary
    is_long = plus.degree_above > 1 or page.has_parameters or part is None or part.samples is None
    if noise is not None and (is_long or not is_stationary):
        return _in_white_noise(page, solution, whitened, H, noise)
    if part is not None and part.dropped is not None:
        squared = _name_sequence(page, F)
        page.say("A filter that could see the future would make no error,")
        page.say(rules.only_dropped)
        show_error(page, solution, Rule(page.total_before_zero(squared)), terms(*part.dropped))
        return terms(*part.dropped)
    if noise is None and (formula := error_from_one_tap(page, solution, names)) is not None:
        return formula
    if is_stationary and rules.starts_from_power(solution, part):
        return _from_power(page, solution, whitened, part)
    return error_from_dropped_part(page, solution, whitened, None if part is None else part.whole)


def _name_sequence(page: Page, F: Label) -> sp.Expr:
    """Name the sequence of F, and return its square."""
    f = F.as_sequence(page.time)
    page.say(f"Write {{}} for the {page.words.sequence} of {{}}.", f, F)
    return page.square(f)


def _in_white_noise(
    page: Page, solution: CausalSolution, whitened: Whitened, H: Product | None, noise: sp.Expr
) -> sp.Expr:
    (names, F, plus, _), rules = whitened, filter_rules(page)
    first = rules.first_value(page.response)
    rules.explain_white_noise(names, noise, first)
    gain = rules.first_value_from_factor(names, plus, noise) if H is None else H.scale * H.numerator.coefficients[0]
    formula = factors(numbers_apart(noise), gain)
    show_error(page, solution, Rule(factors(numbers_apart(noise), first)), formula)
    if H is not None:
        rules.shorten_first_value(names, F, gain, plus, noise)
    return formula


def _from_power(page: Page, solution: CausalSolution, whitened: Whitened, part: CausalPart | None) -> sp.Expr:
    """Show the MSE as the power of the desired process less the energy of the causal part."""
    d, now, rules = whitened.names.d, page.time.instant, filter_rules(page)
    power = power_of_desired(page, solution, whitened.names)
    squared = _name_sequence(page, whitened.F)
    rule = Rule(terms(page.lag_label((d, d), 0), -page.total(squared, now)))
    if part is not None and part.samples is not None:
        page.say(f"For {page.words.future} it is {{}}.", part.samples)
    page.say(rules.each_step_back, now, squared, page.process_at(d))
    if part is None or part.energy is None:
        return state_error(page, solution, rules.sum_stated, rule)
    page.say(part.how_summed)
    formula = terms(power, *(-square for square in part.energy))
    show_error(page, solution, rule, formula)
    return formula


def error_from_dropped_part(page: Page, solution: CausalSolution, whitened: Whitened, whole: Product | None) -> sp.Expr:
    """Show the MSE as the noncausal one plus the energy that the causal part drops, and return its formula.

    This needs no power of the desired process, which a pole on the boundary makes infinite. ``whole`` is F with its
    poles sided, if the page has that.
    """
    names, F, rules = whitened.names, whitened.F, filter_rules(page)
    page.mark_as_local(_NONCAUSAL)
    least = page.write(noncausal_error(solution.problem, [solution.ratio], page.conditions.copy()))
    squared = _name_sequence(page, F)
    page.say(rules.from_noncausal)
    formula = page.attempt(lambda: least_error_from_spectrum(page, solution, names, least))
    if formula is None:
        unexplained = terms(page.S(names.d, names.d), -explained_spectrum(page, names))
        page.say(f"Its error is the {page.words.at_lag} of {{}} at lag 0:", unexplained)
    page.define(_NONCAUSAL, least if formula is None else formula)
    page.claim(Equal(_NONCAUSAL, least))
    rule = Rule(terms(_NONCAUSAL, page.total_before_zero(squared)))
    page.say(rules.adds_dropped)
    formula = None if whole is None else page.attempt(lambda: _with_dropped(page, solution, F, whole))
    if formula is None:
        return state_error(page, solution, rules.sum_dropped_stated, rule)
    show_error(page, solution, rule, formula)
    return formula


def _with_dropped(page: Page, solution: CausalSolution, F: Label, whole: Product) -> sp.Expr:
    formula = terms(_NONCAUSAL, *filter_rules(page).dropped_energy(F, whole))
    page.open_paragraph("So")
    page.require_agreement(formula, solution.mse)
    return formula
