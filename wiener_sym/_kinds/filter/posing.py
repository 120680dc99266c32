"""The filter that a part of a request asks for: of processes in a model, of a signal in noise, or from R and p."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from wiener_sym._errors import ModelError, ParseError, at
from wiener_sym._interface.inputs import letter_of
from wiener_sym._interface.responses import read_filter
from wiener_sym._kinds.filter.any_length.result import AnyLengthFilter
from wiener_sym._kinds.filter.continuous import PROBLEM_CLASSES
from wiener_sym._kinds.filter.problem import WienerProblem
from wiener_sym._kinds.filter.result import WienerFilter
from wiener_sym._kinds.process.posing import USUAL_NAMES, Model, named_channels, named_process, stated_process
from wiener_sym._kinds.process.process import Process
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point
from wiener_sym._reading import listed_items, shortened, tokenized, value_set_for
from wiener_sym._results.request import Part
from wiener_sym._symbols import CONTINUOUS

_DEFAULT_TAPS = 3
_Filter = WienerFilter | AnyLengthFilter


def solve(part: Part, model: Model, assume: Sequence[str]) -> _Filter:
    if "r" not in part.settings:
        return solve_filter(posed_problem(part, model, assume), part, assume)
    settings = part.settings
    with at("R, p or power"):
        problem = PROBLEM_CLASSES[part.time].from_correlations(
            settings["r"], settings["p"], settings.get("power"), assume=assume
        )
    # There are as many taps as p has values, unless the part says otherwise.
    listed = problem._problem.cross.table
    return solve_filter(problem, part, assume, len(listed) if listed else _DEFAULT_TAPS)


def solve_filter(problem: WienerProblem, part: Part, assume: Sequence[str], count: int = _DEFAULT_TAPS) -> _Filter:
    """``count`` is the number of taps of a part that gives none."""
    settings, kind = part.settings, part.find
    announce(f"Solving for the {'FIR' if kind == 'fir' else kind} filter")
    if kind == "given":
        if not isinstance(two_sided := settings.get("two_sided", False), bool):
            raise ParseError("two_sided is true or false, with no quotes.")
        with part.at("filter"):
            return problem.using(settings["filter"], two_sided, offset=settings.get("offset", 0), assume=assume)
    if kind in ("causal", "noncausal"):
        key, find = ("two_sided", problem.causal) if kind == "causal" else ("exclude", problem.noncausal)
        with part.at(key):
            listed = _list_from(settings.get(key, []), key)
        return find(listed)
    with part.at("taps"):
        taps = settings.get("taps", count)
        if part.time.is_continuous:
            taps = _times_from(taps)
        elif kind != "fir" or letter_of(taps) is None:
            taps = _taps_from(taps)
    return problem.fir(taps) if kind == "fir" else problem.zero_forcing(taps)


def _list_from(value: Any, key: str) -> Any:
    """Read the lags to exclude, or the positions of channels. One number is a list of one, and no count."""
    if isinstance(value, bool | dict):
        raise ParseError(f"Give a list of {'lags' if key == 'exclude' else 'the positions of channels'}, such as [0].")
    if isinstance(value, str) and not value.strip("[] "):
        return []
    listed = _taps_from(value)
    return listed if isinstance(listed, list) else [listed]


def _times_from(value: Any) -> Any:
    """Read real lags. Text with no comma and no brackets is one lag, unless it could be a count."""
    if not isinstance(value, str) or (value.strip().isdecimal() and int(value[:20])):
        return value
    return listed_items(tokenized(value, time=CONTINUOUS)) or [value]


def _taps_from(value: Any) -> Any:
    """Read a count, a list of lags, or such a list for each channel. Any of them may come as text."""
    if not isinstance(value, str | dict):
        return float(value) if isinstance(value, Decimal) else value
    text = str(value).strip()
    if (given := value_set_for(text)) is not None:
        return given.expr
    if text.count("[") != text.count("]"):
        raise ParseError(f"The brackets in '{shortened(text)}' do not match.")
    if ";" in text or re.match(r"\[\s*\[|\[[^]]*\]\s*,\s*\[", text):
        rows = re.split(r"\]\s*[,;]\s*\[|;", text)
        return [_taps_from(f"[{lags}]") if (lags := row.strip("[] ")) else [] for row in rows]
    items = text.removeprefix("[").removesuffix("]").strip().removesuffix(",").split(",")
    if not all(re.fullmatch(r"[-+]?[0-9]{1,18}", item.strip()) for item in items):
        raise ParseError(f"Give a whole number, or lags with commas such as -1,0,1, and not '{shortened(text)}'.")
    return list(map(int, items)) if re.search(r"[,\[]", text) else int(items[0])


@entry_point
def posed_problem(part: Part, model: Model, assume: Sequence[str]) -> WienerProblem:
    settings, time = part.settings, part.time
    observed: Process | list[Process]
    if "signal" in settings:
        desired, observed = _in_noise(part, assume)
    else:
        desired = named_process(part.spelt("estimate"), settings["estimate"], model, time)
        observed = named_channels(part.spelt("from"), settings["from"], model, time)
    for key, shifted in (("predict", desired.advance), ("smooth", desired.delay)):
        if key in settings:
            with part.at(key):
                try:
                    desired = shifted(settings[key])
                except ModelError as error:
                    # A shift of 0.5 after exp(-|tau|) most likely lacks only --continuous, as the remark says.
                    raise ModelError(" ".join([str(error), *desired._conditions.remarks])) from None
    return PROBLEM_CLASSES[time](desired, observed)


def _in_noise(part: Part, assume: Sequence[str]) -> tuple[Process, Process]:
    settings, time, (signal_name, observed_name) = part.settings, part.time, USUAL_NAMES[part.time]
    with part.at("signal"):
        desired = observed = stated_process(settings["signal"], signal_name, assume, time)
    if "channel" in settings:
        with part.at("channel"):
            observed = observed._filtered(read_filter(settings["channel"], time=time))
    if "noise" in settings:
        with part.at("noise"):
            observed += stated_process(settings["noise"], "v", assume, time)
    return desired, replace(observed, _description=observed._description.defined_as(observed_name, time))
