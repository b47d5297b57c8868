"""Gathers a file's MATLAB lines into statements, with the commands that stand inside their blocks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

from modc.compiler.model.commands import SOLVING_ACTIONS
from modc.compiler.model.data import Command
from modc.compiler.model.scope import PARAMETER, Scope
from modc.compiler.syntax.expressions import Name
from modc.compiler.syntax.keywords import KEYWORDS, OWN_WORDS
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.statements import MatlabLine
from modc.compiler.syntax.syntax_errors import describe_character
from modc.matlab.syntax.blocks import BrokenBlock, Nesting
from modc.matlab.syntax.parser import assigned_names
from modc.matlab.trees import Node

#: In `x = 0,5`, the comma would end a statement.
_DECIMAL_COMMA = re.compile(r"\d,\d")
#: How alike a word and a keyword must be for a slip of the pen: about one letter in six may differ.
_LIKE_A_KEYWORD = 0.82
#: Commands whose omission changes no later result.
_REPORTS = {"rplot", "dsample", "resid", "model_info", "model_diagnostics", "notice", "skip"}


class MatlabReader:
    def __init__(self, scope: Scope, file: str) -> None:
        self._scope, self._file = scope, file
        self._nesting = Nesting()
        #: The lines that opened the blocks, by their places, and the first line of the statement being read.
        self._lines: dict[str, MatlabLine] = {}
        self._first: MatlabLine | None = None
        self._inner_count = 0
        self.statements: list[Node] = []
        self.functions: list[Node] = []
        #: Words that stand as a statement and look like a keyword, each with what to say if MATLAB lacks it too.
        self.slips: dict[str, str] = {}

    @property
    def is_in_block(self) -> bool:
        return bool(self._nesting.open)

    def read(self, line: MatlabLine, after_solve: bool) -> list[Command]:
        """What has to be done once this line is read: nothing, while a block is open."""
        try:
            self._refuse_slips(line)
            self._first = self._first if self.is_in_block else line
            self._lines.setdefault(repr(self._place(line.at)), line)
            self._nesting.add(line.clause, self._place(line.at))
        except BrokenBlock as fault:
            # It may close a block that a script opened, or be left over. Either way it changes nothing.
            if line.clause[0] != "end" and not after_solve:
                raise SourceError(fault.message, line.at) from None
            return [Command("notice", line.at, (fault.message,))]
        except SourceError as slip:
            if not after_solve:
                raise
            # What comes before it is still solved.
            return [Command("refuse", line.at, (slip.message,))]
        self._scope.helpers.update(assigned_names(line.clause))
        self._scope.workspace_unknown |= line.clause[0] != "assign"
        return [*self._remarks(line), *self._finished(), *self.inside(self._old_periods(line), line.at)]

    def inside(self, commands: list[Command], at: Position) -> list[Command]:
        """The commands of one statement. If a MATLAB block is open, they become a part of it."""
        if not (commands and self.is_in_block):
            return commands
        actions = {command.action for command in commands} - _REPORTS
        effect, name = "solve" if actions & SOLVING_ACTIONS else "setting" if actions else "report", ""
        if [command.action for command in commands if command.action not in _REPORTS] == ["assign"]:
            effect, name = "parameter", commands[0].arguments[0]
        if self._first and self._first.clause[0] == "function":
            raise SourceError("a statement of the model language cannot stand in a MATLAB function", at)
        self._nesting.add(["command", self._inner_count, effect, name], self._place(at))
        self._inner_count += 1
        return [replace(command, within=self._inner_count - 1) for command in commands]

    def close(self) -> None:
        try:
            self._nesting.close_function()
        except BrokenBlock as fault:
            raise SourceError(fault.message, self._lines[repr(fault.place)].at) from None
        self.functions += self._nesting.finished

    def _place(self, at: Position) -> object:
        file, line = at.location[:2]
        return line if file == self._file else [file, line]

    def _finished(self) -> Iterator[Command]:
        while self._nesting.finished and self._first:
            statement = self._nesting.finished.pop()
            if statement[0] == "function":
                self.functions.append(statement)
                continue
            yield Command("run_matlab", self._first.at, (len(self.statements), self._inner_count, self._first.text))
            self.statements.append(statement)
            self._inner_count = 0

    def _remarks(self, line: MatlabLine) -> Iterator[Command]:
        if line.clause[0] == "expression" and line.read.tokens[0].kind in ("+", "-", "NUMBER") and not self.is_in_block:
            remark = f"as in Dynare, '{line.text[:40]}' is a MATLAB line of its own, and its value is not used"
            yield Command("notice", line.at, (remark,))
        in_function = self._first and self._first.clause[0] == "function"
        for name in assigned_names(line.clause) if line.clause[0] == "assign" and not in_function else ():
            if self._scope.kinds.get(name) == PARAMETER:
                remark = f"as in Dynare, this MATLAB line leaves the parameter '{name}' unchanged: start a line with it"
                yield Command("notice", line.at, (remark,))

    def _old_periods(self, line: MatlabLine) -> list[Command]:
        """Dynare reads `periods = 100;` as its old statement."""
        is_statement = line.clause[:2] == ["assign", [["name", "periods"]]] and line.clause[2][0] not in (
            "matrix",
            "range",
        )
        if not is_statement or (self._first and self._first.clause[0] == "function"):
            return []
        return [Command("set_option", line.at, ("periods", self._scope.as_value(Name("periods", at=line.at))))]

    def _refuse_slips(self, line: MatlabLine) -> None:
        """A slip in a statement makes it MATLAB. Say what it is instead."""
        kind, read = line.clause[0], line.read
        word = read.word if read.word.isidentifier() else ""
        for character in read.strays:
            if not (character.isascii() and character.isprintable()):
                raise SourceError(describe_character(character), line.at)
        if not self.is_in_block:
            if _DECIMAL_COMMA.match(line.at.source.text, max(0, line.at.offset - 2)):
                raise SourceError(
                    "a statement cannot start with a number: is there a decimal comma before it?", line.at
                )
            if kind == "unreadable" and not word and line.text[0] not in "[({!~'\"":
                raise SourceError(f"a statement cannot start with '{line.text[0]}'", line.at)
        if read.is_unclosed:
            raise SourceError(read.fault, line.at)
        # Dynare's own variables and fields end in an underscore.
        is_dynares = any(token.kind == "NAME" and token.text.endswith("_") for token in read.tokens)
        is_known = is_dynares or word in self._scope.helpers or word in self._scope.kinds
        if kind not in ("expression", "unreadable") or is_known or assigned_names(line.clause):
            return
        if word.lower() in OWN_WORDS:
            self.slips[word] = f"this is no valid {word} statement, and MATLAB has no variable or function '{word}'"
        for keyword in get_close_matches(word.lower(), KEYWORDS, 1, _LIKE_A_KEYWORD):
            if not (word.lower() + "_").startswith(keyword + "_"):
                self.slips[word] = f"'{word}' is not a statement; did you mean '{keyword}'?"
