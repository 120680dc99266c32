"""The linear predictor: the Levinson-Durbin recursion, order by order."""

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.models import Pair
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.statistics.lag_tables import show_correlation, tabulate
from wiener_sym._derivation.statistics.means import worked_means
from wiener_sym._derivation.transforms.brackets import Bracket
from wiener_sym._derivation.transforms.roots import roots_in, tabulate_roots, unit_of
from wiener_sym._kinds.filter.working.answers import show_answer
from wiener_sym._kinds.filter.working.fir.levinson import (
    Letters,
    orders_worked,
    predictor_stage,
    predictor_table,
    show_predictor_rules,
)
from wiener_sym._kinds.filter.working.fir.system import System, put_in
from wiener_sym._kinds.filter.working.fir.taps import show_equations
from wiener_sym._kinds.filter.working.posing import pose_process
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._printing.labels import plain_label
from wiener_sym._printing.notation import Summed, factors, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import ERROR_FILTER, MSE, OFFSET, TRANSFER, Names
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.branch import factors_of_numerator

_MAX_ORDERS_IN_TABLE, _MAX_ANSWERS, _MAX_ZEROS = 24, 8, 6


def predictor_route(page: Page, predictor: Predictor) -> None:
    problem, fir, order = predictor.problem, predictor.fir, predictor.order
    past = "its last sample" if order == 1 else f"its last {order} samples"
    page.own(ERROR_FILTER, MSE, OFFSET, TRANSFER)
    x = pose_process(page, predictor.process, f"Predict {{}} from {past}, with the least mean-square error (MSE).")
    names, auto = Names(x, (x,)), (x, x)
    page.step("Correlations")
    R = show_correlation(page, names, auto, problem.observed, dict(enumerate(map(fir.write, predictor.correlations))))
    tabulate(page, {} if auto in page.model.listed else {auto: R})
    coefficients = page.alphabet.family(("c", "w"), fir.lags)
    system = System(page, names, fir.support, {auto: R}, coefficients, predictor.coefficients)
    i = page.alphabet.standing(alphabet.INDEX)
    weight = plain_label(f"{coefficients[0].name.partition('_')[0]}_{i}")
    estimate = Summed(factors(weight, sp.Function(x)(n - i)), i, sp.S.One, sp.Integer(order))
    page.step("Wiener-Hopf equations")
    page.say("The estimate is {}.", estimate if order > 1 else coefficients[0] * sp.Function(x)(n - 1))
    show_equations(page, system, weight)
    stems = _recursion(page, predictor, auto, R)
    page.step("Predictor")
    page.say("The last order gives the error filter and the MSE. The predictor is 1 less that filter, so its")
    page.say("coefficients have the opposite sign:")
    last = stems.error_filter(order)
    page.show(ERROR_FILTER, A := terms(sp.S.One, *(a * z**-lag for lag, a in enumerate(last, 1))))
    page.show(MSE, stems.of(stems.error, order), joins=True)
    page.note(*((c, -a) for c, a in zip(coefficients, last, strict=True)))
    for place, (c, a) in enumerate(zip(coefficients[:_MAX_ANSWERS], last, strict=False)):
        page.show(c, -a, joins=place > 0)
    page.claim(system.as_claim(), *map(Equal, coefficients, predictor.coefficients), Equal(MSE, predictor.mse))
    if not page.has_parameters and 0 < predictor.A.degree <= _MAX_ZEROS:
        page.attempt_aside(lambda: _zeros(page, predictor))
    answer: dict[sp.Basic, sp.Expr] = {c: -a for c, a in zip(coefficients[:_MAX_ANSWERS], last, strict=False)}
    if any(problem.means):
        page.step("Offset")
        (mean,) = worked_means(page, [x], problem.means[:1])
        page.say("The error filter passes the mean with the gain A(1). Adding that to the estimate leaves no bias:")
        page.define(OFFSET, factors(terms(sp.S.One, *last), mean))
        page.claim(Equal(OFFSET, predictor.offset))
        answer[OFFSET] = page.definition(OFFSET)
    show_answer(page, answer | {ERROR_FILTER: A, MSE: page.definition(MSE)}, {MSE: predictor.mse})


def _recursion(page: Page, predictor: Predictor, auto: Pair, R: dict[int, sp.Expr]) -> Letters:
    stems, order = Letters.on(page), predictor.order
    of, m, i = stems.of, page.alphabet.standing(alphabet.ORDER), page.alphabet.standing(alphabet.INDEX)
    page.step("Levinson-Durbin recursion")
    page.say("The matrix is Toeplitz, so each order follows from the one before. At order {}, the error filter has", m)
    page.say("the coefficients {}, of which the first is 1 and the last is the", of(stems.predictor, m.name, i.name))
    page.say(
        "reflection coefficient {}. Its output has the power {}:",
        *(of(s, m.name) for s in (stems.reflection, stems.error)),
    )
    show_predictor_rules(page, stems, auto)
    page.say("With no past sample the error is the variance:")
    page.define(of(stems.error, 0), page.lag_label(auto, 0))
    worked = min(order, orders_worked(page) - 1)
    for stage in range(1, worked + 1):
        page.say(f"Order {stage}:")
        formulas = predictor_stage(page, stems, lambda lag: put_in(R[lag], auto, lag), stage)
        for place, (label, formula) in enumerate(formulas.items()):
            page.define(label, formula, in_full=True, joins=place > 0)
    reflections = zip(
        (of(stems.reflection, s) for s in predictor.fir.lags), predictor.reflection_coefficients, strict=True
    )
    known = [*reflections, *((of(stems.error, stage), error) for stage, error in enumerate(predictor.errors))]
    if worked < order:
        page.note(*zip(stems.error_filter(order)[:-1], (-c for c in predictor.coefficients), strict=False))
    page.note(*(pair for pair in known if not page.is_defined(pair[0])))
    page.claim(*(Equal(*pair) for pair in known))
    if not page.has_parameters:
        page.say("In a table:" if worked == order else "The later orders go in the same way. In a table:")
        orders = range(min(order, _MAX_ORDERS_IN_TABLE) + 1)
        predictor_table(page, stems, orders, page.cell, order if worked == order else 0)
    if worked < order:
        page.say(
            f"Going on to order {order} gives" if page.has_parameters else f"At order {order} the filter starts with"
        )
        for label in stems.error_filter(order)[:_MAX_ORDERS_IN_TABLE]:
            page.show(label, *(page.evaluated(label) or [page.definition(label)]), joins=True)
    return stems


def _zeros(page: Page, predictor: Predictor) -> bool:
    page.step("Zeros")
    if predictor.A.degree == 1:
        page.say("The error filter has its zero at {}.", sp.Eq(z, predictor.zeros[0], evaluate=False))
    elif predictor.A.degree == 2:
        roots_in(page, Bracket.of(predictor.A, page.conditions), alphabet.ZERO)
    else:
        tabulate_roots(page, [unit_of(page, factor) for factor in factors_of_numerator(predictor.A)], alphabet.ZERO)
    return True
