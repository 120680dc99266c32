"""The noncausal filter: the ratio of two spectra."""

from dataclasses import replace
from functools import partial

import sympy as sp

from wiener_sym._derivation.identities import Region
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import ROOTS
from wiener_sym._derivation.transforms.sides import is_anticausal, with_poles_sided
from wiener_sym._kinds.factor.working import FACTORED, factored_spectrum
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.least_error import noncausal_error_step
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up
from wiener_sym._kinds.filter.working.spectral_matrix import show_determinant, show_ratios, spectral_equations
from wiener_sym._printing.document import Approximately
from wiener_sym._printing.labels import Label, region_formula
from wiener_sym._printing.notation import numbers_apart
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import ROC, Names
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution


def noncausal_route(page: Page, solution: NoncausalSolution, names: Names) -> WorkedFilter:
    spectra_of_problem(page, solution.problem, names)
    if len(names.channels) == 1:
        branches = [_of_one_channel(page, solution, names)]
    else:
        branches = _of_several(page, solution, names)
    _show_region(page, solution, branches)
    return follow_up(page, solution, names, branches, lambda: noncausal_error_step(page, solution, names))


def _of_one_channel(page: Page, solution: NoncausalSolution, names: Names) -> PageBranch:
    observed, cross = spectrum(page, names.x, names.x), spectrum(page, names.d, names.x)
    H = page.attempt(lambda: _ratio(page, solution, names, observed, cross))
    if H is None:
        _open_filter(page, names)
        page.show(page.transfer, _quotient(page, names), solution.only_branch.transfer)
    return PageBranch(solution.only_branch, H)


def _of_several(page: Page, solution: NoncausalSolution, names: Names) -> list[PageBranch]:
    page.step("Filter")
    page.say("The error must be uncorrelated with each channel at every lag. The z-transform turns those convolution")
    page.say("equations into a linear system:")
    return solve_spectral_equations(page, solution, names)


def solve_spectral_equations(page: Page, solution: NoncausalSolution | JointSolution, names: Names) -> list[PageBranch]:
    """Solve H S_x = S_dx for several channels, with each denominator in its factors."""
    labels = [page.transfer_of(x) for x in names.channels]
    page.show(*spectral_equations(page, names, labels))
    show_determinant(page, solution.problem, names)
    ratios = show_ratios(page, solution.problem, names, labels, solution.ratios)

    def worked(label: Label, ratio: Product) -> Product:
        H = with_poles_sided(page, ratio)
        if ratio.tidied != H:
            page.open_paragraph("With the denominator in its factors,")
            page.show(label, H.formula)
        return H

    return [
        PageBranch(branch, page.attempt(partial(worked, page.transfer_of(x), ratio)), (x,))
        for branch, x, ratio in zip(solution.branches, names.channels, ratios, strict=True)
    ]


def _quotient(page: Page, names: Names) -> sp.Expr:
    return page.S(names.d, names.x) / page.S(names.x, names.x)


def _open_filter(page: Page, names: Names) -> None:
    page.step("Filter")
    page.say("The error must be uncorrelated with the observations at every lag. That is a convolution equation for h,")
    page.say(f"which the {page.time.transform} turns into a product.")
    sigma = [page.memory[FACTORED][names.x][1]] if names.x in page.memory[FACTORED] else []
    page.say(page.by(page.S(names.d, names.x), page.S(names.x, names.x), *sigma))


def _ratio(page: Page, solution: NoncausalSolution, names: Names, observed: Product, cross: Product) -> Product:
    """Work out the filter as the ratio of the two spectra, and return it with its poles sided."""
    H = cross / observed
    if any(bracket in dict(H.below) for bracket, _ in observed.above):
        page.step("Factorization")
        if names.x not in page.memory[FACTORED]:
            page.say("The zeros of {} will be the poles of the filter, so we factor it.", page.S(names.x, names.x))
        factored_spectrum(page, names.x)
    H = with_poles_sided(page, H)
    _open_filter(page, names)
    if H.scale.atoms(Label) and H.brackets:
        gain = page.alphabet.letter(alphabet.GAIN)
        page.show(page.transfer, _quotient(page, names), replace(H, scale=gain).formula)
        page.define(gain, numbers_apart(H.scale), joins=True)
        H = replace(H, scale=gain)
    else:
        page.show(page.transfer, _quotient(page, names), H.formula)
    page.require_agreement(page.transfer, solution.only_branch.transfer)
    return H


def _only_pole(page: Page, H: Product) -> sp.Expr | None:
    """Return a causal pole if the other poles are only its conjugate and their mirror images."""
    brackets = sorted((bracket for bracket, _ in H.below), key=lambda bracket: is_anticausal(page, bracket))
    if len(brackets) != 2 or brackets[0].mirrored() != brackets[1]:
        return None
    if brackets[0].degree == 1:
        return -brackets[0].coefficients[1]
    roots = page.memory[ROOTS].get(brackets[0]) or ()
    return roots[0] if len(roots) == 2 and roots[1] == sp.conjugate(roots[0]) else None


def _show_region(page: Page, solution: NoncausalSolution, branches: list[PageBranch]) -> None:
    if not solution.denominator.denominators:
        return
    region, denominators = region_formula(solution.roc), {branch.H and branch.H.bottom for branch in branches}
    H = branches[0].H if len(denominators) == 1 else None
    page.say(f"The filter is stable, so its region of convergence is the {page.words.region} between its poles")
    page.say(f"that holds {page.time.boundary}:")
    if H is not None and (root := _only_pole(page, H)) is not None:
        edges = page.region_between(root, is_alone=H.below[0][0].degree == 1)
        page.show(ROC, edges, *([] if page.has_parameters else [Approximately(region)]))
    else:
        page.show(ROC, region)
    page.claim(Region(ROC, sp.Tuple(*(branch.solved.transfer for branch in branches))))
