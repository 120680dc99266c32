"""Picks the method for a problem and a kind of filter.

A ``Problem`` always holds a tuple of channels and a ``Solution`` a tuple of branches, which only the interface unwraps.
The FIR and the noncausal filter are one elimination for any count. One signal in several white noises is first reduced
to their best weighted sum, which is solved as one channel.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.systems.support import Support
from wiener_sym._records import FilterKind
from wiener_sym._theory.filters.causal.one_channel import solve_causal
from wiener_sym._theory.filters.causal.several_channels import solve_jointly
from wiener_sym._theory.filters.combining import WeightedSum
from wiener_sym._theory.filters.fir import solve_fir
from wiener_sym._theory.filters.noncausal import solve_noncausal
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution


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
        return cls(
            problem=problem, solved_under=inner.solved_under, branches=branches, combination=combination, inner=inner
        )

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

    @property
    def shows_kalman_gain(self) -> bool:
        return self.inner.shows_kalman_gain

    def _exclude_infinite_zeros(self, conditions: Conditions) -> None:
        self.inner._exclude_infinite_zeros(conditions)
