"""Circles that pass just beside the poles on the unit circle, with no other pole between."""

from collections.abc import Sequence
from operator import mul

import sympy as sp

from wiener_sym._symbols import z
from wiener_sym._verification.effort import Unresolved, mp
from wiener_sym._verification.integrals import integrated_samples, winding_of
from wiener_sym._verification.laurent import Laurent
from wiener_sym._verification.ratios import Ratio, ratio_of, written_factors
from wiener_sym._verification.values import Number, largest_size

# The widest ring is about 2 to the power of minus this.
_WIDEST = 12


def _roots_near_circle(polynomial: Laurent, distance: Number) -> int:
    inner, outer = (polynomial.stretched(1 + side * distance) for side in (-1, 1))
    return winding_of(inner).roots_outside - winding_of(outer).roots_outside


def clearance(*functions: sp.Expr) -> Number:
    """Return a distance from the unit circle within which the functions have no poles but those on it.

    Those are counted in a ring that narrows as the precision rises. A wider ring costs the integrals fewer digits.
    """
    bottoms = {poly for f in functions for poly, power in written_factors(f) if power < 0 and len(poly) > 1}
    finest = mp.prec // 3
    # An irrational distance, so that no pole of the model lies on the ring's edge.
    on_circle = {poly: _roots_near_circle(poly, mp.ldexp(mp.pi, -finest)) for poly in bottoms}
    bits = _WIDEST
    while bits < finest:
        if all(_roots_near_circle(poly, mp.ldexp(mp.pi, -bits)) == count for poly, count in on_circle.items()):
            return mp.ldexp(1, -bits)
        bits *= 2
    raise Unresolved


def _samples_on(radius: Number, functions: Sequence[Ratio], lags: range) -> list[list[Number]]:
    """Return each function's sequence on that circle."""
    weights = [radius**lag for lag in lags]
    return [list(map(mul, weights, integrated_samples(function.stretched(radius), lags))) for function in functions]


def gaps_across_circle(terms: Sequence[Ratio], distance: Number, lags: range) -> tuple[list[Number], Number, Number]:
    """Return how the sequence of the terms' sum differs across the circle, its first sample outside, and their size.

    The sequences just inside and just outside differ if a pole on the circle is left in the sum.
    """
    sides = [_samples_on(1 + side * distance, terms, lags) for side in (-1, 1)]
    inside, outside = (list(map(mp.fsum, zip(*side, strict=True))) for side in sides)
    size = largest_size([value for side in sides for row in side for value in row])
    return [a - b for a, b in zip(inside, outside, strict=True)], outside[0], size


def value_at_one(function: sp.Expr) -> Number:
    """Where poles at z = 1 cancel, the value is the limit. Where they do not, it is huge, and agrees with nothing."""
    order = -min((power.exp for power in function.atoms(sp.Pow) if power.base == 1 - 1 / z), default=0)
    step = mp.ldexp(1, -mp.prec) if order > 0 else 0
    with mp.workprec(mp.prec * (2 * int(order) + 2) if order > 0 else mp.prec):
        near = ratio_of(function).stretched(mp.one + step)
        return mp.fsum(near.top.coefficients) / mp.fsum(near.bottom.coefficients)
