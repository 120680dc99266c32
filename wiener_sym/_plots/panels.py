"""The three standard panels: poles and zeros, the impulse response, and the spectra."""

import math
from statistics import median
from typing import Any

from wiener_sym._extras import Axes
from wiener_sym._plots.canvas import GREY, ORANGE, RED, channel_colour, label, legend
from wiener_sym._plots.in_s import S_PLANE
from wiener_sym._plots.in_z import Z_PLANE
from wiener_sym._plots.subjects import Panel, Subject
from wiener_sym._plots.traces import Roots
from wiener_sym._symbols import CONTINUOUS, DISCRETE

_VIEWS = {DISCRETE: Z_PLANE, CONTINUOUS: S_PLANE}
_MAX_LARGE_ROOTS = 40
_MAX_LISTED_SPECTRA = 3
_DEEPEST_NULL_DB = 60
_HIGHEST_PEAK_DB = 40
_NARROWEST_RANGE_DB = 6
# In points: a count stands above a pole and below a zero, so that both can be read where the two are close.
_ABOVE, _BELOW = 6, -12


def _draw_poles(ax: Axes, subject: Subject) -> None:
    roots, variable = subject.roots, subject.time.variable
    reach = _VIEWS[subject.time].draw_plane(ax, subject)
    size = 8 if len(roots) <= _MAX_LARGE_ROOTS else 4

    def mark(found: Roots, name: str, marker: str, colour: str, rise: int) -> None:
        if found:
            across, up = [root.real for root, _ in found], [root.imag for root, _ in found]
            ax.plot(across, up, marker, color=colour, fillstyle="none", ms=size, mew=size / 5, label=name)
        for root, count in found:
            if count > 1:
                ax.annotate(str(count), (root.real, root.imag), (6, rise), textcoords="offset points", color=colour)

    for place, trace in enumerate(subject.traces):
        mark(trace.zeros, f"zeros, {trace.name}" if trace.name else "zeros", "o", channel_colour(place), _BELOW)
    mark(subject.poles, "poles", "x", RED, _ABOVE)
    if hidden := sum(count for root, count in roots if max(abs(root.real), abs(root.imag)) > reach):
        note = f"{hidden} more out of view"
        ax.text(0.98, 0.02, note, transform=ax.transAxes, ha="right", va="bottom", fontsize="small")
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach))
    shown = "Poles and zeros" if subject.traces[0].has_zeros else "Poles"
    label(ax, f"{shown} of {subject.symbol}", f"Re ${variable}$", f"Im ${variable}$")
    legend(ax)


def _draw_impulse(ax: Axes, subject: Subject) -> None:
    _VIEWS[subject.time].draw_traces(ax, subject)


def _draw_spectra(ax: Axes, subject: Subject) -> None:
    view = _VIEWS[subject.time]
    frequencies, lines = view.frequencies(subject), []
    for curve, style in zip(subject.curves, _styles(subject), strict=True):
        levels = curve.magnitude.decibels(frequencies, view.point_at)
        if max(levels) == -math.inf:
            height = 0.04 + 0.06 * len(ax.texts)
            ax.text(0.5, height, f"{curve.label} is zero", transform=ax.transAxes, ha="center", color=style["color"])
        else:
            lines.append((levels, style))
    if lines:
        below, above = _set_levels(ax, [levels for levels, _ in lines], subject)
        stand_ins = {-math.inf: below, math.inf: above}
        for levels, style in lines:
            ax.plot(frequencies, [stand_ins.get(level, level) for level in levels], **style)
        legend(ax)
    view.mark_frequencies(ax, frequencies)
    label(ax, "Spectra" if len(subject.curves) > 1 else subject.title_of_one_curve, view.frequency_label, "dB")


def _styles(subject: Subject) -> list[dict[str, Any]]:
    """Return Matplotlib's options for each curve."""
    of_spectra, of_responses, styles = iter((GREY, ORANGE)), map(channel_colour, range(len(subject.traces))), []
    for curve in subject.curves:
        if curve.channel is not None:
            # The first few show the reader what a dashed line is. Matplotlib leaves out a name that starts with _.
            name = curve.label if curve.channel < _MAX_LISTED_SPECTRA else "_"
            styles.append({"color": channel_colour(curve.channel), "lw": 1.2, "ls": "--", "label": name})
        elif curve.is_response:
            styles.append({"color": next(of_responses), "lw": 2.0, "ls": "-", "label": curve.label})
        else:
            styles.append({"color": next(of_spectra), "lw": 1.4, "ls": "-", "label": curve.label})
    return styles


def _set_levels(ax: Axes, curves: list[list[float]], subject: Subject) -> tuple[float, float]:
    """Keep a null, or a pole on the boundary, from flattening the rest. Return levels below and above the panel."""
    top = max(map(max, curves))
    if not subject.is_stationary:
        top = min(top, max(median(levels) for levels in curves) + _HIGHEST_PEAK_DB)
    bottom = min(max(min(levels), median(levels) - _DEEPEST_NULL_DB) for levels in curves)
    if lowest_level := _VIEWS[subject.time].lowest_level:
        bottom = lowest_level(curves, bottom, top)
    margin = max(0.06 * (top - bottom), (_NARROWEST_RANGE_DB - top + bottom) / 2)
    ax.set_ylim(bottom - margin, top + margin)
    return bottom - 2 * margin, top + 2 * margin


# The square panel of poles and zeros needs less room than the other two.
STANDARD_PANELS = {"poles": Panel(_draw_poles, 3), "impulse": Panel(_draw_impulse), "spectra": Panel(_draw_spectra)}
