"""The impulses and the corners of a formula in time."""

import sympy as sp

from wiener_sym._verification.effort import Meaningless
from wiener_sym._verification.values import Number, to_mpmath


def written_impulses(formula: sp.Expr, index: sp.Symbol) -> dict[tuple[sp.Expr, int], Number]:
    """Return the weight of each impulse, by its time and the order of its derivative."""
    weights: dict[tuple[sp.Expr, int], Number] = {}
    for delta in formula.atoms(sp.DiracDelta):
        knot, slope = _crossing(delta.args[0], index)
        order = int(delta.args[1]) if len(delta.args) > 1 else 0
        weight = _weight(formula, delta) / (abs(slope) * slope**order)
        if order and weight.has(index):
            raise Meaningless("the derivative of an impulse is multiplied by a function of time")
        weights[knot, order] = weights.get((knot, order), 0) + to_mpmath(weight.xreplace({index: knot}))
    return weights


def without_impulses(formula: sp.Expr) -> sp.Expr:
    return formula.xreplace(dict.fromkeys(formula.atoms(sp.DiracDelta), sp.S.Zero))


def corners(formula: sp.Expr, index: sp.Symbol) -> list[sp.Expr]:
    switches = formula.atoms(sp.Heaviside, sp.Abs, sp.sign)
    return [_crossing(switch.args[0], index)[0] for switch in switches if switch.has(index)]


def _crossing(argument: sp.Expr, index: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """Return the time at which a linear argument is zero, and its slope."""
    slope = argument.diff(index)
    if slope == 0 or slope.has(index):
        raise Meaningless(f"{str(argument)[:60]} is not linear in {index}")
    return sp.expand(-argument.xreplace({index: sp.S.Zero}) / slope), slope


def _weight(formula: sp.Expr, delta: sp.Expr) -> sp.Expr:
    if formula == delta:
        return sp.S.One
    holders = [part for part in formula.args if part.has(delta)]
    if formula.is_Add:
        return sp.Add(*(_weight(part, delta) for part in holders))
    if formula.is_Mul and len(holders) == 1:
        return sp.Mul(*(_weight(part, delta) if part in holders else part for part in formula.args))
    raise Meaningless(f"{str(formula)[:60]} is not linear in its impulses")
