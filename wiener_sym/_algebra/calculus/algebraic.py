"""The minimal polynomial of a formula in roots and named constants.

Each of those is an unknown with its equations, and resultants take the unknowns out one by one. Each resultant is
factored at once. It is zero, so if the balls of all its factors but one miss zero at a point, that one is zero near the
point, and it alone is kept. Several points must agree, since a root's equation may change with the sign of a letter.
"""

from collections.abc import Sequence
from functools import partial
from math import prod

import sympy as sp
from flint import fmpq_mpoly

from wiener_sym._algebra.calculus.definitions import equations_of
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import compact, times
from wiener_sym._algebra.numeric.balls import refine
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Element, Field
from wiener_sym._algebra.scalars.fractions import content_of
from wiener_sym._algebra.scalars.inspection import factors_of, scalar_ball
from wiener_sym._algebra.scalars.polynomial import polynomial_in
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._effort import spend
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._symbols import Point

_POINTS, _MOST_BITS = 4, 4096


def minimal_polynomial(value: sp.Expr, variable: sp.Symbol, conditions: Conditions) -> sp.Expr:
    system = _System()
    masked = system.masked(value)
    points = conditions.points(_POINTS, value.free_symbols) if value.free_symbols else [{}]
    if not points:
        raise UndecidedError("No values that meet the conditions were found. Use subs() first.")
    meanings = {unknown: atom for atom, unknown in system.unknowns.items()} | {variable: value}
    places = [point | {unknown: atom.xreplace(point) for unknown, atom in meanings.items()} for point in points]
    equations = [each for each in scalars([variable - masked, *system.equations]) if isinstance(each, Element)]
    field = equations[0].field
    left = [_vanishing_factor(each.top, field, places) for each in equations]
    unknowns = [field.generators.index(each) for each in system.unknowns.values() if each in field.generators]
    while unknowns:
        unknowns.remove(index := min(unknowns, key=lambda index: _cost(left, index)))
        left = _without(left, index, field, places)
    found = next((each for each in map(field.fraction, left) if polynomial_in(each, variable).degree > 0), None)
    if found is None:
        raise UndecidedError("The equations of the named constants leave no polynomial for that value.")
    coefficients = polynomial_in(found, variable)
    whole = coefficients.scaled(1 / content_of([c for c in coefficients.reversed() if c != 0]))
    return sp.Add(*(times(compact(c), variable**power) for power, c in enumerate(whole)))


class _System:
    """Gives each algebraic part of a formula an unknown, and gathers their equations."""

    def __init__(self) -> None:
        self.unknowns: dict[sp.Expr, sp.Dummy] = {}
        self.equations: list[sp.Expr] = []
        self._families: set[tuple[sp.Expr, ...]] = set()

    def masked(self, formula: sp.Expr) -> sp.Expr:
        if formula.is_Rational or formula.is_Symbol:
            return formula
        if formula.is_Add or formula.is_Mul or (formula.is_Pow and formula.exp.is_Integer):
            return formula.func(*map(self.masked, formula.args))
        if formula.is_Pow and formula.exp.is_Rational and formula.exp.p != 1:
            return self.masked(sp.Pow(formula.base, sp.Rational(1, formula.exp.q), evaluate=False)) ** formula.exp.p
        if formula not in self.unknowns:
            self.unknowns[formula] = unknown = sp.Dummy()
            if (equations := self._equations(formula, unknown)) is None:
                del self.unknowns[formula]
                return formula
            self.equations += equations
        return self.unknowns[formula]

    def _equations(self, atom: sp.Expr, unknown: sp.Dummy) -> list[sp.Expr] | None:
        """Return None for a function of the parameters alone, such as exp(a), which counts as one more of them."""
        if atom.is_Pow and atom.exp.is_Rational:
            return [unknown**atom.exp.q - self.masked(atom.base)]
        if isinstance(atom, sp.Abs):
            return [unknown**2 - self.masked(atom.args[0] * conjugated(atom.args[0]))]
        constant = atom.args[0] if isinstance(atom, sp.conjugate) else atom
        if isinstance(constant, Constant) and (own := equations_of(constant)) is not None:
            family = tuple(own if constant is atom else map(conjugated, own))
            is_new = family not in self._families
            self._families.add(family)
            return list(map(self.masked, family)) if is_new else []
        if atom.is_number and atom.is_algebraic:
            return [sp.minimal_polynomial(atom, unknown)]
        has_roots = any(power.exp.is_Rational and not power.exp.is_Integer for power in atom.atoms(sp.Pow))
        if atom.has(Constant) or has_roots:
            raise UnsupportedError(f"No polynomial equation is known for {sp.sstr(atom)[:120]}.")
        return None


def _cost(equations: Sequence[fmpq_mpoly], index: int) -> tuple[int, int]:
    own = [each for each in equations if each.degrees()[index]]
    return min((int(each.degrees()[index]) for each in own), default=0), sum(map(len, own))


def _without(equations: Sequence[fmpq_mpoly], index: int, field: Field, places: Sequence[Point]) -> list[fmpq_mpoly]:
    """Take one unknown out of the equations, by the one that is simplest in it."""
    left = [each for each in equations if not each.degrees()[index]]
    own = sorted((each for each in equations if each.degrees()[index]), key=lambda e: (e.degrees()[index], len(e)))
    for other in own[1:]:
        degrees = int(own[0].degrees()[index]), int(other.degrees()[index])
        spend(len(own[0]) * len(other) * prod(degrees) ** 2 * (min(degrees) + sum(map(bool, other.degrees()))) / 10)
        resultant = field.reduce(own[0].resultant(other, index))
        if resultant and (factor := _vanishing_factor(resultant, field, places)) not in left:
            left.append(factor)
    return left


def _vanishing_factor(polynomial: fmpq_mpoly, field: Field, places: Sequence[Point]) -> fmpq_mpoly:
    factors = [factor for factor, _ in factors_of(field.fraction(polynomial))[1]]

    def only_one(place: Point) -> int | None:
        possible = [own for own, factor in enumerate(factors) if scalar_ball(factor, place).contains(0)]
        return possible[0] if len(possible) == 1 else None

    found = {0} if len(factors) == 1 else {refine(partial(only_one, place), _MOST_BITS) for place in places} - {None}
    if len(found) != 1:
        raise UndecidedError("Which polynomial it solves depends on the parameters. Give their signs with assume=.")
    return factors[found.pop() or 0].top
