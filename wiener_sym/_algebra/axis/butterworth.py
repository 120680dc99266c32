"""Even polynomials whose roots are evenly spread round a circle, as those of s^6 - q/r are.

Once s is scaled by the radius, such a polynomial has no parameter left, and its roots are roots of unity. So its factor
on the left is a product of s + radius and of quadratics s^2 + 2 cos(angle) radius s + radius^2, at any order.
"""

from math import gcd, lcm

import sympy as sp

from wiener_sym._algebra.axis.real_parts import is_rational_formula
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.named.forms import has_constants
from wiener_sym._algebra.named.wrappers import HeldRoot
from wiener_sym._algebra.scalars.field import ONE, Scalar, plain_expr
from wiener_sym._algebra.scalars.inspection import factors_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar, scalars

# Beyond this, the sums of cosines in the coefficients read worse than a name.
_MAX_DEGREE = 16


def left_pieces(even: Poly, conditions: Conditions) -> tuple[Poly, ...] | None:
    """Return the real factors on the left of such a polynomial. It must have no root on the axis."""
    stride, short = even.stride, even.deflated(even.stride)
    if even.degree > _MAX_DEGREE or has_constants(*short):
        return None
    power = next((sign * short[1] for sign in (1, -1) if conditions.proves(sign * short[1], NONNEGATIVE)), 0)
    if power == 0 or (unit := short.stretched(1 / power).inflated(stride).flint) is None or unit.denom() != 1:
        return None
    orders = {factor.is_cyclotomic() for factor, _ in unit.numer().factor()[1]}
    if not (turns := lcm(*orders)):
        return None
    steps = (step for step in range(turns // 4 + 1, turns // 2 + 1) if turns // gcd(step, turns) in orders)
    radius = _radius(power, stride, conditions)
    # Each angle is measured from the negative real axis.
    angles = [sp.pi * (1 - sp.Rational(2 * step, turns)) for step in steps]
    cosines = scalars(map(sp.cos, angles))
    return tuple(Poly([1, radius] if c == 1 else [1, 2 * c * radius, radius * radius]) for c in cosines)


def _radius(power: Scalar, degree: int, conditions: Conditions) -> Scalar:
    """Take the root, with whole powers taken out of it."""
    outside, whole = ONE, power
    for factor, own in factors_of(power)[1]:
        if own % degree == 0:
            outside *= scalar(square_root(factor * factor, conditions)) ** (own // degree)
            power /= factor**own
    root = plain_expr(outside) * sp.root(written(power, conditions), degree)
    return scalar(root if is_rational_formula(root) else HeldRoot.named(degree, [root, plain_expr(whole)]))
