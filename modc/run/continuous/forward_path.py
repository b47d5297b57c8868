"""The command forward_path."""

from __future__ import annotations

from typing import Any

from modc.core.compiled_model import At
from modc.core.errors import SolveError
from modc.run.continuous.setting import (
    given_states,
    guessed_values,
    known_forecasts,
    names_of,
    parameter_values,
    solving,
    starting_states,
)
from modc.run.notices import notice
from modc.run.state import RunState
from modc.solvers.continuous.explicit_time import with_switches
from modc.solvers.continuous.forward_path import solve_forward_path
from modc.solvers.continuous.options import checked_continuous_options

# Where the file names no tolerance, a path that misses the default but is this good is still reported.
_USABLE_ERROR = 1e-5


def forward_path(state: RunState, at: At, **options: Any) -> None:
    with solving(state, at):
        options = checked_continuous_options("forward_path", options)
        given, forecasts = given_states(state, all_needed=True), known_forecasts(state)
        if state.request.dry or state.request.steady_only:
            return
        parameters, guess = parameter_values(state, 0.0), guessed_values(state)
        guess[given] = starting_states(state, given, parameters)
        forecasts = with_switches(names_of(state), parameters, forecasts, options["horizon"])
        path = solve_forward_path(state.model.continuous.canonical_system, parameters, forecasts, guess, **options)
        if (doubtful_from := path.details.pop("doubtful_from", None)) is not None:
            error = path.details["error_estimate"]
            doubt = f"small errors grow along this path: the estimate passes the tolerance at t = {doubtful_from:.4g}"
            if "tolerance" in options or error > _USABLE_ERROR:
                raise SolveError(f"{doubt}, and reaches {error:.1e}\nShorten the horizon, or loosen `tolerance`.")
            notice(state, f"{doubt}, and reaches {error:.1e}", at)
    state.results.paths.append(path)
