"""Puts an answer for several channels in the order that its labels say, as in h_x2(0) = 0.2, h_x1(0) = 0.4."""

import re
from collections.abc import Sequence

from wiener_sym import _reading as reading
from wiener_sym._errors import ParseError

_LABEL = re.compile(r"[^\W\d_]+?(?:_(?P<subscript>\w+)|(?P<number>\d+))(?:[(\[].*[)\]])?")


def by_labels(value: object, channels: Sequence[str], *, is_list: bool) -> object:
    """``is_list`` tells that a channel has several items. A value whose labels name no channel is left as it is."""
    labelled = reading.labelled_items(value)
    labels = [_LABEL.fullmatch(label) for label, _ in labelled]
    if len(labels) < 2 or not all(labels):
        return value
    marks = [(label["subscript"] or label["number"]).replace("_", "") for label in labels if label]
    names, items = [name.replace("_", "") for name in channels], [item for _, item in labelled]
    has_lags = is_list and any(label.endswith((")", "]")) for label, _ in labelled)
    if all(mark.isdecimal() and len(mark) < 9 for mark in marks):
        numbers = list(map(int, marks))
        if len(set(numbers)) == len(numbers) and not has_lags:
            return [items[numbers.index(number)] for number in sorted(numbers)]
        names = [str(place + (0 not in numbers)) for place in range(len(channels))]
    elif set(marks).isdisjoint(names):
        return value
    if stray := [mark for mark in marks if mark not in names]:
        raise ParseError(f"{stray[0]} is not a channel. The channels are {', '.join(channels)}.")
    groups = [[item for mark, item in zip(marks, items, strict=True) if mark == name] for name in names]
    if all(len(group) == 1 for group in groups) and not has_lags:
        return [group[0] for group in groups]
    if not is_list:
        raise ParseError(f"Give one answer for each of the channels {', '.join(channels)}.")
    return groups
