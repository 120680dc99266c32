"""Values of the parameters at which the problem is sound but a general formula fails. They become conditions."""

from collections.abc import Iterable

from wiener_sym._algebra.circle.roots import Factor
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.scalars.field import Element, Scalar, factors_of, parameters_of

INFINITE_ROOT = "the formula for a pole or a zero must stay finite"


def exclude_zero(value: Scalar, conditions: Conditions, reason: str) -> None:
    for factor, power in factors_of(value)[1]:
        if power > 0 and parameters_of(factor):
            conditions.require(factor, NONZERO, reason)


def exclude_division_by_zero(values: Iterable[Scalar], conditions: Conditions, reason: str) -> None:
    for value in values:
        if isinstance(value, Element) and parameters_of(value):
            exclude_zero(value.field.fraction(value.bottom), conditions, reason)


def exclude_infinite_roots(factors: Iterable[Factor], conditions: Conditions) -> None:
    """Each factor starts with 1, so a root grows without bound just when a coefficient does."""
    coefficients = (c for factor in factors for c in factor.poly)
    exclude_division_by_zero(coefficients, conditions, INFINITE_ROOT)
