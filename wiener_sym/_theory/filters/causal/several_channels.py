"""The causal filter for channels that no single filter whitens. It needs no factorization of the matrix S_x.

The Wiener-Hopf equation says H S_x - S_dx = Y, where Y has positive powers of z only. So H = S_dx/S_x + Y/S_x, and the
poles of H, which lie inside the circle, are among those of S_dx/S_x and z/S_x. That fixes the denominator D of each
branch, and its pole at z = 0 the length of the numerator. The numerators are then the FIR filter on the channels x/D.
For one channel, x/D is white but for a few taps, which is why ``one_channel.py`` has no equations to solve.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import NamedTuple

from wiener_sym._algebra.circle.sorting import CircleSorter
from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import as_one_atom, has_constants, is_named
from wiener_sym._algebra.numeric.balls import refine
from wiener_sym._algebra.scalars.field import Scalar, within_budget
from wiener_sym._algebra.scalars.inspection import is_algebraic, parameters_of, scalar_ball
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, common_poles
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided, beyond, degree_of, gathered, multiplied
from wiener_sym._algebra.systems.support import Support
from wiener_sym._effort import within_work
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._limits import SYMBOLIC_TAPS, TAPS
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.decoupling import Parts, solved_apart
from wiener_sym._theory.filters.causal.prediction import earliest
from wiener_sym._theory.filters.causal.shortcuts import already_causal
from wiener_sym._theory.filters.causal.whitening import with_poles_cancelled
from wiener_sym._theory.filters.noncausal import noncausal_error, spectral_ratios
from wiener_sym._theory.filters.normal_equations import NormalEquations
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution, pole_on_circle
from wiener_sym._theory.filters.spectral_matrix import identity_rows
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.transforms.inverse import exclude_coincidences, sample_ahead

_MAX_TERMS, _MAX_WORK = 60, 400_000
_BITS_TO_TELL_FROM_ZERO = 2048


def solve_jointly(problem: Problem) -> JointSolution:
    conditions = problem.conditions.copy()
    if len(problem.horizon.free_symbols) > 1 or earliest(problem.horizon) < 0:
        raise UnsupportedError(
            "With these channels, the causal filter needs its lag as a number. A letter works for prediction, and for "
            "one signal in several white noises."
        )
    ratios, *inverse = spectral_ratios(problem, conditions, *identity_rows(problem))
    entries = [*ratios, *chain.from_iterable(inverse), *(each.spectrum for each in problem.between_channels)]
    sorter = CircleSorter(conditions, [each for each in entries if each], presume=True)
    solution = partial(JointSolution, problem=problem, solved_under=conditions, ratios=ratios, inverse=inverse)
    if problem.horizon == 0:
        direct = [H for ratio in ratios if (H := already_causal(ratio, sorter)) is not None]
        if len(direct) == len(ratios):
            return solution(branches=tuple(Branch(H=H, conditions=conditions) for H in direct))
    shapes, useful = [], _linked_to_desired(problem)
    for place, ratio in enumerate(ratios):
        bounds = [ratio.delayed(-earliest(problem.horizon)), *(row[place].delayed(-1) for row in inverse)]
        shapes.append(_shape([each for each in bounds if each and place in useful], entries, sorter))
    equations = _equations(problem, shapes, sorter)
    is_plain = all(map(is_algebraic, (*equations.R_x, *equations.R_dx)))
    parts = [] if is_plain else solved_apart(problem, conditions)
    h = _summed(parts, shapes) or _solved(equations, conditions)
    numerators = zip(equations.support.by_channel(h), shapes, strict=True)
    filters = (_in_lowest_terms(Poly(top), poles) for top, (poles, _) in numerators)
    branches = tuple(JointBranch(H=H, conditions=conditions) for H in filters)
    return solution(branches=branches, shapes=tuple(shapes), equations=equations, h=h, parts=parts)


class Shape(NamedTuple):
    """The denominator of a branch, and how many coefficients its numerator has."""

    poles: tuple[Factor, ...]
    length: int


def _linked_to_desired(problem: Problem) -> set[int]:
    """Find the channels that say something of d, or of the noise in a channel that does."""
    linked = {place for place, cross in enumerate(problem.crosses) if not cross.is_zero}
    for _ in problem.channels:
        linked |= {b for a in linked for b, each in enumerate(problem.channels[a].correlations) if not each.is_zero}
    return linked


def _shape(bounds: list[RationalFunction], beside: list[RationalFunction], sorter: CircleSorter) -> Shape:
    """Return the least shape that has room for the poles of each of the ``bounds`` inside the circle."""
    poles = sorter.paired(common_poles(bounds, beside))
    if any(sorter.sides(factor).circle.degree > 0 for factor, _ in poles):
        raise UnsupportedError(
            "The matrix S_x is singular at a point of the unit circle, so the causal filter may need a pole there. "
            "Add some noise to the channels, or use an FIR filter."
        )
    inside = gathered(Factor(sorter.sides(factor).inside, power, factor) for factor, power in poles)
    length = max((degree_of(inside) + each.poles_at_origin + 1 for each in bounds), default=0)
    return Shape(inside, length) if length > 0 else Shape((), 0)


def _equations(problem: Problem, shapes: list[Shape], sorter: CircleSorter) -> NormalEquations:
    """Set up the normal equations of the FIR filter on the channels x/D."""
    support, conditions = Support(tuple(tuple(range(shape.length)) for shape in shapes)), sorter.conditions
    (SYMBOLIC_TAPS if problem.parameters else TAPS).check(len(support))
    filters = [CircleSided(UNIT, 0, shape.poles) for shape in shapes]
    mirrors = [each.mirrored() for each in filters]

    def sided(correlation: Correlation) -> CircleSided:
        refusal = pole_on_circle("causal", problem.time)
        return CircleSided.of(sorter.with_poles_paired(correlation.spectrum), sorter.sides, refusal)

    R_x, R_dx = [], []
    for (a, b), lags in support.needed.items():
        R_x += (filters[a] * sided(problem.correlation(a, b)) * mirrors[b]).samples(range(lags[0], lags[-1] + 1))
    for cross, mirror, (_, length) in zip(problem.crosses, mirrors, shapes, strict=True):
        function = sided(cross) * mirror
        if cross.horizon == 0:
            R_dx += function.samples(range(length))
        else:
            exclude_coincidences(function, conditions)
            R_dx += [as_one_atom(sample_ahead(function, cross.horizon + lag, conditions)) for lag in range(length)]
    return NormalEquations(support, R_x, R_dx, definite=True)


def _summed(parts: Parts, shapes: list[Shape]) -> list[Scalar]:
    """Put the filters of the uncorrelated sums over each branch's denominator. Give nothing if they do not fit it."""
    h: list[Scalar] = []
    for place, (poles, length) in enumerate(shapes if parts else ()):
        top = Poly()
        for H in (part.H.scaled(weights[place]) for weights, part in parts):
            others = beyond(poles, H.causal_poles)
            if any(factor.power < 0 for factor in others):
                return []
            top += H.top.scaled(H.scale).shifted(H.delay) * multiplied(others)
        h += (top[power] for power in range(length))
    return h


def _solved(equations: NormalEquations, conditions: Conditions) -> list[Scalar]:
    """Solve exactly while the result is short. Formulas in the roots of letters seldom are."""
    if not any(equations.R_dx):
        return equations.R_dx
    values = (*equations.R_x, *equations.R_dx)
    if not has_constants(*values) and all(map(is_algebraic, values)):
        return equations.solution(conditions)
    if any(map(is_named, values)):
        return equations.named_solution()
    exact = within_work(_MAX_WORK, lambda: within_budget(_MAX_TERMS, lambda: equations.solution(conditions)))
    return exact or equations.named_solution()


def _in_lowest_terms(top: Poly, poles: tuple[Factor, ...]) -> TwoSided:
    if not top:
        return CircleSided(top)
    H = CircleSided.trimmed(top, 0, poles)
    return H if any(map(is_named, top)) else with_poles_cancelled(H)


@dataclass(frozen=True, kw_only=True)
class JointBranch(Branch):
    @property
    def poles_at_origin(self) -> int:
        """The numerator has the most coefficients that it can need, and a named one may be zero."""
        for end in (self.H.top[0], self.H.top.leading):
            if is_named(end) and not parameters_of(end) and not _is_proved_nonzero(end):
                raise UndecidedError(
                    "The poles and zeros cannot be listed: an outer coefficient of the filter is zero to 600 digits, "
                    "but no proof says that it is zero. The transfer function and the taps are exact."
                )
        return super().poles_at_origin


def _is_proved_nonzero(value: Scalar) -> bool:
    return bool(refine(lambda: not scalar_ball(value).contains(0) or None, most=_BITS_TO_TELL_FROM_ZERO))


@dataclass(frozen=True, kw_only=True)
class JointSolution(Solution):
    """``h`` solves the ``equations`` for the numerators. There are none where the ``ratios`` are causal already.

    The ratios are S_dx times the ``inverse`` of S_x. ``parts`` are the filters of a short cut, where it applies.
    """

    kind = "causal"
    ratios: list[RationalFunction]
    inverse: list[list[RationalFunction]]
    shapes: tuple[Shape, ...] = ()
    equations: NormalEquations | None = None
    h: list[Scalar] = field(default_factory=list)
    parts: Parts = field(default_factory=list)

    def solved_for(self, problem: Problem) -> JointSolution:
        return solve_jointly(problem)

    def least_error(self) -> Scalar:
        if self.equations is None:
            return noncausal_error(self.problem, self.ratios, self.solved_under.copy())
        power = self.problem.known_desired.at_zero(self.solved_under.copy())
        if self.parts:
            return power - sum(power - part.least_error() for _, part in self.parts)
        return power - self.equations.explained_power(self.h) if self.h else power

    def _exclude_infinite_zeros(self, conditions: Conditions) -> None:
        # A first coefficient can be zero for all values, with a formula that does not show it.
        with suppress(UndecidedError):
            super()._exclude_infinite_zeros(conditions)
