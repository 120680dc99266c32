"""Shorter forms of a value that holds the gain of a first-order spectrum r0 + r1 (z + 1/z).

The arithmetic takes that gain g as free, but it solves g^2 - r0 g + r1^2 = 0. So a ratio of polynomials in it is
u + v sqrt(r0^2 - 4 r1^2), and so is the reciprocal. No form is offered whose denominator may vanish.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import prod

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NEGATIVE, NONZERO, POSITIVE
from wiener_sym._algebra.named.constant import Gain
from wiener_sym._algebra.named.forms import (
    MAX_TERMS_TO_GROUP,
    compact,
    factored_expr,
    is_named,
    leaves,
    shortest,
    without_rational_square,
)
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar, factors_of, generators_of
from wiener_sym._algebra.scalars.fractions import common_factor, denominator_of, is_polynomial, numerator_of
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar, scalars


def first_order_forms(value: Element, conditions: Conditions) -> Iterator[sp.Expr]:
    gains = [g for g in generators_of(value) if isinstance(g, Gain)]
    if len(gains) != 1 or len(gains[0].rows[0]) != 3 or is_named(value):
        return
    if len(value.top) + len(value.bottom) > 2 * MAX_TERMS_TO_GROUP:
        return
    (gain,) = gains
    relation, weight, radicand = _relation(gain)
    factors = [(factor, power) for factor, power in factors_of(value)[1] if gain in generators_of(factor)]
    core = prod((factor**power for factor, power in factors), start=ONE)
    rest, familiar = value / core, radicand * denominator_of(value)

    def in_root(ratio: Scalar) -> tuple[Scalar, Scalar]:
        top, bottom = (polynomial_in(part(ratio), gain) for part in (numerator_of, denominator_of))
        collected = top * bottom.inverse_modulo(relation) % relation
        return collected[0] - collected[1] * relation[1] / 2, collected[1] * weight / 2

    def are_finite(*values: Scalar) -> bool:
        divisors = (factor for value in values for factor, power in factors_of(value)[1] if power < 0)
        return all(is_polynomial(familiar / f) or conditions.proves(f, NONZERO) for f in divisors)

    u, v = in_root(core)
    if is_direct := are_finite(rest * u, rest * v):
        yield _spread(rest * u, rest * v, radicand)
    if all(len(factor.top) == 1 for factor, power in factors if power < 0) and factored_expr(value).count(gain) == 1:
        # Such as 1 - r/g. No form has the root less often, and this one shares g with the poles.
        return
    if any(polynomial_in(factor, gain).degree > 1 for factor, _ in factors):
        yield factored_expr(prod((_lowered(f, gain, relation) ** power for f, power in factors), start=rest))
    times_gain = [rest * part for part in in_root(core * scalar(gain))]
    if not is_direct and are_finite(*times_gain):
        yield _spread(times_gain[0], times_gain[1], radicand) / gain
    u, v = in_root(1 / core)
    common = common_factor([v, u])
    if are_finite(u, v) or (are_finite(rest / common) and _have_one_sign(u / common, v / common, conditions)):
        factor, total = (
            _with_root(u, v, radicand) if are_finite(u, v) else (common, _sum(u / common, v / common, radicand))
        )
        yield compact(rest / factor) / total


@lru_cache(maxsize=64)
def _relation(gain: Gain) -> tuple[Poly, Scalar, Scalar]:
    """The polynomial that g solves, and c and v in its discriminant c^2 v."""
    side, middle, _ = scalars(gain.rows[0])
    return Poly([side * side, -middle, 1]), *without_rational_square(middle * middle - 4 * side * side)


def _have_one_sign(u: Scalar, v: Scalar, conditions: Conditions) -> bool:
    """Then u + v times a root is not zero."""
    signs = conditions.signs(v)
    return signs in (POSITIVE, NEGATIVE) and conditions.signs(u) <= signs | {0}


def _lowered(factor: Element, gain: Gain, relation: Poly) -> Scalar:
    """The polynomial as a power of the gain times one of degree one at most, in the fewest terms."""
    poly = polynomial_in(factor, gain)
    if poly.degree < 2:
        return factor
    g, inverse = scalar(gain), Poly([0, 1]).inverse_modulo(relation)
    rests = ((poly * inverse**power % relation, power) for power in range(poly.degree + 1))
    options = [rest(g) * g**power for rest, power in rests if rest and all(map(is_polynomial, rest))]
    return min(options, key=lambda option: len(option.top) if isinstance(option, Element) else 0, default=factor)


def _sum(u: Scalar, v: Scalar, radicand: Scalar, power: int = 1) -> sp.Expr:
    return compact(u) + compact(v) * sp.sqrt(compact(radicand)) ** power


def _with_root(u: Scalar, v: Scalar, radicand: Scalar) -> tuple[Scalar, sp.Expr]:
    """u + v sqrt(radicand) as a factor and a sum of polynomials, with the root above or below the line."""
    options = []
    for weight, power in ((v, 1), (v * radicand, -1)):
        factor = common_factor([weight, u])
        options.append((factor, _sum(u / factor, weight / factor, radicand, power)))
    return min(options, key=lambda option: leaves(compact(option[0])) * (option[0] not in (1, -1)) + leaves(option[1]))


def _spread(u: Scalar, v: Scalar, radicand: Scalar) -> sp.Expr:
    factor, total = _with_root(u, v, radicand)
    return shortest([compact(factor) * total, _sum(u, v, radicand), _sum(u, v * radicand, radicand, -1)])
