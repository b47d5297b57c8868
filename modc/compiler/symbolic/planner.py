"""A planner's first-order conditions in discrete time, added to the model as ordinary equations.

The Lagrangian of period t is the objective, plus a multiplier times (right - left) for each equation, plus a
multiplier times the slack of each inequality. Multipliers are in current value.
"""

from __future__ import annotations

import re
from dataclasses import replace

from modc.compiler.model.data import PLANNER_DISCOUNT, Bound, Constraint, Equation, Model, Planner, Symbol, unused_name
from modc.compiler.model.moving_bounds import moves
from modc.compiler.symbolic.derivatives import differentiate
from modc.compiler.symbolic.dynare_variables import wants_every_multiplier
from modc.compiler.symbolic.finite_horizon import with_undated_objective
from modc.compiler.symbolic.games import in_equilibrium
from modc.compiler.syntax.expressions import (
    ONE,
    ZERO,
    Call,
    Expr,
    Local,
    Negate,
    Number,
    Operation,
    Parameter,
    Reciprocal,
    Variable,
    add,
    is_call,
    multiply,
    power,
    shifted,
    subtract,
    variables_in,
    walk,
)
from modc.compiler.syntax.source import Position, SourceError

MAX_EXPANDED_NODES = 200_000


def with_planner_conditions(model: Model) -> Model:
    assert model.planner and model.objective is not None
    at = model.objective.at or model.equations[0].at
    for variable in variables_in(model.objective):
        if variable.shift > 0:
            raise SourceError("planner_objective takes no lead: define a variable for it in the model", variable.at)
    processes = {} if wants_every_multiplier(model) else _processes(model)
    model = with_undated_objective(model, {symbol.name for symbol in model.endogenous} - set(processes))
    assert model.planner and model.objective is not None
    choices = {symbol.name: symbol for symbol in model.endogenous if symbol.name not in processes}
    derivation = _Derivation(model, set(choices))
    derivation.add_term(ONE, model.objective, at)

    multipliers: dict[str, int] = {}
    for index, equation in enumerate(model.equations):
        if equation.bound:
            raise SourceError("in a planner's problem, a bound belongs in a constraints block", equation.at)
        if index not in processes.values():
            subject = equation.name or (equation.left.name if isinstance(equation.left, Variable) else f"eq{index + 1}")
            price = derivation.multiplier(subject, equation.name or equation.label, equation.at)
            derivation.add_term(price, subtract(equation.right, equation.left), equation.at)
            multipliers[price.name] = index

    slacks: dict[str, Equation] = {}
    slackness: list[Equation] = []
    for number, constraint in enumerate(model.constraints, 1):
        slack = subtract(constraint.larger, constraint.smaller)
        bound = _plain_bound(constraint, set(choices), model.freed)
        subject = f"{bound.variable}_{'max' if bound.lower is None else 'min'}" if bound else f"constraint{number}"
        price = derivation.multiplier(constraint.name or subject, constraint.text, constraint.at)
        derivation.add_term(price, slack, constraint.at)
        label = f"the constraint {constraint.text}"
        [slack] = in_equilibrium([slack])
        slacks[price.name] = Equation(slack, ZERO, constraint.at, label, constraint.text)
        multipliers[price.name] = len(model.equations) + len(choices) + len(slackness)
        # A plain bound is put on the variable itself, which then sits on it to the last digit.
        left = slack if not bound else Negate((price,)) if bound.lower is None else price
        bound = bound or Bound(price.name, ZERO, None, constraint.text, "constraints")
        slackness.append(
            Equation(left, ZERO, constraint.at, label, f"{constraint.text}  ⟂  {price.name} >= 0", None, bound)
        )

    conditions = []
    for name, symbol in choices.items():
        if name not in derivation.terms:
            raise SourceError(f"the planner's choice of '{name}' changes nothing, so nothing determines it", symbol.at)
        [condition] = in_equilibrium([add(derivation.terms[name])])
        conditions.append(Equation.derived(condition, ZERO, at, f"the condition for {name}"))
    laws = [
        replace(law, left=in_equilibrium([law.left])[0], right=in_equilibrium([law.right])[0])
        for law in model.equations
    ]
    everything = [model.objective, *(law.residual for law in model.equations)]
    everything += [side for constraint in model.constraints for side in (constraint.larger, constraint.smaller)]
    return replace(
        model,
        endogenous=(*model.endogenous, *derivation.symbols),
        equations=(*laws, *conditions, *slackness),
        objective=in_equilibrium([model.objective])[0],
        planner=Planner(
            model.planner.discount,
            {name: index for index, name in enumerate(choices, len(laws))},
            multipliers,
            slacks,
            game=any(is_call(node, "others") for node in walk(*everything)),
            linear=tuple(derivation.linear),
        ),
    )


def _processes(model: Model) -> dict[str, int]:
    """The variables that follow from their own past whatever the planner does, each with its equation."""
    endogenous = {symbol.name for symbol in model.endogenous}
    held = [[found for found in variables_in(law.residual) if found.name in endogenous] for law in model.equations]
    processes: dict[str, int] = {}
    while True:
        known = len(processes)
        for index, variables in enumerate(held):
            open_ones = [variable for variable in variables if variable.name not in processes]
            if len({variable.name for variable in open_ones}) == 1 and max(v.shift for v in open_ones) == 0:
                processes[open_ones[0].name] = index
        if len(processes) == known:
            return processes


def _plain_bound(constraint: Constraint, choices: set[str], freed: tuple[str, ...]) -> Bound | None:
    for side, other in ((constraint.larger, constraint.smaller), (constraint.smaller, constraint.larger)):
        if (
            isinstance(side, Variable)
            and side == Variable(side.name)
            and side.name in choices
            and not moves(other, freed)
        ):
            lower, upper = (other, None) if side is constraint.larger else (None, other)
            return Bound(side.name, lower, upper, constraint.text, constraint.origin)
    return None


class _Derivation:
    def __init__(self, model: Model, choices: set[str]) -> None:
        self._choices = choices
        self._taken = {symbol.name for symbol in model.symbols}
        self.symbols: list[Symbol] = []
        self.linear: list[str] = []
        self.terms: dict[str, list[Expr]] = {}

    def multiplier(self, subject: str, described: str, at: Position) -> Variable:
        name = unused_name("shadow_" + re.sub(r"\W+", "_", subject, flags=re.ASCII).strip("_"), self._taken)
        self._taken.add(name)
        self.symbols.append(Symbol(name, at, None, f"shadow price of {described}"))
        return Variable(name)

    def add_term(self, price: Expr, expression: Expr, at: Position) -> None:
        """What price times expression, in all periods, adds to the condition of each variable in it."""
        if _expanded_size(expression, {}) > MAX_EXPANDED_NODES:
            raise SourceError(f"with its local variables written out, this has over {MAX_EXPANDED_NODES:,} terms", at)
        dated = [found for found in variables_in(expression) if found.name in self._choices and not found.steady]
        slopes = differentiate(expression, dated)
        # A step has no slope, and yet is not linear.
        curved = [*slopes, *(node for node in walk(expression) if isinstance(node, Call))]
        if isinstance(price, Variable) and not any(found.name in self._choices for found in variables_in(*curved)):
            self.linear.append(price.name)
        for variable, slope in zip(dated, slopes, strict=True):
            if slope != ZERO:
                discount = power(Parameter(PLANNER_DISCOUNT), Number(float(abs(variable.shift))))
                weight = Reciprocal((discount,)) if variable.shift > 0 else discount
                term = multiply([weight, shifted(price, -variable.shift), shifted(slope, -variable.shift)])
                self.terms.setdefault(variable.name, []).append(term)


def _expanded_size(node: Expr, sizes: dict[Local, int]) -> int:
    if isinstance(node, Local) and node in sizes:
        return sizes[node]
    size = 1 + sum(_expanded_size(operand, sizes) for operand in node.operands) if isinstance(node, Operation) else 1
    if isinstance(node, Local):
        sizes[node] = size
    return size
