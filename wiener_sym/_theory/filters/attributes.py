"""The attributes of a filter that follow from its response, as a record for ``verify``."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import sympy as sp

from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._errors import WienerError
from wiener_sym._records import AttributesRecord, RootsRecord
from wiener_sym._theory.filters.branch import Branch
from wiener_sym._theory.filters.causal.branches import SmoothingBranch
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.noncausal import RatioBranch
from wiener_sym._theory.filters.solution import Solution

T = TypeVar("T")
# Past this, the zeros and the reflection coefficients would cost far more than the filter.
MAX_ORDER_WITH_ZEROS = 64


def attributes_record(solution: Solution) -> AttributesRecord:
    fir = solution if isinstance(solution, FirSolution) else None
    name = "differential_equation" if solution.time.is_continuous else "difference_equation"
    has_reduction = solution.problem.desired is not None and solution.has_unfiltered_error
    reflections = None
    if fir is not None and fir.has_reflections and len(fir.lags) <= MAX_ORDER_WITH_ZEROS:
        reflections = _unless_refused(lambda: fir.reflection_coefficients)
    return AttributesRecord(
        _unless_refused(lambda: tuple(_roots(solution, place) for place in range(len(solution.branches)))),
        _unless_refused(lambda: solution.poles),
        _unless_refused(lambda: solution.roc),
        _unless_refused(lambda: solution.reduction_db) if has_reduction else None,
        None if solution.kind == "noncausal" else _unless_refused(lambda: getattr(solution, name).args),
        None if fir is None else _by_channel(fir, fir.taps),
        reflections,
    )


def _unless_refused(value: Callable[[], T]) -> T | None:
    with suppress(WienerError):
        return value()
    return None


def _by_channel(solution: Solution, value: Any) -> Any:
    return (value,) if solution.problem.has_one_channel else value


def _roots(solution: Solution, place: int) -> RootsRecord:
    branch = solution.branches[place]
    poles = solution.poles if solution.problem.has_one_channel else branch.poles
    if isinstance(branch, SmoothingBranch):
        return RootsRecord(poles)
    shift = branch.domain.shift(branch.horizon) if isinstance(branch, RatioBranch) else sp.S.One
    is_short = all(each.H.top.degree <= MAX_ORDER_WITH_ZEROS for each in solution.branches)
    zeros = _unless_refused(lambda: _by_channel(solution, solution.zeros)[place]) if is_short else None
    return RootsRecord(poles, zeros, _numerator(branch), shift, may_vanish=bool(solution.problem.horizon.free_symbols))


def _numerator(branch: Branch) -> sp.Expr:
    top, variable = branch.H.top, branch.H.time.variable
    highest = top.degree + max(-branch.poles_at_origin, 0)
    return sp.Add(*(plain_expr(c) * variable ** (highest - power) for power, c in enumerate(top)))
