"""Results as JSON: each value exactly in SymPy's syntax, in decimals, and in LaTeX."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

import sympy as sp

from wiener_sym._algebra.named.forms import size
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._errors import WienerError
from wiener_sym._interface.result import Result
from wiener_sym._limits import PRINTED_SIZE
from wiener_sym._printing.definitions import define
from wiener_sym._printing.formulas.typesetting import Typesetter
from wiener_sym._printing.labels import plain_label
from wiener_sym._printing.one_line import approximate
from wiener_sym._records import Roc, Strip, Value
from wiener_sym._reporting import VerificationReport
from wiener_sym._results.traits import Trait
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_CONVENTION = (
    "Spectra are two-sided, in s = j omega with omega in radians per unit of time. Power is the integral of S over "
    "omega/(2 pi), so white noise of level N has R(tau) = N delta(tau)."
)
# Discrete time is the default, and goes without saying.
_ABOUT_TIME: dict[Time, dict[str, object]] = {
    DISCRETE: {},
    CONTINUOUS: {"time": "continuous", "convention": _CONVENTION},
}


class ValueWriter(Typesetter):
    """One writer gives each named constant the same name throughout."""

    def __init__(self, digits: int, time: Time) -> None:
        super().__init__(time=time)
        self._decimal_digits = digits

    def value(self, value: Value) -> object:
        if isinstance(value, Roc | Strip):
            return {name: self.value(edge) for name, edge in value._asdict().items()}
        if isinstance(value, sp.MatrixBase):
            PRINTED_SIZE.check(len(value))
            return self.value(tuple(value) if value.cols == 1 else tuple(map(tuple, value.tolist())))
        if isinstance(value, tuple):
            return [self.value(item) for item in value]
        PRINTED_SIZE.check(size(value))
        in_decimals = Typesetter(self._decimal_digits, time=self.time)
        in_decimals.printer = self.printer
        return {
            "exact": self.printer.doprint(value),
            "decimal": in_decimals.box(value).text(),
            "latex": self.box(value).tex(whole=True),
        }

    def definitions(self) -> dict[str, object]:
        """Define the named constants that have been written, by family."""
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
                    families[constant.letter_key]["decimals"][name] = approximate(
                        constant, self._decimal_digits, time=self.time
                    )
        return {"constants": list(families.values())} if families else {}


def time_data(time: Time) -> dict[str, object]:
    return dict(_ABOUT_TIME[time])


def reading_data(result: Result[Any]) -> dict[str, object]:
    """Say how the input was read."""
    conditions = result._solved.posed_under
    return time_data(conditions.time) | ({"notes": list(conditions.remarks)} if conditions.remarks else {})


def result_data(
    result: Result[Any], digits: int, show: Sequence[str] = (), derivation: Derivation | None = None
) -> dict[str, object]:
    writer, data = ValueWriter(digits, result._solved.time), reading_data(result)
    value_of = result._attribute if result._is_worth_writing_out() else result._as_listed

    def write(name: str, compute: Callable[[], Value]) -> None:
        try:
            data[name] = writer.value(compute())
        except WienerError as error:
            data[name] = {"error": str(error)}

    for name, quantity in result._usual(show).items():
        if name in show or not (quantity.has(Trait.COSTLY) and result._is_long()):
            write(name, partial(value_of, quantity))
    write("conditions", lambda: result.conditions)
    data |= {"parameters": sorted(map(str, result._solved.parameters))} | result._facts()
    if derivation is not None:
        data["derivation"] = [
            {"title": step.title, "reason": step.reason, "equations": writer.value(step.equations)}
            | {"is_outline": step.is_outline}
            for step in derivation.steps
        ]
    return data | writer.definitions()


def report_data(report: VerificationReport) -> dict[str, object]:
    return {"ok": report.ok, "digits": report.digits, "rows": [asdict(row) for row in report.rows]}
