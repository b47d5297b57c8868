"""Checks households that live on a grid: their dates, and the lines that give their grids and shocks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from modc.compiler.model.household_data import Households
from modc.compiler.syntax.expressions import MATRIX, Call, Expr, Variable, is_call, variables_in, walk
from modc.compiler.syntax.source import SourceError

#: For each kind of line: how it is written, and which of its arguments stand in brackets.
_FOR_STATES = {"grid": ("grid(0, 100, 300), with the lowest point, the highest and their number", (False,) * 3)}
_FOR_SHOCKS = {
    "rouwenhorst": ("rouwenhorst(0.9, 0.5, 7), with the persistence, the deviation and the states", (False,) * 3),
    "markov": ("markov([0.2, 1], [0.5, 0.5; 0.04, 0.96]), with the values and the transition matrix", (True, True)),
    "types": ("types([0.94, 0.98], [0.5, 0.5]), with the values and their shares", (True, True)),
}


def with_grids(households: Households, resolve: Callable[[Expr], Expr]) -> Households:
    """The households with the names in their distribution block looked up by `resolve`."""
    if households.is_exact:
        return replace(households, distributions={})
    for root in households.expressions():
        _check_dates(root, households)
    for name, brought in households.newborn.items():
        if name not in households.states:
            raise SourceError(f"no equation holds {name}(-1), so the newborn cannot bring it", brought.at)
    lines = {name: _line(name, given, households, resolve) for name, given in households.distributions.items()}
    return replace(households, distributions=lines)


def _check_dates(root: Expr, households: Households) -> None:
    variables, shocks = ({symbol.name for symbol in group} for group in (households.variables, households.shocks))
    for node in walk(root):
        if isinstance(node, Variable) and node.name in variables and abs(node.shift) > 1:
            advice = f"add a variable that equals {node.name}({'+1' if node.shift > 0 else '-1'})"
            raise SourceError(f"with risk, a household's leads and lags are of one period: {advice}", node.at)
        if isinstance(node, Variable) and node.name in shocks and node.shift not in (0, 1):
            advice = f"for its past, add a variable that equals {node.name}, and give that a grid"
            raise SourceError(f"a household knows only {node.name} and expects {node.name}(+1): {advice}", node.at)


def _line(name: str, given: Expr, households: Households, resolve: Callable[[Expr], Expr]) -> Call:
    is_shock = any(symbol.name == name for symbol in households.shocks)
    if not is_shock and name not in households.states:
        raise SourceError(f"no equation holds {name}(-1), so '{name}' is no state and needs no grid", given.at)
    kinds = _FOR_SHOCKS if is_shock else _FOR_STATES
    if not (isinstance(given, Call) and given.function in kinds):
        forms = " or ".join(f"{kind}(...)" for kind in kinds)
        raise SourceError(f"'{name}' is {'a shock' if is_shock else 'a state'}: write {name} = {forms}", given.at)
    example, in_brackets = kinds[given.function]
    if tuple(is_call(operand, MATRIX) for operand in given.operands) != in_brackets:
        raise SourceError(f"write {name} = {example}", given.at)

    def resolved(node: Expr) -> Expr:
        if not is_call(node, MATRIX):
            return resolve(node)
        if len({len(row.operands) for row in node.operands if is_call(row, MATRIX)}) > 1:
            raise SourceError("the rows of this matrix are not all of one length", node.at)
        return replace(node, operands=tuple(map(resolved, node.operands)))

    line = replace(given, operands=tuple(map(resolved, given.operands)))
    if moving := variables_in(line):
        raise SourceError(f"{given.function} takes numbers and parameters, and not '{moving[0].name}'", given.at)
    return line
