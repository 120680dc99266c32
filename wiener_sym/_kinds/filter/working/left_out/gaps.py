"""The filter on all lags but a few: the noncausal filter, less a correction that makes the excluded taps zero."""

from functools import partial

import sympy as sp

from wiener_sym._algebra.systems.support import Support
from wiener_sym._derivation.identities import Samples
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._derivation.transforms.brackets import BracketInZ
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._kinds.filter.working import errors
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter, free_name
from wiener_sym._kinds.filter.working.fir.system import System, values_by_pair
from wiener_sym._kinds.filter.working.fir.taps import show_equations, solve
from wiener_sym._kinds.filter.working.left_out.differences import show_difference
from wiener_sym._kinds.filter.working.method import with_dots
from wiener_sym._kinds.filter.working.noncausal import SpectralMatrix, show_region
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up
from wiener_sym._kinds.filter.working.sampling import correlations_from_spectra
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label, subscripted
from wiener_sym._printing.unworked import at, factors, terms
from wiener_sym._summaries.labels import Names, marks
from wiener_sym._symbols import z
from wiener_sym._theory.filters.left_out.gaps import GapSolution
from wiener_sym._theory.spectra.model_lines import Pair

_MAX_TERMS_LISTED = 6


def gap_route(page: Page, solution: GapSolution, names: Names) -> WorkedFilter:
    spectra_of_problem(page, solution.problem, names)
    support, subscripts = Support(solution.left_out.lags), marks(names.channels)
    stem, y = page.alphabet.capital(("B", "P", "C")).name, free_name(page, "y", "g", "q")
    dual = Names(names.d, (y,) if support.has_one_channel else tuple(f"{y}{i + 1}" for i in range(len(subscripts))))
    unknowns = [subscripted(stem.lower(), *subscripts[channel]).at(lag) for channel, lag in support.unknowns]
    P = {c: subscripted(stem, *subscripts[c]).at("z") for c, lags in enumerate(support.lags) if lags}
    page.step("Excluded lags")
    _show_unknowns(page, support, P, unknowns)
    spectra = (_one_channel if support.has_one_channel else _several_channels)(page, solution, names, dual, P)
    system = _solve_for_unknowns(page, solution, dual, spectra, unknowns)
    page.step("Filter")
    branches = []
    for a, (y, solved, mark) in enumerate(zip(dual.channels, solution.branches, subscripts, strict=True)):
        passed = {b: (dual.channels[b], y) for b in P}
        rule = terms(page.S(names.d, y), *(-factors(P[b], page.S(*pair)) for b, pair in passed.items()))

        def parts(cross: Pair = (names.d, y), passed: dict[int, Pair] = passed) -> list[Product]:
            taps = support.by_channel([page.simplest(-each) for each in unknowns])
            N, *Q = (with_poles_sided(page, spectra[pair]) for pair in (cross, *passed.values()))
            return [N, *(_polynomial(support.lags[b], taps[b]) * own for b, own in zip(passed, Q, strict=True))]

        branches.append(show_difference(page, PageBranch(solved, None, mark), rule, parts))
        if lags := support.lags[a]:
            page.claim(Samples(branches[-1].transfer, tuple((lag, sp.S.Zero) for lag in lags)))
    show_region(page, solution, branches)
    return follow_up(page, solution, names, branches, partial(_error, page, solution, names, system))


def _polynomial(lags: tuple[int, ...], values: list[sp.Expr]) -> Product:
    by_lag = dict(zip(lags, values, strict=True))
    return Product.of(BracketInZ(tuple(by_lag.get(lag, sp.S.Zero) for lag in range(lags[0], lags[-1] + 1)), lags[0]))


def _show_unknowns(page: Page, support: Support, P: dict[int, Label], unknowns: list[Label]) -> None:
    page.say("At an excluded lag, the two sides of the equation may differ by an unknown amount.")
    page.say("We write those amounts as the coefficients of")
    for place, (c, label) in enumerate(P.items()):
        own = zip(support.by_channel(unknowns)[c], support.lags[c], strict=True)
        parts = [factors(p, z**-lag) for p, lag in own]
        page.note((label, terms(*parts)))
        page.show(label, Rule(terms(*with_dots(parts, _MAX_TERMS_LISTED, leading=2))), joins=place > 0)


def _one_channel(
    page: Page, solution: GapSolution, names: Names, dual: Names, P: dict[int, Label]
) -> dict[Pair, Product]:
    """Solve for H in terms of P, and return the spectra that this brings in."""
    (d, (x,)), y, S = names, dual.x, page.S
    page.say("The z-transform of the equation is then")
    page.show_rule(factors(page.transfer, S(x, x)), terms(S(d, x), -P[0]))
    page.say("Let {} be {} filtered by {}. Its spectra are", *map(page.process_at, (y, x)), 1 / S(x, x))
    inverse = spectrum(page, x, x) ** -1
    spectra = {(y, y): inverse.tidied, (d, y): (spectrum(page, d, x) * inverse).tidied}
    page.show(S(y, y), 1 / S(x, x), spectra[y, y].formula)
    page.show(S(d, y), S(d, x) / S(x, x), spectra[d, y].formula)
    page.say("The second is the noncausal filter on all lags. So")
    page.show_rule(page.transfer, terms(S(d, y), -factors(P[0], S(y, y))))
    return spectra


def _several_channels(
    page: Page, solution: GapSolution, names: Names, dual: Names, P: dict[int, Label]
) -> dict[Pair, Product]:
    matrix, y, places = SpectralMatrix(page, solution.problem, names), dual.channels, range(len(dual.channels))
    product, crosses = matrix.equations()
    page.say("The z-transform of the equations is then")
    page.show(product, Rule(sp.ImmutableMatrix([terms(crosses[c], -P.get(c, sp.S.Zero)) for c in places])))
    matrix.show_determinant()
    page.say_all("Let {} be the channels filtered by the inverse of their spectral matrix.", [*map(page.process_at, y)])
    page.say("Their cross-spectra with {} are the noncausal filters on all lags.", page.process_at(names.d))
    ratios = matrix.show_ratios([page.S(names.d, own) for own in y], solution.ratios)
    spectra = {(y[a], y[b]): Product.exactly(solution.inverse[a][b], page.conditions) for a in places for b in places}
    page.say("Their own spectral matrix is that inverse.")
    if len(y) == 2:
        matrix.show_inverse([[page.S(b, a) for b in y] for a in y], solution.inverse)
    else:
        page.begin_outline()
        page.say("Those that we need are")
        page.show_together((page.S(y[a], b), spectra[y[a], b].formula) for a in P for b in y)
    page.say("So")
    rule = terms(page.S(names.d, y[0]), *(-factors(P[b], page.S(y[b], y[0])) for b in P))
    page.show_rule(page.transfer_of(names.channels[0]), rule)
    page.say("and likewise for each other channel.")
    return spectra | {(names.d, own): ratio for own, ratio in zip(y, ratios, strict=True)}


def _solve_for_unknowns(
    page: Page, solution: GapSolution, dual: Names, spectra: dict[Pair, Product], unknowns: list[Label]
) -> System:
    support, equations = Support(solution.left_out.lags), solution.equations
    if equations is None:
        used = zip(dual.channels, support.lags, strict=True)
        values = {(dual.d, y): dict.fromkeys(lags, sp.S.Zero) for y, lags in used if lags}
    else:
        values = values_by_pair(page, dual, equations)
    page.step("Correlations")
    if support.has_one_channel:
        k, own = page.time.lag, zip(unknowns, support.lags[0], strict=True)
        corrections = with_dots(
            [-factors(p, page.lag_label((dual.x, dual.x), k - i)) for p, i in own], _MAX_TERMS_LISTED
        )
        page.say("The tap at lag {} is therefore", k)
        page.show_rule(at(page.response, k), terms(page.R(dual.d, dual.x), *corrections))
    page.say("It must" if support.has_one_channel else "The taps must")
    page.say("be zero at the excluded lags, so we need some values of the inverse transforms.")
    correlations_from_spectra(page, values, {pair: ([], spectra[pair]) for pair in values}, len(dual.channels))
    system = System(page, dual, support, values, unknowns, list(map(solution.write, solution.p)))
    page.step("Solution")
    if equations is None:
        page.say("The noncausal filter does without those lags anyway, so")
        page.define_together((each, sp.S.Zero) for each in unknowns)
    else:
        page.say("We set each excluded tap to zero.")
        show_equations(page, system)
        solve(page, system)
    return system


def _error(page: Page, solution: GapSolution, names: Names, system: System) -> sp.Expr:
    if solution.equations is None:
        return errors.noncausal_error_step(page, solution, names)
    page.say("We start with the noncausal filter on all lags.")
    filters = [page.S(names.d, y) for y in system.names.channels]
    errors.show_noncausal_error(page, solution, names, solution.write(solution.error_on_all_lags), filters)
    page.say("Its error is orthogonal to all the data, so the power of the correction adds to it:")
    lost = (map(factors, system.taps, map(page.conjugate, system.right(f))) for f in (page.lag_label, system.value))
    labelled, formula = (terms(errors.NONCAUSAL, *each) for each in lost)
    errors.show_error(page, solution, labelled, formula)
    return formula
