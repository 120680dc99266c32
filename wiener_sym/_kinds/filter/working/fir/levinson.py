"""The Levinson-Durbin recursion, and Levinson's recursion for the taps of an FIR filter, which builds on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from wiener_sym._derivation.models import Pair
from wiener_sym._derivation.page.page import Page
from wiener_sym._kinds.filter.working.fir.system import System, list_taps
from wiener_sym._printing.document import Approximately, Inline, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Summed, factors, terms
from wiener_sym._summaries import alphabet

_MAX_ORDERS_SHOWN, _MAX_ORDERS_IN_LETTERS = 5, 4


@dataclass(frozen=True)
class Letters:
    """Of Levinson's recursion, each as a stem that takes the order as its subscript."""

    reflection: Label
    error: Label
    predictor: Label
    step: Label

    @staticmethod
    def of(stem: Label, order: object, place: object = None) -> Label:
        label = type(stem)(
            f"{stem.name}_{order}" if str(order).isalnum() else f"{stem.name}_({order})",
            f"{stem.tex.strip()}_{{{order}}}",
        )
        return label if place is None else label.at(place)

    @classmethod
    def on(cls, page: Page) -> "Letters":
        return cls(*map(page.alphabet.stem, (("kappa", "Gamma"), alphabet.POWER, ("a", "g", "t"), ("q", "y"))))

    def error_filter(self, order: int) -> list[Label]:
        """Its coefficients after the leading 1."""
        return [*(self.of(self.predictor, order, i) for i in range(1, order)), self.of(self.reflection, order)][:order]


def orders_worked(page: Page) -> int:
    return _MAX_ORDERS_IN_LETTERS if page.has_parameters else _MAX_ORDERS_SHOWN


def predictor_stage(page: Page, stems: Letters, R: Callable[[int], sp.Expr], m: int) -> dict[Label, sp.Expr]:
    """The formulas of order m, in the letters of the order before."""
    of, earlier = stems.of, stems.error_filter(m - 1)
    reflection, before = of(stems.reflection, m), of(stems.error, m - 1)
    stage = {reflection: -terms(R(m), *(factors(a, R(m - i)) for i, a in enumerate(earlier, 1))) / before}
    stage[of(stems.error, m)] = factors(before, 1 - page.square(reflection))
    return stage | {
        of(stems.predictor, m, i): terms(a, factors(reflection, page.conjugate(earlier[-i])))
        for i, a in enumerate(earlier, 1)
    }


def show_predictor_rules(page: Page, stems: Letters, auto: Pair) -> None:
    of, m, i = stems.of, page.alphabet.standing(alphabet.ORDER), page.alphabet.standing(alphabet.INDEX)
    order, place, before = m.name, i.name, f"{m.name}-1"
    reflection, earlier, R = (
        of(stems.reflection, order),
        of(stems.predictor, before, place),
        page.lag_label(auto, terms(m, -i)),
    )
    page.show(reflection, Rule(-Summed(factors(earlier, R), i, sp.S.Zero, m - 1) / of(stems.error, before)))
    page.show(of(stems.error, order), Rule(factors(of(stems.error, before), 1 - page.square(reflection))), joins=True)
    backward = factors(reflection, page.conjugate(of(stems.predictor, before, f"{order}-{place}")))
    page.show(of(stems.predictor, order, place), Rule(terms(earlier, backward)), joins=True)


def predictor_table(
    page: Page, stems: Letters, orders: Sequence[int], cell: Callable[[Label], Inline], columns: int
) -> None:
    """With the first ``columns`` coefficients of each order."""
    of, m, places = stems.of, page.alphabet.standing(alphabet.ORDER), range(1, columns + 1)
    first = (stems.reflection, stems.error)
    header = [m, *(of(stem, m.name) for stem in first), *(of(stems.predictor, m.name, i) for i in places)]
    rows = (
        [
            *(of(stem, order) for stem in first),
            *(of(stems.reflection, i) if i == order else of(stems.predictor, order, i) for i in places),
        ]
        for order in orders
    )
    page.table(
        header,
        (
            [str(order), *(cell(x) if page.is_defined(x) else "" for x in row)]
            for order, row in zip(orders, rows, strict=True)
        ),
    )


def solve_by_levinson(page: Page, system: System) -> None:
    stems, count = Letters.on(page), len(system.lags)
    orders = range(min(count, orders_worked(page)))
    _state_recursion(page, system, stems, len(orders) == count)
    of, h = stems.of, Label("h", "h")
    stages: list[dict[Label, sp.Expr]] = [{of(stems.error, 0): system.R(0), of(h, 0, 0): system.r(0) / system.R(0)}]
    for m in orders[1:]:
        error, step, earlier = of(stems.error, m), of(stems.step, m), [of(h, m - 1, i) for i in range(m)]
        stage, predictor = predictor_stage(page, stems, system.R, m), stems.error_filter(m)
        stage[step] = terms(system.r(m), *(-factors(tap, system.R(m - i)) for i, tap in enumerate(earlier))) / error
        stage |= {
            of(h, m, i): terms(tap, factors(step, page.conjugate(predictor[-1 - i]))) for i, tap in enumerate(earlier)
        }
        stages.append(stage | {of(h, m, m): step})
    page.own(*(label for stage in stages for label in stage))
    if page.has_parameters:
        for stage in stages:
            for place, (label, formula) in enumerate(stage.items()):
                page.show(label, *(page.evaluated(formula) or [formula]), joins=place > 0)
                page.note((label, formula))
    else:
        page.note(*(pair for stage in stages for pair in stage.items()))
        _tables(page, stems, orders)
    if len(orders) < count:
        page.say(f"Going on in the same way to order {count - 1} gives")
        list_taps(page, system)
        return
    page.say("The last order is the filter:")
    for place, (tap, exact) in enumerate(zip(system.taps, system.solved, strict=True)):
        page.show(tap, of(h, count - 1, place), *page.with_solver(exact)[::-1], joins=place > 0)


def _state_recursion(page: Page, system: System, stems: Letters, is_whole: bool) -> None:
    of, h = stems.of, Label("h", "h")
    m, i = page.alphabet.standing(alphabet.ORDER), page.alphabet.standing(alphabet.INDEX)
    order, place, before = m.name, i.name, f"{m.name}-1"
    error, step = of(stems.error, order), of(stems.step, order)
    R = page.lag_label(system.auto, terms(m, -i))
    page.say(
        "The matrix is Toeplitz, so Levinson's recursion adds one tap at a time. At order {}, {} are",
        m,
        of(h, order, place),
    )
    page.say(
        "the taps and {} is the prediction-error filter, whose output has the power {}.",
        of(stems.predictor, order, place),
        error,
    )
    starts = {
        of(stems.error, 0): page.lag_label(system.auto, 0),
        of(h, 0, 0): page.lag_label(system.cross, system.lags[0]) / page.lag_label(system.auto, 0),
        of(stems.predictor, order, 0): 1,
    }
    page.say(
        "Start with {}, {} and {}. A value past the end of a list is 0.",
        *(sp.Eq(*sides, evaluate=False) for sides in starts.items()),
    )
    show_predictor_rules(page, stems, system.auto)
    unexplained = terms(
        page.lag_label(system.cross, m + system.lags[0]), -Summed(factors(of(h, before, place), R), i, sp.S.Zero, m - 1)
    )
    page.show(step, Rule(unexplained / error))
    page.show(
        of(h, order, place),
        Rule(
            terms(of(h, before, place), factors(step, page.conjugate(of(stems.predictor, order, f"{order}-{place}"))))
        ),
        joins=True,
    )
    page.say("Order by order:" if is_whole else "The first orders are:")


def _tables(page: Page, stems: Letters, orders: range) -> None:
    of, h, m = stems.of, Label("h", "h"), page.alphabet.standing(alphabet.ORDER)

    def cell(label: Label) -> Approximately | str:
        return Approximately(page.number(label)) if page.is_defined(label) else ""

    tap_header = [of(stems.step, m.name), *(of(h, m.name, i) for i in orders)]
    tap_rows = [[cell(of(stems.step, order)), *(cell(of(h, order, i)) for i in orders)] for order in orders]
    predictor_table(page, stems, orders, cell, len(orders) - 1)
    page.table([m, *tap_header], ([str(order), *row] for order, row in zip(orders, tap_rows, strict=True)))
