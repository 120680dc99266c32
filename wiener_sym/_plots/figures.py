"""Whole figures of results."""

from collections.abc import Sequence
from io import BytesIO

from wiener_sym._errors import ModelError, WienerError
from wiener_sym._extras import Axes, Figure
from wiener_sym._plots.canvas import PANEL_HEIGHT, PANEL_WIDTH, axes_for, finished, matplotlib, row_of_axes
from wiener_sym._plots.panels import PANELS, draw
from wiener_sym._plots.subjects import Plottable, subject_of

_FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
_DOTS_PER_INCH = 130


def plot(solved: Plottable, kind: str | None, ax: Axes | None) -> Figure:
    choices = ", ".join(f'"{name}"' for name in PANELS)
    if kind is not None and kind not in list(PANELS):
        raise WienerError(f"There is no plot of the kind {kind!r}. The kinds are {choices}.")
    if kind is None and ax is not None:
        raise WienerError(f"One ax holds one panel, so say which with kind: {choices}.")
    subject, kinds = subject_of(solved), [kind] if kind else list(PANELS)
    if kind is not None and kind in subject.lacks:
        raise ModelError(f"{subject.lacks[kind]}. Plot another kind.")
    axes = axes_for(len(kinds), ax)
    for name, panel in zip(kinds, axes, strict=True):
        draw(name, panel, subject)
    if ax is None:
        axes[0].figure.suptitle(subject.title, fontweight="bold")
    return finished(axes[0])


def check_format(suffix: str) -> None:
    """Refuses an unknown format, or a missing Matplotlib, before any work is done."""
    if suffix.lower() not in _FORMATS:
        found = f"ends in {suffix}" if suffix else "has no ending"
        raise WienerError(f"The name of the plot's file {found}. Use one of {', '.join(_FORMATS)}.")
    matplotlib("figure")


def render(solved: Sequence[Plottable], suffix: str) -> bytes:
    """The bytes of a file with a row of panels for each result."""
    check_format(suffix)
    subjects = [subject_of(result) for result in solved]
    size = (PANEL_WIDTH * len(PANELS), PANEL_HEIGHT * len(subjects))
    figure = matplotlib("figure").Figure(figsize=size, layout="constrained")
    for subject, row in zip(subjects, figure.subfigures(len(subjects), squeeze=False)[:, 0], strict=True):
        row.suptitle(subject.title, fontweight="bold")
        for name, ax in zip(PANELS, row_of_axes(row), strict=True):
            draw(name, ax, subject)
    file = BytesIO()
    figure.savefig(file, format=suffix[1:].lower(), dpi=_DOTS_PER_INCH)
    return file.getvalue()
