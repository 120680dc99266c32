"""Which side of the unit circle, or of a given region, a root is on. This is the one place that decides it.

With numbers the side is proved. With parameters it follows from the conditions. Where they leave it open,
``presume`` takes the textbook's reading, such as |a| < 1, and records that as a condition.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import sympy as sp
from flint import acb, arb, ctx

from wiener_sym._algebra.circle.moduli import largest_modulus
from wiener_sym._algebra.circle.stability import implied_by_stability, stability_margins
from wiener_sym._algebra.facts.conditions import Conditions, Presumption
from wiener_sym._algebra.facts.relations import describe
from wiener_sym._algebra.facts.signs import NEGATIVE, NONNEGATIVE, NONPOSITIVE, POSITIVE, Fact
from wiener_sym._algebra.facts.writing import reciprocal_expr
from wiener_sym._algebra.named.constant import Row, has_complex_values
from wiener_sym._algebra.named.forms import compact, row_of
from wiener_sym._algebra.numeric.balls import accurate_ball, ball_sign, evaluate
from wiener_sym._algebra.numeric.enclosures import is_own_image, primitive, refine_roots, root_balls
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of, sign_of, squared_modulus
from wiener_sym._algebra.scalars.low_order_factors import end_product
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._records import Region, Roc
from wiener_sym._symbols import DISCRETE


class Side(StrEnum):
    """Of the unit circle, or of a circle within a given region of convergence. Left of the axis counts as inside."""

    INSIDE = "inside"
    ON = "on"
    OUTSIDE = "outside"


@dataclass(frozen=True)
class Boundary:
    """What parts the causal roots from the others, as far as factors with parameters need to know it."""

    name: str
    # Values that are all positive just when every root is inside.
    margins: Callable[[Poly], list[Scalar]]
    mirrored: Callable[[Poly], Poly]
    # Positive where the roots, taken together, are inside.
    lean: Callable[[Poly], Scalar]


CIRCLE = Boundary(
    DISCRETE.boundary, stability_margins, Poly.mirrored, lambda factor: 1 - squared_modulus(factor.leading)
)


def sides_of_roots(factor: Poly) -> tuple[Side, ...]:
    """Of an irreducible factor with no parameters."""
    if factor.degree == 1:
        return (usual_side(factor, Conditions()),)
    return _sides_in(primitive(row_of(cleared(factor))))


def roots_on(side: Side, row: Row) -> list[acb]:
    """Those of an irreducible polynomial's roots, at the working precision."""
    return [root for root, own in zip(root_balls(row), _sides_in(primitive(row)), strict=True) if own is side]


@lru_cache(maxsize=256)
def _sides_in(row: Row) -> tuple[Side, ...]:
    has_mirror_images = row in (row[::-1], (1, -1))
    if has_complex_values(row):
        has_mirror_images = Poly(scalars(row)).normalised().is_self_reciprocal
    return sides_by(lambda root: abs(root) - 1, (lambda root: 1 / root.conjugate()) if has_mirror_images else None, row)


def sides_by(excess: Callable[[acb], arb], mirror: Callable[[acb], acb] | None, row: Row) -> tuple[Side, ...]:
    """``excess`` is positive outside the boundary. ``mirror`` is given if the roots' mirror images are roots too.

    No ball can show that a root is on the boundary. That is proved by the root being its own mirror image.
    """

    def attempt() -> tuple[Side, ...] | None:
        roots, sides = root_balls(row), []
        for root in roots:
            if sign := ball_sign(excess(root)):
                sides.append(Side.INSIDE if sign < 0 else Side.OUTSIDE)
            elif mirror and is_own_image(root, mirror(root), roots):
                sides.append(Side.ON)
            else:
                return None
        return tuple(sides)

    return refine_roots(attempt, row)


def touches_circle(factor: Poly) -> bool:
    """An irreducible factor with a root on the circle shares it with its mirror image, and so is self-reciprocal."""
    return factor.is_self_reciprocal and Side.ON in sides_of_roots(factor)


def lies_on_circle(factor: Poly, conditions: Conditions, *, demand: bool = False) -> bool:
    """Whether all roots of an irreducible factor are proved to be on the circle.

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


def zeros_on_circle(factor: Poly) -> list[acb]:
    return roots_on(Side.ON, row_of(cleared(factor))) if factor.is_self_reciprocal else []


def usual_side(factor: Poly, conditions: Conditions, boundary: Boundary = CIRCLE) -> Side:
    """The side to expect: that of the roots taken together, with the parameters small and positive."""
    return (Side.OUTSIDE, Side.ON, Side.INSIDE)[1 + conditions.usual_sign(boundary.lean(factor))]


def _margins(factor: Poly, side: Side, boundary: Boundary) -> list[Scalar]:
    return boundary.margins(factor if side is Side.INSIDE else boundary.mirrored(factor))


def _proved_side(factor: Poly, conditions: Conditions, boundary: Boundary = CIRCLE) -> Side | None:
    sides = (Side.INSIDE, Side.OUTSIDE)
    return next((s for s in sides if all(conditions.proves(m, POSITIVE) for m in _margins(factor, s, boundary))), None)


def avoids_circle(factor: Poly, conditions: Conditions) -> bool:
    """True where it is proved without finding a root."""
    return _proved_side(factor, conditions) is not None if parameters_of(*factor) else not factor.is_self_reciprocal


def _likeliest_first(factor: Poly, conditions: Conditions, boundary: Boundary) -> tuple[Side, Side]:
    is_outside = usual_side(factor, conditions, boundary) is Side.OUTSIDE
    return (Side.OUTSIDE, Side.INSIDE) if is_outside else (Side.INSIDE, Side.OUTSIDE)


def common_side(factor: Poly, conditions: Conditions, boundary: Boundary = CIRCLE, *, presume: bool) -> Side | None:
    """The side that all roots of a factor with parameters share, if there is one."""
    if proved := _proved_side(factor, conditions, boundary):
        return proved
    sides = _likeliest_first(factor, conditions, boundary)
    return next((s for s in sides if settles(_margins(factor, s, boundary), conditions, presume, boundary)), None)


def no_common_side(factor: Poly, conditions: Conditions, boundary: Boundary = CIRCLE) -> UndecidedError:
    return undecided_side(
        factor, _margins(factor, _likeliest_first(factor, conditions, boundary)[0], boundary), boundary
    )


def sign_of_parted_pair(factor: Poly, conditions: Conditions, *, presume: bool) -> int:
    """The last case: a quadratic with a real root on each side, which changes sign from z = -1 to z = 1."""
    for sign in (1, -1) if factor.degree == 2 and not factor.is_complex else ():
        if settles([sign * factor(ONE), -sign * factor(-ONE)], conditions, presume):
            return sign
    raise no_common_side(factor, conditions)


def pair_is_on_circle(spectrum: Poly, conditions: Conditions, boundary: Boundary, *, presume: bool) -> bool:
    """The roots p and 1/p* of a quadratic that is real on the circle are on it, unless it has one sign all round."""
    product_of_ends = end_product(spectrum)
    is_usual = presume and conditions.usual_sign(product_of_ends) < 0
    if is_usual or (
        not conditions.allows([product_of_ends], POSITIVE) and conditions.allows([product_of_ends], NONPOSITIVE)
    ):
        conditions.require(
            product_of_ends, NONPOSITIVE, Presumption(f"these roots are taken to lie on {boundary.name}")
        )
        return True
    return False


def settles(margins: list[Scalar], conditions: Conditions, presume: bool, boundary: Boundary = CIRCLE) -> bool:
    """Records that the margins are positive, if that may be presumed or no values are found against it."""
    if not conditions.allows(margins, POSITIVE):
        return False
    if not presume and any(conditions.allows([margin], NEGATIVE) for margin in margins):
        return False
    for margin in margins:
        conditions.require(margin, POSITIVE, Presumption(f"it keeps a root on its side of {boundary.name}"))
    return True


def undecided_side(factor: Poly, margins: list[Scalar], boundary: Boundary = CIRCLE) -> UndecidedError:
    names = ", ".join(sorted(map(str, parameters_of(*factor))))
    example = describe([Fact(margin, POSITIVE) for margin in margins if parameters_of(margin)])
    can_be_said = example and all(parameters_of(margin) or sign_of(margin) > 0 for margin in margins)
    mend = f'Say so with assume= (--assume), for example assume="{example[:200]}"' if can_be_said else "Give numbers"
    return UndecidedError(f"Which side of {boundary.name} a pole or zero is on depends on {names}. {mend}.")


def unstable_modulus(factors: Iterable[Poly], conditions: Conditions, reason: str) -> str | None:
    """The modulus of a root on or outside the circle, if there is one. Parameters are held to stability."""
    for factor in factors:
        if parameters_of(*factor):
            for margin in stability_margins(factor):
                conditions.require(margin, POSITIVE, reason, implied=implied_by_stability(factor))
        elif set(sides_of_roots(factor)) != {Side.INSIDE}:
            if factor.degree == 1:
                return f"{abs(complex(evaluate(compact(factor[1]), 6))):.5g}"
            with ctx.workprec(64):
                return abs(root_balls(row_of(cleared(factor)))[-1]).str(5, radius=False)
    return None


def describe_region(region: Region) -> str:
    return f"{region[0]} < {'|z|' if isinstance(region, Roc) else 'Re(s)'} < {region[1]}"


def refuse_poles_within(places: Iterable[sp.Expr], region: Region) -> None:
    """``places`` are their moduli, or their real parts."""
    for place in places:
        value, low, high = (None if x.is_infinite else accurate_ball(x, 1000).real for x in (place, *region))
        with ctx.workprec(1024):
            within = (low is None or value > low) and (high is None or value < high)
        if within:
            which = "of modulus" if isinstance(region, Roc) else "with real part"
            raise ModelError(
                f"A pole {which} {evaluate(place, 10)} lies within {describe_region(region)}. "
                "A region of convergence holds no pole: move its edge to the pole or past it."
            )


def side_of_region(factor: Poly, roc: Roc, conditions: Conditions) -> Side:
    """Where the factor or the region has parameters: within the inner edge, or beyond the outer one."""
    greatest = largest_modulus([Factor(factor)], conditions)
    least = reciprocal_expr(largest_modulus([Factor(factor.time_reversed())], conditions), conditions)
    return side_between(factor, least, greatest, roc, conditions)


def side_between(factor: Poly, least: sp.Expr, greatest: sp.Expr, region: Region, conditions: Conditions) -> Side:
    """The factor's roots reach from ``least`` to ``greatest``, in modulus or in real part."""
    (low, high), named = region, describe_region(region)
    # The prover does not know that a maximum is as large as each of its arguments.
    if isinstance(low, sp.Max) and sp.Max.make_args(greatest) <= set(low.args):
        return Side.INSIDE
    options = []
    if low != (0 if isinstance(region, Roc) else -sp.oo):
        options.append((scalar(low - greatest), Side.INSIDE))
    if high != sp.oo:
        options.append((scalar(least - high), Side.OUTSIDE))
    possible = [(gap, side) for gap, side in options if conditions.allows([gap], NONNEGATIVE)]
    possible = possible or [(gap, side) for gap, side in options if not conditions.proves(gap, NEGATIVE)]
    certain = [(gap, side) for gap, side in possible if not conditions.allows([gap], NEGATIVE)]
    if not possible and factor.degree > 1:
        raise UndecidedError(
            f"The poles of one factor do not all lie on one side of {named}, so each one's "
            "side depends on the parameters. Give numbers for them."
        )
    if not possible:
        raise ModelError(f"A pole lies within {named}, and a region of convergence holds none.")
    if not certain and len(possible) > 1:
        raise UndecidedError(
            f"A pole may lie on either side of {named}. Say which with assume= (--assume), "
            f'for example assume="{greatest} <= {low}".'
        )
    gap, side = (certain or possible)[0]
    conditions.require(gap, NONNEGATIVE, "a region of convergence holds no pole")
    return side
