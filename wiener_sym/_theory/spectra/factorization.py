"""Spectral factorization: S(z) = S+(z) S-(z), with S+ = sigma M and S-(z) = S+*(1/z*).

The monic factor M takes the zeros and poles inside the unit circle and half of those on it. sigma^2 is the innovation
variance. In continuous time the left half plane is the inside, and S-(s) = S+(-s).
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.signs import POSITIVE
from wiener_sym._algebra.facts.writing import square_root, written
from wiener_sym._algebra.scalars.factoring import Powers
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._algebra.sided.roots import Factor, listed_roots
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided, degree_of, gathered, multiplied
from wiener_sym._errors import ModelError
from wiener_sym._symbols import Time
from wiener_sym._theory.spectra.correlation import NOTHING
from wiener_sym._theory.spectra.mixture import Mixture
from wiener_sym._theory.spectra.model_lines import ModelLine
from wiener_sym._theory.transforms.domain import Domain, domain_of


def factorize(S: RationalFunction, sorter: RootSorter, beside: RationalFunction = NOTHING) -> Factorization:
    """S must be a valid spectrum. The radicals in ``beside`` are used too, so that common factors cancel."""
    if not S:
        raise ModelError("The spectrum is zero, so it has no factor with a positive gain.")
    zeros, poles = map(sorter.paired, S.factors_beside(beside))
    sigma_squared = domain_of(S.time).innovation_variance(S, zeros, poles, sorter)
    sorter.conditions.require(sigma_squared, POSITIVE, "the spectrum is not zero")
    return Factorization(
        S=S,
        sigma_squared=sigma_squared,
        zeros_inside=_inside(zeros, sorter),
        zeros_on_circle=_half_of_circle(zeros, sorter),
        poles_inside=_inside(poles, sorter),
        poles_on_circle=_half_of_circle(poles, sorter),
        posed_under=sorter.conditions,
        solved_under=sorter.conditions,
    )


def _inside(powers: Powers, sorter: RootSorter) -> tuple[Factor, ...]:
    return gathered(sorter.sides(factor).factors(factor, power)[0] for factor, power in powers)


def _half_of_circle(powers: Powers, sorter: RootSorter) -> tuple[Factor, ...]:
    return gathered(sorter.sides(factor).factors(factor, power // 2)[1] for factor, power in powers)


def factor_spectrum(
    S: RationalFunction,
    posed_under: Conditions,
    model_zeros: tuple[Poly, ...],
    name: str | None,
    model: tuple[ModelLine, ...] = (),
    mixture: Mixture | None = None,
) -> Factorization:
    """Make the factorization that ``spectral_factor`` returns, with conditions of its own."""
    found = factorize(S, domain_of(S.time).sorter(posed_under.copy(), [S], presume=True))
    return replace(found, posed_under=posed_under, model_zeros=model_zeros, name=name, model=model, mixture=mixture)


@dataclass(frozen=True, kw_only=True)
class Factorization:
    """The last four fields are for display. ``model_zeros`` are factors of S that its model wrote in powers of 1/z."""

    S: RationalFunction
    sigma_squared: Scalar
    zeros_inside: tuple[Factor, ...]
    zeros_on_circle: tuple[Factor, ...]
    poles_inside: tuple[Factor, ...]
    poles_on_circle: tuple[Factor, ...]
    posed_under: Conditions
    solved_under: Conditions
    model_zeros: tuple[Poly, ...] = ()
    name: str | None = None
    model: tuple[ModelLine, ...] = ()
    mixture: Mixture | None = None

    @property
    def zero_factors(self) -> tuple[Factor, ...]:
        return self.zeros_inside + self.zeros_on_circle

    @property
    def pole_factors(self) -> tuple[Factor, ...]:
        return self.poles_inside + self.poles_on_circle

    @property
    def is_stationary(self) -> bool:
        return not self.poles_on_circle and self.domain.boundary_poles_at_origin(self) <= 0

    @property
    def time(self) -> Time:
        return self.S.time

    @property
    def domain(self) -> Domain:
        return domain_of(self.time)

    @property
    def delay(self) -> int:
        """The power of w in front of M. In s, the factor falls off half as fast as its spectrum."""
        return self.S.delay // 2 if self.time.is_continuous else 0

    @cached_property
    def M(self) -> TwoSided:
        return self.domain.sided(multiplied(self.zero_factors), self.delay, self.pole_factors)

    @property
    def conditions(self) -> Conditions:
        return self.solved_under

    @property
    def parameters(self) -> set[sp.Symbol]:
        return self.S.parameters

    @cached_property
    def spectrum(self) -> sp.Expr:
        return self.domain.spectrum_expr(self.S, self.solved_under, self.model_zeros)

    @property
    def has_complex_values(self) -> bool:
        return self.S.is_complex or (self.mixture is not None and self.mixture.is_complex)

    @property
    def is_complex(self) -> bool:
        return self.has_complex_values or self.posed_under.has_complex_noise

    @cached_property
    def monic(self) -> sp.Expr:
        return self.domain.monic_expr(self.zero_factors, self.pole_factors, self.delay, self.solved_under)

    @cached_property
    def innovation_variance(self) -> sp.Expr:
        return written(self.sigma_squared, self.solved_under)

    @cached_property
    def gain(self) -> sp.Expr:
        return square_root(self.sigma_squared, self.solved_under)

    @cached_property
    def plus(self) -> sp.Expr:
        return self.gain * self.monic

    @cached_property
    def minus(self) -> sp.Expr:
        return self.gain * self.domain.mirrored(self.monic)

    @property
    def poles_at_origin(self) -> int:
        return self.delay + degree_of(self.zero_factors) - degree_of(self.pole_factors)

    @cached_property
    def zeros(self) -> tuple[sp.Expr, ...]:
        return listed_roots(self.zero_factors, max(-self.poles_at_origin, 0), self.solved_under)

    @cached_property
    def poles(self) -> tuple[sp.Expr, ...]:
        return listed_roots(self.pole_factors, max(self.poles_at_origin, 0), self.solved_under)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Factorization:
        S = self.S.substituted(partial(substitute, values))
        zeros = tuple(factor for factor in self.model_zeros if factor in dict(S.zeros))
        model = tuple(line.substituted(values) for line in self.model)
        mixture = self.mixture and self.mixture.substituted(values)
        return factor_spectrum(S, conditions, zeros, self.name, model, mixture)
