"""The energy in the first m samples of a sequence, where m is a letter."""

from dataclasses import replace
from itertools import accumulate

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, dot
from wiener_sym._algebra.scalars.inspection import squared_modulus
from wiener_sym._algebra.scalars.polynomial import DIFFERENCE, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._limits import ORDER
from wiener_sym._theory.transforms.domain import CIRCLE
from wiener_sym._theory.transforms.inverse import sample_ahead


def energy_before(G: TwoSided, horizon: sp.Expr, scale: Scalar, conditions: Conditions) -> sp.Expr:
    """scale times the sum of |g(n)|^2 from n = 0 to horizon - 1, in closed form.

    The squares obey the recurrence whose roots are the products p q* of G's poles. So do their sums, with 1 added.
    """
    A = G.series.causal
    bottom = _with_roots_multiplied(A) * DIFFERENCE
    length = bottom.degree + G.series.causal_length - A.degree
    sums = accumulate(map(squared_modulus, G.samples(range(length - 1))), initial=ZERO)
    function = RationalFunction.ratio((Poly(sums) * bottom).truncated(length), bottom)
    sided = CIRCLE.just_outside(function, conditions)
    return sample_ahead(replace(sided, scale=sided.scale * scale), horizon, conditions)


def _with_roots_multiplied(A: Poly) -> Poly:
    """The product of 1 - p q*/z over the pairs of A's roots, from their power sums by Newton's identities."""
    # The roots of a real A are their own conjugates, so each pair would come twice.
    degree = A.degree**2 if A.is_complex else A.degree * (A.degree + 1) // 2
    ORDER.check(degree // 2)
    own = (-A.derivative()).shifted(1).series(A, 2 * degree + 1)
    sums = [squared_modulus(own[j]) if A.is_complex else (own[j] ** 2 + own[2 * j]) / 2 for j in range(degree + 1)]
    coefficients = [ONE]
    for j in range(1, degree + 1):
        coefficients.append(-dot(coefficients, sums[j:0:-1]) / j)
    return Poly(coefficients)
