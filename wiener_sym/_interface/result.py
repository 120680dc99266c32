"""What all results have."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, Self, TypeVar

import sympy as sp

from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._interface.inputs import FormulaLike, conditions_for, read_substitution
from wiener_sym._interface.outputs import public_conditions, restored
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._limits import checked_digits
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import public
from wiener_sym._records import Value
from wiener_sym._reporting import CheckReport, VerificationReport
from wiener_sym._summaries.results import result_summary
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import attribute, records_at
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.split import Split

_Record = TypeVar("_Record", Solution, Predictor, Factorization, Split, Statistics)

_POINTS_VERIFIED = 4


@public
@dataclass(frozen=True, eq=False, repr=False)
class Result(Displayed, Generic[_Record]):
    _solved: _Record

    def _value(self, name: str) -> Value:
        return restored(attribute(self._solved, name), self._solved.solved_under)

    @cached_property
    def conditions(self) -> tuple[sp.Rel, ...]:
        """Relations on the parameters, under all of which the result holds."""
        return public_conditions(self._solved.conditions)

    def subs(self, values: Mapping[str | sp.Symbol, FormulaLike]) -> Self:
        """The problem solved again with those values, which must meet the model's conditions and ``assume=``.

        It is solved also where only this result's formulas fail, as when two poles meet.
        """
        solved = self._solved
        point, formulas = read_substitution(
            values, solved.parameters | solved.solved_under.parameters, solved.posed_under.time
        )
        left = conditions_for(None, *formulas, given=solved.posed_under.substituted(point))
        try:
            return type(self)(solved.substituted(point, left))
        except ModelError:
            # The condition that the values break, if there is one, says more than the solver can.
            solved.solved_under.substituted(point)
            raise

    def verify(self, digits: int = 30) -> VerificationReport:
        """An independent numerical check in mpmath, at several values of the parameters if there are any."""
        from wiener_sym._verification import verify

        digits = checked_digits(digits)
        parameters = self._solved.parameters
        points = self._solved.conditions.points(_POINTS_VERIFIED, parameters) if parameters else [{}]
        if not points:
            raise UndecidedError("No values that meet the conditions were found. Use subs(), then verify that.")
        reports = (verify(record, served, digits) for record, served in records_at(self._solved, points))
        return VerificationReport(tuple(row for report in reports for row in report.rows))

    @cached_property
    def derivation(self) -> Derivation:
        """The worked solution."""
        from wiener_sym._derivation.routes import derive

        return derive(self._solved)[0]

    def check(self, /, **answers: FormulaLike) -> CheckReport:
        """Judge answers, each given under the name of one of this result's attributes."""
        from wiener_sym._checking import check

        return check(self._solved, answers, self._document)

    def _document(self) -> Document:
        return result_summary(self._solved)
