"""Finds and loads the Lark grammars.

Building a parser takes longer than compiling a small model, so Lark keeps each in the cache folder. It builds the
parser again if that file is damaged or half written, or was made from another grammar or by another version.
"""

from __future__ import annotations

import hashlib
import sys
from pathlib import Path
from typing import Any

from modc.core.files import cache_folder

_PACKAGE = Path(__file__).parents[2]
# Inside the package in a wheel, and beside it in a checkout.
GRAMMAR_FOLDER = _PACKAGE / "grammar" if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent / "grammar"


def load_grammar(name: str, transformer: Any = None, **options: Any) -> Any:
    from lark import Lark, __version__

    text = (GRAMMAR_FOLDER / f"{name}.lark").read_text(encoding="utf-8")

    def parser(cache: str | bool) -> Lark:
        return Lark(text, parser="lalr", transformer=transformer, cache=cache, **options)

    # Environments that share the folder each have a file of their own.
    stamp = hashlib.sha256(repr((text, options, __version__, sys.version)).encode()).hexdigest()[:16]
    try:
        kept = cache_folder() / f"{name}-{stamp}.grammar"
        kept.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        return parser(str(kept))
    except (OSError, RuntimeError):
        return parser(False)
