"""Rational functions as SymPy formulas: in powers of 1/z, factored, with each denominator starting at 1."""

from collections.abc import Collection, Iterable
from itertools import combinations

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.forms import has_constants, is_named, leaves, reads_negative, size, times
from wiener_sym._algebra.scalars.factoring import Powers, cleared, formal_factors
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.fractions import denominator_of, front_factor, has_fractions, is_polynomial
from wiener_sym._algebra.scalars.inspection import (
    conjugate,
    generators_of,
    is_algebraic,
    is_complex,
    parameters_of,
    sign_of,
)
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._algebra.sided.unit_circle import UNIT_CIRCLE
from wiener_sym._limits import ORDER
from wiener_sym._symbols import z

_MAX_DEGREE_TO_FACTOR = 40


def laurent_expr(poly: Poly, conditions: Conditions, delay: int = 0, variable: sp.Expr = 1 / z) -> sp.Expr:
    return sp.Add(*(_term(c, variable ** (delay + power), conditions) for power, c in enumerate(poly) if c != 0))


def _term(coefficient: Scalar, power: sp.Expr, conditions: Conditions) -> sp.Expr:
    """A negative sum keeps its sign in front, so that 1 - p/z holds the pole p as it is written elsewhere."""
    weight = written(coefficient, conditions)
    if not weight.is_Add or power == 1:
        return weight * power
    has_sign = is_algebraic(coefficient) and not is_complex(coefficient)
    if not (sign_of(coefficient) < 0 if has_sign else reads_negative(weight)):
        return times(weight, power)
    return times(written(-coefficient, conditions), -power)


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
    for factor, power in function.poles if balanced else _with_cosh(function.poles, conditions):
        shapes = [(_oriented(factor, conditions) if balanced or _divides_by_parameter(factor) else (factor, 0), power)]
        for (poly, advance), count in _halved(factor, power) if balanced and _is_at_an_end(factor) else shapes:
            scale, delay = scale * poly[0] ** count, delay - advance * count
            denominator.append(laurent_expr(poly, conditions, -advance) ** -count)
    return sp.Mul(*_numerator(function.top, scale, delay, conditions, balanced, model_zeros), *denominator)


def _is_at_an_end(factor: Poly) -> bool:
    """Whether it has one root, and that on the circle. If it is real, that is z = 1 or z = -1."""
    return factor.degree == 1 and factor.is_self_reciprocal


def _halved(factor: Poly, power: int) -> list[tuple[tuple[Poly, int], int]]:
    """Such a factor, as a spectrum has it: half in powers of 1/z, and half in powers of z."""
    return [((factor, 0), power - power // 2), ((factor.scaled(conjugate(factor[1])), 1), power // 2)]


def _with_cosh(poles: Powers, conditions: Conditions) -> Powers:
    """The poles r exp(a) and r exp(-a) share the factor 1 - 2 r cosh(a)/z + r^2/z^2."""
    lines = [(f, power) for f, power in poles if f.degree == 1 and any(g.has(sp.exp) for g in generators_of(f[1]))]
    for (first, power), (second, other_power) in combinations(lines, 2):
        if power == other_power and written(first[1] + second[1], conditions).has(sp.cosh):
            return (*(pair for pair in poles if pair[0] not in (first, second)), (first * second, power))
    return poles


def _divides_by_parameter(poly: Poly) -> bool:
    """An exponential does not count, as it is never zero."""
    bottoms = [denominator_of(c) for c in poly if not is_polynomial(c)]
    only_exponentials = all(isinstance(g, sp.exp) for g in generators_of(*bottoms))
    return bool(parameters_of(*poly)) and not (only_exponentials and all(len(b.top) == 1 for b in bottoms))


def _oriented(factor: Poly, conditions: Conditions) -> tuple[Poly, int]:
    """The factor as a spectrum prints it, such as 1 - a z or 5 - 2 (z + 1/z): a multiple, times this power of z."""
    if factor.degree > 1 and factor.degree % 2 == 0 and factor.is_self_reciprocal:
        whole, order = cleared(factor), factor.degree // 2
        return whole.scaled(conditions.usual_sign(whole[order]) or 1), order
    if UNIT_CIRCLE.usual_side(factor, conditions) is Side.OUTSIDE:
        return factor.scaled(1 / factor.leading), factor.degree
    return factor, 0


def geometric_ratio(top: Poly) -> Scalar | None:
    """The p of a window c (1 + p/z + p^2/z^2 + ...) with four terms or more, unless p divides by a letter."""
    if top.degree < 3 or top[1] == 0 or top[0] * top[2] != top[1] ** 2 or not is_polynomial(ratio := top[1] / top[0]):
        return None
    return ratio if all(top[j + 1] == ratio * top[j] for j in range(top.degree)) else None


def _is_familiar(top: Poly, factors: Powers, delay: int, balanced: bool) -> bool:
    """Nobody factors 1 - z^-2 or 1/z - z, or a window unless it is a product of such."""
    terms, *of_factors = (sum(c != 0 for c in poly) for poly in (top, *(factor for factor, _ in factors)))
    if balanced:
        return terms == 2 and top.degree == -2 * delay
    return terms == 2 or (max(of_factors) > 2 and geometric_ratio(top) is not None)


def _has_repeated_roots(top: Poly) -> bool:
    """Multiplied out, they are hard to read, and cost whoever evaluates the formula most of the digits."""
    return top.flint is not None and top.degree <= 2 * ORDER.most and top.gcd(top.derivative()).degree > 0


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
    if (top.degree > _MAX_DEGREE_TO_FACTOR and not _has_repeated_roots(top)) or any(map(is_named, top)):
        return summed
    factors = formal_factors(top)
    in_roots = has_constants(*top)
    stays_whole = all(power == 1 for _, power in factors) and (
        len(factors) == 1 or _is_familiar(top, factors, delay, balanced)
    )
    if stays_whole and (front := front_factor(top.scaled(scale))) is not None:
        rest = laurent_expr(top.scaled(scale / front), conditions, multiplied_in)
        if reads_negative(written(front, conditions)) and any(map(reads_negative, rest.args)):
            front, rest = -front, laurent_expr(top.scaled(-scale / front), conditions, multiplied_in)
        if leaves(sp.Mul(*(pulled := [written(front, conditions), summed[0], rest]))) <= leaves(sp.Mul(*summed)):
            summed = pulled
    if stays_whole and (len(factors) > 1 or in_roots or all(map(is_algebraic, [scale, *top]))):
        return summed
    parts, scale = [], scale * top[0]
    for factor, power in factors:
        shapes = [(_oriented(factor, conditions) if balanced and delay < 0 else (factor, 0), power)]
        if not factor.is_self_reciprocal and (factor in model_zeros) != (factor.mirrored() in model_zeros):
            shapes = [
                ((factor, 0) if factor in model_zeros else (factor.scaled(1 / factor.leading), factor.degree), power)
            ]
        if balanced and _is_at_an_end(factor):
            shapes = _halved(factor, power)
        for (poly, advance), count in shapes:
            poly = cleared(poly) if has_fractions(poly) else poly
            parts.append(laurent_expr(poly, conditions, -advance) ** count)
            scale, delay = scale / poly[0] ** count, delay + advance * count
    factored = [written(scale, conditions), z**-delay, *parts]
    if not stays_whole:
        return factored
    return min(summed, factored, key=lambda form: size(sp.Mul(*form)) + 3 * (form is factored))
