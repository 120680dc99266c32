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


def show_correlation(
    page: Page, names: Names, pair: Pair, known: Correlation, values: dict[int, sp.Expr]
) -> dict[int, sp.Expr]:
    """Shows how R follows from the model, and notes its values at the lags."""
    label, shifts = page.statistic("R", *pair), (page.model.shifts(pair[0]), page.model.shifts(pair[1]))

    k, n = page.time.lag, page.time.instant

    def worked() -> bool:
        total, lines_before = combination(page, *shifts, k), page.last_number
        needed = [k] if page.time.is_continuous else list(map(sp.Integer, values))
        work_out(page, ((base, apart.xreplace({k: lag})) for base, apart in total for lag in needed))
        if in_labels(page, total) == label:
            return True
        sample = sp.Function(names.channels[0])(n - k)
        page.say_once(
            "A correlation such as {} is the mean of {}. Put the model into it, and drop the uncorrelated terms:",
            page.statistic("R", names.d, names.channels[0]),
            factors(page.process_at(names.d), sp.conjugate(sample, evaluate=False) if page.is_complex else sample),
        )
        if page.last_number > lines_before:
            page.open_paragraph("From the model again,")
        if not all(page.is_defined(page.statistic("R", *base)) for base, _ in total):
            page.show(label, Rule(in_labels(page, total)))
            page.note(
                *(
                    (page.lag_label(pair, lag), in_labels(page, combination(page, *shifts, sp.Integer(lag))))
                    for lag in values
                )
            )
            return True
        put_in = (
            w * page.definition(page.statistic("R", *base)).xreplace({k: lag}) for (base, lag), w in total.items()
        )
        page.show(label, in_labels(page, total), *([terms(*put_in)] if len(total) < 3 else []))
        return True

    if pair not in page.model.listed and not page.is_defined(label) and page.attempt(worked) is None:
        page.say("Passing each source through its filters gives")
        page.show(label, known.expr(page.conditions.copy()))
    page.note(*((page.lag_label(pair, lag), value) for lag, value in values.items()))
    return values


def tabulate(page: Page, rows: dict[Pair, dict[int, sp.Expr]]) -> None:
    if not rows:
        return
    lags = sorted({lag for values in rows.values() for lag in values})
    page.say(
        "At the lags that are needed:" if len(lags) <= _MAX_COLUMNS else "The first of the values that are needed are:"
    )
    lags = sorted(sorted(lags, key=abs)[:_MAX_COLUMNS]) if len(rows) > 2 else lags[:_MAX_COLUMNS]
    if page.has_parameters:
        for pair, values in rows.items():
            for place, lag in enumerate(lag for lag in lags if lag in values):
                page.show(page.lag_label(pair, lag), values[lag], joins=place > 0)
        return
    cells = ((page.statistic("R", *pair), *(values.get(lag, "") for lag in lags)) for pair, values in rows.items())
    page.table((page.time.lag, *map(sp.Integer, lags)), cells)
