"""Parses one clause by the grammar's LALR tables, and builds its tree."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from modc.matlab.syntax.tokens import RESERVED, Clause, Token
from modc.matlab.trees import Node, target_name

#: Marks a rule whose parts go straight into the rule around it.
SPLICED = "*"
MAX_DEPTH = 300


class Tables(NamedTuple):
    #: For each state and symbol: the next state, or the complement of the number of the rule to reduce by.
    states: list[dict[str, int]]
    #: For each rule: its name, its length, the positions of the parts to keep, and what builds its node.
    rules: list[list[Any]]
    final_state: int


class Unreadable(Exception):
    pass


def parse_clause(clause: Clause, tables: Tables) -> Node:
    """The clause as [kind, ...] without a place. What cannot be parsed is a node too, and says what it assigns."""
    try:
        if clause.fault:
            raise Unreadable(clause.fault)
        node = _parse(clause.tokens, tables)
        if _depth(node) > MAX_DEPTH:
            raise Unreadable("it is nested too deeply")
    except Unreadable as fault:
        return ["unreadable", str(fault), " ".join(names_before_equals(clause)), clause.word]
    return [*node, clause.shown] if node[0] in ("expression", "assign") else node


def assigned_names(clause: Node) -> list[str]:
    if clause[0] == "assign":
        return [target_name(target) for target in clause[1]]
    if clause[0] in ("for", "global"):
        return clause[1].split()
    return clause[2].split() if clause[0] == "unreadable" else []


def _parse(tokens: list[Token], tables: Tables) -> Node:
    states: list[int] = [0]
    values: list[Any] = []
    for kind, text in (*tokens, ("$END", "")):
        while not (kind == "$END" and states[-1] == tables.final_state):
            action = tables.states[states[-1]].get(kind)
            if action is None:
                raise Unreadable("it ends too soon" if kind == "$END" else f"'{text[:30]}' is not expected there")
            if action >= 0:
                states.append(action)
                values.append(text)
                break
            name, length, kept, builder = tables.rules[~action]
            first = len(values) - length
            found = [values[first + position] for position in kept]
            del values[first:], states[first + 1 :]
            values.append(_built(builder, found) if builder else found[0])
            states.append(tables.states[states[-1]][name])
    return values[0]


class _Spliced(list[Any]):
    pass


def _built(builder: str, found: list[Any]) -> Any:
    parts = found.pop(0) if found and isinstance(found[0], _Spliced) else _Spliced()
    for item in found:
        parts += item if isinstance(item, _Spliced) else [item]
    return parts if builder == SPLICED else _BUILDERS[builder](*parts)


def _depth(node: Node) -> int:
    level, depth = [node], 0
    while level:
        level, depth = [part for item in level for part in item if isinstance(part, list)], depth + 1
    return depth


def names_before_equals(clause: Clause) -> list[str]:
    """What it assigns, told from its tokens alone."""
    tokens = clause.tokens
    depth, names = 0, list[str]()
    for index, (kind, text) in enumerate(tokens):
        if kind in ("=", "UPDATE") and not depth:
            return names
        depth += (kind in ("(", "{")) - (kind in (")", "}"))
        if kind == "NAME" and not depth and text not in RESERVED and not (index and tokens[index - 1].kind == "."):
            names.append(text)
    return []


def _target(node: Node) -> Node:
    base = node[1] if node[0] == "index" else node
    if base[0] != "name":
        raise Unreadable("only a name, or a part of one, can stand before '='")
    return node


def _assignment(left: Node, value: Node) -> Node:
    several = left[0] == "matrix" and len(left[1]) == 1
    return ["assign", [_target(part) for part in (left[1][0] if several else [left])], value]


def _text(quoted: str) -> Node:
    quote = quoted[0]
    content = quoted[1:-1].replace(quote + quote, quote)
    return ["text", content, True] if quote == '"' else ["text", content]


def _matrix(*rows: list[Node]) -> Node:
    elements = [element for row in rows for element in row]
    are_strings = len(elements) > 1 and all(element[0] == "text" and element[2:] for element in elements)
    return ["strings" if are_strings else "matrix", [row for row in rows if row]]


def _binary(left: Node, operator: str, right: Node) -> Node:
    # Operators apply from left to right, so a long sum is wide and not deep.
    if left[0] != "binary":
        return ["binary", left, operator, right]
    left += [operator, right]
    return left


def _indexed(base: Node, step: Node) -> Node:
    if base[0] == "handle" and step[0] == "." and step[1][0] == "text":
        return ["handle", f"{base[1]}.{step[1][1]}"]
    return ["index", base[1], [*base[2], step]] if base[0] == "index" else ["index", base, [step]]


def _number(text: str) -> Node:
    return ["imaginary" if text[-1] in "ij" else "number", float(text.rstrip("ij").lower().replace("d", "e"))]


def _words(*names: str) -> str:
    return " ".join(names)


_BUILDERS: dict[str, Callable[..., Any]] = {
    "evaluation": lambda value: ["expression", value],
    "assignment": _assignment,
    "update": lambda target, sign, value: ["assign", [_target(target)], ["binary", target, sign[0], value]],
    "command_form": lambda name, *words: ["expression", _indexed(["name", name], ["(", [["text", w] for w in words]])],
    "heading": lambda word, value: [word, value],
    "bare": lambda word, *names: [word, _words(*names)],
    "loop": lambda name, values: ["for", name, values],
    "procedure": lambda name, inputs="": ["function", name, inputs, ""],
    "function": lambda outputs, name, inputs="": ["function", name, inputs, outputs],
    "results": _words,
    "parameters": _words,
    "anonymous": lambda inputs, body: ["lambda", inputs, body],
    "either_of": lambda left, right: ["or", left, right],
    "both_of": lambda left, right: ["and", left, right],
    "binary": _binary,
    "steps": lambda first, *rest: ["range", first, rest[0] if len(rest) == 2 else None, rest[-1]],
    "prefix": lambda operator, value: ["unary", operator, value],
    "postfix": lambda value, operator: ["unary", operator, value],
    "parentheses": lambda base, arguments: _indexed(base, ["(", arguments]),
    "braces": lambda base, arguments: _indexed(base, ["{", arguments]),
    "field": lambda base, name: _indexed(base, [".", ["text", name]]),
    "dynamic_field": lambda base, name: _indexed(base, [".", name]),
    "number": _number,
    "text": _text,
    "name": lambda name: ["name", name],
    "last": lambda: ["end"],
    "handle": lambda name: ["handle", name],
    "named_argument": lambda name, value: _Spliced([["text", name], value]),
    "everything": lambda: ["text", ":"],
    "matrix": _matrix,
    "cell": lambda *rows: ["cell", [row for row in rows if row]],
    "arguments": lambda *items: list(items),
    "row": lambda *items: list(items),
}
