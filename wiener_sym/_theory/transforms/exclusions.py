"""Values of the parameters at which the problem is sound but a general formula fails. They become conditions.

They are excluded last, and kept apart from the model's own conditions, which are all that ``subs`` demands.
"""

from collections.abc import Iterable

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONZERO
from wiener_sym._algebra.named.forms import Key
from wiener_sym._algebra.numeric.balls import ball, ball_sign
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.fractions import denominator_of
from wiener_sym._algebra.scalars.inspection import factors_of, parameters_of
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor

INFINITE_ROOT = "the formula for a pole or a zero must stay finite"


def exclude_zero(value: Scalar, conditions: Conditions, reason: str) -> None:
    for factor, power in factors_of(value)[1]:
        if power > 0 and parameters_of(factor):
            conditions.require(factor, NONZERO, reason)


def exclude_division_by_zero(values: Iterable[Scalar], conditions: Conditions, reason: str) -> None:
    # The many coefficients of a long filter divide by the same few factors.
    divisors = (factors_of(denominator_of(value))[1] for value in values if parameters_of(value))
    for key in dict.fromkeys(Key(factor) for factors in divisors for factor, _ in factors):
        exclude_zero(key.value, conditions, reason)


def exclude_infinite_roots(factors: Iterable[Factor], conditions: Conditions) -> None:
    """Each factor starts with 1, so a root grows without bound just when a coefficient does."""
    coefficients = (c for factor in factors for c in factor.poly)
    exclude_division_by_zero(coefficients, conditions, INFINITE_ROOT)


def keeps_sign_from_one(formula: sp.Expr, conditions: Conditions) -> bool:
    """Try to prove a polynomial in one letter m >= 1 never zero, by it and its slopes agreeing in sign at 1.

    This is for a held formula, which the prover cannot look into.
    """
    if len(formula.free_symbols) != 1:
        return False
    (letter,) = formula.free_symbols
    if not (formula.is_polynomial(letter) and conditions.proves(scalar(letter - 1), NONNEGATIVE)):
        return False
    signs = set()
    while formula != 0:
        signs.add(ball_sign(ball(formula.xreplace({letter: sp.S.One})).real))
        formula = formula.diff(letter)
    return signs in ({1}, {-1})
