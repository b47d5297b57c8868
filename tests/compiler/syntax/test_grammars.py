"""The parsers that Lark keeps, and MATLAB's tables that ship. `--refresh-golden` rewrites those."""

import json

import pytest
from lark import Lark

from modc.compiler.syntax import grammars
from modc.compiler.syntax.matlab.tables import TABLES_FILE
from modc.matlab.syntax.parser import SPLICED


def tables_from_lark():
    text = (grammars.GRAMMAR_FOLDER / "matlab.lark").read_text(encoding="utf-8")
    lark = Lark(text, parser="lalr", start="clause", lexer="basic", maybe_placeholders=False)
    table = lark.parse_interactive("").parser_state.parse_conf.parse_table
    signs = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    # Lark numbers its states differently in each process. Numbering them as they are reached makes the output stable.
    order = [table.start_states["clause"]]
    rules = []
    states = []
    for state in order:
        actions = {}
        for symbol, (action, target) in sorted(table.states[state].items()):
            known, entry = (order, target) if action.name == "Shift" else (rules, described(target))
            if entry not in known:
                known.append(entry)
            actions[signs.get(symbol, str(symbol))] = known.index(entry) if known is order else ~known.index(entry)
        states.append(actions)
    return [states, rules, order.index(table.end_states["clause"])]


def described(rule):
    name = str(rule.origin.name)
    kept = [
        position
        for position, symbol in enumerate(rule.expansion)
        if rule.options.keep_all_tokens or not (symbol.is_term and symbol.filter_out)
    ]
    passes_on = rule.options.expand1 and len(kept) == 1
    builder = rule.alias or (SPLICED if name.startswith("_") else "" if passes_on else name)
    return [name, len(rule.expansion), kept, str(builder)]


def test_the_shipped_tables_are_those_of_the_grammar(request):
    built = tables_from_lark()
    if request.config.getoption("--refresh-golden"):
        TABLES_FILE.write_text(json.dumps(built, separators=(",", ":")) + "\n", encoding="utf-8")
    assert json.loads(TABLES_FILE.read_bytes()) == built


def sum_parsed():
    return grammars.load_grammar("macro", start="expression", lexer="basic").parse("1 + 2")


@pytest.mark.parametrize("damage", [lambda data: data, lambda data: data[:2000], lambda data: b"", bytes.swapcase])
def test_a_kept_parser_is_the_same_whatever_became_of_its_file(damage, monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("MODC_CACHE_DIR", str(tmp_path))
    built = sum_parsed()
    [file] = tmp_path.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert sum_parsed() == built and capsys.readouterr() == ("", "")


def test_a_cache_that_cannot_be_written_costs_only_time(monkeypatch, tmp_path):
    built = sum_parsed()
    (tmp_path / "file").touch()
    monkeypatch.setenv("MODC_CACHE_DIR", str(tmp_path / "file" / "folder"))
    assert sum_parsed() == built
