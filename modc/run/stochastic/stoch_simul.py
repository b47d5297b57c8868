"""stoch_simul, which ramsey_policy and discretionary_policy run too: the rule, a simulation, moments and responses."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import SolveError, listing
from modc.core.evaluator import evaluator_of
from modc.core.results import ByName, Path, SteadyState
from modc.numerics.arrays import Array
from modc.run.arguments import AfterSkipped
from modc.run.notices import error_at, failure_code, notice, skip_command
from modc.run.state import RunState
from modc.run.steady.commands import find_steady_state
from modc.run.stochastic.moments import Moments, moments_by_name, simulated_moments, theoretical_moments
from modc.run.stochastic.settings import Settings, require_room, updated_settings, whole_number
from modc.run.stochastic.shocks import (
    checked_factor,
    draw_shocks,
    note_drawn_path,
    set_seed,
    stochastic_state,
)
from modc.run.stochastic.solution import (
    Solution,
    Unstable,
    expanded_model,
    listed_rows,
    solved,
    starting_values,
)
from modc.solvers.perturbation.moments import second_order_mean
from modc.solvers.perturbation.results import Stochastic
from modc.solvers.perturbation.rule import term_names
from modc.solvers.perturbation.simulation import first_order_responses, generalised_responses, resting_point, simulate

HIGHEST_ORDER = 3
#: The options that keep something off the terminal.
_QUIET = ("noprint", "nofunctions", "nomoments", "nocorr", "nodecomposition")


def stoch_simul(
    state: RunState, names: tuple[str, ...] = (), *, at: At, lacking: str = "", reads_info: bool = False, **options: Any
) -> None:
    """With `reads_info` and noprint, the file deals with a model that has no solution, as Dynare lets it."""
    kept, lasting = stochastic_state(state).latest, stochastic_state(state)
    kept.listed, kept.outcome, lasting.lacking = names, None, lacking or lasting.lacking
    if "simul_seed" in options:
        set_seed(state, whole_number(state, "simul_seed", options.pop("simul_seed"), at, least=0))
    settings = solve_rule(state, options, at, reads_info and bool(options.get("noprint", state.options.get("noprint"))))
    if not (settings and (solution := kept.solution)):
        kept.responses, lasting.named_responses = {}, {}
        return
    _remark_on(state, solution, at)
    listed, rows = listed_rows(state, names, at)
    result = _rule_by_name(solution, settings, listed, rows)
    state.results.stochastic.append(result)
    if settings.periods:
        moments = _simulation(state, solution, settings, rows, at)
    else:
        moments = theoretical_moments(state, solution, settings, rows, at)
    result.moments = moments_by_name(moments, solution, settings, listed, rows)
    result.irfs = _responses(state, solution, settings, listed, rows, at)
    if settings["accuracy"]:
        result.accuracy = _accuracy(state, solution, at)
    responses = {(shock, name): path for shock, paths in result.irfs.items() for name, path in paths.items()}
    kept.responses = {**kept.responses, **responses}
    if state.workspace.program:
        lasting.named_responses |= {f"{name}_{shock}": path for (shock, name), path in responses.items()}
    kept.outcome, kept.shows_logs = (result, moments), result.loglinear
    kept.renew()


def solve_rule(state: RunState, options: dict[str, Any], at: At, may_fail: bool) -> Settings | None:
    """Leaves the solution in the state, if there is one."""
    kept = stochastic_state(state).latest
    kept.solution, kept.info, kept.setup_before = None, None, state.simulation
    kept.renew()
    if is_skipped(state, "stoch_simul", stochastic_state(state).lacking, at):
        return None
    settings = updated_settings(state, options, at)
    if settings.order > HIGHEST_ORDER:
        skip_command(state, "stoch_simul", f"modc solves up to order {HIGHEST_ORDER}, not {settings.order}", at)
        return None
    try:
        level, factor = find_steady_state(state, at), checked_factor(state)
        if state.request.dry or state.request.steady_only:
            return None
        solution = solved(state, level, expanded_model(state, level, at), factor, settings.order, at)
    except SolveError as error:
        if not may_fail or error is state.blocked:
            raise error.explained() if isinstance(error, Unstable) else error from None
        kept.info, reason = failure_code(error.message)
        notice(state, f"for some parameters the model has {reason}, which the file reads from info", at)
    else:
        if settings["loglinear"] and solution.rule.order > 1:
            skip_command(state, "stoch_simul", "loglinear is for order = 1", at)
        else:
            kept.solution, kept.info = solution, 0.0
    kept.renew()
    return settings


def is_skipped(state: RunState, command: str, lacking: str, at: At) -> bool:
    """Says why, if the command has an option that modc lacks or rests on one such as estimation."""
    if reason := lacking or (state.blocked.message if isinstance(state.blocked, AfterSkipped) else ""):
        state.causes.take()
        skip_command(state, command, reason, at)
    return bool(reason)


def _remark_on(state: RunState, solution: Solution, at: At) -> None:
    local = solution.local
    bounded = [pair.row for pair in evaluator_of(state.model).equations.pairs]
    for rows, what in ((local.perturbation.kinks, "max, min, abs, sign and comparisons"), (bounded, "bounds")):
        if rows:
            where = listing([local.evaluator.describe(row) for row in rows], 3)
            effect = "have no effect on a local solution, which stays on the side that holds at the steady state"
            notice(state, f"{what} {effect}: see {where}. extended_path heeds them", at)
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


def _simulation(state: RunState, solution: Solution, settings: Settings, rows: Array, at: At) -> Moments | None:
    """Appends a path for each replication. The moments are those of the first."""
    local, rule, periods = solution.local, solution.rule, settings.periods
    names, everything = listed_rows(state, (), at)
    require_room(state, "the simulation", settings.simul_replic * periods * (len(names) + rule.width), at)
    start = starting_values(state, solution, at)
    draws = draw_shocks(state, solution.factor, settings.simul_replic, periods)
    shocks = np.tensordot(solution.factor, draws, 1)
    # The first replication goes alone, so that not even its rounding depends on the others.
    batches = [batch for batch in np.split(shocks, [1], axis=1) if batch.shape[1]]
    paths = np.hstack(
        [simulate(rule, start[rule.states, None], batch, everything, solution.pruning)[0] for batch in batches]
    )
    paths = np.insert(paths, 0, start[everything, None], axis=2) + solution.steady_state[everything, None, None]
    exogenous = np.zeros((len(state.model.exogenous), settings.simul_replic, periods + 1))
    exogenous[np.array(local.shocks, dtype=int) - local.evaluator.size, :, 1:] = shocks
    exogenous += local.level[local.evaluator.size : local.evaluator.variable_count, None, None]
    method = (
        f"perturbation of order {rule.order}"
        + ", pruned" * solution.pruning
        + ", in logs" * solution.logged.any().item()
    )
    for number in range(settings.simul_replic):
        series = dict(zip(names, paths[:, number], strict=True))
        drawn = dict(zip(state.model.exogenous, exogenous[:, number], strict=True))
        details = {"method": method, "replication": number + 1, "loglinear": bool(solution.logged.any())}
        state.results.paths.append(Path(np.arange(periods + 1), series, drawn, details=details))
    note_drawn_path(state, state.results.paths[-settings.simul_replic])
    if (exploded := np.isnan(paths).any(axis=0)).any():
        _report_explosion(state, f"the simulation explodes in period {exploded.any(axis=0).argmax()}", at)
    if exploded[0].any():
        return None
    sample = paths[np.searchsorted(everything, rows), 0, 1:]
    return simulated_moments(state, solution, settings, rows, sample, (start, draws[:, 0]), at)


def _report_explosion(state: RunState, what: str, at: At) -> None:
    advice = "add the option pruning, which keeps a simulation of order 2 or 3 stable"
    notice(state, f"{what}, so what rests on it has no values: {advice}", at)


def _responses(
    state: RunState, solution: Solution, settings: Settings, listed: list[str], rows: Array, at: At
) -> dict[str, Any]:
    rule, names = solution.rule, [solution.local.shock_names[shock] for shock in solution.drawn]
    chosen = [draw for draw, name in enumerate(names) if name in (settings["irf_shocks"] or names)]
    if not (settings.irf and chosen):
        return ByName()
    impulses = solution.factor[:, chosen]
    if settings["relative_irf"]:
        sizes = impulses[solution.drawn[chosen], range(len(chosen))]
        impulses = impulses / np.where(sizes > 0, sizes, 1.0) * (100 if rule.order == 1 else 0.01)
    if rule.order == 1:
        require_room(state, "the impulse responses", settings.irf * len(chosen) * len(rows), at)
        responses = first_order_responses(rule, impulses, rows, settings.irf)
    else:
        numbers = settings.replic * (settings.drop + settings.irf * (len(chosen) + 1)) * (len(rows) + len(impulses))
        require_room(state, "the replications of the impulse responses", numbers, at)
        draws = draw_shocks(state, solution.factor, settings.replic, settings.drop + settings.irf)
        shocks = np.tensordot(solution.factor, draws, 1)
        responses = generalised_responses(rule, impulses, rows, shocks, settings.drop, solution.pruning)
        if np.isnan(responses).any():
            _report_explosion(state, "a simulation for the impulse responses explodes", at)
    return ByName(
        (names[draw], ByName(zip(listed, response + 0.0, strict=True)))
        for draw, response in zip(chosen, responses, strict=True)
    )


def _accuracy(state: RunState, solution: Solution, at: At, burn_in: int = 200, points: int = 1000) -> dict[str, Any]:
    from modc.solvers.perturbation.accuracy import equation_errors

    local, rule = solution.local, solution.rule
    if local.perturbation.instruments:
        raise error_at(state, "accuracy measures a model's own equations, and under discretion some are missing", at)
    shocks = np.tensordot(solution.factor, draw_shocks(state, solution.factor, 1, burn_in + points), 1)
    states = simulate(rule, np.zeros((len(rule.states), 1)), shocks, rule.states, solution.pruning)[0]
    if np.isnan(states).any():
        _report_explosion(state, "the simulation for accuracy explodes", at)
    visited = np.vstack([states[:, 0, burn_in - 1 : -1], shocks[:, 0, burn_in:]])
    errors = equation_errors(local, rule, solution.factor, visited, solution.logged)
    own = np.flatnonzero(local.equation_of[: local.evaluator.size] >= 0)
    labels = [local.evaluator.equations.rows[row].label for row in own.tolist()]
    return {
        "mean": ByName(zip(labels, errors[own].mean(axis=1).tolist(), strict=True)),
        "largest": ByName(zip(labels, errors[own].max(axis=1).tolist(), strict=True)),
    }
