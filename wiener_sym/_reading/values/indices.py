"""Lists whose items say where they belong, as in r(0) = 2, r(2) = 1, or by the index of a pandas Series."""

import re
from collections.abc import Iterator, Mapping
from numbers import Integral, Real
from typing import Any

from wiener_sym import _limits
from wiener_sym._errors import ParseError
from wiener_sym._reading.syntax.inputs import Text, tokenized
from wiener_sym._reading.text.source import shortened
from wiener_sym._reading.text.tokens import is_bracketed, joined_text, split_at
from wiener_sym._reading.values.lists import labelled_items, listed_items, one_dimensional
from wiener_sym._symbols import DISCRETE

_INDEX = r"(?P<both>\\pm|\+/?-)?(?P<index>[-+]?\d{1,9})"
_IN_BRACKETS = re.compile(rf"(?P<name>[^\W\d][\w,]*?)_?[(\[{{]{_INDEX}[)\]}}]")
_AT_END = re.compile(rf"(?P<name>[^\W\d]\w*?)_?{_INDEX}")
LABEL_ALL_OR_NONE = "Label every item with one name and its index, as in r(0) = 2, r(1) = 1, or label none."
_NO_LAGS = "The index of the Series is not in whole lags. For its values in order, pass .to_numpy()."

# An index, the name that it is on, and the unread item.
_Entry = tuple[int, str, object]


def indexed_items(value: object) -> dict[int, object] | None:
    """Return the unread items in the order of their indices, or None if they have no indices."""
    entries = _from_keys(value) or _from_labels(value)
    if not entries:
        return None
    _limits.LIST_LENGTH.check(len(entries))
    names = sorted({name for _, name, _ in entries})
    if len(names) > 1:
        raise ParseError(f"The list has both {names[0]} and {names[1]}. {LABEL_ALL_OR_NONE}")
    items: dict[int, object] = {}
    for index, _, item in sorted(entries, key=lambda entry: entry[0]):
        _limits.SHIFT.check(abs(index))
        if items.setdefault(index, item) is not item:
            raise ParseError(f"The list gives the item with the index {index} twice.")
    return items


def _from_keys(value: Any) -> list[_Entry]:
    value = one_dimensional(value)
    if isinstance(value, Mapping):
        if stray := [key for key in value if not isinstance(key, Integral)]:
            raise ParseError(f"The keys of a list are whole numbers, such as lags, not {shortened(repr(stray[0]))}.")
    elif not (hasattr(value, "iloc") and value.ndim == 1) or list(value.index) == list(range(len(value))):
        # With the index that pandas gives by default, a Series is a plain list.
        return []
    elif all(isinstance(key, str) for key in value.index):
        return _from_names(value)
    elif not all(isinstance(key, Real) and float(key).is_integer() for key in value.index):
        raise ParseError(_NO_LAGS)
    return [(int(key), "", item) for key, item in value.items()]


def _from_names(series: Any) -> list[_Entry]:
    """Read an index such as "r(0)" or "lag 2". One in words with no number is no more than a caption."""
    if not any(letter.isdigit() for key in series.index for letter in key):
        return []
    entries = [
        [(index, name, item) for index, name in _indices(re.sub(r"^(?=[-+]?\d)", "lag", key.replace(" ", "")))]
        for key, item in series.items()
    ]
    if not all(entries):
        raise ParseError(_NO_LAGS)
    return [entry for own in entries for entry in own]


def _from_labels(value: object) -> list[_Entry]:
    if isinstance(value, list | tuple):
        value = [tokenized(item, time=DISCRETE) if isinstance(item, str) and "=" in item else item for item in value]
    elif isinstance(value, Text):
        if paired := _paired(value):
            return paired
        if not labelled_items(value) and is_bracketed(value.unlabelled().tokens):
            value = value.unlabelled()
    found: list[list[_Entry]] = []
    for _, item in labelled_items(value):
        *lefts, right = split_at(item.tokens, ("=",))
        labels = [list(_indices(joined_text(left))) for left in lefts]
        own = item.part(right)
        # R_1 = [2, 1] names a whole list.
        is_item = listed_items(own) is None and all(labels)
        found.append([(index, name, own) for label in labels for index, name in label] if is_item else [])
    if any(found) and not all(found):
        raise ParseError(LABEL_ALL_OR_NONE)
    return [entry for entries in found for entry in entries]


def _paired(text: Text) -> list[_Entry]:
    """Read a list of labels beside a list of items, as in [h(1), h(0)] = [0.2, 0.4]."""
    sides = split_at(text.tokens, ("=",))
    if len(sides) != 2:
        return []
    labels, items = (listed_items(text.part(side)) or [] for side in sides)
    indices = [list(_indices(joined_text(label.tokens))) for label in labels if isinstance(label, Text)]
    if len(indices) != len(items) or not all(indices):
        return []
    return [(index, name, item) for own, item in zip(indices, items, strict=True) for index, name in own]


def _indices(label: str) -> Iterator[tuple[int, str]]:
    if found := _IN_BRACKETS.fullmatch(label) or _AT_END.fullmatch(label):
        for sign in (1, -1) if found["both"] else (1,):
            yield sign * int(found["index"]), found["name"]
