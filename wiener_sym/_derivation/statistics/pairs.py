"""The spectrum or the whole correlation of two processes, as a step that ends with its value."""

from collections.abc import Iterable
from functools import partial

import sympy as sp

from wiener_sym._derivation.endings import arrive, on_boundary, show_value
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.statistics import correlations
from wiener_sym._derivation.statistics.spectra import spectrum
from wiener_sym._printing.unworked import At
from wiener_sym._summaries.labels import at_frequency_label, equation
from wiener_sym._summaries.models import Line, sequence_lines, spectrum_lines
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.model_lines import Pair
from wiener_sym._theory.transforms.frequency import as_typed


def show_spectrum(page: Page, pair: Pair, known: Correlation) -> None:
    label, value = page.S(*pair), known.spectrum_expr(page.conditions)

    def worked() -> None:
        spectrum(page, *pair)
        arrive(page, label, value)

    if not page.succeeds(worked):
        page.say("The model gives")
        show_value(page, label, value)
    show_on_boundary(page, spectrum_lines(label, value, known, page.conditions))


def show_on_boundary(page: Page, lines: Iterable[Line]) -> None:
    """Show the second of a spectrum's printed lines, which it has if the problem was typed in a frequency."""
    (label, _, _), *others = lines
    for _, value, _ in others:
        point = on_boundary(page, page.time.variable)
        page.say("At {} that is", equation(page.time.variable, point))
        own = at_frequency_label(label, as_typed(page.conditions), page.time)
        show_value(page, own, value)
        page.claim(Equal(own, At(label, point)))


def show_sequence(page: Page, pair: Pair, known: Correlation) -> None:
    """Show the correlation as a formula, or by its values where only some are known."""
    left, right = map(page.model.shifts, pair)

    def worked(label: sp.Expr, value: sp.Expr) -> None:
        lag = label.args[1] if isinstance(label, At) else page.time.lag
        if not page.is_defined(label) and not page.is_defined(page.R(*pair)):
            total = correlations.combination(page, left, right, lag)
            correlations.work_out(page, ((base, apart if lag.is_number else lag) for base, apart in total))
            if not lag.is_number:
                correlations.show_correlation(page, pair, known, {})
            elif correlations.in_labels(page, total) == label:
                raise CannotWork
            else:
                page.open_paragraph("From the model,")
                correlations.define_as_sum(page, label, total)
        arrive(page, label, value)

    for label, value, _ in sequence_lines(page.R(*pair), known, page.conditions, is_even=pair[0] == pair[1]):
        if not page.succeeds(partial(worked, label, value)):
            page.open_paragraph("The model gives")
            show_value(page, label, value)
