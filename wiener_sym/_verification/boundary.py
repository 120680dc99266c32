"""What a check may ask of the unit circle or the imaginary axis. Each check is written once, on these questions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

import sympy as sp

from wiener_sym._records import Region
from wiener_sym._verification.rows import Comparison, Finding, Measurement
from wiener_sym._verification.values import Number

# A function of z or of s in mpmath numbers. It has +, *, a negative, and ``mirrored()`` for its conjugate.
F = TypeVar("F")
Formulas = Sequence[sp.Expr]


class Detour(NamedTuple):
    """The formulas behind some terms that may have poles on the boundary, which an integral must pass beside."""

    filters: Formulas
    spectra: Formulas


class Equation(NamedTuple):
    """Each term's samples on a filter's support, the size of the largest, and how much the filter weighs in them."""

    rows: list[list[Number]]
    size: Number
    unit: Number
    detail: str


class Power(NamedTuple):
    """The integral of a sum of spectra. It is finite only if all the ``gaps`` are zero, beside ``size``."""

    value: Number
    gaps: list[Number]
    size: Number
    detail: str = ""


class Boundary(ABC, Generic[F]):
    """The unit circle or the imaginary axis. A region of None stands for the boundary itself."""

    # Words for the rows: where unstable poles lie, and the conjugate of S+ for a real and for a complex spectrum.
    beyond: str
    mirror: str
    complex_mirror: str
    # More words: the two sides of time, an inverse transform, and a filter's equation in time.
    supports: tuple[str, str]
    time_function: str
    recursion: str
    # The inner edge of the widest region, and the point of frequency zero.
    innermost: sp.Expr
    steady: int
    # How many times the usual precision the checks run at.
    precision_factor = 1
    # Whether a model may have any scales of time.
    has_time_scales = False
    # Whether a filter may integrate what it observes, to follow a process that wanders.
    may_integrate = False

    # Where two formulas in time are compared. Each group is measured against its own largest value.
    probe_instants: tuple[tuple[sp.Expr, ...], ...]
    # The digits to which a step of a derivation is checked, and the most that are reported if there is such a limit.
    step_digits: int
    most_step_digits: int | None
    # Where a step's claim may be checked if it fails on the boundary. It must then hold in all of these regions.
    regions_beside: tuple[Region, ...] = ()

    @abstractmethod
    def read(self, formula: sp.Expr) -> F: ...

    @abstractmethod
    def with_roots(self, gain: Number, zeros: Sequence[Number], poles: Sequence[Number]) -> F: ...

    @abstractmethod
    def same_function(self, claimed: F, measured: F) -> Comparison: ...

    @abstractmethod
    def same_response(
        self, response: sp.Expr, index: sp.Symbol, formula: sp.Expr, region: Region | None = None
    ) -> Comparison:
        """Compare the response with the formula's inverse transform in that region."""

    @abstractmethod
    def same_samples(self, claimed: Mapping[int, sp.Expr], formula: sp.Expr, region: Region | None) -> Comparison:
        """Compare the values that are claimed at some lags with those of the formula's inverse transform."""

    @abstractmethod
    def is_one_sided(self, formula: sp.Expr, region: Region | None, *, causal: bool) -> Comparison:
        """Compare the inverse transform on the other side of time with zero. Poles on that side may cancel."""

    @abstractmethod
    def same_variance(self, claimed: sp.Expr, autocorrelation: sp.Expr, power: Callable[[], Power]) -> Measurement:
        """Compare a finite variance with the autocorrelation at lag 0, or with the ``power`` of the spectrum."""

    @abstractmethod
    def is_stable(self, formula: sp.Expr) -> Finding:
        """Find whether no pole lies on the boundary."""

    @abstractmethod
    def is_causal(self, formula: sp.Expr, *, stable: bool) -> Measurement:
        """Find whether the formula is causal. Unless it must be ``stable``, it may have poles on the boundary."""

    @abstractmethod
    def keeps_to_its_side(self, formula: sp.Expr, region: Region, digits: int, *, causal: bool) -> Measurement:
        """Find whether a part of a split has its support, and converges up to its edge of the region."""

    @abstractmethod
    def equation(
        self,
        terms: Sequence[F],
        filters: Formulas,
        observed: sp.Expr,
        detour: Detour | None,
        *,
        causal: bool,
        excluded: Sequence[int] = (),
    ) -> Equation:
        """Sample the terms of the Wiener-Hopf equation, S_dx first. Poles on the boundary count as anticausal.

        It need not hold at the ``excluded`` lags, which only discrete time has.
        """

    @abstractmethod
    def power(self, terms: Sequence[F], detour: Detour | None) -> Power: ...

    @abstractmethod
    def first_value(self, function: F) -> tuple[Number, Number]:
        """Return a causal response's value at its start, and the rough size of all of it."""

    @abstractmethod
    def gain_for_constants(self, formula: sp.Expr) -> Number:
        """Return the value at frequency 0. Where poles there cancel, it is the limit. Where they do not, it is huge."""

    @abstractmethod
    def size_of(self, function: F) -> Number:
        """Return a rough size, which is finite even with a pole at frequency 0."""

    @abstractmethod
    def leading(self, function: F) -> Number:
        """Return the gain that ``with_roots`` needs to rebuild a spectral factor."""

    @abstractmethod
    def place_of(self, root: Number) -> Number:
        """Return where a root lies among the edges of a region: its modulus, or its real part. It may be a ball."""

    @abstractmethod
    def lies_beyond(self, root: Number, margin: Number) -> bool:
        """Say whether a root lies on the unstable side, by more than the margin. It may be a ball."""

    @abstractmethod
    def jensen(self, formula: sp.Expr, doublings: int) -> tuple[Number, Number]:
        """Return the value at a point beyond the boundary, and the geometric mean on the boundary seen from there."""

    @abstractmethod
    def innovation(self, spectrum: sp.Expr, doublings: int) -> tuple[Number, str]:
        """Return the variance or the level of the innovation, and how it was found."""

    def filter_must_be_stable(self, *, is_stationary: bool) -> bool:
        """Say whether the causal filter of such a problem must keep its poles off the boundary."""
        return is_stationary or not self.may_integrate

    def yardsticks(self, size: Number) -> list[Number]:
        """Return what to add to both sides of a comparison of samples: the size, unless they can stand alone."""
        return [size] if self.has_time_scales else []

    def scales_of(self, coefficients: Sequence[Number]) -> Sequence[Number]:
        """Return the sizes, beside 1, at which a filter's equation with these coefficients must be probed."""
        return coefficients if self.has_time_scales else []
