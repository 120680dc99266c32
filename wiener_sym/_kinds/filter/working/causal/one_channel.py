"""The causal filter of one channel: whiten, keep the causal part, and divide by the causal factor."""

from dataclasses import replace
from itertools import zip_longest

import sympy as sp

from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._derivation.identities import OneSided, TransformPair
from wiener_sym._derivation.page import Page, letters_in
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import side_rules, with_poles_sided
from wiener_sym._derivation.transforms.siding import are_poles_sided, has_pole_on_boundary
from wiener_sym._kinds.factor.working import CausalFactor, causal_factor, in_letters_of_factor
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.causal.error import Whitened, causal_error, error_from_dropped_part
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up, show_offset
from wiener_sym._kinds.filter.working.times import RULES
from wiener_sym._kinds.filter.working.times.interface import CausalPart
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, equation, part_of
from wiener_sym._symbols import n
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.transforms.inverse import sequence_of

_MAX_GAINS, _MAX_GAINS_IN_LINES = 9, 4


def causal_route(page: Page, solution: CausalSolution, names: Names) -> WorkedFilter:
    whitened = _whiten(page, solution, names)
    page.mark_as_local(part_of(whitened.F, "+"))
    part, branch = page.attempt(lambda: _worked(page, solution, whitened)) or _outlined(page, solution, whitened)
    return follow_up(page, solution, names, [branch], lambda: causal_error(page, solution, whitened, part, branch.H))


def smoothing_route(page: Page, solution: CausalSolution, names: Names) -> WorkedFilter:
    """Work out a filter whose lag is a letter. Its terms cannot be listed, so the page goes straight to the error."""
    whitened = _whiten(page, solution, names)
    F, f, factor = whitened.F, whitened.F.as_sequence(page.time), whitened.factor
    page.mark_as_local(f)
    page.say("Put")
    page.show(F, _quotient(page, whitened))
    page.begin_outline()
    page.say("By partial fractions, its inverse transform is")
    sequence = sequence_of(solution.G, page.conditions.copy(), n + solution.problem.cross.horizon)
    page.show(f, _gain(solution, factor) * sequence)
    page.claim(TransformPair(f, F, _region(page, solution)))
    page.say(
        "The filter is the transform of its samples at n >= 0, divided by {}.", factors(factor.apart, factor.label)
    )
    show_offset(page, solution, names, [PageBranch(solution.only_branch)])
    return WorkedFilter({}, lambda: error_from_dropped_part(page, solution, whitened, None))


def _whiten(page: Page, solution: CausalSolution, names: Names) -> Whitened:
    """Work out the spectra and the causal factor, and open the step for the causal part."""
    problem = solution.problem
    spectra_of_problem(page, problem, names)
    factor = causal_factor(page, names.x, solution.factorization)
    noise = page.write((problem.S_x - problem.S_dx).top[0]) if problem.is_signal_in_white_noise else None
    F = page.alphabet.standing(alphabet.FUNCTION).of(page.time.variable)
    page.mark_as_local(F)
    page.step("Causal part")
    return Whitened(names, F, factor, noise)


def _quotient(page: Page, whitened: Whitened) -> sp.Expr:
    return page.S(whitened.names.d, whitened.names.x) / whitened.factor.minus


def _gain(solution: CausalSolution, factor: CausalFactor) -> sp.Expr:
    """Return the constant by which F is a multiple of the solver's own function."""
    return solution.factorization.gain if factor.apart == 1 else solution.factorization.innovation_variance


def _region(page: Page, solution: CausalSolution) -> sp.Expr | None:
    return None if solution.problem.is_stationary else page.habits.just_outside


def _claim_sides(page: Page, solution: CausalSolution, F: Label) -> None:
    causal, region = part_of(F, "+"), _region(page, solution)
    page.claim(OneSided(causal, True, region), OneSided(F - causal, False, region))


def _worked(page: Page, solution: CausalSolution, whitened: Whitened) -> tuple[CausalPart, PageBranch]:
    (names, F, factor, noise), rules = whitened, RULES[page.time]
    cross = spectrum(page, names.d, names.x)
    if noise is not None and (factor.plus.degree_above > 1 or page.has_parameters or (cross.below and cross.above)):
        part = _in_white_noise(page, whitened, noise)
    else:
        product = _show_quotient(page, solution, whitened, cross)
        if not solution.problem.is_stationary and has_pole_on_boundary(page, product):
            page.say(f"The poles on {page.time.boundary} count as causal.")
        part = replace(rules.causal_part(page, solution, F, product), whole=product)
    _claim_sides(page, solution, F)
    branch = _filter(page, solution, whitened, part)
    page.require_agreement(page.transfer, solution.only_branch.transfer)
    return part, branch


def _show_quotient(page: Page, solution: CausalSolution, whitened: Whitened, cross: Product) -> Product:
    """Show F, and return it with its poles sided."""
    (names, F, factor, _), plus = whitened, whitened.factor.plus
    unsided = (cross / plus.mirrored()).formula
    page.say(page.by(page.S(names.d, names.x), factor.label))
    if not are_poles_sided(page, cross):
        page.show(F, _quotient(page, whitened), unsided)
    product = with_poles_sided(page, cross) / side_rules(page).with_boundary_causal(plus.mirrored())
    # Where d is x filtered, the two spectra share their gain. Elsewhere that would be chance.
    shares_gain = solution.problem.desired is None or solution.problem.is_determined
    if shares_gain and factor.front != 1 and page.agree(product.scale, factor.front):
        product = replace(product, scale=factor.front)
    quotient = [] if page.has_shown(F) else [_quotient(page, whitened)]
    if quotient or ordinary(product.formula) != ordinary(unsided):
        page.open_paragraph("So")
        page.show(F, *quotient, product.formula)
    return product


def _in_white_noise(page: Page, whitened: Whitened, noise: sp.Expr) -> CausalPart:
    """Work out the causal part for a signal in white noise, which needs no partial fractions at any order."""
    (names, F, factor, _), plus, variance = whitened, whitened.factor.plus, numbers_apart(noise)
    cross = equation(page.S(names.d, names.x), terms(page.S(names.x, names.x), -noise))
    page.say("The noise is white, so {}, and", cross)
    causal = factors(factor.apart, factor.label)
    page.show(F, _quotient(page, whitened), terms(causal, -variance / factor.minus))
    page.say(f"The first term is causal. The second has its poles {page.words.outside},")
    page.say(f"so its causal part is only its value {RULES[page.time].far_from_causal_poles}:")
    # In continuous time the innovation level is that of the noise.
    shorter = [terms(causal, -factor.front)] * page.time.is_continuous
    page.show(part_of(F, "+"), terms(causal, -variance / numbers_apart(plus.scale)), *shorter)
    share = sp.S.One if page.time.is_continuous else variance / (factor.apart * numbers_apart(plus.scale) ** 2)
    columns = zip_longest(plus.numerator.coefficients, plus.denominator.coefficients, fillvalue=sp.S.Zero)
    numerator = [factor.front * terms(numbers_apart(b), -share * numbers_apart(a)) for b, a in columns]
    poles, zeros = (Factors(side.formula) for side in (plus.denominator, plus.numerator))
    above, below = share.as_numer_denom()
    as_filter = terms(sp.S.One, -Factors(factors(above, poles)) / factors(below, zeros))
    return CausalPart(numerator, plus.bottom**-1, as_filter=as_filter)


def _filter(page: Page, solution: CausalSolution, whitened: Whitened, part: CausalPart) -> PageBranch:
    """Write the step that divides the causal part by the causal factor."""
    (_, F, factor, _), plus, solved = whitened, whitened.factor.plus, solution.only_branch
    divisor, rest = factors(factor.apart, factor.label), replace(part.over / plus, scale=sp.S.One)
    quotient, powers = part_of(F, "+") / divisor, _powers_of_numerator(page, solved.H, part, rest)
    page.step("Filter")
    if part.numerator is None or len(powers) > _MAX_GAINS or has_pole_on_boundary(page, rest):
        page.begin_outline()
        page.say("Dividing by {} and multiplying out gives", divisor)
        page.show(page.transfer, quotient, solved.transfer)
        return PageBranch(solved)
    by_power = enumerate(part.numerator, BRACKETS[page.time].lowest_power(len(part.numerator) - 1))
    tops = {power: top / factor.front for power, top in by_power if power in powers and top != 0}
    is_bare = all(ordinary(top).is_Atom or ordinary(top).is_number for top in tops.values())
    letters = [] if is_bare else page.alphabet.indexed(alphabet.GAIN, list(map(abs, tops)))
    gains = dict(zip(tops, letters or map(ordinary, tops.values()), strict=True))
    H = _numerator(page, gains, powers.stop) * rest if gains else Product(sp.S.Zero)
    branch = _as_branch(solved, H, part, factor)
    shared = Product(
        brackets=tuple((b, min(power, dict(plus.below)[b])) for b, power in part.over.below if b in dict(plus.below))
    )
    loses_terms = gains and len(part.numerator) > len(powers) and not page.time.is_continuous
    if loses_terms and not part.as_filter:
        _say_cancelled(page, part, factor, powers)
    if shared.brackets and not part.is_complement and not part.as_filter:
        is_joined = part.is_a_sum and len(tops) > 1 and not loses_terms
        opening = "With the causal part as one fraction, dividing" if is_joined else "Dividing"
        page.say(opening + " by {} cancels {}:", divisor, shared.formula)
    else:
        page.say("Dividing by {} gives", divisor)
    forms = [quotient, *filter(None, [part.as_filter])]
    if loses_terms and part.as_filter:
        page.show(page.transfer, *forms)
        _say_cancelled(page, part, factor, powers)
        page.say("So")
        forms = []
    page.show(page.transfer, *forms, branch.formula)
    if len(letters) > 1:
        page.say("with")
    if letters:
        _define_gains(page, dict(zip(letters, tops.values(), strict=True)))
    if part.is_complement:
        page.say("The first term is the noncausal filter. The second cancels its poles in the right half-plane.")
    return branch


def _say_cancelled(page: Page, part: CausalPart, factor: CausalFactor, powers: range) -> None:
    """Say why the numerator of the filter is shorter than that of the causal part."""
    assert part.numerator is not None
    page.say("Over a common denominator,")
    if len(part.numerator) > len(powers) + 1:
        page.say("the terms of the numerator from {} on cancel.", page.time.variable**-powers.stop)
        return
    last = part.numerator[-1] / factor.front
    page.say("the coefficient of {} in the numerator is {}", page.time.variable**-powers.stop, last)
    cited = page.cite(*letters_in(last))
    page.say(f", which is zero by {cited}." if cited else ", which is zero.")


def _powers_of_numerator(page: Page, exact: TwoSided, part: CausalPart, rest: Product) -> range:
    """Return the powers of 1/z or 1/s in what multiplies the ``rest``. The solver's degrees say which are zero."""
    if part.is_complement or rest.lead != 0:
        return range(1 - len(part.numerator or ()), 1)
    return RULES[page.time].numerator_powers(exact, rest) if exact.top else range(0)


def _numerator(page: Page, gains: dict[int, sp.Expr], stop: int) -> Product:
    coefficients = [gains.get(power, sp.S.Zero) for power in range(min(gains), stop)]
    return Product.of(BRACKETS[page.time].with_coefficients(coefficients, min(gains)))


def _as_branch(solved: Branch, H: Product, part: CausalPart, factor: CausalFactor) -> PageBranch:
    if part.is_complement:
        assert part.whole is not None
        return PageBranch(solved, pieces=((part.whole / factor.plus / Product(factor.apart)).tidied, H))
    # With a lag in continuous time, H is no rational function.
    return PageBranch(solved, H) if H.lead == 0 else PageBranch(solved, pieces=(H, Product(sp.S.Zero)))


def _define_gains(page: Page, gains: dict[Label, sp.Expr]) -> None:
    for letter, formula in gains.items():
        if len(gains) > _MAX_GAINS_IN_LINES and not page.has_parameters:
            page.note((letter, formula))
            page.show(letter, *page.evaluated(letter), joins=True)
        else:
            is_long = page.simplest(formula) == formula
            page.define(letter, formula, *(in_letters_of_factor(page, formula) if is_long else ()), joins=True)


def _outlined(page: Page, solution: CausalSolution, whitened: Whitened) -> tuple[None, PageBranch]:
    """Give the method with the solver's values, for a problem beyond the reach of working by hand."""
    F, factor, solved = whitened.F, whitened.factor, solution.only_branch
    gain, causal, write = _gain(solution, factor), part_of(F, "+"), solution.problem.domain.sided_expr
    page.say("Put")
    page.show(F, _quotient(page, whitened))
    page.say("By partial fractions, its causal part is")
    if isinstance(solved, FixedLagBranch):
        page.show(causal, terms(F, -gain * write(solved.tail.shape, solution.solved_under)))
    else:
        page.show(causal, gain * write(solution.G_plus, solution.solved_under))
    _claim_sides(page, solution, F)
    page.step("Filter")
    page.begin_outline()
    page.say("Dividing by {} gives", divisor := factors(factor.apart, factor.label))
    page.show(page.transfer, causal / divisor, solved.transfer)
    return None, PageBranch(solved)
