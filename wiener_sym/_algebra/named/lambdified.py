"""What the code that ``lambdify`` writes for a named constant calls. The code carries the constant itself."""

from __future__ import annotations

import pickle
from functools import lru_cache
from math import isfinite, nan
from typing import TYPE_CHECKING

import mpmath
import sympy as sp
from sympy.printing.printer import Printer

from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._errors import ModelError, WienerError
from wiener_sym._threads import locked

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_FLOAT_DIGITS = 20


def call_code(constant: sp.Expr, printer: Printer, *, in_mpmath: bool) -> str:
    """It needs no name from the namespace, so it also runs in another process."""
    symbols = sorted(constant.free_symbols, key=str)
    function = f"__import__('importlib').import_module({__name__!r}).{'as_mpmath' if in_mpmath else 'as_floats'}"
    return f"{function}({', '.join([repr(pickle.dumps((constant, symbols))), *map(printer._print, symbols)])})"


@locked
def as_mpmath(packed: bytes, *values: complex) -> mpmath.mpf | mpmath.mpc:
    return _evaluated(packed, values, mpmath.mp.dps + 5)._to_mpmath(mpmath.mp.prec)


def as_floats(packed: bytes, *values: ArrayLike) -> ArrayLike:
    """Arrays are broadcast. In them, values for which the constant does not exist give nan."""
    if not any(getattr(value, "ndim", 0) for value in values):
        return _as_float(packed, *(value.item() if hasattr(value, "item") else value for value in values))
    import numpy

    def or_nan(point: tuple[ArrayLike, ...]) -> float | complex:
        try:
            return _as_float(packed, *(value.item() for value in point))
        except WienerError:
            return nan

    grid = numpy.broadcast(*(numpy.asarray(value) * 1.0 for value in values))
    return numpy.reshape(list(map(or_nan, grid)), grid.shape)


# The code names a constant each time that the formula does.
@lru_cache(maxsize=1 << 14)
@locked
def _as_float(packed: bytes, *values: complex) -> float | complex:
    number = _evaluated(packed, values, _FLOAT_DIGITS)
    return float(number) if number.is_real else complex(number)


def _evaluated(packed: bytes, values: tuple[complex, ...], digits: int) -> sp.Expr:
    constant, symbols = _unpacked(packed)
    return evaluate(constant.xreplace(dict(zip(symbols, map(_exact, values), strict=True))), digits)


_unpacked = lru_cache(maxsize=256)(pickle.loads)


def _exact(value: complex) -> sp.Rational:
    """sympy.plot passes real values as complex numbers."""
    number = complex(value)
    if number.imag or not isfinite(number.real):
        raise ModelError(f"A parameter is a finite real number, and {value} is not.")
    return sp.Rational(str(getattr(value, "real", value)))
