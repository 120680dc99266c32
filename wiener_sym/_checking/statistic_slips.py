"""The slips in the statistics of a process."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial

import sympy as sp

from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._checking.answers import Answer, Shape, items_of, truth_for
from wiener_sym._checking.conjugate_slips import unconjugated
from wiener_sym._checking.slips import Slip
from wiener_sym._records import Value
from wiener_sym._symbols import Time
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.inverse_laplace import without_impulses


def statistics_slips(solved: Statistics, name: str, answer: Answer) -> Iterator[Slip]:
    def truth(process: Statistics = solved) -> Value:
        return truth_for(process, name, answer)

    def changed(change: Callable[[sp.Expr], sp.Expr]) -> Callable[[], Value]:
        return lambda: tuple(map(change, items_of(truth())))

    time, lag = solved.time, solved.time.lag
    if name == "mean":
        yield "This is the mean square.", lambda: solved.variance + abs(solved.mean) ** 2
        constant = "This is the constant term. The feedback builds it up: take the mean of both sides of the equation."
        yield constant, lambda: written(_constant_term(solved.mixture.mean, time), solved.posed_under)
        return
    if name == "variance":
        yield "This is the standard deviation. The variance is its square.", lambda: sp.sqrt(solved.variance)
    if name == "spectrum" and not time.is_continuous:
        yield "This has a factor 1/(2 pi). Here S(z) is the plain sum of R(k) z^-k.", changed(lambda S: S / (2 * sp.pi))
    if name != "spectrum":
        with_mean = "This includes the square of the mean. Here the statistics are of the process less its mean."
        yield with_mean, changed(lambda R: R + abs(solved.mean) ** 2)
    if name == "autocorrelation" and not solved.own.has_impulses:
        yield "This is divided by R(0). Here R(0) is the variance.", changed(lambda R: R / solved.variance)
    if answer.shape is Shape.SEQUENCE:
        one_sided = f"This is right for {lag} >= 0 only. An autocorrelation is even: write |{lag}|."
        yield one_sided, changed(lambda R: R.xreplace({sp.Abs(lag): lag}))
        yield one_sided, changed(lambda R: R * sp.Heaviside(lag, 1))
    if answer.shape is Shape.SEQUENCE and time.is_continuous:
        yield "The impulse is missing: white noise of level N adds N delta(tau).", changed(without_impulses)
    yield from _slips_of_the_model(solved, name, truth)


def _constant_term(mean: RationalFunction, time: Time) -> Scalar:
    """The numerator at frequency zero."""
    return mean.top.leading if time.is_continuous and mean else mean.top(ONE)


def _slips_of_the_model(solved: Statistics, name: str, truth: Callable[[Statistics], Value]) -> Iterator[Slip]:
    terms, time = solved.mixture.terms, solved.time
    G, both = ("G(s)", "G(s) G(-s)") if time.is_continuous else ("G(z)", "G(z) G(1/z)")

    def of(changed: Iterable[tuple[Source, RationalFunction]]) -> Callable[[], Value]:
        return partial(truth, Statistics(Mixture(tuple(changed), time=time), solved.posed_under))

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
        if gain.poles and not time.is_continuous:
            unfed = of([*others, (source, RationalFunction(gain.top))])
            yield "The feedback was left out. It adds to the power: use G(z) G(1/z) with the whole of G.", unfed
        if source.autocorrelation.is_rational and not source.links:
            unit = of([*others, (Source(Correlation(RationalFunction.constant(ONE, time))), gain)])
            yield f"An input was taken as white noise of {'level' if time.is_continuous else 'variance'} 1.", unit
    if name == "spectrum" and solved.own.is_rational:
        once = sum((gain * source.autocorrelation.rational for source, gain in terms), NOTHING)
        yield (
            f"A filter multiplies a spectrum by {both}, not by {G} alone.",
            lambda: solved.own.domain.rational_expr(once, solved.posed_under),
        )
