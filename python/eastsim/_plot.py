"""Draws a figure's description with matplotlib, as the command does with gnuplot."""

import sys
from collections.abc import Iterable
from functools import partial
from reprlib import repr as brief
from typing import Any

import numpy
from matplotlib import colors, pyplot, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from . import _core
from ._core import Frame, KeyPlace, Mark
from ._errors import BadInput
from ._markup import mathtext

_MARKERS = "osD^vp"
_LINES: dict[Mark, dict[str, Any]] = {
    Mark.line: {"linewidth": 1.2},
    Mark.dashes: {"linewidth": 1.2, "linestyle": "--"},
    Mark.dots: {"linewidth": 1.2, "linestyle": ":"},
    Mark.bold_line: {"linewidth": 2.6},
}
_KEYS: dict[KeyPlace, dict[str, Any]] = {
    KeyPlace.beside: {"loc": "upper left", "bbox_to_anchor": (1, 1)},
    KeyPlace.above: {"loc": "lower right", "bbox_to_anchor": (1, 1), "ncols": 4},
    KeyPlace.below: {"loc": "upper center", "bbox_to_anchor": (0.5, -0.16), "ncols": 4},
    KeyPlace.top_left: {"loc": "upper left"},
    KeyPlace.bottom_left: {"loc": "lower left"},
    KeyPlace.bottom_right: {"loc": "lower right"},
}


def draw(description: _core.Figure, where: Axes | Iterable[Axes] | None) -> Figure:
    panels = description.panels
    places = _new_axes(description) if where is None else _given_axes(panels, where)
    for panel, axes in zip(panels, places, strict=True):
        _draw_panel(panel, axes)
        if panel.colour_bar is not None:
            _draw_colour_bar(panel.colour_bar, axes)
    # A subfigure's own figure is the whole one.
    return places[0].figure.figure


def _new_axes(description: _core.Figure) -> list[Axes]:
    figure, grid = pyplot.subplots(
        *_rows_and_columns(description.panels),
        squeeze=False,
        figsize=(description.width, description.height),
        layout="constrained",
    )
    if "inline" in pyplot.get_backend():
        figure.__dict__["_ipython_display_"] = partial(_display_once, figure)
    return list(grid.flat)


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


def _draw_panel(panel: _core.Panel, axes: Axes) -> None:
    axes.set_xscale("log" if panel.x.logarithmic else "linear")
    axes.set_yscale("log" if panel.y.logarithmic else "linear")
    axes.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high))
    _name_axis(panel.x, axes.xaxis)
    _name_axis(panel.y, axes.yaxis)
    axes.set_title(mathtext(panel.title))
    if panel.is_square:
        axes.set_aspect("equal")
        axes.set_xlabel(axes.get_xlabel().replace(" at ", "\nat "))
    axes.spines[["left", "top", "right"]].set_visible(panel.frame == Frame.box)
    axes.spines["bottom"].set_visible(panel.frame != Frame.none)
    for label in panel.labels:
        axes.text(label.x, label.y, mathtext(label.text), ha="center", va="center")
    drawn = [
        (_draw_curve(curve, axes), mathtext(curve.title)) for curve in panel.curves
    ]
    key = [(artist, title) for artist, title in drawn if title]
    if panel.key != KeyPlace.none and key:
        at_corner = {"loc": "upper right", "bbox_to_anchor": panel.key_corner}
        place = _KEYS.get(panel.key, at_corner)
        axes.legend(*zip(*key), frameon=False, fontsize="small", **place)


def _name_axis(description: _core.Axis, axis: Axis) -> None:
    axis.set_label_text(mathtext(description.label))
    if numbers := description.numbers:
        axis.set_ticks(
            [tick.place for tick in numbers], [mathtext(tick.text) for tick in numbers]
        )
        axis.set_minor_formatter(ticker.NullFormatter())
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
        markersize=5 if is_open else 3.5,
        markerfacecolor="none" if is_open else curve.colour,
        markeredgewidth=0.8,
        color=curve.colour,
        elinewidth=0.8,
    )


def _draw_colour_bar(bar: _core.Axis, axes: Axes) -> None:
    shades = colors.ListedColormap([_core.shade(i / 255) for i in range(256)])
    scale = (colors.LogNorm if bar.logarithmic else colors.Normalize)(bar.low, bar.high)
    drawn = axes.figure.colorbar(ScalarMappable(scale, shades), ax=axes)
    _name_axis(bar, drawn.ax.yaxis)
    if len(bar.label) == 1:
        drawn.ax.yaxis.label.set_rotation(0)
