"""The figures that MATLAB code has made so far: a tree of objects with properties, each known by a number."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from modc.matlab.faults import CannotRun
from modc.matlab.values import Value

#: A figure's handle is a whole number. Those of the other objects start here, where no computed number is likely to be.
_FIRST_HANDLE = 1000 + 2**-20
#: A loop may draw without end.
MOST_OBJECTS = 50_000
MOST_NUMBERS = 10_000_000


@dataclass(eq=False)
class Graphic:
    #: "figure", "axes", "label", "legend", "ruler", "other", or a kind of chart such as "line" or "bar".
    kind: str
    handle: float
    parent: Graphic | None = None
    #: MATLAB's properties, by their names in small letters. Those that are modc's own start with an underscore.
    properties: dict[str, Any] = field(default_factory=dict)
    #: A figure's axes, or the charts in a pair of axes.
    children: list[Graphic] = field(default_factory=list)
    #: What it has one of, such as its "title" or its "legend".
    parts: dict[str, Graphic] = field(default_factory=dict)

    def ancestor(self, kind: str) -> Graphic | None:
        if self.kind == kind:
            return self
        return self.parent.ancestor(kind) if self.parent else None


class Scene:
    def __init__(self) -> None:
        #: The open figures, the current one last.
        self.figures: list[Graphic] = []
        #: The records of the figures that were printed or saved, as they were then, by the name of their file.
        self.printed: dict[str, dict[str, Any]] = {}
        self._objects: dict[float, Graphic] = {}
        self._made = self._numbers = 0

    def find(self, handle: Value) -> Graphic | None:
        return self._objects.get(handle) if type(handle) is float else None

    def figure(self, number: float | None = None) -> Graphic:
        """Makes the figure of this number the current one. Without a number, it is a new one."""
        if number is None:
            number = next(float(free) for free in range(1, len(self.figures) + 2) if free not in self._objects)
        figure = self._objects.get(number)
        if figure:
            self.figures.remove(figure)
        else:
            figure = self._register(Graphic("figure", number, properties={"_order": self._made}))
        self.figures.append(figure)
        return figure

    def current_figure(self) -> Graphic:
        return self.figures[-1] if self.figures else self.figure()

    def current_axes(self) -> Graphic:
        figure = self.current_figure()
        return figure.parts.get("currentaxes") or self.select(self.add("axes", figure))

    def select(self, axes: Graphic) -> Graphic:
        assert axes.parent
        self.figure(axes.parent.handle).parts["currentaxes"] = axes
        return axes

    def add(self, kind: str, parent: Graphic, **properties: Any) -> Graphic:
        self._numbers += _size(properties)
        properties["_size"] = _size(properties)
        child = self.detached(kind, parent, **properties)
        parent.children.append(child)
        return child

    def detached(self, kind: str, parent: Graphic | None = None, **properties: Any) -> Graphic:
        return self._register(Graphic(kind, _FIRST_HANDLE + self._made, parent, properties))

    def part(self, owner: Graphic, name: str, kind: str = "label") -> Graphic:
        if name not in owner.parts:
            owner.parts[name] = self.detached(kind, owner, _name=name)
        return owner.parts[name]

    def clear(self, owner: Graphic) -> None:
        for inner in [*owner.children, *owner.parts.values()]:
            self._forget(inner)
        owner.children, owner.parts = [], {}

    def remove(self, graphic: Graphic) -> None:
        self._forget(graphic)
        siblings = graphic.parent.children if graphic.parent else self.figures
        if graphic in siblings:
            siblings.remove(graphic)
        if graphic.parent:
            graphic.parent.parts = {name: part for name, part in graphic.parent.parts.items() if part is not graphic}

    def keep(self, name: str, figure: Graphic, record: dict[str, Any]) -> None:
        """What a printed figure holds stays counted after it is closed."""
        if name not in self.printed:
            self._numbers += sum(each.properties.get("_size", 0) for axes in figure.children for each in axes.children)
        self.printed[name] = figure.properties["_printed"] = record

    def _register(self, graphic: Graphic) -> Graphic:
        if len(self._objects) + len(self.printed) >= MOST_OBJECTS or self._numbers > MOST_NUMBERS:
            raise CannotRun(f"the figures have reached the limit of {MOST_OBJECTS:,} parts or {MOST_NUMBERS:,} numbers")
        self._made += 1
        self._objects[graphic.handle] = graphic
        return graphic

    def _forget(self, graphic: Graphic) -> None:
        if self._objects.pop(graphic.handle, None):
            self._numbers -= graphic.properties.get("_size", 0)
            self.clear(graphic)


def _size(properties: dict[str, Any]) -> int:
    return sum(getattr(value, "size", 0) for value in properties.values())


def scene_of(kept: dict[str, Any]) -> Scene:
    """`kept` is what the library's functions keep between calls."""
    return kept.setdefault("scene", Scene())
