"""The signal and the noise in a process, their powers, and ratios of powers."""

from collections.abc import Callable

import sympy as sp

from wiener_sym._derivation.endings import show_value
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.statistics import correlations
from wiener_sym._derivation.statistics.opening import state_model
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._printing.document import Approximately, Exactly
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import At, Factors, Log10, factors
from wiener_sym._summaries.labels import in_decibels
from wiener_sym._theory.spectra.model_lines import Definition
from wiener_sym._theory.transforms.domain import domain_of, poles_on_boundary

# The names of the signal and of the noise in a process. None stands for a part that it lacks.
Parts = tuple[str | None, str | None]


def signal_and_noise(page: Page, name: str, signal: str) -> Parts:
    """Part a process into what comes from the sources of ``signal`` and the rest. A new part gets a model's line."""
    model = page.model
    if (name, name) not in model.lines or (signal, signal) not in model.lines:
        raise CannotWork
    wanted, lines = model.sources(signal), []
    shift = domain_of(page.time).shift

    def part(whole: str, sources: set[str], mark: str) -> str | None:
        if model.sources(whole) <= sources or not model.sources(whole) & sources:
            return whole if model.sources(whole) & sources else None
        paths, shifts = [(path.source, path.gain) for path in model.inputs[whole]], model.shifts(whole)
        if (whole, 0) not in shifts:
            paths = [
                (base, page.simplest(w) * shift(lead)) for (base, lead), w in shifts.items() if page.simplest(w) != 0
            ]
        inputs = [(own, gain) for source, gain in paths if (own := part(source, sources, mark))]
        if not inputs:
            return None
        if [gain for _, gain in inputs] == [1]:
            return inputs[0][0]
        (own,) = state_model(page, [Definition.of(f"{whole}_{mark}", inputs, page.time)])[1].values()
        lines.append(model.lines[own, own])
        return own

    parts = part(name, wanted, "s"), part(name, model.sources(name) - wanted, "v")
    opening, new = page.by(model.lines[name, name][0]), [line for line in lines if not page.has_shown(line[0])]
    if parts[0] and parts[1]:
        sentence = f"{opening} {{}} has the signal {{}} and the noise {{}}" + (", where" if new else ".")
        page.say(sentence, *map(page.process_at, (name, parts[0], parts[1])))
    else:
        page.say(f"{opening} {{}} is all {'signal' if parts[0] else 'noise'}.", page.process_at(name))
    for left, right in dict.fromkeys(new):
        page.show(left, Exactly(right))
    return parts


def show_power(page: Page, label: sp.Expr, shifts: correlations.Shifts, subject: sp.Expr) -> sp.Expr:
    """Put the power of a sum of shifted processes on the page, unless it is there, and return its label."""
    if not (page.is_known(label) if isinstance(label, At) else page.is_defined(label)):
        total = correlations.combination(page, shifts, shifts, sp.S.Zero)
        if any(not page.is_known(page.lag_label(*key)) and page.model.white_variance(*key[0]) is None for key in total):
            page.say("We need the power of {}.", subject)
        correlations.work_out(page, total)
        if correlations.in_labels(page, total) != label:
            page.say("The power of {} is", subject)
            correlations.define_as_sum(page, label, total)
    return label


def show_snr(page: Page, label: Label, parts: Parts, known: sp.Expr, power: Callable[[str], sp.Expr] | None) -> None:
    """Show the ratio of the parts' own powers, or of those that ``power`` works out and labels."""

    def own_power(name: str) -> sp.Expr:
        return show_power(page, page.lag_label((name, name), 0), page.model.shifts(name), page.process_at(name))

    if known in (0, sp.oo):
        _say_why_extreme(page, *(parts if known is sp.oo else parts[::-1]))
        page.say("The filter passes it on, so" if power and all(parts) else "So")
        show_value(page, label, known)
    elif parts[0] and parts[1]:
        show_ratio(page, label, *map(power or own_power, (parts[0], parts[1])), known=known)
    else:
        raise CannotWork


def _say_why_extreme(page: Page, larger: str | None, smaller: str | None) -> None:
    if larger is None:
        raise CannotWork
    if smaller is None:
        return
    if poles_on_boundary(spectrum(page, larger, larger).exact, page.conditions):
        page.say(f"A pole on {page.time.boundary} gives {{}} an infinite power.", page.process_at(larger))
    elif page.time.is_continuous and spectrum(page, larger, larger).ends[0] <= 0:
        page.say("{} does not fall off at high frequencies, so its power is infinite.", page.S(larger, larger))
    else:
        raise CannotWork


def show_ratio(page: Page, label: Label, above: sp.Expr, below: sp.Expr, *, known: sp.Expr) -> None:
    """Show the ratio of two powers that the page has, and the same in decibels if it is a number."""
    page.mark_as_local(label)
    if not page.agree(above / below, known):
        raise CannotWork
    top, bottom = (page.simplest(power) if page.has_parameters else page.cell(power) for power in (above, below))
    put_in = [] if (top, bottom) == (above, below) else [Factors(top) / Factors(bottom)]
    page.say(page.by(above, below))
    page.show(label, above / below, *put_in, *page.solver_forms(known))
    page.claim(Equal(label, known))
    if known.is_number:
        decibels, value = in_decibels(label, known)
        page.mark_as_local(decibels)
        page.show(decibels, factors(sp.Integer(10), Log10(label)), Approximately(value), joins=True)
        page.claim(Equal(decibels, value))
