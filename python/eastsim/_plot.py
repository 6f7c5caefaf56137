"""Draws a figure's description with matplotlib, as the command does with gnuplot."""

import sys
from collections.abc import Iterable
from functools import partial
from reprlib import repr as brief
from typing import Any

import numpy
from matplotlib import colors, pyplot, ticker
from matplotlib.animation import FuncAnimation
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from numpy.typing import NDArray

from . import _core
from ._core import Frame, KeyPlace, Mark
from ._errors import BadInput
from ._markup import mathtext

_MARKERS = "osD^vp"
_LINES: dict[Mark, dict[str, Any]] = {
    Mark.line: {"linewidth": 1},
    Mark.dashes: {"linewidth": 1, "linestyle": "--"},
    Mark.dots: {"linewidth": 1, "linestyle": ":"},
    Mark.bold_line: {"linewidth": 2.2},
}
_KEYS_INSIDE: dict[KeyPlace, Any] = {
    KeyPlace.bottom_left: "lower left",
    KeyPlace.bottom_right: "lower right",
}
# The sizes of texts in points, which suit a figure that is printed at its own width.
_LARGE = 8
_SMALL = 7
_FRAME_MILLISECONDS = 100


def draw(description: _core.Figure, where: Axes | Iterable[Axes] | None) -> Figure:
    panels = description.panels
    layout = description.layout
    places = _new_axes(description) if where is None else _given_axes(panels, where)
    # A subfigure's own figure is the whole one.
    figure = places[0].figure.figure
    for index, (panel, axes) in enumerate(zip(panels, places, strict=True)):
        key = _draw_panel(panel, axes)
        if panel.colour_bar is not None:
            _draw_colour_bar(panel.colour_bar, axes)
        style: dict[str, Any] = {"frameon": False, "fontsize": _SMALL}
        if panel.key in _KEYS_INSIDE and key:
            axes.legend(*zip(*key), loc=_KEYS_INSIDE[panel.key], **style)
        elif index == layout.key_panel and where is not None:
            axes.legend(*zip(*key), loc="best", **style)
        elif index == layout.key_panel:
            figure.legend(
                *zip(*key),
                loc="upper center",
                bbox_to_anchor=(0.5, layout.bottom),
                ncols=layout.key_columns,
                borderaxespad=0,
                borderpad=0.1,
                labelspacing=0.3,
                columnspacing=1.2,
                **style,
            )
    caption = "\n".join(map(mathtext, layout.caption_lines))
    if where is None:
        middle = (1 + layout.top) / 2
        figure.text(0.5, middle, caption, ha="center", va="center", fontsize=_SMALL)
    else:
        places[0].set_title(caption, fontsize=_SMALL)
    return figure


def animate(description: _core.Figure) -> FuncAnimation:
    figure = draw(description, None)
    axes = figure.axes[0]
    frames = description.frames

    def show(index: int) -> list[Artist]:
        axes.images[0].set_data(_pixels(frames[index].image))
        axes.set_xlabel(mathtext(frames[index].label))
        return [axes.images[0]]

    return FuncAnimation(figure, show, len(frames), interval=_FRAME_MILLISECONDS)


def _new_axes(description: _core.Figure) -> list[Axes]:
    layout = description.layout
    room = (0, layout.bottom, 1, layout.top - layout.bottom)
    figure, grid = pyplot.subplots(
        *_rows_and_columns(description.panels),
        squeeze=False,
        figsize=(description.width, layout.height),
        dpi=150,
        layout=ConstrainedLayoutEngine(rect=room),
    )
    if "inline" in pyplot.get_backend():
        figure.__dict__["_ipython_display_"] = partial(_display_once, figure)
    for panel, axes in zip(description.panels, grid.flat, strict=True):
        _set_text_sizes(axes)
        # The automatic layout cannot tell how much room a square will need.
        if panel.is_square and panel.place is not None:
            left, right, bottom, top = panel.place
            lower = room[1] + bottom * room[3]
            axes.set_position((left, lower, right - left, (top - bottom) * room[3]))
            figure.set_layout_engine("none")
    return list(grid.flat)


def _set_text_sizes(axes: Axes) -> None:
    axes.tick_params(which="both", labelsize=_LARGE)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_fontsize(_LARGE)
        axis.get_offset_text().set_fontsize(_SMALL)


def _rows_and_columns(panels: list[_core.Panel]) -> tuple[int, int]:
    return (1, len(panels)) if panels[0].is_square else (len(panels), 1)


def _given_axes(panels: list[_core.Panel], where: object) -> list[Axes]:
    given = list(numpy.ravel(numpy.array(where, dtype=object)))
    are_axes = all(isinstance(axes, Axes) for axes in given)
    if not are_axes or len(given) not in (1, len(panels)):
        more = f", or {len(panels)} of them" * (len(panels) > 1)
        raise BadInput(f"ax takes a matplotlib Axes{more}; got {brief(where)}")
    if len(given) == len(panels):
        return given
    cell = given[0].get_subplotspec()
    if cell is None:
        raise BadInput(f"ax takes {len(panels)} Axes, or one subplot to divide")
    given[0].set_visible(False)
    grid = cell.subgridspec(*_rows_and_columns(panels))
    return [given[0].figure.add_subplot(grid[i]) for i in range(len(panels))]


def _display_once(figure: Figure) -> None:
    """A notebook shows a cell's value, and then every figure that is still open."""
    del figure.__dict__["_ipython_display_"]
    pyplot.close(figure)
    sys.modules["IPython.display"].display(figure)


def _pixels(image: _core.Image) -> NDArray[Any]:
    digits = numpy.frombuffer(image.pixels, dtype=numpy.uint8)
    return digits.reshape(-1, image.width) - ord("0")


def _draw_panel(panel: _core.Panel, axes: Axes) -> list[tuple[Any, str]]:
    """Returns the entries of its key."""
    x, y = panel.x, panel.y
    axes.set_xscale("log" if x.logarithmic else "linear")
    axes.set_yscale("log" if y.logarithmic else "linear")
    if panel.image is not None:
        axes.imshow(
            _pixels(panel.image),
            cmap=colors.ListedColormap(_core.ink_colours()),
            vmin=0,
            vmax=2,
            origin="lower",
            extent=(x.low, x.high, y.low, y.high),
            aspect="auto",
            interpolation="none",
        )
    axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high))
    if x.step_across:
        axes.xaxis.set_major_locator(ticker.MultipleLocator(x.step_across))
    _name_axis(x, axes.xaxis)
    _name_axis(y, axes.yaxis)
    if panel.is_square:
        axes.set_aspect("equal")
    axes.spines[["left", "top", "right"]].set_visible(panel.frame == Frame.box)
    axes.spines["bottom"].set_visible(panel.frame != Frame.none)
    for label in panel.labels:
        text = mathtext(label.text)
        axes.text(label.x, label.y, text, ha="center", va="center", fontsize=_LARGE)
    drawn = [
        (_draw_curve(curve, axes), mathtext(curve.title)) for curve in panel.curves
    ]
    return [(artist, title) for artist, title in drawn if title]


def _name_axis(description: _core.Axis, axis: Axis) -> None:
    axis.set_label_text(mathtext(description.label))
    if numbers := description.numbers:
        axis.set_ticks(
            [tick.place for tick in numbers], [mathtext(tick.text) for tick in numbers]
        )
        axis.set_minor_formatter(ticker.NullFormatter())
    elif description.step and not description.logarithmic:
        axis.set_major_locator(ticker.MultipleLocator(description.step))
    if ticks := description.ticks:
        axis.set_ticks(
            [tick.place for tick in ticks], [mathtext(tick.text) for tick in ticks]
        )
        axis.set_tick_params(length=0)
    if description.is_shared:
        axis.set_tick_params(which="both", label1On=False)


def _draw_curve(curve: _core.Curve, axes: Axes) -> Any:
    x, y, error, width = numpy.array(curve.data, dtype=float).reshape(-1, 4).T
    error = numpy.nan_to_num(error, nan=0, posinf=0)
    if curve.mark in _LINES:
        return axes.plot(x, y, color=curve.colour, **_LINES[curve.mark])[0]
    if curve.mark == Mark.band:
        # The lower edge stays positive where the curve is, for a logarithmic axis.
        lower = numpy.where((y > 0) & (error > 0.9 * y), 0.1 * y, y - error)
        return axes.fill_between(
            x, lower, y + error, color=curve.colour, alpha=0.25, linewidth=0
        )
    if curve.mark in (Mark.box, Mark.filled_box):
        left, right = x - width / 2, x + width / 2
        corners = numpy.array([[left, error], [right, error], [right, y], [left, y]])
        fill = colors.to_rgba(curve.colour, 0.25 if curve.mark == Mark.box else 1)
        boxes = PolyCollection(
            list(corners.transpose(2, 0, 1)),
            facecolor=fill,
            edgecolor=curve.colour,
            linewidth=0.5,
        )
        return axes.add_collection(boxes, autolim=False)
    is_open = curve.mark == Mark.open_points
    return axes.errorbar(
        x,
        y,
        numpy.abs(error) if len(x) else None,
        linestyle="none",
        marker=_MARKERS[curve.symbol % len(_MARKERS)],
        markersize=3.6 if is_open else 2.4,
        markerfacecolor="none" if is_open else curve.colour,
        markeredgewidth=0.6,
        color=curve.colour,
        elinewidth=0.6,
    )


def _draw_colour_bar(bar: _core.Axis, axes: Axes) -> None:
    shades = colors.ListedColormap([_core.shade(i / 255) for i in range(256)])
    scale = (colors.LogNorm if bar.logarithmic else colors.Normalize)(bar.low, bar.high)
    drawn = axes.figure.colorbar(ScalarMappable(scale, shades), ax=axes)
    _set_text_sizes(drawn.ax)
    _name_axis(bar, drawn.ax.yaxis)
    if len(bar.label) == 1:
        drawn.ax.yaxis.label.set_rotation(0)
