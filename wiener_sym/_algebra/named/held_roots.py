"""Square roots of formulas with parameters, which arithmetic treats as letters of their own.

Rationalising a denominator would multiply by a conjugate that can vanish where nothing else does.
"""

import sympy as sp

from wiener_sym._algebra.named.wrappers import HeldRoot
from wiener_sym._algebra.scalars.field import Scalar, plain_expr
from wiener_sym._algebra.scalars.fractions import denominator_of, numerator_of
from wiener_sym._algebra.scalars.inspection import generators_of
from wiener_sym._algebra.scalars.polynomial import polynomial_in
from wiener_sym._algebra.scalars.tower import scalar


def held_root(root: sp.Expr, square: Scalar) -> Scalar:
    return scalar(HeldRoot.named(0, [root, plain_expr(square)]))


def held_roots_in(value: Scalar) -> list[HeldRoot]:
    """List the held roots of a value, each before those that stand under it."""
    roots = [generator for generator in generators_of(value) if isinstance(generator, HeldRoot)]
    return sorted(roots, key=lambda root: not root.rows[0][1].has(HeldRoot))


def with_squares_worked_out(value: Scalar) -> Scalar:
    """Above and below the line, no root is left with a power past the first."""
    if not held_roots_in(value):
        return value
    return _reduced(numerator_of(value)) / _reduced(denominator_of(value))


def _reduced(value: Scalar) -> Scalar:
    """Work out the squares in a value that has no root in its denominator."""
    for root in held_roots_in(value):
        if (powers := polynomial_in(numerator_of(value), root)).degree > 1:
            even, odd = (powers.deflated(2, phase)(scalar(root.rows[0][1])) for phase in (0, 1))
            return _reduced((even + odd * scalar(root)) / denominator_of(value))
    return value
