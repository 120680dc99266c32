"""The error of the causal filter of one channel, by the shortest way that holds."""

from typing import NamedTuple

import sympy as sp

from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.statistics import correlations
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sides import poles_of, with_poles_sided
from wiener_sym._kinds.factor.working import CausalFactor
from wiener_sym._kinds.filter.working import errors
from wiener_sym._kinds.filter.working.times import RULES
from wiener_sym._kinds.filter.working.times.interface import CausalPart
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, Summed, at, factors, numbers_apart, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import MSE, Names
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.noncausal import noncausal_error

_MAX_PRODUCTS, _MAX_LINES_FOR_CORRELATIONS = 3, 4


class Whitened(NamedTuple):
    """A problem whose observations have been whitened by their causal ``factor``.

    F labels the cross-spectrum that is left. ``noise`` is the variance of the noise if x is d plus white noise.
    """

    names: Names
    F: Label
    factor: CausalFactor
    noise: sp.Expr | None


def causal_error(
    page: Page, solution: CausalSolution, whitened: Whitened, part: CausalPart | None, H: Product | None
) -> sp.Expr:
    """Show the MSE, and return its formula. What was not worked out is None."""
    (names, _, factor, noise), is_stationary = whitened, solution.problem.is_stationary
    is_long = factor.plus.degree_above > 1 or page.has_parameters or part is None or part.samples is None
    if noise is not None and (is_long or not is_stationary):
        return _in_white_noise(page, solution, whitened, H, noise)
    if part is not None and part.dropped is not None:
        return _from_dropped_samples(page, solution, whitened, part)
    if noise is None and (formula := errors.error_from_one_tap(page, solution, names)) is not None:
        return formula
    if not (is_stationary and RULES[page.time].starts_from_power(solution, part)):
        return error_from_dropped_part(page, solution, whitened, None if part is None else part.whole)
    by_series = None if H is None else page.attempt_optional(lambda: _by_series(page, solution, names, H))
    return _by_parseval(page, solution, whitened, part) if by_series is None else by_series


def _per_innovation(factor: CausalFactor, energy: sp.Expr) -> sp.Expr:
    """With a monic factor, the energy of F is sigma squared times its share of the error."""
    return energy if factor.apart == 1 else factors(1 / factor.apart, energy)


def _dropped_energy(page: Page, whitened: Whitened) -> sp.Expr:
    square = page.square(whitened.F.as_sequence(page.time))
    return _per_innovation(
        whitened.factor, page.habits.total(square, page.time.instant, -sp.oo, page.habits.end_of_past)
    )


def _from_dropped_samples(page: Page, solution: CausalSolution, whitened: Whitened, part: CausalPart) -> sp.Expr:
    """Show the MSE of a problem in which the noncausal filter would make no error."""
    names, F, factor, _ = whitened
    assert part.dropped is not None and part.whole is not None
    white, d, x = page.alphabet.standing(("epsilon", "nu")).name, page.process_at(names.d), page.process_at(names.x)
    page.say("The filter {} turns {} into white noise {}", 1 / factor.label, x, page.process_at(white))
    page.say(f"of {page.words.level} {{}}, and {{}} is that noise filtered by {{}}.", factor.apart, d, F / factor.apart)
    scale, weights = part.whole.scale / factor.apart, {lag: numbers_apart(c) for lag, c in part.dropped.items()}
    if weights:
        missed = factors(scale, terms(*(factors(c, page.sample(white, lag)) for lag, c in weights.items())))
        page.say("The error is the part that we dropped, {}.", missed)
    page.say(
        "Its terms are uncorrelated, so" if len(weights) > 1 else "So" if weights else "We dropped nothing of it, so"
    )
    formula = factors(factor.apart * page.square(scale), terms(*map(page.square, weights.values())))
    errors.show_error(page, solution, formula)
    return formula


def _in_white_noise(
    page: Page, solution: CausalSolution, whitened: Whitened, H: Product | None, noise: sp.Expr
) -> sp.Expr:
    (names, _, factor, _), plus, variance = whitened, whitened.factor.plus, numbers_apart(noise)
    errors.explain_white_noise(page, names, noise, sp.S.Zero)
    if page.time.is_continuous:
        from_factor = terms(
            *(
                sign * numbers_apart(side.coefficients[1])
                for sign, side in ((1, plus.numerator), (-1, plus.denominator))
            )
        )
    else:
        from_factor = terms(sp.S.One, -variance / (factor.front * plus.scale))
    gain = H.scale * H.numerator.coefficients[0] if H else from_factor
    formula = factors(variance, gain)
    errors.show_error(page, solution, Rule(factors(variance, RULES[page.time].first_value(page.response))), formula)
    return formula


def _by_series(page: Page, solution: CausalSolution, names: Names, H: Product) -> sp.Expr:
    """Sum h(i) R_dx(i) as it stands, where each is a few values and then geometric."""
    pair, lines_before, is_continuous = (names.d, names.x), page.last_number, page.time.is_continuous
    cross = with_poles_sided(page, spectrum(page, *pair))
    poles = [H.bottom, poles_of(page, cross, causal=True).bottom]
    if any(own.degree_above > 1 for own in poles) or not page.is_defined(page.response):
        raise CannotWork
    roots = [-own.above[0][0].coefficients[1] for own in poles if own.above]
    if is_continuous and (len(roots) < 2 or H.above or H.lead != 0 or cross.ends[0] <= 0):
        raise CannotWork
    # The first lag from which each is geometric, or 0.
    starts = [0 if is_continuous else max(own.ends[1] + 1, 0) for own in (H, cross)]
    count = min((start for start, own in zip(starts, poles, strict=True) if not own.above), default=max(starts))
    total = correlations.combination(page, page.model.shifts(names.d), page.model.shifts(names.x), page.time.lag)
    correlations.work_out(page, ((base, page.time.lag) for base, _ in total))
    correlations.show_correlation(page, pair, solution.problem.cross, {})
    power = errors.power_of_desired(page, solution, names)
    if count > _MAX_PRODUCTS or page.last_number > lines_before + _MAX_LINES_FOR_CORRELATIONS:
        raise CannotWork

    def product(lag: int) -> sp.Expr:
        tap = at(page.response, lag)
        first = tap if page.is_defined(tap) else errors.response_at(page, sp.S(lag))
        return factors(numbers_apart(first), page.conjugate(correlations.value_of(page, page.lag_label(pair, lag))))

    start = terms(power, *(-product(lag) for lag in range(count)))
    if len(roots) < 2:
        page.say("The sum for the error has" + (" one term:" if count == 1 else " only a few terms:"))
        forms = [start]
    else:
        kind = "the integral of an exponential" if is_continuous else "a geometric series"
        page.say(f"{page.by(page.response, page.R(*pair))} the error follows from {kind}:")
        series, value = _series(page, *roots)
        forms = [Rule(terms(start, -factors(product(count), series))), terms(start, -product(count) / value)]
    if not page.agree(forms[-1], solution.mse):
        raise CannotWork
    errors.show_error(page, solution, Rule(errors.error_rule(page, names)), *forms)
    return forms[-1]


def _series(page: Page, first: sp.Expr, second: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return the sum or the integral of the product of two modes with these poles, and its reciprocal."""
    if page.time.is_continuous:
        rate = terms(numbers_apart(-first), numbers_apart(-second))
        return page.habits.total(sp.exp(-factors(rate, page.time.lag)), page.time.lag, sp.S.Zero, sp.oo), rate
    i, ratio = page.alphabet.standing(alphabet.INDEX), numbers_apart(first) * page.conjugate(numbers_apart(second))
    return Summed(Factors(ratio) ** i, i, sp.S.Zero, sp.oo), terms(sp.S.One, -ratio)


def _by_parseval(page: Page, solution: CausalSolution, whitened: Whitened, part: CausalPart | None) -> sp.Expr:
    """Show the MSE as the power of the desired process less the energy of the causal part."""
    (names, F, factor, _), f = whitened, whitened.F.as_sequence(page.time)
    power = errors.power_of_desired(page, solution, names)
    energy = _per_innovation(factor, page.habits.total(page.square(f), page.time.instant, sp.S.Zero, sp.oo))
    rules = Rule(errors.error_rule(page, names)), Rule(terms(page.lag_label((names.d, names.d), 0), -energy))
    page.say("Write {} for the inverse transform of {}", f, F)
    if part is not None and part.samples is not None:
        page.say(f", which is {{}} for {page.words.future}", part.samples)
    page.say(". By Parseval's theorem,")
    if part is None or part.energy is None:
        return _state_error(page, solution, *rules)
    whole = [terms(*part.energy)] if factor.apart != 1 else part.energy
    formula = terms(power, *(-_per_innovation(factor, square) for square in whole))
    errors.show_error(page, solution, *rules, formula)
    return formula


def error_from_dropped_part(page: Page, solution: CausalSolution, whitened: Whitened, whole: Product | None) -> sp.Expr:
    """Show the MSE as the noncausal one plus the energy that the causal part drops, and return its formula.

    This needs no power of the desired process, which a pole on the boundary makes infinite. ``whole`` is F with its
    poles sided, if the page has that.
    """
    names, F = whitened.names, whitened.F
    least = page.write(noncausal_error(solution.problem, [solution.ratio], page.conditions.copy()))
    rule = terms(errors.NONCAUSAL, _dropped_energy(page, whitened))
    page.say("The noncausal filter keeps all of {}, the inverse transform of {}.", F.as_sequence(page.time), F)
    page.say(f"The causal filter drops the part at {page.words.past}, whose energy adds to the error:")
    page.show_rule(MSE, rule)
    page.say("We start with the noncausal filter.")
    errors.show_noncausal_error(page, solution, names, least)
    formula = None if whole is None else page.attempt(lambda: _with_dropped(page, solution, whitened, whole))
    if formula is None:
        page.say("Adding the energy gives")
        return _state_error(page, solution, Rule(rule))
    errors.show_error(page, solution, formula)
    return formula


def _with_dropped(page: Page, solution: CausalSolution, whitened: Whitened, whole: Product) -> sp.Expr:
    energy = terms(*RULES[page.time].dropped_energy(page, whitened.F, whole))
    formula = terms(errors.NONCAUSAL, _per_innovation(whitened.factor, energy))
    page.say("Adding the energy gives")
    page.require_agreement(formula, solution.mse)
    return formula


def _state_error(page: Page, solution: CausalSolution, *rules: Rule) -> sp.Expr:
    """Show the rule for the MSE with the solver's value, where the sum in it was not worked out. Return that value."""
    page.note((MSE, solution.mse))
    errors.show_error(page, solution, *rules)
    return solution.mse
