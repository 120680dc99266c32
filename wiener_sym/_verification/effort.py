"""The precision of a check, and a bound on its work, in multiplications so that no report depends on the clock."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import TypeVar

from mpmath import MPContext

T = TypeVar("T")

# A context of our own, so that the precision of the user's mpmath is never touched.
mp = MPContext()

MAX_MULTIPLICATIONS = 500_000_000
# Below about this precision, the interpreter costs more than the arithmetic.
_CHEAP_BITS = 256

_left: ContextVar[float] = ContextVar("multiplications_left", default=float("inf"))


class Unresolved(Exception):
    """The working precision is too low to tell."""


class Exhausted(Exception):
    """The check has used all the work that it is allowed."""


class Meaningless(Exception):
    """A formula has no value of the kind that was asked for."""


@contextmanager
def budget() -> Iterator[None]:
    token = _left.set(MAX_MULTIPLICATIONS)
    try:
        yield
    finally:
        _left.reset(token)


def spend(multiplications: int) -> None:
    _left.set(_left.get() - multiplications * (1 + (mp.prec / _CHEAP_BITS) ** 1.6))
    if _left.get() < 0:
        raise Exhausted


def per_precision(size: int) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """Remember that many results, each for the precision at which it was computed."""

    def decorate(function: Callable[..., T]) -> Callable[..., T]:
        @lru_cache(maxsize=size)
        def remembered(_bits: int, *arguments: Hashable) -> T:
            return function(*arguments)

        return lambda *arguments: remembered(mp.prec, *arguments)

    return decorate
