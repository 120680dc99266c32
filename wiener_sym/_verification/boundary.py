"""What a check may ask of the unit circle or the imaginary axis. Each check is written once, on these questions."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

import sympy as sp

from wiener_sym._records import Region
from wiener_sym._verification.rows import Comparison, Finding
from wiener_sym._verification.values import Number

# A function of z or of s in mpmath numbers. It has +, *, a negative, and ``mirrored()`` for its conjugate.
F = TypeVar("F")


class Detour(NamedTuple):
    """The formulas behind some terms that may have poles on the boundary, which an integral must pass beside."""

    filters: Sequence[sp.Expr]
    spectra: Sequence[sp.Expr]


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
    # Words for the rows: where unstable poles lie, the conjugate of S+, and the two sides of time.
    beyond: str
    mirror: str
    supports: tuple[str, str]
    # The inner edge of the widest region, and the point of frequency zero.
    innermost: sp.Expr
    steady: int
    # How many times the usual precision the checks run at.
    precision_factor = 1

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
        """Whether it is the formula's inverse transform, in that region or else on the boundary."""

    @abstractmethod
    def is_stable(self, formula: sp.Expr) -> Finding:
        """Whether no pole lies on the boundary."""

    @abstractmethod
    def is_causal(self, formula: sp.Expr, *, stable: bool) -> Comparison | Finding:
        """Unless it must be ``stable``, it may have poles on the boundary."""

    @abstractmethod
    def keeps_to_its_side(self, formula: sp.Expr, region: Region, digits: int, *, causal: bool) -> Comparison | Finding:
        """Whether a part of a split has its support, and converges up to its edge of the region."""

    @abstractmethod
    def equation(
        self, terms: Sequence[F], filters: Sequence[sp.Expr], observed: sp.Expr, detour: Detour | None, *, causal: bool
    ) -> Equation:
        """The terms of the Wiener-Hopf equation, S_dx first. Poles on the boundary count as anticausal."""

    @abstractmethod
    def power(self, terms: Sequence[F], detour: Detour | None) -> Power: ...

    @abstractmethod
    def first_value(self, function: F) -> tuple[Number, Number]:
        """A causal response at its start, and the rough size of all of it."""

    @abstractmethod
    def gain_for_constants(self, formula: sp.Expr) -> Number:
        """Where poles at frequency 0 cancel, it is the limit. Where they do not, it is huge."""

    @abstractmethod
    def size_of(self, function: F) -> Number:
        """Rough, and finite even with a pole at frequency 0."""

    @abstractmethod
    def leading(self, function: F) -> Number:
        """The gain that ``with_roots`` needs to rebuild a spectral factor."""

    @abstractmethod
    def place_of(self, root: Number) -> Number:
        """Where it lies among the edges of a region: its modulus, or its real part."""

    @abstractmethod
    def lies_beyond(self, root: Number, margin: Number) -> bool: ...

    @abstractmethod
    def jensen(self, formula: sp.Expr, doublings: int) -> tuple[Number, Number]:
        """Its value at a point beyond the boundary, and its geometric mean on the boundary as seen from there."""

    @abstractmethod
    def innovation(self, spectrum: sp.Expr, doublings: int) -> tuple[Number, str]:
        """The variance or the level of the innovation, and how it was found."""
