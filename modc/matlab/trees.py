"""Questions about parsed MATLAB. modc.matlab.syntax describes the trees."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

Node = list[Any]


def nodes_in(tree: Any) -> Iterator[Node]:
    """Every node of a tree or of a list of trees, parents first."""
    pending = [tree]
    while pending:
        item = pending.pop()
        if item and isinstance(item[0], str):
            yield item
        pending += [part for part in reversed(item) if isinstance(part, list)]


def names_in(tree: Any) -> set[str]:
    return {node[1 if node[0] == "name" else 2] for node in nodes_in(tree) if node[0] in ("name", "for")}


def call_of(node: Node) -> tuple[str, list[Node]]:
    """The name and the arguments of `f(a, b)` or `s.f(a, b)`, be it a call or an index. Empty for anything else."""
    if node[0] == "index" and node[1][0] == "name" and node[2][-1][0] == "(":
        fields = [(literal_text(step[1]) or "") if step[0] == "." else "" for step in node[2][:-1]]
        if all(fields):
            return ".".join([node[1][1], *fields]), node[2][-1][1]
    return "", []


def literal_text(node: Node) -> str | None:
    return node[1] if node[0] == "text" else None


def target_name(target: Node) -> str:
    """The variable that an assignment to this target changes."""
    return target[1] if target[0] == "name" else target[1][1]


def assignments_in(statements: list[Node]) -> Iterator[tuple[Node, Node]]:
    """Each target at any depth, with the right side of its assignment."""
    for node in nodes_in(statements):
        if node[0] == "assign":
            yield from ((target, node[3]) for target in node[2])
