"""Slips in the statistics of the observation, which show in R and in all that is made of it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy as sp

from wiener_sym._checking.question import Question, Rules
from wiener_sym._records import Value
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Trait
from wiener_sym._symbols import DISCRETE
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.mixture import Mixture
from wiener_sym._theory.spectra.sinusoids import Sinusoid

OBSERVATION_SLIPS = Rules()


def _with_correlations(question: Question[Solution], between: Callable[[int, int], Correlation]) -> Callable[[], Value]:
    def value() -> Value:
        problem = question.solved.problem
        places = range(len(problem.channels))
        channels = (replace(problem.channels[a], correlations=tuple(between(a, b) for b in places)) for a in places)
        return question.truth_for(replace(question.solved, problem=replace(problem, channels=tuple(channels))))

    return value


def _with_channels(question: Question[Solution], changed: list[Mixture]) -> Callable[[], Value]:
    return _with_correlations(question, lambda a, b: changed[a].correlation_with(changed[b]))


@OBSERVATION_SLIPS.of(Trait.OF_OBSERVATION)
def _of_the_model(question: Question[Solution]) -> Iterator[Slip]:
    problem = question.solved.problem
    sentence = "The noise was left out. Its correlation adds to that of the signal in the observation."
    if not problem.mixtures:
        if problem.has_one_channel and problem.desired is not None and not problem.power_only:
            yield Slip("noise-left-out", sentence, _with_correlations(question, lambda *_: problem.known_desired))
        return
    desired, *observed = problem.mixtures
    signals, noises = map(list, zip(*(x.parted_by(_signal_of(problem)) for x in observed), strict=True))
    if any(noise.terms for noise in noises):
        yield Slip("noise-left-out", sentence, _with_channels(question, signals))
    if problem.has_one_channel:
        sentence = "The channel was left out: the signal passes it before it is observed."
        plain = replace(desired, horizon=observed[0].horizon)
        yield Slip("channel-left-out", sentence, _with_correlations(question, lambda *_: _own(plain + noises[0])))


def _signal_of(problem: Problem) -> Mixture:
    """A process that is predicted from its own past is all signal, but for any white noise that was added to it."""
    desired, first, *_ = problem.mixtures
    if first.parted_by(desired)[1].terms:
        return desired
    added = {x.identity for x, gain in first.terms if gain.as_constant and x.autocorrelation.rational.as_constant}
    return replace(desired, terms=tuple(term for term in desired.terms if term[0].identity not in added))


def _own(process: Mixture) -> Correlation:
    return process.correlation_with(process)


@OBSERVATION_SLIPS.of(Trait.OF_OBSERVATION, time=DISCRETE)
def _of_white_noise(question: Question[Solution]) -> Iterator[Slip]:
    problem = question.solved.problem
    if not (problem.mixtures and problem.has_one_channel):
        return
    signal, noise = map(_own, problem.mixtures[1].parted_by(_signal_of(problem)))
    if not noise.is_rational or not (variance := noise.rational.as_constant):
        return
    steady = Correlation(sinusoids=(Sinusoid(variance, sp.S.Zero),))
    sentence = "The noise was added at every lag. White noise adds its variance at lag 0 alone."
    yield Slip("noise-at-every-lag", sentence, _with_correlations(question, lambda *_: signal + steady))
    squared = Correlation(noise.rational.scaled(variance))
    sentence = "The noise's variance was squared. It is a square already."
    yield Slip("variance-squared", sentence, _with_correlations(question, lambda *_: signal + squared))
