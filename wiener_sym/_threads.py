"""One lock for the whole package.

FLINT has a single working precision for all threads, and SymPy changes mpmath's while it evaluates a number. So only
one thread at a time may compute. Python would run no more than one in any case.
"""

import os
from collections.abc import Callable
from functools import wraps
from threading import RLock
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

LOCK = RLock()

# A process forked in the middle of another thread's work would inherit a lock that nobody can release.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=LOCK.acquire, after_in_parent=LOCK.release, after_in_child=LOCK.release)


def locked(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    @wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with LOCK:
            return function(*args, **kwargs)

    return call
