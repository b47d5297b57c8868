"""Runs a file's directives and writes out its model text, with the origin of each line."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Mapping

from modc.compiler.syntax.files import Files
from modc.compiler.syntax.macro.evaluation import Environment
from modc.compiler.syntax.macro.limits import (
    MAX_CHARACTERS,
    MAX_INCLUDE_DEPTH,
    MAX_LINES,
    MAX_MESSAGES,
    Budget,
    MacroError,
)
from modc.compiler.syntax.macro.nodes import Command, Conditional, Definition, Line, Listing, Loop, Statement
from modc.compiler.syntax.macro.parsing import Fragment
from modc.compiler.syntax.macro.template import parse_template
from modc.compiler.syntax.macro.values import Value, kind_of, show
from modc.compiler.syntax.source import Location, Position, Source, SourceError
from modc.core.decoding import decode

# Looking for a file costs as much as this many steps.
_LOOKUP_STEPS = 50


class Expansion:
    def __init__(self, file: str, files: Files) -> None:
        self.file = file
        self.files = files
        self.budget = Budget()
        self.environment = Environment(self.budget)
        self.lines: list[str] = []
        self.origins: list[tuple[str, int]] = []
        self.messages: list[str] = []
        self.characters = 0
        self.include_folders: dict[str, None] = dict.fromkeys(files.include_folders)
        self.include_chain = [file]
        self.templates: dict[str, list[Statement] | None] = {}
        # The -D values that the file has not replaced, and the -D names that no text has mentioned yet.
        self.given: dict[str, Value] = {}
        self.unmentioned: list[str] = []

    def run(self, text: str, defines: Mapping[str, str]) -> tuple[Source, list[str]]:
        for name, value in defines.items():
            self._define_option(name, value)
        self.given = dict(self.environment.variables)
        self.unmentioned = list(self.given)
        for value in defines.values():
            self._note_mentions(value)
        self._note_mentions(text)
        try:
            self._block(parse_template(text, self.file))
        except RecursionError:
            # Each kind of nesting has its limit, but all of them at once can still exhaust Python's stack.
            raise SourceError("the macros are nested too deeply", Location(self.include_chain[-1])) from None
        self.messages += [f"-D {name} has no effect: the file never uses {name}" for name in self.unmentioned]
        return Source("\n".join(self.lines), self.origins or [(self.file, 1)]), self.messages

    def _define_option(self, name: str, value: str) -> None:
        text = f"{name}={value}" if value.strip() else name
        try:
            self.environment.define(Fragment(text, Position(Source.plain(text, self.file), 0)).definition())
        except (SourceError, MacroError) as fault:
            advice = f""" (the shell removes quotes: write -D '{name}="{value}"')""" if value.isidentifier() else ""
            raise SourceError(f"in -D {text[:80]}: {fault}{advice}", Location(self.file)) from None

    def _note_mentions(self, text: str) -> None:
        self.unmentioned = [name for name in self.unmentioned if not re.search(rf"\b{name}\b", text)]

    def _block(self, statements: list[Statement]) -> None:
        for statement in statements:
            try:
                if isinstance(statement, Line):
                    self._line(statement)
                else:
                    self._directive(statement)
            except MacroError as fault:
                raise SourceError(str(fault), statement.at) from None

    def _line(self, line: Line) -> None:
        self.budget.spend(line.steps)
        pieces = []
        for part in line.parts:
            piece = part if isinstance(part, str) else self.environment.text(part)
            pieces.append(piece)
            self._count_characters(piece)
        text = "".join(pieces)
        self.lines.append(text)
        # A string may hold line breaks, and each line that it makes comes from this one.
        self.origins += [line.origin] * (1 + text.count("\n"))
        if len(self.origins) > MAX_LINES:
            raise MacroError(f"the expanded text exceeds the limit of {MAX_LINES:,} lines")

    def _count_characters(self, text: str) -> None:
        self.characters += len(text)
        if self.characters > MAX_CHARACTERS:
            raise MacroError(f"the expanded text exceeds the limit of {MAX_CHARACTERS:,} characters")

    def _directive(self, directive: Definition | Conditional | Loop | Command | Listing) -> None:
        self.budget.spend(1)
        if isinstance(directive, Conditional):
            for condition, body in directive.branches:
                self.budget.spend(1 + condition.steps // 2 if condition else 0)
                if condition is None or self.environment.holds(condition):
                    self._block(body)
                    break
        elif isinstance(directive, Loop):
            for _ in self.environment.turns(directive.indices, directive.values):
                self._block(directive.body)
        elif isinstance(directive, Definition):
            self._define(directive)
        elif isinstance(directive, Listing):
            self._list(directive.names)
        else:
            self._command(directive.keyword, self.environment.evaluate(directive.argument))

    def _define(self, definition: Definition) -> None:
        self.environment.define(definition)
        name = definition.name
        if name in self.given and self.given.pop(name) != self.environment.variables[name]:
            file, line, *_ = definition.at.location
            self._say(f"-D {name} is replaced by the @#define at {file}:{line}; put that inside @#ifndef {name}")

    def _command(self, keyword: str, argument: Value) -> None:
        if keyword == "echo":
            self._say(show(argument))
        elif keyword == "error":
            raise MacroError(show(argument))
        elif not isinstance(argument, str):
            raise MacroError(f"@#{keyword} needs a path in double quotes, not {kind_of(argument)}")
        elif keyword == "include":
            self._include(argument.replace("\\", "/"))
        else:
            self.include_folders[argument.replace("\\", "/")] = None

    def _list(self, names: tuple[str, ...]) -> None:
        variables, functions = self.environment.variables, self.environment.functions
        self.budget.spend(len(names))
        for name in names or [*sorted(variables), *sorted(functions)]:
            if name in variables:
                self._say(name + " = " + show(variables[name], quote='"'))
            elif name in functions:
                self._say(functions[name].text)

    def _say(self, message: str) -> None:
        self._count_characters(message)
        if len(self.messages) >= MAX_MESSAGES:
            raise MacroError(f"the macros print more than the limit of {MAX_MESSAGES:,} messages")
        self.messages.append(message)

    def _include(self, name: str) -> None:
        file, template = self._find(name)
        # A file may include itself behind a guard, so a cycle is a fault only once it runs away.
        if len(self.include_chain) > MAX_INCLUDE_DEPTH:
            if file not in self.include_chain:
                raise MacroError(f"includes are nested deeper than the limit of {MAX_INCLUDE_DEPTH}")
            last_visit = len(self.include_chain) - 1 - self.include_chain[::-1].index(file)
            raise MacroError("the includes form a cycle: " + " -> ".join([*self.include_chain[last_visit:], file]))
        self.include_chain.append(file)
        self._block(template)
        self.include_chain.pop()

    def _find(self, name: str) -> tuple[str, list[Statement]]:
        folders = ["", *self.include_folders, posixpath.dirname(self.include_chain[-1])]
        candidates = dict.fromkeys(_tidy(posixpath.join(folder, name)) for folder in folders)
        self.budget.spend(len(folders) * (4 + len(name) // 16))
        for file in candidates:
            if file not in self.templates:
                self.templates[file] = self._read(file)
            if (template := self.templates[file]) is not None:
                return file, template
        tried = f" (tried {', '.join(candidates)[:400]})" if len(candidates) > 1 else " in the model's folder"
        raise MacroError(f'cannot find the included file "{name[:200]}"{tried}')

    def _read(self, file: str) -> list[Statement] | None:
        self.budget.spend(_LOOKUP_STEPS)
        try:
            data = self.files.read(file)
        except SourceError as fault:
            raise MacroError(f'cannot include "{file[:200]}": {fault.message}') from None
        if data is None:
            return None
        self.budget.spend(len(data) // 16)
        text = decode(data, file)
        self._note_mentions(text)
        return parse_template(text.removesuffix("\n"), file)


def _tidy(path: str) -> str:
    """Drops `./` but keeps `..`, which leads elsewhere after a symbolic link."""
    return re.sub(r"(?<![^/])\./", "", path)
