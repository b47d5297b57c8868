"""From a file's statements to the checked model."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath

from modc.model.checks import check_model, leading_variables
from modc.model.commands import SOLVING_ACTIONS, CommandReader
from modc.model.data import PLANNER_DISCOUNT, Command, Constraint, Equation, Helper, Model, Planner, Symbol
from modc.model.data_files import parameters_set_by
from modc.model.declarations import Timing, read_declaration
from modc.model.equations import EquationReader, select_rows
from modc.model.matlab_lines import MatlabReader
from modc.model.options import read_options
from modc.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope
from modc.model.stochastic import StochasticReader
from modc.model.timing import Retiming
from modc.syntax.decoding import decode
from modc.syntax.expressions import ONE, Expr, Name, Parameter, Variable, walk
from modc.syntax.files import Files
from modc.syntax.keywords import RULES, STATE_CHANGING_COMMANDS, STOCHASTIC_COMMANDS
from modc.syntax.source import Location, Position, SourceError
from modc.syntax.statements import MatlabLine, Statement

#: Statements that describe the model itself, which all scenarios share.
_STRUCTURAL = {keyword for keyword, rule in RULES.items() if rule in ("declaration", "objective", "constraints")} | {
    *("model", "model_replace", "model_remove", "model_options", "terminal_conditions", "steady_state_model"),
    *("ramsey_model", "ramsey_policy"),
}


def build_model(items: Iterable[Statement | MatlabLine], file: str, files: Files) -> Model:
    return _Builder(list(items), file, files).model()


class _Builder:
    def __init__(self, items: list[Statement | MatlabLine], file: str, files: Files) -> None:
        self.items, self.file, self.files = items, file, files
        self.statements = [item for item in items if isinstance(item, Statement)]
        self.scope, timing = Scope(), Timing()
        for statement in self.statements:
            read_declaration(statement, self.scope, timing)
        for statement in self.find("model", "model_options"):
            self.scope.continuous |= bool(read_options(statement, self.scope).get("continuous"))
        self.rows = select_rows(self.statements, self.scope)
        self.retiming = Retiming(self.scope, timing)
        self.equations = EquationReader(self.scope, self.retiming)
        self.reader = CommandReader(self.scope, self.equations, files)
        self.matlab = MatlabReader(self.scope)
        self.stochastic = StochasticReader(self.scope, items)
        self.commands: list[Command] = []
        self.scenarios: list[str] = []
        self.skipped: list[tuple[str, Position]] = []
        self.planner: Planner | None = None
        #: The position of the first command that solves.
        self.first_solve: int | None = None

    def find(self, *keywords: str) -> list[Statement]:
        return [statement for statement in self.statements if statement.keyword in keywords]

    def model(self) -> Model:
        if not self.find("model"):
            raise SourceError(
                "there is no model block: write the equations between 'model;' and 'end;'", Location(self.file)
            )
        for statement in self.find("ramsey_model", "ramsey_policy")[:1]:
            self.scope.declare(Symbol(PLANNER_DISCOUNT, statement.at), PARAMETER)
        self.read_program_names()
        equations, static_equations = self.equations.model(self.rows)
        self.scope.helpers.clear()
        self.read_program()
        terminal = [
            row
            for block in self.find("terminal_conditions")
            for row in self.equations.block(block, "terminal condition")
        ]
        terminal += self.flat_endings(equations, terminal)
        objectives = self.objective("planner_objective"), self.objective("terminal_objective")
        constraints, terminal_constraints = self.constraints(False), self.constraints(True)
        auxiliaries: dict[str, Equation] = self.retiming.auxiliaries
        steady_state_file = self.steady_state_file()
        model = Model(
            name=PurePath(self.file).stem,
            file=self.file,
            endogenous=self.scope.of_kind(ENDOGENOUS),
            exogenous=self.scope.of_kind(EXOGENOUS),
            parameters=self.scope.of_kind(PARAMETER),
            equations=(*equations, *auxiliaries.values()),
            commands=tuple(self.commands),
            scenarios=tuple(self.scenarios or ["baseline"]),
            skipped=tuple(sorted(self.skipped + self.stochastic.skipped, key=lambda entry: entry[1].offset)),
            static_equations=static_equations,
            auxiliaries={name: index for index, name in enumerate(auxiliaries, len(equations))},
            steady_state_model=self.steady_state_model(),
            steady_state_file=steady_state_file,
            terminal_conditions=tuple(terminal),
            extras=tuple(self.reader.extras),
            calibrated=tuple(self.reader.calibrated),
            continuous=self.scope.continuous,
            objective=objectives[0],
            terminal_objective=objectives[1],
            constraints=constraints,
            terminal_constraints=terminal_constraints,
            planner=self.planner,
        )
        model = self.stochastic.completed(model)
        check_model(model, self.find("model")[0].at)
        return model

    def flat_endings(self, equations: list[Equation], conditions: list[Equation]) -> list[Equation]:
        """What differentiate_forward_vars amounts to: after the last period, those variables stay where they are."""
        options = [option for block in self.find("model", "model_options") for option in block.options]
        endings: dict[str, Equation] = {}
        for option in (option for option in options if option.name == "differentiate_forward_vars"):
            listed = option.value if isinstance(option.value, tuple) else (option.value,) * bool(option.value)
            names = {getattr(word, "name", "a number") for word in listed}
            for name in sorted(names):
                self.scope.require(name, option.at, ENDOGENOUS)
            for name in leading_variables(equations, self.scope.of_kind(ENDOGENOUS)):
                if name in names or not names:
                    endings[name] = Equation.derived(
                        Variable(name, 1), Variable(name), option.at, f"the ending of {name}"
                    )
        closed = leading_variables(conditions, self.scope.of_kind(ENDOGENOUS))
        return [ending for name, ending in endings.items() if name not in closed]

    def read_program_names(self) -> None:
        """So that an undeclared name in the model can be told from one that only MATLAB knows."""
        lines = (item.text for item in self.items if isinstance(item, MatlabLine))
        self.scope.helpers.update(text.split("=")[0].strip() for text in lines if "=" in text)

    def read_program(self) -> None:
        scenario: Statement | None = None
        for item in self.items:
            if isinstance(item, Statement) and item.keyword == "scenario":
                if scenario:
                    raise SourceError("the scenario before this one is not closed: 'end;' is missing", item.at)
                if len(item.rows) != 1 or not isinstance(item.rows[0], Name) or item.options:
                    raise SourceError("write scenario NAME;", item.at)
                scenario = item
                self.scenarios += [item.rows[0].name] * (item.rows[0].name not in self.scenarios)
            elif isinstance(item, Statement) and item.keyword == "end":
                if not scenario:
                    raise SourceError("this 'end;' closes nothing", item.at)
                scenario = None
            elif isinstance(item, Statement) and scenario and item.keyword in _STRUCTURAL:
                raise SourceError(f"{item.keyword} cannot stand in a scenario: scenarios share one model", item.at)
            else:
                commands = self.read_matlab(item) if isinstance(item, MatlabLine) else self.read_statement(item)
                name = scenario.rows[0].name if scenario else None
                commands += self.after_new_discount(commands, in_scenario=bool(name))
                if self.first_solve is None and any(command.action in SOLVING_ACTIONS for command in commands):
                    self.first_solve = len(self.commands)
                self.commands += [replace(command, scenario=name) if name else command for command in commands]
        if scenario:
            raise SourceError("this scenario is not closed: 'end;' is missing", scenario.at)
        if self.matlab.depth and self.matlab.block_start and not self.matlab.block_start.text.startswith("function"):
            raise SourceError("this MATLAB block is not closed: 'end' is missing", self.matlab.block_start.at)
        lines = {line.at.location[:2]: line.at for line in self.matlab.skipped}
        self.skipped += [("MATLAB", at) for at in lines.values()]

    def after_new_discount(self, commands: list[Command], in_scenario: bool) -> list[Command]:
        """Dynare evaluates planner_discount once, where it stands. A scenario that changes it means it to count."""
        if not self.planner:
            return []
        used = {node.name for node in walk(self.planner.discount) if isinstance(node, Parameter)}
        for command in commands:
            if command.action == "assign" and command.arguments[0] in used:
                if in_scenario:
                    return [Command("assign", command.at, (PLANNER_DISCOUNT, self.planner.discount))]
                remark = (
                    f"as in Dynare, planner_discount keeps the value that '{command.arguments[0]}' had at ramsey_model"
                )
                return [Command("notice", command.at, (remark,))]
        return []

    def read_matlab(self, line: MatlabLine) -> list[Command]:
        commands = self.matlab.read(line, self.first_solve is not None)
        if line.text.replace(" ", "").startswith("periods=") and commands and commands[0].action == "assign_helper":
            # Dynare reads this as its old `periods` statement.
            commands.append(Command("set_option", line.at, ("periods", Helper("periods"))))
        return commands

    def read_statement(self, statement: Statement) -> list[Command]:
        keyword, at = statement.keyword, statement.at
        stochastic, only_stochastic = self.stochastic.read(statement), keyword in (*STOCHASTIC_COMMANDS, "sigma_e")
        # A stochastic command leaves its results in the workspace.
        self.scope.workspace_unknown |= only_stochastic
        if keyword not in RULES and keyword not in ("=", "sigma_e"):
            self.skipped.append((keyword, at))
            self.scope.workspace_unknown = True
        if keyword in ("ramsey_model", "ramsey_policy"):
            discount = [option for option in statement.options if option.name == "planner_discount"]
            heeded = replace(statement, keyword="ramsey_model", options=tuple(discount))
            options = read_options(statement if keyword == "ramsey_model" else heeded, self.scope)
            self.planner = Planner(options.get("planner_discount", ONE))
            assignment = Command("assign", at, (PLANNER_DISCOUNT, self.planner.discount))
            if self.first_solve is not None:
                self.commands.insert(self.first_solve, assignment)
            return [assignment, *stochastic]
        if keyword in STATE_CHANGING_COMMANDS:
            return [Command("block", at, (f"modc skips {keyword}, which changes what Dynare would solve next",))]
        if keyword in _STRUCTURAL or (keyword not in RULES and keyword not in ("=", "sigma_e")):
            return []
        commands = stochastic if only_stochastic else [*self.reader.read(statement), *stochastic]
        if not (self.matlab.depth and self.matlab.block_start):
            return commands
        opening = self.matlab.block_start
        if keyword == "=":
            return [Command("forget", opening.at, (statement.rows[0].terms[0].name, opening.text), {"parameter": True})]
        if keyword in ("rplot", "resid", "model_info", "model_diagnostics") or (only_stochastic and not commands):
            return []
        reason = f"modc does not run MATLAB's control flow, and {keyword} on line {at.location.line} stands inside it"
        advice = "use @#if or @#for, scenario blocks, or modc sweep"
        solves = [command for command in commands if command.action in SOLVING_ACTIONS]
        return [Command("block", opening.at, (f"{reason}: {advice}",)), *solves]

    def objective(self, keyword: str) -> Expr | None:
        statements = self.find(keyword)
        if len(statements) > 1:
            raise SourceError(f"there is more than one {keyword}", statements[1].at)
        if statements and keyword == "terminal_objective" and not self.scope.continuous:
            raise SourceError("terminal_objective needs model(continuous)", statements[0].at)
        return self.equations.expression(statements[0].rows[0]) if statements else None

    def constraints(self, terminal: bool) -> tuple[Constraint, ...]:
        return tuple(
            constraint
            for block in self.find("constraints", "ramsey_constraints")
            if bool(read_options(block, self.scope).get("terminal")) == terminal
            for row in block.rows
            for constraint in self.equations.constraints(row, block.keyword)
        )

    def steady_state_model(self) -> tuple[tuple[Expr, Expr, Position], ...]:
        temporaries: set[str] = set()
        assignments = []
        for row in (row for block in self.find("steady_state_model") for row in block.rows):
            if not isinstance(row.terms[0], Name) or row.operators != ("=",):
                raise SourceError("steady_state_model holds plain assignments, as in k = 1", row.at)
            name, value = row.terms[0].name, self.scope.as_value(row.terms[1], temporaries)
            target: Expr = Helper(name)
            if name in self.scope.kinds and name not in self.scope.removed:
                kind = self.scope.require(name, row.at, ENDOGENOUS, PARAMETER)
                target = Parameter(name) if kind == PARAMETER else Variable(name)
            temporaries.add(name)
            assignments.append((target, value, row.at))
        return tuple(assignments)

    def steady_state_file(self) -> str | None:
        name = PurePath(self.file).stem + "_steadystate.m"
        script = self.files.read(name)
        if script is None:
            return None
        changed = parameters_set_by(decode(script, name), self.scope)
        if changed:
            reason = f"modc does not run {name}, which sets {', '.join(changed[:8])}: "
            advice = "write it as a steady_state_model block, or as a calibration block, and remove the file"
            solves = [command for command in self.commands if command.action in SOLVING_ACTIONS]
            self.commands[:0] = [Command("block", command.at, (reason + advice,)) for command in solves[:1]]
        return name
