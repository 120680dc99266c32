"""Where the roots of a polynomial in s lie: how far out, and on which side of a vertical line.

A polynomial is parted at a line by mapping the line to the unit circle and integrating round that.
"""

from collections.abc import Iterable
from math import floor
from typing import NamedTuple

from wiener_sym._verification.effort import mp, per_precision
from wiener_sym._verification.integrals import geometric_mean, integrated_samples, winding_of
from wiener_sym._verification.laurent import UNIT, Laurent
from wiener_sym._verification.ratios import Ratio
from wiener_sym._verification.values import Number


class Line(NamedTuple):
    """The line Re(s) = ``place``. It passes to the right of any pole on it if ``side`` is 1, and to the left if -1."""

    place: Number
    side: int

    def mirrored(self) -> "Line":
        return Line(-self.place, -self.side)


RIGHT_OF_AXIS, LEFT_OF_AXIS = Line(mp.zero, 1), Line(mp.zero, -1)


def octaves(polynomials: Iterable[Laurent]) -> range:
    """Return powers of two that span the roots' sizes, apart from any at 0. The largest may be four times the last."""
    ends = []
    for polynomial in polynomials:
        if len(polynomial) > 1:
            # The irrational factor keeps rounding from having a tie to break.
            scale = mp.pi / polynomial.leading
            sizes = [(i, mp.mag(abs(value * scale))) for i, value in enumerate(polynomial.coefficients) if value]
            (first, lowest), (last, highest) = sizes[0], sizes[-1]
            ends.append(floor(min((lowest - size) / (power - first) for power, size in sizes[1:])))
            ends.append(-floor(min((highest - size) / (last - power) for power, size in sizes[:-1])))
    return range(min(ends, default=0), max(ends, default=0) + 1)


def middle_of(span: range) -> Number:
    """Return a frequency that is typical of those octaves. It is irrational, so that no root of a model lies at it."""
    return mp.ldexp(mp.euler, span[len(span) // 2] + 1)


def linear(constant: Number, slope: Number) -> Laurent:
    return Laurent.of(0, [mp.convert(constant), mp.convert(slope)])


def _composed(polynomial: Laurent, top: Laurent, bottom: Laurent) -> Laurent:
    """Return the polynomial at top/bottom, times bottom to its degree."""
    total, power = UNIT.times(polynomial.leading), UNIT
    for value in polynomial.over(reversed(range(polynomial.last))):
        power *= bottom
        total = total * top + power.times(value)
    return total


def _on_circle(polynomial: Laurent, place: Number, reach: Number) -> Laurent:
    """Substitute s = place + reach (z - 1)/(z + 1). What is left of the line goes inside the circle."""
    return _composed(polynomial, linear(place + reach, place - reach), linear(1, 1))


def _bits_lost_on_circle(polynomial: Laurent) -> int:
    """Roots of very different sizes crowd round z = 1 and z = -1."""
    return polynomial.last * len(octaves([polynomial]))


@per_precision(512)
def halves(factor: Laurent, line: Line) -> tuple[Laurent, Laurent]:
    """Part a factor into that with the roots to the left of the line, and that with the roots to its right."""
    span = octaves([factor])
    # The step aside narrows as the precision rises, so a pole that is only near the line is told from it in the end.
    aside = mp.ldexp(max(abs(line.place), mp.ldexp(mp.pi, span.start)), -mp.prec // 4)
    place, reach = line.place + line.side * aside, max(abs(line.place) * mp.euler, middle_of(span))
    if factor.last == 1:
        root = -factor.at(0) / factor.at(1)
        return (factor, UNIT) if root.real < place else (UNIT, factor)
    with mp.extraprec(_bits_lost_on_circle(factor)):
        image = _on_circle(factor, place, reach)
        count = factor.last - winding_of(image).roots_outside
        if count in (0, factor.last):
            return (factor, UNIT) if count else (UNIT, factor)
        left = _composed(_inner_factor(image, count), linear(reach + place, -1), linear(reach - place, 1))
        return left, factor // left


def has_root_on_axis(factor: Laurent) -> bool:
    return halves(factor, RIGHT_OF_AXIS)[0].last != halves(factor, LEFT_OF_AXIS)[0].last


def mean_on_axis(polynomial: Laurent, place: Number, doublings: int) -> Number:
    """Return the geometric mean of the modulus on the axis, as it is seen from s = place."""
    rest = polynomial.delayed(-polynomial.first)
    with mp.extraprec(_bits_lost_on_circle(rest)):
        return place**polynomial.first * geometric_mean(_on_circle(rest, mp.zero, place), doublings)


def _inner_factor(image: Laurent, count: int) -> Laurent:
    """The logarithmic derivative integrates to the sums of powers of the roots inside, which give their factor."""
    slope = Laurent.of(0, [lag * value for lag, value in enumerate(image.coefficients)])
    sums = integrated_samples(Ratio.of(slope, image), range(1, count + 1))
    coefficients = [mp.one]
    for order in range(1, count + 1):
        coefficients.append(mp.fdot(zip(sums, reversed(coefficients), strict=False)) / order)
    return Laurent.of(0, coefficients)
