"""Runs blocks and calls: what a name stands for, and how each kind of function is run."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from modc.core.errors import ModelError
from modc.core.plurals import counted
from modc.matlab.dseries import ONLY_METHODS
from modc.matlab.environment import Frame, Function
from modc.matlab.expressions import lenient, listed, results
from modc.matlab.faults import CannotRun, Exhausted, Fault, MatlabError, Missing, Raised, Unknown
from modc.matlab.library import Builtin, Call
from modc.matlab.library.catalogue import library_function
from modc.matlab.limits import is_large
from modc.matlab.machine import Doubt, Jump, Machine
from modc.matlab.statements import STATEMENTS
from modc.matlab.trees import Node
from modc.matlab.unrun import give_up, give_up_function
from modc.matlab.values import Handle, Value, by_method, cell, describe, is_cell, items, known, simplest
from modc.matlab.views import View

#: Looking for a like name is slow, and a loop may fail in every turn. Three letters in four have to agree.
_MOST_SUGGESTIONS, _LIKE_A_VARIABLE = 100, 0.75
#: How NumPy and SciPy answer arguments that a function of the library was not written for.
_REFUSALS = (TypeError, ValueError, LookupError, ArithmeticError, AttributeError, np.linalg.LinAlgError, RuntimeError)


class Interpreter(Machine):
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
        word = fault.subject if node[0] == "expression" else ""
        if node[0] == "unreadable":
            word = node[4]
        if word in self.program.slips and self.variable(word) is None and not self.find(word):
            raise ModelError(self.program.slips[word], self.place())
        self.failures, self.last_cause = self.failures + 1, cause
        self.host.not_run(cause, self.place(), first_hand=not isinstance(fault, Unknown))
        return give_up(self, node, cause)

    def find(self, name: str, neighbours: dict[str, Function] | None = None) -> Function | Builtin | None:
        """As in MATLAB, the user's functions come before the library's."""
        own = (self.frame.neighbours if neighbours is None else neighbours).get(name)
        in_file = own or self.files.written_script(name) or self.files.function(name)
        return in_file or self.host.function(name) or library_function(name)

    def _required(self, name: str, bare: bool, neighbours: dict[str, Function] | None = None) -> Function | Builtin:
        if callee := self.find(name, neighbours):
            return callee
        if bare and self.tries:
            raise MatlabError(f"'{name}' is undefined", name)
        from difflib import get_close_matches

        kind = "variable or function" if bare else "function"
        candidates = self.frame.variables if self.failures < _MOST_SUGGESTIONS else {}
        nearest = get_close_matches(name, candidates, 1, _LIKE_A_VARIABLE)
        hint = f"; did you mean '{nearest[0]}'?" if nearest else ""
        raise Missing(f"modc has no {kind} '{name}', and finds no {name}.m{hint}", name)

    def call_named(self, name: str, arguments: list[Node], nargout: int, bare: bool) -> list[Value]:
        if name in ONLY_METHODS and arguments and not self.find(name):
            return self.call_method(name, listed(self, arguments))
        callee = self._required(name, bare)
        if isinstance(callee, Function):
            return self.call_function(callee, lenient(self, arguments), nargout, self.frame)
        if callee.measures and arguments and arguments[0][0] == "name":
            # Unlike other readers it keeps no hold of the array, which can go on being changed in place.
            measured = self.variable(arguments[0][1])
            if isinstance(measured, np.ndarray):
                return self._call_builtin(name, callee, [measured, *listed(self, arguments[1:])], nargout)
        if callee.draws:
            return self._call_builtin(
                name, callee, self._as_far_as_known(arguments) if self.host.draws else [], nargout
            )
        values = [] if callee.ignores_arguments else listed(self, arguments)
        if callee.names_arguments and len(values) == len(arguments):
            self.argument_names = [node[1] if node[0] in ("name", "model") else "" for node in arguments]
        try:
            return self._call_builtin(name, callee, values, nargout)
        finally:
            self.argument_names = ()

    def _as_far_as_known(self, arguments: list[Node]) -> list[Value]:
        values = []
        for node in arguments:
            try:
                values += listed(self, [node])
            except Exhausted:
                raise
            except Fault as fault:
                values.append(fault.as_error(self.place()))
        return values

    def call_method(self, name: str, arguments: list[Value]) -> list[Value]:
        def without_method(*_: Value) -> None:
            self._required(name, bare=False)
            raise TypeError

        return self._call_builtin(name, Builtin(without_method), arguments, 1)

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

    def call_function(self, function: Function, arguments: list[Value], nargout: int, home: Frame) -> list[Value]:
        self.files.require_unchanged(function.file)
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
        if function.parent:
            _share(function, frame, home)
        with self.inside(frame, function.file):
            self._run_body(function)
            found = [self.variable(name) for name in names[: max(1, nargout)]]
            if max(1, nargout) > len(names) and is_cell(rest := known(self.variable("varargout"))):
                found += items(rest)[: max(1, nargout) - len(names)]
        if not nargout and found and found[0] is None:
            return []
        for position, value in enumerate(found):
            if value is None:
                found[position] = self._unset(f"{function.name} does not set its result '{names[position]}'")
            elif isinstance(value, View):
                found[position] = value.copy()
        return found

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
        given = [Call(self, name, nargout), *arguments] if builtin.in_context else arguments
        try:
            found = by_method(name, arguments) if nargout <= 1 else None
            if found is None:
                is_watched = builtin.may_be_slow and any(map(is_large, arguments))
                found = self.clock.watched(builtin.run, *given) if is_watched else builtin.run(*given)
        except RecursionError:
            raise
        except _REFUSALS:
            described = ", ".join(map(describe, arguments[:6])) or "no arguments"
            raise CannotRun(f"modc cannot run {name} with {described}", name) from None
        if not isinstance(found, tuple):
            found = () if found is None else (found,)
        if len(found) < nargout:
            raise CannotRun(f"modc's {name} gives {counted(len(found), 'result')}, not {nargout}", name)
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
