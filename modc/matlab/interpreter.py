"""The interpreter's state, and calls: what a name stands for, and how each kind of function is run."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from modc.core.errors import ModelError, Place
from modc.matlab.environment import Files, Frame, Function, Host, functions_in
from modc.matlab.expressions import lenient, listed, results
from modc.matlab.faults import CannotRun, Exhausted, Fault, MatlabError, Missing, Raised, Unknown
from modc.matlab.library import Builtin, Call, library_function
from modc.matlab.limits import MAX_CALL_DEPTH, MAX_PRINTED_CHARACTERS, Clock, Memory
from modc.matlab.program import Node, Program
from modc.matlab.statements import STATEMENTS, Jump
from modc.matlab.unrun import Doubt, give_up, give_up_function
from modc.matlab.values import Handle, Value, cell, describe, is_cell, items, known, simplest
from modc.matlab.views import View

_PYTHON_DEPTH = 20_000
#: How NumPy and SciPy answer arguments that a function of the library was not written for.
_REFUSALS = (TypeError, ValueError, LookupError, ArithmeticError, AttributeError, np.linalg.LinAlgError, RuntimeError)


class Interpreter:
    def __init__(self, program: Program, host: Host, file: str, variables: dict[str, Value] | None = None) -> None:
        self.program, self.host = program, host
        self.files = Files(program)
        self.globals: dict[str, Value] = dict(host.globals)
        own_functions = functions_in([program.tree(encoded) for encoded in program.functions], file)
        self.base = Frame({} if variables is None else variables, own_functions, pinned=host.pinned)
        self.base.linked = dict.fromkeys(host.globals, self.globals)
        self.frame: Frame = self.base
        #: The file that is running, and the statement's place: a line of that file, or a file and a line.
        self.file = file
        self.at: Any = None
        self.clock, self.memory = Clock(), Memory()
        #: How many calls, `try` blocks, loops, and loops that might never end are open.
        self.depth = self.tries = self.loops = self.open_loops = 0
        #: For `end`: what is being indexed, which index this is, and how many there are.
        self.indexing: tuple[Callable[[], Value], int, int] | None = None
        #: The statements of the model language that stand inside the running block.
        self.commands: Sequence[Callable[[], None]] = ()
        self.last_error = ""
        #: How many statements have failed, and why the last did. Where no solve follows, a loop of them is given up.
        self.failures = 0
        self.last_cause: ModelError | None = None
        self.solve_follows = True
        #: What functions of the library keep between calls, such as the random generator.
        self.kept: dict[str, Any] = {}
        self._entered = False
        self._printed = 0

    def place(self) -> Place:
        return Place(*self.at) if isinstance(self.at, list | tuple) else Place(self.file, self.at)

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Surrounds every use from outside."""
        if self._entered:
            yield
            return
        limit, self._entered = sys.getrecursionlimit(), True
        sys.setrecursionlimit(max(limit, _PYTHON_DEPTH))
        self.clock.start()
        self.memory.start()
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                yield
        except MemoryError:
            raise Exhausted("there is not enough memory for this MATLAB code") from None
        except RecursionError:
            raise Exhausted("this MATLAB code is nested too deeply: is a recursion endless?") from None
        finally:
            self._entered = False
            sys.setrecursionlimit(limit)

    def excuse(self, seconds: float) -> None:
        """After a solve: its memory is not MATLAB's, and its time counts only in a loop that might never end."""
        self.solve_follows = True
        self.memory.start()
        self.clock.deadline += 0 if self.open_loops else seconds

    def block(self, statements: list[Node]) -> Jump:
        """A statement that fails does not end the block, unless MATLAB's own rules say where to go on."""
        for node in statements:
            self.at = at = node[1] or self.at
            try:
                jump = STATEMENTS[node[0]](self, node)
            except Fault as fault:
                self.at = at
                fault.place = fault.place or self.place()
                if isinstance(fault, Exhausted | Raised) or (self.tries and isinstance(fault, MatlabError)):
                    raise
                jump = self._fail(node, fault)
            if jump:
                return jump
        return None

    def _fail(self, node: Node, fault: Fault) -> Jump:
        cause = fault.as_error(self.place())
        word = node[4] if node[0] == "unreadable" else fault.subject if node[0] == "expression" else ""
        if word in self.program.slips and self.variable(word) is None and not self.find(word):
            raise ModelError(self.program.slips[word], self.place())
        self.failures, self.last_cause = self.failures + 1, cause
        self.host.not_run(cause, self.place(), first_hand=not isinstance(fault, Unknown))
        return give_up(self, node, cause)

    def variable(self, name: str) -> Value | None:
        frame = self.frame
        value = frame.table(name).get(name)
        return self.host.result_named(name) if value is None and (frame is self.base or name in frame.linked) else value

    def store(self, name: str, value: Value) -> None:
        frame = self.frame
        table = frame.table(name)
        if table is not frame.variables and isinstance(table.get(name), View):
            table[name].assign([], known(value))
            return
        if name in self.host.setters and (frame is self.base or name in frame.linked):
            self.host.setters[name](known(value))
            return
        table[name] = frame.pinned.get(name, value)
        frame.owned.discard(name)
        if type(value) is not float:
            self.count_memory(value)

    def count_memory(self, value: Value, also_held: Any = None) -> None:
        if self.memory.is_due(value):
            roots, frame = [self.globals, self.files.saved, value, also_held], self.frame
            while frame:
                roots += [frame.variables, frame.function.persistent if frame.function else None]
                frame = frame.caller  # type: ignore[assignment]
            self.memory.check(roots)

    def print(self, text: str) -> None:
        if self.kept.get("captured") is not None:
            self.kept["captured"].append(text)
            return
        room = MAX_PRINTED_CHARACTERS - self._printed
        if room > 0:
            self.host.print(text[:room])
            self._printed += len(text)
            if len(text) >= room:
                self.host.notice(
                    f"what is printed after {MAX_PRINTED_CHARACTERS:,} characters is dropped", self.place()
                )

    def find(self, name: str, neighbours: dict[str, Function] | None = None) -> Function | Builtin | None:
        """As in MATLAB, the user's functions come before the library's."""
        own = (self.frame.neighbours if neighbours is None else neighbours).get(name)
        return own or self.files.function(name) or self.host.function(name) or library_function(name)

    def _required(self, name: str, bare: bool, neighbours: dict[str, Function] | None = None) -> Function | Builtin:
        if callee := self.find(name, neighbours):
            return callee
        if bare and self.tries:
            raise MatlabError(f"'{name}' is undefined", name)
        from difflib import get_close_matches

        kind = "variable or function" if bare else "function"
        nearest = get_close_matches(name, self.frame.variables, 1, 0.75) if self.failures < 100 else []
        hint = "".join(f"; did you mean '{other}'?" for other in nearest)
        raise Missing(f"modc has no {kind} '{name}', and finds no {name}.m{hint}", name)

    def call_named(self, name: str, arguments: list[Node], nargout: int, bare: bool) -> list[Value]:
        callee = self._required(name, bare)
        if isinstance(callee, Function):
            return self.call_function(callee, lenient(self, arguments), nargout, self.frame)
        return self._call_builtin(name, callee, [] if callee.ignores_arguments else listed(self, arguments), nargout)

    def call(self, handle: Value, arguments: list[Value], nargout: int = 1) -> list[Value]:
        """Calls a handle, or a function by its name."""
        if isinstance(handle, str):
            handle = Handle(handle, home=self.frame)
        if not isinstance(handle, Handle):
            raise MatlabError(f"a function is needed here, not {describe(handle)}")
        if handle.name:
            callee = self._required(handle.name, False, handle.home.neighbours)
            if isinstance(callee, Function):
                return self.call_function(callee, arguments, nargout, handle.home)
            return self._call_builtin(handle.name, callee, list(map(known, arguments)), nargout)
        variables = handle.captured | _bound("the anonymous function", handle.inputs, arguments)
        frame = Frame(variables, handle.home.neighbours, None, handle.home, nargin=len(arguments), nargout=nargout)
        with self.inside(frame, self.file):
            return results(self, handle.body, nargout)

    def value_of(self, handle: Value, *arguments: Value) -> Value:
        found = self.call(handle, list(arguments))
        if not found:
            raise MatlabError("the function gives no result")
        return known(found[0])

    @contextmanager
    def inside(self, frame: Frame, file: str) -> Iterator[None]:
        self.clock.check()
        self.memory.check_process()
        if self.depth >= MAX_CALL_DEPTH:
            raise Exhausted(f"calls are nested deeper than the limit of {MAX_CALL_DEPTH}: is a recursion endless?")
        outer = self.frame, self.file, self.at, self.indexing
        self.frame, self.file, self.indexing = frame, file, None
        self.depth += 1
        try:
            yield
        finally:
            self.frame, self.file, self.at, self.indexing = outer
            self.depth -= 1

    def call_function(
        self, function: Function, arguments: list[Value], nargout: int, home: Frame, pinned: bool = False
    ) -> list[Value]:
        if function.inputs is None:
            if arguments or nargout:
                raise MatlabError(f"{function.file} is a script: it takes no arguments and gives no result")
            self._run_script(function)
            return []
        names = [name for name in function.outputs if name != "varargout"]
        if nargout > len(names) and "varargout" not in function.outputs:
            raise MatlabError(f"{function.name} gives {len(names)} results, not {nargout}", function.name)
        variables = _bound(function.name, function.inputs, arguments)
        frame = Frame(variables, function.neighbours, function, self.frame, nargin=len(arguments), nargout=nargout)
        frame.pinned = self.host.pinned if pinned else {}
        if function.parent:
            _share(function, frame, home)
        with self.inside(frame, function.file):
            self._run_body(function)
            found = [self.variable(name) for name in names[: max(1, nargout)]]
            if max(1, nargout) > len(names) and is_cell(rest := known(self.variable("varargout"))):
                found += items(rest)[: max(1, nargout) - len(names)]
        if not nargout and found and found[0] is None:
            return []
        unset = f"{function.name} does not set its result"
        return [
            value.copy() if isinstance(value, View) else self._unset(f"{unset} '{name}'") if value is None else value
            for name, value in zip([*names, *[""] * len(found)], found, strict=False)
        ]

    def _unset(self, message: str) -> ModelError:
        if self.tries:
            raise MatlabError(message)
        return ModelError(message, self.place())

    def _run_body(self, function: Function) -> None:
        jump = self.block(function.body)
        if isinstance(jump, Doubt):
            give_up_function(self, function, jump.cause)

    def _run_script(self, script: Function) -> None:
        frame, neighbours = self.frame, self.frame.neighbours
        frame.neighbours = neighbours | script.neighbours
        try:
            with self.inside(frame, script.file):
                self._run_body(script)
        finally:
            frame.neighbours = neighbours

    def _call_builtin(self, name: str, builtin: Builtin, arguments: list[Value], nargout: int) -> list[Value]:
        try:
            found = (
                builtin.run(Call(self, name, nargout), *arguments) if builtin.in_context else builtin.run(*arguments)
            )
        except RecursionError:
            raise
        except _REFUSALS:
            given = ", ".join(map(describe, arguments[:6])) or "no arguments"
            raise CannotRun(f"modc cannot run {name} with {given}", name) from None
        if not isinstance(found, tuple):
            found = () if found is None else (found,)
        if len(found) < nargout:
            raise CannotRun(f"modc's {name} gives {len(found)} result{'s' * (len(found) != 1)}, not {nargout}", name)
        return [simplest(value) for value in found[: max(1, nargout)]]


def _bound(name: str, inputs: Sequence[str], arguments: list[Value]) -> dict[str, Value]:
    if inputs and inputs[-1] == "varargin":
        rest = arguments[len(inputs) - 1 :]
        return dict(zip(inputs[:-1], arguments, strict=False)) | {
            "varargin": cell(rest, (min(1, len(rest)), len(rest)))
        }
    if len(arguments) > len(inputs):
        raise MatlabError(f"{name} takes at most {len(inputs)} arguments, not {len(arguments)}", name)
    return dict(zip(inputs, arguments, strict=False))


def _share(function: Function, frame: Frame, home: Frame | None) -> None:
    """Ties a nested function's variables to those of the call that it stands in."""
    while home and home.function is not function.parent:
        home = home.caller
    if not home:
        raise CannotRun(f"the nested function {function.name} is called from outside its parent")
    frame.linked = {name: home.table(name) for name in function.shared}
    home.owned.clear()
