"""NumPy source for a continuous-time model: functions of one instant, which the runtime evaluates on any mesh."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from modc.compiler.codegen.printer import Identifiers, NumpyPrinter, comment
from modc.compiler.codegen.rendering import template_named
from modc.compiler.model.choices import Choices, choices_of
from modc.compiler.model.continuous import (
    Dynamics,
    Row,
    chosen_steps,
    dynamics_of,
    mentions_time,
    others_in,
    time_switches,
)
from modc.compiler.model.data import Model
from modc.compiler.symbolic.choices import with_choices
from modc.compiler.symbolic.continuous import DISCOUNT_RATE, differentiated, one_player_slopes, pontryagin
from modc.compiler.symbolic.games import in_equilibrium
from modc.compiler.syntax.expressions import (
    Call,
    Expr,
    Local,
    Number,
    Operation,
    Parameter,
    Power,
    Variable,
    rewriter,
    variables_in,
    walk,
)
from modc.compiler.syntax.writing import as_text


class _Function(NamedTuple):
    name: str
    summary: str
    setup: list[str]
    #: A comment, which may be empty, and the code.
    entries: list[tuple[str, str]]


def continuous_source(model: Model) -> str:
    """Definitions for the top level of a generated module, ending in the constant CONTINUOUS."""
    dynamics = dynamics_of(model)
    writer = _FunctionWriter(model, dynamics)
    blocks: dict[str, Any] = {}
    if dynamics.payoff and _needs_program(model, dynamics):
        blocks |= _program_blocks(writer, dynamics)
    if not blocks or _needs_steady_state(model):
        derived = pontryagin(dynamics)
        summary = "Pontryagin's conditions." if dynamics.payoff else "The rates of the states, and the other equations."
        blocks["canonical"] = writer.block("canonical", summary, derived.rows, derived.unknowns, twice=False)
        if dynamics.payoff:
            entry = (dynamics.payoff.text, dynamics.payoff.expression)
            writer.function("planner_payoff", "The payoff.", [entry], dynamics.variables)
        if dynamics.payoff and others_in(dynamics):
            slopes = one_player_slopes(derived, 2 * len(dynamics.states))
            summary = "The slopes of the controls' conditions and the constraints, when one player alone moves."
            writer.function("one_player_jacobian", summary, [("", each) for each in slopes.values()], derived.unknowns)
            blocks["game"] = list(slopes)
    problems = [_problem(model, dynamics, writer, blocks)]
    imports = ["CompiledContinuous", "Condition", "ContinuousModel", "PointFunctions"]
    if "canonical" in blocks:
        imports.append("CanonicalSystem")
    if "running" in blocks:
        imports.append("ControlProblem")
    if choices := choices_of(model):
        problems.append(_choice_problem(model, choices))
        imports.append("ChoiceProblem")
    return template_named("continuous.py.j2").render(
        imports=sorted(imports),
        problems=problems,
        planner=bool(dynamics.payoff),
        discount_rate=_discount_rate(model),
        **{name: blocks.get(name) for name in ("running", "canonical", "game")},
    )


def _program_blocks(writer: _FunctionWriter, dynamics: Dynamics) -> dict[str, Any]:
    assert dynamics.payoff and dynamics.terminal_payoff
    running = [dynamics.payoff, *dynamics.rates, *dynamics.conditions]
    terminal = [dynamics.terminal_payoff, *dynamics.terminal_conditions]
    along_path = "The payoff, the rates of the states, and the conditions along the path."
    at_horizon = "The payoff and the conditions at the horizon."
    return {
        "running": writer.block("running", along_path, running, dynamics.variables, twice=True),
        "terminal": writer.block("terminal", at_horizon, terminal, dynamics.variables, twice=True, along_path=False),
    }


def _problem(model: Model, dynamics: Dynamics, writer: _FunctionWriter, blocks: dict[str, Any]) -> dict[str, Any]:
    """What the template needs for one set of names, and for the problem of optimal control in them."""
    if writer.switches:
        entries = [(as_text(switch), switch) for switch in writer.switches]
        writer.function("time_switches", "The steps that depend on time alone.", entries, (), along_path=False)
    definitions = [("", local) for local in dynamics.definitions.values()]
    writer.function(
        "defined_variables", "The variables that the others define.", definitions, dynamics.variables, along_path=False
    )
    names = {
        "declared": [symbol.name for symbol in model.endogenous],
        "states": dynamics.states,
        "controls": dynamics.controls,
        "exogenous": writer.exogenous,
        "parameters": writer.parameters,
        "defined": dynamics.definitions,
    }
    return {
        "prefix": writer.prefix,
        "functions": writer.functions,
        "names": {field: repr(list(values)) for field, values in names.items()},
        "timed": mentions_time(*(row.expression for row in dynamics.along_path)),
        "switches": bool(writer.switches),
        "steps": [_condition(step, ()) for step in chosen_steps(dynamics)],
        "running": blocks.get("running"),
        "terminal": blocks.get("terminal"),
    }


def _choice_problem(model: Model, choices: Choices) -> dict[str, Any]:
    widened, dynamics, horizon = with_choices(model, choices)
    writer = _FunctionWriter(widened, dynamics, "choice_")
    blocks = _program_blocks(writer, dynamics)
    if horizon:
        writer.function("horizon", "The horizon that goes with a choice.", [("", horizon)], dynamics.variables)
    # What has shaped the path so far cannot be chosen again when news arrives.
    plain = dynamics_of(model)
    lasting = [row.expression for row in plain.along_path if variables_in(row.expression)]
    lasting += [value for _, value, _ in choices.starts]
    lasting += [row.expression for row in dynamics.conditions if row.initial]
    settled = {node.name for node in walk(*lasting) if isinstance(node, Parameter | Variable)}
    facts = {
        "chosen": list(choices.names),
        "in_horizon": [variable.name for variable in variables_in(horizon)] if horizon else [],
        "revisable": [name for name in choices.names if name not in settled],
    }
    return _problem(widened, dynamics, writer, blocks) | {"choice": facts}


def _discount_rate(model: Model) -> str | None:
    """That of the first command that has one, if it follows from the parameters alone."""
    rate = next(
        (command.options["discount_rate"] for command in model.commands if "discount_rate" in command.options), None
    )
    if rate is None or not all(isinstance(node, Operation | Number | Parameter) for node in walk(rate)):
        return None
    return NumpyPrinter(lambda node: f"parameters[{as_text(node)!r}]").write(rate)


def _needs_program(model: Model, dynamics: Dynamics) -> bool:
    """saddle_path falls back on optimal control where a constraint on the states alone binds."""
    on_states = any(
        not row.equality and not any(variable.name in dynamics.controls for variable in variables_in(row.expression))
        for row in dynamics.conditions
    )
    return (on_states and not others_in(dynamics)) or any(
        command.action == "optimal_control" for command in model.commands
    )


def _needs_steady_state(model: Model) -> bool:
    def mentions(value: Any) -> bool:
        if isinstance(value, Expr):
            return any(isinstance(node, Variable) and node.steady for node in walk(value))
        if isinstance(value, dict):
            return any(map(mentions, value.values()))
        return isinstance(value, tuple | list) and any(map(mentions, value))

    return any(
        command.action in ("saddle_path", "forward_path", "steady", "check")
        or mentions([command.arguments, dict(command.options)])
        for command in model.commands
    )


class _FunctionWriter:
    def __init__(self, model: Model, dynamics: Dynamics, prefix: str = "") -> None:
        self.prefix = prefix
        self.functions: list[_Function] = []
        self.exogenous = [symbol.name for symbol in model.exogenous]
        self.switches = {
            switch: Variable(f"switch({number})") for number, switch in enumerate(time_switches(dynamics), 1)
        }
        rows = dynamics.along_path + dynamics.at_horizon
        used = set(walk(*(row.expression for row in rows), *dynamics.definitions.values()))
        self.parameters = [symbol.name for symbol in model.parameters if Parameter(symbol.name) in used]
        self.identifiers = Identifiers(["t", "variables", "exogenous", "parameters", "_"])
        # The user's names come first, so that it is modc's own that give way.
        for symbol in model.symbols:
            self._identifier(symbol.name)

    def block(
        self,
        name: str,
        summary: str,
        rows: Sequence[Row],
        variables: Sequence[str],
        twice: bool,
        along_path: bool = True,
    ) -> Any:
        """Write the functions for some rows and their derivatives; return what the template needs to tie them up."""
        slopes = differentiated(rows, variables, twice)
        self.function(name, summary, [(row.text, row.expression) for row in rows], variables, along_path=along_path)
        for suffix, order, table in (("jacobian", "first", slopes.first), ("hessians", "second", slopes.second)):
            entries = [
                (f"{comment(rows[row].text, 70)}: by {' and '.join(variables[column] for column in columns)}", slope)
                for (row, *columns), slope in table.items()
            ]
            if entries or order == "first":
                self.function(
                    f"{name}_{suffix}",
                    f"The {order} derivatives of `{name}`.",
                    entries,
                    variables,
                    share=True,
                    along_path=along_path,
                )
        return {
            "name": self.prefix + name,
            "conditions": [_condition(row, variables) for row in rows],
            "first_pattern": list(slopes.first),
            "second_pattern": list(slopes.second),
        }

    def function(
        self,
        name: str,
        summary: str,
        entries: Sequence[tuple[str, Expr]],
        variables: Sequence[str],
        share: bool = False,
        along_path: bool = True,
    ) -> None:
        expressions = in_equilibrium([expression for _, expression in entries])
        # Along the path a switch is an exogenous variable, which has a value on each side of its date.
        if self.switches and along_path:
            expressions = list(map(rewriter(lambda node: self.switches.get(node, node)), expressions))
        expressions = _with_shared_terms(expressions) if share else expressions
        used = {node.name for node in walk(*expressions) if isinstance(node, Variable | Parameter)}
        exogenous = [*self.exogenous, *(switch.name for switch in self.switches.values())]
        groups = (variables, exogenous, [*self.parameters, DISCOUNT_RATE.name])
        setup = [
            _unpacking([self._identifier(name) if name in used else "_" for name in names], argument)
            for argument, names in zip(("variables", "exogenous", "parameters"), groups, strict=True)
            if used.intersection(names)
        ]

        def leaf(node: Expr) -> str:
            if isinstance(node, Call):
                return "t"
            assert isinstance(node, Variable | Parameter | Local), node
            return self._identifier(node.name)

        printer = NumpyPrinter(leaf)
        setup += [f"{leaf(local)} = {printer.write(local.operands[0])}" for local in _locals_in_order(expressions)]
        code = [(comment(note), printer.write(each)) for (note, _), each in zip(entries, expressions, strict=True)]
        self.functions.append(_Function(self.prefix + name, summary, setup, code))

    def _identifier(self, name: str) -> str:
        return self.identifiers.name(name, name.strip("()").replace("(", "_").rstrip(")"))


def _unpacking(names: list[str], argument: str) -> str:
    return f"({names[0]},) = {argument}" if len(names) == 1 else f"{', '.join(names)} = {argument}"


def _condition(row: Row, variables: Sequence[str]) -> str:
    where = row.at.location
    arguments = [repr(comment(row.text)), f"Place({where.file!r}, {where.line})"]
    if not row.equality:
        arguments.append("equality=False")
    if row.bound:
        arguments.append(f"bound=({variables.index(row.bound[0])}, {row.bound[1]})")
    if row.initial:
        arguments.append("initial=True")
    if row.starts:
        arguments.append(f"starts={variables.index(row.starts)}")
    return f"Condition({', '.join(arguments)})"


def _with_shared_terms(expressions: Sequence[Expr]) -> list[Expr]:
    """Name each power or function that occurs more than once. They are most of what a derivative costs."""
    costly = Counter[Expr](node for node in walk(*expressions) if isinstance(node, Power | Call) and node.operands)
    shared: dict[Expr, Local] = {}

    def visit(node: Expr) -> Expr:
        if not isinstance(node, Operation) or isinstance(node, Local):
            return node
        if node not in shared:
            rebuilt = replace(node, operands=tuple(map(visit, node.operands)))
            if costly[node] < 2:
                return rebuilt
            shared[node] = Local((rebuilt,), f"term({len(shared) + 1})")
        return shared[node]

    return [visit(expression) for expression in expressions]


def _locals_in_order(expressions: Sequence[Expr]) -> list[Local]:
    """Each after those that it uses."""
    found: dict[str, Local] = {}

    def note(node: Expr) -> Expr:
        if isinstance(node, Local):
            found.setdefault(node.name, node)
        return node

    visit = rewriter(note)
    for expression in expressions:
        visit(expression)
    return list(found.values())
