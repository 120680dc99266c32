"""A fraction in s whose denominator comes in two parts, over exact scalars or balls. No root is needed here."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import NamedTuple

from flint import arb, arb_mat

from wiener_sym._algebra.named.constant import Row, balls_of
from wiener_sym._algebra.named.forms import row_of
from wiener_sym._algebra.numeric.balls import Ball, solve_balls
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.polynomial import Poly


class Fraction(NamedTuple):
    """top / (own * other). All three run from the constant term up in powers of s, and the last two are monic."""

    top: Poly
    own: Poly
    other: Poly

    @property
    def rows(self) -> tuple[Row, ...]:
        """The three polynomials as the data of a named constant, from the highest power down."""
        return tuple(row_of(poly)[::-1] for poly in self)

    @classmethod
    def in_balls(cls, rows: Sequence[Row]) -> Fraction:
        return cls(*(Poly(balls_of(row[::-1])) for row in rows[:3]))

    def polynomial_part(self) -> Poly:
        is_proper = self.top.degree < self.own.degree + self.other.degree
        return Poly() if is_proper else self.top // (self.own * self.other)

    def numerator(self) -> Poly:
        """Return the numerator of the partial fraction over ``own``."""
        top, own, other = self
        if own.degree == 0:
            return Poly()
        if not isinstance(own.leading, Ball):
            return top % own * other.inverse_modulo(own) % own
        columns = _multiples(other, own)
        matrix = [[arb(column[power]) for column in columns] for power in range(own.degree)]
        rest = top % own
        return Poly(solve_balls(matrix, [arb(rest[power]) for power in range(own.degree)]))

    def numerator_ahead(self, lead: arb) -> Poly:
        """Enclose the numerator over ``own`` of exp(s lead) times the fraction. Modulo ``own``, s is a matrix."""
        top, size = self.numerator(), self.own.degree
        if lead.is_zero():
            return top
        times_s = arb_mat([[column[power] for column in _multiples(Poly([0, 1]), self.own)] for power in range(size)])
        return Poly(((times_s * lead).exp() * arb_mat([[top[power]] for power in range(size)])).entries())


def _multiples(poly: Poly, modulus: Poly) -> list[Poly]:
    """Return poly, s poly, s^2 poly, ... modulo a polynomial, as many as its degree."""
    found = [poly % modulus]
    while len(found) < modulus.degree:
        found.append(found[-1].shifted(1) % modulus)
    return found


def by_powers_of_time(top: Poly, factor: Poly, power: int) -> list[Poly]:
    """Return the U_j in top/factor^power = sum of (-d/ds)^j (U_j/factor).

    Term j is t^j times the time function of U_j/factor.
    """
    tops = []
    for j in reversed(range(power)):
        slope = (factor.derivative() ** j).scaled(ONE * factorial(j))
        tops.append(top % factor * slope.inverse_modulo(factor) % factor)
        top = (top - _differentiated(tops[-1], factor, j)) // factor
    return tops[::-1]


def over_one_power(tops: Sequence[Poly], factor: Poly) -> Poly:
    """Undo ``by_powers_of_time``."""
    total = Poly()
    for j, top in enumerate(tops):
        total = total * factor + _differentiated(top, factor, j)
    return total


def _differentiated(top: Poly, factor: Poly, count: int) -> Poly:
    """Return the numerator of (-d/ds)^count (top/factor)."""
    for power in range(1, count + 1):
        top = (top * factor.derivative()).scaled(ONE * power) - top.derivative() * factor
    return top


def moved(poly: Poly, step: Scalar) -> Poly:
    """Return the polynomial at s + step."""
    return Poly(poly.taylor(step, poly.degree + 1))
