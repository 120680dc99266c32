"""What a plot may ask of the z-plane or the s-plane. Each panel is written once, on these questions."""

from abc import ABC, abstractmethod

from flint import acb

from wiener_sym._algebra.scalars.field import Scalar
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._extras import Axes
from wiener_sym._plots.response import Magnitude
from wiener_sym._plots.subjects import Curve, Subject


class View(ABC):
    frequency_label: str

    @abstractmethod
    def spectrum(self, label: str, function: RationalFunction, channel: int | None = None) -> Curve: ...

    @abstractmethod
    def power_gain(self, function: TwoSided) -> Magnitude:
        """Return the function's squared modulus."""

    @abstractmethod
    def innovation_curves(self, variance: Scalar) -> list[Curve]:
        """Return the level of the innovation, if it can be shown beside the spectrum."""

    @abstractmethod
    def require_drawable(self, subject: Subject) -> None: ...

    @abstractmethod
    def draw_plane(self, ax: Axes, subject: Subject) -> float:
        """Draw the boundary and the region of convergence, and return how far the panel reaches."""

    @abstractmethod
    def draw_traces(self, ax: Axes, subject: Subject) -> None: ...

    @abstractmethod
    def frequencies(self, subject: Subject) -> list[float]:
        """Return the frequencies at which the curves are drawn, with more of them round each sharp root."""

    @abstractmethod
    def point_at(self, frequency: float) -> acb:
        """Return 1/z or 1/s at that frequency."""

    @abstractmethod
    def lowest_level(self, curves: list[list[float]], bottom: float, top: float) -> float:
        """Return the level in decibels down to which curves are shown, where ``bottom`` would only cut off nulls."""

    @abstractmethod
    def mark_frequencies(self, ax: Axes, frequencies: list[float]) -> None: ...
