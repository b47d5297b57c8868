"""stoch_simul, which ramsey_policy and discretionary_policy run too: the rule, a simulation, moments and responses."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.evaluator import evaluator_of
from modc.core.failures import Failure
from modc.core.results import ByName, SteadyState
from modc.numerics.arrays import Array
from modc.run.failure_codes import info_of
from modc.run.notices import error_at, explained, notice
from modc.run.state import RunState
from modc.run.steady.search import problem_of, reported, solve_steady_state
from modc.run.stochastic.findings import Listed, MomentsFound, NoRule, ResponsesFound, RuleFound
from modc.run.stochastic.moments import moments_by_name, simulated_moments, theoretical_moments
from modc.run.stochastic.multipliers import in_own_names
from modc.run.stochastic.settings import Settings, updated_settings, whole_number
from modc.run.stochastic.shocks import (
    checked_factor,
    draw_shocks,
    error_variances,
    set_seed,
    stochastic_state,
)
from modc.run.stochastic.simulation import impulse_responses, report_explosion, simulated_sample
from modc.run.stochastic.skipping import is_skipped, skip
from modc.run.stochastic.solution import listed_rows, rule_problem
from modc.solvers.perturbation.failures import NoUniqueSolution
from modc.solvers.perturbation.moments import second_order_mean
from modc.solvers.perturbation.results import Stochastic
from modc.solvers.perturbation.rule import term_names
from modc.solvers.perturbation.simulation import resting_point, simulate
from modc.solvers.perturbation.solution import Solution

HIGHEST_ORDER = 3
#: The accuracy is measured at so many simulated points, after so many periods that are dropped.
_TEST_POINTS, _BURN_IN = 1000, 200
#: The options that keep something off the terminal.
_QUIET = ("noprint", "nofunctions", "nomoments", "nocorr", "nodecomposition")


def stoch_simul(
    state: RunState, names: tuple[str, ...] = (), *, at: At, lacking: str = "", reads_info: bool = False, **options: Any
) -> None:
    """With `reads_info` and noprint, the file deals with a model that has no solution, as Dynare lets it."""
    if state.model.has_households_on_a_grid:
        from modc.run.heterogeneity.responses import stoch_simul_in_sequence_space

        stoch_simul_in_sequence_space(state, names, options | ({lacking: True} if lacking else {}), at)
        return
    kept = stochastic_state(state)
    kept.latest.listed, kept.lacking = names, lacking or kept.lacking
    # The statement sets these two in MATLAB's workspace, over what the file had there.
    for name in ("info", "var_list_"):
        state.workspace.variables.pop(name, None)
    report_solution(state, names, options, reads_info, at)


def report_solution(state: RunState, names: tuple[str, ...], options: dict[str, Any], reads_info: bool, at: At) -> None:
    kept = stochastic_state(state)
    if "simul_seed" in options:
        set_seed(state, whole_number(state, "simul_seed", options.pop("simul_seed"), at, least=0))
    may_fail = reads_info and bool(options.get("noprint", state.options.get("noprint")))
    settings = solve_rule(state, options, at, may_fail)
    solution, news, names = kept.latest.solution, state.structures.news, in_own_names(state.model, names)
    if settings:
        news.append(Listed(names, settings.periods))
    if not (settings and solution):
        return
    _remark_on(state, solution, at)
    listed, rows = listed_rows(state, names, at)
    result = _rule_by_name(solution, settings, listed, rows)
    state.results.stochastic.append(result)
    if not settings.periods:
        moments = theoretical_moments(state, solution, settings, rows, at)
    elif sample := simulated_sample(state, solution, settings, at):
        moments = simulated_moments(state, solution, settings, rows, sample, at)
    else:
        moments = None
    result.moments = moments_by_name(moments, solution, settings, listed, rows)
    result.irfs = impulse_responses(state, solution, settings, listed, rows, at)
    if settings["accuracy"]:
        result.accuracy = _accuracy(state, solution, at)
    news.append(MomentsFound(solution, settings, listed, rows, bool(names), moments, error_variances(state)))
    news.append(ResponsesFound(result.irfs, bool(names)))
    kept.latest.shows_logs = result.loglinear


def solve_rule(state: RunState, options: dict[str, Any], at: At, may_fail: bool) -> Settings | None:
    """Leaves the solution in the state, if there is one. None if nothing was tried."""
    kept = stochastic_state(state).latest
    kept.solution = kept.assigned = kept.info = None
    kept.setup_before = state.simulation
    if is_skipped(state, "stoch_simul", stochastic_state(state).lacking, at):
        return None
    settings = updated_settings(state, options, at)
    if settings.order > HIGHEST_ORDER:
        skip(state, "stoch_simul", f"modc solves up to order {HIGHEST_ORDER}, not {settings.order}", at)
        return None
    level = None
    try:
        level = reported(state, solve_steady_state(state, problem_of(state), at), at)
        factor = checked_factor(state)
        if state.request.dry or state.request.steady_only:
            return None
        solution = rule_problem(state, level, settings.order).solve(level, factor)
    except Failure as failure:
        info = info_of(failure) if may_fail else None
        if info is None:
            raise explained(state, failure, at) from None
        kept.info = info.code
        notice(state, f"for some parameters the model has {info.kind}, which the file reads from info", at)
        eigenvalues = failure.decomposition.check.eigenvalues if isinstance(failure, NoUniqueSolution) else None
        state.structures.news.append(NoRule(level, eigenvalues))
        return settings
    if settings["loglinear"] and solution.rule.order > 1:
        skip(state, "stoch_simul", "loglinear is for order = 1", at)
        return None
    kept.solution, kept.info = solution, 0.0
    state.structures.news.append(RuleFound(solution))
    return settings


def _remark_on(state: RunState, solution: Solution, at: At) -> None:
    local = solution.local
    heeding = "perfect_foresight_solver" if state.model.households else "extended_path"
    bounded = [pair.row for pair in evaluator_of(state.model).equations.pairs]
    for rows, what in ((local.perturbation.kinks, "max, min, abs, sign and comparisons"), (bounded, "bounds")):
        if rows:
            where = listing([local.evaluator.describe(row) for row in rows], 3)
            effect = "have no effect on a local solution, which stays on the side that holds at the steady state"
            notice(state, f"{what} {effect}: see {where}. {heeding} heeds them", at)
    for households in state.model.households:
        if any(case.limits for cases in households.functions.equations for case in cases):
            effect = "bind at the ages at which they do in the steady state, and at no others"
            notice(state, f"in a local solution the bounds of the {households.name} {effect}. {heeding} heeds them", at)
    if not solution.drawn.size:
        notice(state, "no shock has a variance: give one in a shocks block, as in var e; stderr 0.01;", at)


def _rule_by_name(solution: Solution, settings: Settings, listed: list[str], rows: Array) -> Stochastic:
    local, rule, steady = solution.local, solution.rule, solution.steady_state[rows]
    factors = [local.name(variable, -1) for variable in rule.states] + local.shock_names
    coefficients = np.hstack(rule.polynomial(rows).by_degree)
    result = Stochastic(
        order=rule.order,
        steady_state=SteadyState(zip(listed, steady.tolist(), strict=True)),
        rule={"terms": term_names(factors, rule.order), "coefficients": ByName(zip(listed, coefficients, strict=True))},
        pruning=solution.pruning,
        loglinear=bool(solution.logged.any()),
        display={name: True for name in _QUIET if settings[name]}
        | {name: settings[name] for name in ("irf_plot_threshold", "dr_display_tol") if settings[name] is not None},
    )
    if rule.order > 1:
        if solution.pruning or solution.stationary.drift.size:
            distances = second_order_mean(solution.stationary, rows, variance_counts=False)
        else:
            distances = resting_point(rule, rows)
        result.stochastic_steady_state = SteadyState(zip(listed, (steady + distances).tolist(), strict=True))
    return result


def _accuracy(state: RunState, solution: Solution, at: At) -> dict[str, Any]:
    from modc.solvers.perturbation.accuracy import equation_errors

    local, rule = solution.local, solution.rule
    if state.model.households:
        raise error_at(state, "modc has no option accuracy for a model with households", at)
    if local.perturbation.instruments:
        raise error_at(state, "accuracy measures a model's own equations, and under discretion some are missing", at)
    shocks = np.tensordot(solution.factor, draw_shocks(state, solution.factor, 1, _BURN_IN + _TEST_POINTS), 1)
    states = simulate(rule, np.zeros((len(rule.states), 1)), shocks, rule.states, solution.pruning)[0]
    if np.isnan(states).any():
        report_explosion(state, "the simulation for accuracy explodes", at)
    visited = np.vstack([states[:, 0, _BURN_IN - 1 : -1], shocks[:, 0, _BURN_IN:]])
    errors = equation_errors(local, rule, solution.factor, visited, solution.logged)
    own = np.flatnonzero(local.equation_of[: local.evaluator.size] >= 0)
    labels = [local.evaluator.equations.rows[row].label for row in own.tolist()]
    return {
        "mean": ByName(zip(labels, errors[own].mean(axis=1).tolist(), strict=True)),
        "largest": ByName(zip(labels, errors[own].max(axis=1).tolist(), strict=True)),
    }
