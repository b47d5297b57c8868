"""The moments that stoch_simul reports: which kind its options call for, and their form by name."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.results import ByName
from modc.numerics.arrays import Array
from modc.run.notices import notice
from modc.run.state import RunState
from modc.run.stochastic.settings import Filter, Settings
from modc.run.stochastic.solution import Solution
from modc.solvers.perturbation import filters
from modc.solvers.perturbation.moments import (
    SecondMoments,
    first_order_moments,
    forecast_variances,
    has_higher_moments,
    sample_moments,
    second_order_mean,
    variance_by_shock,
)
from modc.solvers.perturbation.simulation import linear_responses, simulate


@dataclass
class Moments:
    """NaN stands for a moment that does not exist."""

    method: str
    mean: Array
    second: SecondMoments
    #: In percent, with a column for each draw.
    shares: Array | None = None
    #: Any others that have one number or one array for each variable.
    further: dict[str, Array] = field(default_factory=dict)

    @property
    def deviations(self) -> Array:
        """The standard deviations, as divisors: NaN for a variable that does not move."""
        variances = np.diag(self.second.covariance)
        return np.sqrt(np.where(variances > 0, variances, np.nan))


def theoretical_moments(state: RunState, solution: Solution, settings: Settings, rows: Array, at: At) -> Moments | None:
    rule, part = solution.rule, solution.stationary
    pruned = solution.pruning and not settings.filter
    if rule.order == 3 and (reason := _why_none_at_order_3(solution, settings)):
        if not (settings["nomoments"] or settings["noprint"]):
            notice(state, f"there are no theoretical moments at order 3 {reason}: give periods to simulate them", at)
        return None
    exists = has_higher_moments(part, rows) if pruned else part.has_moments(rows)
    by_shock, further = None, {}
    system = filters.LinearSystem(part.transition, part.impact, *part.loadings(rows), np.ones(len(part.transition)))
    if settings.filter and np.abs(part.unit_roots - 1).max(initial=0) < 1e-4:
        # Each of the filters takes out a trend.
        impact, units = rule.by_shocks @ solution.factor, rule.units[rule.states]
        system = filters.LinearSystem(rule.transition, impact[rule.states], rule.by_states[rows], impact[rows], units)
        exists = np.ones(len(rows), dtype=bool)
    distances = second_order_mean(part, rows) if rule.order > 1 else np.where(exists, 0.0, np.nan)
    grid = settings.filtered_theoretical_moments_grid
    gains = _gains(settings.filter, filters.frequencies(grid))
    if settings.filter:
        second, by_shock = filters.filtered_moments(system, gains, grid, settings.ar)
    elif pruned:
        from modc.solvers.perturbation.pruned_moments import pruned_moments

        second = pruned_moments(part, rows, settings.ar)
    else:
        second = first_order_moments(part, rows, settings.ar)
        if not settings["nodecomposition"]:
            by_shock = variance_by_shock(part, rows, np.diag(second.covariance))
    if settings["spectral_density"]:
        further["spectral_density"] = np.where(exists[:, None], filters.spectral_density(system, gains, grid), np.nan)
    _clear(second, exists, rule.units[rows], solution)
    if not exists.all():
        names = [solution.local.name(row) for row in rows[~exists]]
        notice(state, f"{listing(names)} {'have' if names[1:] else 'has'} a unit root, and so no moments", at)
    method = "theoretical" + ", of the pruned system" * pruned + f", {settings.filter}" * bool(settings.filter)
    moments = Moments(method, solution.steady_state[rows] + distances, second, further=further)
    if by_shock is not None and not settings["nodecomposition"]:
        moments.shares = _percentages(by_shock) + 0 * moments.deviations[:, None]
    return moments


def _why_none_at_order_3(solution: Solution, settings: Settings) -> str:
    from modc.solvers.perturbation.pruned_moments import MAX_STATES_AT_ORDER_3

    reasons = {
        "without pruning": not solution.pruning,
        "with a filter": bool(settings.filter),
        f"for more than {MAX_STATES_AT_ORDER_3} states": len(solution.rule.states) > MAX_STATES_AT_ORDER_3,
        "under nomoments": bool(settings["nomoments"]),
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def _gains(chosen: Filter | None, angles: Array) -> Array:
    if chosen is None:
        return np.ones(len(angles))
    gain: Any = {
        "hp_filter": filters.hodrick_prescott_gain,
        "one_sided_hp_filter": filters.one_sided_gain,
        "bandpass_filter": filters.band_pass_gain,
    }[chosen.option]
    return gain(angles, *chosen.numbers)


def _clear(second: SecondMoments, exists: Array, units: Array, solution: Solution) -> None:
    """Puts zero for a variance that is only the rounding error of the rule, and NaN where there is none."""
    reach = min(1.0, np.abs(solution.factor).max(initial=0))
    constant = np.diag(second.covariance) < (1e-12 * reach * units) ** 2
    for matrix in (second.covariance, *second.lagged):
        for chosen, value in ((constant, 0.0), (~exists, np.nan)):
            matrix[chosen] = matrix[..., chosen] = value


def _percentages(parts: Array) -> Array:
    """Along the last axis."""
    totals = parts.sum(axis=-1, keepdims=True)
    return 100 * parts / np.where(totals > 0, totals, np.nan)


def simulated_moments(
    state: RunState,
    solution: Solution,
    settings: Settings,
    rows: Array,
    sample: Array,
    origin: tuple[Array, Array],
    at: At,
) -> Moments | None:
    """`origin` is the start and the draws that gave the sample."""
    lost = 2 * filters.BAND_PASS_REACH if settings.filter and settings.filter.option == "bandpass_filter" else 0
    if settings.periods <= settings.drop + lost + 1:
        if not settings["nomoments"]:
            notice(state, f"there are no moments, as drop = {settings.drop} leaves too few of the periods", at)
        return None
    cycles = _cycles(sample, settings)
    second, rule = sample_moments(cycles, settings.ar), solution.rule
    _clear(second, np.ones(len(rows), dtype=bool), rule.units[rows], solution)
    method = (
        f"of {settings.periods - settings.drop:,} periods simulated with NumPy's draws, not MATLAB's"
        + f", {settings.filter}" * bool(settings.filter)
    )
    moments = Moments(method, sample[:, settings.drop :].mean(axis=1), second)
    scaled = cycles / moments.deviations[:, None]
    squared = scaled * scaled
    moments.further = {"skewness": (squared * scaled).mean(axis=1), "kurtosis": (squared * squared).mean(axis=1) - 3}
    if solution.drawn.size and not (settings["nodecomposition"] or settings["nomoments"]):
        # As in Dynare: each draw alone, against all together. The shares need not add up to 100.
        start, draws = origin
        alone = []
        for impulse, own in zip(solution.factor.T, draws, strict=True):
            path = simulate(rule, start[rule.states, None], impulse[:, None, None] * own, rows, solution.pruning)[0]
            alone.append(_cycles(path[:, 0], settings).var(axis=1))
        moments.shares = 100 * np.array(alone).T / moments.deviations[:, None] ** 2
    return moments


def _cycles(sample: Array, settings: Settings) -> Array:
    """What is left of a sample after the periods dropped, the filter and the mean."""
    cycles = sample[:, settings.drop :]
    if settings.filter:
        cycle: Any = {
            "hp_filter": filters.hodrick_prescott_cycle,
            "one_sided_hp_filter": filters.one_sided_cycle,
            "bandpass_filter": filters.band_pass_cycle,
        }[settings.filter.option]
        cycles = cycle(cycles, *settings.filter.numbers)
    return cycles - cycles.mean(axis=1, keepdims=True)


def moments_by_name(
    moments: Moments | None, solution: Solution, settings: Settings, listed: list[str], rows: Array
) -> dict[str, Any]:
    shocks = solution.local.shock_names

    def by_variable(values: Any) -> ByName:
        return ByName(zip(listed, values, strict=True))

    def by_shock(shares: Array) -> ByName:
        """The shocks are on the second axis. One without variance has no share."""
        every = np.zeros((len(listed), len(shocks), *shares.shape[2:])) + 0 * shares.sum(axis=1, keepdims=True)
        every[:, solution.drawn] = shares
        return by_variable(ByName(zip(shocks, row.tolist() if row.ndim == 1 else row, strict=True)) for row in every)

    found: dict[str, Any] = ByName()
    if moments:
        deviations, covariance = moments.deviations, moments.second.covariance
        own_past = [np.diag(lagged) if lagged.ndim == 2 else lagged for lagged in moments.second.lagged]
        correlation = (covariance / np.outer(deviations, deviations)).clip(-1, 1)
        found.update(
            method=moments.method,
            mean=by_variable((moments.mean + 0.0).tolist()),
            variance=by_variable(np.diag(covariance).tolist()),
            standard_deviation=by_variable(np.sqrt(np.diag(covariance)).tolist()),
            autocorrelation=by_variable((np.reshape(own_past, (-1, len(listed))) / deviations**2).T),
            correlation=by_variable(by_variable(row.tolist()) for row in correlation),
        )
        found.update(
            {name: by_variable(part if part.ndim > 1 else part.tolist()) for name, part in moments.further.items()}
        )
        if "spectral_density" in found:
            found["frequencies"] = filters.frequencies(settings.filtered_theoretical_moments_grid)
        if moments.shares is not None and solution.drawn.size:
            found["variance_decomposition"] = by_shock(moments.shares)
    if settings.horizons and solution.drawn.size:
        variances = forecast_variances(linear_responses(solution.rule, solution.factor, rows), settings.horizons)
        floor = (1e-12 * min(1.0, np.abs(solution.factor).max()) * solution.rule.units[rows, None]) ** 2
        shares = _percentages(np.where(variances > floor, variances, 0.0))
        found["horizons"] = settings.horizons
        found["conditional_variance_decomposition"] = by_shock(shares.transpose(1, 2, 0))
    return found
