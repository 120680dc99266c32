"""Sequences in k as sums of c k^j p^k, far enough out that every step and bar has settled.

In continuous time the terms are c tau^j exp(p tau), so that the p of a product is a sum.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import add, mul, neg

import sympy as sp

from wiener_sym._algebra.scalars.factoring import Powers
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, reciprocal
from wiener_sym._algebra.scalars.inspection import conjugate
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, expanded
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._errors import UnsupportedError
from wiener_sym._limits import ORDER, SHIFT
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, k

# Each base p with its polynomial in k.
Modes = list[tuple[Scalar, Poly]]

PIECEWISE = (sp.Abs, sp.Heaviside, sp.KroneckerDelta, sp.sign)


def settled(sequence: sp.Expr) -> tuple[sp.Expr, int]:
    """Return a formula with no steps or bars, and a lag from which on it equals the sequence."""
    start = 0

    def resolve(part: sp.Expr) -> sp.Expr:
        nonlocal start
        argument = part.args[0] - part.args[1] if isinstance(part, sp.KroneckerDelta) else part.args[0]
        offset, slope = POWERS.line_in(argument, part)
        if not (offset.is_Rational and slope.is_Rational):
            if isinstance(part, sp.Abs) and offset == 0:
                return sp.Abs(slope) * k
            raise UnsupportedError(
                f"A step, an impulse or a bar must switch at a plain number, not at {-offset / slope}."
            )
        start = max(start, int(sp.floor(-offset / slope)) + 1)
        return past_switch(part, sp.sign(slope), argument)

    formula = sequence.replace(lambda part: isinstance(part, PIECEWISE) and part.has(k), resolve)
    SHIFT.check(start - 1)
    return formula, start


def past_switch(part: sp.Expr, sign: sp.Expr, argument: sp.Expr) -> sp.Expr:
    """Return what a step, a bar, a sign or an impulse is where its argument has that sign."""
    return {sp.Abs: sign * argument, sp.sign: sign, sp.Heaviside: (1 + sign) / 2}.get(type(part), sp.S.Zero)


@dataclass(frozen=True, kw_only=True)
class ModeReader:
    """Reads a formula in the lag as a sum of modes. The two kinds of time differ in what the p of a mode is."""

    time: Time
    # What a message calls the modes.
    noun: str
    # The p of a constant, of base^(slope lag), of a product and of a reciprocal.
    constant: Scalar
    of_power: Callable[[sp.Expr, sp.Expr], sp.Expr]
    of_product: Callable[[Scalar, Scalar], Scalar]
    of_reciprocal: Callable[[Scalar], Scalar]
    # The values of p whose modes end at lag 0.
    vanishing: tuple[Scalar, ...]

    def line_in(self, argument: sp.Expr, whole: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """Return the offset and the slope of what must be a straight line in the lag."""
        slope = argument.diff(self.time.lag)
        if slope.has(self.time.lag):
            raise self._not_rational(whole)
        return argument.xreplace({self.time.lag: sp.S.Zero}), slope

    def modes_of(self, formula: sp.Expr) -> Modes:
        lag = self.time.lag
        if not formula.has(lag):
            return self._collected([(self.constant, Poly([scalar(formula)]))])
        if formula == lag:
            return [(self.constant, Poly([0, 1]))]
        if formula.is_Add:
            return self._collected([mode for term in formula.args for mode in self.modes_of(term)])
        if formula.is_Mul:
            return reduce(self._product, map(self.modes_of, formula.args))
        if isinstance(formula, sp.cos | sp.sin | sp.cosh | sp.sinh):
            return self.modes_of(formula.rewrite(sp.exp, deep=False))
        return self._modes_of_power(formula)

    def _modes_of_power(self, formula: sp.Expr) -> Modes:
        base, exponent = formula.as_base_exp()
        if not base.has(self.time.lag):
            offset, slope = self.line_in(exponent, formula)
            return self._collected([(scalar(self.of_power(base, slope)), Poly([scalar(base**offset)]))])
        if not exponent.is_Integer or exponent == 1:
            raise self._not_rational(formula)
        ORDER.check(abs(int(exponent)))
        modes = self.modes_of(base)
        if exponent < 0:
            if len(modes) != 1 or modes[0][1].degree > 0:
                raise self._not_rational(formula)
            ((p, weights),) = modes
            modes = [(self.of_reciprocal(p), Poly([1 / weights[0]]))]
        return reduce(self._product, [modes] * abs(int(exponent)))

    def _product(self, left: Modes, right: Modes) -> Modes:
        return self._collected([(self.of_product(p, q), a * b) for p, a in left for q, b in right])

    def _collected(self, modes: Modes) -> Modes:
        totals: dict[Poly, Poly] = {}
        for base, weights in modes:
            key = Poly([base])
            totals[key] = totals.get(key, Poly()) + weights
        ORDER.check(sum(weights.degree + 1 for weights in totals.values()))
        return [(key[0], weights) for key, weights in totals.items() if weights and key[0] not in self.vanishing]

    def _not_rational(self, part: sp.Expr) -> UnsupportedError:
        return UnsupportedError(
            f"{part} has no rational {self.time.transform}. Sums of {self.noun}, "
            "polynomials, sines and cosines of the lag have one."
        )


POWERS = ModeReader(
    time=DISCRETE,
    noun="powers",
    constant=ONE,
    of_power=pow,
    of_product=mul,
    of_reciprocal=reciprocal,
    vanishing=(ZERO,),
)
EXPONENTIALS = ModeReader(
    time=CONTINUOUS,
    noun="exponentials",
    constant=ZERO,
    of_power=lambda base, slope: sp.log(base) * slope,
    of_product=add,
    of_reciprocal=neg,
    vanishing=(),
)


def denominators_of(modes: Modes) -> list[tuple[Poly, int]]:
    """Return 1 - p w for each base, and one real product for a conjugate pair, with their powers."""
    found: dict[Poly, int] = {}
    for base, weights in modes:
        twin = conjugate(base)
        is_paired = twin != base and any(other == twin and own.degree == weights.degree for other, own in modes)
        factor = Poly([1, -base]) * (Poly([1, -twin]) if is_paired else UNIT)
        found[factor] = weights.degree + 1
    return list(found.items())


def from_first_terms(terms: list[Scalar], poles: Powers, first: int, time: Time) -> RationalFunction:
    """Build the function with these poles whose series starts with the terms, at w^first.

    The terms must be enough to fix it.
    """
    function = RationalFunction.ratio((Poly(terms) * expanded(poles)).truncated(len(terms)), delay=first, time=time)
    for factor, power in poles:
        for _ in range(power):
            function *= RationalFunction.ratio(UNIT, factor, time=time)
    return function
