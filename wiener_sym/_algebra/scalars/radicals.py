"""Roots of whole numbers as low powers of a few roots that have no relation between them.

SymPy writes sqrt(2) 10^(7/10) as 2 2^(1/5) 5^(7/10). Over bases with no common factor, both are the same product.
"""

from collections.abc import Iterable, Sequence
from math import gcd, lcm

import sympy as sp

from wiener_sym._effort import spend
from wiener_sym._limits import ROOT_INDEX

# More than these are kept as higher roots are, because each one doubles the length of a quotient.
_MAX_SQUARE_ROOTS = 4
_MAX_POWER = 12
_COST_OF_AN_EXPONENT = 100

# A rational factor, and roots with their powers.
Product = tuple[sp.Rational, dict[sp.Pow, int]]


def is_root_of_whole_number(expr: sp.Expr) -> bool:
    return bool(expr.is_Pow and expr.exp.is_Rational and expr.exp.q > 1 and expr.base.is_Integer and expr.base > 1)


def in_independent_roots(roots: Iterable[sp.Pow]) -> dict[sp.Pow, Product]:
    """Write each root of a whole number in independent roots. A few square roots need no help, and get none."""
    whole = list(filter(is_root_of_whole_number, roots))
    only_squares = all(root.exp.q == 2 for root in whole)
    if only_squares and len(whole) <= _MAX_SQUARE_ROOTS:
        return {}
    bases = sorted(_coprime_bases({int(root.base) for root in whole}))
    if only_squares and len(bases) <= _MAX_SQUARE_ROOTS:
        return {}
    spend(len(bases) * len(whole) * _COST_OF_AN_EXPONENT)
    scales, parts = dict.fromkeys(whole, sp.S.One), {root: dict[sp.Pow, int]() for root in whole}
    for base in bases:
        left = [sp.multiplicity(base, root.base) * root.exp for root in whole]
        for step, powers in _steps(left):
            for place, (root, power) in enumerate(zip(whole, powers, strict=True)):
                parts[root][sp.Pow(base, step, evaluate=False)] = power
                left[place] -= power * step
        scales = {root: scales[root] * sp.Integer(base) ** rest for root, rest in zip(whole, left, strict=True)}
    return {root: (scales[root], parts[root]) for root in whole}


def _steps(exponents: Sequence[sp.Rational]) -> list[tuple[sp.Rational, list[int]]]:
    """Find fractions with coprime denominators, and how many of each make up every exponent but for a whole number."""
    ROOT_INDEX.check(index := lcm(*(exponent.q for exponent in exponents)))
    numerators = [int(exponent * index) for exponent in exponents]
    if index == 1:
        return []
    step, powers = _best_step(numerators, index)
    if max(map(abs, powers)) <= _MAX_POWER:
        return [(step, powers)]
    moduli = [prime**power for prime, power in sp.factorint(index).items()]
    return [_best_step([top * pow(index // m, -1, m) for top in numerators], m) for m in moduli]


def _best_step(numerators: Sequence[int], index: int) -> tuple[sp.Rational, list[int]]:
    """10^(73/100) is best taken as one step of 73/100, and not as 73 steps of 1/100."""

    def powers(multiplier: int) -> list[int]:
        return [index // 2 - (index // 2 - top * multiplier) % index for top in numerators]

    units = (unit for unit in range(1, index) if gcd(unit, index) == 1)
    best = min(units, key=lambda unit: (sum(map(abs, powers(unit))), -sum(powers(unit))))
    return sp.Rational(pow(best, -1, index), index), powers(best)


def _coprime_bases(numbers: set[int]) -> set[int]:
    """Find coprime numbers, none of them a power, of which each given number is a product."""
    bases, waiting = set[int](), sorted(numbers)
    while waiting:
        number = waiting.pop()
        shared = next((base for base in bases if gcd(base, number) > 1), None)
        if shared is not None:
            bases.remove(shared)
            common = gcd(shared, number)
            waiting += {common, shared // common, number // common} - {1}
        else:
            bases.add(number)
    return {int((sp.perfect_power(base) or (base,))[0]) for base in bases}
