"""The statistics of one process: its mean, its spectrum, its autocorrelation and its variance."""

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.models import Pair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statistics.correlations import combination, in_labels, with_values, work_out
from wiener_sym._derivation.statistics.lag_tables import show_correlation
from wiener_sym._derivation.statistics.means import worked_means
from wiener_sym._derivation.statistics.spectra import spectrum_of
from wiener_sym._kinds.filter.working.answers import show_answer
from wiener_sym._kinds.filter.working.posing import pose_process
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import At
from wiener_sym._summaries.labels import Names
from wiener_sym._theory.spectra.statistics import Statistics

_LAGS_LISTED = 6


def statistics_route(page: Page, process: Statistics) -> None:
    x = pose_process(page, process, "Find the statistics of {}.")
    answer: dict[sp.Basic, sp.Expr] = {}
    if process.mixture.mean and process.has_mean:
        page.step("Mean")
        (mean,) = worked_means(page, [x], [process.mixture.mean])
        if mean != 0 and process.is_stationary:
            page.claim(Equal(mean, process.mean))
            answer[mean] = page.definition(mean)
    if process.own.is_rational:
        page.step("Spectrum")
        answer[page.statistic("S", x, x)] = spectrum_of(page, x, x, process.own).formula
    page.step("Autocorrelation")
    if process.is_stationary:
        answer |= _correlation(page, process, (x, x))
    else:
        page.say(f"The pole on {page.time.boundary} makes the integral of the spectrum diverge.")
        page.say("So the variance is infinite, and there is no autocorrelation.")
    if answer:
        show_answer(page, answer, {page.lag_label((x, x), 0): process.variance} if process.known_lags(1) else None)


def _correlation(page: Page, process: Statistics, pair: Pair) -> dict[sp.Basic, sp.Expr]:
    label, names, shifts = page.statistic("R", *pair), Names(pair[0], pair[1:]), page.model.shifts(pair[0])
    k, has_power = page.time.lag, not process.own.has_impulses
    if process.own.is_partly_known:
        lags = process.known_lags(_LAGS_LISTED)
        values = show_correlation(page, names, pair, process.own, dict(zip(lags, process.at_lags(lags), strict=True)))
        found = {page.lag_label(pair, lag): value for lag, value in values.items()}
        if pair not in page.model.listed:
            at_minus = "at -k are the conjugates of those" if page.is_complex else "are the same at -k as"
            page.say(f"With the given values, which {at_minus} at k,")
            for place, (lag, value) in enumerate(values.items()):
                total = combination(page, shifts, shifts, sp.Integer(lag))
                page.show(page.lag_label(pair, lag), with_values(page, total), value, joins=place > 0)
        return found
    bases = {base for base, _ in combination(page, shifts, shifts, k)}
    is_direct = all(
        page.is_defined(page.statistic("R", *b)) or page.model.white_variance(*b) is not None for b in bases
    )
    if is_direct or not process.own.is_rational:
        show_correlation(page, names, pair, process.own, {0: process.variance} if has_power else {})
    else:
        page.say(f"The autocorrelation is the {page.words.sequence} of the spectrum.")
        page.attempt(lambda: work_out(page, [(pair, k)]))
    if not page.is_defined(label):
        page.open_paragraph("With the values put in,")
        page.show(label, process.autocorrelation)
    page.claim(Equal(label, process.autocorrelation))
    if not has_power:
        page.say("It has an impulse at lag 0, so the variance is infinite.")
        return {label: page.definition(label)}
    page.say("The variance is its value at lag 0:")
    at_zero = in_labels(page, total := combination(page, shifts, shifts, sp.S.Zero))
    if at_zero == page.lag_label(pair, 0) or not all(page.is_known(page.lag_label(*key)) for key in total):
        at_zero = page.definition(label).xreplace({k: sp.S.Zero}) if process.own.is_rational else sp.S.Zero
    page.show(
        page.lag_label(pair, 0),
        *[at_zero] * at_zero.has(Label, At),
        *page.with_solver(process.variance) or [process.variance],
    )
    return {label: page.definition(label), page.lag_label(pair, 0): process.variance}
