"""Sums, products and powers that equal SymPy's own, but print with a legend for their named constants."""

from collections.abc import Callable
from functools import partial
from typing import Any, SupportsIndex

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import outer_atoms
from wiener_sym._printing.exact_text import PrintedTogether
from wiener_sym._printing.legends import with_legend
from wiener_sym._printing.style import Style
from wiener_sym._publishing import entry_point
from wiener_sym._records import Value
from wiener_sym._symbols import CONTINUOUS, DISCRETE, s, t


def as_it_stands(kind: type[sp.Expr], args: tuple[sp.Expr, ...]) -> sp.Expr:
    formula = sp.Expr.__new__(kind, *args)
    formula.is_commutative = True
    return formula


@entry_point
def _text(value: sp.Basic | tuple[sp.Basic, ...], style: Callable[[], Style] | None) -> str:
    whole = sp.Tuple(*value) if isinstance(value, tuple) else sp.Tuple(value)
    if not outer_atoms(whole, Constant):
        return sp.sstr(value)
    return with_legend(value, style() if style else Style(time=CONTINUOUS if whole.has(s, t) else DISCRETE))


class StandIn:
    """``func`` is the class of SymPy's that it stands in for. ``explained`` prints it with its result's names."""

    args: tuple[sp.Expr, ...]
    func: type[sp.Expr]
    explained: Callable[[], str] | None = None

    def __new__(cls, *args: sp.Expr, **options: bool) -> sp.Expr:
        return cls.func(*args, **options)

    @classmethod
    def _from_args(cls, *args: object, **options: object) -> sp.Expr:
        return cls.func._from_args(*args, **options)

    @property
    def _plain(self) -> sp.Expr:
        return as_it_stands(self.func, self.args)

    def __eq__(self, other: object) -> bool:
        return bool(self._plain == (other._plain if isinstance(other, StandIn) else other))

    def __hash__(self) -> int:
        return hash(self._plain)

    def __repr__(self) -> str:
        return self.explained() if self.explained else _text(self._plain, None)

    __str__ = __repr__

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        return self.func, self.args


# SymPy sorts, hashes and prints by the name of the class, so these keep the names of their bases.
class Add(StandIn, sp.Add):
    func = sp.Add


class Mul(StandIn, sp.Mul):
    func = sp.Mul


class Pow(StandIn, sp.Pow):
    func = sp.Pow


_STAND_INS = {kind.func: kind for kind in (Add, Mul, Pow)}


def explaining(value: Value, style: Callable[[], Style] | None) -> Value:
    """Return an equal value that says what its named constants are when it is printed."""
    if type(value) is tuple:
        items = tuple(explaining(item, style) for item in value)
        if all(new is old for new, old in zip(items, value, strict=True)):
            return value
        twin: Any = PrintedTogether(items)
    elif not isinstance(value, sp.Add | sp.Mul | sp.Pow | Constant) or not outer_atoms(value, Constant):
        return value
    elif isinstance(value, Constant):
        twin = sp.Expr.__new__(type(value), *value.args)
    else:
        twin = as_it_stands(_STAND_INS.get(type(value), type(value)), value.args)
    twin.explained = partial(_text, value, style)
    return twin
