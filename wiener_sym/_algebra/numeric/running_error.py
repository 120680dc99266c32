"""A formula in floats, complex where need be, with a bound on the rounding error of each step carried along.

The steps work on Python's numbers with ``cmath``, and on arrays with NumPy. A bound that is inf or nan says that
the floats cannot be trusted.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from types import ModuleType
from typing import Any, NamedTuple

import sympy as sp

ROUNDING = 2.0**-51
UNDERFLOW = 2.0**-1070
# The bounds are of first order, so they hold only for small relative errors.
_SMALL = 1e-4


class Bounded(NamedTuple):
    value: Any
    error: Any


def _rounded(value: Any, error: Any) -> Bounded:
    return Bounded(value, error + ROUNDING * abs(value) + UNDERFLOW)


def _only_if(condition: Any) -> Any:
    """Return 0 where the condition holds, and inf elsewhere. A plain number raises ZeroDivisionError for inf."""
    return 1 / (condition * 1.0) - 1


def _sum(_: ModuleType, *terms: Bounded) -> Bounded:
    def add(a: Bounded, b: Bounded) -> Bounded:
        return Bounded(total := a.value + b.value, a.error + b.error + ROUNDING * abs(total))

    return reduce(add, terms)


def _product(_: ModuleType, *factors: Bounded) -> Bounded:
    def multiply(a: Bounded, b: Bounded) -> Bounded:
        return _rounded(a.value * b.value, abs(a.value) * b.error + (abs(b.value) + b.error) * a.error)

    return reduce(multiply, factors)


def _gated(library: ModuleType, term: Bounded, *gates: Bounded) -> Bounded:
    """Where a step is zero so is its term, even if the rest has overflowed."""
    gate = _product(library, *gates)
    value, error = _product(library, term, gate)
    if not hasattr(library, "where"):
        return Bounded(value, error)
    is_shut = (gate.value == 0) & (gate.error < _SMALL)
    return Bounded(library.where(is_shut, 0, value), library.where(is_shut, 0, error))


def _principal(library: ModuleType, value: Any) -> Any:
    """Adding 0j turns an imaginary part of -0 into +0, the principal side of the cut. Real arrays are far quicker."""
    is_positive_array = hasattr(library, "where") and not library.iscomplexobj(value) and library.all(value >= 0)
    return value if is_positive_array else value + 0j


def _error_of_logarithm(number: Bounded) -> Any:
    value, relative = number.value, number.error / abs(number.value)
    is_clear_of_cut = (value.real > 0) | (value.imag == 0) | (abs(value.imag) > number.error)
    return relative + _only_if(is_clear_of_cut & (relative < _SMALL))


def _logarithm(library: ModuleType, number: Bounded) -> Bounded:
    return _rounded(library.log(_principal(library, number.value)), _error_of_logarithm(number))


def _exponential(library: ModuleType, exponent: Bounded) -> Bounded:
    value = library.exp(exponent.value)
    return _rounded(value, abs(value) * exponent.error + _only_if(exponent.error < _SMALL))


def _power(library: ModuleType, base: Bounded, exponent: Bounded) -> Bounded:
    error = _product(library, exponent, _logarithm(library, base)).error
    value = _principal(library, base.value) ** exponent.value
    return _rounded(value, abs(value) * error + _only_if(error < _SMALL))


def _whole_power(power: int) -> Callable[..., Bounded]:
    def raised(library: ModuleType, base: Bounded) -> Bounded:
        if power < 0:
            relative = base.error / abs(base.value)
            base = _rounded(1 / base.value, relative / abs(base.value) + _only_if(relative < _SMALL))
        return _product(library, *[base] * abs(power))

    return raised


def _square_root(library: ModuleType, number: Bounded) -> Bounded:
    value = library.sqrt(_principal(library, number.value))
    return _rounded(value, abs(value) * _error_of_logarithm(number))


def _wave(name: str) -> Callable[..., Bounded]:
    def wave(library: ModuleType, angle: Bounded) -> Bounded:
        value = getattr(library, name)(angle.value)
        return _rounded(value, (abs(value) + 1) * angle.error + _only_if(angle.error < _SMALL))

    return wave


def _step(_: ModuleType, time: Bounded, at_zero: Bounded) -> Bounded:
    is_certain = (abs(time.value) > time.error) | (time.error == 0)
    return Bounded((time.value.real > 0) + (time.value == 0) * at_zero.value, _only_if(is_certain))


def _impulse(library: ModuleType, first: Bounded, second: Bounded) -> Bounded:
    gap = _sum(library, first, Bounded(-second.value, second.error))
    return Bounded((gap.value == 0) + 0.0, _step(library, gap, gap).error)


_OPERATIONS: dict[type, Callable[..., Bounded]] = {
    sp.Add: _sum,
    sp.Mul: _product,
    sp.Pow: _power,
    sp.exp: _exponential,
    sp.log: _logarithm,
    sp.Abs: lambda _, number: Bounded(abs(number.value), number.error + ROUNDING * abs(number.value.imag)),
    sp.Heaviside: _step,
    sp.KroneckerDelta: _impulse,
    **{function: _wave(function.__name__) for function in (sp.cos, sp.sin, sp.cosh, sp.sinh)},
}
_MOST_FACTORS = 8


class Step(NamedTuple):
    """With no operation, the formula is a letter, a number, or something whose value must come from elsewhere."""

    formula: sp.Expr
    operation: Callable[..., Bounded] | None
    operands: tuple[int, ...]


def steps_of(formula: sp.Expr) -> list[Step]:
    """List each part of the formula once, after the parts that it needs."""
    steps: list[Step] = []
    places: dict[sp.Expr, int] = {}

    def place_of(part: sp.Expr) -> int:
        if part not in places:
            operation, operands = next(_ways(part), (None, ())) if part.free_symbols else (None, ())
            steps.append(Step(part, operation, tuple(map(place_of, operands))))
            places[part] = len(steps) - 1
        return places[part]

    place_of(formula)
    return steps


def _ways(part: sp.Expr) -> Iterator[tuple[Callable[..., Bounded], tuple[sp.Expr, ...]]]:
    if part.is_Mul:
        gates, rest = sp.sift(part.args, lambda f: isinstance(f, sp.Heaviside | sp.KroneckerDelta), binary=True)
        if gates:
            yield _gated, (sp.Mul(*rest), *gates)
    if part.is_Pow and part.exp is sp.S.Half:
        yield _square_root, (part.base,)
    if part.is_Pow and part.exp.is_Integer and abs(part.exp) <= _MOST_FACTORS:
        yield _whole_power(int(part.exp)), (part.base,)
    if part.func in _OPERATIONS:
        yield _OPERATIONS[part.func], part.args
