"""The parsed forms of macro expressions and directives."""

from __future__ import annotations

from typing import NamedTuple

from modc.compiler.syntax.macro.values import Value
from modc.compiler.syntax.source import Position


class Node(NamedTuple):
    """An expression. `depth` and `steps` measure it, so that its cost is known before it is evaluated."""

    kind: str
    at: Position
    operands: tuple[Node, ...] = ()
    # A name, the signs between the operands, or the indices of a comprehension.
    words: tuple[str, ...] = ()
    value: Value = 0.0
    depth: int = 1
    steps: int = 1


class Definition(NamedTuple):
    """`@#define`. A variable has None for its parameters."""

    name: str
    parameters: tuple[str, ...] | None
    body: Node
    text: str
    at: Position


class Line(NamedTuple):
    """A line of model text, cut at each `@{...}`."""

    parts: tuple[str | Node, ...]
    origin: tuple[str, int]
    steps: int
    at: Position


class Branch(NamedTuple):
    """One arm of an `@#if`. That of `@#else` has no condition."""

    condition: Node | None
    body: list[Statement]


class Conditional(NamedTuple):
    branches: list[Branch]
    at: Position


class Loop(NamedTuple):
    indices: tuple[str, ...]
    values: Node
    body: list[Statement]
    at: Position


class Command(NamedTuple):
    """`@#include`, `@#includepath`, `@#echo` or `@#error`."""

    keyword: str
    argument: Node
    at: Position


class Listing(NamedTuple):
    """`@#echomacrovars`, with the names to show or with none for all."""

    names: tuple[str, ...]
    at: Position


Statement = Line | Definition | Conditional | Loop | Command | Listing
