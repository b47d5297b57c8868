"""The moments that stoch_simul reports: which kind its options call for, and their form by name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.core.results import ByName
from modc.numerics.arrays import Array
from modc.numerics.hodrick_prescott import hodrick_prescott_cycle
from modc.run.notices import notice
from modc.run.state import RunState
from modc.run.stochastic.settings import Filter, Settings
from modc.run.stochastic.simulation import Sample
from modc.solvers.perturbation import filters
from modc.solvers.perturbation.moments import (
    SecondMoments,
    first_order_moments,
    forecast_variances,
    has_higher_moments,
    second_order_mean,
    variance_by_shock,
)
from modc.solvers.perturbation.sample_moments import pooled_variances, sample_moments
from modc.solvers.perturbation.simulation import linear_responses, stretches
from modc.solvers.perturbation.solution import Solution

#: The relative error of a rule's coefficients. A response below it is none.
_RULE_ERROR = 1e-12
#: A root this near to 1 is a trend, which each of the filters takes out. Rounding splits a repeated one about so far.
_NEAR_ONE = 1e-4
#: For each filter: its gain at some frequencies, and what it leaves of a sample.
_GAINS: dict[str, Callable[..., Array]] = {
    "hp_filter": filters.hodrick_prescott_gain,
    "one_sided_hp_filter": filters.one_sided_gain,
    "bandpass_filter": filters.band_pass_gain,
}
_CYCLES: dict[str, Callable[..., Array]] = {
    "hp_filter": hodrick_prescott_cycle,
    "one_sided_hp_filter": filters.one_sided_cycle,
    "bandpass_filter": filters.band_pass_cycle,
}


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
    #: The sample of simulated moments, before any filter.
    series: list[Array] | None = None
    #: With the option spectral_density: gives the spectra at any frequencies.
    spectra: Callable[[Array], Array] | None = None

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
    by_shock = None
    system = filters.LinearSystem(part.transition, part.impact, *part.loadings(rows), np.ones(len(part.transition)))
    if settings.filter and np.abs(part.unit_roots - 1).max(initial=0) < _NEAR_ONE:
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
    _clear(second, exists, rule.units[rows], solution)
    if not exists.all():
        names = [solution.local.name(row) for row in rows[~exists]]
        notice(state, f"{listing(names)} {'have' if names[1:] else 'has'} a unit root, and so no moments", at)
    if settings.filter:
        method = f"theoretical, {settings.filter}"
    else:
        method = "theoretical, of the pruned system" if pruned else "theoretical"
    moments = Moments(method, solution.steady_state[rows] + distances, second)
    if settings["spectral_density"]:
        moments.spectra = partial(_spectra, system, settings.filter, exists)
        moments.further["spectral_density"] = moments.spectra(filters.frequencies(grid))
    if by_shock is not None and not settings["nodecomposition"]:
        moments.shares = np.where(np.isnan(moments.deviations[:, None]), np.nan, _percentages(by_shock))
    return moments


def _spectra(system: filters.LinearSystem, chosen: Filter | None, exists: Array, angles: Array) -> Array:
    return np.where(exists[:, None], filters.spectral_density(system, _gains(chosen, angles), angles), np.nan)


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
    return _GAINS[chosen.option](angles, *chosen.numbers) if chosen else np.ones(len(angles))


def _noise(solution: Solution, units: Array) -> Array:
    """The variance that the rule's rounding error alone may give to variables of these sizes."""
    largest_shock = min(1.0, np.abs(solution.factor).max(initial=0))
    return (_RULE_ERROR * largest_shock * units) ** 2


def _clear(second: SecondMoments, exists: Array, units: Array, solution: Solution) -> None:
    """Puts zero for a variance that is only the rounding error of the rule, and NaN where there is none."""
    constant = np.diag(second.covariance) < _noise(solution, units)
    for matrix in (second.covariance, *second.lagged):
        matrix[constant] = matrix[..., constant] = 0.0
        matrix[~exists] = matrix[..., ~exists] = np.nan


def _percentages(parts: Array) -> Array:
    """Along the last axis."""
    totals = parts.sum(axis=-1, keepdims=True)
    return 100 * parts / np.where(totals > 0, totals, np.nan)


def simulated_moments(
    state: RunState, solution: Solution, settings: Settings, rows: Array, sample: Sample, at: At
) -> Moments | None:
    lost = 2 * filters.BAND_PASS_REACH if settings.filter and settings.filter.option == "bandpass_filter" else 0
    if settings.periods <= settings.drop + lost + 1:
        if not settings["nomoments"]:
            notice(state, f"there are no moments, as drop = {settings.drop} leaves too few of the periods", at)
        return None
    series = [sample.series[row][settings.drop :] for row in rows.tolist()]
    found = sample_moments(cycles_of(series, settings.filter), settings.ar)
    _clear(found.second, np.ones(len(rows), dtype=bool), solution.rule.units[rows], solution)
    method = f"of {settings.periods - settings.drop:,} periods simulated with NumPy's draws, not MATLAB's"
    if settings.filter:
        method += f", {settings.filter}"
    moments = Moments(method, np.array([row.mean() for row in series]), found.second, series=series)
    deviations = moments.deviations
    moments.further = {"skewness": found.third / deviations**3, "kurtosis": found.fourth / deviations**4 - 3}
    if solution.drawn.size and not (settings["nodecomposition"] or settings["nomoments"]):
        # As in Dynare: each draw alone, against all together. The shares need not add up to 100.
        alone = [_variances_from(draw, solution, settings, rows, sample) for draw in range(len(sample.draws))]
        moments.shares = 100 * np.array(alone).T / deviations[:, None] ** 2
    return moments


def _variances_from(draw: int, solution: Solution, settings: Settings, rows: Array, sample: Sample) -> Array:
    """The variances of a simulation with one row of the draws alone."""
    rule, own = solution.rule, slice(draw, draw + 1)
    start, factor, draws = sample.start[rule.states], solution.factor[:, own], sample.draws[own, None]
    parts = stretches(rule, start, factor, draws, rows, solution.pruning)
    kept = (paths[:, 0, max(0, settings.drop - span.start) :] for _, span, paths in parts)
    if settings.filter:
        return np.array([row.var() for row in cycles_of(np.hstack(list(kept)), settings.filter)])
    return pooled_variances(kept)


def cycles_of(series: Any, chosen: Filter | None) -> Any:
    """What the filter leaves of series, one in each row."""
    return _CYCLES[chosen.option](np.asarray(series), *chosen.numbers) if chosen else series


def conditional_variances(solution: Solution, settings: Settings, rows: Array) -> Array:
    """Of the first-order forecast errors, by horizon, variable and draw."""
    variances = forecast_variances(linear_responses(solution.rule, solution.factor, rows), settings.horizons)
    return np.where(variances > _noise(solution, solution.rule.units[rows, None]), variances, 0.0)


def for_every_shock(shares: Array, solution: Solution) -> Array:
    """From draws on the second axis to shocks. One without variance has no share, and NaN stays NaN."""
    none = np.where(np.isnan(shares.sum(axis=1, keepdims=True)), np.nan, 0.0)
    every = np.repeat(none, len(solution.local.shocks), axis=1)
    every[:, solution.drawn] = shares
    return every


def moments_by_name(
    moments: Moments | None, solution: Solution, settings: Settings, listed: list[str], rows: Array
) -> dict[str, Any]:
    shocks = solution.local.shock_names

    def by_variable(values: Any) -> ByName:
        return ByName(zip(listed, values, strict=True))

    def by_shock(shares: Array) -> ByName:
        every = for_every_shock(shares, solution)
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
        shares = _percentages(conditional_variances(solution, settings, rows))
        found["horizons"] = settings.horizons
        found["conditional_variance_decomposition"] = by_shock(shares.transpose(1, 2, 0))
    return found
