"""The one reader of options. The table of statements says which a statement has, and what each takes."""

from __future__ import annotations

from typing import Any

from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, PARAMETER, Scope, suggestion, whole_number
from modc.compiler.syntax.expressions import Expr, Name, Number, Text
from modc.compiler.syntax.keywords import KEYWORDS
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statement_table import STATEMENTS
from modc.compiler.syntax.statements import Option, Statement
from modc.compiler.syntax.table_entries import Kind, OptionEntry

_MOST_NUMBERS = 100_000
_LISTED = {Kind.PARAMETERS: PARAMETER, Kind.VARIABLES: ENDOGENOUS, Kind.SHOCKS: EXOGENOUS}


def read_options(statement: Statement, scope: Scope) -> dict[str, Any]:
    """The options that modc heeds: a truth value for a flag, an expression for a number, and a tuple for a list."""
    found: dict[str, Any] = {}
    for option, entry in _with_entries(statement):
        if entry.kind not in (Kind.TUNES, Kind.LACKING):
            value = _value(option, entry, scope)
            found[entry.stands_for or option.name] = not value if entry.opposite else value
    return found


def lacking_option(statement: Statement) -> str:
    """The reason to skip the statement, if it has an option that Dynare has and modc lacks."""
    names = [option.name for option, entry in _with_entries(statement) if entry.kind is Kind.LACKING]
    return f"modc has no option '{names[0]}'" if names else ""


def _with_entries(statement: Statement) -> list[tuple[Option, OptionEntry]]:
    entry = STATEMENTS["NAME.prior"] if statement.keyword == "prior" else KEYWORDS.get(statement.keyword)
    known = entry.options if entry else {}
    # Until Dynare 5, resid was a function with an argument.
    given = [option for option in statement.options if option.name or statement.keyword != "resid"]
    for option in given:
        if option.name not in known:
            hint = suggestion(option.name, known)
            raise SourceError(f"modc knows no option '{option.name}' of {statement.keyword}{hint}", option.at)
    return [(option, known[option.name]) for option in given]


def option_text(option: Option) -> str:
    match option.value:
        case Text(value=text) | Name(name=text):
            return text
        case Number(value=number):
            return f"{number:.15g}"
    raise SourceError(f"write {option.name} = 'text'", option.at)


def _value(option: Option, entry: OptionEntry, scope: Scope) -> Any:
    value = option.value
    match entry.kind:
        case Kind.FLAG:
            return value is None or option_text(option) not in ("0", "false", "False")
        case Kind.NUMBER_OR_FLAG | Kind.TEXT_OR_FLAG if value is None:
            return True
        case Kind.PERIOD | Kind.PERIODS if isinstance(value, Expr):
            return scope.as_period(value)
        case Kind.PERIODS | Kind.WHOLE_NUMBERS:
            return _whole_numbers(option)
        case Kind.LIST:
            return _listed_values(_items(option), scope)
        case Kind.NUMBER | Kind.PERIOD | Kind.FORMULA | Kind.NUMBER_OR_FLAG:
            if not isinstance(value, Expr) or isinstance(value, Text):
                raise SourceError(f"{option.name} needs a number, as in {option.name} = 1", option.at)
            return value if entry.kind is Kind.FORMULA else scope.as_value(value)
        case Kind.TEXT | Kind.TEXT_OR_FLAG:
            return option_text(option)
        case Kind.CHOICE:
            if option_text(option).lower() not in entry.choices:
                raise SourceError(f"{option.name} is one of: {', '.join(entry.choices)}", option.at)
            return option_text(option).lower()
        case Kind.RANGES:
            ranges = [item if isinstance(item, tuple) else (item, item) for item in _items(option)]
            return tuple((scope.as_value(first), scope.as_value(last)) for first, last in ranges)
    return _names(option, entry.kind, scope)


def _items(option: Option) -> tuple[Any, ...]:
    if option.value is None:
        return ()
    return option.value if isinstance(option.value, tuple) else (option.value,)


def _whole_numbers(option: Option) -> tuple[int, ...]:
    numbers: list[int] = []
    for item in _items(option) or (None,):
        ends = item if isinstance(item, tuple) else (item, item)
        first, last = (whole_number(end) if isinstance(end, Expr) else None for end in (ends[0], ends[-1]))
        if first is None or last is None or not 0 <= last - first < _MOST_NUMBERS:
            raise SourceError(f"{option.name} takes {Kind.WHOLE_NUMBERS.value}", option.at)
        numbers += range(first, last + 1)
    return tuple(numbers)


def _listed_values(items: tuple[Any, ...], scope: Scope) -> tuple[Any, ...]:
    def value(item: Any) -> Any:
        if isinstance(item, tuple):
            return _listed_values(item, scope)
        return item.value if isinstance(item, Text) else scope.as_value(item)

    return tuple(map(value, items))


def _names(option: Option, kind: Kind, scope: Scope) -> tuple[str, ...]:
    names = []
    for item in _items(option):
        # Square brackets make each name a range from itself to itself.
        word = item[0] if isinstance(item, tuple) and item[0] == item[1] else item
        if not isinstance(word, Name | Text):
            raise SourceError(f"{option.name} lists {kind.value}, as in {option.name} = (a, b)", option.at)
        names.append(word.name if isinstance(word, Name) else word.value)
        if kind in _LISTED:
            scope.require(names[-1], word.at or option.at, _LISTED[kind])
    if kind in _LISTED and not names:
        raise SourceError(f"{option.name} lists {kind.value}, as in {option.name} = (a, b)", option.at)
    return tuple(dict.fromkeys(names))
