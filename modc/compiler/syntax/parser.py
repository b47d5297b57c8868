"""Parses one statement with the Lark grammar."""

from __future__ import annotations

import math
import threading
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from lark import Token, Transformer, UnexpectedInput, v_args

from modc.compiler.syntax.expressions import (
    MATRIX,
    Call,
    Expr,
    Name,
    Negate,
    Number,
    Operation,
    Power,
    Product,
    Reciprocal,
    Sum,
    Text,
)
from modc.compiler.syntax.grammars import load_grammar
from modc.compiler.syntax.keywords import RULES
from modc.compiler.syntax.source import Position, Source, SourceError
from modc.compiler.syntax.statements import (
    ConstraintRow,
    ControlRow,
    Declared,
    EstimatedLine,
    GroupRow,
    LocalDefinition,
    MomentRow,
    Option,
    Relation,
    RestrictionRow,
    ShockRow,
    Statement,
    Unknowns,
)
from modc.compiler.syntax.syntax_errors import explain_syntax_error

MAX_NESTING = 150

_current = threading.local()


class Unexpected(SourceError):
    """A syntax error, with the offset at which the parser stopped."""

    def __init__(self, explained: SourceError, offset: int) -> None:
        super().__init__(explained.message, explained.at)
        self.explained, self.offset = explained, offset


def parse_statement(
    rule: str, source: Source, start: int, end: int, text: str = "", matlab: Mapping[int, Expr] | None = None
) -> Any:
    """`text` is the source's, with a name standing in for each value in `matlab`, which goes by offset."""
    _current.source, _current.start, _current.matlab, _current.declares = source, start, matlab or {}, []
    try:
        parsed = _parser().parse((text or source.text)[start:end], start=rule)
    except UnexpectedInput as fault:
        explained = explain_syntax_error(fault, rule, source, start, end)
        raise Unexpected(explained, start + (fault.pos_in_stream or 0)) from None
    if _current.declares and rule != "equations":
        _, declared = _current.declares[0]
        raise Unexpected(SourceError("only an equation can declare a name with '|'", declared.at), declared.at.offset)
    return replace(parsed, declares=tuple(_current.declares)) if _current.declares else parsed


def parse_condition(text: str, at: Position) -> Relation:
    """The inequality in an `mcp` tag."""
    location = at.location
    try:
        return parse_statement("chain", Source(text, [(location.file, location.line or 1)]), 0, len(text))
    except SourceError:
        raise SourceError(f"'{text}' is no bound on a variable: write it as in mcp = 'r > 0'", at) from None


def read_number(text: str) -> float:
    return float(text.lower().replace("d", "e"))


def shallow(root: Expr) -> Expr:
    """The expression itself, once it is known that the later stages can recurse through it."""
    level = [root]
    for _ in range(MAX_NESTING):
        level = [operand for node in level if isinstance(node, Operation) for operand in node.operands]
        if not level:
            return root
    raise SourceError(f"this expression is nested deeper than the limit of {MAX_NESTING} levels", root.at)


@cache
def _parser() -> Any:
    rules = sorted({*RULES.values(), "assignment", "chain", "triangle"})
    return load_grammar("modc", start=rules, transformer=_Nodes(), maybe_placeholders=True)


def _at(token: Token) -> Position:
    return Position(_current.source, _current.start + token.start_pos)


def _place(node: Expr) -> Position:
    assert node.at
    return node.at


def _statement(self: Any, keyword: Token, options: tuple[Option, ...] | None, *rows: Any) -> Statement:
    return Statement(keyword.lower(), _at(keyword), options or (), rows)


def _several(self: Any, *items: Any) -> tuple[Any, ...]:
    return items


@v_args(inline=True)
class _Nodes(Transformer[Token, Any]):
    """One method for each rule of the grammar."""

    declaration = equations = constraints = values = shocks = homotopy = controls = paths = targets = _statement
    estimated = trends = shock_sizes = restrictions = shock_groups = regimes = weights = distribution = _statement
    options = tags = spans = amounts = group = path_spans = expressions = _several

    def command(self, keyword: Token, options: Any, *words: Token) -> Statement:
        rows = [self.name(word) if word.type == "NAME" else self.number(word) for word in words]
        return _statement(self, keyword, options, *rows)

    def regime(self, name: Token, bind: Relation, relax: Relation | None, *errors: Any) -> ConstraintRow:
        return ConstraintRow(name[1:-1], bind, relax, _at(name))

    def weight(self, first: Token, second: Token | None, value: Expr) -> Relation:
        return Relation((self.name(first), self.name(second or first), shallow(value)), (",", ","), _at(first))

    def comparison(self, keyword: Token, options: Any, *models: Option) -> Statement:
        return _statement(self, keyword, options, *models)

    def compared(self, file: list[Token], weight: Expr | None) -> Option:
        return Option("".join(file).strip("'\"").removesuffix(".mod"), weight, _at(file[0]))

    def file_name(self, *parts: Token) -> list[Token]:
        return list(parts)

    def assignment(self, name: Token, value: Expr) -> Statement:
        return Statement("=", _at(name), (), (self.value(name, None, "=", value),))

    def objective(self, keyword: Token, value: Expr) -> Statement:
        return _statement(self, keyword, None, shallow(value))

    def welfare(self, keyword: Token, options: Any, value: Expr) -> Statement:
        return _statement(self, keyword, options, shallow(value))

    def declared(self, name: Token, tex: Token | None, options: Any) -> Declared:
        return Declared(str(name), tex[1:-1] if tex else None, options or (), _at(name))

    def equation(self, tags: Any, left: Expr, right: Expr | None, complement: Relation | None) -> Relation:
        sides = (shallow(left),) if right is None else (shallow(left), shallow(right))
        return Relation(sides, ("=",) * (len(sides) - 1), _place(left), tags or (), complement)

    def local(self, name: Token, value: Expr) -> LocalDefinition:
        return LocalDefinition(str(name), shallow(value), _at(name))

    def unknowns(self, *names: Token) -> Unknowns:
        return Unknowns(tuple(self.name(name) for name in names))

    def constraint(self, tags: Any, chain: Relation) -> Relation:
        return Relation(chain.terms, chain.operators, chain.at, tags or ())

    def chain(self, *parts: Any) -> Relation:
        return Relation(tuple(map(shallow, parts[::2])), tuple(map(str, parts[1::2])), _place(parts[0]))

    def equals(self, sign: Token) -> str:
        return "="

    def value(self, name: Token, date: Expr | None, operator: str, value: Expr) -> Relation:
        target = self.name(name) if date is None else self.call(name, shallow(date))
        return Relation((target, shallow(value)), (str(operator),), _at(name))

    def results(self, *parts: Any) -> Relation:
        *names, call = parts
        return Relation((*map(self.name, names), shallow(call)), (",",) * (len(names) - 1) + ("=",), _at(names[0]))

    def matrix(self, *rows: tuple[Expr, ...]) -> Call:
        return Call(tuple(Call(row, MATRIX, at=row[0].at) for row in rows), MATRIX, at=rows[0][0].at)

    def numbers(self, *tokens: Token) -> tuple[Number, ...]:
        return tuple(map(self.number, tokens))

    def shock(self, name: Token, spans: Any, kind: str, amounts: Any) -> ShockRow:
        return ShockRow(str(name), spans, kind, tuple(map(shallow, amounts)), _at(name))

    def shock_path(self, name: Token, spans: Any, values: Any) -> ShockRow:
        return self.shock(name, spans, "values", values)

    def control(self, name: Token, spans: Any, values: Any, instrument: Token) -> ControlRow:
        return ControlRow(self.shock(name, spans, "values", values), self.name(instrument))

    control_path = control

    def last_period(self) -> Text:
        return Text("end")

    def spaced_options(self, *parts: Any) -> tuple[Option, ...]:
        return tuple(map(self.option, parts[::2], parts[1::2]))

    def dated(self, name: Token, date: Token) -> Call:
        return self.call(name, self.date(date))

    def learnt_in(self, period: Expr, name: Token, shift: Expr | None) -> Call:
        return Call((period, shift or Number(0.0)), f"learnt_in.{name}", at=_at(name))

    def shock_kind(self, word: Token) -> str:
        return word.lower()

    size_kind = shock_kind

    def estimated_parameter(self, name: Token, *fields: Any) -> EstimatedLine:
        return EstimatedLine("parameter", (self.name(name),), sum(fields, ()), _at(name))

    def estimated_deviation(self, name: Token, *fields: Any) -> EstimatedLine:
        return EstimatedLine("stderr", (self.name(name),), sum(fields, ()), _at(name))

    def estimated_correlation(self, name: Token, other: Token, *fields: Any) -> EstimatedLine:
        return EstimatedLine("corr", (self.name(name), self.name(other)), sum(fields, ()), _at(name))

    def field(self, value: Expr | None) -> tuple[Expr | None]:
        return (None if value is None else shallow(value),)

    def trend(self, name: Token, slope: Expr) -> Relation:
        return self.value(name, None, "=", slope)

    def restriction(self, name: Token, span: Any, other: Token, other_span: Any, limits: Any) -> RestrictionRow:
        lower, upper = map(shallow, limits)
        return RestrictionRow(self.name(name), span, self.name(other), other_span, (lower, upper), _at(name))

    def shock_group(self, label: Token, *shocks: Token) -> GroupRow:
        return GroupRow(label[1:-1] if label.type == "STRING" else str(label), tuple(map(self.name, shocks)))

    def same_lags(self, span: tuple[Expr, Expr]) -> tuple[Expr, Expr]:
        return span

    def opposite_lags(self, span: tuple[Expr, Expr]) -> tuple[Expr, Expr]:
        return self.span(self.negate(span[1]), self.negate(span[0]))

    def negative_number(self, token: Token) -> Negate:
        return self.negate(self.number(token))

    def positive(self) -> tuple[Expr, Expr]:
        return Number(0.0), Number(math.inf)

    def negative(self) -> tuple[Expr, Expr]:
        return Negate((Number(math.inf),)), Number(0.0)

    def cell_range(self, first: Token, last: Token) -> Text:
        return Text(f"{first}:{last}", at=_at(first))

    def number_range(self, first: Token, last: Token) -> tuple[tuple[Expr, Expr]]:
        return ((self.number(first), self.number(last)),)

    def span(self, first: Expr, last: Expr | None) -> tuple[Expr, Expr]:
        return shallow(first), shallow(last or first)

    def standard_error(self, name: Token, value: Expr) -> MomentRow:
        return MomentRow("stderr", (str(name), str(name)), shallow(value), _at(name))

    def covariance(self, name: Token, other: Token | None, value: Expr) -> MomentRow:
        return MomentRow("covariance", (str(name), str(other or name)), shallow(value), _at(name))

    def correlation(self, name: Token, other: Token, value: Expr) -> MomentRow:
        return MomentRow("correlation", (str(name), str(other)), shallow(value), _at(name))

    def triangle(self, keyword: Token, *rows: tuple[Expr, ...]) -> Statement:
        return _statement(self, keyword, None, *(tuple(map(shallow, row)) for row in rows))

    def homotopy_row(self, name: Token, first: Expr, last: Expr | None) -> Relation:
        values = (first,) if last is None else (first, last)
        return Relation((self.name(name), *map(shallow, values)), (",",) * len(values), _at(name))

    def option(self, name: Token, value: Any) -> Option:
        return Option(name.lower(), shallow(value) if isinstance(value, Expr) else value, _at(name))

    def bare_option(self, value: Token) -> Option:
        read = {"STRING": self.text, "NUMBER": self.number, "DATE": self.date}[value.type]
        return Option("", read(value), _at(value))

    def option_group(self, options: tuple[Option, ...]) -> Option:
        return Option("", options, options[0].at)

    def words(self, *names: Token) -> tuple[Name, ...]:
        return tuple(map(self.name, names))

    def date(self, token: Token) -> Text:
        return Text(token.upper(), at=_at(token))

    def compare(self, left: Expr, operator: Token, right: Expr) -> Call:
        return Call((left, right), str(operator), at=left.at)

    def sum(self, *terms: Expr) -> Sum:
        return Sum(terms, at=terms[0].at)

    def product(self, *factors: Expr) -> Product:
        return Product(factors, at=factors[0].at)

    def negate(self, operand: Expr) -> Negate:
        return Negate((operand,), at=operand.at)

    def divisor(self, operand: Expr) -> Reciprocal:
        return Reciprocal((operand,), at=operand.at)

    def power(self, base: Expr, exponent: Expr) -> Power:
        return Power((base, exponent), at=base.at)

    def number(self, token: Token) -> Number:
        return Number(read_number(token), at=_at(token))

    def text(self, token: Token) -> Text:
        return Text(token[1:-1], at=_at(token))

    def name(self, token: Token) -> Any:
        at = _at(token)
        return _current.matlab.get(at.offset) or Name(str(token), at=at)

    def declared_in_place(self, token: Token, kind: Token) -> Name:
        keyword = {"|e": "var", "|x": "varexo", "|p": "parameters"}[kind]
        _current.declares.append((keyword, self.declared(token, None, None)))
        return self.name(token)

    def call(self, function: Token, *arguments: Expr) -> Call:
        return Call(arguments, str(function), at=_at(function))

    def expectation(self, date: Expr, operand: Expr) -> Call:
        return Call((date, operand), "expectation", at=date.at)
