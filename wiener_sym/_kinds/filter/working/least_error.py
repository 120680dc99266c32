"""The error of the noncausal filter, which is the least that any filter makes."""

from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.statistics.spectra import part_value, parts_of, spectrum, spectrum_of
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import expanded, lead_to_first_sample
from wiener_sym._derivation.transforms.side_rules import are_poles_sided, has_pole_on_boundary
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._kinds.filter.working.errors import (
    error_from_one_tap,
    error_spectrum_label,
    explained_spectrum,
    power_of_desired,
    show_error,
)
from wiener_sym._kinds.filter.working.times.rules import filter_rules
from wiener_sym._printing.notation import Factors, factors, terms
from wiener_sym._summaries.labels import MSE, Names, marks
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution, least_error_spectrum
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution


def noncausal_error_step(page: Page, solution: Solution, names: Names) -> sp.Expr:
    """Show the MSE of a noncausal filter, and return its formula."""
    if (formula := error_from_one_tap(page, solution, names)) is not None:
        return formula
    formula = page.attempt(lambda: least_error_from_spectrum(page, solution, names, solution.mse))
    if formula is not None:
        show_error(page, solution, formula)
        return formula
    estimate, sample = _estimate_spectrum(page, names), page.words.at_lag
    if solution.problem.is_stationary:
        page.say(
            f"The MSE is the power of {{}} less the {sample} of {{}} at lag 0.", page.process_at(names.d), estimate
        )
    else:
        page.say(f"The MSE is the {sample} of {{}} at lag 0.", terms(page.S(names.d, names.d), -estimate))
    page.say("Partial fractions give")
    page.note((MSE, solution.mse))
    page.show(MSE, *(page.solver_forms(solution.mse) or [solution.mse]))
    page.claim(Equal(MSE, solution.mse))
    return solution.mse


def _estimate_spectrum(page: Page, names: Names) -> sp.Expr:
    """Return the spectrum of the estimate, in the labels of the filters."""
    pairs = zip(marks(names.channels), names.channels, strict=True)
    return terms(*(factors(page.transfer_of(*mark), page.mirror(page.S(names.d, x))) for mark, x in pairs))


class _ErrorSpectrum(NamedTuple):
    """The MSE is the ``power`` plus the ``sign`` times the power of a spectrum, which has these forms in labels."""

    forms: list[sp.Expr]
    value: Product
    power: sp.Expr = sp.S.Zero
    sign: int = 1


def least_error_from_spectrum(page: Page, solution: Solution, names: Names, known: sp.Expr) -> sp.Expr:
    """Work out the noncausal error, which the solver found to be ``known``, and return its formula."""
    label = error_spectrum_label(page)
    forms, product, power, sign = _error_spectrum(page, solution, names)
    if product.scale == 0:
        page.show(label, *forms, sp.S.Zero)
        return power
    forms = [*forms, product.tidied.formula]
    if not are_poles_sided(page, product):
        page.show(label, *forms)
        forms = []
    product = with_poles_sided(page, product)
    page.open_paragraph("With the denominator in its factors, that is")
    page.show(label, *forms, product.formula)
    if has_pole_on_boundary(page, product):
        raise CannotWork
    found = expanded(page, label, product, is_even=True)
    page.say(f"A power is the {page.words.sample} at lag 0.")
    lead_to_first_sample(page, found, label)
    formula = terms(power, sign * found.sample(0))
    page.require_agreement(formula, known)
    return formula


def _error_spectrum(page: Page, solution: Solution, names: Names) -> _ErrorSpectrum:
    """Lead to the error's own spectrum, or where that of d is not known, to the spectrum of the estimate."""
    problem, d = solution.problem, names.d
    if not problem.has_one_channel:
        assert isinstance(solution, NoncausalSolution | JointSolution)
        if not problem.known_desired.is_rational:
            raise CannotWork
        spectrum_of(page, d, d, problem.known_desired)
        value = Product.exactly(least_error_spectrum(problem, solution.ratios).rational, page.conditions)
        page.say("The error is uncorrelated with the estimate, so its spectrum is the difference of two:")
        return _ErrorSpectrum([terms(page.S(d, d), -Factors(_estimate_spectrum(page, names)))], value)
    if problem.power_only or not problem.known_desired.is_rational:
        power, cross = power_of_desired(page, solution, names), spectrum(page, d, names.x)
        page.say("The MSE is the power of {} less that of the estimate, whose spectrum is", page.process_at(d))
        value = cross * cross.mirrored() / spectrum(page, names.x, names.x)
        return _ErrorSpectrum([explained_spectrum(page, names)], value, power, -1)
    return _of_one_channel(page, problem, names)


def _of_one_channel(page: Page, problem: Problem, names: Names) -> _ErrorSpectrum:
    d, x, rules = names.d, names.x, filter_rules(page)
    desired, observed = spectrum_of(page, d, d, problem.known_desired), spectrum(page, x, x)
    top = problem.known_desired.rational * problem.S_x - problem.S_dx * problem.S_dx.mirrored()
    S_d, S_x = page.S(d, d), page.S(x, x)
    difference = terms(S_d, -explained_spectrum(page, names))
    parts = [part_value(page, part) for part in parts_of(page, x, x)] if x in page.model.inputs else []
    # If x is a signal plus a noise, the numerator is S_d times the spectrum of that noise.
    noises = [(name, value) for name, value in parts if len(parts) == 2 and (desired * value).exact == top]
    if not noises:
        page.say(rules.error_spectrum + ":")
        return _ErrorSpectrum([difference], Product.exactly(top, page.conditions) / observed)
    name, value = noises[-1]
    page.say(rules.error_spectrum + rules.in_added_noise, factors(S_d, terms(S_x, -name)))
    return _ErrorSpectrum([difference, factors(S_d, name) / S_x], desired * value / observed)
