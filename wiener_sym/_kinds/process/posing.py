"""The processes that a part of a request names or states, and their statistics."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from wiener_sym._errors import ModelError, ParseError, at
from wiener_sym._interface import statistics
from wiener_sym._interface.description import Description
from wiener_sym._interface.inputs import conditions_for
from wiener_sym._kinds.process.continuous import PROCESS_CLASSES
from wiener_sym._kinds.process.process import Process, combined
from wiener_sym._kinds.process.result import ProcessStatistics
from wiener_sym._limits import CHANNELS
from wiener_sym._reading import read_combination, read_statistic, shortened
from wiener_sym._results.request import Part
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time
from wiener_sym._theory.spectra.model_lines import Given

Model = Mapping[str, Process]

_NAME = r"[^\W\d]\w*"
# The names of the signal and the observation, where no model gives any. In continuous time s is the variable.
USUAL_NAMES = {DISCRETE: ("s", "x"), CONTINUOUS: ("x", "y")}
# The letters that are a formula when they stand alone.
_VARIABLES = {DISCRETE: ("z", "Z", "L"), CONTINUOUS: ("s",)}


def solve(part: Part, model: Model, _assume: Sequence[str]) -> ProcessStatistics:
    named = {key: named_process(key, str(text), model, part.time) for key, text in part.settings.items()}
    return named.pop("of").statistics(**named)


def subject_of(part: Part, model: Model) -> Any:
    """Give the setting ``of`` as a process if it names one, and else as it stands."""
    subject = part.settings["of"]
    if isinstance(subject, str) and (named := _as_process(subject.strip(), model, part.time)):
        return named_process("of", named, model, part.time)
    return subject


def _as_process(text: str, model: Model, time: Time) -> str | None:
    """Give the processes that the text stands for, or None for a formula. As one, x or s + v would be a constant."""
    if text in model:
        return text
    if spectrum := re.fullmatch(rf"S_\{{?({_NAME})\}}?(?:\({time.variable}\))?", text):
        return text if spectrum[1] not in model and "S" in model else spectrum[1]
    if re.fullmatch(rf"{_NAME}(?:[(\[][nkt][)\]])?", text):
        return None if text in _VARIABLES[time] else text
    names = dict(re.findall(rf"({_NAME})('*[(\[]\s*[nkt]\b)?", text))
    has_sample = any(sample and name in model for name, sample in names.items())
    # A signal may have the variable's name. Then s + v is a sum of processes, and 1/(s + 1) is a formula.
    is_formula = names.keys() == {"s"} if time.is_continuous else "z" in names
    return text if has_sample or (names and names.keys() <= model.keys() and not is_formula) else None


def named_channels(key: str, texts: str | list[str], model: Model, time: Time) -> Process | list[Process]:
    if isinstance(texts, str):
        return named_process(key, texts, model, time)
    CHANNELS.check(len(texts))
    if twice := [text for text in texts if texts.count(text) > 1]:
        raise ModelError(f"{key} has the channel '{shortened(twice[0])}' twice. Give each once.")
    return [named_process(key, text, model, time) for text in texts]


def named_process(key: str, text: str, model: Model, time: Time) -> Process:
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


def stated_process(text: str, name: str, assume: Sequence[str], time: Time) -> Process:
    """Make a source from its autocorrelation, its spectrum or its white variance, whichever the text is."""
    kind, formula = read_statistic(text, time=time)
    if kind == "variance":
        stated = statistics.white(formula.expr, assume, time)
        stated = stated._replace(conditions=conditions_for(None, formula, given=stated.conditions))
    else:
        read = statistics.of_spectrum if kind == "spectrum" else statistics.of_correlation
        stated = read(formula, conditions_for(assume, given=time), auto=True)
    if kind == "autocorrelation" and formula.expr != 0 and not formula.expr.has(time.lag):
        raise ParseError(
            "This is ambiguous: it may mean a variance or a correlation that is the same at every lag. "
            f"For white noise, give the variance alone, or multiply it by delta({time.lag})."
        )
    shown = formula.expr * time.impulse if kind == "variance" else formula.expr
    line = Given("S" if kind == "spectrum" else "R", (name, name), shown)
    description = Description.of_source(name, [line], (USUAL_NAMES[time][0], "v"), origin="options")
    return replace(PROCESS_CLASSES[time]._from(stated), _name=name, _description=description)
