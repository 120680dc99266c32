"""The causal filter: whiten the observations, keep the causal part, and divide by the causal factor."""

from dataclasses import replace

import sympy as sp

from wiener_sym._algebra.sided.two_sided import degree_of
from wiener_sym._derivation.identities import OneSided, just_outside
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statistics.spectra import spectra_of_problem, spectrum
from wiener_sym._derivation.transforms.brackets import Bracket, Product, in_s
from wiener_sym._derivation.transforms.sides import is_on_circle, sided
from wiener_sym._kinds.factor.working import causal_factor_of
from wiener_sym._kinds.filter.working.answers import finish_filter
from wiener_sym._kinds.filter.working.branches import PageBranch
from wiener_sym._kinds.filter.working.causal.error import causal_error
from wiener_sym._kinds.filter.working.posing import pose
from wiener_sym._kinds.filter.working.responses import follow_up
from wiener_sym._kinds.filter.working.times.parts_in_s import causal_part_in_s
from wiener_sym._kinds.filter.working.times.parts_in_z import CausalPart, causal_part, in_white_noise
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import plain, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, part_of
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.causal.continuous_error import has_finite_power
from wiener_sym._theory.filters.causal.one_channel import CausalSolution

_MAX_GAINS, _MAX_GAINS_IN_LINES = 9, 4


def causal_route(page: Page, solution: CausalSolution) -> None:
    problem = solution.problem
    names = pose(page, solution)
    spectra_of_problem(page, problem, names)
    cross = spectrum(page, names.d, names.x)
    plus = causal_factor_of(page, names.x, solution.factorization)
    noise = page.write((problem.S_x - problem.S_dx).top[0]) if problem.is_signal_in_white_noise else None
    F = page.alphabet.standing(alphabet.FUNCTION).of(page.time.variable)
    page.own(F, part_of(F, "+"))
    page.step("Causal part")
    page.say("Dividing by {} turns {} into white noise", page.factor_label(names.x, "+"), page.process_at(names.x))
    page.say(f"of {page.words.level} 1.")
    known = page.by(page.statistic("S", names.d, names.x), page.factor_label(names.x, "+"))
    page.say(known + " the cross-spectrum of {} with that noise is", page.process_at(names.d))
    part, branch = page.attempt(lambda: _worked(page, solution, names, F, cross, plus, noise)) or _outlined(
        page, solution, names, F
    )
    filters = follow_up(page, solution, names, [branch])
    finish_filter(
        page, solution, names, filters, lambda: causal_error(page, solution, names, F, part, branch.H, plus, noise)
    )


def _worked(
    page: Page, solution: CausalSolution, names: Names, F: Label, cross: Product, plus: Product, noise: sp.Expr | None
) -> tuple[CausalPart, PageBranch]:
    ratio = page.statistic("S", names.d, names.x) / page.factor_label(names.x, "-")
    problem, longest = solution.problem, 2 - (page.has_parameters or page.time.is_continuous)
    if noise is not None and (plus.degree_above > longest or (cross.below and cross.above)):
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
        is_exact = problem.desired is None or problem.is_determined
        if not problem.is_stationary and any(is_on_circle(page, b) for b, _ in product.below):
            page.say(page.words.pole_on_boundary)
        if page.time.is_continuous:
            has_error = problem.desired is not None and not solution.has_infinite_error
            both_sides = has_error and noise is None and not (has_finite_power(problem) and problem.is_stationary)
            part = causal_part_in_s(page, F, product, both_sides=both_sides, is_exact=is_exact)
        else:
            part = causal_part(page, F, product, by_subtraction=is_exact)
        part = replace(part, whole=product)
    _claim_sides(page, solution, F)
    branch = _filter(page, solution, names, F, part, plus)
    page.require_agreement(page.transfer, solution.transfer)
    return part, branch


def _claim_sides(page: Page, solution: CausalSolution, F: Label) -> None:
    roc = None if solution.problem.is_stationary else just_outside(page.time)
    page.claim(OneSided(part_of(F, "+"), True, roc), OneSided(F - part_of(F, "+"), False, roc))


def _with_circle_in_delays(page: Page, minus: Product) -> Product:
    """A root on the circle is written in 1/z, as the cross-spectrum has it, so that the two cancel."""
    if page.time.is_continuous:
        return minus
    on_circle = Product(brackets=tuple(pair for pair in minus.brackets if is_on_circle(page, pair[0].mirrored())))
    return minus / on_circle * sided(page, on_circle).tidied


def _has_new_roots(page: Page, cross: Product) -> bool:
    return any(("sided", bracket) not in page.memory for bracket, _ in cross.below)


def _filter(
    page: Page, solution: CausalSolution, names: Names, F: Label, part: CausalPart, plus: Product
) -> PageBranch:
    page.step("Filter")
    quotient, solved = part_of(F, "+") / page.factor_label(names.x, "+"), solution.only_branch
    rest = replace(part.over / plus, scale=sp.S.One)
    lags = _lags_of_numerator(page, solution, part, rest)
    if part.numerator is None or len(lags) > _MAX_GAINS or any(is_on_circle(page, b) for b, _ in rest.below):
        page.begin_outline()
        page.say("The filter whitens, and then applies this causal part. Multiplied out, it is")
        page.show(page.transfer, quotient, solution.transfer)
        return PageBranch(solved)
    own = part.numerator[len(part.numerator) - len(lags) :] if page.time.is_continuous else part.numerator
    tops = {lag: top / plus.scale for lag, top in zip(lags, own, strict=False) if top != 0}
    # A value that has a letter needs no second one.
    is_bare = all(top.is_number or (page.time.is_continuous and plain(top).is_Atom) for top in tops.values())
    letters = page.alphabet.indexed(alphabet.GAIN, list(map(abs, tops)))
    gains = dict(zip(tops, map(plain, tops.values()) if is_bare else letters, strict=True))
    H = _numerator(page, gains, lags.stop) * rest if gains else Product(sp.S.Zero)
    page.say("The filter whitens, and then applies this causal part.")
    if part.is_complement:
        assert part.whole is not None
        branch = PageBranch(solved, pieces=((part.whole / plus).tidied, H))
        page.say("Its first term gives the noncausal filter, and the rest, as one fraction, corrects that:")
    else:
        # With a lag, H is no rational function.
        branch = PageBranch(solved, H) if H.lead == 0 else PageBranch(solved, pieces=(H, Product(sp.S.Zero)))
    if dict(part.over.below).keys() & dict(plus.below).keys():
        is_sum = len(gains) > 1 and part.is_a_sum
        opening = "Write it as one fraction. The" if is_sum else "The"
        page.say(opening + " poles that it shares with {} cancel:", page.factor_label(names.x, "+"))
    page.show(page.transfer, quotient, *filter(None, [part.as_filter]), branch.formula)
    if not is_bare:
        for lag, letter in gains.items():
            if len(gains) > _MAX_GAINS_IN_LINES and not page.has_parameters:
                page.note((letter, tops[lag]))
                page.show(letter, *page.evaluated(letter), joins=True)
            else:
                page.define(letter, tops[lag], joins=True)
    if part.is_complement:
        page.say("The poles on the right cancel between the two terms, so the filter is causal and stable.")
    elif gains and len(part.numerator) > len(lags):
        page.say(f"The higher powers of {'s' if page.time.is_continuous else '1/z'} in the numerator come out as 0.")
    return branch


def _lags_of_numerator(page: Page, solution: CausalSolution, part: CausalPart, rest: Product) -> range:
    """The powers of 1/z or 1/s in what multiplies the ``rest``. The solver's degrees say exactly which are zero."""
    exact = solution.H
    if part.is_complement or rest.lead != 0:
        return range(1 - len(part.numerator or ()), 1)
    if not exact.top:
        return range(0)
    if page.time.is_continuous:
        return range(exact.delay - rest.ends[0], 1)
    return range(exact.delay + exact.top.degree - degree_of(exact.causal_poles) - rest.ends[1] + 1)


def _numerator(page: Page, gains: dict[int, sp.Expr], stop: int) -> Product:
    coefficients = tuple(gains.get(lag, sp.S.Zero) for lag in range(min(gains), stop))
    return Product.of(in_s(*coefficients) if page.time.is_continuous else Bracket(coefficients, min(gains)))


def _outlined(page: Page, solution: CausalSolution, names: Names, F: Label) -> tuple[None, PageBranch]:
    """The method with the solver's values, for a problem beyond the reach of working by hand."""
    gain, causal, write = solution.factorization.gain, part_of(F, "+"), solution.problem.domain.sided_expr
    where = page.words.causal_poles + " or on" * (not solution.problem.is_stationary)
    page.show(F, page.statistic("S", names.d, names.x) / page.factor_label(names.x, "-"))
    if isinstance(smoother := solution.only_branch, FixedLagBranch):
        page.say("Its causal part is all but the transform of what the lag leaves at t < 0. By partial fractions with")
        page.say("the poles on the right, that is")
        page.show(causal, terms(F, -gain * write(smoother.tail.shape, solution.solved_under)))
    else:
        page.say(page.words.stated_causal_part.format(where))
        page.show(causal, gain * write(solution.G_plus, solution.solved_under))
    _claim_sides(page, solution, F)
    page.step("Filter")
    page.begin_outline()
    page.say("The filter whitens, and then applies this causal part:")
    page.show(page.transfer, causal / page.factor_label(names.x, "+"), solution.transfer)
    return None, PageBranch(solution.only_branch)
