"""`var(log) y` adds the variable LOG_y, with the equation y = exp(LOG_y)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from modc.compiler.model.data import Command, Equation, Model, Symbol
from modc.compiler.syntax.expressions import ZERO, Call, Expr, Product, Sum, Variable, rewriter


def log_name(name: str) -> str:
    return f"LOG_{name}"


def with_logarithms(model: Model, logged: Iterable[Symbol]) -> Model:
    """The new variables are already declared. Here they get their equations and values."""
    places = {symbol.name: symbol.at for symbol in logged}

    def in_logs(node: Expr) -> Expr:
        if isinstance(node, Variable) and node.name in places and not node.steady:
            return Call((replace(node, name=log_name(node.name)),), "exp")
        return node

    # A decision rule is then in the logs. A path is the same either way, and takes its history from y itself.
    simulates = any(command.action == "perfect_foresight_setup" for command in model.commands)
    rewrite = (lambda node: node) if simulates else rewriter(in_logs)
    equations = [replace(row, left=rewrite(row.left), right=rewrite(row.right)) for row in model.equations]
    equations += [
        Equation.derived(Variable(name), in_logs(Variable(name)), at, f"the logarithm of {name}")
        for name, at in places.items()
    ]

    def followed(command: Command) -> Iterator[Command]:
        yield command
        if command.action in ("set", "set_history") and (name := command.arguments[0]) in places:
            value = Variable(name) if command.action == "set" else command.arguments[-1]
            yield replace(command, arguments=(log_name(name), *command.arguments[1:-1], _log_if_positive(value)))

    formulas = [(Variable(log_name(name)), Call((Variable(name),), "log"), at) for name, at in places.items()]
    return replace(
        model,
        equations=tuple(equations),
        commands=tuple(more for command in model.commands for more in followed(command)),
        steady_state_model=(*model.steady_state_model, *formulas) if model.steady_state_model else (),
    )


def _log_if_positive(value: Expr) -> Expr:
    """The logarithm of a positive value, and 0 for any other."""
    is_positive, is_not = Call((value, ZERO), ">"), Call((value, ZERO), "<=")
    return Call((Sum((Product((value, is_positive)), is_not)),), "log")
