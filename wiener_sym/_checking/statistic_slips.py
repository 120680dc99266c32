"""The slips in the statistics of a process."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial

import sympy as sp

from wiener_sym._algebra.circle.formulas_in_z import rational_expr
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._checking.answers import Answer, Shape, items_of, truth_for
from wiener_sym._checking.conjugate_slips import unconjugated
from wiener_sym._checking.slips import Slip
from wiener_sym._records import Value
from wiener_sym._symbols import k
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.statistics import Statistics


def statistics_slips(solved: Statistics, name: str, answer: Answer) -> Iterator[Slip]:
    def truth(process: Statistics = solved) -> Value:
        return truth_for(process, name, answer)

    def changed(change: Callable[[sp.Expr], sp.Expr]) -> Callable[[], Value]:
        return lambda: tuple(map(change, items_of(truth())))

    if name == "mean":
        yield "This is the mean square.", lambda: solved.variance + abs(solved.mean) ** 2
        constant = "This is the constant term. The feedback builds it up: take the mean of both sides of the equation."
        yield constant, lambda: written(solved.mixture.mean.top(ONE), solved.posed_under)
        return
    if name == "variance":
        yield "This is the standard deviation. The variance is its square.", lambda: sp.sqrt(solved.variance)
    if name == "spectrum":
        yield "This has a factor 1/(2 pi). Here S(z) is the plain sum of R(k) z^-k.", changed(lambda S: S / (2 * sp.pi))
    else:
        with_mean = "This includes the square of the mean. Here the statistics are of the process less its mean."
        yield with_mean, changed(lambda R: R + abs(solved.mean) ** 2)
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

    if solved.is_complex and name in ("variance", "spectrum"):
        plain, conditions = cache(lambda: unconjugated(solved.mixture, solved.mixture)), solved.posed_under
        yield (
            "A conjugate is missing: a filter multiplies a spectrum by G(z) G*(1/z*), so a gain g gives |g|^2.",
            lambda: (
                plain().spectrum_expr(conditions)
                if name == "spectrum"
                else written(plain().at_zero(conditions), conditions)
            ),
        )
    if solved.is_complex and name != "variance":
        sentence = "This is the conjugate: in R(k) = E[x(n) x*(n-k)] it belongs on the earlier sample."
        yield sentence, lambda: tuple(map(conjugated, items_of(truth(solved))))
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
