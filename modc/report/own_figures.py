"""The figures that a file's MATLAB code has drawn, from their records."""

from __future__ import annotations

import itertools
import math
import textwrap
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from modc.core.results import MOST_FIGURES, Run
from modc.report.figure_charts import CHARTS, drawable, mark_missing
from modc.report.figure_text import label_arguments
from modc.report.panels import COLOURS, Figures, house_style
from modc.report.saving import file_stem

Record = Mapping[str, Any]
_MOST_TICKS = 200
_WHOLE_FIGURE = (1, 1, 0, 1, 0, 1)
_FINEST_GRID = 120
_LOCATIONS = {
    "north": "upper center",
    "south": "lower center",
    "east": "center right",
    "west": "center left",
    "northeast": "upper right",
    "northwest": "upper left",
    "southeast": "lower right",
    "southwest": "lower left",
}
#: The charts that take the next colour when the file gives none.
_COLOURED = ("line", "stairs", "stem", "errorbar", "bar", "area", "points", "missing")
_IN_SPACE = ("surface", "contour", "line", "points", "text")
_SHADED = ("surface", "contour", "image", "points")


def own_figures(run: Run) -> Figures:
    figures = Figures()
    for scenario in run.scenarios:
        label, taken = [scenario.name] if len(run.scenarios) > 1 else [], set()
        for number, record in enumerate(scenario.figures[:MOST_FIGURES], 1):
            name = "".join(letter if letter.isalnum() or letter in "-." else "_" for letter in record.get("file", ""))
            # The number keeps it apart from modc's own plots, and from figures of the same name in other folders.
            name = f"figure_{name[:80]}" if name and name.lower() not in taken else f"figure{number}"
            taken.add(name.lower().removeprefix("figure_"))
            with house_style(), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                figures.append(_figure(record, file_stem(run, *label, name)))
    return figures


def _figure(record: Record, label: str) -> Figure:
    panels = [axes for axes in record["axes"] if axes["charts"] or axes.get("visible", True) or "title" in axes]
    grids = [axes.get("grid", _WHOLE_FIGURE) for axes in panels]
    rows, columns = (max((grid[along] for grid in grids), default=1) for along in (0, 1))
    width = {1: 6.0, 2: 3.5, 3: 2.7}.get(columns, 2.3) * columns
    height = {1: 3.8 if columns == 1 else 3.0, 2: 2.4}.get(rows, 1.8) * rows
    figure = Figure(figsize=(min(width, 20), min(height, 24) + 0.3), layout="constrained", label=label)
    fine = [min(math.lcm(*(grid[along] for grid in grids)), _FINEST_GRID) for along in (0, 1)]
    layout = figure.add_gridspec(*fine)
    for panel, grid in zip(panels, grids, strict=True):
        has_depth = any(
            chart["kind"] == "surface" or chart["kind"] in _COLOURED and "z" in chart for chart in panel["charts"]
        )
        projection = "3d" if has_depth else None
        position = np.array(panel.get("position", [np.nan]), float)
        if "grid" not in panel and len(panels) > 1 and ((position >= 0) & (position <= 1)).all() and position[2:].all():
            axes = figure.add_axes(tuple(position), projection=projection)
        else:
            axes = figure.add_subplot(layout[_span(grid, fine, 0), _span(grid, fine, 1)], projection=projection)
        _draw_axes(axes, panel, letters=int(15 * width * (grid[5] - grid[4]) / grid[1]))
    title = record.get("title") or ({"text": record["name"], "interpreter": "none"} if record.get("name") else None)
    _write(figure.suptitle, title, int(12 * width))
    _write(figure.supxlabel, record.get("xlabel"))
    _write(figure.supylabel, record.get("ylabel"))
    return figure


def _span(grid: Sequence[int], fine: Sequence[int], along: int) -> slice:
    """The cells of the figure's fine grid that a panel covers."""
    first, end = (edge * fine[along] // grid[along] for edge in grid[2 + 2 * along : 4 + 2 * along])
    return slice(first, max(end, first + 1))


def _write(setter: Callable[..., Any], label: Record | None, letters: int = 200) -> None:
    if label:
        words, properties = label_arguments(label["text"], label.get("interpreter"))
        if not properties["parse_math"]:
            words = "\n".join(textwrap.fill(line, max(letters, 10)) for line in words.split("\n"))
        setter(words, **properties)


def _draw_axes(axes: Any, panel: Record, letters: int) -> None:
    has_right = axes.name != "3d" and any(chart.get("right") for chart in panel["charts"])
    right = axes.twinx() if has_right else axes
    colours, drawn = itertools.cycle(COLOURS), []
    for place, chart in enumerate(panel["charts"]):
        colour = next(colours) if chart["kind"] in _COLOURED and "color" not in chart else COLOURS[0]
        drawn.append(_draw_chart(right if chart.get("right") else axes, chart, colour))
        # As in MATLAB, what is drawn later lies on top.
        for artist in drawn[-1] if isinstance(drawn[-1], tuple) else [drawn[-1]]:
            if hasattr(artist, "set_zorder") and axes.name != "3d":
                artist.set_zorder(2 + place / len(panel["charts"]) / 3)
    titles = [panel[name] for name in ("title", "subtitle") if name in panel]
    _write(
        axes.set_title, titles[0] | {"text": "\n".join(each["text"] for each in titles)} if titles else None, letters
    )
    for axis in "xyz" if axes.name == "3d" else "xy":
        _write(getattr(axes, f"set_{axis}label"), panel.get(f"{axis}label"), letters)
        _set_axis(axes, axis, panel[axis], panel.get("tick_interpreter"))
    if has_right:
        right.spines["right"].set_visible(True)
        _write(right.set_ylabel, panel.get("right_ylabel"), letters)
        _set_axis(right, "y", {"limits": panel["right_limits"]} if "right_limits" in panel else {}, None)
    _set_view(axes, panel)
    shaded = [each for each, chart in zip(drawn, panel["charts"], strict=True) if chart["kind"] in _SHADED]
    if panel.get("colorbar") and shaded and hasattr(shaded[-1], "get_cmap"):
        axes.figure.colorbar(shaded[-1], ax=axes)
    if panel.get("legend", {}).get("entries"):
        _add_legend(right, panel, drawn)


def _draw_chart(axes: Any, chart: Record, colour: str) -> Any:
    if axes.name == "3d" and chart["kind"] not in _IN_SPACE:
        return mark_missing(axes, chart, colour)
    try:
        return CHARTS[chart["kind"]](axes, chart, colour)
    except (KeyError, ValueError, TypeError, IndexError):
        # It is missing, or `set` has left it with data that do not fit each other.
        return mark_missing(axes, chart, colour)


def _set_view(axes: Any, panel: Record) -> None:
    if not panel.get("visible", True):
        axes.set_axis_off()
    if axes.name == "3d":
        # MATLAB measures the azimuth from the negative y axis, and Matplotlib from the positive x axis.
        azimuth, elevation = np.nan_to_num(drawable(panel.get("view", (-37.5, 30))))
        axes.view_init(elevation, azimuth - 90)
        axes.set_box_aspect(None, zoom=0.85)
    elif panel.get("equal"):
        axes.set_aspect("equal")


def _set_axis(axes: Any, axis: str, record: Record, interpreter: str | None) -> None:
    ruler = getattr(axes, f"{axis}axis")
    if record.get("scale") == "log":
        getattr(axes, f"set_{axis}scale")("log")
    else:
        ruler.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], min_n_ticks=3))
    if axis == "x" or record.get("tight"):
        axes.margins(**{axis: 0.0 if record.get("tight") else 0.02})
    low, high = getattr(axes, f"get_{axis}lim")()
    if "ticks" in record:
        _set_ticks(ruler, record, interpreter)
    given = drawable(record.get("limits", (np.nan, np.nan)))
    low, high = np.where(np.isfinite(given), given, (low, high))
    if low < high:
        getattr(axes, f"set_{axis}lim")((high, low) if record.get("direction") == "reverse" else (low, high))
    if record.get("grid"):
        ruler.grid(color="0.9", linewidth=0.5)


def _set_ticks(ruler: Any, record: Record, interpreter: str | None) -> None:
    ticks = drawable(record["ticks"])[:_MOST_TICKS]
    ruler.set_ticks(ticks[np.isfinite(ticks)])
    if "tick_labels" not in record or not np.isfinite(ticks).all():
        return
    given = [*record["tick_labels"], *[""] * len(ticks)][: len(ticks)]
    labels = [label_arguments(words, interpreter) for words in given]
    is_crowded = ruler.axis_name == "x" and sum(map(len, given)) > 45
    angle = float(np.nan_to_num(drawable(record.get("tick_angle", 45 * is_crowded))))
    drawn = ruler.set_ticklabels([words for words, _ in labels], rotation=angle)
    for text, (_, properties) in zip(drawn, labels, strict=False):
        text.set(**properties)


def _add_legend(axes: Any, panel: Record, drawn: list[Any]) -> None:
    legend = panel["legend"]
    entries = [each for each in legend["entries"] if panel["charts"][each["chart"]]["kind"] not in _SHADED[:3]]
    labels = [label_arguments(entry["text"], legend.get("interpreter")) for entry in entries]
    # Matplotlib would leave out a label that starts with an underscore.
    handles, words = [drawn[entry["chart"]] for entry in entries], ["label"] * len(entries)
    location = legend.get("location", "best")
    style = {"fontsize": 7, "ncols": min(len(entries), 5) if legend.get("orientation") == "horizontal" else 1}
    if not entries:
        return
    if (location == "figure" or location.endswith("outside")) and not axes.figure.legends:
        made = axes.figure.legend(handles, words, loc="outside lower center", **style | {"ncols": min(len(entries), 4)})
    else:
        made = axes.legend(handles, words, loc=_LOCATIONS.get(location, "best"), **style)
        made.set_in_layout(False)
    for text, (label, properties) in zip(made.get_texts(), labels, strict=False):
        text.set(text=label, **properties)
