"""Tells whoever listens what a long computation is doing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# It hears an activity, or None where the last one goes on, and whether that is slow.
Listener = Callable[[str | None, bool], None]

_listener: ContextVar[Listener | None] = ContextVar("progress_listener", default=None)


def announce(activity: str | None = None, *, slow: bool = False) -> None:
    """With no activity, it is just a sign of life. ``slow`` warns of one long call, during which there is none."""
    listener = _listener.get()
    if listener is not None:
        listener(activity, slow)


def is_heard() -> bool:
    return _listener.get() is not None


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def within(task: str) -> Iterator[None]:
    """Puts the task in front of everything that is announced meanwhile."""
    previous = _listener.get() or (lambda activity, slow: None)
    previous(task, False)
    with listening(lambda activity, slow: previous(activity and f"{task}: {activity}", slow)):
        yield
