"""Figures as plain data, as the results hold them. A property that has no counterpart here is passed over."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import Fault
from modc.matlab.formatting import number_text
from modc.matlab.graphics.scene import Graphic, Scene
from modc.matlab.graphics.styles import LINE_STYLES, MARKERS, colour_code
from modc.matlab.values import Value, flat, is_cell, is_empty, is_text, items, number, numbers, text, texts

Record = dict[str, Any]
#: For each key of a record: the property that gives it, and how that is read.
_Readers = dict[str, tuple[str, Callable[[Value], Any]]]
_MOST_LETTERS = 500


def scene_records(scene: Scene) -> list[Record]:
    """The figures that were printed, and those still open that have changed since."""
    records = list(scene.printed.values())
    for figure in sorted(scene.figures, key=lambda figure: figure.properties["_order"]):
        record, printed = figure_record(figure), figure.properties.get("_printed")
        if not (printed and _same_data(printed, record)):
            records.append(record)
    return [record for record in records if any(chart["kind"] != "missing" for chart in _charts(record))]


def _charts(record: Record) -> list[Record]:
    return [chart for axes in record["axes"] for chart in axes["charts"]]


def _same_data(one: Record, other: Record) -> bool:
    first, second = ([chart.get("y", 0) for chart in _charts(each)] for each in (one, other))
    return len(first) == len(second) and all(map(partial(np.array_equal, equal_nan=True), first, second))


def figure_record(figure: Graphic) -> Record:
    record = _read(figure, {"name": ("name", text)}) | _labels(figure, ("title", "xlabel", "ylabel"))
    return record | {"axes": [_axes_record(axes) for axes in figure.children]}


def label_lines(value: Value) -> list[str]:
    """Text, a cell of texts or numbers, as MATLAB shows them in a label."""
    if is_cell(value):
        return ["\n".join(label_lines(item)) for item in items(value)]
    if is_text(value):
        return [line.rstrip()[:_MOST_LETTERS] for line in texts(value)]
    return [number_text(each, 5) for each in flat(value).real.tolist()]


def _read(graphic: Graphic, readers: _Readers) -> Record:
    record = {}
    for key, (name, read) in readers.items():
        if name in graphic.properties:
            with suppress(Fault):
                record[key] = read(graphic.properties[name])
    return {key: value for key, value in record.items() if value is not None}


def _word(value: Value) -> str:
    return text(value).lower()


def _vector(value: Value) -> Any:
    return flat(value).real.copy()


def _matrix(value: Value) -> Any:
    return numbers(value).real.copy()


def _limits(value: Value) -> Any:
    return _vector(value) if np.size(value) == 2 else None


def _lines(value: Value) -> str:
    return "\n".join(label_lines(value))


def _is_on(value: Value) -> bool:
    return _word(value) == "on" if is_text(value) else bool(number(value))


def _tick_labels(value: Value) -> list[str]:
    if is_empty(value):
        return []
    return value.split("|") if isinstance(value, str) else [label.strip() for label in label_lines(value)]


_TEXT: _Readers = {"text": ("string", _lines), "interpreter": ("interpreter", _word)}
_AXES: _Readers = {
    "grid": ("_grid", list),
    "position": ("position", lambda value: _vector(value) if np.size(value) == 4 else None),
    "visible": ("visible", _is_on),
    "equal": ("_equal", bool),
    "view": ("view", _limits),
    "colorbar": ("_colorbar", bool),
    "right_limits": ("_right_ylim", _limits),
    "tick_interpreter": ("ticklabelinterpreter", _word),
}
_AXIS: _Readers = {
    "limits": ("{}lim", _limits),
    "tight": ("_{}tight", bool),
    "ticks": ("{}tick", _vector),
    "tick_labels": ("{}ticklabel", _tick_labels),
    "tick_angle": ("{}ticklabelrotation", number),
    "scale": ("{}scale", _word),
    "direction": ("{}dir", _word),
    "grid": ("{}grid", _is_on),
}
_CHART: _Readers = {
    "color": ("color", colour_code),
    "face_color": ("facecolor", colour_code),
    "edge_color": ("edgecolor", colour_code),
    "marker_color": ("markerfacecolor", colour_code),
    "alpha": ("facealpha", number),
    "line_style": ("linestyle", lambda value: _word(value) if _word(value) in (*LINE_STYLES, "none") else None),
    "line_width": ("linewidth", number),
    "marker": ("marker", lambda value: MARKERS.get(_word(value))),
    "marker_size": ("markersize", number),
    "horizontal_alignment": ("horizontalalignment", _word),
    "vertical_alignment": ("verticalalignment", _word),
    "rotation": ("rotation", number),
    "units": ("units", _word),
    "show_text": ("showtext", _is_on),
    **{name: (f"_{name}", _vector) for name in ("base", "sizes", "shades", "levels", "below", "above")},
    **{name: (f"_{name}", lambda value: value) for name in ("width", "offset", "horizontal", "filled", "right", "why")},
    **_TEXT,
}
_ON_A_GRID = ("surface", "contour", "image")


def _labels(owner: Graphic, names: tuple[str, ...]) -> Record:
    labels = {name: _read(owner.parts[name], _TEXT) for name in names if name in owner.parts}
    return {name: label for name, label in labels.items() if label.get("text")}


def _axes_record(axes: Graphic) -> Record:
    record = _read(axes, _AXES) | _labels(axes, ("title", "subtitle", "xlabel", "ylabel", "zlabel", "right_ylabel"))
    for axis in "xyz":
        record[axis] = _read(axes, {key: (name.format(axis), read) for key, (name, read) in _AXIS.items()})
    shown = [chart for chart in axes.children if _read(chart, {"on": ("visible", _is_on)}).get("on", True)]
    record["charts"] = [_chart_record(chart) for chart in shown]
    if legend := axes.parts.get("legend"):
        record["legend"] = _legend_record(legend, shown)
    return record


def _chart_record(chart: Graphic) -> Record:
    data = {axis: chart.properties[f"{axis}data"] for axis in "xyz" if f"{axis}data" in chart.properties}
    if unknown := [value for value in data.values() if isinstance(value, ModelError)]:
        return {"kind": "missing", "why": unknown[0].message}
    read = _matrix if chart.kind in _ON_A_GRID else _vector
    return {"kind": chart.kind} | _read(chart, {axis: (f"{axis}data", read) for axis in data} | _CHART)


def _legend_record(legend: Graphic, charts: list[Graphic]) -> Record:
    """Each of its "entries" has the position of a chart among those of its figure's axes, and a text."""
    record = _read(legend, {"location": ("location", _word), "orientation": ("orientation", _word)} | _TEXT)
    record.pop("text", None)
    if "position" in legend.properties:
        record["location"] = "figure"
    labels = _read(legend, {"labels": ("string", label_lines)}).get("labels", [])
    entries = []
    for place, chart in enumerate(legend.properties.get("_charts") or filter(_may_be_in_legend, charts)):
        own = _read(chart, {"name": ("displayname", _lines)}).get("name")
        label = labels[place] if place < len(labels) else own
        if label and chart in charts:
            entries.append({"chart": charts.index(chart), "text": label})
    is_shown = _read(legend, {"on": ("visible", _is_on)}).get("on", True)
    return record | {"entries": entries if is_shown else []}


def _may_be_in_legend(chart: Graphic) -> bool:
    is_listed = _read(chart, {"on": ("handlevisibility", _is_on)}).get("on", True)
    return is_listed and chart.kind not in ("text", "image")
