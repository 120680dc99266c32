"""The lags and the circles at which a claim about a function of z is tested."""

from collections.abc import Iterable

import sympy as sp

from wiener_sym._verification.effort import Unresolved, mp, spend
from wiener_sym._verification.integrals import integrated_samples, winding_of
from wiener_sym._verification.laurent import Laurent
from wiener_sym._verification.ratios import Ratio, ratio_of, written_factors
from wiener_sym._verification.rows import Finding
from wiener_sym._verification.values import Number

_SPARE_LAGS = 8
_COST_OF_A_LAG = 500
# The widest ring round the unit circle is about 2 to the power of minus this.
_WIDEST = 12


def telling_lags(functions: Iterable[Ratio], landmarks: Iterable[int] = ()) -> range:
    """Return lags beyond which the functions' sequences follow by recursion from their values within them."""
    margin, ends = _SPARE_LAGS, [0, *landmarks]
    for function in functions:
        margin += function.order
        ends += [function.top.first, function.top.last] if function.top else []
    spend(_COST_OF_A_LAG * (max(ends) - min(ends)))
    return range(min(ends) - margin, max(ends) + margin + 1)


def weighted_samples(function: sp.Expr, radius: Number, landmarks: Iterable[int] = ()) -> dict[int, Number]:
    """Return the sequence on that circle at its telling lags, times radius^-n so that it dies away on both sides."""
    ratio = ratio_of(function).stretched(radius)
    lags = telling_lags([ratio], landmarks)
    return dict(zip(lags, integrated_samples(ratio, lags), strict=True))


def is_right_sided(function: Ratio, first_lag: int = 0) -> Finding:
    """Find whether the sequence on the unit circle is summable and has nothing before that lag."""
    if not function.top:
        return Finding(True)
    winding = winding_of(function.bottom)
    if winding.roots_outside:
        return Finding(False, f"poles on the wrong side: {winding.roots_outside}", winding)
    if function.top.first < first_lag:
        return Finding(False, "a sample lies outside the support", winding)
    return Finding(True, evidence=winding)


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


def _roots_near_circle(polynomial: Laurent, distance: Number) -> int:
    inner, outer = (polynomial.stretched(1 + side * distance) for side in (-1, 1))
    return winding_of(inner).roots_outside - winding_of(outer).roots_outside
