"""Sequences in k as sums of c k^j p^k, far enough out that every step and bar has settled.

In continuous time the terms are c tau^j exp(p tau), so that the p of a product is a sum.
"""

from functools import partial, reduce

import sympy as sp

from wiener_sym._algebra.scalars.factoring import Powers
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import conjugate
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, expanded
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import UnsupportedError
from wiener_sym._limits import ORDER, SHIFT
from wiener_sym._symbols import DISCRETE, Time, k

# Each base p with its polynomial in k.
Modes = list[tuple[Scalar, Poly]]

PIECEWISE = (sp.Abs, sp.Heaviside, sp.KroneckerDelta, sp.sign)


def settled(sequence: sp.Expr) -> tuple[sp.Expr, int]:
    """A formula with no steps or bars, and a lag from which on it equals the sequence."""
    start = 0

    def resolve(part: sp.Expr) -> sp.Expr:
        nonlocal start
        argument = part.args[0] - part.args[1] if isinstance(part, sp.KroneckerDelta) else part.args[0]
        offset, slope = line_in(argument, part)
        if not (offset.is_Rational and slope.is_Rational):
            if isinstance(part, sp.Abs) and offset == 0:
                return sp.Abs(slope) * k
            raise UnsupportedError(
                f"A step, an impulse or a bar must switch at a plain number, not at {-offset / slope}."
            )
        start = max(start, int(sp.floor(-offset / slope)) + 1)
        direction = sp.sign(slope)
        return {sp.Abs: direction * argument, sp.sign: direction, sp.Heaviside: (1 + direction) / 2}.get(
            type(part), sp.S.Zero
        )

    formula = sequence.replace(lambda part: isinstance(part, PIECEWISE) and part.has(k), resolve)
    SHIFT.check(start - 1)
    return formula, start


def line_in(argument: sp.Expr, whole: sp.Expr, time: Time = DISCRETE) -> tuple[sp.Expr, sp.Expr]:
    """The offset and the slope of what must be a straight line in the lag."""
    slope = argument.diff(time.lag)
    if slope.has(time.lag):
        raise _not_rational(whole, time)
    return argument.xreplace({time.lag: sp.S.Zero}), slope


def _not_rational(part: sp.Expr, time: Time) -> UnsupportedError:
    return UnsupportedError(
        f"{part} has no rational {time.transform}. Sums of {'exponentials' if time.is_continuous else 'powers'}, "
        "polynomials, sines and cosines of the lag have one."
    )


def modes_of(formula: sp.Expr, time: Time = DISCRETE) -> Modes:
    lag, constant, times = time.lag, ZERO if time.is_continuous else ONE, partial(_product, time)
    if not formula.has(lag):
        return _collected([(constant, Poly([scalar(formula)]))], time)
    if formula == lag:
        return [(constant, Poly([0, 1]))]
    if formula.is_Add:
        return _collected([mode for term in formula.args for mode in modes_of(term, time)], time)
    if formula.is_Mul:
        return reduce(times, (modes_of(factor, time) for factor in formula.args))
    if isinstance(formula, sp.cos | sp.sin | sp.cosh | sp.sinh):
        return modes_of(formula.rewrite(sp.exp, deep=False), time)
    base, exponent = formula.as_base_exp()
    if not base.has(lag):
        offset, slope = line_in(exponent, formula, time)
        pole = sp.log(base) * slope if time.is_continuous else base**slope
        return _collected([(scalar(pole), Poly([scalar(base**offset)]))], time)
    if not exponent.is_Integer or exponent == 1:
        raise _not_rational(formula, time)
    ORDER.check(abs(int(exponent)))
    modes = modes_of(base, time)
    if exponent < 0:
        if len(modes) != 1 or modes[0][1].degree > 0:
            raise _not_rational(formula, time)
        modes = [(-modes[0][0] if time.is_continuous else 1 / modes[0][0], Poly([1 / modes[0][1][0]]))]
    return reduce(times, [modes] * abs(int(exponent)))


def _product(time: Time, left: Modes, right: Modes) -> Modes:
    return _collected([(p + q if time.is_continuous else p * q, a * b) for p, a in left for q, b in right], time)


def _collected(modes: Modes, time: Time) -> Modes:
    totals: dict[Poly, Poly] = {}
    for base, weights in modes:
        key = Poly([base])
        totals[key] = totals.get(key, Poly()) + weights
    ORDER.check(sum(weights.degree + 1 for weights in totals.values()))
    return [(key[0], weights) for key, weights in totals.items() if weights and (key or time.is_continuous)]


def denominators_of(modes: Modes) -> list[tuple[Poly, int]]:
    """1 - p w for each base, and one real product for a conjugate pair, with their powers."""
    found: dict[Poly, int] = {}
    for base, weights in modes:
        twin = conjugate(base)
        is_paired = twin != base and any(other == twin and own.degree == weights.degree for other, own in modes)
        factor = Poly([1, -base]) * (Poly([1, -twin]) if is_paired else UNIT)
        found[factor] = weights.degree + 1
    return list(found.items())


def sample_of_modes(modes: Modes, lag: int) -> Scalar:
    return sum((weights(ONE * lag) * base**lag for base, weights in modes), ZERO)


def from_first_terms(terms: list[Scalar], poles: Powers, first: int, time: Time = DISCRETE) -> RationalFunction:
    """The function with these poles whose series starts with the terms, at w^first. They must be enough to fix it."""
    function = RationalFunction.ratio((Poly(terms) * expanded(poles)).truncated(len(terms)), delay=first, time=time)
    for factor, power in poles:
        for _ in range(power):
            function *= RationalFunction.ratio(UNIT, factor)
    return function
