"""The worked linear predictor: the Levinson-Durbin recursion, order by order."""

from collections.abc import Callable

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import CannotWork, Page, show_answer
from wiener_sym._derivation.routes import Route
from wiener_sym._derivation.statistics.correlations import show_correlation, tabulate, worked_means
from wiener_sym._derivation.transforms.brackets import Bracket
from wiener_sym._derivation.transforms.roots import bracket_for, roots_in, tabulate_roots
from wiener_sym._kinds.filter.working.fir.levinson import Recursion
from wiener_sym._kinds.filter.working.fir.system import System, put_in
from wiener_sym._kinds.filter.working.fir.taps import show_equations, solve
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._kinds.process.working import pose_process
from wiener_sym._printing.labels import Label, with_subscript
from wiener_sym._printing.unworked import Summed, factors, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import DOTS, ERROR_FILTER, MSE, OFFSET, TRANSFER, Names, equation
from wiener_sym._symbols import n, z
from wiener_sym._theory.filters.branch import factors_of_numerator
from wiener_sym._theory.spectra.model_lines import Pair

_MAX_ORDERS_IN_TABLE, _MAX_ANSWERS, _MAX_ZEROS = 24, 8, 6


def work(page: Page, predictor: Predictor) -> None:
    problem, fir, order = predictor.problem, predictor.fir, predictor.order
    past = "its last sample" if order == 1 else f"its last {order} samples"
    page.mark_as_local(ERROR_FILTER, MSE, OFFSET, TRANSFER)
    x = pose_process(page, predictor.process, f"Predict {{}} from {past} with the least mean-square error ({{}}).", MSE)
    page.names, auto = Names(x, (x,)), (x, x)
    page.alphabet.taken.add("A")
    coefficients = page.alphabet.family(("c", "w"), fir.lags)
    _say_method(page, x, coefficients)
    page.step("Correlations")
    R = dict(enumerate(map(fir.write, predictor.correlations)))
    show_correlation(page, auto, problem.observed, R)
    tabulate(page, {} if auto in page.model.listed else {auto: R})
    system = System(page, page.names, fir.support, {auto: R}, coefficients, predictor.coefficients)
    page.step("Wiener-Hopf equations")
    show_equations(page, system)
    by_elimination = page.method == "elimination"
    last, error = _eliminated(page, system) if by_elimination else _from_recursion(page, predictor, system, R)
    A = terms(sp.S.One, *(a * z**-lag for lag, a in enumerate(last, 1)))
    page.say("The prediction-error filter and its error are")
    page.show(ERROR_FILTER, A)
    page.define(MSE, error, joins=True)
    page.claim(system.as_claim(), *map(Equal, coefficients, predictor.coefficients), Equal(MSE, predictor.mse))
    answer: dict[sp.Basic, sp.Expr] = {c: -a for c, a in zip(coefficients[:_MAX_ANSWERS], last, strict=False)}
    if any(problem.means):
        answer[OFFSET] = _offset(page, predictor, x, last)
    show_answer(
        page,
        "The predictor, its error filter and its error are",
        answer | {ERROR_FILTER: A, MSE: page.definition(MSE)},
        {MSE: predictor.mse} | dict(zip(coefficients, predictor.coefficients, strict=True)),
    )


def _say_method(page: Page, x: str, coefficients: list[Label]) -> None:
    i, k, order = page.alphabet.standing(alphabet.INDEX), page.time.lag, sp.Integer(len(coefficients))
    weight = with_subscript(coefficients[0], i.name) if order > 1 else coefficients[0]

    def total(term: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        return Summed(factors(weight, term(i)), i, sp.S.One, order) if order > 1 else factors(weight, term(sp.S.One))

    page.begin_method()
    estimate = equation(page.sample(f"{x}_hat"), total(lambda lag: sp.Function(x)(terms(n, -lag))))
    page.say("The error of the estimate {} must be orthogonal to each sample that it uses.", estimate)
    page.say("This gives the Wiener-Hopf equations")
    page.show_rule(total(lambda lag: page.lag_label((x, x), terms(k, -lag))), page.R(x, x))
    page.say("for {} = {}.", k, sp.Tuple(*(range(1, order + 1) if order < 4 else (1, DOTS, order))))


def _eliminated(page: Page, system: System) -> tuple[list[sp.Expr], sp.Expr]:
    """Return the coefficients of the error filter after its first, and the formula for the error."""
    page.step("Solution")
    solve(page, system)
    page.step("Predictor")
    products = map(factors, system.taps, map(page.conjugate, system.right(page.lag_label)))
    return [-tap for tap in system.taps], terms(page.lag_label(system.auto, 0), *(-product for product in products))


def _from_recursion(
    page: Page, predictor: Predictor, system: System, R: dict[int, sp.Expr]
) -> tuple[list[sp.Expr], sp.Expr]:
    recursion = _recursion(page, predictor, system.auto, R)
    last = recursion.error_filter(predictor.order)
    page.step("Predictor")
    page.say("The last order gives the coefficients, with the opposite sign:")
    weights = [(c, -a) for c, a in zip(system.taps, last, strict=True)]
    page.note(*weights)
    page.show_together(weights[:_MAX_ANSWERS])
    return list(last), recursion.error(predictor.order)


def _recursion(page: Page, predictor: Predictor, auto: Pair, R: dict[int, sp.Expr]) -> Recursion:
    recursion, order = Recursion(page), predictor.order
    m, last = recursion.m.name, recursion.error_filter(order)
    page.step("Levinson-Durbin recursion")
    page.say("The matrix is Toeplitz, so each order follows from the one before. At order {}, the", recursion.m)
    page.say(
        "prediction-error filter is {}, with {} and the reflection coefficient {}.",
        recursion.coefficient(m, recursion.i.name),
        *recursion.ends(),
    )
    page.say("Its error is {}:", recursion.error(m))
    recursion.show_predictor_rules(auto)
    page.say("We start with")
    page.define(recursion.error(0), page.lag_label(auto, 0))
    worked = min(order, recursion.orders_worked - 1)
    for stage in range(1, worked + 1):
        page.say(f"At order {stage},")
        formulas = recursion.predictor_stage(lambda lag: put_in(page, R[lag], auto, lag), stage)
        page.define_together(formulas.items(), in_full=True)
    known = [(recursion.reflection(stage), value) for stage, value in enumerate(predictor.reflection_coefficients, 1)]
    known += [(recursion.error(stage), value) for stage, value in enumerate(predictor.errors)]
    if worked < order:
        page.note(*zip(last[:-1], (-c for c in predictor.coefficients), strict=False))
    page.note(*((label, value) for label, value in known if not page.is_defined(label)))
    page.claim(*(Equal(*pair) for pair in known))
    if not page.has_parameters and worked < order:
        page.say("The later orders follow in the same way:")
        orders = range(min(order, _MAX_ORDERS_IN_TABLE) + 1)
        recursion.table(orders, lambda m: [recursion.reflection(m), recursion.error(m)], page.cell)
    if worked < order:
        opening = "Going on to order {} gives" if page.has_parameters else "At order {} the filter starts with"
        page.say(opening.format(order))
        for label in last[:_MAX_ORDERS_IN_TABLE]:
            page.show(label, *(page.evaluated(label) or [page.definition(label)]), joins=True)
    return recursion


def _offset(page: Page, predictor: Predictor, x: str, error_filter: list[sp.Expr]) -> sp.Expr:
    page.step("Offset")
    (mean,) = worked_means(page, [x], predictor.problem.means[:1])
    page.say("The error filter passes the mean with the gain A(1), so the offset that leaves no bias is")
    page.define(OFFSET, factors(terms(sp.S.One, *error_filter), mean))
    page.claim(Equal(OFFSET, predictor.offset))
    return page.definition(OFFSET)


def _zeros(page: Page, predictor: Predictor) -> None:
    if page.has_parameters or not 0 < predictor.A.degree <= _MAX_ZEROS:
        raise CannotWork
    if predictor.A.degree == 1:
        page.say("The error filter has its zero at {}.", equation(z, predictor.zeros[0]))
    elif predictor.A.degree == 2:
        roots_in(page, Bracket.of(predictor.A, page.conditions), alphabet.ZERO)
    else:
        tabulate_roots(page, [bracket_for(page, factor) for factor in factors_of_numerator(predictor.A)], alphabet.ZERO)


ROUTE = Route(
    work,
    needs_conjugates=lambda predictor: predictor.problem.has_complex_values,
    has_own_data=lambda predictor: not predictor.process.model,
    extras=lambda: {"zeros": _zeros},
)
