"""Solves the parts of an exercise."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from wiener_sym._errors import ModelError, ParseError, WienerError, at
from wiener_sym._exercises.schema import Exercise, Part
from wiener_sym._interface import in_continuous_time
from wiener_sym._interface.blocks import factorization_of, split_of
from wiener_sym._interface.inputs import Taps, conditions_for
from wiener_sym._interface.linear_prediction import linear_predictor
from wiener_sym._interface.model import combined, model_of
from wiener_sym._interface.problem import WienerProblem
from wiener_sym._interface.process import Process
from wiener_sym._interface.result import Result
from wiener_sym._interface.wiener_filter import WienerFilter
from wiener_sym._limits import CHANNELS
from wiener_sym._progress import announce, within
from wiener_sym._publishing import entry_point
from wiener_sym._reading import read_combination, shortened
from wiener_sym._symbols import Time

_DEFAULT_TAPS = 3
_NAME = r"[^\W\d]\w*"


def process_class(time: Time) -> type[Process]:
    return in_continuous_time.Process if time.is_continuous else Process


def problem_class(time: Time) -> type[WienerProblem]:
    return in_continuous_time.WienerProblem if time.is_continuous else WienerProblem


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
        for time in dict.fromkeys(part.time for part in exercise.parts):
            conditions_for(assumptions, time=time)
    model = _model(exercise, assumptions)
    for number, part in enumerate(exercise.parts, 1):
        with at(part.place), within(f"Part {number} of {len(exercise.parts)}"):
            result = _solve(part, model, assumptions)
        yield part, result


@entry_point
def _model(exercise: Exercise, assume: list[str]) -> Mapping[str, Process]:
    try:
        return model_of(exercise.model, assume, process_class(exercise.time)) if exercise.model else {}
    except WienerError as error:
        line = re.search(r"(?i)line (\d+) of the model", str(error))
        with at(exercise.place_in_model(int(line[1])) if line else exercise.place_of("model")):
            raise


def _solve(part: Part, model: Mapping[str, Process], assume: list[str]) -> Result:
    settings, time = part.settings, part.time
    if "r" in settings:
        return _from_numbers(settings, assume)
    if part.find == "statistics":
        return named_process("of", str(settings["of"]), model, time).statistics()
    if "of" not in settings:
        desired = named_process("estimate", settings["estimate"], model, time)
        observed = named_channels("from", settings["from"], model, time)
        with at("taps"):
            taps = taps_from(settings.get("taps"))
        return solve_filter(problem_class(time)(desired, observed), part.find, taps)
    subject = settings["of"]
    if isinstance(subject, str) and (named := _as_process(subject.strip(), model, time)):
        subject = named_process("of", named, model, time)
    if part.find == "predictor":
        with at("order"):
            order = order_from(settings["order"])
        return linear_predictor(subject, order, assume=assume)
    if part.find == "factor":
        return entry_point(factorization_of)(subject, assume, time)
    function = subject.spectrum if isinstance(subject, Process) else subject
    return entry_point(split_of)(function, settings.get("roc"), assume, time)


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


def _as_process(text: str, model: Mapping[str, Process], time: Time) -> str | None:
    """The processes that the text stands for, unless it is a formula. As a formula, x or s + v would be a constant."""
    if text in model:
        return text
    if spectrum := re.fullmatch(rf"S_\{{?({_NAME})\}}?(?:\({time.variable}\))?", text):
        return text if spectrum[1] not in model and "S" in model else spectrum[1]
    if re.fullmatch(rf"{_NAME}(?:[(\[][nkt][)\]])?", text):
        return None if text in (("s",) if time.is_continuous else ("z", "Z", "L")) else text
    names = dict(re.findall(rf"({_NAME})('*[(\[]\s*[nkt]\b)?", text))
    has_sample = any(sample and name in model for name, sample in names.items())
    # A signal may have the variable's name. Then s + v is a sum of processes, and 1/(s + 1) is a formula.
    is_formula = "z" in names if not time.is_continuous else names.keys() == {"s"}
    return text if has_sample or (names and names.keys() <= model.keys() and not is_formula) else None


def named_channels(
    key: str, texts: str | list[str], model: Mapping[str, Process], time: Time
) -> Process | list[Process]:
    if isinstance(texts, str):
        return named_process(key, texts, model, time)
    CHANNELS.check(len(texts))
    if twice := [text for text in texts if texts.count(text) > 1]:
        raise ModelError(f"{key} has the channel '{shortened(twice[0])}' twice. Give each once.")
    return [named_process(key, text, model, time) for text in texts]


def named_process(key: str, text: str, model: Mapping[str, Process], time: Time) -> Process:
    with at(f"{key} = '{shortened(text)}'"):
        if not model:
            raise ModelError("The file has no model to define this process. Add model = '''...''' above the parts.")
        if (own := next(iter(model.values()))._time) != time:
            raise ModelError(
                f"The model is in {own.name} time, and this part is in {time.name} time. "
                "The model has the time that stands above the first [[part]]."
            )
        inputs = read_combination(text, time=time)
        if len(inputs) == 1 and inputs[0][1].expr == 1:
            return model[inputs[0][0]]
        return combined(inputs, model)
