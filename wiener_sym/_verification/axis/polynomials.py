"""What only polynomials in s are asked for: division, a change of variable, and the sizes of their roots."""

from collections.abc import Iterable
from itertools import starmap
from math import floor
from operator import add, mul

from wiener_sym._verification.effort import Unresolved, mp, spend
from wiener_sym._verification.laurent import COST_OF_A_PRODUCT, UNIT, ZERO, Laurent, fine_convolution, net, pairs_at
from wiener_sym._verification.values import Number


def linear(constant: Number, slope: Number) -> Laurent:
    return Laurent.of(0, [mp.convert(constant), mp.convert(slope)])


def leading(polynomial: Laurent) -> Number:
    return polynomial.at(polynomial.last)


def value_at(polynomial: Laurent, place: Number) -> Number:
    return mp.polyval(polynomial.coefficients[::-1], place) * place**polynomial.first if polynomial else mp.zero


def composed(polynomial: Laurent, top: Laurent, bottom: Laurent) -> Laurent:
    """Return the polynomial at top/bottom, times bottom to its degree."""
    total, power = UNIT.times(leading(polynomial)), UNIT
    for value in polynomial.over(reversed(range(polynomial.last))):
        power *= bottom
        total = total * top + power.times(value)
    return total


def falling_series(top: Laurent, bottom: Laurent, count: int) -> list[Number]:
    """Return the first coefficients of top/bottom, in falling powers of s."""
    spend(COST_OF_A_PRODUCT * count * bottom.last)
    highest, *lower = bottom.coefficients[::-1]
    series: list[Number] = []
    for value in top.over(range(top.last, top.last - count, -1)):
        series.append((value - mp.fdot(zip(lower, reversed(series), strict=False))) / highest)
    return series


def quotient(top: Laurent, bottom: Laurent) -> Laurent:
    return Laurent.of(0, falling_series(top, bottom, max(top.last - bottom.last + 1, 0))[::-1])


def remainder(top: Laurent, bottom: Laurent) -> Laurent:
    if top.last < bottom.last:
        return top
    taken, degree = -quotient(top, bottom), bottom.last - 1
    # A leading coefficient that is only rounding would ruin the next division.
    while degree >= 0 and not net([top.at(degree), *starmap(mul, pairs_at(taken, bottom, degree))]):
        degree -= 1
    powers = range(degree + 1)
    return Laurent.of(0, list(map(add, top.over(powers), fine_convolution(taken, bottom, powers))))


def inverse_modulo(polynomial: Laurent, modulus: Laurent) -> Laurent:
    """Find the inverse by Euclid's algorithm."""
    a, b, before, multiple = modulus, remainder(polynomial, modulus), ZERO, UNIT
    while b.last > 0:
        a, b, before, multiple = b, remainder(a, b), multiple, before + -quotient(a, b) * multiple
    if not b:
        raise Unresolved
    return multiple.divided_by(leading(b))


def octaves(polynomials: Iterable[Laurent]) -> range:
    """Return powers of two that span the roots' sizes, apart from any at 0. The largest may be four times the last."""
    ends = []
    for polynomial in polynomials:
        if len(polynomial) > 1:
            # The irrational factor keeps rounding from having a tie to break.
            scale = mp.pi / leading(polynomial)
            sizes = [(i, mp.mag(abs(value * scale))) for i, value in enumerate(polynomial.coefficients) if value]
            (first, lowest), (last, highest) = sizes[0], sizes[-1]
            ends.append(floor(min((lowest - size) / (power - first) for power, size in sizes[1:])))
            ends.append(-floor(min((highest - size) / (last - power) for power, size in sizes[:-1])))
    return range(min(ends, default=0), max(ends, default=0) + 1)


def middle_of(span: range) -> Number:
    """Return a frequency that is typical of those octaves. It is irrational, so that no root of a model lies at it."""
    return mp.ldexp(mp.euler, span[len(span) // 2] + 1)
