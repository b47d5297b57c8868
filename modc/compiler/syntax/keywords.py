"""The words that start a statement, as the table of statements has them, and what a comment is."""

from __future__ import annotations

from modc.compiler.syntax.statement_table import STATEMENTS
from modc.compiler.syntax.table_entries import Support

COMMENT_PATTERN = r"(?://|%)[^\n]*|/\*[\s\S]*?\*/"

KEYWORDS = {word: entry for word, entry in STATEMENTS.items() if entry.is_keyword}
#: For each statement that runs, the grammar's rule.
RULES = {word: entry.rule for word, entry in KEYWORDS.items() if entry.rule}
BLOCK_RULES = frozenset(entry.rule for entry in KEYWORDS.values() if entry.rule and entry.is_block)
STOCHASTIC_COMMANDS = frozenset(word for word, entry in KEYWORDS.items() if entry.stochastic)
OWN_WORDS = frozenset(word for word, entry in KEYWORDS.items() if entry.own)
UNSUPPORTED_OPERATORS = tuple(
    word.removesuffix("()")
    for word, entry in STATEMENTS.items()
    if entry.support is Support.REFUSED and word.endswith("()")
)
