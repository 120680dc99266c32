"""Which side of the imaginary axis a root is on. The left is the causal side, and so counts as inside.

A polynomial in w = 1/s that starts with 1 has the coefficients of a monic one in s, from the highest power down.

With numbers the side is the sign of a real part in balls, and with parameters it follows from the Lienard-Chipart
inequalities.
"""

from collections.abc import Iterable
from functools import lru_cache

from flint import fmpq

from wiener_sym._algebra.axis.real_parts import Abscissa, abscissa
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, POSITIVE
from wiener_sym._algebra.named.constant import Row
from wiener_sym._algebra.named.forms import row_of
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.numeric.enclosures import primitive
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.fractions import denominator_of, numerator_of
from wiener_sym._algebra.scalars.inspection import parameters_of, sign_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sides import Boundary, Side, sides_by
from wiener_sym._symbols import CONTINUOUS

# Stands for s itself among factors, as it has no form in w that starts with 1.
ORIGIN = Poly([0, 1])


def stability_margins(factor: Poly) -> list[Scalar]:
    """Return values that are all positive just when every root is left of the axis (Lienard and Chipart)."""
    _, a1, a2, a3, a4 = (factor[power] for power in range(5))
    if factor.degree <= 2:
        return [numerator_of(c) * denominator_of(c) for c in factor.coefficients[1:]]
    if factor.degree == 3:
        return [a1, a3, a1 * a2 - a3]
    if factor.degree == 4:
        return [a1, a3, a4, a1 * a2 * a3 - a3 * a3 - a1 * a1 * a4]
    return [-scalar(Abscissa.named(0, row_of(factor)))]


@lru_cache(maxsize=256)
def _sides_in(row: Row) -> tuple[Side, ...]:
    return sides_by(lambda root: root.real, None if any(row[1::2]) else lambda root: -root.conjugate(), row)


IMAGINARY_AXIS = Boundary(
    name=CONTINUOUS.boundary,
    sides_in=_sides_in,
    margins=stability_margins,
    mirrored=Poly.reflected,
    lean=lambda factor: factor[1],
)


def sides_of_roots(factor: Poly) -> tuple[Side, ...]:
    """Return the side of each root of an irreducible factor with no parameters."""
    if factor.degree == 1:
        return (Side.INSIDE if sign_of(factor[1]) > 0 else Side.OUTSIDE,)
    return _sides_in(primitive(row_of(cleared(factor))))


def touches_axis(factor: Poly) -> bool:
    """An irreducible factor with a root on the axis shares it with its mirror image, and so is even."""
    return factor.is_even and Side.ON in sides_of_roots(factor)


def lies_on_axis(factor: Poly, conditions: Conditions, *, demand: bool = False) -> bool:
    """Say whether all roots of an irreducible factor are proved to be on the axis.

    The roots of s^2 + c cannot both be on the left, so ``demand`` holds its parameters to the axis.
    """
    if not factor.is_even:
        return False
    if not parameters_of(*factor):
        return set(sides_of_roots(factor)) == {Side.ON}
    if demand and factor.degree == 2:
        conditions.require(factor[2], NONNEGATIVE, "no pole of the filter is in the right half plane")
    return factor.degree == 2 and conditions.proves(factor[2], NONNEGATIVE)


def poles_on_axis(function: RationalFunction, conditions: Conditions) -> Powers:
    at_origin = ((ORIGIN, function.poles_at_origin),) if function and function.poles_at_origin > 0 else ()
    return at_origin + tuple((f, power) for f, power in function.poles if lies_on_axis(f, conditions))


def unstable_real_part(factors: Iterable[Poly], conditions: Conditions, reason: str) -> str | None:
    """Return the real part of a root on or right of the axis, if there is one. Parameters are held to stability."""
    for factor in factors:
        if factor == ORIGIN or (factor.is_even and lies_on_axis(factor, conditions)):
            return "0"
        if parameters_of(*factor):
            for margin in stability_margins(factor):
                conditions.require(margin, POSITIVE, reason, implied=factor.coefficients[1:])
        elif set(sides_of_roots(factor)) != {Side.INSIDE}:
            return f"{float(evaluate(abscissa([Factor(factor)], conditions), 6)):.5g}"
    return None


def on_circle(even: Poly) -> Poly:
    """Return the polynomial that has the sign of this even one, with omega = tan(theta/2) taking circle to axis."""
    in_squares, image = even.reversed().deflated(2), Poly()
    for power, c in enumerate(in_squares):
        image += (Poly([1, -2, 1]) ** power * Poly([1, 2, 1]) ** (in_squares.degree - power)).scaled(c)
    return image.scaled(fmpq(1, 4**in_squares.degree))
