"""Data flows one way, and the runtime stands alone."""

import ast
import inspect
from importlib import import_module
from pathlib import Path

import pytest

import modc
from modc.runtime.session import ContinuousSession, Session

PACKAGE = Path(modc.__file__).parent
STAGES = ["syntax", "model", "symbolic", "codegen", "runtime", "report", "api", "sweep", "cli"]
# What each part of the runtime may import, besides itself.
PLAIN = {"json_text", "arrays", "errors", "functions", "model", "results"}
SOLVERS = {"discrete", "continuous", "stochastic", "matlab"}
WITHIN_RUNTIME = {
    **dict.fromkeys(PLAIN | {"__init__"}, {"arrays", "errors", "json_text"}),
    "numerics": {"arrays", "errors"},
    **dict.fromkeys(SOLVERS, PLAIN | {"numerics"}),
    "stochastic": PLAIN | {"numerics", "discrete"},
    **dict.fromkeys(["commands", "session", "runner"], PLAIN | SOLVERS | {"numerics", "commands"}),
    "analysis": PLAIN | SOLVERS | {"commands", "runner"},
}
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


def test_imports_go_one_way_inside_the_runtime():
    for path, (top, *rest) in imports_of("runtime"):
        part = path.relative_to(PACKAGE / "runtime").parts[0].removesuffix(".py")
        # Modules compiled for runtime interface 1 import their session from there.
        if top == "modc" and path != PACKAGE / "runtime/continuous/session.py":
            assert rest[1] in WITHIN_RUNTIME[part] | {part}, path


def test_the_top_of_the_package_holds_only_the_interface_and_the_entry_point():
    assert {path.name for path in PACKAGE.glob("*.py")} == {"__init__.py", "__main__.py"}


@pytest.mark.parametrize("session", [Session, ContinuousSession])
def test_every_command_is_a_function_of_the_state(session):
    for module, name in session.COMMANDS.values():
        function = getattr(import_module(f"modc.runtime.commands.{module}"), name)
        assert next(iter(inspect.signature(function).parameters)) == "state"


def test_every_public_name_exists():
    assert all(getattr(modc, name).__name__ == name for name in modc.__all__)
