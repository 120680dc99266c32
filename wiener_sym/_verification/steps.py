"""Tests of what a step of a derivation claims of a transform. Each returns the digits to which the claim holds."""

from collections.abc import Callable, Mapping
from functools import partial

import sympy as sp

from wiener_sym._records import Region
from wiener_sym._symbols import Time
from wiener_sym._verification.boundaries import boundary_of
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.rows import USUAL_MOST_BITS, Check, Comparison, row_for

DIGITS_NEEDED = 20
# The boundary is given up sooner where the regions beside it are still to be tried.
_MOST_BITS_AT_FIRST = 4096


def transform_pair(response: sp.Expr, function: sp.Expr, region: Region | None, time: Time) -> int:
    boundary = boundary_of(time)
    return _digits(partial(boundary.same_response, response, time.instant, function), region, boundary)


def given_samples(claimed: Mapping[int, sp.Expr], function: sp.Expr, time: Time) -> int:
    boundary = boundary_of(time)
    return _digits(partial(boundary.same_samples, claimed, function), None, boundary)


def one_sided(function: sp.Expr, region: Region | None, time: Time, *, causal: bool) -> int:
    boundary = boundary_of(time)
    return _digits(partial(boundary.is_one_sided, function, causal=causal), region, boundary)


def _digits(measure: Callable[[Region | None], Comparison], region: Region | None, boundary: Boundary) -> int:
    check = Check("", partial(measure, region)).at_precision_times(boundary.precision_factor)
    others = boundary.regions_beside if region is None else ()
    digits = row_for(check, boundary.step_digits, _MOST_BITS_AT_FIRST if others else USUAL_MOST_BITS).digits or 0
    if digits < DIGITS_NEEDED and others:
        return min(_digits(measure, beside, boundary) for beside in others)
    return min(digits, boundary.most_step_digits or digits)
