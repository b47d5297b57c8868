"""The part of an estimation that follows its mode, if it samples the posterior."""

from __future__ import annotations

from math import isfinite

import numpy as np

from modc.estimation.inputs import Sample
from modc.estimation.mode import Peak
from modc.estimation.posterior import Posterior
from modc.estimation.results import Estimation
from modc.numerics.arrays import Array
from modc.run.estimation.findings import PosteriorSampled
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options
from modc.run.estimation.over_draws import (
    answer,
    forecast_over_draws,
    mean_smoothing,
    question_of,
    responses_and_moments,
)
from modc.run.estimation.posterior_record import posterior_record
from modc.run.estimation.sampling import WHERE_CHAINS_ARE, Drawn, sampled
from modc.run.estimation.setting import settle_at
from modc.run.estimation.smoother import add_forecast, report_smoothing, smoothing_of
from modc.run.notices import error_at, notice, skip_command
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState
from modc.run.stochastic.settings import DEFAULT_COVERAGE


def sample_posterior(
    state: RunState, names: tuple[str, ...], options: Options, sample: Sample, posterior: Posterior, peak: Peak
) -> bool:
    """It completes the last estimation's record, and leaves the run at the posterior's mean. False if it is skipped."""
    record, at = state.results.estimations[-1], options.at
    coverage = options.probability("mh_conf_sig", DEFAULT_COVERAGE)
    if not coverage:
        raise error_at(state, "mh_conf_sig has to be above 0", at, "mh_conf_sig")
    question = question_of(state, options, names, sample)
    with sampled(state, options, posterior, sample, peak, question.count) as drawn:
        if drawn is None:
            skip_command(state, "estimation's sampler", f"load_mh_file finds no chains. {WHERE_CHAINS_ARE}", at)
            block_solves(
                state, "it would run at the posterior's mean, which needs the chains", at, skips_stochastic=True
            )
            return False
        if state.request.say:
            state.request.say("summing up the draws")
        record.posterior, record._draws = posterior_record(state, drawn, posterior.unknowns, coverage, at), drawn.draws
        found = answer(state, drawn, question, coverage) if question.count else None

    point = _central_point(state, options, drawn, record)
    solution = settle_at(state, posterior.space, point, at)
    shocks = list(solution.local.shock_names)
    # The forecast is that over the draws, and is added below.
    without_forecast = options.with_values({"forecast": 0})
    if found and (options["smoother"] or question.wanted.steps_ahead):
        smoothing = mean_smoothing(state, options, sample, drawn, question, found, solution)
        smoothing.record.coverage = coverage
    else:
        smoothing = smoothing_of(state, options, sample, posterior.space, posterior.likelihood, point, solution)
    report_smoothing(state, smoothing, names, without_forecast)
    if found:
        record.posterior |= responses_and_moments(options, question, found, shocks)
        if question.wanted.forecast_periods:
            add_forecast(state, smoothing, forecast_over_draws(question, found, coverage))
    spreads = found.spreads if found else {}
    state.structures.news.append(PosteriorSampled(record, options.values, question, spreads, shocks, sample.names))
    return True


def _central_point(state: RunState, options: Options, drawn: Drawn, record: Estimation) -> Array:
    """The mean, unless the model has no solution there. It is kept with the median, for the option parameter_set."""
    assert record.posterior
    mean, median = (np.array(list(record.posterior[part].values())) for part in ("mean", "median"))
    estimation_state(state).centers = {"posterior_mean": mean, "posterior_median": median}
    if isfinite(drawn.posterior(mean)):
        return mean
    heights = drawn.draws[:, :, -1]
    text = "the model has no solution at the posterior's mean, so what follows runs at the highest draw"
    notice(state, text, options.at)
    return drawn.draws[np.unravel_index(heights.argmax(), heights.shape)][:-1]
