"""The results of the stochastic commands as MATLAB values, in the places where Dynare leaves them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from modc.core.results import Path
from modc.matlab.values import EMPTY, Excerpt, Value, cell, cell_column, column, simplest
from modc.run.state import RunState
from modc.run.stochastic.moments import Moments
from modc.run.stochastic.shocks import shock_names, stochastic_state
from modc.run.stochastic.solution import Solution
from modc.solvers.perturbation.dynare_layout import dynare_rule
from modc.solvers.perturbation.results import Stochastic

Named = Iterator[tuple[str, Any]]


def published_results(state: RunState) -> dict[str, Value]:
    kept, results = stochastic_state(state).latest, state.results
    found: dict[str, Any] = {"info": kept.info, "var_list_": cell_column(kept.listed) if kept.listed else EMPTY}
    if kept.solution:
        found.update(_rule(kept.solution))
    if kept.outcome:
        found.update(_moments(*kept.outcome))
    if kept.responses:
        flat = {f"{name}_{shock}": simplest(path.copy()) for (shock, name), path in kept.responses.items()}
        found["oo_.irfs"] = flat
    if kept.path:
        found.update(_path(state, kept.path[0]))
    if results.forecasts:
        last = results.forecasts[-1]
        parts = {"Mean": last.mean, "HPDinf": last.lower, "HPDsup": last.upper}
        fields = {key: {name: column(path[1:]) for name, path in part.items()} for key, part in parts.items()}
        found["oo_.forecast"] = Excerpt("oo_.forecast", fields)
    if results.planner_welfare:
        found["oo_.planner_objective_value"] = _welfare(results.planner_welfare[-1])
    return {name: simplest(value) for name, value in found.items() if value is not None}


def _rule(solution: Solution) -> Named:
    fields = dynare_rule(solution.local, solution.rule, solution.steady_state)
    yield from ((f"oo_.dr.{name}", value) for name, value in fields.items())
    yield "M_.state_var", fields["state_var"]


def _moments(result: Stochastic, moments: Moments | None) -> Named:
    named = result.moments
    yield "oo_.var_list", cell_column(result.steady_state)
    if "horizons" in named:
        by_shock = [list(shares.values()) for shares in named["conditional_variance_decomposition"].values()]
        yield "oo_.conditional_variance_decomposition", np.swapaxes(by_shock, 1, 2) / 100
    if moments is None:
        return
    covariance, scale = moments.second.covariance, np.outer(moments.deviations, moments.deviations)
    yield from (("oo_.mean", column(moments.mean)), ("oo_.var", covariance))
    yield "oo_.contemporaneous_correlation", covariance / scale
    yield from (
        (f"oo_.{name}", column(moments.further[name])) for name in moments.further.keys() & {"skewness", "kurtosis"}
    )
    shares = [
        np.array([list(row.values()) for row in named[key].values()])
        for key in named.keys() & {"variance_decomposition"}
    ]
    yield from (("oo_.variance_decomposition", percent) for percent in shares)
    if all(lagged.ndim == 2 for lagged in moments.second.lagged):
        lagged = [simplest(matrix / scale) for matrix in moments.second.lagged]
        yield "oo_.autocorr", cell(lagged)
        yield (
            "oo_.gamma_y",
            cell_column([simplest(covariance), *lagged, *(simplest(percent / 100) for percent in shares)]),
        )


def _path(state: RunState, path: Path) -> Named:
    """Only extended_path keeps period 0."""
    first, hidden = int("replication" in path.details), np.full(len(path.time), np.nan)
    yield "oo_.endo_simul", np.array([path.series.get(name, hidden)[first:] for name in state.model.endogenous])
    yield "oo_.exo_simul", np.reshape([path[name][1:] for name in shock_names(state)], (-1, len(path.time) - 1)).T
    yield from ((name, column(values[first:])) for name, values in path.series.items())


def _welfare(welfare: dict[str, Any]) -> Value:
    conditional = welfare["conditional"]
    if "order" in welfare:
        at_zero = welfare.get("conditional_with_zero_multipliers", conditional)
        conditional = {"steady_initial_multiplier": conditional, "zero_initial_multiplier": at_zero}
    return {"unconditional": welfare["unconditional"], "conditional": conditional}
