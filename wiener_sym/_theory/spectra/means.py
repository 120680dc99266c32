"""Means. A constant 1 reaches a process through a transfer function, whose value at z = 1 is the mean.

A pole there is a drift. It can cancel in a filter's error, so values near z = 1 are series in t = 1 - 1/z.
"""

import sympy as sp

from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import DIFFERENCE, UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.series import Series
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import ModelError


def drift_order(mean: RationalFunction) -> int:
    """The power of n that the mean grows with."""
    return dict(mean.poles).get(DIFFERENCE, 0)


def constant_mean(mean: RationalFunction) -> Scalar:
    if drift_order(mean):
        raise ModelError(
            "The mean is not constant: a constant passes a pole at z = 1, so the process drifts. Its differences, "
            'which filter("1 - L") takes, have one drift less.'
        )
    return mean(ONE)


def shift_near_one(advance: sp.Expr, count: int) -> Poly:
    """z^advance, which is (1 - t)^-advance."""
    power, terms = scalar(sp.S(advance)), [ONE]
    for j in range(1, count):
        terms.append(terms[-1] * (power + (j - 1)) / j)
    return Poly(terms)


def near_one(function: Series, scale: Scalar, count: int) -> Poly:
    """The first terms, for a function with no pole at z = 1."""
    top, causal, anticausal, delay = function
    # In powers of 1/z, the anticausal denominator leaves a power of z.
    above, below = (Poly(p.taylor(ONE, count)).stretched(-ONE) for p in (top, causal * anticausal.reversed()))
    above *= shift_near_one(sp.Integer(-delay - anticausal.degree), count)
    return Poly(above.scaled(scale / below[0]).series(below.scaled(ONE / below[0]), count))


def rational_near_one(function: RationalFunction, count: int, advance: sp.Expr = sp.S.Zero) -> Poly:
    """Of z^advance times the function."""
    own = near_one(Series(function.top, function.bottom, UNIT, function.delay), ONE, count)
    return (own * shift_near_one(advance, count)).truncated(count)


def drift_near_one(mean: RationalFunction, order: int) -> Poly:
    """t^order times the function, as far as t^order."""
    return rational_near_one(mean * RationalFunction.ratio(DIFFERENCE**order), order + 1)
