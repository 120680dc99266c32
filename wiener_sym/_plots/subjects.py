"""What a kind of result hands over to be drawn: its functions, its spectra, and the panels that show them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._extras import Axes
from wiener_sym._plots.response import Magnitude, ShiftedSum
from wiener_sym._plots.traces import Roots, Trace, approximate_roots
from wiener_sym._symbols import Time


class Curve(NamedTuple):
    """A level against frequency, which may have a narrow peak or null near a root of one of the ``landmarks``.

    The spectrum of one ``channel`` among several has the colour of that channel's response.
    """

    label: str
    magnitude: Magnitude | ShiftedSum
    is_response: bool = False
    landmarks: tuple[Poly, ...] = ()
    channel: int | None = None


class Panel(NamedTuple):
    """One picture of a subject. ``width`` is its share of a row."""

    draw: Callable[[Axes, Subject], None]
    width: int = 4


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
    # The panels that it cannot fill, each with the reason.
    lacks: Mapping[str, str] = field(default_factory=dict)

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


def subscript(name: str) -> str:
    """Keep only the letters and digits of a name, since only those are safe in Matplotlib's mathematics."""
    return "".join(filter(str.isalnum, name)) or "?"
