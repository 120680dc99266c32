"""Plots in discrete time: the unit circle, stems for the samples, and frequencies up to pi."""

import cmath
import math
from collections.abc import Sequence

from flint import acb

from wiener_sym._extras import Axes
from wiener_sym._plots.canvas import GREEN, GREY, channel_colour, label, legend, matplotlib, whole_ticks
from wiener_sym._plots.response import FINEST_STEP
from wiener_sym._plots.subjects import Subject, View
from wiener_sym._plots.traces import UNFADING_LAGS, Trace

# Roots further out than this would shrink the unit circle to a dot.
_FARTHEST_SHOWN = 6.0
_MAX_MARKED_SAMPLES = 90
_EVEN_STEPS = 512
_FADED = 0.01
_SHORTEST_TAIL, _LONGEST_TAIL = 6, 400
_MARGIN = 2


def _draw_plane(ax: Axes, subject: Subject) -> float:
    reach = 1.2 * max([1.0, *(abs(root) for root, _ in subject.roots if abs(root) <= _FARTHEST_SHOWN)])
    patches = matplotlib("patches")
    if subject.converges:
        inners, outers = zip(*map(_radii, subject.traces), strict=True)
        inner, outer = max(inners), min(*outers, 2 * reach)
        ring = patches.Wedge((0, 0), outer, 0, 360, width=outer - inner, color=GREEN, alpha=0.16, lw=0, label="ROC")
        ax.add_patch(ring)
    ax.add_patch(patches.Circle((0, 0), 1, fill=False, color=GREY, linestyle="--", linewidth=0.9))
    ax.set_aspect("equal")
    return reach


def _draw_traces(ax: Axes, subject: Subject) -> None:
    parts = [("Re ", "real", "o"), ("Im ", "imag", "s")] if subject.is_complex else [("", "real", "o")]
    count, first = len(parts) * len(subject.traces), subject.traces[0]
    # The stems stand side by side, so that none hides another.
    nudges = ((place - (count - 1) / 2) * min(0.2, 0.7 / count) for place in range(count))
    ax.axhline(0, color=GREY, linewidth=0.8)
    for place, trace in enumerate(subject.traces):
        colour, lags = channel_colour(place), _lags(trace)
        samples = trace.samples(lags)
        width, size = (1.2, 4) if len(lags) <= _MAX_MARKED_SAMPLES else (0.6, 1.2)
        for (name, part, marker), nudge in zip(parts, nudges, strict=False):
            across, up = [lag + nudge for lag in lags], [getattr(sample, part) for sample in samples]
            ax.vlines(across, 0, up, color=colour, linewidth=width)
            face = "white" if part == "imag" else colour
            ax.plot(across, up, marker, color=colour, ms=size, mfc=face, label=name + trace.symbol)
    whole_ticks(ax)
    label(ax, subject.title_of_traces, f"${first.variable}$", "$h(n)$" if subject.traces[1:] else first.symbol)
    if count > 1:
        legend(ax)


def _frequencies(subject: Subject) -> list[float]:
    """The frequencies run up to pi, from -pi for a complex subject and else from 0."""
    step, lowest = math.pi / _EVEN_STEPS, -math.pi if subject.is_complex else 0
    angles = {step * i for i in range(-_EVEN_STEPS, _EVEN_STEPS + 1)}
    for root in subject.landmarks:
        width = max(abs(abs(root) - 1), FINEST_STEP)
        if width < 2 * step:
            offsets = (0, *(sign * scale for sign in (-1, 1) for scale in (width, math.sqrt(width * step))))
            angles |= {cmath.phase(root) + offset for offset in offsets}
    return sorted(angle for angle in angles if lowest <= angle <= math.pi)


def _point_at(frequency: float) -> acb:
    return acb(0, -frequency).exp()


def _mark_frequencies(ax: Axes, frequencies: list[float]) -> None:
    lowest = frequencies[0]
    ax.set_xlim(lowest, math.pi)
    ticks = ["−π", "−π/2", "0", "π/2", "π"] if lowest else ["0", "π/4", "π/2", "3π/4", "π"]
    ax.set_xticks([lowest + (math.pi - lowest) * i / 4 for i in range(5)], ticks)


def _radii(trace: Trace) -> tuple[float, float]:
    """Return the inner and the outer radius of the region of convergence."""
    causal, anticausal = trace.poles_by_side(abs)
    return max(map(abs, causal), default=0.0), min(map(abs, anticausal), default=math.inf)


def _lags(trace: Trace) -> Sequence[int]:
    """Return the lags to draw, which run until the sequence has faded on both sides."""
    if trace.given_lags is not None:
        return trace.given_lags
    function, (inner, outer) = trace.function, _radii(trace)
    first = function.delay - (_tail(1 / outer) if function.anticausal_poles else _MARGIN)
    tail = _tail(inner) if trace.fades else UNFADING_LAGS
    last = function.delay + max(function.top.degree, 0) + (tail if function.causal_poles else _MARGIN)
    return range(min(first, -_MARGIN), max(last, _MARGIN) + 1)


def _tail(decay: float) -> int:
    length = math.log(_FADED) / math.log(decay) if 0 < decay < 1 else _LONGEST_TAIL * decay
    return max(_SHORTEST_TAIL, min(math.ceil(length), _LONGEST_TAIL))


Z_PLANE = View("ω (radians per sample)", _draw_plane, _draw_traces, _frequencies, _point_at, _mark_frequencies)
