"""Gathers the numbers in a formula whose only parameter is a shift, so that each term prints with one decimal."""

from collections.abc import Set
from math import prod

import sympy as sp

from wiener_sym._printing.formulas.ordering import varies
from wiener_sym._symbols import DISCRETE

_MAX_PRODUCTS = 400
# The numbers that multiply each product of functions of the shift.
_Terms = dict[sp.Expr, list[sp.Expr]]


class _TooMany(Exception):
    pass


def gathered(formula: sp.Basic, shifts: Set[sp.Symbol]) -> sp.Basic:
    """Return the same value with its numbers gathered. A part that is too long to multiply out stays as it is."""
    if not formula.free_symbols & shifts or not formula.args:
        return formula
    if (formula.is_Add or formula.is_Mul) and not varies(formula, DISCRETE):
        try:
            terms = _multiplied_out(formula, shifts)
        except _TooMany:
            return formula
        return sp.Add(*(sp.Mul(sp.Add(*weights), shape) for shape, weights in terms.items()))
    if formula.is_Add or formula.is_Mul:
        moving, fixed = sp.sift(formula.args, lambda part: varies(part, DISCRETE), binary=True)
        return formula.func(gathered(formula.func(*fixed), shifts), *(gathered(part, shifts) for part in moving))
    return sp.log(gathered(formula.args[0], shifts), evaluate=False) if isinstance(formula, sp.log) else formula


def _multiplied_out(formula: sp.Expr, shifts: Set[sp.Symbol]) -> _Terms:
    if formula.is_number:
        return {sp.S.One: [formula]}
    total: _Terms = {}
    if formula.is_Add:
        for term in formula.args:
            for shape, weights in _multiplied_out(term, shifts).items():
                total.setdefault(shape, []).extend(weights)
        return total
    if formula.is_Pow and formula.base.is_number and (offset := formula.exp.as_coeff_Add()[0]) != 0:
        return {formula.base ** (formula.exp - offset): [formula.base**offset]}
    is_power = formula.is_Pow and formula.base.is_Add and formula.exp.is_Integer and formula.exp > 0
    if not (formula.is_Mul or is_power):
        return {gathered(formula, shifts): [sp.S.One]}
    factors = [formula.base] * int(formula.exp) if is_power else formula.args
    parts = [_multiplied_out(factor, shifts) for factor in factors]
    if prod(map(len, parts)) > _MAX_PRODUCTS:
        raise _TooMany
    total = {sp.S.One: [sp.S.One]}
    for part in parts:
        before, total = total, {}
        for shape, weights in before.items():
            for other, own in part.items():
                total.setdefault(shape * other, []).append(sp.Add(*weights) * sp.Add(*own))
    return total
