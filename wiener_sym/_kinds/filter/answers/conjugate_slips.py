"""The slips of a complex problem: a conjugate that is missing somewhere."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

from wiener_sym._algebra.circle.formulas_in_z import rational_expr
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar, dot
from wiener_sym._algebra.scalars.inspection import conjugates
from wiener_sym._algebra.systems.elimination import Singular, eliminated
from wiener_sym._checking.question import Question, Rules
from wiener_sym._checking.reading.answer import flattened
from wiener_sym._kinds.process.answers import unconjugated
from wiener_sym._records import Value
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._theory.filters.fir import fir_branches, solve_fir
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.mixture import Mixture

_Question = Question[Solution]
_MAX_TAPS = 12
_IN_CROSS = "A conjugate is missing in R_dx(k) = E[d(n) x*(n-k)]: it belongs on x, and so on the channel's gains."
_IN_MATRIX = "A conjugate is missing or misplaced in R_x: R_x(-k) is the conjugate of R_x(k)."
_EVERYWHERE = "The conjugate is missing in the correlations: a gain g gives |g|^2, not g^2."
_IN_ERROR = "A conjugate is missing in MSE = R_d(0) - sum of h(i) R_dx*(i)."
_TRANSFER = "Each coefficient is the conjugate of the right one. A conjugate is missing in R_dx(k) = E[d(n) x*(n-k)]."


CONJUGATE_SLIPS = Rules()


@CONJUGATE_SLIPS.of(Trait.OF_FILTER, shapes=(Shape.FUNCTION, Shape.ROOTS))
def _in_each_coefficient(question: _Question) -> Iterator[Slip]:
    if question.solved.problem.has_complex_values:
        yield Slip("conjugate-in-cross", _TRANSFER, lambda: tuple(map(conjugated, flattened(question.truth))))


@CONJUGATE_SLIPS.of(Trait.OF_FILTER, Trait.OF_SAMPLES)
def _in_the_statistics(question: _Question) -> Iterator[Slip]:
    problem = question.solved.problem

    def solved_for(other: Problem) -> Callable[[], Value]:
        return lambda: question.truth_for(question.solved.solved_for(other))

    if problem.has_complex_values:
        yield Slip("conjugate-in-cross", _IN_CROSS, solved_for(problem.with_crosses(Correlation.conjugated)))
        channels = (replace(x, correlations=tuple(R.conjugated() for R in x.correlations)) for x in problem.channels)
        yield Slip("conjugate-in-matrix", _IN_MATRIX, solved_for(replace(problem, channels=tuple(channels))))


@CONJUGATE_SLIPS.of(Trait.WHOLE_FILTER, "mse")
def _in_the_equations(question: _Question) -> Iterator[Slip]:
    solved, support = question.solved, question.solved.support
    if support is None or len(support) > _MAX_TAPS or not solved.problem.has_complex_values:
        return
    problem, conditions = solved.problem, solved.solved_under.copy()
    fir = cache(lambda: solve_fir(problem, support))

    def value(rows: list[list[Scalar]], right: list[Scalar], weights: list[Scalar]) -> Value:
        """Solve rows h = right. The error is R_d(0) less the sum of the taps times the ``weights``."""
        try:
            h = [tap for (tap,) in eliminated([[*row, r] for row, r in zip(rows, right, strict=True)], lambda *_: None)]
        except Singular:
            raise ZeroDivisionError from None
        if question.name == "mse":
            return solved.write(problem.known_desired.at_zero(conditions) - dot(h, weights))
        return question.truth_for(replace(fir(), branches=fir_branches(support, h, conditions), h=h))

    def symmetric(pick: Callable[[int, int], int]) -> Value:
        equations, places = fir().equations, range(len(support))
        copied = [[equations.rows[pick(i, j)][i + j - pick(i, j)] for j in places] for i in places]
        return value(copied, equations.R_dx, conjugates(equations.R_dx))

    def without_any() -> Value:
        def entry(first: Mixture, second: Mixture, lag: int) -> Scalar:
            return unconjugated(first, second).values([lag], conditions)[0]

        d, *x = problem.mixtures
        rows = [[entry(x[a], x[b], i - j) for a, j in support.unknowns] for b, i in support.unknowns]
        right = [entry(d, x[b], i) for b, i in support.unknowns]
        return value(rows, right, right)

    def in_error_alone() -> Value:
        return value(fir().equations.rows, fir().equations.R_dx, fir().equations.R_dx)

    yield from (Slip("conjugate-in-matrix", _IN_MATRIX, partial(symmetric, side)) for side in (max, min))
    if problem.mixtures:
        yield Slip("conjugate-in-gains", _EVERYWHERE, without_any)
    if question.name == "mse":
        yield Slip("conjugate-in-error", _IN_ERROR, in_error_alone)


@CONJUGATE_SLIPS.of("transfer")
def _in_the_ratio(question: _Question) -> Iterator[Slip]:
    solved, problem = question.solved, question.solved.problem
    is_ratio = solved.kind == "noncausal" and not solved.left_out
    if problem.has_complex_values and is_ratio and problem.has_one_channel and problem.mixtures:
        d, x = problem.mixtures
        yield Slip(
            "conjugate-in-gains",
            _EVERYWHERE,
            lambda: rational_expr(unconjugated(d, x).spectrum / unconjugated(x, x).spectrum, solved.solved_under),
        )
