"""The causal filter of one channel and its error: whiten, keep the causal part, and divide by the causal factor."""

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._derivation.identities import Equal, OneSided, TransformPair
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._derivation.transforms.brackets import BRACKETS
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import side_rules, with_poles_sided
from wiener_sym._derivation.transforms.siding import are_poles_sided, has_pole_on_boundary
from wiener_sym._kinds.factor.working import causal_factor
from wiener_sym._kinds.filter.working import errors
from wiener_sym._kinds.filter.working.branches import PageBranch, WorkedFilter
from wiener_sym._kinds.filter.working.posing import spectra_of_problem
from wiener_sym._kinds.filter.working.responses import follow_up, show_offset
from wiener_sym._kinds.filter.working.times import RULES
from wiener_sym._kinds.filter.working.times.interface import CausalPart
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, Names, equation, part_of
from wiener_sym._symbols import n
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import FixedLagBranch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.noncausal import noncausal_error
from wiener_sym._theory.transforms.inverse import sequence_of

_MAX_GAINS, _MAX_GAINS_IN_LINES = 9, 4
_NONCAUSAL = Label("MSE_nc", r"\text{MSE}_\text{nc}")


class _Whitened(NamedTuple):
    """A problem whose observations have been whitened by their causal factor ``plus``.

    F labels the cross-spectrum that is left. ``noise`` is the variance of the noise if x is d plus white noise.
    """

    names: Names
    F: Label
    plus: Product
    noise: sp.Expr | None


def causal_route(page: Page, solution: CausalSolution, names: Names) -> WorkedFilter:
    whitened = _whiten(page, solution, names)
    page.mark_as_local(part_of(whitened.F, "+"))
    opening = page.by(page.S(names.d, names.x), page.factor_label(names.x, "+"))
    page.say(opening + " the cross-spectrum of {} with that noise is", page.process_at(names.d))
    part, branch = page.attempt(lambda: _worked(page, solution, whitened)) or _outlined(page, solution, whitened)
    return follow_up(page, solution, names, [branch], lambda: _causal_error(page, solution, whitened, part, branch.H))


def smoothing_route(page: Page, solution: CausalSolution, names: Names) -> None:
    """Work out a filter whose lag is a letter. Its terms cannot be listed, so the page goes straight to the error."""
    problem, whitened = solution.problem, _whiten(page, solution, names)
    F, f, plus_label = whitened.F, whitened.F.as_sequence(page.time), page.factor_label(names.x, "+")
    page.mark_as_local(f)
    page.say("The cross-spectrum of {} with that noise is", page.process_at(names.d))
    page.show(F, _quotient(page, names))
    page.begin_outline()
    page.say("By partial fractions, its sequence is")
    sequence = sequence_of(solution.G, page.conditions.copy(), n + problem.cross.horizon)
    page.show(f, solution.factorization.gain * sequence)
    page.claim(TransformPair(f, F, _region(page, solution)))
    page.say("The filter keeps the samples at n >= 0, and divides their transform by {}.", plus_label)
    show_offset(page, solution, names, [PageBranch(solution.only_branch)])
    if problem.desired is not None:
        page.step("Error")
        _error_from_dropped_part(page, solution, whitened, None)


def _whiten(page: Page, solution: CausalSolution, names: Names) -> _Whitened:
    """Work out the spectra and the causal factor, and open the step for the causal part."""
    problem = solution.problem
    spectra_of_problem(page, problem, names)
    plus = causal_factor(page, names.x, solution.factorization)
    noise = page.write((problem.S_x - problem.S_dx).top[0]) if problem.is_signal_in_white_noise else None
    F = page.alphabet.standing(alphabet.FUNCTION).of(page.time.variable)
    page.mark_as_local(F)
    page.step("Causal part")
    page.say("Dividing by {} turns {} into white noise", page.factor_label(names.x, "+"), page.process_at(names.x))
    page.say(f"of {page.words.level} 1.")
    return _Whitened(names, F, plus, noise)


def _quotient(page: Page, names: Names) -> sp.Expr:
    return page.S(names.d, names.x) / page.factor_label(names.x, "-")


def _region(page: Page, solution: CausalSolution) -> sp.Expr | None:
    return None if solution.problem.is_stationary else page.habits.just_outside


def _claim_sides(page: Page, solution: CausalSolution, F: Label) -> None:
    causal, region = part_of(F, "+"), _region(page, solution)
    page.claim(OneSided(causal, True, region), OneSided(F - causal, False, region))


def _worked(page: Page, solution: CausalSolution, whitened: _Whitened) -> tuple[CausalPart, PageBranch]:
    (names, F, plus, noise), rules = whitened, RULES[page.time]
    cross = spectrum(page, names.d, names.x)
    if noise is not None and (plus.degree_above > rules.most_zeros_expanded(page) or (cross.below and cross.above)):
        part = _in_white_noise(page, whitened, noise)
    else:
        product = _show_quotient(page, whitened, cross)
        if not solution.problem.is_stationary and has_pole_on_boundary(page, product):
            page.say(rules.pole_on_boundary)
        part = replace(rules.causal_part(page, solution, F, product), whole=product)
    _claim_sides(page, solution, F)
    branch = _filter(page, solution, whitened, part)
    page.require_agreement(page.transfer, solution.only_branch.transfer)
    return part, branch


def _show_quotient(page: Page, whitened: _Whitened, cross: Product) -> Product:
    """Show F, and return it with its poles sided."""
    names, F, plus, _ = whitened
    unsided = (cross / plus.mirrored()).formula
    if not are_poles_sided(page, cross):
        page.show(F, _quotient(page, names), unsided)
    product = with_poles_sided(page, cross) / side_rules(page).with_boundary_causal(plus.mirrored())
    if plus.scale != 1 and page.agree(product.scale, plus.scale):
        product = replace(product, scale=plus.scale)
    quotient = [] if page.has_shown(F) else [_quotient(page, names)]
    if quotient or ordinary(product.formula) != ordinary(unsided):
        page.open_paragraph("So")
        page.show(F, *quotient, product.formula)
    return product


def _in_white_noise(page: Page, whitened: _Whitened, noise: sp.Expr) -> CausalPart:
    """Work out the causal part for a signal in white noise, which needs no partial fractions at any order."""
    names, F, plus, _ = whitened
    plus_label = page.factor_label(names.x, "+")
    page.show(F, _quotient(page, names))
    cross = equation(page.S(names.d, names.x), terms(page.S(names.x, names.x), -noise))
    page.say("The noise is white, so {}, and", cross)
    page.show(F, terms(plus_label, -numbers_apart(noise) / page.factor_label(names.x, "-")))
    numerator = RULES[page.time].less_noise(page, F, plus_label, plus, noise)
    as_filter = terms(sp.S.One, -numbers_apart(noise) / (plus.scale * plus_label))
    return CausalPart(numerator, plus.bottom**-1, as_filter=as_filter)


def _filter(page: Page, solution: CausalSolution, whitened: _Whitened, part: CausalPart) -> PageBranch:
    """Write the step that divides the causal part by the causal factor."""
    names, F, plus, _ = whitened
    rules, plus_label, solved = RULES[page.time], page.factor_label(names.x, "+"), solution.only_branch
    quotient, rest = part_of(F, "+") / plus_label, replace(part.over / plus, scale=sp.S.One)
    powers = _powers_of_numerator(page, solved.H, part, rest)
    page.step("Filter")
    if part.numerator is None or len(powers) > _MAX_GAINS or has_pole_on_boundary(page, rest):
        page.begin_outline()
        page.say("The filter whitens, and then applies this causal part. Multiplied out, it is")
        page.show(page.transfer, quotient, solved.transfer)
        return PageBranch(solved)
    by_power = enumerate(part.numerator, BRACKETS[page.time].lowest_power(len(part.numerator) - 1))
    tops = {power: top / plus.scale for power, top in by_power if power in powers and top != 0}
    letters = page.alphabet.indexed(alphabet.GAIN, list(map(abs, tops)))
    is_bare = all(map(rules.needs_no_letter, tops.values()))
    gains = dict(zip(tops, map(ordinary, tops.values()) if is_bare else letters, strict=True))
    H = _numerator(page, gains, powers.stop) * rest if gains else Product(sp.S.Zero)
    branch = _as_branch(solved, H, part, plus)
    page.say("The filter whitens, and then applies this causal part.")
    if part.is_complement:
        page.say("Its first term gives the noncausal filter, and the rest, as one fraction, corrects that:")
    if dict(part.over.below).keys() & dict(plus.below).keys():
        opening = "Write it as one fraction. The" if len(gains) > 1 and part.is_a_sum else "The"
        page.say(opening + " poles that it shares with {} cancel:", plus_label)
    page.show(page.transfer, quotient, *filter(None, [part.as_filter]), branch.formula)
    if not is_bare:
        _define_gains(page, dict(zip(letters, tops.values(), strict=True)))
    if part.is_complement:
        page.say("The poles on the right cancel between the two terms, so the filter is causal and stable.")
    elif gains and len(part.numerator) > len(powers):
        page.say(f"The higher powers of {page.words.numerator_power} in the numerator come out as 0.")
    return branch


def _powers_of_numerator(page: Page, exact: TwoSided, part: CausalPart, rest: Product) -> range:
    """Return the powers of 1/z or 1/s in what multiplies the ``rest``. The solver's degrees say which are zero."""
    if part.is_complement or rest.lead != 0:
        return range(1 - len(part.numerator or ()), 1)
    return RULES[page.time].numerator_powers(exact, rest) if exact.top else range(0)


def _numerator(page: Page, gains: dict[int, sp.Expr], stop: int) -> Product:
    coefficients = [gains.get(power, sp.S.Zero) for power in range(min(gains), stop)]
    return Product.of(BRACKETS[page.time].with_coefficients(coefficients, min(gains)))


def _as_branch(solved: Branch, H: Product, part: CausalPart, plus: Product) -> PageBranch:
    if part.is_complement:
        assert part.whole is not None
        return PageBranch(solved, pieces=((part.whole / plus).tidied, H))
    # With a lag in continuous time, H is no rational function.
    return PageBranch(solved, H) if H.lead == 0 else PageBranch(solved, pieces=(H, Product(sp.S.Zero)))


def _define_gains(page: Page, gains: dict[Label, sp.Expr]) -> None:
    for letter, formula in gains.items():
        if len(gains) > _MAX_GAINS_IN_LINES and not page.has_parameters:
            page.note((letter, formula))
            page.show(letter, *page.evaluated(letter), joins=True)
        else:
            page.define(letter, formula, joins=True)


def _outlined(page: Page, solution: CausalSolution, whitened: _Whitened) -> tuple[None, PageBranch]:
    """Give the method with the solver's values, for a problem beyond the reach of working by hand."""
    names, F, solved = whitened.names, whitened.F, solution.only_branch
    gain, causal, write = solution.factorization.gain, part_of(F, "+"), solution.problem.domain.sided_expr
    page.show(F, _quotient(page, names))
    if isinstance(solved, FixedLagBranch):
        page.say("Its causal part is all but the transform of what the lag leaves at t < 0. By partial fractions with")
        page.say("the poles on the right, that is")
        page.show(causal, terms(F, -gain * write(solved.tail.shape, solution.solved_under)))
    else:
        where = page.time.inside + ("" if solution.problem.is_stationary else " or on")
        page.say(RULES[page.time].stated_causal_part.format(where))
        page.show(causal, gain * write(solution.G_plus, solution.solved_under))
    _claim_sides(page, solution, F)
    page.step("Filter")
    page.begin_outline()
    page.say("The filter whitens, and then applies this causal part:")
    page.show(page.transfer, causal / page.factor_label(names.x, "+"), solved.transfer)
    return None, PageBranch(solved)


def _causal_error(
    page: Page, solution: CausalSolution, whitened: _Whitened, part: CausalPart | None, H: Product | None
) -> sp.Expr:
    """Show the MSE by the shortest way that holds, and return its formula. What was not worked out is None."""
    (names, F, plus, noise), rules = whitened, RULES[page.time]
    is_stationary = solution.problem.is_stationary
    is_long = plus.degree_above > 1 or page.has_parameters or part is None or part.samples is None
    if noise is not None and (is_long or not is_stationary):
        return _error_in_white_noise(page, solution, whitened, H, noise)
    if part is not None and part.dropped is not None:
        squared = _name_sequence(page, F)
        page.say("A filter that could see the future would make no error,")
        page.say(rules.only_dropped)
        errors.show_error(page, solution, Rule(_over_past(page, squared)), terms(*part.dropped))
        return terms(*part.dropped)
    if noise is None and (formula := errors.error_from_one_tap(page, solution, names)) is not None:
        return formula
    if is_stationary and rules.starts_from_power(solution, part):
        return _from_power(page, solution, whitened, part)
    return _error_from_dropped_part(page, solution, whitened, None if part is None else part.whole)


def _name_sequence(page: Page, F: Label) -> sp.Expr:
    """Name the sequence of F, and return its square."""
    f = F.as_sequence(page.time)
    page.say(f"Write {{}} for the {page.words.sequence} of {{}}.", f, F)
    return page.square(f)


def _over_past(page: Page, term: sp.Expr) -> sp.Expr:
    return page.habits.total(term, page.time.instant, -sp.oo, page.habits.end_of_past)


def _error_in_white_noise(
    page: Page, solution: CausalSolution, whitened: _Whitened, H: Product | None, noise: sp.Expr
) -> sp.Expr:
    (names, F, plus, _), rules = whitened, RULES[page.time]
    first = rules.first_value(page.response)
    rules.explain_white_noise(page, names, noise, first)
    gain = H.scale * H.numerator.coefficients[0] if H else rules.first_value_from_factor(page, names, plus, noise)
    formula = factors(numbers_apart(noise), gain)
    errors.show_error(page, solution, Rule(factors(numbers_apart(noise), first)), formula)
    if H and rules.shorten_first_value:
        rules.shorten_first_value(page, names, F, gain, plus, noise)
    return formula


def _from_power(page: Page, solution: CausalSolution, whitened: _Whitened, part: CausalPart | None) -> sp.Expr:
    """Show the MSE as the power of the desired process less the energy of the causal part."""
    d, now, rules = whitened.names.d, page.time.instant, RULES[page.time]
    power = errors.power_of_desired(page, solution, whitened.names)
    squared = _name_sequence(page, whitened.F)
    rule = Rule(terms(page.lag_label((d, d), 0), -page.habits.total(squared, now, sp.S.Zero, sp.oo)))
    if part is not None and part.samples is not None:
        page.say(f"For {now} >= 0 it is {{}}.", part.samples)
    page.say(rules.each_step_back, now, squared, page.process_at(d))
    if part is None or part.energy is None:
        return _state_error(page, solution, rules.sum_stated, rule)
    page.say(part.how_summed)
    formula = terms(power, *(-square for square in part.energy))
    errors.show_error(page, solution, rule, formula)
    return formula


def _error_from_dropped_part(
    page: Page, solution: CausalSolution, whitened: _Whitened, whole: Product | None
) -> sp.Expr:
    """Show the MSE as the noncausal one plus the energy that the causal part drops, and return its formula.

    This needs no power of the desired process, which a pole on the boundary makes infinite. ``whole`` is F with its
    poles sided, if the page has that.
    """
    names, F, rules = whitened.names, whitened.F, RULES[page.time]
    page.mark_as_local(_NONCAUSAL)
    least = page.write(noncausal_error(solution.problem, [solution.ratio], page.conditions.copy()))
    squared = _name_sequence(page, F)
    page.say(rules.from_noncausal)
    formula = page.attempt(lambda: errors.least_error_from_spectrum(page, solution, names, least))
    if formula is None:
        page.say(f"Its error is the {page.words.at_lag} of {{}} at lag 0:", errors.unexplained_spectrum(page, names))
    page.define(_NONCAUSAL, least if formula is None else formula)
    page.claim(Equal(_NONCAUSAL, least))
    rule = Rule(terms(_NONCAUSAL, _over_past(page, squared)))
    page.say(rules.adds_dropped)
    formula = None if whole is None else page.attempt(lambda: _with_dropped(page, solution, F, whole))
    if formula is None:
        return _state_error(page, solution, rules.sum_dropped_stated, rule)
    errors.show_error(page, solution, rule, formula)
    return formula


def _with_dropped(page: Page, solution: CausalSolution, F: Label, whole: Product) -> sp.Expr:
    formula = terms(_NONCAUSAL, *RULES[page.time].dropped_energy(page, F, whole))
    page.open_paragraph("So")
    page.require_agreement(formula, solution.mse)
    return formula


def _state_error(page: Page, solution: CausalSolution, sentence: str, rule: Rule) -> sp.Expr:
    """Show the rule for the MSE with the solver's value, where the sum in it was not worked out. Return that value."""
    page.say(sentence)
    page.note((MSE, solution.mse))
    errors.show_error(page, solution, rule)
    return solution.mse
