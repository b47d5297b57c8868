"""bayesian_irf, moments_varendo, the smoother and the forecast over an estimation's draws."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.pace import Pace
from modc.core.results import ByName
from modc.estimation.inputs import Sample
from modc.estimation.posterior_tables import BAND_PARTS
from modc.estimation.sampling.predictions import Predictions, Wanted, predictions_over
from modc.estimation.sampling.summary import Spread
from modc.estimation.smoother import Paths
from modc.run.estimation.options import Options
from modc.run.estimation.sampling import Drawn
from modc.run.estimation.smoother import NEED_SMOOTHER, Smoothing, by_name, recorded, steps_ahead
from modc.run.notices import error_at
from modc.run.state import RunState
from modc.run.stochastic.multipliers import in_own_names
from modc.run.stochastic.settings import require_room
from modc.run.stochastic.shocks import shock_names
from modc.run.stochastic.solution import listed_rows
from modc.solvers.perturbation.moments import MOST_CROSSED
from modc.solvers.perturbation.results import Forecast
from modc.solvers.perturbation.solution import Solution

#: Dynare's defaults for posterior_max_subsample_draws, irf and ar.
_SUBSAMPLE, _RESPONSE_PERIODS, _LAGS = 1200, 40, 5


@dataclass(frozen=True, eq=False)
class Question:
    """What the options ask to be worked out at each draw."""

    #: The variables that get bands, and whether the command lists them.
    names: list[str]
    is_listed: bool
    wanted: Wanted
    #: At so many draws. 0 if nothing is asked.
    count: int


def question_of(state: RunState, options: Options, listed: tuple[str, ...], sample: Sample) -> Question:
    """It is read before the sampler runs, so that a slip costs no time."""
    listed = tuple(sample.names) if options["consider_only_observed"] else in_own_names(state.model, listed)
    names, rows = listed_rows(state, listed, options.at)
    horizons = tuple(options["conditional_variance_decomposition"] or ())
    if horizons and min(horizons) < 1:
        raise error_at(state, "conditional_variance_decomposition takes periods from 1", options.at)
    wanted = Wanted(
        rows,
        response_periods=options.count("irf", state.options.get("irf", _RESPONSE_PERIODS))
        if options["bayesian_irf"]
        else 0,
        is_relative=bool(options["relative_irf"]),
        has_moments=bool(options["moments_varendo"] or horizons),
        lags=options.count("ar", state.options.get("ar", _LAGS)),
        horizons=horizons,
        has_smoother=any(np.any(options[name]) for name in NEED_SMOOTHER),
        has_state_uncertainty=bool(options["smoothed_state_uncertainty"]),
        steps_ahead=tuple(steps_ahead(options)),
        forecast_periods=options.count("forecast", 0),
    )
    if not (wanted.response_periods or wanted.has_moments or wanted.has_smoother):
        return Question(names, bool(listed), wanted, 0)
    if wanted.has_moments and len(names) > MOST_CROSSED:
        message = f"moments_varendo takes at most {MOST_CROSSED} variables: list those that matter after the command"
        raise error_at(state, message, options.at, "moments_varendo")
    count = options.count("sub_draws", options.count("posterior_max_subsample_draws", _SUBSAMPLE, least=1), least=1)
    lengths = [len(shock_names(state)) * max(wanted.response_periods, len(horizons)), wanted.forecast_periods]
    lengths.append(len(sample.values) if wanted.has_smoother else 0)
    lengths.append(len(names) * wanted.lags if wanted.has_moments else 0)
    what = "unless the command lists fewer variables or lowers sub_draws, the results over the draws"
    require_room(state, what, count * len(names) * max(lengths), options.at)
    return Question(names, bool(listed), wanted, count)


def answer(state: RunState, drawn: Drawn, question: Question, coverage: float) -> Predictions:
    """At evenly spaced draws."""
    chains, length, _ = drawn.draws.shape
    count, pace = min(question.count, chains * length), Pace()
    chosen = np.divmod(np.arange(count) * (chains * length) // count, length)

    def tell(done: int) -> None:
        if state.request.say:
            state.request.say(f"working through the draws: {done:,} of {count:,}{pace.time_left(count - done)}")

    return predictions_over(
        drawn.posterior, drawn.workers, drawn.draws[chosen][:, :-1], question.wanted, coverage, tell
    )


def _bands(spread: Spread) -> dict[str, Any]:
    return {part: getattr(spread, part) for part in BAND_PARTS}


def _each(spread: Spread, names: Sequence[str]) -> ByName:
    return ByName((name, _bands(spread.part(row))) for row, name in enumerate(names))


def _each_pair(spread: Spread, first: Sequence[str], second: Sequence[str]) -> ByName:
    return ByName(
        (one, ByName((other, _bands(spread.part(row, column))) for column, other in enumerate(second)))
        for row, one in enumerate(first)
    )


def responses_and_moments(
    options: Options, question: Question, found: Predictions, shocks: Sequence[str]
) -> dict[str, Any]:
    """The parts "irfs" and "moments" of the posterior's record. As in stoch_simul, shares are in percent."""
    spreads, names, record = found.spreads, question.names, {}
    if "responses" in spreads:
        responses = _each_pair(spreads["responses"], shocks, names)
        moving = [shock for row, shock in enumerate(shocks) if spreads["responses"].mean[row].any()]
        record["irfs"] = ByName(
            (shock, responses[shock]) for shock in options["irf_shocks"] or moving if shock in shocks
        )
    if "covariance" in spreads:
        record["moments"] = moments = ByName(
            mean=_each(spreads["steady_state"], names),
            standard_deviation=_each(spreads["deviation"], names),
            variance=ByName((name, _bands(spreads["covariance"].part(row, row))) for row, name in enumerate(names)),
            correlation=_each_pair(spreads["correlation"], names, names),
            autocorrelation=ByName(),
            variance_decomposition=_each_pair(spreads["shares"].times(100), names, shocks),
        )
        for row, name in enumerate(names if "autocorrelation" in spreads else ()):
            moments["autocorrelation"][name] = _bands(spreads["autocorrelation"].part(row, row))
        if question.wanted.horizons:
            moments["horizons"] = list(question.wanted.horizons)
            moments["conditional_variance_decomposition"] = _each_pair(
                spreads["conditional_shares"].times(100), names, shocks
            )
    return record


def mean_smoothing(
    state: RunState,
    options: Options,
    sample: Sample,
    drawn: Drawn,
    question: Question,
    found: Predictions,
    solution: Solution,
) -> Smoothing:
    """The smoother's results averaged over the draws, with their bands. `solution` is the one at the posterior's mean."""
    means, spreads = found.means, found.spreads
    tables = {name: means[name] for name in ("smoothed", "shocks", "errors", "updated", "predicted")}
    paths = Paths(**tables, predicted_covariances=None, smoothed_covariances=None)
    space, observations = drawn.posterior.space, drawn.posterior.likelihood.observations
    origin = means["constants"], means["slopes"]
    smoothing = recorded(state, options, sample, space, observations, solution, paths, *origin)
    record, (names, rows) = smoothing.record, listed_rows(state, (), options.at)
    for steps in record.filtered:
        record.filtered[steps] = by_name(names, means[f"filtered_{steps}"][:, rows])
    if "squares" in means:
        variances = means["squares"] - smoothing.levels(paths.smoothed) ** 2
        record.uncertainty = by_name(names, np.sqrt(np.maximum(variances[:, rows], 0)))
    record.bands = ByName(
        variables=_each(spreads["smoothed"], question.names),
        shocks=_each(spreads["shocks"], solution.local.shock_names),
        updated=_each(spreads["updated"], question.names),
    )
    return smoothing


def forecast_over_draws(question: Question, found: Predictions, coverage: float) -> Forecast:
    """Its bands allow for the parameters and for the shocks to come."""
    spread = found.spreads["forecast"]
    parts = (ByName(zip(question.names, part, strict=True)) for part in (spread.mean, spread.lower, spread.upper))
    return Forecast(np.arange(question.wanted.forecast_periods + 1), coverage, *parts)
