"""The first-order rule at the run's parameters, which the commands of the forecasting round start from."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from modc.core.compiled_model import At
from modc.run.arguments import take_cause
from modc.run.estimation.kept import HistorySource
from modc.run.notices import failures_at
from modc.run.policy.kept import PolicyState, policy_state
from modc.run.state import RunState
from modc.run.steady.search import find_steady_state
from modc.run.stochastic.findings import RuleFound
from modc.run.stochastic.shocks import checked_factor, stochastic_state
from modc.run.stochastic.solution import rule_problem
from modc.solvers.perturbation.problem import LinearProblem
from modc.solvers.perturbation.solution import Solution
from modc.solvers.prepare import linear_problem


def sound_blocks(state: RunState, command: str, at: At) -> PolicyState:
    """Raises the reason why the command cannot run, if there is one."""
    kept = policy_state(state)
    if cause := take_cause(state, at) or state.blocked or kept.blocked.get(command):
        raise cause
    return kept


def solves_nothing(state: RunState) -> bool:
    return state.request.dry or state.request.steady_only


def smoothed_origin(state: RunState) -> HistorySource | None:
    """Where the current history comes from, if smoother2histval has made it."""
    source = state.estimation and state.estimation.history_source
    return source if source and source.history is state.experiment.history else None


def current_rule(state: RunState, at: At, **options: Any) -> tuple[LinearProblem, Solution]:
    """As in Dynare, it becomes the rule of oo_.dr. `options` replace those of the run's LinearOptions."""
    level = find_steady_state(state, at)
    problem = linear_problem(state.model, replace(rule_problem(state, level, order=1).options, **options))
    with failures_at(state, at):
        solution = problem.solve(level, checked_factor(state))
    latest = stochastic_state(state).latest
    latest.solution, latest.assigned, latest.setup_before = solution, None, state.simulation
    state.structures.news.append(RuleFound(solution, rests_in_levels=True))
    return problem, solution
