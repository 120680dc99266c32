"""The FIR filter: correlations at a few lags, and a linear system."""

import sympy as sp

from wiener_sym._algebra.scalars.levinson import distances, normal_matrix
from wiener_sym._derivation import alphabet
from wiener_sym._derivation.identities import Equal, NormalEquations
from wiener_sym._derivation.labels import RESPONSE, TRANSFER, Names, process_at, tap_label
from wiener_sym._derivation.models import Pair, statistic
from wiener_sym._derivation.working.answers import finish_filter
from wiener_sym._derivation.working.correlations import combination, in_labels, lag_label, work_out
from wiener_sym._derivation.working.errors import power_of_desired, show_error
from wiener_sym._derivation.working.linear_systems import System, solve
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.posing import pose
from wiener_sym._printing.document import Rule
from wiener_sym._printing.notation import Factors, Summed, at, factors, kept, terms
from wiener_sym._symbols import k, n, z
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.spectra.correlation import Correlation

_MAX_COLUMNS, _MAX_ORDER_WRITTEN_OUT = 6, 6


def fir_route(page: Page, solution: FirSolution) -> None:
    problem, equations, lags = solution.problem, solution.equations, solution.lags
    names = pose(page, solution, "filter on the lag" + "s" * (len(lags) > 1) + " {}", sp.Tuple(*lags))
    auto, cross = (names.x, names.x), (names.d, names.x)
    page.step("Correlations")
    autos = _correlation(
        page, names, auto, problem.observed, dict(zip(distances(lags), map(solution.write, equations.R_x), strict=True))
    )
    crosses = _correlation(
        page, names, cross, problem.cross, dict(zip(lags, map(solution.write, equations.R_dx), strict=True))
    )
    _tabulate(
        page, {pair: values for pair, values in ((auto, autos), (cross, crosses)) if pair not in page.model.listed}
    )
    taps = list(map(tap_label, lags))
    page.own(*taps)
    system = System(lags, auto, cross, autos, crosses, taps)
    _equations(page, system, names)
    page.step("Solution")
    solve(page, system, solution)
    page.claim(
        NormalEquations(
            lags,
            tuple((lag, lag_label(auto, lag)) for lag in autos),
            tuple(taps),
            tuple(lag_label(cross, lag) for lag in lags),
        )
    )
    page.claim(*map(Equal, taps, solution.taps))
    transfer = terms(*(tap * z**-lag for lag, tap in zip(lags, taps, strict=True)))
    page.note((TRANSFER, transfer))
    finish_filter(page, solution, names, transfer, None, lambda: _error(page, solution, system, names))


def _correlation(
    page: Page, names: Names, pair: Pair, known: Correlation, values: dict[int, sp.Expr]
) -> dict[int, sp.Expr]:
    """Shows how R follows from the model, and notes its values at the lags."""
    label, shifts = statistic("R", *pair), (page.model.shifts(pair[0]), page.model.shifts(pair[1]))

    def worked() -> bool:
        total, lines_before = combination(page, *shifts, k), page.last_number
        work_out(page, ((base, apart.xreplace({k: sp.Integer(lag)})) for base, apart in total for lag in values))
        if in_labels(total) == label:
            return True
        page.say_once(
            "A correlation such as {} is the mean of {}. Put the model into it, and drop the uncorrelated terms:",
            statistic("R", names.d, names.x),
            factors(process_at(names.d), sp.Function(names.x)(n - k)),
        )
        if page.last_number > lines_before:
            page.open_paragraph("From the model again,")
        if not all(page.is_defined(statistic("R", *base)) for base, _ in total):
            page.show(label, Rule(in_labels(total)))
            page.note(
                *((lag_label(pair, lag), in_labels(combination(page, *shifts, sp.Integer(lag)))) for lag in values)
            )
            return True
        put_in = (w * page.definition(statistic("R", *base)).xreplace({k: lag}) for (base, lag), w in total.items())
        page.show(label, in_labels(total), *([terms(*put_in)] if len(total) < 3 else []))
        return True

    if pair not in page.model.listed and not page.is_defined(label) and page.attempt(worked) is None:
        page.say("Passing each source through its filters gives")
        page.show(label, known.expr(page.conditions.copy()))
    page.note(*((lag_label(pair, lag), value) for lag, value in values.items()))
    return values


def _tabulate(page: Page, rows: dict[Pair, dict[int, sp.Expr]]) -> None:
    if not rows:
        return
    lags = sorted({lag for values in rows.values() for lag in values})
    page.say(
        "At the lags that the filter needs:"
        if len(lags) <= _MAX_COLUMNS
        else "The first of the values that the filter needs are:"
    )
    lags = lags[:_MAX_COLUMNS]
    if page.has_parameters:
        for pair, values in rows.items():
            for place, lag in enumerate(lag for lag in lags if lag in values):
                page.show(lag_label(pair, lag), values[lag], joins=place > 0)
        return
    cells = ((statistic("R", *pair), *(values.get(lag, "") for lag in lags)) for pair, values in rows.items())
    page.table((k, *map(sp.Integer, lags)), cells)


def _equations(page: Page, system: System, names: Names) -> None:
    page.step("Wiener-Hopf equations")
    page.say("The error must be uncorrelated with each sample of {} that the filter uses:", process_at(names.x))
    unknowns = sp.ImmutableMatrix(system.taps)
    autos, crosses = (
        [lag_label(system.auto, lag) for lag in system.autos],
        [lag_label(system.cross, lag) for lag in system.lags],
    )
    if len(system.lags) > _MAX_ORDER_WRITTEN_OUT:
        i = page.alphabet.standing(alphabet.INDEX)
        total = Summed(
            factors(at(RESPONSE, i), lag_label(system.auto, k - i)),
            i,
            *map(sp.Integer, (system.lags[0], system.lags[-1])),
        )
        page.show(lag_label(system.cross, k), Rule(total))
        page.say("for each of its lags k.")
        first_row = (lag_label(system.auto, lag - system.lags[0]) for lag in system.lags)
        page.note((crosses[0], sp.Add(*map(sp.Mul, system.taps, first_row))))
        return
    page.show(sp.MatMul(sp.ImmutableMatrix(normal_matrix(system.lags, autos)), unknowns), sp.ImmutableMatrix(crosses))
    autos, crosses = list(system.autos.values()), list(system.crosses.values())
    if len(system.lags) > 1 and all(value.is_number or sp.count_ops(value) < 5 for value in (*autos, *crosses)):
        matrix = sp.ImmutableMatrix(normal_matrix(system.lags, autos))
        page.show(sp.MatMul(matrix, unknowns), sp.ImmutableMatrix(crosses))


def _error(page: Page, solution: FirSolution, system: System, names: Names) -> sp.Expr:
    power = power_of_desired(page, solution, names)
    page.say("The error is uncorrelated with the estimate, so")
    own = lag_label((names.d, names.d), 0)
    labelled = terms(
        own, *(-factors(tap, lag_label(system.cross, lag)) for lag, tap in zip(system.lags, system.taps, strict=True))
    )
    values = [system.value(system.cross, lag) for lag in system.lags]
    products = (
        map(factors, values, system.taps) if page.has_parameters else map(Factors, map(kept, solution.taps), values)
    )
    formula = terms(power, *(-product for product in products))
    show_error(page, solution, labelled, formula)
    return formula
