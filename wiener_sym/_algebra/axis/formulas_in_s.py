"""Rational functions as SymPy formulas in s: factored, with a pole on the right written as p - s."""

from collections.abc import Iterable

import sympy as sp

from wiener_sym._algebra.axis.sides import IMAGINARY_AXIS
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import signed_term, written
from wiener_sym._algebra.named.forms import has_constants, is_named, leaves
from wiener_sym._algebra.scalars.factoring import Powers, cleared, formal_factors
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.fractions import front_factor, has_fractions
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of
from wiener_sym._symbols import s

_MAX_DEGREE_TO_FACTOR = 40


def polynomial_expr(poly: Poly, conditions: Conditions) -> sp.Expr:
    """Write a polynomial whose coefficients are in powers of s already."""
    return sp.Add(*(signed_term(c, s**power, conditions) for power, c in enumerate(poly) if c != 0))


def product_expr(factors: Iterable[Factor], conditions: Conditions) -> sp.Expr:
    """Write a product of factors, each monic in s."""
    return sp.Mul(*(polynomial_expr(f.poly.reversed(), conditions) ** f.power for f in factors))


def two_sided_expr(function: TwoSided, conditions: Conditions, zeros: Iterable[Factor] = ()) -> sp.Expr:
    """``zeros`` are factors of the numerator that have been kept apart from ``top``."""
    zeros = list(zeros)
    scale = function.scale * (-1) ** (degree_of(function.anticausal_poles) % 2)
    outside = function.anticausal_poles
    mirrored = (polynomial_expr(f.poly.reversed().reflected(), conditions) ** -f.power for f in outside)
    return sp.Mul(
        *_numerator(function.top, scale, conditions, balanced=False),
        s ** -(function.poles_at_origin + degree_of(zeros)) if function.top else 0,
        product_expr(zeros, conditions),
        1 / product_expr(function.causal_poles, conditions),
        *mirrored,
    )


def rational_expr(function: RationalFunction, conditions: Conditions, *, balanced: bool = True) -> sp.Expr:
    """``balanced`` writes it as a spectrum is printed, in 1 - s^2 and not s^2 - 1."""
    if not function:
        return sp.S.Zero
    weight, poles = _shaped(function.poles, conditions, balanced)
    top = _numerator(function.top, weight, conditions, balanced)
    return sp.Mul(*top, s**-function.poles_at_origin, *(1 / pole for pole in poles))


def _shaped(powers: Powers, conditions: Conditions, balanced: bool) -> tuple[Scalar, list[sp.Expr]]:
    """Return how many times the product of the written factors is that of the monic ones, and their formulas."""
    weight, parts = ONE, []
    for factor, power in _with_pairs_joined(powers) if balanced else powers:
        is_cleared = parameters_of(*factor) and has_fractions(factor) and not has_constants(*factor)
        poly = (cleared(factor) if is_cleared else factor).reversed()
        if balanced and factor.is_even:
            poly = poly.scaled(ONE * (conditions.usual_sign(poly[0]) or 1))
        elif balanced and factor.degree % 2 and IMAGINARY_AXIS.usual_side(factor, conditions) is Side.OUTSIDE:
            poly = -poly
        weight *= poly.leading**power
        parts.append(polynomial_expr(poly, conditions) ** power)
    return weight, parts


def _with_pairs_joined(powers: Powers) -> Powers:
    """(a + s)(a - s) is shorter as a^2 - s^2."""
    left, joined = dict(powers), []
    for factor, _ in powers:
        if factor.degree == 1 and (both := min(left[factor], left.get(twin := factor.reflected(), 0))):
            joined.append((factor * twin, both))
            left[factor], left[twin] = left[factor] - both, left[twin] - both
    return (*joined, *((factor, power) for factor, power in left.items() if power))


def _numerator(top: Poly, scale: Scalar, conditions: Conditions, balanced: bool) -> list[sp.Expr]:
    """Write scale times the top in s as factors to multiply: one sum, or several parts where that reads better."""
    if top.degree <= 0:
        return [written(scale * top[0], conditions)]
    in_s = top.reversed().scaled(scale)
    forms = [[polynomial_expr(in_s, conditions)]]
    if top.degree > _MAX_DEGREE_TO_FACTOR or any(map(is_named, top)):
        return forms[0]
    if (front := front_factor(in_s)) is not None:
        forms.append([written(front, conditions), polynomial_expr(in_s.scaled(1 / front), conditions)])
    factors = () if has_constants(*top) else formal_factors(top)
    if factors:
        weight, parts = _shaped(factors, conditions, balanced)
        forms.append([written(scale * top[0] / weight, conditions), *parts])
    if len(factors) > 1 or any(power > 1 for _, power in factors):
        return forms[-1]
    return min(forms, key=lambda form: sum(leaves(part) for part in form if part != 1))
