"""Solves the parts of an exercise."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from wiener_sym._api.blocks import causal_split, spectral_factor
from wiener_sym._api.model import Model, combined, parse_model
from wiener_sym._api.problem import WienerProblem
from wiener_sym._api.process import Process
from wiener_sym._api.result import Result
from wiener_sym._api.wiener_filter import WienerFilter
from wiener_sym._exercises.schema import Exercise, Part, at
from wiener_sym._notation.labels import recursion_display
from wiener_sym._notation.reading import read_combination
from wiener_sym._progress import announce

DEFAULT_TAPS = 3


def solve_filter(problem: WienerProblem, kind: str, taps: Any) -> WienerFilter:
    announce(f"Solving for the {'FIR' if kind == 'fir' else kind} filter")
    if kind == "fir":
        return problem.fir(taps)
    return problem.causal() if kind == "causal" else problem.noncausal()


def solved_parts(exercise: Exercise, assume: tuple[str, ...]) -> Iterator[tuple[Part, Result]]:
    assumptions = [*exercise.assume, *assume]
    model = parse_model(exercise.model, assume=assumptions) if exercise.model else Model({})
    for part in exercise.parts:
        with at(part.place):
            result = _solve(part, model, assumptions)
        yield part, result


def _solve(part: Part, model: Mapping[str, Process], assume: list[str]) -> Result:
    settings = part.settings
    if "of" not in settings:
        desired, observed = (_process(settings, key, model) for key in ("estimate", "from"))
        return solve_filter(WienerProblem(desired, observed), part.find, _taps(settings.get("taps", DEFAULT_TAPS)))
    subject = settings["of"]
    # A bare name is a process, if there is a model. As a formula it would be a constant.
    if isinstance(subject, str) and model and re.fullmatch(r"\s*[^\W\d]\w*\s*([(\[]n[)\]])?\s*", subject):
        subject = _process(settings, "of", model)
    if part.find == "factor":
        return spectral_factor(subject, assume=assume)
    function = subject.spectrum if isinstance(subject, Process) else subject
    return causal_split(function, settings.get("roc"), assume=assume)


def _process(settings: dict[str, Any], key: str, model: Mapping[str, Process]) -> Process:
    with at(f"{key} = {settings[key]!r}"):
        inputs = read_combination(settings[key])
        if len(inputs) == 1 and inputs[0][1].expr == 1:
            return model[inputs[0][0]]
        process = combined(inputs, model)
    name = next(c for c in (*("d" if key == "estimate" else "xy"), f"{key}d", f"{key}_") if c not in model)
    shown = recursion_display(name, [(source, formula.expr) for source, formula in inputs])
    return replace(process, _name=name, _model=(*process._model, shown))


def _taps(taps: Any) -> Any:
    if isinstance(taps, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", taps):
        return int(taps)
    return float(taps) if isinstance(taps, Decimal) else taps
