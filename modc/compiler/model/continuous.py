"""A continuous-time model sorted into states with their rates, controls, and variables that others define."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from modc.compiler.model.data import PLANNER_DISCOUNT, Constraint, Equation, Model
from modc.compiler.syntax.expressions import (
    ZERO,
    Call,
    Expr,
    Local,
    Negate,
    Sum,
    Variable,
    is_call,
    rewriter,
    variables_in,
    walk,
)
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.writing import as_text
from modc.core.plurals import counted


class Row(NamedTuple):
    """An expression and its origin. As a condition it is zero, or without `equality` zero or more."""

    expression: Expr
    text: str
    at: Position
    equality: bool = True
    #: For a plain bound: the variable, and 1 for a lower bound or -1 for an upper one.
    bound: tuple[str, int] | None = None
    #: Whether it holds at time 0 alone, and the state whose start it gives, if it does.
    initial: bool = False
    starts: str | None = None


@dataclass(frozen=True)
class Dynamics:
    """No expression holds dot() any more: a rate is either a Local or a control with the name `dot(x)`."""

    states: tuple[str, ...]
    controls: tuple[str, ...]
    rates: tuple[Row, ...]
    #: The equations that define nothing explicitly, and then the constraints.
    conditions: tuple[Row, ...]
    definitions: Mapping[str, Local]
    #: Both are there if the model has a planner, and neither otherwise.
    payoff: Row | None
    terminal_payoff: Row | None
    terminal_conditions: tuple[Row, ...]

    @property
    def variables(self) -> tuple[str, ...]:
        return self.states + self.controls

    @property
    def along_path(self) -> list[Row]:
        return [*self.rates, *self.conditions, *filter(None, [self.payoff])]

    @property
    def at_horizon(self) -> list[Row]:
        return [*self.terminal_conditions, *filter(None, [self.terminal_payoff])]


def dynamics_of(model: Model) -> Dynamics:
    """Raises SourceError for a model that is not well posed."""
    in_planner = [side for row in model.constraints for side in (row.larger, row.smaller)] + [model.objective or ZERO]
    at_horizon = [side for row in model.terminal_constraints for side in (row.larger, row.smaller)]
    everything = [equation.residual for equation in model.equations] + in_planner + at_horizon
    states = _states_in(model, [*everything, model.terminal_objective or ZERO])
    rate_names = [f"dot({state})" for state in states]
    named_rates = rewriter(lambda node: Variable(as_text(node), at=node.at) if is_call(node, "dot") else node)

    # What the planner values or is constrained by stays an unknown, and so keeps its guess and its bounds.
    kept = {variable.name for variable in variables_in(*map(named_rates, in_planner))}
    free = [symbol.name for symbol in model.endogenous if symbol.name not in states]
    explicit = _explicit_equations(model.equations, rate_names, set(free) - kept, named_rates)
    defined: dict[str, Local] = {}

    def put_in(node: Expr) -> Expr:
        if not isinstance(node, Variable) or node.name not in explicit:
            return node
        if node.name not in defined:
            defined[node.name] = Local((with_definitions(explicit[node.name][1]),), node.name)
        return defined[node.name]

    with_definitions = rewriter(put_in)

    def resolved(expression: Expr) -> Expr:
        return with_definitions(named_rates(expression))

    controls = tuple(name for name in free + rate_names if name not in explicit)
    used = {id(equation) for equation, _ in explicit.values()}
    first = model.equations[0].at if model.equations else model.endogenous[0].at
    rates = [
        Row(with_definitions(explicit[name][1]), explicit[name][0].text, explicit[name][0].at)
        if name in explicit
        else Row(Variable(name), name, first)
        for name in rate_names
    ]
    equations = [Row(resolved(each.residual), each.text, each.at) for each in model.equations if id(each) not in used]

    def condition(constraint: Constraint) -> Row:
        larger, smaller = resolved(constraint.larger), resolved(constraint.smaller)
        bound = None if constraint.equality else _plain_bound(larger, smaller, {*states, *controls})
        slack = larger if smaller == ZERO else Sum((larger, Negate((smaller,))))
        return Row(slack, constraint.name or constraint.text, constraint.at, constraint.equality, bound)

    def payoff(keyword: str, expression: Expr | None) -> Row | None:
        if model.objective is None and model.terminal_objective is None:
            return None
        expression = expression or ZERO
        at = next((node.at for node in walk(expression) if node.at), first)
        return Row(resolved(expression), f"{keyword} {as_text(expression)}", at)

    dynamics = Dynamics(
        states,
        controls,
        tuple(rates),
        (*equations, *map(condition, model.constraints)),
        {name: local for name in free if isinstance(local := put_in(Variable(name)), Local)},
        payoff("planner_objective", model.objective),
        payoff("terminal_objective", model.terminal_objective),
        tuple(condition(constraint)._replace(bound=None) for constraint in model.terminal_constraints),
    )
    _refuse_discrete(model)
    _check_counts(model, dynamics, first)
    _check_commands(model, dynamics)
    return dynamics


def others_in(dynamics: Dynamics) -> list[Expr]:
    """Each use of others() that bears on the planner's choice."""
    rows = dynamics.along_path + dynamics.at_horizon
    return [node for node in walk(*(row.expression for row in rows)) if is_call(node, "others")]


def mentions_time(*expressions: Expr) -> bool:
    return any(isinstance(node, Call) and not node.operands for node in walk(*expressions))


def time_switches(dynamics: Dynamics) -> list[Expr]:
    """The steps along the path whose dates follow from the parameters alone, such as `t >= 5`."""
    steps = [node for node in walk(*(row.expression for row in dynamics.along_path)) if is_step(node)]
    return list(dict.fromkeys(node for node in steps if mentions_time(node) and not _names_in([node])))


def chosen_steps(dynamics: Dynamics) -> list[Row]:
    """The steps that a planner's choice can trip, such as `x > 1`."""
    steps = {
        node: Row(node, as_text(node), node.at or row.at)
        for row in (dynamics.along_path + dynamics.at_horizon if dynamics.payoff else ())
        for node in walk(row.expression)
        if is_step(node) and _names_in([node]).intersection(dynamics.variables)
    }
    return list(steps.values())


def is_step(node: Expr) -> bool:
    return isinstance(node, Call) and node.function in ("<", "<=", ">", ">=", "sign")


def _states_in(model: Model, expressions: Iterable[Expr]) -> tuple[str, ...]:
    endogenous, dotted = [symbol.name for symbol in model.endogenous], set()
    for node in walk(*expressions):
        if isinstance(node, Variable) and node.shift:
            raise SourceError(
                f"{as_text(node)} is a {'lead' if node.shift > 0 else 'lag'}, and a continuous model has none; "
                f"its rate of change is dot({node.name})",
                node.at,
            )
        if isinstance(node, Variable) and node.steady:
            raise SourceError("in a continuous model, steady_state() can be used only in histval", node.at)
        if isinstance(node, Call) and node.function == "dot":
            operand = node.operands[0]
            if not isinstance(operand, Variable) or operand.name not in endogenous:
                raise SourceError(f"dot() takes one endogenous variable, and {as_text(operand)} is not one", node.at)
            dotted.add(operand.name)
    if not dotted:
        at = model.equations[0].at if model.equations else None
        raise SourceError("a continuous model needs a state: a variable x whose rate dot(x) appears in it", at)
    return tuple(name for name in endogenous if name in dotted)


def _explicit_equations(
    equations: Iterable[Equation], rates: list[str], definable: set[str], named_rates: Callable[[Expr], Expr]
) -> dict[str, tuple[Equation, Expr]]:
    """The equations that give a rate or a variable outright, without a circle, and what they give it as."""
    explicit: dict[str, tuple[Equation, Expr]] = {}
    needs: dict[str, set[str]] = {}
    sides = [(equation, named_rates(equation.left), named_rates(equation.right)) for equation in equations]
    candidates = [(equation, left, right, rates) for equation, left, right in sides]
    candidates += [(equation, left, right, list(definable)) for equation, left, right in sides]
    candidates += [(equation, right, left, rates) for equation, left, right in sides]
    taken = set()
    for equation, target, value, allowed in candidates:
        if not isinstance(target, Variable) or target.name not in allowed or target.name in explicit:
            continue
        direct = {variable.name for variable in variables_in(value)}
        reached, pending = set(direct), list(direct)
        while pending:
            further = needs.get(pending.pop(), set()) - reached
            reached |= further
            pending += further
        if id(equation) not in taken and target.name not in reached:
            explicit[target.name], needs[target.name] = (equation, value), direct
            taken.add(id(equation))
    return explicit


def _plain_bound(larger: Expr, smaller: Expr, unknowns: set[str]) -> tuple[str, int] | None:
    for side, limit, sign in ((larger, smaller, 1), (smaller, larger, -1)):
        if isinstance(side, Variable) and side.name in unknowns and not _names_in([limit]) & unknowns:
            return side.name, sign
    return None


def _names_in(expressions: Iterable[Expr]) -> set[str]:
    return {variable.name for variable in variables_in(*expressions)}


def _refuse_discrete(model: Model) -> None:
    for equation in model.equations:
        if equation.bound:
            raise SourceError("a continuous model takes no complementarity tag: use a constraints block", equation.at)
    if discrete := [*model.terminal_conditions, *model.static_equations.values()]:
        raise SourceError("terminal_conditions and [static] equations are for discrete time", discrete[0].at)
    if model.steady_state_model:
        _, _, at = model.steady_state_model[0]
        raise SourceError("a continuous model takes no steady_state_model: give these values in initval", at)
    if model.planner:
        at = next(symbol.at for symbol in model.parameters if symbol.name == PLANNER_DISCOUNT)
        raise SourceError("ramsey_model is for discrete time; here, use optimal_control or saddle_path", at)


def _check_counts(model: Model, dynamics: Dynamics, at: Position) -> None:
    equalities = [row for row in dynamics.conditions if row.equality]
    count = len(model.equations) + sum(row.equality for row in model.constraints)
    variables = len(model.endogenous)
    tally = f"{counted(count, 'equation')} for {counted(variables, 'variable')}"
    if not dynamics.payoff:
        if limits := [*model.constraints, *model.terminal_constraints]:
            raise SourceError("constraints limit a planner's choice, and there is no planner_objective", limits[0].at)
        if count != variables:
            advice = "; add an equation, or a planner_objective to choose by" if count < variables else ""
            raise SourceError(f"the model has {tally}{advice}", at)
    elif count > variables or (count == variables and not any("choose" in each.options for each in model.commands)):
        raise SourceError(f"the model has {tally}, which leaves the planner nothing to choose", dynamics.payoff.at)

    used = _names_in(row.expression for row in dynamics.along_path)
    for symbol in model.endogenous:
        if symbol.name in dynamics.controls and symbol.name not in used:
            raise SourceError(
                f"nothing determines {symbol.name}: no rate, constraint or objective depends on it", symbol.at
            )
    for row in dynamics.at_horizon:
        controls = _names_in([row.expression]).intersection(dynamics.controls)
        if controls and (loose := sorted(controls & _loose_controls(dynamics.controls, equalities))):
            raise SourceError(
                f"`{row.text}` depends on the control {loose[0]}, whose value at a single instant costs nothing; "
                "write it in terms of the states",
                row.at,
            )


def _loose_controls(controls: tuple[str, ...], equalities: list[Row]) -> set[str]:
    """Those that the equations do not tie to the states: some largest matching of the two leaves them out."""
    if not equalities:
        return set(controls)
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_bipartite_matching

    uses = [_names_in([row.expression]) for row in equalities]
    incidence = csr_matrix([[name in names for name in controls] for names in uses])
    partners = maximum_bipartite_matching(incidence, "row").tolist()
    equation_of = {name: equation for name, equation in zip(controls, partners, strict=True) if equation >= 0}
    loose = set(controls) - equation_of.keys()
    # A control that is matched could change places with a loose one in its equation.
    while more := {name for name, equation in equation_of.items() if loose.intersection(uses[equation])} - loose:
        loose |= more
    return loose


def _check_commands(model: Model, dynamics: Dynamics) -> None:
    for command in model.commands:
        if command.action == "forward_path" and dynamics.payoff:
            raise SourceError(
                "a planner looks ahead, so use optimal_control or saddle_path, not forward_path", command.at
            )
        if command.action == "optimal_control" and not dynamics.payoff:
            raise SourceError(
                "optimal_control needs a planner_objective or a terminal_objective; "
                "saddle_path solves a system without a planner",
                command.at,
            )
        if command.action == "optimal_control" and (uses := others_in(dynamics)):
            raise SourceError(
                "optimal_control maximises one objective, and the equilibrium of a game maximises none; "
                "others() needs saddle_path",
                uses[0].at or command.at,
            )
    actions = {command.action for command in model.commands}
    if "saddle_path" in actions and "optimal_control" not in actions:
        at_horizon = list(dynamics.terminal_conditions)
        if dynamics.terminal_payoff and model.terminal_objective is not None:
            at_horizon.insert(0, dynamics.terminal_payoff)
        if at_horizon:
            row = at_horizon[0]
            raise SourceError(f"saddle_path has no last date for `{row.text}` to apply to; use optimal_control", row.at)
