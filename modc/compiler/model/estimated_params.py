"""Reads what is to be estimated: the lines of estimated_params and of the blocks that amend it, and NAME.prior."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from modc.compiler.model.data import Command
from modc.compiler.model.options import lacking_option, read_options
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope, suggestion
from modc.compiler.syntax.expressions import Call, Expr, Name
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import EstimatedLine, Statement

_SHAPES = {
    **{shape: shape for shape in ("beta", "gamma", "normal", "uniform", "inv_gamma1", "inv_gamma2", "weibull")},
    "inv_gamma": "inv_gamma1",
}
_SHAPE_WORDS = {f"{word}_pdf": shape for word, shape in _SHAPES.items()}
_START_FIELDS = ("initial", "lower", "upper")
_PRIOR_FIELDS = ("mean", "deviation", "third", "fourth", "jump_scale")
#: For each block that amends rows: the fields of its lines, and an example.
_AMENDMENTS = {
    "estimated_params_init": (("initial",), "rho, 0.9;"),
    "estimated_params_bounds": (("lower", "upper"), "rho, 0, 1;"),
    "estimated_params_remove": ((), "rho;"),
}
_FORMS = "write 'rho, 0.9, 0, 1;' for a start and bounds, 'rho, beta_pdf, 0.5, 0.2;' for a prior, or both in this order"


def read_estimated(statement: Statement, scope: Scope) -> Iterator[Command]:
    quantities = [_quantity(line, scope) for line in statement.rows]
    seen = set()
    for line in statement.rows:
        if (key := (line.kind, frozenset(name.name for name in line.names))) in seen:
            raise SourceError(f"'{_in_words(line)}' stands twice in estimated_params", line.at)
        seen.add(key)
    yield Command("estimated_params", statement.at, (tuple(quantities),), read_options(statement, scope))
    for line, quantity in zip(statement.rows, quantities, strict=True):
        yield Command("estimate", line.at, quantity, _row_fields(line, scope))


def read_amendments(statement: Statement, scope: Scope) -> Iterator[Command]:
    names, example = _AMENDMENTS[statement.keyword]
    if read_options(statement, scope).get("use_calibration"):
        yield Command("use_calibration", statement.at)
    for line in statement.rows:
        if len(line.fields) != len(names):
            raise SourceError(f"a line of {statement.keyword} is written as in '{example}'", line.at)
        action = "amend_estimated" if names else "remove_estimated"
        yield Command(action, line.at, _quantity(line, scope), _values(names, line.fields, scope))


def read_prior(statement: Statement, scope: Scope) -> Iterator[Command]:
    """As in `rho.prior(shape = beta, mean = 0.5, stdev = 0.2);`."""
    options, at = read_options(statement, scope), statement.at
    if reason := lacking_option(statement):
        raise SourceError(f"{reason} of a prior: give its shape, mean and stdev", at)
    shape = _SHAPES.get(options.get("shape", "").lower())
    if not shape:
        raise SourceError(f"a prior needs a shape, which is one of: {', '.join(_SHAPES)}", at)
    fields: dict[str, Any] = {"shape": shape, "mean": options.get("mean"), "third": options.get("shift")}
    fields["deviation"] = Call((options["variance"],), "sqrt") if "variance" in options else options.get("stdev")
    if "domain" in options:
        if len(options["domain"]) != 2:
            raise SourceError("a domain has two ends, as in domain = [0, 1]", at)
        (fields["third"], _), (fields["fourth"], _) = options["domain"]
        if shape == "uniform":
            fields["mean"] = fields["deviation"] = None
    given = {name: value for name, value in fields.items() if value is not None}
    yield Command("estimate", at, _quantity(statement.rows[0], scope), given)


def _in_words(line: EstimatedLine) -> str:
    names = ", ".join(name.name for name in line.names)
    return names if line.kind == "parameter" else f"{line.kind} {names}"


def _quantity(line: EstimatedLine, scope: Scope) -> tuple[str, ...]:
    first = line.names[0].name
    if line.kind == "parameter" and scope.kinds.get(first) in (ENDOGENOUS, EXOGENOUS):
        advice = f"to estimate its standard deviation, write 'stderr {first}'"
        raise SourceError(f"'{first}' is {scope.describe(first)}: {advice}", line.at)
    allowed = (PARAMETER,) if line.kind == "parameter" else (EXOGENOUS, ENDOGENOUS)
    kinds = {scope.require(name.name, name.at, *allowed) for name in line.names}
    if len(kinds) > 1 or (line.kind == "corr" and first == line.names[1].name):
        raise SourceError("a correlation is that of two shocks, or of the errors in two observed variables", line.at)
    return line.kind, *(name.name for name in line.names)


def _row_fields(line: EstimatedLine, scope: Scope) -> dict[str, Any]:
    shapes = [_shape(field, scope) for field in line.fields]
    position = next((position for position, shape in enumerate(shapes) if shape), len(shapes))
    start, prior = line.fields[:position], line.fields[position + 1 :]
    has_prior = position < len(shapes)
    if len(start) not in (0, 1, 3) or (has_prior and not 2 <= len(prior) <= len(_PRIOR_FIELDS)):
        raise SourceError(f"the line for '{_in_words(line)}' has too many fields or too few: {_FORMS}", line.at)
    shape = {"shape": shapes[position]} if has_prior else {}
    return _values(_START_FIELDS, start, scope) | shape | _values(_PRIOR_FIELDS, prior, scope)


def _shape(field: Expr | None, scope: Scope) -> str:
    """The prior's shape that a field names, if it names one."""
    if not isinstance(field, Name):
        return ""
    word = field.name.lower()
    if word.endswith("_pdf") and word not in _SHAPE_WORDS and field.name not in (*scope.kinds, *scope.helpers):
        raise SourceError(f"'{field.name}' is no shape of a prior{suggestion(word, _SHAPE_WORDS)}", field.at)
    return _SHAPE_WORDS.get(word, "")


def _values(names: Sequence[str], fields: Sequence[Expr | None], scope: Scope) -> dict[str, Any]:
    return {name: scope.as_value(field) for name, field in zip(names, fields, strict=False) if field is not None}
