"""Parses the argument of one directive, or the inside of one `@{...}`, with the Lark grammar."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any

from lark import Token, Tree, UnexpectedCharacters, UnexpectedToken

from modc.compiler.syntax.grammars import load_grammar
from modc.compiler.syntax.macro.limits import MAX_EXPRESSION_LENGTH, MAX_NESTING
from modc.compiler.syntax.macro.nodes import Definition, Loop, Node
from modc.compiler.syntax.macro.values import Boolean, Value
from modc.compiler.syntax.source import Position, SourceError

_CONSTANTS: dict[str, Value] = {"true": Boolean.TRUE, "false": Boolean.FALSE, "inf": float("inf"), "nan": float("nan")}
_CHAINS = ("equality", "ordering", "union", "intersection", "sum", "product", "power")
#: For the grammar's rules whose nodes go by another name.
_NODE_KINDS = dict.fromkeys(_CHAINS, "chain") | {"expression": "disjunction"}
_ADVICE = {
    ";": "a directive ends with its line, without a semicolon",
    "%": "only // starts a comment here, and the remainder is mod(a, b)",
    "'": "macro strings take double quotes",
    "‘": "macro strings take double quotes",
    "’": "macro strings take double quotes",
    '"': "the string is not closed",
    "“": "the string is not closed by a matching quote; use straight double quotes",
    "~": "write ! for 'not', and != for 'not equal'",
    "=": "write == to compare",
    "@": "macro variables need no @{...} inside a directive or another @{...}",
    "^": "put brackets in a chain of powers",
    ",": "decimals take a point, and a list takes square brackets",
    "\\": "two backslashes at the end of a line continue a directive",
}


@cache
def _parser() -> Any:
    return load_grammar("macro", start=["expression", "definition", "loop"], lexer="basic")


class Fragment:
    """A piece of macro text, and the place where it starts."""

    def __init__(self, text: str, at: Position) -> None:
        self.text = text
        self.at = at

    def expression(self) -> Node:
        # Most substitutions are a bare loop index.
        if self.text.isascii() and self.text.isidentifier():
            return self._variable(self.text, self.at)
        return self._node(self._parse("expression"), 0)

    def definition(self) -> Definition:
        tree = self._parse("definition")
        name, body = tree.children[0], tree.children[-1]
        parameters = None
        if tree.data == "function_definition":
            parameters = self._names(tree.children[1].children if tree.children[1] else [])
        value = self._node(body, 0) if body else Node("constant", self.at, value=1.0)
        return Definition(self._names([name])[0], parameters, value, self.text.strip(), self._place(name))

    def loop(self) -> Loop:
        indices, values, condition = self._loop(self._parse("loop"), 0)
        if condition is not None:
            values = _measured("selection", values.at, [values, condition], indices)
        return Loop(indices, values, [], self.at)

    def _parse(self, start: str) -> Any:
        if len(self.text) > MAX_EXPRESSION_LENGTH:
            limit = f"the limit of {MAX_EXPRESSION_LENGTH:,} characters"
            raise SourceError(f"this macro expression is longer than {limit}", self.at)
        try:
            return _parser().parse(self.text, start=start)
        except UnexpectedCharacters as fault:
            raise self._unexpected(fault.char, fault.pos_in_stream or 0) from None
        except UnexpectedToken as fault:
            if fault.token.type != "$END":
                raise self._unexpected(str(fault.token), fault.token.start_pos or 0) from None
            missing = "a value" if "NUMBER" in fault.expected else "a closing bracket"
            if "RPAR" not in fault.expected and "RSQB" not in fault.expected and "NUMBER" not in fault.expected:
                missing = "part of 'NAME in VALUES'" if start == "loop" else "part of 'NAME = VALUE'"
            end = self._shifted(len(self.text.rstrip()))
            raise SourceError(f"the macro expression ends too soon: {missing} is missing", end) from None

    def _unexpected(self, found: str, offset: int) -> SourceError:
        # A quote left open swallows the lines up to the next one, and the parser stumbles only there.
        first_line = self.text.partition("\n")[0]
        if offset > len(first_line) and first_line.count('"') % 2:
            found, offset = '"', first_line.rindex('"')
        shown = repr(found[:40])
        if len(found) == 1 and not (found.isascii() and found.isprintable()):
            shown += f" ({unicodedata.name(found, 'control character').lower()}, U+{ord(found):04X})"
        advice = _ADVICE["%"] if self.text[max(offset - 1, 0) : offset + 1] == "/*" else _ADVICE.get(found)
        message = f"unexpected {shown} in a macro expression" + (f": {advice}" if advice else "")
        return SourceError(message, self._shifted(offset))

    def _shifted(self, offset: int) -> Position:
        return Position(self.at.source, self.at.offset + offset)

    def _place(self, token: Token) -> Position:
        return self._shifted(token.start_pos or 0)

    def _names(self, tokens: Sequence[Token]) -> tuple[str, ...]:
        for token in tokens:
            if token.lower() in _CONSTANTS:
                raise SourceError(f"{token} is a constant, and cannot name a macro variable", self._place(token))
        return tuple(map(str, tokens))

    def _variable(self, name: str, at: Position) -> Node:
        if name.lower() in _CONSTANTS:
            return Node("constant", at, value=_CONSTANTS[name.lower()])
        return Node("variable", at, words=(name,))

    def _loop(self, tree: Any, depth: int) -> tuple[tuple[str, ...], Node, Node | None]:
        index, values, condition = tree.children
        return self._names(index.children), self._node(values, depth), condition and self._node(condition, depth)

    def _node(self, tree: Any, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise SourceError(f"this macro expression is nested deeper than the limit of {MAX_NESTING}", self.at)
        kind = str(tree.data)
        if kind == "comprehension":
            indices, values, condition = self._loop(tree.children[1], depth + 1)
            if condition is not None:
                values = _measured("selection", values.at, [values, condition], indices)
            return _measured(kind, values.at, [values, self._node(tree.children[0], depth + 1)], indices)

        tokens = [child for child in tree.children if isinstance(child, Token)]
        branches = [child for child in tree.children if isinstance(child, Tree)]
        flat = [item for child in branches for item in (child.children if child.data == "items" else [child])]
        operands = [self._node(item, depth + 1) for item in flat]
        at = self._place(tokens[0]) if tokens else operands[0].at if operands else self.at
        if kind == "number":
            return Node("constant", at, value=float(tokens[0]))
        if kind == "string":
            return Node("constant", at, value=tokens[0][1:-1])
        if kind == "variable":
            return self._variable(str(tokens[0]), at)
        if kind == "selection":
            return _selection(*operands)
        if kind == "membership":
            return _measured("chain", at, operands, ["in"])
        if kind in ("call", "subscript"):
            return _measured(kind, at, operands, [str(tokens[0])])
        signs = ["-" if token in ("−", "–") else token.strip("()").strip().lower() for token in tokens]
        return _measured(_NODE_KINDS.get(kind, kind), at, operands, signs)


def _measured(kind: str, at: Position, operands: Sequence[Node], words: Sequence[str]) -> Node:
    depth = 1 + max((operand.depth for operand in operands), default=0)
    steps = 1 + sum(operand.steps for operand in operands)
    return Node(kind, at, tuple(operands), tuple(words), depth=depth, steps=steps)


def _selection(membership: Node, condition: Node) -> Node:
    """`[i in values when condition]`, whose start the grammar cannot tell from a test of membership."""
    if membership.kind == "chain" and membership.words == ("in",):
        index, values = membership.operands
        indices = index.operands if index.kind == "tuple" else (index,)
        if indices and all(each.kind == "variable" for each in indices):
            return _measured("selection", values.at, [values, condition], [each.words[0] for each in indices])
    raise SourceError("write this as [NAME in VALUES when CONDITION]", membership.at)
