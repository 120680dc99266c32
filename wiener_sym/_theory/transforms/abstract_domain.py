"""The ``Domain`` of a kind of time: all that spectra and filters need to ask about z or s.

Both times run through the same code. A rational function, and so a process and a problem, carries its ``Time``, and
``domain_of`` gives the sides of roots, the formulas, the shift and the time function of a pole for that time.

Near frequency zero a function is a series in t, which is 1 - 1/z or s.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Protocol

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.factoring import Powers
from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.roots import Factor
from wiener_sym._algebra.sided.sorting import RootSorter
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._errors import WienerError
from wiener_sym._records import Region
from wiener_sym._symbols import Time


class HasOrigin(Protocol):
    @property
    def poles_at_origin(self) -> int: ...


class Domain(ABC):
    """The theory's interface to time. ``ZDomain`` and ``SDomain`` answer it."""

    time: Time
    sorter: type[RootSorter]
    sided: type[TwoSided]
    # The value of the variable at frequency zero, and the factor of a denominator that has its root there.
    steady: Scalar
    steady_pole: Poly
    # The power of w whose coefficient is h(0) or h(0+).
    first_power: int

    # Sentences and parts of sentences, for refusals.
    mirror_in_words: str
    how_to_wander: str
    hint_on_sign: str

    # The sides of roots.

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

    @abstractmethod
    def poles_on_boundary(self, function: RationalFunction, conditions: Conditions) -> Powers:
        """Return the factors of the denominator whose roots are proved to lie on the boundary."""

    @abstractmethod
    def lies_on_boundary(self, factor: Poly, conditions: Conditions, *, demand: bool = False) -> bool:
        """Say whether all roots of a factor lie on the boundary. ``demand`` holds its parameters to that."""

    @abstractmethod
    def touches_boundary(self, factor: Poly) -> bool:
        """Say whether some root of an irreducible factor in numbers lies on the boundary."""

    @abstractmethod
    def boundary_poles_at_origin(self, function: HasOrigin) -> int:
        """Count the poles at the origin, or the zeros as negative, if the origin is on the boundary."""

    @abstractmethod
    def instability(self, factors: Iterable[Poly], conditions: Conditions, reason: str) -> str | None:
        """Return the ``Time.measure`` of an unstable root, if there is one. Parameters are held to stability."""

    # Spectra.

    @abstractmethod
    def has_impulses(self, spectrum: RationalFunction) -> bool:
        """Say whether its time function holds Dirac's impulses, which make the power infinite."""

    @abstractmethod
    def sign_factors(self, spectrum: RationalFunction) -> tuple[Scalar, Powers]:
        """Return a constant and some powers whose product, read on the unit circle, has the sign of the spectrum."""

    @abstractmethod
    def lone_crossing(self, spectrum: RationalFunction) -> Poly | None:
        """Return a factor that changes sign on the boundary, and that ``sign_factors`` cannot express."""

    @abstractmethod
    def describe_crossing(self, spectrum: RationalFunction, angle: float) -> tuple[float, str]:
        """Return the frequency that an angle on the unit circle stands for, and a hint on a change of sign there."""

    @abstractmethod
    def innovation_variance(self, S: RationalFunction, zeros: Powers, poles: Powers, sorter: RootSorter) -> Scalar:
        """Return the constant that the monic spectral factor and its mirror image leave of a spectrum."""

    @abstractmethod
    def delay_of_factor(self, spectrum: RationalFunction) -> int:
        """Return the power of w in front of the monic spectral factor."""

    @abstractmethod
    def not_stationary(self, what: str, name: str) -> WienerError:
        """Return the refusal of something that needs the correlations of a process that has none."""

    # Shifts.

    @abstractmethod
    def shift(self, lead: sp.Expr) -> sp.Expr:
        """Return the transfer function of an advance."""

    @abstractmethod
    def steps_in(self, horizon: sp.Expr) -> sp.Expr:
        """Return the shift as a count of samples, which is 0 where time has none.

        The letters of such a count are positive integers, and a count that is a number goes into the rational function.
        """

    @abstractmethod
    def step_letters(self, conditions: Conditions) -> frozenset[sp.Symbol]:
        """Return the parameters that may count samples."""

    @abstractmethod
    def allow_different_shifts(self, *, has_drift: bool) -> None:
        """Refuse a sum of processes with different shifts, unless each term can keep its own."""

    # Series round frequency zero.

    @abstractmethod
    def drift_order(self, function: RationalFunction) -> int:
        """Return the order of the pole at frequency zero, and 0 if there is none."""

    @abstractmethod
    def series_of_shift(self, advance: sp.Expr, count: int) -> Poly:
        """Return the first terms of an advance, in powers of t."""

    @abstractmethod
    def fraction_in_t(self, function: TwoSided, count: int) -> tuple[Poly, Poly]:
        """Return a numerator and a denominator in t that are right to so many terms, without the scale."""

    @abstractmethod
    def from_series(self, series: Poly) -> RationalFunction:
        """Write a polynomial in t as a function of z or s."""

    @abstractmethod
    def require_steady_poles(self, poles: Collection[Poly]) -> None:
        """Refuse poles on the boundary against which the series of a shift cannot settle an error."""

    # Formulas in the variable, and in time.

    @abstractmethod
    def mirrored(self, formula: sp.Expr) -> sp.Expr:
        """Return G*(1/z*) or G(-s), which on the boundary is the conjugate of the formula G."""

    @abstractmethod
    def rational_expr(
        self, function: RationalFunction, conditions: Conditions, *, balanced: bool = True, zeros: Collection[Poly] = ()
    ) -> sp.Expr:
        """``balanced`` writes it as a spectrum is printed, with the model's own ``zeros`` as the model has them."""

    @abstractmethod
    def sided_expr(self, function: TwoSided, conditions: Conditions, zeros: Iterable[Factor] = ()) -> sp.Expr:
        """Write the function times ``zeros``, which are factors that have been kept apart from its numerator."""

    @abstractmethod
    def monic_expr(
        self, zeros: Sequence[Factor], poles: Sequence[Factor], delay: int, conditions: Conditions
    ) -> sp.Expr:
        """Write a monic spectral factor."""

    @abstractmethod
    def time_function(self, function: TwoSided, conditions: Conditions, time: sp.Expr, /) -> sp.Expr:
        """Return the inverse transform in closed form."""

    @abstractmethod
    def exclude_coincidences(self, function: TwoSided, conditions: Conditions, /) -> None:
        """Rule out the values at which poles meet, where ``time_function`` would be infinite."""

    @abstractmethod
    def region_of(self, function: TwoSided, conditions: Conditions, /) -> Region:
        """Return the region of convergence that the sides of the poles stand for."""

    @abstractmethod
    def value_at(self, function: TwoSided, horizon: sp.Expr, conditions: Conditions, /) -> Scalar:
        """Return the time function's value at a horizon, which may be 0."""

    @abstractmethod
    def values(
        self, spectrum: RationalFunction, lags: Sequence[int], lead: sp.Expr, conditions: Conditions
    ) -> list[Scalar]:
        """Return the correlation at those lags, after a ``lead`` that is no count of samples."""
