"""Roots as SymPy values: square roots up to degree two, named constants beyond.

FLINT evaluates the named roots, because SymPy's ``CRootOf`` is too slow past order four.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd, prod

import sympy as sp
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.named.constant import MAX_BITS_UNDER_ROOTS, Constant, Row, has_complex_values
from wiener_sym._algebra.named.forms import (
    algebraic_root,
    as_one_atom,
    compact,
    has_constants,
    is_named,
    row_of,
    shortest,
    square_part,
)
from wiener_sym._algebra.named.waves import sum_of_waves
from wiener_sym._algebra.named.wrappers import with_squares_worked_out
from wiener_sym._algebra.numeric.balls import Ball, accurate_ball, ball, refine
from wiener_sym._algebra.numeric.enclosures import listed_balls, listing_order, primitive, refine_roots, root_balls
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar, plain_expr
from wiener_sym._algebra.scalars.fractions import is_polynomial
from wiener_sym._algebra.scalars.inspection import is_algebraic, parameters_of, scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import factored
from wiener_sym._algebra.scalars.tower import prepare, scalar, scalars
from wiener_sym._errors import UndecidedError


@dataclass(frozen=True)
class Factor:
    """poly^power. ``parent`` is the irreducible polynomial that it was split from by the sides of the roots.

    Its roots are the parent's, in order of modulus, from index ``first`` on. With None, they are not in a row.
    """

    poly: Poly
    power: int = 1
    parent: Poly | None = None
    first: int | None = 0
    pieces: tuple[Poly, ...] = ()

    def in_pieces(self) -> list[Factor]:
        """Split it, if its factors are known. The arithmetic keeps it whole, to cancel it against the parent."""
        return [Factor(piece, self.power) for piece in self.pieces] or [self]

    def time_reversed(self) -> Factor:
        """Return the factor whose roots are the reciprocals."""
        if self.parent is None or self.first is None:
            return Factor(self.poly.time_reversed(), self.power)
        first = self.parent.degree - self.first - self.poly.degree
        return Factor(self.poly.time_reversed(), self.power, self.parent.time_reversed(), first)

    def reflected(self) -> Factor:
        """Return the factor whose roots are the negatives."""
        pieces = tuple(piece.reflected() for piece in self.pieces)
        return Factor(self.poly.reflected(), self.power, self.parent and self.parent.reflected(), None, pieces)

    def conjugated(self) -> Factor:
        return Factor(self.poly.conjugated(), self.power, self.parent and self.parent.conjugated(), self.first)

    @property
    def in_radicals(self) -> bool:
        """Tell whether exact arithmetic takes its roots. Those of a complex quadratic would need three square roots."""
        return self.has_formula and (self.poly.degree < 2 or not self.poly.is_complex)

    @property
    def has_formula(self) -> bool:
        has_short_root = self.poly.degree < 2 or self.poly.height <= 4 * MAX_BITS_UNDER_ROOTS
        return self.poly.degree <= 2 and has_short_root and not any(map(is_named, self.poly))

    @property
    def has_long_letters(self) -> bool:
        """Tell whether it is a quadratic whose coefficients hold roots of parameters."""
        is_quadratic = self.poly.degree == 2 and self.in_radicals
        return is_quadratic and bool(parameters_of(*self.poly)) and has_constants(*self.poly)


def roots_of(factor: Factor, conditions: Conditions) -> list[sp.Expr]:
    """List each root of the factor once, whatever its power."""
    if factor.pieces:
        return [root for piece in factor.in_pieces() for root in roots_of(piece, conditions)]
    poly = factor.poly
    family = RootInS if conditions.time.is_continuous else Root
    if factor.has_long_letters or (factor.has_formula and not factor.in_radicals):
        return roots_round_centre(poly, conditions)
    if factor.in_radicals:
        found = low_order_roots(poly, conditions)
        if not isinstance(found, Pair):
            return [written(root, conditions) for root in found]
        centre = -poly[1] / 2
        height = sp.I * written((found.root - centre) / scalar(sp.I), conditions)
        return [written(centre, conditions) - height, written(centre, conditions) + height]
    if parameters_of(*poly):
        return family.family(range(1, poly.degree + 1), row_of(poly))
    is_plain = not is_named(poly.leading) and not poly.is_complex
    if poly.stride == poly.degree and is_plain and poly.height <= MAX_BITS_UNDER_ROOTS:
        return _binomial_roots(-poly.leading, poly.degree, conditions)
    if (on_a_circle := _scaled_roots_of_unity(poly)) is not None:
        return on_a_circle
    return family.family(*placed_in_parent(factor))


def placed_in_parent(factor: Factor) -> tuple[Sequence[int], Row]:
    """Return which roots of a row are the factor's, counted from 1, and that row."""
    poly, parent, first = factor.poly, factor.parent, factor.first
    row = row_of(poly if parent is None else cleared(parent))
    if parent is None or parent.degree == poly.degree:
        return range(1, poly.degree + 1), row
    if first is not None:
        return range(first + 1, first + poly.degree + 1), row

    def attempt() -> list[int] | None:
        own = acb_poly(list(map(scalar_ball, poly.reversed())))
        places = [place for place, root in enumerate(root_balls(row), 1) if own(root).contains(0)]
        return places if len(places) == poly.degree else None

    return refine_roots(attempt, row), row


def _binomial_roots(value: Scalar, degree: int, conditions: Conditions) -> list[sp.Expr]:
    negative = conditions.proves(value, NONPOSITIVE)
    radius = sp.root(written(-value if negative else value, conditions), degree)
    # The roots of a positive value are at the even steps, and those of a negative one at the odd.
    steps = [step for step in range(1 - degree, degree + 1) if step % 2 == (1 if negative else 0)]
    return [radius * sp.exp(sp.I * sp.pi * sp.Rational(step, degree)) for step in steps]


def _scaled_roots_of_unity(poly: Poly) -> list[sp.Expr] | None:
    """Return the roots of a factor of 1 - (r/z)^n, or None if the polynomial is no such factor."""
    if poly.flint is None:
        return None
    # Not by SymPy's root, which would try to factor a number that may have thousands of digits.
    product = abs(poly.flint.leading_coefficient())
    above, below = (part.root(poly.degree) for part in (product.p, product.q))
    if fmpq(above, below) ** poly.degree != product:
        return None
    radius = plain_expr(fmpq(above, below))
    unit = fmpq_poly([c / scalar(radius) ** power for power, c in enumerate(poly)])
    turns = unit.numer().is_cyclotomic() if unit.denom() == 1 else 0
    steps = [step for step in range(-(turns // 2), turns // 2 + 1) if gcd(step, turns) == 1]
    return [radius * sp.exp(2 * sp.I * sp.pi * sp.Rational(step, turns)) for step in steps] or None


def listed_roots(factors: Iterable[Factor], at_origin: int, conditions: Conditions) -> tuple[sp.Expr, ...]:
    roots = [root for f in factors for root in roots_of(f, conditions) for _ in range(f.power)]
    return (sp.S.Zero,) * at_origin + in_order(roots)


def in_order(roots: list[sp.Expr]) -> tuple[sp.Expr, ...]:
    """Sort numbers by modulus and then angle. Roots with parameters follow in the order given."""
    if all(isinstance(root, Root) for root in roots) and len({root.family_key for root in roots}) == 1:
        return tuple(sorted(roots, key=lambda root: int(root.index)))
    numbers = [root for root in roots if root.is_number]
    balls = [accurate_ball(number, 220) for number in numbers]
    with ctx.workprec(256):
        order = listing_order(balls)
    return (*(numbers[i] for i in order), *(root for root in roots if not root.is_number))


class Root(Constant):
    """Root number j of the row, counted from 1 by modulus and then angle."""

    letter = "p"
    # The search for radicals after a substitution factors the row, which a numerical check can do without.
    may_stay_named = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [acb(0), *root_balls(rows[0])]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        poly = Poly(scalars(rows[0]))
        roots = all_roots(poly, len(rows[0]) - 1 - poly.degree)
        return roots[index - 1] if index <= len(roots) else sp.zoo

    @classmethod
    def like(cls, root: sp.CRootOf) -> Constant:
        """Give SymPy's root our name. SymPy counts the roots in another order, and is slow to refine one."""
        row = primitive(tuple(root.poly.all_coeffs()))

        def attempt() -> int | None:
            radius = sp.Rational(1, 2 ** (ctx.prec // 16))
            near = ball(root.eval_rational(radius, radius)) + ball(radius) * acb(arb(0, 1), arb(0, 1))
            places = [place for place, own in enumerate(root_balls(row), 1) if own.overlaps(near)]
            return places[0] if len(places) == 1 else None

        place = refine(attempt)
        if place is None:
            raise UndecidedError("A CRootOf cannot be told from the other roots of its polynomial.")
        return cls.named(place, row)

    def in_real_constants(self) -> sp.Expr:
        """A complex root enters exact arithmetic as modulus and angle, which its conjugate shares."""
        if not self.is_number or self.is_real:
            return self
        if has_complex_values(self.rows[0]):
            return Modulus.named(self.index, *self.rows) * prepare(sp.exp(sp.I * Angle.named(self.index, *self.rows)))
        roots = listed_balls(primitive(self.rows[0]))
        own = roots[int(self.index) - 1]
        above = own if own.imag > 0 else own.conjugate(exact=True)
        place = next(place for place, root in enumerate(roots, 1) if root.overlaps(above))
        angle = Angle.named(place, *self.rows)
        return Modulus.named(place, *self.rows) * (sp.cos(angle) + (sp.I if above is own else -sp.I) * sp.sin(angle))

    @property
    def is_complex_valued(self) -> bool:
        return super().is_complex_valued or self._eval_is_real() is False

    def _eval_is_real(self) -> bool | None:
        if not self.is_number or has_complex_values(self.rows[0]):
            return None
        return listed_balls(primitive(self.rows[0]))[int(self.index) - 1].imag.is_zero()

    def _eval_Abs(self) -> sp.Expr | None:
        return Modulus.named(self.index, *self.rows) if self.is_number else None


class RootInS(Root):
    """Root number j of a row that is printed as a polynomial in s."""

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        root = Root.from_numbers(index, *rows)
        return cls.named(root.index, *root.rows) if isinstance(root, Root) else root


class Modulus(Constant):
    """The modulus of root number j of the row."""

    letter = "rho"
    is_nonnegative = True

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        root = Root.from_numbers(index, *rows)
        if has_complex_values(rows[0]):
            return modulus_of(root)
        imaginary = root.coeff(sp.I) if root.is_Add else 0
        if imaginary == 0:
            return sp.Abs(root)
        return sp.sqrt(sp.expand(root.xreplace({sp.I: sp.S.Zero}) ** 2 + imaginary**2))

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [abs(root) for root in Root.enclose_family(*rows)]


class Angle(Constant):
    """The angle of root number j of the row."""

    letter = "theta"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [root.arg() for root in Root.enclose_family(*rows)]


def modulus_of(number: sp.Expr) -> sp.Expr:
    """Return |number|, unevaluated where SymPy would look for the real part of each root within it."""
    if any(not power.exp.is_Integer and power.base.has(sp.I) for power in number.atoms(sp.Pow)):
        return sp.Abs(number, evaluate=False)
    return sp.Abs(number)


def all_roots(poly: Poly, at_origin: int = 0) -> tuple[sp.Expr, ...]:
    factors = factored(poly.shifted(-poly.valuation))
    return listed_roots((Factor(factor, power) for factor, power in factors), at_origin, Conditions.for_numbers())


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
    cosine = signed_cosine(centre, poly[2], conditions)
    signs = conditions.signs(height)
    direction = sp.sign(written(height, conditions)) if len(signs - {0}) > 1 else max(signs, key=abs)
    angle = direction * sp.acos(cosine)
    return Pair(centre + height * scalar(sp.I), square_root(poly[2], conditions), angle)


def centre_and_spread(quadratic: Poly) -> tuple[Scalar, Scalar]:
    """Return c and D in (s - c)^2 + D."""
    centre = -quadratic[1] / 2
    return centre, with_squares_worked_out(quadratic[2] - centre * centre)


def roots_round_centre(poly: Poly, conditions: Conditions) -> list[sp.Expr]:
    """Write a quadratic's roots as c - r and c + r, without multiplying out long coefficients."""
    centre, spread = centre_and_spread(poly)
    sign, unit = (1, sp.I) if conditions.proves(spread, NONNEGATIVE) else (-1, sp.S.One)
    middle = written(centre, conditions)
    roots = [sp.sqrt(written(sign * spread, conditions))]
    if not poly.is_complex and not conditions.time.is_continuous:
        plain = sp.sqrt(sign * (written(poly[2], conditions) - middle**2))
        roots += [square_root(sign * spread, conditions), plain]
    return [middle - unit * shortest(roots), middle + unit * shortest(roots)]


def signed_cosine(centre: Scalar, radius_squared: Scalar, conditions: Conditions) -> sp.Expr:
    signs = conditions.signs(centre) - {0}
    if len(signs) == 1:
        return min(signs) * square_root(centre * centre / radius_squared, conditions)
    forms = [written(centre, conditions) / square_root(radius_squared, conditions)]
    if isinstance(centre, Element) and (signed := conditions.reasoning.without_roots(centre)) != centre:
        # That has the sign of the centre, so the rest can go under the root.
        forms.append(written(signed, conditions) * square_root((centre / signed) ** 2 / radius_squared, conditions))
    return shortest(forms)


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
