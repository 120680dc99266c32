"""What plots and export share: an optional library, and a result with no parameter left in it."""

from collections.abc import Set
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

import sympy as sp

from wiener_sym._errors import UndecidedError, UnsupportedError

if TYPE_CHECKING:
    from control import TransferFunction
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, FigureBase
    from numpy import ndarray
    from scipy.signal import dlti, lti
else:
    # For annotations alone, so that they need no extra to be installed.
    Axes = Figure = FigureBase = TransferFunction = dlti = lti = ndarray = object


def optional_module(name: str, extra: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError as error:
        raise UnsupportedError(
            f"This needs {name.partition('.')[0]}, which comes with the extra wiener_sym[{extra}]. "
            f'To install it, run this in the project\'s folder: pip install ".[{extra}]"'
        ) from error


def require_no_parameters(parameters: Set[sp.Symbol], purpose: str, mend: str = "with subs()") -> None:
    if parameters:
        names = ", ".join(sorted(map(str, parameters)))
        raise UndecidedError(
            f"{purpose} needs a number for each parameter, and there is none for {names}. Give the values {mend} first."
        )
