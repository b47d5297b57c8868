"""Reads the stochastic commands and the covariances of shocks, and works out what they need of the compiler."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from modc.compiler.model.data import PLANNER_DISCOUNT, Command, Equation, Model, Stochastic, Symbol
from modc.compiler.model.estimation import ESTIMATING_ACTIONS
from modc.compiler.model.options import lacking_option, read_options
from modc.compiler.model.policy import POLICY_ACTIONS
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope, whole_number
from modc.compiler.syntax.expressions import ONE, ZERO, Name, Number, Variable
from modc.compiler.syntax.keywords import KEYWORDS, STOCHASTIC_COMMANDS
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.statements import MatlabLine, MomentRow, Statement
from modc.matlab.trees import Node, assignments_in, nodes_in

_LINEARISING = ESTIMATING_ACTIONS | POLICY_ACTIONS
#: The actions that solve the model.
STOCHASTIC_ACTIONS = {"stoch_simul", "forecast", "extended_path", "evaluate_planner_objective", *_LINEARISING}
HIGHEST_ORDER = 3

_SOLVING_FUNCTIONS = {"stoch_simul", "resol", "evaluate_planner_objective", "extended_path"}
_NEEDING_ALL_EQUATIONS = (
    "check",
    "simul",
    "perfect_foresight_solver",
    "extended_path",
    "ramsey_model",
    "ramsey_policy",
)


class StochasticReader:
    def __init__(self, scope: Scope, items: Sequence[Statement | MatlabLine]) -> None:
        self._scope = scope
        self._statements = [item for item in items if isinstance(item, Statement)]
        self._reads_info = any(_reads_info(item.clause) for item in items if isinstance(item, MatlabLine))
        self._discretion = next((each for each in self._statements if each.keyword == "discretionary_policy"), None)
        if self._discretion:
            scope.declare(Symbol(PLANNER_DISCOUNT, self._discretion.at), PARAMETER)
        self._deterministic = self._declared_deterministic()
        #: The orders that the commands so far may ask for.
        self._orders: list[int] = []
        self._instruments: tuple[str, ...] = ()
        #: What is not run, and where it stands.
        self.skipped: list[tuple[str, Position]] = []

    def _declared_deterministic(self) -> tuple[str, ...]:
        declared: dict[str, bool] = {}
        for statement in self._statements:
            kind = statement.options[0].name if statement.keyword == "change_type" else statement.keyword
            if kind in ("varexo", "varexo_det"):
                declared |= {item.name: kind == "varexo_det" for item in statement.rows}
        return tuple(symbol.name for symbol in self._scope.of_kind(EXOGENOUS) if declared.get(symbol.name))

    def read(self, statement: Statement) -> list[Command]:
        """The commands for a stochastic statement, or for the variances in a shocks block. None for any other."""
        keyword = statement.keyword
        if self._discretion and keyword in _NEEDING_ALL_EQUATIONS:
            raise SourceError(f"{keyword} cannot stand in a file with discretionary_policy", statement.at)
        if keyword not in (*STOCHASTIC_COMMANDS, "sigma_e", "shocks", "mshocks"):
            return []
        if self._scope.continuous:
            if keyword in (*STOCHASTIC_COMMANDS, "sigma_e") or any(
                isinstance(row, MomentRow) for row in statement.rows
            ):
                self.skipped.append((keyword if keyword in STOCHASTIC_COMMANDS else "shocks (variances)", statement.at))
            return []
        if keyword in STOCHASTIC_COMMANDS:
            return list(self._command(statement))
        return list(self._triangle(statement) if keyword == "sigma_e" else self._covariances(statement))

    def _covariances(self, statement: Statement) -> Iterator[Command]:
        if statement.keyword == "shocks" and read_options(statement, self._scope) == {"overwrite": True}:
            yield Command("clear_covariances", statement.at)
        rows = [row for row in statement.rows if isinstance(row, MomentRow)]
        # A correlation uses the variances of its block, wherever they stand in it.
        for row in sorted(rows, key=lambda row: row.kind == "correlation"):
            kinds = {self._scope.require(name, row.at) for name in row.names}
            if kinds == {ENDOGENOUS}:
                yield Command("set_covariances", row.at, (row.kind, *row.names, self._scope.as_value(row.value)))
            elif not set(row.names) & (self._scope.removed | self._scope.retyped - set(self._shocks())):
                for name in row.names:
                    self._scope.require(name, row.at, EXOGENOUS)
                    if name in self._deterministic:
                        raise SourceError(f"'{name}' is declared with varexo_det, so it has no variance", row.at)
                yield Command("set_covariances", row.at, (row.kind, *row.names, self._scope.as_value(row.value)))

    def _shocks(self) -> list[str]:
        return [symbol.name for symbol in self._scope.of_kind(EXOGENOUS) if symbol.name not in self._deterministic]

    def _triangle(self, statement: Statement) -> Iterator[Command]:
        shocks, lengths = self._shocks(), [len(row) for row in statement.rows]
        if lengths not in (list(range(1, len(shocks) + 1)), list(range(len(shocks), 0, -1))):
            message = f"Sigma_e is the upper or the lower triangle of a matrix with a row for each of the {len(shocks)} shocks"
            raise SourceError(message, statement.at)
        for row, (shock, values) in enumerate(zip(shocks, statement.rows, strict=True)):
            for other, value in zip(shocks if lengths[0] == 1 else shocks[row:], values, strict=False):
                yield Command(
                    "set_covariances", statement.at, ("covariance", shock, other, self._scope.as_value(value))
                )

    def _command(self, statement: Statement) -> Iterator[Command]:
        keyword, at = statement.keyword, statement.at
        options, lacking = read_options(statement, self._scope), lacking_option(statement)
        order = whole_number(options["order"]) if "order" in options else None
        if lacking or (order or 0) > (0 if keyword == "extended_path" else HIGHEST_ORDER):
            self.skipped.append((keyword, at))
        options |= {"lacking": lacking} if lacking else {}
        if keyword in ("extended_path", "evaluate_planner_objective"):
            if statement.rows:
                raise SourceError(f"';' is missing after {keyword}", at)
            yield Command(keyword, at, (), options)
            return
        if keyword == "forecast":
            yield Command(keyword, at, (self.listed(statement),), options)
            return
        discount, instruments = options.pop("planner_discount", ONE), options.pop("instruments", ())
        if keyword == "discretionary_policy":
            self._instruments = self._instruments or instruments
            if order not in (None, 1):
                raise SourceError("discretionary_policy is linear-quadratic, so its order is 1", at)
            options |= {"discretion_maxit": options.pop("maxit")} if "maxit" in options else {}
            yield Command("assign", at, (PLANNER_DISCOUNT, discount))
        # Unlike the other options, the order does not stay set from one statement to the next.
        options.setdefault("order", Number(_default_order(keyword)))
        self._orders.append(whole_number(options["order"]) or HIGHEST_ORDER)
        # The errors of the equations need the expectations that order 2 brings.
        if options.get("accuracy"):
            self._orders.append(2)
        if self._reads_info:
            options["reads_info"] = True
        yield Command("stoch_simul", at, (self.listed(statement),), options)
        if keyword in ("ramsey_policy", "discretionary_policy"):
            yield Command("evaluate_planner_objective", at, (), {"implied": True})

    def listed(self, statement: Statement) -> tuple[str, ...]:
        has_planner = any(each.keyword in ("ramsey_model", "ramsey_policy") for each in self._statements)
        for word in statement.rows:
            name = word.name if isinstance(word, Name) else "a number"
            # The planner's multipliers are not declared yet.
            if not (has_planner and name.startswith(("shadow_", "MULT_"))):
                self._scope.require(name, word.at, ENDOGENOUS)
        return tuple(dict.fromkeys(word.name for word in statement.rows))

    def completed(self, model: Model, linearised: bool) -> Model:
        """The model with what its stochastic commands need, or with `linearised` what a first-order rule does."""
        called = bool(model.matlab and model.matlab.reached.words & _SOLVING_FUNCTIONS)
        estimates = any(command.action in _LINEARISING for command in model.commands)
        is_stochastic = any(each.keyword in STOCHASTIC_COMMANDS for each in self._statements)
        if model.continuous or not (linearised or called or estimates or is_stochastic):
            return model
        model = replace(
            model, stochastic=Stochastic(self._highest_order(model, called), self._deterministic, self._instruments)
        )
        return self._with_stand_ins(model, self._discretion.at) if self._discretion else model

    def _highest_order(self, model: Model, called: bool) -> int:
        """`called` says that MATLAB code solves too, at whatever order options_ then holds."""
        orders = list(self._orders)
        if called and model.matlab:
            fields = [
                value
                for target, value in assignments_in([*model.matlab.statements, *model.matlab.functions])
                if _is_order(target)
            ]
            orders += [_order_given_by(value) for value in fields]
            if not orders or ("order" in model.matlab.reached.words and not fields):
                orders.append(int(_default_order("stoch_simul")))
        return max((order for order in orders if order <= HIGHEST_ORDER), default=1)

    def _with_stand_ins(self, model: Model, at: Position) -> Model:
        """An equation for each instrument makes the model square, and serves only for its steady state."""
        missing, instruments = len(model.endogenous) - len(model.equations), self._instruments
        if model.objective is None:
            raise SourceError("discretionary_policy needs a planner_objective", at)
        if missing != len(instruments) or not instruments:
            counts = (
                f"the model has {missing} fewer equations than variables, and {len(instruments)} instruments are listed"
            )
            raise SourceError(f"{counts}: leave out one equation for each, and write instruments = (i)", at)
        given = bool(model.steady_state_model or model.steady_state_file)
        stand_ins = [
            Equation.derived(
                Variable(name), Variable(name, steady=True) if given else ZERO, at, f"the steady state of {name}"
            )
            for name in instruments
        ]
        return replace(model, equations=(*model.equations, *stand_ins))


def _default_order(keyword: str) -> float:
    return float(str(KEYWORDS[keyword].options["order"].default))


def _reads_info(clause: Node) -> bool:
    targets = clause[1] if clause[0] == "assign" else []
    mentions = [node for node in nodes_in(clause) if node == ["name", "info"]]
    return len(mentions) > targets.count(["name", "info"])


def _is_order(target: Node) -> bool:
    """As in `options_.order = 2`."""
    return target[0] == "index" and target[2][-1] == [".", ["text", "order"]]


def _order_given_by(value: Node) -> int:
    return int(value[1]) if value[0] == "number" and value[1].is_integer() else HIGHEST_ORDER
