"""What an exercise file may hold, checked before anything is solved."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from wiener_sym._errors import ParseError, UnsupportedError, WienerError
from wiener_sym._exercises.decoding import read_text, tables_of

FORMAT = 1

_TOP_KEYS = ("title", "model", "assume", "format", "part")
_FILTER_KEYS = ("estimate", "from")
# For each thing to find: the keys that it needs, and those that it may have.
_PART_KEYS = {
    "fir": (_FILTER_KEYS, ("taps",)),
    "noncausal": (_FILTER_KEYS, ()),
    "causal": (_FILTER_KEYS, ()),
    "factor": (("of",), ()),
    "split": (("of",), ("roc",)),
}


@dataclass(frozen=True)
class Part:
    """``place`` names it in messages. ``settings`` has its keys other than ``find`` and ``answers``."""

    place: str
    find: str
    settings: dict[str, Any]
    answers: dict[str, Any]


@dataclass(frozen=True)
class Exercise:
    title: str
    model: str
    assume: tuple[str, ...]
    parts: tuple[Part, ...]


@contextmanager
def at(place: object) -> Iterator[None]:
    """Puts the place in front of any refusal."""
    try:
        yield
    except WienerError as error:
        raise type(error)(f"{place}: {error}") from None


def read_exercise(path: Path) -> Exercise:
    text = read_text(path)
    table = _lower_keys(tables_of(text))
    version = table.get("format", FORMAT)
    if isinstance(version, bool) or str(version) not in (str(FORMAT), f"{FORMAT}.0"):
        raise UnsupportedError(f"It has format = {version}, and this version of wiener_sym reads format {FORMAT}.")
    _refuse_unknown(table, _TOP_KEYS, text, 0)
    parts = table.get("part", [])
    parts = [parts] if isinstance(parts, dict) else parts
    if not isinstance(parts, list) or not parts or not all(isinstance(part, dict) for part in parts):
        raise ParseError("It has no part, so there is nothing to solve or check. Start each with a line [[part]].")
    starts = [found.end() for found in re.finditer(r"(?im)^[ \t]*\[\[\s*part\s*\]\]", text)]
    return Exercise(
        "\n".join(_texts(table, "title")),
        "\n".join(_texts(table, "model")),
        _texts(table, "assume"),
        tuple(_part(part, i + 1, text, starts[i] if i < len(starts) else 0) for i, part in enumerate(parts)),
    )


def _part(table: dict[str, Any], number: int, text: str, start: int) -> Part:
    place = f"part {number} (line {_line_of(text, start)})" if start else f"part {number}"
    with at(place):
        settings = _lower_keys(table)
        every_key = {key for groups in _PART_KEYS.values() for group in groups for key in group}
        _refuse_unknown(settings, ("find", "answers", *sorted(every_key)), text, start)
        if "find" not in settings:
            raise ParseError(f"It needs the key find, with one of: {', '.join(_PART_KEYS)}.")
        find = re.sub(r"[\s_-]", "", str(settings.pop("find"))).lower()
        if find not in _PART_KEYS:
            raise ParseError(f"find = {find!r} is unknown. {_nearest(find, _PART_KEYS)}")
        answers = settings.pop("answers", {})
        if not isinstance(answers, dict):
            raise ParseError('answers must be a table, such as answers = { mse = "0.33" }.')
        needed, optional = _PART_KEYS[find]
        if stray := [key for key in settings if key not in needed + optional]:
            raise ParseError(
                f"The key {stray[0]} does not go with find = {find!r}, which takes {', '.join(needed + optional)}."
            )
        for key in needed:
            if key not in settings:
                raise ParseError(f"find = {find!r} needs the key {key}.")
            if not isinstance(settings[key], str) and key != "of":
                raise ParseError(f'{key} must be text in quotes, such as {key} = "s(n)".')
        return Part(place, find, settings, _lower_keys(answers))


def _lower_keys(table: dict[str, Any]) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        if (plain := key.strip().lower()) in lowered:
            raise ParseError(f"The key {plain} is given twice.")
        lowered[plain] = value
    return lowered


def _texts(table: dict[str, Any], key: str) -> tuple[str, ...]:
    value = table.get(key, [])
    items = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) or (key == "title" and isinstance(item, int | Decimal)) for item in items):
        raise ParseError(f"{key} must be text in quotes.")
    return tuple(str(item) for item in items if str(item).strip())


def _refuse_unknown(table: dict[str, Any], known: tuple[str, ...], text: str, start: int) -> None:
    for key in table:
        if key not in known:
            found = re.compile(rf"(?im)^[ \t\[\"']*{re.escape(key)}\b").search(text, start)
            where = f" on line {_line_of(text, found.end())}" if found else ""
            advice = "It belongs above the first [[part]]." if key in _TOP_KEYS else _nearest(key, known)
            raise ParseError(f"The key {key!r}{where} is unknown here. {advice}")


def _line_of(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _nearest(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name, list(known), n=1, cutoff=0.5)
    return f"{f'Did you mean {close[0]}? ' if close else ''}The choices are: {', '.join(known)}."
