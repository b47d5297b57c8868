"""Where names live: the frame of each call, the functions of each file, and what the interpreter asks of its host."""

from __future__ import annotations

import posixpath
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any

from modc.core.errors import ModelError, Place
from modc.matlab.faults import CannotRun
from modc.matlab.program import Program
from modc.matlab.trees import Node, names_in
from modc.matlab.values import Value

#: Stands in an absolute path for the model's folder, whose place a compiled module does not know.
MODEL_FOLDER = "<model>"


@dataclass(frozen=True)
class Builtin:
    run: Callable[..., Any]
    #: It takes a Call first.
    in_context: bool = False
    ignores_arguments: bool = False
    #: It only draws. An argument that cannot be computed reaches it as the reason why.
    draws: bool = False
    #: It reads the names of the variables that were its arguments, in the machine's `argument_names`.
    names_arguments: bool = False
    #: It may take long on large arguments, and changes nothing, so the clock watches it.
    may_be_slow: bool = False
    #: It only looks at the size of its argument.
    measures: bool = False
    #: The positions of the arguments that name a file which it changes. None if it may change any file.
    writes: tuple[int, ...] | None = ()
    #: What it may change besides its results: "variables" of its caller, the "model" too, or nothing.
    changes: str = ""

    def written_files(self, arguments: Sequence[str]) -> list[str]:
        """Patterns for the files that it changes, from patterns for its arguments."""
        if self.writes is None or (self.writes and self.writes[0] >= len(arguments)):
            return ["*"]
        return [arguments[position] for position in self.writes if position < len(arguments)]


@dataclass(eq=False)
class Function:
    """A function of the user's, or with no `inputs` a script."""

    name: str
    file: str
    body: list[Node]
    inputs: list[str] | None = None
    outputs: list[str] = field(default_factory=list)
    #: The other functions of its file.
    neighbours: dict[str, Function] = field(default_factory=dict)
    #: For a nested function: the one around it, and the variables that the two share.
    parent: Function | None = None
    shared: frozenset[str] = frozenset()
    persistent: dict[str, Value] = field(default_factory=dict)


def functions_in(statements: list[Node], file: str) -> dict[str, Function]:
    found: dict[str, Function] = {}

    def define(node: Node, parent: Function | None) -> None:
        _, _, name, inputs, outputs, body = node
        function = Function(name, file, body, inputs.split(), outputs.split(), found, parent)
        if parent:
            outer = names_in([part for part in parent.body if part[0] != "function"])
            outer |= {*(parent.inputs or ()), *parent.outputs, *parent.shared}
            function.shared = frozenset(outer - {*inputs.split(), *outputs.split()})
        found.setdefault(name, function)
        for part in body:
            if part[0] == "function":
                define(part, function)

    for statement in statements:
        if statement[0] == "function":
            define(statement, None)
    return found


@dataclass(eq=False)
class Frame:
    variables: dict[str, Value]
    #: The functions of the file that is running.
    neighbours: dict[str, Function]
    function: Function | None = None
    caller: Frame | None = None
    #: For each global or persistent name, the table that holds it.
    linked: dict[str, dict[str, Value]] = field(default_factory=dict)
    #: Arrays that nothing else holds, so that an element can be set without a copy: by the variable's name, and then
    #: by the fields that lead to each.
    owned: dict[str, dict[tuple[str, ...], Value]] = field(default_factory=dict)
    #: Parameters that `--set` has fixed.
    pinned: Mapping[str, float] = field(default_factory=dict)
    nargin: int = 0
    nargout: int = 0

    def table(self, name: str) -> dict[str, Value]:
        return self.linked.get(name, self.variables)


@dataclass
class OpenFile:
    path: str
    #: What has been written so far. None once a part of it is unknown.
    contents: bytearray | None


class Files:
    """The program's `.m` and data files, looked up in the current folder and then along `addpath`."""

    def __init__(self, program: Program) -> None:
        self.program = program
        #: These are paths from the model's folder.
        self.current = "."
        self.folders: list[str] = []
        #: What the run has written, by file: variables, text, or a workbook's cells as JSON.
        self.saved: dict[str, dict[str, Value] | bytes] = {}
        #: The files that its statements have set out to write, each with the last of those statements.
        self.outputs: dict[str, tuple[str, Place]] = {}
        #: Files to which the run has only appended, and what it has added. That can be written out, but not read.
        self._lacking_start: set[str] = set()
        self._additions: dict[str, dict[str, Value] | bytes] = {}
        #: The files that fopen has opened for writing, by their numbers.
        self.open: dict[float, OpenFile] = {}
        #: Patterns for the files that would have been changed, each with why they were not.
        self._changed: dict[str, str] = {}
        self._functions: dict[str, Function] = {}
        self._found: dict[str, Function | None] = {}

    def candidates(self, name: str) -> list[str]:
        name, folders = name.replace("\\", "/"), [self.current, *self.folders]
        if name.startswith(MODEL_FOLDER):
            name, folders = "." + name.removeprefix(MODEL_FOLDER), ["."]
        return [posixpath.normpath(posixpath.join(folder, name)) for folder in folders]

    def mark_changed(self, name: str, reason: str) -> None:
        """`*` in the name matches anything. It may be a folder, or lack the suffix that its writer would add."""
        path = name if name.startswith("*") else self.candidates(name)[0]
        # Some systems do not tell capitals from small letters in a file's name.
        patterns = [path.lower().replace("[", "[[]")]
        if not (posixpath.splitext(path)[1] or path.endswith("*")):
            patterns += [patterns[0] + ".*", patterns[0] + "/*"]
        self._changed |= dict.fromkeys(patterns, reason)
        for kept in (self.saved, self._additions):
            for file in [file for file in kept if any(fnmatchcase(file.lower(), each) for each in patterns)]:
                del kept[file]
        for each in self.open.values():
            if any(fnmatchcase(each.path.lower(), pattern) for pattern in patterns):
                each.contents = None

    def start_writing(self, name: str, command: str, place: Place, appends: bool = False) -> bytes | None:
        """The file is unknown until `keep` is given its contents. Gives the text that they start with, if known."""
        path = self.candidates(name)[0]
        before = self.written(path) if appends else b""
        if not appends:
            self._lacking_start.discard(path)
        elif before is None and not self.why_unknown(path):
            before = b""
            self._lacking_start.add(path)
        self.mark_changed(name, f"modc could not follow {command}")
        self.outputs[path] = command, place
        return before if isinstance(before, bytes) else None

    def written(self, path: str) -> dict[str, Value] | bytes | None:
        return self.saved.get(path, self._additions.get(path))

    def _store(self, path: str, contents: dict[str, Value] | bytes) -> None:
        (self._additions if path in self._lacking_start else self.saved)[path] = contents

    def close(self, handles: Sequence[float]) -> None:
        for handle in handles:
            closed = self.open.pop(handle, None)
            if closed and closed.contents is not None:
                self._store(closed.path, bytes(closed.contents))

    def keep(self, name: str, contents: dict[str, Value] | bytes, reason: str = "") -> None:
        """Whatever reads the file from now on gets these. Without a `reason`, it is already marked as changed."""
        if reason:
            self.mark_changed(name, reason)
        self._store(self.candidates(name)[0], contents)

    def doubt_open_files(self) -> None:
        """Something that was not run may have written to them."""
        for each in self.open.values():
            each.contents = None

    def written_script(self, name: str) -> Builtin | None:
        """A script of data, such as datatomfile writes."""
        variables = self.saved.get(self.candidates(name + ".m")[0]) if self.saved else None
        if not isinstance(variables, dict):
            return None

        def assign(call: Any) -> None:
            for variable, value in variables.items():
                call.run.store(variable, value)

        return Builtin(assign, in_context=True, changes="variables")

    def require_unchanged(self, file: str) -> None:
        if reason := self.why_unknown(file):
            raise CannotRun(reason)

    def why_unknown(self, file: str) -> str:
        """The module carries a file as it was before the run. Empty if it would still be so."""
        for pattern, reason in self._changed.items():
            # A name whose end is not known is taken for that of a data file, and not of a function.
            is_spared = file.endswith(".m") and not pattern.endswith((".m", ".*"))
            if fnmatchcase(file.lower(), pattern) and not is_spared:
                return f"{reason}, which may have changed '{file}', so what that holds is unknown"
        return ""

    def change_folder(self, folder: str) -> None:
        self.current = self.candidates(folder)[0]
        self._found.clear()

    def add_folder(self, folder: str, last: bool) -> None:
        """One that ends in `**` stands for all the folders below it too."""
        folder = self.candidates(folder)[0]
        found = [folder]
        if folder.endswith("**"):
            homes = sorted({posixpath.dirname(file) for file in (*self.program.sources, *self.program.data)})
            found = [home for home in homes if (home + "/").startswith(folder[:-2])]
        others = [other for other in self.folders if other not in found]
        self.folders = others + found if last else found + others
        self._found.clear()

    def function(self, name: str) -> Function | None:
        if name not in self._found:
            self._found[name] = self._look_up(name) if self.program.sources else None
        return self._found[name]

    def _look_up(self, name: str) -> Function | None:
        *packages, stem = [name] if "/" in name else name.split(".")
        path = "".join(f"+{package}/" for package in packages) + stem + ".m"
        file = next((file for file in self.candidates(path) if file in self.program.sources), None)
        return self.script_at(file, name) if file else None

    def script_at(self, file: str, name: str = "") -> Function:
        """The script, or the first function, of one of the program's sources."""
        if file not in self._functions:
            statements = self.program.tree(self.program.sources[file])
            defined = functions_in(statements, file)
            is_script = not statements or statements[0][0] != "function"
            self._functions[file] = (
                Function(name or file, file, statements, neighbours=defined) if is_script else defined[statements[0][2]]
            )
        return self._functions[file]


class Host:
    """What the interpreter tells the run around it, and asks of it. This one is for MATLAB without a model."""

    def __init__(self) -> None:
        self.printed: list[str] = []
        #: The first reason why nothing more may be solved.
        self.blocked: ModelError | None = None
        #: Variables of the base workspace that are global, such as M_.
        self.globals: dict[str, Value] = {}
        self.pinned: Mapping[str, float] = {}
        #: While a steady-state file runs under `--set`: its `held` has the last word on each value that is stored.
        self.pins: Any = None
        #: Global variables that the host keeps itself, and gives by `result_named`.
        self.setters: Mapping[str, Callable[[Value], None]] = {}
        #: Global variables that have a value which the host cannot give, so that `global` does not make them empty.
        self.unshown: tuple[str, ...] = ()
        #: Whether figures are recorded.
        self.draws = True

    def print(self, text: str) -> None:
        self.printed.append(text)

    def notice(self, text: str, place: Place) -> None:
        pass

    def skip(self, what: str, place: Place) -> None:
        """Something that changes no result is not done."""

    def not_run(self, cause: ModelError, place: Place, first_hand: bool) -> None:
        """A statement fails: in itself if `first_hand`, and otherwise for want of an earlier one's value."""

    def not_drawn(self, function: str, cause: ModelError, place: Place) -> None:
        """A chart is missing from a figure."""

    def doubt(self) -> ModelError | None:
        """Something that was not run and may have changed anything."""
        return self.blocked

    def block(self, cause: ModelError) -> None:
        self.blocked = self.blocked or cause

    def forget_parameter(self, name: str, cause: ModelError) -> None:
        pass

    def refuse_solve(self, cause: ModelError) -> None:
        """A solve stands in code that cannot be run."""
        raise cause

    def model_value(self, name: str) -> Value:
        raise CannotRun(f"there is no model with '{name}'")

    def result_named(self, name: str) -> Value | None:
        """A variable that Dynare would have put into the base workspace."""
        return None

    def result_names(self) -> list[str]:
        """The names for which `result_named` may have a value."""
        return []

    def function(self, name: str) -> Builtin | None:
        """One of Dynare's own functions."""
        return None
