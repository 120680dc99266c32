"""The noncausal filter: the ratio of two spectra."""

from dataclasses import replace
from functools import partial

import sympy as sp

from wiener_sym._derivation.identities import Equal, Region
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.statistics.spectra import part_value, parts_of, spectra_of_problem, spectrum, spectrum_of
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.sequences import expanded, lead_to_first_sample
from wiener_sym._derivation.transforms.sides import is_anticausal, is_on_circle, sided
from wiener_sym._kinds.factor.working import factored_spectrum
from wiener_sym._kinds.filter.working.answers import finish_filter
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.errors import error_from_one_tap, power_of_desired, show_error
from wiener_sym._kinds.filter.working.posing import pose
from wiener_sym._kinds.filter.working.responses import follow_up
from wiener_sym._kinds.filter.working.spectral_matrix import show_determinant, show_ratios, spectral_equations
from wiener_sym._printing.document import Approximately
from wiener_sym._printing.labels import Annulus, Band, Label, region_formula
from wiener_sym._printing.notation import Factors, factors, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, ROC, Names, marks, transfer_label
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution, least_error_spectrum
from wiener_sym._theory.filters.solution import Solution


def noncausal_route(page: Page, solution: NoncausalSolution) -> None:
    names = pose(page, solution)
    spectra_of_problem(page, solution.problem, names)
    branches = (
        [_of_one_channel(page, solution, names)] if len(names.channels) == 1 else _of_several(page, solution, names)
    )
    _show_region(page, solution, branches)
    filters = follow_up(page, solution, names, branches)
    finish_filter(page, solution, names, filters, lambda: noncausal_error_step(page, solution, names))


def _of_one_channel(page: Page, solution: NoncausalSolution, names: Names) -> PageBranch:
    observed, cross = spectrum(page, names.x, names.x), spectrum(page, names.d, names.x)
    H = page.attempt(lambda: _ratio(page, solution, names, observed, cross))
    if H is None:
        _open_filter(page, names)
        page.show(page.transfer, _quotient(page, names), solution.transfer)
    return PageBranch(solution.only_branch, H)


def _of_several(page: Page, solution: NoncausalSolution, names: Names) -> list[PageBranch]:
    page.step("Filter")
    page.say("The error must be uncorrelated with each channel at every lag. The z-transform turns those convolution")
    page.say("equations into a linear system:")
    return solve_spectral_equations(page, solution, names)


def solve_spectral_equations(page: Page, solution: NoncausalSolution | JointSolution, names: Names) -> list[PageBranch]:
    """H S_x = S_dx for several channels, with each denominator in its factors."""
    labels = [transfer_label(x) for x in names.channels]
    page.show(*spectral_equations(page, names, labels))
    show_determinant(page, solution.problem, names)
    ratios = show_ratios(page, solution.problem, names, labels, solution.ratios)

    def worked(label: Label, ratio: Product) -> Product:
        H = sided(page, ratio, zeros_too=False).tidied
        if ratio.tidied != H:
            page.open_paragraph("With the denominator in its factors,")
            page.show(label, H.formula)
        return H

    return [
        PageBranch(branch, page.attempt(partial(worked, transfer_label(x), ratio)), (x,))
        for branch, x, ratio in zip(solution.branches, names.channels, ratios, strict=True)
    ]


def _quotient(page: Page, names: Names) -> sp.Expr:
    return page.statistic("S", names.d, names.x) / page.statistic("S", names.x, names.x)


def _open_filter(page: Page, names: Names) -> None:
    page.step("Filter")
    page.say("The error must be uncorrelated with the observations at every lag. That is a convolution equation for h,")
    page.say(f"which the {page.time.transform} turns into a product.")
    variance = page.memory.get(("factored", names.x), ())[1:]
    page.say(page.by(page.statistic("S", names.d, names.x), page.statistic("S", names.x, names.x), *variance))


def _ratio(page: Page, solution: NoncausalSolution, names: Names, observed: Product, cross: Product) -> Product:
    H = cross / observed
    if any(bracket in dict(H.below) for bracket, _ in observed.above):
        page.step("Factorization")
        if ("factored", names.x) not in page.memory:
            page.say(
                "The zeros of {} will be the poles of the filter, so we factor it.",
                page.statistic("S", names.x, names.x),
            )
        factored_spectrum(page, names.x)
    H = sided(page, H, zeros_too=False).tidied
    _open_filter(page, names)
    if H.scale.atoms(Label) and H.brackets:
        gain = page.alphabet.letter(alphabet.GAIN)
        page.show(page.transfer, _quotient(page, names), replace(H, scale=gain).formula)
        page.define(gain, kept(H.scale), joins=True)
        H = replace(H, scale=gain)
    else:
        page.show(page.transfer, _quotient(page, names), H.formula)
    page.require_agreement(page.transfer, solution.transfer)
    return H


def _only_pole(page: Page, H: Product) -> sp.Expr | None:
    """Where the other poles are its conjugate and their mirror images."""
    brackets = sorted((bracket for bracket, _ in H.below), key=lambda bracket: is_anticausal(page, bracket))
    if len(brackets) != 2 or brackets[0].mirrored() != brackets[1]:
        return None
    if brackets[0].degree == 1:
        return -brackets[0].coefficients[1]
    roots = list(page.memory.get(("roots", brackets[0])) or ())
    return roots[0] if len(roots) == 2 and roots[1] == sp.conjugate(roots[0]) else None


def _show_region(page: Page, solution: NoncausalSolution, branches: list[PageBranch]) -> None:
    if not solution.denominator.denominators:
        return
    region, H = (
        region_formula(solution.roc),
        branches[0].H if len({b.H and tuple(b.H.below) for b in branches}) == 1 else None,
    )
    page.say(f"The filter is stable, so its region of convergence is the {page.words.region} between its poles")
    page.say(f"that holds {page.time.boundary}:")
    if H is not None and (root := _only_pole(page, H)) is not None:
        radius = sp.Abs(root, evaluate=not page.is_complex)
        rate = root if H.degree_below == 2 * H.below[0][1] else sp.re(root, evaluate=False)
        edges = Band(rate, -rate) if page.time.is_continuous else Annulus(radius, 1 / radius)
        page.show(ROC, edges, *([] if page.has_parameters else [Approximately(region)]))
    else:
        page.show(ROC, region)
    page.claim(Region(ROC, sp.Tuple(*(branch.solved.transfer for branch in branches))))


def noncausal_error_step(page: Page, solution: Solution, names: Names) -> sp.Expr:
    if (formula := error_from_one_tap(page, solution, names)) is not None:
        return formula
    formula = page.attempt(lambda: least_error_from_spectrum(page, solution, names, solution.mse))
    if formula is not None:
        show_error(page, solution, formula)
    else:
        explained, sample = _explained(page, names), page.words.at_lag
        if solution.problem.is_stationary:
            sentence = f"The MSE is the power of {{}} less the {sample} of {{}} at lag 0."
            page.say(sentence, page.process_at(names.d), explained)
        else:
            page.say(
                f"The MSE is the {sample} of {{}} at lag 0.", terms(page.statistic("S", names.d, names.d), -explained)
            )
        page.say("Partial fractions give")
        page.note((MSE, solution.mse))
        page.show(MSE, *(page.with_solver(solution.mse) or [solution.mse]))
        page.claim(Equal(MSE, solution.mse))
    return solution.mse if formula is None else formula


def _explained(page: Page, names: Names) -> sp.Expr:
    """The spectrum of the estimate."""
    pairs = zip(marks(names.channels), names.channels, strict=True)
    return terms(
        *(
            factors(transfer_label(*mark, time=page.time), page.mirror(page.statistic("S", names.d, x)))
            for mark, x in pairs
        )
    )


def least_error_from_spectrum(page: Page, solution: Solution, names: Names, known: sp.Expr) -> sp.Expr:
    """The noncausal error, from its own spectrum, or where that of d is unknown, from the spectrum of the estimate."""
    problem, (d, x) = solution.problem, (names.d, names.channels[0])
    observed, cross = spectrum(page, x, x), spectrum(page, d, x)
    S_d, S_x, S_dx = page.statistic("S", d, d), page.statistic("S", x, x), page.statistic("S", d, x)
    explained = factors(S_dx, page.mirror(S_dx)) / S_x
    page.own(label := page.alphabet.standing(alphabet.ERROR_SPECTRUM).of(page.time.variable))
    if not problem.has_one_channel:
        assert isinstance(solution, NoncausalSolution | JointSolution)
        if not problem.known_desired.is_rational:
            raise CannotWork
        spectrum_of(page, d, d, problem.known_desired)
        power, sign = sp.S.Zero, 1
        product = Product.exactly(least_error_spectrum(problem, solution.ratios).rational, page.conditions)
        forms = [terms(S_d, -Factors(_explained(page, names)))]
        page.say("The error is uncorrelated with the estimate, so its spectrum is the difference of two:")
    elif problem.power_only or not problem.known_desired.is_rational:
        power, sign = power_of_desired(page, solution, names), -1
        product = cross * cross.mirrored() / observed
        page.say("The MSE is the power of {} less that of the estimate, whose spectrum is", page.process_at(d))
        forms = [explained]
    else:
        power, sign, desired = sp.S.Zero, 1, spectrum_of(page, d, d, problem.known_desired)
        left = problem.known_desired.rational * problem.S_x - problem.S_dx * problem.S_dx.mirrored()
        forms, product = [terms(S_d, -explained)], Product.exactly(left, page.conditions) / observed
        parts = [part_value(page, part) for part in parts_of(page, x, x)] if x in page.model.inputs else []
        noises = [(name, value) for name, value in parts if len(parts) == 2 and (desired * value).exact == left]
        sentence = page.words.error_spectrum
        if noises:
            name, value = noises[-1]
            forms, product = [*forms, factors(S_d, name) / S_x], desired * value / observed
            page.say(sentence + page.words.in_added_noise, factors(S_d, terms(S_x, -name)))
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
    page.say(f"A power is the {page.words.sample} at lag 0.")
    lead_to_first_sample(page, found, label)
    formula = terms(power, sign * found.sample(0))
    page.require_agreement(formula, known)
    return formula
