"""Faults that show only in the model as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from modc.compiler.model.data import Equation, Model, Symbol
from modc.compiler.syntax.expressions import Expr, is_call, variables_in, walk
from modc.compiler.syntax.source import Position, SourceError
from modc.core.plurals import counted

_CONTINUOUS_ACTIONS = ("optimal_control", "saddle_path", "forward_path")


def check_model(model: Model, at: Position) -> None:
    """`at` is the model block."""
    if not model.endogenous:
        raise SourceError("there are no endogenous variables: declare them with var", at)
    if model.continuous:
        return
    for command in model.commands:
        if command.action in _CONTINUOUS_ACTIONS:
            raise SourceError(f"{command.action} needs model(continuous)", command.at)
    if model.terminal_constraints:
        at = model.terminal_constraints[0].at
        raise SourceError("constraints(terminal) needs model(continuous); here, use terminal_conditions", at)
    _check_planner(model, at)
    _check_counts(model, at)
    _check_terminal_conditions(model)
    bounded = [equation for equation in model.equations if equation.bound]
    counts = Counter(equation.bound.variable for equation in bounded if equation.bound)
    for equation in reversed(bounded):
        if equation.bound and counts[equation.bound.variable] > 1:
            raise SourceError(f"'{equation.bound.variable}' is bounded in two complementarity conditions", equation.at)


def _sides(model: Model) -> list[Expr]:
    return [side for equation in model.equations for side in (equation.left, equation.right)]


def _check_planner(model: Model, at: Position) -> None:
    others = [
        equation.residual for equation in (*model.extras, *model.terminal_conditions, *model.static_equations.values())
    ]
    for node in walk(*others, *([] if model.planner else _sides(model))):
        if is_call(node, "others"):
            raise SourceError("others() belongs in the model or the objective of a ramsey_model problem", node.at)
    if model.planner and model.objective is None:
        raise SourceError("ramsey_model needs a planner_objective", at)
    for constraint in model.constraints:
        if not model.planner:
            raise SourceError("constraints limit a planner: add planner_objective and ramsey_model", constraint.at)
        if constraint.equality:
            raise SourceError("an equality belongs in the model block", constraint.at)


def _check_counts(model: Model, at: Position) -> None:
    roots = _sides(model)
    if model.planner and model.objective:
        roots += [model.objective, *(side for bound in model.constraints for side in (bound.larger, bound.smaller))]
    used = {variable.name for variable in variables_in(*roots)}
    unused = [symbol for symbol in model.endogenous if symbol.name not in used]
    equations = len(model.equations) - len(model.auxiliaries)
    variables = len(model.endogenous) - len(model.auxiliaries)
    counts = f"the model has {counted(equations, 'equation')} for {counted(variables, 'variable')}"
    if unused:
        names = ", ".join(f"'{symbol.name}'" for symbol in unused[:10])
        raise SourceError(f"{counts}, and no equation holds {names}", unused[0].at)
    if model.planner and equations >= variables:
        raise SourceError(f"{counts}, which leaves the planner nothing to choose", at)
    if not model.planner and equations != variables:
        hint = ": add ramsey_model to have the planner's conditions derived" if model.objective else _surplus(model)
        raise SourceError(counts + hint, at)


def _surplus(model: Model) -> str:
    """Names what a best matching of equations to variables leaves over."""
    from scipy.sparse import lil_matrix
    from scipy.sparse.csgraph import maximum_bipartite_matching

    column = {symbol.name: index for index, symbol in enumerate(model.endogenous)}
    incidence = lil_matrix((len(model.equations), len(column)))
    for row, equation in enumerate(model.equations):
        for variable in variables_in(equation.residual):
            if variable.name in column:
                incidence[row, column[variable.name]] = 1
    short = len(model.equations) < len(column)
    matched = maximum_bipartite_matching(incidence.tocsr(), "row" if short else "column")
    left = [index for index, partner in enumerate(matched) if partner < 0][:10]
    if short:
        return "; one way to see it is that none is left for " + ", ".join(model.endogenous[i].name for i in left)
    return "; one way to see it is that no variable is left for " + ", ".join(model.equations[i].label for i in left)


def leading_variables(equations: Iterable[Equation], endogenous: Iterable[Symbol]) -> list[str]:
    ahead = {found.name for found in variables_in(*(equation.residual for equation in equations)) if found.shift > 0}
    return [symbol.name for symbol in endogenous if symbol.name in ahead]


def _check_terminal_conditions(model: Model) -> None:
    conditions = model.terminal_conditions
    leading = leading_variables(conditions, model.endogenous)
    if len(leading) != len(conditions):
        counts = f"{len(conditions)} terminal conditions for {len(leading)} variables with a lead in them"
        raise SourceError(f"there are {counts}: write one for each, as in x(+1) = x", conditions[0].at)
