"""The ``Domain`` of a kind of time: all that spectra and filters need to ask about z or s, as a table with two rows.

Both times run through the same code. A rational function, and so a process and a problem, carries its ``Time``, and
``domain_of`` gives the sides of roots, the formulas, the shift and the time function of a pole for that time.

Near frequency zero a function is a series in t, which is 1 - 1/z or s.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import tan
from typing import Protocol

import sympy as sp

from wiener_sym._algebra.axis import formulas_in_s
from wiener_sym._algebra.axis.sides import (
    ORIGIN,
    lies_on_axis,
    on_circle,
    poles_on_axis,
    touches_axis,
    unstable_real_part,
)
from wiener_sym._algebra.axis.sorting import AxisSorter
from wiener_sym._algebra.axis.two_sided import AxisSided, in_s
from wiener_sym._algebra.circle import formulas_in_z
from wiener_sym._algebra.circle.sides import lies_on_circle, poles_on_circle, unstable_modulus
from wiener_sym._algebra.circle.sorting import CircleSorter
from wiener_sym._algebra.circle.two_sided import CircleSided, Sample, in_z
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.named.forms import as_real
from wiener_sym._algebra.numeric.conjugates import mirrored_formula
from wiener_sym._algebra.scalars.factoring import Powers, cleared
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.inspection import generators_of
from wiener_sym._algebra.scalars.polynomial import DIFFERENCE, UNIT, Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._algebra.sided.positivity import changes_sign, describe_dip, level_of, symmetric_parts
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._algebra.sided.unit_circle import touches_circle
from wiener_sym._records import Region
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, s, z
from wiener_sym._theory.transforms import inverse, inverse_laplace

# Functions that are further apart than this are averaged one by one: their sum would be long, and cancel little.
LONG_SHIFT = 32
# Lags with wider gaps than this are found one by one.
_MAX_SKIPPED = 200


class HasOrigin(Protocol):
    @property
    def poles_at_origin(self) -> int: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class Domain:
    time: Time
    sorter: type[RootSorter]
    sided: type[TwoSided]
    # Whether a shift is a whole number of samples.
    counts_samples: bool
    # The value of the variable at frequency zero, and the factor of a denominator that has its root there.
    steady: Scalar
    steady_pole: Poly
    # The power of w whose coefficient is h(0) or h(0+).
    first_power: int

    # Sentences and parts of sentences, for refusals.
    mirror_in_words: str
    how_to_wander: str
    hint_on_sign: str

    # The factors of the denominator whose roots are proved to lie on the boundary.
    poles_on_boundary: Callable[[RationalFunction, Conditions], Powers]
    # Whether all roots of a factor lie on the boundary. ``demand=True`` holds its parameters to that.
    lies_on_boundary: Callable[..., bool]
    # Whether some root of an irreducible factor in numbers does.
    touches_boundary: Callable[[Poly], bool]
    # The ``Time.measure`` of an unstable root, if there is one. Parameters are held to stability, for that reason.
    instability: Callable[[Iterable[Poly], Conditions, str], str | None]

    # A constant and some powers whose product, read on the unit circle, has the sign of the spectrum.
    sign_factors: Callable[[RationalFunction], tuple[Scalar, Powers]]
    # Whether a power of a factor changes sign on the boundary in a way that ``sign_factors`` cannot express.
    crosses_alone: Callable[[Poly, int], bool]
    # The frequency that an angle on the unit circle stands for, and a hint on a change of sign there.
    describe_crossing: Callable[[RationalFunction, float], tuple[float, str]]
    # The constant that the monic factor and its mirror image leave of a spectrum with those zeros and poles.
    innovation_variance: Callable[[RationalFunction, Powers, Powers, RootSorter], Scalar]

    # The transfer function of an advance, and so many terms of it in powers of t.
    shift: Callable[[sp.Expr], sp.Expr]
    series_of_shift: Callable[[sp.Expr, int], Poly]
    # The order of the pole at frequency zero, and 0 if there is none.
    drift_order: Callable[[RationalFunction], int]
    # A numerator and a denominator in t that are right to so many terms, without the scale.
    fraction_in_t: Callable[[TwoSided, int], tuple[Poly, Poly]]
    # A polynomial in t as a function of z or s.
    from_series: Callable[[Poly], RationalFunction]

    # G*(1/z*) or G(-s), which on the boundary is the conjugate of the formula G.
    mirrored: Callable[[sp.Expr], sp.Expr]
    # The formula of a ``RationalFunction``, and that of a ``TwoSided``.
    rational_expr: Callable[..., sp.Expr]
    sided_expr: Callable[..., sp.Expr]
    # The formula of a spectrum, with the model's own zeros as the model has them.
    spectrum_expr: Callable[[RationalFunction, Conditions, Collection[Poly]], sp.Expr]
    # The formula of a monic spectral factor, from its zeros, its poles and its delay.
    monic_expr: Callable[[Sequence[Factor], Sequence[Factor], int, Conditions], sp.Expr]
    # The inverse transform in closed form, and what rules out the values at which poles meet and make it infinite.
    time_function: Callable[[TwoSided, Conditions, sp.Expr], sp.Expr]
    exclude_coincidences: Callable[[TwoSided, Conditions], None]
    # The region of convergence that the sides of the poles stand for.
    region_of: Callable[[TwoSided, Conditions], Region]
    # The time function's value at a horizon, which may be 0.
    value_at: Callable[[TwoSided, sp.Expr, Conditions], Scalar]
    # The correlation at some lags, after a lead that is no count of samples.
    values: Callable[[RationalFunction, Sequence[int], sp.Expr, Conditions], list[Scalar]]

    def on_boundary(self, function: RationalFunction, conditions: Conditions, refusal: str = "") -> TwoSided:
        """Give the poles their sides, for a region of convergence round the boundary.

        A pole on the boundary is refused, so that no power comes out finite by mistake. Only ``just_outside`` and a
        spectral factor give such a pole a side.
        """
        refusal = refusal or f"A spectrum has a pole on {self.time.boundary}, so its power is not finite."
        sorter = self.sorter(conditions, [function], presume=True)
        return self.sided.of(sorter.with_poles_paired(function), sorter.sides, refusal)

    def just_outside(self, function: RationalFunction, conditions: Conditions) -> TwoSided:
        """Give the poles their sides, and take those on the boundary as causal."""
        sorter = self.sorter(conditions, [function], presume=True)
        rest, on = self.sided.apart_from_circle(sorter.with_poles_paired(function), sorter.sides)
        return replace(rest, causal_poles=rest.causal_poles + on)

    def boundary_poles_at_origin(self, function: HasOrigin) -> int:
        """Count the poles at the origin, or the zeros as negative, if the origin is on the boundary."""
        return function.poles_at_origin if self.steady == 0 else 0

    def steps_in(self, horizon: sp.Expr) -> sp.Expr:
        """Return the shift as a count of samples, which is 0 where time has none.

        The letters of such a count are positive integers, and a count that is a number goes into the rational function.
        """
        return horizon if self.counts_samples else sp.S.Zero


def _innovation_variance_in_z(S: RationalFunction, zeros: Powers, poles: Powers, sorter: RootSorter) -> Scalar:
    return as_real(S.top[0] * _constant_left_by(zeros, sorter) / _constant_left_by(poles, sorter))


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


def _series_of_shift_in_z(advance: sp.Expr, count: int) -> Poly:
    """z^advance is (1 - t)^-advance."""
    power = scalar(advance)
    return Poly(accumulate(range(1, count), lambda term, j: term * (power + (j - 1)) / j, initial=ONE))


def _fraction_near_one(function: TwoSided, count: int) -> tuple[Poly, Poly]:
    top, causal, anticausal, delay = function.series
    above, below = (Poly(p.taylor(ONE, count)).stretched(-ONE) for p in (top, causal * anticausal.reversed()))
    # In powers of 1/z, the anticausal denominator leaves a power of z.
    return above * _series_of_shift_in_z(sp.Integer(-delay - anticausal.degree), count), below


def _from_differences(series: Poly) -> RationalFunction:
    terms = ((DIFFERENCE**power).scaled(c) for power, c in enumerate(series))
    return RationalFunction.ratio(sum(terms, Poly()), time=DISCRETE)


def _monic_in_z(zeros: Sequence[Factor], poles: Sequence[Factor], delay: int, conditions: Conditions) -> sp.Expr:
    return formulas_in_z.product_expr(zeros, conditions) / formulas_in_z.product_expr(poles, conditions)


def _sample_at(function: TwoSided, horizon: sp.Expr, conditions: Conditions) -> Scalar:
    if horizon == 0:
        return function.initial_value()
    return scalar(inverse.sample_ahead(in_z(function), horizon, conditions))


def _samples(spectrum: RationalFunction, lags: Sequence[int], lead: sp.Expr, conditions: Conditions) -> list[Scalar]:
    if len(lags) == 1:
        return [_mean_on_circle(spectrum, lags[0], conditions)]
    sided, span = in_z(Z_DOMAIN.on_boundary(spectrum, conditions)), range(min(lags), max(lags) + 1)
    if len(span) > _MAX_SKIPPED * len(lags):
        return [sided.sample(lag) for lag in lags]
    values = sided.samples(span)
    return [values[lag - span.start] for lag in lags]


def _mean_on_circle(function: RationalFunction, lag: int, conditions: Conditions) -> Scalar:
    """Return the mean of z^lag times the function."""
    if not function:
        return ZERO
    value = in_z(Z_DOMAIN.on_boundary(function, conditions)).sample(lag)
    if abs(function.lag - lag) <= LONG_SHIFT and any(isinstance(g, Sample) for g in generators_of(value)):
        # The odd part has mean zero. Where it alone holds the awkward poles, no named constant is needed.
        centred = function.delayed(-lag)
        even = (centred + centred.time_reversed()).scaled(ONE / 2)
        if len(even.poles) < len(function.poles) and not function.is_complex:
            return _mean_on_circle(even, 0, conditions)
    return value


Z_DOMAIN: Domain = Domain(
    time=DISCRETE,
    sorter=CircleSorter,
    sided=CircleSided,
    counts_samples=True,
    steady=ONE,
    steady_pole=DIFFERENCE,
    first_power=0,
    mirror_in_words="S(1/z), with complex coefficients conjugated,",
    how_to_wander='a random walk, a trend or a season, filter some noise, as in Process.white(1).filter("1/(1 - L)") '
    "or x(n) = x(n-1) + w(n)",
    hint_on_sign="",
    poles_on_boundary=poles_on_circle,
    lies_on_boundary=lies_on_circle,
    touches_boundary=touches_circle,
    instability=unstable_modulus,
    sign_factors=lambda S: (level_of(S), symmetric_parts(S.zeros)[2] + symmetric_parts(S.poles)[2]),
    crosses_alone=changes_sign,
    describe_crossing=lambda S, angle: (angle, describe_dip(S)),
    innovation_variance=_innovation_variance_in_z,
    shift=lambda lead: z**lead,
    series_of_shift=_series_of_shift_in_z,
    drift_order=lambda function: dict(function.poles).get(DIFFERENCE, 0),
    fraction_in_t=_fraction_near_one,
    from_series=_from_differences,
    mirrored=mirrored_formula,
    rational_expr=formulas_in_z.rational_expr,
    sided_expr=formulas_in_z.two_sided_expr,
    spectrum_expr=lambda S, conditions, zeros: formulas_in_z.rational_expr(S, conditions, model_zeros=zeros),
    monic_expr=_monic_in_z,
    time_function=inverse.sequence_of,
    exclude_coincidences=inverse.exclude_coincidences,
    region_of=inverse.region_of,
    value_at=_sample_at,
    values=_samples,
)


def _sign_factors_in_s(spectrum: RationalFunction) -> tuple[Scalar, Powers]:
    """A factor that is not even makes a squared modulus with its mirror image, and so is left out."""
    level, pieces = _level_at_infinity(spectrum), []
    for powers, direction in ((spectrum.zeros, -1), (spectrum.poles, 1)):
        for factor, power in powers:
            if factor.is_even:
                whole = cleared(factor)
                level *= (whole[0] * (-1) ** (factor.degree // 2)) ** (direction * power)
                pieces.append((on_circle(whole), power))
    return level, tuple(pieces)


def _level_at_infinity(spectrum: RationalFunction) -> Scalar:
    """Return the c with which the spectrum falls off as c/omega^delay."""
    return spectrum.top[0] * (-1) ** (spectrum.delay // 2 % 2)


def _series_of_shift_in_s(advance: sp.Expr, count: int) -> Poly:
    lead = scalar(advance)
    return Poly(accumulate(range(1, count), lambda term, j: term * lead / j, initial=ONE))


def _fraction_near_zero(function: TwoSided, count: int) -> tuple[Poly, Poly]:
    above, _, below = in_s(function).fraction(())
    return above, below


def _monic_in_s(zeros: Sequence[Factor], poles: Sequence[Factor], delay: int, conditions: Conditions) -> sp.Expr:
    return formulas_in_s.two_sided_expr(AxisSided(UNIT, delay, tuple(poles)), conditions, zeros)


def _values(spectrum: RationalFunction, lags: Sequence[int], lead: sp.Expr, conditions: Conditions) -> list[Scalar]:
    sided = S_DOMAIN.on_boundary(spectrum, conditions)
    return [inverse_laplace.value_at(sided, lead + lag, conditions) for lag in lags]


S_DOMAIN: Domain = Domain(
    time=CONTINUOUS,
    sorter=AxisSorter,
    sided=AxisSided,
    counts_samples=False,
    steady=ZERO,
    steady_pole=ORIGIN,
    first_power=1,
    mirror_in_words="S(-s),",
    how_to_wander='Brownian motion, filter some noise, as in Process.white(1).filter("1/s") or dx/dt = w(t)',
    hint_on_sign=" On the axis, s^2 is -omega^2.",
    poles_on_boundary=poles_on_axis,
    lies_on_boundary=lies_on_axis,
    touches_boundary=touches_axis,
    instability=unstable_real_part,
    sign_factors=_sign_factors_in_s,
    # A spectrum in s is real, so its roots on the axis come in pairs.
    crosses_alone=lambda factor, power: False,
    describe_crossing=lambda S, angle: (tan(angle / 2), S_DOMAIN.hint_on_sign),
    innovation_variance=lambda S, zeros, poles, sorter: _level_at_infinity(S),
    shift=lambda lead: sp.exp(s * lead),
    series_of_shift=_series_of_shift_in_s,
    drift_order=lambda function: max(function.poles_at_origin, 0),
    fraction_in_t=_fraction_near_zero,
    from_series=lambda series: RationalFunction.ratio(series.reversed(), delay=-series.degree, time=CONTINUOUS),
    mirrored=lambda formula: formula.xreplace({s: -s}),
    rational_expr=formulas_in_s.rational_expr,
    sided_expr=formulas_in_s.two_sided_expr,
    spectrum_expr=lambda S, conditions, zeros: formulas_in_s.rational_expr(S, conditions),
    monic_expr=_monic_in_s,
    time_function=inverse_laplace.function_of,
    exclude_coincidences=inverse_laplace.exclude_coincidences,
    region_of=inverse_laplace.strip_of,
    value_at=inverse_laplace.value_at,
    values=_values,
)
_BY_NAME = {domain.time.name: domain for domain in (Z_DOMAIN, S_DOMAIN)}


def domain_of(time: Time) -> Domain:
    return _BY_NAME[time.name]


def poles_on_boundary(function: RationalFunction, conditions: Conditions) -> Powers:
    return domain_of(function.time).poles_on_boundary(function, conditions)
