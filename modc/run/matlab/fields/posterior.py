"""The fields of oo_ that hold a sampled posterior, what is worked out over its draws, and a comparison of models."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.matlab.values import Excerpt, Value, column, simplest
from modc.numerics.arrays import Array
from modc.run.estimation.findings import ModelsCompared, PosteriorSampled
from modc.run.matlab.fields.estimates import by_kind
from modc.run.matlab.fields.kinds import UNREAD, Field, each, followed, result
from modc.run.matlab.fields.moments import reported
from modc.run.state import RunState

if TYPE_CHECKING:
    from modc.estimation.sampling.summary import Spread

_ESTIMATION = frozenset({"estimation"})
#: The names that lead to an item in a struct, and the spread of the item, which is a number or a vector.
Items = Iterable[tuple[tuple[str, ...], "Spread"]]
# Dynare has a field for each number of steps in filter_step_ahead. modc shows those up to this one.
_MOST_STEPS = 40


def _note_posterior(state: RunState, found: PosteriorSampled) -> None:
    from modc.estimation.sampling.summary import spread_of
    from modc.estimation.saved_mode import in_dynare_order

    posterior, held = found.estimation.posterior or {}, state.structures.held
    names, draws = list(posterior["mean"]), found.estimation._draws
    assert draws is not None
    points = draws[:, :, :-1].reshape(-1, len(names))
    fields = {
        **{part: posterior[part] for part in ("mean", "median", "std")},
        "variance": {name: deviation**2 for name, deviation in posterior["std"].items()},
        "hpdinf": {name: ends[0] for name, ends in posterior["hpd"].items()},
        "hpdsup": {name: ends[1] for name, ends in posterior["hpd"].items()},
        "deciles": dict(zip(names, map(column, spread_of(points, posterior["coverage"]).deciles.T), strict=True)),
        "density": {
            name: np.column_stack([each["grid"], each["density"]]) for name, each in posterior["density"].items()
        },
    }
    for part, values in fields.items():
        held[f"oo_.posterior_{part}"] = by_kind(state, values)
    ordered = points[:, [names.index(name) for name in in_dynare_order(names, state.model.endogenous)]]
    metropolis = {
        "mean": simplest(column(ordered.mean(axis=0))),
        "Variance": simplest(np.atleast_2d(np.cov(ordered.T))),
    }
    held["oo_.posterior"] = Excerpt("oo_.posterior", dict(held.get("oo_.posterior") or {}) | {"metropolis": metropolis})
    estimators = ["ModifiedHarmonicMean", *(["hssmc"] if "stages" in posterior else [])]
    densities = dict(held.get("oo_.MarginalDensity") or {}) | dict.fromkeys(estimators, posterior["log_data_density"])
    held["oo_.MarginalDensity"] = Excerpt("oo_.MarginalDensity", densities)
    held.update(_OverDraws(state, found).fields())


def _struct(path: str, items: Items, variance: str = "Var", shape: Callable[[Array], Array] = column) -> Excerpt:
    """Dynare's statistics, each with all the items. It has no densities."""
    statistics: dict[str, Any] = {}
    for (*branches, leaf), spread in items:
        parts = {"Mean": spread.mean, "Median": spread.median, variance: spread.variance}
        parts |= {"HPDinf": spread.lower, "HPDsup": spread.upper}
        values = {name: shape(np.ravel(part)) for name, part in parts.items()}
        values["deciles"] = spread.deciles.reshape(len(spread.deciles), -1)
        for name, value in values.items():
            struct = statistics.setdefault(name, {})
            for branch in branches:
                struct = struct.setdefault(branch, {})
            struct[leaf] = simplest(value + 0.0)
    return Excerpt(path, statistics)


class _OverDraws:
    def __init__(self, state: RunState, found: PosteriorSampled) -> None:
        self._found, self._spreads = found, found.spreads
        #: Each variable's row, its name in Dynare, and -1 if Dynare has it with the other sign.
        self._variables = list(reported(state, found.question.names, found.question.is_listed))

    def fields(self) -> Iterator[tuple[str, Callable[[], Value]]]:
        """Each is made only if it is read."""
        found, spreads, later = self._found, self._spreads, slice(1, None)
        items: dict[str, Items] = {}
        if found.options.get("smoother"):
            items["SmoothedVariables"] = self._by_variable("smoothed")
            items["UpdatedVariables"] = self._by_variable("updated")
            items["SmoothedShocks"] = self._by_row("shocks", found.shocks)
            if spreads["errors"].mean.any():
                items["SmoothedMeasurementErrors"] = self._by_row(
                    "errors", [f"SE_EOBS_{name}" for name in found.observed]
                )
        for steps in found.question.wanted.steps_ahead:
            items[f"Filtered_Variables_{steps}_step_ahead"] = self._by_variable(f"filtered_{steps}")
            items["FilteredVariables"] = self._by_variable("filtered_1")
        forecasts = {
            "MeanForecast": "mean_forecast",
            "PointForecast": "forecast",
            "PointForecastME": "measured_forecast",
        }
        items |= {field: self._by_variable(name, later) for field, name in forecasts.items() if name in spreads}
        for field, own in items.items():
            yield f"oo_.{field}", partial(_struct, f"oo_.{field}", own)
        if "responses" in spreads:
            yield "oo_.PosteriorIRF", self._responses
        if "covariance" in spreads:
            yield "oo_.PosteriorTheoreticalMoments", self._moments

    def _by_variable(self, name: str, periods: slice = slice(None)) -> Items:
        return [((own,), self._spreads[name].part(row, periods).times(sign)) for row, own, sign in self._variables]

    def _by_row(self, name: str, rows: Sequence[str]) -> Items:
        return [((own,), self._spreads[name].part(row)) for row, own in enumerate(rows)]

    def _responses(self) -> Value:
        posterior = self._found.estimation.posterior or {}
        items = [
            ((f"{name}_{shock}",), self._spreads["responses"].part(self._found.shocks.index(shock), row).times(sign))
            for shock in posterior["irfs"]
            for row, name, sign in self._variables
        ]
        return {"dsge": _struct("oo_.PosteriorIRF.dsge", items)}

    def _moments(self) -> Value:
        spreads, variables, path = self._spreads, self._variables, "oo_.PosteriorTheoreticalMoments.dsge"
        pairs = [(one, other) for one in variables for other in variables]
        upper_triangle = [(one, other) for place, one in enumerate(variables) for other in variables[place:]]
        fields = {}
        # The misspelt name is Dynare's.
        for field, name, chosen in (
            ("covariance", "covariance", upper_triangle),
            ("contemporeaneous_correlation", "correlation", upper_triangle),
            ("correlation", "autocorrelation", pairs if "autocorrelation" in spreads else []),
        ):
            items = [
                ((one[1], other[1]), spreads[name].part(one[0], other[0]).times(one[2] * other[2]))
                for one, other in chosen
            ]
            fields[field] = _struct(f"{path}.{field}", items, "Variance")
        observed = [variable for variable in variables if variable[1] in self._found.observed]
        for field, name, rows, sources in (
            ("VarianceDecomposition", "shares", variables, self._found.shocks),
            ("VarianceDecompositionME", "measured_shares", observed, [*self._found.shocks, "ME"]),
            ("ConditionalVarianceDecomposition", "conditional_shares", variables, self._found.shocks),
            (
                "ConditionalVarianceDecompositionME",
                "measured_conditional_shares",
                observed,
                [*self._found.shocks, "ME"],
            ),
        ):
            if name in spreads:
                items = [
                    ((own, source), spreads[name].part(row, place))
                    for row, own, _ in rows
                    for place, source in enumerate(sources)
                ]
                fields[field] = _struct(f"{path}.{field}", items, "Variance", np.atleast_2d)
                if spreads[name].mean.ndim == 3:
                    fields[field]["Steps"] = simplest(np.array([self._found.question.wanted.horizons], dtype=float))
        return {"dsge": Excerpt(path, fields)}


def _note_comparison(state: RunState, found: ModelsCompared) -> None:
    """As in Dynare, the ratio is that of the posterior probabilities."""
    comparison = found.comparison
    first = next(iter(comparison.probability.values()))
    state.structures.held["oo_.Model_Comparison"] = {
        name.rpartition("/")[2]: {
            "Prior": comparison.prior[name],
            "Log_Marginal_Density": comparison.log_data_density[name],
            "Bayes_Ratio": float(np.divide(probability, first)),
            "Posterior_Model_Probability": probability,
        }
        for name, probability in comparison.probability.items()
    }


_RESULTS = """posterior_std posterior_variance posterior_hpdinf posterior_hpdsup posterior_deciles posterior_density
    PosteriorIRF PosteriorTheoreticalMoments MeanForecast PointForecast PointForecastME"""

FIELDS: dict[str, Field] = {
    **{
        path: followed(path, frozenset({"parameter_set"}), _ESTIMATION)
        for path in ("oo_.posterior_mean", "oo_.posterior_median")
    },
    **each("oo_", _RESULTS, result(renewed_by=_ESTIMATION)),
    **{
        f"oo_.Filtered_Variables_{steps}_step_ahead": result(renewed_by=_ESTIMATION)
        for steps in range(1, _MOST_STEPS + 1)
    },
    "oo_.Model_Comparison": result(),
    "oo_.convergence": UNREAD,
}
NEWS: dict[Any, Any] = {PosteriorSampled: _note_posterior, ModelsCompared: _note_comparison}
