"""The causal filter: H = [S_dx / S_x-]+ / S_x+.

The two factors are sigma M(1/z) and sigma M(z), with M monic. Both sigmas go into the first division, so that no square
root of the innovation variance appears: G = S_dx / (sigma S_x-) and H = [G]+ / M.
"""

from __future__ import annotations

from dataclasses import dataclass

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._symbols import CONTINUOUS, DISCRETE
from wiener_sym._theory.filters.causal.branches import CausalBranch
from wiener_sym._theory.filters.causal.causal_part import CausalPart
from wiener_sym._theory.filters.causal.continuous import causal_part_in_s
from wiener_sym._theory.filters.causal.discrete import causal_part_in_z
from wiener_sym._theory.filters.causal.whitening import Whitened, divide_by_minus
from wiener_sym._theory.filters.noncausal import spectral_ratios
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import Factorization, factorize
from wiener_sym._theory.spectra.means import drift_order

_CAUSAL_PART = {DISCRETE: causal_part_in_z, CONTINUOUS: causal_part_in_s}


def solve_causal(problem: Problem) -> CausalSolution:
    """Find the causal filter for one channel."""
    conditions = problem.conditions.copy()
    ((ratio,),) = spectral_ratios(problem, conditions)
    sorter = problem.domain.sorter(conditions, [problem.S_x, ratio], presume=True)
    # Factor S_x.
    factorization = factorize(problem.S_x, sorter, beside=problem.S_dx)
    # Divide by S_x-.
    G = divide_by_minus(ratio, factorization, sorter)
    whitened = Whitened(ratio, problem.horizon, factorization, G, known_terms=drift_order(problem.S_x) // 2)
    # Take the causal part.
    part = _CAUSAL_PART[problem.time](problem, whitened, sorter)
    # Divide by S_x+.
    H = part.over_plus
    return CausalSolution(problem=problem, solved_under=conditions, branches=(H,), part=part)


@dataclass(frozen=True, kw_only=True)
class CausalSolution(Solution):
    kind = "causal"
    branches: tuple[CausalBranch]
    part: CausalPart

    @property
    def whitened(self) -> Whitened:
        return self.part.whitened

    @property
    def ratio(self) -> RationalFunction:
        return self.whitened.ratio

    @property
    def factorization(self) -> Factorization:
        return self.whitened.factorization

    @property
    def G(self) -> TwoSided:
        return self.whitened.G

    @property
    def G_plus(self) -> TwoSided:
        return self.part.G_plus

    def least_error(self) -> Scalar:
        return self.part.least_error(self, self.solved_under.copy())

    @property
    def has_infinite_error(self) -> bool:
        return super().has_infinite_error or self.part.drops_impulses

    def solved_for(self, problem: Problem) -> CausalSolution:
        return solve_causal(problem)
