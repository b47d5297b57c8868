"""oo_.dr: the decision rule and the eigenvalues, in Dynare's variables."""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.matlab.values import EMPTY, Value, is_empty, is_numeric, reals
from modc.numerics.arrays import Array
from modc.run.matlab.fields.description import lead_lag_incidence
from modc.run.matlab.fields.kinds import Field, result
from modc.run.matlab.fields.values import own_values
from modc.run.matlab.variables import DynareVariables, Role, variables_of
from modc.run.notices import error_at, failures_at
from modc.run.state import RunState
from modc.run.stochastic.findings import NoRule, RuleFound
from modc.run.stochastic.shocks import checked_factor, stochastic_state
from modc.run.structures import SMOOTHING
from modc.solvers.perturbation.dynare_layout import dynare_rule, rearranged, rule_from_dynare
from modc.solvers.perturbation.rule import Rule

if TYPE_CHECKING:
    from modc.solvers.perturbation.local_model import LocalModel
    from modc.solvers.perturbation.solution import Solution

_COEFFICIENTS = "ghx ghu ghs2 ghxx ghxu ghuu ghxxx ghxxu ghxuu ghuuu ghxss ghuss g_0 g_1 g_2 g_3".split()
_ORDERINGS = "order_var inv_order_var state_var kstate".split()
_RULE = ("ys", *_COEFFICIENTS, *_ORDERINGS)
#: A rule is the model's own if it agrees with it to this share of its largest coefficient. One that Dynare has saved
#: rests on a steady state with about five digits.
_SAME_RULE = 1e-5


def _orderings(state: RunState) -> dict[str, Array]:
    variables = variables_of(state)
    rows = np.argsort(variables.kinds, kind="stable")
    lagged, _, leading = variables.incidence[:, rows]
    numbers, today = lead_lag_incidence(state)[:, rows], 1 + variables.has_lag
    # For each jumper and then each state: its row, its date, and its column of the Jacobian with a lead or a lag.
    jumpers = [(row + 1, today + 1, numbers[-1, row] - len(rows), 0) for row in np.flatnonzero(leading)]
    states = [(row + 1, today, 0, numbers[0, row]) for row in np.flatnonzero(lagged)]
    return {
        "order_var": rows[:, None] + 1,
        "inv_order_var": rows.argsort()[:, None] + 1,
        "state_var": rows[None, lagged] + 1,
        "kstate": np.reshape(jumpers + states, (-1, 4)),
    }


def rows_in(local: LocalModel, variables: DynareVariables) -> Array:
    """For each of Dynare's variables, its row in a rule of modc's; -1 if it has none."""
    row_of = {(local.evaluator.names[symbol], shift): row for row, (symbol, shift) in enumerate(local.carried)}
    return np.array([row_of.get((each.source or "", each.shift), -1) for each in variables.all], dtype=int)


class Layout:
    """From the variables of modc's rule to Dynare's."""

    def __init__(self, variables: DynareVariables, solution: Solution) -> None:
        self.names, self.rows = variables.names, rows_in(solution.local, variables)
        self._signs = np.where(self.rows < 0, np.nan, variables.signs)

    def along(self, array: Array, *axes: int) -> Array:
        """The array with Dynare's variables along these axes."""
        for axis in axes:
            array = np.moveaxis(np.moveaxis(array, axis, -1)[..., self.rows] * self._signs + 0.0, -1, axis)
        return array


def _coefficients(variables: DynareVariables, solution: Solution, rests_in_levels: bool = False) -> dict[str, Array]:
    rows = rows_in(solution.local, variables)
    as_state = {rows[place]: place for place in np.flatnonzero(variables.incidence[0])}
    states = np.array([as_state[row] for row in solution.rule.states], dtype=int)
    rest = solution.local.steady_state if rests_in_levels else solution.steady_state
    steady = np.where(rows < 0, np.nan, variables.signs * rest[rows]) + 0.0
    rule = rearranged(solution.rule, rows, variables.signs, states)
    return {"ys": steady[:, None], **dynare_rule(rule, variables.kinds)}


def all_eigenvalues(variables: DynareVariables, finite: Array, zeros: int = 0) -> Array:
    """One for each state and each jumper, by modulus. `zeros` are those that modc's smaller system lacks."""
    count = int(variables.incidence[0].sum() + variables.incidence[2].sum())
    return np.concatenate([np.zeros(zeros), finite, np.full(count, np.inf)])[:count, None]


def _eigenvalues_of(variables: DynareVariables, solution: Solution) -> Array | None:
    from modc.solvers.perturbation.stability import decompose

    local = solution.local
    if local.perturbation.instruments:
        return None
    return all_eigenvalues(variables, decompose(local.form, local.steady_state, 1 + solution.margin).check.eigenvalues)


def checked_eigenvalues(state: RunState) -> Array:
    """Those of the last check. It takes the shocks as given, so it lacks the zero root of each of their lags."""
    if state.model.households:
        return state.results.checks[-1].eigenvalues[:, None]
    variables = variables_of(state)
    zeros = sum(each.role is Role.EXO_LAG for each in variables.all)
    return all_eigenvalues(variables, state.results.checks[-1].eigenvalues, zeros)


def _replace_rule(state: RunState, fields: dict[str, Any]) -> None:
    """A solve makes oo_.dr anew."""
    held = state.structures.held
    for path in [path for path in held if path.startswith("oo_.dr.")]:
        del held[path]
    orderings = cache(partial(_orderings, state))
    fields = {name: partial(lambda name: orderings()[name], name) for name in _ORDERINGS} | fields
    held |= {f"oo_.dr.{name}": value for name, value in fields.items()}


def _after_rule(state: RunState, found: RuleFound) -> None:
    variables = variables_of(state)
    if state.model.households:
        lacking = ModelError("oo_.dr has no place for the households' states: the rule is in the results")
        at_rest = {"ys": lambda: variables.at_rest(found.solution.level)[:, None]}
        _replace_rule(state, dict.fromkeys((*_ORDERINGS, *_COEFFICIENTS, "eigval"), lacking) | at_rest)
        return
    coefficients = cache(partial(_coefficients, variables, found.solution, found.rests_in_levels))
    fields = {name: partial(lambda name: coefficients().get(name), name) for name in ("ys", *_COEFFICIENTS)}
    _replace_rule(state, fields | {"eigval": partial(_eigenvalues_of, variables, found.solution)})


def _after_failure(state: RunState, failure: NoRule) -> None:
    variables, level, roots = variables_of(state), failure.level, failure.eigenvalues
    fields: dict[str, Any] = {}
    if level is not None:
        fields |= {"ys": lambda: variables.at_rest(level)[:, None], "ghx": EMPTY, "ghu": EMPTY}
    if roots is not None:
        fields["eigval"] = partial(all_eigenvalues, variables, roots)
    _replace_rule(state, fields)


def _after_check(state: RunState, command: str) -> None:
    if state.results.checks and not state.model.continuous:
        eigenvalues = checked_eigenvalues(state)
        state.structures.held["oo_.dr.eigval"] = lambda: eigenvalues


def rule_in(state: RunState, fields: dict[str, Value], order: int) -> tuple[Rule, Array]:
    """The rule that a `dr` holds, in Dynare's variables, and its steady state. Raises ValueError if it holds none."""
    matrices = {name: reals(fields[name]) for name in _RULE if is_numeric(fields.get(name))}
    # At order 3, Dynare's own has no state_var.
    matrices.setdefault("state_var", _orderings(state)["state_var"])
    try:
        return rule_from_dynare(matrices, order), matrices["ys"].reshape(len(matrices["order_var"].flat))
    except (KeyError, IndexError, TypeError) as fault:
        raise ValueError from fault


def _assigned_solution(state: RunState, at: At, exact: bool) -> Solution | None:
    """What a command follows once the file has assigned to oo_.dr."""
    fields = state.workspace.interpreter.globals["oo_"].field("dr").copy()
    for name in _RULE:
        if isinstance(fields.get(name), ModelError):
            raise fields[name]
    if "ghu" not in fields or is_empty(fields["ghu"]) or state.model.perturbation is None:
        return None
    order = 3 if "ghxss" in fields else 2 if "ghs2" in fields else 1
    if exact:
        return _own_solution(state, fields, order, at)
    try:
        return _given_solution(state, *rule_in(state, fields, 1), at)
    except (ValueError, IndexError):
        raise error_at(state, "oo_.dr, as the file has left it, is no rule for this model's variables", at) from None


def _own_solution(state: RunState, fields: dict[str, Value], order: int, at: At) -> Solution:
    from modc.run.steady.search import find_steady_state
    from modc.run.stochastic.solution import rule_problem

    level = find_steady_state(state, at)
    with failures_at(state, at):
        solution = rule_problem(state, level, order).solve(level, checked_factor(state))
    for name, own in _coefficients(variables_of(state), solution).items():
        given = reals(fields[name]) if name in fields and is_numeric(fields[name]) else own
        allowed = _SAME_RULE * max(1.0, np.nanmax(np.abs(own), initial=0))
        if given.size != own.size or (np.abs(given.reshape(own.shape) - own) > allowed).any():
            message = f"oo_.dr.{name} is not that of the model as it stands, and this command follows no other rule"
            raise error_at(state, message, at)
    return solution


def _given_solution(state: RunState, rule: Rule, steady: Array, at: At) -> Solution:
    from modc.run.stochastic.solution import rule_problem
    from modc.solvers.perturbation.solution import Solution

    variables, level, factor = variables_of(state), state.level, checked_factor(state)
    if len(steady) != len(variables.all) or rule.by_shocks.shape[1] != len(factor):
        raise ValueError
    in_logs = variables.in_logs & bool(state.options.get("loglinear"))
    if stochastic_state(state).latest.shows_logs:
        steady = np.where(in_logs, np.exp(steady), steady)
    for name, value in own_values(state, steady).items():
        level[state.values.index[name]] = value
    with failures_at(state, at):
        local = rule_problem(state, level, 1).expanded(level)
    rows = rows_in(local, variables)
    places = np.full(local.form.size, -1)
    places[rows[rows >= 0]] = np.flatnonzero(rows >= 0)
    rule = rearranged(rule, places, variables.signs[places], rows[rule.states])
    drawn, logged = np.flatnonzero(factor.any(axis=1)), in_logs[places] & (places >= 0)
    return Solution(level, local, rule, factor[:, drawn], drawn, False, logged, rule, 0.0)


def _note_assignment(state: RunState) -> None:
    stochastic_state(state).latest.assigned = _assigned_solution


_SOLVE = SMOOTHING | {"stoch_simul"}

FIELDS: dict[str, Field] = {
    **{f"oo_.dr.{name}": result(renewed_by=_SOLVE, changed=_note_assignment) for name in _RULE},
    "oo_.dr.eigval": result(renewed_by=_SOLVE | {"check"}),
}
NEWS: dict[Any, Any] = {RuleFound: _after_rule, NoRule: _after_failure, "check": _after_check}
