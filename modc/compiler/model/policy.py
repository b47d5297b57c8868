"""Reads the statements of OccBin, conditional forecasts and optimal simple rules.

A fault in a block is kept for the command that would need the block.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from modc.compiler.model.data import Command, Deferred, Lookup, Symbol
from modc.compiler.model.options import lacking_option, read_options
from modc.compiler.model.paths import require_one_value_each
from modc.compiler.model.regimes import Row, in_reference_regime, switch_name, with_switches
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope, whole_number
from modc.compiler.syntax.expressions import (
    ONE,
    ZERO,
    Expr,
    Local,
    Name,
    Parameter,
    Text,
    Variable,
    rewriter,
    variables_in,
)
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.statements import ConstraintRow, Relation, ShockRow, Statement

#: The commands among these that solve the model. Each needs its first-order rule.
POLICY_ACTIONS = frozenset({"occbin_solver", "conditional_forecast", "osr"})
#: For each block, the command that needs it.
_NEEDED_BY = {
    "occbin_constraints": "occbin_solver",
    "conditional_forecast_paths": "conditional_forecast",
    **dict.fromkeys(("osr_params", "osr_params_bounds", "optim_weights"), "osr"),
}
_OF_THE_RULE = ("qz_criterium", "loglinear")


class PolicyReader:
    def __init__(self, scope: Scope, statements: Sequence[Statement]) -> None:
        self._scope, self._statements = scope, statements
        self._keywords = {statement.keyword for statement in statements}
        self._constraints: list[ConstraintRow] = []
        self._readers: dict[str, Callable[[Statement], Iterator[Command]]] = {
            "occbin_constraints": lambda statement: iter(()),
            "conditional_forecast_paths": self._forecast_paths,
            "osr_params": self._rule_parameters,
            "osr_params_bounds": self._rule_bounds,
            "optim_weights": self._weights,
            "osr": self._osr,
            **dict.fromkeys(("occbin_graph", "plot_conditional_forecast"), self._plot),
            **dict.fromkeys(
                ("occbin_setup", "occbin_solver", "occbin_write_regimes", "conditional_forecast"), self._command
            ),
        }
        #: What is not run, and where it stands.
        self.skipped: list[tuple[str, Position]] = []

    def model_rows(self, rows: Sequence[Row]) -> list[Row]:
        """The rows of the model, with one version of each equation. It declares the switches that those need."""
        if "occbin_solver" not in self._keywords or self._scope.continuous:
            return in_reference_regime(rows)
        for block in (each for each in self._statements if each.keyword == "occbin_constraints"):
            if block.fault:
                raise block.fault
            self._constraints += block.rows
        names = [constraint.name for constraint in self._constraints]
        for constraint in self._constraints:
            if names.count(constraint.name) > 1 or not constraint.name.isidentifier():
                raise SourceError("each constraint needs a name of its own, of letters, digits and _", constraint.at)
            self._scope.declare(Symbol(switch_name(constraint.name), constraint.at), PARAMETER)
        return with_switches(rows, names)

    def first_commands(self) -> Iterator[Command]:
        """The constraints hold for the whole file, wherever they stand."""
        for row in self._constraints:
            watched: dict[str, None] = {}
            conditions = [each and self._condition(each, watched) for each in (row.bind, row.relax)]
            yield Command("assign", row.at, (switch_name(row.name), ZERO), {"workspace": False})
            yield Command("occbin_constraint", row.at, (row.name, switch_name(row.name), tuple(watched), *conditions))

    def _condition(self, condition: Relation, watched: dict[str, None]) -> tuple[Deferred, str, Deferred]:
        if len(condition.operators) != 1 or condition.operators[0] not in ("<", "<=", ">", ">="):
            raise SourceError("a condition is one inequality, as in bind r < 0", condition.at)
        left, right = map(self._scope.in_model, condition.terms)
        moving = [variable for variable in variables_in(left, right) if not variable.steady]
        for variable in moving:
            if variable.shift or self._scope.kinds[variable.name] != ENDOGENOUS:
                advice = f"define one for this use of '{variable.name}' in the model"
                raise SourceError(
                    f"a condition holds only endogenous variables of the current period: {advice}", condition.at
                )
        if not moving:
            raise SourceError("this condition holds no variable, so it never changes", condition.at)
        watched |= dict.fromkeys(variable.name for variable in moving)
        return Deferred(rewriter(_looked_up)(left)), condition.operators[0], Deferred(rewriter(_looked_up)(right))

    def reads(self, statement: Statement) -> bool:
        return statement.keyword in self._readers

    def read(self, statement: Statement) -> list[Command]:
        try:
            if statement.fault:
                raise statement.fault
            return list(self._readers[statement.keyword](statement))
        except SourceError as fault:
            if statement.keyword not in _NEEDED_BY:
                raise
            at = fault.at if isinstance(fault.at, Position) else statement.at
            return [Command("block_policy", at, (_NEEDED_BY[statement.keyword], fault.message))]

    def surprises(self, statement: Statement) -> Iterator[Command]:
        """Of a block shocks(surprise), in a file that has a use for them."""
        options = read_options(statement, self._scope) if statement.keyword == "shocks" else {}
        if not (options.get("surprise") and self._constraints):
            return
        if options.get("overwrite"):
            yield Command("clear_surprises", statement.at)
        yield from self._scheduled("surprise", statement, EXOGENOUS)

    def _scheduled(self, action: str, statement: Statement, kind: str) -> Iterator[Command]:
        for row in (row for row in statement.rows if isinstance(row, ShockRow)):
            self._scope.require(row.name, row.at, kind)
            require_one_value_each(row)
            for span, amount in zip(row.spans, row.amounts, strict=True):
                if row.kind != "values" or any(isinstance(end, Text) for end in span):
                    raise SourceError("write values here, for periods that are numbers from 1", row.at)
                yield Command(action, row.at, (row.name, *map(self._scope.as_value, (*span, amount))))

    def _forecast_paths(self, statement: Statement) -> Iterator[Command]:
        yield Command("clear_forecast_conditions", statement.at)
        yield from self._scheduled("forecast_condition", statement, ENDOGENOUS)

    def _names(self, statement: Statement, *kinds: str) -> tuple[str, ...]:
        names = [word.name if isinstance(word, Name) else "a number" for word in statement.rows]
        for name, word in zip(names, statement.rows, strict=True):
            self._scope.require(name, word.at, *kinds)
        return tuple(dict.fromkeys(names))

    def _rule_parameters(self, statement: Statement) -> Iterator[Command]:
        yield Command("osr_params", statement.at, self._names(statement, PARAMETER))

    def _rule_bounds(self, statement: Statement) -> Iterator[Command]:
        yield Command("clear_osr_bounds", statement.at)
        for row in statement.rows:
            name, *ends = row.terms
            self._scope.require(name.name, row.at, PARAMETER)
            if len(ends) != 2:
                raise SourceError(f"write both bounds, as in {name.name}, 0, Inf;", row.at)
            yield Command("osr_bound", row.at, (name.name, *map(self._scope.as_value, ends)))

    def _weights(self, statement: Statement) -> Iterator[Command]:
        yield Command("clear_loss_weights", statement.at)
        for row in statement.rows:
            first, second, weight = row.terms
            for variable in (first, second):
                self._scope.require(variable.name, variable.at, ENDOGENOUS)
            yield Command("loss_weight", row.at, (first.name, second.name, self._scope.as_value(weight)))

    def _osr(self, statement: Statement) -> Iterator[Command]:
        """The stoch_simul that follows is read as that is."""
        options, lacking = read_options(statement, self._scope), lacking_option(statement)
        if "planner_objective" in self._keywords and "optim_weights" not in self._keywords:
            lacking = "modc's osr minimises the loss of optim_weights, and not a planner_objective"
        if lacking:
            self.skipped.append(("osr", statement.at))
        elif whole_number(options.get("order", ONE)) != 1:
            yield Command(
                "notice", statement.at, ("the loss of osr is that of the first-order rule, whatever the order",)
            )
        given: dict[str, Any] = {name: options[name] for name in _OF_THE_RULE if name in options}
        yield Command("osr", statement.at, (), given | ({"lacking": lacking} if lacking else {}))

    def _plot(self, statement: Statement) -> Iterator[Command]:
        names = self._names(statement, ENDOGENOUS, EXOGENOUS)
        yield Command(statement.keyword, statement.at, names, read_options(statement, self._scope))

    def _command(self, statement: Statement) -> Iterator[Command]:
        if statement.rows:
            raise SourceError(f"';' is missing after {statement.keyword}", statement.at)
        options = read_options(statement, self._scope)
        if options.get("smoother"):
            self.skipped.append((statement.keyword, statement.at))
            return
        self._scope.workspace_unknown = True
        yield Command(statement.keyword, statement.at, (), options)


def _looked_up(node: Expr) -> Expr:
    if isinstance(node, Local):
        return node.operands[0]
    if isinstance(node, Variable) and not node.steady:
        return Lookup("level", (node.name,))
    return Lookup("steady", (node.name,)) if isinstance(node, Variable | Parameter) else node
