"""What the code that ``lambdify`` writes for a formula calls. The code carries the formula itself.

Floats are tried first. Wherever their error bound is too wide, balls give the value at the precision that it needs.

The formula is pickled into the code, which therefore refers to no state of the process that wrote it. The floats are
complex, and ``running_error.py`` bounds their error.
"""

from __future__ import annotations

import cmath
import pickle
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import nan
from types import ModuleType
from typing import Any

import mpmath
import sympy as sp
from flint import acb, arb
from sympy.printing.printer import Printer

from wiener_sym._algebra.numeric.at_points import ball_of, is_evaluated
from wiener_sym._algebra.numeric.balls import refine, to_float
from wiener_sym._algebra.numeric.running_error import ROUNDING, UNDERFLOW, Bounded, steps_of
from wiener_sym._errors import WienerError
from wiener_sym._threads import locked

_RELATIVE_ERROR, _NEGLIGIBLE = 1e-11, 1e-305
_FLOAT_BITS, _MOST_BITS = 60, 1 << 14
# Below the least float, a ball round zero is zero.
_VANISHING = arb(2) ** -1100


def call_code(formula: sp.Expr, printer: Printer, *, in_mpmath: bool) -> str:
    """Write a call that needs no name from the namespace, so that it also runs in another process."""
    foreign = {part: sp.Dummy() for part in _foreign_parts(formula)}
    formula = _without_floats(formula.xreplace(foreign))
    symbols = sorted(formula.free_symbols, key=sp.default_sort_key)
    arguments = sp.Tuple(*symbols).xreplace({stand_in: part for part, stand_in in foreign.items()})
    if "DiracDelta" not in printer._settings.get("user_functions", ()):
        arguments = arguments.replace(sp.DiracDelta, lambda at, *_: sp.Piecewise((sp.nan, sp.Eq(at, 0)), (0, True)))
    function = f"__import__('importlib').import_module({__name__!r}).{'as_mpmath' if in_mpmath else 'as_floats'}"
    return f"{function}({', '.join([repr(pickle.dumps((formula, symbols))), *map(printer._print, arguments)])})"


def _without_floats(formula: sp.Expr) -> sp.Expr:
    """A float that the user has put in is taken as exact."""
    return formula.xreplace({number: sp.Rational(number) for number in formula.atoms(sp.Float)})


def _foreign_parts(part: sp.Expr) -> set[sp.Expr]:
    """Find the parts, such as DiracDelta(t) and x(n), whose values the user's own functions give."""
    if isinstance(part, sp.Symbol | sp.Rational | sp.Float) or hasattr(part, "enclosure"):
        return set()
    return set().union(*map(_foreign_parts, part.args)) if is_evaluated(part) else {part}


class _Function:
    def __init__(self, packed: bytes) -> None:
        self.formula, self.symbols = pickle.loads(packed)
        self._steps = steps_of(self.formula)
        self._numbers = [None if step.formula.free_symbols else _number(step.formula) for step in self._steps]

    def in_floats(self, library: ModuleType, values: Sequence[Any]) -> Bounded:
        point = dict(zip(self.symbols, values, strict=True))
        found: list[Bounded] = []
        for (part, operation, operands), number in zip(self._steps, self._numbers, strict=True):
            if operation is not None:
                found.append(operation(library, *[found[place] for place in operands]))
            elif number is not None or part.is_Symbol:
                found.append(number or Bounded(point[part], 0.0))
            else:
                value = _in_balls(part, point) if library is cmath else _array_in_balls(library, part, point)
                found.append(Bounded(value, ROUNDING * abs(value)))
        return found[-1]


_function = lru_cache(maxsize=256)(_Function)


def _number(number: sp.Expr) -> Bounded:
    value = _in_balls(number, {})
    is_exact = number.is_Rational and cmath.isfinite(value) and sp.Rational(value.real) == number
    return Bounded(value if value.imag else value.real, 0.0 if is_exact else ROUNDING * abs(value) + UNDERFLOW)


def _is_sharp(found: Bounded) -> Any:
    return (found.error <= _RELATIVE_ERROR * abs(found.value) + _NEGLIGIBLE) & (found.error < cmath.inf)


def as_floats(packed: bytes, *values: Any) -> Any:
    """Arrays are broadcast. The result is real if its values and all the arguments are."""
    function = _function(packed)
    if any(isinstance(value, sp.Basic) and not value.is_Float for value in values):
        return function.formula.xreplace(dict(zip(function.symbols, map(sp.S, values), strict=True)))
    if any(hasattr(value, "__len__") for value in values):
        return _as_array(function, values)
    numbers, found = [complex(value) for value in values], None
    with suppress(ArithmeticError, ValueError):
        found = function.in_floats(cmath, numbers)
    if found is None or not _is_sharp(found):
        found = Bounded(_in_balls(function.formula, dict(zip(function.symbols, numbers, strict=True))), 0.0)
    value = complex(found.value)
    is_complex = abs(value.imag) > found.error or any(isinstance(each, complex) for each in values)
    return value if is_complex else value.real


def _as_array(function: _Function, values: Sequence[Any]) -> Any:
    import numpy

    arrays = [numpy.asarray(value, dtype=complex if numpy.iscomplexobj(value) else float) for value in values]
    with numpy.errstate(all="ignore"):
        found = function.in_floats(numpy, arrays)
        *arrays, value, error, doubtful = numpy.broadcast_arrays(*arrays, *found, numpy.logical_not(_is_sharp(found)))
    value, error = value.astype(complex), error.copy()
    point = {symbol: array[doubtful] for symbol, array in zip(function.symbols, arrays, strict=True)}
    value[doubtful], error[doubtful] = _array_in_balls(numpy, function.formula, point), 0
    is_complex = (abs(value.imag) > error).any() or any(map(numpy.iscomplexobj, values))
    return (value if is_complex else value.real.copy())[()]


def _array_in_balls(numpy: ModuleType, formula: sp.Expr, point: Mapping[sp.Symbol, Any]) -> Any:
    """Evaluate over the arrays of the formula's letters. Values for which a named constant does not exist give nan."""
    symbols = list(formula.free_symbols)

    def or_nan(values: Sequence[complex]) -> complex:
        try:
            return _in_balls(formula, dict(zip(symbols, map(complex, values), strict=True)))
        except WienerError:
            return nan

    grid = numpy.broadcast(*(point[symbol] for symbol in symbols))
    return numpy.array(list(map(or_nan, grid)), dtype=complex).reshape(grid.shape)


def _in_balls(formula: sp.Expr, point: Mapping[sp.Symbol, complex]) -> complex:
    if not all(map(cmath.isfinite, point.values())):
        return nan
    exact = {symbol: _exact(Fraction(value.real), Fraction(value.imag)) for symbol, value in point.items()}
    found = _enclosure(formula, exact, _FLOAT_BITS)
    if found is None:
        return nan
    return complex(*(0 if part.contains(0) else float(part.mid()) for part in (found.real, found.imag)))


def _exact(real: Fraction | sp.Float, imaginary: Fraction | sp.Float) -> sp.Expr:
    return sp.Rational(real) + sp.I * sp.Rational(imaginary) if imaginary else sp.Rational(real)


def _enclosure(formula: sp.Expr, point: dict[sp.Symbol, sp.Expr], bits: int) -> acb | None:
    """Enclose the value to so many bits, or return None where the formula has no finite value."""

    def attempt() -> acb | None:
        value = ball_of(formula, point)
        is_known = value.is_finite() and (value.rel_accuracy_bits() >= bits or abs(value) < _VANISHING / 2**bits)
        return value if is_known else None

    return refine(attempt, most=max(_MOST_BITS, 8 * bits), least=bits)


@locked
def at_floats(formula: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr | None:
    """Evaluate to the precision of the floats in the point, each taken as exact. None says that balls give no value."""
    if _foreign_parts(formula):
        return None
    bits = max(number._prec for number in sp.Tuple(*point.values()).atoms(sp.Float))
    exact = {symbol: _without_floats(value) for symbol, value in point.items()}
    found = _enclosure(_without_floats(formula), exact, bits + 8)
    return None if found is None else to_float(found, bits)


@locked
def as_mpmath(packed: bytes, *values: complex) -> mpmath.mpf | mpmath.mpc:
    function, bits = _function(packed), mpmath.mp.prec + 8
    exact = (_exact(*sp.Expr._from_mpmath(mpmath.mpc(value), bits).as_real_imag()) for value in values)
    found = _enclosure(function.formula, dict(zip(function.symbols, exact, strict=True)), bits)
    return mpmath.nan if found is None else to_float(found, bits)._to_mpmath(mpmath.mp.prec, allow_ints=False)
