"""The errors that the package raises on purpose."""

from importlib import import_module
from typing import Any, TypeVar

from wiener_sym._publishing import PACKAGE, public

_Error = TypeVar("_Error", bound=type["WienerError"])


@public
class WienerError(ValueError):
    """Input that is refused. The message gives the cause and, where there is one, the mend."""


@public
class ParseError(WienerError):
    """Text that cannot be read, or that can be read in two ways. The message shows the place."""


@public
class ModelError(WienerError):
    """The mathematics forbids it: a negative spectrum, an unstable filter, a singular system."""


@public
class UndecidedError(WienerError):
    """The answer depends on something unknown. The message says what to pass as ``assume=``."""


@public
class UnsupportedError(WienerError):
    """A valid request that this package does not handle."""


@public
class LimitError(WienerError):
    """The input is past one of the stated limits on size."""


def shown_as_its_first_base(error: _Error) -> _Error:
    """For a private error that joins two kinds. A traceback then names one that the user can import and catch."""
    home = error.__module__, error.__qualname__
    error.__module__, error.__name__ = PACKAGE, error.__bases__[0].__name__
    error.__qualname__ = error.__name__

    # Pickle finds a class by its name, which now leads to the base.
    def reduce(self: Any) -> tuple[Any, ...]:
        return _rebuilt, (*home, *self.args)

    error.__reduce__ = reduce  # type: ignore[method-assign]
    return error


def _rebuilt(module: str, name: str, *arguments: object) -> WienerError:
    return getattr(import_module(module), name)(*arguments)
