"""What follows when a statement cannot be run: whatever it might have changed becomes unknown.

The statement is read, not run, along with the functions and scripts that it calls. A variable that it assigns is
unknown afterwards. Where its effect cannot be told, as with a script that is missing, nothing more may be solved.
A missing function whose result is assigned is taken to change nothing else.
"""

from __future__ import annotations

from itertools import takewhile

from modc.core.errors import ModelError
from modc.matlab.dseries import Dseries
from modc.matlab.environment import Builtin, Function
from modc.matlab.indexing import with_unknown
from modc.matlab.machine import Doubt, Machine
from modc.matlab.trees import Node, literal_text, nodes_in
from modc.matlab.views import View


def give_up(run: Machine, statement: Node, cause: ModelError) -> Doubt | None:
    run.files.doubt_open_files()
    reading = _Reading(run, cause)
    reading.statements([statement], None, in_loop=False)
    return Doubt(cause, "return" in reading.jumps) if reading.jumps else None


def give_up_function(run: Machine, function: Function, cause: ModelError) -> None:
    run.files.doubt_open_files()
    _Reading(run, cause).statements(function.body, None, in_loop=False)


class _Reading:
    """`inside` is the function being read, if it is another than the one that is running."""

    def __init__(self, run: Machine, cause: ModelError) -> None:
        self.run, self.cause = run, cause
        self.jumps: set[str] = set()
        self.seen: set[Function] = set()
        self.assigned: set[str] = set()

    def statements(self, body: list[Node], inside: Function | None, in_loop: bool) -> None:
        for node in body:
            kind = node[0]
            bodies: list[list[Node]] = []
            if kind == "expression":
                self.expression(node[2], inside, stands_alone=True)
            elif kind == "assign":
                self.expression(node[3], inside)
                for target in node[2]:
                    self.target(target, inside)
            elif kind in ("if", "switch"):
                self.expression([test for test, _ in node[-2]] + node[2:-2], inside)
                bodies = [*(part for _, part in node[-2]), node[-1]]
            elif kind == "try":
                bodies = [node[2], node[4]]
            elif kind in ("for", "while", "until"):
                if kind == "for":
                    self.target(["name", node[2]], inside)
                self.expression(node[-2], inside)
                self.statements(node[-1], inside, in_loop=True)
            elif kind in ("break", "continue", "return") and not inside and (kind == "return" or not in_loop):
                self.jumps.add(kind)
            elif kind == "command":
                self.command(*node[3:])
            elif kind == "unreadable":
                self.unreadable(node[3].split(), node[4], inside)
            for part in bodies:
                self.statements(part, inside, in_loop)

    def command(self, effect: str, name: str) -> None:
        if effect == "parameter":
            self.run.host.forget_parameter(name, self.cause)
        elif effect == "solve":
            self.run.host.refuse_solve(self.cause)
        elif effect != "report":
            self.run.host.block(self.cause)

    def unreadable(self, assigned: list[str], word: str, inside: Function | None) -> None:
        for name in assigned:
            self.target(["name", name], inside)
        if word == "~":
            self.run.files.mark_changed("*", "modc runs no shell command")
        # A shell escape, or a value that is only shown, changes no variable.
        if not assigned and not word.startswith(("~", "(", "[", "{", "'", '"')):
            self.called(word, [], inside, stands_alone=True)

    def target(self, node: Node, inside: Function | None) -> None:
        name, steps = (node[1], []) if node[0] == "name" else (node[1][1], node[2])
        self.assigned.add(name)
        if inside and not any(part[0] == "global" and name in part[2].split() for part in nodes_in(inside.body)):
            return
        table = self.run.globals if inside else self.run.frame.table(name)
        fields = [step[1][1] for step in takewhile(lambda step: step[0] == "." and step[1][0] == "text", steps)]
        whole = table.get(name)
        if name in self.run.host.setters:
            self.run.host.block(self.cause)
        elif isinstance(whole, View):
            if not whole.forget(fields, self.cause):
                self.run.host.block(self.cause)
        elif name not in self.run.frame.pinned:
            table[name] = with_unknown(whole, fields, self.cause)
            self.run.frame.owned.pop(name, None)

    def expression(self, root: Node, inside: Function | None, stands_alone: bool = False) -> None:
        calls = {id(node[1]): node for node in nodes_in(root) if node[0] == "index"}
        for node in nodes_in(root):
            if node[0] in ("name", "handle"):
                is_only_shown = stands_alone and node is root
                if isinstance(series := self.run.frame.variables.get(node[1]), Dseries) and not is_only_shown:
                    series.doubt = self.cause
                call = calls.get(id(node), node)
                arguments = call[2][0][1] if call is not node and call[2][0][0] == "(" else []
                self.called(node[1], arguments, inside, stands_alone and call is root)

    def called(self, name: str, arguments: list[Node], inside: Function | None, stands_alone: bool) -> None:
        own = (*(inside.inputs or ()), *self.assigned) if inside else self.assigned
        if name in own or (not inside and self.run.variable(name) is not None):
            return
        callee = self.run.find(name, inside.neighbours if inside else None)
        if isinstance(callee, Builtin):
            self.written(name, callee, arguments)
        if isinstance(callee, Function) and self.run.files.why_unknown(callee.file):
            # Its text is not what would have been run.
            if stands_alone:
                self.run.host.block(self.cause)
        elif isinstance(callee, Function):
            if callee not in self.seen:
                self.seen.add(callee)
                is_script, jumps = callee.inputs is None, set(self.jumps)
                self.statements(callee.body, inside if is_script else callee, in_loop=False)
                self.jumps = jumps
        elif name == "set_param_value" and arguments and arguments[0][0] == "text":
            self.run.host.forget_parameter(arguments[0][1], self.cause)
        elif _reaches_out(callee, stands_alone, inside):
            self.run.host.block(self.cause)

    def written(self, name: str, callee: Builtin, arguments: list[Node]) -> None:
        if name == "fopen" and (len(arguments) < 2 or literal_text(arguments[1]) in ("r", "rt", "rb")):
            return
        given = [self.pattern(argument) for argument in arguments]
        for pattern in callee.written_files([text for text in given if not text.startswith("-")]):
            self.run.files.mark_changed(pattern, f"modc could not run a statement with {name}")

    def pattern(self, node: Node) -> str:
        """What the text may be, with * for what is not written out."""
        if node[0] == "matrix" and len(node[1]) == 1:
            return "".join(map(self.pattern, node[1][0]))
        return literal_text(node) or "*"


def _reaches_out(callee: Builtin | None, stands_alone: bool, inside: Function | None) -> bool:
    if callee is None:
        return stands_alone
    if callee.changes == "variables":
        has_globals = not inside or any(part[0] == "global" for part in nodes_in(inside.body))
        return stands_alone and has_globals
    return callee.changes == "model"
