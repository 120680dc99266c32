"""Named constants that only wrap a formula, to keep SymPy or the arithmetic from taking it apart."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.named.constant import Constant, Row, real_balls
from wiener_sym._algebra.numeric.balls import Ball, accurate_ball, ball
from wiener_sym._algebra.scalars.tower import scalar


class Guarded(Constant):
    """The one real number in its row, whose terms cancel in more digits than SymPy's ``N`` would recover.

    In a condition it may hold parameters, and imaginary terms that cancel.
    """

    letter = "v"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return real_balls(rows[0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        (number,) = rows[0]
        is_zero = accurate_ball(number, 16).contains(0) and scalar(number) == 0
        return sp.S.Zero if is_zero else cls.named(index, *rows)


class Held(Constant):
    """The one formula in its row, kept out of the arithmetic until the result is written."""

    letter = "f"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return [ball(rows[0][0])]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return rows[0][0]
