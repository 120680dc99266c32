"""The ``Domain`` of discrete time."""

from collections.abc import Collection, Sequence
from itertools import accumulate

import sympy as sp

from wiener_sym._algebra.circle import formulas_in_z, sides
from wiener_sym._algebra.circle.dips import describe_dip
from wiener_sym._algebra.circle.sorting import CircleSorter
from wiener_sym._algebra.circle.two_sided import CircleSided, Sample, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import as_real
from wiener_sym._algebra.numeric.conjugates import mirrored_formula
from wiener_sym._algebra.scalars.factoring import Powers
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import generators_of
from wiener_sym._algebra.scalars.polynomial import DIFFERENCE, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.positivity import changes_sign, level_of, symmetric_parts
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._algebra.sided.unit_circle import touches_circle
from wiener_sym._errors import ModelError, UnsupportedError, WienerError
from wiener_sym._symbols import DISCRETE, z
from wiener_sym._theory.transforms import inverse
from wiener_sym._theory.transforms.abstract_domain import Domain, HasOrigin

# Functions that are further apart than this are averaged one by one: their sum would be long, and cancel little.
LONG_SHIFT = 32
# Lags with wider gaps than this are found one by one.
_MAX_SKIPPED = 200


class ZDomain(Domain):
    time = DISCRETE
    sorter = CircleSorter
    sided = CircleSided
    steady, steady_pole = ONE, DIFFERENCE
    first_power = 0

    mirror_in_words = "S(1/z), with complex coefficients conjugated,"
    how_to_wander = (
        'a random walk, a trend or a season, filter some noise, as in Process.white(1).filter("1/(1 - L)") or '
        "x(n) = x(n-1) + w(n)"
    )
    hint_on_sign = ""

    poles_on_boundary = staticmethod(sides.poles_on_circle)
    lies_on_boundary = staticmethod(sides.lies_on_circle)
    touches_boundary = staticmethod(touches_circle)
    instability = staticmethod(sides.unstable_modulus)

    def boundary_poles_at_origin(self, function: HasOrigin) -> int:
        return 0

    def has_impulses(self, spectrum: RationalFunction) -> bool:
        return False

    def sign_factors(self, spectrum: RationalFunction) -> tuple[Scalar, Powers]:
        return level_of(spectrum), symmetric_parts(spectrum.zeros)[2] + symmetric_parts(spectrum.poles)[2]

    def lone_crossing(self, spectrum: RationalFunction) -> Poly | None:
        return next((factor for factor, power in spectrum.zeros if changes_sign(factor, power)), None)

    def describe_crossing(self, spectrum: RationalFunction, angle: float) -> tuple[float, str]:
        return angle, describe_dip(spectrum)

    def innovation_variance(self, S: RationalFunction, zeros: Powers, poles: Powers, sorter: RootSorter) -> Scalar:
        return as_real(S.top[0] * _constant_left_by(zeros, sorter) / _constant_left_by(poles, sorter))

    def delay_of_factor(self, spectrum: RationalFunction) -> int:
        return 0

    def not_stationary(self, what: str, name: str) -> WienerError:
        return ModelError(
            f"{what} needs correlations, and {name} has none: a pole on the unit circle makes it "
            "not stationary. The causal and the noncausal filter do work. So does an FIR filter on the "
            'differenced processes, such as x.filter("1 - L") for a random walk.'
        )

    def shift(self, lead: sp.Expr) -> sp.Expr:
        return z**lead

    def steps_in(self, horizon: sp.Expr) -> sp.Expr:
        return horizon

    def step_letters(self, conditions: Conditions) -> frozenset[sp.Symbol]:
        return conditions.integers

    def allow_different_shifts(self, *, has_drift: bool) -> None:
        raise UnsupportedError(
            "Processes with different symbolic shifts cannot be added. Add them first and shift the sum, "
            "or give the shift as a number."
        )

    def drift_order(self, function: RationalFunction) -> int:
        return dict(function.poles).get(DIFFERENCE, 0)

    def series_of_shift(self, advance: sp.Expr, count: int) -> Poly:
        """z^advance is (1 - t)^-advance."""
        power = scalar(advance)
        return Poly(accumulate(range(1, count), lambda term, j: term * (power + (j - 1)) / j, initial=ONE))

    def fraction_in_t(self, function: TwoSided, count: int) -> tuple[Poly, Poly]:
        top, causal, anticausal, delay = function.series
        above, below = (Poly(p.taylor(ONE, count)).stretched(-ONE) for p in (top, causal * anticausal.reversed()))
        # In powers of 1/z, the anticausal denominator leaves a power of z.
        return above * self.series_of_shift(sp.Integer(-delay - anticausal.degree), count), below

    def from_series(self, series: Poly) -> RationalFunction:
        terms = ((DIFFERENCE**power).scaled(c) for power, c in enumerate(series))
        return RationalFunction.ratio(sum(terms, Poly()), time=DISCRETE)

    def require_steady_poles(self, poles: Collection[Poly]) -> None:
        """A season is no obstacle, because a count of samples is tried at its values."""

    def mirrored(self, formula: sp.Expr) -> sp.Expr:
        return mirrored_formula(formula)

    def rational_expr(
        self, function: RationalFunction, conditions: Conditions, *, balanced: bool = True, zeros: Collection[Poly] = ()
    ) -> sp.Expr:
        return formulas_in_z.rational_expr(function, conditions, balanced=balanced, model_zeros=zeros)

    sided_expr = staticmethod(formulas_in_z.two_sided_expr)
    time_function = staticmethod(inverse.sequence_of)
    exclude_coincidences = staticmethod(inverse.exclude_coincidences)
    region_of = staticmethod(inverse.region_of)

    def monic_expr(
        self, zeros: Sequence[Factor], poles: Sequence[Factor], delay: int, conditions: Conditions
    ) -> sp.Expr:
        return formulas_in_z.product_expr(zeros, conditions) / formulas_in_z.product_expr(poles, conditions)

    def value_at(self, function: TwoSided, horizon: sp.Expr, conditions: Conditions) -> Scalar:
        if horizon == 0:
            return function.initial_value()
        return scalar(inverse.sample_ahead(in_z(function), horizon, conditions))

    def values(
        self, spectrum: RationalFunction, lags: Sequence[int], lead: sp.Expr, conditions: Conditions
    ) -> list[Scalar]:
        if len(lags) == 1:
            return [self._sample(spectrum, lags[0], conditions)]
        sided, span = in_z(self.on_boundary(spectrum, conditions)), range(min(lags), max(lags) + 1)
        if len(span) > _MAX_SKIPPED * len(lags):
            return [sided.sample(lag) for lag in lags]
        values = sided.samples(span)
        return [values[lag - span.start] for lag in lags]

    def _sample(self, function: RationalFunction, lag: int, conditions: Conditions) -> Scalar:
        """Return the mean of z^lag times the function over the unit circle."""
        if not function:
            return ZERO
        value = in_z(self.on_boundary(function, conditions)).sample(lag)
        if abs(function.lag - lag) <= LONG_SHIFT and any(isinstance(g, Sample) for g in generators_of(value)):
            # The odd part has mean zero. Where it alone holds the awkward poles, no named constant is needed.
            centred = function.delayed(-lag)
            even = (centred + centred.time_reversed()).scaled(ONE / 2)
            if len(even.poles) < len(function.poles) and not function.is_complex:
                return self._sample(even, 0, conditions)
        return value


def _constant_left_by(powers: Powers, sorter: RootSorter) -> Scalar:
    """Return the constant from rewriting 1 - p/z as 1 - z/p, for the roots outside and half of those on the circle."""
    constant = ONE
    for factor, power in powers:
        sides = sorter.sides(factor)
        constant *= sides.scale**power
        if sides.circle.degree > 0:
            # The last coefficient of the part on the circle, found so that it holds no named constant if it is real.
            constant *= (factor.leading * sides.outside.leading / sides.inside.leading) ** (power // 2)
    return constant
