"""Whether a `_steadystate.m` file may change parameters. If not, Newton's method can stand in for it."""

from __future__ import annotations

from modc.compiler.model.scope import PARAMETER, Scope
from modc.compiler.syntax.matlab.tables import parse_tables
from modc.matlab.syntax.blocks import parse_program
from modc.matlab.trees import Node, assignments_in, call_of, literal_text, nodes_in, target_name

_PARAMETER_VECTORS = ("params", "M_.params", "M.params")


def may_set_parameters(statements: list[Node], scope: Scope) -> bool:
    """Such files copy each parameter into a variable of its name and back again, often by `eval`. That sets none."""
    for target, value in assignments_in(statements):
        source, _ = call_of(value)
        is_parameter = scope.kinds.get(target_name(target)) == PARAMETER
        if is_parameter and source not in (*_PARAMETER_VECTORS, "get_param_by_name"):
            return True
        if call_of(target)[0] in _PARAMETER_VECTORS and source != "eval":
            return True
    return any(_sets_otherwise(node, scope) for node in nodes_in(statements))


def _sets_otherwise(node: Node, scope: Scope) -> bool:
    # An expression that cannot be read has a message alone.
    if node[0] == "unreadable" and len(node) > 2:
        _, _, _, assigned, first_word = node
        is_whole_file = not (assigned or first_word)
        return is_whole_file or any(scope.kinds.get(name) == PARAMETER for name in assigned.split())
    name, arguments = call_of(node)
    if name == "set_param_value" and arguments:
        return call_of(arguments[-1])[0] != "eval" or literal_text(arguments[0]) is not None
    code = literal_text(arguments[0]) if name == "eval" and arguments else None
    return code is not None and may_set_parameters(parse_program(code, parse_tables()), scope)
