"""Results as JSON: each value exactly in SymPy's syntax, in decimals, and in LaTeX."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from wiener_sym._algebra.constant import Constant
from wiener_sym._algebra.constants import Guarded
from wiener_sym._api.result import Result
from wiener_sym._api.wiener_filter import WienerFilter
from wiener_sym._checking import quantities
from wiener_sym._errors import WienerError
from wiener_sym._notation.definitions import define
from wiener_sym._notation.labels import name_tex, plain_label
from wiener_sym._notation.layout import Box, atom
from wiener_sym._notation.printing import approximate
from wiener_sym._notation.typesetting import Typesetter
from wiener_sym._records import Roc
from wiener_sym._reports import VerificationReport

# Past this many coefficients, the zeros and the reflection coefficients would cost far more than the filter.
_MOST_COEFFICIENTS = 100


class _ExactPrinter(StrPrinter):
    printmethod = None

    def _print_Basic(self, value: sp.Basic) -> str:
        return str(value._sympystr(self) if hasattr(value, "_sympystr") else super()._print_Basic(value))

    def _print_Guarded(self, value: Guarded) -> str:
        return f"({self._print(value.rows[0][0])})"

    def _print_Relational(self, relation: sp.Rel) -> str:
        return f"{self._print(relation.lhs)} {relation.rel_op.replace('==', '=')} {self._print(relation.rhs)}"


class ValueWriter(Typesetter):
    """One writer gives each named constant the same name throughout."""

    def __init__(self, digits: int) -> None:
        super().__init__()
        self._decimal_digits = digits
        self._printer = _ExactPrinter({"order": "none"})
        self._named: dict[str, Constant] = {}

    def constant(self, value: Constant) -> Box:
        if isinstance(value, Guarded):
            return super().constant(value)
        name = self._printer.doprint(value)
        self._named[name] = value
        letter, bracket, index = name.partition("(")
        return atom(name, name_tex(letter) + bracket + index)

    def value(self, value: Any) -> Any:
        if isinstance(value, Roc):
            return {"inner": self.value(value.inner), "outer": self.value(value.outer)}
        if isinstance(value, tuple):
            return [self.value(item) for item in value]
        decimal = approximate(value, self._decimal_digits, most_terms=None)
        return {
            "exact": self._printer.doprint(value),
            "decimal": decimal,
            "latex": self.box(value).tex(whole=True),
        }

    def definitions(self) -> dict[str, Any]:
        """The named constants that have been written, by family."""
        families: dict[Any, dict[str, Any]] = {}
        done: set[str] = set()
        while waiting := [name for name in self._named if name not in done]:
            for name in waiting:
                done.add(name)
                constant = self._named[name]
                if constant.clan not in families:
                    general = plain_label(name.partition("(")[0].partition("_")[0] + "_j")
                    words = define(constant, general, lambda formula: self.box(formula).text())
                    families[constant.clan] = {"definition": "".join(map(str, words)), "decimals": {}}
                if constant.is_number:
                    families[constant.clan]["decimals"][name] = approximate(constant, self._decimal_digits)
        return {"constants": list(families.values())} if families else {}


def result_data(result: Result, digits: int, *, steps: bool) -> dict[str, Any]:
    writer, data = ValueWriter(digits), {}
    is_long = isinstance(result, WienerFilter) and result._solved.function.top.degree > _MOST_COEFFICIENTS
    for name in (*quantities(result._solved), "conditions"):
        if not (is_long and name in ("zeros", "reflection_coefficients")):
            try:
                data[name] = writer.value(getattr(result, name))
            except WienerError as error:
                data[name] = {"error": str(error)}
    if steps:
        data["derivation"] = [
            {"title": step.title, "reason": step.reason, "equations": writer.value(step.equations)}
            for step in result.derivation.steps
        ]
    return data | writer.definitions()


def report_data(report: VerificationReport) -> dict[str, Any]:
    return {"ok": report.ok, "digits": report.digits, "rows": [asdict(row) for row in report.rows]}
