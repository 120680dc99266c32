"""The Levinson-Durbin recursion, and Levinson's recursion for the taps of an FIR filter, which builds on it."""

from collections.abc import Callable, Sequence

import sympy as sp

from wiener_sym._derivation.page import Page
from wiener_sym._kinds.filter.working.fir.system import System, list_taps
from wiener_sym._printing.document import Approximately, Inline, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Summed, factors, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation
from wiener_sym._theory.spectra.model_lines import Pair

_MAX_ORDERS_SHOWN, _MAX_ORDERS_IN_LETTERS = 5, 4
# An order or a place is a number, or a formula as text, such as "m-1".
_Index = int | str


def _of_order(stem: Label, order: _Index) -> Label:
    name = f"{stem.name}_{order}" if str(order).isalnum() else f"{stem.name}_({order})"
    return type(stem)(name, f"{stem.tex.strip()}_{{{order}}}")


class Letters:
    """The letters of the recursion. ``m`` and ``i`` are the order and the place in its general rules."""

    def __init__(self, page: Page) -> None:
        roles = ("kappa", "Gamma"), alphabet.POWER, ("a", "g", "t"), ("q", "y")
        self._reflection, self._error, self._coefficient, self._step = map(page.alphabet.stem, roles)
        self.m, self.i = page.alphabet.standing(alphabet.ORDER), page.alphabet.standing(alphabet.INDEX)

    def reflection(self, order: _Index) -> Label:
        return _of_order(self._reflection, order)

    def error(self, order: _Index) -> Label:
        return _of_order(self._error, order)

    def coefficient(self, order: _Index, place: _Index) -> Label:
        """Return a coefficient of the prediction-error filter."""
        return _of_order(self._coefficient, order).at(place)

    def step(self, order: _Index) -> Label:
        """Return the tap that this order adds to an FIR filter."""
        return _of_order(self._step, order)

    @staticmethod
    def tap(order: _Index, place: _Index) -> Label:
        return _of_order(Label("h", "h"), order).at(place)

    def error_filter(self, order: int) -> list[Label]:
        """Return the coefficients after the leading 1. The last is the reflection coefficient."""
        return [self.coefficient(order, i) if i < order else self.reflection(order) for i in range(1, order + 1)]


def orders_worked(page: Page) -> int:
    return _MAX_ORDERS_IN_LETTERS if page.has_parameters else _MAX_ORDERS_SHOWN


def predictor_stage(page: Page, letters: Letters, R: Callable[[int], sp.Expr], m: int) -> dict[Label, sp.Expr]:
    """Return the formulas of order m, in the letters of the order before."""
    earlier, reflection, before = letters.error_filter(m - 1), letters.reflection(m), letters.error(m - 1)
    stage = {reflection: -terms(R(m), *(factors(a, R(m - i)) for i, a in enumerate(earlier, 1))) / before}
    stage[letters.error(m)] = factors(before, 1 - page.square(reflection))
    for i, a in enumerate(earlier, 1):
        stage[letters.coefficient(m, i)] = terms(a, factors(reflection, page.conjugate(earlier[-i])))
    return stage


def show_predictor_rules(page: Page, letters: Letters, auto: Pair) -> None:
    m, i = letters.m.name, letters.i.name
    reflection, error, earlier = letters.reflection(m), letters.error(f"{m}-1"), letters.coefficient(f"{m}-1", i)
    backward = factors(reflection, page.conjugate(letters.coefficient(f"{m}-1", f"{m}-{i}")))
    rules = {
        reflection: -_correlated(page, letters, earlier, auto) / error,
        letters.error(m): factors(error, 1 - page.square(reflection)),
        letters.coefficient(m, i): terms(earlier, backward),
    }
    page.show_together((label, Rule(rule)) for label, rule in rules.items())


def _correlated(page: Page, letters: Letters, weight: Label, auto: Pair) -> sp.Expr:
    """Return the sum over i < m of the weight times R(m - i)."""
    m, i = letters.m, letters.i
    return Summed(factors(weight, page.lag_label(auto, terms(m, -i))), i, sp.S.Zero, m - 1)


def _table_by_order(
    page: Page,
    letters: Letters,
    orders: Sequence[int],
    row: Callable[[_Index], list[Label]],
    cell: Callable[[Label], Inline],
) -> None:
    """Show a table with a row of labels for each order. A label that the order lacks leaves its cell empty."""
    cells = ([str(order), *(cell(x) if page.is_defined(x) else "" for x in row(order))] for order in orders)
    page.table([letters.m, *row(letters.m.name)], cells)


def predictor_table(
    page: Page, letters: Letters, orders: Sequence[int], cell: Callable[[Label], Inline], columns: int
) -> None:
    """Show the reflection coefficient, the error and the first ``columns`` coefficients of each order."""

    def row(order: _Index) -> list[Label]:
        places = range(1, columns + 1)
        coefficients = (letters.reflection(i) if i == order else letters.coefficient(order, i) for i in places)
        return [letters.reflection(order), letters.error(order), *coefficients]

    _table_by_order(page, letters, orders, row, cell)


def solve_by_levinson(page: Page, system: System) -> None:
    letters, count = Letters(page), len(system.lags)
    orders = range(min(count, orders_worked(page)))
    _state_recursion(page, system, letters)
    page.say("Order by order:" if len(orders) == count else "The first orders are:")
    stages = [_filter_stage(page, system, letters, m) for m in orders]
    page.mark_as_local(*(label for stage in stages for label in stage))
    if page.has_parameters:
        for stage in stages:
            for place, (label, formula) in enumerate(stage.items()):
                page.show(label, *(page.evaluated(formula) or [formula]), joins=place > 0)
                page.note((label, formula))
    else:
        page.note(*(pair for stage in stages for pair in stage.items()))
        _tables(page, letters, orders)
    if len(orders) < count:
        page.say(f"Going on in the same way to order {count - 1} gives")
        list_taps(page, system)
        return
    page.say("The last order is the filter:")
    for place, (tap, exact) in enumerate(zip(system.taps, system.solved, strict=True)):
        page.show(tap, letters.tap(count - 1, place), *page.solver_forms(exact)[::-1], joins=place > 0)


def _filter_stage(page: Page, system: System, letters: Letters, m: int) -> dict[Label, sp.Expr]:
    """Return the formulas of order m for the predictor and for the taps."""
    if m == 0:
        return {letters.error(0): system.R(0), letters.tap(0, 0): system.r(0) / system.R(0)}
    step, earlier, predictor = letters.step(m), [letters.tap(m - 1, i) for i in range(m)], letters.error_filter(m)
    stage = predictor_stage(page, letters, system.R, m)
    unexplained = terms(system.r(m), *(-factors(tap, system.R(m - i)) for i, tap in enumerate(earlier)))
    stage[step] = unexplained / letters.error(m)
    for i, tap in enumerate(earlier):
        stage[letters.tap(m, i)] = terms(tap, factors(step, page.conjugate(predictor[-1 - i])))
    return stage | {letters.tap(m, m): step}


def _state_recursion(page: Page, system: System, letters: Letters) -> None:
    m, i, first_lag = letters.m.name, letters.i.name, system.lags[0]
    error, step, tap, earlier = letters.error(m), letters.step(m), letters.tap(m, i), letters.tap(f"{m}-1", i)
    page.say("The matrix is Toeplitz, so Levinson's recursion adds one tap at a time.")
    page.say("At order {}, {} are the taps and {} is the", letters.m, tap, letters.coefficient(m, i))
    page.say("prediction-error filter, whose output has the power {}.", error)
    power = page.lag_label(system.auto, 0)
    page.say(
        "Start with {}, {} and {}. A value past the end of a list is 0.",
        equation(letters.error(0), power),
        equation(letters.tap(0, 0), page.lag_label(system.cross, first_lag) / power),
        equation(letters.coefficient(m, 0), 1),
    )
    show_predictor_rules(page, letters, system.auto)
    explained = _correlated(page, letters, earlier, system.auto)
    unexplained = terms(page.lag_label(system.cross, letters.m + first_lag), -explained)
    correction = factors(step, page.conjugate(letters.coefficient(m, f"{m}-{i}")))
    page.show_together([(step, Rule(unexplained / error)), (tap, Rule(terms(earlier, correction)))])


def _tables(page: Page, letters: Letters, orders: range) -> None:
    def cell(label: Label) -> Inline:
        return Approximately(page.number(label))

    predictor_table(page, letters, orders, cell, len(orders) - 1)
    _table_by_order(page, letters, orders, lambda m: [letters.step(m), *(letters.tap(m, i) for i in orders)], cell)
