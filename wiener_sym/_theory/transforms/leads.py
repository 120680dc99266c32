"""Shifts in continuous time. A lead T is the factor exp(s T), which no rational function holds."""

from collections.abc import Iterable
from functools import reduce

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions, Presumption
from wiener_sym._algebra.facts.signs import NEGATIVE, NULL, POSITIVE
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._limits import ORDER
from wiener_sym._symbols import CONTINUOUS, s

# The sum of exp(s lead) times each function.
Pieces = dict[sp.Expr, RationalFunction]


def pieces_of(formula: sp.Expr) -> Pieces:
    pieces = {lead: RationalFunction.from_expr(part, CONTINUOUS) for lead, part in by_lead(formula).items()}
    return {lead: part for lead, part in pieces.items() if part} or {sp.S.Zero: next(iter(pieces.values()))}


def by_lead(formula: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Map each lead to what multiplies exp(s lead)."""
    if not any(power.has_free(s) for power in formula.atoms(sp.exp)):
        return {sp.S.Zero: formula}
    if formula.is_Add:
        return _gathered(pair for term in formula.args for pair in by_lead(term).items())
    if formula.is_Mul:
        return reduce(_product, map(by_lead, formula.args))
    if isinstance(formula, sp.exp) and not (lead := sp.expand(formula.exp.diff(s))).has_free(s):
        if lead.has(sp.I):
            raise UnsupportedError(f"{formula} is a shift by a time that is not real.")
        return {lead: sp.exp(formula.exp.xreplace({s: sp.S.Zero}))}
    if formula.is_Pow and formula.exp.is_Integer:
        if len(base := by_lead(formula.base)) == 1:
            return {lead * formula.exp: part**formula.exp for lead, part in base.items()}
        if formula.exp > 0:
            ORDER.check(int(formula.exp))
            return reduce(_product, [base] * int(formula.exp))
    raise UnsupportedError(f"{formula} is not a ratio of polynomials in s, nor a sum of such with delays exp(-s T).")


def _product(left: dict[sp.Expr, sp.Expr], right: dict[sp.Expr, sp.Expr]) -> dict[sp.Expr, sp.Expr]:
    return _gathered((a + b, first * second) for a, first in left.items() for b, second in right.items())


def _gathered(pairs: Iterable[tuple[sp.Expr, sp.Expr]]) -> dict[sp.Expr, sp.Expr]:
    totals: dict[sp.Expr, sp.Expr] = {}
    for lead, part in pairs:
        totals[lead] = totals.get(lead, sp.S.Zero) + part
        ORDER.check(len(totals))
    return totals


def only_piece(pieces: Pieces, what: str) -> tuple[sp.Expr, RationalFunction]:
    if len(pieces) > 1:
        raise UnsupportedError(
            f"{what} has terms with different delays, so the spectra would not be rational. One delay works."
        )
    return next(iter(pieces.items()))


def require_positive_letters(lead: sp.Expr, conditions: Conditions) -> None:
    """A letter in a shift stands for a positive number, unless the conditions say that it cannot."""
    for letter in map(scalar, sorted(lead.free_symbols, key=str)):
        if conditions.allows([letter], POSITIVE):
            conditions.require(letter, POSITIVE, Presumption("a letter in a shift stands for a positive time"))


def direction_of(lead: sp.Expr, conditions: Conditions) -> int:
    """Return 1 for a shift ahead, -1 for one behind and 0 for none."""
    signs = conditions.signs(scalar(lead))
    if signs not in (POSITIVE, NEGATIVE, NULL):
        raise UndecidedError(
            f"The answer depends on whether the shift {lead} is positive or negative. "
            f'Say which with assume= (--assume), for example assume="{lead} > 0".'
        )
    return min(signs)
