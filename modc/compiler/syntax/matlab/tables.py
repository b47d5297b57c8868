"""The LALR tables that Lark builds from the grammar, as plain data that a generated module can carry."""

from __future__ import annotations

from functools import cache
from typing import Any

from modc.compiler.syntax.grammars import load_grammar
from modc.compiler.syntax.matlab.parser import SPLICED, Tables


@cache
def parse_tables() -> Tables:
    lark = load_grammar("matlab", start="clause", lexer="basic", maybe_placeholders=False)
    table = lark.parse_interactive("").parser_state.parse_conf.parse_table
    signs = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    # Lark numbers its states differently in each process. Numbering them as they are reached makes the output stable.
    order = [table.start_states["clause"]]
    rules: list[list[Any]] = []
    states = []
    for state in order:
        actions = {}
        for symbol, (action, target) in sorted(table.states[state].items()):
            known, entry = (order, target) if action.name == "Shift" else (rules, _described(target))
            if entry not in known:
                known.append(entry)
            actions[signs.get(symbol, str(symbol))] = known.index(entry) if known is order else ~known.index(entry)
        states.append(actions)
    return Tables(states, rules, order.index(table.end_states["clause"]))


def _described(rule: Any) -> list[Any]:
    name = str(rule.origin.name)
    kept = [
        position
        for position, symbol in enumerate(rule.expansion)
        if rule.options.keep_all_tokens or not (symbol.is_term and symbol.filter_out)
    ]
    passes_on = rule.options.expand1 and len(kept) == 1
    builder = rule.alias or (SPLICED if name.startswith("_") else "" if passes_on else name)
    return [name, len(rule.expansion), kept, str(builder)]
