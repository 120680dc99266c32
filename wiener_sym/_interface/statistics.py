"""Reads and checks the statistics that a user states."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, doubting, rational, real_scalars
from wiener_sym._limits import MATRIX_ROWS, SHIFT, TAPS
from wiener_sym._reading import Formula, read_list, read_rational, read_scalar, read_sequence, read_variance
from wiener_sym._symbols import k
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.definiteness import require_semidefinite, require_semidefinite_matrix
from wiener_sym._theory.spectra.sources import (
    autocorrelation_from,
    correlation_from,
    correlation_from_lags,
    finite_autocorrelation,
)
from wiener_sym._theory.spectra.validity import require_nonnegative, require_off_circle, require_spectrum

# A longer list reads better as its spectrum than as a sum of impulses.
_MAX_LISTED = 4


class Stated(NamedTuple):
    correlation: Correlation
    conditions: Conditions
    name: str | None = None


def white(variance: FormulaLike, assume: Assumptions) -> Stated:
    formula = read_variance(variance)
    conditions = conditions_for(assume, formula)
    (value,) = real_scalars(formula)
    require_nonnegative(value, conditions, "The variance")
    return Stated(Correlation(RationalFunction.constant(value)), conditions)


def autocorrelation(value: FormulaLike, assume: Assumptions) -> Stated:
    listed = list_of(value)
    if listed is None:
        formula = read_sequence(value)
        return of_correlation(formula, conditions_for(assume), auto=True)
    conditions = conditions_for(assume, *listed)
    correlation, lags = finite_autocorrelation(real_scalars(*listed), conditions), range(1 - len(listed), len(listed))
    impulses = sp.Add(
        *(listed[abs(lag)].expr * sp.KroneckerDelta(k, lag) for lag in lags if len(listed) <= _MAX_LISTED)
    )
    return Stated(replace(correlation, as_given=("R", impulses) if impulses != 0 else None), conditions)


def spectrum(value: FormulaLike, assume: Assumptions) -> Stated:
    return of_spectrum(read_rational(value), conditions_for(assume), auto=True)


def list_of(value: FormulaLike) -> tuple[Formula, ...] | None:
    listed = read_list(value)
    if listed is not None:
        if not listed:
            raise ModelError("The list of correlations is empty. It starts with the value at lag 0.")
        SHIFT.check(len(listed) - 1)
    return listed


def given_lags(value: FormulaLike, assume: Assumptions) -> Stated:
    listed = list_of(value) or (read_scalar(value),)
    return of_lags("", dict(enumerate(listed)), conditions_for(assume), auto=True)


def of_lags(subscript: str, formulas: Mapping[int, Formula], given: Conditions, *, auto: bool) -> Stated:
    conditions = conditions_for(None, *formulas.values(), given=given)
    real_scalars(*formulas.values())
    lags = GivenLags.of(subscript, {lag: formula.expr for lag, formula in formulas.items()}, is_even=auto)
    return Stated(correlation_from_lags(lags, conditions, auto=auto), conditions)


def of_list(listed: Sequence[Formula], given: Conditions, *, auto: bool) -> Stated:
    conditions = conditions_for(None, *listed, given=given)
    values = real_scalars(*listed)
    if auto:
        require_semidefinite(values, conditions)
    return Stated(Correlation(table=tuple(values)), conditions)


def of_matrix(rows: list[list[object]], given: Conditions) -> Stated:
    """A Toeplitz matrix is its first row."""
    TAPS.check(size := len(rows))
    if (odd := next((i for i, row in enumerate(rows) if len(row) != size), None)) is not None:
        raise ModelError(
            f"An autocorrelation matrix is square, but this one has {size} rows, and row {odd + 1} has "
            f"{len(rows[odd])} entries."
        )

    def differ(a: object, b: object) -> bool:
        return a != b and read_scalar(a).expr != read_scalar(b).expr

    if not any(differ(entry, rows[0][abs(i - j)]) for i, row in enumerate(rows) for j, entry in enumerate(row)):
        return of_list(list(map(read_scalar, rows[0])), given, auto=True)
    MATRIX_ROWS.check(size)
    places = list(combinations_with_replacement(range(size), 2))
    for i, j in places:
        if differ(rows[i][j], rows[j][i]):
            raise ModelError(
                f"An autocorrelation matrix is symmetric, but row {j + 1}, column {i + 1} differs from "
                f"row {i + 1}, column {j + 1}."
            )
    formulas = [read_scalar(rows[i][j]) for i, j in places]
    conditions = conditions_for(None, *formulas, given=given)
    upper = dict(zip(places, real_scalars(*formulas), strict=True))
    matrix = tuple(tuple(upper[min(i, j), max(i, j)] for j in range(size)) for i in range(size))
    require_semidefinite_matrix(matrix, conditions)
    return Stated(Correlation(table=matrix[0], matrix=matrix), conditions)


def of_correlation(formula: Formula, given: Conditions, *, auto: bool) -> Stated:
    conditions = conditions_for(None, formula, given=given)
    with doubting(formula):
        correlation = (autocorrelation_from if auto else correlation_from)(formula.expr, conditions)
    return Stated(replace(correlation, as_given=("R", formula.expr)), conditions, formula.name)


def of_spectrum(formula: Formula, given: Conditions, *, auto: bool) -> Stated:
    conditions = conditions_for(None, formula, given=given)
    with doubting(formula):
        function = rational(formula)
        if auto:
            require_spectrum(function, conditions)
        else:
            require_off_circle(function, conditions, "The cross-spectrum")
    return Stated(Correlation(function, as_given=("S", formula.expr)), conditions, formula.name)
