"""evaluate_planner_objective: the expected discounted sum W = objective + discount E W(+1), as one more variable."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import PLANNER_DISCOUNT, At
from modc.core.evaluator import evaluator_of
from modc.run.notices import error_at, failures_at, notice
from modc.run.state import RunState
from modc.run.steady.start import adopt
from modc.run.stochastic.findings import WelfareFound
from modc.run.stochastic.forecast import last_solution, scheduled_values
from modc.run.stochastic.shocks import stochastic_state
from modc.run.stochastic.skipping import is_skipped
from modc.run.stochastic.solution import rule_problem, starting_values
from modc.solvers.perturbation.local_model import with_welfare
from modc.solvers.perturbation.moments import second_order_mean
from modc.solvers.perturbation.solution import Solution
from modc.solvers.perturbation.stationary import stationary_part


def evaluate_planner_objective(state: RunState, at: At, lacking: str = "", implied: bool = False) -> None:
    """`implied` is for ramsey_policy and discretionary_policy, which say nothing if there is no welfare to give."""
    kept, perturbation = stochastic_state(state).latest, state.model.perturbation
    if (implied and not kept.solution) or is_skipped(state, "evaluate_planner_objective", lacking, at):
        return
    if perturbation is None or perturbation.objective is None:
        raise error_at(state, "evaluate_planner_objective needs ramsey_model or discretionary_policy before it", at)
    if implied and kept.solution:
        # These two commands leave their steady state behind, which stoch_simul does not.
        adopt(state, kept.solution.level)
    discount, solution = float(state.parameters[PLANNER_DISCOUNT]), None
    if state.simulation is not None and state.simulation is not kept.setup_before and not implied:
        if not state.results.paths:
            return
    elif not (solution := last_solution(state, "evaluate_planner_objective", at)):
        return
    if not 0 <= discount < 1:
        if not implied:
            notice(state, f"with planner_discount = {discount:g}, welfare is a sum without a bound", at)
        return
    found = _expected(state, solution, discount, at) if solution else _along_path(state, discount)
    state.results.planner_welfare.append(found | {"printed": not (implied and state.options.get("noprint"))})
    state.structures.news.append(WelfareFound(found))


def _along_path(state: RunState, discount: float) -> dict[str, Any]:
    """The last period is taken to last for ever."""
    from modc.run.paths.plan import stack_for

    assert state.simulation
    stack, planner = stack_for(state, state.simulation.periods), evaluator_of(state.model).equations.planner
    assert planner
    table = state.simulation.table if state.simulation.realised is None else state.simulation.realised
    flows = stack.all_rows(table, state.level)[planner.objective]
    lasting = float(flows[-1] / (1 - discount))
    conditional = flows @ discount ** np.arange(len(flows)) + discount ** len(flows) * lasting
    return {"unconditional": lasting, "conditional": float(conditional)}


def _expected(state: RunState, solution: Solution, discount: float, at: At) -> dict[str, Any]:
    local, order = solution.local, solution.rule.order
    start = starting_values(state, solution, at)
    start = np.where(solution.logged, local.steady_state * np.expm1(start), start)
    if local.perturbation.instruments:
        from modc.solvers.perturbation.discretion import following

        local = following(local, solution.in_levels)
    # A linear rule is exact for a linear model, so a quadratic objective has its exact value at order 2.
    if order == 1 and (local.perturbation.instruments or local.perturbation.linear):
        order = 2
    with failures_at(state, at):
        rule = rule_problem(state, solution.level, order).rule_of(with_welfare(local, discount), solution.factor, order)
    welfare = np.array([-1])
    steady = local.evaluator.static_residuals(local.level)[local.perturbation.objective] / (1 - discount)
    part = stationary_part(rule, solution.factor, solution.margin)
    drifting = np.where(part.has_moments(welfare), 0.0, np.nan)
    unconditional = steady + (second_order_mean(part, welfare) if rule.order > 1 else drifting)[0]

    index, planner = evaluator_of(state.model).index, evaluator_of(state.model).equations.planner
    shocks = [index[name] for name in local.shock_names]
    first_period = scheduled_values(state, solution.level, local.shock_names, 1)[shocks, 0] - solution.level[shocks]
    multipliers = {index[name] for name in planner.multipliers} if planner else set()
    prices = [symbol in multipliers for symbol, _ in local.carried]
    # One start with the multipliers at their steady state, and one with them at zero.
    starts = np.where(prices, np.outer([0.0, -1.0], local.steady_state), start)[:, rule.states]
    conditional = steady + rule.polynomial(welfare)(np.hstack([starts, [first_period] * 2]).T)[0]
    found = {"order": rule.order, "unconditional": float(unconditional), "conditional": float(conditional[0])}
    return found | ({"conditional_with_zero_multipliers": float(conditional[1])} if planner else {})
