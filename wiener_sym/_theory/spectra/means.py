"""Means. A constant 1 reaches a process through a transfer function, whose value at z = 1 is the mean.

A pole there is a drift. It can cancel in a filter's error, so values near z = 1 are series in t = 1 - 1/z. In
continuous time, s = 0 takes the place of z = 1, and s that of t.

A mean is therefore kept as that transfer function and not as a number. A filter's offset is a term of the series, in
which the pole has cancelled.
"""

import sympy as sp

from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import ModelError
from wiener_sym._symbols import Time
from wiener_sym._theory.transforms.domain import domain_of


def drift_order(mean: RationalFunction) -> int:
    """Return the power of time that the mean grows with."""
    return domain_of(mean.time).drift_order(mean)


def constant_mean(mean: RationalFunction) -> Scalar:
    if drift_order(mean):
        raise ModelError(
            f"The mean is not constant: a constant passes a pole at {mean.time.steady}, so the process drifts. "
            f"Its {mean.time.changes}, which filter({mean.time.differencing}) takes, have one drift less."
        )
    return mean(domain_of(mean.time).steady)


def near_one(function: TwoSided, count: int) -> Poly:
    """Return the first terms in t of a function with no pole at frequency zero."""
    above, below = domain_of(function.time).fraction_in_t(function, count)
    return Poly(above.scaled(function.scale).series_over(below, count))


def rational_near_one(function: RationalFunction, count: int, advance: sp.Expr = sp.S.Zero) -> Poly:
    """Return the first terms in t of the function after an advance."""
    domain = domain_of(function.time)
    own = near_one(domain.sided(function.top, function.delay, (Factor(function.bottom),)), count)
    return (own * domain.series_of_shift(advance, count)).truncated(count)


def drift_near_one(mean: RationalFunction, order: int) -> Poly:
    """Return the series of t^order times the mean, as far as t^order."""
    return rational_near_one(mean * domain_of(mean.time).from_series(UNIT.shifted(order)), order + 1)


def at_rest(side: Poly, time: Time) -> Scalar:
    """Give the value at frequency zero of one side of an equation, which is held in powers of 1/z or 1/s."""
    return side.leading if time.is_continuous and side else side(ONE)
