"""The object that generated code calls. It hands each command over to the function that carries it out."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import Any

from modc.run.state import RunState
from modc.run.structures import COMMANDS_ON_STRUCTURES


def _functions(module: str, names: str) -> dict[str, tuple[str, str]]:
    return {name: (module, name) for name in names.split()}


#: For each command: its module and its function. A module is loaded only when the file uses it.
_IN_ANY_MODEL = {
    **_functions("run.notices", "notice"),
    **_functions("run.settings.assignments", "assign set_option block_solves refuse stop"),
    **_functions("runtime.earlier_releases.blocking", "block"),
    **_functions("run.matlab.lines", "use_matlab run_matlab matlab_value matlab_temporary"),
    **_functions("runtime.earlier_releases.matlab_values", "assign_helper forget read_helper call_helper"),
    **_functions("run.settings.starting_values", "initval endval histval set_history initval_file histval_file"),
    "set": ("run.settings.starting_values", "set_value"),
    **_functions(
        "run.settings.shocks", "shock learn_endval expectations_file clear_shocks give_path clear_paths database"
    ),
    **_functions("run.settings.measures", "welfare rplot dsample fit_parameters fit_bound fit_target"),
    **_functions("run.steady.commands", "homotopy_setup"),
    **_functions("run.settings.files", "skip_writing require_unchanged"),
    **_functions("run.settings.latex", "write_latex"),
    **_functions(
        "run.estimation.blocks",
        """block_estimation varobs unit_root_vars set_time data estimated_params estimate amend_estimated
        remove_estimated use_calibration observation_trend filter_initial_state set_initial_state clear_shock_sizes
        shock_size clear_restrictions restrict shock_groups forget_results""",
    ),
    **_functions(
        "run.policy.blocks",
        """block_policy occbin_constraint surprise clear_surprises forecast_condition clear_forecast_conditions
        osr_params osr_bound clear_osr_bounds loss_weight clear_loss_weights""",
    ),
}
_IN_DISCRETE_TIME = {
    **_functions("run.steady.start", "formula"),
    **_functions("run.settings.files", "dynasave dynatype save_params_and_steady_state"),
    **_functions("run.matlab.steady_state", "run_steady_state_file"),
    **_functions("run.steady.commands", "steady calibrate"),
    **_functions("run.steady.inspection", "resid check model_info model_diagnostics"),
    **_functions("run.paths.setup", "perfect_foresight_setup"),
    **_functions("run.paths.solver", "perfect_foresight_solver"),
    **_functions("run.stochastic.shocks", "set_covariances clear_covariances"),
    **_functions("run.stochastic.stoch_simul", "stoch_simul"),
    **_functions("run.stochastic.forecast", "forecast"),
    **_functions("run.stochastic.welfare", "evaluate_planner_objective"),
    **_functions("run.stochastic.extended_path", "extended_path"),
    **_functions(
        "run.heterogeneity.steady_state", "heterogeneity_load_steady_state heterogeneity_compute_steady_state"
    ),
    **_functions("run.heterogeneity.responses", "heterogeneity_solve heterogeneity_simulate"),
    **_functions("run.estimation.estimation", "estimation"),
    **_functions("run.policy.occbin", "occbin_setup occbin_solver occbin_graph occbin_write_regimes"),
    **_functions("run.policy.conditional_forecast", "conditional_forecast plot_conditional_forecast"),
    **_functions("run.policy.simple_rule", "osr"),
    **_functions("run.estimation.comparison", "model_comparison"),
    **_functions("run.estimation.smoother", "calib_smoother"),
    **_functions("run.estimation.identification", "identification"),
    **_functions(
        "run.estimation.decomposition", "shock_decomposition plot_shock_decomposition initial_condition_decomposition"
    ),
    **_functions("run.estimation.smoother_history", "smoother2histval"),
}
_IN_CONTINUOUS_TIME = {
    **dict.fromkeys(_IN_DISCRETE_TIME, ("run.continuous.steady", "discrete_only")),
    **_functions("run.continuous.steady", "set_history steady check"),
    **_functions("run.continuous.optimal_control", "optimal_control"),
    **_functions("run.continuous.saddle_path", "saddle_path"),
    **_functions("run.continuous.forward_path", "forward_path"),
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
        self.parameters, self.values, self.workspace = state.parameters, state.current_values, _Helpers(self)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in self.COMMANDS:
            raise AttributeError(name)
        setattr(self, name, self.command(name))
        return getattr(self, name)

    def command(self, name: str) -> Callable[..., Any]:
        module, function = self.COMMANDS[name]
        # By this module's own name, which a standalone file changes.
        home = import_module(f"{__name__.partition('.')[0]}.{module}")
        command = partial(getattr(home, function), self.state)
        if name in COMMANDS_ON_STRUCTURES:
            command = partial(self.state.structures.run, name, command)
        return command


class ContinuousSession(Session):
    COMMANDS = _IN_ANY_MODEL | _IN_CONTINUOUS_TIME
