"""The circle and the axis: all that spectra and filters need to know about their kind of time."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from typing import Protocol

import sympy as sp

from wiener_sym._algebra.axis import formulas_in_s
from wiener_sym._algebra.axis import sides as axis
from wiener_sym._algebra.axis.sorting import AxisSorter
from wiener_sym._algebra.axis.two_sided import AxisSided
from wiener_sym._algebra.circle import formulas_in_z
from wiener_sym._algebra.circle import sides as circle
from wiener_sym._algebra.circle.positivity import level_of, symmetric_parts
from wiener_sym._algebra.circle.sorting import RootSorter
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.conjugates import mirrored_formula
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._records import Region
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, s, z
from wiener_sym._theory.transforms import inverse, inverse_laplace


class _LiesOnBoundary(Protocol):
    def __call__(self, factor: Poly, conditions: Conditions, *, demand: bool = False) -> bool: ...


class _SidedExpr(Protocol):
    def __call__(self, function: TwoSided, conditions: Conditions, zeros: Iterable[Factor] = ()) -> sp.Expr: ...


@dataclass(frozen=True, kw_only=True)
class Domain:
    time: Time
    sorter: type[RootSorter]
    sided: type[TwoSided]
    # The value of the variable at frequency zero.
    steady: Scalar

    # The sides of roots. The last gives a number that shows a root to be unstable, if one is.
    poles_on_boundary: Callable[[RationalFunction, Conditions], Powers]
    lies_on_boundary: _LiesOnBoundary
    touches_boundary: Callable[[Poly], bool]
    instability: Callable[[Iterable[Poly], Conditions, str], str | None]
    # A spectrum has the sign of this constant times those powers, which are read on the unit circle.
    sign_factors: Callable[[RationalFunction], tuple[Scalar, Powers]]

    # Formulas in the variable, and in time.
    shift: Callable[[sp.Expr], sp.Expr]
    mirrored: Callable[[sp.Expr], sp.Expr]
    sided_expr: _SidedExpr
    time_function: Callable[[TwoSided, Conditions, sp.Expr], sp.Expr]
    value_at: Callable[[TwoSided, sp.Expr, Conditions], Scalar]
    exclude_coincidences: Callable[[TwoSided, Conditions], None]
    region_of: Callable[[TwoSided, Conditions], Region]

    def rational_expr(
        self, function: RationalFunction, conditions: Conditions, *, balanced: bool = True, zeros: Collection[Poly] = ()
    ) -> sp.Expr:
        """``balanced`` writes it as a spectrum is printed, with the model's own ``zeros`` as the model has them."""
        if self.time.is_continuous:
            return formulas_in_s.rational_expr(function, conditions, balanced=balanced)
        return formulas_in_z.rational_expr(function, conditions, balanced=balanced, model_zeros=zeros)

    def on_boundary(self, function: RationalFunction, conditions: Conditions, refusal: str = "") -> TwoSided:
        """With its region of convergence round the boundary, as for a spectrum or a stable filter."""
        refusal = refusal or f"A spectrum has a pole on {self.time.boundary}, so its power is not finite."
        sorter = self.sorter(conditions, [function], presume=True)
        return self.sided.of(sorter.with_poles_paired(function), sorter.sides, refusal)

    def just_outside(self, function: RationalFunction, conditions: Conditions) -> TwoSided:
        """With its poles on the boundary taken as causal."""
        sorter = self.sorter(conditions, [function], presume=True)
        rest, on = self.sided.apart_from_circle(sorter.with_poles_paired(function), sorter.sides)
        return replace(rest, causal_poles=rest.causal_poles + on)


def _signs_on_circle(spectrum: RationalFunction) -> tuple[Scalar, Powers]:
    return level_of(spectrum), symmetric_parts(spectrum.zeros)[2] + symmetric_parts(spectrum.poles)[2]


def _signs_on_axis(spectrum: RationalFunction) -> tuple[Scalar, Powers]:
    """A factor that is not even makes a squared modulus with its mirror image."""
    level, pieces = spectrum.top[0] * (-1) ** (spectrum.delay // 2 % 2), []
    for powers, direction in ((spectrum.zeros, -1), (spectrum.poles, 1)):
        for factor, power in powers:
            if factor.is_even:
                whole = cleared(factor)
                level *= (whole[0] * (-1) ** (factor.degree // 2)) ** (direction * power)
                pieces.append((axis.on_circle(whole), power))
    return level, tuple(pieces)


CIRCLE = Domain(
    time=DISCRETE,
    sorter=RootSorter,
    sided=TwoSided,
    steady=ONE,
    poles_on_boundary=circle.poles_on_circle,
    lies_on_boundary=circle.lies_on_circle,
    touches_boundary=circle.touches_circle,
    instability=circle.unstable_modulus,
    sign_factors=_signs_on_circle,
    shift=lambda lead: z**lead,
    mirrored=mirrored_formula,
    sided_expr=formulas_in_z.two_sided_expr,
    time_function=inverse.sequence_of,
    value_at=lambda f, lag, conditions: f.sample(0) if lag == 0 else scalar(inverse.sample_ahead(f, lag, conditions)),
    exclude_coincidences=inverse.exclude_coincidences,
    region_of=inverse.region_of,
)
AXIS = Domain(
    time=CONTINUOUS,
    sorter=AxisSorter,
    sided=AxisSided,
    steady=ZERO,
    poles_on_boundary=axis.poles_on_axis,
    lies_on_boundary=axis.lies_on_axis,
    touches_boundary=axis.touches_axis,
    instability=axis.unstable_real_part,
    sign_factors=_signs_on_axis,
    shift=lambda lead: sp.exp(s * lead),
    mirrored=lambda formula: formula.xreplace({s: -s}),
    sided_expr=formulas_in_s.two_sided_expr,
    time_function=inverse_laplace.function_of,
    value_at=inverse_laplace.value_at,
    exclude_coincidences=inverse_laplace.exclude_coincidences,
    region_of=inverse_laplace.strip_of,
)


def domain_of(time: Time) -> Domain:
    return AXIS if time.is_continuous else CIRCLE


def poles_on_boundary(function: RationalFunction, conditions: Conditions) -> Powers:
    return domain_of(function.time).poles_on_boundary(function, conditions)
