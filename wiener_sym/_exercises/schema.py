"""What an exercise file may hold, checked before anything is solved."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from wiener_sym._errors import ParseError, UnsupportedError, at
from wiener_sym._exercises.tables import tables_of
from wiener_sym._exercises.text import read_text
from wiener_sym._reading import shortened
from wiener_sym._symbols import DISCRETE, TIMES, Time

FORMAT = 1

_TOP_KEYS = ("title", "model", "assume", "format", "time", "part")
_FILTER_KEYS = ("estimate", "from")
# For each thing to find: the keys that it needs, and those that it may have.
_SETTINGS = {
    "fir": (_FILTER_KEYS, ("taps",)),
    "noncausal": (_FILTER_KEYS, ()),
    "causal": (_FILTER_KEYS, ()),
    "factor": (("of",), ()),
    "split": (("of",), ("roc",)),
    "predictor": (("of", "order"), ()),
    "statistics": (("of",), ()),
}
# Keys are read in lower case, so R is r.
_GIVEN_NUMBERS = (("r", "p"), ("power", "taps"))
_PART_KEYS = ("find", *_FILTER_KEYS, "taps", "of", "roc", "order", "r", "p", "power", "time", "answers")
_DISCRETE_ONLY = ("fir", "predictor")
_ANSWERS = 'answers = { mse = "0.33" }'
_MISPLACED = {
    **dict.fromkeys(_TOP_KEYS, "It belongs above the first [[part]]."),
    **dict.fromkeys(_PART_KEYS, "It belongs below a line [[part]]."),
    "answers": f"It belongs in a part, as {_ANSWERS} or below a line [part.answers].",
}


@dataclass(frozen=True)
class Part:
    """``place`` names it in messages. ``settings`` has its keys other than ``find``, ``time`` and ``answers``."""

    place: str
    find: str
    settings: dict[str, Any]
    answers: dict[str, Any]
    time: Time


@dataclass(frozen=True)
class Exercise:
    """``time`` is the model's. ``lines`` is the file's own text, for messages that give a place."""

    title: str
    model: str
    assume: tuple[str, ...]
    parts: tuple[Part, ...]
    lines: list[str]
    time: Time

    def place_of(self, key: str) -> str:
        return _placed(key, _line_of(key, self.lines, 0))

    def place_in_model(self, number: int) -> str:
        """The line of the file that holds this line of the model, if it has a line to itself."""
        line = _line_of("model", self.lines, 0)
        if line and re.search(r"=\s*['\"‘’“”]{3}$", self.lines[line - 1]):
            return _placed("model", line + number)
        return self.place_of("model")


def read_exercise(path: Path, asked: Time | None = None) -> Exercise:
    """``asked`` is the time that the command line names."""
    text = read_text(path)
    table, lines = _lower_keys(tables_of(text)), text.split("\n")
    version = str(table.get("format", FORMAT))
    if version not in (str(FORMAT), f"{FORMAT}.0"):
        raise UnsupportedError(
            f"It has format = {shortened(version)}, and this version of wiener_sym reads format {FORMAT}."
        )
    _refuse_unknown(table, _TOP_KEYS, lines, 0)
    parts = table.get("part", [])
    parts = [parts] if isinstance(parts, dict) else parts
    if not isinstance(parts, list) or not parts or not all(isinstance(part, dict) for part in parts):
        raise ParseError("It has no part, so there is nothing to solve or check. Start each with a line [[part]].")
    starts = (number for number, line in enumerate(lines, 1) if re.match(r"(?i)\s*\[\[?\s*part\s*\]", line))
    title, model, assume = (_texts(table, key, lines) for key in ("title", "model", "assume"))
    with at(_placed("time", _line_of("time", lines, 0))):
        time = _time(table["time"]) if "time" in table else asked
        if asked not in (None, time):
            raise ParseError("The file is in discrete time, which does not go with --continuous.")
    read = tuple(_part(part, number, lines, next(starts, 0), time or DISCRETE) for number, part in enumerate(parts, 1))
    if time is None:
        time = read[0].time if len({part.time for part in read}) == 1 else DISCRETE
    return Exercise("\n".join(title), "\n".join(model), assume, read, lines, time)


def _time(value: object) -> Time:
    name = re.sub(r"[\s_-]*time$", "", str(value).strip().lower())
    if name not in TIMES:
        raise ParseError(f"time = '{shortened(str(value))}' is unknown. {_nearest(name, TIMES)}")
    return TIMES[name]


def _part(table: dict[str, Any], number: int, lines: list[str], start: int, time: Time) -> Part:
    place = _placed(f"part {number}", start)
    with at(place):
        settings = _lower_keys(table)
        _refuse_unknown(settings, _PART_KEYS, lines, start)
        if "find" not in settings:
            raise ParseError(f"It needs the key find, with one of: {', '.join(_SETTINGS)}.")
        find = re.sub(r"[\s_-]", "", str(settings.pop("find"))).lower()
        if find not in _SETTINGS:
            raise ParseError(f"find = '{shortened(find)}' is unknown. {_nearest(find, _SETTINGS)}")
        time = _time(settings.pop("time", time.name))
        if time.is_continuous and find in _DISCRETE_ONLY:
            raise UnsupportedError(
                f"find = {find!r} belongs to discrete time, and this part is in continuous time. "
                'Use find = "causal", which also predicts, as with estimate = "x(t + 1)".'
            )
        answers = settings.pop("answers", {})
        if not isinstance(answers, dict):
            raise ParseError(f"answers must be a table, such as {_ANSWERS}.")
        is_in_numbers = find == "fir" and bool(settings.keys() & {"r", "p", "power"})
        needed, optional = _GIVEN_NUMBERS if is_in_numbers else _SETTINGS[find]
        if stray := [key for key in settings if key not in needed + optional]:
            advice = " Give taps, which is the order plus one." if (find, stray[0]) == ("fir", "order") else ""
            raise ParseError(
                f"The key {_spelt(stray[0])} does not go with {'R and p' if is_in_numbers else f'find = {find!r}'}, "
                f"which take{'s' * (not is_in_numbers)} {', '.join(map(_spelt, needed + optional))}.{advice}"
            )
        for key in needed:
            if key not in settings:
                raise ParseError(f"find = {find!r} needs the key {_spelt(key)}.")
            texts = settings[key] if key == "from" and isinstance(settings[key], list) else [settings[key]]
            if key in _FILTER_KEYS and not all(isinstance(text, str) for text in texts):
                listed = ', or a list of them, such as from = ["x1", "x2"]' * (key == "from" and time == DISCRETE)
                raise ParseError(f'{key} must be one process in quotes, such as {key} = "s({time.instant})"{listed}.')
        return Part(place, find, settings, _lower_keys(answers), time)


def _spelt(key: str) -> str:
    return "R" if key == "r" else key


def _lower_keys(table: dict[str, Any]) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        if (plain := key.strip().lower()) in lowered:
            raise ParseError(f"The key {shortened(plain)} is given twice.")
        lowered[plain] = value
    return lowered


def _texts(table: dict[str, Any], key: str, lines: list[str]) -> tuple[str, ...]:
    value = table.get(key, [])
    items = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) or (key == "title" and isinstance(item, int | Decimal)) for item in items):
        raise ParseError(f"{_placed(key, _line_of(key, lines, 0))} must be text in quotes.")
    return tuple(str(item) for item in items if str(item).strip())


def _refuse_unknown(table: dict[str, Any], known: tuple[str, ...], lines: list[str], start: int) -> None:
    for key in table:
        if key not in known:
            where = f" on line {line}" if (line := _line_of(key, lines, start)) else ""
            advice = _MISPLACED.get(key) or _nearest(key, known)
            if key not in _MISPLACED and "answers" in known:
                advice += f" An answer goes inside {_ANSWERS}."
            raise ParseError(f"The key '{shortened(key)}'{where} is unknown here. {advice}")


def _line_of(key: str, lines: list[str], after: int) -> int:
    """The number of the first line that gives the key, or 0."""
    for number, line in enumerate(lines[after:], after + 1):
        if re.split(r"[=.\]]", line.lstrip(" \t["), maxsplit=1)[0].strip(" \t\"'").lower() == key:
            return number
    return 0


def _placed(name: str, line: int) -> str:
    return f"{name} (line {line})" if line else name


def _nearest(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name[:40], list(known), n=1, cutoff=0.55)
    return f"{f'Did you mean {close[0]}? ' if close else ''}The choices are: {', '.join(known)}."
