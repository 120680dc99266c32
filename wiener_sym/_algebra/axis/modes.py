"""The time function of one partial fraction: powers of t, times an exponential, times a sine or a cosine."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, factorial
from typing import NamedTuple

import sympy as sp
from flint import acb, acb_poly

from wiener_sym._algebra.axis.fractions import Fraction, by_powers_of_time, over_one_power
from wiener_sym._algebra.axis.real_parts import is_rational_formula, named_roots, root_of
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONPOSITIVE
from wiener_sym._algebra.facts.writing import signed_term, written
from wiener_sym._algebra.named.constant import Constant, Row, balls_of
from wiener_sym._algebra.named.forms import algebraic_root, as_one_atom, is_named, shortest
from wiener_sym._algebra.named.wrappers import HeldWave
from wiener_sym._algebra.numeric.balls import Ball
from wiener_sym._algebra.numeric.enclosures import root_balls
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.fractions import front_factor
from wiener_sym._algebra.scalars.inspection import algebraic_degree, is_algebraic, parameters_of
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor, RootInS, centre_and_spread, placed_in_parent

_MAX_DEGREE_FOR_ANOTHER_ROOT = 2


def monic_in_s(factor: Factor) -> Poly:
    """Return the factor's polynomial in powers of s. The constant factor 1 stands for s."""
    return factor.poly.reversed(max(factor.poly.degree, 1))


class Modes(NamedTuple):
    """The sum of t^j times the time function of tops[j]/factor, in powers of s, for a factor of degree one or two."""

    factor: Poly
    tops: list[Poly]

    @classmethod
    def of(cls, top: Poly, factor: Factor) -> Modes:
        return cls(monic_in_s(factor), by_powers_of_time(top, monic_in_s(factor), factor.power))

    @property
    def numerator(self) -> Poly:
        return over_one_power(self.tops, self.factor)

    def ahead(self, lead: sp.Expr, conditions: Conditions) -> Modes:
        """Return the modes of g(t + lead). Each exponential, sine and cosine of the lead is kept whole."""
        growth, step, tops = self._exponential(lead, conditions), scalar(lead), self.tops
        mixed = (
            sum((top.scaled(comb(j, i) * step ** (j - i)) for j, top in enumerate(tops[i:], i)), Poly())
            for i in range(len(tops))
        )
        return self._replace(tops=[top * growth % self.factor for top in mixed])

    def _exponential(self, lead: sp.Expr, conditions: Conditions) -> Poly:
        """Return the polynomial that equals exp(s lead) at the factor's roots."""
        if self.factor.degree == 1:
            return Poly([_wave(sp.exp(written(-self.factor[0], conditions) * lead))])
        centre, rate, divisor, is_real = self._roots(conditions)
        even, odd = (sp.cosh, sp.sinh) if is_real else (sp.cos, sp.sin)
        # A rate that may turn out imaginary stays beside its sine, so that each letter stands for a real number.
        slope = _wave(odd(rate * lead)) / divisor if rate.is_number else _wave(odd(rate * lead) / rate)
        growth = _wave(sp.exp(written(centre, conditions) * lead))
        return Poly([_wave(even(rate * lead)) - centre * slope, slope]).scaled(growth)

    def _roots(self, conditions: Conditions) -> tuple[Scalar, sp.Expr, Scalar, bool]:
        """Return the roots' centre, their distance from it as a formula and as a scalar, and whether they are real."""
        centre, spread = centre_and_spread(self.factor.reversed())
        is_real = conditions.proves(spread, NONPOSITIVE)
        square = -spread if is_real else spread
        rate = root_of(square, conditions)
        if is_algebraic(square) and algebraic_degree(square, *self.tops[0]) <= _MAX_DEGREE_FOR_ANOTHER_ROOT:
            return centre, rate, algebraic_root(square), is_real
        return centre, rate, scalar(rate) if is_rational_formula(rate) else as_one_atom(rate), is_real

    def expr(self, time: sp.Expr, conditions: Conditions) -> sp.Expr:
        powers = [time**j for j in range(len(self.tops))]

        def in_time(weights: list[Scalar]) -> sp.Expr:
            return _weighted(weights, powers, conditions)

        if self.factor.degree == 1:
            return in_time([top[0] for top in self.tops]) * sp.exp(written(-self.factor[0], conditions) * time)
        centre, rate, divisor, is_real = self._roots(conditions)
        middle = written(centre, conditions)
        evens, odds = [top[1] for top in self.tops], [top(centre) / divisor for top in self.tops]
        if not is_real:
            shapes = [power * wave(rate * time) for wave in (sp.cos, sp.sin) for power in powers]
            return sp.exp(middle * time) * _weighted(evens + odds, shapes, conditions)
        pairs = list(zip(evens, odds, strict=True))
        weights = {sign: in_time([(even + sign * odd) / 2 for even, odd in pairs]) for sign in (1, -1)}
        return sp.Add(*(weight * sp.exp((middle + sign * rate) * time) for sign, weight in weights.items()))


def _wave(formula: sp.Expr) -> Scalar:
    return scalar(formula if formula.is_Rational else HeldWave.named(0, [formula]))


def _weighted(weights: Sequence[Scalar], shapes: Sequence[sp.Expr], conditions: Conditions) -> sp.Expr:
    """Write the sum of the products, with what the weights share in front if that is shorter."""

    def total(front: Scalar) -> sp.Expr:
        terms = (signed_term(w / front, shape, conditions) for w, shape in zip(weights, shapes, strict=True))
        return written(front, conditions) * sp.Add(*terms)

    live = [weight for weight in weights if weight != 0]
    if len(live) < 2 or not parameters_of(*live) or any(map(is_named, live)):
        return total(ONE)
    return shortest([total(ONE), total(front_factor(Poly(live)) or ONE)])


def named_modes(fraction: Fraction, factor: Factor, time: sp.Expr) -> sp.Expr:
    """Write the modes of a factor whose roots have no formula. With parameters, no root is known to be real."""
    top, _, other = fraction.rows
    if parameters_of(*factor.poly):
        places, row = placed_in_parent(Factor(factor.poly))
        family, shapes = Residue, [sp.exp(root * time) for root in RootInS.family(places, row)]
    else:
        places, row = placed_in_parent(factor)
        family = ModeWeight
        shapes = [
            sp.exp(rate * time) * (sp.sin if sign < 0 else sp.cos)(frequency * time)
            for rate, frequency, sign in named_roots(factor)
        ]
    terms = [time**j * shape for shape in shapes for j in range(factor.power)]
    weights = family.family(range(1, len(terms) + 1), top, other, row, map(sp.Integer, (factor.power, *places)))
    return sp.Add(*(weight * term for weight, term in zip(weights, terms, strict=True)))


def _weights(rows: Sequence[Row]) -> list[tuple[acb, acb]]:
    """List each root with the weight of t^j exp(root t), for each j in turn."""
    top, other = (Poly(balls_of(row[::-1])) for row in rows[:2])
    (power, *places), all_roots = map(int, rows[3]), root_balls(rows[2])
    roots, found = [all_roots[place - 1] for place in places], []
    for root in roots:
        beside = Poly(acb_poly.from_roots([each - root for each in roots if each is not root] * power).coeffs())
        above, below = Poly(top.taylor(root, power)), Poly(other.taylor(root, power)) * beside.truncated(power)
        series = above.series_over(below, power)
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


class ModeWeight(Constant):
    """A ``Residue`` in real form: the cosine's weight for a root above the real axis, the sine's for one below."""

    letter = "A"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        real = (w.real if p.imag.is_zero() else 2 * (w.real if p.imag > 0 else w.imag) for p, w in _weights(rows))
        return [acb(0), *real]
