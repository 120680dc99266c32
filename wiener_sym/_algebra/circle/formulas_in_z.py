"""Rational functions as SymPy formulas: in powers of 1/z, factored, with each denominator starting at 1."""

from collections.abc import Collection, Iterable

import sympy as sp

from wiener_sym._algebra.circle.roots import Factor
from wiener_sym._algebra.circle.sides import Side, usual_side
from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import has_constants, is_named, size
from wiener_sym._algebra.scalars.factoring import cleared, formal_factors
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar, is_algebraic, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._symbols import z

_MAX_DEGREE_TO_FACTOR = 40


def laurent_expr(poly: Poly, conditions: Conditions, delay: int = 0, variable: sp.Expr = 1 / z) -> sp.Expr:
    return sp.Add(*(written(c, conditions) * variable ** (delay + power) for power, c in enumerate(poly) if c != 0))


def product_expr(factors: Iterable[Factor], conditions: Conditions, variable: sp.Expr = 1 / z) -> sp.Expr:
    return sp.Mul(*(laurent_expr(f.poly, conditions, 0, variable) ** f.power for f in factors))


def two_sided_expr(function: TwoSided, conditions: Conditions, zeros: Iterable[Factor] = ()) -> sp.Expr:
    """``zeros`` are factors of the numerator that have been kept apart from ``top``."""
    numerator = _numerator(
        function.top, function.scale, function.delay, conditions, balanced=bool(function.anticausal_poles)
    )
    denominator = product_expr(function.causal_poles, conditions) * product_expr(
        function.anticausal_poles, conditions, z
    )
    return sp.Mul(*numerator, product_expr(zeros, conditions), 1 / denominator)


def rational_expr(
    function: RationalFunction, conditions: Conditions, *, balanced: bool = True, model_zeros: Collection[Poly] = ()
) -> sp.Expr:
    """``balanced`` writes roots outside the circle in powers of z, as a spectrum is printed.

    Factors of the numerator among ``model_zeros`` stay in powers of 1/z, wherever their roots are.
    """
    scale, delay, denominator = ONE, function.delay, []
    for factor, power in function.poles:
        poly, advance = _oriented(factor, conditions) if balanced or _divides_by_parameter(factor) else (factor, 0)
        scale, delay = scale * poly[0] ** power, delay - advance * power
        denominator.append(laurent_expr(poly, conditions, -advance) ** -power)
    return sp.Mul(*_numerator(function.top, scale, delay, conditions, balanced, model_zeros), *denominator)


def _has_fractions(poly: Poly) -> bool:
    return any(isinstance(c, Element) and not c.bottom.is_one() for c in poly)


def _divides_by_parameter(poly: Poly) -> bool:
    return _has_fractions(poly) and bool(parameters_of(*poly))


def _oriented(factor: Poly, conditions: Conditions) -> tuple[Poly, int]:
    """The factor as a spectrum prints it, such as 1 - a z or 5 - 2 (z + 1/z): a multiple, times this power of z."""
    if factor.degree > 1 and factor.degree % 2 == 0 and factor.is_self_reciprocal:
        whole, order = cleared(factor), factor.degree // 2
        return whole.scaled(conditions.usual_sign(whole[order]) or 1), order
    if usual_side(factor, conditions) is Side.OUTSIDE:
        return factor.scaled(1 / factor.leading), factor.degree
    return factor, 0


def _numerator(
    top: Poly,
    scale: Scalar,
    delay: int,
    conditions: Conditions,
    balanced: bool = False,
    model_zeros: Collection[Poly] = (),
) -> list[sp.Expr]:
    """scale z^-delay top(1/z) as factors to multiply: one sum, or the factors of ``top`` where that reads better."""
    if top.degree <= 0:
        return [written(scale * top[0], conditions), z**-delay]
    # A delay or a long advance stands in front. An advance within the degree is multiplied in.
    multiplied_in = delay if -top.degree <= delay <= 0 else 0
    summed = [z ** (multiplied_in - delay), laurent_expr(top.scaled(scale), conditions, multiplied_in)]
    if top.degree > _MAX_DEGREE_TO_FACTOR or any(map(is_named, top)):
        return summed
    factors = formal_factors(top)
    in_roots = has_constants(*top)
    if len(factors) == 1 == factors[0][1] and (in_roots or all(map(is_algebraic, [scale, *top]))):
        return summed
    parts, scale = [], scale * top[0]
    for factor, power in factors:
        halved = balanced and factor.degree == 1 and factor.is_self_reciprocal
        shapes = [(_oriented(factor, conditions) if balanced and delay < 0 else (factor, 0), power)]
        if not factor.is_self_reciprocal and (factor in model_zeros) != (factor.mirrored() in model_zeros):
            shapes = [
                ((factor, 0) if factor in model_zeros else (factor.scaled(1 / factor.leading), factor.degree), power)
            ]
        if halved:
            shapes = [((factor, 0), power - power // 2), ((factor.scaled(factor[1]), 1), power // 2)]
        for (poly, advance), count in shapes:
            poly = cleared(poly) if _has_fractions(poly) else poly
            parts.append(laurent_expr(poly, conditions, -advance) ** count)
            scale, delay = scale / poly[0] ** count, delay + advance * count
    factored = [written(scale, conditions), z**-delay, *parts]
    several = len(factors) > 1 or factors[0][1] > 1
    return factored if several else min(summed, factored, key=lambda form: size(sp.Mul(*form)) + 3 * (form is factored))
