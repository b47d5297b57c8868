"""Small pieces of Python text: lists that wrap, indices that are slices where they can be, and places."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from modc.compiler.syntax.source import Position

WIDTH = 116


def wrapped(items: Iterable[str], brackets: str = "[]", indent: int = 4, used: int = 30) -> str:
    """The items between brackets: on the line if they fit, or else filling indented lines of their own."""
    items = list(items)
    if sum(len(item) + 2 for item in items) + used + indent <= WIDTH:
        is_lone_tuple = brackets == "()" and len(items) == 1
        return f"({items[0]},)" if is_lone_tuple else brackets[0] + ", ".join(items) + brackets[1]
    lines = [""]
    for item in items:
        if lines[-1] and len(lines[-1]) + len(item) + indent + 6 > WIDTH:
            lines.append("")
        lines[-1] += f" {item}," if lines[-1] else f"{item},"
    return brackets[0] + "".join(f"\n{' ' * (indent + 4)}{line}" for line in lines) + f"\n{' ' * indent}{brackets[1]}"


def index_text(positions: Sequence[int]) -> str:
    first, stop = positions[0], positions[-1] + 1
    step = positions[1] - first if len(positions) > 1 else 1
    if step > 0 and list(positions) == list(range(first, stop, step)):
        return f"{first}:{stop}:{step}" if step > 1 else f"{first}:{stop}"
    return wrapped(map(str, positions))


def place_text(at: Position, main_file: str) -> str:
    file, line = at.location[:2]
    return str(line) if file == main_file else repr((file, line))
