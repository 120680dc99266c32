"""The time function of one partial fraction: powers of t, times an exponential, times a sine or a cosine."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, factorial
from typing import NamedTuple

import sympy as sp
from flint import acb, acb_poly

from wiener_sym._algebra.axis.fractions import Fraction, by_powers_of_time, over_one_power
from wiener_sym._algebra.axis.real_parts import centre_and_spread, named_roots, root_of
from wiener_sym._algebra.circle.roots import Factor, Root, placed_in_parent
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONPOSITIVE
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant, Row, balls_of
from wiener_sym._algebra.named.forms import algebraic_root, held, row_of, shortest
from wiener_sym._algebra.numeric.balls import Ball
from wiener_sym._algebra.numeric.enclosures import root_balls
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.inspection import algebraic_degree, is_algebraic, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar

_MAX_DEGREE_FOR_ANOTHER_ROOT = 4


class Modes(NamedTuple):
    """For a factor of degree one or two: the sum of t^j times the function of tops[j]/factor, all in powers of s."""

    factor: Poly
    tops: list[Poly]

    @classmethod
    def of(cls, top: Poly, factor: Factor) -> Modes:
        """The constant 1 stands for s."""
        in_s = factor.poly.reversed(max(factor.poly.degree, 1))
        return cls(in_s, by_powers_of_time(top, in_s, factor.power))

    @property
    def numerator(self) -> Poly:
        return over_one_power(self.tops, self.factor)

    def ahead(self, lead: sp.Expr, conditions: Conditions) -> Modes:
        """Those of g(t + lead). Each exponential, sine and cosine of the lead is kept whole."""
        growth, step, tops = self._exponential(lead, conditions), scalar(lead), self.tops
        mixed = (
            sum((top.scaled(comb(j, i) * step ** (j - i)) for j, top in enumerate(tops[i:], i)), Poly())
            for i in range(len(tops))
        )
        return self._replace(tops=[top * growth % self.factor for top in mixed])

    def _exponential(self, lead: sp.Expr, conditions: Conditions) -> Poly:
        """The polynomial that equals exp(s lead) at the factor's roots."""
        if self.factor.degree == 1:
            return Poly([held(sp.exp(written(-self.factor[0], conditions) * lead))])
        centre, spread = centre_and_spread(self.factor.reversed())
        is_real = conditions.proves(spread, NONPOSITIVE)
        even, odd = (sp.cosh, sp.sinh) if is_real else (sp.cos, sp.sin)
        rate = root_of(-spread if is_real else spread, conditions)
        slope = held(odd(rate * lead) / rate)
        return Poly([held(even(rate * lead)) - centre * slope, slope]).scaled(
            held(sp.exp(written(centre, conditions) * lead))
        )

    def expr(self, time: sp.Expr, conditions: Conditions) -> sp.Expr:
        def in_time(weights: list[Scalar]) -> sp.Expr:
            return polynomial_in_time(weights, time, conditions)

        if self.factor.degree == 1:
            return in_time([top[0] for top in self.tops]) * sp.exp(written(-self.factor[0], conditions) * time)
        centre, spread = centre_and_spread(self.factor.reversed())
        is_real = conditions.proves(spread, NONPOSITIVE)
        square = -spread if is_real else spread
        rate, middle = root_of(square, conditions), written(centre, conditions)
        is_small = is_algebraic(square) and algebraic_degree(square, *self.tops[0]) <= _MAX_DEGREE_FOR_ANOTHER_ROOT
        divisor = algebraic_root(square) if is_small else held(rate)
        evens, odds = [top[1] for top in self.tops], [top(centre) / divisor for top in self.tops]
        if not is_real:
            return sp.exp(middle * time) * (in_time(evens) * sp.cos(rate * time) + in_time(odds) * sp.sin(rate * time))
        return sp.Add(
            *(
                in_time([(even + sign * odd) / 2 for even, odd in zip(evens, odds, strict=True)])
                * sp.exp((middle + sign * rate) * time)
                for sign in (1, -1)
            )
        )


def polynomial_in_time(weights: Sequence[Scalar], time: sp.Expr, conditions: Conditions) -> sp.Expr:
    """With its first weight in front, if that is shorter."""
    summed = sp.Add(*(written(weight, conditions) * time**j for j, weight in enumerate(weights)))
    first, *others = [weight for weight in weights if weight != 0] or [None]
    if not others or not parameters_of(first):
        return summed
    rest = sp.Add(*(written(weight / first, conditions) * time**j for j, weight in enumerate(weights)))
    is_safe = all(power.exp > 0 for power in rest.atoms(sp.Pow) if power.exp.is_Rational)
    return shortest([summed, written(first, conditions) * rest]) if is_safe else summed


def named_modes(fraction: Fraction, factor: Factor, time: sp.Expr) -> sp.Expr:
    """For the fraction's ``own`` factor, whose roots have no formula. With parameters, none is known to be real."""
    top, _, other = fraction.rows
    if parameters_of(*factor.poly):
        places, row = range(1, factor.poly.degree + 1), row_of(factor.poly)
        family, shapes = Residue, [sp.exp(root * time) for root in Root.family(places, row)]
    else:
        places, row = placed_in_parent(factor)
        family = Amplitude
        shapes = [
            sp.exp(rate * time) * (sp.sin if sign < 0 else sp.cos)(frequency * time)
            for rate, frequency, sign in named_roots(factor)
        ]
    terms = [time**j * shape for shape in shapes for j in range(factor.power)]
    weights = family.family(range(1, len(terms) + 1), top, other, row, map(sp.Integer, (factor.power, *places)))
    return sp.Add(*(weight * term for weight, term in zip(weights, terms, strict=True)))


def _weights(rows: Sequence[Row]) -> list[tuple[acb, acb]]:
    """Each root with the weight of t^j exp(root t), for each j in turn."""
    top, other = (Poly(balls_of(row[::-1])) for row in rows[:2])
    (power, *places), all_roots = map(int, rows[3]), root_balls(rows[2])
    roots, found = [all_roots[place - 1] for place in places], []
    for root in roots:
        beside = Poly(acb_poly.from_roots([each - root for each in roots if each is not root] * power).coeffs())
        above, below = Poly(top.taylor(root, power)), Poly(other.taylor(root, power)) * beside.truncated(power)
        series = above.scaled(1 / below[0]).series(below.scaled(1 / below[0]), power)
        found += [(root, acb(series[power - 1 - j]) / factorial(j)) for j in range(power)]
    return found


class Residue(Constant):
    """The weight of a term t^j exp(p t) in the time function of N(s) / (D(s) times the product of (s - p)^m).

    The rows are N, D, a polynomial, and m followed by which of its roots are the p. The index counts the terms.
    """

    letter = "r"

    @property
    def is_complex_valued(self) -> bool:
        return True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [acb(0), *(weight for _, weight in _weights(rows))]


class Amplitude(Constant):
    """As ``Residue``, in real form: the cosine's weight for a root above the real axis, the sine's for one below."""

    letter = "A"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        real = (w.real if p.imag.is_zero() else 2 * (w.real if p.imag > 0 else w.imag) for p, w in _weights(rows))
        return [acb(0), *real]
