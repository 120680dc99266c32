"""What makes a class or a function public: it goes by the package's name, and is an entry point."""

from collections.abc import Callable
from functools import cached_property, wraps
from inspect import isfunction
from typing import Any, TypeVar

from wiener_sym._effort import is_limited, limited_work
from wiener_sym._homes import PACKAGE, shown_under
from wiener_sym._spinner import showing_progress
from wiener_sym._threads import LOCK

_Public = TypeVar("_Public", bound=Callable[..., Any])


def entry_point(function: _Public) -> _Public:
    """Make a call take the lock, limit its work and show its progress. A call inside another shares all three."""

    @wraps(function)
    def call(*args: object, **kwargs: object) -> object:
        with LOCK:
            if is_limited():
                return function(*args, **kwargs)
            with showing_progress(), limited_work():
                return function(*args, **kwargs)

    return call  # type: ignore[return-value]


def public_in_continuous(thing: _Public) -> _Public:
    return public(thing, f"{PACKAGE}.continuous")


def public(thing: _Public, module: str = PACKAGE) -> _Public:
    """Publish a function or a class. A public class's base needs it too, since its methods are the class's own."""
    if not isinstance(thing, type):
        thing.__module__ = module
        return entry_point(thing)
    shown_under(module, thing)
    for name, member in list(vars(thing).items()):
        if name.startswith("_") and not name.endswith("_"):
            continue
        if isinstance(member, cached_property):
            # Python 3.11 takes a lock of its own in there. Ours must come first, or two threads can deadlock.
            setattr(thing, name, property(entry_point(member.__get__), doc=member.__doc__))
        elif isinstance(member, classmethod):
            setattr(thing, name, classmethod(public(member.__func__)))
        elif isfunction(member) and member.__module__.startswith(f"{PACKAGE}."):
            setattr(thing, name, public(member))
        elif name == "__orig_bases__":
            # help() would show the private class that a generic base is given.
            delattr(thing, name)
    return thing
