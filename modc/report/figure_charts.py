"""Draws one chart of a file's own figure into Matplotlib's axes. Each function gives what stands for it in a legend."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from modc.report.figure_text import label_arguments

Chart = Mapping[str, Any]
#: Matplotlib's name for each of MATLAB's markers that differs.
_MARKERS = {"p": "*", "d": "D", "*": (6, 2, 0)}
#: MATLAB's figures are larger than these, so its widths and sizes are scaled down.
_SCALE, _LARGEST = 0.7, 30.0
_MOST_LEVELS = 200
#: Matplotlib overflows in placing the ticks of larger numbers.
_TOO_LARGE = 1e100


def drawable(values: Any) -> Any:
    """An array with NaN for what is too large to draw. A saved document has lists, with None for NaN."""
    numbers = np.array(values, dtype=float)
    return np.where(np.abs(numbers) < _TOO_LARGE, numbers, np.nan)


def _values(chart: Chart, name: str, default: float | None = None) -> Any:
    return drawable(chart[name] if default is None else chart.get(name, default))


def _coordinates(chart: Chart) -> list[Any]:
    return [_values(chart, axis) for axis in "xyz" if axis in chart]


def _size(chart: Chart, name: str, default: float) -> float:
    size = chart.get(name) or default
    return min(_SCALE * size, _LARGEST) if size > 0 else default


def _line_style(chart: Chart, colour: str) -> dict[str, Any]:
    style = {"color": chart.get("color", colour), "linestyle": chart.get("line_style", "-")}
    style["linewidth"] = max(_size(chart, "line_width", 1.5), 0.6)
    if marker := chart.get("marker"):
        style |= {"marker": _MARKERS.get(marker, marker), "markersize": _size(chart, "marker_size", 6)}
        style["markerfacecolor"] = style["color"] if marker == "." else chart.get("marker_color", "none")
    return style


def _face_style(chart: Chart, colour: str) -> dict[str, Any]:
    edge = "none" if chart.get("line_style") == "none" else chart.get("edge_color", "none")
    alpha = chart.get("alpha")
    style = {"facecolor": chart.get("face_color", colour), "edgecolor": edge, "linewidth": 0.5}
    return style | ({"alpha": alpha} if alpha is not None and 0 <= alpha <= 1 else {})


def _line(axes: Any, chart: Chart, colour: str) -> Any:
    steps = {"drawstyle": "steps-post"} if chart["kind"] == "stairs" else {}
    return axes.plot(*_coordinates(chart), **_line_style(chart, colour), **steps)[0]


def _stem(axes: Any, chart: Chart, colour: str) -> Any:
    style = _line_style({"marker": "o", **chart}, colour)
    axes.vlines(_values(chart, "x"), 0, _values(chart, "y"), color=style["color"], linewidth=style["linewidth"])
    return axes.plot(*_coordinates(chart), **style | {"linestyle": "none"})[0]


def _level(axes: Any, chart: Chart, colour: str) -> Any:
    is_vertical = chart["kind"] == "vertical"
    level, style = _values(chart, "x" if is_vertical else "y").item(), _line_style({"line_width": 1, **chart}, colour)
    if chart.get("text"):
        words, properties = label_arguments(chart["text"], chart.get("interpreter"))
        if is_vertical:
            axes.text(level, 0.98, words, transform=axes.get_xaxis_transform(), va="top", rotation=90, **properties)
        else:
            axes.text(0.98, level, words, transform=axes.get_yaxis_transform(), ha="right", va="bottom", **properties)
    return axes.axvline(level, **style) if is_vertical else axes.axhline(level, **style)


def _errorbar(axes: Any, chart: Chart, colour: str) -> Any:
    errors = np.abs([_values(chart, "below"), _values(chart, "above")])
    return axes.errorbar(*_coordinates(chart), errors, capsize=2, **_line_style(chart, colour))


def _bar(axes: Any, chart: Chart, colour: str) -> Any:
    places = _values(chart, "x") + _values(chart, "offset", 0.0)
    draw = axes.barh if chart.get("horizontal") else axes.bar
    heights, base = np.nan_to_num(_values(chart, "y"), posinf=0, neginf=0), _values(chart, "base", 0.0)
    return draw(places, heights, _values(chart, "width"), base, **_face_style(chart, colour))


def _area(axes: Any, chart: Chart, colour: str) -> Any:
    base = _values(chart, "base")
    return axes.fill_between(_values(chart, "x"), base, base + _values(chart, "y"), **_face_style(chart, colour))


def _polygon(axes: Any, chart: Chart, colour: str) -> Any:
    return axes.fill(_values(chart, "x"), _values(chart, "y"), **_face_style(chart, colour))[0]


def _points(axes: Any, chart: Chart, colour: str) -> Any:
    marker = chart.get("marker", "o")
    style = {"marker": _MARKERS.get(marker, marker), "s": _SCALE**2 * _values(chart, "sizes", 36.0), "linewidths": 0.6}
    colour = chart.get("marker_color") or chart.get("color", colour)
    if np.shape(chart.get("shades", 0.0)) == np.shape(chart["x"]):
        style["c"] = _values(chart, "shades")
    elif chart.get("filled") or "marker_color" in chart or marker in "+*.x":
        style["color"] = colour
    else:
        style |= {"facecolors": "none", "edgecolors": colour}
    return axes.scatter(*_coordinates(chart), **style)


def _surface(axes: Any, chart: Chart, colour: str) -> Any:
    if chart.get("filled"):
        return axes.plot_surface(*_coordinates(chart), cmap="viridis")
    return axes.plot_wireframe(*_coordinates(chart), color=colour, linewidth=0.5)


def _contour(axes: Any, chart: Chart, colour: str) -> Any:
    x, y, z = _coordinates(chart)
    z, given = np.ma.masked_invalid(z), _values(chart, "levels", 8.0).ravel()
    levels: Any = int(np.clip(given[0], 1, _MOST_LEVELS)) if given.size == 1 else np.unique(given)[:_MOST_LEVELS]
    if chart.get("filled"):
        # MATLAB fills whatever lies above the highest level too.
        is_short = given.size > 1 and (levels.size < 2 or levels[-1] < z.max())
        return axes.contourf(x, y, z, np.append(levels, max(z.max(), levels[-1]) + 1e-9) if is_short else levels)
    lines = axes.contour(x, y, z, levels, colors=chart.get("color"), linewidths=_size(chart, "line_width", 1.2))
    if chart.get("show_text"):
        axes.clabel(lines, fontsize=6)
    return lines


def _image(axes: Any, chart: Chart, colour: str) -> Any:
    return axes.pcolormesh(*_coordinates(chart), shading="nearest", rasterized=True)


def _text(axes: Any, chart: Chart, colour: str) -> Any:
    words, properties = label_arguments(chart.get("text", ""), chart.get("interpreter"))
    across, down = chart.get("horizontal_alignment"), chart.get("vertical_alignment")
    properties["ha"] = across if across in ("center", "right") else "left"
    properties["va"] = down if down in ("top", "bottom") else "center"
    properties |= {
        "color": chart.get("color", "black"),
        "rotation": float(np.nan_to_num(_values(chart, "rotation", 0.0))),
        "in_layout": False,
    }
    coordinates = "axes fraction" if chart.get("units") == "normalized" else "data"
    place = _values(chart, "x").item(), _values(chart, "y").item()
    return axes.annotate(words, place, xycoords=coordinates, annotation_clip=False, **properties)


def mark_missing(axes: Any, chart: Chart, colour: str) -> Any:
    axes.annotate("incomplete", (0.5, 0.5), xycoords="axes fraction", ha="center", color="#b00020", in_layout=False)
    return Line2D([], [], linestyle="none", marker="x", color="#b00020")


CHARTS: dict[str, Callable[[Any, Chart, str], Any]] = {
    "line": _line,
    "stairs": _line,
    "stem": _stem,
    "vertical": _level,
    "horizontal": _level,
    "errorbar": _errorbar,
    "bar": _bar,
    "area": _area,
    "polygon": _polygon,
    "points": _points,
    "surface": _surface,
    "contour": _contour,
    "image": _image,
    "text": _text,
}
