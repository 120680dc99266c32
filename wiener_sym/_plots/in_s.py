"""Plots in continuous time: the s-plane, a curve with arrows for impulses, and a logarithmic scale of frequency."""

import math
from itertools import groupby

from flint import acb

from wiener_sym._extras import Axes
from wiener_sym._plots.canvas import BLUE, GREEN, GREY, RED, label
from wiener_sym._plots.response import FINEST_STEP
from wiener_sym._plots.subjects import Subject, View
from wiener_sym._plots.waves import Impulse, curve_of, impulses_of
from wiener_sym._symbols import tau

# With roots further apart than this, a linear plane would show the small ones as one dot.
_WIDEST_LINEAR_RATIO = 100
_MOST_TICKS_A_SIDE = 2
# A value below this share of the peak cannot be seen.
_LEAST_VISIBLE = 0.002
_LOGARITHMIC_STEPS = 800
# The band shown reaches this many decades past the roots.
_DECADES_BEYOND = 1.5
_LONGEST_FALL_DB = 80
_FLAT_DB = 0.01


def _draw_plane(ax: Axes, subject: Subject) -> float:
    sizes = [abs(root) for root, _ in subject.roots if root] or [1.0]
    if max(sizes) > _WIDEST_LINEAR_RATIO * min(sizes):
        reach = 4 * max(sizes)
        _use_logarithmic_plane(ax, min(sizes), reach)
    else:
        reach = 1.25 * max(sizes)
        ax.ticklabel_format(scilimits=(-2, 3), useMathText=True)
    if subject.converges:
        causal, anticausal = subject.traces[0].poles_by_side(lambda pole: pole.real)
        left = max([-reach, *(pole.real for pole in causal)])
        right = min([reach, *(pole.real for pole in anticausal)])
        ax.axvspan(left, right, color=GREEN, alpha=0.16, lw=0, label="ROC")
    ax.axvline(0, color=GREY, linestyle="--", linewidth=0.9)
    ax.set_box_aspect(1)
    return reach


def _draw_traces(ax: Axes, subject: Subject) -> None:
    (trace,) = subject.traces
    assert trace.formula is not None
    formula = trace.formula()
    (times, values), impulses = curve_of(formula, trace), impulses_of(formula, trace.variable)
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(times, values, color=BLUE, linewidth=1.8, label=trace.symbol)
    # An impulse has an area and no height, so all are drawn alike and their weights are written.
    height = 1.15 * max(map(abs, values)) or 1.0
    for _, together in groupby(impulses, key=lambda impulse: impulse.time):
        _draw_impulses(ax, list(together), height)
    if not any(values) and impulses:
        ax.set_yticks([0])
    ax.set_xlim(_in_view(times, values, impulses))
    ax.ticklabel_format(scilimits=(-2, 4), useMathText=True)
    label(ax, subject.title_of_traces, "τ" if trace.variable == tau else "$t$", trace.symbol)


def _frequencies(subject: Subject) -> list[float]:
    """Space the frequencies evenly in the logarithm, over a band that holds the roots."""
    roots = list(filter(None, subject.landmarks))
    decades = [math.log10(abs(root)) for root in roots] or [0.0]
    low, high = min(decades) - _DECADES_BEYOND, max(decades) + _DECADES_BEYOND
    step = (high - low) / _LOGARITHMIC_STEPS
    found = {10 ** (low + step * i) for i in range(_LOGARITHMIC_STEPS + 1)}
    for root in roots:
        width, gap = max(abs(root.real) / abs(root), FINEST_STEP), step * math.log(10)
        if width < 4 * gap:
            # A root exactly on the axis is passed on both sides, where the level is finite.
            offsets = (width / 8, width / 2, width, 2 * width, math.sqrt(width * gap))
            found |= {abs(root) * math.exp(sign * offset) for sign in (-1, 1) for offset in offsets}
    return sorted(found)


def _point_at(frequency: float) -> acb:
    return 1 / acb(0, frequency)


def _lowest_level(curves: list[list[float]], bottom: float, top: float) -> float:
    """A spectrum may fall without end. One that settles on a floor of noise is shown down to it."""
    floors = [levels[-1] for levels in curves if abs(levels[-1] - levels[-2]) < _FLAT_DB]
    return min([max(bottom, min(top, *map(max, curves)) - _LONGEST_FALL_DB), *floors])


def _mark_frequencies(ax: Axes, frequencies: list[float]) -> None:
    ax.set(xscale="log", xlim=(frequencies[0], frequencies[-1]))


def _use_logarithmic_plane(ax: Axes, smallest: float, reach: float) -> None:
    low, high = math.floor(math.log10(smallest)), math.floor(math.log10(reach))
    stride = math.ceil((high - low + 1) / _MOST_TICKS_A_SIDE)
    ticks = sorted([0, *(sign * 10.0**power for power in range(high, low, -stride) for sign in (-1, 1))])
    for set_scale in (ax.set_xscale, ax.set_yscale):
        set_scale("symlog", linthresh=10.0**low, linscale=max(1, (high - low) / 4))
    ax.set(xticks=ticks, yticks=ticks)


def _in_view(times: list[float], values: list[float], impulses: list[Impulse]) -> tuple[float, float]:
    """Span all the times, unless a slow mode that is too weak to be seen would squeeze the rest into a corner."""
    least = _LEAST_VISIBLE * max(map(abs, values))
    seen = [time for time, value in zip(times, values, strict=True) if abs(value) > least]
    seen += [impulse.time for impulse in impulses]
    width = max(seen, default=0) - min(seen, default=0)
    if not 0 < width < (times[-1] - times[0]) / 4:
        return times[0], times[-1]
    return max(min(seen) - width / 8, times[0]), min(max(seen) + width / 8, times[-1])


def _draw_impulses(ax: Axes, impulses: list[Impulse], height: float) -> None:
    """Draw the impulses at one time. A derivative has an arrow each way, as a doublet has."""
    time, has_derivative = impulses[0].time, impulses[-1].order > 0
    for direction in (1, -1) if has_derivative else (math.copysign(1, impulses[0].weight),):
        ax.plot([time, time], [0, direction * height], color=RED, linewidth=1.6, label="_impulse")
        ax.plot(time, direction * height, "^" if direction > 0 else "v", color=RED, ms=7)
    words = "\n".join(f"{each.weight:.3g} {_name(each.order)}".replace("-", "−") for each in impulses)
    is_up = has_derivative or impulses[0].weight > 0
    tip, hangs = (height, "top") if is_up else (-height, "bottom")
    ax.annotate(words, (time, tip), (8, 0), textcoords="offset points", va=hangs, color=RED)


def _name(order: int) -> str:
    return r"$\delta" + ("'" * order if order < 3 else f"^{{({order})}}") + "$"


S_PLANE = View(
    "ω (radians per unit of time)", _draw_plane, _draw_traces, _frequencies, _point_at, _mark_frequencies, _lowest_level
)
