"""The ways in which books differ without being wrong."""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
from flint import ctx

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.numeric.at_points import ball_of
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._checking.question import Convention, Question, Rules
from wiener_sym._checking.reading.answer import Answer, Items
from wiener_sym._errors import WienerError
from wiener_sym._results.traits import LIKE_AMPLITUDE, Meaning, Shape, Trait
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Point, z

_FAR_BITS = 200
OTHER_SIGN = "These have the opposite sign, as in books where k_1 = +R_x(1)/R_x(0)."
_HERMITIAN = (
    "These are the conjugates, as in books that write the estimate as w^H x. Here it is the sum of h(i) x(n-i), "
    "so w = h*."
)


_COMMON = Rules()


def conventions(question: Question[Any], answer: Answer, truth: Items, points: Sequence[Point]) -> Iterator[Convention]:
    return (_COMMON + question.conventions()).apply(question, answer, truth, points)


@_COMMON.of(time=DISCRETE)
def _conjugated(question: Question[Any], answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    are_taps = question.quantity.has(Trait.CONJUGATED_IN_BOOKS) or answer.is_row
    if are_taps and question.solved.is_complex and (twins := tuple(map(conjugated, truth))) != truth:
        yield Convention(_HERMITIAN, twins)


@_COMMON.of(Shape.ROOTS, time=DISCRETE)
def _without_origin(question: Question[Any], answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    if 0 in truth and len(answer.counts) <= 1:
        sentence = f"This leaves out the {question.name} at the origin, z = 0, as many books do."
        yield Convention(sentence, tuple(root for root in truth if root != 0))


@_COMMON.of(Trait.REFLECTIONS)
def _negated(question: Question[Any], _answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    yield Convention(OTHER_SIGN, tuple(-value for value in truth))
    if question.solved.is_complex:
        yield Convention(f"{OTHER_SIGN} {_HERMITIAN}", tuple(-conjugated(value) for value in truth))


@_COMMON.of(Trait.FACTOR, time=CONTINUOUS)
def _negated_factor(question: Question[Any], _answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    if _has_gain(question):
        sentence = "This is our factor with the opposite sign. A spectral factor is fixed only up to that."
        yield Convention(sentence, (-truth[0],))


@_COMMON.of(Trait.FACTOR, time=DISCRETE)
def _other_factor(
    question: Question[Any], answer: Answer, truth: Items, points: Sequence[Point]
) -> Iterator[Convention]:
    if not points:
        return
    power = _power_between(answer.as_printed[0], truth[0], points[0])
    shift, shifted = "z" if power == 1 else f"z^{power}", z**power * truth[0]
    freedom = "A spectral factor is fixed only up to its sign and a power of z."
    if power:
        side, leaves_its_side = (
            ("anticausal", power < 0) if Meaning.MINUS in question.quantity.meanings else ("causal", power > 0)
        )
        caveat = f" This one is not {side}." if leaves_its_side else ""
        change = "an advance" if power > 0 else "a delay"
        yield Convention(f"This is {shift} times our factor, {change}. {freedom}{caveat}", (shifted,))
    if _has_gain(question):
        times = f" and times {shift}" if power else ""
        yield Convention(f"This is our factor with the opposite sign{times}. {freedom}", (-shifted,))
        if question.solved.is_complex and (phase := _phase_between(answer.as_printed[0], shifted)):
            sentence = f"This is our factor times a constant of modulus 1{times}. That leaves the spectrum as it is."
            yield Convention(sentence, (phase * shifted,))


def _has_gain(question: Question[Any]) -> bool:
    """Tell a factor from the monic one, whose sign is fixed."""
    return question.quantity.scaling == LIKE_AMPLITUDE


def _phase_between(given: sp.Expr, true: sp.Expr) -> sp.Expr | None:
    """Take the phase of their ratio at one point. Any constant of modulus 1 gives a factor, so none can do harm."""
    ratio = (given / true).xreplace({z: sp.Rational(101, 89)})
    if ratio.free_symbols or ratio.has(Constant, sp.zoo, sp.nan) or ratio == 0:
        return None
    ratio = sp.expand_complex(ratio)
    return ratio / sp.sqrt(sp.expand(ratio * conjugated(ratio)))


def _power_between(given: sp.Expr, true: sp.Expr, point: Point) -> int:
    """Find the power of z that their ratio behaves like far from the origin."""
    far = {**point, z: sp.Integer(2) ** _FAR_BITS}
    try:
        with ctx.workprec(1024):
            power = abs(ball_of(given, far) / ball_of(true, far)).log_base(2) / _FAR_BITS
    except WienerError:
        return 0
    return round(float(power)) if power.is_finite() else 0
