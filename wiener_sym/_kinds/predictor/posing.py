"""The linear predictor that a part of a request asks for."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from wiener_sym._errors import WienerError
from wiener_sym._kinds.predictor.result import AnyOrderPredictor, LinearPredictor, linear_predictor
from wiener_sym._kinds.process.posing import Model, stated_process, subject_of
from wiener_sym._publishing import entry_point
from wiener_sym._reading import read_lags
from wiener_sym._results.request import Part


@entry_point
def solve(part: Part, model: Model, assume: Sequence[str]) -> LinearPredictor | AnyOrderPredictor:
    order = _as_number(part.settings.get("order"))
    if "formula" not in part.settings:
        return linear_predictor(subject_of(part, model), order, assume=assume)
    formula = part.settings["formula"]
    if (listed := read_lags(formula, time=part.time)) is not None:
        return linear_predictor(formula, max(map(abs, listed)) if order is None else order, assume=assume)
    if order is None:
        raise WienerError(f"predictor needs {part.spelt('order')}, unless the autocorrelation is a list.")
    return linear_predictor(stated_process(formula, "x", assume, part.time), order, assume=assume)


def _as_number(value: Any) -> Any:
    if isinstance(value, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", value):
        return int(value)
    return float(value) if isinstance(value, Decimal) else value
