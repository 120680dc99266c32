"""Reads which lags a filter leaves out, and says so in words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from wiener_sym._algebra.systems.support import Support, are_consecutive
from wiener_sym._errors import ModelError
from wiener_sym._interface.inputs import lags_of, whole_number
from wiener_sym._limits import TAPS
from wiener_sym._summaries.labels import with_and
from wiener_sym._theory.filters.solution import Solution

_MAX_LAGS_NAMED = 6


def _is_list(value: object) -> bool:
    is_text = isinstance(value, str | bytes | Mapping)
    return isinstance(value, Iterable) and not is_text and getattr(value, "shape", None) != ()


def _items(value: Any, wanted: str) -> list[Any]:
    if not _is_list(value):
        raise ModelError(f"{wanted}, and not {repr(value)[:40]}.")
    items = list(islice(value, TAPS.most + 1))
    TAPS.check(len(items))
    return items


def excluded_lags(exclude: object, channels: int) -> Support:
    """Read lags for all the channels, or a list that has a list of lags for each."""
    listed = _items(exclude, "exclude takes a list of lags, such as [0]")
    if not any(map(_is_list, listed)):
        listed = [listed] * channels
    rows = [_items(own, "With a list for one channel, exclude takes a list for each") for own in listed]
    if len(rows) != channels:
        raise ModelError(f"exclude has lags for {len(rows)} channels, but the problem has {channels}.")
    return Support(tuple(lags_of(own) if own else () for own in rows))


def two_sided_places(two_sided: object, channels: int) -> list[int]:
    listed = _items(two_sided, "two_sided takes a list of the positions of channels, such as [0]")
    places = [whole_number(place, "The position of a channel") for place in listed]
    for place in places:
        if not 0 <= place < channels:
            have = "the only channel is at 0" if channels == 1 else f"the channels are at 0 to {channels - 1}"
            raise ModelError(f"two_sided has the position {place}, but {have}.")
        if places.count(place) > 1:
            raise ModelError(f"The position {place} is listed twice in two_sided.")
    return sorted(places)


def _joined(words: Iterable[object]) -> str:
    return "".join(map(str, with_and(list(map(str, words)))))


def lags_in_words(lags: Sequence[int]) -> str:
    if len(lags) > 2 and are_consecutive(lags):
        return f"lags {lags[0]} to {lags[-1]}"
    if len(lags) > _MAX_LAGS_NAMED:
        return f"{len(lags)} lags from {lags[0]} to {lags[-1]}"
    return f"lag{'s' * (len(lags) > 1)} {_joined(lags)}"


def in_title(solution: Solution) -> str:
    """Give the words that end the title of a filter that does without some lags."""
    lags = solution.left_out.lags
    if len(set(lags)) > 1:
        return f" without {sum(map(len, lags))} of its taps"
    return f" without {lags_in_words(lags[0])}" if lags else ""


def lags_used(solution: Solution) -> Iterator[str]:
    """Say for each channel, which {} stands for, at which lags the filter uses it."""
    for place in range(len(solution.branches)):
        if place in solution.left_out.futures:
            yield "the present and past of {}"
        else:
            lags = solution.left_out.lags_of(place)
            yield "{} at every lag" + (f" but {lags_in_words(lags).removeprefix('lag ')}" if lags else "")


def in_one_phrase(solution: Solution) -> str:
    """Join those, with a {} for each channel."""
    *others, last = lags_used(solution)
    return f"{', '.join(others)}, and {last}" if others else last
