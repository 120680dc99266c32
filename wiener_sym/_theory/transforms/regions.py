"""Gives poles their sides with respect to a region of convergence that the user names."""

from collections.abc import Callable

import sympy as sp
from flint import arb, fmpq

from wiener_sym._algebra.circle.sides import moduli, side_of_region
from wiener_sym._algebra.circle.sorting import CircleSides, CircleSorter
from wiener_sym._algebra.circle.two_sided import CircleSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, POSITIVE
from wiener_sym._algebra.numeric.balls import ball, refine
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.regions import refuse_poles_within
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import Sides
from wiener_sym._errors import ModelError
from wiener_sym._records import Region, Roc


def on_region(function: RationalFunction, roc: Roc | None, conditions: Conditions) -> CircleSided:
    """Give the poles their sides. With no region given, it is the one that holds the unit circle."""
    sorter = CircleSorter(conditions, [function], presume=False)
    refusal = (
        "A pole lies on the unit circle, so no region of convergence holds the circle. "
        'Name the region with roc= (--roc), such as "|z| > 1".'
    )
    return CircleSided.of(function, sorter.sides if roc is None else _sides_for(roc, sorter), refusal)


def _sides_for(roc: Roc, sorter: CircleSorter) -> Callable[[Poly], Sides]:
    conditions = sorter.conditions
    radii = roc.inner.args if isinstance(roc.inner, sp.Max) else ()
    is_radius = any(conditions.proves(scalar(radius), NONNEGATIVE) for radius in radii)
    demands = [] if is_radius else [(roc.inner, NONNEGATIVE)]
    demands += [(roc.outer - roc.inner, POSITIVE)] if roc.outer != sp.oo else []
    try:
        for value, signs in demands:
            conditions.require(scalar(value), signs, "the region of convergence is not empty")
    except ModelError:
        raise ModelError(f"The region {roc.inner} < |z| < {roc.outer} is empty, or has a negative radius.") from None

    def sides(factor: Poly) -> Sides:
        if parameters_of(*factor) or not (roc.inner.is_number and roc.outer.is_number):
            return CircleSides.all_on(side_of_region(factor, roc, conditions), factor)
        refuse_poles_within(moduli(Factor(factor), conditions), roc)
        radius = simple_number_within(roc, fmpq(1))
        found = sorter.sides(factor.stretched(1 / radius))
        scale = found.scale * radius**found.outside.degree
        return CircleSides(found.inside.stretched(radius), found.circle, found.outside.stretched(1 / radius), scale)

    return sides


def simple_number_within(region: Region, preferred: fmpq) -> fmpq:
    """Choose a simple radius or real part within the region, to compare the poles with."""

    def attempt() -> fmpq | None:
        low, high = (None if edge.is_infinite else ball(edge).real for edge in region)
        low = -2 * abs(arb(0) if high is None else high) - 2 if low is None else low
        high = 2 * abs(low) + 2 if high is None else high
        middle = ((low + high) / 2).mid().fmpq()
        scales = (2**bits for bits in range(middle.q.bit_length() + 1))
        candidates = (preferred, *(fmpq((middle * scale).round(), scale) for scale in scales))
        return next((radius for radius in candidates if low < radius < high), None)

    return refine(attempt)
