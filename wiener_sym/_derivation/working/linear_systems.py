"""Solves the Wiener-Hopf equations as by hand: by elimination, or by Levinson's recursion."""

from dataclasses import dataclass

import sympy as sp

from wiener_sym._algebra.scalars.levinson import are_consecutive
from wiener_sym._derivation import alphabet
from wiener_sym._derivation.models import Pair
from wiener_sym._derivation.working.correlations import lag_label
from wiener_sym._derivation.working.page import Page
from wiener_sym._printing.document import Approximately, Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Summed, factors, kept, plain, terms
from wiener_sym._theory.filters.fir import FirSolution

_MAX_ORDERS_SHOWN, _MAX_ORDERS_IN_LETTERS, _MAX_ELIMINATED, _MAX_TAPS_SHOWN = 5, 4, 4, 24
_LONGEST_PUT_IN = 8


@dataclass(frozen=True)
class System:
    """``autos`` has R_x at the distances between the lags, and ``crosses`` has R_dx at the lags."""

    lags: tuple[int, ...]
    auto: Pair
    cross: Pair
    autos: dict[int, sp.Expr]
    crosses: dict[int, sp.Expr]
    taps: list[Label]

    def value(self, pair: Pair, lag: int) -> sp.Expr:
        """To put into a formula: the value if that is short, and else its label."""
        value = self.crosses[lag] if pair == self.cross else self.autos[abs(lag)]
        return kept(value) if value.is_number or sp.count_ops(value) < _LONGEST_PUT_IN else lag_label(pair, lag)

    def R(self, distance: int) -> sp.Expr:
        return self.value(self.auto, abs(distance))

    def r(self, place: int) -> sp.Expr:
        return self.value(self.cross, self.lags[place])


def solve(page: Page, system: System, solution: FirSolution) -> None:
    count = len(system.lags)
    if count == 1:
        page.say("There is one equation:")
        page.define(system.taps[0], system.r(0) / system.R(0))
    elif count == 2:
        _two_taps(page, system)
    elif are_consecutive(system.lags):
        _levinson(page, system, solution)
    elif count <= _MAX_ELIMINATED:
        _eliminate(page, system)
    else:
        page.say("The lags have gaps, so the matrix is not Toeplitz. Gaussian elimination gives")
        _list_taps(page, system, solution)


def _two_taps(page: Page, system: System) -> None:
    own, other = system.R(0), system.R(system.lags[1] - system.lags[0])
    first, second = system.taps
    page.say("Take {} times the second equation less {} times the first, which leaves {} alone.", own, other, second)
    page.say("Then put that into the first:")
    page.define(
        second,
        terms(factors(own, system.r(1)), -factors(other, system.r(0))) / terms(own**2, -(other**2)),
        in_full=True,
    )
    page.define(first, terms(system.r(0), -factors(other, second)) / own, in_full=True)


def _eliminate(page: Page, system: System) -> None:
    size = len(system.lags)
    rows = [
        [plain(system.R(i - j)) for j in system.lags] + [plain(system.r(place))] for place, i in enumerate(system.lags)
    ]
    page.say(
        "The lags have gaps, so we eliminate. Take multiples of each row from those below it, to clear its column:"
    )
    for pivot in range(size - 1):
        for row in rows[pivot + 1 :]:
            multiple = row[pivot] / rows[pivot][pivot]
            row[pivot:] = [
                sp.S.Zero,
                *(
                    page.simplest(a - multiple * b)
                    for a, b in zip(row[pivot + 1 :], rows[pivot][pivot + 1 :], strict=True)
                ),
            ]
    matrix = sp.ImmutableMatrix(rows)
    page.show(sp.MatMul(matrix[:, :-1], sp.ImmutableMatrix(system.taps)), matrix[:, -1])
    page.say("From the last row up,")
    for place in reversed(range(size)):
        known = (-factors(kept(rows[place][j]), system.taps[j]) for j in range(place + 1, size))
        page.define(system.taps[place], terms(kept(rows[place][-1]), *known) / kept(rows[place][place]))


@dataclass(frozen=True)
class _Letters:
    """Of Levinson's recursion, each as a stem that takes the order as its subscript."""

    reflection: Label
    error: Label
    predictor: Label
    step: Label

    @staticmethod
    def of(stem: Label, order: object, place: object = None) -> Label:
        label = Label(
            f"{stem.name}_{order}" if str(order).isalnum() else f"{stem.name}_({order})",
            f"{stem.tex.strip()}_{{{order}}}",
        )
        return label if place is None else label.at(place)


def _levinson(page: Page, system: System, solution: FirSolution) -> None:
    roles = (("kappa", "Gamma"), ("P", "V"), ("a", "g", "t"), ("q", "y"))
    stems = _Letters(*map(page.alphabet.stem, roles))
    count = len(system.lags)
    orders = range(min(count, _MAX_ORDERS_IN_LETTERS if page.has_parameters else _MAX_ORDERS_SHOWN))
    _state_recursion(page, system, stems, len(orders) == count)
    of, h = stems.of, Label("h", "h")
    stages: list[dict[Label, sp.Expr]] = [{of(stems.error, 0): system.R(0), of(h, 0, 0): system.r(0) / system.R(0)}]
    predictor: list[sp.Expr] = []
    for m in orders[1:]:
        reflection, error, step = (of(stem, m) for stem in (stems.reflection, stems.error, stems.step))
        earlier, before = [of(h, m - 1, i) for i in range(m)], of(stems.error, m - 1)
        stage = {
            reflection: -terms(system.R(m), *(factors(a, system.R(m - i)) for i, a in enumerate(predictor, 1))) / before
        }
        stage[error] = factors(before, 1 - reflection**2)
        stage |= {
            of(stems.predictor, m, i): terms(a, factors(reflection, predictor[-i])) for i, a in enumerate(predictor, 1)
        }
        predictor = [*(of(stems.predictor, m, i) for i in range(1, m)), reflection]
        stage[step] = terms(system.r(m), *(-factors(tap, system.R(m - i)) for i, tap in enumerate(earlier))) / error
        stage |= {of(h, m, i): terms(tap, factors(step, predictor[-1 - i])) for i, tap in enumerate(earlier)}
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
        _list_taps(page, system, solution)
        return
    page.say("The last order is the filter:")
    for place, (tap, exact) in enumerate(zip(system.taps, solution.taps, strict=True)):
        page.show(tap, of(h, count - 1, place), *page.with_solver(exact)[::-1], joins=place > 0)


def _state_recursion(page: Page, system: System, stems: _Letters, is_whole: bool) -> None:
    of, h = stems.of, Label("h", "h")
    m, i = page.alphabet.standing(alphabet.ORDER), page.alphabet.standing(alphabet.INDEX)
    order, place, before = m.name, i.name, f"{m.name}-1"
    reflection, error, step = (of(stem, order) for stem in (stems.reflection, stems.error, stems.step))
    R = lag_label(system.auto, terms(m, -i))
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
        of(stems.error, 0): lag_label(system.auto, 0),
        of(h, 0, 0): lag_label(system.cross, system.lags[0]) / lag_label(system.auto, 0),
        of(stems.predictor, order, 0): 1,
    }
    page.say(
        "Start with {}, {} and {}. A value past the end of a list is 0.",
        *(sp.Eq(*sides, evaluate=False) for sides in starts.items()),
    )
    page.show(
        reflection,
        Rule(-Summed(factors(of(stems.predictor, before, place), R), i, sp.S.Zero, m - 1) / of(stems.error, before)),
    )
    page.show(error, Rule(factors(of(stems.error, before), 1 - reflection**2)), joins=True)
    page.show(
        of(stems.predictor, order, place),
        Rule(
            terms(
                of(stems.predictor, before, place), factors(reflection, of(stems.predictor, before, f"{order}-{place}"))
            )
        ),
        joins=True,
    )
    unexplained = terms(
        lag_label(system.cross, m + system.lags[0]), -Summed(factors(of(h, before, place), R), i, sp.S.Zero, m - 1)
    )
    page.show(step, Rule(unexplained / error))
    page.show(
        of(h, order, place),
        Rule(terms(of(h, before, place), factors(step, of(stems.predictor, order, f"{order}-{place}")))),
        joins=True,
    )
    page.say("Order by order:" if is_whole else "The first orders are:")


def _tables(page: Page, stems: _Letters, orders: range) -> None:
    of, h, m = stems.of, Label("h", "h"), page.alphabet.standing(alphabet.ORDER)

    def cell(label: Label) -> Approximately | str:
        return Approximately(page.number(label)) if page.is_defined(label) else ""

    first = (stems.reflection, stems.error)
    header = [m, *(of(stem, m.name) for stem in first), *(of(stems.predictor, m.name, i) for i in orders[1:])]
    rows = [
        [
            str(order),
            *(cell(of(stem, order)) for stem in first),
            *(cell(of(stems.reflection, i) if i == order else of(stems.predictor, order, i)) for i in orders[1:]),
        ]
        for order in orders
    ]
    tap_header = [of(stems.step, m.name), *(of(h, m.name, i) for i in orders)]
    tap_rows = [[cell(of(stems.step, order)), *(cell(of(h, order, i)) for i in orders)] for order in orders]
    page.table(header, rows)
    page.table([m, *tap_header], ([str(order), *row] for order, row in zip(orders, tap_rows, strict=True)))


def _list_taps(page: Page, system: System, solution: FirSolution) -> None:
    page.note(*zip(system.taps, solution.taps, strict=True))
    for tap, value in list(zip(system.taps, solution.taps, strict=True))[:_MAX_TAPS_SHOWN]:
        page.show(tap, value if page.has_parameters else Approximately(value), joins=True)
    if len(system.taps) > _MAX_TAPS_SHOWN:
        page.say(f"These are the first {_MAX_TAPS_SHOWN} of the {len(system.taps)} taps.")
