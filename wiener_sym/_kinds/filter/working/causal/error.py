"""The error of the causal filter."""

import sympy as sp

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._kinds.filter.working.causal.dropped_samples import error_from_dropped_samples
from wiener_sym._kinds.filter.working.errors import (
    error_from_one_tap,
    explain_white_noise,
    power_of_desired,
    show_error,
)
from wiener_sym._kinds.filter.working.times.parts_in_z import CausalPart
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import at, factors, kept, plain, terms
from wiener_sym._summaries.labels import JUST_AFTER_ZERO, MSE, Names
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.causal.continuous_error import has_finite_power
from wiener_sym._theory.filters.causal.one_channel import CausalSolution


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
    f = F.as_sequence(page.time)
    n, words = page.time.instant, page.words
    is_stationary = solution.problem.is_stationary
    is_long = plus.degree_above > 1 or page.has_parameters or part is None or part.samples is None
    if noise is not None and (is_long or not is_stationary):
        return _error_in_white_noise(page, solution, names, F, H, plus, noise)
    if part is not None and part.dropped is not None:
        page.say(f"Write {{}} for the {words.sequence} of {{}}.", f, F)
        page.say("A filter that could see the future would make no error,")
        page.say(words.only_dropped)
        show_error(page, solution, Rule(page.total_before_zero(page.square(f))), formula := terms(*part.dropped))
        return formula
    if noise is None and (formula := error_from_one_tap(page, solution, names)) is not None:
        return formula
    if not is_stationary or (page.time.is_continuous and not _suits_power(solution, part)):
        return error_from_dropped_samples(page, solution, names, F, None if part is None else part.whole)
    power = power_of_desired(page, solution, names)
    rule = Rule(terms(at(page.statistic("R", names.d, names.d), 0), -page.total(page.square(f), n)))
    page.say(f"Write {{}} for the {words.sequence} of {{}}.", f, F)
    if part is not None and part.samples is not None:
        page.say(f"For {words.future} it is {{}}.", part.samples)
    page.say(words.each_step_back, n, page.square(f), page.process_at(names.d))
    if part is None or part.energy is None:
        page.say(words.sum_stated)
        page.note((MSE, solution.mse))
        show_error(page, solution, rule)
        return solution.mse
    page.say(part.how_summed)
    show_error(page, solution, rule, formula := terms(power, *(-square for square in part.energy)))
    return formula


def _suits_power(solution: CausalSolution, part: CausalPart | None) -> bool:
    """In s: whether the error can start from the power of d. After a lag, the part that is dropped is the shorter."""
    is_late = isinstance(solution.only_branch, FixedLagBranch)
    is_whole = part is not None and part.energy is None and not part.is_a_sum
    return has_finite_power(solution.problem) and not (is_late or is_whole)


def _error_in_white_noise(
    page: Page, solution: CausalSolution, names: Names, F: Label, H: Product | None, plus: Product, noise: sp.Expr
) -> sp.Expr:
    first = JUST_AFTER_ZERO if page.time.is_continuous else at(page.response, 0)
    explain_white_noise(page, names, noise, first)
    value = terms(sp.S.One, -kept(noise) / plus.scale**2)
    if page.time.is_continuous:
        value = terms(
            *(sign * kept(side.coefficients[1]) for sign, side in ((1, plus.numerator), (-1, plus.denominator)))
        )
        if H is None:
            page.say(
                "this value is the first coefficient in the numerator of {}. That is the difference of", page.transfer
            )
            page.say("the second coefficients above and below the line in {}:", page.factor_label(names.x, "+"))
    gain = value if H is None else H.scale * H.numerator.coefficients[0]
    formula = factors(kept(noise), gain)
    show_error(page, solution, Rule(factors(kept(noise), first)), formula)
    is_long = H is not None and page.has_parameters and not page.time.is_continuous
    if is_long and page.is_defined(gain) and plain(value) != page.definition(gain):
        labels = page.factor_label(names.x, "+"), page.factor_label(names.x, "-")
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
