"""Executes statements: a function for each kind. Each gives None, or the jump that it makes."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile
from typing import Any, TypeVar

import numpy as np

from modc.core.errors import ModelError, SolveError
from modc.core.plurals import counted
from modc.matlab.expressions import condition, evaluate, range_ends, resolved, results
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.indexing import DELETION, Step, has_room, part_of, step_into, with_part
from modc.matlab.limits import MOST_FAILURES_IN_LOOP, MOST_UNTIMED_TURNS
from modc.matlab.machine import Doubt, Jump, Machine
from modc.matlab.operators import range_of, range_parts
from modc.matlab.trees import Node, target_name
from modc.matlab.unrun import give_up
from modc.matlab.values import (
    EMPTY,
    StructArray,
    Value,
    is_cell,
    is_empty,
    is_equal,
    is_text,
    items,
    known,
    shape_of,
    simplest,
    struct_array,
)
from modc.matlab.views import View

_Result = TypeVar("_Result")


def _show(run: Machine, name: str, value: Value) -> None:
    from modc.matlab.display import named_text

    if not isinstance(value, ModelError | View):
        run.print(named_text(name, value))


def _expression(run: Machine, node: Node) -> Jump:
    _, _, expression, shown = node
    is_variable = expression[0] == "name" and run.variable(expression[1]) is not None
    for value in results(run, expression, 0):
        if not is_variable:
            run.store("ans", value)
        if shown:
            _show(run, expression[1] if is_variable else "ans", value)
    return None


def _assign(run: Machine, node: Node) -> Jump:
    _, _, targets, expression, shown = node
    target = targets[0]
    if len(targets) > 1 or _is_spread(run, target):
        _assign_several(run, targets, expression)
    elif target[0] == "name":
        run.store(target[1], evaluate(run, expression))
    else:
        deletes = expression == ["matrix", []] and target[2][-1][0] == "("
        value = DELETION if deletes else evaluate(run, expression)
        assign_part(run, target[1][1], _steps(run, target), value)
    for name in map(target_name, targets) if shown else ():
        if name != "~":
            _show(run, name, run.variable(name))
    return None


def _is_spread(run: Machine, target: Node) -> bool:
    """Whether one target may take several values, as `[c{1:2}]` and `[s.name]` do."""
    if target[0] == "name":
        return False
    kind, inner = target[2][-1]
    if kind == "{":
        return any(index[0] == "range" or index == ["text", ":"] for index in inner)
    return kind == "." and len(target[2]) == 1 and isinstance(run.variable(target[1][1]), StructArray)


def _assign_several(run: Machine, targets: list[Node], expression: Node) -> None:
    places: list[tuple[str, list[Step]]] = []
    for target in targets:
        name, steps = (target[1], []) if target[0] == "name" else (target[1][1], _steps(run, target))
        if not _is_spread(run, target):
            places.append((name, steps))
        elif steps[-1][0] == ".":
            places += [(name, [("(", [k + 1.0]), *steps]) for k in range(len(items(run.variable(name))))]
        elif len(steps[-1][1]) == 1:
            [index] = steps[-1][1]
            count = math.prod(shape_of(_part_so_far(run, name, steps[:-1]))) if is_text(index) else 0
            indices = items(range_of(1.0, 1.0, float(count)) if is_text(index) else index)
            places += [(name, [*steps[:-1], ("{", [k])]) for k in indices]
        else:
            raise CannotRun("modc spreads results over cells only along one index")
    found = results(run, expression, len(places))
    if len(found) < len(places):
        raise MatlabError(f"this gives {counted(len(found), 'result')}, and {len(places)} are assigned")
    for (name, steps), value in zip(places, found, strict=False):
        if steps:
            assign_part(run, name, steps, value)
        elif name != "~":
            run.store(name, value)


def _part_so_far(run: Machine, name: str, steps: list[Step]) -> Value:
    value = run.variable(name)
    value = EMPTY if value is None else value
    try:
        for step in steps:
            value = value.field(step[1]) if isinstance(value, View) else step_into(value, step)[0]
    except (MatlabError, IndexError):
        return EMPTY
    return value


def _steps(run: Machine, target: Node) -> list[Step]:
    steps: list[Step] = []
    for step in target[2]:
        steps.append(resolved(run, step, lambda: _part_so_far(run, target[1][1], steps)))
    return steps


def assign_part(run: Machine, name: str, steps: list[Step], value: Value) -> None:
    frame, whole = run.frame, run.variable(name)
    if isinstance(whole, View):
        whole.assign(steps, known(value))
        return
    has_dot = len(steps) > 1 or steps[0][0] == "."
    if has_dot and "scene" in run.kept and _sets_graphic(run, whole, steps, value):
        return
    fields = () if steps[0][0] != "." else tuple(key for _, key in takewhile(lambda step: step[0] == ".", steps))
    is_indexed, owned = len(fields) < len(steps), frame.owned.get(name, {})
    before: Any = _array_at(whole, fields) if is_indexed else None
    is_owned = before is not None and owned.get(fields) is before
    changed = with_part(whole, steps, value, in_place=is_owned)
    after: Any = _array_at(changed, fields) if is_indexed else None
    if type(value) is not float:
        run.count_memory(value)
    if is_owned and not run.host.pins and (after is before or (has_room(after) and after.base is before.base)):
        # It takes no more memory than it did.
        frame.variables[name] = changed
    else:
        run.store(name, changed, is_part=True)
    if frame.variables.get(name) is changed:
        owned[fields] = after
        frame.owned[name] = owned


def _sets_graphic(run: Machine, handles: Value, steps: list[Step], value: Value) -> bool:
    from modc.matlab.graphics.properties import assign_after_dot

    return assign_after_dot(run.kept["scene"], handles, steps, value)


def _array_at(value: Value, fields: tuple[str, ...]) -> Any:
    """None if they lead to anything else, or through anything but single structs."""
    for field in fields:
        value = value.get(field) if type(value) is dict else None
    return value if isinstance(value, np.ndarray) else None


def _if(run: Machine, node: Node) -> Jump:
    for test, body in node[2]:
        if condition(run, test):
            return run.block(body)
    return run.block(node[3])


def _switch(run: Machine, node: Node) -> Jump:
    value = evaluate(run, node[2])
    for case, body in node[3]:
        choices = evaluate(run, case)
        for choice in items(choices) if is_cell(choices) else [choices]:
            if is_text(choice) == is_text(value) and (is_equal(choice, value) or is_empty(choice) and is_empty(value)):
                return run.block(body)
    return run.block(node[4])


def _turns(run: Machine, node: Node, turns: Iterator[object], open_ended: bool) -> Jump:
    run.open_loops += open_ended
    run.loops += 1
    failures = run.failures
    try:
        for _ in turns:
            jump = run.block(node[-1])
            if isinstance(jump, Doubt):
                return give_up(run, node, jump.cause)
            if jump in ("break", "return"):
                return None if jump == "break" else jump
            if run.last_cause and run.failures - failures > MOST_FAILURES_IN_LOOP and not run.solve_follows:
                return give_up(run, node, run.last_cause)
            run.at = node[1]
            run.clock.check()
    finally:
        run.open_loops -= open_ended
        run.loops -= 1
    return None


def _for(run: Machine, node: Node) -> Jump:
    _, _, name, source, _ = node
    ends = range_ends(run, source) if source[0] == "range" else None
    values: Iterator[Value]
    if ends and not is_text(ends[0]):
        first, step, last, count = range_parts(*ends)
        nearer = min if step > 0 else max
        values = (nearer(first + step * k, last) if k else first for k in range(int(min(count, 2**62))))
    else:
        whole = range_of(*ends) if ends else evaluate(run, source)
        count = 0 if is_empty(whole) else math.prod(shape_of(whole)[1:])
        values = (part_of(whole, [":", k + 1.0]) for k in range(int(count)))
    if not count:
        run.store(name, EMPTY)
    return _turns(run, node, map(partial(run.store, name), values), count > MOST_UNTIMED_TURNS)


def _while(run: Machine, node: Node) -> Jump:
    return _turns(run, node, iter(lambda: condition(run, node[2]), False), True)


def _until(run: Machine, node: Node) -> Jump:
    def turns() -> Iterator[None]:
        yield
        while not condition(run, node[2]):
            yield

    return _turns(run, node, turns(), True)


def attempt(run: Machine, action: Callable[[], _Result], handler: Callable[[dict[str, Value]], _Result]) -> _Result:
    run.tries += 1
    try:
        return action()
    except MatlabError as fault:
        caught = {"message": fault.message, "identifier": fault.identifier}
    except SolveError as failure:
        run.host.notice(f"the file catches a failure and goes on: {failure.message}", run.place())
        caught = {"message": failure.message, "identifier": ""}
    finally:
        run.tries -= 1
    run.last_error = caught["message"]
    return handler(caught | {"stack": simplest(struct_array([], ("file", "name", "line"), (0, 1)))})


def _try(run: Machine, node: Node) -> Jump:
    _, _, body, name, handler = node

    def handle(caught: dict[str, Value]) -> Jump:
        if name:
            run.store(name, caught)
        return run.block(handler)

    return attempt(run, lambda: run.block(body), handle)


def _link(run: Machine, node: Node) -> Jump:
    frame = run.frame
    table = frame.function.persistent if node[0] == "persistent" and frame.function else run.globals
    for name in node[2].split():
        if name not in run.host.setters and name not in run.host.unshown:
            table.setdefault(name, frame.variables.get(name, EMPTY))
        frame.variables.pop(name, None)
        frame.owned.pop(name, None)
        frame.linked[name] = table
    return None


def _command(run: Machine, node: Node) -> Jump:
    """A statement of the model language."""
    started = time.monotonic()
    try:
        run.commands[node[2]]()
    finally:
        run.excuse(time.monotonic() - started)
    return None


def _unreadable(run: Machine, node: Node) -> Jump:
    raise CannotRun(f"modc cannot read this MATLAB line: {node[2]}")


STATEMENTS: dict[str, Callable[[Machine, Node], Jump]] = {
    "expression": _expression,
    "assign": _assign,
    "if": _if,
    "switch": _switch,
    "for": _for,
    "while": _while,
    "until": _until,
    "try": _try,
    **dict.fromkeys(("break", "continue", "return"), lambda run, node: node[0]),
    "global": _link,
    "persistent": _link,
    "function": lambda run, node: None,
    "command": _command,
    "unreadable": _unreadable,
}
