"""Finds and loads the Lark grammars.

Building a parser takes longer than compiling a small model, so each grammar comes with its tables, as JSON. They are
used only for the grammar, the options and the version of Lark from which they were made.
"""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[2]
# Inside the package in a wheel, and beside it in a checkout.
GRAMMAR_FOLDER = _PACKAGE / "grammar" if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent / "grammar"


def load_grammar(name: str, transformer: Any = None, **options: Any) -> Any:
    from lark import Lark

    with suppress(OSError, ValueError):
        stamp, _, tables = (GRAMMAR_FOLDER / "tables" / f"{name}.jsonl").read_bytes().partition(b"\n")
        if json.loads(stamp) == _stamp(name, options):
            return Lark._load_from_dict(*json.loads(tables, object_hook=_with_numbered_keys), transformer=transformer)
    return Lark(_text(name), parser="lalr", transformer=transformer, **options)


def tables_file(name: str, **options: Any) -> str:
    """What `load_grammar` looks for: a line that says what the tables were made from, and a line that holds them."""
    from lark import Lark
    from lark.grammar import Rule
    from lark.lexer import TerminalDef

    tables = Lark(_text(name), parser="lalr", **options).memo_serialize([TerminalDef, Rule])
    return "".join(json.dumps(part, separators=(",", ":")) + "\n" for part in (_stamp(name, options), tables))


def _text(name: str) -> str:
    return (GRAMMAR_FOLDER / f"{name}.lark").read_text(encoding="utf-8")


def _stamp(name: str, options: dict[str, Any]) -> dict[str, Any]:
    from lark import __version__

    return {"lark": __version__, "grammar": hashlib.sha256(_text(name).encode()).hexdigest(), "options": options}


def _with_numbered_keys(entries: dict[str, Any]) -> dict[Any, Any]:
    """JSON has turned the numbers of states and symbols into text."""
    return {int(key): value for key, value in entries.items()} if next(iter(entries), "").isdigit() else entries
