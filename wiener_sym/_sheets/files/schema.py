"""What an exercise file may hold, checked before anything is solved."""

import re
from collections.abc import Iterable, Set
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches
from itertools import chain
from pathlib import Path
from typing import Any

from wiener_sym._errors import ParseError, UnsupportedError, at
from wiener_sym._interface.manner import read_manner
from wiener_sym._kinds import FINDS
from wiener_sym._reading import shortened
from wiener_sym._results.kind import Find, Keys
from wiener_sym._results.manner import Manner
from wiener_sym._results.request import Layout, Part, Request
from wiener_sym._sheets.files.tables import tables_of
from wiener_sym._sheets.files.text import read_text
from wiener_sym._symbols import DISCRETE, TIMES, Time

FORMAT = 1

# These may stand above the parts, and in each.
_MANNER_KEYS = ("notation", "detail", "method")
_TOP_KEYS = ("title", "model", "assume", "format", "time", *_MANNER_KEYS, "show", "part")
_PROCESS_KEYS = ("estimate", "from")
_FORMS = [find.forms for _, find in FINDS.values()]
_SETTING_KEYS = (
    key for keys in (*(forms[0] for forms in _FORMS), *chain(*_FORMS)) for key in (*keys.needed, *keys.optional)
)
_PART_KEYS = ("find", *dict.fromkeys(_SETTING_KEYS), "time", "name", *_MANNER_KEYS, "show", "answers")
_ANSWERS = 'answers = { mse = "0.33" }'
_MISPLACED = {
    **dict.fromkeys(_TOP_KEYS, "It belongs above the first [[part]]."),
    **dict.fromkeys(_PART_KEYS, "It belongs below a line [[part]]."),
    "answers": f"It belongs in a part, as {_ANSWERS} or below a line [part.answers].",
}


def read_exercise(path: Path, asked: Time | None) -> Request:
    """``asked`` is the time that the user names beside the file."""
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
    names = [part.name for part in read if part.name]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise ParseError(f'Two parts have name = "{twice}".')
    if time is None:
        time = read[0].time if len({part.time for part in read}) == 1 else DISCRETE
    places = {key: _placed(key, _line_of(key, lines, 0)) for key in ("model", "assume")}
    request = Request(read, time, Layout.SHEET, "\n".join(title), "\n".join(model) or None, assume, places)
    shown = _texts(table, "show", lines)
    return replace(request, model_places=_model_places(lines), manner=_manner_in(table, lines), show=shown)


def _manner_in(table: dict[str, Any], lines: list[str]) -> Manner:
    """Take its keys out of the table."""
    manner = Manner()
    for key in (key for key in _MANNER_KEYS if key in table):
        with at(_placed(key, _line_of(key, lines, 0))):
            manner = manner.over(read_manner(**{key: table.pop(key)}))
    return manner


def _model_places(lines: list[str]) -> dict[int, str]:
    """Give the line of the file that holds each line of the model, if the model has lines to itself."""
    start = _line_of("model", lines, 0)
    if not (start and re.search(r"=\s*['\"‘’“”]{3}$", lines[start - 1])):
        return {}
    return {line - start: _placed("model", line) for line in range(start + 1, len(lines) + 1)}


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
            raise ParseError(f"It needs the key find, with one of: {', '.join(FINDS)}.")
        name = re.sub(r"[\s_-]", "", str(settings.pop("find"))).lower()
        name = next((known for known in FINDS if known.replace("-", "") == name), name)
        if name not in FINDS:
            raise ParseError(f"find = '{shortened(name)}' is unknown. {_nearest(name, FINDS)}")
        (_, find), time = FINDS[name], _time(settings.pop("time", time.name))
        if time.name not in find.times:
            raise UnsupportedError(
                f"find = {name!r} belongs to {find.times[0]} time, and this part is in {time.name} time. "
                'Use find = "causal", which also predicts, as with estimate = "x(t + 1)".'
            )
        answers = settings.pop("answers", {})
        if not isinstance(answers, dict):
            raise ParseError(f"answers must be a table, such as {_ANSWERS}.")
        show = _texts(settings, "show", [])
        settings.pop("show", None)
        called = str(settings.pop("name", "")).strip()
        if called and not re.fullmatch(r"[A-Za-z][A-Za-z0-9]{0,19}", called):
            raise ParseError(f"name = '{shortened(called)}' must be one short word of letters and digits, such as g.")
        manner = _manner_in(settings, [])
        _require_keys(find, settings, time)
        # R is a quantity, and the r of some books is another.
        return Part(
            name, settings, time, _lower_keys(answers, kept=("R",)), place, show=show, name=called, manner=manner
        )


def _form_of(find: Find, given: Set[str]) -> Keys:
    first, *others = find.forms
    beyond_first = given - {*first.needed, *first.optional}
    return next((keys for keys in others if not beyond_first.isdisjoint((*keys.needed, *keys.optional))), first)


def _require_keys(find: Find, settings: dict[str, Any], time: Time) -> None:
    needed, optional, called = _form_of(find, settings.keys())
    if stray := [key for key in settings if key not in needed + optional]:
        form = f"{called}, which take" if called else f"find = {find.name!r}, which takes"
        advice = " Give taps, which is the order plus one." if stray[0] == "order" and "taps" in optional else ""
        raise ParseError(
            f"The key {_spelt(stray[0])} does not go with {form} {', '.join(map(_spelt, needed + optional))}.{advice}"
        )
    for key in needed:
        if key not in settings:
            raise ParseError(f"find = {find.name!r} needs the key {_spelt(key)}.")
        texts = settings[key] if key == "from" and isinstance(settings[key], list) else [settings[key]]
        if key in _PROCESS_KEYS and not all(isinstance(text, str) for text in texts):
            listed = ', or a list of them, such as from = ["x1", "x2"]' if (key, time) == ("from", DISCRETE) else ""
            raise ParseError(f'{key} must be one process in quotes, such as {key} = "s({time.instant})"{listed}.')


def _spelt(key: str) -> str:
    return "R" if key == "r" else key


def _lower_keys(table: dict[str, Any], kept: tuple[str, ...] = ()) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        if (plain := key if key in kept else key.strip().lower()) in lowered:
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
    """Give the number of the first line that gives the key, or 0."""
    for number, line in enumerate(lines[after:], after + 1):
        if re.split(r"[=.\]]", line.lstrip(" \t["), maxsplit=1)[0].strip(" \t\"'").lower() == key:
            return number
    return 0


def _placed(name: str, line: int) -> str:
    return f"{name} (line {line})" if line else name


def _nearest(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name[:40], list(known), n=1, cutoff=0.55)
    return f"{f'Did you mean {close[0]}? ' if close else ''}The choices are: {', '.join(known)}."
