"""Whole figures: the panels of one subject in a window, or those of several in a file."""

from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO

from wiener_sym._errors import ModelError, WienerError
from wiener_sym._extras import Axes, Figure
from wiener_sym._plots.canvas import GREY, PANEL_HEIGHT, PANEL_WIDTH, axes_for, finished, matplotlib, row_of_axes
from wiener_sym._plots.subjects import Subject
from wiener_sym._printing.notation import USUAL

_FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
_DOTS_PER_INCH = 130


def plot(subject: Subject, kind: str | None, ax: Axes | None) -> Figure:
    """Draw the panel of that ``kind``, or else all of them."""
    names = [*subject.panels, *subject.on_request]
    choices = ", ".join(f'"{name}"' for name in names)
    if kind is not None and kind not in names:
        raise WienerError(f"There is no plot of the kind {kind!r}. The kinds are {choices}.")
    if kind is None and ax is not None:
        raise WienerError(f"One ax holds one panel, so say which with kind: {choices}.")
    subject.require_drawable()
    if kind is not None and kind in subject.lacks:
        raise ModelError(f"{subject.lacks[kind]}. Plot another kind.")
    if kind in subject.on_request:
        subject = replace(subject, panels=subject.on_request)
    shown = list(subject.panels) if kind is None else [kind]
    axes = axes_for(ax, [subject.panels[name].width for name in shown])
    _draw(subject, shown, axes)
    if ax is None:
        axes[0].figure.suptitle(subject.title, fontweight="bold")
    return finished(axes[0])


def check_format(suffix: str) -> None:
    """Refuse an unknown format, or a missing Matplotlib, before any work is done."""
    if suffix.lower() not in _FORMATS:
        found = f"ends in {suffix}" if suffix else "has no ending"
        raise WienerError(f"The name of the plot's file {found}. Use one of {', '.join(_FORMATS)}.")
    matplotlib("figure")


def render(subjects: Sequence[Subject], suffix: str) -> bytes:
    """Return the bytes of a file with a row of panels for each subject."""
    check_format(suffix)
    for subject in subjects:
        subject.require_drawable()
    size = (PANEL_WIDTH * max(len(subject.panels) for subject in subjects), PANEL_HEIGHT * len(subjects))
    figure = matplotlib("figure").Figure(figsize=size, layout="constrained")
    for subject, row in zip(subjects, figure.subfigures(len(subjects), squeeze=False)[:, 0], strict=True):
        row.suptitle(subject.title, fontweight="bold")
        _draw(subject, list(subject.panels), row_of_axes(row, [panel.width for panel in subject.panels.values()]))
    file = BytesIO()
    figure.savefig(file, format=suffix[1:].lower(), dpi=_DOTS_PER_INCH)
    return file.getvalue()


def _draw(subject: Subject, names: Sequence[str], axes: Sequence[Axes]) -> None:
    for name, ax in zip(names, axes, strict=True):
        if name in subject.lacks:
            reason = subject.lacks[name].replace(", ", ",\n")
            ax.text(0.5, 0.5, reason, transform=ax.transAxes, ha="center", color=GREY)
            ax.set_axis_off()
        elif subject.notation == USUAL:
            subject.panels[name].draw(ax, subject)
        else:
            _draw_respelt(subject, name, ax)


def _draw_respelt(subject: Subject, name: str, ax: Axes) -> None:
    """Texts that the user's own axes had already stay as they are."""
    earlier = {text: text.get_text() for text in ax.findobj(matplotlib("text").Text)}
    subject.panels[name].draw(ax, subject)
    for text in ax.findobj(matplotlib("text").Text):
        if earlier.get(text) != text.get_text():
            text.set_text(subject.notation.respelt_in_figure(text.get_text()))
