"""Two formulas in continuous time, taken apart into terms that must agree one by one.

Samples at fixed times would miss a mode that is much faster or slower than they are, and every impulse. So a function
of time is compared by its switches, its impulses and the rate and weight of each mode, and a function of s delay by
delay. A formula of any other form raises ``UnsupportedError``.
"""

from collections.abc import Iterable, Iterator
from functools import cmp_to_key, lru_cache, reduce
from itertools import pairwise, product
from math import comb

import sympy as sp
from flint import acb

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.at_points import ball_at, ball_of, compiled
from wiener_sym._algebra.numeric.balls import ball_sign
from wiener_sym._checking.comparing.fitting import Bounds, enclosures
from wiener_sym._checking.reading.answer import Answer
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._limits import ORDER
from wiener_sym._reading import linear_parts
from wiener_sym._results.traits import Shape
from wiener_sym._symbols import Point, tau
from wiener_sym._theory.transforms.inverse_laplace import without_impulses
from wiener_sym._theory.transforms.leads import by_lead, direction_of

# The answer's value and the true one.
Pair = tuple[sp.Expr, sp.Expr]
# A weight, with the rate or the place that it belongs to, and a power of time or an order of derivative.
_Term = tuple[sp.Expr, int, sp.Expr]

SWITCHES = (sp.Heaviside, sp.Abs, sp.sign)
_MAX_NESTED_BARS = 2


class Matching:
    """Numbers at one point say which terms belong together. With ``conditions``, each sign used must be proved."""

    def __init__(self, answer: Answer, point: Point, bounds: Bounds, conditions: Conditions | None = None) -> None:
        self._shape, self._point, self._bounds, self._conditions = answer.shape, point, bounds, conditions
        self._printed = {decimal.symbol: decimal.value for decimal in answer.decimals}

    def pairs(self, given: sp.Expr, true: sp.Expr) -> list[Pair]:
        """The formulas are equal if each pair is. Only those of a function of s still hold the variable."""
        pairs = (pair for group in self.groups(given, true) for pair in group)
        return list(dict.fromkeys([(sp.S.Zero, sp.S.Zero), *pairs]))

    def groups(self, given: sp.Expr, true: sp.Expr) -> Iterator[list[Pair]]:
        """Give each rate and each place by itself, and the weights of one stretch of time together."""
        if self._shape is Shape.SEQUENCE:
            return self._in_time(given, true)
        return self._term_by_term(_delays(given), _delays(true))

    def _value(self, number: sp.Expr) -> acb:
        return ball_of(number, self._point | self._printed)

    def _sign(self, number: sp.Expr) -> int:
        if self._conditions is not None:
            return direction_of(number, self._conditions)
        value = self._value(number)
        if (sign := ball_sign(value.real)) is None or not value.imag.contains(0):
            raise UndecidedError("A step or an impulse switches at a time that cannot be placed.")
        return sign

    def _order(self, first: sp.Expr, second: sp.Expr) -> int:
        return self._sign(first - second)

    def _anchors(self, given: Iterable[sp.Expr], true: Iterable[sp.Expr]) -> dict[sp.Expr, sp.Expr]:
        """Map each number to the nearest true one that it may stand for, or else to itself as printed."""
        anchors: dict[sp.Expr, sp.Expr] = {}
        values: dict[sp.Expr, acb] = {}
        wide = enclosures(self._bounds)
        for number in dict.fromkeys([*true, *given]):
            value, reach = self._value(number), ball_at(compiled(number, self._point, self._bounds), wide)
            if not value.is_finite():
                raise UndecidedError("A rate or a delay is not finite.")
            gaps = {anchor: abs(own - value).mid() for anchor, own in values.items() if own.overlaps(reach)}
            anchors[number] = min(gaps, key=gaps.__getitem__) if gaps else number.xreplace(self._printed)
            values.setdefault(anchors[number], value)
        return anchors

    def _term_by_term(self, given: Iterable[_Term], true: Iterable[_Term]) -> Iterator[list[Pair]]:
        sides = list(given), list(true)
        anchors = self._anchors(*([number for number, _, _ in side] for side in sides))
        yield from ([pair] for pair in anchors.items())
        weights: dict[tuple[sp.Expr, int], tuple[list[sp.Expr], list[sp.Expr]]] = {}
        for place, side in enumerate(sides):
            for number, power, weight in side:
                weights.setdefault((anchors[number], power), ([], []))[place].append(weight)
        yield [(sp.Add(*theirs), sp.Add(*ours)) for theirs, ours in weights.values()]

    def _in_time(self, given: sp.Expr, true: sp.Expr) -> Iterator[list[Pair]]:
        anchors = self._anchors(_switching_times(given), [sp.S.Zero, *_switching_times(true)])
        yield from ([pair] for pair in anchors.items())
        places = sorted(dict.fromkeys(anchors.values()), key=cmp_to_key(self._order))
        within = [places[0] - 1, *((a + b) / 2 for a, b in pairwise(places)), places[-1] + 1]
        just_after = dict(zip(places, within[1:], strict=True))
        impulses = (self._impulses(side, {p: just_after[a] for p, a in anchors.items()}) for side in (given, true))
        yield from self._term_by_term(*impulses)
        for time, start in zip(within, [places[0], *places], strict=True):
            # From the switch, a weight is of the size of the function, and barely depends on its rate.
            own_start = next((place for place in _switching_times(given) if anchors[place] == start), start)
            stretches = (
                self._around(without_impulses(side), time).xreplace({tau: tau + origin})
                for side, origin in ((given, own_start), (true, start))
            )
            yield from self._term_by_term(*map(_modes, stretches))

    def _around(self, function: sp.Expr, time: sp.Expr) -> sp.Expr:
        """Give the formula with no steps or bars that holds between the switches on either side of that time."""

        def settled(part: sp.Expr) -> sp.Expr:
            sign = sp.Integer(self._sign(part.args[0].xreplace({tau: time})))
            return {sp.Abs: sign * part.args[0], sp.sign: sign}.get(type(part), (1 + sign) / 2)

        return function.replace(lambda part: isinstance(part, SWITCHES) and part.has(tau), settled)

    def _impulses(self, function: sp.Expr, just_after: dict[sp.Expr, sp.Expr]) -> Iterator[_Term]:
        """An impulse at a jump belongs to what follows it."""
        for impulse in sp.ordered(function.atoms(sp.DiracDelta)):
            weight, _ = _line(function.xreplace({impulse: (mark := sp.Dummy())}), mark)
            if weight.has(sp.DiracDelta):
                raise UnsupportedError("An impulse cannot be multiplied by another impulse.")
            slope, offset = _line(impulse.args[0], tau)
            place, order = -offset / slope, int(impulse.args[1]) if impulse.args[1:] else 0
            weight = self._around(weight, just_after[place]) * self._sign(slope) / slope ** (order + 1)
            for j in range(order + 1):
                yield place, order - j, (-1) ** j * comb(order, j) * weight.xreplace({tau: place})
                weight = weight.diff(tau) if j < order else weight


def _line(expr: sp.Expr, variable: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """Give the slope and the offset, or refuse a formula that is not linear in the variable."""
    if (line := linear_parts(expr, variable)) is None:
        raise UnsupportedError("The formula is not a sum of impulses, steps, exponentials, powers and sinusoids.")
    return line


@lru_cache(maxsize=64)
def _delays(function: sp.Expr) -> list[_Term]:
    return [(lead, 0, part) for lead, part in by_lead(function).items()]


@lru_cache(maxsize=64)
def _switching_times(function: sp.Expr) -> list[sp.Expr]:
    """In u(1 - |t|), each sign of the inner bar gives one."""
    times = []
    for part in sp.ordered(function.atoms(*SWITCHES, sp.DiracDelta)):
        bars = [bar for bar in part.args[0].atoms(sp.Abs) if bar.has(tau)][:_MAX_NESTED_BARS]
        for signs in product((1, -1), repeat=len(bars)):
            unbarred = {bar: sign * bar.args[0] for bar, sign in zip(bars, signs, strict=True)}
            slope, offset = _line(part.args[0].xreplace(unbarred), tau)
            if slope != 0:
                times.append(-offset / slope)
            elif isinstance(part, sp.DiracDelta):
                raise UnsupportedError("An impulse needs the time in its argument.")
    ORDER.check(len(set(times)))
    return times


@lru_cache(maxsize=256)
def _modes(formula: sp.Expr) -> list[_Term]:
    """Give the modes of a formula with no steps or bars. Rates that are written differently stay apart."""
    if not formula.has(tau):
        return [] if formula == 0 else [(sp.S.Zero, 0, formula)]
    if formula == tau:
        return [(sp.S.Zero, 1, sp.S.One)]
    if formula.is_Add:
        return _gathered(mode for term in formula.args for mode in _modes(term))
    if formula.is_Mul:
        return reduce(_product, map(_modes, formula.args))
    if isinstance(formula, sp.cos | sp.sin | sp.cosh | sp.sinh):
        return _modes(formula.rewrite(sp.exp, deep=False))
    base, exponent = formula.as_base_exp()
    if not base.has(tau):
        slope, offset = _line(exponent, tau)
        return [(sp.log(base) * slope, 0, base**offset)]
    if exponent.is_Integer and exponent != 1:
        ORDER.check(abs(int(exponent)))
        modes = _modes(base)
        if exponent > 0:
            return reduce(_product, [modes] * int(exponent))
        if len(modes) == 1 and modes[0][1] == 0:
            return [(modes[0][0] * exponent, 0, modes[0][2] ** exponent)]
    raise UnsupportedError("The formula is not a sum of exponentials, powers and sinusoids.")


def _product(left: list[_Term], right: list[_Term]) -> list[_Term]:
    return _gathered((p + q, i + j, a * b) for p, i, a in left for q, j, b in right)


def _gathered(modes: Iterable[_Term]) -> list[_Term]:
    weights: dict[tuple[sp.Expr, int], list[sp.Expr]] = {}
    for rate, power, weight in modes:
        weights.setdefault((rate, power), []).append(weight)
        # Each side of a filter may have the greatest order, and each sinusoid is two modes.
        ORDER.check(len(weights) // 4)
    return [(rate, power, sp.Add(*own)) for (rate, power), own in weights.items()]
