"""Pages of panels in one style, and their files."""

from __future__ import annotations

import base64
import io
import math
import os
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import matplotlib
import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from modc.core.errors import ModelError
from modc.core.files import clear_out, write_atomically
from modc.numerics.arrays import Array
from modc.numerics.tolerances import ROUNDED_ZERO, ROUNDING_ERROR

PANELS_ON_A_PAGE = 20
# What a solver leaves of a series that is zero throughout.
_ROUNDING_OF_ZERO = 1e-11
#: Okabe and Ito's colours, which the colour-blind can tell apart. The dashes do the same in black and white.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
DASHES = ("-", (0, (5, 1.5)), (0, (5, 1.2, 1, 1.2)), (0, (2, 1)))
BAND = {"linestyle": (0, (1, 1.5)), "linewidth": 0.9}
DATA_POINTS = {"color": COLOURS[1], "linestyle": "none", "marker": "o", "markersize": 1.8, "zorder": 3}
ZERO_LINE = {"color": "0.75", "linestyle": "-", "linewidth": 0.6, "zorder": 0}

_STYLE: Any = {
    # A dollar in a label is a dollar.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 7),
    "font.size": 8,
    "axes.titlesize": 8,
    "figure.labelsize": 9,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    # Journals refuse Type 3 fonts.
    "pdf.fonttype": 42,
    "svg.hashsalt": "modc",
    "savefig.dpi": 200,
}
Item = TypeVar("Item")


class Curve(NamedTuple):
    across: Any
    values: Any
    #: Properties of a Matplotlib line.
    style: Mapping[str, Any]
    #: For a level line: its label in the legend, which a page shows only if such a line can be seen on it.
    reference: str = ""


class Area(NamedTuple):
    """A shaded band between two curves, or without them a stripe from the first to the last value `across`."""

    across: Any
    lower: Any
    upper: Any
    style: Mapping[str, Any]


class Panel(NamedTuple):
    title: str
    curves: Sequence[Curve]
    areas: Sequence[Area] = ()


class Figures(list[Figure]):
    """Matplotlib figures. Those with the same label are the pages of one plot, and the label names its file."""

    def save(self, folder: str | os.PathLike[str] = ".", format: str = "png") -> list[Path]:
        """Write them as "png", "pdf" or "svg", and return the paths. A PDF holds all the pages of a plot."""
        if format not in ("png", "pdf", "svg"):
            raise ModelError(f"a plot's format is png, pdf or svg, not '{format}'")
        files: dict[str, bytes] = {}
        for stem in dict.fromkeys(figure.get_label() for figure in self):
            pages = [figure for figure in self if figure.get_label() == stem]
            if format == "pdf":
                files[f"{stem}.pdf"] = _pdf(pages)
                continue
            for number, page in enumerate(pages, 1):
                files[f"{stem}_page{number}.{format}" if len(pages) > 1 else f"{stem}.{format}"] = _image(page, format)
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            write_atomically(Path(folder, name), data)
        # An earlier plot of the same name may have had more pages, or only one.
        stems = "|".join(re.escape(str(figure.get_label())) for figure in self)
        own = re.compile(rf"({stems})(_page\d+)?\.{format}")
        clear_out(Path(folder), stale=lambda name: name not in files and own.fullmatch(name))
        return [Path(folder, name) for name in files]

    def _repr_html_(self) -> str:
        return "".join(f'<img alt="plot" src="{data_address(figure)}">' for figure in self)


def data_address(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(_image(figure, "svg")).decode()


def _image(figure: Figure, format: str) -> bytes:
    stream = io.BytesIO()
    with house_style():
        figure.savefig(stream, format=format, metadata={"Date": None} if format == "svg" else None)
    return stream.getvalue()


def _pdf(pages: Sequence[Figure]) -> bytes:
    stream = io.BytesIO()
    with house_style(), PdfPages(stream, metadata={"CreationDate": None}) as document:
        for page in pages:
            document.savefig(page)
    return stream.getvalue()


@contextmanager
def house_style() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE):
        yield


def plotted_time(path: Any, time: Array | None = None) -> Any:
    """The path's own times, or others on its calendar. With dates, they are years: 2025Q3 is at 2025.5."""
    time = path.time if time is None else time
    if not path.dates:
        return time
    frequency = path.dates[-1].strip("0123456789")
    year, _, within = path.dates[0].partition(frequency)
    steps = time - path.time[0] + int(within or 1) - 1
    return int(year) + (steps if frequency == "Y" else steps / {"S": 2, "Q": 4, "M": 12}[frequency])


def line_style(number: int) -> dict[str, Any]:
    return {"color": COLOURS[number % len(COLOURS)], "linestyle": DASHES[number % len(DASHES)]}


def variable_title(name: str, long_names: Mapping[str, str]) -> str:
    """With the long name, unless the font would print boxes for it."""
    words = textwrap.shorten(long_names.get(name, ""), 100, placeholder="…")
    font = get_font(findfont(FontProperties()))
    legible = all(font.get_char_index(ord(character)) for character in words)
    return f"{words} ({name})" if legible and words not in ("", "…", name) else name


def in_pages(items: Sequence[Item], most: int) -> list[Sequence[Item]]:
    """As few pages as possible, filled evenly."""
    size = math.ceil(len(items) / math.ceil(len(items) / most)) if items else 1
    return [items[start : start + size] for start in range(0, len(items), size)]


def panel_pages(
    stem: str, panels: Sequence[Panel], legend: Mapping[str, Mapping[str, Any]], across: str, unit: str = ""
) -> Figures:
    """`legend` gives the style of each label; `across` and `unit` name the axes that the panels share."""
    pages = in_pages(panels, PANELS_ON_A_PAGE)
    count = len(pages[0]) if pages else 0
    columns = count if count < 4 else 2 if count == 4 else 3 if count <= 12 else 4
    width, height = {1: (5.0, 3.2), 2: (3.3, 2.3), 3: (2.4, 1.8)}.get(columns, (2.0, 1.6))
    references = {curve.reference for panel in panels for curve in panel.curves}
    figures = Figures()
    with house_style():
        for page in pages:
            rows = math.ceil(len(page) / columns)
            figure = Figure(figsize=(width * columns, height * rows + 0.6), layout="constrained", label=stem)
            for number, panel in enumerate(page, 1):
                _draw_panel(figure.add_subplot(rows, columns, number), panel, int(14 * width))
            figure.supxlabel(across)
            if unit:
                figure.supylabel(textwrap.fill(unit, int(12 * figure.get_figheight())), multialignment="center")
            hidden = references - {label for panel in page for label in _visible_references(panel)}
            add_legend(figure, {label: Line2D([], [], **legend[label]) for label in legend if label not in hidden})
            figures.append(figure)
    return figures


def _visible_references(panel: Panel) -> Iterator[str]:
    """A level line is hidden by a curve that is drawn over it and never leaves it."""
    values = np.concatenate([np.empty(0), *(curve.values for curve in panel.curves)])
    values = values[np.isfinite(values)]
    width = 0.01 * np.ptp(values) + _rounding(values) if values.size else 0.0
    for line in panel.curves:
        if line.reference and np.isfinite(level := line.values[0]):
            above = (curve for curve in panel.curves if curve.style.get("zorder", 2) > line.style["zorder"])
            if all((np.abs(np.asarray(curve.values) - level) > width).any() for curve in above):
                yield line.reference


def _rounding(values: Array) -> float:
    return ROUNDING_ERROR * np.abs(values).max() + _ROUNDING_OF_ZERO


def add_legend(figure: Figure, handles: Mapping[str, Any]) -> None:
    if handles:
        inches, room = [0.6 + 0.062 * len(label) for label in handles], figure.get_figwidth()
        fitting = len(inches) if sum(inches) <= room else int(room / max(inches))
        columns = math.ceil(len(handles) / math.ceil(len(handles) / max(fitting, 1)))
        figure.legend(list(handles.values()), list(handles), loc="outside upper center", ncols=columns)


def _draw_panel(axes: Any, panel: Panel, title_width: int) -> None:
    for area in panel.areas:
        if area.lower is None:
            axes.axvspan(area.across[0], area.across[-1], linewidth=0, **area.style)
        else:
            axes.fill_between(area.across, area.lower, area.upper, linewidth=0, **area.style)
    for curve in panel.curves:
        axes.plot(curve.across, curve.values, **curve.style)
    axes.set_title("\n".join(textwrap.fill(line, title_width) for line in panel.title.split("\n")))
    whole = all(np.asarray(curve.across).dtype.kind == "i" for curve in panel.curves)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=whole, steps=[1, 2, 2.5, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10], min_n_ticks=3))
    axes.margins(x=0.02)
    edges = [area.upper for area in panel.areas if area.upper is not None]
    values = np.concatenate([np.empty(0), *(curve.values for curve in panel.curves), *edges])
    values = values[np.isfinite(values)]
    # Rounding errors, blown up to fill the panel, would pass for dynamics.
    if values.size and np.ptp(values) <= _rounding(values):
        margin = 0.05 * abs(values[0]) if abs(values[0]) > ROUNDED_ZERO else 1.0
        axes.set_ylim(values[0] - margin, values[0] + margin)
