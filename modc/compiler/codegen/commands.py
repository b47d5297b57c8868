"""The body of the generated function that runs the file's commands."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from typing import Any

from modc.compiler.codegen.layout import place_text, wrapped
from modc.compiler.codegen.printer import Identifiers, NumpyPrinter, comment
from modc.compiler.model.data import Command, Deferred, Helper, Lookup, MatlabValue, Model
from modc.compiler.syntax.expressions import Expr, Local, Operation, Parameter, Variable, variables_in


class CommandCode:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._printer = NumpyPrinter(self._leaf)
        self._temporaries = Identifiers(("session", "p", "v"))
        self.command_lines = self._commands()

    def _commands(self) -> list[str]:
        lines = ["session.use_matlab(MATLAB)"] if self._model.matlab else []
        for scenario, commands in groupby(self._model.commands, lambda command: command.scenario):
            own = self._with_inner_functions(commands)
            lines += _block(f"if session.scenario == {scenario!r}:", own) if scenario else own
        return lines

    def _with_inner_functions(self, commands: Iterable[Command]) -> list[str]:
        """A statement inside a MATLAB block becomes a function, for the interpreter to call."""
        lines = []
        for within, group in groupby(commands, lambda command: command.within):
            own = [self._command(command) for command in group]
            lines += own if within is None else _block(f"def inner_{within}():", own)
        return lines

    def _command(self, command: Command) -> str:
        if command.action == "run_matlab":
            number, inner_count, text = command.arguments
            given = ", ".join([str(number), *(f"inner_{inner}" for inner in range(inner_count))])
            return f"session.run_matlab({given})  # {comment(text, 80)}"
        arguments = [self.value(argument) for argument in command.arguments]
        history = command.action == "set_history" and self._model.continuous
        if history and any(variable.steady for variable in variables_in(command.arguments[-1])):
            arguments[-1] = "lambda steady: " + arguments[-1]
        arguments += [f"{name}={self.value(value)}" for name, value in command.options.items()]
        arguments.append(f"at={place_text(command.at, self._model.file)}")
        return f"session.{command.action}({', '.join(arguments)})"

    def value(self, value: Any) -> str:
        if isinstance(value, Expr):
            return self._printer.write(value)
        if isinstance(value, tuple):
            return wrapped(map(self.value, value), "()")
        if isinstance(value, dict):
            return wrapped((f"{key!r}: {self.value(item)}" for key, item in value.items()), "{}")
        return f"np.{value}".replace("np.-", "-np.") if isinstance(value, float) and value - value != 0 else repr(value)

    def _leaf(self, leaf: Expr) -> str:
        match leaf:
            case Parameter(name=name):
                return f"p[{name!r}]"
            case Variable(name=name):
                later = leaf.steady and self._model.continuous and any(s.name == name for s in self._model.endogenous)
                return f"steady[{name!r}]" if later else f"v[{name!r}]"
            case Helper(name=name):
                return self._temporaries.name(name, name)
            case Deferred(value=value):
                return f"lambda known: {self.value(_unwrapped(value))}"
            case Lookup(method=method, arguments=arguments):
                return f"known.{method}({', '.join(map(self.value, arguments))})"
            case MatlabValue():
                return f"session.matlab_value({self.matlab_arguments(leaf)})"
        raise AssertionError(leaf)

    def matlab_arguments(self, value: MatlabValue) -> str:
        arguments = [repr(value.text), place_text(value.at, self._model.file) if value.at else "None"]
        if value.temporaries is not None:
            arguments.append(self.value({name: Helper(name) for name in value.temporaries}))
        if value.result_count:
            arguments.append(f"result_count={value.result_count}")
        return ", ".join(arguments)

    def bound(self, side: Expr | None, default: str) -> str:
        """A bound of a complementarity condition, in terms of the array of parameters."""
        positions = {symbol.name: index for index, symbol in enumerate(self._model.parameters)}

        def leaf(node: Expr) -> str:
            if isinstance(node, Local):
                return f"({printer.write(node.operands[0])})"
            assert isinstance(node, Parameter)
            return f"p[{positions[node.name]}]"

        printer = NumpyPrinter(leaf)
        return default if side is None else printer.write(side)


def _block(header: str, lines: list[str]) -> list[str]:
    return [header, *(f"    {line}" for line in lines)]


def _unwrapped(node: Expr) -> Expr:
    """A lookup without a method only marks its part as resolved, and would cost a pair of parentheses."""
    if isinstance(node, Lookup) and not node.method:
        return _unwrapped(node.arguments[0])
    return replace(node, operands=tuple(map(_unwrapped, node.operands))) if isinstance(node, Operation) else node
