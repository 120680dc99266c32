"""How answers for a linear predictor are read, and their slips."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import Any

import sympy as sp

from wiener_sym._algebra.numeric.conjugates import conjugated, mirrored_formula
from wiener_sym._checking.question import Convention, Question, Rules
from wiener_sym._checking.reading.answer import Answer, Items, Known, flattened
from wiener_sym._checking.reading.left_sides import Indices
from wiener_sym._kinds.filter.answers.conjugate_slips import CONJUGATE_SLIPS
from wiener_sym._kinds.filter.answers.mean_slips import MEAN_SLIPS
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._kinds.predictor.solving import Predictor, solve_predictor
from wiener_sym._records import Value
from wiener_sym._results.quantity import Slip
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._symbols import z

_Question = Question[Predictor]

_CONVENTIONS, _SLIPS = Rules(), Rules()


class PredictorQuestion(_Question):
    def read(self, value: object, known: Known) -> Answer:
        answer = super().read(value, known)
        is_row = self.shape is Shape.FUNCTION and self.habits.is_list_of_lags(self.habits.tokens(value, known))
        return replace(answer, is_row=is_row)

    def indices(self, count: int, tokens: object) -> Indices | None:
        order = self.solved.order
        if self.name == "errors":
            first = 1 if count <= order else 0
            return Indices([list(range(first, first + count))], f"be the orders, from 0 or 1 up to {order}")
        if self.name == "coefficients":
            # Durbin's phi_21 is the first coefficient of order 2.
            return Indices.counted(count).also(10 * order + i for i in range(1, count + 1))
        return super().indices(count, tokens)

    def conventions(self) -> Rules:
        return _CONVENTIONS

    def slips(self) -> Rules:
        return _SLIPS


@_CONVENTIONS.of("errors")
def _from_order_one(_question: _Question, _answer: Answer, truth: Items, _points: object) -> Iterator[Convention]:
    yield Convention("This leaves out P_0, the variance.", truth[1:])


def _of_the_filter(question: _Question, name: str) -> Question[Any]:
    return Question(WienerFilter(question.solved.fir), WienerFilter._declared[name])


@_SLIPS.of("coefficients", "mse")
def _unconjugated(question: _Question) -> Iterator[Slip]:
    return CONJUGATE_SLIPS.apply(_of_the_filter(question, "taps" if question.shape is Shape.LIST else "mse"))


@_SLIPS.of("offset")
def _of_the_offset(question: _Question) -> Iterator[Slip]:
    return MEAN_SLIPS.apply(_of_the_filter(question, "offset"))


@_SLIPS.of("coefficients")
def _of_the_coefficients(question: _Question) -> Iterator[Slip]:
    predictor, negated = question.solved, tuple(-c for c in question.truth)
    signs = "These are the a_i of the error filter. The predictor's coefficients have the opposite sign."
    yield Slip("opposite-sign", signs, lambda: negated)
    yield Slip("opposite-sign", f"{signs} They do not include the leading 1.", lambda: (sp.S.One, *negated))
    sentence = "These are the coefficients in reversed order: c_1 weighs x(n-1)."
    yield Slip("reversed-order", sentence, lambda: predictor.coefficients[::-1])
    sentence = "These are the reflection coefficients. Each order also updates the earlier coefficients."
    stages = partial(Slip, "reflections-for-coefficients", sentence)
    yield stages(lambda: predictor.reflection_coefficients)
    yield stages(lambda: tuple(-value for value in predictor.reflection_coefficients))


@_SLIPS.of("error_filter")
def _of_the_error_filter(question: _Question) -> Iterator[Slip]:
    A, order = question.truth, question.solved.order
    yield Slip(
        "opposite-sign",
        "The signs are wrong: the error filter is A(z) = 1 - H(z), for the predictor H(z).",
        lambda: 2 - A,
    )
    yield Slip(
        "predictor-for-error-filter", "This is the predictor H(z). The error filter is A(z) = 1 - H(z).", lambda: 1 - A
    )
    yield Slip("inverted", "This is 1/A(z), which makes the process from its innovations.", lambda: 1 / A)
    yield Slip("backward-error", "This is the filter of the backward error.", lambda: mirrored_formula(A) / z**order)


@_SLIPS.of(Trait.REFLECTIONS)
def _of_the_reflections(question: _Question) -> Iterator[Slip]:
    sentence = "These are the coefficients of the last order. k_m is the last coefficient at order m."
    yield Slip("reflections-for-coefficients", sentence, lambda: question.solved.coefficients)
    yield Slip("reversed-order", "These are in reversed order.", lambda: question.truth[::-1])


@_SLIPS.of("mse", "errors")
def _of_the_errors(question: _Question) -> Iterator[Slip]:
    predictor, power = question.solved, question.solved.errors[0]

    def with_steps(step: Callable[[sp.Expr, sp.Expr], sp.Expr]) -> Callable[[], Value]:
        def value() -> Value:
            errors = tuple(accumulate(predictor.reflection_coefficients, step, initial=power))
            return errors if question.shape is Shape.LIST else errors[-1]

        return value

    sentence = "k_m was not squared: each order multiplies the error by 1 - k_m^2."
    yield Slip("reflection-not-squared", sentence, with_steps(lambda error, k_m: error * (1 + k_m)))
    yield Slip("reflection-not-squared", sentence, with_steps(lambda error, k_m: error * (1 - k_m)))
    if predictor.is_complex:
        sentence = "A conjugate is missing: each order multiplies the error by 1 - |k_m|^2, not by 1 - k_m^2."
        yield Slip("conjugate-in-error", sentence, with_steps(lambda error, k_m: error * (1 - k_m**2)))
    sentence = "Each order multiplies the error before it by 1 - k_m^2, not R(0)."
    yield Slip("errors-not-chained", sentence, with_steps(lambda _, k_m: power * (1 - k_m * conjugated(k_m))))
    sentence = "This is relative to R(0). The recursion starts from P_0 = R(0), not from 1."
    yield Slip("normalised", sentence, lambda: tuple(error / power for error in flattened(question.truth)))


@_SLIPS.of(Shape.ROOTS)
def _reciprocals(question: _Question) -> Iterator[Slip]:
    sentence = "These are the reciprocals: solve A(z) = 0 for z, not for 1/z."
    yield Slip("reciprocal-roots", sentence, lambda: tuple(1 / root for root in question.truth))


@_SLIPS.of()
def _other_orders(question: _Question) -> Iterator[Slip]:
    predictor = question.solved

    def at_order(order: int) -> Value:
        return question.truth_for(solve_predictor(predictor.process, order))

    for order in filter(None, (predictor.order - 1, predictor.order + 1)):
        yield Slip("order-off-by-one", f"This is for order {order}, not {predictor.order}.", partial(at_order, order))
