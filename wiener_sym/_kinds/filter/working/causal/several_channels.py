"""The causal filter on several channels: its denominators from the determinant, and its numerators as an FIR filter."""

from dataclasses import replace
from functools import partial

import sympy as sp

from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import degree_of
from wiener_sym._derivation.identities import OneSided
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._derivation.transforms.brackets import BracketInZ
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.roots import bracket_for
from wiener_sym._derivation.transforms.sides import side_rules
from wiener_sym._derivation.transforms.siding import FACTORS_SIDED
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.errors import noncausal_error_step
from wiener_sym._kinds.filter.working.fir.system import System, values_by_pair
from wiener_sym._kinds.filter.working.fir.taps import error_from_taps, show_equations, solve
from wiener_sym._kinds.filter.working.noncausal import SpectralMatrix, solve_spectral_equations
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up
from wiener_sym._kinds.filter.working.sampling import (
    MAX_CHANNELS_EXPANDED,
    MAX_POLES_EXPANDED,
    correlations_from_spectra,
)
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, OwnName, plain_label, subscripted
from wiener_sym._printing.unworked import factors, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, equation, transform_of
from wiener_sym._theory.filters.causal.several_channels import JointSolution
from wiener_sym._theory.filters.normal_equations import NormalEquations


def joint_route(page: Page, solution: JointSolution, names: Names) -> WorkedFilter:
    spectra_of_problem(page, solution.problem, names)
    if solution.equations is None:
        return _already_causal(page, solution, names)
    poles = _denominators(page, solution, names)
    system = _filtered_channels(page, solution, names, solution.equations, poles)
    if system.taps:
        page.step("Wiener-Hopf equations")
        show_equations(page, system)
        page.step("Solution")
        solve(page, system)
    page.step("Filter")
    page.say("These are the coefficients of the numerators, so" if system.taps else "No coefficient is left, so")
    branches, numerators = [], system.support.by_channel(system.taps)
    for x, solved, taps, (_, D) in zip(names.channels, solution.branches, numerators, poles, strict=True):
        H = Product.of(BracketInZ(tuple(taps))) / D if taps else Product(sp.S.Zero)
        branches.append(PageBranch(solved, H, (x,)))
        page.show(page.transfer_of(x), H.formula, joins=len(branches) > 1)
    return follow_up(page, solution, names, branches, lambda: error_from_taps(page, solution, system))


def _already_causal(page: Page, solution: JointSolution, names: Names) -> WorkedFilter:
    """Work out a filter whose noncausal form is causal already."""
    page.step("Filter")
    page.say("We try the noncausal filter first, which solves")
    branches = solve_spectral_equations(page, solution, names)
    page.say("It has no pole outside the unit circle and no positive power of z, so it is the causal filter too.")
    page.claim(*(OneSided(branch.formula, True) for branch in branches))
    return follow_up(page, solution, names, branches, lambda: noncausal_error_step(page, solution, names))


def _denominators(page: Page, solution: JointSolution, names: Names) -> list[tuple[Label, Product]]:
    """Write the step that finds the poles, and return the label and the value of each channel's denominator."""
    page.step("Poles of the filter")
    page.say("The Wiener-Hopf equations hold only for k >= 0, so their transform is")
    matrix = SpectralMatrix(page, solution.problem, names)
    product, crosses = matrix.equations()
    remainders = [own.at("z") for own in page.alphabet.family(("Psi", "Theta"), range(1, len(names.channels) + 1))]
    page.show(product, Rule(sp.ImmutableMatrix(list(map(terms, crosses, remainders)))))
    page.say_all("where {} are unknown, and have only positive powers of z.", remainders)
    delta, determinant = matrix.show_determinant()
    _solve_with_remainders(page, solution, names, matrix, remainders)
    top = page.attempt(lambda: side_rules(page).sided(determinant.top))
    inside = (top or Product()).top.causal_half
    stem = page.alphabet.stem(("D", "Q"))
    found: dict[tuple[Factor, ...], tuple[Label, Product]] = {}
    is_shared = len({shape.poles for shape in solution.shapes if shape.length}) <= 1
    for x, (poles, length) in zip(names.channels, solution.shapes, strict=True):
        if length and poles not in found:
            label = (Label(stem.name, stem.tex) if is_shared else subscripted(stem.name, x)).at("z")
            page.mark_as_local(label)
            found[poles] = label, _denominator(page, label, poles, inside, delta, None if is_shared else x)
    _say_lengths(page, solution, names, remainders)
    return [found.get(shape.poles, (stem, Product())) for shape in solution.shapes]


def _solve_with_remainders(
    page: Page, solution: JointSolution, names: Names, matrix: SpectralMatrix, remainders: list[Label]
) -> None:
    """Show where the poles come from, by solving the equations with their unknown remainders."""
    numbers = range(1, len(names.channels) + 1)
    noncausal = [own.at("z") for own in page.alphabet.family(("N", "G"), numbers)]
    stem = page.alphabet.stem(("M", "T")).name
    inverse = [[subscripted(stem, str(a), str(b)).at("z") for b in numbers] for a in numbers]
    page.say("Multiplying by the inverse of the matrix, with the entries {},", subscripted(stem, "i", "j").at("z"))
    page.say("gives")
    rows = list(zip(names.channels, noncausal, inverse, strict=True))[:MAX_CHANNELS_EXPANDED]
    page.show_together((page.transfer_of(x), Rule(terms(own, *map(factors, row, remainders)))) for x, own, row in rows)
    page.say("and so on, " * (len(numbers) > len(rows)) + "where")
    page.say_all("{} are the noncausal filters.", noncausal)
    order = max(degree_of(shape.poles) for shape in solution.shapes)
    if len(numbers) <= MAX_CHANNELS_EXPANDED and order <= MAX_POLES_EXPANDED:
        matrix.show_ratios(noncausal, solution.ratios)
        matrix.show_inverse(inverse, solution.inverse)
    page.say("A causal filter has its poles inside the unit circle, where")
    page.say_all("{} have none.", remainders)
    page.say_all(
        "So the poles of {} are those of {} that lie inside,",
        [page.transfer_of(names.channels[0])],
        [noncausal[0], *inverse[0]],
    )
    page.say("and likewise for each other channel.")


def _denominator(
    page: Page, label: Label, poles: tuple[Factor, ...], inside: Product, delta: Label, channel: str | None
) -> Product:
    """Show a denominator, in the letters of the determinant's zeros as far as the page has them."""
    whose, pieces = ("filter", []) if channel is None else ("filter for {}", [plain_label(channel)])
    D = Product()
    for factor in poles:
        own = bracket_for(page, replace(factor, power=1))
        sided = None if factor.parent is None else page.memory[FACTORS_SIDED].get(factor.parent)
        half = Product() if sided is None else sided[1].causal_half
        is_known = page.attempt_optional(partial(page.agree, half.formula, own.formula))
        D *= (half if is_known else Product.of(own)) ** factor.power
    if dict(D.brackets) == dict(inside.brackets):
        page.say("The poles are the zeros of {} inside the circle, so", delta)
    else:
        page.say("Counting each pole with the highest order that it has in any term,")
    page.say(f"the {whose} has the denominator", *pieces)
    page.show(label, D.formula)
    return D


def _say_lengths(page: Page, solution: JointSolution, names: Names, remainders: list[Label]) -> None:
    def order(power: int) -> sp.Expr:
        text, tex = {0: ("1", "1"), 1: ("z", "z")}.get(power, (f"z^{power}", f"z^{{{power}}}"))
        return OwnName(f"O({text})", f"O({tex})")

    page.say("Each numerator is a polynomial in 1/z, whose degree shows as z tends to 0.")
    page.say_all("There {} are {}.", remainders, [order(1)])
    for x, (poles, length) in zip(names.channels, solution.shapes, strict=True):
        H = page.transfer_of(x)
        if length:
            count = "one coefficient" if length == 1 else f"{length} coefficients"
            growth = equation(H, order(degree_of(poles) + 1 - length))
            page.say(f"{page.by(H)} {{}}, so its numerator is {{}} and has {count}.", growth, order(1 - length))
        else:
            page.say("The numerator of {} tends to 0, so it is 0.", H)


def _filtered_channels(
    page: Page, solution: JointSolution, names: Names, equations: NormalEquations, poles: list[tuple[Label, Product]]
) -> System:
    """Show the correlations of the filtered channels, and return the equations for the numerators."""
    support, stem = equations.support, page.alphabet.stem(("y", "g", "q")).name
    filtered = Names(names.d, tuple(f"{stem}{place}" for place in range(1, len(poles) + 1)))
    values = values_by_pair(page, filtered, equations)
    letter = page.alphabet.stem(alphabet.COEFFICIENT).name
    taps = [subscripted(letter, names.channels[channel]).at(lag) for channel, lag in support.unknowns]
    page.step("Filtered channels")
    original = dict(zip(filtered.channels, zip(names.channels, poles, strict=True), strict=True))
    used = [item for item, lags in zip(original.items(), support.lags, strict=True) if lags]
    if used:
        page.say("Only the numerators are still unknown. They form an FIR Wiener filter on the channels")
    page.show_together(
        (transform_of(u, page.time), Rule(transform_of(x, page.time) / label)) for u, (x, (label, _)) in used
    )
    if values:
        page.say("We find their correlations from their spectra.")
    spectra = {}
    for a, b in values:
        (x, (below, D)), (y, (other, E)) = original.get(a, (a, (sp.S.One, Product()))), original[b]
        spectra[a, b] = [page.S(x, y) / factors(below, page.mirror(other))], spectrum(page, x, y) / (D * E.mirrored())
    correlations_from_spectra(page, values, spectra, len(poles))
    return System(page, filtered, support, values, taps, list(map(solution.write, solution.h)))
