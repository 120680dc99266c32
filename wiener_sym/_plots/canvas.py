"""Figures and axes, in scripts, in notebooks and with no display."""

from collections.abc import Sequence
from colorsys import hsv_to_rgb
from functools import partial
from types import ModuleType

from wiener_sym._errors import WienerError
from wiener_sym._extras import Axes, Figure, FigureBase, optional_module

# From the Okabe-Ito palette, which stays distinct to colour-blind readers.
BLUE, ORANGE, GREEN, RED, GREY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#666666"
_FIRST_CHANNELS = (BLUE, GREEN, "#CC79A7", "#56B4E9", "#000000", "#999933")
PANEL_WIDTH, PANEL_HEIGHT = 4.3, 3.9


def matplotlib(module: str) -> ModuleType:
    return optional_module(f"matplotlib.{module}", "plot")


def channel_colour(place: int) -> str:
    """After the first few, steps of the golden ratio spread the hues. They leave out the poles' red, and orange."""
    if place < len(_FIRST_CHANNELS):
        return _FIRST_CHANNELS[place]
    shade = hsv_to_rgb(0.2 + 0.75 * (place * 0.618034 % 1), 0.85, (0.5, 0.9, 0.7)[place % 3])
    return "#" + "".join(f"{round(255 * part):02X}" for part in shade)


def axes_for(ax: Axes | None, widths: Sequence[int] = (1,)) -> list[Axes]:
    """Return the user's own axes, or a row of new ones with those widths in a figure that pyplot knows."""
    if ax is None:
        size = (PANEL_WIDTH * max(len(widths), 1.3), PANEL_HEIGHT)
        figure = matplotlib("pyplot").figure(figsize=size, layout="constrained")
        return row_of_axes(figure, widths)
    if not isinstance(ax, matplotlib("axes").Axes):
        raise WienerError(f"ax must be one Matplotlib Axes, not {type(ax).__name__}.")
    return [ax]


def row_of_axes(figure: FigureBase, widths: Sequence[int]) -> list[Axes]:
    return list(figure.subplots(1, len(widths), squeeze=False, width_ratios=widths, gridspec_kw={"wspace": 0.05})[0])


def finished(ax: Axes) -> Figure:
    """Return the whole figure. A notebook would show it twice: as a cell's value, and as a figure left open."""
    figure = ax.figure.figure
    if figure.canvas.manager is not None and "inline" in matplotlib("pyplot").get_backend():
        vars(figure)["_repr_mimebundle_"] = partial(_close_once_shown, figure)
    return figure


def _close_once_shown(figure: Figure, **_options: object) -> dict[str, object]:
    matplotlib("pyplot").close(figure)
    return {}


def label(ax: Axes, title: str, across: str, up: str) -> None:
    """The user's own axes keep the labels that they have."""
    ax.set(title=ax.get_title() or title, xlabel=ax.get_xlabel() or across, ylabel=ax.get_ylabel() or up)
    ax.set_axisbelow(True)
    ax.grid(alpha=0.25, linewidth=0.6)


def legend(ax: Axes) -> None:
    """Put the legend under the panel, where it can hide nothing. Only a figure that lays itself out has room there."""
    if ax.figure.figure.get_layout_engine() is None:
        ax.legend(fontsize="small")
        return
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        # This is in font sizes, so that it clears the axis's label however low the panel is.
        borderaxespad=4,
        ncols=4,
        frameon=False,
        fontsize="small",
        columnspacing=1.2,
        handletextpad=0.5,
    )


def whole_ticks(ax: Axes) -> None:
    locator = matplotlib("ticker").MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    ax.xaxis.set_major_locator(locator)
