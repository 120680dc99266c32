"""What all results have."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, Self, cast

import sympy as sp

from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._extras import Axes, Figure
from wiener_sym._interface.algebra import WithAlgebra
from wiener_sym._interface.inputs import FormulaLike, conditions_for, read_substitution
from wiener_sym._interface.outputs import public_conditions
from wiener_sym._limits import checked_digits
from wiener_sym._printing.document import Document
from wiener_sym._printing.rendering import Displayed
from wiener_sym._publishing import entry_point, public
from wiener_sym._records import Value
from wiener_sym._reporting import CheckReport, VerificationReport, VerificationRow
from wiener_sym._results.quantity import Borrowed, Quantity
from wiener_sym._results.solved import S

_POINTS_VERIFIED = 4


@public
class Result(WithAlgebra[S], Displayed):
    @entry_point
    def _attribute(self, quantity: Quantity[S, Any]) -> Value:
        """Work the value out when it is first read, in the user's own symbols."""
        if quantity.name not in vars(self):
            vars(self)[quantity.name] = self._restored(self._written_out(quantity))
        return vars(self)[quantity.name]

    @cached_property
    def conditions(self) -> tuple[sp.Rel, ...]:
        """Relations on the parameters, under all of which the result holds."""
        return public_conditions(self._solved.conditions)

    def subs(self, values: Mapping[str | sp.Symbol, FormulaLike]) -> Self:
        """Solve the problem again with those values, which must meet the model's conditions and ``assume=``.

        It is solved also where only this result's formulas fail, as when two poles meet.
        """
        solved = self._solved
        point, formulas = read_substitution(values, solved.parameters | solved.solved_under.parameters, solved.time)
        left = conditions_for(None, *formulas, given=solved.posed_under.substituted(point))
        try:
            return type(self)(cast(S, solved.substituted(point, left)))
        except ModelError:
            # The condition that the values break, if there is one, says more than the solver can.
            solved.solved_under.substituted(point)
            raise

    def verify(self, digits: int = 30, show: str | Iterable[str] = ()) -> VerificationReport:
        """Check the result independently in mpmath, at several values of the parameters if there are any.

        The quantities that come only on request are checked if they have been read, or if ``show`` names them.
        """
        names = list(self._usual([*self._named(show), *vars(self)]))
        return VerificationReport(tuple(self._verified(names, checked_digits(digits))))

    def _verified(self, names: list[str], digits: int) -> list[VerificationRow]:
        from wiener_sym._verification import verify

        parameters = self._solved.parameters
        points = self._solved.conditions.points(_POINTS_VERIFIED, parameters) if parameters else [{}]
        if not points:
            raise UndecidedError("No values that meet the conditions were found. Use subs(), then verify that.")
        lent, own = defaultdict[Any, list[str]](list), list[str]()
        for name, quantity in self._usual(names).items():
            (lent[quantity.lender] if isinstance(quantity, Borrowed) else own).append(name)
        rows: list[VerificationRow] = []
        for record, served in self._records(self._claims(own), points):
            rows += verify(record, self._checks_of(record, names), served, digits).rows
        for lender, borrowed in lent.items():
            rows += [row for row in lender(self._solved)._verified(borrowed, digits) if row not in rows]
        return rows

    @cached_property
    def derivation(self) -> Derivation:
        """The worked solution."""
        return self.derive()

    def derive(
        self,
        notation: Mapping[str, str] | None = None,
        detail: Literal["full", "brief"] = "full",
        method: Literal["monic", "elimination", "levinson"] | None = None,
        show: str | Iterable[str] = (),
    ) -> Derivation:
        """Give the worked solution, with a step for each further quantity that ``show`` names.

        ``notation`` names roles, as in {"spectrum": "P", "taps": "w", "mse": "xi_min"}. The others are correlation,
        transfer, step, lag, time and brackets. A "brief" page has the numbered results and hardly any prose.
        The ``method`` "monic" keeps sigma^2 apart from the spectral factor, and the other two solve for FIR taps.
        """
        from wiener_sym._derivation.routes import Task, derive
        from wiener_sym._interface.manner import read_manner

        manner = read_manner(notation, detail, method)
        self._require_method(manner.method)
        return derive(Task(self._in_notation(manner.notation), self._named(show), manner))[0]

    def _require_method(self, method: str | None) -> None:
        if method not in (None, *self._methods()):
            choices = f"It takes {' or '.join(self._methods())}." if self._methods() else "It has only one way."
            why = " Levinson's recursion is for FIR taps on one channel, with no gaps." * (method == "levinson")
            raise ModelError(f"The method {method} does not go with this result: {self._title()}.{why} {choices}")

    def check(self, /, **answers: FormulaLike) -> CheckReport:
        """Judge answers, each given under the name of one of this result's attributes."""
        from wiener_sym._checking.judge import check

        return check(self, answers)

    def _document(self) -> Document:
        return self._summary()


@public
class PlottedResult(Result[S]):
    def plot(self, kind: str | None = None, ax: Axes | None = None) -> Figure:
        """Draw all the panels, or one such as "poles" or "surface", into ``ax`` if given. Gives the figure."""
        from wiener_sym._plots.drawing import plot

        return plot(self._subject(), kind, ax)

    def _subject(self) -> Any:
        subject = self._kind.load(cast(str, self._kind.plot))(self._solved)
        return replace(subject, notation=self._style().notation)
