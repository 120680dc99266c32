"""What a filter prints beyond a label and a value for each quantity."""

from collections.abc import Iterator

import sympy as sp

from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.systems.support import are_consecutive
from wiener_sym._kinds.filter import left_out
from wiener_sym._printing.document import Block, Paragraph
from wiener_sym._printing.unworked import Summed, factors, terms
from wiener_sym._summaries import alphabet, labels
from wiener_sym._summaries.labels import marks, response_label, tap_label, transfer_label
from wiener_sym._summaries.models import Line, complex_remark, not_stationary
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._summaries.results import MAX_ROWS, MAX_TAPS_SHOWN, has_short_sequence, table_of_values
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, n, s, z
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import LONG_LAG, SmoothingBranch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.fir import FirBranch, FirSolution
from wiener_sym._theory.filters.methods import CombinedSolution
from wiener_sym._theory.filters.noncausal import RatioBranch
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution
from wiener_sym._theory.spectra.model_lines import Definition

_LONGEST_REPEATED = 18
# The taps that stand in for a response that is too long to print.
_FIRST_LAGS = {DISCRETE: (0, 1, 2), CONTINUOUS: ()}
NAMES = {
    "fir": "FIR Wiener filter",
    "noncausal": "Noncausal Wiener filter",
    "causal": "Causal Wiener filter",
    "zero-forcing": "Zero-forcing filter",
    "given": "Given filter",
}


def title_of(solution: Solution) -> str:
    channels = "" if solution.problem.has_one_channel else f" on {len(solution.branches)} channels"
    taps = "" if solution.support is None else f" with {counted_taps(len(solution.support))}"
    return f"{name_of(solution)}{taps}{channels}{left_out.in_title(solution)}"


def name_of(solution: Solution) -> str:
    if isinstance(solution, ZeroForcingSolution):
        return NAMES["zero-forcing"]
    if solution.left_out.futures:
        return "Partly causal Wiener filter"
    return NAMES[solution.kind if solution.is_optimal else "given"]


def methods_of(solution: Solution) -> tuple[str, ...]:
    """Give the methods that a derivation can take. Levinson's recursion needs a Toeplitz matrix."""
    if isinstance(solution, CombinedSolution):
        return methods_of(solution.inner)
    if not isinstance(solution, FirSolution):
        return ("elimination",) if isinstance(solution, ZeroForcingSolution) else ("monic",) * solution.is_optimal
    is_listed = solution.support.has_one_channel and solution.equations.matrix is None and solution.time == DISCRETE
    return ("elimination", *["levinson"] * (is_listed and are_consecutive(solution.support.lags[0])))


def counted_taps(count: int) -> str:
    return "1 tap" if count == 1 else f"{count} taps"


def response_lines(solution: Solution) -> Iterator[Line]:
    """Give H and then h, channel by channel."""
    for branch, channel in zip(solution.branches, marks(solution.problem.observed_names), strict=True):
        yield from _branch_lines(branch, *channel)


def _branch_lines(branch: Branch, *channel: str) -> Iterator[Line]:
    time = branch.H.time
    transfer, response = transfer_label(*channel, time=time), response_label(*channel, time=time)
    lags = branch.lags if isinstance(branch, FirBranch) else ()
    if lags and not branch.is_rational:
        # A weight stands once, and H(s) and h(t) would each repeat it.
        weights = [tap_label(lag, *channel) for lag in lags]
        yield transfer, terms(*(tap * sp.exp(-s * lag) for tap, lag in zip(weights, lags, strict=True))), None
        yield from ((label, branch.tap(lag), None) for label, lag in zip(weights, lags, strict=True))
        return
    if len(lags) > MAX_ROWS:
        yield transfer, Summed(factors(response, z**-n), n, sp.Integer(lags[0]), sp.Integer(lags[-1])), None
    elif type(branch) is not SmoothingBranch:
        yield transfer, _with_poles_showing(branch), ("h",) if lags else alphabet.GAIN
    if not has_short_sequence(branch.H):
        yield from ((tap_label(lag, *channel), branch.tap(lag), None) for lag in _FIRST_LAGS[time])
    elif len(lags) <= MAX_TAPS_SHOWN:
        yield response, branch.impulse_response, alphabet.RESIDUE


def _with_poles_showing(branch: Branch) -> sp.Expr:
    """Write a noncausal H(z) in first-order brackets, if its plain form leaves their quadratics whole."""
    if isinstance(branch, RatioBranch) and branch.H.time == DISCRETE:
        poles = branch.H.denominators
        if any(pole.parent != pole.poly for pole in poles) and all(pole.poly.degree <= 1 for pole in poles):
            return z**branch.horizon * branch.domain.sided_expr(branch.H, branch.conditions)
    return branch.transfer


def lead_of_desired(problem: Problem) -> sp.Expr:
    """Give the m by which d(n) is the observed signal at n + m. A smoother's is negative."""
    own = (line for line in problem.model if isinstance(line, Definition) and line.name == problem.desired_name)
    if (line := next(own, None)) and len(line.terms) == 1 and not line.is_in_transforms:
        return line.terms[0].lead
    if problem.model or problem.time.is_continuous or problem.desired is None or not problem.has_rational_spectra:
        return problem.horizon
    if not problem.mixtures:
        steps = problem.desired.rational.delay - problem.crosses[0].rational.delay
        return problem.horizon + steps * (problem.desired.rational.delayed(-steps) == problem.crosses[0].rational)
    desired, *observed = ({source.identity: gain.delay for source, gain in own.terms} for own in problem.mixtures)
    shared = (own[source] - delay for source, delay in desired.items() for own in observed if source in own)
    return problem.horizon + min(shared, default=0)


def shows_kalman_gain(solution: Solution) -> bool:
    """After a shift, no book calls h(0) a Kalman gain."""
    if solution.kind != "causal" or not solution.is_optimal or lead_of_desired(solution.problem) != 0:
        return False
    if isinstance(solution, CombinedSolution):
        return shows_kalman_gain(solution.inner)
    if isinstance(solution, CausalSolution):
        return solution.G.delay <= LONG_LAG and not solution.H.has_impulses
    return all(cross.rational.lag <= LONG_LAG for cross in solution.problem.crosses)


def decibel_lines(solution: Solution) -> Iterator[Line]:
    """Give the reduction, or the desired power over the MSE where the error with no filter is no fair baseline."""
    if solution.problem.desired is None or solution.has_infinite_error:
        return
    if solution.has_fair_baseline:
        label, decibels = labels.REDUCTION, solution.reduction_db if _has_reduction(solution) else None
    else:
        label, decibels = labels.GAIN_OVER_POWER, solution.gain_over_power_db
    if decibels is not None:
        is_long = solution.parameters and size(solution.mse) > _LONGEST_REPEATED
        yield label, decibels.xreplace({solution.mse: labels.MSE} if is_long else {}), None


def _has_reduction(solution: Solution) -> bool:
    if not solution.has_unfiltered_error:
        return False
    return is_telling_baseline(solution.unfiltered_mse, solution.time)


def is_telling_baseline(error: sp.Expr, time: Time) -> bool:
    """Tell whether a reduction of this error is worth printing.

    In continuous time white noise has infinite power, so in most problems every filter's reduction is infinite.
    """
    return error != sp.oo or time == DISCRETE


def infinite_part(problem: Problem) -> str:
    """Say what makes the error of a given filter infinite."""
    return "white noise" if problem.is_stationary else "white noise or a part that wanders"


def remarks_on(solution: Solution) -> Iterator[Block]:
    problem = solution.problem
    if solution.left_out and not problem.has_one_channel:
        yield Paragraph(f"The filter uses {left_out.in_one_phrase(solution).format(*problem.observed_names)}.")
    if solution.is_complex:
        yield complex_remark("problem", problem)
    for branch, channel in zip(solution.branches, marks(problem.observed_names), strict=True):
        if isinstance(branch, FirBranch) and solution.time == DISCRETE and len(branch.lags) > MAX_TAPS_SHOWN:
            titles = "n", tap_label("n", *channel).name
            yield from table_of_values(titles, branch.lags, [branch.taps], "taps are in the result's samples()")
    if problem.wandering:
        yield not_stationary(problem.wandering, solution.time, is_filter=True)
    if problem.desired is not None and solution.has_infinite_error:
        cause = "white noise that no such filter can remove" if solution.is_optimal else infinite_part(problem)
        yield Paragraph(f"The error holds {cause}, so its power is infinite.")
    yield from note_blocks(solution.conditions)
