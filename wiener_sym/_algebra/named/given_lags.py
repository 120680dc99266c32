"""A correlation that is known at some lags only, as a function that can stand in a formula.

Sums, shifts and FIR filters need no code for it, and it refuses by name a lag that it lacks. A correlation's ``table``
is different: that is a list for one problem's R_x or R_dx, which no process carries.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

import sympy as sp
from sympy.core.symbol import Str
from sympy.printing.printer import Printer

from wiener_sym._algebra.named.constant import frozen_row, has_complex_values
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._errors import ModelError
from wiener_sym._symbols import k

_MAX_PRINTED = 4


class GivenLags(sp.Function):
    """R at its first argument. The others are R's subscript, the lags that were given, and their values."""

    is_number = False

    @classmethod
    def of(cls, subscript: str, values: Mapping[int, sp.Expr], *, is_even: bool) -> GivenLags:
        """Build the function of the lag k. An autocorrelation keeps its lags from 0 up, and R(-k) is R*(k)."""
        lags = sorted(values)
        rows = map(frozen_row, (tuple(map(sp.Integer, lags)), tuple(values[lag] for lag in lags)))
        return cls(k, Str(subscript), *rows, sp.Integer(is_even))

    @classmethod
    def eval(
        cls, lag: sp.Expr, subscript: Str, lags: sp.Basic, values: sp.Basic, is_even: sp.Integer
    ) -> sp.Expr | None:
        if not lag.is_Integer:
            return None
        if is_even and lag < 0:
            return conjugated(cls(-lag, subscript, lags, values, is_even))
        known = tuple(lags)
        if lag not in known:
            whose = f"R_{subscript}" if subscript.name else "The correlation"
            is_range = len(known) > 2 and known[-1] - known[0] < len(known)
            given = f"{known[0]} to {known[-1]}" if is_range else ", ".join(map(str, known))[:200]
            noun = "lags" if len(known) > 1 else "lag"
            raise ModelError(
                f"{whose} is needed at lag {lag}, but it was given at {noun} {given} only. "
                "The other lags are unknown, not zero: give more values, or use fewer taps or a lower order."
            )
        return tuple(values)[known.index(lag)]

    @property
    def is_complex_valued(self) -> bool:
        return has_complex_values(self.args[3])

    def _eval_is_real(self) -> bool | None:
        return None if self.is_complex_valued else True

    def conjugated(self) -> sp.Expr:
        lag, subscript, lags, values, is_even = self.args
        if is_even:
            return self.func(-lag, subscript, lags, values, is_even)
        name = Str(subscript.name + "*" if not subscript.name.endswith("*") else subscript.name[:-1])
        return self.func(lag, name, lags, frozen_row(tuple(map(conjugated, values))), is_even)

    @property
    def subscript(self) -> str:
        return self.args[1].name

    @property
    def values(self) -> dict[int, sp.Expr]:
        return dict(zip(map(int, self.args[2]), self.args[3], strict=True))

    def _eval_evalf(self, prec: int) -> None:
        return None

    def name_by_values(self, print_value: Callable[[sp.Expr], str], dots: str) -> str:
        """Name a correlation that has no subscript by its first values."""
        more = [dots] if len(self.values) > _MAX_PRINTED else []
        return f"R[{', '.join([*map(print_value, tuple(self.args[3])[:_MAX_PRINTED]), *more])}]"

    def _sympystr(self, printer: Printer) -> str:
        name = f"R_{self.subscript.replace(',', '')}" if self.subscript else self.name_by_values(printer._print, "...")
        return f"{name}({printer._print(self.args[0])})"

    def _latex(self, printer: Printer, exp: str | None = None) -> str:
        own = sp.Symbol(f"R_{self.subscript.replace(',', '')}")
        name = printer._print(own) if self.subscript else self.name_by_values(printer._print, r"\ldots")
        return rf"{name}\left({printer._print(self.args[0])}\right)" + (f"^{{{exp}}}" if exp else "")
