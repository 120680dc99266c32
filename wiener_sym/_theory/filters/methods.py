"""Picks the method for a problem and a kind of filter.

A ``Problem`` always holds a tuple of channels and a ``Solution`` a tuple of branches, which only the interface unwraps.
The FIR and the noncausal filter are one elimination for any count. One signal in several white noises is first reduced
to their best weighted sum, which is solved as one channel.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.scalars.field import ONE, Scalar, dot
from wiener_sym._algebra.scalars.fractions import numerator_of
from wiener_sym._algebra.scalars.inspection import conjugate, conjugates, parameters_of, squared_modulus
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.systems.elimination import Singular, eliminated
from wiener_sym._algebra.systems.support import Support
from wiener_sym._records import FilterKind
from wiener_sym._theory.filters.causal.one_channel import solve_causal
from wiener_sym._theory.filters.causal.several_channels import solve_jointly
from wiener_sym._theory.filters.fir import solve_fir
from wiener_sym._theory.filters.noncausal import solve_noncausal
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.spectral_matrix import INDEPENDENT
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.transforms.exclusions import exclude_division_by_zero


def solve(problem: Problem, kind: FilterKind, support: Support | None = None) -> Solution:
    """Only an FIR filter has a ``support``."""
    if support is not None:
        problem.require_stationary("An FIR filter")
    if (support is None or len(set(support.lags)) == 1) and (combination := WeightedSum.of(problem)):
        inner = solve(combination.problem, kind, support and Support(support.lags[:1]))
        return CombinedSolution.of(problem, combination, inner)
    if support is not None:
        return solve_fir(problem, support)
    if kind == "noncausal":
        return solve_noncausal(problem)
    return solve_causal(problem) if problem.has_one_channel else solve_jointly(problem)


@dataclass(frozen=True, kw_only=True)
class CombinedSolution(Solution):
    """``inner`` is the filter for the weighted sum of the channels."""

    combination: WeightedSum
    inner: Solution

    @classmethod
    def of(cls, problem: Problem, combination: WeightedSum, inner: Solution) -> CombinedSolution:
        branches = tuple(map(inner.only_branch.scaled, combination.weights))
        conditions = inner.solved_under
        return cls(problem=problem, solved_under=conditions, branches=branches, combination=combination, inner=inner)

    @property
    def kind(self) -> FilterKind:
        return self.inner.kind

    @property
    def support(self) -> Support | None:
        return self.inner.support and Support(self.inner.support.lags * len(self.branches))

    @cached_property
    def in_full(self) -> Solution:
        return self if self.inner.in_full is self.inner else self.of(self.problem, self.combination, self.inner.in_full)

    def solved_for(self, problem: Problem) -> Solution:
        return solve(problem, self.kind, self.support)

    def least_error(self) -> Scalar:
        return self.inner.least_error()

    @cached_property
    def exact_offset(self) -> Scalar:
        return self.inner.exact_offset

    def _exclude_infinite_zeros(self, conditions: Conditions) -> None:
        self.inner._exclude_infinite_zeros(conditions)


class WeightedSum(NamedTuple):
    """y is the sum of the channels times their ``weights``, and the one channel of ``problem``.

    Let x_c = g_c s + v_c. The differences x_c - g_c x_1 are white, and uncorrelated with d. Taking from x_1 what they
    say of its noise leaves y, which is uncorrelated with them at every lag. So y holds all that the channels say of d,
    and the best filter of any kind is that for y, times the weight of each channel.
    """

    gains: list[Scalar]
    weights: list[Scalar]
    problem: Problem

    @classmethod
    def of(cls, problem: Problem) -> WeightedSum | None:
        """Find the best sum, or return None unless the channels are one signal in white noises."""
        if not all(each.is_rational for each in (*problem.between_channels, *problem.crosses)):
            return None
        shown = [place for place, cross in enumerate(problem.crosses) if not cross.is_zero]
        if problem.has_one_channel or not shown:
            return None
        # Dividing by a gain that is a letter would rule out its being 0.
        first = min(shown, key=lambda c: len(parameters_of(problem.crosses[c].rational.top[0])))
        gains = [_multiple(cross.rational, problem.crosses[first].rational) for cross in problem.crosses]
        if any(gain is None for gain in gains):
            return None
        conditions = problem.conditions.copy()
        found = _weights(problem, first, conjugates(gains), conditions)
        if found is None:
            return None
        weights, S_y = found
        # Scaled so that y holds the desired process with the gain 1, where it is the signal.
        cross = problem.crosses[first]
        signal = (problem.desired or Correlation()).rational.delayed(cross.rational.lag)
        scale = (None if problem.power_only else _multiple(signal, cross.rational)) or ONE
        weights = [weight * conjugate(scale) for weight in weights]
        exclude_division_by_zero(weights, conditions, INDEPENDENT)
        mean = sum((channel.mean.scaled(w) for channel, w in zip(problem.channels, weights, strict=True)), NOTHING)
        observed = Correlation(S_y.scaled(squared_modulus(scale)))
        name = f"the best sum of {', '.join(problem.observed_names)}"
        y = Channel(name, (observed,), Correlation(cross.rational.scaled(scale), horizon=cross.horizon), mean)
        single = replace(problem, channels=(y,), conditions=conditions, mixtures=(), is_listed=False)
        return cls([conjugate(gain / scale) for gain in gains], weights, single)


def _multiple(function: RationalFunction, unit: RationalFunction) -> Scalar | None:
    """Return the constant c with function = c unit, if there is one."""
    ratio = function.top[0] / unit.top[0]
    return ratio if function == unit.scaled(ratio) else None


def _weights(
    problem: Problem, first: int, g: list[Scalar], conditions: Conditions
) -> tuple[list[Scalar], RationalFunction] | None:
    """Return the weights of the channels and the spectrum of their sum. The channel ``first`` has the gain 1."""
    places, own, twins = range(len(g)), problem.correlation(first, first).rational, conjugates(g)
    V = [
        [(problem.correlation(a, b).rational - own.scaled(g[a] * twins[b])).as_constant for b in places] for a in places
    ]
    if any(entry is None for row in V for entry in row):
        return None
    others = [c for c in places if c != first]
    rows = [[*(V[a][b] - g[a] * V[first][b] - V[a][first] * twins[b] for a in others), V[first][b]] for b in others]

    def check(pivot: Scalar, _: int) -> None:
        if parameters_of(pivot):
            conditions.require(numerator_of(pivot), NONZERO, INDEPENDENT)

    try:
        shares = [share for (share,) in eliminated(rows, check)]
    except Singular:
        return None
    weights = [-share for share in shares]
    weights.insert(first, ONE + dot(shares, (g[c] for c in others)))
    return weights, own - RationalFunction.constant(dot(shares, (V[c][first] for c in others)), own.time)
