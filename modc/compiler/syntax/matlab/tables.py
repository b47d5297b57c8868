"""The LALR tables of grammar/matlab.lark, as plain data that a generated module can carry.

They ship beside the grammar. After a change to it, `pytest tests/compiler/syntax --refresh-golden` rewrites them.
"""

from __future__ import annotations

import json
from functools import cache

from modc.compiler.syntax.grammars import GRAMMAR_FOLDER
from modc.matlab.syntax.parser import Tables

TABLES_FILE = GRAMMAR_FOLDER / "matlab_tables.json"


@cache
def parse_tables() -> Tables:
    return Tables(*json.loads(TABLES_FILE.read_bytes()))
