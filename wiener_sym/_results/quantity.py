"""The declaration of a quantity.

It stands in the public class of its kind of result, where it is the attribute. The key of ``check``, the JSON, the
printed line, the claim that ``verify`` tests and the row in the reference all follow from it.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, NamedTuple, Self, TypeVar, overload

import sympy as sp

from wiener_sym._printing.one_line import as_sympy
from wiener_sym._records import Value
from wiener_sym._results.solved import S
from wiener_sym._results.traits import Meaning, Scaling, Shape, Trait
from wiener_sym._summaries.labels import words
from wiener_sym._summaries.lettering import Role
from wiener_sym._summaries.models import Line

# The type of the attribute, as users see it.
V = TypeVar("V")


def always(_solved: object) -> bool:
    return True


class Need(NamedTuple):
    """A condition for a quantity to exist, and what a user is told who asks for it without."""

    is_met: Callable[[Any], bool]
    refusal: str


class Checked:
    """The names of the checks that test a quantity in ``verify``, among its kind's ``CHECKS``.

    The quantity is claimed ``when`` that holds. With ``if_found``, one that is refused makes no claim. Otherwise
    its refusal ends the verification.
    """

    def __init__(self, *by: str, when: Callable[[Any], bool] = always, if_found: bool = False) -> None:
        self.by, self.when, self.if_found = by, when, if_found


class Unchecked(NamedTuple):
    """The reason why ``verify`` does not test a quantity."""

    why: str


class Shown(NamedTuple):
    """A quantity's ``place`` in the printed result, where it stands ``when`` that holds.

    ``role`` gives letters to the long parts of its value. ``lines`` serves one that is more than a label and a value.
    """

    place: int
    when: Callable[[Any], bool] = always
    role: Role | None = None
    lines: Callable[[Any], Iterable[Line]] | None = None


@dataclass(eq=False)
class Quantity(Generic[S, V]):
    """Without a ``value``, it is the solved problem's attribute of the same name. Without a ``label``, the name serves.

    ``compared`` has what an answer is held against for each channel, where that is not the value. ``aliases`` are the
    names that books use for it, and ``meanings`` those that the left side of an answer for it may have.
    """

    doc: str
    shape: Shape
    _: KW_ONLY
    check: Checked | Unchecked
    value: Callable[[S], Value] | None = None
    compared: Callable[[S], Value] | None = None
    needs: tuple[Need, ...] = ()
    label: Callable[[S], sp.Basic] | None = None
    shown: Shown | None = None
    traits: tuple[Trait, ...] = ()
    scaling: Scaling | None = None
    aliases: tuple[str, ...] = ()
    meanings: tuple[Meaning, ...] = ()

    def __set_name__(self, owner: type, name: str) -> None:
        self.name, self.__doc__ = name, self.doc

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...

    @overload
    def __get__(self, result: object, owner: type) -> V: ...

    def __get__(self, result: Any, owner: type) -> Self | V:
        return self if result is None else result._attribute(self)

    def __set__(self, result: object, value: object) -> None:
        raise AttributeError(f"{self.name} cannot be set.")

    def has(self, *features: Trait | Shape | str) -> bool:
        """Tell whether it has any of these traits, shapes and names."""
        return any(feature in (*self.traits, self.shape, self.name) for feature in features)

    def refusal(self, solved: S) -> str | None:
        """Say why this result has no such quantity, or give None if it has."""
        return next((need.refusal for need in self.needs if not need.is_met(solved)), None)

    def whole(self, solved: S) -> Any:
        """Give the value, with a tuple for the channels even if there is just one."""
        return getattr(solved, self.name) if self.value is None else self.value(solved)

    def of(self, solved: S) -> Any:
        """Give the value as it is printed, where a single channel stands alone."""
        value = self.whole(solved)
        return _alone(value) if self.has(Trait.PER_CHANNEL) else value

    def compared_of(self, solved: S) -> Any:
        return self.of(solved) if self.compared is None else _alone(self.compared(solved))

    def lines(self, solved: S) -> Iterator[Line]:
        """Give its lines in the printed result."""
        shown = self.shown or Shown(0)
        if shown.lines is not None:
            yield from shown.lines(solved)
        else:
            label = words(self.name.replace("_", " ")) if self.label is None else self.label(solved)
            yield label, as_sympy(self.of(solved)), shown.role


def _alone(channels: Any) -> Any:
    return channels[0] if len(channels) == 1 else channels
