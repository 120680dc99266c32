"""The places at which two formulas are compared. ``axis_samples`` has those of continuous time."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from math import cos, prod, sin

import sympy as sp

from wiener_sym._checking.comparing.axis_samples import Sample, axis_samples
from wiener_sym._checking.comparing.fitting import Bounds
from wiener_sym._checking.reading.answer import Answer, Items
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import Point, k, z
from wiener_sym._theory.transforms.z_transform import plain_impulses

_SWITCHES = (sp.KroneckerDelta, sp.Heaviside, sp.Abs, sp.sign)
_MAX_ORDER = 80
_GOLDEN_ANGLE = 2.399963


def values_to_compare(answer: Answer, truth: Items, point: Point, bounds: Bounds) -> Iterator[Sample]:
    """Give each of the answer's values with the true one, and the place at which to take both."""
    for given, true in zip(answer.items, truth, strict=True):
        if answer.has_terms:
            yield from axis_samples(answer, given, true, point, bounds)
        elif answer.shape is Shape.SEQUENCE:
            given_at, true_at = _by_lag(given), _by_lag(true)
            for lag in deciding_lags(given, true, point):
                yield given_at(lag), true_at(lag), {**point, k: sp.Integer(lag)}
        elif answer.shape is not Shape.FUNCTION:
            yield given, true, point
        elif (ours := _coefficients(true)) and (theirs := _coefficients(given)):
            for power in sorted(ours | theirs):
                yield theirs.get(power, sp.S.Zero), ours.get(power, sp.S.Zero), point
        else:
            own = len(given.free_symbols & {decimal.symbol for decimal in answer.decimals})
            yield from ((given, true, {**point, z: _place_in_z(place)}) for place in range(own // 2 + 3))


@lru_cache(maxsize=256)
def _place_in_z(place: int) -> sp.Expr:
    """Give a point near the circle, where no power of z hides another, at no number that a book would choose."""
    angle = 0.7 + _GOLDEN_ANGLE * place
    return sp.Rational(1.07 * cos(angle)) + sp.I * sp.Rational(1.07 * sin(angle))


@lru_cache(maxsize=32)
def _coefficients(function: sp.Expr) -> dict[int, sp.Expr] | None:
    """Give the coefficients of a plain sum of powers of z, and None for any other function."""
    found: dict[int, sp.Expr] = {}
    scale, rest = function.as_independent(z, as_Add=False)
    for term in sp.Add.make_args(rest):
        weight, power = term.as_independent(z, as_Add=False)
        base, exponent = (z, sp.S.Zero) if not power.has(z) else power.as_base_exp()
        if base != z or not exponent.is_Integer:
            return None
        found[int(exponent)] = found.get(int(exponent), 0) + scale * (weight if exponent else term)
    return found


def _by_lag(sequence: sp.Expr) -> Callable[[int], sp.Expr]:
    weights, rest = plain_impulses(sequence)
    return lambda lag: rest + weights.get(lag, 0)


def deciding_lags(first: sp.Expr, second: sp.Expr, point: Point) -> list[int]:
    """Between its switches a sequence obeys a recursion, so a few samples beside each switch fix it."""
    switches = {0}
    for part in first.atoms(*_SWITCHES) | second.atoms(*_SWITCHES):
        line = part.args[0] - part.args[1] if isinstance(part, sp.KroneckerDelta) else part.args[0]
        at_zero, at_one = (line.xreplace({**point, k: lag}) for lag in (sp.S.Zero, sp.S.One))
        if part.has(k) and (place := at_zero / (at_zero - at_one)).is_Rational:
            switches.add(int(place))
    reach = min(order_of(first) + order_of(second), _MAX_ORDER) + 1
    lags = {switch + step for switch in switches for step in range(-reach, reach + 1)}
    return sorted(lags, key=lambda lag: (abs(lag), -lag))


def order_of(sequence: sp.Expr) -> int:
    """Bound the order of a sequence's recursion, well enough for choosing samples."""
    if isinstance(sequence, sp.KroneckerDelta):
        return 0
    if not sequence.has(k) or isinstance(sequence, sp.Heaviside | sp.sign | sp.exp):
        return 1
    if sequence.is_Add or sequence.is_Mul:
        return (sum if sequence.is_Add else prod)(map(order_of, sequence.args))
    if sequence.is_Pow:
        return 1 + int(abs(sequence.exp)) * order_of(sequence.base) if sequence.exp.is_Integer else 1
    return 2
