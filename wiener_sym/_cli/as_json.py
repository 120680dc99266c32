"""Results as JSON: each value exactly in SymPy's syntax, in decimals, and in LaTeX."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from wiener_sym._algebra.named.forms import size
from wiener_sym._checking import quantities
from wiener_sym._effort import within_work
from wiener_sym._errors import LimitError, WienerError
from wiener_sym._interface.result import Result
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._limits import PRINTED_SIZE
from wiener_sym._printing.definitions import define
from wiener_sym._printing.labels import plain_label
from wiener_sym._printing.printing import approximate
from wiener_sym._printing.typesetting import Typesetter
from wiener_sym._records import Roc, Strip, Value
from wiener_sym._reporting import VerificationReport
from wiener_sym._symbols import Time
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import as_listed
from wiener_sym._theory.transforms.split import Split

# Past this many coefficients, the zeros and the reflection coefficients would cost far more than the filter.
_MAX_COEFFICIENTS = 100
_MAX_WORK, _MAX_BITS = 10_000_000, 20_000_000
_CONVENTION = (
    "Spectra are two-sided, in s = j omega with omega in radians per unit of time. Power is the integral of S over "
    "omega/(2 pi), so white noise of level N has R(tau) = N delta(tau)."
)


class ValueWriter(Typesetter):
    """One writer gives each named constant the same name throughout."""

    def __init__(self, digits: int, time: Time) -> None:
        super().__init__(time=time)
        self._decimal_digits = digits

    def value(self, value: Value) -> object:
        if isinstance(value, Roc | Strip):
            return {name: self.value(edge) for name, edge in value._asdict().items()}
        if isinstance(value, tuple):
            return [self.value(item) for item in value]
        PRINTED_SIZE.check(size(value))
        in_decimals = Typesetter(self._decimal_digits, self.time)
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


def _is_short_in_full(solution: Solution) -> bool:
    """Whether exact rational taps are worth their digits, which JSON gives eight times over."""
    with suppress(LimitError):
        full = within_work(_MAX_WORK, lambda: solution.in_full)
        if full is not None:
            return full is solution or sum(b.H.top.degree * b.H.top.height for b in full.branches) <= _MAX_BITS
    return False


def time_data(time: Time) -> dict[str, object]:
    """Nothing for discrete time, which is the default."""
    return {"time": time.name, "convention": _CONVENTION} if time.is_continuous else {}


def reading_data(result: Result) -> dict[str, object]:
    """How the input was read."""
    conditions = result._solved.posed_under
    return time_data(conditions.time) | ({"notes": list(conditions.remarks)} if conditions.remarks else {})


def result_data(result: Result, digits: int, *, steps: bool) -> dict[str, object]:
    solved = result._solved
    writer, data = ValueWriter(digits, solved.posed_under.time), reading_data(result)
    solution = solved.fir if isinstance(solved, Predictor) else solved if isinstance(solved, Solution) else None
    is_long = solution is not None and sum(b.H.top.degree for b in solution.branches) > _MAX_COEFFICIENTS
    in_names = solution is not None and not _is_short_in_full(solution)
    # A predictor's stages are what it is asked for, and their exact values cost the most.
    in_names |= is_long and isinstance(solved, Predictor)
    left_out = ("zeros",) if isinstance(solved, Predictor) else ("zeros", "reflection_coefficients")
    for name in (*quantities(solved), "conditions"):
        if not (is_long and name in left_out):
            try:
                is_named = in_names and name != "conditions"
                value = as_listed(solved, name, getattr(solved, name)) if is_named else getattr(result, name)
                data[name] = writer.value(value)
            except WienerError as error:
                data[name] = {"error": str(error)}
    data["parameters"] = sorted(map(str, result._solved.parameters))
    if not isinstance(solved, Split):
        data["stationary"] = (solved if solution is None else solution.problem).is_stationary
    data["complex"] = solved.is_complex
    if isinstance(solved, Solution) and solved.problem.is_listed:
        data["channels"] = solved.problem.observed_names
        data |= {"lags": solved.support.lags} if solved.support else {}
    if steps:
        data["derivation"] = [
            {"title": step.title, "reason": step.reason, "equations": writer.value(step.equations)}
            | {"is_outline": step.is_outline}
            for step in result.derivation.steps
        ]
    return data | writer.definitions()


def report_data(report: VerificationReport) -> dict[str, object]:
    return {"ok": report.ok, "digits": report.digits, "rows": [asdict(row) for row in report.rows]}
