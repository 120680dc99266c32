"""The ``Domain`` of continuous time."""

from collections.abc import Collection, Sequence
from itertools import accumulate
from math import tan

import sympy as sp

from wiener_sym._algebra.axis import formulas_in_s, sides
from wiener_sym._algebra.axis.sorting import AxisSorter
from wiener_sym._algebra.axis.two_sided import AxisSided, in_s
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import UndecidedError, UnsupportedError, WienerError
from wiener_sym._symbols import CONTINUOUS, s
from wiener_sym._theory.transforms import inverse_laplace
from wiener_sym._theory.transforms.abstract_domain import Domain, HasOrigin


class SDomain(Domain):
    time = CONTINUOUS
    sorter = AxisSorter
    sided = AxisSided
    steady, steady_pole = ZERO, sides.ORIGIN
    first_power = 1

    mirror_in_words = "S(-s),"
    how_to_wander = 'Brownian motion, filter some noise, as in Process.white(1).filter("1/s") or dx/dt = w(t)'
    hint_on_sign = " On the axis, s^2 is -omega^2."

    poles_on_boundary = staticmethod(sides.poles_on_axis)
    lies_on_boundary = staticmethod(sides.lies_on_axis)
    touches_boundary = staticmethod(sides.touches_axis)
    instability = staticmethod(sides.unstable_real_part)

    def boundary_poles_at_origin(self, function: HasOrigin) -> int:
        return function.poles_at_origin

    def has_impulses(self, spectrum: RationalFunction) -> bool:
        return bool(spectrum) and spectrum.delay <= 0

    def sign_factors(self, spectrum: RationalFunction) -> tuple[Scalar, Powers]:
        """A factor that is not even makes a squared modulus with its mirror image, and so is left out."""
        level, pieces = _level_at_infinity(spectrum), []
        for powers, direction in ((spectrum.zeros, -1), (spectrum.poles, 1)):
            for factor, power in powers:
                if factor.is_even:
                    whole = cleared(factor)
                    level *= (whole[0] * (-1) ** (factor.degree // 2)) ** (direction * power)
                    pieces.append((sides.on_circle(whole), power))
        return level, tuple(pieces)

    def lone_crossing(self, spectrum: RationalFunction) -> None:
        """A spectrum in s is real, so its roots on the axis come in pairs."""

    def describe_crossing(self, spectrum: RationalFunction, angle: float) -> tuple[float, str]:
        return tan(angle / 2), self.hint_on_sign

    def innovation_variance(self, S: RationalFunction, zeros: Powers, poles: Powers, sorter: RootSorter) -> Scalar:
        return _level_at_infinity(S)

    def delay_of_factor(self, spectrum: RationalFunction) -> int:
        """The factor falls off half as fast as its spectrum."""
        return spectrum.delay // 2

    def not_stationary(self, what: str, name: str) -> WienerError:
        return UnsupportedError(f"{what} needs correlations, and {name} is not stationary.")

    def shift(self, lead: sp.Expr) -> sp.Expr:
        return sp.exp(s * lead)

    def steps_in(self, horizon: sp.Expr) -> sp.Expr:
        return sp.S.Zero

    def step_letters(self, conditions: Conditions) -> frozenset[sp.Symbol]:
        return frozenset()

    def allow_different_shifts(self, *, has_drift: bool) -> None:
        if has_drift:
            raise UnsupportedError(
                "Processes with a drift and different shifts cannot be added. Add them first and shift the sum."
            )

    def drift_order(self, function: RationalFunction) -> int:
        return max(function.poles_at_origin, 0)

    def series_of_shift(self, advance: sp.Expr, count: int) -> Poly:
        lead = scalar(advance)
        return Poly(accumulate(range(1, count), lambda term, j: term * lead / j, initial=ONE))

    def fraction_in_t(self, function: TwoSided, count: int) -> tuple[Poly, Poly]:
        above, _, below = in_s(function).fraction(())
        return above, below

    def from_series(self, series: Poly) -> RationalFunction:
        return RationalFunction.ratio(series.reversed(), delay=-series.degree, time=CONTINUOUS)

    def require_steady_poles(self, poles: Collection[Poly]) -> None:
        if any(pole != sides.ORIGIN for pole in poles):
            raise UndecidedError(
                "With a pole on the axis away from s = 0, that error is finite at certain shifts only."
            )

    def mirrored(self, formula: sp.Expr) -> sp.Expr:
        return formula.xreplace({s: -s})

    def rational_expr(
        self, function: RationalFunction, conditions: Conditions, *, balanced: bool = True, zeros: Collection[Poly] = ()
    ) -> sp.Expr:
        return formulas_in_s.rational_expr(function, conditions, balanced=balanced)

    sided_expr = staticmethod(formulas_in_s.two_sided_expr)
    time_function = staticmethod(inverse_laplace.function_of)
    exclude_coincidences = staticmethod(inverse_laplace.exclude_coincidences)
    region_of = staticmethod(inverse_laplace.strip_of)
    value_at = staticmethod(inverse_laplace.value_at)

    def monic_expr(
        self, zeros: Sequence[Factor], poles: Sequence[Factor], delay: int, conditions: Conditions
    ) -> sp.Expr:
        return self.sided_expr(AxisSided(UNIT, delay, tuple(poles)), conditions, zeros)

    def values(
        self, spectrum: RationalFunction, lags: Sequence[int], lead: sp.Expr, conditions: Conditions
    ) -> list[Scalar]:
        sided = self.on_boundary(spectrum, conditions)
        return [self.value_at(sided, lead + lag, conditions) for lag in lags]


def _level_at_infinity(spectrum: RationalFunction) -> Scalar:
    """Return the c with which the spectrum falls off as c/omega^delay."""
    return spectrum.top[0] * (-1) ** (spectrum.delay // 2 % 2)
