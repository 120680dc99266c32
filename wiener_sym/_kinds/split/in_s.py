"""The split in continuous time: the causal part has t >= 0, and with that any impulses at t = 0.

A function may have delays, as the transform of a pulse does. Each term with its own lead is split on the same strip.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Self

import sympy as sp
from flint import fmpq

from wiener_sym._algebra.axis.formulas_in_s import polynomial_expr, rational_expr, two_sided_expr
from wiener_sym._algebra.axis.fractions import moved
from wiener_sym._algebra.axis.modes import Modes, monic_in_s
from wiener_sym._algebra.axis.real_parts import abscissa, real_parts
from wiener_sym._algebra.axis.sorting import AxisSides, AxisSorter
from wiener_sym._algebra.axis.two_sided import AxisSided, in_s
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import POSITIVE
from wiener_sym._algebra.named.forms import compact, is_named, size
from wiener_sym._algebra.scalars.inspection import parameters_of
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction, common_poles
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.regions import describe_region, refuse_poles_within, side_between
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sides import Side
from wiener_sym._algebra.sided.sorting import Sides
from wiener_sym._errors import ModelError
from wiener_sym._kinds.split.solving import Split
from wiener_sym._records import Region, Strip
from wiener_sym._symbols import CONTINUOUS, s, t
from wiener_sym._theory.transforms.inverse_laplace import function_of, strip_between
from wiener_sym._theory.transforms.laplace import pieces_expr
from wiener_sym._theory.transforms.leads import Pieces, direction_of, require_positive_letters
from wiener_sym._theory.transforms.regions import simple_number_within

_NO_STRIP = (
    "A pole lies on the imaginary axis, so no region of convergence holds the axis. "
    'Name the region with roc= (--roc), such as "Re(s) > 0".'
)


def _on_strip(
    function: RationalFunction,
    roc: Strip | None,
    sides_of: Callable[[Poly], Sides],
    cancelled: tuple[Poly, ...],
    conditions: Conditions,
) -> AxisSided:
    """Give each pole its side of the strip. One that cancels in the sum may go on either."""
    rest, on_axis = AxisSided.apart_from_circle(function, lambda f: AxisSides(f) if f in cancelled else sides_of(f))
    has_origin = rest.poles_at_origin > 0 and UNIT not in cancelled
    if on_axis or (has_origin and roc is None):
        raise ModelError(_NO_STRIP)
    side = side_between(UNIT, sp.S.Zero, sp.S.Zero, roc, conditions) if has_origin and roc else Side.INSIDE
    return replace(in_s(rest), origin_is_causal=side is Side.INSIDE)


def _cancelled(pieces: Pieces, conditions: Conditions) -> tuple[Poly, ...]:
    """Find the factors whose modes end with the last delay, so that the sum has no pole there. 1 stands for s."""
    totals: dict[tuple[Poly, int], Poly] = {}
    beside = RationalFunction(UNIT, 0, common_poles(pieces.values()), time=CONTINUOUS)
    for lead, function in pieces.items() if len(pieces) > 1 else ():
        poles = tuple(Factor(*pole) for pole in common_poles([function], [beside]))
        sided = AxisSided(function.top, function.delay, poles)
        for factor, own in (each for each in sided.each_pole() if each[0].has_formula):
            for j, top in enumerate(Modes.of(sided.numerator_over(*own), factor).ahead(lead, conditions).tops):
                totals[factor.poly, j] = totals.get((factor.poly, j), Poly()) + top
    left = [poly for (poly, _), total in totals.items() if any(scalar(compact(c)) != 0 for c in total)]
    return tuple(dict.fromkeys(poly for poly, _ in totals if poly not in left))


def _sides_for(roc: Strip, sorter: AxisSorter) -> Callable[[Poly], Sides]:
    conditions = sorter.conditions
    try:
        if roc.left == sp.oo or roc.right == -sp.oo:
            raise ModelError("An edge is infinite on the wrong side.")
        if roc.left != -sp.oo and roc.right != sp.oo:
            conditions.require(scalar(roc.right - roc.left), POSITIVE, "the region of convergence is not empty")
    except ModelError:
        raise ModelError(f"The region {describe_region(roc)} is empty.") from None

    def sides(factor: Poly) -> Sides:
        if parameters_of(*factor) or not (roc.left.is_number and roc.right.is_number):
            least, greatest = (abscissa([Factor(poly)], conditions) for poly in (factor.reflected(), factor))
            return AxisSides.all_on(side_between(factor, -least, greatest, roc, conditions), factor)
        refuse_poles_within(real_parts(Factor(factor), conditions), roc)
        line = simple_number_within(roc, fmpq(0))
        found = sorter.sides(_moved(factor, line))
        if found.inside.degree in (0, factor.degree):
            return AxisSides.all_on(Side.INSIDE if found.inside.degree else Side.OUTSIDE, factor)
        return AxisSides(_moved(found.inside, -line), UNIT, _moved(found.outside, line))

    return sides


def _moved(factor: Poly, step: fmpq) -> Poly:
    return moved(factor.reversed(), step).reversed()


class SplitInS(Split[AxisSided]):
    @classmethod
    def of(cls, pieces: Pieces, roc: Region | None, posed_under: Conditions, as_given: sp.Expr | None = None) -> Self:
        conditions, strip = posed_under.copy(), roc and Strip(*roc)
        for lead in pieces:
            require_positive_letters(lead, conditions)
        sorter, cancelled = AxisSorter(conditions, list(pieces.values()), presume=False), _cancelled(pieces, conditions)
        sides_of = sorter.sides if strip is None else _sides_for(strip, sorter)
        sided = {lead: _on_strip(function, strip, sides_of, cancelled, conditions) for lead, function in pieces.items()}
        return cls(pieces, roc, posed_under, as_given, sided, conditions, cancelled)

    @property
    def heading(self) -> sp.Expr:
        return self.expr if self.as_given is None else self.as_given

    @property
    def at_zero(self) -> sp.Expr:
        unshifted = self.sided.get(sp.S.Zero)
        return sp.S.Zero if unshifted is None else polynomial_expr(unshifted.impulses, self.solved_under)

    @cached_property
    def expr(self) -> sp.Expr:
        return pieces_expr(self.pieces, self.solved_under)

    @cached_property
    def parts(self) -> tuple[sp.Expr, sp.Expr]:
        """With a lead, one part is rational, and the other is what that leaves."""
        parts, conditions = [], self.solved_under
        for lead, H in self.sided.items():
            whole = sp.exp(s * lead) * rational_expr(self.pieces[lead], conditions, balanced=False)
            if (direction := direction_of(lead, conditions)) == 0:
                parts.append((self._written(H.causal_part()), self._written(H.anticausal_part())))
            elif direction > 0:
                parts.append((causal := self._written(H.ahead(lead, conditions)), whole - causal))
            else:
                anticausal = self._written(H.time_reversed().ahead(-lead, conditions).time_reversed())
                parts.append((whole - anticausal, anticausal))
        return sp.Add(*(part for part, _ in parts)), sp.Add(*(part for _, part in parts))

    def _written(self, part: AxisSided) -> sp.Expr:
        """Write a part as partial fractions or as one fraction, whichever is shorter."""
        conditions = self.solved_under
        forms = [two_sided_expr(part, conditions)]
        if not parameters_of(*part.coefficients) and not any(map(is_named, part.coefficients)):
            terms = (two_sided_expr(term, conditions) for term in partial_fractions(part))
            forms.insert(0, sp.Add(polynomial_expr(part.impulses, conditions), *terms))
        return forms[0] if part.has_impulses else min(forms, key=size)

    @cached_property
    def sequence(self) -> sp.Expr:
        return sp.Add(*(function_of(H, self.solved_under, t + lead) for lead, H in self.sided.items()))

    @cached_property
    def roc(self) -> Strip:
        sided, gone = self.sided.values(), self.cancelled
        causal = tuple(factor for H in sided for factor in H.causal_poles if factor.poly not in gone)
        at_origin = (H.origin_is_causal for H in sided if H.poles_at_origin > 0 and UNIT not in gone)
        anticausal = tuple(factor for H in sided for factor in H.anticausal_poles)
        return strip_between(causal, anticausal, next(at_origin, None), self.solved_under)


def partial_fractions(function: AxisSided) -> Iterator[AxisSided]:
    """Give a term for each power of each factor of the denominator, the causal ones first."""
    for side, is_reversed in ((function, False), (function.time_reversed(), True)):
        for factor, (poles, at_origin) in side.each_pole():
            top, base = side.numerator_over(poles, at_origin), monic_in_s(factor)
            for power in range(factor.power, 0, -1):
                top, own = divmod(top, base)
                term = AxisSided.over(own, tuple(replace(f, power=power) for f in poles), power if at_origin else 0)
                if own:
                    yield term.time_reversed() if is_reversed else term
