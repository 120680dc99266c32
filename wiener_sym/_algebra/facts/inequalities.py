"""Fourier-Motzkin elimination, with every product of generators taken as a variable of its own."""

from collections.abc import Sequence
from itertools import product

from flint import fmpq

from wiener_sym._algebra.scalars.field import Element, Scalar, in_one_field

_Monomial = tuple[int, ...]
_Inequality = tuple[dict[_Monomial, fmpq], bool]

_MAX_INEQUALITIES = 150


def contradictory(inequalities: Sequence[tuple[Scalar, bool]]) -> bool:
    """Try to prove that the polynomials cannot all be >= 0, and > 0 where they are marked strict."""
    values = in_one_field(value for value, _ in inequalities)
    system = [(_terms(value), strict) for value, (_, strict) in zip(values, inequalities, strict=True)]
    while len(system) <= _MAX_INEQUALITIES:
        for terms, strict in system:
            if terms.keys() <= {()} and (terms.get((), 0) < 0 or (strict and not terms)):
                return True
        monomials = sorted({monomial for terms, _ in system for monomial in terms if monomial})
        if not monomials:
            break
        system = _eliminate(system, min(monomials, key=lambda monomial: _pairs(system, monomial)))
    return False


def _terms(value: Scalar) -> dict[_Monomial, fmpq]:
    if isinstance(value, Element):
        return {tuple(powers) if any(powers) else (): c for powers, c in value.top.terms()}
    return {(): value} if value else {}


def _pairs(system: list[_Inequality], monomial: _Monomial) -> int:
    coefficients = [terms.get(monomial, 0) for terms, _ in system]
    return sum(c > 0 for c in coefficients) * sum(c < 0 for c in coefficients)


def _eliminate(system: list[_Inequality], monomial: _Monomial) -> list[_Inequality]:
    rising = [row for row in system if row[0].get(monomial, 0) > 0]
    falling = [row for row in system if row[0].get(monomial, 0) < 0]
    result = [row for row in system if monomial not in row[0]]
    for (a, a_strict), (b, b_strict) in product(rising, falling):
        total = {m: b.get(m, 0) * a[monomial] - a.get(m, 0) * b[monomial] for m in a.keys() | b.keys()}
        result.append(({m: c for m, c in total.items() if c}, a_strict or b_strict))
    return result
