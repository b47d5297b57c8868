"""Figures and axes, with their titles, limits and legends. `print` and `saveas` keep a figure under a name."""

from __future__ import annotations

import posixpath
import re
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import MatlabError
from modc.matlab.graphics.calls import Drawing, drawing_function, handles_of
from modc.matlab.graphics.properties import get_property, graphics_in, set_properties, set_property
from modc.matlab.graphics.records import figure_record, label_lines
from modc.matlab.graphics.scene import Graphic
from modc.matlab.values import Value, cell, flat, integer, is_cell, is_numeric, items, known, number, text

#: The most rows or columns of panels.
_MOST_PANELS = 100
_LEGEND_PROPERTIES = """location orientation interpreter fontsize fontname fontweight box numcolumns position units
    color edgecolor textcolor autoupdate linewidth string itemtokensize""".split()
_OLD_LOCATIONS = dict(enumerate(["best", "northeast", "northwest", "southwest", "southeast"]))
_IMAGE_SUFFIX = re.compile(r"\.(e?ps|epsc2?|pdf|png|jpe?g|svg|emf|tiff?|bmp|fig|ofig|tex|tikz)$", re.IGNORECASE)


def _figure(drawing: Drawing) -> Value:
    options = drawing.arguments[1:] if drawing.name == "dyn_figure" else drawing.arguments
    has_number = len(options) % 2 == 1 and is_numeric(options[0])
    figure = drawing.scene.figure(float(integer(options[0])) if has_number else None)
    set_properties(figure, options[has_number:])
    return figure.handle


def _chosen_figures(drawing: Drawing) -> list[Graphic]:
    if drawing.take_word("all"):
        return list(drawing.scene.figures)
    if drawing.arguments and not isinstance(drawing.arguments[0], str):
        return graphics_in(drawing.scene, drawing.arguments[0])
    return drawing.scene.figures[-1:]


def _close(drawing: Drawing) -> None:
    for figure in _chosen_figures(drawing):
        drawing.scene.remove(figure)


def _clf(drawing: Drawing) -> None:
    for figure in _chosen_figures(drawing):
        drawing.scene.clear(figure)


def _panel(drawing: Drawing, rows: int, columns: int, places: list[int]) -> Graphic:
    """The axes that cover these places of a grid. As in MATLAB, other axes that they would overlap are deleted."""
    if not (max(rows, columns) <= _MOST_PANELS and min(places) >= 1 and max(places) <= rows * columns):
        raise MatlabError(f"a grid of {rows} by {columns} has no panel {max(places)}")
    down, across = np.divmod(np.array(places) - 1, columns)
    grid = [rows, columns, int(down.min()), int(down.max()) + 1, int(across.min()), int(across.max()) + 1]
    figure = drawing.scene.current_figure()
    for axes in list(figure.children):
        other = axes.properties.get("_grid", [1, 1, 0, 1, 0, 1])
        if other == grid:
            return drawing.scene.select(axes)
        if _overlap(other, grid) and ("_grid" in axes.properties or "position" not in axes.properties):
            drawing.scene.remove(axes)
    return drawing.scene.select(drawing.scene.add("axes", figure, _grid=grid))


def _overlap(one: list[int], other: list[int]) -> bool:
    def along(size: int, first: int) -> bool:
        return one[first] * other[size] < other[first + 1] * one[size] and (
            other[first] * one[size] < one[first + 1] * other[size]
        )

    return along(0, 2) and along(1, 4)


def _subplot(drawing: Drawing) -> Value:
    if drawing.target or str(drawing.arguments[0]).lower() == "position":
        return _axes(drawing)
    try:
        given = [float(each) if isinstance(each, str) else each for each in drawing.arguments[:3]]
        if len(given) == 1:
            given = [float(digit) for digit in str(integer(given[0]))]
        rows, columns, places = given
        return _panel(drawing, integer(rows), integer(columns), list(map(integer, items(places)))).handle
    except Exception:
        # What follows must not be drawn over the panel before this one.
        drawing.scene.figure()
        raise


def _tiledlayout(drawing: Drawing) -> Value:
    figure = drawing.scene.current_figure()
    drawing.scene.clear(figure)
    size = drawing.take_data(3)[-2:]
    figure.properties["_tiles"] = [integer(each) for each in size] if len(size) == 2 else None
    return drawing.scene.detached("layout", figure).handle


def _nexttile(drawing: Drawing) -> Value:
    figure = drawing.scene.current_figure()
    given = [integer(each) for each in drawing.arguments[:1] if np.size(each) == 1]
    place = given[0] if given else len(figure.children) + 1
    if figure.properties.get("_tiles"):
        rows, columns = figure.properties["_tiles"]
        return _panel(drawing, rows, columns, [place]).handle
    # The layout flows: its grid grows with its panels.
    while len(figure.children) < min(place, _MOST_PANELS):
        drawing.scene.add("axes", figure)
    columns = int(np.ceil(np.sqrt(len(figure.children))))
    rows = -(-len(figure.children) // columns)
    for position, axes in enumerate(figure.children):
        down, across = divmod(position, columns)
        axes.properties["_grid"] = [rows, columns, down, down + 1, across, across + 1]
    return drawing.scene.select(figure.children[place - 1]).handle


def _axes(drawing: Drawing) -> Value:
    axes = drawing.axes if drawing.target else drawing.scene.add("axes", drawing.scene.current_figure())
    set_properties(axes, drawing.arguments[len(drawing.arguments) % 2 :])
    return drawing.scene.select(axes).handle


def _hold(drawing: Drawing) -> None:
    word = drawing.take_word("on", "all", "off")
    drawing.axes.properties["_hold"] = word != "off" if word else not drawing.axes.properties.get("_hold")


def _label(drawing: Drawing) -> Value:
    """A title, or the label of an axis."""
    is_of_figure = drawing.name in ("sgtitle", "suptitle") or (drawing.target and drawing.target.kind == "layout")
    owner = drawing.scene.current_figure() if is_of_figure else drawing.axes
    name = "title" if drawing.name in ("sgtitle", "suptitle") else drawing.name
    if is_of_figure and len(drawing.arguments) % 2 == 0 and drawing.scene.find(drawing.arguments[0]):
        del drawing.arguments[0]
    label = drawing.scene.part(owner, "right_ylabel" if name == "ylabel" and owner.properties.get("_right") else name)
    set_properties(label, ["string", *drawing.arguments])
    return label.handle


def _legend(drawing: Drawing) -> Value:
    charts = [drawing.target] if drawing.target and drawing.target.kind not in ("axes", "legend") else []
    if not charts and drawing.arguments and (charts := graphics_in(drawing.scene, drawing.arguments[0])):
        del drawing.arguments[0]
    axes = charts[0].ancestor("axes") if charts else drawing.axes
    if not axes:
        raise MatlabError("a legend belongs to a pair of axes")
    legend, words = drawing.scene.part(axes, "legend", "legend"), drawing.arguments
    if len(words) == 1 and (word := drawing.take_word("off", "hide", "show", "toggle", "boxoff", "boxon")):
        set_property(legend, "visible", "off" if word in ("off", "hide") else "on")
        return legend.handle
    options = (
        place for place, each in enumerate(words) if isinstance(each, str) and each.lower() in _LEGEND_PROPERTIES
    )
    first_option = next((place for place in options if (len(words) - place) % 2 == 0), len(words))
    labels = words[:first_option]
    if labels and type(labels[-1]) is float:
        set_property(legend, "location", _OLD_LOCATIONS.get(int(labels.pop()), "best"))
    if labels:
        lines = [line for each in labels for line in ([""] if isinstance(each, ModelError) else label_lines(each))]
        legend.properties |= {"string": cell(lines), "_charts": charts, "visible": "on"}
    set_properties(legend, words[first_option:])
    return legend.handle


def _axis(drawing: Drawing) -> Value | None:
    axes = drawing.axes
    if not drawing.arguments:
        return np.concatenate([flat(get_property(drawing.scene, axes, f"{axis}lim")) for axis in "xy"])
    for argument in drawing.arguments:
        if is_numeric(argument):
            for axis, limits in zip("xyz", flat(argument).reshape(-1, 2), strict=False):
                set_property(axes, f"{axis}lim", limits[None])
        elif (word := text(argument).lower()) in ("tight", "auto", "image"):
            axes.properties |= {f"_{axis}tight": word != "auto" for axis in "xyz"} | {"xlim": "auto", "ylim": "auto"}
        elif word in ("on", "off"):
            set_property(axes, "visible", word)
        elif word in ("equal", "ij"):
            axes.properties |= {"_equal": True} if word == "equal" else {"ydir": "reverse"}
    return None


def _of_an_axis(drawing: Drawing) -> Value | None:
    """xlim, yticks and the like set a property, or without arguments give it."""
    axes = drawing.axes
    name = drawing.name.removesuffix("s").replace("tickangle", "ticklabelrotation")
    if not drawing.arguments:
        return get_property(drawing.scene, axes, name)
    value = drawing.arguments[0]
    if name.endswith("lim") and isinstance(value, str):
        axes.properties[f"_{name[0]}tight"] = value.lower() == "tight"
    if name == "ylim" and axes.properties.get("_right"):
        axes.properties["_right_ylim"] = value
    else:
        set_property(axes, name, value)
    return None


def _grid(drawing: Drawing) -> None:
    axes = drawing.axes
    word = drawing.take_word("on", "off", "minor") or ("off" if axes.properties.get("xgrid") == "on" else "on")
    axes.properties |= dict.fromkeys(("xgrid", "ygrid"), "off" if word == "off" else "on")


def _yyaxis(drawing: Drawing) -> None:
    drawing.axes.properties["_right"] = drawing.take_word("left", "right") == "right"


def _view(drawing: Drawing) -> None:
    angles = np.concatenate([flat(each) for each in drawing.arguments])
    drawing.axes.properties["view"] = np.array([[0.0, 90.0]]) if angles.tolist() == [2] else angles[None]


def _colorbar(drawing: Drawing) -> Value:
    drawing.axes.properties["_colorbar"] = not drawing.take_word("off")
    return _styling(drawing)


def _addressed(drawing: Drawing) -> list[Graphic]:
    """What the first argument of set and get stands for."""
    return [drawing.target] if drawing.target else graphics_in(drawing.scene, drawing.arguments.pop(0))


def _set(drawing: Drawing) -> None:
    graphics = _addressed(drawing)
    if len(drawing.arguments) == 2 and all(map(is_cell, drawing.arguments)):
        names, table = drawing.arguments
        for graphic, row in zip(graphics, np.broadcast_to(table, (len(graphics), names.size)), strict=True):
            set_properties(graphic, [part for pair in zip(items(names), row, strict=True) for part in pair])
        return
    for graphic in graphics:
        set_properties(graphic, drawing.arguments)


def _get(drawing: Drawing) -> Value:
    graphics = _addressed(drawing) or [Graphic("root", 0.0)]
    found = [get_property(drawing.scene, graphic, text(drawing.arguments[0])) for graphic in graphics]
    return cell(found, (-1, 1)) if len(found) > 1 else found[0]


def _findobj(drawing: Drawing) -> Value:
    """Only by type."""
    has_root = drawing.target or len(drawing.arguments) % 2
    pending = _addressed(drawing) if has_root else []
    pending = pending or list(drawing.scene.figures)
    name, wanted = (text(each).lower() for each in drawing.arguments)
    if name != "type":
        raise ValueError
    found = []
    while pending:
        graphic = pending.pop()
        pending += graphic.children
        if graphic.kind == {"patch": "polygon"}.get(wanted, wanted):
            found.append(graphic)
    return handles_of(found)


def _print(drawing: Drawing) -> None:
    """Whatever format is asked for, the figure is kept as data under its file's name."""
    numbered = [each for each in drawing.arguments[:1] if is_numeric(each)]
    numbered += [
        float(word[2:]) for word in drawing.arguments if isinstance(word, str) and re.fullmatch(r"-f\d+", word)
    ]
    figure = drawing.scene.find(number(numbered[0])) if numbered else drawing.target
    figure = (figure and figure.ancestor("figure")) or drawing.scene.current_figure()
    names = [word for word in drawing.arguments if isinstance(word, str) and word and not word.startswith("-")]
    # The name may be what could not be computed, and the figure is kept all the same.
    is_unnamed = not names or any(isinstance(each, ModelError) for each in drawing.arguments)
    name = "" if is_unnamed else _IMAGE_SUFFIX.sub("", posixpath.basename(names[0].replace("\\", "/")))
    record = figure_record(figure) | ({"file": name} if name else {})
    path = "" if is_unnamed else _IMAGE_SUFFIX.sub("", names[0])
    drawing.scene.keep(path or f"\0{len(drawing.scene.printed)}", figure, record)


def _styling(drawing: Drawing) -> Value | None:
    """It has no counterpart, but may give a handle whose properties the file goes on to set."""
    return drawing.scene.detached("other").handle if drawing.nargout else None


def _no_value(drawing: Drawing) -> None:
    """It has no counterpart, and gives a value that modc cannot know."""


_FUNCTIONS: dict[str, Any] = {
    **dict.fromkeys(("figure", "dyn_figure"), _figure),
    "gcf": lambda drawing: drawing.scene.current_figure().handle,
    "gca": lambda drawing: drawing.scene.current_axes().handle,
    "groot": lambda drawing: 0.0,
    "close": _close,
    "clf": _clf,
    "cla": lambda drawing: drawing.scene.clear(drawing.axes),
    "subplot": _subplot,
    "tiledlayout": _tiledlayout,
    "nexttile": _nexttile,
    "axes": _axes,
    "hold": _hold,
    "ishold": lambda drawing: bool(drawing.axes.properties.get("_hold")),
    "ishandle": lambda drawing: bool(drawing.target or drawing.scene.find(known(drawing.arguments[0]))),
    **dict.fromkeys("title subtitle sgtitle suptitle xlabel ylabel zlabel".split(), _label),
    "legend": _legend,
    "axis": _axis,
    **dict.fromkeys("xlim ylim zlim xticks yticks xticklabels yticklabels xtickangle ytickangle".split(), _of_an_axis),
    "grid": _grid,
    "yyaxis": _yyaxis,
    "view": _view,
    "colorbar": _colorbar,
    "set": _set,
    "get": _get,
    **dict.fromkeys(("findobj", "findall"), _findobj),
    **dict.fromkeys("print saveas savefig hgsave exportgraphics export_fig matlab2tikz dyn_saveas".split(), _print),
    **dict.fromkeys("annotation rectangle refline gtext waitbar msgbox newplot clabel".split(), _styling),
    **dict.fromkeys(
        """box colormap colororder caxis shading linkaxes orient drawnow movegui shg zoom daspect pbaspect fontsize
        xtickformat ytickformat datetick uiwait uistack alpha""".split(),
        _no_value,
    ),
}
FUNCTIONS = {name: drawing_function(function) for name, function in _FUNCTIONS.items()}
