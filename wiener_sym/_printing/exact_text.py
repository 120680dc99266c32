"""A formula in SymPy's own syntax, with a name for each named constant that lasts as long as the printer."""

import sympy as sp
from sympy.printing.str import StrPrinter

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._printing.long_numbers import digits_of


class NamingPrinter(StrPrinter):
    """Prints as ``str`` does, and keeps in ``named`` the constant behind each name."""

    def __init__(self, settings: dict[str, str] | None = None) -> None:
        super().__init__(settings)
        self.named: dict[str, Constant] = {}

    def _print(self, value: object, **options: object) -> str:
        text = super()._print(value, **options)
        if isinstance(value, Constant):
            self.named[text] = value
        return text


class ExactPrinter(NamingPrinter):
    """This printer leaves terms unsorted, to be quick on long formulas. It spells out a guarded number."""

    def __init__(self) -> None:
        super().__init__({"order": "none"})

    def _print(self, value: object, **options: object) -> str:
        if isinstance(value, Guarded):
            return f"({self._print(value.rows[0][0])})"
        return super()._print(value, **options)

    def _print_Rational(self, number: sp.Rational) -> str:
        return digits_of(number.p) + (f"/{digits_of(number.q)}" if number.q != 1 else "")

    _print_Integer = _print_Rational

    def _print_Relational(self, relation: sp.Rel) -> str:
        return f"{self._print(relation.lhs)} {relation.rel_op.replace('==', '=')} {self._print(relation.rhs)}"
