"""The condition of a `when` tag, as an expression that is worth 0 or 1."""

from __future__ import annotations

import re
from dataclasses import replace

from modc.compiler.syntax.expressions import COMPARISONS, ZERO, Call, Expr, Product, Sum, Text, rewriter
from modc.compiler.syntax.parser import parse_statement
from modc.compiler.syntax.source import Source, SourceError
from modc.compiler.syntax.statements import Option

_ORDERS = ("<", "<=", ">", ">=")


def read_condition(tag: Option) -> Expr:
    """Comparisons may be chained, and joined by && and ||, of which && binds more tightly."""
    if not isinstance(tag.value, Text):
        raise SourceError("the condition stands in quotes, as in when = 'age >= 65'", tag.at)
    alternatives = [
        Product(tuple(_comparison(part, tag) for part in re.split(r"&&?", alternative)))
        for alternative in re.split(r"\|\|?", tag.value.value)
    ]
    if len(alternatives) > 1:
        return Call((Sum(tuple(alternatives)), ZERO), ">", at=tag.at)
    [only] = alternatives
    return only.operands[0] if len(only.operands) == 1 else replace(only, at=tag.at)


def _comparison(text: str, tag: Option) -> Expr:
    location = tag.at.location
    source = Source(f"when {' '.join(text.split())};", [(location.file, location.line or 1)])
    try:
        parsed = parse_statement("objective", source, 0, len(source.text)).rows[0]
    except SourceError:
        examples = "'age >= retire', 'age == last_age' or '25 <= age < 40 && reform == 1'"
        raise SourceError(f"'{text.strip()}' is no condition: write it as in {examples}", tag.at) from None
    test = rewriter(_unchained)(parsed)
    is_comparison = isinstance(test, Call) and test.function in COMPARISONS
    return test if is_comparison else Call((test, ZERO), "!=", at=tag.at)


def _unchained(node: Expr) -> Expr:
    """The grammar reads a < b < c as (a < b) < c, which is never meant here."""
    if not (isinstance(node, Call) and node.function in _ORDERS):
        return node
    left, right = node.operands
    link = left.operands[-1] if isinstance(left, Product) else left
    if isinstance(link, Call) and link.function in _ORDERS:
        return Product((left, replace(node, operands=(link.operands[1], right))), at=node.at)
    return node
