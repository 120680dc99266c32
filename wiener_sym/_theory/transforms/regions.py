"""Gives poles their sides with respect to a region of convergence that the user names."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from flint import fmpq

from wiener_sym._algebra.circle.roots import Factor, largest, moduli
from wiener_sym._algebra.circle.sides import RootSorter, Sides
from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NEGATIVE, NONNEGATIVE, POSITIVE
from wiener_sym._algebra.facts.writing import reciprocal_expr
from wiener_sym._algebra.numeric.balls import accurate_ball, ball, evaluate, precision, refine
from wiener_sym._algebra.scalars.field import parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import ModelError, UndecidedError
from wiener_sym._records import Roc


def within(function: RationalFunction, roc: Roc | None, conditions: Conditions) -> TwoSided:
    sorter = RootSorter(conditions, [function], textbook=False)
    sided = TwoSided.of(function, sorter.sides if roc is None else _sides_for(roc, sorter))
    if sided.circle:
        raise ModelError(
            "A pole lies on the unit circle, so no region of convergence holds the circle. "
            'Name the region with roc= (--roc), such as "|z| > 1".'
        )
    return sided


def _sides_for(roc: Roc, sorter: RootSorter) -> Callable[[Poly], Sides]:
    conditions = sorter.conditions
    demands = [(roc.inner, NONNEGATIVE), *([(roc.outer - roc.inner, POSITIVE)] if roc.outer != sp.oo else [])]
    try:
        for value, signs in demands:
            conditions.require(scalar(value), signs, "the region of convergence is not empty")
    except ModelError:
        raise ModelError(f"The region {roc.inner} < |z| < {roc.outer} is empty, or has a negative radius.") from None

    def sides(factor: Poly) -> Sides:
        if parameters_of(*factor) or not (roc.inner.is_number and roc.outer.is_number):
            return _by_conditions(factor, roc, conditions)
        _refuse_poles_within(factor, roc, conditions)
        radius = _radius_within(roc)
        found = sorter.sides(factor.stretched(1 / radius))
        gain = found.gain * radius**found.outside.degree
        return Sides(found.inside.stretched(radius), found.circle, found.outside.stretched(1 / radius), gain)

    return sides


def _radius_within(roc: Roc) -> fmpq:
    """A short rational strictly inside the region, and 1 if that is: a pole's side is proved against it."""

    def attempt() -> fmpq | None:
        low = ball(roc.inner).real
        high = 2 * low + 2 if roc.outer == sp.oo else ball(roc.outer).real
        middle = ((low + high) / 2).mid().fmpq()
        scales = (2**bits for bits in range(middle.q.bit_length() + 1))
        candidates = (fmpq(1), *(fmpq((middle * scale).round(), scale) for scale in scales))
        return next((radius for radius in candidates if low < radius < high), None)

    return refine(attempt)


def _refuse_poles_within(factor: Poly, roc: Roc, conditions: Conditions) -> None:
    for modulus in moduli(Factor(factor), conditions):
        size, low = accurate_ball(modulus, 1000).real, accurate_ball(roc.inner, 1000).real
        with precision(1024):
            inside = size > low and (roc.outer == sp.oo or size < accurate_ball(roc.outer, 1000).real)
        if inside:
            raise ModelError(
                f"A pole of modulus {evaluate(modulus, 10)} lies within {roc.inner} < |z| < {roc.outer}. "
                "A region of convergence holds no pole: move its edge to the pole or past it."
            )


def _by_conditions(factor: Poly, roc: Roc, conditions: Conditions) -> Sides:
    greatest = largest(moduli(Factor(factor), conditions))
    least = reciprocal_expr(largest(moduli(Factor(factor.mirrored()), conditions)), conditions)
    options = []
    if roc.inner != 0:
        options.append((scalar(roc.inner - greatest), Sides(inside=factor)))
    if roc.outer != sp.oo:
        options.append((scalar(least - roc.outer), Sides.all_outside(factor)))
    possible = [(gap, sides) for gap, sides in options if conditions.allows([gap], NONNEGATIVE)]
    possible = possible or [(gap, sides) for gap, sides in options if not conditions.proves(gap, NEGATIVE)]
    certain = [(gap, sides) for gap, sides in possible if not conditions.allows([gap], NEGATIVE)]
    if not possible and factor.degree > 1:
        raise UndecidedError(
            f"The poles of one factor do not all lie on one side of {roc.inner} < |z| < {roc.outer}, so each one's "
            "side depends on the parameters. Give numbers for them."
        )
    if not possible:
        raise ModelError(f"A pole lies within {roc.inner} < |z| < {roc.outer}, and a region of convergence holds none.")
    if not certain and len(possible) > 1:
        raise UndecidedError(
            f"A pole may lie on either side of {roc.inner} < |z| < {roc.outer}. Say which with assume= (--assume), "
            f'for example assume="{greatest} <= {roc.inner}".'
        )
    gap, sides = (certain or possible)[0]
    conditions.require(gap, NONNEGATIVE, "a region of convergence holds no pole")
    return sides
