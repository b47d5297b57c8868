"""Packs a generated module with the parts of modc that it reaches, so that it runs where modc is not installed.

Each part stays a module of its own, inside a package whose name no other file shares.
"""

from __future__ import annotations

import ast
import hashlib
import re
from collections.abc import Iterator
from pathlib import Path

from modc.core.compiled_model import CompiledModel
from modc.run.structures import ESTIMATING
from modc.solvers.paths.linear_solver import ITERATIVE_FROM

_ROOT = Path(__file__).parent.parent.parent
_IMPORT = re.compile(r"^( *from )modc\b", re.MULTILINE)
_RULE = "# " + "-" * 116

_LOADER = '''
class _PartLoader:
    """Imports the modules in _PARTS."""

    def find_spec(self, name, path=None, target=None):
        return importlib.machinery.ModuleSpec(name, self, is_package=True) if name in _PARTS else None

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        exec(compile(_PARTS[module.__name__], module.__name__, "exec"), vars(module))


sys.meta_path.append(_PartLoader())
'''


def standalone_source(source: str, model: CompiledModel) -> str:
    parts = _reached_parts(source, model)
    package = "_modc_" + hashlib.sha256(repr(parts).encode()).hexdigest()[:8]

    def renamed(text: str) -> str:
        return _IMPORT.sub(rf"\g<1>{package}", text)

    functions, rest = _functions_and_rest(renamed(source))
    entries = [f'"{name.replace("modc", package, 1)}": {_literal(renamed(text))},' for name, text in parts.items()]
    sections = [
        functions,
        f"{_RULE}\n# The parts of modc that solve this model. The model's tables, which need them, end the file.",
        "import importlib.machinery\nimport sys",
        "_PARTS = {\n" + "\n".join(entries) + "\n}\n\n" + _LOADER,
        f"{_RULE}\n# The model's tables",
        rest,
    ]
    return "\n\n".join(sections) + "\n"


def _reached_parts(source: str, model: CompiledModel) -> dict[str, str]:
    """The text of each module that the source or one of its commands imports, directly or not."""
    commands = {"steady", *re.findall(r"\bsession\.(\w+)\(", source)} & model.session.COMMANDS.keys()
    if "session.use_matlab(" in source:
        # MATLAB code can call these as functions.
        commands |= {"check", "perfect_foresight_setup", "perfect_foresight_solver"}
    pending = [
        *_imports(source, ()),
        *(f"modc.{model.session.COMMANDS[name][0]}" for name in commands),
    ]
    unused, parts = _unused_features(source, model), {"modc": "", "modc.runtime": ""}
    while pending:
        if (name := pending.pop()) not in parts and (file := _file_of(name)):
            parts[name] = file.read_text(encoding="utf-8")
            pending += [name.rpartition(".")[0], *_imports(parts[name], unused)]
    return dict(sorted(parts.items()))


def _unused_features(source: str, model: CompiledModel) -> tuple[str, ...]:
    """Modules that are imported inside a function, on a branch that this model never takes."""
    unused: list[str] = []
    if not (model.equations and model.equations.planner):
        unused += ["modc.solvers.planner"]
    if not model.households:
        unused += ["modc.solvers.households", "modc.run.households", "modc.report.life_cycle_tables"]
    if not model.has_households_on_a_grid:
        unused += ["modc.solvers.households.risk", "modc.run.households.risk", "modc.run.heterogeneity"]
        unused += ["modc.report.distribution_tables"]
    if not (model.perturbation or "session.heterogeneity_simulate(" in source):
        unused += [
            "modc.run.matlab.stochastic_functions",
            "modc.run.stochastic.solution",
            "modc.run.stochastic.moments",
        ]
        unused += [
            "modc.solvers.perturbation.covariance",
            "modc.solvers.perturbation.problem",
            "modc.report.stochastic_tables",
            "modc.report.estimation_tables",
        ]
    if not any(f"session.{command}(" in source for command in (*ESTIMATING, "osr")):
        unused += ["modc.run.estimation.smoother", "modc.estimation.posterior", "modc.estimation.decomposition"]
    if "session.give_path(" not in source:
        unused += ["modc.run.paths.given_paths", "modc.solvers.paths.controlled_path"]
    # MATLAB code can set any option.
    if "session.use_matlab(" not in source:
        if "linear_approximation" not in source:
            unused += ["modc.solvers.paths.linear_approximation"]
        if "linear_solver" not in source and len(model.endogenous) < ITERATIVE_FROM:
            unused += ["modc.solvers.paths.iterative"]
    # A generated module neither fits nor differentiates.
    return (*unused, "modc.report.analysis_tables")


def _imports(text: str, unused: tuple[str, ...]) -> Iterator[str]:
    """A name that is imported from a package may be a module too."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom) and node.module and node.module.split(".")[0] == "modc":
            names = [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
            yield from (name for name in names if not (node.col_offset and name.startswith(unused)))


def _file_of(module: str) -> Path | None:
    path = _ROOT.joinpath(*module.split("."))
    candidates = (path.with_name(f"{path.name}.py"), path / "__init__.py")
    # On a file system that ignores case, a class would pass for the module of the same name.
    return next((file for file in candidates if module.islower() and file.is_file()), None)


def _functions_and_rest(source: str) -> tuple[str, str]:
    """The header and the functions, which need nothing of modc until they are called, and all other statements."""
    lines, start = source.split("\n"), 0
    functions, rest = list[str](), list[str]()
    for node in ast.parse(source).body:
        text = "\n".join(lines[start : node.end_lineno])
        (functions if isinstance(node, ast.FunctionDef | ast.Import) or not start else rest).append(text)
        start = node.end_lineno or node.lineno
    return "\n".join(functions) + "\n", "\n".join(rest).strip("\n")


def _literal(text: str) -> str:
    return repr(text) if "'''" in text else f"r'''\n{text}'''"
