"""The roots of a polynomial of degree one or two, in square roots."""

from dataclasses import dataclass
from math import prod

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.named.forms import algebraic_root, as_one_atom, compact, has_constants, square_part
from wiener_sym._algebra.named.waves import sum_of_waves
from wiener_sym._algebra.named.wrappers import with_squares_worked_out
from wiener_sym._algebra.scalars.field import ONE, Scalar, plain_expr
from wiener_sym._algebra.scalars.fractions import is_polynomial
from wiener_sym._algebra.scalars.inspection import is_algebraic, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar


@dataclass(frozen=True)
class Pair:
    """Conjugate roots: ``root`` is radius * exp(I * angle)."""

    root: Scalar
    radius: sp.Expr
    angle: sp.Expr


def low_order_roots(poly: Poly, conditions: Conditions) -> list[Scalar] | Pair:
    """Return the roots of a normalised polynomial of degree one or two."""
    if poly.degree == 1:
        return [-poly[1]]
    centre = -poly[1] / 2
    discriminant = centre * centre - poly[2]
    if not conditions.proves(discriminant, NONPOSITIVE):
        root = _either_root(discriminant)
        return [centre - root, centre + root]
    outside, rest = _root_of_squares(poly[2])
    if (rational := sp.sqrt(plain_expr(rest))).is_Rational:
        radius = outside * scalar(rational)
        if is_algebraic(cosine := centre / radius) and not is_algebraic(radius):
            root = centre + radius * algebraic_root(1 - cosine * cosine) * scalar(sp.I)
            return Pair(root, written(radius, conditions), sp.acos(plain_expr(cosine)))
        for signed in (radius, -radius):
            ratio = centre / signed
            cosine = sum_of_waves(ratio) if is_polynomial(ratio) else plain_expr(ratio)
            if isinstance(cosine, sp.cos):
                angle = cosine.args[0]
                return Pair(centre + signed * scalar(sp.I * sp.sin(angle)), written(signed, conditions), angle)
    height = _either_root(-discriminant)
    cosine = _signed_cosine(centre, poly[2], conditions)
    signs = conditions.signs(height)
    direction = sp.sign(written(height, conditions)) if len(signs - {0}) > 1 else max(signs, key=abs)
    angle = direction * sp.acos(cosine)
    return Pair(centre + height * scalar(sp.I), square_root(poly[2], conditions), angle)


def centre_and_spread(quadratic: Poly) -> tuple[Scalar, Scalar]:
    """Return c and D in (s - c)^2 + D."""
    centre = -quadratic[1] / 2
    return centre, with_squares_worked_out(quadratic[2] - centre * centre)


def roots_round_centre(poly: Poly, conditions: Conditions) -> list[sp.Expr]:
    """Write a quadratic's roots as c - r and c + r, as books do in s, without multiplying out long coefficients."""
    centre, spread = centre_and_spread(poly)
    sign, unit = (1, sp.I) if conditions.proves(spread, NONNEGATIVE) else (-1, sp.S.One)
    root = unit * sp.sqrt(written(sign * spread, conditions))
    return [written(centre, conditions) - root, written(centre, conditions) + root]


def roots_by_formula(poly: Poly, conditions: Conditions) -> list[sp.Expr]:
    """Write a quadratic's roots by the school formula, without multiplying out long coefficients."""
    middle, last = (written(c, conditions) for c in poly.coefficients[1:])
    square = written(poly[1] ** 2 - 4 * poly[2], conditions) if poly.is_complex else middle**2 - 4 * last
    return [(-middle + sign * sp.sqrt(square)) / 2 for sign in (-1, 1)]


def _signed_cosine(centre: Scalar, radius_squared: Scalar, conditions: Conditions) -> sp.Expr:
    signs = conditions.signs(centre)
    if len(signs) == 1:
        return min(signs) * square_root(centre * centre / radius_squared, conditions)
    return written(centre, conditions) / square_root(radius_squared, conditions)


def _either_root(value: Scalar) -> Scalar:
    """Return a square root of either sign, so that the root of x^2 can be x and not |x|."""
    if is_algebraic(value):
        return algebraic_root(value)
    outside, rest = _root_of_squares(value)
    if has_constants(rest) or not parameters_of(rest):
        return outside * as_one_atom(sp.sqrt(compact(rest)))
    return outside * scalar(sp.sqrt(plain_expr(rest)))


def _root_of_squares(value: Scalar) -> tuple[Scalar, Scalar]:
    """Return u and v in value = u^2 v."""
    halves, rest = square_part(value)
    return prod((factor**power for factor, power in halves), start=ONE), rest
