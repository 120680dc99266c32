"""The estimate and the error of a filter, as processes that are made of the problem's own sources."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import add

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import has_constants, is_named
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import UnsupportedError
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import CausalBranch, FixedLagBranch, Tail
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.fir import SamplesBranch
from wiener_sym._theory.filters.left_out.mixed import MixedSolution
from wiener_sym._theory.filters.noncausal import DelaysBranch, RatioBranch
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.decibels import SIGNAL_AND_NOISE, power_ratio
from wiener_sym._theory.spectra.factorization import factorize
from wiener_sym._theory.spectra.halves import note_halves, with_halves_cancelled, without_sides
from wiener_sym._theory.spectra.means import drift_order
from wiener_sym._theory.spectra.mixture import Mixture, Passage
from wiener_sym._theory.spectra.model_lines import Given
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.frequency import MAX_DEGREE_SQUARED


def passage_of(branch: Branch, conditions: Conditions, *, shows_cancelling: bool = False) -> Passage:
    """Give a branch's filter, and note in the conditions what is known of its poles.

    In named constants, a causal H does not show the poles that it takes out of the error. Written as the noncausal
    filter less [G]-/M, it does. That form is longer, and is taken if it ``shows_cancelling``.
    """
    if isinstance(branch, RatioBranch | DelaysBranch):
        return Passage({each.horizon: each.ratio for each in getattr(branch, "terms", [branch])})
    if isinstance(branch, SamplesBranch):
        weights = (RationalFunction.constant(tap, conditions.time) for tap in branch.h)
        return Passage({sp.S(-lag): weight for lag, weight in zip(branch.lags, weights, strict=True)})
    if isinstance(branch, CausalBranch):
        ratio, horizon, factorization, G, _ = branch.whitened
        note_halves(factorization.zeros_inside + factorization.poles_inside, conditions)
        if isinstance(branch, FixedLagBranch):
            return Passage({horizon: ratio, sp.S.Zero: -without_sides(branch.tail.whitened(factorization), conditions)})
        is_hidden = has_constants(*branch.H.coefficients) and horizon == 0 and not factorization.zeros_on_circle
        if shows_cancelling and is_hidden:
            dropped = Tail(sp.S.One, G.anticausal_part()).whitened(factorization)
            return Passage({horizon: ratio - without_sides(dropped, conditions)})
    if not branch.is_rational:
        raise UnsupportedError(
            "With a symbolic lag, the filter has an unknown number of terms. Give the lag with subs()."
        )
    return Passage({sp.S.Zero: without_sides(branch.H, conditions)})


def _passed(solution: Solution, conditions: Conditions, *, shows_cancelling: bool) -> Mixture:
    problem = solution.problem
    desired, *channels = problem.processes
    passages = (passage_of(each, conditions, shows_cancelling=shows_cancelling) for each in solution.in_full.branches)
    total = reduce(add, map(Passage.of, passages, channels))
    # The best filter has no bias, which named constants would not show.
    is_unbiased = solution.is_optimal and (total.horizon == desired.horizon or not drift_order(desired.mean))
    offset = RationalFunction.constant(solution.exact_offset, problem.time)
    return replace(total, mean=desired.mean if is_unbiased else total.mean + offset)


def estimate_of(solution: Solution) -> Statistics:
    problem, conditions = solution.problem, solution.solved_under.copy()
    estimate = _passed(solution, conditions, shows_cancelling=not problem.is_stationary)
    found = Statistics(estimate, conditions, f"{problem.desired_name}_hat")
    if isinstance(solution, CausalSolution) and solution.only_branch.is_rational:
        _from_innovations(solution, found, solution.G_plus, NOTHING)
    return found


def _know(statistics: Statistics, **values: object) -> None:
    """Hand over values that the solver has in a shorter form than the sum over the sources would give."""
    vars(statistics).update(values)


def _from_innovations(solution: CausalSolution, found: Statistics, part: TwoSided, rest: RationalFunction) -> None:
    """The estimate is [G]+ of the innovations. The error is [G]- of them, plus the ``rest`` that no filter explains."""
    conditions, factor = found.posed_under, solution.factorization
    gain = without_sides(part, conditions)
    spectrum = with_halves_cancelled(gain * gain.mirrored(), conditions).scaled(factor.sigma_squared)
    _know(found, own=Correlation((spectrum + rest).in_real_factors()))
    if _is_long(solution):
        G = factor.domain.sided_expr(part, conditions)
        unworked = factor.innovation_variance * G * factor.domain.mirrored(G)
        _know(found, spectrum=unworked + Correlation(rest.in_time(solution.time)).spectrum_expr(conditions))


def has_rational_error(solution: Solution) -> bool:
    """A shift that stands in d and not in the estimate makes an echo, which no rational spectrum has."""
    shifts = (each.horizon if isinstance(each, RatioBranch) else 0 for each in solution.branches)
    return all(each.is_rational for each in solution.branches) and set(shifts) == {solution.problem.horizon}


def error_of_filter(solution: Solution) -> Statistics:
    name = name_of_error(solution.problem)
    return _error(solution.inner_in_sources if isinstance(solution, MixedSolution) else solution, name)


def _error(solution: Solution, name: str) -> Statistics:
    problem, conditions = solution.problem, solution.solved_under.copy()
    _ = problem.known_desired
    if problem.time.is_continuous and problem.power_only:
        raise UnsupportedError("The error as a process needs the desired process's spectrum, and not only its power.")
    if not (has_rational_error(solution) or problem.time.is_continuous):
        raise UnsupportedError("The error as a process needs the shift as a number. Its error_spectrum and mse do not.")
    estimate = _passed(solution, conditions, shows_cancelling=True)
    error = problem.processes[0] + estimate.filtered(RationalFunction.constant(-ONE, problem.time))
    found = Statistics(error, conditions, name)
    if solution.is_optimal:
        _know(found, power=None if solution.has_infinite_error else solution.in_full.error)
    if (
        isinstance(solution, CausalSolution)
        and problem.horizon == 0
        and problem.has_rational_spectra
        and not problem.power_only
    ):
        _from_innovations(solution, found, solution.G.anticausal_part(), problem.unexplained)
    return found


def name_of_error(problem: Problem) -> str:
    in_model = (line.name for line in problem.model if not isinstance(line, Given))
    taken = {problem.desired_name, *problem.observed_names, *in_model}
    taken.update(name for line in problem.model if isinstance(line, Given) for name in line.pair)
    return next(name for name in ("e", "epsilon", "e_0", "error") if name not in taken)


def parted(problem: Problem) -> Iterator[tuple[Mixture, Mixture]]:
    """Give each channel's signal and noise. Where no model names the sources, the signal is what d explains."""
    desired, *channels = problem.processes
    for x, cross in zip(channels, problem.crosses, strict=True):
        if problem.mixtures:
            yield x.parted_by(desired)
            continue
        if problem.power_only or not problem.has_rational_spectra or problem.horizon != 0:
            raise UnsupportedError(
                "An SNR needs to know which part of the observation is the signal. Give a model, or all three spectra."
            )
        signal = desired.filtered(cross.rational.mirrored() / problem.known_desired.rational)
        yield signal, x + signal.filtered(RationalFunction.constant(-ONE, problem.time))


def input_snrs(solution: Solution) -> tuple[sp.Expr, ...]:
    conditions = solution.solved_under
    powers = ([Statistics(part, conditions).power for part in parts] for parts in parted(solution.problem))
    return tuple(power_ratio(signal, noise, conditions, SIGNAL_AND_NOISE) for signal, noise in powers)


def output_snr(solution: Solution) -> sp.Expr:
    conditions = solution.solved_under.copy()
    passages = [passage_of(branch, conditions) for branch in solution.in_full.branches]

    def power(parts: tuple[Mixture, ...]) -> Scalar | None:
        if isinstance(solution, CausalSolution) and _is_long(solution) and parts[0].terms:
            return _as_energy(solution.H, Statistics(parts[0], conditions))
        return Statistics(reduce(add, map(Passage.of, passages, parts)), conditions).power

    signal, noise = map(power, zip(*parted(solution.problem), strict=True))
    return power_ratio(signal, noise, conditions, SIGNAL_AND_NOISE)


def _is_long(solution: CausalSolution) -> bool:
    is_long = solution.H.top.degree > MAX_DEGREE_SQUARED and any(map(is_named, solution.H.top))
    return is_long and solution.problem.is_stationary and solution.only_branch.is_rational


def _as_energy(H: TwoSided, process: Statistics) -> Scalar | None:
    """A short cut: the output's power is the energy of H S+, so H is never multiplied by its mirror image."""
    S = process.own.spectrum
    factor = factorize(S, domain_of(S.time).sorter(process.posed_under.copy(), [S], presume=True))
    shaped = H * factor.M
    return None if shaped.has_impulses else factor.sigma_squared * shaped.causal_energy()
