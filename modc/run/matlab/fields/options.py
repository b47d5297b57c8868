"""The fields of options_ that the commands of modc read, that ask for what it lacks, or that only tune Dynare."""

from __future__ import annotations

import numpy as np

from modc.matlab.faults import CannotRun
from modc.matlab.values import EMPTY, Value, cell_column, column, flat, is_empty, is_true, number, text, texts
from modc.run.matlab.fields.kinds import Field, Kind, always, each, fixed, setting, tuning
from modc.run.matlab.fields.paths import let_periods_change
from modc.run.matlab.variables import declared, names_of
from modc.run.state import RunState
from modc.run.stochastic.settings import COUNTS, DEFAULT_COVERAGE, DEFAULT_HORIZON, passband
from modc.run.stochastic.shocks import stochastic_state
from modc.run.structures import COMMANDS_ON_STRUCTURES

_STOCH_SIMUL, _EXTENDED = frozenset({"stoch_simul"}), frozenset({"extended_path"})
_EPSILON = float(np.finfo(float).eps)


def _option(name: str, default: Value, read_by: frozenset[str] = COMMANDS_ON_STRUCTURES) -> Field:
    """A number that is an option of the commands too. An empty value restores the default."""

    def write(state: RunState, value: Value) -> None:
        if is_empty(value):
            state.options.pop(name, None)
        else:
            state.options[name] = number(value)

    return setting(lambda state: state.options.get(name, default), write, read_by)


def _shown_tuning(path: str, default: Value) -> Field:
    """A statement's option and a write each replace what the other has set."""

    def changed(state: RunState) -> None:
        state.options[path] = state.structures.held.pop(path, default)

    return Field(Kind.TUNING, lambda state: state.options.get(path, default), changed=changed)


def _lacking_switch(name: str) -> Field:
    """A stoch_simul with an option that modc lacks is skipped, and so are those after it until this is turned off."""

    def write(state: RunState, value: Value) -> None:
        if is_true(value):
            raise CannotRun(f"modc cannot honour a change to options_.{name}")
        stochastic_state(state).lacking = ""

    return setting(lambda state: None if stochastic_state(state).lacking else False, write, _STOCH_SIMUL)


def _write_periods(state: RunState, value: Value) -> None:
    if is_empty(value):
        state.options.pop("periods", None)
        return
    state.options["periods"] = number(value)
    if state.simulation and state.simulation.periods != number(value):
        let_periods_change(state)


def _write_passband(state: RunState, value: Value) -> None:
    state.options["passband"] = tuple((end, end) for end in flat(value).tolist())


def _write_band_pass(state: RunState, value: Value) -> None:
    state.options["bandpass_filter"] = () if is_true(value) else None


def _horizons(state: RunState) -> Value:
    spans = [np.arange(first, last + 1) for first, last in state.options.get("conditional_variance_decomposition", ())]
    return column(np.concatenate(spans)) if spans else EMPTY


def _write_horizons(state: RunState, value: Value) -> None:
    state.options["conditional_variance_decomposition"] = tuple((end, end) for end in flat(value).tolist() if end)


def _shocks_with_responses(state: RunState) -> Value | None:
    return cell_column(state.options["irf_shocks"]) if state.options.get("irf_shocks") else None


def _write_shocks_with_responses(state: RunState, value: Value) -> None:
    names = () if is_empty(value) else tuple(name.rstrip() for name in texts(value))
    if strangers := [name for name in names if name not in names_of(state, "exo")]:
        raise CannotRun(f"options_.irf_shocks names '{strangers[0]}', which is no shock")
    state.options["irf_shocks"] = names


def _innovations(state: RunState) -> str:
    return "calibrated" if state.options.get("scheduled_surprises") else "gaussian"


def _write_innovations(state: RunState, value: Value) -> None:
    if text(value) not in ("gaussian", "calibrated"):
        raise CannotRun("options_.ep.innovation_distribution is 'gaussian' or 'calibrated'")
    state.options["scheduled_surprises"] = text(value) == "calibrated"


_SWITCHES = """hp_filter one_sided_hp_filter relative_irf pruning loglinear noprint nograph nomoments nocorr nofunctions
    nodecomposition"""

_SETTINGS = {
    **{name: _option(name, float(default)) for name, (default, _) in COUNTS.items()},
    **{name: _option(name, 0.0, _STOCH_SIMUL) for name in _SWITCHES.split()},
    "periods": setting(lambda state: state.options.get("periods", 0.0), _write_periods),
    "solve_algo": _option("solve_algo", 4.0),
    "stack_solve_algo": _option("stack_solve_algo", 0.0),
    "solve_tolf": _option("tolf", _EPSILON ** (1 / 3)),
    "qz_criterium": _option("qz_criterium", EMPTY),
    "homotopy_mode": _option("homotopy_mode", 0.0),
    "linear_approximation": _option("linear_approximation", False),
    "lmmcp.status": _option("lmmcp", False),
    "steadystate.nocheck": _option("nocheck", False),
    "simul.endval_steady": _option("endval_steady", False),
    "dr_display_tol": _option("dr_display_tol", 1e-6, _STOCH_SIMUL),
    "impulse_responses.plot_threshold": _option("irf_plot_threshold", 1e-10, _STOCH_SIMUL),
    "SpectralDensity.trigger": _option("spectral_density", 0.0, _STOCH_SIMUL),
    "bandpass.indicator": setting(
        lambda state: state.options.get("bandpass_filter") is not None, _write_band_pass, _STOCH_SIMUL
    ),
    "bandpass.passband": setting(lambda state: column(passband(state)), _write_passband, _STOCH_SIMUL),
    "conditional_variance_decomposition": setting(_horizons, _write_horizons, _STOCH_SIMUL),
    "irf_shocks": setting(_shocks_with_responses, _write_shocks_with_responses, _STOCH_SIMUL),
    "forecasts.conf_sig": _option("conf_sig", DEFAULT_COVERAGE, frozenset({"forecast", "estimation"})),
    "ep.periods": _option("solver_periods", float(DEFAULT_HORIZON), _EXTENDED),
    "ep.solve_algo": _option("extended_path_solve_algo", 9.0, _EXTENDED),
    "ep.stochastic.order": _option("extended_path_order", 0.0, _EXTENDED),
    "ep.innovation_distribution": setting(_innovations, _write_innovations, _EXTENDED),
}
#: modc has these only at Dynare's default.
_LACKING = {
    **{name: _lacking_switch(name) for name in ("partial_information", "ACES_solver")},
    "bandpass.K": fixed(always(12.0), _STOCH_SIMUL),
    "ep.replic_nbr": fixed(always(1.0), _EXTENDED),
    "terminal_condition": fixed(always(0.0), frozenset({"perfect_foresight_solver"})),
}
#: Those of the fields that only tune an algorithm or a display which files read. Each has its default.
_TUNING_DEFAULTS = {
    "dynatol.f": 1e-5,
    "dynatol.x": 1e-5,
    "solve_tolx": _EPSILON ** (2 / 3),
    "huge_number": 1e7,
    "simul.maxit": 50.0,
    "steady.maxit": 50.0,
    "verbosity": 1.0,
    **dict.fromkeys(("TeX", "debug", "no_homotopy"), False),
}
_TUNING = """
    aim_solver k_order_solver use_dll jacobian_flag threads gpu gstep markowitz slowc scalv timing steadystate_partial
    schur_vec_tol qz_zero_threshold dr_cycle_reduction dr_cycle_reduction_tol dr_logarithmic_reduction
    dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter sylvester_fp sylvester_fixed_point_tol lyapunov_fp
    lyapunov_db lyapunov_srs lyapunov_fixed_point_tol lyapunov_doubling_tol lyapunov_complex_threshold
    homotopy_steps homotopy_force_continue minimal_solving_periods endogenous_terminal_period simul.robust_lin_solve
    pfwee lcppath mcppath dp ramsey timeless discretionary_tol bnlms DynareRandomStreams
    ep.debug ep.memory ep.verbosity ep.use_bytecode ep.init ep.maxit ep.step ep.check_stability ep.lp ep.fp ep.parallel
    ep.stack_solve_algo ep.set_dynare_seed_to_default ep.stochastic.IntegrationAlgorithm ep.stochastic.method
    ep.stochastic.algo ep.stochastic.quadrature ep.stochastic.hybrid_order ep.stochastic.homotopic_steps
    dirname graphics graph_format graph_save_formats figures nodisplay no_graph nointeractive console_mode XTick
    XTickLabel rplottype smpl minimal_workspace zero_moments_tolerance contemporaneous_correlation initial_date
    SpectralDensity.plot SpectralDensity.cutoff SpectralDensity.sdl"""

FIELDS: dict[str, Field] = {
    **{f"options_.{name}": field for name, field in (_SETTINGS | _LACKING).items()},
    **{f"options_.{name}": _shown_tuning(f"options_.{name}", default) for name, default in _TUNING_DEFAULTS.items()},
    "options_.block": tuning(lambda state: bool(declared(state, "block"))),
    "options_.bytecode": tuning(lambda state: bool(declared(state, "bytecode"))),
    **each("options_", _TUNING, tuning()),
}
