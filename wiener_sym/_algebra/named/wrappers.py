"""Named constants that only wrap a formula, to keep SymPy or the arithmetic from taking it apart."""

from collections.abc import Sequence

import sympy as sp
from flint import acb

from wiener_sym._algebra.named.constant import Constant, Row, balls_of
from wiener_sym._algebra.numeric.balls import Ball, accurate_ball, ball
from wiener_sym._algebra.numeric.conjugates import conjugated
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.fractions import denominator_of, numerator_of
from wiener_sym._algebra.scalars.inspection import generators_of
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar


class Guarded(Constant):
    """The one number in its row, whose terms cancel in more digits than SymPy's ``N`` would recover.

    In a condition it is real, and may hold parameters and imaginary terms that cancel.
    """

    letter = "v"

    @property
    def is_complex_valued(self) -> bool:
        return super().is_complex_valued and not self.free_symbols

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return balls_of(rows[0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        (number,) = rows[0]
        is_zero = accurate_ball(number, 16).contains(0) and scalar(number) == 0
        return sp.S.Zero if is_zero else cls.named(index, *rows)


class RealPart(Constant):
    """The real part of the one formula in its row.

    It marks a power that is real for reasons that neither the field nor SymPy can see.
    """

    letter = "Q"
    is_real = True

    @property
    def letter_key(self) -> tuple[object, ...]:
        return (type(self),)

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [ball(rows[0][0]).real]


class Held(Constant):
    """The one formula in its row, kept out of the arithmetic until the result is written."""

    letter = "y"

    def conjugated(self) -> Constant:
        return self.named(0, map(conjugated, self.rows[0]))

    def _eval_is_real(self) -> None:
        """A held formula is never known to be real, because it may hold the root of a negative number."""

    def enclosure(self) -> acb:
        return ball(self.rows[0][0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return rows[0][0]


class HeldRoot(Held):
    """A positive root, whose index is its degree. Its row has the root and then that power, which shortens a result.

    Arithmetic treats it as a letter of its own. Rationalising a denominator would multiply by a conjugate that can
    vanish where nothing else does.
    """

    @property
    def degree(self) -> int:
        return int(self.index)


class HeldWave(Held):
    """An exponential, a sine or a cosine of a shift. A result is written with the terms in each gathered."""


def held_roots_in(value: Scalar) -> list[HeldRoot]:
    """List the held roots of a value, each before those that stand under it."""
    roots = [generator for generator in generators_of(value) if isinstance(generator, HeldRoot)]
    return sorted(roots, key=lambda root: not root.rows[0][1].has(HeldRoot))


def with_squares_worked_out(value: Scalar) -> Scalar:
    """Above and below the line, no root is left with a power that reaches its degree."""
    if not held_roots_in(value):
        return value
    return _reduced(numerator_of(value)) / _reduced(denominator_of(value))


def _reduced(value: Scalar) -> Scalar:
    """Work out the squares in a value that has no root in its denominator."""
    for root in held_roots_in(value):
        if (powers := polynomial_in(numerator_of(value), root)).degree >= root.degree:
            lower = Poly(powers.deflated(root.degree, phase)(scalar(root.rows[0][1])) for phase in range(root.degree))
            return _reduced(lower(scalar(root)) / denominator_of(value))
    return value
