"""Splits a polynomial into its factors inside, on and outside the unit circle, once ``sides`` has placed the roots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod

import sympy as sp
from flint import acb_poly

from wiener_sym._algebra.circle import sides
from wiener_sym._algebra.circle.positivity import margins, require_on_circle
from wiener_sym._algebra.circle.sides import Side
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import NEGATIVE, POSITIVE
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import (
    MAX_BITS_UNDER_ROOTS,
    Constant,
    Gain,
    Row,
    has_complex_values,
    is_hermitian,
)
from wiener_sym._algebra.named.forms import algebraic_root, compact, held, is_named, row_of
from wiener_sym._algebra.numeric.balls import Ball, ball
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Scalar
from wiener_sym._algebra.scalars.inspection import algebraic_degree, conjugate, is_algebraic, parameters_of, sign_of
from wiener_sym._algebra.scalars.low_order_factors import factor_by_gain, gain_by_square_roots, has_short_cut
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import Powers, RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._errors import ModelError, UndecidedError

# Square roots are multiplied out while the field's degree stays this small, and kept whole beyond.
_MAX_TOWER_DEGREE = 16


@dataclass(frozen=True)
class Sides:
    """A polynomial in 1/z as scale z^-d inside(1/z) circle(1/z) outside(z), where d is the degree of ``outside``."""

    inside: Poly = UNIT
    circle: Poly = UNIT
    outside: Poly = UNIT
    scale: Scalar = ONE

    def inflated(self, stride: int) -> Sides:
        inside, circle, outside = (part.inflated(stride) for part in (self.inside, self.circle, self.outside))
        return Sides(inside, circle, outside, self.scale)

    def factors(self, parent: Poly, power: int) -> tuple[Factor, Factor, Factor]:
        """The three parts, each knowing which of the parent's roots it has."""
        return (
            Factor(self.inside, power, parent),
            Factor(self.circle, power, parent, self.inside.degree),
            Factor(self.outside, power, parent.time_reversed()),
        )

    @property
    def outside_as_given(self) -> Poly:
        """In the variable of the polynomial that was split, which is scale times it and the other two parts."""
        return self.outside.reversed()

    @property
    def delay(self) -> int:
        return self.outside.degree

    @classmethod
    def all_on(cls, side: Side, factor: Poly) -> Sides:
        if side is Side.OUTSIDE:
            return cls(outside=factor.time_reversed(), scale=factor.leading)
        return cls(inside=factor) if side is Side.INSIDE else cls(circle=factor)


class RootSorter:
    """Splits irreducible factors by side, and records in ``conditions`` what keeps the roots there.

    ``functions`` are all those whose factors will be sorted, the observed spectrum first if there is one.
    """

    boundary = sides.CIRCLE

    def __init__(self, conditions: Conditions, functions: Sequence[RationalFunction], *, presume: bool) -> None:
        self.conditions, self._presume = conditions, presume
        shapes = [p for f in functions if f for p in (f.top.normalised(), *(factor for factor, _ in f.poles))]
        # Rationalising a denominator that holds a parameter would add poles that are not really there.
        symbolic = any(parameters_of(*shape) for shape in shapes)
        self._tower_degree = _MAX_TOWER_DEGREE if symbolic else algebraic_degree(*(c for p in shapes for c in p))
        self._spectrum = functions[0] if functions else None
        self._known: dict[Poly, Sides] = {}

    def sides(self, factor: Poly) -> Sides:
        if factor not in self._known:
            found = self._known[factor] = self._find(factor)
            if not factor.is_self_reciprocal:
                inside, outside = found.outside.conjugated(), found.inside.conjugated()
                scale = conjugate(found.scale / factor.leading)
                self._known[factor.mirrored()] = Sides(inside, found.circle, outside, scale)
        return self._known[factor]

    def paired(self, powers: Powers) -> Powers:
        """A factor with parameters and roots on both sides is joined with its mirror image, if that is there too.

        How many of its own roots are inside may vary, but the product is a spectrum, and has half of them there.
        """
        joined = dict(powers)
        for factor, power in (pair for pair in powers if pair[0].degree > 2 and parameters_of(*pair[0])):
            mirror = self.boundary.mirrored(factor)
            if mirror == factor or joined.get(mirror) != power or factor not in joined:
                continue
            if not sides.common_side(factor, self.conditions.copy(), self.boundary, presume=self._presume):
                del joined[factor], joined[mirror]
                joined[factor * mirror] = power
        return tuple(joined.items())

    def with_poles_paired(self, function: RationalFunction) -> RationalFunction:
        poles = self.paired(function.poles)
        return function if len(poles) == len(function.poles) else replace(function, poles=poles)

    def _find(self, factor: Poly) -> Sides:
        if (stride := factor.stride) > 1:
            return self.sides(factor.deflated(stride)).inflated(stride)
        if not parameters_of(*factor):
            return self._of_numbers(factor)
        return self._of_reciprocal_pairs(factor) if factor.is_self_reciprocal else self._of_parameters(factor)

    def _of_numbers(self, factor: Poly) -> Sides:
        found = sides.sides_of_roots(factor)
        if len(set(found)) == 1:
            return Sides.all_on(found[0], factor)
        inside, on, outside = map(found.count, Side)
        whole = cleared(factor)
        if on:
            half = named_factor(FactorCoefficient, whole, inside)
            return Sides(
                half, named_factor(CircleCoefficient, whole, on), half.conjugated(), 1 / conjugate(half.leading)
            )
        if factor.is_self_reciprocal:
            return self._of_spectrum(self._as_numerator(factor) or whole.scaled(sign_of(whole(ONE))))
        if factor.degree == 2 and not factor.is_complex and factor.height <= MAX_BITS_UNDER_ROOTS:
            return self._of_parted_pair(factor, sign_of(factor[1]))
        scale = scalar(FactorGain.named(0, row_of(whole))) / whole[0]
        outside_factor = named_factor(FactorCoefficient, whole.reversed(), outside)
        return Sides(named_factor(FactorCoefficient, whole, inside), UNIT, outside_factor, scale)

    def _as_numerator(self, factor: Poly) -> Poly | None:
        """If the factor is the spectrum's whole numerator, its multiple sigma^2 B(1/z) B(z). Otherwise None."""
        spectrum = self._spectrum
        if not spectrum or spectrum.parameters or spectrum.top.normalised() != factor:
            return None
        inside = (
            f.leading**power for f, power in spectrum.poles if sides.usual_side(f, self.conditions) is Side.INSIDE
        )
        multiple = spectrum.top.scaled(conjugate(prod(inside, start=ONE)))
        return multiple.scaled(sign_of(multiple(ONE))) if multiple == multiple.adjoint() else None

    def _admit_radical(self, polynomial: Poly, degree: int) -> bool:
        """Whether the field has room for a radical of this degree. If so, the room is taken."""
        if not all(map(is_algebraic, polynomial)) or self._tower_degree * degree > _MAX_TOWER_DEGREE:
            return False
        if polynomial.height > MAX_BITS_UNDER_ROOTS:
            return False
        self._tower_degree *= degree
        return True

    def _of_spectrum(self, spectrum: Poly) -> Sides:
        """A polynomial that is positive on the circle is gain |B|^2 there, with B's roots inside."""
        order = spectrum.degree // 2
        if has_short_cut(spectrum) and self._admit_radical(spectrum, 2 * order):
            gain = gain_by_square_roots(spectrum, algebraic_root)
        else:
            gain = scalar(FactorGain.named(0, row_of(spectrum)))
        if not is_named(gain):
            inside = factor_by_gain(spectrum, gain)
        else:
            inside = named_factor(
                FactorCoefficient, cleared(spectrum.normalised()) if spectrum.flint else spectrum, order
            )
        return Sides(inside, UNIT, inside.conjugated(), gain / spectrum[0])

    def _of_parted_pair(self, factor: Poly, sign: int) -> Sides:
        """A quadratic with one real root on each side. ``sign`` is that of its middle coefficient."""
        discriminant = factor[1] ** 2 - 4 * factor[2]
        if self._admit_radical(factor, 2):
            gain = (factor[1] + sign * algebraic_root(discriminant)) / 2
        else:
            gain = held((compact(factor[1]) + sign * sp.sqrt(compact(discriminant))) / 2)
        return Sides(Poly([1, factor[2] / gain]), UNIT, Poly([1, 1 / gain]), gain)

    def _of_parameters(self, factor: Poly) -> Sides:
        if side := sides.common_side(factor, self.conditions, presume=self._presume):
            return Sides.all_on(side, factor)
        return self._of_parted_pair(factor, sides.sign_of_parted_pair(factor, self.conditions, presume=self._presume))

    def _of_reciprocal_pairs(self, factor: Poly) -> Sides:
        """Roots in pairs p, 1/p*. Once the circle is kept clear, the factor is a spectrum and is factored as one."""
        if factor.degree == 1:
            return Sides(circle=factor)
        if factor.degree % 2:
            raise UndecidedError("Some roots lie on the unit circle, and how many depends on the parameters.")
        spectrum = self._kept_positive(cleared(factor))
        return Sides(circle=factor) if spectrum is None else self._of_spectrum(spectrum)

    def _kept_positive(self, spectrum: Poly) -> Poly | None:
        """It or its negative, once that is required to be positive on the circle. None if its roots lie there."""
        conditions, boundary = self.conditions, self.boundary
        if spectrum.degree == 2 and sides.pair_is_on_circle(spectrum, conditions, boundary, presume=self._presume):
            return None
        spectrum = spectrum.scaled(conditions.usual_sign(spectrum[spectrum.degree // 2]) or 1)
        if not self._presume and any(conditions.allows([m], NEGATIVE) for m in margins(spectrum, conditions.time)):
            raise sides.undecided_side(spectrum, margins(spectrum, conditions.time), boundary)
        require_on_circle(spectrum, POSITIVE, conditions, f"no root may lie on {boundary.name}")
        return spectrum


def named_factor(family: type[Constant], whole: Poly, degree: int) -> Poly:
    return Poly([1, *scalars(family.family(range(1, degree + 1), row_of(whole)))])


def _factor_on(side: Side, row: Row) -> list[Ball]:
    coefficients = acb_poly.from_roots(sides.roots_on(side, row)).coeffs()[::-1]
    return coefficients if has_complex_values(row) else [c.real for c in coefficients]


class FactorCoefficient(Constant):
    """The coefficient of z^-j in the product of 1 - p/z over the row's roots p inside the unit circle."""

    letter = "b"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _factor_on(Side.INSIDE, rows[0])

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return written(_inside_factor_and_gain(rows[0])[0][int(index)], Conditions())


class CircleCoefficient(Constant):
    """The coefficient of z^-j in the product of 1 - p/z over the row's roots p on the unit circle."""

    letter = "t"

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        return _factor_on(Side.ON, rows[0])


class FactorGain(Gain):
    """What is left of the row after 1 - p/z for each root p inside the unit circle, and 1 - z/p for each outside."""

    letter = "g"
    stands_alone = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        (row,) = rows
        if has_complex_values(row) and is_hermitian(row):
            return [(ball(row[-1]) / _factor_on(Side.INSIDE, row)[-1]).real]
        return [ball(row[0]) / _factor_on(Side.INSIDE, row[::-1])[-1]]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return written(_inside_factor_and_gain(rows[0])[1], Conditions())


def _inside_factor_and_gain(row: Row) -> tuple[Poly, Scalar]:
    function = RationalFunction.ratio(Poly(scalars(row)))
    sorter = RootSorter(Conditions(), [], presume=False)
    inside, gain = UNIT, function.top[0]
    for factor, power in function.zeros:
        parts = sorter.sides(factor)
        if parts.circle.degree > 0:
            raise ModelError("These values put a root on the unit circle, which the formula's conditions exclude.")
        inside, gain = inside * parts.inside**power, gain * parts.scale**power
    return inside, gain
