"""Reads MATLAB lines far enough to tell what they assign, and parses their plain arithmetic."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from lark import Token, Transformer, UnexpectedInput, v_args

from modc.syntax.expressions import Call, Expr, Name, Number, Text
from modc.syntax.grammars import load_grammar
from modc.syntax.parser import read_number, shallow
from modc.syntax.source import SourceError

# A quote straight after a value transposes it; anywhere else it opens a string.
STRING_PATTERN = r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\""""
_PIECE = re.compile(
    rf"(?P<continued>\.\.\.[^\n]*\n?|/\*[\s\S]*?\*/)|(?P<comment>(?:%|//|#)[^\n]*)|{STRING_PATTERN}|\w+|[\s\S]"
)
_OPENERS = {"if", "for", "parfor", "while", "switch", "try", "function", "unwind_protect"}
_CLOSERS = {"end", "end_try_catch", "end_unwind_protect", *("end" + word for word in _OPENERS)}


def split_matlab_line(text: str, start: int) -> tuple[list[tuple[int, str]], int]:
    """The statements of the line at `start`, each with its offset, and where the line ends."""
    statements: list[tuple[int, str]] = []
    parts: list[str] = []
    brackets: list[str] = []
    first, end = start, len(text)

    def finish() -> None:
        if parts:
            statements.append((first, "".join(parts).strip()))
        parts.clear()

    for match in _PIECE.finditer(text, start):
        piece = " " if match["continued"] or match["comment"] else match.group()
        if piece == "\n" and (not brackets or brackets[-1] == "("):
            end = match.end()
            break
        if piece in (",", ";") and not brackets:
            finish()
            continue
        if piece in ("(", "[", "{"):
            brackets.append(piece)
        elif piece in (")", "]", "}") and brackets:
            brackets.pop()
        if not parts:
            first = match.start()
        if parts or not piece.isspace():
            parts.append(";" if piece == "\n" else piece)
    finish()
    if brackets:
        statements.append((first, UNCLOSED))
    return statements, end


#: Stands for a line whose brackets never close, and which may have swallowed what follows.
UNCLOSED = "("


def block_depth_change(statement: str) -> int:
    """How many blocks such as `if` and `for` the statement opens, less those that it closes."""
    bare = re.sub(STRING_PATTERN, "", statement)
    depth = change = 0
    for word in re.findall(r"[\w.]+|[][(){}]", bare):
        depth += (word in "([{") - (word in ")]}")
        change += 0 if depth else (word in _OPENERS) - (word in _CLOSERS)
    return change if re.split(r"\W", bare, maxsplit=1)[0] in _OPENERS | _CLOSERS | {"else"} else 0


def split_assignment(statement: str) -> tuple[str, str] | None:
    """What stands before and after the `=` of an assignment."""
    depth = 0
    for match in re.finditer(rf"{STRING_PATTERN}|[<>=~!]=|[][(){{}}=]", statement):
        depth += (match.group() in "([{") - (match.group() in ")]}")
        if match.group() == "=" and not depth:
            return statement[: match.start()].strip(), statement[match.end() :].strip()
    return None


def parse_matlab(text: str) -> Expr | None:
    """The expression, with each operator as a Call, or None if it is more than plain arithmetic."""
    try:
        return shallow(_parser().parse(_with_commas(text)))
    except (UnexpectedInput, SourceError):
        return None


def _with_commas(text: str) -> str:
    """Inside [ ], a space between two values separates them, and so does one before a sign: [1 -2] has two."""
    parts, brackets = [], [""]
    for match in re.finditer(rf"{STRING_PATTERN}|(?P<gap>(?<=[\w)\]'.])\s+(?=[\w(\[]|\.\d|[-+]\S))|[\s\S]", text):
        piece = match.group()
        if piece in ("(", "["):
            brackets.append(piece)
        elif piece in (")", "]") and len(brackets) > 1:
            brackets.pop()
        parts.append("," if match["gap"] and brackets[-1] == "[" else piece)
    return re.sub(r"(?<=[\[;])[\s;]+", "", "".join(parts))


@cache
def _parser() -> Any:
    return load_grammar("matlab", transformer=_MatlabNodes())


@v_args(inline=True)
class _MatlabNodes(Transformer[Token, Expr]):
    def binary(self, left: Expr, operator: Token, right: Expr) -> Call:
        return Call((left, right), {"!=": "~=", "&&": "&", "||": "|"}.get(operator, str(operator)))

    def unary(self, operator: Token, operand: Expr) -> Expr:
        return operand if operator == "+" else Call((operand,), "uminus" if operator == "-" else "not")

    def transpose(self, operand: Expr, sign: Token) -> Call:
        return Call((operand,), "transpose")

    def colon(self, *parts: Expr) -> Call:
        return Call(parts, "colon")

    def everything(self) -> Text:
        return Text(":")

    def matrix(self, *rows: Expr) -> Expr:
        return rows[0] if len(rows) == 1 else Call(rows, "vertcat")

    def row(self, *elements: Expr) -> Call:
        return Call(elements, "horzcat")

    def number(self, token: Token) -> Number:
        return Number(read_number(token))

    def text(self, token: Token) -> Text:
        return Text(token[1:-1])

    def name(self, token: Token) -> Name:
        return Name(str(token))

    def call(self, function: Token, *arguments: Expr) -> Call:
        return Call(arguments, str(function))
