"""Data flows one way: each package imports only those before it."""

import ast
import inspect
import re
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

import modc
from modc.compiler.codegen.cache import COMPILING_PACKAGES
from modc.run.session import ContinuousSession, Session

PACKAGE = Path(modc.__file__).parent
PACKAGES = "numerics core solvers estimation matlab run runtime report compiler api sweep cli".split()
STAGES = ["syntax", "model", "symbolic", "codegen", "typesetting"]
HOMES = {
    "numba": {"estimation/compiled"},
    "lark": {"compiler/syntax"},
    "sympy": {"compiler/symbolic"},
    "jinja2": {"compiler/codegen", "report"},
}
SOLVERS = ["steady", "paths", "perturbation", "planner", "continuous", "households"]


def imports_of(folder):
    for path in (PACKAGE / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{path} has a relative import"
                for module in (
                    [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                ):
                    yield path.relative_to(PACKAGE).as_posix(), module.split(".")


@pytest.mark.parametrize("package", PACKAGES)
def test_a_package_imports_only_those_before_it(package):
    allowed = PACKAGES[: PACKAGES.index(package) + 1]
    for path, (top, *rest) in imports_of(package):
        assert top != "modc" or rest[0] in allowed, path
        assert path.startswith(tuple(HOMES.get(top, [package]))), path


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_of_the_compiler_imports_only_those_before_it(stage):
    for path, parts in imports_of(f"compiler/{stage}"):
        assert parts[:2] != ["modc", "compiler"] or parts[2] not in STAGES[STAGES.index(stage) + 1 :], path


@pytest.mark.parametrize("package", COMPILING_PACKAGES)
def test_the_cache_knows_of_every_package_that_compiling_may_run(package):
    for path, (top, *rest) in imports_of(package):
        assert top != "modc" or rest[0] in COMPILING_PACKAGES, path


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_imports_only_those_before_it(solver):
    for path, parts in imports_of(f"solvers/{solver}"):
        assert parts[:2] != ["modc", "solvers"] or parts[2] in SOLVERS[: SOLVERS.index(solver) + 1], path


def imported_names(tree):
    """Every dotted name that is imported when the code runs, at the top or inside a function."""
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif not (isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")):
            yield from imported_names(node)


@pytest.fixture(scope="module")
def imports():
    files = {".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path for path in PACKAGE.rglob("*.py")}
    return {
        name.removesuffix(".__init__"): set(imported_names(ast.parse(path.read_text(encoding="utf-8"))))
        for name, path in files.items()
    }


def test_no_modules_import_each_other_in_a_circle(imports):
    graph = {name: imported & imports.keys() - {name} for name, imported in imports.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(imports)


def test_no_private_part_of_a_library_is_imported(imports):
    foreign = {
        name for imported in imports.values() for name in imported if not name.startswith(("modc", "__future__"))
    }
    assert "scipy.linalg.lapack" in foreign
    assert [name for name in foreign if re.search(r"(^|\.)_(?!_)", name)] == []


def test_the_top_of_the_package_holds_only_the_interface_and_the_entry_point():
    assert {path.name for path in PACKAGE.glob("*.py")} == {"__init__.py", "__main__.py"}
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(PACKAGES)


@pytest.mark.parametrize("session", [Session, ContinuousSession])
def test_every_command_is_a_function_of_the_state(session):
    for module, name in session.COMMANDS.values():
        function = getattr(import_module(f"modc.{module}"), name)
        assert next(iter(inspect.signature(function).parameters)) == "state"


def test_every_public_name_exists():
    assert all(getattr(modc, name).__name__ == name for name in modc.__all__)
