"""estimation: the mode, then the sampler if there is to be one, and the smoother and the forecast."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import listing
from modc.estimation.inputs import Sample
from modc.run.estimation.data import sample_of
from modc.run.estimation.findings import ModeFound
from modc.run.estimation.kept import DEFAULT_DRAWS, estimation_state
from modc.run.estimation.latex import write_estimates
from modc.run.estimation.mode import first_record, given_peak, mode_by_name, slices_through, sought_peak
from modc.run.estimation.mode_file import remember_mode
from modc.run.estimation.options import Options, updated_options
from modc.run.estimation.posterior import estimated_unknowns, posterior_of
from modc.run.estimation.remarks import remark_on_means
from modc.run.estimation.setting import set_quantities, settle_at
from modc.run.estimation.smoother import NEED_SMOOTHER, report_smoothing, smoothing_of
from modc.run.notices import notice
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState
from modc.run.stochastic.skipping import is_skipped


def estimation(state: RunState, *names: str, at: At, lacking: str = "", **given: Any) -> None:
    if state.request.tape:
        lacking = lacking or "sensitivities and fits take differences, and a mode is not found finely enough for those"
    if is_skipped(state, "estimation", lacking, at):
        block_solves(
            state, f"it would run at the estimates of a skipped estimation: {lacking}", at, skips_stochastic=True
        )
        return
    options = updated_options(state, given, at)
    for window in windows_of(options):
        sample = sample_of(state, window.values, at)
        if state.request.dry or state.request.steady_only:
            unknowns = estimated_unknowns(state, window, sample.names, from_mode_file=False)
            set_quantities(state, unknowns.quantities, unknowns.initial, at)
        else:
            _estimate(state, names, window, sample)


def _asks_for_draws(state: RunState, options: Options) -> bool:
    has_priors = any(row.shape for row in estimation_state(state).rows)
    return has_priors and bool(options.count("mh_replic", DEFAULT_DRAWS) or options["load_mh_file"])


def windows_of(options: Options) -> Iterator[Options]:
    """Several values of nobs or first_obs ask for an estimation with each."""
    several = {name: np.ravel(options[name]).tolist() for name in ("first_obs", "nobs") if np.ndim(options[name])}
    for chosen in product(*several.values()):
        yield options.with_values(dict(zip(several, chosen, strict=True)))


def _estimate(state: RunState, names: tuple[str, ...], options: Options, sample: Sample) -> None:
    posterior, at = posterior_of(state, options, sample), options.at
    unknowns = posterior.unknowns
    record = first_record(posterior, len(sample.values), options.display(names))
    state.results.estimations.append(record)
    if (dropped := np.count_nonzero(~np.isnan(sample.values)) - posterior.informative) > 0:
        fact = f"the model determines {dropped:,} of the observations from the others"
        notice(state, f"{fact}, so the likelihood leaves them out. A measurement error would let them count", at)

    point, is_sought = unknowns.initial, bool(options.count("mode_compute", 4))
    if unknowns.rows:
        peak = sought_peak(state, posterior, options) if is_sought else given_peak(state, posterior, options)
        point, record.mode = peak.point, mode_by_name(unknowns, peak)
        if options["mode_check"]:
            record.slices = slices_through(posterior, peak, options)
        remember_mode(state, record)
    remark_on_means(state, list(sample.names), posterior.likelihood, posterior.space(point)[0], at)
    kept = estimation_state(state)
    kept.estimated, kept.sample, kept.centers = (posterior, point), sample, {}
    solution = settle_at(state, posterior.space, point, at)
    has_mode = is_sought or bool(options["mode_file"])
    if has_mode and record.mode:
        state.structures.news.append(ModeFound(record, was_sought=is_sought))
    is_sampled = False
    if _asks_for_draws(state, options) and unknowns.rows:
        from modc.run.estimation.after_sampling import sample_posterior

        is_sampled = sample_posterior(state, names, options, sample, posterior, peak)
    elif unknowns.priors:
        _remark_on_options_for_draws(state, options)
    if record.mode and (options["tex"] or state.options.get("options_.TeX")):
        write_estimates(state, record)
    # As in Dynare, the smoother also runs unasked at a mode that is the estimation's last word.
    if not is_sampled and (has_mode or any(np.any(options[name]) for name in NEED_SMOOTHER)):
        smoothing = smoothing_of(state, options, sample, posterior.space, posterior.likelihood, point, solution)
        report_smoothing(state, smoothing, names, options)


def _remark_on_options_for_draws(state: RunState, options: Options) -> None:
    if idle := [name for name in ("bayesian_irf", "moments_varendo") if options[name]]:
        notice(state, f"with mh_replic = 0 there are no draws for {listing(idle)} to work on", options.at)
