"""Values on their way back to the user."""

from collections.abc import Callable

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.systems.matrices import matrix_of
from wiener_sym._interface.careful_formula import with_careful_evaluation
from wiener_sym._interface.stand_ins import explaining
from wiener_sym._printing.long_numbers import printable
from wiener_sym._printing.style import Style
from wiener_sym._records import Roc, Strip, Value


def restored(value: Value, conditions: Conditions, style: Callable[[], Style] | None = None) -> Value:
    """Put the user's own symbols back in the place of the plain ones. ``style`` has the names of the constants."""
    return explaining(_in_own_symbols(value, conditions), style)


def _in_own_symbols(value: Value, conditions: Conditions) -> Value:
    if isinstance(value, Roc | Strip):
        return type(value)(*(_in_own_symbols(edge, conditions) for edge in value))
    if isinstance(value, tuple):
        return tuple(_in_own_symbols(item, conditions) for item in value)
    if isinstance(value, sp.MatrixBase):
        return matrix_of(value.tolist(), lambda entry: _in_own_symbols(entry, conditions))
    if isinstance(value, sp.Eq):
        return sp.Eq(*(_in_own_symbols(side, conditions) for side in value.args), evaluate=False)
    own = {plain: symbol for plain, symbol in conditions.own_symbols.items() if plain != symbol}
    return with_careful_evaluation(printable(value.xreplace(own) if own else value))


def public_conditions(conditions: Conditions) -> tuple[sp.Rel, ...]:
    """Give the relations, less those that the user's own symbols already carry."""
    relations = (relation.xreplace(conditions.own_symbols) for relation in conditions.stated())
    return tuple(relation for relation in relations if relation is not sp.true)
