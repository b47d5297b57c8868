"""Reads every declaration of a file, since change_type and the like reach back to what stands before them."""

from __future__ import annotations

from dataclasses import dataclass, field

from modc.compiler.model.data import Symbol
from modc.compiler.model.options import option_text, read_options
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, TREND, Scope
from modc.compiler.syntax.expressions import Expr
from modc.compiler.syntax.keywords import KEYWORDS
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Declared, Statement

_KINDS = {"var": ENDOGENOUS, "varexo": EXOGENOUS, "varexo_det": EXOGENOUS, "parameters": PARAMETER}
_KINDS |= {"trend_var": TREND, "log_trend_var": TREND}


@dataclass
class Timing:
    """What the declarations say about dates and trends. With each expression: whether it is in logs."""

    predetermined: set[str] = field(default_factory=set)
    #: The variables of var(log).
    logged: list[str] = field(default_factory=list)
    deflators: dict[str, tuple[Expr, bool]] = field(default_factory=dict)
    growth_factors: dict[str, tuple[Expr, bool]] = field(default_factory=dict)


def read_declaration(statement: Statement, scope: Scope, timing: Timing) -> None:
    items: tuple[Declared, ...] = statement.rows
    if statement.keyword in _KINDS:
        for item in items:
            labels = [option_text(option) for option in item.options if option.name == "long_name"]
            scope.declare(Symbol(item.name, item.at, item.tex, *labels[:1]), _KINDS[statement.keyword])
        _read_trend(statement, scope, timing)
    elif statement.keyword == "predetermined_variables":
        for item in items:
            scope.require(item.name, item.at, ENDOGENOUS)
            timing.predetermined.add(item.name)
    elif statement.keyword == "change_type":
        kind = _KINDS.get(statement.options[0].name) if len(statement.options) == 1 else None
        if kind in (None, TREND):
            raise SourceError("write change_type(var), (varexo), (varexo_det) or (parameters)", statement.at)
        for item in items:
            scope.require(item.name, item.at)
            scope.kinds[item.name] = str(kind)
            scope.retyped.add(item.name)
    elif statement.keyword == "var_remove":
        for item in items:
            scope.require(item.name, item.at)
            del scope.kinds[item.name], scope.symbols[item.name]


def _read_trend(statement: Statement, scope: Scope, timing: Timing) -> None:
    options, names = read_options(statement, scope), [item.name for item in statement.rows]
    is_trend = _KINDS[statement.keyword] == TREND
    if is_trend and not options:
        [option] = KEYWORDS[statement.keyword].options
        raise SourceError(f"write {statement.keyword}({option} = ...)", statement.at)
    if options.pop("log", False):
        timing.logged += names
    table = timing.growth_factors if is_trend else timing.deflators
    for option, formula in options.items():
        table.update(dict.fromkeys(names, (formula, option.startswith("log_"))))
