"""The Levinson-Durbin recursion, and Levinson's recursion for the taps of an FIR filter, which builds on it."""

from collections.abc import Callable, Sequence
from functools import partial

import sympy as sp

from wiener_sym._derivation.page import Page
from wiener_sym._kinds.filter.working.fir.system import System, list_taps
from wiener_sym._printing.document import Approximately, Inline, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Summed, factors, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation
from wiener_sym._theory.spectra.model_lines import Pair

_ORDERS_WORKED, _MAX_ORDERS_SHOWN, _MAX_ORDERS_IN_LETTERS = 3, 5, 4
# An order or a place is a number, or a formula as text, such as "m-1".
_Index = int | str


def _of_order(stem: Label, order: _Index) -> Label:
    name = f"{stem.name}_{order}" if str(order).isalnum() else f"{stem.name}_({order})"
    return type(stem)(name, f"{stem.tex.strip()}_{{{order}}}")


class Recursion:
    """The letters of the recursion, and its rules. ``m`` and ``i`` are the order and the place in the general ones."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.orders_worked = _MAX_ORDERS_IN_LETTERS if page.has_parameters else _MAX_ORDERS_SHOWN
        stems = map(page.alphabet.stem, (("kappa", "Gamma"), alphabet.POWER, ("a", "g", "b")))
        # Each gives its letter for an order.
        self.reflection, self.error, self._coefficient = (partial(_of_order, stem) for stem in stems)
        self.m, self.i = page.alphabet.standing(alphabet.ORDER), page.alphabet.standing(alphabet.INDEX)

    def coefficient(self, order: _Index, place: _Index) -> Label:
        """Return a coefficient of the prediction-error filter."""
        return self._coefficient(order).at(place)

    @staticmethod
    def tap(order: _Index, place: _Index) -> Label:
        return _of_order(Label("h", "h"), order).at(place)

    def ends(self) -> tuple[sp.Eq, sp.Eq]:
        """Return the equations for the first and the last coefficient of the general order."""
        m = self.m.name
        return equation(self.coefficient(m, 0), 1), equation(self.coefficient(m, m), self.reflection(m))

    def error_filter(self, order: int) -> list[Label]:
        """Return the coefficients after the leading 1. The last is the reflection coefficient."""
        return [self.coefficient(order, i) if i < order else self.reflection(order) for i in range(1, order + 1)]

    def predictor_stage(self, R: Callable[[int], sp.Expr], m: int) -> dict[Label, sp.Expr]:
        """Return the formulas of order m, in the letters of the order before."""
        earlier, reflection, before = self.error_filter(m - 1), self.reflection(m), self.error(m - 1)
        stage = {reflection: -terms(R(m), *(factors(a, R(m - i)) for i, a in enumerate(earlier, 1))) / before}
        stage[self.error(m)] = factors(before, 1 - self.page.square(reflection))
        for i, a in enumerate(earlier, 1):
            stage[self.coefficient(m, i)] = terms(a, factors(reflection, self.page.conjugate(earlier[-i])))
        return stage

    def show_predictor_rules(self, auto: Pair) -> None:
        m, i = self.m.name, self.i.name
        reflection, error, earlier = self.reflection(m), self.error(f"{m}-1"), self.coefficient(f"{m}-1", i)
        backward = factors(reflection, self.page.conjugate(self.coefficient(f"{m}-1", f"{m}-{i}")))
        rules = {
            reflection: -self.correlated(earlier, auto) / error,
            self.error(m): factors(error, 1 - self.page.square(reflection)),
            self.coefficient(m, i): terms(earlier, backward),
        }
        self.page.show_together((label, Rule(rule)) for label, rule in rules.items())

    def correlated(self, weight: Label, auto: Pair) -> sp.Expr:
        """Return the sum over i < m of the weight times R(m - i)."""
        m, i = self.m, self.i
        return Summed(factors(weight, self.page.lag_label(auto, terms(m, -i))), i, sp.S.Zero, m - 1)

    def table(
        self, orders: Sequence[int], row: Callable[[_Index], list[Label]], cell: Callable[[Label], Inline]
    ) -> None:
        """Show a table with a row of labels for each order. A label that the order lacks leaves its cell empty."""
        cells = ([str(order), *(cell(x) if self.page.is_defined(x) else "" for x in row(order))] for order in orders)
        self.page.table([self.m, *row(self.m.name)], cells)


def solve_by_levinson(page: Page, system: System) -> None:
    recursion, count = Recursion(page), len(system.lags)
    orders = range(min(count, recursion.orders_worked))
    _state_recursion(page, system, recursion)
    stages = [_filter_stage(page, system, recursion, m) for m in orders]
    page.mark_as_local(*(label for stage in stages for label in stage))
    worked = len(stages) if page.has_parameters else _ORDERS_WORKED
    for order, stage in enumerate(stages[:worked]):
        page.say(f"At order {order},")
        if not page.has_parameters:
            page.define_together(stage.items())
            continue
        for place, (label, formula) in enumerate(stage.items()):
            page.show(label, *(page.evaluated(formula) or [formula]), joins=place > 0)
            page.note((label, formula))
    if worked < len(stages):
        page.say("Each further order is worked in the same way, and the tables collect them all:")
        page.note(*(pair for stage in stages[worked:] for pair in stage.items()))
        _tables(page, recursion, orders)
    if len(orders) < count:
        page.say(f"Going on in the same way to order {count - 1} gives")
        list_taps(page, system.taps, system.solved)
        return
    page.say("The last order is the filter:")
    are_short = page.has_parameters or all(len(page.solver_forms(tap)) > 1 for tap in system.solved)
    for place, (tap, exact) in enumerate(zip(system.taps, system.solved, strict=True)):
        values = page.solver_forms(exact) if are_short else [Approximately(exact)]
        page.show(tap, recursion.tap(count - 1, place), *values, joins=place > 0)


def _filter_stage(page: Page, system: System, recursion: Recursion, m: int) -> dict[Label, sp.Expr]:
    """Return the formulas of order m for the predictor and for the taps."""
    R, right = partial(system.value, system.auto), system.value(system.cross, system.lags[m])
    if m == 0:
        return {recursion.error(0): page.lag_label(system.auto, 0), recursion.tap(0, 0): right / recursion.error(0)}
    step, predictor = recursion.tap(m, m), recursion.error_filter(m)
    earlier = [recursion.tap(m - 1, i) for i in range(m)]
    stage = recursion.predictor_stage(R, m)
    unexplained = terms(right, *(-factors(tap, R(m - i)) for i, tap in enumerate(earlier)))
    stage[step] = unexplained / recursion.error(m)
    for i, tap in enumerate(earlier):
        stage[recursion.tap(m, i)] = terms(tap, factors(step, page.conjugate(predictor[-1 - i])))
    return stage


def _state_recursion(page: Page, system: System, recursion: Recursion) -> None:
    m, i, first_lag = recursion.m.name, recursion.i.name, system.lags[0]
    error, step, tap, earlier = recursion.error(m), recursion.tap(m, m), recursion.tap(m, i), recursion.tap(f"{m}-1", i)
    page.say("The matrix is Toeplitz, so Levinson's recursion adds one tap at a time.")
    page.say(
        "At order {}, the taps are {}, the prediction-error filter is {},",
        recursion.m,
        tap,
        recursion.coefficient(m, i),
    )
    page.say("and its error is {}.", error)
    page.say("With {} and {}, each order follows from the one before:", *recursion.ends())
    recursion.show_predictor_rules(system.auto)
    explained = recursion.correlated(earlier, system.auto)
    unexplained = terms(page.lag_label(system.cross, recursion.m + first_lag), -explained)
    correction = factors(step, page.conjugate(recursion.coefficient(m, f"{m}-{i}")))
    page.show_together([(step, Rule(unexplained / error)), (tap, Rule(terms(earlier, correction)))])


def _tables(page: Page, recursion: Recursion, orders: range) -> None:
    def cell(label: Label) -> Inline:
        return Approximately(page.number(label))

    def predictor(m: _Index) -> list[Label]:
        coefficients = (recursion.reflection(i) if i == m else recursion.coefficient(m, i) for i in orders[1:-1])
        return [recursion.reflection(m), recursion.error(m), *coefficients]

    recursion.table(orders, predictor, cell)
    recursion.table(orders, lambda m: [recursion.tap(m, i) for i in orders], cell)
