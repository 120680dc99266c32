"""Splits a polynomial into its factors left of, on and right of the imaginary axis.

Orders one and two need no roots: s^4 + c1 s^2 + c0 has the factor s^2 + b1 s + b0, with b0 = sqrt(c0) and b1 = sqrt(2
b0 - c1). A square root with parameters is a free letter, whose square is put in only to shorten a result.
"""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from wiener_sym._algebra.axis.butterworth import left_pieces
from wiener_sym._algebra.axis.real_parts import is_rational_formula, root_of
from wiener_sym._algebra.axis.sides import IMAGINARY_AXIS, on_circle, sides_of_roots
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NONNEGATIVE, POSITIVE
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import MAX_BITS_UNDER_ROOTS, Row
from wiener_sym._algebra.named.forms import algebraic_root, is_named
from wiener_sym._algebra.named.wrappers import HeldRoot
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import Scalar, plain_expr
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly, product
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._algebra.sided.sorting import CoefficientOnSide, RootSorter, Sides
from wiener_sym._errors import ModelError
from wiener_sym._symbols import CONTINUOUS


@dataclass(frozen=True)
class AxisSides(Sides):
    """A polynomial in w = 1/s as inside(w) circle(w) outside(-w). The part on the axis is ``circle``.

    Where inside and outside are one polynomial, ``pieces`` may have its factors of degree one and two.
    """

    pieces: tuple[Poly, ...] = ()

    @classmethod
    def all_on(cls, side: Side, factor: Poly) -> Sides:
        if side is Side.OUTSIDE:
            return cls(outside=factor.reflected())
        return cls(inside=factor) if side is Side.INSIDE else cls(circle=factor)

    def factors(self, parent: Poly, power: int) -> tuple[Factor, Factor, Factor]:
        return (
            Factor(self.inside, power, parent, None, self.pieces),
            Factor(self.circle, power, parent, None),
            Factor(self.outside, power, parent.reflected(), None, self.pieces),
        )

    @property
    def outside_as_given(self) -> Poly:
        return self.outside.reflected()

    @property
    def delay(self) -> int:
        return 0


class AxisSorter(RootSorter):
    boundary = IMAGINARY_AXIS

    def _of_mirror_image(self, found: Sides, factor: Poly) -> Sides:
        return AxisSides(found.outside, found.circle, found.inside)

    def _of_halves(self, half: Poly) -> tuple[Sides, Sides]:
        return AxisSides(half), AxisSides(half, UNIT, half)

    def _find(self, factor: Poly) -> Sides:
        if not parameters_of(*factor):
            return self._of_numbers(factor)
        if not factor.is_even:
            return self._of_parameters(factor)
        is_clear = self._has_one_sign(factor) or self._kept_positive(on_circle(cleared(factor))) is not None
        return self._of_even(factor) if is_clear else AxisSides(circle=factor)

    def _has_one_sign(self, even: Poly) -> bool:
        """Say whether the terms in omega^2 are proved to agree in sign.

        If so, rule out the one possible root, omega = 0.
        """
        terms = even.deflated(2).reflected()
        if agree := all(self.conditions.proves(term, NONNEGATIVE) for term in terms):
            self.conditions.require(terms.leading, POSITIVE, f"no root may lie on {IMAGINARY_AXIS.name}")
        return agree

    def _of_numbers(self, factor: Poly) -> Sides:
        found = sides_of_roots(factor)
        if len(set(found)) == 1:
            return AxisSides.all_on(found[0], factor)
        left, on, right = map(found.count, Side)
        if factor.is_even and not on:
            return self._of_even(factor)
        if factor.degree == 2 and _suits_radicals(factor):
            return self._of_opposite_signs(factor)
        whole = cleared(factor)
        inside = LeftCoefficient.factor_of(whole, left)
        if on:
            return AxisSides(inside, AxisCoefficient.factor_of(whole, on), inside)
        return AxisSides(inside, UNIT, LeftCoefficient.factor_of(whole.reflected(), right))

    def _of_parameters(self, factor: Poly) -> Sides:
        if side := IMAGINARY_AXIS.common_side(factor, self.conditions, presume=self._presume):
            return AxisSides.all_on(side, factor)
        if factor.degree == 2 and IMAGINARY_AXIS.settles([-factor[2]], self.conditions, presume=self._presume):
            return self._of_opposite_signs(factor)
        raise IMAGINARY_AXIS.no_common_side(factor, self.conditions)

    def _of_opposite_signs(self, quadratic: Poly) -> Sides:
        half = quadratic[1] / 2
        root = self._root(half * half - quadratic[2])
        return AxisSides(Poly([1, root + half]), UNIT, Poly([1, root - half]))

    def _of_even(self, factor: Poly) -> Sides:
        """Split B(s) B(-s), which has no root on the axis. Up to order two, comparing coefficients gives B."""
        if factor.degree > 4 and (pieces := left_pieces(factor, self.conditions)):
            return AxisSides(product(pieces), UNIT, product(pieces), pieces=pieces)
        if factor.degree > 4 or not _suits_radicals(factor):
            inside = LeftCoefficient.factor_of(cleared(factor), factor.degree // 2)
        elif factor.degree == 2:
            inside = Poly([1, self._root(-factor[2])])
        else:
            last = self._root(factor[4])
            inside = Poly([1, self._root(2 * last - factor[2]), last])
        return AxisSides(inside, UNIT, inside)

    def _root(self, value: Scalar) -> Scalar:
        """Take a square root, and keep it whole if it has parameters or the field has no room for it."""
        if self._admit_radical(Poly([value]), 2):
            return algebraic_root(value)
        root = root_of(value, self.conditions)
        return scalar(root if is_rational_formula(root) else HeldRoot.named(2, [root, plain_expr(value)]))


def _suits_radicals(factor: Poly) -> bool:
    return factor.height <= MAX_BITS_UNDER_ROOTS and not any(map(is_named, factor))


class LeftCoefficient(CoefficientOnSide):
    """Coefficient j, from the highest power down, of the product of s - p over the row's roots p left of the axis."""

    letter = "b"
    boundary, side = IMAGINARY_AXIS, Side.INSIDE

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        function = RationalFunction.ratio(Poly(scalars(rows[0])), time=CONTINUOUS)
        sorter, inside = AxisSorter(Conditions.for_numbers(), [], presume=False), UNIT
        for factor, power in function.zeros:
            inside *= sorter.sides(factor).inside ** power
        if 2 * inside.degree != len(rows[0]) - 1:
            raise ModelError("These values put a root on the imaginary axis, which the formula's conditions exclude.")
        return written(inside[int(index)], Conditions.for_numbers())


class AxisCoefficient(CoefficientOnSide):
    """Coefficient j, from the highest power down, of the product of s - p over the row's roots p on the axis."""

    letter = "a"
    boundary, side = IMAGINARY_AXIS, Side.ON
