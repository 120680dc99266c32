"""Sums, products and powers that equal SymPy's own, but print with a legend for their named constants."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, SupportsIndex

import sympy as sp
from mpmath.libmp import prec_to_dps

from wiener_sym._algebra.calculus.slopes import derivative
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import outer_atoms
from wiener_sym._printing.legends import with_legend
from wiener_sym._printing.style import Style
from wiener_sym._publishing import entry_point
from wiener_sym._records import Roc, Strip, Value
from wiener_sym._symbols import CONTINUOUS, DISCRETE, s, t


def as_it_stands(kind: type[sp.Expr], args: tuple[sp.Expr, ...]) -> sp.Expr:
    formula = sp.Expr.__new__(kind, *args)
    formula.is_commutative = True
    return formula


@entry_point
def _texts(values: Sequence[sp.Basic], style: Callable[[], Style] | None) -> list[str]:
    if not outer_atoms(whole := sp.Tuple(*values), Constant):
        return list(map(sp.sstr, values))
    return with_legend(values, style() if style else Style(time=CONTINUOUS if whole.has(s, t) else DISCRETE))


def _kept_up(name: str) -> Callable[..., sp.Expr]:
    """Make an operation give a stand-in again."""

    def operation(self: "StandIn", *others: object) -> sp.Expr:
        plain = (each._plain if isinstance(each, StandIn) else each for each in others)
        result = getattr(self._plain, name)(*plain)
        return result if result is NotImplemented else self._again(result)

    return operation


class StandIn:
    """``func`` is the class of SymPy's that it stands in for. ``style`` gives its result's names for the constants.

    An item of a tuple is ``listed`` in names that it shares with the others, and under their one legend.
    """

    args: tuple[sp.Expr, ...]
    func: type[sp.Expr]
    style: Callable[[], Style] | None = None
    listed: Callable[[], str] | None = None

    # Just above SymPy's own, so that a plain formula on the left leaves the operation to this one.
    _op_priority = sp.Expr._op_priority + 0.001
    __add__, __radd__, __sub__, __rsub__ = map(_kept_up, ("__add__", "__radd__", "__sub__", "__rsub__"))
    __mul__, __rmul__, __truediv__, __rtruediv__ = map(_kept_up, ("__mul__", "__rmul__", "__truediv__", "__rtruediv__"))
    __neg__, __pow__ = map(_kept_up, ("__neg__", "__pow__"))

    def __new__(cls, *args: sp.Expr, **options: bool) -> sp.Expr:
        return cls.func(*args, **options)

    @classmethod
    def _from_args(cls, *args: object, **options: object) -> sp.Expr:
        return cls.func._from_args(*args, **options)

    @property
    def _plain(self) -> sp.Expr:
        return as_it_stands(self.func, self.args)

    def _again(self, result: sp.Expr) -> sp.Expr:
        return explaining(result, self.style)

    def diff(self, *symbols: object, **options: object) -> sp.Expr:
        return self._again(derivative(self._plain, *symbols, **options))

    def evalf(self, *args: Any, **options: Any) -> sp.Expr:
        """SymPy raises the precision where terms cancel, but only for its own classes."""
        return self._plain.evalf(*args, **options)

    n = evalf

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return self.evalf(prec_to_dps(prec) + 1)

    def __eq__(self, other: object) -> bool:
        return bool(self._plain == (other._plain if isinstance(other, StandIn) else other))

    def __hash__(self) -> int:
        return hash(self._plain)

    def __str__(self) -> str:
        return _texts([self._plain], self.style)[0]

    def __repr__(self) -> str:
        return self.listed() if self.listed else str(self)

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
    if not isinstance(value, tuple):
        return _explained(value, style)
    items = [explaining(item, style) for item in value]
    twins = [(new, old) for new, old in zip(items, value, strict=True) if new is not old and isinstance(new, sp.Basic)]
    together = cache(partial(_texts, [old for _, old in twins], style))
    for place, (twin, _) in enumerate(twins):
        twin.listed = lambda place=place: together()[place]
    return type(value)(*items) if isinstance(value, Roc | Strip) else tuple(items)


def _explained(value: Any, style: Callable[[], Style] | None) -> Any:
    if isinstance(value, Constant):
        twin = sp.Expr.__new__(type(value), *value.args)
        twin.explained = lambda: _texts([value], style)[0]
    elif isinstance(value, sp.Add | sp.Mul | sp.Pow) and outer_atoms(value, Constant):
        twin = as_it_stands(_STAND_INS.get(type(value), type(value)), value.args)
        twin.style = style
    else:
        return value
    return twin
