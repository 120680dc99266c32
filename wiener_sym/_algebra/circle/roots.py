"""Roots as SymPy values: square roots up to degree two, named constants beyond."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd
from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq_poly

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.named.constant import Constant, Row
from wiener_sym._algebra.named.forms import algebraic_root, compact, has_constants, held, is_named, row_of, square_part
from wiener_sym._algebra.numeric.balls import accurate_ball, ball, precision, refine
from wiener_sym._algebra.numeric.enclosures import listing_order, locate, primitive, root_balls
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Scalar, is_algebraic, parameters_of, plain_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import factored
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._errors import UndecidedError


@dataclass(frozen=True)
class Factor:
    """poly^power. If ``poly`` is in named constants, its roots are those of ``parent`` from place ``first``."""

    poly: Poly
    power: int = 1
    parent: Poly | None = None
    first: int = 0

    def mirrored(self) -> Factor:
        """The factor whose roots are the reciprocals."""
        if self.parent is None:
            return Factor(self.poly.mirrored(), self.power)
        first = self.parent.degree - self.first - self.poly.degree
        return Factor(self.poly.mirrored(), self.power, self.parent.mirrored(), first)

    @property
    def in_radicals(self) -> bool:
        return self.poly.degree <= 2 and not any(map(is_named, self.poly))


@dataclass(frozen=True)
class Pair:
    """Conjugate roots: ``root`` is radius * exp(I * angle)."""

    root: Scalar
    radius: sp.Expr
    angle: sp.Expr


def low_order_roots(poly: Poly, conditions: Conditions) -> list[Scalar] | Pair:
    """The roots of a normalised polynomial of degree one or two."""
    if poly.degree == 1:
        return [-poly[1]]
    centre = -poly[1] / 2
    discriminant = centre * centre - poly[2]
    if not conditions.proves(discriminant, NONPOSITIVE):
        root = _either_root(discriminant)
        return [centre - root, centre + root]
    halves, rest = square_part(poly[2])
    if (rational := sp.sqrt(plain_expr(rest))).is_Rational:
        radius = _product(halves) * scalar(rational)
        if is_algebraic(cosine := centre / radius) and not is_algebraic(radius):
            root = centre + radius * algebraic_root(1 - cosine * cosine) * scalar(sp.I)
            return Pair(root, written(radius, conditions), sp.acos(plain_expr(cosine)))
        for signed in (radius, -radius):
            if isinstance(cosine := plain_expr(centre / signed), sp.cos):
                angle = cosine.args[0]
                return Pair(centre + signed * scalar(sp.I * sp.sin(angle)), written(signed, conditions), angle)
    height = _either_root(-discriminant)
    cosine = _signed_cosine(centre, poly[2], conditions)
    signs = conditions.signs(height)
    angle = sp.acos(cosine) * (sp.sign(written(height, conditions)) if len(signs - {0}) > 1 else max(signs, key=abs))
    return Pair(centre + height * scalar(sp.I), square_root(poly[2], conditions), angle)


def _signed_cosine(centre: Scalar, radius_squared: Scalar, conditions: Conditions) -> sp.Expr:
    signs = conditions.signs(centre)
    if len(signs) == 1:
        return min(signs) * square_root(centre * centre / radius_squared, conditions)
    return written(centre, conditions) / square_root(radius_squared, conditions)


def _product(powers: Iterable[tuple[Scalar, int]]) -> Scalar:
    total = ONE
    for value, power in powers:
        total = value**power * total
    return total


def _either_root(value: Scalar) -> Scalar:
    if is_algebraic(value):
        return algebraic_root(value)
    halves, rest = square_part(value)
    if has_constants(rest) or not parameters_of(rest):
        return _product(halves) * held(sp.sqrt(compact(rest)))
    return _product(halves) * scalar(sp.sqrt(plain_expr(rest)))


def roots_of(factor: Factor, conditions: Conditions) -> list[sp.Expr]:
    """Each root once, whatever the factor's power."""
    poly = factor.poly
    if factor.in_radicals:
        found = low_order_roots(poly, conditions)
        if not isinstance(found, Pair):
            return [written(root, conditions) for root in found]
        centre = -poly[1] / 2
        height = sp.I * written((found.root - centre) / scalar(sp.I), conditions)
        return [written(centre, conditions) - height, written(centre, conditions) + height]
    if parameters_of(*poly):
        return Root.family(range(1, poly.degree + 1), row_of(poly))
    if poly.stride == poly.degree and not is_named(poly.leading):
        return _binomial_roots(-poly.leading, poly.degree, conditions)
    if (on_a_circle := _scaled_roots_of_unity(poly)) is not None:
        return on_a_circle
    places = range(factor.first + 1, factor.first + poly.degree + 1)
    return Root.family(places, row_of(poly if factor.parent is None else cleared(factor.parent)))


def _binomial_roots(value: Scalar, degree: int, conditions: Conditions) -> list[sp.Expr]:
    negative = conditions.proves(value, NONPOSITIVE)
    radius = sp.root(written(-value if negative else value, conditions), degree)
    steps = range(1 - degree, degree + 1)
    return [radius * sp.exp(sp.I * sp.pi * sp.Rational(step, degree)) for step in steps if step % 2 == negative]


def _scaled_roots_of_unity(poly: Poly) -> list[sp.Expr] | None:
    """What is left of 1 - (r/z)^n once its real roots are taken out."""
    radius = None if poly.flint is None else sp.root(abs(plain_expr(poly.leading)), poly.degree)
    if radius is None or not radius.is_Rational:
        return None
    unit = fmpq_poly([c / scalar(radius) ** power for power, c in enumerate(poly)])
    turns = unit.numer().is_cyclotomic() if unit.denom() == 1 else 0
    steps = [step for step in range(-(turns // 2), turns // 2 + 1) if gcd(step, turns) == 1]
    return [radius * sp.exp(2 * sp.I * sp.pi * sp.Rational(step, turns)) for step in steps] or None


def listed_roots(factors: Iterable[Factor], at_origin: int, conditions: Conditions) -> tuple[sp.Expr, ...]:
    roots = [root for f in factors for root in roots_of(f, conditions) for _ in range(f.power)]
    return (sp.S.Zero,) * at_origin + in_order(roots)


def in_order(roots: list[sp.Expr]) -> tuple[sp.Expr, ...]:
    """Numbers by modulus and then angle; those with parameters after them, as they come."""
    numbers = [root for root in roots if root.is_number]
    balls = [accurate_ball(number, 220) for number in numbers]
    with precision(256):
        order = listing_order(balls, [None] * len(balls))
    return (*(numbers[i] for i in order), *(root for root in roots if not root.is_number))


def moduli(factor: Factor, conditions: Conditions) -> list[sp.Expr]:
    """Of a factor's roots, with that of a conjugate pair given once. With parameters, it may be the largest alone."""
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
        return [absolute(root, conditions) for root in found]
    return [_modulus(root) for root in roots_of(factor, conditions)]


def _modulus(root: sp.Expr) -> sp.Expr:
    if isinstance(root, Root) and root.is_real:
        return root if accurate_ball(root, 8).real > 0 else -root
    return sp.Abs(root)


def absolute(value: Scalar, conditions: Conditions) -> sp.Expr:
    signs = conditions.signs(value)
    if signs <= NONNEGATIVE or signs <= NONPOSITIVE:
        return written(value if signs <= NONNEGATIVE else -value, conditions)
    expr = written(value, conditions)
    return sp.Abs(-expr if expr.could_extract_minus_sign() else expr, evaluate=False)


def largest(values: Iterable[sp.Expr]) -> sp.Expr:
    """The largest of some moduli, and 0 if there are none."""
    ordered = in_order(list(dict.fromkeys(values)))
    candidates = [*[v for v in ordered if v.is_number][-1:], *(v for v in ordered if not v.is_number)]
    return sp.Max(*candidates, evaluate=False) if len(candidates) > 1 else (*candidates, sp.S.Zero)[0]


class Root(Constant):
    """Root number j of the row, counted from 1 by modulus and then angle."""

    letter = "p"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [acb(0), *root_balls(primitive(rows[0]), None)]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        poly = Poly(scalars(rows[0]))
        roots = all_roots(poly, len(rows[0]) - 1 - poly.degree)
        return roots[index - 1] if index <= len(roots) else sp.zoo

    @classmethod
    def like(cls, root: sp.CRootOf) -> Constant:
        """SymPy's root under our name. SymPy counts the roots in another order, and is slow to refine one."""
        row = primitive(tuple(root.poly.all_coeffs()))

        def attempt() -> int | None:
            radius = sp.Rational(1, 2 ** (ctx.prec // 16))
            near = ball(root.eval_rational(radius, radius)) + ball(radius) * acb(arb(0, 1), arb(0, 1))
            places = [place for place, own in enumerate(root_balls(row, None), 1) if own.overlaps(near)]
            return places[0] if len(places) == 1 else None

        place = refine(attempt)
        if place is None:
            raise UndecidedError("A CRootOf cannot be told from the other roots of its polynomial.")
        return cls.named(place, row)

    def in_real_constants(self) -> sp.Expr:
        """Exact arithmetic takes every constant for real, so a complex root enters it as modulus and angle."""
        if not self.is_number or self.is_real:
            return self
        roots = locate(primitive(self.rows[0]), None)
        own = roots[int(self.index) - 1].ball
        above = own if own.imag > 0 else own.conjugate(exact=True)
        place = next(place for place, root in enumerate(roots, 1) if root.ball.overlaps(above))
        angle = Angle.named(place, *self.rows)
        return Modulus.named(place, *self.rows) * (sp.cos(angle) + (sp.I if above is own else -sp.I) * sp.sin(angle))

    def _eval_is_real(self) -> bool | None:
        return locate(primitive(self.rows[0]), None)[int(self.index) - 1].is_real if self.is_number else None

    _eval_is_extended_real = _eval_is_real

    def _eval_Abs(self) -> sp.Expr | None:
        return Modulus.named(self.index, *self.rows) if self.is_number else None


class Modulus(Constant):
    """The modulus of root number j of the row."""

    letter = "rho"
    is_nonnegative = True

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        root = Root.from_numbers(index, *rows)
        imaginary = root.coeff(sp.I) if root.is_Add else 0
        return (
            sp.sqrt(sp.expand(root.xreplace({sp.I: sp.S.Zero}) ** 2 + imaginary**2)) if imaginary != 0 else sp.Abs(root)
        )

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [abs(root) for root in Root.enclose_family(*rows)]


class Angle(Constant):
    """The angle of root number j of the row."""

    letter = "theta"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [root.arg() for root in Root.enclose_family(*rows)]


def all_roots(poly: Poly, at_origin: int = 0) -> tuple[sp.Expr, ...]:
    factors = factored(poly.shifted(-poly.valuation))
    return listed_roots((Factor(factor, power) for factor, power in factors), at_origin, Conditions())
