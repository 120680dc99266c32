"""Every check of one record, at each point of its parameters."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any

import sympy as sp

from wiener_sym._kinds.factor.checks import factor_checks
from wiener_sym._kinds.filter.checks.equations import filter_checks
from wiener_sym._kinds.predictor.checks import predictor_checks
from wiener_sym._kinds.process.checks import process_checks
from wiener_sym._kinds.split.checks import split_checks
from wiener_sym._progress import announce
from wiener_sym._records import (
    FactorRecord,
    FilterRecord,
    PredictorRecord,
    ProcessRecord,
    Record,
    Roc,
    SplitRecord,
    Strip,
)
from wiener_sym._reporting import VerificationReport
from wiener_sym._symbols import Point, Time
from wiener_sym._verification.axis.boundary import AXIS
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.rows import Check, row_for
from wiener_sym._verification.unit_circle import CIRCLE

# Claims that go straight to mpmath, so that their form does not matter.
_ONLY_MEASURED = ("zeros", "reduction_db")


def verify(record: Record, points: Sequence[Point], digits: int) -> VerificationReport:
    rows = []
    for point in points:
        place = ", ".join(f"{symbol} = {point[symbol]}" for symbol in sorted(point, key=str))
        for check in _checks(_substituted(record, dict(point)) if point else record, digits):
            announce(f"Verifying: {check.name}")
            row = row_for(check, digits)
            rows.append(replace(row, detail="; ".join(filter(None, (place and f"at {place}", row.detail)))))
    return VerificationReport(tuple(rows))


def _checks(record: Record, digits: int) -> Iterator[Check]:
    if isinstance(record, PredictorRecord):
        return predictor_checks(record, digits)
    boundary = AXIS if record.time.is_continuous else CIRCLE
    return (check.at_precision_times(boundary.precision_factor) for check in _checks_on(boundary, record, digits))


def _checks_on(
    boundary: Boundary, record: FilterRecord | ProcessRecord | FactorRecord | SplitRecord, digits: int
) -> Iterator[Check]:
    if isinstance(record, FilterRecord):
        return filter_checks(record, boundary, digits)
    if isinstance(record, ProcessRecord):
        return process_checks(record, boundary)
    if isinstance(record, FactorRecord):
        return factor_checks(record, boundary, digits)
    return split_checks(record, boundary, digits)


def _substituted(value: Any, done: dict[Any, Any]) -> Any:
    """``done`` starts as the point. A named constant stands in a formula many times, and is worked out once."""
    if isinstance(value, sp.Basic):
        if value not in done:
            parts = [_substituted(part, done) for part in value.args]
            if all(new is old for new, old in zip(parts, value.args, strict=True)):
                done[value] = value
            else:
                done[value] = (value.named if hasattr(value, "may_stay_named") else value.func)(*parts)
        return done[value]
    if isinstance(value, tuple):
        items = [_substituted(item, done) for item in value]
        return type(value)(*items) if isinstance(value, Roc | Strip) else tuple(items)
    if is_dataclass(value) and not isinstance(value, type | Time):
        ways = {field.name: _unevaluated if field.name in _ONLY_MEASURED else _substituted for field in fields(value)}
        return replace(value, **{name: way(getattr(value, name), done) for name, way in ways.items()})
    return value


def _unevaluated(number: Any, done: dict[Any, Any]) -> Any:
    """SymPy would ask for the sign of every part, which takes minutes in a long formula with nested roots."""
    if isinstance(number, tuple):
        return tuple(_unevaluated(item, done) for item in number)
    if not isinstance(number, sp.Add | sp.Mul | sp.Pow | sp.log):
        return _substituted(number, done)
    if (key := (_unevaluated, number)) not in done:
        done[key] = number.func(*(_unevaluated(part, done) for part in number.args), evaluate=False)
    return done[key]
