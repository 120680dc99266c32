"""The FIR filter: correlations at a few lags, and a linear system."""

import sympy as sp

from wiener_sym._algebra.scalars.levinson import distances, normal_matrix
from wiener_sym._derivation import alphabet
from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.labels import RESPONSE, TRANSFER, Names, process_at, tap_label
from wiener_sym._derivation.working.answers import finish_filter
from wiener_sym._derivation.working.correlations import lag_label
from wiener_sym._derivation.working.errors import power_of_desired, show_error
from wiener_sym._derivation.working.lag_tables import show_correlation, tabulate
from wiener_sym._derivation.working.linear_systems import System, solve
from wiener_sym._derivation.working.means import show_offset
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.posing import pose
from wiener_sym._printing.document import Rule
from wiener_sym._printing.notation import Factors, Summed, at, factors, kept, terms
from wiener_sym._symbols import k, z
from wiener_sym._theory.filters.fir import FirSolution

_MAX_ORDER_WRITTEN_OUT = 6


def fir_route(page: Page, solution: FirSolution) -> None:
    problem, equations, lags = solution.problem, solution.equations, solution.lags
    names = pose(page, solution, "filter on the lag" + "s" * (len(lags) > 1) + " {}", sp.Tuple(*lags))
    auto, cross = (names.x, names.x), (names.d, names.x)
    page.step("Correlations")
    matrix = equations.matrix and [list(map(solution.write, row)) for row in equations.matrix]
    if matrix:
        autos = {0: matrix[0][0]}
    else:
        values = dict(zip(distances(lags), map(solution.write, equations.R_x), strict=True))
        autos = show_correlation(page, names, auto, problem.observed, values)
    values = dict(zip(lags, map(solution.write, equations.R_dx), strict=True))
    crosses = show_correlation(page, names, cross, problem.cross, values)
    tabulate(page, {pair: row for pair, row in ((auto, autos), (cross, crosses)) if pair not in page.model.listed})
    taps = list(map(tap_label, lags))
    page.own(*taps)
    system = System(lags, auto, cross, autos, crosses, taps, matrix or None)
    page.step("Wiener-Hopf equations")
    show_equations(page, system, names)
    page.step("Solution")
    solve(page, system, solution)
    if not matrix:
        page.claim(system.as_claim())
    page.claim(*map(Equal, taps, solution.taps))
    transfer = terms(*(tap * z**-lag for lag, tap in zip(lags, taps, strict=True)))
    page.note((TRANSFER, transfer))
    show_offset(page, solution, names, None)
    finish_filter(page, solution, names, transfer, None, lambda: _error(page, solution, system, names))


def show_equations(page: Page, system: System, names: Names, unknown: sp.Expr | None = None) -> None:
    """``unknown`` is the tap at the page's index, where it is not called h."""
    page.say("The error must be uncorrelated with each sample of {} that the filter uses:", process_at(names.x))
    unknowns = sp.ImmutableMatrix(system.taps)
    if system.matrix is not None:
        product, right = (
            sp.MatMul(sp.ImmutableMatrix(system.matrix), unknowns),
            sp.ImmutableMatrix([*system.crosses.values()]),
        )
        page.show(product, right if len(system.lags) <= _MAX_ORDER_WRITTEN_OUT else Rule(right))
        page.note((lag_label(system.cross, system.lags[0]), sp.Add(*map(sp.Mul, system.taps, system.matrix[0]))))
        return
    autos, crosses = (
        [lag_label(system.auto, lag) for lag in system.autos],
        [lag_label(system.cross, lag) for lag in system.lags],
    )
    if len(system.lags) > _MAX_ORDER_WRITTEN_OUT:
        i = page.alphabet.standing(alphabet.INDEX)
        total = Summed(
            factors(unknown or at(RESPONSE, i), lag_label(system.auto, k - i)),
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
