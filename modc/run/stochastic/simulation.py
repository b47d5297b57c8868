"""The simulation of stoch_simul, and its impulse responses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from modc.core.compiled_model import At
from modc.core.results import ByName, Path
from modc.numerics.arrays import Array
from modc.run.notices import notice
from modc.run.state import RunState
from modc.run.stochastic.findings import PathDrawn
from modc.run.stochastic.settings import Settings, require_room
from modc.run.stochastic.shocks import draw_shocks
from modc.run.stochastic.solution import listed_rows, starting_values
from modc.solvers.perturbation.simulation import first_order_responses, generalised_responses, stretches
from modc.solvers.perturbation.solution import Solution

#: Dynare's size of a shock under relative_irf: at order 1, and above it, where a large one would leave the rule's range.
_RELATIVE_SHOCK_AT_ORDER_1, _RELATIVE_SHOCK = 100.0, 0.01


@dataclass(frozen=True, eq=False)
class Sample:
    """The first replication of a simulation."""

    #: Each variable's distance from the steady state in period 0, and a row of standard normal draws for each shock.
    start: Array
    draws: Array
    #: From period 1, by the variable's row in the rule.
    series: dict[int, Array]


def simulated_sample(state: RunState, solution: Solution, settings: Settings, at: At) -> Sample | None:
    """Appends a path for each replication. Gives the first, unless that explodes."""
    periods, replications = settings.periods, settings.simul_replic
    names, rows = listed_rows(state, (), at)
    require_room(state, "the simulation", replications * periods * (len(names) + len(solution.local.shocks)), at)
    start = starting_values(state, solution, at)
    draws = draw_shocks(state, solution.factor, replications, periods)
    paths, exogenous = _paths(solution, start, draws, rows), _exogenous_paths(solution, draws)
    in_logs = bool(solution.logged.any())
    method = f"perturbation of order {solution.rule.order}"
    if solution.pruning:
        method += ", pruned"
    if in_logs:
        method += ", in logs"
    time = np.arange(periods + 1)
    for number in range(replications):
        series = dict(zip(names, paths[:, number], strict=True))
        drawn = dict(zip(state.model.exogenous, exogenous[:, number], strict=True))
        details = {"method": method, "replication": number + 1, "loglinear": in_logs}
        state.results.paths.append(Path(time, series, drawn, details=details))
    sample = Sample(start, draws[:, 0], dict(zip(rows.tolist(), paths[:, 0, 1:], strict=True)))
    state.structures.news.append(
        PathDrawn(partial(_carried_paths, solution, sample), lambda: (solution.factor @ sample.draws).T)
    )
    # A path that explodes is NaN in every variable from then on.
    exploded = np.isnan(paths[0])
    if exploded.any():
        report_explosion(state, f"the simulation explodes in period {exploded.any(axis=0).argmax()}", at)
    return None if exploded[0].any() else sample


def _paths(solution: Solution, start: Array, draws: Array, rows: Array) -> Array:
    """By variable, replication and period, from period 0."""
    rule, (_, replications, periods) = solution.rule, draws.shape
    paths = np.empty((len(rows), replications, periods + 1))
    paths[:, :, 0] = start[rows, None]
    parts = stretches(rule, start[rule.states], solution.factor, draws, rows, solution.pruning)
    for chosen, span, values in parts:
        paths[:, chosen, 1:][..., span] = values
    paths += solution.steady_state[rows, None, None]
    return paths


def _exogenous_paths(solution: Solution, draws: Array) -> Array:
    local, (_, replications, periods) = solution.local, draws.shape
    size = local.evaluator.size
    at_rest = local.level[size : local.evaluator.variable_count]
    paths = np.zeros((len(at_rest), replications, periods + 1))
    for symbol, weights in zip(local.shocks, solution.factor, strict=True):
        for draw in np.flatnonzero(weights):
            paths[symbol - size, :, 1:] += weights[draw] * draws[draw]
    paths += at_rest[:, None, None]
    return paths


def _carried_paths(solution: Solution, sample: Sample, wanted: list[tuple[str, int]]) -> Array:
    """The variables that only carry a lead or a lag are not kept, and so are simulated again."""
    local = solution.local
    row_of = {(local.evaluator.names[symbol], shift): row for row, (symbol, shift) in enumerate(local.carried)}
    rows, series = [row_of[carried] for carried in wanted], sample.series
    if others := sorted(set(rows) - set(series)):
        again = _paths(solution, sample.start, sample.draws[:, None], np.array(others))
        series = series | dict(zip(others, again[:, 0, 1:], strict=True))
    return np.array([series[row] for row in rows])


def report_explosion(state: RunState, what: str, at: At) -> None:
    advice = "add the option pruning, which keeps a simulation of order 2 or 3 stable"
    notice(state, f"{what}, so what rests on it has no values: {advice}", at)


def impulse_responses(
    state: RunState, solution: Solution, settings: Settings, listed: list[str], rows: Array, at: At
) -> dict[str, dict[str, Array]]:
    """By shock and then by variable."""
    rule, names = solution.rule, [solution.local.shock_names[shock] for shock in solution.drawn]
    chosen = [draw for draw, name in enumerate(names) if name in (settings["irf_shocks"] or names)]
    if not (settings.irf and chosen):
        return ByName()
    impulses = solution.factor[:, chosen]
    if settings["relative_irf"]:
        sizes = impulses[solution.drawn[chosen], range(len(chosen))]
        wanted = _RELATIVE_SHOCK_AT_ORDER_1 if rule.order == 1 else _RELATIVE_SHOCK
        impulses = impulses / np.where(sizes > 0, sizes, 1.0) * wanted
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
            report_explosion(state, "a simulation for the impulse responses explodes", at)
    # Adding zero turns -0.0 into 0.0.
    return ByName(
        (names[draw], ByName(zip(listed, response + 0.0, strict=True)))
        for draw, response in zip(chosen, responses, strict=True)
    )
