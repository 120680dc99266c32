"""When every root of a polynomial with parameters lies inside the unit circle."""

from collections.abc import Iterator
from math import comb

from wiener_sym._algebra.named.forms import row_of
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.inspection import squared_modulus
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Modulus

# Past this degree the Schur-Cohn inequalities fill pages, and the largest modulus says the same.
_MAX_DEGREE_SPELLED_OUT = 3


def stability_margins(factor: Poly) -> list[Scalar]:
    """Values that are all positive just when every root is inside the unit circle (Schur-Cohn)."""
    if factor.stride > 1:
        return stability_margins(factor.deflated(factor.stride))
    if factor.degree > _MAX_DEGREE_SPELLED_OUT:
        return [1 - scalar(Modulus.named(factor.degree, row_of(factor)))]
    margins = []
    while factor.is_complex:
        margins.append(1 - squared_modulus(factor.leading))
        if margins[-1] == 0:
            return margins
        factor = (factor - factor.adjoint().scaled(factor.leading)).normalised()
    while factor.degree > 2:
        reflection = factor.leading
        margins += [1 - reflection, 1 + reflection]
        if reflection * reflection == 1:
            return margins
        factor = (factor - factor.reversed().scaled(reflection)).normalised()
    if factor.degree == 2:
        margins.append(1 - factor[2])
    return margins if factor == UNIT else [*margins, factor(ONE), factor(-ONE)]


def implied_by_stability(factor: Poly) -> Iterator[Scalar]:
    """Values linear in the coefficients that are positive when every root is inside the circle, if not only then."""
    if factor.is_complex:
        return
    yield from (factor(ONE), factor(-ONE))
    for power in range(1, factor.degree + 1):
        yield from (comb(factor.degree, power) + sign * factor[power] for sign in (1, -1))
