"""Integrals round the unit circle, by a trapezoid rule whose points double at a fixed cost.

Q(z) Q(-z) is a polynomial Q' in z^2, of the same degree as Q (Graeffe's step). So the rule with 2N points for
1/Q = Q(-z)/Q'(z^2), or for log|Q|, is the rule with N points for Q'. Once all but one term have died away,
what is left to integrate is a power of z. A pole at a distance d from the circle takes about log2(1/d) steps,
and no root is ever computed.
"""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from operator import sub
from typing import NamedTuple

from wiener_sym._progress import announce
from wiener_sym._verification.effort import Meaningless, Unresolved, mp, per_precision
from wiener_sym._verification.laurent import Laurent, convolution, rough_product, span_of
from wiener_sym._verification.ratios import Ratio
from wiener_sym._verification.values import Number, largest_size

# The progress of a polynomial with more terms than this is announced.
_LONG = 40


class Winding(NamedTuple):
    """``doublings`` varies with the precision if rounding decided the count, as for a root on the circle."""

    roots_outside: int
    doublings: int


def _doublings(polynomial: Laurent) -> Iterator[Laurent]:
    """Yield Q, Q', Q'', ... up to the first with a single term."""
    yield polynomial
    count = 0
    while len(polynomial) > 1:
        count += 1
        if len(polynomial) > _LONG:
            announce(f"Verifying: integrating over 2^{count} points with {mp.dps} digits")
        even, odd = polynomial.every_other(0), polynomial.every_other(1)
        plus, minus = rough_product(even, even), rough_product(odd, odd).delayed(1)
        lags = span_of(plus, minus)
        values = list(map(sub, plus.over(lags), minus.over(lags)))
        polynomial = Laurent.of(lags.start, values, negligible=mp.ldexp(largest_size(values), -mp.prec))
        if not polynomial:
            raise Unresolved
        yield polynomial


@per_precision(32)
def _converged(polynomial: Laurent) -> list[Laurent]:
    # More steps than bits would tell only where rounding has put a root.
    steps = list(islice(_doublings(polynomial), mp.prec))
    if len(steps[-1]) > 1:
        raise Unresolved
    return steps


def integrated_samples(function: Ratio, lags: range) -> list[Number]:
    """Return the mean of z^n times the function over the unit circle, for each n in ``lags``."""
    top = function.top
    if not top:
        return [mp.zero] * len(lags)
    if function.order == 0:
        return [value / function.bottom.at(0) for value in top.over(lags)]
    needed = range(lags.start - top.last, lags.stop - top.first)
    return convolution(top, _reciprocal(function.bottom, needed), lags)


def _reciprocal(polynomial: Laurent, lags: range) -> Laurent:
    """Return the sequence of 1/Q at those lags, each from that of 1/Q' at half as many."""
    *steps, last = _converged(polynomial)
    windows = []
    for step in steps:
        windows.append(range(lags.start // 2, (lags.stop + 1) // 2))
        lags = range(windows[-1].start - step.last // 2, windows[-1].stop - step.first // 2)
    sequence = Laurent(-last.first, (1 / last.coefficients[0],))
    for step, window in zip(reversed(steps), reversed(windows), strict=True):
        even = convolution(step.every_other(0), sequence, window)
        odd = convolution(-step.every_other(1), sequence, window)
        sequence = Laurent.of(2 * window.start, [value for pair in zip(even, odd, strict=True) for value in pair])
    return sequence


def winding_of(polynomial: Laurent) -> Winding:
    """By Rouché's theorem, a term that outweighs all the others on the circle counts the roots."""
    for count, step in enumerate(islice(_doublings(polynomial), mp.prec)):
        sizes = [abs(value) for value in step.coefficients]
        # An irrational margin, so that rounding never has a tie to break.
        if max(sizes) > mp.pi / 4 * mp.fsum(sizes):
            return Winding(step.first + sizes.index(max(sizes)) - polynomial.first, count)
    raise Unresolved


def geometric_mean(polynomial: Laurent, most_doublings: int) -> Number:
    """Return exp of the mean of log|Q|. With a root on the circle, each doubling gains only one bit."""
    if not polynomial:
        raise Meaningless("the spectrum is zero")
    if len(polynomial) <= 2:
        # Doubling only squares these two coefficients, so the larger is what is left.
        return largest_size(polynomial.coefficients)
    count, step = deque(enumerate(islice(_doublings(polynomial), most_doublings + 1)), maxlen=1)[0]
    mantissa, exponent = mp.frexp(largest_size(step.coefficients))
    return mp.exp(mp.ldexp(mp.log(mantissa) + exponent * mp.ln2, -count))
