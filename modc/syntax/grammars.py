"""Finds and loads the Lark grammars."""

from __future__ import annotations

from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parent.parent
# Inside the package in a wheel, and beside it in a checkout.
GRAMMAR_FOLDER = _PACKAGE / "grammar" if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent / "grammar"


def load_grammar(name: str, **options: Any) -> Any:
    from lark import Lark

    return Lark((GRAMMAR_FOLDER / f"{name}.lark").read_text(encoding="utf-8"), parser="lalr", **options)
