"""Where the poles of a function of z lie: on the unit circle, outside it, or beside a given region of convergence.

Their moduli are the edges of such a region.
"""

from collections.abc import Iterable

import sympy as sp
from flint import ctx

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE, POSITIVE
from wiener_sym._algebra.facts.writing import reciprocal_expr, square_root, written
from wiener_sym._algebra.named.forms import compact, row_of
from wiener_sym._algebra.numeric.balls import accurate_ball, evaluate
from wiener_sym._algebra.numeric.enclosures import root_balls
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import is_complex, parameters_of, squared_modulus
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.regions import greatest_of, side_between
from wiener_sym._algebra.sided.roots import Factor, Modulus, Pair, Root, in_order, low_order_roots, modulus_of, roots_of
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._algebra.sided.unit_circle import UNIT_CIRCLE, implied_by_stability, sides_of_roots
from wiener_sym._records import Roc


def lies_on_circle(factor: Poly, conditions: Conditions, *, demand: bool = False) -> bool:
    """Say whether all roots of an irreducible factor are proved to be on the circle.

    The roots of 1 - c/z + 1/z^2 cannot both be inside, so ``demand`` holds its parameters to the circle.
    """
    if not factor.is_self_reciprocal:
        return False
    if not parameters_of(*factor):
        return set(sides_of_roots(factor)) == {Side.ON}
    pair = factor.deflated(factor.stride)
    if pair.degree != 2:
        return pair.degree == 1
    if demand:
        conditions.require(end_product(cleared(pair)), NONPOSITIVE, "no pole of the filter is outside the unit circle")
    return conditions.proves(end_product(cleared(pair)), NONPOSITIVE)


def poles_on_circle(function: RationalFunction, conditions: Conditions) -> Powers:
    return tuple((factor, power) for factor, power in function.poles if lies_on_circle(factor, conditions))


def unstable_modulus(factors: Iterable[Poly], conditions: Conditions, reason: str) -> str | None:
    """Return the modulus of a root on or outside the circle, if there is one. Parameters are held to stability."""
    for factor in factors:
        if parameters_of(*factor):
            for margin in UNIT_CIRCLE.margins(factor):
                conditions.require(margin, POSITIVE, reason, implied=implied_by_stability(factor))
        elif set(sides_of_roots(factor)) != {Side.INSIDE}:
            if factor.degree == 1:
                return f"{abs(complex(evaluate(compact(factor[1]), 6))):.5g}"
            with ctx.workprec(64):
                return abs(root_balls(row_of(cleared(factor)))[-1]).str(5, radius=False)
    return None


def side_of_region(factor: Poly, roc: Roc, conditions: Conditions) -> Side:
    """Place a factor within the inner edge or beyond the outer one, where it or the region has parameters."""
    greatest = largest_modulus([Factor(factor)], conditions)
    least = reciprocal_expr(largest_modulus([Factor(factor.time_reversed())], conditions), conditions)
    return side_between(factor, least, greatest, roc, conditions)


def moduli(factor: Factor, conditions: Conditions) -> list[sp.Expr]:
    """Return the moduli of a factor's roots, once for a conjugate pair.

    With parameters, it may be the largest alone.
    """
    poly = factor.poly
    if parameters_of(*poly) and not factor.in_radicals:
        return [Modulus.named(poly.degree, row_of(poly))]
    if parameters_of(*poly) and poly.degree == 2 and not conditions.proves(poly[1] ** 2 - 4 * poly[2], NONPOSITIVE):
        # Real numbers throughout, whether the roots turn out real or conjugate.
        middle, last = (written(c, conditions) for c in poly.coefficients[1:])
        spread = sp.sqrt(sp.Max(middle**2 - 4 * last, 0, evaluate=False))
        return [sp.sqrt(sp.Abs(last, evaluate=False)), (sp.Abs(middle, evaluate=False) + spread) / 2]
    if factor.in_radicals:
        found = low_order_roots(factor.poly, conditions)
        if isinstance(found, Pair):
            return [square_root(factor.poly[2], conditions)]
        return [_absolute(root, conditions) for root in found]
    return [_modulus(root) for root in roots_of(factor, conditions)]


def _modulus(root: sp.Expr) -> sp.Expr:
    if isinstance(root, Root) and root.is_real:
        return root if accurate_ball(root, 8).real > 0 else -root
    return modulus_of(root)


def _absolute(value: Scalar, conditions: Conditions) -> sp.Expr:
    if is_complex(value):
        square = squared_modulus(value)
        return sp.sqrt(written(square, conditions)) if is_complex(square) else square_root(square, conditions)
    signs = conditions.signs(value)
    if signs <= NONNEGATIVE or signs <= NONPOSITIVE:
        return written(value if signs <= NONNEGATIVE else -value, conditions)
    expr = written(value, conditions)
    return sp.Abs(-expr if expr.could_extract_minus_sign() else expr, evaluate=False)


def largest_modulus(factors: Iterable[Factor], conditions: Conditions) -> sp.Expr:
    """Return the largest modulus among the roots of the factors, and 0 if there are none."""
    ordered = in_order(list(dict.fromkeys(m for factor in factors for m in moduli(factor, conditions))))
    return greatest_of(ordered, conditions) if ordered else sp.S.Zero
