"""Nests clauses into the statements of a script or a function file."""

from __future__ import annotations

import base64
import json
import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from modc.matlab.syntax.parser import Tables, parse_clause
from modc.matlab.syntax.tokens import CLOSERS, CONDITIONALS, read_clauses
from modc.matlab.trees import Node

OPENERS = frozenset("if for parfor while do switch try function".split())
_DIVIDES = {"elseif": "if", "else": "if", "case": "switch", "otherwise": "switch", "catch": "try"}
MAX_NESTING = 60


class BrokenBlock(Exception):
    def __init__(self, message: str, place: Any) -> None:
        self.message, self.place = message, place


def depth_change(word: str) -> int:
    """How the clause that starts with this word changes the number of open blocks."""
    return (word in OPENERS) - (word in CLOSERS or word == "until")


@dataclass
class _Part:
    heading: Node
    place: Any
    body: list[Node] = field(default_factory=list)


class Nesting:
    """Takes clauses in order. `finished` has the statements that are complete."""

    def __init__(self) -> None:
        self.finished: list[Node] = []
        self.open: list[list[_Part]] = []

    def add(self, clause: Node, place: Any) -> None:
        if clause[0] == "unreadable":
            clause = _as_heading(clause) or clause
        word = clause[0]
        innermost = self.open[-1][0].heading[0] if self.open else None
        if word in OPENERS:
            if len(self.open) >= MAX_NESTING:
                raise BrokenBlock(f"blocks are nested deeper than the limit of {MAX_NESTING}", place)
            self.open.append([_Part(clause, place)])
        elif word in _DIVIDES:
            if innermost != _DIVIDES[word] or self.open[-1][-1].heading[0] in ("else", "otherwise", "catch"):
                raise BrokenBlock(f"this '{word}' belongs to no '{_DIVIDES[word]}'", place)
            self.open[-1].append(_Part(clause, place))
        elif depth_change(word) < 0:
            if not innermost or (word == "until") != (innermost == "do"):
                raise BrokenBlock(f"this '{word}' closes nothing", place)
            self._append(_statement(self.open.pop(), clause))
        else:
            self._append([word, place, *clause[1:]])

    def close_function(self) -> None:
        """A function may run to the next one, or to the end of the file."""
        if self.open and self.open[-1][0].heading[0] == "function":
            self.add(["end"], None)
        if self.open:
            raise BrokenBlock("this MATLAB block is not closed: 'end' is missing", self.open[-1][0].place)

    def _append(self, statement: Node) -> None:
        (self.open[-1][-1].body if self.open else self.finished).append(statement)


def _as_heading(unreadable: Node) -> Node | None:
    """A heading that cannot be read still opens its block, and what it tests is unknown."""
    _, message, assigned, word = unreadable
    unknown = ["unreadable", message]
    if word in ("for", "parfor"):
        return ["for", (assigned or "~").split()[0], unknown]
    if word == "function":
        return ["function", "", "", ""]
    return [word, unknown] if word in CONDITIONALS else None


def _statement(parts: list[_Part], closer: Node) -> Node:
    first, last = parts[0], parts[-1]
    word = first.heading[0]
    otherwise = last.body if last.heading[0] in ("else", "otherwise", "catch") else []
    branches = [[part.heading[1], part.body] for part in parts if part.heading[0] in ("if", "elseif", "case")]
    if word == "if":
        return ["if", first.place, branches, otherwise]
    if word == "switch":
        return ["switch", first.place, first.heading[1], branches, otherwise]
    if word == "try":
        return ["try", first.place, first.body, last.heading[1], otherwise]
    if word == "do":
        return ["until", first.place, closer[1], first.body]
    return [word, first.place, *first.heading[1:], first.body]


def parse_program(text: str, tables: Tables, numbered: bool = True) -> list[Node]:
    """The statements of a file, with their lines, or of text given to `eval`, without."""
    clauses, nesting = read_clauses(text), Nesting()
    functions_have_ends = sum(depth_change(clause.word) for clause in clauses) <= 0
    line, counted = 1, 0
    try:
        for clause in clauses:
            line, counted = line + text.count("\n", counted, clause.start), clause.start
            if clause.word == "function" and not functions_have_ends:
                nesting.close_function()
            nesting.add(parse_clause(clause, tables), line if numbered else None)
        nesting.close_function()
    except BrokenBlock as fault:
        return [["unreadable", fault.place, fault.message, "", ""]]
    return nesting.finished


@lru_cache(maxsize=4096)
def parse_evaluated(text: str, tables: str) -> list[Node]:
    """For `eval`. The generated module hands in the tables, as compressed JSON in base 64."""
    return parse_program(text, _decoded(tables), numbered=False)


@lru_cache(maxsize=1)
def _decoded(tables: str) -> Tables:
    return Tables(*json.loads(zlib.decompress(base64.b64decode(tables))))
