"""The causal filter: whiten the observations, keep the causal part, and divide by the causal factor."""

from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import two_sided_expr
from wiener_sym._algebra.circle.two_sided import degree_of
from wiener_sym._derivation import alphabet
from wiener_sym._derivation.identities import JUST_OUTSIDE, OneSided
from wiener_sym._derivation.labels import TRANSFER, Names, process_at
from wiener_sym._derivation.models import statistic
from wiener_sym._derivation.working.answers import finish_filter
from wiener_sym._derivation.working.brackets import Bracket, Product
from wiener_sym._derivation.working.branches import PageBranch
from wiener_sym._derivation.working.causal_error import causal_error
from wiener_sym._derivation.working.causal_parts import CausalPart, causal_part, in_white_noise
from wiener_sym._derivation.working.factorization import causal_factor_of, factor_label
from wiener_sym._derivation.working.fractions import part_of
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.posing import pose
from wiener_sym._derivation.working.responses import follow_up
from wiener_sym._derivation.working.sides import is_on_circle, sided
from wiener_sym._derivation.working.spectra import spectra_of_problem, spectrum
from wiener_sym._derivation.working.values import CannotWork
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import plain
from wiener_sym._theory.filters.causal import CausalSolution

_MAX_GAINS, _MAX_GAINS_IN_LINES = 9, 4


def causal_route(page: Page, solution: CausalSolution) -> None:
    problem = solution.problem
    names = pose(page, solution)
    spectra_of_problem(page, problem, names)
    cross = spectrum(page, names.d, names.x)
    plus = causal_factor_of(page, names.x, solution.factorization)
    noise = page.write((problem.S_x - problem.S_dx).top[0]) if problem.is_signal_in_white_noise else None
    F = page.alphabet.standing(alphabet.FUNCTION).at("z")
    page.own(F, part_of(F, "+"))
    page.step("Causal part")
    page.say("Dividing by {} turns {} into white noise of variance 1.", factor_label(names.x, "+"), process_at(names.x))
    known = page.by(statistic("S", names.d, names.x), factor_label(names.x, "+"))
    page.say(known + " the cross-spectrum of {} with that noise is", process_at(names.d))
    part, H = page.attempt(lambda: _worked(page, solution, names, F, cross, plus, noise)) or _outlined(
        page, solution, names, F
    )
    filters = follow_up(page, solution, names, [PageBranch(solution.only_branch, H)])
    finish_filter(page, solution, names, filters, lambda: causal_error(page, solution, names, F, part, H, plus, noise))


def _worked(
    page: Page, solution: CausalSolution, names: Names, F: Label, cross: Product, plus: Product, noise: sp.Expr | None
) -> tuple[CausalPart, Product | None]:
    ratio = statistic("S", names.d, names.x) / factor_label(names.x, "-")
    if noise is not None and (plus.degree_above > 2 - page.has_parameters or (cross.below and cross.above)):
        page.show(F, ratio)
        part = in_white_noise(page, names, F, plus, noise)
    else:
        if _has_new_roots(page, cross):
            page.show(F, ratio, (cross / plus.mirrored()).formula)
        product = sided(page, cross, zeros_too=False).tidied / _with_circle_in_delays(page, plus.mirrored())
        if plus.scale != 1 and page.agree(product.scale, plus.scale):
            product = replace(product, scale=plus.scale)
        if not (page.has_shown(F) and plain(product.formula) == plain((cross / plus.mirrored()).formula)):
            page.open_paragraph("So")
            page.show(F, *([] if page.has_shown(F) else [ratio]), product.formula)
        is_exact = solution.problem.desired is None or solution.problem.is_determined
        if not solution.problem.is_stationary and any(is_on_circle(page, b) for b, _ in product.below):
            page.say("A pole on the circle is the limit of one just inside it, so it counts as causal.")
        part = replace(causal_part(page, F, product, by_subtraction=is_exact), whole=product)
    _claim_sides(page, solution, F)
    H = _filter(page, solution, names, F, part, plus)
    if not page.agree(TRANSFER, solution.transfer):
        raise CannotWork
    return part, H


def _claim_sides(page: Page, solution: CausalSolution, F: Label) -> None:
    roc = None if solution.problem.is_stationary else JUST_OUTSIDE
    page.claim(OneSided(part_of(F, "+"), True, roc), OneSided(F - part_of(F, "+"), False, roc))


def _with_circle_in_delays(page: Page, minus: Product) -> Product:
    """A root on the circle is written in 1/z, as the cross-spectrum has it, so that the two cancel."""
    on_circle = Product(brackets=tuple(pair for pair in minus.brackets if is_on_circle(page, pair[0].mirrored())))
    return minus / on_circle * sided(page, on_circle).tidied


def _has_new_roots(page: Page, cross: Product) -> bool:
    return any(("sided", bracket) not in page.memory for bracket, _ in cross.below)


def _filter(
    page: Page, solution: CausalSolution, names: Names, F: Label, part: CausalPart, plus: Product
) -> Product | None:
    page.step("Filter")
    quotient = part_of(F, "+") / factor_label(names.x, "+")
    rest = replace(part.over / plus, scale=sp.S.One)
    # The solver's degrees say exactly which of the last coefficients are zero.
    exact = solution.H
    count = exact.delay + exact.top.degree - degree_of(exact.causal_poles) - rest.ends[1] + 1 if exact.top else 0
    if part.numerator is None or count > _MAX_GAINS or any(is_on_circle(page, b) for b, _ in rest.below):
        page.say("The filter whitens, and then applies this causal part. Multiplied out, it is")
        page.show(TRANSFER, quotient, solution.transfer)
        return None
    tops = [top / plus.scale for top in part.numerator[:count]]
    live = [lag for lag, top in enumerate(tops) if top != 0]
    is_bare = all(top.is_number for top in tops)
    letters = page.alphabet.indexed(alphabet.GAIN, live)
    gains = dict(zip(live, map(plain, (tops[lag] for lag in live)) if is_bare else letters, strict=True))
    top = Bracket(tuple(gains.get(lag, sp.S.Zero) for lag in range(min(live), count)), min(live)) if live else None
    H = Product(sp.S.Zero) if top is None else Product.of(top) * rest
    page.say("The filter whitens, and then applies this causal part.")
    if dict(part.over.below).keys() & dict(plus.below).keys():
        is_sum = len(live) > 1 and part.is_a_sum
        opening = "Write it as one fraction. The" if is_sum else "The"
        page.say(opening + " poles that it shares with {} cancel:", factor_label(names.x, "+"))
    page.show(TRANSFER, quotient, *filter(None, [part.as_filter]), H.formula)
    if not is_bare:
        for lag, letter in gains.items():
            if len(gains) > _MAX_GAINS_IN_LINES and not page.has_parameters:
                page.note((letter, tops[lag]))
                page.show(letter, *page.evaluated(letter), joins=True)
            else:
                page.define(letter, tops[lag], joins=True)
    if live and len(part.numerator) > count:
        page.say("The higher powers of 1/z in the numerator come out as 0.")
    return H


def _outlined(page: Page, solution: CausalSolution, names: Names, F: Label) -> tuple[None, None]:
    """The method with the solver's values, for a problem beyond the reach of working by hand."""
    gain, causal = solution.factorization.gain, part_of(F, "+")
    where = "inside" if solution.problem.is_stationary else "inside or on"
    page.show(F, statistic("S", names.d, names.x) / factor_label(names.x, "-"))
    page.say(f"Its causal part has the partial fractions with poles {where} the circle, and no positive power of z:")
    page.show(causal, gain * two_sided_expr(solution.G_plus, solution.solved_under))
    _claim_sides(page, solution, F)
    page.step("Filter")
    page.say("The filter whitens, and then applies this causal part:")
    page.show(TRANSFER, causal / factor_label(names.x, "+"), solution.transfer)
    return None, None
