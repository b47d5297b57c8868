"""Evaluates expressions: a function for each kind of node, and the steps of an index."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from modc.matlab.faults import CannotRun, MatlabError, Unknown
from modc.matlab.indexing import Step, field_of, folded_shape, part_of, step_into
from modc.matlab.limits import is_large
from modc.matlab.machine import Machine
from modc.matlab.operators import UNARY, as_strings, binary, concatenated, range_of
from modc.matlab.trees import Node, names_in
from modc.matlab.values import (
    Handle,
    Object,
    Quoted,
    Value,
    cell,
    is_cell,
    is_struct,
    is_true,
    joined_text,
    known,
    shape_of,
)
from modc.matlab.views import View


def evaluate(run: Machine, node: Node) -> Value:
    """The one value of an expression."""
    return _NODES[node[0]](run, node)


def results(run: Machine, node: Node, nargout: int) -> list[Value]:
    """All the values of an expression: a function's results, or a list such as `c{:}`. Some may be unknown."""
    if node[0] == "index":
        return _indexed(run, node[1], node[2], nargout)
    return _indexed(run, node, [], nargout) if node[0] == "name" else [evaluate(run, node)]


def listed(run: Machine, nodes: list[Node]) -> list[Value]:
    found: list[Value] = []
    for node in nodes:
        if node[0] == "index":
            found += map(known, _indexed(run, node[1], node[2], 1))
        else:
            found.append(_NODES[node[0]](run, node))
    return found


def lenient(run: Machine, nodes: list[Node]) -> list[Value]:
    """The arguments for a function of the user's, which may well not use those that are unknown."""
    found = []
    for node in nodes:
        if node[0] in ("name", "model"):
            try:
                found.append(evaluate(run, node))
            except Unknown as unknown:
                found.append(unknown.cause)
        else:
            found += listed(run, [node])
    return found


def resolved(run: Machine, step: Node, whole: Callable[[], Value]) -> Step:
    """The step with its indices evaluated. `whole` gives what `end` measures."""
    kind, inner = step
    if kind == ".":
        return kind, joined_text(evaluate(run, inner))
    outer, indices = run.indexing, []
    try:
        for position, node in enumerate(inner):
            run.indexing = whole, position, len(inner)
            indices += listed(run, [node]) if node[0] == "index" else [_NODES[node[0]](run, node)]
    finally:
        run.indexing = outer
    return kind, indices


def _end(run: Machine, node: Node) -> Value:
    if not run.indexing:
        raise MatlabError("'end' stands for a last index only inside an index")
    whole, position, count = run.indexing
    return float(folded_shape(shape_of(whole()), count)[position])


def _indexed(run: Machine, base: Node, steps: list[Node], nargout: int) -> list[Value]:
    if base[0] != "name":
        found = [evaluate(run, base)]
    elif (variable := run.variable(base[1])) is not None:
        found = [variable]
        if not steps:
            run.frame.owned.pop(base[1], None)
    else:
        name = base[1]
        if steps and steps[0][0] == ".":
            name, steps = _in_package(run, name, steps)
        has_arguments = bool(steps) and steps[0][0] == "("
        arguments, steps = (steps[0][1], steps[1:]) if has_arguments else ([], steps)
        found = run.call_named(name, arguments, 1 if steps else nargout, bare=not has_arguments)
    are_arguments = False
    for index, step in enumerate(steps):
        if are_arguments:
            are_arguments = False
            continue
        if len(found) != 1:
            raise MatlabError(f"one value is needed before '{step[0]}', and there are {len(found)}")
        if isinstance(found[0], Object) and (method := _called_method(found[0], steps[index : index + 2])):
            found, are_arguments = run.call_method(method, [found[0], *listed(run, steps[index + 1][1])]), True
            continue
        found = _after_step(run, known(found[0]), step, nargout if index == len(steps) - 1 else 1)
    if base[0] == "name" and base[1] in run.frame.owned and steps and steps[0][0] == ".":
        _share_fields(run.frame.owned[base[1]], found)
    return [found[0].copy()] if found and isinstance(found[0], View) else found


def _called_method(value: Object, steps: list[Node]) -> str:
    """Its name, if the two steps are as in `ts.lag(2)`."""
    is_call = [step[0] for step in steps] == [".", "("] and steps[0][1][0] == "text"
    return steps[0][1][1] if is_call and value.has_method(steps[0][1][1]) else ""


def _share_fields(owned: dict[tuple[str, ...], Value], read: list[Value]) -> None:
    """A field that has been read whole, or in a struct around it, may no longer be changed in place."""
    for fields, array in list(owned.items()):
        if any(value is array or is_struct(value) for value in read):
            del owned[fields]


def _in_package(run: Machine, name: str, steps: list[Node]) -> tuple[str, list[Node]]:
    """`a.b(x)` calls +a/b.m, or a function of that name that modc has itself."""
    dotted = name
    for count, (kind, inner) in enumerate(steps, 1):
        if kind != "." or inner[0] != "text":
            break
        dotted += "." + inner[1]
        if run.find(dotted):
            return dotted, steps[count:]
    return name, steps


def _after_step(run: Machine, value: Value, step: Node, nargout: int) -> list[Value]:
    if step[0] == ".":
        name = joined_text(evaluate(run, step[1]))
        if type(value) is float and "scene" in run.kept and (graphic := run.kept["scene"].find(value)):
            from modc.matlab.graphics.properties import get_property

            return [get_property(run.kept["scene"], graphic, name)]
        return [value.field(name)] if isinstance(value, View) else field_of(value, name)
    if isinstance(value, Handle) and step[0] == "(":
        return run.call(value, listed(run, step[1]), nargout)
    whole = value.copy() if isinstance(value, View) else value
    return step_into(whole, resolved(run, step, lambda: whole))


def _first(found: list[Value]) -> Value:
    if not found:
        raise MatlabError("this expression gives no value")
    return known(found[0])


def _name(run: Machine, node: Node) -> Value:
    value = run.frame.variables.get(node[1])
    return value if type(value) is float else _first(_indexed(run, node, [], 1))


def _index(run: Machine, node: Node) -> Value:
    _, base, steps = node
    whole = run.frame.variables.get(base[1]) if base[0] == "name" else None
    if type(whole) is np.ndarray and len(steps) == 1 and steps[0][0] == "(":
        # Loops spend their time here.
        return part_of(whole, resolved(run, steps[0], lambda: whole)[1])
    return _first(_indexed(run, base, steps, 1))


def _binary(run: Machine, node: Node) -> Value:
    value = _NODES[node[1][0]](run, node[1])
    for index in range(2, len(node), 2):
        operand = node[index + 1]
        sign, right = node[index], _NODES[operand[0]](run, operand)
        are_numbers = type(value) is float and type(right) is float
        if not are_numbers and sign in ("^", "/", "\\") and (is_large(value) or is_large(right)):
            value = run.clock.watched(binary, sign, value, right)
        else:
            value = binary(sign, value, right)
    return value


def _range(run: Machine, node: Node) -> Value:
    return range_of(*range_ends(run, node))


def range_ends(run: Machine, node: Node) -> tuple[Value, Value, Value]:
    return evaluate(run, node[1]), evaluate(run, node[2]) if node[2] else 1.0, evaluate(run, node[3])


def _matrix(run: Machine, node: Node) -> Value:
    return concatenated([concatenated(listed(run, row), 1) for row in node[1]], 0)


def _cell(run: Machine, node: Node) -> Value:
    rows = [cell(listed(run, row)) for row in node[1]]
    joined = concatenated(rows, 0)
    return joined if is_cell(joined) and (joined.size or len(rows) == 1) else cell([], (0, 0))


def _lambda(run: Machine, node: Node) -> Value:
    frame, inputs, captured = run.frame, node[1].split(), {}
    for name in names_in(node[2]).difference(inputs):
        if (value := run.variable(name)) is not None:
            captured[name] = value.copy() if isinstance(value, View) else value
            frame.owned.pop(name, None)
    return Handle("", inputs, node[2], captured, frame)


def _unreadable(run: Machine, node: Node) -> Value:
    raise CannotRun(f"modc cannot read this MATLAB line: {node[1]}")


def _model(run: Machine, node: Node) -> Value:
    return known(run.host.model_value(node[1]))


_NODES: dict[str, Callable[[Machine, Node], Value]] = {
    "number": lambda run, node: node[1],
    "imaginary": lambda run, node: complex(0, node[1]) if node[1] else 0.0,
    "text": lambda run, node: Quoted(node[1]) if node[2:] else node[1],
    "strings": lambda run, node: as_strings(_cell(run, node)),
    "name": _name,
    "model": _model,
    "end": _end,
    "index": _index,
    "unary": lambda run, node: UNARY[node[1]](evaluate(run, node[2])),
    "binary": _binary,
    "and": lambda run, node: is_true(evaluate(run, node[1])) and is_true(evaluate(run, node[2])),
    "or": lambda run, node: is_true(evaluate(run, node[1])) or is_true(evaluate(run, node[2])),
    "range": _range,
    "matrix": _matrix,
    "cell": _cell,
    "handle": lambda run, node: Handle(node[1], home=run.frame),
    "lambda": _lambda,
    "unreadable": _unreadable,
}


def condition(run: Machine, node: Node) -> bool:
    """In `if` and `while`, `|` and `&` stop early too when their left side is one number."""
    if node[0] == "binary" and node[-2] in ("|", "&") and len(node) == 4:
        left = evaluate(run, node[1])
        if shape_of(left) == (1, 1) and is_true(left) == (node[2] == "|"):
            return node[2] == "|"
        return is_true(binary(node[2], left, evaluate(run, node[3])))
    return is_true(evaluate(run, node))
