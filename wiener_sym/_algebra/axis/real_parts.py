"""The real and imaginary parts of roots. They are the rates and frequencies of modes, and the edges of a strip."""

from collections.abc import Iterable, Sequence
from functools import reduce

import sympy as sp
from flint import acb, arb

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.named.constant import Constant, Row
from wiener_sym._algebra.named.forms import has_constants, row_of, shortest
from wiener_sym._algebra.numeric.balls import Ball, accurate_ball, ball
from wiener_sym._algebra.numeric.enclosures import is_own_image, listed_balls, primitive
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._algebra.sided.regions import greatest_of
from wiener_sym._algebra.sided.roots import Factor, Root, RootInS, all_roots, centre_and_spread, placed_in_parent

_ORDERING_BITS = 220


def root_of(value: Scalar, conditions: Conditions) -> sp.Expr:
    """Write the square root. A value that holds other roots is not multiplied out further."""
    if has_constants(value):
        return sp.sqrt(written(value, conditions))
    root = square_root(value, conditions)
    return shortest([sp.sqrt(sp.expand(root.base)), root]) if root.is_Pow and root.exp == sp.S.Half else root


def is_rational_formula(formula: sp.Expr) -> bool:
    return all(power.exp.is_Integer for power in formula.atoms(sp.Pow)) and not formula.has(sp.Abs)


def named_roots(factor: Factor) -> list[tuple[sp.Expr, sp.Expr, int]]:
    """List the real part, the frequency and the sign of the imaginary part of each root of a factor in numbers."""
    places, row = placed_in_parent(factor)
    roots, found = listed_balls(primitive(row)), []
    for place in places:
        root = roots[place - 1]
        if root.imag.is_zero():
            found.append((RootInS.named(place, row), sp.S.Zero, 0))
            continue
        above = root if root.imag > 0 else root.conjugate(exact=True)
        twin = next(other for other, each in enumerate(roots, 1) if each.overlaps(above))
        rate = sp.S.Zero if _is_on_axis(root, row) else Rate.named(twin, row)
        found.append((rate, Frequency.named(twin, row), 1 if above is root else -1))
    return found


def _is_on_axis(root: acb, row: Row) -> bool:
    roots = listed_balls(primitive(row))
    # In python-flint 0.8, neg(exact=True) returns the number unchanged.
    opposite = acb(0, root.real).conjugate(exact=True).imag
    return not any(row[1::2]) and is_own_image(root, acb(opposite, root.imag), roots)


def real_parts(factor: Factor, conditions: Conditions) -> list[sp.Expr]:
    """Return the real parts of a factor's roots. With parameters, it may be the greatest alone."""
    if factor.pieces:
        return [part for piece in factor.in_pieces() for part in real_parts(piece, conditions)]
    poly = factor.poly
    if poly.degree == 1:
        return [written(-poly[1], conditions)]
    if not factor.has_formula:
        if parameters_of(*poly):
            return [Abscissa.named(0, row_of(poly))]
        return list(dict.fromkeys(rate for rate, _, _ in named_roots(factor)))
    centre, spread = centre_and_spread(poly)
    middle = written(centre, conditions)
    if conditions.proves(spread, NONNEGATIVE):
        return [middle]
    if conditions.proves(spread, NONPOSITIVE):
        return [middle + sign * root_of(-spread, conditions) for sign in (-1, 1)]
    return [middle + sp.sqrt(sp.Max(written(-spread, conditions), 0, evaluate=False))]


def abscissa(factors: Iterable[Factor], conditions: Conditions, *, with_origin: bool = False) -> sp.Expr:
    """Return the greatest real part among the roots of the factors, and -oo if there are none."""
    parts = dict.fromkeys(part for factor in factors for part in real_parts(factor, conditions))
    if with_origin:
        parts[sp.S.Zero] = None
    numbers, others = sp.sift(parts, lambda part: bool(part.is_number), binary=True)
    numbers.sort(key=lambda number: accurate_ball(number, _ORDERING_BITS).real.mid())
    return greatest_of([*numbers, *others], conditions) if parts else -sp.oo


class Rate(Constant):
    """The real part of root number j of the row."""

    letter = "sigma"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [root.real for root in Root.enclose_family(*rows)]


class Frequency(Constant):
    """The imaginary part of root number j of the row."""

    letter = "nu"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [root.imag for root in Root.enclose_family(*rows)]


class Abscissa(Constant):
    """The greatest real part among the roots of the row."""

    letter = "alpha"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        poly = Poly(scalars(rows[0]))
        roots = all_roots(poly, len(rows[0]) - 1 - poly.degree)
        return [reduce(arb.max, (ball(root).real for root in roots))]
