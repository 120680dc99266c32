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
    """Input that is refused. The message gives the cause and, where there is one, the mend.

    ``model_line`` is the number of the first line of a model that the message names, or None if it names none.
    """

    model_line: int | None = None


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
    """Name a private error that joins two kinds after the first, which the user can import and catch."""
    error.__name__ = error.__qualname__ = error.__bases__[0].__name__
    return _under_the_package(error)


@_shown_as_its_first_base
class DoubtfulModelError(ParseError, ModelError):
    """The model is invalid as it was read, and its text is open to another reading."""


@_shown_as_its_first_base
class UnknownProcess(ModelError, KeyError):
    """The model has no such process. This is also a KeyError, so that ``in`` and ``get`` work on a model."""

    def __str__(self) -> str:
        return str(self.args[0])


@_shown_as_its_first_base
class NotOfThisFilter(UnsupportedError, AttributeError):
    """The filter has no such quantity. This is also an AttributeError, so that ``hasattr`` answers."""


def reworded(error: WienerError, message: str, *, model_line: int | None = None) -> WienerError:
    """Return an error of the same kind with this message. It keeps its line of the model, unless another is given."""
    new = type(error)(message)
    new.model_line = error.model_line if model_line is None else model_line
    return new


@contextmanager
def at(place: object, *, model_line: int | None = None) -> Iterator[None]:
    """Put the place in front of any refusal. Give ``model_line`` when the place names a line of a model."""
    try:
        yield
    except WienerError as error:
        raise reworded(error, f"{place}: {error}", model_line=model_line) from None
