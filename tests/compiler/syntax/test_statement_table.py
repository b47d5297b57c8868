"""The manual's lists of statements and options are made from the table. `--refresh-golden` rewrites them."""

from itertools import groupby
from pathlib import Path

import pytest

from modc.compiler.syntax.statement_table import STATEMENTS, TOPICS
from modc.compiler.syntax.table_entries import Kind, Support
from modc.run.session import ContinuousSession, Session

DOCS = Path(__file__).parents[3] / "docs"
START, END = "<!-- From modc/compiler/syntax/statement_table.py -->\n", "<!-- End -->\n"


def quoted(names):
    return " ".join(f"`{name}`" for name in names)


def statement_list():
    rows = ["| Topic | Statements | In modc |", "|---|---|---|"]
    for topic in TOPICS:
        title = f"[{topic.title}]({topic.page})" if topic.page else topic.title
        for support in Support:
            if names := [
                name for name, entry in topic.statements.items() if entry.support is support and not entry.own
            ]:
                rows.append(f"| {title} | {quoted(names)} | {support.value} |")
    return "\n".join(rows) + "\n"


def option_rows(options):
    groups = {}
    for name, option in options.items():
        takes = option.kind.value
        if option.choices:
            takes = " or ".join(f"`{word}`" for word in option.choices)
        elif option.stands_for and not option.opposite:
            takes = f"the same as `{option.stands_for}`"
        place = list(Kind).index(option.kind)
        groups.setdefault((place, takes), []).append(f"{name} = {option.default}" if option.default else name)
    return [f"| {takes[0].upper()}{takes[1:]} | {quoted(names)} |" for (_, takes), names in sorted(groups.items())]


def option_list():
    parts = []
    for topic in TOPICS:
        running = [pair for pair in topic.statements.items() if pair[1].support is Support.RUNS and pair[1].options]
        if running:
            parts.append(f"## {topic.title}\n\nSee the [description of these statements]({topic.page}).\n")
        for options, alike in groupby(running, lambda pair: pair[1].options):
            heading = ", ".join(name for name, _ in alike)
            parts.append("\n".join([f"### {heading}\n", "| Value | Options |", "|---|---|", *option_rows(options), ""]))
    return "\n".join(parts)


@pytest.mark.parametrize(("page", "made"), [("dynare.md", statement_list), ("options.md", option_list)])
def test_the_manual_lists_what_the_table_has(page, made, request):
    before, _, rest = (DOCS / page).read_text(encoding="utf-8").partition(START)
    listed, _, after = rest.partition(END)
    if request.config.getoption("--refresh-golden"):
        listed = f"\n{made()}\n"
        (DOCS / page).write_text(before + START + listed + END + after, encoding="utf-8")
    assert listed.strip() == made().strip(), "run pytest tests/compiler/syntax --refresh-golden"


def test_no_statement_stands_twice():
    assert len(STATEMENTS) == sum(len(topic.statements) for topic in TOPICS)


def test_each_action_is_a_command_of_the_session():
    actions = {entry.action for entry in STATEMENTS.values() if entry.action}
    assert actions and actions <= {*Session.COMMANDS, *ContinuousSession.COMMANDS}
