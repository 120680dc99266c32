"""Roots of rational numbers as powers of a few that have no relation between them.

SymPy writes sqrt(2) 10^(7/10) as 2 2^(1/5) 5^(7/10). Over bases with no common factor, both are the same product.
"""

from collections.abc import Iterable
from itertools import combinations
from math import gcd, lcm

import sympy as sp

from wiener_sym._limits import ROOT_INDEX

# More than these are kept as higher roots are, because each one doubles the length of a quotient.
MAX_SQUARE_ROOTS = 4


def in_independent_roots(roots: Iterable[sp.Pow]) -> dict[sp.Pow, dict[sp.Pow, int]]:
    """For each root of a whole number, the roots and their powers that make it. A few square roots need no help."""
    whole = [root for root in roots if root.base.is_Integer and root.base > 1]
    if all(root.exp.q == 2 for root in whole) and _independent_squares(whole) <= MAX_SQUARE_ROOTS:
        return {}
    found: dict[sp.Pow, dict[sp.Pow, int]] = {root: {} for root in whole}
    for base in sorted(_coprime_bases({int(root.base) for root in whole})):
        exponents = {root: sp.multiplicity(base, root.base) * root.exp for root in whole}
        ROOT_INDEX.check(index := lcm(*(exponent.q for exponent in exponents.values())))
        finest = sp.Pow(base, sp.Rational(1, index), evaluate=False)
        for root, exponent in exponents.items():
            found[root][finest] = int(exponent * index)
    return found


def _independent_squares(roots: list[sp.Pow]) -> int:
    """An upper bound."""
    return len(roots) if len(roots) <= MAX_SQUARE_ROOTS else len(_coprime_bases({int(root.base) for root in roots}))


def _coprime_bases(numbers: set[int]) -> set[int]:
    """Each number is a product of powers of these, none of which is itself a power."""
    for a, b in combinations(sorted(numbers), 2):
        if (common := gcd(a, b)) > 1:
            return _coprime_bases((numbers - {a, b} | {common, a // common, b // common}) - {1})
    return {int((sp.perfect_power(number) or (number,))[0]) for number in numbers}
