"""What a user asks for, as plain data. The command line's options and an exercise file both make a ``Request``."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from wiener_sym._errors import at
from wiener_sym._results.manner import Manner
from wiener_sym._symbols import Time


class Layout(Enum):
    # One result.
    SINGLE = auto()
    # The filters for one problem, side by side.
    COMPARISON = auto()
    # Numbered parts.
    SHEET = auto()


@dataclass(frozen=True)
class Part:
    """One thing to find. Its kind gives the ``settings`` their meaning.

    For messages, ``place`` says where the part stands, and ``spellings`` how the user wrote each key that was not
    written as it is. The reason may stand in for the result of a part that ``is_optional``.
    """

    find: str
    settings: Mapping[str, Any]
    time: Time
    answers: Mapping[str, Any] = field(default_factory=dict)
    place: str = ""
    spellings: Mapping[str, str] = field(default_factory=dict)
    is_optional: bool = False
    # The further quantities to give.
    show: tuple[str, ...] = ()
    # What later parts call this one.
    name: str = ""
    manner: Manner = field(default_factory=Manner)

    def spelt(self, key: str) -> str:
        return self.spellings.get(key, key)

    def at(self, key: str) -> AbstractContextManager[None]:
        """Put the key in front of any refusal."""
        return at(self.spelt(key))


@dataclass(frozen=True)
class Request:
    """``time`` is that of the model, whose processes the parts may name.

    For messages, ``places`` say where the model and the assumptions stand, and
    ``model_places`` where each line of the model does, if that is known.
    """

    parts: tuple[Part, ...]
    time: Time
    layout: Layout = Layout.SHEET
    title: str = ""
    model: str | None = None
    assume: tuple[str, ...] = ()
    places: Mapping[str, str] = field(default_factory=dict)
    model_places: Mapping[int, str] = field(default_factory=dict)
    # These hold for each part that has such a quantity or method, and that does not say otherwise.
    show: tuple[str, ...] = ()
    manner: Manner = field(default_factory=Manner)


@dataclass(frozen=True)
class Extras:
    """What to give beside each result: its derivation, and its verification to at least so many digits.

    ``show`` names further quantities, for those results that have them.
    """

    steps: bool = False
    verify: bool = False
    digits: int = 6
    show: tuple[str, ...] = ()


def at_place(place: str | None) -> AbstractContextManager[None]:
    """Put the place in front of any refusal, if it is known."""
    return at(place) if place else nullcontext()
