"""The functions that put data into a pair of axes: plot, bar, fill, contour and the like."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.graphics.calls import Drawing, drawing_function, handles_of
from modc.matlab.graphics.records import label_lines
from modc.matlab.graphics.scene import Graphic
from modc.matlab.graphics.styles import colour_code, line_specification
from modc.matlab.limits import checked_shape
from modc.matlab.values import Value, flat, integer, is_cell, is_empty, is_numeric, known, number, numbers, simplest
from modc.numerics.arrays import Array

_LOGARITHMIC = {"semilogx": "x", "semilogy": "y", "loglog": "xy"}
#: MATLAB's defaults: the share of its place that a bar fills, and the number of bins of hist.
_BAR_WIDTH, _BINS = 0.8, 10
_MOST_BINS = 10_000


def _columns(value: Value) -> Array:
    """Each series is a column. A row is one series."""
    matrix = numbers(value).real
    matrix = matrix.reshape(matrix.shape[0], -1, order="F") if matrix.ndim > 2 else matrix
    return matrix.T if matrix.shape[0] == 1 else matrix


def _series(*data: Value) -> list[tuple[Array, ...]]:
    """MATLAB's rule: a vector goes with each column of a matrix, or with each row if only that fits."""
    matrices = list(map(_columns, data))
    if len(matrices) == 1:
        matrices.insert(0, np.arange(1.0, len(matrices[0]) + 1)[:, None])
    if not all(matrix.size for matrix in matrices):
        return []
    length = next((len(matrix) for matrix in matrices if matrix.shape[1] == 1), len(matrices[0]))
    if any(matrix.size == 1 for matrix in matrices):
        length = max(map(len, matrices))
    fitted = [matrix if len(matrix) in (1, length) else matrix.T for matrix in matrices]
    if any(len(matrix) not in (1, length) for matrix in fitted):
        raise MatlabError(f"the series differ in length: {' and '.join(str(len(each)) for each in matrices)}")
    return list(zip(*(matrix.T.copy() for matrix in np.broadcast_arrays(*fitted)), strict=True))


def _take_style(drawing: Drawing) -> dict[str, str]:
    style = line_specification(drawing.arguments[0]) if drawing.arguments else None
    if style is not None:
        del drawing.arguments[0]
    return style or {}


def _plot(drawing: Drawing) -> Value:
    """Groups of x, y and a line specification, and then properties for them all."""
    axes, groups = drawing.begin_chart(), []
    while data := drawing.take_data(3 if drawing.name == "plot3" else 2):
        groups.append((_series(*data), _take_style(drawing)))
    for axis in _LOGARITHMIC.get(drawing.name, ""):
        axes.properties[f"{axis}scale"] = "log"
    kind = drawing.name if drawing.name in ("stairs", "stem") else "line"
    lines = [
        drawing.add(kind, drawing.arguments, **_as_data(each), **style) for series, style in groups for each in series
    ]
    return handles_of(lines)


def _as_data(coordinates: Any) -> dict[str, Array]:
    return dict(zip(("xdata", "ydata", "zdata"), coordinates, strict=False))


def _line(drawing: Drawing) -> Value:
    drawing.has_begun = True
    data = drawing.take_data(3)
    return handles_of([drawing.add("line", drawing.arguments, **_as_data(each)) for each in _series(*data or [0.0])])


def _level_lines(drawing: Drawing) -> Value:
    """xline and yline, and vline and hline, which many files bring or expect."""
    drawing.has_begun = True
    levels, is_vertical = flat(drawing.arguments.pop(0)).real, drawing.name in ("xline", "vline")
    usual = {"color": "r", "linestyle": ":"} if drawing.name in ("hline", "vline") else {"color": "k"}
    style: dict[str, Any] = usual | _take_style(drawing)
    if len(drawing.arguments) % 2:
        style["string"] = drawing.arguments.pop(0)
    if drawing.name in ("hline", "vline"):
        style["handlevisibility"] = "off"
    kind, data = ("vertical", "xdata") if is_vertical else ("horizontal", "ydata")
    return handles_of([drawing.add(kind, drawing.arguments, **{data: float(level)}, **style) for level in levels])


def _errorbar(drawing: Drawing) -> Value:
    drawing.begin_chart()
    data, style = drawing.take_data(4), _take_style(drawing)
    if len(data) == 2:
        data.insert(0, _series(data[0])[0][0][:, None])
    bars = [
        drawing.add("errorbar", drawing.arguments, xdata=x, ydata=y, _below=errors[0], _above=errors[-1], **style)
        for x, y, *errors in _series(*data)
    ]
    return handles_of(bars)


def _stacked(series: list[tuple[Array, ...]], parts_by_sign: bool) -> Iterator[Array]:
    """The base of each. Bars below zero hang from those before them, and those above it stand on theirs."""
    above = below = np.zeros(len(series[0][1]) if series else 0)
    for _, heights in series:
        is_below = (heights < 0) & parts_by_sign
        yield np.where(is_below, below, above)
        filled = np.nan_to_num(heights)
        above, below = above + filled * ~is_below, below + filled * is_below


def _bar(drawing: Drawing) -> Value:
    drawing.begin_chart()
    is_stacked = drawing.take_word("stacked", "stack", "grouped").startswith("stack")
    data, width = drawing.take_data(3), _BAR_WIDTH
    if len(data) == 3 or (len(data) == 2 and np.size(data[1]) == 1 < np.size(data[0])):
        width = number(data.pop())
    colour = {"facecolor": style["color"]} if "color" in (style := _take_style(drawing)) else {}
    series = _series(*data)
    bars = _add_bars(drawing, series, width, is_stacked, colour)
    return handles_of(bars)


def _add_bars(
    drawing: Drawing, series: list[tuple[Array, ...]], width: float, is_stacked: bool, colour: dict[str, str]
) -> list[Graphic]:
    gaps = np.diff(np.unique(series[0][0])) if series else np.empty(0)
    side_by_side = 1 if is_stacked else max(len(series), 1)
    room = float(gaps.min() if gaps.size else 1.0) * (1.0 if side_by_side == 1 else _BAR_WIDTH / side_by_side)
    bars = []
    for place, ((x, y), base) in enumerate(zip(series, _stacked(series, True), strict=True)):
        where = {"_base": base} if is_stacked else {"_offset": room * (place - (side_by_side - 1) / 2)}
        shape = {"_width": room * width, "_horizontal": drawing.name == "barh"}
        bars.append(drawing.add("bar", drawing.arguments, xdata=x, ydata=y, **where, **shape, **colour))
    return bars


def _area(drawing: Drawing) -> Value:
    drawing.begin_chart()
    data, floor = drawing.take_data(3), 0.0
    if len(data) == 3 or (len(data) == 2 and np.size(data[1]) == 1):
        floor = number(data.pop())
    series = _series(*data)
    areas = []
    for place, ((x, y), base) in enumerate(zip(series, _stacked(series, False), strict=True)):
        lower = base if place else base + floor
        areas.append(drawing.add("area", drawing.arguments, xdata=x, ydata=y + base - lower, _base=lower))
    return handles_of(areas)


def _fill(drawing: Drawing) -> Value:
    """Groups of x, y and a colour. patch adds to the axes whether hold is on or not."""
    drawing.has_begun = drawing.name == "patch"
    drawing.begin_chart()
    groups = []
    while data := drawing.take_data(2):
        groups.append((_series(*data), drawing.arguments.pop(0)))
    patches = [
        drawing.add("polygon", drawing.arguments, xdata=x, ydata=y, facecolor=colour)
        for series, colour in groups
        for x, y in series
    ]
    return handles_of(patches or [drawing.add("polygon", drawing.arguments)])


def _scatter(drawing: Drawing) -> Value:
    drawing.begin_chart()
    is_filled = bool(drawing.take_word("filled", "fill"))
    count = 3 if drawing.name == "scatter3" else 2
    data = drawing.take_data(count + 2)
    style: dict[str, Any] = {"_filled": is_filled}
    while more := _take_style(drawing):
        style |= more
    for name, value in zip(("_sizes", "_shades"), data[count:], strict=False):
        if not is_empty(value):
            is_colour = name == "_shades" and np.shape(value) == (1, 3) and colour_code(value)
            style["color" if is_colour else name] = value
    points = [drawing.add("points", drawing.arguments, **_as_data(each), **style) for each in _series(*data[:count])]
    return handles_of(points)


def _counts(values: Array, bins: Value) -> tuple[Array, Array]:
    """As hist counts: in so many equal bins, or around given centres. A value on an edge goes to the lower bin."""
    finite = values[np.isfinite(values)]
    if np.size(bins) == 1:
        count = checked_shape([integer(bins)])[0]
        low, high = (finite.min(), finite.max()) if finite.size else (0.0, 0.0)
        if low == high:
            low, high = low - count // 2 - 0.5, high + (count + 1) // 2 - 0.5
        edges = low + (high - low) / count * np.arange(count + 1)
        centres, inner = edges[:-1] + (high - low) / count / 2, edges[1:-1]
    else:
        centres = flat(bins)
        inner = (centres[:-1] + centres[1:]) / 2
    places = (np.searchsorted(inner, each[~np.isnan(each)]) for each in values.T)
    return np.array([np.bincount(each, minlength=len(centres)) for each in places], float).T, centres


def _hist(drawing: Drawing) -> Any:
    values, *bins = drawing.take_data(2)
    counts, centres = _counts(_columns(values), bins[0] if bins else float(_BINS))
    if drawing.nargout:
        return (counts[:, 0], centres) if counts.shape[1] == 1 else (counts, centres[:, None])
    drawing.begin_chart()
    _add_bars(drawing, _series(centres[:, None], counts), 1.0, False, {})
    return None


def _histogram(drawing: Drawing) -> Value:
    drawing.begin_chart()
    data, *given = drawing.take_data(2)
    values = flat(data).real[np.isfinite(flat(data))]
    chart = drawing.add("bar", drawing.arguments, facealpha=0.6)
    options = chart.properties
    bins = given[0] if given else options.get("binedges", options.get("numbins"))
    if "binwidth" in options:
        step = number(options["binwidth"])
        bins = step * np.arange(np.floor(values.min() / step), min(np.ceil(values.max() / step) + 1, _MOST_BINS))
    if bins is None or np.size(bins) == 1:
        bins = min(integer(bins), _MOST_BINS) if bins is not None else "sqrt" if values.size < 1000 else 50
    counts, edges = np.histogram(values, bins.ravel() if isinstance(bins, np.ndarray) else bins)
    shares, widths = counts / max(values.size, 1), np.diff(edges)
    heights = {"count": counts, "probability": shares, "pdf": shares / widths, "cdf": shares.cumsum()}
    drawn = heights.get(str(options.get("normalization", "count")).lower())
    if drawn is None:
        drawing.scene.remove(chart)
        raise CannotRun("modc's histogram has only the normalizations count, probability, pdf and cdf")
    options |= {"xdata": edges[:-1] + widths / 2, "ydata": drawn.astype(float), "_width": widths}
    return chart.handle


def _on_grid(drawing: Drawing) -> Any:
    """surf, contour, imagesc and their like: Z, or X, Y and Z, and then the levels or colours."""
    drawing.begin_chart()
    data = drawing.take_data(4)
    heights = numbers(data[2 if len(data) > 2 else 0]).real
    down, across = heights.shape
    x, y = (numbers(each).real for each in data[:2]) if len(data) > 2 else (np.arange(across) + 1, np.arange(down) + 1)
    if drawing.name == "imagesc":
        x, y = np.linspace(x.flat[0], x.flat[-1], across), np.linspace(y.flat[0], y.flat[-1], down)
        drawing.axes.properties["ydir"] = "reverse"
    if x.shape != heights.shape:
        if (x.size, y.size) != (across, down):
            raise MatlabError(f"{drawing.name} needs an x for each column and a y for each row")
        x, y = np.meshgrid(x.ravel(), y.ravel())
    style: dict[str, Any] = {"_filled": drawing.name in ("contourf", "surf", "surfc")} | _take_style(drawing)
    kind = "contour" if "contour" in drawing.name else "image" if drawing.name in ("imagesc", "pcolor") else "surface"
    if kind == "contour" and len(data) in (2, 4):
        style["_levels"] = data[-1]
    chart = drawing.add(kind, drawing.arguments, xdata=x.astype(float), ydata=y.astype(float), zdata=heights, **style)
    return (_no_contour_matrix(), chart.handle) if kind == "contour" else chart.handle


def _no_contour_matrix() -> Value:
    return CannotRun("modc does not compute the matrix of contour lines").as_error()


def _text(drawing: Drawing) -> Value:
    drawing.has_begun = True
    x, y = flat(drawing.arguments[0]).real, flat(drawing.arguments[1]).real
    rest = drawing.arguments[3 if is_numeric(drawing.arguments[2]) else 2 :]
    words = known(rest[0])
    labels = [words] if x.size == 1 else label_lines(words) if is_cell(words) or np.ndim(words) else [words] * x.size
    places = zip(x.tolist(), y.tolist(), labels, strict=False)
    return handles_of([drawing.add("text", rest[1:], xdata=a, ydata=b, string=simplest(c)) for a, b, c in places])


def _not_drawn(drawing: Drawing) -> None:
    raise CannotRun(f"modc has no {drawing.name}")


_CHARTS = {
    **dict.fromkeys(("plot", "plot3", "stairs", "stem", *_LOGARITHMIC), _plot),
    "line": _line,
    **dict.fromkeys(("xline", "yline", "vline", "hline"), _level_lines),
    "errorbar": _errorbar,
    **dict.fromkeys(("bar", "barh"), _bar),
    "area": _area,
    **dict.fromkeys(("fill", "patch"), _fill),
    **dict.fromkeys(("scatter", "scatter3"), _scatter),
    "histogram": _histogram,
    **dict.fromkeys("surf surfc mesh contour contourf imagesc pcolor".split(), _on_grid),
    **dict.fromkeys("plotyy fplot ezplot bar3 pie spy quiver boxplot".split(), _not_drawn),
}
FUNCTIONS = {
    **{name: drawing_function(draw, is_chart=True) for name, draw in _CHARTS.items()},
    "hist": drawing_function(_hist, is_chart=True, computes=True),
    "text": drawing_function(_text),
}
