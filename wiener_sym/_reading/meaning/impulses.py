"""Impulses and steps in their standard forms, KroneckerDelta(k, c), DiracDelta(arg, order) and Heaviside."""

from collections.abc import Iterable

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import UnsupportedError
from wiener_sym._reading.meaning.arithmetic import reach
from wiener_sym._symbols import k, tau


def linear_parts(expr: sp.Expr, variable: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """Return the slope and the offset, or None if the expression is not written as linear in the variable."""
    if expr == variable:
        return sp.S.One, sp.S.Zero
    if not expr.has(variable):
        return sp.S.Zero, expr
    if expr.is_Add:
        parts = [part for term in expr.args if (part := linear_parts(term, variable))]
        if len(parts) == len(expr.args):
            return sp.Add(*(slope for slope, _ in parts)), sp.Add(*(offset for _, offset in parts))
    elif expr.is_Mul:
        scale, rest = expr.as_independent(variable, as_Add=False)
        if not rest.is_Mul and (line := linear_parts(rest, variable)):
            return scale * line[0], scale * line[1]
    return None


def check_shift(argument: sp.Expr) -> None:
    """Hold the shift in an argument such as k - 5 or |k| - 5 to its limit."""
    for variable in (k, sp.Abs(k)):
        parts = linear_parts(argument, variable)
        if parts and parts[0].is_Rational and parts[0] != 0:
            _limits.SHIFT.check(int(reach(parts[1] / parts[0])))
            return


def impulse(index: sp.Expr, *second_index: sp.Expr) -> sp.Expr:
    argument = index - sum(second_index)
    check_shift(argument)
    if not argument.has(k):
        # Results write delta(m - 2) as KroneckerDelta(m, 2).
        offset, letters = argument.as_coeff_Add()
        return sp.KroneckerDelta(letters, -offset)
    parts = linear_parts(argument, k)
    if parts and parts[0] != 0:
        return _impulse_at(-parts[1] / parts[0])
    parts = linear_parts(argument, sp.Abs(k))
    if parts and parts[0] != 0 and not parts[1].has(k):
        distance = -parts[1] / parts[0]
        if distance.is_Rational:
            return sp.Add(*map(_impulse_at, {distance, -distance})) if distance >= 0 else sp.S.Zero
    raise UnsupportedError("The argument of an impulse must be like k - 2 or |k| - 2.")


def _impulse_at(lag: sp.Expr) -> sp.Expr:
    if lag.is_number and not lag.is_Integer:
        raise UnsupportedError("An impulse must stand at a whole lag, as in delta(k - 2).")
    return sp.KroneckerDelta(k, lag)


def step(argument: sp.Expr, at_zero: sp.Expr = sp.S.One) -> sp.Expr:
    check_shift(argument)
    try:
        unit = sp.Heaviside(argument, 1)
    except ValueError:
        raise UnsupportedError("The argument of a step must be real, as in u(n - 2).") from None
    return unit if at_zero == 1 else unit + (at_zero - 1) * impulse(argument)


def dirac_impulse(argument: sp.Expr, order: sp.Expr = sp.S.Zero) -> sp.Expr:
    if not (order.is_Integer and order >= 0):
        raise UnsupportedError("The second argument of an impulse counts its derivatives, as in DiracDelta(t, 1).")
    _limits.ORDER.check(int(order))
    if argument.is_number or argument.has(sp.I) or argument.is_extended_real is False:
        raise UnsupportedError("The argument of an impulse must be like t - 2.")
    return sp.DiracDelta(argument, order) if order else sp.DiracDelta(argument)


def continuous_step(argument: sp.Expr, _at_zero: sp.Expr | None = None) -> sp.Expr:
    """Return a step whose instant of jumping belongs to what comes after it, so that u(t) + u(-t) is 1."""
    parts = linear_parts(argument, tau)
    unit = step(argument)
    return sp.Heaviside(argument, 0) if parts and parts[0].is_negative else unit


def switching_places(ranges: Iterable[sp.Expr], lag: sp.Symbol) -> list[sp.Rational] | None:
    """Return 0 and the places at which these steps and impulses may switch, in order. None if one is not rational."""
    places = {sp.S.Zero}
    for switch in sp.Tuple(*ranges).atoms(sp.Heaviside, sp.KroneckerDelta):
        argument = switch.args[0] - (0 if isinstance(switch, sp.Heaviside) else switch.args[1])
        for sign in (1, -1):
            line = linear_parts(argument.xreplace({sp.Abs(lag): sign * lag}), lag)
            if line is None or line[0] == 0:
                return None
            places.add(-line[1] / line[0])
    return sorted(places) if all(place.is_Rational for place in places) else None
