"""Which side of the boundary a root is on, for the unit circle and the imaginary axis alike.

A rational function is cancelled, and factored over the field of its coefficients. No splitting field is built, because
its degree grows exponentially. With numbers the side is proved: the roots are enclosed in balls, at a precision that
rises until each ball clears the boundary, or is proved to hold its own mirror image and so to lie on it.

With parameters the side follows from the conditions. Where they leave it open, ``presume`` takes the textbook's
reading, such as |a| < 1: the side that the roots have at a rational point that meets the assumptions. The inequalities
that keep them on that side become conditions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from flint import acb, acb_poly, arb

from wiener_sym._algebra.facts.conditions import Conditions, Presumption
from wiener_sym._algebra.facts.relations import describe
from wiener_sym._algebra.facts.signs import NEGATIVE, POSITIVE, Fact
from wiener_sym._algebra.named.constant import Row, has_complex_values
from wiener_sym._algebra.numeric.balls import Ball, ball_sign
from wiener_sym._algebra.numeric.enclosures import is_own_image, primitive, refine_roots, root_balls
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of, sign_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._errors import UndecidedError


class Side(StrEnum):
    """A side of the boundary, or of a curve within a region of convergence. Left of the axis counts as inside."""

    INSIDE = "inside"
    ON = "on"
    OUTSIDE = "outside"


@dataclass(frozen=True, kw_only=True)
class Boundary:
    """The curve that parts the causal roots from the others."""

    name: str
    # The side of each root of an irreducible polynomial in numbers, which is given as a primitive row.
    sides_in: Callable[[Row], tuple[Side, ...]]
    # Values that are all positive just when every root is inside.
    margins: Callable[[Poly], list[Scalar]]
    # The polynomial whose roots are the mirror images in the boundary.
    mirrored: Callable[[Poly], Poly]
    # A value that is positive where the roots, taken together, are inside.
    lean: Callable[[Poly], Scalar]

    def roots_on(self, side: Side, row: Row) -> list[acb]:
        """Enclose the roots of an irreducible polynomial that lie on one side, at the working precision."""
        return [root for root, own in zip(root_balls(row), self.sides_in(primitive(row)), strict=True) if own is side]

    def factor_on(self, side: Side, row: Row) -> list[Ball]:
        """Enclose the coefficients of the monic polynomial with those roots, from the highest power down."""
        coefficients = acb_poly.from_roots(self.roots_on(side, row)).coeffs()[::-1]
        return coefficients if has_complex_values(row) else [c.real for c in coefficients]

    def usual_side(self, factor: Poly, conditions: Conditions) -> Side:
        """Return the side to expect: that of the roots taken together, with the parameters small and positive."""
        return {1: Side.INSIDE, 0: Side.ON, -1: Side.OUTSIDE}[conditions.usual_sign(self.lean(factor))]

    def proved_side(self, factor: Poly, conditions: Conditions) -> Side | None:
        """Return the side on which the conditions already keep all the roots, if there is one."""
        for side in (Side.INSIDE, Side.OUTSIDE):
            if all(conditions.proves(margin, POSITIVE) for margin in self._margins_for(side, factor)):
                return side
        return None

    def common_side(self, factor: Poly, conditions: Conditions, *, presume: bool) -> Side | None:
        """Return the side that all roots of a factor with parameters share, and record what keeps them there."""
        if proved := self.proved_side(factor, conditions):
            return proved
        for side in self._likeliest_first(factor, conditions):
            if self.settles(self._margins_for(side, factor), conditions, presume=presume):
                return side
        return None

    def settles(self, margins: list[Scalar], conditions: Conditions, *, presume: bool) -> bool:
        """Record that the margins are positive, if that may be presumed or no values are found against it."""
        if not conditions.allows(margins, POSITIVE):
            return False
        if not presume and any(conditions.allows([margin], NEGATIVE) for margin in margins):
            return False
        for margin in margins:
            conditions.require(margin, POSITIVE, Presumption(f"it keeps a root on its side of {self.name}"))
        return True

    def no_common_side(self, factor: Poly, conditions: Conditions) -> UndecidedError:
        likeliest, _ = self._likeliest_first(factor, conditions)
        return self.undecided_side(factor, self._margins_for(likeliest, factor))

    def undecided_side(self, factor: Poly, margins: list[Scalar]) -> UndecidedError:
        names = ", ".join(sorted(map(str, parameters_of(*factor))))
        example = describe([Fact(margin, POSITIVE) for margin in margins if parameters_of(margin)])
        mend = "Give numbers"
        if example and all(parameters_of(margin) or sign_of(margin) > 0 for margin in margins):
            mend = f'Say so with assume= (--assume), for example assume="{example[:200]}"'
        return UndecidedError(f"Which side of {self.name} a pole or zero is on depends on {names}. {mend}.")

    def _margins_for(self, side: Side, factor: Poly) -> list[Scalar]:
        return self.margins(factor if side is Side.INSIDE else self.mirrored(factor))

    def _likeliest_first(self, factor: Poly, conditions: Conditions) -> tuple[Side, Side]:
        is_outside = self.usual_side(factor, conditions) is Side.OUTSIDE
        return (Side.OUTSIDE, Side.INSIDE) if is_outside else (Side.INSIDE, Side.OUTSIDE)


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
