"""The object that generated code calls. It hands each command over to the function that carries it out."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import Any

from modc.runtime.commands.state import RunState


def _functions(module: str, names: str) -> dict[str, tuple[str, str]]:
    return {name: (module, name) for name in names.split()}


#: For each command: the module of `commands/` and its function. A module is loaded only when the file uses it.
_IN_ANY_MODEL = {
    **_functions("notices", "notice"),
    **_functions("assignments", "assign set_option block refuse stop"),
    **_functions("matlab.lines", "use_matlab run_matlab matlab_value matlab_temporary"),
    **_functions("interface_1", "assign_helper forget read_helper call_helper"),
    **_functions("starting_values", "initval endval histval set_history initval_file histval_file"),
    "set": ("starting_values", "set_value"),
    **_functions("shocks", "shock learn_endval expectations_file clear_shocks give_path clear_paths database"),
    **_functions("measures", "welfare rplot fit_parameters fit_bound fit_target"),
    **_functions("steady", "homotopy_setup"),
    **_functions("latex", "write_latex"),
}
_IN_DISCRETE_TIME = {
    **_functions("steady_start", "formula"),
    **_functions("matlab.steady_state", "run_steady_state_file"),
    **_functions("steady", "steady calibrate"),
    **_functions("inspection", "resid check model_info model_diagnostics"),
    **_functions("simulate_setup", "perfect_foresight_setup"),
    **_functions("simulate", "perfect_foresight_solver"),
    **_functions("stochastic.shocks", "set_covariances clear_covariances"),
    **_functions("stochastic.stoch_simul", "stoch_simul"),
    **_functions("stochastic.forecast", "forecast"),
    **_functions("stochastic.welfare", "evaluate_planner_objective"),
    **_functions("stochastic.extended_path", "extended_path"),
}
_IN_CONTINUOUS_TIME = {
    **dict.fromkeys(_IN_DISCRETE_TIME, ("continuous.steady", "discrete_only")),
    **_functions("continuous.steady", "set_history steady check"),
    **_functions("continuous.optimal_control", "optimal_control"),
    **_functions("continuous.saddle_path", "saddle_path"),
    **_functions("continuous.forward_path", "forward_path"),
}


class _Helpers:
    """MATLAB's workspace, as modules from modc 0.1 read it."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def __getitem__(self, name: str) -> Any:
        return self._session.read_helper(name)

    def call(self, name: str, *arguments: Any) -> Any:
        return self._session.call_helper(name, *arguments)


class Session:
    COMMANDS: Mapping[str, tuple[str, str]] = _IN_ANY_MODEL | _IN_DISCRETE_TIME

    def __init__(self, state: RunState) -> None:
        self.state, self.scenario = state, state.request.scenario
        self.parameters, self.values, self.workspace = state.parameters, state.values, _Helpers(self)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in self.COMMANDS:
            raise AttributeError(name)
        module, function = self.COMMANDS[name]
        # By this module's own name, which a standalone file changes.
        home = import_module(f"{__name__.rpartition('.')[0]}.commands.{module}")
        command = partial(getattr(home, function), self.state)
        setattr(self, name, command)
        return command


class ContinuousSession(Session):
    COMMANDS = _IN_ANY_MODEL | _IN_CONTINUOUS_TIME
