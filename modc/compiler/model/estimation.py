"""Reads the statements of estimation. A fault in a block is kept for the first command that would need the block."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from modc.compiler.model.data import Command, Lookup
from modc.compiler.model.estimated_params import read_amendments, read_estimated, read_prior
from modc.compiler.model.options import lacking_option, option_text, read_options
from modc.compiler.model.paths import require_one_value_each
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope, whole_number
from modc.compiler.syntax.expressions import ONE, Call, Expr, Name, Number, Text, walk
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.statements import MatlabLine, RestrictionRow, Statement
from modc.core.dates import date_label, label_form
from modc.matlab.trees import Node

_DECOMPOSITIONS = ("shock_decomposition", "plot_shock_decomposition", "initial_condition_decomposition")
#: The commands that take the model to the data. Each needs its first-order rule.
ESTIMATING_ACTIONS = frozenset({"estimation", "calib_smoother", "identification", "smoother2histval", *_DECOMPOSITIONS})
#: Dynare's default. Whatever optimiser a file names, modc searches in its own way.
_SEARCH = Number(4.0)
_LONGEST_HORIZON = 10_000


class EstimationReader:
    def __init__(self, scope: Scope, items: Sequence[Statement | MatlabLine]) -> None:
        statements = [item for item in items if isinstance(item, Statement)]
        self._ignores_constraints = _turns_off_occbin_filters(
            [item.clause for item in items if isinstance(item, MatlabLine)]
        )
        self._scope, self._statements = scope, statements
        self._keywords = {statement.keyword for statement in statements}
        #: The data files and the mode files that the run may ask for, as the file spells them.
        self.files: list[str] = []
        self._readers: dict[str, Callable[[Statement, Scope], Iterator[Command]]] = {
            "estimated_params": read_estimated,
            "estimated_params_init": read_amendments,
            "estimated_params_bounds": read_amendments,
            "estimated_params_remove": read_amendments,
            "prior": read_prior,
            "observation_trends": _trends,
            "filter_initial_state": _initial_state,
            "heteroskedastic_shocks": _shock_sizes,
            "irf_calibration": _restrictions,
            "moment_calibration": _restrictions,
            "set_time": _set_time,
            "unit_root_vars": _unit_roots,
            "varobs": _observed,
            "shock_groups": _shock_groups,
            "data": self._data,
        }

    def observed(self) -> list[Command]:
        """As in Dynare, varobs holds for the whole file, wherever it stands."""
        return [command for each in self._statements if each.keyword == "varobs" for command in self.block(each)]

    def reads(self, statement: Statement) -> bool:
        """Dynare takes no notice of NAME.prior, so beside estimated_params neither does modc."""
        if statement.keyword == "prior":
            return bool(statement.rows) and "estimated_params" not in self._keywords
        return statement.keyword in self._readers

    def block(self, statement: Statement) -> list[Command]:
        try:
            if statement.fault:
                raise statement.fault
            return list(self._readers[statement.keyword](statement, self._scope))
        except SourceError as fault:
            at = fault.at if isinstance(fault.at, Position) else statement.at
            return [Command("block_estimation", at, (fault.message,))]

    def reason_to_skip(self, statement: Statement) -> str:
        """Why modc cannot run this command of ESTIMATING_ACTIONS. Empty if it can."""
        order = self._options(statement).get("order", ONE)
        if self._scope.continuous:
            return "modc estimates only models in discrete time"
        if whole_number(order) != 1:
            if statement.keyword == "identification":
                return "modc judges identification only at order = 1"
            return "an order above 1 needs a particle filter, which modc lacks"
        if (
            "occbin_constraints" in self._keywords
            and statement.keyword != "identification"
            and not self._ignores_constraints
        ):
            switches = "options_.occbin.likelihood.status and options_.occbin.smoother.status"
            return f"modc lacks OccBin's filters. To use the linear model instead, set {switches} to false"
        return lacking_option(statement)

    def _options(self, statement: Statement) -> dict[str, Any]:
        """mode_compute may name an optimiser of the user's."""
        options = [
            replace(option, value=_SEARCH) if option.name == "mode_compute" and self._is_word(option.value) else option
            for option in statement.options
        ]
        return read_options(replace(statement, options=tuple(options)), self._scope)

    def of_epilogue(self, statement: Statement) -> list[Name]:
        """The names in a decomposition's list that only the epilogue block, which is not read, can have declared."""
        if "epilogue" not in self._keywords or statement.keyword not in _DECOMPOSITIONS:
            return []
        return [word for word in statement.rows if isinstance(word, Name) and word.name not in self._scope.kinds]

    def command(self, statement: Statement, listed: tuple[str, ...]) -> Command:
        given = self._options(statement)
        given.pop("order", None)
        if listed and statement.keyword == "smoother2histval":
            raise SourceError("';' is missing after smoother2histval", statement.at)
        self.files += [given[name] for name in ("datafile", "mode_file") if given.get(name)]
        if given.get("mcmc_jumping_covariance", "hessian") not in ("hessian", "prior_variance", "identity_matrix"):
            self.files.append(given["mcmc_jumping_covariance"])
        return Command(statement.keyword, statement.at, listed, given)

    def comparison(self, statement: Statement) -> Command:
        if statement.fault:
            raise statement.fault
        weights = {model.name: self._scope.as_value(model.value or ONE) for model in statement.rows}
        if len(weights) < len(statement.rows):
            raise SourceError("a model stands twice in model_comparison", statement.at)
        return Command(
            "model_comparison", statement.at, (tuple(weights.items()),), read_options(statement, self._scope)
        )

    def _is_word(self, value: Any) -> bool:
        return isinstance(value, Text) or (isinstance(value, Name) and value.name not in self._scope.helpers)

    def _data(self, statement: Statement, scope: Scope) -> Iterator[Command]:
        options = read_options(statement, scope)
        if ("file" in options) == ("series" in options):
            raise SourceError("data needs a file or a series, as in data(file = 'us.csv')", statement.at)
        self.files += [options["file"]] if "file" in options else []
        yield Command("data", statement.at, (), options)


def _turns_off_occbin_filters(clauses: list[Node]) -> bool:
    """Whether the file sets options_.occbin.likelihood.status and that of the smoother, and only ever to false."""
    assignments = [(target, clause[2]) for clause in clauses if clause[0] == "assign" for target in clause[1]]
    for use in ("likelihood", "smoother"):
        field = ["index", ["name", "options_"], [[".", ["text", part]] for part in ("occbin", use, "status")]]
        values = [value for target, value in assignments if target == field]
        if not values or any(value not in (["name", "false"], ["number", 0.0]) for value in values):
            return False
    return True


def _observed(statement: Statement, scope: Scope) -> Iterator[Command]:
    names: list[str] = []
    for word in statement.rows:
        name = word.name if isinstance(word, Name) else "a number"
        scope.require(name, word.at, ENDOGENOUS)
        if name in names:
            raise SourceError(f"'{name}' stands twice in varobs", word.at)
        names.append(name)
    yield Command("varobs", statement.at, tuple(names))


def _shock_groups(statement: Statement, scope: Scope) -> Iterator[Command]:
    groups: dict[str, list[str]] = {}
    for row in statement.rows:
        for shock in row.shocks:
            scope.require(shock.name, shock.at, EXOGENOUS)
        groups.setdefault(row.label, []).extend(shock.name for shock in row.shocks)
    name = read_options(statement, scope).get("name", "default")
    yield Command("shock_groups", statement.at, (name, tuple((label, *shocks) for label, shocks in groups.items())))


def _unit_roots(statement: Statement, scope: Scope) -> Iterator[Command]:
    yield Command("set_option", statement.at, ("nocheck", ONE))
    yield Command("unit_root_vars", statement.at)


def _set_time(statement: Statement, scope: Scope) -> Iterator[Command]:
    is_one_value = len(statement.options) == 1 and not statement.options[0].name
    label = date_label(option_text(statement.options[0])) if is_one_value else ""
    if label_form(label) in ("", "day"):
        raise SourceError("set_time takes the date of the data's first row, as in set_time(1950Q1)", statement.at)
    yield Command("set_time", statement.at, (f"{label}Y" if label.isdecimal() else label,))


def _trends(statement: Statement, scope: Scope) -> Iterator[Command]:
    for row in statement.rows:
        variable, slope = row.terms
        scope.require(variable.name, row.at, ENDOGENOUS)
        yield Command("observation_trend", row.at, (variable.name, *_of_parameters(slope, scope)))


def _initial_state(statement: Statement, scope: Scope) -> Iterator[Command]:
    yield Command("filter_initial_state", statement.at)
    for row in statement.rows:
        target = row.terms[0]
        date = whole_number(target.operands[0]) if isinstance(target, Call) else None
        if date is None or date > 0 or row.operators != ("=",):
            raise SourceError("filter_initial_state gives values at date 0 or earlier, as in k(0) = 1", row.at)
        scope.require(target.function, row.at, ENDOGENOUS)
        yield Command("set_initial_state", row.at, (target.function, date, *_of_parameters(row.terms[1], scope)))


def _of_parameters(root: Expr, scope: Scope) -> tuple[Expr, tuple[Expr, ...]]:
    """A function of the parameters, and the values of its parts that hold none. Those are fixed as the block runs."""
    fixed: list[Expr] = []

    def is_parameter(node: Expr) -> bool:
        return isinstance(node, Name) and scope.kinds.get(node.name) == PARAMETER

    def lookup(node: Expr) -> Expr | None:
        if isinstance(node, Name) and node.name in scope.kinds:
            scope.require(node.name, node.at, PARAMETER)
            return Lookup("parameter", (node.name,))
        is_call_or_name = isinstance(node, Call | Name) or not hasattr(node, "operands")
        if isinstance(node, Number) or not is_call_or_name or any(map(is_parameter, walk(node))):
            return None
        for part in walk(node):
            if isinstance(part, Name) and part.name in scope.kinds:
                scope.require(part.name, part.at, PARAMETER)
        fixed.append(scope.as_value(node))
        return Lookup("fixed", (len(fixed) - 1,))

    return scope.as_deferred(root, lookup), tuple(fixed)


def _shock_sizes(statement: Statement, scope: Scope) -> Iterator[Command]:
    if read_options(statement, scope).get("overwrite"):
        yield Command("clear_shock_sizes", statement.at)
    for row in statement.rows:
        scope.require(row.name, row.at, EXOGENOUS)
        require_one_value_each(row)
        for span, amount in zip(row.spans, row.amounts, strict=True):
            if any(isinstance(end, Text) for end in span):
                raise SourceError("write the periods of heteroskedastic_shocks as rows of the data, from 1", row.at)
            values = (*map(scope.as_value, span), scope.as_value(amount))
            yield Command("shock_size", row.at, (row.name, *values), {"is_scale": row.kind == "scales"})


def _restrictions(statement: Statement, scope: Scope) -> Iterator[Command]:
    is_response = statement.keyword == "irf_calibration"
    options = {"is_relative": True} if read_options(statement, scope).get("relative_irf") else {}
    yield Command("clear_restrictions", statement.at, (is_response,))
    for row in statement.rows:
        scope.require(row.first.name, row.first.at, ENDOGENOUS)
        scope.require(row.second.name, row.second.at, EXOGENOUS if is_response else ENDOGENOUS)
        names, limits = (row.first.name, row.second.name), map(scope.as_value, row.limits)
        yield Command("restrict", row.at, (is_response, *names, _periods(row, is_response), *limits), options)


def _periods(row: RestrictionRow, is_response: bool) -> tuple[int, ...]:
    span, misplaced = (row.first_span, row.second_span) if is_response else (row.second_span, row.first_span)
    if span is None and not misplaced:
        return (1,) if is_response else (0,)
    first, last = map(whole_number, span) if span else (None, None)
    earliest = 1 if is_response else -_LONGEST_HORIZON
    if misplaced or first is None or last is None or not earliest <= first <= last <= _LONGEST_HORIZON:
        example = "y(1:4), e, [0, 1];" if is_response else "y, x(-2:2), [0, 1];"
        raise SourceError(f"write the periods as whole numbers, as in '{example}'", row.at)
    return tuple(range(first, last + 1))
