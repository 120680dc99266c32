"""Results as JSON: each value exactly in SymPy's syntax, in decimals, and in LaTeX."""

from collections.abc import Hashable
from dataclasses import asdict
from typing import Any

from wiener_sym._checking import quantities
from wiener_sym._errors import WienerError
from wiener_sym._interface.result import Result
from wiener_sym._interface.wiener_filter import WienerFilter
from wiener_sym._printing.definitions import define
from wiener_sym._printing.labels import plain_label
from wiener_sym._printing.printing import approximate
from wiener_sym._printing.typesetting import Typesetter
from wiener_sym._records import Roc, Value
from wiener_sym._reporting import VerificationReport

# Past this many coefficients, the zeros and the reflection coefficients would cost far more than the filter.
_MAX_COEFFICIENTS = 100


class ValueWriter(Typesetter):
    """One writer gives each named constant the same name throughout."""

    def __init__(self, digits: int) -> None:
        super().__init__()
        self._decimal_digits = digits

    def value(self, value: Value) -> object:
        if isinstance(value, Roc):
            return {"inner": self.value(value.inner), "outer": self.value(value.outer)}
        if isinstance(value, tuple):
            return [self.value(item) for item in value]
        in_decimals = Typesetter(self._decimal_digits)
        in_decimals.printer = self.printer
        return {
            "exact": self.printer.doprint(value),
            "decimal": in_decimals.box(value).text(),
            "latex": self.box(value).tex(whole=True),
        }

    def definitions(self) -> dict[str, object]:
        """The named constants that have been written, by family."""
        families: dict[Hashable, dict[str, Any]] = {}
        done: set[str] = set()
        while waiting := [name for name in self.printer.named if name not in done]:
            for name in waiting:
                done.add(name)
                constant = self.printer.named[name]
                if constant.letter_key not in families:
                    general = plain_label(name.partition("(")[0].partition("_")[0] + "_j")
                    words = define(constant, general, lambda formula: self.box(formula).text())
                    families[constant.letter_key] = {"definition": "".join(map(str, words)), "decimals": {}}
                if constant.is_number:
                    families[constant.letter_key]["decimals"][name] = approximate(constant, self._decimal_digits)
        return {"constants": list(families.values())} if families else {}


def result_data(result: Result, digits: int, *, steps: bool) -> dict[str, object]:
    writer, data = ValueWriter(digits), {}
    is_long = isinstance(result, WienerFilter) and result._solved.H.top.degree > _MAX_COEFFICIENTS
    for name in (*quantities(result._solved), "conditions"):
        if not (is_long and name in ("zeros", "reflection_coefficients")):
            try:
                data[name] = writer.value(getattr(result, name))
            except WienerError as error:
                data[name] = {"error": str(error)}
    data["parameters"] = sorted(map(str, result._solved.parameters))
    if steps:
        data["derivation"] = [
            {"title": step.title, "reason": step.reason, "equations": writer.value(step.equations)}
            for step in result.derivation.steps
        ]
    return data | writer.definitions()


def report_data(report: VerificationReport) -> dict[str, object]:
    return {"ok": report.ok, "digits": report.digits, "rows": [asdict(row) for row in report.rows]}
