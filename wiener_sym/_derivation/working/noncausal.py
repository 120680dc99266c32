"""The noncausal filter: the ratio of two spectra."""

from dataclasses import replace

import sympy as sp

from wiener_sym._derivation import alphabet
from wiener_sym._derivation.identities import Equal, Region
from wiener_sym._derivation.labels import MSE, ROC, TRANSFER, Names, process_at
from wiener_sym._derivation.models import statistic
from wiener_sym._derivation.working.answers import finish_filter
from wiener_sym._derivation.working.brackets import Product
from wiener_sym._derivation.working.errors import error_from_one_tap, power_of_desired, show_error
from wiener_sym._derivation.working.factorization import factored_spectrum
from wiener_sym._derivation.working.means import show_offset
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.posing import pose
from wiener_sym._derivation.working.responses import show_response
from wiener_sym._derivation.working.sequences import expanded, lead_to_first_sample
from wiener_sym._derivation.working.sides import is_on_circle, sided
from wiener_sym._derivation.working.spectra import part_value, parts_of, spectrum, spectrum_of
from wiener_sym._derivation.working.values import CannotWork
from wiener_sym._printing.document import Approximately
from wiener_sym._printing.labels import Annulus, Label
from wiener_sym._printing.notation import at, factors, kept, terms
from wiener_sym._symbols import z
from wiener_sym._theory.filters.noncausal import NoncausalSolution
from wiener_sym._theory.filters.solution import Solution


def noncausal_route(page: Page, solution: NoncausalSolution) -> None:
    problem = solution.problem
    names = pose(page, solution, "noncausal filter")
    page.step("Spectra")
    observed = spectrum_of(page, names.x, names.x, problem.observed)
    cross = spectrum_of(page, names.d, names.x, problem.cross)
    H = page.attempt(lambda: _ratio(page, solution, names, observed, cross))
    if H is None:
        _open_filter(page, names)
        page.show(TRANSFER, _quotient(names), solution.transfer)
    _show_region(page, solution, H)
    response = show_response(page, solution, H)
    show_offset(page, solution, names, H)
    transfer = solution.transfer if H is None else H.formula
    finish_filter(page, solution, names, transfer, response, lambda: _error(page, solution, names))


def _quotient(names: Names) -> sp.Expr:
    return statistic("S", names.d, names.x) / statistic("S", names.x, names.x)


def _open_filter(page: Page, names: Names) -> None:
    page.step("Filter")
    page.say("The error must be uncorrelated with the observations at every lag. That is a convolution equation for h,")
    page.say("which the z-transform turns into a product.")
    variance = page.memory.get(("factored", names.x), ())[1:]
    page.say(page.by(statistic("S", names.d, names.x), statistic("S", names.x, names.x), *variance))


def _ratio(page: Page, solution: NoncausalSolution, names: Names, observed: Product, cross: Product) -> Product:
    H = cross / observed
    if any(bracket in dict(H.below) for bracket, _ in observed.above):
        page.step("Factorization")
        if ("factored", names.x) not in page.memory:
            page.say(
                "The zeros of {} will be the poles of the filter, so we factor it.", statistic("S", names.x, names.x)
            )
        factored_spectrum(page, names.x)
    H = sided(page, H, zeros_too=False).tidied
    _open_filter(page, names)
    if H.scale.atoms(Label) and H.brackets:
        gain = page.alphabet.letter(alphabet.GAIN)
        page.show(TRANSFER, _quotient(names), replace(H, scale=gain).formula)
        page.define(gain, kept(H.scale), joins=True)
        H = replace(H, scale=gain)
    else:
        page.show(TRANSFER, _quotient(names), H.formula)
    if not page.agree(TRANSFER, solution.transfer):
        raise CannotWork
    return H


def _only_pole(page: Page, H: Product) -> sp.Expr | None:
    """Where the other poles are its conjugate and their mirror images."""
    brackets = sorted((bracket for bracket, _ in H.below), key=lambda bracket: -bracket.lowest)
    if len(brackets) != 2 or brackets[0].mirrored() != brackets[1]:
        return None
    if brackets[0].degree == 1:
        return -brackets[0].coefficients[1]
    roots = list(page.memory.get(("roots", brackets[0])) or ())
    return roots[0] if len(roots) == 2 and roots[1] == sp.conjugate(roots[0]) else None


def _show_region(page: Page, solution: NoncausalSolution, H: Product | None) -> None:
    if not solution.H.denominators:
        return
    region = Annulus(*solution.roc)
    page.say(
        "The filter is stable, so its region of convergence is the ring between its poles that holds the unit circle:"
    )
    if H is not None and (root := _only_pole(page, H)) is not None:
        page.show(ROC, Annulus(abs(root), 1 / abs(root)), *([] if page.has_parameters else [Approximately(region)]))
    else:
        page.show(ROC, region)
    page.claim(Region(ROC, solution.transfer))


def _error(page: Page, solution: NoncausalSolution, names: Names) -> sp.Expr:
    if (formula := error_from_one_tap(page, solution, names)) is not None:
        return formula
    formula = page.attempt(lambda: least_error_from_spectrum(page, solution, names, solution.mse))
    if formula is not None:
        show_error(page, solution, formula)
    else:
        explained = factors(TRANSFER, at(statistic("S", names.d, names.x), 1 / z))
        if solution.problem.is_stationary:
            page.say("The MSE is the power of {} less the sample of {} at lag 0.", process_at(names.d), explained)
        else:
            page.say("The MSE is the sample of {} at lag 0.", terms(statistic("S", names.d, names.d), -explained))
        page.say("Partial fractions give")
        page.note((MSE, solution.mse))
        page.show(MSE, *(page.with_solver(solution.mse) or [solution.mse]))
        page.claim(Equal(MSE, solution.mse))
    return solution.mse if formula is None else formula


def least_error_from_spectrum(page: Page, solution: Solution, names: Names, known: sp.Expr) -> sp.Expr:
    """The noncausal error, from its own spectrum, or where that of d is unknown, from the spectrum of the estimate."""
    problem, (d, x) = solution.problem, (names.d, names.x)
    observed, cross = spectrum(page, x, x), spectrum(page, d, x)
    S_d, S_x, S_dx = statistic("S", d, d), statistic("S", x, x), statistic("S", d, x)
    explained = factors(S_dx, at(S_dx, 1 / z)) / S_x
    page.own(label := page.alphabet.standing(("Phi", "Psi")).at("z"))
    if problem.power_only or not problem.known_desired.is_rational:
        power, sign = power_of_desired(page, solution, names), -1
        product = cross * cross.mirrored() / observed
        page.say("The MSE is the power of {} less that of the estimate, whose spectrum is", process_at(d))
        forms = [explained]
    else:
        power, sign, desired = sp.S.Zero, 1, spectrum_of(page, d, d, problem.known_desired)
        left = problem.known_desired.rational * problem.S_x - problem.S_dx * problem.S_dx.mirrored()
        forms, product = [terms(S_d, -explained)], Product.exactly(left, page.conditions) / observed
        parts = [part_value(page, part) for part in parts_of(page, x, x)] if x in page.model.inputs else []
        noises = [(name, value) for name, value in parts if len(parts) == 2 and (desired * value).exact == left]
        sentence = "The error is uncorrelated with the estimate, so its spectrum is the difference of two"
        if noises:
            name, value = noises[-1]
            forms, product = [*forms, factors(S_d, name) / S_x], desired * value / observed
            page.say(sentence + ". The second's numerator is {}, so", factors(S_d, terms(S_x, -name)))
        else:
            page.say(sentence + ":")
    if product.scale == 0:
        page.show(label, *forms, sp.S.Zero)
        return power
    is_known = all(("sided", bracket) in page.memory for bracket, _ in product.below)
    if not is_known:
        page.show(label, *forms, product.tidied.formula)
    forms = [*forms, product.tidied.formula] * is_known
    product = sided(page, product, zeros_too=False).tidied
    page.open_paragraph("With the denominator in its factors, that is")
    page.show(label, *forms, product.formula)
    if any(is_on_circle(page, bracket) for bracket, _ in product.below):
        raise CannotWork
    found = expanded(page, label, product, is_even=True)
    page.say("A power is the sample at lag 0.")
    lead_to_first_sample(page, found, label)
    formula = terms(power, sign * found.sample(0))
    if not page.agree(formula, known):
        raise CannotWork
    return formula
