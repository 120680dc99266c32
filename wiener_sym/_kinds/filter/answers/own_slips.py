"""The slips that belong to one quantity of a filter."""

from collections.abc import Iterator
from functools import cache, partial

import sympy as sp

from wiener_sym._checking.question import Question, Rules
from wiener_sym._kinds.filter.answers.other_filters import advanced, value_of
from wiener_sym._records import Region, Value
from wiener_sym._results.quantity import Slip
from wiener_sym._symbols import CONTINUOUS, DISCRETE
from wiener_sym._theory.filters.causal.one_channel import CausalSolution, solve_causal
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation

_Question = Question[Solution]
_RICCATI = "the error before the newest sample is used, which is the solution of the Riccati equation"

OWN_SLIPS, KALMAN_SLIPS = Rules(), Rules()


@OWN_SLIPS.of("reduction_db")
def _of_the_reduction(question: _Question) -> Iterator[Slip]:
    solved = question.solved
    sentence = "This is 20 log of the ratio. An MSE is a power, so it takes 10 log."
    yield Slip("twenty-log", sentence, lambda: 2 * question.truth)
    yield Slip("inverted", "The ratio is upside down: the unfiltered MSE goes on top.", lambda: -question.truth)
    yield Slip("not-in-decibels", "This is the ratio itself, not in dB.", lambda: solved.unfiltered_mse / solved.mse)
    sentence = "This takes the natural logarithm, not that to base 10."
    yield Slip("natural-logarithm", sentence, lambda: question.truth * sp.log(10))


@OWN_SLIPS.of("mse")
def _without_filter(question: _Question) -> Iterator[Slip]:
    yield Slip("errors-swapped", "This is the MSE with no filter.", lambda: question.solved.unfiltered_mse)


@OWN_SLIPS.of("unfiltered_mse")
def _with_filter(question: _Question) -> Iterator[Slip]:
    yield Slip("errors-swapped", "This is the MSE with the filter.", lambda: question.solved.mse)


@OWN_SLIPS.of("taps")
def _reversed(question: _Question) -> Iterator[Slip]:
    sentence = "These are the taps in reversed order: check the sign of the lag."
    yield Slip("reversed-order", sentence, lambda: tuple(own[::-1] for own in question.quantity.whole(question.solved)))


@OWN_SLIPS.of("poles", "zeros")
def _other_roots(question: _Question) -> Iterator[Slip]:
    other = question.about("zeros" if question.name == "poles" else "poles")
    sentence = f"These are the {other.name}, not the {question.name}."
    yield Slip("poles-for-zeros", sentence, value_of(other, lambda: question.solved))


@OWN_SLIPS.of("roc")
def _region_of_signal(question: _Question) -> Iterator[Slip]:
    problem, conditions = question.solved.problem, question.solved.solved_under
    sentence = "This is the region of convergence of the signal's spectrum. The filter's own poles set its ROC."

    def region(statistic: Correlation) -> Region:
        return problem.domain.region_of(problem.domain.on_boundary(statistic.spectrum, conditions.copy()), conditions)

    def causal_region(statistic: Correlation) -> Value:
        return region(statistic)[0], sp.oo

    for statistic in filter(None, (problem.desired, problem.crosses[0], problem.correlation(0, 0))):
        yield Slip("region-of-signal", sentence, partial(region, statistic))
        if question.solved.kind == "causal":
            yield Slip("region-of-signal", sentence, partial(causal_region, statistic))


@KALMAN_SLIPS.of("kalman_gain", "mse", time=CONTINUOUS)
def _gain_for_error(question: _Question) -> Iterator[Slip]:
    if question.name == "mse":
        other, swapped = "kalman_gain", "This is the Kalman gain, not the MSE"
    else:
        other, swapped = "mse", "This is the MSE, not the gain"
    if question.solved.kind == "causal":
        sentence = f"{swapped}. In white noise the gain is the MSE over the noise's level."
        yield Slip("gain-for-error", sentence, lambda: question.about(other).truth)


@KALMAN_SLIPS.of("mse", time=DISCRETE)
def _error_before_update(question: _Question) -> Iterator[Slip]:
    if isinstance(solved := question.solved, CausalSolution):
        sentence = f"This is {_RICCATI}. The MSE is the error after it."
        yield Slip("error-before-update", sentence, lambda: solve_causal(advanced(solved.problem, 1)).mse)


@KALMAN_SLIPS.of("kalman_gain", time=DISCRETE)
def _of_the_gain(question: _Question) -> Iterator[Slip]:
    if not isinstance(solved := question.solved, CausalSolution):
        return
    ahead = cache(lambda: solve_causal(advanced(solved.problem, 1)))
    sentence = "This is the gain of the one-step predictor, which is the state matrix times the filter's gain."
    yield Slip("predictor-gain", sentence, value_of(question, ahead))
    sentence = "This is 1 - K for the gain K: the weight of the old estimate, not of the new sample."
    yield Slip("one-less-gain", sentence, lambda: 1 - question.truth)
    yield Slip("gain-for-error", "This is the MSE, not the gain.", lambda: solved.mse)
    yield Slip("error-before-update", f"This is not the gain, but {_RICCATI}.", lambda: ahead().mse)
