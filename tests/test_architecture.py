"""Data flows one way, and the runtime stands alone."""

import ast
from collections import Counter
from pathlib import Path

import pytest

import modc

PACKAGE = Path(modc.__file__).parent
STAGES = ["syntax", "model", "symbolic", "codegen", "runtime", "report"]
HOMES = {"lark": {"syntax"}, "sympy": {"symbolic"}, "jinja2": {"codegen", "report"}}


def imports_of(stage):
    for path in (PACKAGE / stage).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{path} has a relative import"
                for module in (
                    [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                ):
                    yield path, module.split(".")


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_imports_only_those_before_it(stage):
    allowed = [stage] if stage == "runtime" else STAGES[: STAGES.index(stage) + 1]
    for path, (top, *rest) in imports_of(stage):
        assert top != "modc" or rest[0] in allowed, path
        assert stage in HOMES.get(top, {stage}), path


def test_what_is_pasted_into_a_standalone_module_has_no_two_names_alike():
    names = Counter()
    for path in [*(PACKAGE / "runtime").rglob("*.py"), PACKAGE / "report/script.py", PACKAGE / "report/terminal.py"]:
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            targets = getattr(node, "targets", [getattr(node, "target", node)])
            names.update(filter(None, (getattr(target, "id", getattr(target, "name", None)) for target in targets)))
    for path in (Path(__file__).parent.parent / "generated").glob("*.py"):
        own = {
            node.name for node in ast.parse(path.read_text(encoding="utf-8")).body if isinstance(node, ast.FunctionDef)
        }
        assert not own & set(names), path
    assert not [name for name, count in names.items() if count > 1]


def test_every_public_name_exists():
    assert all(getattr(modc, name).__name__ == name for name in modc.__all__)
