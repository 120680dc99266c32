"""Exact Wiener filters: closed forms, worked derivations and answer checking.

>>> from wiener_sym import Process, WienerProblem
>>> s = Process.from_autocorrelation("0.95^|k|")
>>> WienerProblem(desired=s, observed=s + Process.white(2)).causal().mse
-117/722 + sqrt(126321)/722
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from wiener_sym._storage import retired_modules as _retired_modules
from wiener_sym._version import VERSION as __version__  # noqa: F401

_retired_modules.install()

if TYPE_CHECKING:
    from wiener_sym import continuous as continuous
    from wiener_sym._public import *  # noqa: F403
else:
    # SymPy loads on first use, so that the command line answers --help at once and can catch an early Ctrl-C.
    def __getattr__(name: str) -> object:
        if name == "continuous":
            return _import_module("wiener_sym.continuous")
        if name in ("__all__", "_load") or not name.startswith("_"):
            public, pickles = _import_module("wiener_sym._public"), _import_module("wiener_sym._storage.pickles")
            if name in ("__all__", "_load", *public.__all__):
                globals()[name] = pickles.load if name == "_load" else getattr(public, name)
                return globals()[name]
        raise AttributeError(f"module 'wiener_sym' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*_import_module("wiener_sym._public").__all__, "continuous", "__version__"]

    del TYPE_CHECKING
