"""A decomposition as stacked bars, with the smoothed variable as a line."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from modc.estimation.results import INITIAL, SHOCKS, Decomposition
from modc.numerics.arrays import Array
from modc.report.estimation_tables import largest_parts
from modc.report.panels import COLOURS, Figures, add_legend, house_style, in_pages, plotted_time

_FILLS = (*COLOURS[:6], "#f0e442", "#882255", "#999933", "#332288", "#44aa99")
_REMAINDER_FILL = "0.75"
_TOTAL: dict[str, Any] = {"color": "black", "linewidth": 1.0}
_PANELS_ON_A_PAGE = 6
#: Up to so many bars have a gap between them.
_MOST_WITH_GAPS = 60
_QUARTERS = 4


def decomposition_pages(
    stem: str, decomposition: Decomposition, view: Mapping[str, Any], titles: Mapping[str, str]
) -> Figures:
    """`view` has the options of the command that draws it, and `titles` those of the variables to draw."""
    if not titles:
        return Figures()
    shown = slice(view.get("first", 1) - 1, view.get("last"))
    by_variable = [decomposition.parts(name, view.get("groups", decomposition.groups)) for name in titles]
    # Each part has a row for each variable, so that all panels share their colours.
    parts = {part: transformed(np.array([own[part] for own in by_variable]), view)[:, shown] for part in by_variable[0]}
    totals = np.sum(list(parts.values()), axis=0)
    remainder = SHOCKS if decomposition.of_initial_conditions else INITIAL
    rest = {remainder: parts.pop(remainder)} if remainder in parts else {}
    parts = largest_parts(
        {part: np.nan_to_num(rows) for part, rows in parts.items() if np.nansum(abs(rows))}, len(_FILLS)
    )
    fills = dict(zip(parts, _FILLS, strict=False)) | dict.fromkeys(rest, _REMAINDER_FILL)
    parts |= rest

    panels = []
    for row, (name, title) in enumerate(titles.items()):
        level = decomposition.constants.get(name, 0.0) if view.get("steadystate") else 0.0
        base = float(transformed(np.full(_QUARTERS, level), view)[-1])
        own = {part: rows[row] for part, rows in parts.items()}
        if view.get("detail_plot"):
            panels += [(f"{title}: {part}", {part: values}, totals[row], base) for part, values in own.items()]
        else:
            panels.append((title, own, totals[row], base))
    time = plotted_time(decomposition)
    width = time[1] - time[0] if len(time) > 1 else 1
    handles = {part: Patch(color=fill) for part, fill in fills.items()} | {"smoothed value": Line2D([], [], **_TOTAL)}
    figures = Figures()
    for page in in_pages(panels, _PANELS_ON_A_PAGE):
        columns = 1 if len(page) < 3 else 2
        rows = math.ceil(len(page) / columns)
        with house_style():
            figure = Figure(figsize=(4.0 + 2.8 * columns, 2.3 * rows + 0.9), layout="constrained", label=stem)
            for number, (title, own, total, base) in enumerate(page, 1):
                axes = figure.add_subplot(rows, columns, number)
                _draw_bars(axes, time[shown], width, [(fills[part], values) for part, values in own.items()], base)
                axes.plot(time[shown], base + total, **_TOTAL)
                axes.set_title(textwrap.fill(title, 60))
            figure.supxlabel("Date" if decomposition.dates else "Period")
            figure.supylabel(textwrap.fill(_unit(view), int(12 * figure.get_figheight())), multialignment="center")
            add_legend(figure, handles)
        figures.append(figure)
    return figures


def transformed(values: Array, view: Mapping[str, Any]) -> Array:
    """Along the last axis: differences, the opposite, and sums of four quarters. NaN where that needs earlier periods."""
    if view.get("diff"):
        values = values - _lagged(values, 1)
    if view.get("type") == "yoy":
        values = np.sum([_lagged(values, lag) for lag in range(_QUARTERS)], axis=0)
    return -values if view.get("flip") else values


def _lagged(values: Array, lag: int) -> Array:
    earlier = np.roll(values, lag, axis=-1)
    earlier[..., :lag] = np.nan
    return earlier


def _unit(view: Mapping[str, Any]) -> str:
    words = ["Level, without any trend" if view.get("steadystate") else "Distance from the steady state"]
    words += ["first difference"] if view.get("diff") else []
    words += ["sum of four quarters"] if view.get("type") == "yoy" else []
    words += ["sign reversed"] if view.get("flip") else []
    return ", ".join(words)


def _draw_bars(axes: Any, time: Array, width: float, parts: list[tuple[str, Array]], base: float) -> None:
    """Positive parts pile up from `base` and negative ones down. One outline for each is far quicker than its bars."""
    edges = np.append(time, time[-1] + width) - width / 2
    for side in (np.fmax, np.fmin):
        reached = np.full(len(time), base)
        for fill, values in parts:
            start, reached = reached, reached + side(values, 0.0)
            axes.fill_between(edges, np.append(start, base), np.append(reached, base), step="post", color=fill, lw=0)
    if len(time) <= _MOST_WITH_GAPS:
        axes.vlines(edges, 0, 1, transform=axes.get_xaxis_transform(), color="white", linewidth=0.8)
    axes.axhline(base, color="0.35", linewidth=0.6)
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=time.dtype.kind == "i", steps=[1, 2, 2.5, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10], min_n_ticks=3))
    axes.margins(x=0.01)
