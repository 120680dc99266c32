"""The slips of means, of the statistics of a process, and of linear predictors."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import accumulate

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import rational_expr
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._checking.answers import Answer, Shape, items_of, truth_for
from wiener_sym._checking.slips import Slip
from wiener_sym._records import Value
from wiener_sym._symbols import k, z
from wiener_sym._theory.filters.predictor import Predictor, solve_predictor
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.means import constant_mean
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.statistics import Statistics


def mean_slips(solved: Solution, name: str) -> Iterator[Slip]:
    problem, write = solved.problem, solved.write
    if not any(problem.means):
        return
    desired, observed = (cache(partial(constant_mean, mean)) for mean in problem.means)
    if name == "offset":
        yield "The means were left out. The offset makes the mean of the error zero.", lambda: sp.S.Zero
        yield "The sign is reversed: the offset is E[d] - H(1) E[x].", lambda: -solved.offset
        yield "This is the mean of d. The filter passes H(1) times that of x already.", lambda: write(desired())
        yield "The mean of x must be multiplied by H(1), the sum of the taps.", lambda: write(desired() - observed())
        feedback = "This is the constant term of the difference equation. Its feedback builds that up to the offset."
        yield feedback, lambda: solved.constant_term
        doubled = "The offset was used as the equation's constant term, which the feedback builds up further."
        yield doubled, lambda: solved.offset / write(solved.H.series.causal(ONE))
    elif name == "unfiltered_mse":
        bias = "This is the variance of d - x. The square of its mean, the bias, adds to the MSE."
        yield bias, lambda: solved.unfiltered_mse - write(desired() - observed()) ** 2
    elif name == "mse":
        yield "This is the error of H alone. The offset takes its bias away.", lambda: solved.mse + solved.offset**2
        square = "This starts from the mean square of d. With the offset, only its variance counts."
        yield square, lambda: solved.mse + write(desired()) ** 2


def predictor_slips(solved: Predictor, name: str) -> Iterator[Slip]:
    if name == "coefficients":
        signs = "These are the a_i of the error filter. The predictor's coefficients have the opposite sign."
        yield signs, lambda: tuple(-c for c in solved.coefficients)
        yield f"{signs} They do not include the leading 1.", lambda: (sp.S.One, *(-c for c in solved.coefficients))
        yield "These are the coefficients in reversed order: c_1 weighs x(n-1).", lambda: solved.coefficients[::-1]
        for sign in (1, -1):
            stages = "These are the reflection coefficients. Each order also updates the earlier coefficients."
            yield stages, partial(lambda s: tuple(s * value for value in solved.reflection_coefficients), sign)
    elif name == "error_filter":
        yield "The signs are wrong: the error filter is 1 less the predictor.", lambda: 2 - solved.error_filter
        yield "This is the predictor. The error filter is 1 less that.", lambda: 1 - solved.error_filter
        yield "This is 1/A(z), which makes the process from its innovations.", lambda: 1 / solved.error_filter
        yield (
            "This is the filter of the backward error.",
            lambda: solved.error_filter.xreplace({z: 1 / z}) / z**solved.order,
        )
    elif name == "reflection_coefficients":
        last = "These are the coefficients of the last order. k_m is the last coefficient at order m."
        yield last, lambda: solved.coefficients
        yield "These are in reversed order.", lambda: solved.reflection_coefficients[::-1]
    elif name in ("mse", "errors"):
        yield from _error_slips(solved, name)
    elif name == "zeros":
        yield (
            "These are the reciprocals: solve A(z) = 0 for z, not for 1/z.",
            lambda: tuple(1 / p for p in solved.zeros),
        )
    elif name == "offset":
        yield from mean_slips(solved.fir, name)
    for order in filter(None, (solved.order - 1, solved.order + 1)):
        other = partial(lambda p: getattr(solve_predictor(solved.process, p), name), order)
        yield f"This is for order {order}, not {solved.order}.", other


def _error_slips(solved: Predictor, name: str) -> Iterator[Slip]:
    def with_steps(step: Callable[[sp.Expr, sp.Expr], sp.Expr]) -> Value:
        errors = tuple(accumulate(solved.reflection_coefficients, step, initial=solved.errors[0]))
        return errors if name == "errors" else errors[-1]

    power = solved.errors[0]
    for sign in (1, -1):
        unsquared = partial(lambda s, error, k: error * (1 + s * k), sign)
        yield "k_m was not squared: each order multiplies the error by 1 - k_m^2.", partial(with_steps, unsquared)
    earlier = "Each order multiplies the error before it by 1 - k_m^2, not R(0)."
    yield earlier, partial(with_steps, lambda _, k: power * (1 - k**2))
    relative = "This is relative to R(0). The recursion starts from P_0 = R(0), not from 1."
    yield relative, lambda: tuple(error / power for error in solved.errors) if name == "errors" else solved.mse / power


def statistics_slips(solved: Statistics, name: str, answer: Answer) -> Iterator[Slip]:
    def truth(process: Statistics = solved) -> Value:
        return truth_for(process, name, answer)

    def changed(change: Callable[[sp.Expr], sp.Expr]) -> Callable[[], Value]:
        return lambda: tuple(map(change, items_of(truth())))

    if name == "mean":
        yield "This is the mean square.", lambda: solved.variance + solved.mean**2
        constant = "This is the constant term. The feedback builds it up: take the mean of both sides of the equation."
        yield constant, lambda: written(solved.mixture.mean.top(ONE), solved.posed_under)
        return
    if name == "variance":
        yield "This is the standard deviation. The variance is its square.", lambda: sp.sqrt(solved.variance)
    if name == "spectrum":
        yield "This has a factor 1/(2 pi). Here S(z) is the plain sum of R(k) z^-k.", changed(lambda S: S / (2 * sp.pi))
    else:
        with_mean = "This includes the square of the mean. Here the statistics are of the process less its mean."
        yield with_mean, changed(lambda R: R + solved.mean**2)
    if name == "autocorrelation":
        yield "This is divided by R(0). Here R(0) is the variance.", changed(lambda R: R / solved.variance)
    if answer.shape is Shape.SEQUENCE:
        one_sided = "This is right for k >= 0 only. An autocorrelation is even: write |k|."
        yield one_sided, changed(lambda R: R.xreplace({sp.Abs(k): k}))
        yield one_sided, changed(lambda R: R * sp.Heaviside(k, 1))
    yield from _slips_of_the_model(solved, name, truth)


def _slips_of_the_model(solved: Statistics, name: str, truth: Callable[[Statistics], Value]) -> Iterator[Slip]:
    terms = solved.mixture.terms

    def of(changed: Iterable[tuple[Source, RationalFunction]]) -> Callable[[], Value]:
        return partial(truth, Statistics(Mixture(tuple(changed)), solved.posed_under))

    for place, (source, gain) in enumerate(terms):
        others = terms[:place] + terms[place + 1 :]
        if others:
            yield "One of the processes that are added was left out.", of(others)
        if gain.poles:
            unfed = of([*others, (source, RationalFunction(gain.top))])
            yield "The feedback was left out. It adds to the power: use G(z) G(1/z) with the whole of G.", unfed
        if source.autocorrelation.is_rational and not source.links:
            unit = of([*others, (Source(Correlation(RationalFunction.constant(ONE))), gain)])
            yield "An input was taken as white noise of variance 1.", unit
    if name == "spectrum" and solved.own.is_rational:
        once = sum((gain * source.autocorrelation.rational for source, gain in terms), NOTHING)
        yield (
            "A filter multiplies a spectrum by G(z) G(1/z), not by G(z) alone.",
            lambda: rational_expr(once, solved.posed_under),
        )
