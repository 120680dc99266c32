"""From answers to a report."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._checking.answers import (
    EQUATIONS,
    Answer,
    Items,
    items_of,
    quantities,
    require_quantity,
    time_of,
    truth_for,
)
from wiener_sym._checking.comparison import AGREEING, compare, is_ruled_out
from wiener_sym._checking.conventions import conventions
from wiener_sym._checking.hints import wrong_hint
from wiener_sym._checking.own_output import is_own_value
from wiener_sym._checking.readings import readings
from wiener_sym._checking.slack import roughly, with_given_numbers_exact
from wiener_sym._effort import within_work
from wiener_sym._errors import ModelError, WienerError
from wiener_sym._printing.document import Document
from wiener_sym._printing.printing import approximate, text
from wiener_sym._records import Value
from wiener_sym._reporting import ACCEPTED, CheckReport, CheckRow, Verdict
from wiener_sym._symbols import Point, Time
from wiener_sym._theory.solved import Solved, as_listed, attribute, in_full

_LONG_NUMBER = re.compile(r"(?<![\d.])\d{60}")
_WORK_FOR_A_HINT = 30_000_000
_NO_HINT = "No hint could be worked out for this answer."
_TOO_COARSE = (
    "The decimals may be correctly rounded, but they are too few: as printed, the answer is over 5 % off, or has a "
    "pole on the wrong side. Give more digits."
)
_POINTS = 12
_POINTS_WITHOUT_PROOF = 100
_PRINTED_NAMES = (
    "Letters that the problem does not have were read as the names in the printed result. "
    "To give them another meaning, end the answer with a clause such as: where alpha = 0.5."
)


class _Judgement(NamedTuple):
    verdict: Verdict
    explain: Callable[[], str] = str
    remark: str = ""

    @property
    def hint(self) -> str:
        explanation = None
        with suppress(WienerError):
            explanation = within_work(_WORK_FOR_A_HINT, self.explain)
        return f"{_NO_HINT if explanation is None else explanation} {self.remark}".strip()


def check(solved: Solved, answers: Mapping[str, object], summary: Callable[[], Document]) -> CheckReport:
    """Judge each answer against the result's quantity of that name. ``summary`` makes the result's printed page."""
    if not answers:
        raise ModelError(f"There is nothing to check. Give an answer for one of {', '.join(quantities(solved))}.")
    for name in answers:
        require_quantity(solved, name)
    rows = (_row(solved, name, value, summary) for name, value in answers.items())
    return CheckReport._of(rows, solved.posed_under.remarks)


def _row(solved: Solved, name: str, value: object, summary: Callable[[], Document]) -> CheckRow:
    """Long rational values are worked out only for an answer that may be one of them."""
    given = as_text(value, time_of(solved))
    judgement = None if _LONG_NUMBER.search(given) else _best_reading(solved, name, value, summary)
    if judgement is None or (judgement.verdict is Verdict.undecided and in_full(solved) is not solved):
        judgement = _best_reading(in_full(solved), name, value, summary)
    return CheckRow(name, judgement.verdict, lambda: judgement.hint, given, lambda: attribute(solved, name))


def _best_reading(solved: Solved, name: str, value: object, summary: Callable[[], Document]) -> _Judgement:
    if is_own_value(value, as_listed(solved, name, getattr(solved, name)), time_of(solved)):
        return _Judgement(Verdict.exact)
    found = []
    for reading in readings(solved, name, value, summary):
        judgements = (_judged(solved, name, claim) for claim in reading.claims)
        worst = max(judgements, key=_badness, default=_Judgement(Verdict.wrong))
        if reading.offset is not None:
            worst = max(worst, _judged_constant(solved, name, reading.offset), key=_badness)
        if reading.misnaming:
            said = worst.explain if worst.verdict is Verdict.wrong else str
            worst = _Judgement(Verdict.wrong, said, reading.misnaming)
        if reading.uses_printed_names:
            worst = worst._replace(remark=f"{worst.remark} {_PRINTED_NAMES}".lstrip())
        found.append(worst)
        if worst.verdict in ACCEPTED:
            return worst
    return next((each for each in found if each.verdict is Verdict.undecided), found[0])


def _judged_constant(solved: Solved, name: str, offset: Answer) -> _Judgement:
    """The constant term of an equation, by the offset that it builds up to."""
    judgement = _judged(solved, "offset", offset)

    def explain() -> str:
        equation = approximate(getattr(solved, name), time=offset.time)
        whole = f"The right value is {equation}. " * (judgement.verdict is Verdict.wrong)
        return f"{whole}The constant term is off. {judgement.explain().replace('value is', 'offset is', 1)}"

    return judgement._replace(explain=explain)


def _badness(judgement: _Judgement) -> int:
    return (*AGREEING, Verdict.equivalent, Verdict.undecided, Verdict.coarse, Verdict.wrong).index(judgement.verdict)


def as_text(value: object, time: Time) -> str:
    if isinstance(value, tuple | list):
        return f"[{', '.join(as_text(item, time) for item in value)}]"
    return text(value, time) if isinstance(value, sp.Basic) and not value.has(sp.Float) else str(value)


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


def _counts_by_channel(value: Value) -> tuple[int, ...]:
    return tuple(len(own) for own in value if isinstance(own, tuple)) if isinstance(value, tuple) else ()


def _judged(solved: Solved, name: str, as_read: Answer) -> _Judgement:
    value, conditions = truth_for(solved, name, as_read), solved.conditions
    truth, shown = items_of(value), getattr(solved, name) if name in EQUATIONS else value
    if any(item.has(GivenLags) for item in truth):
        raise ModelError("The autocorrelation is known at a few lags only. Answer with a list: R(0), R(1), ...")
    answer = with_given_numbers_exact(as_read, conditions.given_numbers)
    points, printed = _points(solved, answer, _POINTS), partial(approximate, shown, time=answer.time)
    if (counts := _counts_by_channel(value)) and answer.counts not in ((), counts):
        lengths = (
            f"The channels should have {', '.join(map(str, counts))} values, not {', '.join(map(str, answer.counts))}."
        )
        return _Judgement(Verdict.wrong, lambda: f"The right value is {printed()}. {lengths}")
    verdict = compare(answer, truth, conditions, points)
    if verdict not in (Verdict.exact, Verdict.wrong) and solved.parameters:
        # Without a proof, the answer may yet fail in a corner of the conditions.
        more = _points(solved, answer, _POINTS_WITHOUT_PROOF)
        if failing := next(([p] for p in more if is_ruled_out(answer, truth, p)), None):
            verdict, points = Verdict.wrong, failing + points
    if verdict is Verdict.close:
        fault = "cut short and not rounded" if _is_cut_short(answer, truth) else "not correctly rounded"
        return _Judgement(verdict, lambda: f"Near, but {fault}: the value is {printed()}.")
    if verdict is Verdict.coarse:
        return _Judgement(verdict, lambda: f"{_TOO_COARSE} The value is {printed()}.")
    if verdict in AGREEING:
        return _Judgement(verdict)
    unproved = "No difference was found in the numbers, but no proof of equality either. Try a simpler form."
    for sentence, other in conventions(solved, name, answer, truth, points) if verdict is Verdict.wrong else ():
        under_convention = compare(answer, other, conditions, points)
        if under_convention in AGREEING:
            return _Judgement(Verdict.equivalent, remark=sentence)
        if under_convention is Verdict.undecided:
            return _Judgement(under_convention, remark=f"{sentence} {unproved}")
    if verdict is Verdict.undecided or not points:
        return _Judgement(Verdict.undecided, remark=unproved)
    return _Judgement(verdict, lambda: wrong_hint(solved, name, shown, answer, roughly(as_read), truth, points))
