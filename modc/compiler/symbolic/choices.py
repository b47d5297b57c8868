"""A planner's choice of parameters, as a problem of optimal control over a fixed horizon.

A chosen parameter is a state that never moves, and whose start is free. A free horizon T is a change of the clock:
after the last date a that has to stay in place, the solver's time t runs to a nominal horizon N, and stands for
    tau = t + (t - a) (T - N)/(N - a).
Rates and the payoff are multiplied by d tau/dt, and payoffs by exp(-r (tau - t)).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from modc.compiler.model.choices import Choices
from modc.compiler.model.continuous import Dynamics, Row, dynamics_of, is_step, mentions_time
from modc.compiler.model.data import Constraint, Equation, Model, Symbol
from modc.compiler.symbolic.continuous import DISCOUNT_RATE
from modc.compiler.syntax.expressions import (
    ONE,
    ZERO,
    Call,
    Expr,
    Local,
    Operation,
    Parameter,
    Variable,
    add,
    multiply,
    negate,
    rewriter,
    subtract,
    variables_in,
)
from modc.compiler.syntax.writing import as_text

_TIME = Call((), "t")
#: Exogenous variables that the runtime sets, in this order. The stretch is 1/(N - a) after a, and 0 before.
_CLOCK = _STRETCH, _ANCHOR, _NOMINAL, _EARLIEST, _LATEST = tuple(
    Variable(f"({name})") for name in ("stretch", "anchor", "nominal", "earliest", "latest")
)


def with_choices(model: Model, choices: Choices) -> tuple[Model, Dynamics, Expr | None]:
    """The widened model, its dynamics, and its horizon in terms of the chosen states if that is free."""
    as_states = rewriter(
        lambda node: (
            Variable(node.name, at=node.at) if isinstance(node, Parameter) and node.name in choices.names else node
        )
    )
    horizon = as_states(choices.horizon) if choices.horizon else None
    surplus = multiply([_STRETCH, subtract(horizon, _NOMINAL)]) if horizon else ZERO
    delay = multiply([surplus, subtract(_TIME, _ANCHOR)])
    on_clock = _Clock(add([_TIME, delay]))
    widened = _widened(model, choices, horizon, lambda expression: on_clock(as_states(expression)))
    dynamics = dynamics_of(widened)

    starts = [
        Row(subtract(Variable(state), as_states(value)), f"{state}(0) = {as_text(value)}", at, starts=state)
        for state, value, at in choices.starts
    ]
    conditions = [_at_start(row) if _is_constant(row, choices) else row for row in dynamics.conditions]
    dynamics = replace(dynamics, conditions=(*conditions, *map(_at_start, starts)))
    if horizon is None:
        return widened, dynamics, None
    speed, discount = add([ONE, surplus]), Call((negate(multiply([DISCOUNT_RATE, delay])),), "exp")
    assert dynamics.payoff and dynamics.terminal_payoff
    dynamics = replace(
        dynamics,
        rates=tuple(_times(rate, speed) for rate in dynamics.rates),
        payoff=_times(dynamics.payoff, speed, discount),
        terminal_payoff=_times(dynamics.terminal_payoff, discount),
    )
    return widened, dynamics, horizon


class _Clock:
    """Puts true time in the place of t. A step keeps t, since its date is one of those that stay in place."""

    def __init__(self, true_time: Expr) -> None:
        self._true_time = true_time
        self._locals: dict[Local, Expr] = {}

    def __call__(self, node: Expr) -> Expr:
        if isinstance(node, Call) and not node.operands:
            return self._true_time
        if not isinstance(node, Operation) or (is_step(node) and not variables_in(node)):
            return node
        if not isinstance(node, Local):
            return replace(node, operands=tuple(map(self, node.operands)))
        if node not in self._locals:
            self._locals[node] = replace(node, operands=(self(node.operands[0]),))
        return self._locals[node]


def _widened(model: Model, choices: Choices, horizon: Expr | None, rewrite: Callable[[Expr], Expr]) -> Model:
    def constraint(row: Constraint) -> Constraint:
        return replace(row, larger=rewrite(row.larger), smaller=rewrite(row.smaller))

    at = choices.at
    equations = [replace(row, left=rewrite(row.left), right=rewrite(row.right)) for row in model.equations]
    equations += [Equation.derived(Call((Variable(name),), "dot"), ZERO, at, name) for name in choices.names]
    window = [(horizon, _EARLIEST), (_LATEST, horizon)] if horizon else []
    return replace(
        model,
        endogenous=(*model.endogenous, *(Symbol(name, at) for name in choices.names)),
        exogenous=(*(Symbol(variable.name, at) for variable in _CLOCK), *model.exogenous),
        equations=tuple(equations),
        objective=model.objective and rewrite(model.objective),
        terminal_objective=model.terminal_objective and rewrite(model.terminal_objective),
        constraints=(
            *map(constraint, model.constraints),
            *(Constraint(larger, smaller, at, "the range of the horizon") for larger, smaller in window),
        ),
        terminal_constraints=tuple(map(constraint, model.terminal_constraints)),
    )


def _is_constant(row: Row, choices: Choices) -> bool:
    """Such a condition would be the same at every point. A bound stays, to keep the search where the model is defined."""
    names = {variable.name for variable in variables_in(row.expression)}
    return not row.bound and bool(names) and names <= set(choices.names) and not mentions_time(row.expression)


def _at_start(row: Row) -> Row:
    return _times(row, Call((_TIME, ZERO), "=="))._replace(initial=True)


def _times(row: Row, *factors: Expr) -> Row:
    return row._replace(expression=multiply([*factors, row.expression]))
