"""How answers are read where the count of taps is a letter."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

import sympy as sp

from wiener_sym._checking.comparing.comparison import fit_of_digits
from wiener_sym._checking.judge import question_for
from wiener_sym._checking.question import Question
from wiener_sym._checking.reading.answer import Answer, Known, items_of
from wiener_sym._effort import within_work
from wiener_sym._errors import WienerError
from wiener_sym._kinds.filter.any_length.proofs import is_zero
from wiener_sym._kinds.filter.any_length.result import AnyLengthFilter
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._reporting import Verdict
from wiener_sym._results.solved import at_point
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import Point
from wiener_sym._theory.filters.any_length.shapes import Sequences
from wiener_sym._theory.filters.any_length.solution import AnyLength

_WORK_FOR_A_PROOF = 15_000_000


class AnyLengthQuestion(Question[AnyLength]):
    def read(self, value: object, known: Known) -> Answer:
        answer = super().read(value, known)
        if self.shape is Shape.SEQUENCE:
            answer = replace(answer, items=tuple(map(self._on_its_lags, answer.items)))
        # The general prover does not see through powers with a count in them, so it is handed the proved form.
        return replace(answer, items=items_of(self.truth), decimals=()) if self._is_proved(answer) else answer

    def _on_its_lags(self, response: sp.Expr) -> sp.Expr:
        """A book gives the taps by a formula, and leaves it understood that they end."""
        (window,) = items_of(Sequences(self.solved.count, self.solved.first).window)
        if any(step.has(self.solved.count) for step in response.atoms(sp.Heaviside)):
            return response
        impulses, rest = sp.sift(sp.Add.make_args(response), lambda term: term.has(sp.KroneckerDelta), binary=True)
        return sp.Add(*impulses, window * sp.Add(*rest))

    def _is_proved(self, answer: Answer) -> bool:
        solved, (given,), truth = self.solved, answer.as_printed, items_of(self.truth)
        conditions, bases = solved.conditions, list(map(solved.write, solved.form.bases))
        if not answer.letters <= solved.parameters:
            return False
        exact = replace(answer, items=(given,), decimals=())
        with suppress(WienerError):
            if fit_of_digits(exact, truth, conditions.points(2, solved.parameters)) is not Verdict.wrong:
                difference, N, least = given - truth[0], solved.count, solved.form.least
                return bool(within_work(_WORK_FOR_A_PROOF, lambda: is_zero(difference, N, least, bases, conditions)))
        return False

    def at(self, point: Point) -> Any:
        """With a number for the count, the slips are those of the ordinary filter."""
        fixed, ordinary = cast(Any, at_point(self.solved, point)), cast(AnyLengthFilter, self.result)._ordinary
        return question_for(ordinary(fixed) if self.name in ordinary._declared else WienerFilter(fixed.fir), self.name)
