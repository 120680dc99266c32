"""The causal part and the least error in continuous time, where G leaves out every shift."""

from dataclasses import dataclass
from functools import cached_property

from wiener_sym._algebra.axis.two_sided import AxisSided, in_s
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import as_one_atom
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import UnsupportedError
from wiener_sym._theory.filters.causal.branches import CausalBranch, FixedLagBranch, Tail
from wiener_sym._theory.filters.causal.causal_part import CausalPart, Smoothing
from wiener_sym._theory.filters.causal.continuous_error import energy_until, has_finite_power
from wiener_sym._theory.filters.causal.shortcuts import already_causal
from wiener_sym._theory.filters.causal.whitening import Whitened
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.transforms.domain import S_DOMAIN
from wiener_sym._theory.transforms.leads import direction_of


def causal_part_in_s(problem: Problem, whitened: Whitened, sorter: RootSorter) -> CausalPart:
    conditions, horizon, G = sorter.conditions, whitened.horizon, in_s(whitened.G)
    if horizon == 0:
        return _Filtering(problem, whitened, conditions, already_causal(whitened.ratio, sorter))
    if direction_of(horizon, conditions) >= 0:
        S_DOMAIN.exclude_coincidences(G.proper_causal_part, conditions)
        return _Predicting(problem, whitened, conditions, G.ahead(horizon, conditions))
    if whitened.factorization.zeros_on_circle or whitened.factorization.poles_at_origin < 0:
        raise UnsupportedError("Smoothing needs an observed spectrum with no zero on the imaginary axis.")
    return Smoothing(problem, whitened, conditions, Tail.of_modes(G, horizon, conditions), FixedLagBranch)


@dataclass(frozen=True)
class _Filtering(CausalPart):
    """``known`` is the noncausal filter, where that is causal already."""

    known: TwoSided | None

    @cached_property
    def over_plus(self) -> CausalBranch:
        return self._branch(self._divided(self.known))

    def least_error(self, solution: Solution, conditions: Conditions) -> Scalar:
        G = self.whitened.G
        if self.problem.is_signal_in_white_noise:
            # The Kalman gain h(0+) is the error over the noise's level.
            return self.whitened.sigma_squared * G.initial_value()
        if G.anticausal_poles and has_finite_power(self.problem):
            return self._power_less_explained(G, conditions)
        return self._noncausal_plus_dropped(conditions)


@dataclass(frozen=True)
class _Predicting(CausalPart):
    """``ahead`` is the causal part of exp(s T) G."""

    ahead: AxisSided

    @cached_property
    def G_plus(self) -> TwoSided:
        return self.ahead.causal_part()

    @cached_property
    def over_plus(self) -> CausalBranch:
        return self._branch(self._divided(None).with_whole_coefficients(self.conditions))

    @property
    def drops_impulses(self) -> bool:
        return self.whitened.G.has_impulses

    def least_error(self, solution: Solution, conditions: Conditions) -> Scalar:
        if has_finite_power(self.problem):
            return self._power_less_explained(self.G_plus, conditions)
        filtering = _Filtering(self._unshifted, self.whitened, self.conditions, known=None)
        present = solution.write(filtering.least_error(solution, conditions))
        _, horizon, factorization, G, _ = self.whitened
        return as_one_atom(present + energy_until(in_s(G), horizon, factorization, conditions))
