"""The error of the causal filter."""

import sympy as sp

from wiener_sym._derivation.labels import MSE, RESPONSE, Names, process_at
from wiener_sym._derivation.models import statistic
from wiener_sym._derivation.working.brackets import Product
from wiener_sym._derivation.working.causal_parts import CausalPart
from wiener_sym._derivation.working.dropped_samples import error_from_dropped_samples
from wiener_sym._derivation.working.errors import error_from_one_tap, explain_white_noise, power_of_desired, show_error
from wiener_sym._derivation.working.factorization import factor_label
from wiener_sym._derivation.working.page import Page
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Summed, at, factors, kept, plain, terms
from wiener_sym._symbols import n
from wiener_sym._theory.filters.causal import CausalSolution


def causal_error(
    page: Page,
    solution: CausalSolution,
    names: Names,
    F: Label,
    part: CausalPart | None,
    H: Product | None,
    plus: Product,
    noise: sp.Expr | None,
) -> sp.Expr:
    f = F.as_sequence()
    is_stationary = solution.problem.is_stationary
    is_long = plus.degree_above > 1 or page.has_parameters or part is None or part.samples is None
    if noise is not None and (is_long or not is_stationary):
        return _error_in_white_noise(page, solution, names, F, H, plus, noise)
    if part is not None and part.dropped is not None:
        page.say("Write {} for the sequence of {}. A filter that could see the future would make no error,", f, F)
        page.say("so the error is the energy of the samples that were dropped:")
        show_error(
            page, solution, Rule(Summed(page.square(f), n, -sp.oo, sp.S.NegativeOne)), formula := terms(*part.dropped)
        )
        return formula
    if noise is None and (formula := error_from_one_tap(page, solution, names)) is not None:
        return formula
    if not is_stationary:
        return error_from_dropped_samples(page, solution, names, F, None if part is None else part.whole)
    power = power_of_desired(page, solution, names)
    rule = Rule(terms(at(statistic("R", names.d, names.d), 0), -Summed(page.square(f), n, sp.S.Zero, sp.oo)))
    page.say("Write {} for the sequence of {}.", f, F)
    if part is not None and part.samples is not None:
        page.say("For n >= 0 it is {}.", part.samples)
    page.say(
        "The whitened observation {} steps back explains {} of the power of {}.", n, page.square(f), process_at(names.d)
    )
    if part is None or part.energy is None:
        page.say("Summing the geometric series for each two poles gives")
        page.note((MSE, solution.mse))
        show_error(page, solution, rule)
        return solution.mse
    page.say(part.how_summed)
    show_error(page, solution, rule, formula := terms(power, *(-square for square in part.energy)))
    return formula


def _error_in_white_noise(
    page: Page, solution: CausalSolution, names: Names, F: Label, H: Product | None, plus: Product, noise: sp.Expr
) -> sp.Expr:
    first = at(RESPONSE, 0)
    explain_white_noise(page, names, noise, first)
    value = terms(sp.S.One, -kept(noise) / plus.scale**2)
    gain = value if H is None else H.scale * H.numerator.coefficients[0]
    formula = factors(kept(noise), gain)
    show_error(page, solution, Rule(factors(kept(noise), first)), formula)
    if H is not None and page.has_parameters and page.is_defined(gain) and plain(value) != page.definition(gain):
        labels = factor_label(names.x, "+"), factor_label(names.x, "-")
        page.say(
            "There is a shorter form. The noise is white, so {} is {}.", F, terms(labels[0], -kept(noise) / labels[1])
        )
        page.say(
            "Its sample at n = 0 is {}, and dividing by {} gives",
            terms(plus.scale, -kept(noise) / plus.scale),
            plus.scale,
        )
        page.show(gain, value)
    return formula
