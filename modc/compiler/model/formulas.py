"""The assignments of `steady_state_model`."""

from __future__ import annotations

from modc.compiler.model.data import Helper, MatlabValue
from modc.compiler.model.scope import ENDOGENOUS, PARAMETER, Scope
from modc.compiler.syntax.expressions import Expr, Matlab, Name, Parameter, Variable
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.statements import Statement

#: Holds the results of a function that gives several. No name of MATLAB's starts like it.
_RESULTS = "_results"


def read_formulas(blocks: list[Statement], scope: Scope) -> tuple[tuple[Expr, Expr, Position], ...]:
    #: For each temporary, whether it is a plain number.
    temporaries: dict[str, bool] = {}
    formulas = []

    def assign(name: str, value: Expr, at: Position) -> None:
        target: Expr = Helper(name)
        if name in scope.kinds and name not in scope.removed:
            target = Parameter(name) if scope.require(name, at, ENDOGENOUS, PARAMETER) == PARAMETER else Variable(name)
        else:
            temporaries[name] = not isinstance(value, MatlabValue)
        formulas.append((target, value, at))

    for row in (row for block in blocks for row in block.rows):
        *targets, source = row.terms
        names = [target.name for target in targets if isinstance(target, Name)]
        if len(names) < len(targets) or row.operators[-1] != "=":
            raise SourceError("steady_state_model holds plain assignments, as in k = 1", row.at)
        if len(names) == 1:
            assign(names[0], scope.as_value(source, temporaries), row.at)
            continue
        assign(_RESULTS, scope.as_value(source, temporaries, result_count=len(names)), row.at)
        for number, name in enumerate(names, 1):
            picked = ["index", ["name", _RESULTS], [["{", [["number", float(number)]]]]]
            assign(name, scope.as_value(Matlab(f"{_RESULTS}{{{number}}}", picked), temporaries), row.at)
    return tuple(formulas)
