"""`--option NAME=VALUE`: an option for every command in the file that has it, over what the file says."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from modc.compiler.model.scope import suggestion
from modc.compiler.syntax.expressions import Text
from modc.compiler.syntax.keywords import KEYWORDS
from modc.compiler.syntax.parser import parse_statement
from modc.compiler.syntax.source import Source, SourceError
from modc.compiler.syntax.statements import MatlabLine, Option, Statement
from modc.compiler.syntax.table_entries import Kind

#: A declaration is no command: its options say what the names are.
_COMMANDS = {
    keyword: entry
    for keyword, entry in KEYWORDS.items()
    if entry.rule != "declaration" and keyword != "external_function"
}


def with_outside_options(
    items: Sequence[Statement | MatlabLine], given: Sequence[str]
) -> tuple[list[Statement | MatlabLine], list[str]]:
    """The statements with each of the `given` options after their own, so that it wins, and what to tell the user."""
    changed, messages = list(items), []
    known = {name for entry in _COMMANDS.values() for name in entry.options}
    for text in given:
        name, has_value, value = (part.strip() for part in text.partition("="))
        name = name.lower()
        if name not in known:
            raise SourceError(f"no command has an option '{name}'{suggestion(name, sorted(known))}")
        is_used = False
        for position, item in enumerate(changed):
            entry = _COMMANDS.get(item.keyword) if isinstance(item, Statement) else None
            if isinstance(item, Statement) and entry and entry.rule and name in entry.options:
                option = _parsed(name, value if has_value else None, entry.options[name].kind, item)
                changed[position] = replace(item, options=(*item.options, option))
                is_used = True
        if not is_used:
            messages.append(f"the option {name} changes nothing: modc runs no command in this file that has it")
    return changed, messages


def _parsed(name: str, value: str | None, kind: Kind, statement: Statement) -> Option:
    """An error in it shows the statement's line number, and the statement with this option alone."""
    if value is None:
        return Option(name, None, statement.at)
    # A shell takes the quotes off a file's name.
    if kind is Kind.TEXT and not re.fullmatch(r"'.*'|\".*\"", value):
        return Option(name, Text(value, at=statement.at), statement.at)
    text, place = f"{statement.keyword}({name} = {value});", statement.at.location
    source = Source(text, [(place.file, place.line or 1)])
    try:
        options = parse_statement("command", source, 0, len(text)).options
    except SourceError as fault:
        raise SourceError(f"in the option {name}={value}: {fault.message}") from None
    if len(options) != 1:
        raise SourceError(f"the option {name} takes one value: write a list as (a, b) or [1 4]")
    return options[0]
