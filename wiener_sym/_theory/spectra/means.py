"""Means. A constant 1 reaches a process through a transfer function, whose value at z = 1 is the mean.

A pole there is a drift. It can cancel in a filter's error, so values near z = 1 are series in t = 1 - 1/z.
In continuous time, s = 0 takes the place of z = 1, and s that of t.
"""

import sympy as sp

from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import DIFFERENCE, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import ModelError
from wiener_sym._symbols import DISCRETE, Time
from wiener_sym._theory.transforms.domain import domain_of


def drift_order(mean: RationalFunction) -> int:
    """The power of n that the mean grows with."""
    if mean.time.is_continuous:
        return max(mean.poles_at_origin, 0)
    return dict(mean.poles).get(DIFFERENCE, 0)


def constant_mean(mean: RationalFunction) -> Scalar:
    if drift_order(mean):
        raise ModelError(
            f"The mean is not constant: a constant passes a pole at {mean.time.steady}, so the process drifts. "
            f"Its {mean.time.changes}, which filter({mean.time.differencing}) takes, have one drift less."
        )
    return mean(domain_of(mean.time).steady)


def shift_near_one(advance: sp.Expr, count: int, time: Time = DISCRETE) -> Poly:
    """z^advance, which is (1 - t)^-advance, or exp(s advance)."""
    power, terms = scalar(sp.S(advance)), [ONE]
    for j in range(1, count):
        terms.append(terms[-1] * (power if time.is_continuous else power + (j - 1)) / j)
    return Poly(terms)


def near_one(function: TwoSided, count: int) -> Poly:
    """The first terms, for a function with no pole at z = 1."""
    if isinstance(function, AxisSided):
        above, _, below = function.fraction(())
    else:
        top, causal, anticausal, delay = function.series
        # In powers of 1/z, the anticausal denominator leaves a power of z.
        above, below = (Poly(p.taylor(ONE, count)).stretched(-ONE) for p in (top, causal * anticausal.reversed()))
        above *= shift_near_one(sp.Integer(-delay - anticausal.degree), count)
    return Poly(above.scaled(function.scale / below[0]).series(below.scaled(ONE / below[0]), count))


def rational_near_one(function: RationalFunction, count: int, advance: sp.Expr = sp.S.Zero) -> Poly:
    """Of z^advance times the function."""
    own = near_one(domain_of(function.time).sided(function.top, function.delay, (Factor(function.bottom),)), count)
    return (own * shift_near_one(advance, count, function.time)).truncated(count)


def drift_near_one(mean: RationalFunction, order: int) -> Poly:
    """t^order times the function, as far as t^order."""
    steady = mean.delayed(-order) if mean.time.is_continuous else mean * RationalFunction.ratio(DIFFERENCE**order)
    return rational_near_one(steady, order + 1)
