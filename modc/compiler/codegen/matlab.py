"""The MATLAB that a generated module carries: parsed statements, `.m` files and data."""

from __future__ import annotations

import base64
import json
import textwrap
import zlib
from collections.abc import Iterable
from typing import Any

from modc.compiler.codegen.layout import wrapped
from modc.compiler.codegen.printer import comment
from modc.compiler.model.commands import SOLVING_ACTIONS
from modc.compiler.model.data import MatlabProgram, Model
from modc.compiler.syntax.matlab.tables import parse_tables

_PARSER = '''def parse_matlab(text):
    """For eval."""
    from modc.runtime.matlab.parsing import parse_evaluated

    return parse_evaluated(text, PARSE_TABLES)
'''


def program_source(model: Model, program: MatlabProgram) -> str:
    texts = [command.arguments[2] for command in model.commands if command.action == "run_matlab"]
    reached = program.reached
    fields = {
        "statements": _lines(
            (
                f"# {number}: {comment(text, 100)}\n        {_encoded(tree)}"
                for number, (text, tree) in enumerate(zip(texts, program.statements, strict=True))
            ),
            "[]",
        ),
        "expressions": _lines((f"{text!r}: {_encoded(tree)}" for text, tree in program.expressions.items()), "{}"),
        "functions": _lines(map(_encoded, program.functions), "[]"),
        "sources": _lines((f"{file!r}: {_encoded(tree)}" for file, tree in sorted(reached.sources.items())), "{}"),
        "data": _lines((f"{file!r}: {_packed(data)}" for file, data in sorted(reached.data.items())), "{}"),
        "absent": wrapped(map(repr, sorted(reached.absent))),
        "refused": repr(reached.refused),
        "externals": repr({name: (found.first, found.second) for name, found in program.externals.items()}),
        "slips": repr(dict(program.slips)),
        "declarations": wrapped((f"{name!r}: {fact!r}" for name, fact in program.declarations.items() if fact), "{}"),
        "before_last_solve": str(_count_before_last_solve(model) or ""),
        "parse": "parse_matlab" if reached.evaluates_text else "",
        "tests_status": "True" if "deterministic_simulation" in reached.words else "",
        "steady_state_only": "True" if program.steady_state_only else "",
    }
    given = "".join(f"    {name}={text},\n" for name, text in fields.items() if text not in ("", "[]", "{}"))
    parts = [f"MATLAB = Program(\n{given})"]
    if reached.evaluates_text:
        parts[:0] = [f"PARSE_TABLES = {_packed(json.dumps(parse_tables()).encode(), 0)}\n", _PARSER]
    return "\n\n".join(parts)


def _count_before_last_solve(model: Model) -> int:
    count = statements = 0
    for command in model.commands:
        if command.action == "run_matlab":
            statements += 1
        if command.action in SOLVING_ACTIONS:
            # A command inside a block comes before the block's own run_matlab.
            count = statements if command.within is None else statements + 1
    return count


def _encoded(tree: Any) -> str:
    return repr(json.dumps(tree, separators=(",", ":")))


def _lines(items: Iterable[str], brackets: str) -> str:
    body = "".join(f"\n        {item}," for item in items)
    return f"{brackets[0]}{body}\n    {brackets[1]}" if body else brackets


def _packed(data: bytes, indent: int = 8) -> str:
    text = base64.b64encode(zlib.compress(data)).decode()
    width = 100 if len(text) < 100_000 else len(text)
    lines = "".join(f"'{text[start : start + width]}'\n" for start in range(0, len(text), width))
    return f"(\n{textwrap.indent(lines, ' ' * (indent + 4))}{' ' * indent})"
