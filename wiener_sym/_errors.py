"""The errors that the package raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from wiener_sym._homes import PACKAGE, shown_under

_Error = TypeVar("_Error", bound=type["WienerError"])


def _under_the_package(error: _Error) -> _Error:
    return shown_under(PACKAGE, error)


@_under_the_package
class WienerError(ValueError):
    """Input that is refused. The message gives the cause and, where there is one, the mend."""


@_under_the_package
class ParseError(WienerError):
    """Text that cannot be read, or that can be read in two ways. The message shows the place."""


@_under_the_package
class ModelError(WienerError):
    """The mathematics forbids it: a negative spectrum, an unstable filter, a singular system."""


@_under_the_package
class UndecidedError(WienerError):
    """The answer depends on something unknown. The message says what to pass as ``assume=``."""


@_under_the_package
class UnsupportedError(WienerError):
    """A valid request that this package does not handle."""


@_under_the_package
class LimitError(WienerError):
    """The input is past one of the stated limits on size."""


class WorkingDisagrees(WienerError):
    """A derivation did not arrive at the solver's value. That is a fault of this package, and never of the input."""


def _shown_as_its_first_base(error: _Error) -> _Error:
    """For a private error that joins two kinds. A traceback then names one that the user can import and catch."""
    error.__name__ = error.__qualname__ = error.__bases__[0].__name__
    return _under_the_package(error)


@_shown_as_its_first_base
class DoubtfulModelError(ParseError, ModelError):
    """Invalid as read, and open to another reading."""


@_shown_as_its_first_base
class UnknownProcess(ModelError, KeyError):
    """Also a KeyError, so that ``in`` and ``get`` work on a model."""

    def __str__(self) -> str:
        return str(self.args[0])


@_shown_as_its_first_base
class NotOfThisFilter(UnsupportedError, AttributeError):
    """Also an AttributeError, so that ``hasattr`` answers."""


@contextmanager
def at(place: object) -> Iterator[None]:
    """Puts the place in front of any refusal."""
    try:
        yield
    except WienerError as error:
        raise type(error)(f"{place}: {error}") from None
