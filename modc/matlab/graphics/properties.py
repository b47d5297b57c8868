"""Reading and setting the properties of graphics, by `get` and `set` or after a dot."""

from __future__ import annotations

from collections.abc import Sequence

from modc.core.errors import ModelError
from modc.matlab.faults import MatlabError
from modc.matlab.graphics.limits import axis_limits, axis_ticks
from modc.matlab.graphics.scene import Graphic, Scene
from modc.matlab.indexing import Step, step_into
from modc.matlab.values import Value, column, is_numeric, items, simplest

_LABELS = ("title", "xlabel", "ylabel", "zlabel")
#: What a ruler, such as ax.XAxis, calls the properties of its axes.
_OF_A_RULER = {"limits": "lim", "tickvalues": "tick", "ticklabels": "ticklabel", "scale": "scale", "label": "label"}
#: Files read these only to move or resize something, which is passed over.
_USUAL = {
    **dict.fromkeys(("position", "outerposition", "paperposition", "tightinset"), [0.13, 0.11, 0.775, 0.815]),
    "screensize": [1.0, 1.0, 1920.0, 1080.0],
    "papersize": [8.5, 11.0],
    "fontsize": 10.0,
    "linewidth": 0.5,
}
_ALIASES = {"xticklabels": "xticklabel", "yticklabels": "yticklabel", "linew": "linewidth"}


def graphics_in(scene: Scene, handles: Value) -> list[Graphic]:
    """Empty unless each of the numbers is a handle."""
    if not is_numeric(handles) or not scene.figures:
        return []
    found = []
    for handle in items(handles):
        if not (graphic := scene.find(handle)):
            return []
        found.append(graphic)
    return found


def _owner_and_name(graphic: Graphic, name: str) -> tuple[Graphic, str]:
    name = name.lower().lstrip("_")
    if graphic.kind == "ruler" and graphic.parent and name in _OF_A_RULER:
        return graphic.parent, graphic.properties["_name"][0] + _OF_A_RULER[name]
    return graphic, _ALIASES.get(name, name)


def get_property(scene: Scene, graphic: Graphic, name: str) -> Value:
    graphic, name = _owner_and_name(graphic, name)
    if graphic.kind == "axes" and name[:1] in ("x", "y", "z"):
        if name[1:] == "lim":
            return simplest(axis_limits(graphic, name[0]))
        if name[1:] == "tick":
            # Code that asks for the ticks goes on to label them, so they have to stay where they are said to be.
            graphic.properties[f"_asked_{name}"] = simplest(axis_ticks(graphic, name[0]))
            return graphic.properties[f"_asked_{name}"]
        if name[1:] == "axis":
            return scene.part(graphic, name, "ruler").handle
    if graphic.kind == "axes" and name in _LABELS:
        return scene.part(graphic, name).handle
    if name in graphic.parts:
        return graphic.parts[name].handle
    if name == "children":
        return column([child.handle for child in reversed(graphic.children)])
    if name == "parent" and graphic.parent:
        return graphic.parent.handle
    if name == "number" and graphic.kind == "figure":
        return graphic.handle
    if name in graphic.properties:
        return graphic.properties[name]
    if name in _USUAL:
        return simplest(_USUAL[name])
    return ModelError(f"modc has no value for the property {name} of a figure's {graphic.kind}")


def set_property(graphic: Graphic, name: str, value: Value) -> None:
    graphic, name = _owner_and_name(graphic, name)
    graphic.properties[name] = value
    if graphic.kind == "axes" and name[1:] == "ticklabel":
        ticks = name.removesuffix("label")
        if not is_numeric(graphic.properties.get(ticks)):
            asked = graphic.properties.get(f"_asked_{ticks}")
            graphic.properties[ticks] = _labelled_ticks(graphic, name[0]) if asked is None else asked


def _labelled_ticks(axes: Graphic, axis: str) -> Value:
    """MATLAB puts a tick under each group of bars."""
    bars = [chart for chart in axes.children if chart.kind == "bar"]
    if bars and (axis == "y") == bool(bars[0].properties.get("_horizontal")):
        return bars[0].properties["xdata"]
    return simplest(axis_ticks(axes, axis))


def set_properties(graphic: Graphic, pairs: Sequence[Value]) -> None:
    """Names and values in turn, or a struct of them."""
    if pairs and isinstance(pairs[0], dict):
        pairs = [*(part for pair in pairs[0].items() for part in pair), *pairs[1:]]
    for name, value in zip(pairs[::2], pairs[1::2], strict=False):
        if isinstance(name, str):
            set_property(graphic, name, value)


def assign_after_dot(scene: Scene, handles: Value, steps: Sequence[Step], new: Value) -> bool:
    """Does `h(2).Title.String = new`. False if the steps do not lead to a property of a graphic."""
    first_dot = next((place for place, step in enumerate(steps) if step[0] == "."), None)
    if first_dot is None or not is_numeric(handles):
        return False
    try:
        for step in steps[:first_dot]:
            [handles] = step_into(handles, step)
    except MatlabError:
        return False
    graphic = scene.find(handles)
    if not graphic:
        return False
    *leading, last = steps[first_dot:]
    for kind, name in leading:
        # What modc does not follow here is styling, as in ax.Position(2) = 0.1.
        graphic = scene.find(get_property(scene, graphic, name)) if graphic and kind == "." else None
    if graphic and last[0] == ".":
        set_property(graphic, last[1], new)
    return True
