"""What the panels draw differently in continuous time: the s-plane, and a curve with arrows for impulses."""

import math
from itertools import groupby

from wiener_sym._extras import Axes
from wiener_sym._plots.canvas import BLUE, GREEN, GREY, RED, label
from wiener_sym._plots.waves import Impulse, Wave

# With roots further apart than this, a linear plane would show the small ones as one dot.
_WIDEST_LINEAR_RATIO = 100
_MOST_TICKS_A_SIDE = 2
# Of the peak.
_LEAST_VISIBLE = 0.002


def draw_plane(ax: Axes, roots: list[complex], strip: tuple[float, float] | None) -> float:
    """Returns how far it reaches."""
    sizes = [abs(root) for root in roots if root] or [1.0]
    reach = 1.25 * max(sizes)
    if max(sizes) > _WIDEST_LINEAR_RATIO * min(sizes):
        reach = 4 * max(sizes)
        low, high = math.floor(math.log10(min(sizes))), math.floor(math.log10(reach))
        stride = math.ceil((high - low + 1) / _MOST_TICKS_A_SIDE)
        ticks = [0, *(sign * 10.0**power for power in range(high, low, -stride) for sign in (-1, 1))]
        ax.set_xscale("symlog", linthresh=10.0**low, linscale=max(1, (high - low) / 4))
        ax.set_yscale("symlog", linthresh=10.0**low, linscale=max(1, (high - low) / 4))
        ax.set(xticks=sorted(ticks), yticks=sorted(ticks))
    else:
        ax.ticklabel_format(scilimits=(-2, 3), useMathText=True)
    if strip is not None:
        ax.axvspan(max(strip[0], -reach), min(strip[1], reach), color=GREEN, alpha=0.16, lw=0, label="ROC")
    ax.axvline(0, color=GREY, linestyle="--", linewidth=0.9)
    ax.set_box_aspect(1)
    return reach


def draw_wave(ax: Axes, wave: Wave, title: str) -> None:
    times, values = wave.curve()
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(times, values, color=BLUE, linewidth=1.8, label=wave.symbol)
    # An impulse has an area and no height, so all are drawn alike and their weights are written.
    height = 1.15 * max(map(abs, values)) or 1.0
    for _, together in groupby(wave.impulses, key=lambda impulse: impulse.time):
        _draw_impulses(ax, list(together), height)
    if not any(values) and wave.impulses:
        ax.set_yticks([0])
    ax.set_xlim(_in_view(times, values, wave.impulses))
    ax.ticklabel_format(scilimits=(-2, 4), useMathText=True)
    label(ax, title, "τ" if wave.variable.name == "tau" else "$t$", wave.symbol)


def _in_view(times: list[float], values: list[float], impulses: list[Impulse]) -> tuple[float, float]:
    """All the times, unless a slow mode that is too weak to be seen would squeeze the rest into a corner."""
    least = _LEAST_VISIBLE * max(map(abs, values))
    seen = [time for time, value in zip(times, values, strict=True) if abs(value) > least]
    seen += [impulse.time for impulse in impulses]
    width = max(seen, default=0) - min(seen, default=0)
    if not 0 < width < (times[-1] - times[0]) / 4:
        return times[0], times[-1]
    return max(min(seen) - width / 8, times[0]), min(max(seen) + width / 8, times[-1])


def _draw_impulses(ax: Axes, impulses: list[Impulse], height: float) -> None:
    """Those at one time. A derivative has an arrow each way, as a doublet has."""
    time, has_derivative = impulses[0].time, impulses[-1].order > 0
    for direction in (1, -1) if has_derivative else (math.copysign(1, impulses[0].weight),):
        ax.plot([time, time], [0, direction * height], color=RED, linewidth=1.6, label="_impulse")
        ax.plot(time, direction * height, "^" if direction > 0 else "v", color=RED, ms=7)
    words = "\n".join(f"{each.weight:.3g} {_name(each.order)}".replace("-", "−") for each in impulses)
    is_up = has_derivative or impulses[0].weight > 0
    tip, hangs = height if is_up else -height, "top" if is_up else "bottom"
    ax.annotate(words, (time, tip), (8, 0), textcoords="offset points", va=hangs, color=RED)


def _name(order: int) -> str:
    return r"$\delta" + ("'" * order if order < 3 else f"^{{({order})}}") + "$"
