"""What a result can do with any formula in its letters and named constants. Each method's code loads on first use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._errors import ModelError
from wiener_sym._interface.inputs import FormulaLike, parameter_named, whole_number
from wiener_sym._interface.outputs import restored
from wiener_sym._interface.stand_ins import StandIn
from wiener_sym._limits import SERIES_ORDER
from wiener_sym._publishing import public
from wiener_sym._reading.values.readers import read_rational, read_scalar
from wiener_sym._results.declared import Declared
from wiener_sym._results.solved import S
from wiener_sym._summaries.lettering import Lettering

_INFINITIES = {"oo": sp.oo, "inf": sp.oo, "infinity": sp.oo, "∞": sp.oo}


@public
class WithAlgebra(Declared[S]):
    """Each method takes a formula, or a tuple or a matrix of them, or the name of an attribute."""

    def simplify(self, value: Any) -> Any:
        """Give the shortest form that is found under the result's conditions."""
        from wiener_sym._algebra.calculus.simplifying import simplified

        return self._mapped(simplified, value)

    def limit(self, value: Any, parameter: str | sp.Symbol, point: FormulaLike) -> Any:
        """Give the limit as a parameter tends to a point, or to "oo", from where the conditions let it come."""
        from wiener_sym._algebra.calculus.limits import limit_of

        letter, target = self._approach(parameter, point)
        return self._mapped(lambda formula, conditions: limit_of(formula, letter, target, conditions), value)

    def series(self, value: Any, parameter: str | sp.Symbol, point: FormulaLike = 0, order: int = 6) -> Any:
        """Give the terms below that order and an O(...) for the rest, as SymPy does. Powers may be fractions."""
        from wiener_sym._algebra.calculus.limits import series_of

        letter, target = self._approach(parameter, point)
        SERIES_ORDER.check(abs(count := whole_number(order, "The order of a series")))
        return self._mapped(lambda formula, conditions: series_of(formula, letter, target, count, conditions), value)

    def minimal_polynomial(self, value: Any, variable: str | sp.Symbol = "y") -> Any:
        """Give the irreducible polynomial in that variable, over the parameters, that has the value as a root."""
        from wiener_sym._algebra.calculus.algebraic import minimal_polynomial

        own = variable if isinstance(variable, sp.Symbol) else sp.Symbol(str(variable))
        if not own.name.lstrip("_").isidentifier():
            raise ModelError(f"The variable of the polynomial must be a letter, not {own.name[:40]!r}.")

        def polynomial(formula: sp.Expr, conditions: Conditions) -> sp.Expr:
            if own.name in map(str, formula.free_symbols):
                raise ModelError(f"The value has its own {own}. Choose another letter for the polynomial.")
            return minimal_polynomial(formula, own, conditions)

        return self._mapped(polynomial, value)

    def named(self, value: Any) -> tuple[Any, dict[sp.Symbol, sp.Expr]]:
        """Give the short formula that printing shows, and what each of its letters stands for."""
        from wiener_sym._summaries.short_formula import short_formula

        formulas: list[sp.Expr] = []

        def noted(formula: sp.Expr, _: Conditions) -> sp.Expr:
            formulas.append(formula)
            return formula

        self._mapped(noted, value)
        lettering, conditions = Lettering(self._letters()), self._solved.conditions
        page = self._summary(lettering)
        short, meanings = short_formula(formulas, page, lettering, self._style(), conditions)
        definitions = {letter: self._restored(meaning) for letter, meaning in meanings.items()}
        return self._mapped(lambda formula, _: short[formula], value), definitions

    def _restored(self, value: Any) -> Any:
        return restored(value, self._solved.solved_under, self._style_of_its_page)

    def _mapped(self, change: Callable[[sp.Expr, Conditions], sp.Expr], value: Any) -> Any:
        conditions = self._solved.conditions

        def each(item: Any) -> Any:
            if isinstance(item, str) and item in self._declared and item not in map(str, self._solved.parameters):
                return each(getattr(self, item))
            if isinstance(item, tuple | list):
                items = tuple(map(each, item))
                return type(item)(*items) if hasattr(item, "_fields") else items
            if isinstance(item, sp.MatrixBase):
                return item.applyfunc(each)
            if isinstance(item, sp.Eq):
                return sp.Eq(*map(each, item.args), evaluate=False)
            formula = self._plain(item)
            return formula if formula.is_infinite else change(formula, conditions)

        return self._restored(each(value))

    def _plain(self, value: Any) -> sp.Expr:
        """Read a formula, in the plain symbols that stand for the user's own."""
        if not isinstance(value, sp.Expr) or value.has(sp.Float):
            return read_rational(value, time=self._solved.time).expr
        plain = value._plain if isinstance(value, StandIn) else value
        names = {symbol.name: symbol for symbol in self._solved.parameters}
        return plain.xreplace({own: names[own.name] for own in value.free_symbols if own.name in names})

    def _approach(self, parameter: str | sp.Symbol, point: FormulaLike) -> tuple[sp.Symbol, sp.Expr]:
        solved = self._solved
        letters = solved.parameters | solved.conditions.parameters
        variables = {own.name: own for own in solved.time.variables if own.name not in map(str, letters)}
        letter = variables.get(str(parameter)) or parameter_named(parameter, letters)
        word = str(point).strip().lower()
        if (infinity := _INFINITIES.get(word.lstrip("+-"))) is not None:
            return letter, -infinity if word.startswith("-") else infinity
        target = read_scalar(point, time=solved.time).expr
        if target.has(letter, sp.I):
            raise ModelError(f"{letter} must tend to a real value that does not hold {letter} itself.")
        if letter.is_integer or letter in solved.conditions.integers:
            raise ModelError(f"{letter} is a whole number, so it can tend only to infinity. Use subs().")
        return letter, target
