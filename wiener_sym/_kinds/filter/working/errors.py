"""The parts of the error step that every filter has: the power of the desired process, and the gain over no filter."""

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.statistics.correlations import (
    Combination,
    Shifts,
    combination,
    in_labels,
    note_if_white,
    value_of,
    with_values,
    work_out,
)
from wiener_sym._derivation.statistics.means import mean_on_page
from wiener_sym._derivation.statistics.spectra import spectrum_of
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._printing.document import Approximately, Form, Rule
from wiener_sym._printing.labels import Label, plain_label
from wiener_sym._printing.notation import Factors, Log10, at, factors, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import GAIN_OVER_POWER, MSE, REDUCTION, UNFILTERED, Names
from wiener_sym._theory.filters.error import has_white_remainder
from wiener_sym._theory.filters.offset import drift_in
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution

_MAX_TERMS, _MAX_LINES = 12, 2
_MAX_SAMPLES, _MAX_SAMPLES_INLINE = 6, 3


def power_of_desired(page: Page, solution: Solution, names: Names) -> sp.Expr:
    """Puts R_d(0) on the page, and gives its value if that is short and else its label."""
    label, shifts = page.lag_label((names.d, names.d), 0), page.model.shifts(names.d)
    value = page.write(solution.problem.known_desired.at_zero(page.conditions.copy()))

    def worked() -> bool:
        total = combination(page, shifts, shifts, sp.S.Zero)
        if any(not page.is_known(page.lag_label(*key)) and page.model.white_variance(*key[0]) is None for key in total):
            page.say("First we need the power of {}.", page.process_at(names.d))
        work_out(page, total)
        if in_labels(page, total) != label:
            is_short = page.has_parameters or page.simplest(in_labels(page, total)).is_number
            if len(total) == 1 and 1 in total.values() and is_short:
                page.remark("The power of {} is {}.", label, in_labels(page, total), page.process_at(names.d))
            else:
                page.say("The power of {} is", page.process_at(names.d))
                _define(page, label, total)
        return True

    if not page.is_defined(label) and page.attempt(worked) is None:
        page.say("The model gives {} the power", page.process_at(names.d))
        page.define(label, value)
    page.claim(Equal(label, value))
    return value_of(page, label)


def _define(page: Page, label: sp.Expr, total: Combination) -> None:
    """In letters, the sum with its values put in would only repeat the result."""
    is_repeat = (len(total) == 1 and 1 in total.values()) or (
        page.has_parameters and page.evaluated(in_labels(page, total))
    )
    page.define(label, in_labels(page, total), *([] if is_repeat else [with_values(page, total)]))


def show_error(page: Page, solution: Solution, *forms: Form, joins: bool = False) -> None:
    """The line for the MSE. Its first formula defines it."""
    page.show(MSE, *forms, *page.with_solver(solution.mse), joins=joins)
    page.claim(Equal(MSE, solution.mse))


def infinite_error(page: Page, solution: Solution, names: Names) -> sp.Expr:
    problem = solution.problem
    if has_white_remainder(problem):
        spectrum_of(page, names.d, names.d, problem.known_desired)
        S_d, S_x, S_dx = (page.statistic("S", *pair) for pair in ([names.d] * 2, [names.x] * 2, (names.d, names.x)))
        least = Product.exactly(problem.unexplained, page.conditions)
        page.own(label := page.alphabet.standing(alphabet.ERROR_SPECTRUM).of(page.time.variable))
        page.say("Even the noncausal filter, which no other beats, leaves an error with the spectrum")
        page.show(label, terms(S_d, -factors(S_dx, page.mirror(S_dx)) / S_x), least.formula)
        page.say("This does not fall off at high frequencies, so its integral diverges:")
    else:
        page.say(
            "Before its lead, the whitened cross-spectrum does not fall off at high frequencies. So the lead moves"
        )
        page.say("an impulse to t < 0, where the filter drops it, and the energy of an impulse is infinite:")
    page.show(MSE, sp.oo)
    page.claim(Equal(MSE, solution.mse))
    return sp.oo


def show_reduction(page: Page, solution: Solution, names: Names) -> None:
    """A side matter, which is left out where it would need long working of its own."""
    names = Names(names.d, names.channels[:1])
    if solution.has_infinite_error:
        return
    if not solution.has_fair_baseline:
        page.attempt_aside(lambda: _against_power(page, solution, names))
        return
    if solution.has_unfiltered_error and solution.unfiltered_mse is sp.oo:
        difference = terms(page.process_at(names.d), -page.process_at(names.x))
        is_rough = solution.problem.correlation(0, 0).has_impulses or solution.problem.known_desired.has_impulses
        cause = "white noise" if is_rough else f"a pole on {page.time.boundary}"
        page.say(f"With no filter the error {{}} keeps {cause}, so its power is infinite.", difference)
        return
    is_shown = page.attempt_aside(lambda: _unfiltered(page, solution, names))
    if not is_shown or 0 in (solution.unfiltered_mse, solution.mse):
        return
    # The error may be 0 at one value of a shift, and the line would divide by it.
    if not page.conditions.integers or page.attempt_aside(lambda: page.agree(1 / MSE, 1 / solution.mse)):
        value = [] if page.has_parameters else [Approximately(solution.reduction_db)]
        page.show(REDUCTION, factors(sp.Integer(10), Log10(UNFILTERED / MSE)), *value, joins=True)
        page.claim(Equal(REDUCTION, solution.reduction_db))


def _against_power(page: Page, solution: Solution, names: Names) -> None:
    """x is no estimate of d here, so the filter is held against an estimate that ignores x."""
    decibels, power = solution.gain_over_power_db, page.lag_label((names.d, names.d), 0)
    if decibels is None or solution.mse == 0 or not page.is_known(power) or page.conditions.integers:
        return
    page.say("With no observation the error would be the power of {}. Against that,", page.process_at(names.d))
    value = [] if page.has_parameters else [Approximately(decibels)]
    page.show(GAIN_OVER_POWER, factors(sp.Integer(10), Log10(power / MSE)), *value)
    page.claim(Equal(GAIN_OVER_POWER, decibels))


def _unfiltered(page: Page, solution: Solution, names: Names) -> bool:
    last_line = page.last_number + _MAX_LINES
    desired, observed = page.model.shifts(names.d), page.model.shifts(names.x)
    error: Shifts = {key: w for key in desired | observed if (w := desired.get(key, 0) - observed.get(key, 0)) != 0}
    total = combination(page, error, error, sp.S.Zero)
    if len(total) > _MAX_TERMS:
        raise CannotWork
    for pair, _ in total:
        note_if_white(page, pair)
    difference = terms(page.process_at(names.d), -page.process_at(names.x))
    samples = terms(*(weight * sp.Function(name)(page.time.instant + lead) for (name, lead), weight in error.items()))
    if _MAX_SAMPLES_INLINE < len(error) <= _MAX_SAMPLES:
        page.say("With no filter the error is")
        page.show(difference, Rule(samples))
        last_line += 1
    elif len(error) <= _MAX_SAMPLES and (len(error) < len(desired) + len(observed) or (names.x, 0) not in observed):
        page.say("With no filter the error is {}.", sp.Eq(difference, samples, evaluate=False))
    else:
        page.say("With no filter the error is {}.", difference)
    if any(not page.is_known(page.lag_label(*key)) for key in total):
        missing = (label for key in total if not page.is_known(label := page.lag_label(*key)))
        page.say("Its power needs {}.", sp.Tuple(*missing))
        work_out(page, total)
        page.say("Squaring the difference and averaging gives")
    else:
        page.say("Its power is")
    if page.last_number > last_line:
        raise CannotWork
    if any(solution.problem.means):
        if drift_in(solution.problem):
            raise CannotWork
        bias = terms(mean_on_page(page, names.d), -mean_on_page(page, names.x))
        page.say("its variance plus the square of its mean:")
        page.define(UNFILTERED, terms(in_labels(page, total), page.square(Factors(bias))))
    else:
        _define(page, UNFILTERED, total)
    page.claim(Equal(UNFILTERED, solution.unfiltered_mse))
    return True


def _lag_in_white_noise(problem: Problem) -> sp.Expr | None:
    """Where x is a signal in white noise and d is that signal delayed, the delay."""
    if problem.power_only or not problem.has_rational_spectra or not problem.has_one_channel or not problem.S_dx:
        return None
    signal = problem.known_desired.rational
    noise, delay = problem.S_x - signal, problem.S_dx.delay - signal.delay
    is_white = noise.top.degree == 0 and not noise.poles
    if problem.time.is_continuous and (delay or noise.delay or problem.cross.has_impulses):
        return None
    return sp.S(delay - problem.cross.horizon) if is_white and signal.delayed(delay) == problem.S_dx else None


def error_from_one_tap(page: Page, solution: Solution, names: Names) -> sp.Expr | None:
    """The short cut for a signal in white noise. None if it does not hold, or the page lacks that tap."""
    problem = solution.problem
    lag = _lag_in_white_noise(problem)
    if lag is None or not page.is_known(tap := at(page.response, lag)):
        return None
    if solution.kind == "causal" and (page.time.is_continuous or not (lag.is_Integer and lag >= 0)):
        return None
    noise = page.write((problem.S_x - problem.known_desired.rational).top[0])
    explain_white_noise(page, names, noise, tap)
    if not page.is_defined(tap):
        page.define(tap, page.definition(page.response).xreplace({page.time.instant: lag}))
    show_error(page, solution, formula := factors(kept(noise), tap), joins=True)
    return formula


def _mean_of_error_times(other: str) -> Label:
    return Label(f"E[error * {other}]", rf"\mathrm{{E}}[\text{{error}} \cdot \text{{{other}}}]")


def explain_white_noise(page: Page, names: Names, noise: sp.Expr, tap: sp.Expr) -> None:
    """Why the MSE is the noise's variance times the tap at which the signal's own sample enters."""
    if page.time.is_continuous:
        page.say("The error is uncorrelated with each observation that the filter uses.")
        page.say("Take the one of {} itself, and write it as signal plus noise:", page.process_at(names.d))
        means = (_mean_of_error_times(other) for other in ("signal", "noise"))
        page.show(_mean_of_error_times("observation"), Rule(terms(*means)), Rule(sp.S.Zero))
        page.say("The signal is the estimate plus the error, so the first mean is the MSE.")
        page.say(
            "The noise enters the error only through the filter, and its correlation {}", noise * page.time.impulse
        )
        page.say(
            "picks one value of h out of the convolution. So the second mean is {}, and", -factors(kept(noise), tap)
        )
        return
    desired, sample = page.process_at(names.d), sp.Function(names.x)(page.time.instant - tap.args[1])
    page.say("The error is uncorrelated with each sample of {} that the filter uses,", plain_label(names.x))
    page.say("so the MSE is the mean of the error times {}. Write {} as {} less its noise.", desired, desired, sample)
    page.say("Of these two terms only the noise counts. The error holds that sample of it with the weight {},", -tap)
    page.say("and the noise is white, of variance {}, so", noise)
