"""The slips of a complex problem: a conjugate that is missing somewhere."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from wiener_sym._algebra.circle.formulas_in_z import rational_expr
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar, dot
from wiener_sym._algebra.scalars.inspection import conjugates
from wiener_sym._algebra.systems.elimination import Singular, eliminated
from wiener_sym._algebra.systems.support import Support
from wiener_sym._checking.answers import compared_value, flattened
from wiener_sym._checking.slips import Slip
from wiener_sym._records import Value
from wiener_sym._theory.filters.fir import fir_branches, solve_fir
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.mixture import Mixture

_MAX_TAPS = 12
_FROM_TAPS = ("taps", "transfer", "impulse_response", "difference_equation", "mse")
_IN_CROSS = "A conjugate is missing in R_dx(k) = E[d(n) x*(n-k)]: it belongs on x, and so on the channel's gains."
_IN_MATRIX = "A conjugate is missing or misplaced in R_x: R_x(-k) is the conjugate of R_x(k)."
_EVERYWHERE = "The conjugate is missing in the correlations: a gain g gives |g|^2, not g^2."
_IN_ERROR = "A conjugate is missing in the MSE, which is R_d(0) less the sum of h(i) R_dx*(i)."
_TRANSFER = "Each coefficient is the conjugate of the right one. A conjugate is missing in R_dx(k) = E[d(n) x*(n-k)]."


def conjugate_slips(solved: Solution, name: str) -> Iterator[Slip]:
    problem = solved.problem
    if name == "unfiltered_mse" or not problem.has_complex_values:
        return
    if name in ("transfer", "difference_equation", "poles", "zeros"):
        yield _TRANSFER, lambda: tuple(map(conjugated, flattened(compared_value(solved, name))))
    yield _IN_CROSS, lambda: compared_value(solved.solved_for(problem.with_crosses(Correlation.conjugated)), name)
    transposed = tuple(replace(x, correlations=tuple(R.conjugated() for R in x.correlations)) for x in problem.channels)
    yield _IN_MATRIX, lambda: compared_value(solved.solved_for(replace(problem, channels=transposed)), name)
    if solved.support is not None and len(solved.support) <= _MAX_TAPS and name in _FROM_TAPS:
        yield from _of_taps(solved, solved.support, name)
    if solved.kind == "noncausal" and problem.has_one_channel and problem.mixtures and name == "transfer":
        d, x = problem.mixtures
        ratio = partial(rational_expr, conditions=solved.solved_under)
        yield _EVERYWHERE, lambda: ratio(unconjugated(d, x).spectrum / unconjugated(x, x).spectrum)


def unconjugated(first: Mixture, second: Mixture) -> Correlation:
    """The correlation as it comes out when the second process's filters are left as they are."""
    terms = tuple((source, gain.conjugated()) for source, gain in second.terms)
    return first.correlation_with(replace(second, terms=terms))


def _of_taps(solved: Solution, support: Support, name: str) -> Iterator[Slip]:
    problem, conditions = solved.problem, solved.solved_under.copy()

    def value(correlation: Correlation, lag: int) -> Scalar:
        return correlation.values([lag], conditions)[0]

    def quantity(h: list[Scalar], right: list[Scalar]) -> Value:
        if name == "mse":
            return solved.write(problem.known_desired.at_zero(conditions) - dot(h, right))
        attribute = "transfer" if name == "difference_equation" else name
        return tuple(getattr(branch, attribute) for branch in fir_branches(support, h, conditions))

    def solution(rows: list[list[Scalar]], right: list[Scalar]) -> list[Scalar]:
        try:
            return [h for (h,) in eliminated([[*row, r] for row, r in zip(rows, right, strict=True)], lambda *_: None)]
        except Singular:
            raise ZeroDivisionError from None

    def symmetric(*, from_below: bool) -> Value:
        rows, places = equations().rows, range(len(support))
        pick = max if from_below else min
        copied = [[rows[pick(i, j)][i + j - pick(i, j)] for j in places] for i in places]
        return quantity(solution(copied, equations().R_dx), conjugates(equations().R_dx))

    def without_any() -> Value:
        d, *x = problem.mixtures
        rows = [[value(unconjugated(x[a], x[b]), i - j) for a, j in support.unknowns] for b, i in support.unknowns]
        right = [value(unconjugated(d, x[b]), i) for b, i in support.unknowns]
        return quantity(solution(rows, right), right)

    equations = cache(lambda: solve_fir(problem, support).equations)
    yield from ((_IN_MATRIX, partial(symmetric, from_below=side)) for side in (True, False))
    if problem.mixtures:
        yield _EVERYWHERE, without_any
    if name == "mse":
        yield _IN_ERROR, lambda: quantity(solution(equations().rows, equations().R_dx), equations().R_dx)
