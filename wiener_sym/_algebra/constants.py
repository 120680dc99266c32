"""The named constants. A row c lists the coefficients of c[0] + c[1] z^-1 + ... unless said otherwise."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from flint import acb, acb_poly, arb, ctx

from wiener_sym._algebra import recursions
from wiener_sym._algebra.balls import ball, refine
from wiener_sym._algebra.constant import Constant, Row, real_balls
from wiener_sym._algebra.enclosures import Side, locate, primitive, root_balls
from wiener_sym._algebra.polynomial import Poly
from wiener_sym._errors import UndecidedError


def is_palindrome(row: Row) -> bool:
    return all(a == b for a, b in zip(row, reversed(row), strict=True))


def _factor_on(side: Side, row: Row) -> list[arb]:
    row, reciprocal = primitive(row), is_palindrome(row)
    roots = zip(locate(row, reciprocal), root_balls(row, reciprocal), strict=True)
    chosen = [value for root, value in roots if root.side is side]
    return [c.real for c in reversed(acb_poly.from_roots(chosen).coeffs())]


class FactorCoefficient(Constant):
    """The coefficient of z^-j in the product of 1 - p/z over the row's roots p inside the unit circle."""

    letter = "b"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return _factor_on(Side.INSIDE, rows[0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        from wiener_sym._algebra.substitution import factor_coefficient

        return factor_coefficient(int(index), rows[0])


class CircleCoefficient(Constant):
    """The coefficient of z^-j in the product of 1 - p/z over the row's roots p on the unit circle."""

    letter = "t"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return _factor_on(Side.ON, rows[0])


class FactorGain(Constant):
    """g in row = g z^-m I(1/z) O(z), where I and O start with 1 and have the inside and outside roots."""

    letter = "g"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [ball(rows[0][0]) / _factor_on(Side.INSIDE, rows[0][::-1])[-1]]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        from wiener_sym._algebra.substitution import factor_gain

        return factor_gain(rows[0])

    @property
    def has_radicals(self) -> bool:
        """Square roots serve for a spectrum of order one or two. Such a row is always made positive."""
        return len(self.rows[0]) in (3, 5) and is_palindrome(self.rows[0])


class Root(Constant):
    """Root number j of the row, counted from 1 by modulus and then angle."""

    letter = "p"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [acb(0), *root_balls(primitive(rows[0]), None)]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        from wiener_sym._algebra.substitution import root

        return root(int(index), rows[0])

    @classmethod
    def like(cls, root: sp.CRootOf) -> Constant:
        """SymPy's root under our name. SymPy counts the roots in another order, and is slow to refine one."""
        row = primitive(tuple(root.poly.all_coeffs()))

        def attempt() -> int | None:
            radius = sp.Rational(1, 2 ** (ctx.prec // 16))
            near = ball(root.eval_rational(radius, radius)) + ball(radius) * acb(arb(0, 1), arb(0, 1))
            places = [place for place, own in enumerate(root_balls(row, None), 1) if own.overlaps(near)]
            return places[0] if len(places) == 1 else None

        place = refine(attempt)
        if place is None:
            raise UndecidedError("A CRootOf cannot be told from the other roots of its polynomial.")
        return cls.named(place, row)

    def in_real_constants(self) -> sp.Expr:
        """Exact arithmetic takes every constant for real, so a complex root enters it as modulus and angle."""
        if not self.is_number or self.is_real:
            return self
        roots = locate(primitive(self.rows[0]), None)
        own = roots[int(self.index) - 1].ball
        above = own if own.imag > 0 else own.conjugate(exact=True)
        place = next(place for place, root in enumerate(roots, 1) if root.ball.overlaps(above))
        angle = Angle.named(place, *self.rows)
        return Modulus.named(place, *self.rows) * (sp.cos(angle) + (sp.I if above is own else -sp.I) * sp.sin(angle))

    def _eval_is_real(self) -> bool | None:
        return locate(primitive(self.rows[0]), None)[int(self.index) - 1].is_real if self.is_number else None

    _eval_is_extended_real = _eval_is_real

    def _eval_Abs(self) -> sp.Expr | None:
        return Modulus.named(self.index, *self.rows) if self.is_number else None


class Modulus(Constant):
    """The modulus of root number j of the row."""

    letter = "rho"
    is_nonnegative = True

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        from wiener_sym._algebra.substitution import modulus

        return modulus(int(index), rows[0])

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [abs(root) for root in Root.enclose_family(*rows)]


class Angle(Constant):
    """The angle of root number j of the row."""

    letter = "theta"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [root.arg() for root in Root.enclose_family(*rows)]


class _OfMode(Constant):
    is_real = True

    @property
    def clan(self) -> tuple[Any, ...]:
        return (type(self),)


class Amplitude(_OfMode):
    """A in the term A n^j p^n of the sequence of z^-d P/(E O), or A n^j |p|^n cos(n arg p + phi) for a pair.

    The rows are P, E, O in powers of z, and (d, p, the multiplicity of p).
    """

    letter = "A"

    @classmethod
    def weights(cls, *rows: Row) -> list[acb]:
        delay, pole, multiplicity = rows[3]
        top, inner, outer = (Poly(real_balls(row)) for row in rows[:3])
        return recursions.mode_weights(top, inner, outer, int(delay), ball(pole), int(multiplicity))

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [w.real if ball(rows[3][1]).imag.is_zero() else 2 * abs(w) for w in cls.weights(*rows)]


class Phase(_OfMode):
    """phi beside the Amplitude of the same rows, between -pi and pi up to whole turns."""

    letter = "phi"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        # arg jumps on the negative axis, where a ball would never shrink.
        return [(-w).arg() + arb.pi() if _near_negative_axis(w) else w.arg() for w in Amplitude.weights(*rows)]


def _near_negative_axis(value: acb) -> bool:
    return bool(value.real < 0 and value.imag.contains(0))


class _OfTwoSided(Constant):
    """Its rows are P, E, O in powers of z, and (d,): the function z^-d P/(E O), poles of E causal."""

    is_real = True

    @staticmethod
    def parts(rows: Sequence[Row]) -> tuple[Poly, Poly, Poly, int]:
        top, inner, outer = (Poly(real_balls(row)) for row in rows[:3])
        return top, inner, outer, int(rows[3][0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        from wiener_sym._algebra.substitution import of_two_sided

        return of_two_sided(cls, int(index), rows)


class Sample(_OfTwoSided):
    """The function's sequence at lag j."""

    letter = "s"

    def enclosure(self) -> acb:
        lag = int(self.index)
        return acb(recursions.samples(*self.parts(self.rows), range(lag, lag + 1))[0])


class CausalCoefficient(_OfTwoSided):
    """The coefficient of z^-j in C, where C/E is the function's causal part."""

    letter = "c"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [*recursions.causal_numerator(*cls.parts(rows)), *[0] * (len(rows[0]) + len(rows[1]))]


class CausalEnergy(_OfTwoSided):
    """The sum of the squares of the function's sequence over n >= 0."""

    letter = "W"
    stands_alone = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [recursions.causal_energy(*cls.parts(rows))]


class NormalSolution(Constant):
    """Entry j of h in the normal equations R h = r. The rows are the lags, R at their distances, and r."""

    letter = "h"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        lags, correlations, right = [int(lag) for lag in rows[0]], real_balls(rows[1]), real_balls(rows[2])
        if recursions.are_consecutive(lags):
            return recursions.solve_toeplitz(correlations, right)
        return recursions.solve_balls(recursions.normal_matrix(lags, correlations), right)


class Reflection(Constant):
    """Reflection coefficient number j, from 1, of the autocorrelation in the row."""

    letter = "kappa"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [0, *(stage.reflection for stage in recursions.levinson_durbin(real_balls(rows[0])))]


class CircleMinimum(Constant):
    """The least value on the unit circle of the spectrum whose coefficients are the row."""

    letter = "mu"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        from wiener_sym._algebra.substitution import circle_minimum

        return [circle_minimum(rows[0])]


class Guarded(Constant):
    """The one real number in its row, whose terms cancel in more digits than SymPy's ``N`` would recover.

    In a condition it may hold parameters, and imaginary terms that cancel.
    """

    letter = "v"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return real_balls(rows[0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        from wiener_sym._algebra.substitution import is_zero

        return sp.S.Zero if is_zero(rows[0][0]) else cls.named(index, *rows)


class Held(Constant):
    """The one formula in its row, kept out of the arithmetic until the result is written."""

    letter = "f"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [ball(rows[0][0])]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return rows[0][0]
