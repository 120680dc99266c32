"""A public class goes by the package's name in tracebacks and pickles, and tools still find its source file."""

from typing import Self, TypeVar

PACKAGE = "wiener_sym"
_Class = TypeVar("_Class", bound=type)


class _PublicName(str):
    """It reads as the public module. As a key of ``sys.modules``, where ``inspect`` looks, it is the defining one."""

    defining: str

    def __new__(cls, public: str, defining: str) -> Self:
        name = super().__new__(cls, public)
        name.defining = defining
        return name

    def __hash__(self) -> int:
        return hash(self.defining)

    def __eq__(self, other: object) -> bool:
        return other in (str(self), self.defining)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)


def shown_under(module: str, cls: _Class) -> _Class:
    # From Python 3.13 on, setting the module forgets the line.
    line = vars(cls).get("__firstlineno__")
    cls.__module__ = _PublicName(module, getattr(cls.__module__, "defining", cls.__module__))
    if line is not None:
        cls.__firstlineno__ = line  # type: ignore[attr-defined]
    return cls
