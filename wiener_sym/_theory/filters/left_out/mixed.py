"""The best filter that is two-sided in the channels U and causal in the others, C, as a decision-feedback equaliser is.

Let A = S_dU/S_UU and B = S_CU/S_UU. The remainders d - A x_U and x_C - B x_U are uncorrelated with x_U at every lag. So
H_C is the causal filter from the second remainder to the first, it has the error of the whole, and H_U = A - H_C B.

Most poles of that difference inside the circle cancel, which named constants would hide. But H S_x = S_dx + Y, where Y
is 0 for U and has only positive powers of z for C. So H_U has no pole inside that S_dx/S_x and z/S_x lack, and any
other is divided out with no remainder.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain
from operator import add

from wiener_sym._algebra.circle.two_sided import CircleSided, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, common_poles
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import beyond, degree_of, gathered, in_common, multiplied
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.several_channels import JointBranch
from wiener_sym._theory.filters.left_out.lowest_terms import in_lowest_terms
from wiener_sym._theory.filters.left_out.shared import LeftOutSolution, require_solvable
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.filters.solution import LeftOut, Solution
from wiener_sym._theory.filters.spectral_matrix import divided_by_S_x, identity_rows
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation

_Row = list[RationalFunction]
_SINGULAR = (
    "The spectrum of the two-sided channels is singular at a point of the unit circle, so their filter may need a pole "
    "there. Add some noise to them, or use an FIR filter."
)


def solve_mixed(problem: Problem, two_sided: Sequence[int]) -> Solution:
    """``two_sided`` has the places of the channels that may use the future, in rising order."""
    causal = tuple(place for place in range(len(problem.channels)) if place not in two_sided)
    if not (two_sided and causal):
        return solve(problem, "noncausal" if two_sided else "causal")
    require_solvable(problem, "two_sided")
    conditions, crosses = problem.conditions.copy(), [cross.spectrum for cross in problem.crosses]
    ratios, *inverse = divided_by_S_x(problem, [crosses, *identity_rows(problem)], conditions)
    rows = [crosses, *([each.spectrum for each in problem.channels[c].correlations] for c in causal)]
    A, *B = divided_by_S_x(problem.with_channels(two_sided), [[row[u] for u in two_sided] for row in rows], conditions)
    for each in chain(A, *B):
        problem.domain.on_boundary(each, conditions, _SINGULAR)
    inner = solve(_remainders(problem, two_sided, causal, A, B, conditions), "causal")
    conditions = inner.solved_under
    branches: dict[int, Branch] = dict(zip(causal, inner.branches, strict=True))
    for column, u in enumerate(two_sided):
        own, *passed = (in_z(problem.domain.on_boundary(row[column], conditions, _SINGULAR)) for row in (A, *B))
        terms = (in_z(branch.H).scaled(-ONE) * each for branch, each in zip(inner.branches, passed, strict=True))
        bounds = [each for each in (ratios[u], *(inverse[c][u].delayed(-1) for c in causal)) if each]
        H = in_lowest_terms(_within(_sum([own, *terms]), bounds), conditions)
        branches[u] = JointBranch(H=H, conditions=conditions)
    in_order = tuple(branches[place] for place in sorted(branches))
    return MixedSolution(
        problem=problem, solved_under=conditions, branches=in_order, causal=causal, A=A, B=B, inner=inner
    )


def _remainders(
    problem: Problem, two_sided: Sequence[int], causal: Sequence[int], A: _Row, B: list[_Row], conditions: Conditions
) -> Problem:
    """Return the problem that is left when all that the two-sided channels explain has been taken out."""

    def less(whole: Correlation, row: _Row, with_two_sided: Sequence[Correlation]) -> Correlation:
        explained = (H * with_two_sided[u].spectrum.mirrored() for H, u in zip(row, two_sided, strict=True))
        return whole + Correlation(-sum(explained, NOTHING))

    kept = [problem.channels[c] for c in causal]
    channels = tuple(
        Channel(
            x.name,
            tuple(less(x.correlations[c], row, y.correlations) for c, y in zip(causal, kept, strict=True)),
            less(x.cross, A, x.correlations),
        )
        for x, row in zip(kept, B, strict=True)
    )
    desired = problem.desired and less(problem.desired, A, problem.crosses)
    return Problem(channels, desired, conditions, problem.power_only, problem.desired_name)


def _sum(terms: list[CircleSided]) -> CircleSided:
    """Add over the least common denominator."""
    terms = [term for term in terms if term.top]
    if len(terms) < 2:
        return terms[0] if terms else CircleSided(Poly())
    causal, anticausal = in_common(t.causal_poles for t in terms), in_common(t.anticausal_poles for t in terms)
    # The scale of the first term stays in front, where it can be read.
    scale, parts = terms[0].scale, []
    for term in terms:
        ahead = multiplied(beyond(anticausal, term.anticausal_poles))
        top = term.top.scaled(term.scale / scale) * multiplied(beyond(causal, term.causal_poles)) * ahead.reversed()
        parts.append((top, term.delay - ahead.degree))
    first = min(delay for _, delay in parts)
    if not (top := sum((top.shifted(delay - first) for top, delay in parts), Poly())):
        return CircleSided(top)
    return replace(CircleSided.trimmed(top, first, causal, scale), anticausal_poles=anticausal)


def _within(H: CircleSided, bounds: _Row) -> CircleSided:
    """Divide out the poles inside the circle, z = 0 included, that H is known to lack since the ``bounds`` do."""
    allowed = common_poles(bounds)

    def most(pole: Factor) -> int:
        whole = pole.poly if pole.parent is None else pole.parent
        return max((power for factor, power in allowed if factor.gcd(whole).degree > 0), default=0)

    poles = gathered(replace(pole, power=min(pole.power, most(pole))) for pole in H.causal_poles)
    surplus = beyond(H.causal_poles, poles)
    at_origin = max((each.poles_at_origin for each in bounds), default=None)
    longest = 0 if at_origin is None else at_origin + degree_of(poles) - H.delay + 1
    length = min(H.top.degree - degree_of(surplus) + 1, longest)
    if length <= 0:
        return CircleSided(Poly())
    quotient = H.top.divided_by(multiplied(surplus)) or Poly(CircleSided(H.top, 0, surplus).samples(range(length)))
    return replace(H, top=quotient.truncated(length), causal_poles=poles)


@dataclass(frozen=True, kw_only=True)
class MixedSolution(LeftOutSolution):
    """``inner`` is the filter for the remainders of the ``causal`` channels. B has a row for each of those."""

    causal: tuple[int, ...]
    A: _Row
    B: list[_Row]
    inner: Solution

    @property
    def left_out(self) -> LeftOut:
        return LeftOut(futures=self.causal)

    @property
    def two_sided(self) -> tuple[int, ...]:
        return tuple(place for place in range(len(self.branches)) if place not in self.causal)

    @property
    def inner_in_sources(self) -> Solution:
        """The ``inner`` filter with its remainders as processes, so that its error is that of the whole."""
        desired, *channels = self.problem.processes
        remainders = (
            reduce(add, (channels[u].filtered(-H) for u, H in zip(self.two_sided, row, strict=True)), whole)
            for whole, row in zip((desired, *(channels[c] for c in self.causal)), (self.A, *self.B), strict=True)
        )
        mixtures = tuple(replace(each, mean=NOTHING) for each in remainders)
        return replace(self.inner, problem=replace(self.inner.problem, mixtures=mixtures))

    def solved_for(self, problem: Problem) -> Solution:
        return solve_mixed(problem, self.two_sided)

    def least_error(self) -> Scalar:
        return self.inner.least_error()
