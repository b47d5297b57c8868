"""The bodies of the generated functions that run the file's commands and its steady_state_model."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from modc.codegen.layout import place_text, wrapped
from modc.codegen.printer import Identifiers, NumpyPrinter
from modc.model.data import Command, Helper, MatlabCall, Model
from modc.syntax.expressions import Expr, Local, Parameter, Text, Variable, variables_in


class CommandCode:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._printer = NumpyPrinter(self._leaf)
        self._temporaries: Identifiers | None = None
        self.command_lines = self._commands()
        self.formula_lines = self._formulas()

    def _commands(self) -> list[str]:
        lines = []
        for scenario, commands in groupby(self._model.commands, lambda command: command.scenario):
            lines += [f"if session.scenario == {scenario!r}:"] * bool(scenario)
            lines += ["    " * bool(scenario) + self._command(command) for command in commands]
        return lines

    def _command(self, command: Command) -> str:
        arguments = [self._value(argument) for argument in command.arguments]
        history = command.action == "set_history" and self._model.continuous
        if history and any(variable.steady for variable in variables_in(command.arguments[-1])):
            arguments[-1] = "lambda steady: " + arguments[-1]
        arguments += [f"{name}={self._value(value)}" for name, value in command.options.items()]
        arguments.append(f"at={place_text(command.at, self._model.file)}")
        return f"session.{command.action}({', '.join(arguments)})"

    def _formulas(self) -> list[str]:
        self._temporaries = Identifiers(("session", "p", "v"))
        lines = []
        for target, value, at in self._model.steady_state_model:
            assert isinstance(target, Variable | Parameter | Helper)
            line = f"session.formula({target.name!r}, {self._value(value)}, at={place_text(at, self._model.file)})"
            lines.append(f"{self._leaf(target)} = {line}" if isinstance(target, Helper) else line)
        return lines

    def _value(self, value: Any) -> str:
        if isinstance(value, Expr):
            return self._printer.write(value)
        if isinstance(value, tuple):
            return wrapped(map(self._value, value), "()")
        if isinstance(value, dict):
            return wrapped((f"{key!r}: {self._value(item)}" for key, item in value.items()), "{}")
        return f"np.{value}".replace("np.-", "-np.") if isinstance(value, float) and value - value != 0 else repr(value)

    def _leaf(self, leaf: Expr) -> str:
        match leaf:
            case Parameter(name=name):
                return f"p[{name!r}]"
            case Variable(name=name):
                later = leaf.steady and self._model.continuous and any(s.name == name for s in self._model.endogenous)
                return f"steady[{name!r}]" if later else f"v[{name!r}]"
            case Helper(name=name):
                return self._temporaries.name(name, name) if self._temporaries else f"matlab[{name!r}]"
            case MatlabCall(function=function, operands=operands):
                return f"matlab.call({', '.join([repr(function), *map(self._value, operands)])})"
            case Text(value=text):
                return repr(text)
        raise AssertionError(leaf)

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
