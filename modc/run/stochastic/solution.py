"""From the state of a run to its decision rule, and from each way that can fail to what the user is told."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import Place, SolveError, listing
from modc.core.evaluator import evaluator_of
from modc.core.linearisation import held_on_bounds
from modc.numerics.arrays import Array
from modc.run.notices import error_at, notice
from modc.run.paths.schedule import starting_table
from modc.run.state import RunState
from modc.run.steady.search import static_problem
from modc.solvers.paths.diagnosis import static_dependence
from modc.solvers.perturbation.first_order import Inexact, NoUniqueSolution, first_order_rule, verify
from modc.solvers.perturbation.local_model import LocalModel, local_model
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.stability import Decomposition
from modc.solvers.perturbation.stationary import StationaryPart, stationary_part

#: The time grows with the cube of the number of variables, and the memory with its square.
MAX_VARIABLES = 10_000
DISCOUNT = "optimal_policy_discount_factor"


class Unstable(SolveError):
    """Naming the roots takes longer than the solve, so it waits until the error is known to reach the user."""

    found: Decomposition
    local: LocalModel

    def explained(self) -> SolveError:
        from modc.solvers.perturbation.determinacy import telling_roots

        lines = [self.message, *telling_roots(self.found, self.local.name)]
        return SolveError("\n".join(lines), Place(self.file or "", self.line))


@dataclass(frozen=True, eq=False)
class Solution:
    #: The level of the model's own steady state.
    level: Array
    local: LocalModel
    rule: Rule
    #: From independent standard normal draws to the shocks, and the shock that each draw belongs to.
    factor: Array
    drawn: Array
    pruning: bool
    #: Which variables are in logs, and the rule as it was before they were.
    logged: Array
    in_levels: Rule
    #: A root this near the unit circle is a unit root.
    margin: float

    @property
    def steady_state(self) -> Array:
        return self.in_own_units(self.local.steady_state)

    def in_own_units(self, values: Array) -> Array:
        return np.where(self.logged, np.log(values), values) + 0.0

    @cached_property
    def stationary(self) -> StationaryPart:
        return stationary_part(self.rule, self.factor, self.margin)


def expanded_model(state: RunState, level: Array, at: At, announced: int = 0) -> LocalModel:
    held = held_on_bounds(evaluator_of(state.model), level, static_problem(state, level).pairs)
    local = local_model(state.model, level, held, announced)
    if local.form.size > MAX_VARIABLES:
        size = f"with its longer leads and lags the model has {local.form.size:,} variables"
        raise error_at(state, f"{size}, and the limit for a decision rule is {MAX_VARIABLES:,}", at)
    for row in [*local.form.rows[~np.isfinite(local.form.values)], *np.nonzero(~np.isfinite(local.impact))[0]]:
        raise _not_smooth(state, local, row, 1, at)
    return local


def solved(state: RunState, level: Array, local: LocalModel, factor: Array, order: int, at: At) -> Solution:
    """At a lower order than asked for if the model's higher derivatives are all zero."""
    drawn = np.flatnonzero(factor.any(axis=1))
    if local.perturbation.instruments:
        rule = _under_discretion(state, local, at)
    else:
        rule = decision_rule(state, local, factor[:, drawn], order, at)
    logged, in_levels = np.zeros(local.form.size, dtype=bool), rule
    if state.options.get("loglinear") and rule.order == 1:
        logged = _logged(state, local, at)
        scale = np.where(logged, local.steady_state, 1.0)
        by_column = np.append(scale[rule.states], np.ones(len(local.shocks)))
        rule = Rule(rule.states, np.where(logged, 1.0, rule.units), rule.linear * by_column / scale[:, None])
    margin = max(abs(_threshold(state) - 1), 1e-9)
    pruning = bool(state.options.get("pruning")) and rule.order > 1
    return Solution(level, local, rule, factor[:, drawn], drawn, pruning, logged, in_levels, margin)


def decision_rule(state: RunState, local: LocalModel, factor: Array, order: int, at: At) -> Rule:
    curved = order > 1 and any(len(places[0]) for _, places in local.perturbation.higher[:1])
    if order > local.perturbation.order:
        message = f"order {order} is asked for where modc cannot see it in advance: write stoch_simul(order = {order})"
        raise error_at(state, message, at)
    if not curved:
        return _first_order(state, local, at)
    from modc.solvers.perturbation.derivatives import Derivatives, NotSmooth
    from modc.solvers.perturbation.higher_order import MAX_COEFFICIENTS, coefficient_count, higher_order_rule

    try:
        derivatives = Derivatives(local, order)
    except NotSmooth as fault:
        raise _not_smooth(state, local, fault.row, fault.order, at) from None
    if derivatives.curvatures and (count := coefficient_count(local, order)) > MAX_COEFFICIENTS:
        size = f"{local.form.size:,} variables, {len(local.states):,} states and {len(local.shocks):,} shocks"
        limit = f"{count:,} coefficients, and the limit is {MAX_COEFFICIENTS:,}"
        raise error_at(state, f"for {size}, a rule of order {order} has {limit}: lower the order", at)
    rule = _first_order(state, local, at)
    if not derivatives.curvatures:
        return rule
    try:
        rule = higher_order_rule(local, rule, derivatives, factor, order)
        if all(np.isfinite(part).all() for part in rule.polynomial().by_degree):
            return rule
    except np.linalg.LinAlgError:
        pass
    reason = "a forward-looking root is 1, so the effect of risk has no bound"
    raise SolveError(f"the model has no rule of order {order}: {reason}. Use order = 1", state.model.place(at))


def _threshold(state: RunState) -> float:
    return state.options.get("qz_criterium") or 1 + 1e-6


def _first_order(state: RunState, local: LocalModel, at: At) -> Rule:
    try:
        return first_order_rule(local.form, local.impact, local.steady_state, _threshold(state))
    except Inexact as fault:
        raise _inexact(state, local, fault, at) from None
    except NoUniqueSolution as fault:
        found = fault.decomposition
    if found is None:
        level = np.delete(local.level, np.arange(len(state.model.endogenous), local.evaluator.size))
        cause = static_dependence(static_problem(state, level), level)
        message = "the linearised model is singular, so it does not determine every variable"
        raise SolveError(message + f": {cause}" * bool(cause), state.model.place(at))
    headline = f"the model has no unique stable solution, as the Blanchard-Kahn conditions fail: {found.check.verdict}"
    error = Unstable(headline, state.model.place(at))
    error.found, error.local = found, local
    raise error


def _inexact(state: RunState, local: LocalModel, fault: Inexact, at: At) -> SolveError:
    row = local.evaluator.describe(fault.row) if fault.row < local.evaluator.size else local.name(fault.row)
    message = f"the rule that was found misses {row} by {fault.misfit:.1e} of its terms, so it is not reported"
    return SolveError(f"{message}: the linearised model is nearly singular", state.model.place(at))


def _not_smooth(state: RunState, local: LocalModel, row: int, order: int, at: At) -> SolveError:
    kind = {1: "", 2: "second ", 3: "third "}[order]
    message = f"{local.evaluator.describe(row)} has no finite {kind}derivative at the steady state"
    return SolveError(f"there is no decision rule: {message}", state.model.place(at))


def _under_discretion(state: RunState, local: LocalModel, at: At) -> Rule:
    from modc.solvers.perturbation.discretion import NoEquilibrium, discretionary_rule

    stand_ins = len(state.model.endogenous) - 1 - np.arange(len(local.perturbation.instruments))
    binding = ~np.isin(np.arange(local.form.size), stand_ins)
    rounds = int(state.options.get("discretion_maxit", 0)) + 20_000
    try:
        rule = discretionary_rule(local, binding, state.parameters[DISCOUNT], rounds)
        constraints = local.form._replace(values=local.form.values * binding[local.form.rows])
        verify(rule, constraints, local.impact * binding[:, None])
    except (NoEquilibrium, np.linalg.LinAlgError) as fault:
        raise SolveError(f"no policy under discretion was found: {fault}", state.model.place(at)) from None
    except Inexact as fault:
        raise _inexact(state, local, fault, at) from None
    if (largest := np.abs(np.linalg.eigvals(rule.transition)).max(initial=0)) > _threshold(state):
        message = f"the policy that was found under discretion is explosive, with a root of modulus {largest:.6g}"
        raise SolveError(message, state.model.place(at))
    return rule


def _logged(state: RunState, local: LocalModel, at: At) -> Array:
    symbols, positive = np.array([symbol for symbol, _ in local.carried]), local.steady_state > 0
    own = [local.evaluator.index[name] for name in reported_names(state) if not _is_multiplier(state, name)]
    if names := [local.name(variable) for variable in own if not positive[variable]]:
        message = f"loglinear needs positive steady states, and {listing(names)} {'have' if names[1:] else 'has'} none"
        raise error_at(state, message, at, "loglinear")
    return np.isin(symbols, own)


def _is_multiplier(state: RunState, name: str) -> bool:
    planner = evaluator_of(state.model).equations.planner
    return planner is not None and name in planner.multipliers


def reported_names(state: RunState) -> list[str]:
    hidden = evaluator_of(state.model).equations.auxiliaries
    return [name for name in state.model.endogenous if name not in hidden]


def listed_rows(state: RunState, names: tuple[str, ...], at: At) -> tuple[list[str], Array]:
    """The variables that a command lists, or all, and their rows in the rule."""
    known, evaluator = reported_names(state), evaluator_of(state.model)
    if strangers := [name for name in names if name not in known]:
        prices = [name for name in known if _is_multiplier(state, name)]
        notice(state, f"there is no variable {listing(strangers)}: the multipliers are called {listing(prices)}", at)
    chosen = [name for name in names if name in known] or known
    return chosen, np.array([evaluator.index[name] for name in chosen], dtype=int)


def starting_values(state: RunState, solution: Solution, at: At) -> Array:
    """Each variable's distance from the steady state in period 0: as histval has it, or else none."""
    local, experiment, evaluator = solution.local, state.experiment, evaluator_of(state.model)
    values = local.steady_state
    if experiment.history is not None or experiment.history_file:
        if experiment.blocked:
            raise experiment.blocked
        bare = replace(state, experiment=replace(experiment, initial=None, path_file=None))
        table = starting_table(bare, evaluator, 0, solution.level[: evaluator.variable_count])
        for variable, (symbol, shift) in enumerate(local.carried):
            row = evaluator.index.get(local.evaluator.names[symbol])
            if row is not None and -evaluator.lags < shift <= 0:
                values[variable] = table[row, evaluator.lags - 1 + shift]
    distances = solution.in_own_units(values) - solution.steady_state
    for variable in np.flatnonzero(~np.isfinite(distances)).tolist():
        raise error_at(state, f"under loglinear, histval has to give '{local.name(variable)}' a positive value", at)
    return distances
