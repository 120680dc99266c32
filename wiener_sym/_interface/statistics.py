"""Reads and checks the statistics that a user states."""

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._errors import ModelError
from wiener_sym._interface.inputs import Assumptions, FormulaLike, conditions_for, doubting, rational, real_scalars
from wiener_sym._limits import SHIFT, TAPS
from wiener_sym._reading import Formula, read_list, read_rational, read_scalar, read_sequence, read_variance
from wiener_sym._symbols import k
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.spectra.sources import autocorrelation_from, correlation_from, finite_autocorrelation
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


def first_row(matrix: FormulaLike) -> FormulaLike:
    """Of an autocorrelation matrix, as books give it. Anything else is left as it is."""
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if not isinstance(rows, list | tuple) or len(rows) < 2:
        return matrix
    if not all(isinstance(row, list | tuple) and len(row) == len(rows) for row in rows):
        return matrix
    TAPS.check(len(rows))
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            if entry != (top := rows[0][abs(i - j)]) and read_scalar(entry).expr != read_scalar(top).expr:
                raise ModelError(
                    f"The autocorrelation matrix of a stationary process is symmetric and constant along its "
                    f"diagonals, but row {i + 1}, column {j + 1} differs from the first row."
                )
    return rows[0]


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
