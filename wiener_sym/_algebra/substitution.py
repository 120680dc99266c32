"""What the named constants become once every parameter has a value: radicals, where those exist."""

from collections.abc import Sequence

import sympy as sp
from flint import arb

from wiener_sym._algebra.balls import accurate_ball, ball
from wiener_sym._algebra.conditions import Conditions
from wiener_sym._algebra.constant import Constant, Row, real_balls
from wiener_sym._algebra.constants import CausalCoefficient, Sample
from wiener_sym._algebra.field import Scalar
from wiener_sym._algebra.forms import written
from wiener_sym._algebra.polynomial import UNIT, Poly
from wiener_sym._algebra.rational import RationalFunction, factored
from wiener_sym._algebra.roots import Factor, listed_roots
from wiener_sym._algebra.sides import RootSorter
from wiener_sym._algebra.tower import scalars
from wiener_sym._algebra.two_sided import TwoSided
from wiener_sym._errors import ModelError


def _sorted_by_side(row: Row) -> tuple[Poly, Scalar]:
    function = RationalFunction.ratio(Poly(scalars(row)))
    sorter = RootSorter(Conditions(), [], textbook=False)
    inside, gain = UNIT, function.top[0]
    for factor, power in function.zeros:
        sides = sorter.sides(factor)
        if sides.circle.degree > 0:
            raise ModelError("These values put a root on the unit circle, which the formula's conditions exclude.")
        inside, gain = inside * sides.inside**power, gain * sides.gain**power
    return inside, gain


def factor_coefficient(index: int, row: Row) -> sp.Expr:
    return written(_sorted_by_side(row)[0][index], Conditions())


def factor_gain(row: Row) -> sp.Expr:
    return written(_sorted_by_side(row)[1], Conditions())


def is_zero(number: sp.Expr) -> bool:
    return bool(accurate_ball(number, 16).contains(0) and scalars([number])[0] == 0)


def _roots(poly: Poly, at_origin: int = 0) -> tuple[sp.Expr, ...]:
    factors = factored(poly.shifted(-poly.valuation))
    return listed_roots((Factor(factor, power) for factor, power in factors), at_origin, Conditions())


def root(index: int, row: Row) -> sp.Expr:
    poly = Poly(scalars(row))
    roots = _roots(poly, len(row) - 1 - poly.degree)
    return roots[index - 1] if index <= len(roots) else sp.zoo


def modulus(index: int, row: Row) -> sp.Expr:
    value = root(index, row)
    real, imaginary = (value.xreplace({sp.I: sp.S.Zero}), value.coeff(sp.I)) if value.is_Add else (value, sp.S.Zero)
    return sp.sqrt(sp.expand(real**2 + imaginary**2)) if imaginary != 0 else sp.Abs(value)


def of_two_sided(family: type[Constant], index: int, rows: Sequence[Row]) -> sp.Expr:
    top, inner, outer = (Poly(scalars(row)) for row in rows[:3])
    function = TwoSided(top, int(rows[3][0]), *((Factor(p),) if p.degree > 0 else () for p in (inner, outer)))
    if family is CausalCoefficient:
        part = function.causal_part()
        value = part.top[index - part.delay]
    else:
        value = function.sample(index) if family is Sample else function.causal_energy()
    return written(value, Conditions())


def circle_minimum(row: Row) -> arb:
    """The least of the spectrum's values at the angles of its derivative's roots."""
    order = len(row) // 2
    slope = Poly(c * (place - order) for place, c in enumerate(scalars(row)))
    spectrum = Poly(real_balls(row))
    least = spectrum(arb(1))
    for point in map(ball, _roots(slope)):
        on_circle = point / abs(point)
        least = least.min((spectrum(on_circle) / on_circle**order).real)
    return least
