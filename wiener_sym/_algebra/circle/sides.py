"""Where the poles of a function of z lie: on the unit circle, outside it, or beside a given region of convergence."""

from collections.abc import Iterable

from flint import ctx

from wiener_sym._algebra.circle.moduli import largest_modulus
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONPOSITIVE, POSITIVE
from wiener_sym._algebra.facts.writing import reciprocal_expr
from wiener_sym._algebra.named.forms import compact, row_of
from wiener_sym._algebra.numeric.balls import evaluate
from wiener_sym._algebra.numeric.enclosures import root_balls
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.regions import side_between
from wiener_sym._algebra.sided.roots import Factor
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
