"""From answers to a report."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, cast

import sympy as sp

from wiener_sym._checking.comparing.comparison import AGREEING, compare, is_ruled_out
from wiener_sym._checking.comparing.slack import roughly, with_given_numbers_exact
from wiener_sym._checking.conventions import conventions
from wiener_sym._checking.hints import wrong_hint
from wiener_sym._checking.own_output import is_own_value
from wiener_sym._checking.question import Question
from wiener_sym._checking.reading.answer import Answer, Items, items_of
from wiener_sym._checking.readings import readings
from wiener_sym._effort import within_work
from wiener_sym._errors import ModelError, WienerError
from wiener_sym._printing.one_line import text
from wiener_sym._records import Value
from wiener_sym._reporting import ACCEPTED, CheckReport, CheckRow, Verdict
from wiener_sym._results.declared import Declared
from wiener_sym._results.quantity import Borrowed
from wiener_sym._results.solved import Solved
from wiener_sym._symbols import Point, Time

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


def check(result: Declared[Any], answers: Mapping[str, object]) -> CheckReport:
    """Judge each answer against the result's quantity of that name."""
    if not answers:
        raise ModelError(f"There is nothing to check. Give an answer for one of {', '.join(result._quantities())}.")
    questions = [question_for(result, name) for name in answers]
    return CheckReport._of(map(partial(_row, result), questions, answers.values()), result._solved.posed_under.remarks)


def question_for(result: Declared[Any], name: str) -> Question[Any]:
    quantity = result._quantity(name, "check")
    if isinstance(quantity, Borrowed):
        return question_for(quantity.lender(result._solved), name)
    return cast(Question[Any], result._kind.load(quantity.question or result._kind.question)(result, quantity))


def _row(asked: Declared[Any], question: Question[Any], value: object) -> CheckRow:
    """Long rational values are worked out only for an answer that may be one of them."""
    given, result = as_text(value, question.time), question.result
    judgement = None if _LONG_NUMBER.search(given) else _best_reading(question, value)
    if judgement is None or (
        judgement.verdict is Verdict.undecided and result._in_full()._solved is not question.solved
    ):
        judgement = _best_reading(replace(question, result=result._in_full()), value)

    def hint() -> str:
        return asked._style().notation.respelt(judgement.hint)

    return CheckRow(question.name, judgement.verdict, hint, given, lambda: result._written_out(question.quantity))


def _best_reading(question: Question[Any], value: object) -> _Judgement:
    result = question.result
    if is_own_value(value, result._as_listed(question.quantity), question.time, result._restored):
        return _Judgement(Verdict.exact)
    found = []
    for reading in readings(question, value):
        judgements = (_judged(question, claim) for claim in reading.claims)
        worst = max(judgements, key=_badness, default=_Judgement(Verdict.wrong))
        if reading.constant is not None:
            worst = max(worst, _judged_constant(question, *reading.constant), key=_badness)
        if reading.misnaming:
            said = worst.explain if worst.verdict is Verdict.wrong else str
            worst = _Judgement(Verdict.wrong, said, reading.misnaming)
        if reading.uses_printed_names:
            worst = worst._replace(remark=f"{worst.remark} {_PRINTED_NAMES}".lstrip())
        found.append(worst)
        if worst.verdict in ACCEPTED:
            return worst
    return next((each for each in found if each.verdict is Verdict.undecided), found[0])


def _judged_constant(equation: Question[Any], built_up: Question[Any], constant: Answer) -> _Judgement:
    """Judge the constant term of an equation by the quantity that it builds up to."""
    judgement = _judged(built_up, constant)

    def explain() -> str:
        own = f"The constant term is off. {judgement.explain().replace('value is', f'{built_up.name} is', 1)}"
        if judgement.verdict is Verdict.wrong:
            return f"The right value is {equation.printed()}. {own}"
        return own

    return judgement._replace(explain=explain)


def _badness(judgement: _Judgement) -> int:
    return (*AGREEING, Verdict.equivalent, Verdict.undecided, Verdict.coarse, Verdict.wrong).index(judgement.verdict)


def as_text(value: object, time: Time) -> str:
    if isinstance(value, tuple | list):
        return f"[{', '.join(as_text(item, time) for item in value)}]"
    return text(value, time) if isinstance(value, sp.Basic) and not value.has(sp.Float) else str(value)


def _points(solved: Solved, answer: Answer, count: int) -> list[Point]:
    """Give values that meet the conditions. A letter that the problem lacks gets arbitrary ones."""
    known = solved.parameters | solved.conditions.parameters
    foreign = sorted(answer.letters - known, key=str)
    points = solved.conditions.points(count, known) if known else [{}] * (3 if foreign else 1)
    return [
        point | {letter: sp.Rational(7 + 4 * turn, 23 + 6 * place) for place, letter in enumerate(foreign)}
        for turn, point in enumerate(points)
    ]


def _is_cut_short(answer: Answer, truth: Items) -> bool:
    """Tell whether it is plain decimals, each of which is the true value with its later digits dropped."""
    units = {decimal.symbol: decimal.unit for decimal in answer.decimals}
    for item, printed, true in zip(answer.items, answer.as_printed, truth, strict=True):
        unit = units.get(item.as_coeff_Mul()[1])
        if unit is None or not (true.is_number and true.is_real and 0 <= abs(true.evalf(50)) - abs(printed) < unit):
            return False
    return True


def _counts_by_channel(value: Value) -> tuple[int, ...]:
    if isinstance(value, sp.MatrixBase):
        return (value.cols,) * value.rows if value.cols > 1 else ()
    return tuple(len(own) for own in value if isinstance(own, tuple)) if isinstance(value, tuple) else ()


def _judged(asked: Question[Any], as_read: Answer) -> _Judgement:
    question, solved = asked.as_answered(as_read), asked.solved
    value, conditions = question.truth, solved.conditions
    truth = items_of(value)
    answer = with_given_numbers_exact(as_read, conditions.given_numbers)
    points = _points(solved, answer, _POINTS)
    printed = question.printed

    if (counts := _counts_by_channel(value)) and answer.counts not in ((), counts):
        right, given = (", ".join(map(str, each)) for each in (counts, answer.counts))
        lengths = f"The {'channels' if isinstance(value, tuple) else 'rows'} should have {right} values, not {given}."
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
    for sentence, other in conventions(question, answer, truth, points) if verdict is Verdict.wrong else ():
        under_convention = compare(answer, other, conditions, points)
        if under_convention in AGREEING:
            return _Judgement(Verdict.equivalent, remark=sentence)
        if under_convention is Verdict.undecided:
            return _Judgement(under_convention, remark=f"{sentence} {unproved}")
    if verdict is Verdict.undecided or not points:
        return _Judgement(Verdict.undecided, remark=unproved)
    return _Judgement(verdict, lambda: wrong_hint(question, answer, roughly(as_read), truth, points))
