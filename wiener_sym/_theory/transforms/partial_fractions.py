"""Long division at both ends, then partial fractions in powers of 1/z: the textbook's way to a split."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from wiener_sym._algebra.circle.roots import Factor, Pair, low_order_roots
from wiener_sym._algebra.circle.two_sided import TwoSided
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import is_named
from wiener_sym._algebra.scalars.factoring import formal_factors
from wiener_sym._algebra.scalars.field import TooLong, is_algebraic, plain_expr, term_budget
from wiener_sym._algebra.scalars.polynomial import Poly, product
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalars

# apart() solves a linear system in SymPy, which is quick only this far. A modular inverse does the rest.
_MOST_ORDER_FOR_APART = 8
_MOST_ORDER = 24
_MOST_SPAN = 40
_MOST_TERMS = 60


@dataclass(frozen=True)
class Term:
    """top / factor^power, all in powers of w = 1/z."""

    top: Poly
    factor: Poly
    power: int
    causal: bool


@dataclass(frozen=True)
class Expansion:
    """w^delay top/bottom = advanced(z) + middle/bottom, and middle/bottom = delayed(w) + remainder/bottom.

    The constant that the first division leaves is in ``advanced``, as the textbook has it.
    """

    top: Poly
    delay: int
    bottom: Poly
    advanced: Poly
    middle: Poly
    delayed: Poly
    remainder: Poly
    terms: tuple[Term, ...]


def expand(function: TwoSided, conditions: Conditions) -> Expansion | None:
    """None where the terms would be too many or too long to read."""
    factors = [(f, True) for f in function.inner] + [(f.mirrored(), False) for f in function.outer]
    order = sum(f.poly.degree * f.power for f, _ in factors)
    too_wide = order > _MOST_ORDER or abs(function.delay) + function.top.degree > _MOST_SPAN
    if too_wide or any(map(is_named, function.coefficients)):
        return None
    try:
        with term_budget(_MOST_TERMS):
            return _expand(function, [(part, causal) for f, causal in factors for part in _real_parts(f, conditions)])
    except TooLong:
        return None


def _real_parts(factor: Factor, conditions: Conditions) -> list[Factor]:
    if factor.poly.degree == 2 and all(map(is_algebraic, factor.poly)):
        roots = low_order_roots(factor.poly, conditions)
        if not isinstance(roots, Pair):
            return [Factor(Poly([1, -root]), factor.power) for root in roots]
    return [factor]


def _expand(function: TwoSided, factors: list[tuple[Factor, bool]]) -> Expansion:
    outer = function.outer_product
    top, delay = function.top.scaled(function.gain / outer.leading), function.delay + outer.degree
    bottom = product(f.poly**f.power for f, _ in factors)
    reach = max(-delay, 0)
    head = Poly(top.series(bottom, reach + 1) if reach else [])
    middle = (top - head * bottom).shifted(delay)
    delayed, remainder = divmod(middle, bottom)
    by_sympy = remainder.flint is not None and all(f.poly.flint is not None for f, _ in factors)
    method = _by_apart if by_sympy and bottom.degree <= _MOST_ORDER_FOR_APART else _by_inverses
    terms = tuple(method(remainder, bottom, factors)) if remainder else ()
    return Expansion(top, delay, bottom, head.reversed(reach), middle, delayed, remainder, terms)


def _by_apart(remainder: Poly, bottom: Poly, factors: list[tuple[Factor, bool]]) -> Iterator[Term]:
    # In w, not z: in z the sample at n = 0 would land on the wrong side.
    w = sp.Dummy("w")
    above, below = (sp.Add(*(plain_expr(c) * w**i for i, c in enumerate(p))) for p in (remainder, bottom))
    is_causal = {piece: causal for factor, causal in factors for piece, _ in formal_factors(factor.poly)}
    for term in sp.Add.make_args(sp.apart(above / below, w)):
        top, under = (Poly(scalars(sp.Poly(part, w).all_coeffs()[::-1])) for part in term.as_numer_denom())
        part = RationalFunction.ratio(top, under)
        ((factor, power),) = part.poles
        yield Term(part.top.shifted(part.delay), factor, power, is_causal[factor])


def _by_inverses(remainder: Poly, bottom: Poly, factors: list[tuple[Factor, bool]]) -> Iterator[Term]:
    for factor, causal in factors:
        block = factor.poly**factor.power
        share = remainder * (bottom // block).inverse_modulo(block) % block
        for power in range(factor.power, 0, -1):
            share, top = divmod(share, factor.poly)
            if top:
                yield Term(top, factor.poly, power, causal)


def polynomial_parts(expansion: Expansion) -> tuple[Poly, Poly]:
    """The causal polynomial in w, which takes the constant, and the anticausal one in z."""
    constant = Poly([expansion.advanced[0]])
    return expansion.delayed + constant, expansion.advanced - constant
