"""The parser tables that ship. After a change to a grammar, `pytest --refresh-golden` rewrites them."""

import json
import shutil

import lark
import pytest

from modc.compiler.syntax import grammars, parser
from modc.compiler.syntax.macro import parsing
from modc.compiler.syntax.matlab import tables

USERS = {"modc": (parser, "_parser"), "macro": (parsing, "_parser"), "matlab": (tables, "parse_tables")}


def options_of(name, monkeypatch):
    module, function = USERS[name]
    seen = {}
    monkeypatch.setattr(
        module, "load_grammar", lambda name, **given: seen.update(given) or grammars.load_grammar(name, **given)
    )
    getattr(module, function).__wrapped__()
    return {option: value for option, value in seen.items() if option != "transformer"}


def automaton(built):
    """Lark numbers the states differently each time, so they are numbered here as they are reached."""
    table = built.parser.parser._parse_table
    order, moves = [state for _, state in sorted(table.start_states.items())], []
    for state in order:
        for symbol, (action, target) in sorted(table.states[state].items()):
            if action.name == "Shift" and target not in order:
                order.append(target)
            moves.append((order.index(state), symbol, order.index(target) if action.name == "Shift" else str(target)))
    return moves, [(end.name, end.priority, end.pattern.to_regexp()) for end in built.terminals]


@pytest.mark.parametrize("name", USERS)
def test_the_shipped_tables_are_those_of_the_grammar(name, monkeypatch, request):
    options, file = options_of(name, monkeypatch), grammars.GRAMMAR_FOLDER / "tables" / f"{name}.jsonl"
    if (
        request.config.getoption("--refresh-golden")
        and grammars.load_grammar(name, **options).source_path == "<string>"
    ):
        file.write_text(grammars.tables_file(name, **options), encoding="utf-8")
    stamp = json.loads(file.read_text(encoding="utf-8").partition("\n")[0])
    assert stamp | {"lark": lark.__version__} == grammars._stamp(name, options), "run pytest --refresh-golden"
    loaded = grammars.load_grammar(name, **options)
    assert (loaded.source_path == "<deserialized>") == (stamp["lark"] == lark.__version__)
    assert automaton(loaded) == automaton(lark.Lark(grammars._text(name), parser="lalr", **options))


@pytest.mark.parametrize("change", ["grammar", "lark", "options", "cut short", "missing"])
def test_tables_that_may_be_stale_are_not_used(change, monkeypatch, tmp_path):
    options = options_of("macro", monkeypatch)
    folder = shutil.copytree(grammars.GRAMMAR_FOLDER, tmp_path / "grammar")
    monkeypatch.setattr(grammars, "GRAMMAR_FOLDER", folder)
    file = folder / "tables" / "macro.jsonl"
    if change == "grammar":
        (folder / "macro.lark").write_text(grammars._text("macro") + '\nunused: "?"\n', encoding="utf-8")
    elif change == "lark":
        monkeypatch.setattr(lark, "__version__", "0.0")
    elif change == "options":
        options["start"] = ["expression"]
    elif change == "cut short":
        file.write_bytes(file.read_bytes()[:2000])
    else:
        file.unlink()
    built = grammars.load_grammar("macro", **options)
    assert built.source_path == "<string>" and built.parse("1 + 2", start="expression")
