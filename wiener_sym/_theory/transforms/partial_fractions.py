"""Long division at both ends, then partial fractions in powers of 1/z: the textbook's way to a split.

In powers of z, the sample at n = 0 would land on the wrong side. SymPy's ``apart`` serves up to order 8 with rational
coefficients. Beyond that it is slow, and it leaves whole a factor with roots on both sides, so a modular inverse does
the work. The causal filter, and a split with letters, need no partial fractions.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from wiener_sym._algebra.circle.two_sided import CircleSided, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import is_named
from wiener_sym._algebra.scalars.factoring import formal_factors
from wiener_sym._algebra.scalars.field import plain_expr, within_budget
from wiener_sym._algebra.scalars.inspection import is_algebraic
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._algebra.sided.roots import Factor, Pair, low_order_roots
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of, multiplied
from wiener_sym._symbols import DISCRETE

# apart() solves a linear system in SymPy, which is quick only this far, and only with rational coefficients.
_MAX_ORDER_FOR_APART = 8
_MAX_ORDER = 24
_MAX_SPAN = 40
_MAX_TERMS = 60


@dataclass(frozen=True)
class Term:
    """top / factor^power, all in powers of w = 1/z."""

    top: Poly
    factor: Poly
    power: int
    causal: bool


@dataclass(frozen=True, kw_only=True)
class Expansion:
    """H = quotient_in_z + quotient_in_w + the sum of ``terms``. All but the first are in powers of w = 1/z."""

    quotient_in_z: Poly
    quotient_in_w: Poly
    terms: tuple[Term, ...]


def expand(sided: TwoSided, conditions: Conditions) -> Expansion | None:
    """Divide and expand the function, or return None where the terms would be too many or too long to read."""
    function = in_z(sided)
    factors = [(f, True) for f in function.causal_poles]
    factors += [(f.time_reversed(), False) for f in function.anticausal_poles]
    too_wide = degree_of(function.denominators) > _MAX_ORDER or abs(function.delay) + function.top.degree > _MAX_SPAN
    if too_wide or any(map(is_named, function.coefficients)):
        return None
    parts = ((part, causal) for f, causal in factors for part in _real_parts(f, conditions))
    return within_budget(_MAX_TERMS, lambda: _expand(function, list(parts)))


def _real_parts(factor: Factor, conditions: Conditions) -> list[Factor]:
    if factor.poly.degree == 2 and not factor.poly.is_complex and all(map(is_algebraic, factor.poly)):
        roots = low_order_roots(factor.poly, conditions)
        if not isinstance(roots, Pair):
            return [Factor(Poly([1, -root]), factor.power) for root in roots]
    return [factor]


def _expand(H: CircleSided, factors: list[tuple[Factor, bool]]) -> Expansion:
    """Each factor of the denominator comes with whether it is causal."""
    anticausal = H.series.anticausal
    top, delay = H.top.scaled(H.scale / anticausal.leading), H.delay + anticausal.degree
    denominator = multiplied(factor for factor, _ in factors)
    highest_power = max(-delay, 0)
    leading_terms = Poly(top.series(denominator, highest_power + 1) if highest_power else [])
    first_remainder = (top - leading_terms * denominator).shifted(delay)
    quotient_in_w, proper_remainder = divmod(first_remainder, denominator)
    terms = tuple(_partial_fractions(proper_remainder, denominator, factors)) if proper_remainder else ()
    return Expansion(quotient_in_z=leading_terms.reversed(highest_power), quotient_in_w=quotient_in_w, terms=terms)


def _partial_fractions(remainder: Poly, bottom: Poly, factors: list[tuple[Factor, bool]]) -> Iterator[Term]:
    if bottom.degree > _MAX_ORDER_FOR_APART or any(p.flint is None for p in (remainder, *(f.poly for f, _ in factors))):
        for factor, causal in factors:
            yield from _terms_over(factor, causal, remainder, bottom)
        return
    # In w, not z: in z the sample at n = 0 would land on the wrong side.
    w = sp.Dummy("w")
    numerator, denominator = (sp.Add(*(plain_expr(c) * w**i for i, c in enumerate(p))) for p in (remainder, bottom))
    is_causal = {piece: causal for factor, causal in factors for piece, _ in formal_factors(factor.poly)}
    for term in sp.Add.make_args(sp.apart(numerator / denominator, w)):
        top, under = (Poly(scalars(sp.Poly(part, w).all_coeffs()[::-1])) for part in term.as_numer_denom())
        part = RationalFunction.ratio(top, under, time=DISCRETE)
        ((pole, power),) = part.poles
        yield Term(part.top.shifted(part.delay), pole, power, is_causal[pole])


def _terms_over(factor: Factor, causal: bool, top: Poly, bottom: Poly) -> Iterator[Term]:
    """With bottom = f^m g, the terms over f add up to A/f^m, where A = top/g modulo f^m.

    Writing A in powers of f gives each term's numerator.
    """
    block = factor.poly**factor.power
    share = top * (bottom // block).inverse_modulo(block) % block
    for power in range(factor.power, 0, -1):
        share, digit = divmod(share, factor.poly)
        if digit:
            yield Term(digit, factor.poly, power, causal)
