"""The parameters that a planner chooses, and the places where they may stand."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from modc.compiler.model.continuous import is_step, mentions_time
from modc.compiler.model.data import Command, MatlabValue, Model
from modc.compiler.syntax.expressions import (
    Call,
    Expr,
    Negate,
    Number,
    Parameter,
    Power,
    Product,
    Reciprocal,
    Sum,
    walk,
)
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.writing import as_text
from modc.matlab.trees import Node, assignments_in, nodes_in, target_name


@dataclass(frozen=True)
class Choices:
    """Of all the file's optimal_control commands together."""

    names: tuple[str, ...]
    #: The horizon, if it depends on one of them.
    horizon: Expr | None
    #: The lines of histval that depend on one: the state and its value.
    starts: tuple[tuple[str, Expr, Position], ...]
    at: Position


def choices_of(model: Model) -> Choices | None:
    choosing = [command for command in model.commands if command.options.get("choose")]
    if not choosing:
        return None
    names = tuple(dict.fromkeys(name for command in choosing for name in command.options["choose"]))
    _refuse_other_uses(model, names, choosing[-1])
    horizons = {
        _plain(command.options["horizon"], command.at): command.at
        for command in choosing
        if _names_in(model, command.options.get("horizon")) & set(names)
    }
    if len(horizons) > 1:
        raise SourceError("every horizon that is chosen has to be written alike", list(horizons.values())[1])
    starts = tuple(
        (command.arguments[0], _plain(command.arguments[-1], command.at), command.at)
        for command in model.commands
        if command.action == "set_history" and _names_in(model, command.arguments) & set(names)
    )
    used = _names_in(model, [*_expressions(model), *horizons, *(value for _, value, _ in starts)])
    for name in names:
        if name not in used:
            raise SourceError(f"the choice of '{name}' changes nothing, so nothing determines it", choosing[0].at)
    return Choices(names, next(iter(horizons), None), starts, choosing[0].at)


def _refuse_other_uses(model: Model, chosen: tuple[str, ...], last: Command) -> None:
    """A value that is computed before the solve would keep the guess, whatever the planner chose."""
    in_model = _names_in(model, _expressions(model))
    for step in (node for node in walk(*_expressions(model)) if is_step(node) and mentions_time(node)):
        if dates := sorted(_names_in(model, step) & set(chosen)):
            reason = f"the planner cannot choose the date in `{as_text(step)}`, since a step has no slope"
            raise SourceError(f"{reason}: smooth it, as in 1/(1 + exp(-20*(t - {dates[0]})))", step.at or last.at)
    origins = {name: name for name in chosen}
    guesses = {symbol.name for symbol in model.endogenous}
    for command in model.commands[: model.commands.index(last) + 1]:
        read = _names_in(model, [command.arguments, command.options])
        if command.action == "set_history" or command.options.get("choose"):
            read -= set(chosen) - _names_in(model, command.options.get("discount_rate"))
        elif command.action in ("optimal_control", "saddle_path"):
            continue
        if command.action == "run_matlab" and model.matlab:
            # A statement of MATLAB passes the guess on to whatever it assigns.
            statement = [model.matlab.statements[command.arguments[0]]]
            if guessed := [origins[word] for word in _mentioned(statement) if word in origins]:
                assigned = [target_name(target) for target, _ in assignments_in(statement)]
                origins = dict.fromkeys(assigned, guessed[0]) | origins
        source = next((origins[name] for name in sorted(read) if name in origins), None)
        target = command.arguments[0] if command.action in ("assign", "set") else None
        if source is None or target in chosen or target in guesses:
            continue
        if target is None or target in in_model or command.action == "set":
            subject = f"'{target}'" if target else "this"
            advice = f"write it out where it is used, or as a local variable of the model: # {target or 'x'} = ...;"
            raise SourceError(
                f"{subject} is computed from '{source}' before the planner has chosen that: {advice}", command.at
            )
        origins[target] = source


def _plain(value: Expr, at: Position) -> Expr:
    for node in walk(value):
        if not isinstance(node, Number | Parameter | Sum | Negate | Product | Reciprocal | Power | Call):
            raise SourceError("beside a parameter that the planner chooses, write only numbers and parameters", at)
    return value


def _expressions(model: Model) -> list[Expr]:
    sides = [side for row in model.constraints + model.terminal_constraints for side in (row.larger, row.smaller)]
    objectives = filter(None, (model.objective, model.terminal_objective))
    return [*(equation.residual for equation in model.equations), *sides, *objectives]


def _names_in(model: Model, value: Any) -> set[str]:
    nodes = list(walk(*_within(value)))
    trees = [model.matlab.expressions[node.text] for node in nodes if isinstance(node, MatlabValue) and model.matlab]
    words = _mentioned(trees)
    return {*words, *(node.name for node in nodes if isinstance(node, Parameter))}


def _mentioned(trees: list[Node]) -> list[str]:
    """Names, and texts too, since get_param_by_name and eval take a name as one."""
    return [node[1] for node in nodes_in(trees) if node[0] in ("name", "model", "text")]


def _within(value: Any) -> Iterator[Expr]:
    if isinstance(value, Expr):
        yield value
    elif isinstance(value, tuple | list | Mapping):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _within(item)
