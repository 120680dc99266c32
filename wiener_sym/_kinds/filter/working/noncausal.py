"""The noncausal filter: the ratio of two spectra, or for several channels Cramer's rule on their matrix."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.identities import Region
from wiener_sym._derivation.page import Page, matrix_times
from wiener_sym._derivation.statistics.spectra import crossed, spectrum
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import roots_in
from wiener_sym._derivation.transforms.sides import is_anticausal, side_rules, with_poles_sided
from wiener_sym._derivation.transforms.siding import are_poles_sided
from wiener_sym._kinds.factor.working import sigma_of
from wiener_sym._kinds.filter.working.branches import DETERMINANTS, PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.errors import noncausal_error_step
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up
from wiener_sym._printing.document import Approximately
from wiener_sym._printing.labels import Annulus, Band, Label, region_formula
from wiener_sym._printing.unworked import Factors, numbers_apart, ordinary
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import ROC, Names
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.noncausal import NoncausalSolution
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.spectral_matrix import determinant


class SpectralMatrix:
    """The matrix of the channels' spectra, in labels. The page has the transpose of S_x."""

    def __init__(self, page: Page, problem: Problem, names: Names) -> None:
        self._page, self._problem, self._channels = page, problem, names.channels
        x, places = names.channels, range(len(names.channels))
        # The page has a label for S_ab only where a <= b.
        self._S = [[page.S(x[a], x[b]) if a <= b else page.mirror(page.S(x[b], x[a])) for b in places] for a in places]
        self._crosses = [page.S(names.d, name) for name in x]

    def equations(self) -> tuple[sp.Basic, sp.Basic]:
        """Return the two sides of H S_x = S_dx, with a row for each channel."""
        rows, unknowns = list(zip(*self._S, strict=True)), list(map(self._page.transfer_of, self._channels))
        return matrix_times(rows, unknowns), sp.ImmutableMatrix(self._crosses)

    def show_determinant(self) -> tuple[Label, Product]:
        page, known = self._page, self._page.memory[DETERMINANTS]
        if self._channels in known:
            page.say(f"The determinant of the matrix is {page.cite(known[self._channels][0])}.")
            return known[self._channels]
        label = page.alphabet.letter(("Delta", "D")).at("z")
        value = Product.exactly(determinant(self._problem), page.conditions)
        if len(self._S) == 2:
            page.say("The determinant of the matrix is")
            page.show(label, crossed(*self._S), value.formula)
        else:
            page.say("The determinant of the matrix is")
            page.show(label, value.formula)
        known[self._channels] = label, value
        return label, value

    def show_inverse(self, labels: Sequence[Sequence[Label]], inverse: Sequence[Sequence[RationalFunction]]) -> None:
        """Show the inverse of the matrix for two channels."""
        page, (delta, _) = self._page, self._page.memory[DETERMINANTS][self._channels]
        page.say("The inverse of the matrix has the entries")
        for a, b in product(range(2), repeat=2):
            cofactor = (-1) ** (a + b) * self._S[1 - a][1 - b]
            page.show(labels[a][b], cofactor / delta, Product.exactly(inverse[b][a], page.conditions).formula)

    def show_ratios(self, labels: Sequence[Label], ratios: Sequence[RationalFunction]) -> list[Product]:
        """Show the solution of the equations under these labels, and return it."""
        page, (delta, value) = self._page, self._page.memory[DETERMINANTS][self._channels]
        found = [
            Product(advance=self._problem.horizon) * Product.over(value.top, own, page.conditions) for own in ratios
        ]
        page.say("By Cramer's rule,")
        for own, (label, ratio) in enumerate(zip(labels, found, strict=True)):
            rule = []
            if len(found) == 2:
                rows = ((row[own], row[1 - own]) for row in (self._crosses, self._S[1 - own]))
                rule = [Factors(crossed(*rows)) / delta]
            page.show(label, *rule, ratio.formula)
        return found


def noncausal_route(page: Page, solution: NoncausalSolution, names: Names) -> WorkedFilter:
    spectra_of_problem(page, solution.problem, names)
    if len(names.channels) == 1:
        if (H := page.attempt(lambda: _ratio(page, solution, names))) is None:
            _show_filter(page, names, solution.only_branch.transfer)
        branches = [PageBranch(solution.only_branch, H)]
    else:
        page.step("Filter")
        page.say("The z-transform of the Wiener-Hopf equations is")
        branches = solve_spectral_equations(page, solution, names)
    show_region(page, solution, branches)
    return follow_up(page, solution, names, branches, lambda: noncausal_error_step(page, solution, names))


def solve_spectral_equations(page: Page, solution: NoncausalSolution | JointSolution, names: Names) -> list[PageBranch]:
    """Solve H S_x = S_dx for several channels, with each denominator in its factors."""
    matrix = SpectralMatrix(page, solution.problem, names)
    page.show(*matrix.equations())
    matrix.show_determinant()
    ratios = matrix.show_ratios([page.transfer_of(x) for x in names.channels], solution.ratios)

    def worked(label: Label, ratio: Product) -> Product:
        H = with_poles_sided(page, ratio)
        if ratio.tidied != H:
            page.open_paragraph("With the denominator factored,")
            page.show(label, H.formula)
        return H

    return [
        PageBranch(branch, page.attempt(partial(worked, page.transfer_of(x), ratio)), (x,))
        for branch, x, ratio in zip(solution.branches, names.channels, ratios, strict=True)
    ]


def _show_filter(page: Page, names: Names, formula: sp.Expr) -> None:
    page.step("Filter")
    is_factored = page.has_step("Factorization")
    page.say("With these factors," if is_factored else page.by(page.S(names.d, names.x), page.S(names.x, names.x)))
    page.show(page.transfer, page.S(names.d, names.x) / page.S(names.x, names.x), formula)


def _ratio(page: Page, solution: NoncausalSolution, names: Names) -> Product:
    """Work out the filter as the ratio of the two spectra, and return it with its poles sided."""
    observed = spectrum(page, names.x, names.x)
    H = spectrum(page, names.d, names.x) / observed
    if any(bracket in dict(H.below) for bracket, _ in observed.above):
        page.step("Factorization")
        if not are_poles_sided(page, observed.top**-1):
            page.say("The zeros of {} are the poles of the filter.", page.S(names.x, names.x))
        side_rules(page).side_zeros(observed, sigma_of(page, names.x), page.S(names.x, names.x))
    H = with_poles_sided(page, H)
    if H.scale.atoms(Label) and H.brackets:
        gain = page.alphabet.letter(alphabet.GAIN)
        _show_filter(page, names, replace(H, scale=gain).formula)
        page.define(gain, numbers_apart(H.scale), joins=True)
        H = replace(H, scale=gain)
    else:
        _show_filter(page, names, H.formula)
    page.require_agreement(page.transfer, solution.only_branch.transfer)
    return H


def _only_pole(page: Page, H: Product) -> sp.Expr | None:
    """Return a causal pole if the other poles are only its conjugate and their mirror images."""
    brackets = sorted((bracket for bracket, _ in H.below), key=lambda bracket: is_anticausal(page, bracket))
    if len(brackets) != 2 or brackets[0].mirrored() != brackets[1]:
        return None
    if brackets[0].degree == 1:
        return -brackets[0].coefficients[1]
    roots = page.attempt_optional(lambda: roots_in(page, brackets[0])) or () if brackets[0].degree == 2 else ()
    return roots[0] if len(roots) == 2 and roots[1] == sp.conjugate(roots[0]) else None


def _region_between(page: Page, pole: sp.Expr, *, is_alone: bool) -> Annulus:
    """Return the region between a causal pole and its mirror image. Unless it ``is_alone``, it is one of a pair."""
    if page.time.is_continuous:
        edge = pole if is_alone else sp.re(pole, evaluate=False)
        return Band(edge, -edge)
    is_positive = is_alone and not page.has_parameters and page.agree(pole, sp.Abs(pole, evaluate=False))
    radius = pole if is_positive else sp.Abs(pole, evaluate=not page.is_complex)
    return Annulus(radius, 1 / radius)


def _from_single_poles(page: Page, branches: list[PageBranch]) -> Annulus | None:
    """Return the region in the letters of the page, if the filters have at most one pole on each side."""
    filters = [branch.H for branch in branches if branch.H is not None]
    brackets = {bracket for H in filters for bracket, _ in H.below}
    sides = {is_anticausal(page, bracket): bracket for bracket in brackets if bracket.degree == 1}
    if len(filters) < len(branches) or len(sides) < len(brackets):
        return None
    ratios = {side: ordinary(bracket.coefficients[1] / bracket.coefficients[0]) for side, bracket in sides.items()}
    radii = {side: sp.Abs(-ratio, evaluate=not page.is_complex) for side, ratio in ratios.items()}
    return Annulus(radii.get(False, sp.S.Zero), radii.get(True, sp.oo))


def show_region(page: Page, solution: Solution, branches: list[PageBranch]) -> None:
    if not (solution.denominator.denominators and solution.has_known_poles):
        return
    region, denominators = region_formula(solution.roc), {branch.H and branch.H.bottom for branch in branches}
    H = branches[0].H if len(denominators) == 1 else None
    root = None if H is None else _only_pole(page, H)
    page.say(f"The filter is stable, so its region of convergence contains {page.time.boundary}:")
    if H is not None and root is not None:
        edges: Annulus | None = _region_between(page, root, is_alone=H.below[0][0].degree == 1)
    else:
        edges = _from_single_poles(page, branches) if solution.left_out else None
    if edges is None:
        page.show(ROC, region)
    else:
        page.show(ROC, edges, *([] if page.has_parameters else [Approximately(region)]))
    page.claim(Region(ROC, sp.Tuple(*(branch.solved.transfer for branch in branches))))
