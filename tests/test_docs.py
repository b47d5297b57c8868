"""Runs the manual's examples, page by page in a folder that has `models/`, and follows its links.

- A `dynare` block is a whole file, and is solved. If it starts with `// NAME.mod`, it is saved as that.
- A `matlab` block that starts with `% NAME.m` is saved as that.
- A `csv` block is saved under the last name in the text before it.
- The `python` blocks of a page run in one namespace.
- Lines that start with `modc` run. In a `console` block, what follows `$ modc ...` is its output, and a line of `...`
  stands for any lines.
- A `text` block is a synopsis or a diagram, and no example.
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import modc
from modc.cli.parser import read_arguments

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
#: Such commands are parsed but not run: they hold a placeholder, need a cluster, or take seconds and have own tests.
NOT_RUN = re.compile(
    r"\bFILE\b|--scheduler|(aiyagari|hank|pension_risk|bye_faehn|conway|new_keynesian)\.mod|benchmarks/"
)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def words_and_numbers(output, number=float):
    """Without the solver's own line, which differs between machines."""
    words = re.sub(r"Solved by .*", "", output).split()
    return [number(word) if re.fullmatch(r"-?\d+\.\d+", word) else word for word in words]


def run_command(cli, line, fails=False):
    words = shlex.split(line, comments=True)[1:]
    if NOT_RUN.search(line):
        read_arguments(words)
        assert all(Path(word).exists() for word in words if word.startswith("models/")), line
        return None
    status, out, err = cli(*words)
    assert bool(status) == fails, f"{line}\n{err}"
    return err if fails else out


def assert_shown(output, shown):
    words = words_and_numbers(output)
    parts = re.split(r"^\.\.\.\n", shown, flags=re.MULTILINE)
    for part in parts:
        wanted = words_and_numbers(part, lambda word: pytest.approx(float(word), 2e-4))
        if len(parts) == 1:
            assert words == wanted
        assert any(words[start : start + len(wanted)] == wanted for start in range(len(words))), output


def solve_block(code):
    named = re.match(r"// (\w+\.mod)\n", code)
    file = Path(named.group(1) if named else "model.mod")
    file.write_text(code, encoding="utf-8")
    assert all(
        run.steady_states or run.paths or run.stochastic or run.smoothed or run.forecasts
        for run in modc.load(file).solve().values()
    )


@each_page
def test_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "models", "models")
    text, namespace = page.read_text(encoding="utf-8"), {}
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        if language == "dynare":
            solve_block(code)
        elif language == "matlab" and (named := re.match(r"% (\w+\.m)\n", code)):
            Path(named.group(1)).write_text(code, encoding="utf-8")
        elif language == "csv":
            Path(re.findall(r"`(\w+\.csv)`", text[: block.start()])[-1]).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif language == "console":
            for line, shown in re.findall(r"^\$ (modc .*)\n((?:(?!\$ ).*\n)*)", code, re.MULTILINE):
                if (output := run_command(cli, line, fails=shown.startswith("error:"))) is not None:
                    assert_shown(output, shown)
        elif language == "sh":
            for line in re.findall(r"^modc .*", code.replace("\\\n", ""), re.MULTILINE):
                run_command(cli, line)
        else:
            assert language in ("text", "matlab"), f"no rule runs this block:\n{code}"


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def links(page):
    found = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))
    for file, _, anchor in (link.partition("#") for link in found if "://" not in link):
        yield (page.parent / file).resolve() if file else page.resolve(), anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"\]\(.*?\)|[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_links_resolve(page):
    broken = [
        (str(target), anchor)
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert not broken


def test_the_site_builds_with_every_page_and_can_be_searched(tmp_path):
    """The build is strict: it fails for a page that the contents lack, and for a link that leads nowhere."""
    command = [sys.executable, "-m", "mkdocs", "build", "--site-dir", tmp_path]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    index = json.loads((tmp_path / "search" / "search_index.json").read_text(encoding="utf-8"))
    assert any(entry["location"].startswith("errors.html") and "Blanchard" in entry["text"] for entry in index["docs"])


def test_every_page_is_linked_from_another():
    linked = {target for page in PAGES for target, _ in links(page) if target != page.resolve()}
    assert {page.resolve() for page in PAGES[1:]} <= linked


@pytest.mark.parametrize("command", ["solve", "fit", "sweep", "check", "compile", "example"])
def test_every_option_is_documented(command, cli, capsys):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    options = set(re.findall(r"--[a-z-]+\w", capsys.readouterr().out)) - {"--help"}
    manual = (ROOT / "docs" / ("sweeps.md" if command == "sweep" else "command-line.md")).read_text(encoding="utf-8")
    manual += (ROOT / "docs" / "fitting.md").read_text(encoding="utf-8") * (command == "fit")
    assert options and options <= set(re.findall(r"--[a-z-]+\w", manual))


def test_every_public_name_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in modc.__all__ if not re.search(rf"\b{name}\b", manual)] == []
