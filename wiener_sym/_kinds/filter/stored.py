"""The terms under which a filter is pickled, and from which it is solved again."""

from typing import Any

import sympy as sp

from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.systems.support import Support
from wiener_sym._interface.inputs import support_of
from wiener_sym._results.declared import Stored
from wiener_sym._theory.filters.given import GivenFilter, GivenSolution, solve_given
from wiener_sym._theory.filters.left_out.gaps import solve_with_gaps
from wiener_sym._theory.filters.left_out.mixed import MixedSolution, solve_mixed
from wiener_sym._theory.filters.methods import solve
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.filters.zero_forcing import ZeroForcingSolution, solve_zero_forcing


def _terms(solution: Solution) -> tuple[object, ...]:
    problem, support = solution.problem, solution.support
    if isinstance(solution, ZeroForcingSolution):
        return problem, "zero-forcing", solution.branches[0].lags
    if isinstance(solution, GivenSolution):
        given = solution.given
        row = tuple(tuple(pieces.items()) for pieces in given.row)
        return problem, "given", None, (row, plain_expr(given.offset), given.two_sided)
    if isinstance(solution, MixedSolution):
        return problem, "two-sided", solution.two_sided
    if solution.left_out:
        return problem, "exclude", solution.left_out.lags
    return problem, solution.kind, support and (support.lags if problem.is_listed else support.lags[0])


def _solved(problem: Problem, kind: Any, lags: Any, given: tuple[Any, sp.Expr, bool] | None = None) -> Solution:
    if given is not None:
        return solve_given(problem, GivenFilter(tuple(map(dict, given[0])), scalar(given[1]), given[2]))
    if kind == "zero-forcing":
        return solve_zero_forcing(problem, lags)
    if kind == "two-sided":
        return solve_mixed(problem, lags)
    if kind == "exclude":
        return solve_with_gaps(problem, Support(lags))
    if lags is not None and problem.time.is_continuous:
        return solve(problem, kind, Support(lags) if problem.is_listed else Support.of(lags))
    return solve(problem, kind, None if lags is None else support_of(lags, len(problem.channels)))


STORED = Stored("wiener filter", _terms, _solved)
