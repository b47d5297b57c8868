"""Keeps a planner with a finite horizon from caring about the period after it.

A lag in the objective would tie the last choice to the payoff of period T + 1, at guessed values. So each lagged choice
becomes a variable of its own. Its equation has a multiplier, and that is zero after period T like all the others.
"""

from __future__ import annotations

from dataclasses import replace

from modc.compiler.model.data import Equation, Model, Symbol, unused_name
from modc.compiler.syntax.expressions import Expr, Variable, substitute, variables_in
from modc.compiler.syntax.writing import as_text


def with_undated_objective(model: Model, choices: set[str]) -> Model:
    assert model.objective is not None
    lagged = [found for found in variables_in(model.objective) if found.name in choices and found.shift < 0]
    if not lagged or not _may_end_without_steady_state(model):
        return model
    taken = {symbol.name for symbol in model.symbols}
    at = model.objective.at or model.equations[0].at
    stand_ins: dict[Expr, Expr] = {}
    definitions: dict[str, Equation] = {}
    for variable in lagged:
        name = unused_name(f"{variable.name}_lag{-variable.shift}", taken)
        stand_ins[variable] = Variable(name)
        definitions[name] = Equation.derived(Variable(name), variable, at, f"{as_text(variable)} in the objective")
    rows = {name: row for row, name in enumerate(definitions, len(model.equations))}
    return replace(
        model,
        endogenous=(*model.endogenous, *(Symbol(name, at) for name in definitions)),
        equations=(*model.equations, *definitions.values()),
        auxiliaries={**model.auxiliaries, **rows},
        objective=substitute(model.objective, stand_ins),
    )


def _may_end_without_steady_state(model: Model) -> bool:
    for command in model.commands:
        if command.action == "steady" and command.scenario is None and command.within is None:
            return False
        if command.action == "perfect_foresight_solver":
            return True
    return False
