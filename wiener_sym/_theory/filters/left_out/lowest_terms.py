"""Cancels the poles of a filter that is a difference, in which constants can hide that a pole is a zero too.

Balls at a point prove that a value is not zero. One that seems to be zero is tested exactly if it is in square roots.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from flint import acb_mat, acb_poly

from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import has_constants, is_named
from wiener_sym._algebra.numeric.balls import refine
from wiener_sym._algebra.scalars.field import ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of, scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.two_sided import TwoSided, gathered
from wiener_sym._errors import WienerError
from wiener_sym._symbols import Point

_BITS_TO_TELL_FROM_ZERO, _POINTS_TRIED = 2048, 2


def is_in_lowest_terms(H: TwoSided, conditions: Conditions) -> bool:
    """Prove that no pole is a zero too. What does not cancel at one point does not cancel for all values."""
    top = H.top.scaled(H.scale)
    return all(_are_coprime(top, factor.poly, conditions) for factor in H.pole_factors)


def in_lowest_terms(H: CircleSided, conditions: Conditions) -> CircleSided:
    """Cancel all that provably cancels."""
    top = Poly(ZERO if _is_zero(c, conditions) else c for c in H.top)
    if not top or _is_zero(H.scale, conditions):
        return CircleSided(Poly())
    H = replace(H, top=top.shifted(-top.valuation), delay=H.delay + top.valuation)
    return _cancelled_inside(_cancelled_inside(H, conditions).time_reversed(), conditions).time_reversed()


def _cancelled_inside(H: CircleSided, conditions: Conditions) -> CircleSided:
    top, kept = H.top, []
    for pole in H.causal_poles:
        left = pole.power
        while left and not _are_coprime(top, pole.poly, conditions):
            if (quotient := _quotient(top, pole.poly, conditions)) is None:
                break
            top, left = quotient, left - 1
        kept.append(replace(pole, power=left))
    return replace(H, top=top, causal_poles=gathered(kept))


def _quotient(top: Poly, factor: Poly, conditions: Conditions) -> Poly | None:
    if any(map(is_named, (*top, *factor))):
        return top.divided_by(factor)
    quotient = Poly(top.series(factor, max(top.degree - factor.degree + 1, 0)))
    return quotient if all(_is_zero(c, conditions) for c in top - quotient * factor) else None


def _is_zero(value: Scalar, conditions: Conditions) -> bool:
    if is_named(value) or not has_constants(value):
        return bool(value == 0)
    if _holds_at_a_point(lambda point: not scalar_ball(value, point).contains(0), [value], conditions):
        return False
    with suppress(WienerError):
        return bool(scalar(written(value, conditions)) == 0)
    return False


def _holds_at_a_point(is_proved: Callable[[Point], bool], values: list[Scalar], conditions: Conditions) -> bool:
    letters = parameters_of(*values)
    for point in conditions.points(_POINTS_TRIED, letters) if letters else [{}]:
        with suppress(WienerError, ZeroDivisionError):
            if refine(partial(lambda at: is_proved(at) or None, point), most=_BITS_TO_TELL_FROM_ZERO):
                return True
    return False


def _are_coprime(top: Poly, factor: Poly, conditions: Conditions) -> bool:
    """The resultant is the determinant of the multiplication by ``top``, modulo the factor."""

    def has_resultant(point: Point) -> bool:
        rest, modulus = (acb_poly([scalar_ball(c, point) for c in poly]) for poly in (top, factor))
        rows = []
        for _ in range(factor.degree):
            rest %= modulus
            rows.append([rest[power] for power in range(factor.degree)])
            rest *= acb_poly([0, 1])
        return not acb_mat(rows).det().contains(0)

    return _holds_at_a_point(has_resultant, [*top, *factor], conditions)
