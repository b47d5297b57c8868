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
