"""The fields of OccBin, conditional forecasts and optimal simple rules."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.matlab.faults import CannotRun
from modc.matlab.values import (
    EMPTY,
    Excerpt,
    Value,
    cell_column,
    column,
    flat,
    integer,
    is_empty,
    is_true,
    reals,
    simplest,
    struct_array,
)
from modc.numerics.arrays import Array
from modc.run.matlab.fields.kinds import UNREAD, Field, each, fitted, fixed, result, setting, tuning
from modc.run.matlab.fields.rule import Layout
from modc.run.matlab.variables import DynareVariables, variables_of
from modc.run.policy.findings import ConditionalForecastFound, RegimesFound, SimpleRuleFound
from modc.run.policy.kept import policy_state
from modc.run.state import RunState
from modc.run.stochastic.shocks import shock_names

if TYPE_CHECKING:
    from modc.solvers.perturbation.conditional import Normal

_OCCBIN, _OSR = frozenset({"occbin_solver"}), frozenset({"osr"})


def _regime_history(expected: list[Array]) -> Value:
    """For each period, the states that each constraint is expected to go through, and when each starts."""
    count, periods = expected[0].shape[1], []
    for regimes in expected:
        fields = {}
        for number, binds in enumerate(np.pad(regimes, ((0, 1), (0, 0))).T, 1):
            starts, suffix = np.append(0, 1 + np.flatnonzero(np.diff(binds))), str(number) if count > 1 else ""
            fields[f"regime{suffix}"] = simplest(binds[None, starts])
            fields[f"regimestart{suffix}"] = simplest(starts[None] + 1.0)
        periods.append(fields)
    return simplest(struct_array(periods, list(periods[0])))


def _simulation(variables: DynareVariables, found: RegimesFound) -> Value:
    layout, at_rest = Layout(variables, found.solution), found.solution.steady_state
    fields = {
        "shocks_sequence": found.shock_table,
        "exo_pos": np.array([found.shock_places]) + 1.0,
        "ys": column(layout.along(at_rest, 0)),
        "piecewise": layout.along(found.path.distances + at_rest, 1),
        "regime_history": _regime_history(found.path.expected),
        "linear": layout.along(found.linear + at_rest, 1),
        "error_flag": 0.0,
    }
    return Excerpt("oo_.occbin", {"simul": {name: simplest(value) for name, value in fields.items()}})


def _note_regimes(state: RunState, found: RegimesFound) -> None:
    state.structures.held["oo_.occbin"] = partial(_simulation, variables_of(state), found)


def _forecast(variables: DynareVariables, found: ConditionalForecastFound) -> Value:
    layout, quantile = Layout(variables, found.solution), NormalDist().inv_cdf((1 + found.coverage) / 2)

    def with_bands(names: Any, means: Array, deviations: Array) -> dict[str, Value]:
        columns = list(zip(names, means.T, quantile * np.abs(deviations.T), strict=True))
        return {
            "Mean": {name: simplest(column(mean)) for name, mean, _ in columns},
            "ci": {name: np.array([mean - width, mean + width]) for name, mean, width in columns},
        }

    def of_variables(forecast: Normal) -> dict[str, Value]:
        return with_bands(layout.names, *(layout.along(table, 1) for table in forecast))

    fields = {
        "controlled_variables": simplest(column([variables.position[name] + 1.0 for name in found.held])),
        "instruments": cell_column(found.controlled),
        "cond": of_variables(found.conditional),
        "controlled_exo_variables": with_bands(found.controlled, *found.shocks),
        "uncond": of_variables(found.unconditional),
    }
    return Excerpt("oo_.conditional_forecast", fields)


def _note_forecast(state: RunState, found: ConditionalForecastFound) -> None:
    state.structures.held["oo_.conditional_forecast"] = partial(_forecast, variables_of(state), found)
    periods = float(len(found.conditional.mean) - 1)
    state.structures.variables["options_cond_fcst_"] = Excerpt("options_cond_fcst_", {"periods": periods})


def _note_rule(state: RunState, found: SimpleRuleFound) -> None:
    fields = {"objective_function": found.record["loss"], "optim_params": dict(found.record["parameters"])}
    state.structures.held["oo_.osr"] = {"error_indicator": 0.0} | fields


def _option(name: str, default: Value, converted: Callable[[Value], Any] = integer) -> Field:
    def read(state: RunState) -> Value:
        value: Any = policy_state(state).occbin_options.get(name, default)
        return value if isinstance(value, bool) else float(value)

    return setting(
        read, lambda state, value: policy_state(state).occbin_options.update({name: converted(value)}), _OCCBIN
    )


def _start(state: RunState) -> Value:
    return column(policy_state(state).occbin_options.get("endo_init", np.zeros(len(variables_of(state).names))))


def _write_start(state: RunState, value: Value) -> None:
    size = len(variables_of(state).names)
    start = np.zeros(size) if is_empty(value) else fitted(value, (size, 1), "options_.occbin.simul.endo_init").ravel()
    policy_state(state).occbin_options["endo_init"] = _finite(start)


def _finite(values: Array) -> Array:
    if not np.isfinite(values).all():
        raise CannotRun("OccBin needs finite numbers here")
    return values


def _shocks(state: RunState) -> Value:
    table = policy_state(state).shock_table
    return EMPTY if table is None else simplest(table)


def _write_shocks(state: RunState, value: Value) -> None:
    policy_state(state).shock_table = None if is_empty(value) else _finite(reals(value))


def _shock_places(state: RunState) -> Value:
    places = policy_state(state).shock_places
    return simplest(np.array([range(len(shock_names(state))) if places is None else places]) + 1.0)


def _write_shock_places(state: RunState, value: Value) -> None:
    places = flat(reals(value)) - 1
    if not np.isin(places, np.arange(len(shock_names(state)))).all():
        raise CannotRun("options_.occbin.simul.exo_pos takes the numbers of shocks")
    policy_state(state).shock_places = places.astype(int).tolist()


def _rule_indices(state: RunState) -> Value:
    return simplest(column([state.parameters.index[name] + 1.0 for name in policy_state(state).rule_parameters]))


def _rule_bounds(state: RunState) -> Value:
    kept = policy_state(state)
    bounds = [kept.rule_bounds.get(name, (-np.inf, np.inf)) for name in kept.rule_parameters]
    return np.array(bounds) if kept.rule_bounds else EMPTY


def _weights(state: RunState) -> Value:
    variables = variables_of(state)
    weights = np.zeros((len(variables.names),) * 2)
    for (first, second), weight in policy_state(state).weights.items():
        weights[variables.position[first], variables.position[second]] = weight
    return simplest(weights)


def _write_weights(state: RunState, value: Value) -> None:
    names = variables_of(state).names
    weights = fitted(value, (len(names), len(names)), "M_.osr.variable_weights")
    pairs = {(names[row], names[place]): float(weights[row, place]) for row, place in np.argwhere(weights)}
    if not {name for pair in pairs for name in pair} <= {name for pair in policy_state(state).weights for name in pair}:
        raise CannotRun("modc can change only the weights of variables that optim_weights names")
    policy_state(state).weights = dict.fromkeys(policy_state(state).weights, 0.0) | pairs


def _weighted_indices(state: RunState) -> Value:
    position, pairs = variables_of(state).position, policy_state(state).weights
    return simplest(column([position[name] + 1.0 for pair in pairs for name in dict.fromkeys(pair)]))


_SEARCH = """maxit curb_retrench debug waitbar full_output max_check_ahead_periods algo_truncation
    reset_check_ahead_periods_in_new_period"""

FIELDS: dict[str, Field] = {
    "oo_.occbin": result(renewed_by=_OCCBIN),
    "oo_.conditional_forecast": result(renewed_by=frozenset({"conditional_forecast"})),
    "oo_.osr": result(renewed_by=_OSR),
    "options_.occbin.simul.periods": _option("simul_periods", 100.0),
    "options_.occbin.simul.check_ahead_periods": _option("simul_check_ahead_periods", 200.0),
    "options_.occbin.simul.periodic_solution": _option("simul_periodic_solution", False, is_true),
    "options_.occbin.simul.endo_init": setting(_start, _write_start, _OCCBIN),
    "options_.occbin.simul.SHOCKS": setting(_shocks, _write_shocks, _OCCBIN),
    "options_.occbin.simul.exo_pos": setting(_shock_places, _write_shock_places, _OCCBIN),
    **each(
        "options_.occbin.simul", "init_regime init_binding_indicator reset_regime_in_new_period", fixed(read_by=_OCCBIN)
    ),
    **each("options_.occbin.simul", _SEARCH, tuning()),
    "M_.surprise_shocks": fixed(read_by=_OCCBIN),
    "M_.osr.param_names": fixed(lambda state: cell_column(policy_state(state).rule_parameters), _OSR),
    "M_.osr.param_indices": fixed(_rule_indices, _OSR),
    "M_.osr.param_bounds": fixed(_rule_bounds, _OSR),
    "M_.osr.variable_indices": fixed(_weighted_indices, _OSR),
    "M_.osr.variable_weights": setting(_weights, _write_weights, _OSR),
    **each("options_", "conditional_forecast osr", UNREAD),
}
NEWS: dict[Any, Any] = {
    RegimesFound: _note_regimes,
    ConditionalForecastFound: _note_forecast,
    SimpleRuleFound: _note_rule,
}
