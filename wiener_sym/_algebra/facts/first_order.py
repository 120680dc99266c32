"""Shorter forms of a value that holds the gain of a first-order spectrum r0 + r1 (z + 1/z).

The arithmetic takes that gain g as free, but it solves g^2 - r0 g + r1^2 = 0. So a ratio of polynomials in it is
u + v sqrt(r0^2 - 4 r1^2), and so is the reciprocal. No form is offered whose denominator may vanish.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import prod
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NEGATIVE, NONZERO, POSITIVE
from wiener_sym._algebra.named.constant import Gain
from wiener_sym._algebra.named.forms import (
    MAX_TERMS_TO_GROUP,
    Key,
    compact,
    factored_expr,
    in_radicals,
    is_named,
    leaves,
    shortest,
    without_rational_square,
)
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar, within_budget
from wiener_sym._algebra.scalars.fractions import common_factor, denominator_of, is_polynomial, numerator_of
from wiener_sym._algebra.scalars.inspection import degree_in, factors_of, generators_of, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar, scalars

# A number made of more irrational ones than this is printed as a decimal, whatever its form.
_MAX_NUMBERS = 1
# A high power of the gain is shortest as a power.
_MAX_DEGREE = 8


def shorter_form(value: Element, conditions: Conditions) -> sp.Expr | None:
    """Return the shortest safe form, if it is shorter than the value as it stands. The slow proofs come last."""
    gains = [g for g in generators_of(value) if isinstance(g, Gain)]
    if len(gains) != 1 or len(gains[0].rows[0]) != 3 or is_named(value):
        return None
    if len(value.top) + len(value.bottom) > 2 * MAX_TERMS_TO_GROUP:
        return None
    if not parameters_of(value) and len(generators_of(value, *scalars(gains[0].rows[0]))) > _MAX_NUMBERS + 1:
        return None
    if degree_in(value, gains[0]) > _MAX_DEGREE:
        return None
    familiar = _relation(gains[0])[2] * denominator_of(value)

    def is_safe(form: _Form) -> bool:
        divisors = (factor for part in form.parts for factor, power in factors_of(part)[1] if power < 0)
        if not all(is_polynomial(familiar / f) or conditions.proves(f, NONZERO) for f in divisors):
            return False
        return form.divisor is None or _have_one_sign(*form.divisor, conditions)

    return next((form.expr for form in _shorter_forms(Key(value), gains[0]) if is_safe(form)), None)


class _Form(NamedTuple):
    """A formula that is valid where its ``parts`` are finite, and its ``divisor`` u + v sqrt(...) is not zero."""

    expr: sp.Expr
    parts: tuple[Scalar, ...] = ()
    divisor: tuple[Scalar, Scalar] | None = None
    counts_as: sp.Expr | None = None

    @property
    def length(self) -> int:
        return leaves(in_radicals(self.expr if self.counts_as is None else self.counts_as))


@lru_cache(maxsize=256)
def _shorter_forms(key: Key, gain: Gain) -> tuple[_Form, ...]:
    usual = leaves(in_radicals(factored_expr(key.value)))
    found = within_budget(10 * MAX_TERMS_TO_GROUP, lambda: list(_forms(key.value, gain)))
    forms = ((form.length, form) for form in found or ())
    return tuple(form for length, form in sorted(forms, key=lambda pair: pair[0]) if length < usual)


def _forms(value: Element, gain: Gain) -> Iterator[_Form]:
    relation, weight, radicand = _relation(gain)
    factors = [(factor, power) for factor, power in factors_of(value)[1] if gain in generators_of(factor)]
    core = prod((factor**power for factor, power in factors), start=ONE)
    rest = value / core

    def in_root(ratio: Scalar, scale: Scalar) -> tuple[Scalar, Scalar]:
        top, bottom = (polynomial_in(part(ratio), gain) for part in (numerator_of, denominator_of))
        collected = (top * bottom.inverse_modulo(relation) % relation).scaled(scale)
        return collected[0] - collected[1] * relation[1] / 2, collected[1] * weight / 2

    u, v = in_root(core, rest)
    if u == v == 0:
        yield _Form(sp.S.Zero)
        return
    yield _Form(_spread(u, v, radicand), (u, v))
    if all(len(factor.top) == 1 for factor, power in factors if power < 0) and factored_expr(value).count(gain) == 1:
        # Such as 1 - r/g. No form has the root less often, and this one shares g with the poles.
        return
    if any(polynomial_in(factor, gain).degree > 1 for factor, _ in factors):
        yield _Form(factored_expr(prod((_lowered(f, gain, relation) ** power for f, power in factors), start=rest)))
    u, v = in_root(core * scalar(gain), rest)
    yield _Form(_spread(u, v, radicand) / gain, (u, v))
    # Where the value and its reciprocal are both finite, the reciprocal is not zero.
    u, v = in_root(1 / core, ONE)
    factor, p, q, power = _with_root(u, v, radicand)
    front = compact(rest / factor)
    quotient = front / _sum(p, q, radicand, power)
    # D/(q + p D) reads better than 1/(p + q/D), and is no longer once the root D has a name.
    flat = quotient if power > 0 else front * sp.sqrt(compact(radicand)) / _sum(q, p, radicand)
    yield _Form(flat, (u, v), counts_as=quotient)
    factor = common_factor([v, u])
    u, v = u / factor, v / factor
    yield _Form(compact(rest / factor) / _sum(u, v, radicand), (rest / factor,), (u, v))


@lru_cache(maxsize=64)
def _relation(gain: Gain) -> tuple[Poly, Scalar, Scalar]:
    """Return the polynomial that g solves, and c and v in its discriminant c^2 v."""
    side, middle, twin = scalars(gain.rows[0])
    return Poly([side * twin, -middle, 1]), *without_rational_square(middle * middle - 4 * side * twin)


def _have_one_sign(u: Scalar, v: Scalar, conditions: Conditions) -> bool:
    """Say whether u and v are proved to agree in sign, so that u + v times a root is not zero."""
    signs = conditions.signs(v)
    return signs in (POSITIVE, NEGATIVE) and conditions.signs(u) <= signs | {0}


def _lowered(factor: Element, gain: Gain, relation: Poly) -> Scalar:
    """Write the polynomial as a power of the gain times one of degree one at most, in the fewest terms."""
    poly = polynomial_in(factor, gain)
    if poly.degree < 2:
        return factor
    g, inverse = scalar(gain), Poly([0, 1]).inverse_modulo(relation)
    rests = ((poly * inverse**power % relation, power) for power in range(poly.degree + 1))
    options = [rest(g) * g**power for rest, power in rests if rest and all(map(is_polynomial, rest))]
    return min(options, key=lambda option: len(option.top) if isinstance(option, Element) else 0, default=factor)


def _sum(u: Scalar, v: Scalar, radicand: Scalar, power: int = 1) -> sp.Expr:
    return compact(u) + compact(v) * sp.sqrt(compact(radicand)) ** power


def _with_root(u: Scalar, v: Scalar, radicand: Scalar) -> tuple[Scalar, Scalar, Scalar, int]:
    """Return f, p, q and e in u + v sqrt(radicand) = f (p + q sqrt(radicand)^e), for polynomials p, q and e = ±1."""
    options = []
    for weight, power in ((v, 1), (v * radicand, -1)):
        factor = common_factor([weight, u])
        length = leaves(_sum(u / factor, weight / factor, radicand, power))
        length += 0 if factor in (1, -1) else leaves(compact(factor))
        options.append((length, (factor, u / factor, weight / factor, power)))
    return min(options, key=lambda option: option[0])[1]


def _spread(u: Scalar, v: Scalar, radicand: Scalar) -> sp.Expr:
    factor, p, q, power = _with_root(u, v, radicand)
    sign = -1 if compact(factor).as_coeff_Mul()[0] < 0 and compact(p).as_coeff_Mul()[0] < 0 else 1
    product = compact(sign * factor) * _sum(sign * p, sign * q, radicand, power)
    return shortest([product, _sum(u, v, radicand), _sum(u, v * radicand, radicand, -1)])
