"""The three panels: poles and zeros, the impulse response, and the spectra."""

import math
from statistics import median

from wiener_sym._extras import Axes
from wiener_sym._plots.canvas import GREEN, GREY, ORANGE, RED, channel_colour, label, legend, matplotlib, whole_ticks
from wiener_sym._plots.in_s import draw_plane, draw_wave
from wiener_sym._plots.response import frequencies, frequencies_in_s
from wiener_sym._plots.subjects import Subject
from wiener_sym._plots.waves import Wave
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.statistics import Statistics

# Roots further out than this would shrink the unit circle to a dot.
_FARTHEST_SHOWN = 6.0
_MAX_MARKED_SAMPLES = 90
_MAX_LISTED_SPECTRA = 3
_DEEPEST_NULL_DB = 60
_HIGHEST_PEAK_DB = 40
_NARROWEST_RANGE_DB = 6
_LONGEST_FALL_DB = 80
_FLAT_DB = 0.01


def _draw_circle(ax: Axes, subject: Subject) -> float:
    """Returns how far the panel reaches."""
    reach = 1.2 * max([1.0, *(abs(root) for root, _ in subject.roots if abs(root) <= _FARTHEST_SHOWN)])
    patches, (inner, outer) = matplotlib("patches"), subject.roc
    outer = min(outer, 2 * reach)
    # A formal spectrum converges nowhere.
    if "impulse" not in subject.lacks:
        ring = patches.Wedge((0, 0), outer, 0, 360, width=outer - inner, color=GREEN, alpha=0.16, lw=0, label="ROC")
        ax.add_patch(ring)
    ax.add_patch(patches.Circle((0, 0), 1, fill=False, color=GREY, linestyle="--", linewidth=0.9))
    ax.set_aspect("equal")
    return reach


def draw_poles(ax: Axes, subject: Subject) -> None:
    roots, variable = subject.roots, subject.time.variable
    if subject.time.is_continuous:
        reach = draw_plane(ax, [root for root, _ in roots], None if "impulse" in subject.lacks else subject.roc)
    else:
        reach = _draw_circle(ax, subject)
    size = 8 if len(roots) <= 40 else 4
    zeros = [
        (f"zeros, {trace.name}" if trace.name else "zeros", "o", channel_colour(place), -1, trace.zeros)
        for place, trace in enumerate(subject.traces)
    ]
    for name, marker, colour, side, found in (*zeros, ("poles", "x", RED, 1, subject.poles)):
        if not found:
            continue
        across, up = [root.real for root, _ in found], [root.imag for root, _ in found]
        ax.plot(across, up, marker, color=colour, fillstyle="none", ms=size, mew=size / 5, label=name)
        for root, count in found:
            if count > 1:
                place = (root.real, root.imag)
                ax.annotate(str(count), place, (6, 9 * side - 3), textcoords="offset points", color=colour)
    if hidden := sum(count for root, count in roots if max(abs(root.real), abs(root.imag)) > reach):
        note = f"{hidden} more out of view"
        ax.text(0.98, 0.02, note, transform=ax.transAxes, ha="right", va="bottom", fontsize="small")
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach))
    shown = "Poles and zeros" if subject.traces[0].has_zeros else "Poles"
    label(ax, f"{shown} of {subject.symbol}", f"Re ${variable}$", f"Im ${variable}$")
    legend(ax)


def draw_impulse(ax: Axes, subject: Subject) -> None:
    title, time = ("Autocorrelation", "$k$") if isinstance(subject.solved, Statistics) else ("Impulse response", "$n$")
    if isinstance(wave := subject.traces[0], Wave):
        draw_wave(ax, wave, title)
        return
    parts = [("Re ", "real", "o"), ("Im ", "imag", "s")] if subject.solved.is_complex else [("", "real", "o")]
    count = len(parts) * len(subject.traces)
    # Side by side, so that no stem hides another.
    nudges = ((place - (count - 1) / 2) * min(0.2, 0.7 / count) for place in range(count))
    ax.axhline(0, color=GREY, linewidth=0.8)
    for place, trace in enumerate(subject.traces):
        colour = channel_colour(place)
        samples, is_sparse = trace.samples(trace.lags), len(trace.lags) <= _MAX_MARKED_SAMPLES
        for (name, part, marker), nudge in zip(parts, nudges, strict=False):
            lags, values = [lag + nudge for lag in trace.lags], [getattr(sample, part) for sample in samples]
            ax.vlines(lags, 0, values, color=colour, linewidth=1.2 if is_sparse else 0.6)
            size, face = 4 if is_sparse else 1.2, "white" if part == "imag" else colour
            ax.plot(lags, values, marker, color=colour, ms=size, mfc=face, label=name + trace.symbol)
    whole_ticks(ax)
    label(ax, title, time, "$h(n)$" if subject.traces[1:] else subject.traces[0].symbol)
    if count > 1:
        legend(ax)


def draw_spectra(ax: Axes, subject: Subject) -> None:
    lowest = -math.pi if subject.solved.is_complex else 0
    is_in_s = subject.time.is_continuous
    angles = frequencies_in_s(subject.landmarks) if is_in_s else frequencies(subject.landmarks, lowest)
    colours, of_responses, lines = iter((GREY, ORANGE)), map(channel_colour, range(len(subject.traces))), []
    for curve in subject.curves:
        levels = curve.magnitude.decibels(angles, subject.time)
        if curve.channel is not None:
            colour, width, style = channel_colour(curve.channel), 1.2, "--"
        else:
            colour, width, style = (next(of_responses), 2.0, "-") if curve.is_response else (next(colours), 1.4, "-")
        if max(levels) == -math.inf:
            height = 0.04 + 0.06 * len(ax.texts)
            ax.text(0.5, height, f"{curve.label} is zero", transform=ax.transAxes, ha="center", color=colour)
            continue
        # The first few show the reader what a dashed line is. Matplotlib leaves out a name that starts with _.
        is_listed = (curve.channel or 0) < _MAX_LISTED_SPECTRA
        lines.append((levels, colour, width, style, curve.label if is_listed else "_"))
    if lines:
        floor, ceiling = _set_levels(ax, [levels for levels, *_ in lines], subject)
        for levels, colour, width, style, name in lines:
            ax.plot(
                angles,
                [{-math.inf: floor, math.inf: ceiling}.get(level, level) for level in levels],
                color=colour,
                linewidth=width,
                linestyle=style,
                label=name,
            )
        legend(ax)
    if is_in_s:
        ax.set(xscale="log", xlim=(angles[0], angles[-1]))
        label(ax, _title_of_spectra(subject), "ω (radians per unit of time)", "dB")
        return
    ax.set_xlim(lowest, math.pi)
    ticks = ["−π", "−π/2", "0", "π/2", "π"] if lowest else ["0", "π/4", "π/2", "3π/4", "π"]
    ax.set_xticks([lowest + (math.pi - lowest) * i / 4 for i in range(5)], ticks)
    label(ax, _title_of_spectra(subject), "ω (radians per sample)", "dB")


def _title_of_spectra(subject: Subject) -> str:
    if len(subject.curves) > 1:
        return "Spectra"
    return "Frequency response" if isinstance(subject.solved, Solution) else "Spectrum"


def _set_levels(ax: Axes, curves: list[list[float]], subject: Subject) -> tuple[float, float]:
    """Keeps a null, or a pole on the boundary, from flattening the rest. Returns levels below and above the panel."""
    top = max(map(max, curves))
    if not subject.is_stationary:
        top = min(top, max(median(levels) for levels in curves) + _HIGHEST_PEAK_DB)
    bottom = min(max(min(levels), median(levels) - _DEEPEST_NULL_DB) for levels in curves)
    if subject.time.is_continuous:
        # There a spectrum may fall without end. One that settles on a floor of noise is shown down to it.
        floors = [levels[-1] for levels in curves if abs(levels[-1] - levels[-2]) < _FLAT_DB]
        bottom = min([max(bottom, min(top, *map(max, curves)) - _LONGEST_FALL_DB), *floors])
    margin = max(0.06 * (top - bottom), (_NARROWEST_RANGE_DB - top + bottom) / 2)
    ax.set_ylim(bottom - margin, top + margin)
    return bottom - 2 * margin, top + 2 * margin


PANELS = {"poles": draw_poles, "impulse": draw_impulse, "spectra": draw_spectra}


def draw(kind: str, ax: Axes, subject: Subject) -> None:
    if kind in subject.lacks:
        ax.text(0.5, 0.5, subject.lacks[kind].replace(", ", ",\n"), transform=ax.transAxes, ha="center", color=GREY)
        ax.set_axis_off()
    else:
        PANELS[kind](ax, subject)
