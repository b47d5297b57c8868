"""What a worker does: solve one chain of points. All it needs comes in the job, so it reads no model file."""

from __future__ import annotations

from fnmatch import fnmatchcase
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from modc.core.cluster import require_same_solvers
from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError
from modc.core.evaluator import evaluator_of
from modc.core.results import Scenario
from modc.numerics.tolerances import SAME_ROOT
from modc.report.ends import ends_of, last_planned_path
from modc.report.relative import percentage_change
from modc.run.runner import run_model
from modc.sweep.chains import Chain
from modc.sweep.points import Point

#: One scenario at one point, as plain JSON data. Its "values" are by statistic, and then by variable.
Outcome = dict[str, Any]


class Job(NamedTuple):
    """Everything but the point that an outcome depends on."""

    source: str
    solver_digest: str
    continuous: bool
    names: tuple[str, ...]
    settings: dict[str, float]
    scenarios: list[str]
    variables: list[str] | None
    times: list[float]


@lru_cache(maxsize=4)
def _compiled(source: str) -> CompiledModel:
    namespace: dict[str, Any] = {"__name__": "modc_compiled"}
    exec(compile(source, "<compiled model>", "exec"), namespace)
    return namespace["MODEL"]


def solve_chain(job: Job, chain: Chain) -> list[list[Outcome]]:
    """For each point, the outcome of each scenario."""
    require_same_solvers(job.solver_digest)
    model = _compiled(job.source)
    evaluator = evaluator_of(model) if model.equations else None
    # Without both leads and lags each period picks its own root, and the file's guess has to decide which.
    if job.continuous or not (evaluator and evaluator.looks_ahead and evaluator.looks_back):
        return [_solve_point(model, job, point, {}) for point in chain]
    neighbour: dict[str, Any] = {}
    outcomes = [_solve_point(model, job, point, neighbour) for point in chain]
    # Where a model has several paths, a neighbour can lead to another one than `modc solve` finds.
    if len(chain) > 1 and any(neighbour.values()):
        afresh: dict[str, Any] = {}
        solved = [index for index, point in enumerate(outcomes) if any(each["status"] == "ok" for each in point)]
        _solve_point(model, job, chain[solved[-1]], afresh)
        if not _agree(neighbour, afresh):
            return [_solve_point(model, job, point, {}) for point in chain]
    return outcomes


def _agree(one: dict[str, Any], other: dict[str, Any]) -> bool:
    pairs = [(one.get(name, {}).get(key), path) for name, paths in other.items() for key, path in paths.items()]
    return all(np.shape(ours) == theirs.shape and SAME_ROOT.holds(ours, theirs) for ours, theirs in pairs)


def _solve_point(model: CompiledModel, job: Job, point: Point, neighbour: dict[str, Any]) -> list[Outcome]:
    parameters = job.settings | dict(zip(job.names, point, strict=True))
    outcomes: list[Outcome] = []
    # A run stops at the first scenario that fails; the later ones get a run of their own.
    batch = len(job.scenarios)
    while remaining := job.scenarios[len(outcomes) :][:batch]:
        try:
            run = run_model(model, parameters, remaining, neighbour=neighbour)
            outcomes += [_outcome(job, scenario) for scenario in run.scenarios]
        except ModcError as error:
            outcomes += [_outcome(job, scenario) for scenario in error.results.scenarios[:-1]]
            name = job.scenarios[len(outcomes)]
            reason = " ".join(error.message.removeprefix(f"in scenario {name}, ").replace("\n", "; ").split())
            outcomes.append(failed(name, f"{error.file}:{error.line}: {reason}" if error.line else reason))
        except Exception as fault:
            # Even a bug in modc must cost only its own row. One at a time, the scenarios show whose row that is.
            if batch == 1:
                outcomes.append(failed(remaining[0], f"a fault in modc itself: {fault!r}"))
            batch = 1
    return outcomes


def failed(scenario: str, reason: str) -> Outcome:
    return {"scenario": scenario, "status": "failed", "reason": reason, "values": {}}


def _moments(result: Any) -> dict[str, Any]:
    moments = result.moments
    if "mean" not in moments:
        return {}
    first_lag = {name: by_lag[0] for name, by_lag in moments["autocorrelation"].items() if len(by_lag)}
    return {
        "mean": moments["mean"],
        "std": moments["standard_deviation"],
        "variance": moments["variance"],
        "autocorrelation": first_lag,
    }


def _outcome(job: Job, scenario: Scenario) -> Outcome:
    outcome: Outcome = {"scenario": scenario.name, "status": "ok", "notices": " | ".join(scenario.notices)}
    values: dict[str, Any] = {}
    states, path = scenario.steady_states, last_planned_path(scenario)
    ends = ends_of(scenario, path)
    if states:
        values["steady"] = last = ends.terminal or states[-1]
        if ends.initial and (len(states) > 1 or (ends.differ and ends.starts_at_rest)):
            values["initial"] = ends.initial
            values["change"] = {name: percentage_change(last[name], base) for name, base in ends.initial.items()}
    if scenario.checks:
        outcome["stable"] = all(check.stable for check in scenario.checks)
    names = list(states[-1]) if states else []
    if scenario.stochastic:
        result = scenario.stochastic[-1]
        names = list(dict.fromkeys([*result.steady_state, *names]))
        values |= _moments(result) | ({} if states or result.loglinear else {"steady": result.steady_state})
    if scenario.planner_welfare:
        outcome["objective"] = scenario.planner_welfare[-1]["conditional"]
    # The dates of a simulation with random draws say nothing that its moments do not.
    if path is not None:
        names = list(path if job.variables else path.series)
        outcome |= {
            "objective": outcome.get("objective") if path.objective is None else path.objective,
            "max_residual": path.max_residual,
            "iterations": path.iterations,
        }
        times = {"impact": 0 if job.continuous else 1, "final": path.time[-1]}
        for statistic, time in (times | {f"at_{time:g}": time for time in job.times}).items():
            # A date that the path does not have stays empty: nothing is interpolated.
            if time in path.time:
                column = np.flatnonzero(path.time == time)[0]
                values[statistic] = {name: path.shown(name)[column] for name in names}
    names = [name for pattern in job.variables or "*" for name in names if fnmatchcase(name, pattern)]
    outcome["values"] = {
        statistic: {name: float(named[name]) for name in names if name in named} for statistic, named in values.items()
    }
    if scenario.estimations and (mode := scenario.estimations[-1].mode):
        outcome["objective"] = outcome.get("objective", mode["log_posterior"])
        outcome["values"]["mode"] = dict(mode["values"])
    return outcome
