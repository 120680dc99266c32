"""States a solved filter's problem in plain SymPy, for ``verify``."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._errors import WienerError
from wiener_sym._kinds.factor.result import SpectralFactorization
from wiener_sym._kinds.filter.givens import ChannelGivens, FilterGivens, RootGivens
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.one_channel import CausalSolution
from wiener_sym._theory.filters.given import GivenSolution
from wiener_sym._theory.filters.noncausal import RatioBranch
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution

# Past this, the zeros and the reflection coefficients would cost far more than the filter.
MAX_ORDER_WITH_ZEROS = 64


def has_few_zeros(solution: Solution) -> bool:
    return all(branch.H.top.degree <= MAX_ORDER_WITH_ZEROS for branch in solution.branches)


def givens_of(solution: Solution) -> FilterGivens:
    problem, conditions = solution.problem, solution.solved_under
    written = partial(problem.domain.rational_expr, conditions=conditions, balanced=False)
    lags = solution.support.lags if solution.support else [()] * len(problem.channels)
    channels = tuple(
        ChannelGivens(
            channel.name,
            tuple(correlation.record(conditions) for correlation in channel.correlations),
            channel.cross.record(conditions),
            written(channel.mean),
            lags[place],
            solution.left_out.lags_of(place),
            place in solution.left_out.futures,
        )
        for place, channel in enumerate(problem.channels)
    )
    givens = FilterGivens(
        solution.kind,
        channels,
        None if problem.desired is None else problem.desired.record(conditions),
        problem.domain.shift(problem.horizon) * written(problem.desired_mean),
        problem.is_stationary,
        SpectralFactorization(solution.factorization)._record() if isinstance(solution, CausalSolution) else None,
        roots_of(solution),
        forces_zeros=isinstance(solution, ZeroForcingSolution),
    )
    if givens.forces_zeros or not isinstance(solution, GivenSolution):
        return givens
    terms = ((problem.domain.shift(lead) * written(H) for lead, H in own.items()) for own in solution.given.row)
    transfers = tuple(sp.Add(*own) for own in terms)
    return replace(givens, given_transfers=transfers, given_offset=plain_expr(solution.given.offset))


def roots_of(solution: Solution) -> tuple[RootGivens, ...]:
    """Describe the roots of each channel, or of none if the poles of one cannot be had."""
    with suppress(WienerError):
        return tuple(_roots(solution, branch) for branch in solution.branches)
    return ()


def _roots(solution: Solution, branch: Branch) -> RootGivens:
    own_poles = None if solution.problem.has_one_channel else branch.poles
    if not branch.is_rational:
        return RootGivens(own_poles)
    top, variable = branch.H.top, solution.time.variable
    highest = top.degree + max(-branch.poles_at_origin, 0)
    numerator = sp.Add(*(plain_expr(c) * variable ** (highest - power) for power, c in enumerate(top)))
    shift = branch.domain.shift(branch.horizon) if isinstance(branch, RatioBranch) else sp.S.One
    return RootGivens(own_poles, numerator, shift, may_vanish=bool(solution.problem.horizon.free_symbols))
