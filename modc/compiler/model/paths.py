"""Reads the statements that give variables a path: shock_paths with its databases, and controlled paths."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import PurePath
from typing import Any

from modc.compiler.model.data import Command, Lookup
from modc.compiler.model.data_files import data_table
from modc.compiler.model.options import read_options
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, Scope, suggestion, whole_number
from modc.compiler.syntax.expressions import Call, Expr, Name, Text, walk
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import ControlRow, MatlabLine, ShockRow, Statement
from modc.matlab.syntax.parser import assigned_names
from modc.matlab.trees import Node, call_of, literal_text

PATH_STATEMENTS = ("shock_paths", "perfect_foresight_controlled_paths", "database")
_SCOPES = {"initval": "initial", "init": "initial", "self": "own", "prev": "previous", "learnt_in": "learnt"}


def require_one_value_each(row: ShockRow) -> None:
    if len(row.spans) != len(row.amounts):
        counts = f"{len(row.spans)} periods or ranges and {len(row.amounts)} values"
        hint = "" if len(row.amounts) < len(row.spans) else " Numbers take a decimal point, not a comma."
        advice = "give one value for each, and put an expression in parentheses"
        raise SourceError(f"the shock to '{row.name}' has {counts}: {advice}.{hint}", row.at)


class PathReader:
    def __init__(self, scope: Scope, files: Files, items: list[Statement | MatlabLine]) -> None:
        self._scope, self._files = scope, files
        self._lines = [item for item in items if isinstance(item, MatlabLine)]
        #: For each database, the options that find its file. Without a file it is a struct of MATLAB's.
        self._databases: dict[str, dict[str, Any]] = {}
        self.instruments: list[str] = []

    def read(self, statement: Statement) -> Iterator[Command]:
        if self._scope.continuous:
            raise SourceError(f"{statement.keyword} is for discrete time", statement.at)
        options = read_options(statement, self._scope)
        if statement.keyword == "database":
            self._declare(statement, options)
            return
        news = {"learnt_in": options["learnt_in"]} if "learnt_in" in options else {}
        if options.get("overwrite"):
            yield Command("clear_paths", statement.at, (), news)
        yield from self._columns(statement)
        for row in statement.rows:
            yield from self._row(row, news, by_period=statement.keyword == "shock_paths")

    def _declare(self, statement: Statement, options: dict[str, Any]) -> None:
        for word in statement.rows:
            if not isinstance(word, Name) or word.name in _SCOPES:
                raise SourceError("write database(datafile = 'data.csv') NAME;", statement.at)
            assigned = [line.clause for line in self._lines if word.name in assigned_names(line.clause)]
            file = _loaded_file(assigned[0]) if len(assigned) == 1 else None
            self._databases[word.name] = options or ({"datafile": file} if file else {})

    def _columns(self, statement: Statement) -> Iterator[Command]:
        """The file is read now, so that the generated module stands alone."""
        rows = [row.target if isinstance(row, ControlRow) else row for row in statement.rows]
        words = [_dotted(node) for row in rows for node in walk(*row.amounts)]
        for database, options in self._databases.items():
            names = list(dict.fromkeys(name for owner, name in words if owner == database))
            if not (names and options):
                continue
            table = data_table(self._files, options, names, statement.at).by_date()
            for name in names:
                if table.names.count(name) != 1:
                    hint = suggestion(name, table.header.cells)
                    raise SourceError(f"'{table.file}' needs one column headed '{name}'{hint}", statement.at)
            numbers = table.numbers(map(table.names.index, names))
            columns = dict(zip(names, map(tuple, numbers.values()), strict=True))
            details = {"gaps": gaps} if (gaps := table.gaps(numbers)) else {}
            yield from (Command("notice", statement.at, (text,)) for text in table.notices)
            yield Command("database", statement.at, (database, table.labels(), columns), details, reads=table.file)

    def _row(self, row: ShockRow | ControlRow, news: dict[str, Any], by_period: bool) -> Iterator[Command]:
        path, options = (row.target, dict(news)) if isinstance(row, ControlRow) else (row, dict(news))
        self._scope.require(path.name, path.at, ENDOGENOUS if isinstance(row, ControlRow) else EXOGENOUS)
        require_one_value_each(path)
        if isinstance(row, ControlRow):
            self._scope.require(row.instrument.name, row.instrument.at, EXOGENOUS)
            self.instruments.append(row.instrument.name)
            options["instrument"] = row.instrument.name
        lookup = partial(self._lookup, is_target=isinstance(row, ControlRow))
        for span, amount in zip(path.spans, path.amounts, strict=True):
            first, last = ("end" if end == Text("end") else self._scope.as_period(end) for end in span)
            is_deferred = by_period or any(_dotted(node)[0] in self._databases for node in walk(amount))
            value = self._scope.as_deferred(amount, lookup) if is_deferred else self._scope.as_value(amount)
            yield Command("give_path", path.at, (path.name, first, last, value), options)

    def _lookup(self, node: Expr, is_target: bool) -> Expr | None:
        owner, name = _dotted(node)
        if owner not in _SCOPES and owner not in self._databases:
            return None
        operands = node.operands if isinstance(node, Call) else ()
        period = [self._scope.as_period(operands[0])] if owner == "learnt_in" and len(operands) == 2 else []
        shift = whole_number(operands[-1]) if operands else 0
        if shift is None or len(operands) > 1 + len(period) or (owner == "learnt_in" and not period):
            raise SourceError(f"a lead or lag is one whole number, as in {owner}.{name}(-1)", node.at)
        if owner in self._databases:
            field = () if self._databases[owner] else (self._scope.as_value(Name(f"{owner}.{name}", at=node.at)),)
            return Lookup("column", (owner, name, shift, *field))
        if _SCOPES[owner] == "initial":
            self._scope.require(name, node.at, ENDOGENOUS, EXOGENOUS)
            return Lookup("initial", (name,))
        self._scope.require(name, node.at, EXOGENOUS)
        if is_target or (owner == "self" and shift > 0):
            raise SourceError(f"{owner}.{name} is not yet known here", node.at)
        return Lookup(_SCOPES[owner], (name, shift, *period))


def _loaded_file(clause: Node) -> str | None:
    """From `NAME = dseries('FILE')` or `NAME = readtable('FILE')`."""
    name, arguments = call_of(clause[2]) if clause[0] == "assign" and clause[1][0][0] == "name" else ("", [])
    file = literal_text(arguments[0]) if name in ("dseries", "readtable") and len(arguments) == 1 else None
    return file if file and PurePath(file).suffix else None


def _dotted(node: Expr) -> tuple[str, str]:
    word = node.name if isinstance(node, Name) else node.function if isinstance(node, Call) else ""
    owner, point, name = word.partition(".")
    return (owner, name) if point else ("", "")
