"""The generated function for steady_state_model.

Plain arithmetic becomes a function of the parameters and the variables alone. With MATLAB in the block, or a
steady-state file, it is a function of the session, which has the interpreter.
"""

from __future__ import annotations

from typing import NamedTuple

from modc.compiler.codegen.commands import CommandCode
from modc.compiler.codegen.layout import place_text, wrapped
from modc.compiler.codegen.printer import NumpyPrinter
from modc.compiler.model.data import Helper, MatlabValue, Model
from modc.compiler.syntax.expressions import Expr, Parameter, Variable, walk


class FormulaCode(NamedTuple):
    lines: list[str]
    is_plain: bool
    #: What the compiled model holds; empty if there are no formulas.
    field: str


def formula_code(model: Model, commands: CommandCode) -> FormulaCode:
    formulas = model.steady_state_model
    has_matlab = any(isinstance(node, MatlabValue) for _, value, _ in formulas for node in walk(value))
    if model.steady_state_file or has_matlab:
        return FormulaCode(_with_session(model, commands), False, "steady_state_model")
    if not formulas:
        return FormulaCode([], False, "")
    printer = NumpyPrinter(_by_name)
    lines = [f"{_by_name(target)} = {printer.write(value)}" for target, value, _ in formulas]
    places = wrapped(place_text(at, model.file) for _, _, at in formulas)
    return FormulaCode(lines, True, f"Formulas(steady_state_model, lines={places})")


def _by_name(leaf: Expr) -> str:
    assert isinstance(leaf, Parameter | Variable | Helper)
    return f"p[{leaf.name!r}]" if isinstance(leaf, Parameter) else f"v[{leaf.name!r}]"


def _with_session(model: Model, commands: CommandCode) -> list[str]:
    lines = []
    if model.steady_state_file and model.steady_state_model:
        lines += ["if session.run_steady_state_file(has_formulas=True):", "    return"]
    elif model.steady_state_file:
        lines.append("session.run_steady_state_file()")
    for target, value, at in model.steady_state_model:
        assert isinstance(target, Variable | Parameter | Helper)
        if isinstance(target, Helper) and isinstance(value, MatlabValue):
            call = f"session.matlab_temporary({commands.matlab_arguments(value)})"
        else:
            call = f"session.formula({target.name!r}, {commands.value(value)}, at={place_text(at, model.file)})"
        lines.append(f"{commands.value(target)} = {call}" if isinstance(target, Helper) else call)
    return lines
