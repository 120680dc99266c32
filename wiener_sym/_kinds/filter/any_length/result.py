"""An FIR filter whose count of taps is a letter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn

import sympy as sp

from wiener_sym._algebra.facts.sampling import holds
from wiener_sym._errors import ModelError, NotOfThisFilter
from wiener_sym._interface.inputs import FormulaLike, lag_of, with_count
from wiener_sym._interface.result import PlottedResult, Result
from wiener_sym._kinds.filter.any_length.givens import AnyLengthGivens
from wiener_sym._kinds.filter.any_length.kind import ANY_LENGTH
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._printing.document import Block, Paragraph
from wiener_sym._publishing import public
from wiener_sym._reading import Formula, read_scalar
from wiener_sym._records import Record
from wiener_sym._results.declared import Stored
from wiener_sym._results.quantity import Checked, Quantity, Shown
from wiener_sym._results.traits import Meaning, Shape, Trait
from wiener_sym._summaries import alphabet, labels
from wiener_sym._summaries.models import as_posed, complex_remark, processes_of
from wiener_sym._summaries.parameter_lines import note_blocks
from wiener_sym._symbols import DISCRETE, Point
from wiener_sym._theory.filters.any_length.solution import AnyLength, require_unused
from wiener_sym._theory.filters.problem import Problem


def _knows_desired(solved: AnyLength) -> bool:
    return solved.problem.desired is not None


def needs_number(solved: AnyLength, what: str) -> str:
    N = solved.count
    return f'{what} needs a number for {N}. Give it one first, as in subs({{"{N}": 4}}) or --set {N}=4.'


def refuse_plot(solved: AnyLength) -> NoReturn:
    raise NotOfThisFilter(needs_number(solved, "A plot"))


@public
@dataclass(frozen=True, eq=False, repr=False)
class AnyLengthFilter(PlottedResult[AnyLength]):
    """The FIR Wiener filter on the lags 0 to N - 1, for a letter N. ``conditions`` says from which N on it holds.

    ``subs`` with a number for N gives a ``WienerFilter``, which has all the other quantities.
    """

    _kind = ANY_LENGTH
    _stored = Stored.of("filter of any length", "problem count", AnyLength.of)
    # The class of the result for a count that is a number.
    _ordinary: ClassVar[type[Result[Any]]] = WienerFilter

    impulse_response = Quantity[AnyLength, sp.Expr](
        "h(n), in the symbol n and the count.",
        Shape.SEQUENCE,
        check=Checked("response"),
        label=lambda _: labels.response_label(time=DISCRETE),
        shown=Shown(1, role=alphabet.GAIN),
        traits=(Trait.CONJUGATED_IN_BOOKS,),
        aliases=("h",),
    )
    transfer = Quantity[AnyLength, sp.Expr](
        "H(z), with its geometric sums in closed form. Their poles cancel, and there the formula is 0/0.",
        Shape.FUNCTION,
        check=Checked("transfer", beside=("impulse_response",)),
        label=lambda _: labels.TRANSFER,
        aliases=("H",),
    )
    mse = Quantity[AnyLength, sp.Expr](
        "The mean-square error, as a formula in the count.",
        Shape.NUMBER,
        check=Checked("error", when=_knows_desired, beside=("impulse_response",)),
        label=lambda _: labels.MSE,
        shown=Shown(2, when=_knows_desired),
        traits=(Trait.POWER,),
        aliases=("mmse", "J"),
        meanings=(Meaning.MSE, Meaning.PLUS),
    )

    def tap(self, i: FormulaLike) -> sp.Expr:
        """Give h(i) exactly, at a whole number or at a lag such as "N - 1"."""
        solved = self._solved
        lag = read_scalar(i, time=DISCRETE).expr if isinstance(i, str | sp.Expr) else sp.Integer(lag_of(i))
        whole = lag_of(lag if lag.is_number else lag.xreplace({solved.count: sp.S.Zero}).as_coeff_Add()[0])
        if lag - whole not in (0, solved.count):
            raise ModelError(f"A lag is a whole number, or {solved.count} plus one such as {solved.count} - 1.")
        return self._restored(solved.tap(lag))

    def subs(self, values: Mapping[str | sp.Symbol, FormulaLike]) -> Any:
        """Solve the problem again with those values. Any whole number for the count gives the ordinary result."""
        found = super().subs(values)
        return found if isinstance(found._solved, AnyLength) else self._ordinary(found._solved)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or hasattr(type(self), name) or not hasattr(self._ordinary, name):
                return object.__getattribute__(self, name)
            raise NotOfThisFilter(needs_number(self._solved, name))

    def _quantity(self, name: str, use: Any) -> Quantity[AnyLength, Any]:
        if name in self._ordinary._declared and name not in self._declared:
            raise ModelError(f"{needs_number(self._solved, name)} With a letter there are {', '.join(self._declared)}.")
        return super()._quantity(name, use)

    def _passage(self) -> Any:
        raise ModelError(needs_number(self._solved, "Filtering a process"))

    def _processes(self) -> Iterable[str]:
        return processes_of(self._solved.problem)

    def _title(self) -> str:
        return f"FIR Wiener filter with {self._solved.count} taps"

    def _remarks(self) -> Iterator[Block]:
        solved = self._solved
        if solved.is_complex:
            yield complex_remark("problem", solved.problem)
        if solved.has_offset:
            yield Paragraph(
                f"The estimate also adds a constant, for the means. {needs_number(self._solved, 'That offset')}"
            )
        yield from note_blocks(solved.conditions)

    def _introduction(self, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
        return [*as_posed(self._solved.problem, stated, is_optimal=True), Paragraph("The best filter is")]

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"count": self._solved.count.name}

    def _givens(self) -> AnyLengthGivens:
        solved, problem = self._solved, self._solved.problem
        observed, cross = (own.record(solved.solved_under) for own in (problem.observed, problem.cross))
        desired = None if problem.desired is None else problem.desired.record(solved.solved_under)
        return AnyLengthGivens(solved.count, solved.first, observed, cross, desired)

    def _records(self, claims: dict[str, Any], points: list[Point]) -> Iterator[tuple[Record[Any], list[Point]]]:
        # The least count is where a closed form is likeliest to fail.
        solved = self._solved
        edge = points[0] | {solved.count: sp.Integer(solved.form.least)}
        is_new = edge not in points and all(holds(fact, edge) for fact in solved.conditions.facts)
        return super()._records(claims, [edge] * is_new + points)


def counted(problem: Problem, count: Formula) -> Problem:
    """Add to the problem's conditions that the count is a positive integer."""
    require_unused(count.expr, problem)
    return replace(problem, conditions=with_count(count, problem.conditions))


def any_length_filter(problem: Problem, count: Formula) -> AnyLengthFilter:
    return AnyLengthFilter(AnyLength.of(counted(problem, count), count.expr))
