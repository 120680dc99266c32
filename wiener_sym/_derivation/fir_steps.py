"""The derivation of an FIR filter."""

from collections.abc import Iterator, Sequence

import sympy as sp

from wiener_sym._algebra.scalars.levinson import are_consecutive, distances, normal_matrix
from wiener_sym._derivation.common_steps import goal, model_step, mse_step, opening, reduction_step
from wiener_sym._derivation.identities import AsMatrix, Equal, Identity, NormalEquations, Samples
from wiener_sym._derivation.labels import MSE, TRANSFER, Names, equation, tap_label
from wiener_sym._derivation.step import Step
from wiener_sym._printing.labels import Label
from wiener_sym._printing.printing import text
from wiener_sym._symbols import k, z
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.transforms.z_transform import sample_at

_MAX_REFLECTIONS = 8
# In characters. A wider system is written in the names of its entries.
_WIDEST_SYSTEM = 72


def fir_route(solution: FirSolution) -> Iterator[Step]:
    problem, lags, names = solution.problem, solution.lags, Names.of(solution.problem)
    autos = {lag: names.observed("R").at(lag) for lag in distances(lags)}
    crosses = {lag: names.cross("R").at(lag) for lag in lags}
    taps = tuple(map(tap_label, lags))
    system = NormalEquations(lags, tuple(autos.items()), taps, tuple(crosses.values()))
    auto_values, cross_values = (list(map(solution.write, row)) for row in (solution.R_x, solution.R_dx))

    yield from model_step(problem.model, goal(problem))
    sides = (
        _correlation(solution, problem.observed, names.observed("R"), autos, auto_values),
        _correlation(solution, problem.cross, names.cross("R"), crosses, cross_values),
    )
    reason = "The filter needs the autocorrelation of the observations at the distances between its lags."
    yield Step("The autocorrelation", opening(problem, reason), *sides[0])
    reason = (
        "It also needs the correlation of the desired process with the sample that lies k steps back, for each of "
        "its lags k."
    )
    yield Step("The cross-correlation", reason, *sides[1])
    if any(len(text(value)) * min(len(lags) + 1, 6) > _WIDEST_SYSTEM for value in (*auto_values, *cross_values)):
        auto_values, cross_values = list(autos.values()), list(crosses.values())
    matrices = (sp.ImmutableMatrix(rows) for rows in (normal_matrix(lags, auto_values), taps, cross_values))
    matrix, unknowns, right = matrices
    yield Step(
        "The Wiener-Hopf equations",
        "The error must be orthogonal to every sample that the filter uses. That gives one linear equation for "
        "each tap.",
        (equation(sp.MatMul(matrix, unknowns), right),),
        (AsMatrix(system),),
    )
    if are_consecutive(lags) and 1 < len(lags) <= _MAX_REFLECTIONS + 1:
        yield _reflection_step(solution, autos)
    yield Step(
        "The solution",
        "The matrix is positive definite, so the equations have just one solution.",
        (*map(equation, taps, solution.taps), equation(TRANSFER, solution.transfer)),
        (system, Equal(TRANSFER, sp.Add(*(tap * z**-lag for lag, tap in zip(lags, taps, strict=True))))),
    )
    if problem.desired is not None:
        explained = sp.Add(*(tap * value for tap, value in zip(taps, crosses.values(), strict=True)))
        yield mse_step(solution, Equal(MSE, names.desired("R").at(0) - explained))
        yield reduction_step(solution)


def _correlation(
    solution: FirSolution, correlation: Correlation, letter: Label, labels: dict[int, Label], values: Sequence[sp.Expr]
) -> tuple[tuple[sp.Eq, ...], tuple[Identity, ...]]:
    conditions = solution.solved_under.copy()
    equations = list(map(equation, labels.values(), values))
    identities: list[Identity] = []
    if correlation.table is not None:
        return tuple(equations), tuple(Equal(*shown.args) for shown in equations)
    if correlation.is_rational:
        identities.append(Samples(correlation.spectrum_expr(conditions), tuple(labels.items())))
    if not correlation.is_rational or correlation.rational.bottom.degree <= 4:
        formula = correlation.expr(conditions)
        equations.insert(0, equation(letter.at("k"), formula))
        identities.append(Equal(letter.at("k"), formula))
        identities += [Equal(label, sample_at(formula, lag)) for lag, label in labels.items() if formula.has(k)]
    return tuple(equations), tuple(identities)


def _reflection_step(solution: FirSolution, autos: dict[int, Label]) -> Step:
    labels = [Label(f"k_{order}", f"k_{{{order}}}") for order in range(1, len(autos))]
    predictor, identities = [sp.S.One], []
    for order, reflection in enumerate(labels, 1):
        predictor = [a + reflection * b for a, b in zip([*predictor, 0], [0, *predictor[::-1]], strict=True)]
        shares = [a * autos[order - i] for i, a in enumerate(predictor)]
        identities.append(Equal(shares[-1], -sp.Add(*shares[:-1])))
    return Step(
        "The reflection coefficients",
        "The matrix is Toeplitz, so Levinson-Durbin solves the equations one order at a time. Each order adds a "
        "reflection coefficient, the last coefficient of that order's prediction-error filter.",
        tuple(map(equation, labels, solution.reflection_coefficients)),
        tuple(identities),
    )
