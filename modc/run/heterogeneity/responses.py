"""heterogeneity_solve and heterogeneity_simulate: first-order responses in sequence space."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.evaluator import evaluator_of
from modc.core.results import ByName, Path, SteadyState
from modc.numerics.arrays import Array
from modc.numerics.tolerances import ROUNDING_ERROR
from modc.run.notices import error_at, failures_at, notice
from modc.run.paths.schedule import apply_shocks, check_shocks
from modc.run.state import RunState
from modc.run.steady.commands import settle
from modc.run.stochastic.findings import PathDrawn, ResponsesFound
from modc.run.stochastic.settings import require_room, whole_number
from modc.run.stochastic.shocks import checked_factor, draw_shocks, shock_names, stochastic_state
from modc.solvers.households.determinacy import HORIZON
from modc.solvers.households.responses import LinearResponses
from modc.solvers.perturbation.results import Stochastic

# As in stoch_simul, relative_irf gives the response to a unit shock, times 100.
_RELATIVE_SHOCK = 100.0
# The horizon is too short if, this far along it, a response is still above this share of its peak.
_NEAR_THE_END, _STILL_ALIVE = 0.8, 0.02
_ONLY_FOR_RANDOM_SHOCKS = ("irf", "irf_shocks", "relative_irf")
_OF_STOCH_SIMUL: tuple[str, ...] = (
    *_ONLY_FOR_RANDOM_SHOCKS,
    "order",
    "periods",
    "irf_plot_threshold",
    "noprint",
    "nograph",
)
_OF_STOCH_SIMUL += ("nomoments", "nocorr", "nodecomposition", "nofunctions")


@dataclass(frozen=True, eq=False)
class Solved:
    """What heterogeneity_solve leaves for heterogeneity_simulate. A dry run has no responses."""

    level: Array
    horizon: int
    responses: LinearResponses | None


def heterogeneity_solve(state: RunState, at: At, truncation_horizon: float = HORIZON) -> None:
    horizon, evaluator = whole_number(state, "truncation_horizon", truncation_horizon, at, 2), evaluator_of(state.model)
    pairs = sum(len(each.sums) * len(each.inputs) for each in state.model.households)
    require_room(state, "the households' Jacobians", pairs * horizon**2, at)
    if state.steady.last is None or not np.array_equal(state.steady.last, state.level, equal_nan=True):
        settle(state, at)
    level, responses = state.level, None
    if not state.request.dry:
        with failures_at(state, at):
            responses = LinearResponses(state.model, level, state.steady.households, horizon)
    stochastic_state(state).sequence_space = solved = Solved(level, horizon, responses)
    if responses:
        state.structures.held["oo_.heterogeneity.dr.G"] = cache(partial(_all_jacobians, state, solved, at))
    if bounded := [evaluator.describe(pair.row) for pair in evaluator.equations.pairs]:
        notice(state, f"aggregate bounds have no effect on linear responses: see {listing(bounded, 3)}", at)


def heterogeneity_simulate(state: RunState, names: tuple[str, ...], at: At, **options: Any) -> None:
    solved = stochastic_state(state).sequence_space
    if solved is None:
        raise error_at(state, "heterogeneity_simulate needs heterogeneity_solve before it", at)
    periods = whole_number(state, "periods", options.get("periods", 0), at)
    if not state.experiment.shocks:
        _random_shocks(state, solved, names, periods, options, at)
        return
    if clashing := [name for name in _ONLY_FOR_RANDOM_SHOCKS if name in options]:
        raise error_at(state, f"the shocks block gives periods and values, so {clashing[0]} does not apply", at)
    _announced_shocks(state, solved, periods or solved.horizon, at)


def stoch_simul_in_sequence_space(state: RunState, names: tuple[str, ...], options: dict[str, Any], at: At) -> None:
    """Households with risk have no rule in a few states, so this gives what heterogeneity_simulate does."""
    if options.get("order") != 1:
        raise error_at(state, "with households, a decision rule is of the first order: write order = 1", at)
    if refused := [name for name, value in options.items() if value and name not in _OF_STOCH_SIMUL]:
        raise error_at(state, f"for households with risk, stoch_simul cannot heed {listing(refused)}", at)
    heterogeneity_solve(state, at, max(HORIZON, options.get("irf", 0)))
    periods = whole_number(state, "periods", options.get("periods", 0), at)
    _random_shocks(state, stochastic_state(state).sequence_space, names, periods, options, at)


def _announced_shocks(state: RunState, solved: Solved, periods: int, at: At) -> None:
    evaluator, shocks = evaluator_of(state.model), state.experiment.shocks
    _require_within(state, "periods", periods, solved, at)
    check_shocks(shocks, solved.horizon, with_news=False)
    at_rest = solved.level[: evaluator.variable_count, None]
    table = np.repeat(at_rest, evaluator.lags + solved.horizon, axis=1)
    apply_shocks(table, evaluator, shocks, 1)
    if solved.responses:
        changes = (table - at_rest)[evaluator.size :, evaluator.lags :]
        deviations = np.vstack([_responses_to(state, solved, changes, at), changes])
        _record_path(state, solved, deviations[:, :periods], {"method": "first order in sequence space"})


def _random_shocks(
    state: RunState, solved: Solved, names: tuple[str, ...], periods: int, options: dict[str, Any], at: At
) -> None:
    evaluator, shocks, factor = evaluator_of(state.model), shock_names(state), checked_factor(state)
    length = whole_number(state, "irf", options.get("irf", min(40, solved.horizon)), at)
    _require_within(state, "irf", length, solved, at)
    if not solved.responses:
        return
    drawn = np.flatnonzero(np.diag(factor))
    if not len(drawn):
        notice(state, "no shock has a variance: give one in a shocks block, as in var e; stderr 0.01;", at)
    #: For each draw, the response of all variables, the exogenous ones too.
    kernels = np.zeros((len(drawn), evaluator.variable_count, solved.horizon))
    for kernel, draw in zip(kernels, drawn, strict=True):
        kernel[[evaluator.index[name] for name in shocks], 0] = factor[:, draw]
        kernel[: evaluator.size] = _responses_to(state, solved, kernel[evaluator.size :], at)

    listed = list(names or state.model.reported_variables)
    rows, irfs = [evaluator.index[name] for name in listed], ByName()
    for kernel, draw in zip(kernels, drawn, strict=True):
        if length and shocks[draw] in options.get("irf_shocks", shocks):
            scale = _RELATIVE_SHOCK / factor[draw, draw] if options.get("relative_irf") else 1.0
            irfs[shocks[draw]] = ByName(zip(listed, scale * kernel[rows, :length] + 0.0, strict=True))
    deviations = np.sqrt(np.square(kernels[:, rows]).sum(axis=(0, 2))).tolist()
    result = Stochastic(
        order=1,
        steady_state=SteadyState(zip(listed, solved.level[rows].tolist(), strict=True)),
        irfs=irfs,
        moments=ByName(method="theoretical", standard_deviation=ByName(zip(listed, deviations, strict=True))),
        display={name: options[name] for name in ("noprint", "irf_plot_threshold") if name in options},
    )
    state.results.stochastic.append(result)
    state.structures.news.append(ResponsesFound(irfs, bool(names)))
    if periods:
        require_room(state, "the simulation", periods * evaluator.variable_count, at)
        simulated = np.zeros((evaluator.variable_count, periods))
        for kernel, draws in zip(kernels, draw_shocks(state, factor[:, drawn], 1, periods)[:, 0], strict=True):
            simulated += [np.convolve(draws, response)[:periods] for response in kernel]
        _record_path(state, solved, simulated, {"method": "first order in sequence space", "replication": 1})


def _require_within(state: RunState, option: str, periods: int, solved: Solved, at: At) -> None:
    if periods > solved.horizon:
        advice = "raise truncation_horizon in heterogeneity_solve"
        raise error_at(state, f"{option} = {periods} is beyond the horizon of {solved.horizon} periods: {advice}", at)


def _responses_to(state: RunState, solved: Solved, changes: Array, at: At) -> Array:
    assert solved.responses
    responses, names = solved.responses.to(changes), state.model.endogenous
    peaks, late = np.abs(responses).max(axis=1), np.abs(responses[:, int(_NEAR_THE_END * solved.horizon)])
    is_alive = late > _STILL_ALIVE * peaks + ROUNDING_ERROR * (peaks.max() + np.abs(solved.level[: len(names)]))
    if alive := [name for name, lasts in zip(names, is_alive, strict=True) if lasts]:
        what = f"the response of {listing(alive, 3)} has not died out after {solved.horizon} periods"
        notice(state, f"the horizon is too short: {what}. Raise truncation_horizon", at)
    return responses


def _record_path(state: RunState, solved: Solved, deviations: Array, details: dict[str, Any]) -> None:
    """`deviations` has a row for each variable, and a column for each period from 1."""
    model, index = state.model, evaluator_of(state.model).index
    levels = solved.level[: len(deviations), None] + np.pad(deviations, ((0, 0), (1, 0)))
    series, exogenous = (
        {name: levels[index[name]] for name in group} for group in (model.reported_variables, model.exogenous)
    )
    at_rest = SteadyState((name, float(values[0])) for name, values in (series | exogenous).items())
    ends: dict[str, Any] = {} if "replication" in details else {"initial": at_rest, "terminal": at_rest}
    state.results.paths.append(Path(np.arange(levels.shape[1]), series, exogenous, details=details, **ends))

    def shifted(wanted: list[tuple[str, int]]) -> Array:
        periods = np.arange(1, levels.shape[1])
        return np.array([levels[index[name], np.clip(periods + shift, 0, periods[-1])] for name, shift in wanted])

    state.structures.news.append(PathDrawn(shifted, lambda: levels[len(model.endogenous) :, 1:].T))


def _all_jacobians(state: RunState, solved: Solved, at: At) -> dict[str, dict[str, Array]]:
    """By variable and then by shock: the response in each period (rows) to a unit change in each (columns)."""
    assert solved.responses
    model, horizon, index = state.model, solved.horizon, evaluator_of(state.model).index
    shape = (len(model.exogenous), horizon)
    require_room(state, "oo_.heterogeneity.dr.G", len(model.endogenous) * shape[0] * horizon**2, at)
    jacobians = np.empty((len(model.endogenous), shape[0], horizon, horizon))
    for shock, period in np.ndindex(shape):
        change = np.zeros(shape)
        change[shock, period] = 1.0
        jacobians[:, shock, :, period] = solved.responses.to(change)
    return {name: dict(zip(model.exogenous, jacobians[index[name]], strict=True)) for name in model.reported_variables}
