"""The stochastic side of M_, oo_ and options_, and Dynare's functions for it.

Every file with MATLAB loads this table, so what does the work is imported on first use.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.errors import ModelError
from modc.matlab.faults import CannotRun, MatlabError
from modc.matlab.library import Builtin, Call, in_context
from modc.matlab.values import (
    EMPTY,
    Handle,
    Value,
    column,
    flat,
    is_empty,
    is_text,
    is_true,
    number,
    reals,
    text,
)
from modc.matlab.views import Field
from modc.run.matlab import fields as matlab_fields
from modc.run.matlab import functions as matlab_functions
from modc.run.matlab.fields import fitted, names_of, option
from modc.run.state import RunState, Stopped
from modc.run.stochastic.settings import COUNTS
from modc.run.stochastic.shocks import Covariance, covariance_matrix, set_seed, stochastic_state


def _published(state: RunState) -> dict[str, Value]:
    """By the whole name of a field, or the name of a variable in the workspace."""
    kept = stochastic_state(state).latest
    if not kept.edition:
        return {}
    if state.request.dry:
        raise Stopped
    if kept.published is None:
        from modc.run.stochastic.views import published_results

        kept.published = published_results(state)
    return kept.published


def _result(name: str) -> Field:
    def edition(state: RunState) -> int:
        return stochastic_state(state).latest.edition

    return Field(lambda state: _published(state).get(name), edition=edition, doubt=matlab_fields.doubt)


def _count_of(*kinds: int) -> Field:
    """0 is static, 1 has a lag only, 2 has both, and 3 a lead only."""

    def read(state: RunState) -> int | None:
        from modc.solvers.perturbation.dynare_layout import kinds_from, variable_kinds

        if solution := stochastic_state(state).latest.solution:
            return int(np.isin(variable_kinds(solution.local), kinds).sum())
        appears = matlab_fields.incidence(state)
        return None if appears is None else int(np.isin(kinds_from(appears[0], appears[2]), kinds).sum())

    return Field(read, edition=lambda state: 0)


def result_named(state: RunState, name: str) -> Value | None:
    """As in Dynare 5: responses such as y_e, simulated variables, info and var_list_."""
    kept = stochastic_state(state)
    if name in ("info", "var_list_") or (name in state.values.index and _drew_last_path(state)):
        return _published(state).get(name)
    if state.request.dry and kept.latest.edition and name.rpartition("_")[0].startswith(tuple(state.model.endogenous)):
        raise Stopped
    return column(kept.named_responses[name]) if name in kept.named_responses else None


def _receipt(state: RunState) -> Value | None:
    """A hidden field of dr. Whoever assigns a dr or an oo_ that a function gave makes its solution the run's own."""
    latest = stochastic_state(state).latest
    return Handle(f"solution {latest.edition}", captured={"latest": replace(latest)}) if latest.edition else None


def _redeem(state: RunState, receipt: Value) -> None:
    if isinstance(receipt, Handle) and "latest" in receipt.captured:
        stochastic_state(state).latest = replace(receipt.captured["latest"])


def _drew_last_path(state: RunState) -> bool:
    kept = stochastic_state(state).latest
    return bool(kept.path and kept.path[1] == len(state.results.paths) and kept.path[2] is state.simulation)


def _path(name: str) -> Field:
    planned = matlab_fields.FIELDS[name]

    def write(state: RunState, value: Value) -> None:
        assert planned.write
        if _drew_last_path(state):
            _published(state)[name] = value
        else:
            planned.write(state, value)

    return replace(
        planned,
        read=lambda state: _published(state)[name] if _drew_last_path(state) else planned.read(state),
        write=write,
    )


def _steady_state() -> Field:
    """As in Dynare, loglinear leaves logs there. The run's own values stay levels."""
    levels = matlab_fields.FIELDS["oo_.steady_state"]

    def read(state: RunState) -> Value:
        with np.errstate(all="ignore"):
            return np.log(levels.read(state)) if stochastic_state(state).latest.shows_logs else levels.read(state)

    def write(state: RunState, value: Value) -> None:
        assert levels.write
        levels.write(state, np.exp(reals(value)) if stochastic_state(state).latest.shows_logs else value)

    return replace(levels, read=read, write=write)


def _write_covariances(state: RunState, value: Value) -> None:
    names, place = names_of(state, "exo"), state.workspace.interpreter.place()
    old, new = covariance_matrix(state, names), fitted(value, (len(names), len(names)), "M_.Sigma_e")
    # Of two entries that differ, the one above the diagonal counts, as in Dynare's Cholesky factor.
    for row, other in np.argwhere((old != new) & ~(np.isnan(old) & np.isnan(new))).tolist()[::-1]:
        entry = Covariance(new[row, other], (place.file, place.line or 0))
        stochastic_state(state).covariances[frozenset([names[row], names[other]])] = entry


def _forget_covariances(state: RunState, cause: ModelError) -> None:
    stochastic_state(state).covariances |= {
        frozenset([name]): Covariance(np.nan, None, cause) for name in names_of(state, "exo")
    }


def _covariance_doubt(state: RunState) -> ModelError | None:
    causes = (entry.cause for entry in stochastic_state(state).covariances.values())
    return matlab_fields.doubt(state) or next(filter(None, causes), None)


def _correlations(state: RunState) -> Value:
    matrix = covariance_matrix(state, names_of(state, "exo"))
    deviations = np.sqrt(np.diag(matrix))
    return np.where(np.eye(len(matrix)), 1.0, np.where(matrix == 0, 0.0, matrix / np.outer(deviations, deviations)))


def _passband(state: RunState) -> Value:
    ranges = state.options.get("bandpass_filter") or state.options.get("passband") or ((6.0, 32.0),)
    return np.array([end for span in ranges for end in dict.fromkeys(span)], dtype=float)


def _write_passband(state: RunState, value: Value) -> None:
    state.options["passband"] = tuple((end, end) for end in flat(value).tolist())
    if state.options.get("bandpass_filter") is not None:
        state.options["bandpass_filter"] = state.options["passband"]


def _write_band_pass(state: RunState, value: Value) -> None:
    _write_passband(state, _passband(state))
    state.options["bandpass_filter"] = state.options["passband"] if is_true(value) else None


def _horizons(state: RunState) -> Value:
    spans = [np.arange(first, last + 1) for first, last in state.options.get("conditional_variance_decomposition", ())]
    return np.concatenate(spans) if spans else EMPTY


def _write_horizons(state: RunState, value: Value) -> None:
    state.options["conditional_variance_decomposition"] = tuple((end, end) for end in flat(value).tolist() if end)


def _shocks_with_responses(state: RunState, value: Value) -> None:
    from modc.matlab.values import texts

    state.options["irf_shocks"] = () if is_empty(value) else tuple(name.rstrip() for name in texts(value))


def _lacking(name: str) -> Field:
    def write(state: RunState, value: Value) -> None:
        stochastic_state(state).lacking = f"modc has no option '{name}'" if is_true(value) else ""

    return Field(lambda state: name in stochastic_state(state).lacking, write)


def _set_dynare_seed(state: RunState, call: Call, *settings: Value) -> None:
    """'clock' would make a run that cannot be repeated, so it is taken for 'default'."""
    matlab_functions.FUNCTIONS["set_dynare_seed"].run(state, call, *settings)
    seeds = [abs(int(number(setting))) for setting in settings if not is_text(setting)]
    again = not seeds and bool(settings) and text(settings[0]) == "reset"
    set_seed(state, stochastic_state(state).seed if again else seeds[0] if seeds else None)


def _shock(state: RunState, name: Value) -> frozenset[str]:
    if text(name) not in names_of(state, "exo"):
        raise MatlabError(f"there is no shock '{text(name)}'", text(name))
    return frozenset([text(name)])


def _set_standard_error(state: RunState, call: Call, name: Value, value: Value) -> None:
    place = call.run.place()
    stochastic_state(state).covariances[_shock(state, name)] = Covariance(
        number(value) ** 2, (place.file, place.line or 0)
    )


def _standard_error(state: RunState, call: Call, name: Value) -> Value:
    entry = stochastic_state(state).covariances.get(_shock(state, name), Covariance(0.0, None))
    return entry.cause or entry.value**0.5


def _solving(name: str) -> Callable[..., Any]:
    def run(state: RunState, call: Call, *values: Value) -> Any:
        if state.model.perturbation is None:
            raise CannotRun(
                f"modc runs {call.name} only for a model in discrete time that has a stoch_simul", call.name
            )
        from modc.run.stochastic.functions import FUNCTIONS

        return FUNCTIONS[name](state, call, *values)

    return run


_DEFAULTS = {name: float(default) for name, (default, _) in COUNTS.items()} | {"dr_display_tol": 1e-6}
_OFF = """hp_filter one_sided_hp_filter relative_irf pruning loglinear noprint nomoments nocorr nofunctions
    nodecomposition""".split()
_RESULTS = {
    "oo_": """irfs mean var var_list autocorr gamma_y skewness kurtosis contemporaneous_correlation variance_decomposition
        conditional_variance_decomposition forecast planner_objective_value""",
    "oo_.dr": """ys order_var inv_order_var state_var ghx ghu ghs2 ghxx ghxu ghuu ghxxx ghxxu ghxuu ghuuu ghxss
        ghuss g_0 g_1 g_2 g_3""",
    "M_": "state_var",
}
_KINDS = {"nstatic": [0], "npred": [1], "nboth": [2], "nfwrd": [3], "nspred": [1, 2], "nsfwrd": [2, 3]}
_KINDS |= {"ndynamic": [1, 2, 3]}

#: It says how to read oo_.steady_state, so it has to be assigned before that.
FIRST_FIELDS = {
    "oo_.logged_steady_state": Field(
        lambda state: stochastic_state(state).latest.shows_logs,
        lambda state, value: setattr(stochastic_state(state).latest, "shows_logs", is_true(value)),
    )
}
FIELDS: dict[str, Field] = {
    "oo_.steady_state": _steady_state(),
    "oo_.dr.receipt": Field(
        _receipt, _redeem, forget=lambda state, cause: setattr(stochastic_state(state).latest, "solution", None)
    ),
    **{f"{owner}.{name}": _result(f"{owner}.{name}") for owner, names in _RESULTS.items() for name in names.split()},
    **{f"M_.{name}": _count_of(*kinds) for name, kinds in _KINDS.items()},
    **{name: _path(name) for name in ("oo_.endo_simul", "oo_.exo_simul")},
    "M_.Sigma_e": Field(
        lambda state: covariance_matrix(state, names_of(state, "exo")),
        _write_covariances,
        forget=_forget_covariances,
        doubt=_covariance_doubt,
    ),
    "M_.Correlation_matrix": Field(_correlations, edition=lambda state: 0, doubt=_covariance_doubt),
    **{f"options_.{name}": option(name, default) for name, default in (_DEFAULTS | dict.fromkeys(_OFF, 0.0)).items()},
    "options_.SpectralDensity.trigger": option("spectral_density", 0.0),
    "options_.bandpass.indicator": Field(
        lambda state: state.options.get("bandpass_filter") is not None, _write_band_pass
    ),
    "options_.bandpass.passband": Field(_passband, _write_passband),
    "options_.conditional_variance_decomposition": Field(_horizons, _write_horizons),
    "options_.irf_shocks": Field(lambda state: None, _shocks_with_responses),
    "options_.ep.stochastic.order": option("extended_path_order", 0.0),
    "options_.forecasts.conf_sig": option("conf_sig", 0.9),
    "options_.ep.periods": option("solver_periods", 200.0),
    **{f"options_.{name}": _lacking(name) for name in ("partial_information", "ACES_solver")},
}
FUNCTIONS: dict[str, Builtin] = {
    **{name: in_context(_solving(name), "model") for name in ("stoch_simul", "resol", "evaluate_planner_objective")},
    **{name: in_context(_solving(name)) for name in ("simult_", "get_irf", "kalman_transition_matrix")},
    "set_dynare_seed": in_context(_set_dynare_seed),
    "set_shock_stderr_value": in_context(_set_standard_error, "model"),
    "get_shock_stderr_by_name": in_context(_standard_error),
}
