"""A correlation at the lags that are needed: how it follows from the model, and a table of its values."""

import sympy as sp

from wiener_sym._derivation.models import Pair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statistics.correlations import combination, in_labels, work_out
from wiener_sym._printing.document import Rule
from wiener_sym._printing.notation import factors, terms
from wiener_sym._summaries.labels import Names
from wiener_sym._theory.spectra.correlation import Correlation

_MAX_COLUMNS = 6


def show_correlation(page: Page, names: Names, pair: Pair, known: Correlation, values: dict[int, sp.Expr]) -> None:
    """Show how the correlation follows from the model, and note its values at the lags."""
    label = page.R(*pair)
    is_new = pair not in page.model.listed and not page.is_defined(label)
    if is_new and page.attempt(lambda: _from_model(page, names, pair, list(values))) is None:
        page.say("Passing each source through its filters gives")
        page.show(label, known.expr(page.conditions.copy()))
    page.note(*((page.lag_label(pair, lag), value) for lag, value in values.items()))


def _from_model(page: Page, names: Names, pair: Pair, lags: list[int]) -> bool:
    label, (left, right), k = page.R(*pair), map(page.model.shifts, pair), page.time.lag
    total, lines_before = combination(page, left, right, k), page.last_number
    needed = page.lags_to_work_out(lags)
    work_out(page, ((base, apart.xreplace({k: lag})) for base, apart in total for lag in needed))
    if in_labels(page, total) == label:
        return True
    sample = sp.Function(names.channels[0])(page.time.instant - k)
    page.say_once(
        "A correlation such as {} is the mean of {}. Put the model into it, and drop the uncorrelated terms:",
        page.R(names.d, names.channels[0]),
        factors(page.process_at(names.d), sp.conjugate(sample, evaluate=False) if page.is_complex else sample),
    )
    if page.last_number > lines_before:
        page.open_paragraph("From the model again,")
    if all(page.is_defined(page.R(*base)) for base, _ in total):
        put_in = (w * page.definition(page.R(*base)).xreplace({k: lag}) for (base, lag), w in total.items())
        page.show(label, in_labels(page, total), *([terms(*put_in)] if len(total) < 3 else []))
    else:
        page.show(label, Rule(in_labels(page, total)))
        for lag in lags:
            page.note((page.lag_label(pair, lag), in_labels(page, combination(page, left, right, sp.Integer(lag)))))
    return True


def tabulate(page: Page, rows: dict[Pair, dict[int, sp.Expr]]) -> None:
    """Show the first values of these correlations: in a table, or in lines if they have parameters."""
    if not rows:
        return
    lags = sorted({lag for values in rows.values() for lag in values})
    page.say(
        "At the lags that are needed:" if len(lags) <= _MAX_COLUMNS else "The first of the values that are needed are:"
    )
    lags = sorted(sorted(lags, key=abs)[:_MAX_COLUMNS]) if len(rows) > 2 else lags[:_MAX_COLUMNS]
    if page.has_parameters:
        for pair, values in rows.items():
            page.show_together((page.lag_label(pair, lag), values[lag]) for lag in lags if lag in values)
        return
    cells = ((page.R(*pair), *(values.get(lag, "") for lag in lags)) for pair, values in rows.items())
    page.table((page.time.lag, *map(sp.Integer, lags)), cells)
