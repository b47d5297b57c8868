"""The MATLAB in a model file: whole lines, and right sides that the model language cannot express."""

from __future__ import annotations

import re

from modc.compiler.syntax.expressions import Matlab
from modc.compiler.syntax.keywords import COMMENT_PATTERN
from modc.compiler.syntax.matlab.tables import parse_tables
from modc.compiler.syntax.source import Position, Source
from modc.compiler.syntax.statements import MatlabLine
from modc.matlab.syntax.parser import parse_clause
from modc.matlab.syntax.tokens import first_clause, read_line
from modc.matlab.trees import Node

_BEFORE_VALUE = re.compile(r"[^=]*=(?!=)|\s*stderr\b", re.IGNORECASE)


def matlab_lines(source: Source, text: str, start: int) -> tuple[list[MatlabLine], int]:
    """The clauses of the line at `start`, and where it ends."""
    clauses, end = read_line(text, start, in_model_file=True)
    lines = [
        MatlabLine(
            text[clause.start : clause.end],
            Position(source, clause.start),
            parse_clause(clause, parse_tables()),
            clause,
        )
        for clause in clauses
    ]
    return lines, end


def matlab_value(source: Source, text: str, start: int, fault: int) -> tuple[Matlab, int, int] | None:
    """The value around a syntax error in the statement at `start`, with its extent, if it is sound MATLAB."""
    before = re.sub(COMMENT_PATTERN, lambda comment: " " * len(comment.group()), text[start:fault])
    row = before.rfind(";") + 1
    if re.match(r"\s*(values|periods|add|multiply)\b(?!\s*=)", before[row:], re.IGNORECASE):
        first, last = _parenthesised(text, start + row, fault)
        found = _expression(text[first:last].replace("\n", " ") + ";") if last else None
    else:
        opening = _BEFORE_VALUE.match(before, row)
        first = start + opening.end() if opening else fault
        found = _expression(text[first:]) if opening else None
    if not found:
        return None
    tree, length = found
    return (
        Matlab(" ".join(text[first : first + length].split()), tree, at=Position(source, first)),
        first,
        first + length,
    )


def _parenthesised(text: str, start: int, inside: int) -> tuple[int, int]:
    """What stands within the outermost parentheses around `inside`."""
    depth = first = 0
    for sign in re.compile(r"[()]").finditer(text, start):
        if not depth and sign.start() >= inside:
            break
        first = first if depth else sign.end()
        depth += 1 if sign.group() == "(" else -1
        if not depth and sign.start() >= inside:
            return first, sign.start()
    return 0, 0


def _expression(text: str) -> tuple[Node, int] | None:
    """The expression at the start of the text and its length, if a semicolon follows it."""
    clause = first_clause("x=" + text, 0)
    node = parse_clause(clause, parse_tables())
    return (node[2], clause.end - 2) if node[0] == "assign" and not clause.shown else None
