"""What a kind of result hands over to be drawn: its functions, its spectra, and the panels that show them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.sided.two_sided import TwoSided
from wiener_sym._extras import Axes
from wiener_sym._plots.response import Magnitude, OnBoundary, ShiftedSum
from wiener_sym._plots.traces import Roots, Trace, approximate_roots
from wiener_sym._plots.waves import require_within_floats
from wiener_sym._printing.notation import USUAL, Notation
from wiener_sym._symbols import Time

# This is 1/s. A power of 1/z has modulus 1, and is left out.
_RECIPROCAL = Poly([0, 1])


class Curve(NamedTuple):
    """A level against frequency, which may have a narrow peak or null near a root of one of the ``landmarks``.

    The spectrum of one ``channel`` among several has the colour of that channel's response.
    """

    label: str
    magnitude: Magnitude | ShiftedSum
    is_response: bool = False
    landmarks: tuple[Poly, ...] = ()
    channel: int | None = None

    @classmethod
    def of_spectrum(cls, label: str, function: RationalFunction, channel: int | None = None) -> Curve:
        factors, landmarks = [(function.top, 1), (function.bottom, -1)], [factor for factor, _ in function.poles]
        if function.time.is_continuous:
            factors.append((_RECIPROCAL, function.delay))
            landmarks.append(function.top)
        return cls(label, Magnitude(factors), landmarks=tuple(landmarks), channel=channel)

    @classmethod
    def of_power_gain(cls, label: str, function: TwoSided) -> Curve:
        top, causal, anticausal, _ = function.series
        factors = [(Poly([function.scale]), 2), (top, 2), (causal, -2)]
        if function.time.is_continuous:
            factors += [(anticausal, -2), (_RECIPROCAL, 2 * function.delay)]
        else:
            factors.append((anticausal.reversed(), -2))
        return cls(label, Magnitude(factors), is_response=True)


class Panel(NamedTuple):
    """One picture of a subject. ``width`` is its share of a row."""

    draw: Callable[[Axes, Subject], None]
    width: int = 4


class View(NamedTuple):
    """What the standard panels ask of the z-plane or the s-plane."""

    frequency_label: str
    # This draws the boundary and the region of convergence, and returns how far the panel reaches.
    draw_plane: Callable[[Axes, Subject], float]
    draw_traces: Callable[[Axes, Subject], None]
    # Where the curves are drawn, with more frequencies round each sharp root, and 1/z or 1/s at one of them.
    frequencies: Callable[[Subject], list[float]]
    point_at: OnBoundary
    mark_frequencies: Callable[[Axes, list[float]], None]
    # The level in decibels down to which curves are shown, if more than nulls must be cut off.
    lowest_level: Callable[[list[list[float]], float, float], float] | None = None


@dataclass(frozen=True, kw_only=True)
class Subject:
    """``symbol`` names the function, which has a trace for each channel. Users choose ``panels`` by their keys."""

    title: str
    time: Time
    panels: Mapping[str, Panel]
    symbol: str
    traces: tuple[Trace, ...]
    curves: tuple[Curve, ...]
    is_complex: bool
    is_stationary: bool = True
    title_of_traces: str = "Impulse response"
    title_of_one_curve: str = "Spectrum"
    # The panels that are drawn only when they are named.
    on_request: Mapping[str, Panel] = field(default_factory=dict)
    # The panels that it cannot fill, each with the reason.
    lacks: Mapping[str, str] = field(default_factory=dict)
    notation: Notation = USUAL

    @property
    def converges(self) -> bool:
        """A formal spectrum has no inverse transform, and converges nowhere."""
        return "impulse" not in self.lacks

    @cached_property
    def poles(self) -> Roots:
        """The poles of all the traces, each as often as any one trace has it."""
        return list(reduce(or_, (Counter(dict(trace.poles)) for trace in self.traces)).items())

    @property
    def roots(self) -> Roots:
        return self.poles + [zero for trace in self.traces for zero in trace.zeros]

    @cached_property
    def landmarks(self) -> list[complex]:
        """The roots near which a curve may have a narrow peak or null."""
        factors = {factor for curve in self.curves for factor in curve.landmarks}
        return [root for root, _ in self.roots] + [root for factor in factors for root in approximate_roots(factor)]

    def require_drawable(self) -> None:
        """In the z-plane, roots that are too far out are only counted in a note."""
        if self.time.is_continuous:
            require_within_floats(self.traces[0], self.landmarks)


def subscript(name: str) -> str:
    """Keep only the letters and digits of a name, since only those are safe in Matplotlib's mathematics."""
    return "".join(filter(str.isalnum, name)) or "?"
