"""Turns the statements that do something into the commands of a run."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from modc.compiler.model.data import Command, Equation
from modc.compiler.model.data_files import (
    NoDataFile,
    data_table,
    in_order_of_dates,
    read_expectations,
    read_saved_values,
    read_series,
)
from modc.compiler.model.equations import EquationReader
from modc.compiler.model.households.dynare_commands import HETEROGENEITY_COMMANDS
from modc.compiler.model.options import option_text, read_options
from modc.compiler.model.paths import require_one_value_each
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope, whole_number
from modc.compiler.model.stochastic import STOCHASTIC_ACTIONS
from modc.compiler.syntax.expressions import ONE, ZERO, Call, Name, Number
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.keywords import KEYWORDS
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Option, Relation, ShockRow, Statement, Unknowns

_WITH_NEWS = "perfect_foresight_with_expectation_errors_"
_LATEX = {f"write_latex_{kind}_model": kind for kind in ("original", "dynamic", "static", "steady_state")}
_PATH_FIELDS = {"maxit": "simul.maxit", "tolf": "dynatol.f", "tolx": "dynatol.x", "no_homotopy": "no_homotopy"}
#: For each statement, the options that only tune Dynare and that options_ shows, with their fields.
_TUNING_FIELDS = {
    "steady": {"maxit": "steady.maxit", "tolx": "solve_tolx"},
    **dict.fromkeys(("simul", "perfect_foresight_solver"), _PATH_FIELDS),
}
SOLVING_ACTIONS = {
    "steady",
    "check",
    "calibrate",
    "perfect_foresight_solver",
    "optimal_control",
    "saddle_path",
    "forward_path",
}
SOLVING_ACTIONS |= {*STOCHASTIC_ACTIONS, *HETEROGENEITY_COMMANDS}


class CommandReader:
    def __init__(self, scope: Scope, equations: EquationReader, files: Files) -> None:
        self._scope = scope
        self._equations = equations
        self._files = files
        self.extras: list[Equation] = []
        self.calibrated: list[str] = []
        #: For the statements that do more than hand their options to an `action`.
        self._readers: dict[str, Callable[[Statement, dict[str, Any]], Iterator[Command]]] = {
            "=": self._assignment,
            "periods": self._periods,
            "rplot": self._rplot,
            "dsample": self._dsample,
            "initval": self._initval,
            "endval": self._endval,
            "histval": self._histval,
            "homotopy_setup": self._homotopy_setup,
            "calibration": self._calibration,
            "welfare": self._welfare,
            **dict.fromkeys(("shocks", "mshocks"), self._shocks),
            **dict.fromkeys(("initval_file", "histval_file"), self._values_file),
            **dict.fromkeys(("perfect_foresight_setup", _WITH_NEWS + "setup", "simul"), self._setup),
            **dict.fromkeys(_LATEX, self._latex),
        }

    def read(self, statement: Statement) -> Iterator[Command]:
        keyword = statement.keyword
        yield from _shown_tuning(statement)
        if keyword == "load_params_and_steady_state":
            yield from self._load_values(statement)
        elif keyword in self._readers:
            yield from self._readers[keyword](statement, read_options(statement, self._scope))
        else:
            action = KEYWORDS[keyword].action
            assert action, f"{keyword} has neither a reader nor an action"
            _refuse_words(statement)
            yield Command(action, statement.at, (), read_options(statement, self._scope))

    def _setup(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        _refuse_words(statement)
        at, with_news = statement.at, statement.keyword.startswith(_WITH_NEWS)
        if "datafile" in options:
            file = {"datafile": options.pop("datafile")}
            yield from (
                self._expectations(file, statement) if with_news else self._data_file("initval_file", file, statement)
            )
        yield Command("perfect_foresight_setup", at, (), options | {"with_news": True} if with_news else options)
        if statement.keyword == "simul":
            yield Command("perfect_foresight_solver", at)

    def _expectations(self, options: dict[str, Any], statement: Statement) -> Iterator[Command]:
        table = data_table(self._files, options, self._variable_names(), statement.at)
        yield from (Command("notice", statement.at, (text,)) for text in table.notices)
        columns = read_expectations(table)
        for name, *_ in columns:
            self._scope.require(name, statement.at, EXOGENOUS)
        yield Command("expectations_file", statement.at, (tuple(columns),), reads=table.file)

    def _latex(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        _refuse_words(statement)
        yield Command("write_latex", statement.at, (_LATEX[statement.keyword],), options)

    def _values_file(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        return self._data_file(statement.keyword, options, statement)

    def _assignment(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        target, value = statement.rows[0].terms
        if target.name in self._scope.retyped and self._scope.kinds.get(target.name) != PARAMETER:
            return
        if self._scope.require(target.name, statement.at) != PARAMETER:
            kind = self._scope.describe(target.name)
            raise SourceError(f"'{target.name}' is {kind}: give it a value in an initval block", statement.at)
        yield Command("assign", statement.at, (target.name, self._scope.as_value(value)))

    def _periods(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        if len(statement.rows) != 1:
            raise SourceError("write periods 100;", statement.at)
        yield Command("set_option", statement.at, ("periods", self._scope.as_value(statement.rows[0])))

    def _rplot(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        for word in statement.rows:
            self._scope.require(getattr(word, "name", "a number"), word.at, ENDOGENOUS, EXOGENOUS)
        yield Command("rplot", statement.at, (tuple(word.name for word in statement.rows),))

    def _dsample(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        periods = [whole_number(word) for word in statement.rows]
        if len(periods) > 2 or None in periods:
            raise SourceError("write 'dsample 40;' for the first 40 periods, or 'dsample 10 40;'", statement.at)
        yield Command("dsample", statement.at, (1, *periods) if len(periods) == 1 else tuple(periods))

    def _initval(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        yield Command(statement.keyword, statement.at)
        given = set()
        for row in statement.rows:
            name = self._plain_target(row, ("=",))
            given.add(name)
            if self._scope.kinds.get(name) == PARAMETER and name in self._scope.retyped or name in self._scope.removed:
                continue
            if name not in self._scope.kinds and not self._scope.strict:
                yield Command("notice", row.at, (f"'{name}' is not declared, so under nostrict its value is dropped",))
                continue
            self._scope.require(name, row.at, ENDOGENOUS, EXOGENOUS)
            yield Command("set", row.at, (name, self._scope.as_value(row.terms[1])))
        for name, kind in self._scope.kinds.items() if options.get("all_values_required") else ():
            if kind in (ENDOGENOUS, EXOGENOUS) and name not in given and name not in self._scope.added:
                raise SourceError(f"all_values_required is set, and '{name}' has no value", statement.at)

    def _endval(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        is_news = "learnt_in" in options and (self._scope.continuous or options["learnt_in"] != Number(1.0))
        if not is_news:
            yield from self._initval(statement, options)
            return
        for row in statement.rows:
            name = self._plain_target(row, ("=", "+=", "*="))
            self._scope.require(name, row.at, EXOGENOUS)
            kind = {"=": "values", "+=": "add", "*=": "multiply"}[row.operators[0]]
            value = self._scope.as_value(row.terms[1])
            yield Command("learn_endval", row.at, (name, value), {"kind": kind, "learnt_in": options["learnt_in"]})

    def _plain_target(self, row: Relation, operators: tuple[str, ...]) -> str:
        target = row.terms[0]
        if len(row.terms) > 2:
            raise SourceError("several results at once belong in steady_state_model", row.at)
        if not isinstance(target, Name):
            raise SourceError("a date belongs in histval: here, write the name alone", row.at)
        if row.operators[0] not in operators:
            raise SourceError(f"'{row.operators[0]}' belongs in endval(learnt_in = ...)", row.at)
        return target.name

    def _histval(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        yield Command("histval", statement.at)
        for row in statement.rows:
            target = row.terms[0]
            date = whole_number(target.operands[0]) if isinstance(target, Call) else None
            if date is None or date > 0 or (date and self._scope.continuous) or row.operators != ("=",):
                dates = "0" if self._scope.continuous else "0 or earlier"
                raise SourceError(f"histval gives values at date {dates}, as in k(0) = 1", row.at)
            if target.function in self._scope.removed or not (
                self._scope.strict or target.function in self._scope.kinds
            ):
                continue
            self._scope.require(target.function, row.at, ENDOGENOUS, EXOGENOUS)
            yield Command("set_history", row.at, (target.function, date, self._scope.as_value(row.terms[1])))

    def _shocks(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        news = {"learnt_in": options["learnt_in"]} if "learnt_in" in options else {}
        if options.get("overwrite") and not options.get("surprise"):
            yield Command("clear_shocks", statement.at, (), news)
        # M_.det_shocks has the rows of a block in the order of the declarations.
        rank = {name: number for number, name in enumerate(self._scope.symbols)}
        rows = [row for row in statement.rows if isinstance(row, ShockRow)]
        for row in sorted(rows, key=lambda row: rank.get(row.name, -1)):
            self._scope.require(row.name, row.at, EXOGENOUS)
            require_one_value_each(row)
            kind = row.kind
            if statement.keyword == "mshocks":
                kind = "times_terminal" if news else "multiply"
                if options.get("relative_to_initval"):
                    kind = "times_initial"
            for span, amount in () if options.get("surprise") else zip(row.spans, row.amounts, strict=True):
                values = (*map(self._scope.as_period, span), self._scope.as_value(amount))
                yield Command("shock", row.at, (row.name, *values), news | ({"kind": kind} if kind != "values" else {}))

    def _homotopy_setup(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        rows = []
        for row in statement.rows:
            self._scope.require(row.terms[0].name, row.at, PARAMETER, EXOGENOUS)
            values = [self._scope.as_value(term) for term in row.terms[1:]]
            rows.append((row.terms[0].name, values[0] if len(values) == 2 else None, values[-1]))
        yield Command("homotopy_setup", statement.at, (tuple(rows),))

    def _calibration(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        unknowns = [name for row in statement.rows if isinstance(row, Unknowns) for name in row.names]
        for name in unknowns:
            self._scope.require(name.name, name.at, PARAMETER)
        names = tuple(dict.fromkeys(name.name for name in unknowns))
        targets = self._equations.block(statement, "calibration target")
        if len(targets) != len(names) or not names:
            counts = f"{len(targets)} targets for {len(names)} parameters"
            raise SourceError(f"calibration has {counts}: list one parameter for each target", statement.at)
        self.calibrated += [name for name in names if name not in self.calibrated]
        yield Command(
            "calibrate", statement.at, (names, tuple(range(len(self.extras), len(self.extras) + len(targets))))
        )
        self.extras += targets

    def _welfare(self, statement: Statement, options: dict[str, Any]) -> Iterator[Command]:
        if "discount" not in options:
            raise SourceError("write welfare(discount = beta) followed by the utility of one period", statement.at)
        yield Command("welfare", statement.at, (len(self.extras), options["discount"]))
        self.extras.append(
            Equation.derived(self._equations.expression(statement.rows[0]), ZERO, statement.at, "welfare")
        )

    def _variable_names(self) -> list[str]:
        symbols = self._scope.of_kind(ENDOGENOUS) + self._scope.of_kind(EXOGENOUS)
        return [symbol.name for symbol in symbols if symbol.name not in self._scope.added]

    def _data_file(self, action: str, options: dict[str, Any], statement: Statement) -> Iterator[Command]:
        names, at = self._variable_names(), statement.at
        try:
            table = in_order_of_dates(data_table(self._files, options, names, at), options)
        except NoDataFile as fault:
            # What comes before it can still be solved.
            yield Command("block_solves", at, (fault.message,))
            return
        yield from (Command("notice", at, (text,)) for text in table.notices)
        yield Command(action, at, *read_series(table, options, names, at), reads=table.file)

    def _load_values(self, statement: Statement) -> Iterator[Command]:
        if len(statement.options) != 1:
            raise SourceError("write load_params_and_steady_state('file.txt');", statement.at)
        option: Option = statement.options[0]
        file = option.name or option_text(option)
        for name, value in read_saved_values(self._files, file, statement.at):
            if name in self._scope.kinds:
                # As in Dynare, MATLAB's variable of a parameter's name stays as it is.
                is_parameter = self._scope.kinds[name] == PARAMETER
                action, how = ("assign", {"workspace": False}) if is_parameter else ("set", {})
                yield Command(action, statement.at, (name, Number(value)), how, reads=file)


def _shown_tuning(statement: Statement) -> Iterator[Command]:
    """No solver reads these, so only a plain number or a flag is passed on."""
    fields = _TUNING_FIELDS.get(statement.keyword, {})
    for option in statement.options:
        if option.name in fields and isinstance(option.value, Number | None):
            yield Command("set_option", statement.at, (f"options_.{fields[option.name]}", option.value or ONE))


def _refuse_words(statement: Statement) -> None:
    if statement.rows:
        raise SourceError(f"';' is missing after {statement.keyword}", statement.at)
