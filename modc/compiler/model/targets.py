"""Reads the targets block: the parameters to fit, their bounds, and what the results should come near."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from itertools import pairwise

from modc.compiler.model.data import Command, Deferred, Lookup
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope, suggestion, whole_number
from modc.compiler.syntax.expressions import ONE, Call, Expr, Name, Text
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Relation, Statement, Unknowns
from modc.compiler.syntax.writing import as_text

#: Each function of the last stoch_simul, and the moment that it reads.
_MOMENTS = {"mean": "mean", "variance": "variance", "std": "standard_deviation", "corr": "correlation"}
_MOMENTS |= {"correlation": "correlation", "autocorr": "autocorrelation", "autocorrelation": "autocorrelation"}


def read_targets(block: Statement, scope: Scope, scenarios: Collection[str]) -> list[Command]:
    """They only note what the block says, so `solve` passes over them."""
    listed = [name for row in block.rows if isinstance(row, Unknowns) for name in row.names]
    for name in listed:
        scope.require(name.name, name.at, PARAMETER)
    names = tuple(dict.fromkeys(name.name for name in listed))
    commands = [Command("fit_parameters", block.at, (names,))]
    for row in (row for row in block.rows if isinstance(row, Relation)):
        commands += (
            [_target(row, scope, scenarios)] if row.operators in (("=",), ("==",)) else _bounds(row, names, scope)
        )
    return commands


def _target(row: Relation, scope: Scope, scenarios: Collection[str]) -> Command:
    weight: Expr = ONE
    text = " = ".join(map(as_text, row.terms)).replace("'", "")
    for tag in row.tags:
        if tag.name == "weight" and isinstance(tag.value, Expr) and not isinstance(tag.value, Text):
            weight = tag.value
        elif tag.name == "name" and isinstance(tag.value, Text):
            text = tag.value.value
        else:
            hint = suggestion(tag.name, ["weight", "name"])
            raise SourceError(f"a target takes the tags [weight = 2] and [name = 'text']{hint}", tag.at)
    named: list[str] = []
    sides = [scope.as_deferred(side, partial(_in_any_scenario, scope, scenarios, named)) for side in row.terms]
    options = {"scenarios": tuple(dict.fromkeys(named))} if named else {}
    return Command("fit_target", row.at, (text, *sides, Deferred(scope.as_value(weight))), options)


def _in_any_scenario(scope: Scope, scenarios: Collection[str], named: list[str], node: Expr) -> Expr | None:
    """A result may have a scenario's name in front, as in reform.k(10). That is then added to `named`."""
    word = node.name if isinstance(node, Name) else node.function if isinstance(node, Call) else ""
    scenario, point, rest = word.partition(".")
    if not point or word in scope.kinds:
        return _lookup(scope, node, at_rest=False)
    bare = replace(node, name=rest) if isinstance(node, Name) else replace(node, function=rest)  # type: ignore[call-arg]
    if scenario not in scenarios:
        # It may be a field of one of MATLAB's structs.
        if scenario in scope.helpers or not (
            _is_result(rest, scope) or rest in ("objective", "steady_state", *_MOMENTS)
        ):
            return None
        if hint := suggestion(scenario, scenarios):
            raise SourceError(f"there is no scenario '{scenario}'{hint}", node.at)
        return None
    found = _lookup(scope, bare, at_rest=False)
    if found is None:
        examples = f"{scenario}.k(10), {scenario}.steady_state(k) or {scenario}.objective"
        raise SourceError(f"'{rest}' is no result: a scenario's name stands in front of one, as in {examples}", node.at)
    named.append(scenario)
    return Lookup("in_scenario", (scenario, Deferred(found)))


def _bounds(row: Relation, names: tuple[str, ...], scope: Scope) -> list[Command]:
    commands = []
    for (left, right), operator in zip(pairwise(row.terms), row.operators, strict=True):
        larger, smaller = (right, left) if operator.startswith("<") else (left, right)
        sides = [
            (side.name, limit, kind)
            for side, limit, kind in ((larger, smaller, "lower"), (smaller, larger, "upper"))
            if isinstance(side, Name) and side.name in names
        ]
        if len(sides) != 1 or operator[0] not in "<>":
            raise SourceError(
                "a target is one equation, and an inequality bounds one listed parameter, as in 0 < a < 1", row.at
            )
        name, limit, kind = sides[0]
        commands.append(Command("fit_bound", row.at, (name, kind, Deferred(scope.as_value(limit)))))
    return commands


def _is_result(name: str, scope: Scope) -> bool:
    """A planner's shadow prices get their names later."""
    return scope.kinds.get(name) in (ENDOGENOUS, EXOGENOUS) or (name.startswith("shadow_") and name not in scope.kinds)


def _lookup(scope: Scope, node: Expr, at_rest: bool) -> Expr | None:
    if isinstance(node, Name):
        if node.name == "objective" and node.name not in scope.kinds:
            return Lookup("objective", ())
        if not _is_result(node.name, scope):
            return None
        if not at_rest:
            dated = "" if node.name in scope.added else f"{node.name}(10), or "
            raise SourceError(f"say which value of '{node.name}' is meant: {dated}steady_state({node.name})", node.at)
        return Lookup("steady_state", (node.name,))
    if not isinstance(node, Call):
        return None
    if _is_result(node.function, scope) and len(node.operands) == 1:
        return Lookup("at", (node.function, scope.as_period(node.operands[0])))
    if node.function.lower() == "steady_state" and len(node.operands) == 1:
        return Lookup("", (scope.as_deferred(node.operands[0], partial(_lookup, scope, at_rest=True)).value,))
    first = node.operands[0] if node.operands else None
    if node.function in _MOMENTS and isinstance(first, Name) and _is_result(first.name, scope):
        return _moment(node, first.name, scope)
    return None


def _moment(node: Call, name: str, scope: Scope) -> Lookup:
    moment, others = _MOMENTS[node.function], node.operands[1:]
    if moment == "correlation" and len(others) == 1 and isinstance(others[0], Name):
        scope.require(others[0].name, node.at, ENDOGENOUS)
        return Lookup("moment", (moment, name, others[0].name))
    lag = whole_number(others[0]) if others else 1
    if moment == "autocorrelation" and len(others) <= 1 and lag and lag > 0:
        return Lookup("moment", (moment, name, lag - 1))
    if others or moment == "correlation":
        raise SourceError("write mean(y), variance(y), std(y), corr(y, c) or autocorr(y, 1)", node.at)
    return Lookup("moment", (moment, name))
