"""The three panels: poles and zeros, the impulse response, and the spectra."""

import math
from statistics import median

from wiener_sym._extras import Axes
from wiener_sym._plots.canvas import BLUE, GREEN, GREY, ORANGE, RED, label, legend, matplotlib, whole_ticks
from wiener_sym._plots.response import frequencies
from wiener_sym._plots.subjects import Subject
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.statistics import Statistics

# Roots further out than this would shrink the unit circle to a dot.
_FARTHEST_SHOWN = 6.0
_MAX_MARKED_SAMPLES = 90
_DEEPEST_NULL_DB = 60
_HIGHEST_PEAK_DB = 40
_NARROWEST_RANGE_DB = 6


def draw_poles(ax: Axes, subject: Subject) -> None:
    roots = subject.poles + subject.zeros
    reach = 1.2 * max([1.0, *(abs(root) for root, _ in roots if abs(root) <= _FARTHEST_SHOWN)])
    patches, (inner, outer) = matplotlib("patches"), subject.roc
    outer = min(outer, 2 * reach)
    # A formal spectrum converges nowhere.
    if "impulse" not in subject.lacks:
        ring = patches.Wedge((0, 0), outer, 0, 360, width=outer - inner, color=GREEN, alpha=0.16, lw=0, label="ROC")
        ax.add_patch(ring)
    ax.add_patch(patches.Circle((0, 0), 1, fill=False, color=GREY, linestyle="--", linewidth=0.9))
    size = 8 if len(roots) <= 40 else 4
    for name, marker, colour, side, found in (
        ("zeros", "o", BLUE, -1, subject.zeros),
        ("poles", "x", RED, 1, subject.poles),
    ):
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
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    label(ax, f"Poles and zeros of {subject.symbol}", "Re $z$", "Im $z$")
    legend(ax)


def draw_impulse(ax: Axes, subject: Subject) -> None:
    lags = subject.lags
    values = subject.samples(lags)
    is_sparse = len(lags) <= _MAX_MARKED_SAMPLES
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.vlines(lags, 0, values, color=BLUE, linewidth=1.2 if is_sparse else 0.6)
    ax.plot(lags, values, "o", color=BLUE, markersize=4 if is_sparse else 1.2, label=subject.sample_symbol)
    whole_ticks(ax)
    title, time = ("Autocorrelation", "$k$") if isinstance(subject.solved, Statistics) else ("Impulse response", "$n$")
    label(ax, title, time, subject.sample_symbol)


def draw_spectra(ax: Axes, subject: Subject) -> None:
    angles = frequencies(subject.landmarks)
    colours, lines = iter((GREY, ORANGE)), []
    for curve in subject.curves:
        levels = curve.magnitude.decibels(angles)
        if max(levels) == -math.inf:
            ax.text(0.5, 0.04, f"{curve.label} is zero", transform=ax.transAxes, ha="center", color=BLUE)
            continue
        colour, width = (BLUE, 2.0) if curve.is_response else (next(colours), 1.4)
        lines.append((levels, colour, width, curve.label))
    if lines:
        floor, ceiling = _set_levels(ax, [levels for levels, *_ in lines], subject)
        for levels, colour, width, name in lines:
            ax.plot(
                angles,
                [{-math.inf: floor, math.inf: ceiling}.get(level, level) for level in levels],
                color=colour,
                linewidth=width,
                label=name,
            )
        legend(ax)
    ax.set_xlim(0, math.pi)
    ax.set_xticks([math.pi * i / 4 for i in range(5)], ["0", "π/4", "π/2", "3π/4", "π"])
    label(ax, _title_of_spectra(subject), "ω (radians per sample)", "dB")


def _title_of_spectra(subject: Subject) -> str:
    if len(subject.curves) > 1:
        return "Spectra"
    return "Frequency response" if isinstance(subject.solved, Solution) else "Spectrum"


def _set_levels(ax: Axes, curves: list[list[float]], subject: Subject) -> tuple[float, float]:
    """Keeps a null, or a pole on the circle, from flattening the rest. Returns levels below and above the panel."""
    top = max(map(max, curves))
    if not subject.is_stationary:
        top = min(top, max(median(levels) for levels in curves) + _HIGHEST_PEAK_DB)
    bottom = min(max(min(levels), median(levels) - _DEEPEST_NULL_DB) for levels in curves)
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
