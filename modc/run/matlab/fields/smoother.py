"""The fields of oo_ that hold a run of the smoother and its decompositions, in Dynare's variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.matlab.values import Excerpt, Value, column, simplest
from modc.numerics.arrays import Array
from modc.run.estimation.findings import InitialConditionsDecomposed, ShocksDecomposed, SmootherRan
from modc.run.matlab.fields.kinds import UNREAD, Field, each, followed, result
from modc.run.matlab.fields.rule import Layout
from modc.run.matlab.variables import DynareVariables, variables_of
from modc.run.state import RunState
from modc.run.structures import SMOOTHING

if TYPE_CHECKING:
    pass


def _columns(names: Sequence[str], table: Array) -> dict[str, Value]:
    return {name: simplest(column(values)) for name, values in zip(names, table.T, strict=True)}


class _Smoother:
    """Each method gives a field, or None if Dynare has none after these options."""

    def __init__(self, variables: DynareVariables, ran: SmootherRan) -> None:
        self._run, self._options = ran.smoothing, ran.options
        self._layout = Layout(variables, self._run.solution)
        self._periods = len(self._run.smoothed)
        self._shown = list(range(len(variables.all)))
        if ran.options.get("selected_variables_only") and ran.names:
            self._shown = sorted(variables.position[name] for name in ran.names if name in variables.position)

    def _by_variable(self, table: Array) -> dict[str, Value]:
        names = [self._layout.names[place] for place in self._shown]
        return _columns(names, self._layout.along(table, 1)[:, self._shown])

    @cached_property
    def _trends(self) -> Array:
        return np.outer(self._run.sample.first_observation + np.arange(self._periods), self._run.slopes)

    @cached_property
    def _constants(self) -> Array:
        return self._run.origins - self._trends[0]

    def variables(self) -> Value:
        return self._by_variable(self._run.levels(self._run.smoothed))

    def updated(self) -> Value:
        return self._by_variable(self._run.levels(self._run.updated))

    def shocks(self) -> Value:
        return _columns(self._run.solution.local.shock_names, self._run.shocks)

    def errors(self) -> Value | None:
        return _columns(self._run.sample.names, self._run.errors) if self._run.record.measurement_errors else None

    def _steps(self) -> list[int]:
        if not (self._options.get("filtered_vars") or self._options.get("filter_step_ahead")):
            return []
        return [int(steps) for steps in self._options.get("filter_step_ahead") or (1,)]

    def filtered(self) -> Value | None:
        return self._by_variable(self._run.levels(self._run.predicted[1:], 1)) if self._steps() else None

    def steps_ahead(self) -> Value | None:
        """(steps, variables, period that is forecast). A period without a forecast has the constant."""
        run, steps = self._run, self._steps()
        if not steps:
            return None
        expected = np.tile(self._constants, (len(steps), self._periods + max(steps), 1))
        for table, count in zip(expected, steps, strict=True):
            table[count : count + self._periods] = run.levels(run.expected(run.updated, count), count)
        return self._layout.along(expected, 2)[:, :, self._shown].transpose(0, 2, 1)

    def variances_ahead(self) -> Value | None:
        """(steps, variables, variables, period that is forecast). A period without a forecast has zeros."""
        run, steps = self._run, self._steps()
        if not (steps and self._options.get("filter_covariance")) or run.predicted_covariances is None:
            return None
        # Later periods would need the sizes that their own shocks have.
        if self._options.get("heteroskedastic_filter") and max(steps) > 1:
            return None
        rule, covariances = run.solution.rule, run.predicted_covariances[1:]
        impact = rule.by_shocks @ run.solution.factor
        ahead = np.zeros((len(steps), self._periods + max(steps), *covariances.shape[1:]))
        for count in range(1, max(steps) + 1):
            ahead[np.equal(steps, count), count : count + self._periods] = covariances
            of_states = covariances[:, rule.states][:, :, rule.states]
            covariances = rule.by_states @ of_states @ rule.by_states.T + impact @ impact.T
        shown = self._layout.along(ahead, 2, 3)[:, :, self._shown][..., self._shown]
        return np.moveaxis(shown, 1, -1)

    def summary(self) -> Value:
        run, layout, solution = self._run, self._layout, self._run.solution
        fields = {
            "loglinear": bool(self._options.get("loglinear")),
            "SteadyState": column(layout.along(solution.local.steady_state, 0)),
            "TrendCoeffs": column(layout.along(run.slopes, 0)),
            "Trend": self._by_variable(self._trends),
            "Constant": self._by_variable(np.tile(self._constants, (self._periods, 1))),
        }
        for name, option, covariances in (
            ("Variance", "filter_covariance", run.predicted_covariances),
            ("State_uncertainty", "smoothed_state_uncertainty", run.smoothed_covariances),
        ):
            if self._options.get(option) and covariances is not None:
                fields[name] = np.moveaxis(layout.along(covariances, 1, 2), 0, -1)
        return Excerpt("oo_.Smoother", {name: simplest(value) for name, value in fields.items()})


_OF_THE_SMOOTHER: dict[str, Callable[[_Smoother], Value | None]] = {
    "oo_.SmoothedVariables": _Smoother.variables,
    "oo_.SmoothedShocks": _Smoother.shocks,
    "oo_.SmoothedMeasurementErrors": _Smoother.errors,
    "oo_.UpdatedVariables": _Smoother.updated,
    "oo_.FilteredVariables": _Smoother.filtered,
    "oo_.FilteredVariablesKStepAhead": _Smoother.steps_ahead,
    "oo_.FilteredVariablesKStepAheadVariances": _Smoother.variances_ahead,
    "oo_.Smoother": _Smoother.summary,
}


def _note_smoother(state: RunState, ran: SmootherRan) -> None:
    smoother, structures = cache(partial(_Smoother, variables_of(state), ran)), state.structures
    for path, field in _OF_THE_SMOOTHER.items():
        structures.held[path] = partial(lambda field: field(smoother()), field)
    # What the file has loaded or written there is no result of this run.
    structures.held.pop("oo_.FilteredVariablesShockDecomposition", None)


def _with_rest_and_total(effects: Array, totals: Array) -> Array:
    """From (periods, variables, parts) to (variables, parts + 2, periods)."""
    return np.moveaxis(np.dstack([effects, totals - effects.sum(axis=2), totals]), 0, -1)


def _by_shocks(variables: DynareVariables, found: ShocksDecomposed) -> Array:
    from modc.estimation.decomposition import effects_of_shocks

    run, layout = found.smoothing, Layout(variables, found.smoothing.solution)
    effects = effects_of_shocks(run.solution.rule, run.shocks, found.from_first_period)
    return _with_rest_and_total(layout.along(effects, 1), layout.along(run.smoothed, 1))


def _by_initial_conditions(variables: DynareVariables, found: InitialConditionsDecomposed) -> Array:
    from modc.estimation.decomposition import effects_of_states

    run, layout, rule = found.smoothing, Layout(variables, found.smoothing.solution), found.smoothing.solution.rule
    totals = layout.along(run.smoothed, 1)
    of_states = layout.along(effects_of_states(rule, run.smoothed[0], len(totals)), 1)
    place_of = {layout.rows[place]: place for place in np.flatnonzero(variables.incidence[0])}
    effects = np.zeros((*totals.shape, len(layout.names)))
    effects[:, :, [place_of[row] for row in rule.states]] = of_states
    effects[0] = np.diag(totals[0])
    return _with_rest_and_total(effects, totals)


def _note_shocks(state: RunState, found: ShocksDecomposed) -> None:
    state.structures.held["oo_.shock_decomposition"] = partial(_by_shocks, variables_of(state), found)


def _note_initial_conditions(state: RunState, found: InitialConditionsDecomposed) -> None:
    state.structures.held["oo_.initval_decomposition"] = partial(_by_initial_conditions, variables_of(state), found)


_RUNS_SMOOTHER = SMOOTHING - {"initial_condition_decomposition"}
_READS_SMOOTHED = frozenset({"smoother2histval", "initial_condition_decomposition"})
_SQUEEZE = "squeeze_shock_decomposition"

FIELDS: dict[str, Field] = {
    **{path: result(renewed_by=_RUNS_SMOOTHER) for path in _OF_THE_SMOOTHER},
    **{
        path: followed(path, _READS_SMOOTHED, _RUNS_SMOOTHER)
        for path in ("oo_.SmoothedVariables", "oo_.SmoothedShocks")
    },
    "oo_.shock_decomposition": followed(
        "oo_.shock_decomposition", frozenset({"plot_shock_decomposition"}), frozenset({"shock_decomposition", _SQUEEZE})
    ),
    "oo_.initval_decomposition": result(renewed_by=frozenset({"initial_condition_decomposition", _SQUEEZE})),
    **each("oo_", "FilteredVariablesShockDecomposition shock_decomposition_info", UNREAD),
}
NEWS: dict[Any, Any] = {
    SmootherRan: _note_smoother,
    ShocksDecomposed: _note_shocks,
    InitialConditionsDecomposed: _note_initial_conditions,
}
