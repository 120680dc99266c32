"""A short cut for channels whose sums with constant weights are uncorrelated, as x1 + x2 and x1 - x2 may be.

Each sum then has a causal filter of its own, and the estimate is the sum of theirs. That gives the same values as the
joint equations, each in the roots of one sum. The weights are the eigenvectors that two values of S_x have in common.
"""

from functools import reduce
from itertools import combinations
from operator import add, mul

from flint import fmpq, fmpq_mat

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._errors import WienerError
from wiener_sym._theory.filters.causal.one_channel import CausalSolution, solve_causal
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.spectra.correlation import Correlation

Parts = list[tuple[list[fmpq], CausalSolution]]

# Any two values of z serve that are not poles.
_AT = (fmpq(11, 7), fmpq(-13, 3))


def solved_apart(problem: Problem, conditions: Conditions) -> Parts:
    """Return the weights of each sum with its filter. There are none unless rational weights uncouple the channels."""
    try:
        rows = _weights(problem, conditions)
        if any(_spectrum(problem, first, second) for first, second in combinations(rows, 2)):
            return []
        trial, parts = conditions.copy(), []
        for row in rows:
            cross = reduce(
                add, (each.rational.scaled(weight) for each, weight in zip(problem.crosses, row, strict=True))
            )
            observed = Correlation(_spectrum(problem, row, row))
            channel = Channel("y", (observed,), Correlation(cross, horizon=problem.horizon))
            own = Problem((channel,), problem.desired, trial, problem.power_only)
            parts.append((row, solve_causal(own)))
            trial = parts[-1][1].solved_under
    except (WienerError, ZeroDivisionError):
        return []
    conditions.adopt(trial)
    return parts


def _spectrum(problem: Problem, first: list[fmpq], second: list[fmpq]) -> RationalFunction:
    pairs = ((a, b, left * right) for a, left in enumerate(first) for b, right in enumerate(second))
    return reduce(add, (problem.correlation(a, b).rational.scaled(weight) for a, b, weight in pairs))


def _weights(problem: Problem, conditions: Conditions) -> list[list[fmpq]]:
    """Guess the weights at one value of the parameters."""
    size = len(problem.channels)
    points = conditions.points(1, problem.parameters, further=False) if problem.parameters else [{}]
    values = [substitute(p, (each.rational(z) for each in problem.between_channels)) for p in points for z in _AT]
    if not values or not all(isinstance(value, fmpq) for own in values for value in own):
        return []
    first, second = (fmpq_mat(size, size, own) for own in values)
    ratio = second * first.inv()
    factors = [factor for factor, _ in ratio.charpoly().factor()[1]]
    if any(factor.degree() > 1 for factor in factors):
        return []
    unit = ratio**0
    shifted = [ratio * factor[1] + unit * factor[0] for factor in factors]
    rows: list[fmpq_mat] = []
    for place in range(len(shifted)):
        # The rows of this product span one eigenspace, in which they are then made uncorrelated.
        for entries in reduce(mul, shifted[:place] + shifted[place + 1 :], unit).tolist():
            row = fmpq_mat([entries])
            for other in rows:
                row -= other * ((row * first * other.transpose())[0, 0] / (other * first * other.transpose())[0, 0])
            if lead := next((entry for entry in row.entries() if entry), None):
                rows.append(row / lead)
    return [row.entries() for row in rows] if len(rows) == size else []
