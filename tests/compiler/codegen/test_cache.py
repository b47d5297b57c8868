"""The cache makes a second run light, and never makes one wrong."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import modc
from modc.compiler.codegen.cache import is_new_to_cache
from modc.compiler.syntax.grammars import GRAMMAR_FOLDER

MODEL = '@#include "value.inc"\nvar y; model; y = @{VALUE}; end; steady;'


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setenv("MODC_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "value.inc").write_text("@#ifndef VALUE\n@#define VALUE = 1\n@#endif\n")
    (tmp_path / "m.mod").write_text(MODEL)
    return tmp_path / "m.mod"


def value(file, **defines):
    return modc.load(file, defines).solve()["baseline"].steady_state["y"]


def start(file, **options):
    command = [sys.executable, "-X", "importtime", "-m", "modc", "solve", str(file), "--json"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def finish(process):
    """The value, and the packages that were imported."""
    output, imports = process.communicate()
    packages = {line.split("|")[-1].strip().split(".")[0] for line in imports.splitlines()}
    return json.loads(output)["scenarios"][0]["steady_states"][0]["y"], packages


def test_two_processes_at_once_and_then_a_light_one(file):
    assert [finish(process)[0] for process in [start(file), start(file)]] == [1, 1]
    assert len(list((file.parent / "cache").glob("*.modc"))) == 1
    found, packages = finish(start(file))
    assert found == 1 and "numpy" in packages
    assert not packages & {"lark", "sympy", "jinja2", "matplotlib", "pandas", "casadi"}


def test_the_source_its_includes_and_the_defines_count(file):
    assert (value(file), value(file, VALUE=2)) == (1, 2)
    (file.parent / "value.inc").write_text("@#define VALUE = 3\n")
    assert value(file) == 3
    file.write_text(MODEL.replace("y =", "y = 1 +"))
    assert value(file) == 4


@pytest.mark.parametrize(
    "damage", [lambda data: data[: len(data) // 2], lambda data: b"", lambda data: data.replace(b"y", b"x")]
)
def test_a_damaged_entry_is_replaced(file, damage):
    value(file)
    [entry] = (file.parent / "cache").iterdir()
    entry.write_bytes(damaged := damage(entry.read_bytes()))
    assert value(file) == 1 and entry.read_bytes() != damaged


def test_an_upgrade_compiles_again(file, tmp_path):
    package = tmp_path / "site" / "modc"
    shutil.copytree(Path(modc.__file__).parent, package)
    shutil.copytree(GRAMMAR_FOLDER, package / "grammar", dirs_exist_ok=True)
    assert value(file) == 1
    assert "lark" not in finish(start(file, cwd=package.parent))[1]
    with (package / "compiler/codegen/templates/module.py.j2").open("a") as template:
        template.write("# changed\n")
    assert "lark" in finish(start(file, cwd=package.parent))[1]


def test_a_home_that_cannot_be_written(file):
    # A file in the folder's place stops the administrator too.
    home = {name: str(file) for name in ("HOME", "USERPROFILE", "LOCALAPPDATA")}
    kept = {name: text for name, text in os.environ.items() if name not in ("MODC_CACHE_DIR", "XDG_CACHE_HOME")}
    assert finish(start(file, env=kept | home))[0] == 1


def test_a_file_is_new_to_the_cache_until_it_is_compiled_and_after_an_edit(tmp_path, monkeypatch):
    monkeypatch.setenv("MODC_CACHE_DIR", str(tmp_path / "cache"))
    path = tmp_path / "short.mod"
    assert not is_new_to_cache(str(path))
    for value in (1, 2):
        path.write_text(f"var x; model; x = {value}; end;")
        assert is_new_to_cache(str(path))
        modc.load(path)
        assert not is_new_to_cache(str(path))
