"""Rational functions as SymPy formulas: in powers of 1/z, factored, with each denominator starting at 1."""

from collections.abc import Collection, Iterable
from itertools import combinations
from typing import NamedTuple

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
_SIZE_IN_FAVOUR_OF_A_SUM = 3


class _Bracket(NamedTuple):
    """A multiple of a factor as it is printed: (z^advance poly(1/z))^power."""

    poly: Poly
    advance: int
    power: int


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
    causal, anticausal = function.causal_poles, function.anticausal_poles
    numerator = _numerator(function.top, function.scale, function.delay, conditions, bool(anticausal), model_zeros=())
    denominator = product_expr(causal, conditions) * product_expr(anticausal, conditions, z)
    return sp.Mul(*numerator, product_expr(zeros, conditions), 1 / denominator)


def rational_expr(
    function: RationalFunction, conditions: Conditions, *, balanced: bool = True, model_zeros: Collection[Poly] = ()
) -> sp.Expr:
    """``balanced`` writes roots outside the circle in powers of z, as a spectrum is printed.

    Factors of the numerator among ``model_zeros`` stay in powers of 1/z, wherever their roots are.
    """
    scale, delay, denominator = ONE, function.delay, []
    for factor, power in function.poles if balanced else _with_cosh(function.poles, conditions):
        if balanced and _is_at_an_end(factor):
            brackets = _halved(factor, power)
        elif balanced or _divides_by_parameter(factor):
            brackets = [_oriented(factor, power, conditions)]
        else:
            brackets = [_Bracket(factor, 0, power)]
        for poly, advance, count in brackets:
            scale, delay = scale * poly[0] ** count, delay - advance * count
            denominator.append(laurent_expr(poly, conditions, -advance) ** -count)
    return sp.Mul(*_numerator(function.top, scale, delay, conditions, balanced, model_zeros), *denominator)


def _is_at_an_end(factor: Poly) -> bool:
    """Say whether the factor has one root, which lies on the circle. If it is real, it is z = 1 or z = -1."""
    return factor.degree == 1 and factor.is_self_reciprocal


def _halved(factor: Poly, power: int) -> list[_Bracket]:
    """Write a factor with one root on the circle as a spectrum has it: half in powers of 1/z, half in powers of z."""
    return [_Bracket(factor, 0, power - power // 2), _Bracket(factor.scaled(conjugate(factor[1])), 1, power // 2)]


def _with_cosh(poles: Powers, conditions: Conditions) -> Powers:
    """The poles r exp(a) and r exp(-a) share the factor 1 - 2 r cosh(a)/z + r^2/z^2."""
    lines = [(f, power) for f, power in poles if f.degree == 1 and any(g.has(sp.exp) for g in generators_of(f[1]))]
    for (first, power), (second, other_power) in combinations(lines, 2):
        if power == other_power and written(first[1] + second[1], conditions).has(sp.cosh):
            return (*(pair for pair in poles if pair[0] not in (first, second)), (first * second, power))
    return poles


def _divides_by_parameter(poly: Poly) -> bool:
    """Say whether a coefficient may divide by a parameter. An exponential does not count, as it is never zero."""
    bottoms = [denominator_of(c) for c in poly if not is_polynomial(c)]
    only_exponentials = all(isinstance(g, sp.exp) for g in generators_of(*bottoms))
    return bool(parameters_of(*poly)) and not (only_exponentials and all(len(b.top) == 1 for b in bottoms))


def _oriented(factor: Poly, power: int, conditions: Conditions) -> _Bracket:
    """Write the factor as a spectrum prints it, such as 1 - a z or 5 - 2 (z + 1/z)."""
    if factor.degree > 1 and factor.degree % 2 == 0 and factor.is_self_reciprocal:
        whole, order = cleared(factor), factor.degree // 2
        return _Bracket(whole.scaled(conditions.usual_sign(whole[order]) or 1), order, power)
    if UNIT_CIRCLE.usual_side(factor, conditions) is Side.OUTSIDE:
        return _in_powers_of_z(factor, power)
    return _Bracket(factor, 0, power)


def _in_powers_of_z(factor: Poly, power: int) -> _Bracket:
    return _Bracket(factor.scaled(1 / factor.leading), factor.degree, power)


def geometric_ratio(top: Poly) -> Scalar | None:
    """Return the p of a window c (1 + p/z + p^2/z^2 + ...) with four terms or more, unless p divides by a letter."""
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
    """Repeated roots are hard to read when multiplied out, and cost whoever evaluates them most of the digits."""
    return top.flint is not None and top.degree <= 2 * ORDER.most and top.gcd(top.derivative()).degree > 0


def _numerator(
    top: Poly, scale: Scalar, delay: int, conditions: Conditions, balanced: bool, model_zeros: Collection[Poly]
) -> list[sp.Expr]:
    """Write scale z^-delay top(1/z) as factors to multiply: one sum, or the factors of ``top`` if that reads better."""
    if top.degree <= 0:
        return [written(scale * top[0], conditions), z**-delay]
    # A delay or a long advance stands in front. An advance within the degree is multiplied in.
    multiplied_in = delay if -top.degree <= delay <= 0 else 0
    summed = [z ** (multiplied_in - delay), laurent_expr(top.scaled(scale), conditions, multiplied_in)]
    if (top.degree > _MAX_DEGREE_TO_FACTOR and not _has_repeated_roots(top)) or any(map(is_named, top)):
        return summed
    factors = formal_factors(top)
    has_repeats = any(power > 1 for _, power in factors)
    if has_repeats or (len(factors) != 1 and not _is_familiar(top, factors, delay, balanced)):
        return _factored(factors, scale * top[0], delay, conditions, balanced, model_zeros)
    summed = _with_front_factor(summed, top.scaled(scale), multiplied_in, conditions)
    if len(factors) > 1 or has_constants(*top) or all(map(is_algebraic, [scale, *top])):
        return summed
    factored = _factored(factors, scale * top[0], delay, conditions, balanced, model_zeros)
    return factored if size(sp.Mul(*factored)) + _SIZE_IN_FAVOUR_OF_A_SUM < size(sp.Mul(*summed)) else summed


def _with_front_factor(summed: list[sp.Expr], top: Poly, delay: int, conditions: Conditions) -> list[sp.Expr]:
    """Take the letters that all coefficients share out of a power of z times a sum, unless that is longer."""
    if (front := front_factor(top)) is None:
        return summed
    rest = laurent_expr(top.scaled(1 / front), conditions, delay)
    if reads_negative(written(front, conditions)) and any(map(reads_negative, rest.args)):
        front, rest = -front, laurent_expr(top.scaled(-1 / front), conditions, delay)
    pulled = [written(front, conditions), summed[0], rest]
    return pulled if leaves(sp.Mul(*pulled)) <= leaves(sp.Mul(*summed)) else summed


def _factored(
    factors: Powers, scale: Scalar, delay: int, conditions: Conditions, balanced: bool, model_zeros: Collection[Poly]
) -> list[sp.Expr]:
    parts = []
    for factor, power in factors:
        if balanced and _is_at_an_end(factor):
            brackets = _halved(factor, power)
        elif not factor.is_self_reciprocal and (factor in model_zeros) != (factor.mirrored() in model_zeros):
            brackets = [_Bracket(factor, 0, power) if factor in model_zeros else _in_powers_of_z(factor, power)]
        elif balanced and delay < 0:
            brackets = [_oriented(factor, power, conditions)]
        else:
            brackets = [_Bracket(factor, 0, power)]
        for poly, advance, count in brackets:
            poly = cleared(poly) if has_fractions(poly) else poly
            parts.append(laurent_expr(poly, conditions, -advance) ** count)
            scale, delay = scale / poly[0] ** count, delay + advance * count
    return [written(scale, conditions), z**-delay, *parts]
