"""Which side of the unit circle each root is on. This is the one place that decides it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import sympy as sp
from flint import acb_poly, arb

from wiener_sym._algebra.circle.positivity import is_self_reciprocal, located, margins, require_on_circle
from wiener_sym._algebra.circle.stability import stability_margins
from wiener_sym._algebra.facts.conditions import Conditions, Presumption
from wiener_sym._algebra.facts.relations import describe
from wiener_sym._algebra.facts.signs import NEGATIVE, NONPOSITIVE, POSITIVE, Fact
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Constant, Gain, Row, is_palindrome
from wiener_sym._algebra.named.forms import algebraic_root, compact, end_product, held, row_of
from wiener_sym._algebra.numeric.balls import ball
from wiener_sym._algebra.numeric.enclosures import Side, locate, primitive, root_balls
from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Scalar, algebraic_degree, is_algebraic, parameters_of, sign_of
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._errors import ModelError, UndecidedError

# Square roots are multiplied out while the field's degree stays this small, and kept whole beyond.
_MOST_TOWER_DEGREE = 16


@dataclass(frozen=True)
class Sides:
    """f(w) = gain w^d inside(w) circle(w) outside(z), where d is the degree of ``outside``."""

    inside: Poly = UNIT
    circle: Poly = UNIT
    outside: Poly = UNIT
    gain: Scalar = ONE

    def inflated(self, stride: int) -> Sides:
        inside, circle, outside = (part.inflated(stride) for part in (self.inside, self.circle, self.outside))
        return Sides(inside, circle, outside, self.gain)

    @classmethod
    def all_outside(cls, factor: Poly) -> Sides:
        return cls(outside=factor.mirrored(), gain=factor.leading)


class RootSorter:
    """Splits irreducible factors by side, and records in ``conditions`` what keeps the roots there.

    Where the conditions leave a side open, ``textbook`` takes the reading |a| < 1; otherwise it is an error.
    """

    def __init__(self, conditions: Conditions, functions: Sequence[RationalFunction], *, textbook: bool) -> None:
        self.conditions, self._textbook = conditions, textbook
        shapes = [p for f in functions if f for p in (f.top.normalised(), *(factor for factor, _ in f.poles))]
        # Rationalising a denominator that holds a parameter would add poles that are not really there.
        symbolic = any(parameters_of(*shape) for shape in shapes)
        self._tower_degree = _MOST_TOWER_DEGREE if symbolic else algebraic_degree(*(c for p in shapes for c in p))
        self._spectrum = functions[0] if functions else None
        self._known: dict[Poly, Sides] = {}

    def sides(self, factor: Poly) -> Sides:
        if factor not in self._known:
            found = self._known[factor] = self._find(factor)
            if not is_self_reciprocal(factor):
                gain = found.gain / factor.leading
                self._known[factor.mirrored()] = Sides(found.outside, found.circle, found.inside, gain)
        return self._known[factor]

    def _find(self, factor: Poly) -> Sides:
        if (stride := factor.stride) > 1:
            return self.sides(factor.deflated(stride)).inflated(stride)
        if not parameters_of(*factor):
            return self._of_numbers(factor)
        return self._of_reciprocal_pairs(factor) if is_self_reciprocal(factor) else self._of_parameters(factor)

    def _of_numbers(self, factor: Poly) -> Sides:
        if factor.degree == 1:
            margin = sign_of(1 - factor[1] ** 2)
            return Sides(inside=factor) if margin > 0 else Sides.all_outside(factor) if margin else Sides(circle=factor)
        found = [root.side for root in located(factor)]
        inside, on, outside = (found.count(side) for side in Side)
        if factor.degree == inside:
            return Sides(inside=factor)
        if factor.degree == outside:
            return Sides.all_outside(factor)
        if factor.degree == on:
            return Sides(circle=factor)
        whole = cleared(factor)
        if on:
            inner = _named(FactorCoefficient, whole, inside)
            return Sides(inner, _named(CircleCoefficient, whole, on), inner, 1 / inner.leading)
        if is_self_reciprocal(factor):
            return self._of_spectrum(self._natural_multiple(factor) or whole.scaled(sign_of(whole(ONE))))
        if factor.degree == 2:
            return self._of_parted_pair(factor, sign_of(factor[1]))
        gain = scalar(FactorGain.named(0, row_of(whole))) / whole[0]
        return Sides(
            _named(FactorCoefficient, whole, inside),
            UNIT,
            _named(FactorCoefficient, whole.reversed(), outside),
            gain,
        )

    def _natural_multiple(self, factor: Poly) -> Poly | None:
        """If the factor is the first function's whole numerator, scaled so that its gain is the innovation variance."""
        spectrum = self._spectrum
        if not spectrum or spectrum.parameters or spectrum.top.normalised() != factor:
            return None
        inside = (f.leading**power for f, power in spectrum.poles if sign_of(1 - f.leading**2) > 0)
        multiple = spectrum.top.scaled(prod(inside, start=ONE))
        return multiple.scaled(sign_of(multiple(ONE)))

    def _multiplies_out(self, polynomial: Poly, degree: int) -> bool:
        if not all(map(is_algebraic, polynomial)) or self._tower_degree * degree > _MOST_TOWER_DEGREE:
            return False
        self._tower_degree *= degree
        return True

    def _of_spectrum(self, spectrum: Poly) -> Sides:
        """A polynomial that is symmetric and positive on the circle is gain * B(w) B(z)."""
        order = spectrum.degree // 2
        if order <= 2 and self._multiplies_out(spectrum, 2 * order):
            root = algebraic_root(end_product(spectrum))
            half = (spectrum[order] + root) / 2 - (spectrum[0] if order == 2 else 0)
            gain = half if order == 1 else (half + algebraic_root(half * half - 4 * spectrum[0] ** 2)) / 2
        else:
            gain = scalar(FactorGain.named(0, row_of(spectrum)))
        if order == 1:
            inner = Poly([1, spectrum[0] / gain])
        elif order == 2:
            inner = Poly([1, spectrum[1] / (gain + spectrum[0]), spectrum[0] / gain])
        else:
            inner = _named(FactorCoefficient, cleared(spectrum.normalised()) if spectrum.flint else spectrum, order)
        return Sides(inner, UNIT, inner, gain / spectrum[0])

    def _of_parted_pair(self, factor: Poly, sign: int) -> Sides:
        """A quadratic with one real root on each side. ``sign`` is that of its middle coefficient."""
        discriminant = factor[1] ** 2 - 4 * factor[2]
        if self._multiplies_out(factor, 2):
            gain = (factor[1] + sign * algebraic_root(discriminant)) / 2
        else:
            gain = held((compact(factor[1]) + sign * sp.sqrt(compact(discriminant))) / 2)
        return Sides(Poly([1, factor[2] / gain]), UNIT, Poly([1, 1 / gain]), gain)

    def _of_parameters(self, factor: Poly) -> Sides:
        options = [
            (stability_margins(factor), Sides(inside=factor)),
            (stability_margins(factor.mirrored()), Sides.all_outside(factor)),
        ]
        for demands, sides in options:
            if all(self.conditions.proves(demand, POSITIVE) for demand in demands):
                return sides
        if self.conditions.usual_sign(1 - factor.leading**2) < 0:
            options.reverse()
        for demands, sides in options:
            if self._settles(demands):
                return sides
        for sign in (1, -1) if factor.degree == 2 else ():
            if self._settles([sign * factor(ONE), -sign * factor(-ONE)]):
                return self._of_parted_pair(factor, sign)
        raise self._undecided(factor, options[0][0])

    def _of_reciprocal_pairs(self, factor: Poly) -> Sides:
        spectrum = cleared(factor)
        if factor.degree == 2:
            apart = end_product(spectrum)
            on_circle = self._textbook and self.conditions.usual_sign(apart) < 0
            if on_circle or (
                not self.conditions.allows([apart], POSITIVE) and self.conditions.allows([apart], NONPOSITIVE)
            ):
                self.conditions.require(
                    apart, NONPOSITIVE, Presumption("these roots are taken to lie on the unit circle")
                )
                return Sides(circle=factor)
        spectrum = spectrum.scaled(self.conditions.usual_sign(spectrum[factor.degree // 2]) or 1)
        if not self._textbook and any(self.conditions.allows([m], NEGATIVE) for m in margins(spectrum)):
            raise self._undecided(factor, margins(spectrum))
        require_on_circle(spectrum, POSITIVE, self.conditions, "no root may lie on the unit circle")
        return self._of_spectrum(spectrum)

    def _settles(self, demands: list[Scalar]) -> bool:
        """Record the demands if they are open to the textbook's reading, or if no values are found against them."""
        known = self.conditions
        if not known.allows(demands, POSITIVE):
            return False
        if not self._textbook and any(known.allows([demand], NEGATIVE) for demand in demands):
            return False
        for demand in demands:
            known.require(demand, POSITIVE, Presumption("it keeps a root on its side of the unit circle"))
        return True

    def _undecided(self, factor: Poly, demands: list[Scalar]) -> UndecidedError:
        names = ", ".join(sorted(map(str, parameters_of(*factor))))
        example = describe([Fact(demand, POSITIVE) for demand in demands if parameters_of(demand)])
        return UndecidedError(
            f"Which side of the unit circle a pole or zero is on depends on {names}. "
            f'Say so with assume= (--assume), for example assume="{example[:200]}".'
        )


def _named(family: type[FactorCoefficient | CircleCoefficient], whole: Poly, degree: int) -> Poly:
    return Poly([1, *scalars(family.family(range(1, degree + 1), row_of(whole)))])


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
        return written(_sorted_by_side(rows[0])[0][int(index)], Conditions())


class CircleCoefficient(Constant):
    """The coefficient of z^-j in the product of 1 - p/z over the row's roots p on the unit circle."""

    letter = "t"
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return _factor_on(Side.ON, rows[0])


class FactorGain(Gain):
    """g in row = g z^-m I(1/z) O(z), where I and O start with 1 and have the inside and outside roots."""

    letter = "g"
    stands_alone = True
    is_real = True

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Any]:
        return [ball(rows[0][0]) / _factor_on(Side.INSIDE, rows[0][::-1])[-1]]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        return written(_sorted_by_side(rows[0])[1], Conditions())


def _sorted_by_side(row: Row) -> tuple[Poly, Scalar]:
    function = RationalFunction.ratio(Poly(scalars(row)))
    sorter = RootSorter(Conditions(), [], textbook=False)
    inside, gain = UNIT, function.top[0]
    for factor, power in function.zeros:
        sides = sorter.sides(factor)
        if sides.circle.degree > 0:
            raise ModelError("These values put a root on the unit circle, which the formula's conditions exclude.")
        inside, gain = inside * sides.inside**power, gain * sides.gain**power
    return inside, gain
