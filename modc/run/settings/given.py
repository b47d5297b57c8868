"""Puts the caller's exogenous paths and variances in place of the file's."""

from __future__ import annotations

import numpy as np

from modc.core.errors import ModelError, Place
from modc.run.state import RunState, Shock


def given_schedule(state: RunState) -> list[Shock]:
    """As a last shocks block would schedule them."""
    shocks, place = [], Place(state.model.file)
    state.experiment.has_given_values = True
    set_otherwise = {path.instrument or path.name: path.place for path in state.experiment.paths}
    for name, when, value in state.request.given.values:
        if name in set_otherwise:
            raise ModelError(f"exogenous cannot give '{name}', since this block sets its path", set_otherwise[name])
        period, dates = (np.nan, {"first": when, "last": when}) if isinstance(when, str) else (float(when), {})
        shocks.append(Shock(name, period, period, np.array([value]), "values", None, place, dates))
    return shocks


def require_used(state: RunState) -> None:
    """What is given to a file that has no use for it must not pass for having had no effect."""
    given, results = state.request.given, state.results
    if given.values and not state.experiment.has_given_values:
        raise ModelError("exogenous is for a perfect-foresight simulation, and this file sets up none")
    is_stochastic = results.stochastic or results.forecasts or results.has_estimation_results or results.simple_rules
    if given.covariances and not (is_stochastic or any("replication" in path.details for path in results.paths)):
        raise ModelError("variances are for a stochastic command, such as stoch_simul, and this file runs none")
