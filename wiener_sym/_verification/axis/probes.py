"""Numerical tests for the steps of a derivation in continuous time. Each gives the digits to which a claim holds."""

from collections.abc import Callable

import sympy as sp

from wiener_sym._records import Strip
from wiener_sym._symbols import t
from wiener_sym._verification.axis.boundary import AXIS, line_within
from wiener_sym._verification.axis.halves import RIGHT_OF_AXIS
from wiener_sym._verification.axis.responses import Grid
from wiener_sym._verification.axis.transforms import transform_of
from wiener_sym._verification.effort import mp
from wiener_sym._verification.rows import Check, Comparison, row_for
from wiener_sym._verification.values import largest_size, to_mpmath

_DIGITS = 24
_Edges = tuple[sp.Expr, sp.Expr] | None


def _digits(measure: Callable[[], Comparison]) -> int:
    return row_for(Check("", measure).at_precision_times(AXIS.precision_factor), _DIGITS).digits or 0


def transform_pair(response: sp.Expr, function: sp.Expr, roc: _Edges) -> int:
    return _digits(lambda: AXIS.same_response(response, t, function, roc and Strip(*roc)))


def one_sided(function: sp.Expr, causal: bool, roc: _Edges) -> int:
    """By its time function, since the poles of its terms on the other side may cancel."""

    def measure() -> Comparison:
        whole, line = transform_of(function), RIGHT_OF_AXIS if roc is None else line_within(Strip(*roc))
        grid = Grid.telling([whole])
        other = grid.where(causal=not causal).samples(whole, line)
        return Comparison([mp.zero] * len(other), other, largest_size(grid.samples(whole, line)))

    return _digits(measure)


def given_samples(function: sp.Expr, claimed: dict[int, sp.Expr]) -> int:
    """Only the value just after t = 0 can be claimed."""

    def measure() -> Comparison:
        value, size = AXIS.first_value(transform_of(function))
        return Comparison([to_mpmath(claimed[0])], [value], size)

    return _digits(measure)
