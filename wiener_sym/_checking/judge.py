"""From answers to a report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp

from wiener_sym._algebra.sampling import Point
from wiener_sym._checking.answers import (
    Answer,
    Items,
    Solved,
    compared_value,
    items_of,
    quantities,
    read_answer,
    require_quantity,
)
from wiener_sym._checking.comparison import AGREEING, agreement, compare
from wiener_sym._checking.conventions import conventions
from wiener_sym._checking.hints import wrong_hint
from wiener_sym._errors import ModelError
from wiener_sym._notation.printing import approximate, text
from wiener_sym._reports import CheckReport, CheckRow, Verdict

_POINTS = 12
_POINTS_WITHOUT_PROOF = 100


def check(solved: Solved, answers: Mapping[str, Any]) -> CheckReport:
    """Judge each answer against the result's quantity of that name."""
    if not answers:
        raise ModelError(f"There is nothing to check. Give an answer for one of {', '.join(quantities(solved))}.")
    for name in answers:
        require_quantity(solved, name)
    return CheckReport(tuple(_row(solved, name, value) for name, value in answers.items()))


def _row(solved: Solved, name: str, value: Any) -> CheckRow:
    expected = getattr(solved, name)
    if _is_same_object(value, expected):
        verdict, hint = Verdict.exact, ""
    else:
        verdict, hint = _judged(solved, name, read_answer(solved, name, value))
    return CheckRow(name, verdict, hint, _as_text(value), expected)


def _is_same_object(value: Any, expected: Any) -> bool:
    """The result's own value needs no reading, and may be longer than the reader allows."""
    if isinstance(value, tuple | list) and isinstance(expected, tuple):
        return len(value) == len(expected) and all(map(_is_same_object, value, expected))
    return isinstance(value, sp.Basic) and value == expected


def _as_text(value: Any) -> str:
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_as_text, value))}]"
    return text(value) if isinstance(value, sp.Basic) and not value.has(sp.Float) else str(value)


def _points(solved: Solved, answer: Answer, count: int) -> list[Point]:
    """Values that meet the conditions. A letter that the problem lacks gets arbitrary ones."""
    known = solved.parameters | solved.conditions.parameters
    foreign = sorted(answer.letters - known, key=str)
    points = solved.conditions.points(count, known) if known else [{}] * (3 if foreign else 1)
    return [
        point | {letter: sp.Rational(7 + 4 * turn, 23 + 6 * place) for place, letter in enumerate(foreign)}
        for turn, point in enumerate(points)
    ]


def _is_cut_short(answer: Answer, truth: Items) -> bool:
    """Whether it is plain decimals, each of which is the true value with its later digits dropped."""
    units = {decimal.symbol: decimal.unit for decimal in answer.decimals}
    for item, printed, true in zip(answer.items, answer.as_printed, truth, strict=True):
        unit = units.get(item.as_coeff_Mul()[1])
        if unit is None or not (true.is_number and true.is_real and 0 <= abs(true.evalf(50)) - abs(printed) < unit):
            return False
    return True


def _judged(solved: Solved, name: str, answer: Answer) -> tuple[Verdict, str]:
    truth, conditions = items_of(compared_value(solved, name)), solved.conditions
    points = _points(solved, answer, _POINTS)
    verdict = compare(answer, truth, conditions, points)
    if verdict not in (Verdict.exact, Verdict.wrong) and solved.parameters:
        # Without a proof, the answer may yet fail in a corner of the conditions.
        more = _points(solved, answer, _POINTS_WITHOUT_PROOF)
        if failing := next(([p] for p in more if agreement(answer, truth, [p]) is Verdict.wrong), None):
            verdict, points = Verdict.wrong, failing + points
    if verdict is Verdict.close:
        fault = "cut short and not rounded" if _is_cut_short(answer, truth) else "not correctly rounded"
        return verdict, f"Near, but {fault}: the value is {approximate(getattr(solved, name))}."
    if verdict in AGREEING:
        return verdict, ""
    unproved = "No difference was found in the numbers, but no proof of equality either. Try a simpler form."
    for sentence, other in conventions(name, answer, truth, points) if verdict is Verdict.wrong else ():
        under_convention = compare(answer, other, conditions, points)
        if under_convention in AGREEING:
            return Verdict.equivalent, sentence
        if under_convention is Verdict.undecided:
            return under_convention, f"{sentence} {unproved}"
    if verdict is Verdict.undecided or not points:
        return Verdict.undecided, unproved
    return verdict, wrong_hint(solved, name, answer, truth, points)
