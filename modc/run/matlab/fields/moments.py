"""The fields of oo_ that hold the moments and the impulse responses. Each lasts until a stoch_simul computes it again."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.matlab.values import EMPTY, Value, cell, cell_column, column, is_cell, items, simplest
from modc.numerics.arrays import Array
from modc.run.matlab.fields.kinds import Field, each, result
from modc.run.matlab.fields.shocks import observed_names
from modc.run.matlab.variables import declared, declared_count, variables_of
from modc.run.state import RunState
from modc.run.stochastic.findings import Listed, MomentsFound, ResponsesFound

if TYPE_CHECKING:
    from modc.run.stochastic.moments import Moments


def reported(state: RunState, names: Iterable[str], is_listed: bool) -> list[tuple[int, str, float]]:
    """For those of modc's names that Dynare would report: the place among them, Dynare's name, and the sign.

    A command without a list reports the declared variables, and so no multiplier.
    """
    variables = variables_of(state)
    has_own_names = bool(state.model.equations and state.model.equations.planner) and not declared(state, "numbered")
    limit = len(variables.all) if is_listed or has_own_names else declared_count(state)
    found = ((place, variables.position.get(name, limit)) for place, name in enumerate(names))
    return [(place, variables.names[own], variables.signs[own]) for place, own in found if own < limit]


def _note_list(state: RunState, listed: Listed) -> None:

    variables = variables_of(state)
    names = [variables.names[variables.position[name]] for name in listed.names if name in variables.position]
    everything = [name for _, name, _ in reported(state, state.model.reported_variables, is_listed=False)]
    state.structures.held["oo_.var_list"] = cell_column(names or everything)


def _note_responses(state: RunState, found: ResponsesFound) -> None:
    held, responses = state.structures.held, {}
    for shock, by_name in found.responses.items():
        paths = list(by_name.values())
        for place, name, sign in reported(state, by_name, found.is_listed):
            responses[f"{name}_{shock}"] = simplest(sign * paths[place] + 0.0)
    if responses:
        earlier = held.get("oo_.irfs")
        held["oo_.irfs"] = (earlier if isinstance(earlier, dict) else {}) | responses
        state.structures.variables |= {name: column(path) for name, path in responses.items()}


def _note_moments(state: RunState, found: MomentsFound) -> None:
    moments, settings, held = found.moments, found.settings, state.structures.held
    if settings["nomoments"]:
        return
    if moments is None:
        # Dynare may have them where modc has none, so the earlier ones must not pass for them.
        if settings.periods or found.solution.pruning:
            for name in _MOMENTS.split():
                held.pop(f"oo_.{name}", None)
        return
    fields = _Publication(state, found, moments).fields()
    held |= {
        f"oo_.{name}": value if value is None or callable(value) else simplest(value) for name, value in fields.items()
    }


class _Publication:
    """The moments of one stoch_simul, for the variables that Dynare would report."""

    def __init__(self, state: RunState, found: MomentsFound, moments: Moments) -> None:
        self._state, self._found, self._moments = state, found, moments
        self._settings, self._solution = found.settings, found.solution
        chosen = reported(state, found.names, found.is_listed)
        self._places = [place for place, _, _ in chosen]
        self._names = [name for _, name, _ in chosen]
        self._signs = np.array([sign for _, _, sign in chosen])
        self._covariance = self._matrix(moments.second.covariance)
        deviations = moments.deviations[self._places]
        self._scale = np.outer(deviations, deviations)

    def _matrix(self, matrix: Array) -> Array:
        return matrix[np.ix_(self._places, self._places)] * np.outer(self._signs, self._signs) + 0.0

    def fields(self) -> dict[str, Any]:
        mean = {"mean": column(self._signs * self._moments.mean[self._places] + 0.0)}
        if not self._settings.periods:
            second = {"var": self._covariance, "contemporaneous_correlation": self._covariance / self._scale}
            return mean | second | self._theoretical()
        names = ["var", "contemporaneous_correlation", "skewness", "kurtosis"]
        if self._settings.ar:
            names.append("autocorr")
        return mean | {name: partial(self._of_sample, name) for name in names} | self._decomposition()

    def _of_sample(self, name: str) -> Any:
        return self._sample_moments[name]

    @cached_property
    def _sample_moments(self) -> dict[str, Any]:
        """By Dynare's estimators. It takes the mean of a filtered series to be zero."""
        from modc.run.stochastic.moments import cycles_of
        from modc.solvers.perturbation.sample_moments import windowed_autocorrelations

        assert self._moments.series
        series = self._signs[:, None] * np.array([self._moments.series[place] for place in self._places])
        cycles = cycles_of(series - series.mean(axis=1, keepdims=True), self._settings.filter)
        cycles[np.diag(self._covariance) == 0] = 0.0
        covariance = cycles @ cycles.T / cycles.shape[1]
        deviations = np.sqrt(np.diag(covariance))
        return {
            "var": covariance,
            "contemporaneous_correlation": covariance / np.outer(deviations, deviations),
            "skewness": column((cycles**3).mean(axis=1) / deviations**3),
            "kurtosis": column((cycles**4).mean(axis=1) / deviations**4 - 3),
            "autocorr": cell(map(simplest, windowed_autocorrelations(cycles, self._settings.ar))),
        }

    def _theoretical(self) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        is_pruned = self._solution.pruning and not self._settings.filter
        if not is_pruned:
            fields |= self._decomposition() | self._conditional_decomposition()
        if self._moments.spectra:
            angles = np.linspace(0, np.pi, self._settings.filtered_theoretical_moments_grid)
            spectra = self._moments.spectra
            fields["SpectralDensity"] = lambda: {"freqs": column(angles), "density": spectra(angles)[self._places]}
        if any(matrix.ndim == 1 for matrix in self._moments.second.lagged):
            # For so many variables, only each one's own past was worked out.
            return fields | {"autocorr": None, "gamma_y": None}
        lagged = [simplest(self._matrix(matrix) / self._scale) for matrix in self._moments.second.lagged]
        if lagged:
            fields["autocorr"] = cell(lagged)
        fields["gamma_y"] = cell_column([simplest(self._covariance), *lagged, *self._after_lags(fields, is_pruned)])
        return fields

    def _after_lags(self, fields: dict[str, Any], is_pruned: bool) -> list[Value]:
        """The last cells of gamma_y: the shares, and at order 2 the correction of the mean. Pruning leaves them alone."""
        if is_pruned:
            earlier = self._state.structures.held.get("oo_.gamma_y")
            return items(earlier)[self._settings.ar + 1 :] if is_cell(earlier) else []
        cells = [simplest(fields["variance_decomposition"] / 100) if "variance_decomposition" in fields else EMPTY]
        if self._solution.rule.order > 1:
            distances = self._moments.mean - self._solution.steady_state[self._found.rows]
            cells.append(column(self._signs * distances[self._places] + 0.0))
        return cells

    def _decomposition(self) -> dict[str, Any]:
        from modc.run.stochastic.moments import for_every_shock

        if self._moments.shares is None:
            return {}
        percent = for_every_shock(self._moments.shares, self._solution)[self._places]
        parts = percent / 100 * np.diag(self._covariance)[:, None]
        with_errors = self._with_errors(parts, np.diag(self._covariance))
        fields = {"variance_decomposition": percent}
        return fields if with_errors is None else fields | {"variance_decomposition_ME": 100 * with_errors}

    def _conditional_decomposition(self) -> dict[str, Any]:
        from modc.run.stochastic.moments import conditional_variances, for_every_shock

        if not (self._settings.horizons and self._solution.drawn.size):
            return {}
        by_horizon = conditional_variances(self._solution, self._settings, self._found.rows[self._places])
        # By variable, horizon and shock.
        parts = for_every_shock(by_horizon.transpose(1, 2, 0), self._solution).swapaxes(1, 2)
        totals = parts.sum(axis=2)
        with_errors = self._with_errors(parts, totals)
        return {
            "conditional_variance_decomposition": parts / totals[..., None],
            "conditional_variance_decomposition_ME": EMPTY if with_errors is None else with_errors,
        }

    def _with_errors(self, parts: Array, totals: Array) -> Array | None:
        """The shares of the shocks and then of the measurement error, for each listed variable that is observed."""
        observed = observed_names(self._state)
        rows = [row for row, name in enumerate(self._names) if name in observed]
        if not (rows and any(self._found.errors.values())):
            return None
        variances = np.array([self._found.errors.get(self._names[row], 0.0) for row in rows])
        errors = np.broadcast_to(variances.reshape(-1, *[1] * (totals.ndim - 1)), totals[rows].shape)
        return np.concatenate([parts[rows], errors[..., None]], axis=-1) / (totals[rows] + errors)[..., None]


_MOMENTS = """mean var autocorr gamma_y skewness kurtosis contemporaneous_correlation SpectralDensity
    variance_decomposition variance_decomposition_ME conditional_variance_decomposition
    conditional_variance_decomposition_ME"""

FIELDS: dict[str, Field] = each("oo_", f"var_list irfs {_MOMENTS}", result(renewed_by=frozenset({"stoch_simul"})))
NEWS: dict[Any, Any] = {Listed: _note_list, MomentsFound: _note_moments, ResponsesFound: _note_responses}
