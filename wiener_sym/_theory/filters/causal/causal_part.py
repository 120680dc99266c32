"""The last two steps of the causal filter, as an interface: take the causal part of G, and divide it by M.

How that is done depends on the kind of time, and on whether the desired process lies ahead, behind or in the present.
``discrete`` and ``continuous`` each have a class for the three cases, and a function that picks one.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property, partial

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._theory.filters.causal.branches import CausalBranch, SmoothingBranch, Tail
from wiener_sym._theory.filters.causal.whitening import FactoredFilter, Whitened, divide_by_plus
from wiener_sym._theory.filters.noncausal import noncausal_error
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution


@dataclass(frozen=True)
class CausalPart(ABC):
    """[G]+ for one problem. The ``conditions`` are those under which it is being solved."""

    problem: Problem
    whitened: Whitened
    conditions: Conditions

    @cached_property
    def G_plus(self) -> TwoSided:
        """[G]+, with the factor of a horizon that lies ahead."""
        return self.whitened.G.causal_part()

    @property
    @abstractmethod
    def over_plus(self) -> CausalBranch:
        """The filter H = [G]+ / M."""

    @abstractmethod
    def least_error(self, solution: Solution, conditions: Conditions) -> Scalar:
        """Return the error of the ``solution`` that was made from this part. The ``conditions`` are a spare copy."""

    @property
    def drops_impulses(self) -> bool:
        """Tell whether impulses of G lie before time zero, which makes the error infinite."""
        return False

    def _divided(self, known: TwoSided | None) -> FactoredFilter:
        """Return H, unless a short cut has ``known`` it already."""
        return divide_by_plus(self.G_plus, self.whitened.factorization) if known is None else FactoredFilter(known)

    def _branch(self, H: FactoredFilter, kind: type[CausalBranch] = CausalBranch) -> CausalBranch:
        return kind(H=H.multiplied_out(), conditions=self.conditions, factored=H, whitened=self.whitened)

    def _power_less_explained(self, causal: TwoSided, conditions: Conditions) -> Scalar:
        """Return R_d(0) less what the innovations explain: sigma^2 times the energy from time zero on."""
        return self.problem.known_desired.at_zero(conditions) - self.whitened.sigma_squared * causal.causal_energy()

    def _noncausal_plus_dropped(self, conditions: Conditions) -> Scalar:
        """Return the noncausal error plus sigma^2 times the energy that [G]+ drops. This needs no finite R_d(0)."""
        return self._noncausal_error(conditions) + self.whitened.sigma_squared * self.whitened.G.anticausal_energy()

    def _noncausal_plus_tail(self, tail: Tail, conditions: Conditions) -> Scalar:
        return tail.error(self._noncausal_error(conditions), self.whitened.sigma_squared, conditions)

    def _noncausal_error(self, conditions: Conditions) -> Scalar:
        return noncausal_error(self.problem, [self.whitened.ratio], conditions)

    @property
    def _unshifted(self) -> Problem:
        return self.problem.with_crosses(partial(replace, horizon=sp.S.Zero))


@dataclass(frozen=True)
class Smoothing(CausalPart):
    """With a lag that G leaves out, [G]+ has no rational form. It is known by the ``tail`` that it drops."""

    tail: Tail
    branch_type: type[SmoothingBranch]

    @cached_property
    def over_plus(self) -> CausalBranch:
        return self.branch_type.of(self.whitened, self.tail, self.conditions)

    def least_error(self, solution: Solution, conditions: Conditions) -> Scalar:
        return self._noncausal_plus_tail(self.tail, conditions)
