"""OccBin's commands: the path after a series of surprises, where constraints bind at times."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.dates import read_date
from modc.core.errors import ModelError
from modc.core.evaluator import evaluator_of
from modc.core.results import ByName, Path, SteadyState
from modc.numerics.arrays import Array
from modc.run.arguments import one_number
from modc.run.matlab.variables import variables_of
from modc.run.notices import error_at, failures_at, notice
from modc.run.paths.schedule import check_shocks
from modc.run.policy.conditions import constraints_on_paths
from modc.run.policy.findings import RegimesFound
from modc.run.policy.first_order import current_rule, smoothed_origin, solves_nothing, sound_blocks
from modc.run.policy.kept import PolicyState, policy_state
from modc.run.state import RunState
from modc.run.stochastic.settings import require_room, whole_number
from modc.run.stochastic.shocks import shock_names
from modc.run.stochastic.skipping import is_skipped
from modc.run.stochastic.solution import starting_values
from modc.solvers.perturbation.local_model import LocalModel
from modc.solvers.perturbation.problem import LinearProblem
from modc.solvers.perturbation.simulation import simulate
from modc.solvers.perturbation.solution import Solution
from modc.solvers.regimes.failures import BindsAtRest, spells_text
from modc.solvers.regimes.piecewise import PiecewiseModel, Regime
from modc.solvers.regimes.search import LONGEST_HORIZON, Constraint, RegimePath, RegimeSearch, spells_by_name, spells_of

#: Dynare's defaults for simul_periods and simul_check_ahead_periods. A shorter horizon would only hide later spells.
DEFAULT_PERIODS, DEFAULT_HORIZON = 100, 200
_MOST_PERIODS = 10_000_000


def occbin_setup(state: RunState, *, at: At, **options: Any) -> None:
    kept = policy_state(state)
    _keep_options(state, options, at)
    if not kept.surprises or "occbin_solver" in kept.blocked:
        return
    check_shocks(kept.surprises, _MOST_PERIODS, with_news=False)
    names = shock_names(state)
    table = np.zeros((int(max(shock.last or 0 for shock in kept.surprises)), len(names)))
    for shock in kept.surprises:
        if shock.name not in names or not shock.first:
            raise ModelError("a surprise hits a variable of varexo, in a period from 1", shock.place)
        table[int(shock.first) - 1 : int(shock.last or 0), names.index(shock.name)] = shock.amounts
    kept.shock_places = sorted({names.index(shock.name) for shock in kept.surprises})
    kept.shock_table = table[:, kept.shock_places]


def _keep_options(state: RunState, options: dict[str, Any], at: At) -> None:
    for name, value in options.items():
        if not isinstance(value, bool):
            value, cause = one_number(state, name, value, at)
            if cause:
                raise cause
            value = whole_number(state, name, value, at, least=1)
        policy_state(state).occbin_options[name] = value


def occbin_solver(state: RunState, *, at: At, from_histval: bool = False, **options: Any) -> None:
    if is_skipped(state, "occbin_solver", "", at):
        return
    kept = sound_blocks(state, "occbin_solver", at)
    _keep_options(state, options, at)
    if not kept.constraints:
        raise error_at(state, "occbin_solver needs an occbin_constraints block", at)
    shocks = _shocks(state, kept, from_histval, at)
    if solves_nothing(state):
        return
    for constraint in kept.constraints:
        if state.parameters[constraint.switch]:
            message = f"{constraint.switch} has to be 0, since the path ends in the regime in which nothing binds"
            raise error_at(state, message, at)
    problem, solution = current_rule(state, at, loglinear=False)
    rule, start = solution.rule, _start(state, solution, from_histval, at)
    periods = max(int(kept.occbin_options.get("simul_periods", DEFAULT_PERIODS)), len(shocks))
    require_room(state, "the path", periods * len(start), at)
    with failures_at(state, at):
        search, constraints = _search(state, problem, solution)
        found = search.path(start[rule.states], shocks, periods)
    for cycle in found.cycles[:1]:
        fact = f"the regimes cycle after {len(found.cycles)} of the surprises, first for {spells_text(cycle.unsettled)}"
        notice(state, f"{fact}. simul_periodic_solution accepts that, so the path breaks a condition there", at)

    shocks = np.pad(shocks, ((0, periods - len(shocks)), (0, 0)))
    linear = simulate(rule, start[rule.states, None], shocks.T[:, None], np.arange(len(start)), False)[0][:, 0].T
    path = _path(state, solution, constraints, found, start, linear, shocks)
    state.results.paths.append(_with_dates(state, path) if from_histval else path)
    table = np.zeros((1, 0)) if kept.shock_table is None else kept.shock_table
    state.structures.news.append(RegimesFound(solution, found, linear, table, kept.shock_places or []))


def _shocks(state: RunState, kept: PolicyState, from_histval: bool, at: At) -> Array:
    """A row for each period up to the last surprise, and a column for each shock."""
    count, table = len(shock_names(state)), kept.shock_table
    if table is None:
        if kept.surprises:
            raise error_at(state, "the surprises count only after occbin_setup: write that before occbin_solver", at)
        if not (from_histval or "endo_init" in kept.occbin_options):
            notice(state, "nothing moves the economy: write a shocks(surprise) block, and then occbin_setup", at)
        return np.zeros((0, count))
    places = list(range(count)) if kept.shock_places is None else kept.shock_places
    if table.shape[1] != len(places):
        raise error_at(
            state, "options_.occbin.simul.SHOCKS needs a column for each of options_.occbin.simul.exo_pos", at
        )
    shocks = np.zeros((len(table), count))
    shocks[:, places] = table
    return shocks


def _start(state: RunState, solution: Solution, from_histval: bool, at: At) -> Array:
    """Each of the rule's variables in period 0, as its distance from the steady state."""
    has_history = state.experiment.history is not None or state.experiment.history_file
    if from_histval:
        if not has_history:
            raise error_at(state, "from_histval needs histval or smoother2histval before it", at, "from_histval")
        return starting_values(state, solution, at)
    if has_history:
        notice(state, "as in Dynare, occbin_solver does not start from histval: the option from_histval makes it", at)
    start = np.zeros(len(solution.rule.linear))
    if (given := policy_state(state).occbin_options.get("endo_init")) is not None:
        from modc.run.matlab.fields.rule import rows_in

        variables = variables_of(state)
        rows = rows_in(solution.local, variables)
        start[rows[rows >= 0]] = (given * variables.signs)[rows >= 0]
    return start


def _search(state: RunState, problem: LinearProblem, solution: Solution) -> tuple[RegimeSearch, list[Constraint]]:
    """Raises a Failure."""
    kept, evaluator = policy_state(state), evaluator_of(state.model)
    watched = list(dict.fromkeys(name for constraint in kept.constraints for name in constraint.watched))
    constraints = constraints_on_paths(kept.constraints, evaluator, solution.level, watched)
    for constraint in constraints:
        if (constraint.binds(np.zeros((len(watched), 1))) > 0).any():
            raise BindsAtRest(constraint.name)

    @cache
    def local_model(regime: Regime) -> LocalModel:
        level = solution.level.copy()
        level[[evaluator.index[constraint.switch] for constraint in kept.constraints]] = regime
        return problem.expanded(level)

    rows = np.array([evaluator.index[name] for name in watched], dtype=int)
    asked = kept.occbin_options.get("simul_check_ahead_periods", DEFAULT_HORIZON)
    horizon = int(min(max(asked, DEFAULT_HORIZON), LONGEST_HORIZON))
    accepts_cycles = bool(kept.occbin_options.get("simul_periodic_solution"))
    model_for = partial(PiecewiseModel, solution.rule, local_model, rows)
    return RegimeSearch(model_for, constraints, horizon, accepts_cycles), constraints


def _path(
    state: RunState,
    solution: Solution,
    constraints: list[Constraint],
    found: RegimePath,
    start: Array,
    linear: Array,
    shocks: Array,
) -> Path:
    evaluator, names = evaluator_of(state.model), state.model.reported_variables
    rows = [evaluator.index[name] for name in names]
    at_rest = {name: float(solution.level[evaluator.index[name]]) for name in (*names, *state.model.exogenous)}

    def in_levels(distances: Array) -> ByName:
        levels = np.vstack([start, distances]) + solution.steady_state
        return ByName(zip(names, np.ascontiguousarray(levels[:, rows].T), strict=True))

    exogenous = {name: np.full(len(shocks) + 1, at_rest[name]) for name in state.model.exogenous}
    for name, values in zip(solution.local.shock_names, shocks.T, strict=True):
        exogenous[name][1:] += values
    expected = {
        constraint.name: [spells_of(regimes[:, column], period) for period, regimes in enumerate(found.expected, 1)]
        for column, constraint in enumerate(constraints)
    }
    series = in_levels(found.distances)
    return Path(
        time=np.arange(len(shocks) + 1),
        series=series,
        exogenous=exogenous,
        iterations=found.guesses,
        binding=spells_by_name(constraints, found.binding, 1),  # type: ignore[arg-type]
        details={"method": "OccBin", "expected_binding": expected} | ({"from_history": True} if start.any() else {}),
        initial=SteadyState(at_rest | {name: float(values[0]) for name, values in series.items()}),
        terminal=SteadyState(at_rest),
        linear=in_levels(linear),
    )


def _with_dates(state: RunState, path: Path) -> Path:
    """Those that follow the smoother's, if the path starts from its history."""
    source = smoothed_origin(state)
    if not (source and source.smoothed.dates):
        return path
    first = read_date(source.smoothed.dates[source.period - 1], None)
    return replace(path, dates=[str(first.later(period)) for period in range(len(path.time))])


def _last_details(state: RunState, command: str, at: At) -> dict[str, Any] | None:
    """Those of the last path of occbin_solver. None if the run has solved none, and has said why."""
    paths = [path for path in state.results.paths if path.linear is not None]
    if not (paths or solves_nothing(state)):
        notice(state, f"{command} has nothing to show without an occbin_solver before it", at)
    return paths[-1].details if paths else None


def occbin_graph(state: RunState, *names: str, at: At, noconstant: bool = False) -> None:
    if (details := _last_details(state, "occbin_graph", at)) is not None:
        details.setdefault("graphs", []).append({"variables": list(names), "noconstant": noconstant})


def occbin_write_regimes(
    state: RunState, *, at: At, filename: str = "", periods: tuple[int, ...] = (), **_: Any
) -> None:
    """One number in `periods` says how many, and several say which."""
    if (details := _last_details(state, "occbin_write_regimes", at)) is None:
        return
    chosen = range(1, periods[0] + 1) if len(periods) == 1 else periods
    details.setdefault("regime_files", []).append({"name": filename, "periods": list(chosen)})
    if not state.request.resources.folder:
        notice(state, "occbin_write_regimes writes its workbook only with --out", at)
