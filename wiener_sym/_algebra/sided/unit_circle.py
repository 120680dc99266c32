"""The unit circle as a boundary: the sides of roots in numbers, and the Schur-Cohn inequalities with parameters.

Continuous time needs it too, because it reads the sign of a spectrum from the spectrum's image on the circle.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import comb

from flint import acb

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.constant import Row, has_complex_values
from wiener_sym._algebra.named.forms import row_of
from wiener_sym._algebra.numeric.enclosures import primitive
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of, squared_modulus
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Modulus
from wiener_sym._algebra.sided.sides import Boundary, Side, sides_by
from wiener_sym._symbols import DISCRETE

# Past this degree the Schur-Cohn inequalities fill pages, and the largest modulus says the same.
_MAX_DEGREE_SPELLED_OUT = 3


def stability_margins(factor: Poly) -> list[Scalar]:
    """Return values that are all positive just when every root is inside the unit circle (Schur-Cohn)."""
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
    """Yield values, linear in the coefficients, that are positive whenever every root is inside the circle."""
    if factor.is_complex:
        return
    yield from (factor(ONE), factor(-ONE))
    for power in range(1, factor.degree + 1):
        yield from (comb(factor.degree, power) + sign * factor[power] for sign in (1, -1))


@lru_cache(maxsize=256)
def _sides_in(row: Row) -> tuple[Side, ...]:
    has_mirror_images = row in (row[::-1], (1, -1))
    if has_complex_values(row):
        has_mirror_images = Poly(scalars(row)).normalised().is_self_reciprocal
    return sides_by(lambda root: abs(root) - 1, (lambda root: 1 / root.conjugate()) if has_mirror_images else None, row)


UNIT_CIRCLE = Boundary(
    name=DISCRETE.boundary,
    sides_in=_sides_in,
    margins=stability_margins,
    mirrored=Poly.mirrored,
    lean=lambda factor: 1 - squared_modulus(factor.leading),
)


def sides_of_roots(factor: Poly) -> tuple[Side, ...]:
    """Return the side of each root of an irreducible factor with no parameters."""
    if factor.degree == 1:
        return (UNIT_CIRCLE.usual_side(factor, Conditions.for_numbers()),)
    return _sides_in(primitive(row_of(cleared(factor))))


def touches_circle(factor: Poly) -> bool:
    """An irreducible factor with a root on the circle shares it with its mirror image, and so is self-reciprocal."""
    return factor.is_self_reciprocal and Side.ON in sides_of_roots(factor)


def zeros_on_circle(factor: Poly) -> list[acb]:
    return UNIT_CIRCLE.roots_on(Side.ON, row_of(cleared(factor))) if factor.is_self_reciprocal else []


def avoids_circle(factor: Poly, conditions: Conditions) -> bool:
    """Say whether it is proved, without finding a root, that an irreducible factor has none on the circle."""
    if parameters_of(*factor):
        return UNIT_CIRCLE.proved_side(factor, conditions) is not None
    return not factor.is_self_reciprocal
