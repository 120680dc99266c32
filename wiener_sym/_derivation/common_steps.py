"""The steps that open and close the derivation of every filter."""

from collections.abc import Iterator

import sympy as sp

from wiener_sym._derivation.identities import Equal, Identity, Mirror, Samples
from wiener_sym._derivation.labels import MSE, REDUCTION, UNFILTERED, Names, equation, how
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.summaries import statistics_blocks
from wiener_sym._printing.labels import Label
from wiener_sym._records import Equation
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution

SPECTRA_COMBINE = (
    "Each spectrum is the two-sided z-transform of a correlation. Uncorrelated parts add, and a filter multiplies "
    "a spectrum by its transfer function at z and at 1/z."
)


def goal(problem: Problem) -> str:
    return (
        f"We estimate {problem.desired_name}(n) from the observed process {problem.observed_name}(n) with a linear "
        "filter h, so that the mean-square error (MSE) is least."
    )


def model_step(model: tuple[Equation, ...], aim: str) -> Iterator[Step]:
    if model:
        stated = tuple(equation(left, right) for left, right in model)
        reason = f"{aim} Processes are uncorrelated unless the model says otherwise."
        yield Step("The model", reason, stated, tuple(Equal(*line) for line in model))


def opening(problem: Problem, reason: str) -> str:
    return reason if problem.model else f"{goal(problem)} {reason}"


def spectra_step(problem: Problem, *more: sp.Eq, remark: str = "") -> Step:
    given = list(statistics_blocks(problem))
    observed = Names.of(problem).observed("S").at("z")
    equations = [equation(display.left, display.right) for display in given]
    identities = (Equal(observed, Mirror(observed)), *(Equal(display.left, display.right) for display in given))
    return Step(
        "The spectra", opening(problem, SPECTRA_COMBINE + remark), (equations[0], *more, *equations[1:]), identities
    )


def mse_label(names: Names) -> Label:
    parts = names.desired("R"), names.cross("R")
    return how(MSE, "@(0) - sum_i h(i) @(i)", r"@(0) - \sum_i h(i)\, @(i)", *parts)


def mse_step(solution: Solution, identity: Identity, reason: str = "") -> Step:
    names, problem = Names.of(solution.problem), solution.problem
    power = solution.write(problem.known_desired.at_zero(solution.solved_under.copy()))
    return Step(
        "The least error",
        "The error is orthogonal to the estimate, so the MSE is the power of the desired process less the part "
        f"that the filter explains.{reason}",
        (equation(names.desired("R").at(0), power), equation(mse_label(names), solution.mse)),
        (identity, _power_identity(problem, names, power)),
    )


def _power_identity(problem: Problem, names: Names, power: sp.Expr) -> Identity:
    label = names.desired("R").at(0)
    if not problem.known_desired.is_rational:
        return Equal(label, power)
    return Samples(problem.known_desired.spectrum_expr(problem.conditions), ((0, label),))


def reduction_step(solution: Solution) -> Step:
    names, problem, conditions = Names.of(solution.problem), solution.problem, solution.solved_under
    parts = names.desired("R"), names.cross("R"), names.observed("R")
    unfiltered = how(UNFILTERED, "@(0) - 2 @(0) + @(0)", "@(0) - 2 @(0) + @(0)", *parts)
    reduction = how(REDUCTION, "10 log10(@/@)", r"10 \log_{10} \frac{@}{@}", UNFILTERED, MSE)
    cross, observed = (solution.write(c.at_zero(conditions.copy())) for c in (problem.cross, problem.observed))
    identities = [Equal(UNFILTERED, parts[0].at(0) - 2 * cross + observed)]
    if solution.error != 0 and solution.unfiltered_error != 0:
        identities.append(Equal(REDUCTION, 10 * sp.log(UNFILTERED / MSE) / sp.log(10)))
    return Step(
        "The reduction",
        "With no filter the observation itself is the estimate. The ratio of the two errors, in decibels, is what "
        "the filter gains.",
        (equation(unfiltered, solution.unfiltered_mse), equation(reduction, solution.reduction_db)),
        tuple(identities),
    )
