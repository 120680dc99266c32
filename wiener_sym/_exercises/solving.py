"""Solves the parts of an exercise."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from wiener_sym._errors import ModelError, ParseError, WienerError, at
from wiener_sym._exercises.schema import Exercise, Part
from wiener_sym._interface.blocks import causal_split, spectral_factor
from wiener_sym._interface.inputs import Taps, conditions_for
from wiener_sym._interface.linear_prediction import linear_predictor
from wiener_sym._interface.model import combined, parse_model
from wiener_sym._interface.problem import WienerProblem
from wiener_sym._interface.process import Process
from wiener_sym._interface.result import Result
from wiener_sym._interface.wiener_filter import WienerFilter
from wiener_sym._limits import CHANNELS
from wiener_sym._progress import announce, within
from wiener_sym._reading import read_combination
from wiener_sym._reading.models import UNIT_J
from wiener_sym._reading.source import shortened

_DEFAULT_TAPS = 3
_NAME = r"[^\W\d]\w*"


def solve_filter(problem: WienerProblem, kind: str, taps: Taps) -> WienerFilter:
    announce(f"Solving for the {'FIR' if kind == 'fir' else kind} filter")
    if kind == "fir":
        return problem.fir(taps)
    return problem.causal() if kind == "causal" else problem.noncausal()


def taps_from(value: Any) -> Any:
    """A count, a list of lags, or such a list for each channel. Any of them may come as text."""
    if value is None:
        return _DEFAULT_TAPS
    if not isinstance(value, str | dict):
        return float(value) if isinstance(value, Decimal) else value
    text = str(value).strip()
    if text.count("[") != text.count("]"):
        raise ParseError(f"The brackets in '{shortened(text)}' do not match.")
    if ";" in text or re.match(r"\[\s*\[|\[[^]]*\]\s*,\s*\[", text):
        rows = re.split(r"\]\s*[,;]\s*\[|;", text)
        return [taps_from(f"[{lags}]") if (lags := row.strip("[] ")) else [] for row in rows]
    items = text.removeprefix("[").removesuffix("]").strip().removesuffix(",").split(",")
    if not all(re.fullmatch(r"[-+]?[0-9]{1,18}", item.strip()) for item in items):
        raise ParseError(f"Give a whole number, or lags with commas such as -1,0,1, and not '{shortened(text)}'.")
    return list(map(int, items)) if re.search(r"[,\[]", text) else int(items[0])


def solved_parts(exercise: Exercise, assume: tuple[str, ...]) -> Iterator[tuple[Part, Result]]:
    assumptions = [*exercise.assume, *assume]
    with at(exercise.place_of("assume")):
        conditions_for(assumptions)
    model = _model(exercise, assumptions)
    for number, part in enumerate(exercise.parts, 1):
        with at(part.place), within(f"Part {number} of {len(exercise.parts)}"):
            result = _solve(part, model, assumptions)
        yield part, result


def _model(exercise: Exercise, assume: list[str]) -> Mapping[str, Process]:
    try:
        return parse_model(exercise.model, assume=assume) if exercise.model else {}
    except WienerError as error:
        line = re.search(r"(?i)line (\d+) of the model", str(error))
        with at(exercise.place_in_model(int(line[1])) if line else exercise.place_of("model")):
            raise


def _solve(part: Part, model: Mapping[str, Process], assume: list[str]) -> Result:
    settings = part.settings
    if "r" in settings:
        return _from_numbers(settings, assume)
    if part.find == "statistics":
        return named_process("of", str(settings["of"]), model).statistics()
    if "of" not in settings:
        desired = named_process("estimate", settings["estimate"], model)
        observed = named_channels("from", settings["from"], model)
        with at("taps"):
            taps = taps_from(settings.get("taps"))
        return solve_filter(WienerProblem(desired, observed), part.find, taps)
    subject = settings["of"]
    if isinstance(subject, str) and (named := _as_process(subject.strip(), model)):
        subject = named_process("of", named, model)
    if part.find == "predictor":
        with at("order"):
            order = order_from(settings["order"])
        return linear_predictor(subject, order, assume=assume)
    if part.find == "factor":
        return spectral_factor(subject, assume=assume)
    function = subject.spectrum if isinstance(subject, Process) else subject
    return causal_split(function, settings.get("roc"), assume=assume)


def order_from(value: Any) -> Any:
    if isinstance(value, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", value):
        return int(value)
    return float(value) if isinstance(value, Decimal) else value


def _from_numbers(settings: dict[str, Any], assume: list[str]) -> WienerFilter:
    """There are as many taps as p has values, unless the part says otherwise."""
    with at("R, p or power"):
        problem = WienerProblem.from_correlations(settings["r"], settings["p"], settings.get("power"), assume=assume)
    listed = problem._problem.cross.table
    with at("taps"):
        taps = taps_from(settings.get("taps", listed and len(listed)))
    return solve_filter(problem, "fir", taps)


def _as_process(text: str, model: Mapping[str, Process]) -> str | None:
    """The processes that the text stands for, unless it is a formula. As a formula, x or s + v would be a constant."""
    if text in model:
        return text
    if spectrum := re.fullmatch(rf"S_\{{?({_NAME})\}}?(?:\(z\))?", text):
        return text if spectrum[1] not in model and "S" in model else spectrum[1]
    if re.fullmatch(rf"{_NAME}(?:[(\[][nkt][)\]])?", text):
        return None if text in ("z", "Z", "L") else text
    names = dict(re.findall(rf"({_NAME})([(\[]\s*[nkt]\b)?", text))
    has_sample = any(sample and name in model for name, sample in names.items())
    return text if has_sample or (names and names.keys() <= model.keys() - {"z"}) else None


def named_channels(key: str, texts: str | list[str], model: Mapping[str, Process]) -> Process | list[Process]:
    if isinstance(texts, str):
        return named_process(key, texts, model)
    CHANNELS.check(len(texts))
    if twice := [text for text in texts if texts.count(text) > 1]:
        raise ModelError(f"{key} has the channel '{shortened(twice[0])}' twice. Give each once.")
    return [named_process(key, text, model) for text in texts]


def named_process(key: str, text: str, model: Mapping[str, Process]) -> Process:
    with at(f"{key} = '{shortened(text)}'"):
        if not model:
            raise ModelError("The file has no model to define this process. Add model = '''...''' above the parts.")
        is_complex = any(process._conditions.has_complex_noise for process in model.values())
        inputs = read_combination(text, UNIT_J if is_complex else None)
        if len(inputs) == 1 and inputs[0][1].expr == 1:
            return model[inputs[0][0]]
        return combined(inputs, model)
