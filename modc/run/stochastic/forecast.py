"""forecast: the path without further shocks, with bands from the first-order variance of the forecast error."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.evaluator import evaluator_of
from modc.core.results import ByName
from modc.numerics.arrays import Array
from modc.run.arguments import one_number
from modc.run.notices import error_at, failures_at, notice
from modc.run.paths.schedule import apply_shocks, check_shocks
from modc.run.state import RunState
from modc.run.stochastic.findings import ForecastFound
from modc.run.stochastic.multipliers import in_own_names
from modc.run.stochastic.settings import DEFAULT_COVERAGE, require_room, whole_number
from modc.run.stochastic.shocks import checked_factor, error_variances, shock_names, stochastic_state
from modc.run.stochastic.skipping import is_skipped, skip
from modc.run.stochastic.solution import listed_rows, rule_problem, starting_values
from modc.solvers.perturbation.results import Forecast
from modc.solvers.perturbation.rule import Rule
from modc.solvers.perturbation.simulation import first_order_responses, simulate
from modc.solvers.perturbation.solution import Solution

DEFAULT_PERIODS = 5


def forecast(state: RunState, names: tuple[str, ...] = (), *, at: At, lacking: str = "", **options: Any) -> None:
    if is_skipped(state, "forecast", lacking, at):
        return
    given = given_number(state, options, "periods", state.options.get("periods") or DEFAULT_PERIODS, at)
    periods = whole_number(state, "periods", given, at, least=1)
    coverage = given_number(state, options, "conf_sig", state.options.get("conf_sig", DEFAULT_COVERAGE), at)
    state.options["conf_sig"] = coverage
    if "periods" in options:
        state.options["periods"] = given
    if "nograph" in options:
        state.options["nograph"] = options["nograph"]
    if not 0 < coverage < 1:
        raise error_at(state, f"conf_sig is a probability between 0 and 1, and here it is {coverage:g}", at, "conf_sig")
    deterministic = [name for name in state.model.exogenous if name not in shock_names(state)]
    # The effect of announcements is no part of oo_.dr here, so with them the rule has to be the model's own.
    if not (solution := last_solution(state, "forecast", at, exact=bool(deterministic))):
        return
    table = scheduled_values(state, solution.level, deterministic, periods)
    solution, start = _with_announcements(state, solution, at)
    listed, rows = listed_rows(state, in_own_names(state.model, names), at)
    # As in Dynare, only a model with varexo_det is forecast at the rule's own order.
    rule = solution.rule if deterministic else solution.rule.to_order(1)
    require_room(state, "the forecast", periods * (len(rows) + 1) * rule.width, at)
    calm = np.zeros((len(solution.local.shocks), 1, periods))
    path = simulate(rule, start[rule.states, None], calm, rows, solution.pruning)[0][:, 0]
    if np.isnan(path).any():
        notice(state, "the forecast explodes: add the option pruning to stoch_simul", at)
    mean = np.hstack([start[rows, None], path]) + solution.steady_state[rows, None]
    # The variances may have changed since the rule was found.
    state.results.forecasts.append(with_bands(listed, rows, mean, rule, checked_factor(state), coverage))
    index = evaluator_of(state.model).index
    announced = {name: table[index[name], :periods] for name in deterministic}
    state.structures.news.append(
        ForecastFound(state.results.forecasts[-1], bool(names), announced, error_variances(state))
    )


def with_bands(names: list[str], rows: Array, mean: Array, rule: Rule, factor: Array, coverage: float) -> Forecast:
    """`mean` has a row for each name and a column for each period from 0. The bands are those of the shocks to come."""
    periods = mean.shape[1] - 1
    variances = (first_order_responses(rule, factor, rows, periods) ** 2).sum(axis=0).cumsum(axis=1)
    width = NormalDist().inv_cdf((1 + coverage) / 2) * np.sqrt(np.pad(variances, ((0, 0), (1, 0))))
    bands = (ByName(zip(names, values, strict=True)) for values in (mean, mean - width, mean + width))
    return Forecast(np.arange(periods + 1), coverage, *bands)


def given_number(state: RunState, options: dict[str, Any], name: str, default: float, at: At) -> float:
    number, cause = one_number(state, name, options.get(name, default), at)
    if cause:
        raise cause
    return number


def last_solution(state: RunState, command: str, at: At, exact: bool = True) -> Solution | None:
    """Without `exact`, the command can follow a rule that the file has changed."""
    latest = stochastic_state(state).latest
    solution = latest.assigned(state, at, exact) if latest.assigned else latest.solution
    if solution is None and not (state.request.dry or state.request.steady_only):
        skip(state, command, "it needs the rule of a stoch_simul before it", at)
    return solution


def scheduled_values(state: RunState, level: Array, names: list[str], at_least: int = 0) -> Array:
    """A row for each variable and a column for each period from 1, with what shocks blocks schedule for these."""
    evaluator, shocks = evaluator_of(state.model), [shock for shock in state.experiment.shocks if shock.name in names]
    if shocks and state.experiment.blocked:
        raise state.experiment.blocked
    periods = max([at_least, *(int(shock.last or shock.first) for shock in shocks)])
    check_shocks(shocks, periods, with_news=False)
    table = np.repeat(level[: evaluator.variable_count, None], evaluator.lags + periods + 1, axis=1)
    apply_shocks(table, evaluator, shocks, 1)
    return table[:, evaluator.lags : -1]


def _with_announcements(state: RunState, solution: Solution, at: At) -> tuple[Solution, Array]:
    """The solution in which the path of `varexo_det` is among the states, and where it starts."""
    deterministic = list(solution.local.perturbation.deterministic)
    if any(shock.name in shock_names(state) for shock in state.experiment.shocks):
        notice(state, "as in Dynare, forecast heeds scheduled values only for a variable declared with varexo_det", at)
    table = scheduled_values(state, solution.level, deterministic)
    if deterministic:
        problem = rule_problem(state, solution.level, solution.rule.order, announced=max(1, table.shape[1]))
        with failures_at(state, at):
            solution = problem.solve(solution.level, checked_factor(state))
    start, index = starting_values(state, solution, at), evaluator_of(state.model).index
    for variable, (symbol, date) in enumerate(solution.local.carried):
        if (name := solution.local.evaluator.names[symbol]) in deterministic and 1 <= date <= table.shape[1]:
            start[variable] = table[index[name], date - 1] - solution.level[index[name]]
    return solution, start
