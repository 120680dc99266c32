"""Parts a polynomial at a vertical line, by mapping the line to the unit circle and integrating round that."""

from typing import NamedTuple

from wiener_sym._verification.axis.polynomials import composed, linear, middle_of, octaves, quotient
from wiener_sym._verification.effort import mp, per_precision
from wiener_sym._verification.integrals import integrated_samples, winding_of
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


def on_circle(polynomial: Laurent, place: Number, reach: Number) -> Laurent:
    """Substitute s = place + reach (z - 1)/(z + 1). What is left of the line goes inside the circle."""
    return composed(polynomial, linear(place + reach, place - reach), linear(1, 1))


def bits_lost_on_circle(polynomial: Laurent) -> int:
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
    with mp.extraprec(bits_lost_on_circle(factor)):
        image = on_circle(factor, place, reach)
        count = factor.last - winding_of(image).roots_outside
        if count in (0, factor.last):
            return (factor, UNIT) if count else (UNIT, factor)
        left = composed(_inner_factor(image, count), linear(reach + place, -1), linear(reach - place, 1))
        return left, quotient(factor, left)


def has_root_on_axis(factor: Laurent) -> bool:
    return halves(factor, RIGHT_OF_AXIS)[0].last != halves(factor, LEFT_OF_AXIS)[0].last


def _inner_factor(image: Laurent, count: int) -> Laurent:
    """The logarithmic derivative integrates to the sums of powers of the roots inside, which give their factor."""
    slope = Laurent.of(0, [lag * value for lag, value in enumerate(image.coefficients)])
    sums = integrated_samples(Ratio.of(slope, image), range(1, count + 1))
    coefficients = [mp.one]
    for order in range(1, count + 1):
        coefficients.append(mp.fdot(zip(sums, reversed(coefficients), strict=False)) / order)
    return Laurent.of(0, coefficients)
