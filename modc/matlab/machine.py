"""The state of running MATLAB code: what expressions, statements and the library's functions work on.

They in turn run blocks and call functions, by the abstract methods here. `Interpreter` supplies those.
"""

from __future__ import annotations

import sys
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.errors import ModelError, Place
from modc.matlab.environment import Builtin, Files, Frame, Function, Host, functions_in
from modc.matlab.faults import Exhausted, MatlabError
from modc.matlab.limits import MAX_CALL_DEPTH, MAX_PRINTED_CHARACTERS, Clock, Memory
from modc.matlab.program import Program
from modc.matlab.trees import Node
from modc.matlab.values import Value, known
from modc.matlab.views import View

#: Each level of MATLAB calls takes dozens of Python's.
_PYTHON_DEPTH = 20_000


@dataclass(frozen=True)
class Doubt:
    """A `break`, `continue` or `return` may or may not have been made."""

    cause: ModelError
    returns: bool


#: "break", "continue" or "return", or a doubt whether one of them is made.
Jump = str | Doubt | None


class Machine(ABC):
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
        #: For a function such as `table`: the variable that each argument is, or "".
        self.argument_names: Sequence[str] = ()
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

    def variable(self, name: str) -> Value | None:
        frame = self.frame
        value = frame.table(name).get(name)
        return self.host.result_named(name) if value is None and (frame is self.base or name in frame.linked) else value

    def store(self, name: str, value: Value, is_part: bool = False) -> None:
        """With `is_part`, the value is the old one with an element or a field assigned."""
        frame = self.frame
        table = frame.table(name)
        if table is not frame.variables and isinstance(table.get(name), View):
            table[name].assign([], known(value))
            return
        if name in self.host.setters and (frame is self.base or name in frame.linked):
            self.host.setters[name](known(value))
            return
        if self.host.pins:
            value = self.host.pins.held(frame, name, value, is_part)
        table[name] = frame.pinned.get(name, value)
        frame.owned.pop(name, None)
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

    def value_of(self, handle: Value, *arguments: Value) -> Value:
        found = self.call(handle, list(arguments))
        if not found:
            raise MatlabError("the function gives no result")
        return known(found[0])

    @abstractmethod
    def block(self, statements: list[Node]) -> Jump: ...

    @abstractmethod
    def find(self, name: str, neighbours: dict[str, Function] | None = None) -> Function | Builtin | None: ...

    @abstractmethod
    def call_named(self, name: str, arguments: list[Node], nargout: int, bare: bool) -> list[Value]: ...

    @abstractmethod
    def call_method(self, name: str, arguments: list[Value]) -> list[Value]:
        """Of the first Object among the arguments."""

    @abstractmethod
    def call(self, handle: Value, arguments: list[Value], nargout: int = 1) -> list[Value]: ...

    @abstractmethod
    def call_function(self, function: Function, arguments: list[Value], nargout: int, home: Frame) -> list[Value]: ...
