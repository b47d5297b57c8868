"""What the functions that draw have in common: their arguments, and what follows when one cannot be used."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, Exhausted, Fault
from modc.matlab.graphics.properties import set_properties
from modc.matlab.graphics.scene import Graphic, Scene, scene_of
from modc.matlab.library import Builtin, Call
from modc.matlab.values import Value, column, is_numeric

#: What a new chart leaves of its axes, when hold is off.
_LASTING = ("_grid", "position", "_right", "_hold")


class Drawing:
    """One call of a function that draws. `arguments` are those after the axes, if these are given first."""

    def __init__(self, call: Call, arguments: tuple[Value, ...]) -> None:
        self.name, self.nargout = call.name, call.nargout
        self.scene: Scene = scene_of(call.run.kept)
        self.arguments = list(arguments)
        first = self.scene.find(arguments[0]) if arguments else None
        self.target = first if first and first.kind != "figure" else None
        if self.target:
            del self.arguments[0]
        self.has_begun = False

    @property
    def axes(self) -> Graphic:
        return (self.target and self.target.ancestor("axes")) or self.scene.current_axes()

    def begin_chart(self) -> Graphic:
        """The axes, emptied unless hold is on."""
        axes = self.axes
        if not (axes.properties.get("_hold") or self.has_begun):
            self._empty(axes)
        self.has_begun = True
        return axes

    def _empty(self, axes: Graphic) -> None:
        if "_right" not in axes.properties:
            self.scene.clear(axes)
            axes.properties = {name: axes.properties[name] for name in _LASTING if name in axes.properties}
        for chart in list(axes.children):
            if chart.properties.get("_right", False) == axes.properties["_right"]:
                self.scene.remove(chart)

    def add(self, kind: str, options: list[Value], **properties: Any) -> Graphic:
        """`options` are the names and values of further properties."""
        axes = self.axes
        if axes.properties.get("_right"):
            properties["_right"] = True
        chart = self.scene.add(kind, axes, **properties)
        set_properties(chart, options)
        return chart

    def take_data(self, most: int) -> list[Value]:
        """Takes the leading arguments that are not text."""
        data: list[Value] = []
        while self.arguments and len(data) < most and not isinstance(self.arguments[0], str):
            data.append(self.arguments.pop(0))
        return data

    def take_word(self, *words: str) -> str:
        """Takes the first of these that stands among the arguments, in whatever case."""
        for place, argument in enumerate(self.arguments):
            if isinstance(argument, str) and argument.lower() in words:
                return self.arguments.pop(place).lower()
        return ""


def handles_of(graphics: list[Graphic]) -> Value:
    return column([graphic.handle for graphic in graphics])


def drawing_function(draw: Callable[[Drawing], Any], is_chart: bool = False, computes: bool = False) -> Builtin:
    """It never fails, so that a figure cannot stand in the way of a solve.

    A chart that cannot be drawn is listed as skipped, and leaves a mark in its place. Styling is passed over.
    One that `computes` its results, as hist does, gives them also where nothing is drawn.
    """

    def run(call: Call, *arguments: Value) -> Any:
        if not (call.run.host.draws or (computes and call.nargout)):
            return (
                ModelError(f"this run draws nothing, so {call.name} has no result", call.run.place()),
            ) * call.nargout
        drawing = Drawing(call, arguments)
        try:
            found = draw(drawing)
        except Exhausted:
            raise
        except (Fault, ValueError, TypeError, IndexError, OverflowError) as fault:
            reason = (
                fault if isinstance(fault, Fault) else CannotRun(f"modc cannot run {call.name} with these arguments")
            )
            cause = reason.as_error(call.run.place())
            if is_chart:
                _leave_mark(call, drawing, cause, marks=not (computes and call.nargout))
            return (cause,) * call.nargout
        found = found if isinstance(found, tuple) else () if found is None else (found,)
        lacking = ModelError(f"modc's {call.name} does not give this result", call.run.place())
        shown_count = int(bool(found) and not is_chart and is_numeric(found[0]) and call.name in _QUERIES)
        return (*found, *[lacking] * call.nargout)[: max(call.nargout, shown_count)]

    return Builtin(run, in_context=True, draws=not computes)


#: These give a result even where none is assigned.
_QUERIES = ("gca", "gcf", "get")


def _leave_mark(call: Call, drawing: Drawing, cause: ModelError, marks: bool) -> None:
    call.run.host.not_drawn(call.name, cause, call.run.place())
    if marks:
        with suppress(Fault):
            drawing.begin_chart()
            drawing.add("missing", [], _why=cause.message)
