"""Parts a polynomial at a vertical line, by mapping the line to the unit circle and integrating round that."""

from typing import NamedTuple

from wiener_sym._verification.axis.polynomials import ONE, Polynomial, middle_of, octaves
from wiener_sym._verification.circle import integrated_samples, winding_of
from wiener_sym._verification.effort import mp, per_precision
from wiener_sym._verification.laurent import Laurent
from wiener_sym._verification.ratios import Ratio
from wiener_sym._verification.values import Number


class Line(NamedTuple):
    """Re(s) = ``place``. It passes to the right of any pole on it if ``side`` is 1, and to the left if -1."""

    place: Number
    side: int

    def mirrored(self) -> "Line":
        return Line(-self.place, -self.side)


RIGHT_OF_AXIS, LEFT_OF_AXIS = Line(mp.zero, 1), Line(mp.zero, -1)


def on_circle(polynomial: Polynomial, place: Number, reach: Number) -> Laurent:
    """In z, where s = place + reach (z - 1)/(z + 1). What is left of the line goes inside the circle."""
    image = polynomial.composed(Polynomial.of([place + reach, place - reach]), Polynomial.of([1, 1]))
    return Laurent.of(0, image.coefficients)


def bits_lost_on_circle(polynomial: Polynomial) -> int:
    """Roots of very different sizes crowd round z = 1 and z = -1."""
    return polynomial.degree * len(octaves([polynomial]))


@per_precision(512)
def halves(factor: Polynomial, line: Line) -> tuple[Polynomial, Polynomial]:
    """The monic factors with the roots to the left of the line, and to its right."""
    span = octaves([factor])
    # The step aside narrows as the precision rises, so a pole that is only near the line is told from it in the end.
    aside = mp.ldexp(max(abs(line.place), mp.ldexp(mp.pi, span.start)), -mp.prec // 4)
    place, reach = line.place + line.side * aside, max(abs(line.place) * mp.euler, middle_of(span))
    at_zero = next(power for power, value in enumerate(factor.coefficients) if value)
    if 0 < at_zero < factor.degree:
        parts = Polynomial((mp.zero,) * at_zero + (mp.one,)), Polynomial(factor.coefficients[at_zero:])
        (a, b), (c, d) = (halves(part, line) for part in parts)
        return a * c, b * d
    if at_zero or factor.degree == 1:
        return (factor, ONE) if -factor.coefficients[0].real < place else (ONE, factor)
    with mp.extraprec(bits_lost_on_circle(factor)):
        image = on_circle(factor, place, reach)
        count = factor.degree - winding_of(image).roots_outside
        if count in (0, factor.degree):
            return (factor, ONE) if count else (ONE, factor)
        back = Polynomial.of([reach + place, -1]), Polynomial.of([reach - place, 1])
        left = _inner_factor(image, count).composed(*back).monic()
        return left, factor // left


def has_root_on_axis(factor: Polynomial) -> bool:
    return halves(factor, RIGHT_OF_AXIS)[0].degree != halves(factor, LEFT_OF_AXIS)[0].degree


def _inner_factor(image: Laurent, count: int) -> Polynomial:
    """In z^-1. The logarithmic derivative integrates to the sums of powers of the roots inside, and those give it."""
    slope = Laurent.of(0, [lag * value for lag, value in enumerate(image.coefficients)])
    sums, coefficients = integrated_samples(Ratio.of(slope, image), range(1, count + 1)), [mp.one]
    for order in range(1, count + 1):
        coefficients.append(mp.fdot(zip(sums, reversed(coefficients), strict=False)) / order)
    return Polynomial.of(coefficients)
