"""From a file's statements to the checked model."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from modc.compiler.model.checks import check_model, leading_variables
from modc.compiler.model.commands import SOLVING_ACTIONS, CommandReader
from modc.compiler.model.data import (
    PLANNER_DISCOUNT,
    Command,
    Constraint,
    Equation,
    MatlabProgram,
    Model,
    Planner,
    Symbol,
)
from modc.compiler.model.declarations import Timing, read_declaration
from modc.compiler.model.equations import EquationReader, select_rows
from modc.compiler.model.estimation import ESTIMATING_ACTIONS, EstimationReader
from modc.compiler.model.external_functions import read_external_function
from modc.compiler.model.formulas import read_formulas
from modc.compiler.model.households.dynare_commands import HETEROGENEITY_COMMANDS, HeterogeneityReader
from modc.compiler.model.households.economy import Economy, stand_ins
from modc.compiler.model.logarithms import log_name, with_logarithms
from modc.compiler.model.matlab_files import reached_files
from modc.compiler.model.matlab_lines import MatlabReader
from modc.compiler.model.moving_bounds import with_constant_bounds
from modc.compiler.model.options import lacking_option, option_text, read_options
from modc.compiler.model.paths import PATH_STATEMENTS, PathReader
from modc.compiler.model.policy import PolicyReader
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope
from modc.compiler.model.steady_state_file import may_set_parameters
from modc.compiler.model.stochastic import StochasticReader
from modc.compiler.model.targets import read_targets
from modc.compiler.model.timing import Retiming
from modc.compiler.syntax.expressions import ONE, Expr, Local, Name, Parameter, Variable, variables_in, walk
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.first_line import FileOptions
from modc.compiler.syntax.keywords import KEYWORDS, STOCHASTIC_COMMANDS
from modc.compiler.syntax.source import Location, Position, SourceError
from modc.compiler.syntax.statements import MatlabLine, Statement
from modc.compiler.syntax.table_entries import Support
from modc.matlab.syntax.parser import assigned_names
from modc.matlab.trees import call_of, literal_text

_REPLACING_DECOMPOSITIONS = ("shock_decomposition", "initial_condition_decomposition", "squeeze_shock_decomposition")
_SAVING = {keyword for keyword, entry in KEYWORDS.items() if entry.saves}
_STRUCTURAL = {keyword for keyword, entry in KEYWORDS.items() if entry.structural}


def build_model(items: Iterable[Statement | MatlabLine], file: str, files: Files, options: FileOptions) -> Model:
    return _Builder(list(items), file, files, options).model()


class _Builder:
    def __init__(self, items: list[Statement | MatlabLine], file: str, files: Files, options: FileOptions) -> None:
        self.economy = Economy(items, files)
        items = self.economy.items
        self.items, self.file, self.files, self.options = items, file, files, options
        self.statements = [item for item in items if isinstance(item, Statement)]
        self.scope, timing = Scope(files.has_script, options.strict), Timing()
        for statement in self.statements:
            read_declaration(statement, self.scope, timing)
        self.economy.declare(self.scope)
        for statement in self.find("model", "model_options"):
            self.scope.continuous |= bool(read_options(statement, self.scope).get("continuous"))
        for statement in self.find("external_function"):
            read_external_function(statement, self.scope)
        self.policy = PolicyReader(self.scope, self.statements)
        self.rows = self.policy.model_rows(select_rows(self.statements, self.scope, options.selection))
        self.logged = [symbol for symbol in self.scope.of_kind(ENDOGENOUS) if symbol.name in timing.logged]
        self.predetermined = timing.predetermined
        self.retiming = Retiming(self.scope, timing)
        self.equations = EquationReader(self.scope, self.retiming)
        self.reader = CommandReader(self.scope, self.equations, files)
        self.paths = PathReader(self.scope, files, items)
        self.matlab = MatlabReader(self.scope, file)
        self.stochastic = StochasticReader(self.scope, items)
        self.estimation = EstimationReader(self.scope, items)
        self.commands: list[Command] = []
        self.scenarios: list[str] = []
        self.skipped: list[tuple[str, Position]] = []
        self.planner: Planner | None = None
        #: The position of the first command that solves.
        self.first_solve: int | None = None
        #: A skipped command after which Dynare 5 does not put the parameters back.
        self.moved_parameters = ""

    def find(self, *keywords: str) -> list[Statement]:
        return [statement for statement in self.statements if statement.keyword in keywords]

    def model(self) -> Model:
        if not self.find("model"):
            raise SourceError(
                "there is no model block: write the equations between 'model;' and 'end;'", Location(self.file)
            )
        if planners := self.find("ramsey_model", "ramsey_policy"):
            self.scope.declare(Symbol(PLANNER_DISCOUNT, planners[0].at), PARAMETER)
        self.read_program_names()
        announced = {item.name for statement in self.find("model_local_variable") for item in statement.rows}
        equations, static_equations = self.equations.model(self.rows, announced)
        self.scope.helpers.clear()
        households = self.economy.read(self.scope, self.retiming)
        self.heterogeneity = HeterogeneityReader(self.scope, households, equations, self.stochastic.listed)
        if not self.scope.strict:
            self.put_up_with_names([*equations, *self.retiming.auxiliaries.values(), *stand_ins(households).values()])
        for symbol in self.logged:
            self.scope.declare(Symbol(log_name(symbol.name), symbol.at), ENDOGENOUS)
            self.scope.added.add(log_name(symbol.name))
        self.read_program()
        # First, so that they count even if the file ends early.
        self.commands[:0] = [
            command for block in self.find("targets") for command in read_targets(block, self.scope, self.scenarios)
        ]
        self.commands[:0] = [*self.estimation.observed(), *self.policy.first_commands()]
        terminal = [
            row
            for block in self.find("terminal_conditions")
            for row in self.equations.block(block, "terminal condition")
        ]
        terminal += self.flat_endings(equations, terminal)
        objectives = self.objective("planner_objective"), self.objective("terminal_objective")
        constraints, terminal_constraints = self.constraints(False), self.constraints(True)
        auxiliaries: dict[str, Equation] = self.retiming.auxiliaries
        formulas, steady_state_file = (
            read_formulas(self.find("steady_state_model"), self.scope),
            self.steady_state_file(),
        )
        model = Model(
            name=PurePath(self.file).stem,
            file=self.file,
            endogenous=self.scope.of_kind(ENDOGENOUS),
            exogenous=self.scope.of_kind(EXOGENOUS),
            parameters=self.scope.of_kind(PARAMETER),
            equations=(*equations, *auxiliaries.values()),
            commands=tuple(self.commands),
            scenarios=tuple(self.scenarios or ["baseline"]),
            skipped=tuple(
                sorted(self.skipped + self.stochastic.skipped + self.policy.skipped, key=lambda entry: entry[1].offset)
            ),
            static_equations=static_equations,
            auxiliaries={name: index for index, name in enumerate(auxiliaries, len(equations))},
            steady_state_model=formulas,
            steady_state_file=steady_state_file,
            matlab=self.matlab_program(steady_state_file),
            terminal_conditions=tuple(terminal),
            extras=tuple(self.reader.extras),
            freed=(*self.reader.calibrated, *self.paths.instruments),
            continuous=self.scope.continuous,
            objective=objectives[0],
            terminal_objective=objectives[1],
            constraints=constraints,
            terminal_constraints=terminal_constraints,
            planner=self.planner,
            declarations=self.declarations(with_tex=True),
        )
        model = self.economy.joined(model, households)
        model = with_logarithms(model, self.logged) if self.logged else model
        model = model if model.continuous else with_constant_bounds(model)
        model = self.stochastic.completed(model, self.options.linearised)
        check_model(model, self.find("model")[0].at)
        return model

    def flat_endings(self, equations: list[Equation], conditions: list[Equation]) -> list[Equation]:
        """What differentiate_forward_vars amounts to: after the last period, those variables stay where they are."""
        endings: dict[str, Equation] = {}
        for block in self.find("model", "model_options"):
            names = read_options(block, self.scope).get("differentiate_forward_vars")
            if names is None:
                continue
            for name in names:
                self.scope.require(name, block.at, ENDOGENOUS)
            for name in leading_variables(equations, self.scope.of_kind(ENDOGENOUS)):
                if name in names or not names:
                    label = f"the ending of {name}"
                    endings[name] = Equation.derived(Variable(name, 1), Variable(name), block.at, label)
        closed = leading_variables(conditions, self.scope.of_kind(ENDOGENOUS))
        return [ending for name, ending in endings.items() if name not in closed]

    def read_program_names(self) -> None:
        """So that an undeclared name in the model can be told from one that only MATLAB knows."""
        lines = (item for item in self.items if isinstance(item, MatlabLine))
        self.scope.helpers.update(name for line in lines for name in assigned_names(line.clause))

    def put_up_with_names(self, equations: list[Equation]) -> None:
        """Under nostrict, a variable that no equation holds is dropped, and an undeclared name is exogenous."""
        used = {variable.name for variable in variables_in(*(equation.residual for equation in equations))}
        remarks = [(name, "is not declared, so under nostrict it is exogenous") for name in self.scope.assumed]
        for symbol in () if self.find("planner_objective") else self.scope.of_kind(ENDOGENOUS):
            if symbol.name not in used:
                self.scope.removed.add(symbol.name)
                remarks.append((symbol.name, "is in no equation, so under nostrict it is dropped"))
        self.commands += [
            Command("notice", self.scope.symbols[name].at, (f"'{name}' {what}",)) for name, what in remarks
        ]

    def read_program(self) -> None:
        scenario: Statement | None = None
        # The position of the first command of the statement being read, or of the MATLAB block around it.
        start = 0
        for item in self.items:
            if isinstance(item, Statement) and item.keyword == "scenario":
                if scenario:
                    raise SourceError("the scenario before this one is not closed: 'end;' is missing", item.at)
                if self.matlab.is_in_block:
                    raise SourceError("a scenario cannot stand inside a MATLAB block", item.at)
                if len(item.rows) != 1 or not isinstance(item.rows[0], Name) or item.options:
                    raise SourceError("write scenario NAME;", item.at)
                scenario = item
                if item.rows[0].name not in self.scenarios:
                    self.scenarios.append(item.rows[0].name)
            elif isinstance(item, Statement) and item.keyword == "end":
                if not scenario:
                    raise SourceError("this 'end;' closes nothing", item.at)
                scenario = None
            elif isinstance(item, Statement) and scenario and item.keyword in _STRUCTURAL:
                raise SourceError(f"{item.keyword} cannot stand in a scenario: scenarios share one model", item.at)
            else:
                name = scenario.rows[0].name if scenario else None
                start = start if self.matlab.is_in_block else len(self.commands)
                if isinstance(item, MatlabLine):
                    commands = self.matlab.read(item, self.first_solve is not None)
                    commands += self.matlab.inside(self.after_new_discount(_set_by(item), bool(name)), item.at)
                else:
                    commands = self.with_files_checked(self.read_statement(item))
                    commands += self.remark_on_parameters(commands)
                    commands = self.matlab.inside(commands + self.after_new_discount(commands, bool(name)), item.at)
                if self.first_solve is None and any(command.action in SOLVING_ACTIONS for command in commands):
                    self.first_solve = start
                self.commands += [replace(command, scenario=name) if name else command for command in commands]
        if scenario:
            raise SourceError("this scenario is not closed: 'end;' is missing", scenario.at)
        self.matlab.close()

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

    def with_files_checked(self, commands: list[Command]) -> list[Command]:
        """MATLAB code, or a statement that saves, may have tried to write a file that these were read from."""
        files = {command.reads: command.at for command in commands if command.reads}
        if not (files and any(isinstance(item, MatlabLine) or item.keyword in _SAVING for item in self.items)):
            return commands
        return [*(Command("require_unchanged", at, (file,)) for file, at in files.items()), *commands]

    def remark_on_parameters(self, commands: list[Command]) -> list[Command]:
        if not (self.moved_parameters and any(command.action in SOLVING_ACTIONS for command in commands)):
            return []
        keyword, self.moved_parameters = self.moved_parameters, ""
        remark = f"this uses the file's own parameters, where Dynare 5 may use those that {keyword} last tried"
        return [Command("notice", commands[0].at, (remark,))]

    def read_statement(self, statement: Statement) -> list[Command]:
        keyword, at = statement.keyword, statement.at
        if keyword == "notice":
            return [Command("notice", at, statement.rows)]
        if keyword in PATH_STATEMENTS:
            return list(self.paths.read(statement))
        if keyword in HETEROGENEITY_COMMANDS:
            return [self.heterogeneity.command(statement)]
        if self.estimation.reads(statement):
            return [] if keyword == "varobs" else self.estimation.block(statement)
        if keyword in _SAVING:
            return self.save(statement)
        if keyword == "prior" or (keyword in KEYWORDS and KEYWORDS[keyword].support is not Support.RUNS):
            return self.skip(statement)
        if self.policy.reads(statement):
            if self.scope.continuous:
                return self.skip(statement)
            self.scope.workspace_unknown |= keyword == "osr"
            return [*self.policy.read(statement), *self.stochastic.read(statement)]
        if keyword == "model_comparison":
            self.scope.workspace_unknown = True
            return [self.estimation.comparison(statement)]
        if keyword in ESTIMATING_ACTIONS:
            return self.estimating(statement)
        stochastic, only_stochastic = self.stochastic.read(statement), keyword in (*STOCHASTIC_COMMANDS, "sigma_e")
        # A stochastic command leaves its results in the workspace.
        self.scope.workspace_unknown |= only_stochastic
        if keyword in ("ramsey_model", "ramsey_policy"):
            return [self.start_planner(statement), *stochastic]
        if keyword in _STRUCTURAL:
            return []
        if only_stochastic:
            return stochastic
        if keyword != "load_params_and_steady_state" and (reason := lacking_option(statement)):
            self.skipped.append((keyword, at))
            return [Command("block_solves", at, (f"{keyword} is skipped: {reason}",))]
        return [*self.reader.read(statement), *stochastic, *self.policy.surprises(statement)]

    def estimating(self, statement: Statement) -> list[Command]:
        keyword, at = statement.keyword, statement.at
        if statement.fault:
            raise statement.fault
        remarks = []
        if of_epilogue := self.estimation.of_epilogue(statement):
            text = f"modc skips the epilogue block, so {keyword} leaves out '{of_epilogue[0].name}' and the like"
            remarks = [Command("notice", at, (text,))]
            statement = replace(statement, rows=tuple(word for word in statement.rows if word not in of_epilogue))
            if not statement.rows and keyword == "plot_shock_decomposition":
                return [*remarks, *self.skip(statement)]
        if not (reason := self.estimation.reason_to_skip(statement)):
            command = self.estimation.command(statement, self.stochastic.listed(statement))
            self.scope.workspace_unknown = True
            return [*remarks, command]
        remark = Command("notice", at, (f"{keyword} is skipped: {reason}",))
        return [remark, *self.skip(statement)]

    def save(self, statement: Statement) -> list[Command]:
        """The scanner gives * for a file's name that it cannot read."""
        keyword, at, file = statement.keyword, statement.at, option_text(statement.options[0])
        if self.scope.continuous or file == "*":
            return [*self.skip(statement), Command("skip_writing", at, (keyword, file))]
        return [Command(keyword, at, (file, tuple(word.name for word in statement.rows)))]

    def skip(self, statement: Statement) -> list[Command]:
        keyword, at = statement.keyword, statement.at
        self.scope.workspace_unknown = True
        self.skipped.append((keyword, at))
        if keyword in ("identification", "sensitivity", "dynare_sensitivity") and self.find("estimated_params"):
            self.moved_parameters = keyword
        if keyword in _REPLACING_DECOMPOSITIONS:
            return [Command("forget_results", at, (keyword,))]
        skips_rest = keyword in KEYWORDS and KEYWORDS[keyword].support is Support.SKIPPED_WITH_REST
        if skips_rest or keyword in ("estimation", "smoother2histval"):
            reason = f"modc skips {keyword}, which changes what Dynare would solve next"
            return [Command("block_solves", at, (reason,), {"skips_stochastic": True})]
        return []

    def start_planner(self, statement: Statement) -> Command:
        """The discount factor is set here, and before any solve that stands earlier in the file."""
        self.planner = Planner(read_options(statement, self.scope).get("planner_discount", ONE))
        assignment = Command("assign", statement.at, (PLANNER_DISCOUNT, self.planner.discount))
        if self.first_solve is not None:
            self.commands.insert(self.first_solve, assignment)
        return assignment

    def objective(self, keyword: str) -> Expr | None:
        statements = self.find(keyword)
        if len(statements) > 1:
            raise SourceError(f"there is more than one {keyword}", statements[1].at)
        if statements and keyword == "terminal_objective" and not self.scope.continuous:
            raise SourceError("terminal_objective needs model(continuous)", statements[0].at)
        if not statements:
            return None
        # Dynare applies predetermined_variables to the model block alone. It takes no objective with a local variable
        # or a date, and such a one is in the model's timing.
        as_written = self.scope.in_model(statements[0].rows[0])
        is_dynares = not any(isinstance(node, Local) or getattr(node, "shift", 0) for node in walk(as_written))
        stocks = [found.name for found in variables_in(as_written) if found.name in self.predetermined]
        if stocks and is_dynares:
            remark = (
                f"as in Dynare, '{stocks[0]}' is here the stock at the end of the period: use a # local for its start"
            )
            self.commands.insert(0, Command("notice", statements[0].at, (remark,)))
        return self.equations.expression(statements[0].rows[0], redate=not is_dynares)

    def constraints(self, terminal: bool) -> tuple[Constraint, ...]:
        return tuple(
            constraint
            for block in self.find("constraints", "ramsey_constraints")
            if bool(read_options(block, self.scope).get("terminal")) == terminal
            for row in block.rows
            for constraint in self.equations.constraints(row, block.keyword)
        )

    def steady_state_file(self) -> str | None:
        name = PurePath(self.file).stem + "_steadystate"
        return f"{name}.m" if not self.scope.continuous and self.files.has_script(name) else None

    def matlab_program(self, steady_state_file: str | None) -> MatlabProgram | None:
        scope, reader = self.scope, self.matlab
        functions = [
            name for own, found in scope.externals.items() for name in (own, found.first, found.second) if name
        ]
        functions += [steady_state_file.removesuffix(".m")] if steady_state_file else []
        trees = [*reader.statements, *reader.functions, *scope.matlab_values.values()]
        data_files = [*self.estimation.files, *self.heterogeneity.files]
        if not (trees or functions or data_files):
            return None
        reached = reached_files(trees, functions, PurePath(self.file).stem, self.files, data_files)
        return MatlabProgram(
            reader.statements,
            scope.matlab_values,
            reader.functions,
            reached,
            scope.externals,
            reader.slips,
            self.declarations(any(word.endswith("_names_tex") for word in reached.words)),
            steady_state_only=steady_state_file in reached.sources
            and not may_set_parameters(reached.sources[steady_state_file], scope),
        )

    def declarations(self, with_tex: bool) -> dict[str, Any]:
        scope = self.scope
        deterministic = [item.name for statement in self.find("varexo_det") for item in statement.rows]
        policies = self.find("ramsey_model", "ramsey_policy", "discretionary_policy")
        instruments = [option.value for policy in policies for option in policy.options if option.name == "instruments"]
        words = [word for value in instruments[-1:] for word in (value if isinstance(value, tuple) else (value,))]
        model_options = {option.name for each in self.find("model", "model_options") for option in each.options}
        return {
            "var": sum(symbol.name not in scope.added for symbol in scope.of_kind(ENDOGENOUS)),
            "varexo_det": [name for name in deterministic if scope.kinds.get(name) == EXOGENOUS],
            "instruments": [word.name for word in words if isinstance(word, Name)],
            "varobs": [word.name for each in self.find("varobs") for word in each.rows if isinstance(word, Name)],
            **{name: name in model_options for name in ("linear", "block", "bytecode")},
            "logged": [symbol.name for symbol in self.logged],
            "tex": {name: symbol.tex for name, symbol in scope.symbols.items() if symbol.tex and with_tex},
        }


def _set_by(line: MatlabLine) -> list[Command]:
    """What a line that calls set_param_value amounts to."""
    name, arguments = call_of(line.clause[1]) if line.clause[0] == "expression" else ("", [])
    parameter = literal_text(arguments[0]) if name == "set_param_value" and arguments else None
    return [Command("assign", line.at, (parameter,))] if parameter else []
