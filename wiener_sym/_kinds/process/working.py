"""The worked statistics of one process: its mean, its spectrum, its autocorrelation and its variance."""

from collections.abc import Callable
from functools import partial

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page, Topic, show_answer
from wiener_sym._derivation.routes import Route, Work
from wiener_sym._derivation.statements import named_processes, process_lines
from wiener_sym._derivation.statistics import correlations
from wiener_sym._derivation.statistics.opening import remark_on_process, show_model, state_model
from wiener_sym._derivation.statistics.pairs import show_sequence, show_spectrum
from wiener_sym._derivation.statistics.powers import show_snr, signal_and_noise
from wiener_sym._derivation.statistics.spectra import spectrum_of
from wiener_sym._kinds.process.result import coefficient_label
from wiener_sym._printing.document import Inline
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import At
from wiener_sym._summaries.labels import SNR, Names
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.model_lines import Pair
from wiener_sym._theory.spectra.statistics import Statistics, sequence_of

_LAGS_LISTED = 6
_TASKS = {"other": "Find also its cross statistics with {}.", "signal": "For its SNR, the signal is {}."}
# The names that the part in hand has for its "other" process and its "signal".
_NAMES = Topic[str, str]()


def pose_process(page: Page, process: Statistics, task: str, *pieces: Inline) -> str:
    """Open the page with the ``task``, whose first {} is the process. Return the name that it has on this page."""
    name, lines = process_lines(process)
    new, renamed = state_model(page, lines)
    name = renamed.get(name, name)
    page.names = Names(name, (name,))
    page.memory[_NAMES].clear()
    page.step("Problem")
    page.say(task, page.process_at(name), *pieces)
    for role, (own, _) in named_processes(process).items():
        if role != "own" and own in renamed:
            page.memory[_NAMES][role] = renamed[own]
            page.say(_TASKS[role], page.process_at(renamed[own]))
    show_model(page, new)
    remark_on_process(page, name, is_complex=process.is_complex, is_stationary=process.is_stationary)
    if process.mixture.mean:
        page.say("Correlations and spectra are of the process less its mean.")
    return name


def work(page: Page, process: Statistics) -> None:
    x = pose_process(page, process, "Find the spectrum, the autocorrelation and the variance of {}.")
    answer: dict[sp.Basic, sp.Expr] = {}
    if process.mixture.mean and process.has_mean:
        page.step("Mean")
        (mean,) = correlations.worked_means(page, [x], [process.mixture.mean])
        if mean != 0 and process.is_stationary:
            page.claim(Equal(mean, process.mean))
            answer[mean] = page.definition(mean)
    if process.own.is_rational:
        page.step("Spectrum")
        answer[page.S(x, x)] = spectrum_of(page, x, x, process.own).formula
    page.step("Autocorrelation")
    if process.is_stationary and process.own.is_partly_known:
        answer |= _first_lags(page, process, x)
    elif process.is_stationary:
        answer |= _correlation(page, process, x)
    else:
        page.say(f"The pole on {page.time.boundary} makes the integral of the spectrum diverge.")
        page.say("So the variance is infinite, and there is no autocorrelation.")
    if answer:
        show_answer(
            page,
            "The statistics are",
            answer,
            {page.lag_label((x, x), 0): process.variance} if process.known_lags(1) else None,
        )


def _first_lags(page: Page, process: Statistics, x: str) -> dict[sp.Basic, sp.Expr]:
    """Work out a correlation that is known at some lags only, and return the formulas for the answer."""
    pair, shifts, lags = (x, x), page.model.shifts(x), process.known_lags(_LAGS_LISTED)
    values = dict(zip(lags, process.at_lags(lags), strict=True))
    correlations.show_correlation(page, pair, process.own, values)
    if pair not in page.model.listed:
        page.say("With the given values,")
        for place, (lag, value) in enumerate(values.items()):
            total = correlations.combination(page, shifts, shifts, sp.Integer(lag))
            page.show(page.lag_label(pair, lag), correlations.with_values(page, total), value, joins=place > 0)
    return {page.lag_label(pair, lag): value for lag, value in values.items()}


def _correlation(page: Page, process: Statistics, x: str) -> dict[sp.Basic, sp.Expr]:
    """Work out the whole correlation and the variance, and return the formulas for the answer."""
    pair, label, shifts = (x, x), page.R(x, x), page.model.shifts(x)
    k, has_power = page.time.lag, not process.own.has_impulses
    bases = {base for base, _ in correlations.combination(page, shifts, shifts, k)}
    is_direct = all(page.is_defined(page.R(*b)) or page.model.white_variance(*b) is not None for b in bases)
    if is_direct or not process.own.is_rational:
        correlations.show_correlation(page, pair, process.own, {0: process.variance} if has_power else {})
    else:
        page.say("The autocorrelation is the inverse transform of the spectrum.")
        page.succeeds(lambda: correlations.work_out(page, [(pair, k)]))
    if not page.is_defined(label):
        page.open_paragraph("With the values put in,")
        page.show(label, process.autocorrelation)
    page.claim(Equal(label, process.autocorrelation))
    if not has_power:
        page.say("It has an impulse at lag 0, so the variance is infinite.")
        return {label: page.definition(label)}
    page.say("The variance is")
    variance, total = page.lag_label(pair, 0), correlations.combination(page, shifts, shifts, sp.S.Zero)
    at_zero = correlations.in_labels(page, total)
    if at_zero == variance or not all(page.is_known(page.lag_label(*key)) for key in total):
        at_zero = page.definition(label).xreplace({k: sp.S.Zero}) if process.own.is_rational else sp.S.Zero
    in_letters = [at_zero] if at_zero.has(Label, At) else []
    page.show(variance, *in_letters, *(page.solver_forms(process.variance) or [process.variance]))
    return {label: page.definition(label), variance: process.variance}


def _name_of(page: Page, role: str) -> str:
    if role not in page.memory[_NAMES]:
        raise CannotWork
    return page.memory[_NAMES][role]


def _snr(page: Page, process: Statistics) -> None:
    show_snr(page, SNR, signal_and_noise(page, page.names.x, _name_of(page, "signal")), process.snr, None)


def _coefficient(page: Page, process: Statistics) -> None:
    x, value = page.names.x, sequence_of(process.normalised, process.conditions, "autocorrelation")
    if not page.is_defined(page.R(x, x)):
        raise CannotWork
    page.say("Divide the autocorrelation by the variance:")
    page.show(coefficient_label(x, page.time), page.R(x, x) / page.lag_label((x, x), 0), value)


def _cross(show: Callable[[Page, Pair, Correlation], None], page: Page, process: Statistics) -> None:
    show(page, (page.names.x, _name_of(page, "other")), process.cross)


def _is_complex(process: Statistics) -> bool:
    return any(each.has_complex_values for _, each in named_processes(process).values())


_EXTRAS: dict[str, Work] = {
    "correlation_coefficient": _coefficient,
    "snr": _snr,
    "cross_correlation": partial(_cross, show_sequence),
    "cross_spectrum": partial(_cross, show_spectrum),
}
ROUTE = Route(
    work, needs_conjugates=_is_complex, extras=lambda: _EXTRAS, unasked=("snr", "cross_correlation", "cross_spectrum")
)
