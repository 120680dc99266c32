"""The moduli of roots, which are the edges of a region of convergence."""

from collections.abc import Iterable

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, NONPOSITIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.named.forms import row_of
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import is_complex, parameters_of, squared_modulus
from wiener_sym._algebra.sided.quadratics import Pair, low_order_roots
from wiener_sym._algebra.sided.regions import greatest_of
from wiener_sym._algebra.sided.roots import Factor, Modulus, Root, in_order, modulus_of, roots_of


def moduli(factor: Factor, conditions: Conditions) -> list[sp.Expr]:
    """Return the moduli of a factor's roots, once for a conjugate pair.

    With parameters, it may be the largest alone.
    """
    poly = factor.poly
    if parameters_of(*poly) and not factor.in_radicals:
        return [Modulus.named(poly.degree, row_of(poly))]
    if parameters_of(*poly) and poly.degree == 2 and not conditions.proves(poly[1] ** 2 - 4 * poly[2], NONPOSITIVE):
        # Real numbers throughout, whether the roots turn out real or conjugate.
        middle, last = (written(c, conditions) for c in poly.coefficients[1:])
        spread = sp.sqrt(sp.Max(middle**2 - 4 * last, 0, evaluate=False))
        return [sp.sqrt(sp.Abs(last, evaluate=False)), (sp.Abs(middle, evaluate=False) + spread) / 2]
    if factor.in_radicals:
        found = low_order_roots(factor.poly, conditions)
        if isinstance(found, Pair):
            return [square_root(factor.poly[2], conditions)]
        return [_absolute(root, conditions) for root in found]
    return [_modulus(root) for root in roots_of(factor, conditions)]


def _modulus(root: sp.Expr) -> sp.Expr:
    if isinstance(root, Root) and root.is_real:
        return root if accurate_ball(root, 8).real > 0 else -root
    return modulus_of(root)


def _absolute(value: Scalar, conditions: Conditions) -> sp.Expr:
    if is_complex(value):
        square = squared_modulus(value)
        return sp.sqrt(written(square, conditions)) if is_complex(square) else square_root(square, conditions)
    signs = conditions.signs(value)
    if signs <= NONNEGATIVE or signs <= NONPOSITIVE:
        return written(value if signs <= NONNEGATIVE else -value, conditions)
    expr = written(value, conditions)
    return sp.Abs(-expr if expr.could_extract_minus_sign() else expr, evaluate=False)


def largest_modulus(factors: Iterable[Factor], conditions: Conditions) -> sp.Expr:
    """Return the largest modulus among the roots of the factors, and 0 if there are none."""
    ordered = in_order(list(dict.fromkeys(m for factor in factors for m in moduli(factor, conditions))))
    return greatest_of(ordered, conditions) if ordered else sp.S.Zero
