"""estimation: the mode, and at it the smoother and the forecast."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.results import ByName
from modc.estimation.curvature import Curvature
from modc.estimation.inputs import Sample
from modc.estimation.mode import Peak, find_mode, peak_at, slice_through
from modc.estimation.posterior import Height, Posterior
from modc.estimation.results import Estimation
from modc.estimation.unknowns import Unknowns
from modc.numerics.arrays import Array
from modc.run.estimation.data import sample_of
from modc.run.estimation.findings import ModeFound
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.latex import write_estimates
from modc.run.estimation.mode_file import mode_file_curvature, remember_mode
from modc.run.estimation.options import Options, updated_options
from modc.run.estimation.posterior import estimated_unknowns, posterior_of
from modc.run.estimation.remarks import remark_on_means, remark_on_other_peak, remark_on_peak
from modc.run.estimation.setting import set_quantities, settle_at
from modc.run.estimation.smoother import report_smoothing, smoothing_of
from modc.run.notices import notice, skip_command
from modc.run.settings.assignments import block_solves
from modc.run.state import RunState
from modc.run.stochastic.skipping import is_skipped

#: Dynare's default for mh_replic.
DEFAULT_DRAWS = 20_000
#: Each of these asks for a run of the smoother.
_NEED_SMOOTHER = ("smoother", "forecast", "filtered_vars", "filter_step_ahead", "smoothed_state_uncertainty")
# A given point counts as a mode if Newton's step from it promises less than this. Dynare's searches stop sooner.
_NEAR_PEAK = 0.5
# A prior is drawn at so many points, without this much probability in each tail.
_PRIOR_POINTS, _PRIOR_TAIL = 101, 0.005
# A slice reaches so many standard deviations to each side, unless mode_check_neighbourhood_size gives a share.
_SLICE_DEVIATIONS, _SLICE_SHARE, _SLICE_POINTS = 3.0, 0.5, 41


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
    if _asks_for_draws(state, options):
        reason = "modc finds the mode, and does not sample the posterior yet. With mh_replic = 0, what follows runs at the mode"
        skip_command(state, "estimation's sampler", reason, at)
        block_solves(state, "it would run at the posterior's mean, which needs the sampler", at, skips_stochastic=True)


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
    initial = {"values": ByName(unknowns.by_name(unknowns.initial))} | _heights(posterior.initial_height)
    record = Estimation(len(sample.values), initial, priors=_priors(unknowns), display=options.display(names))
    state.results.estimations.append(record)
    if (dropped := np.count_nonzero(~np.isnan(sample.values)) - posterior.informative) > 0:
        fact = f"the model determines {dropped:,} of the observations from the others"
        notice(state, f"{fact}, so the likelihood leaves them out. A measurement error would let them count", at)

    point, is_sought = unknowns.initial, bool(options.count("mode_compute", 4))
    if unknowns.rows:
        peak = _peak(state, posterior, options) if is_sought else _given_peak(state, posterior, options)
        point, record.mode = peak.point, _mode(unknowns, peak)
        if options["mode_check"]:
            record.slices = _slices(posterior, peak, options)
        remember_mode(state, record)
    remark_on_means(state, list(sample.names), posterior.likelihood, posterior.space(point)[0], at)
    kept = estimation_state(state)
    kept.estimated, kept.sample = (posterior, point), sample
    solution = settle_at(state, posterior.space, point, at)
    # As in Dynare, it also runs unasked at a mode that is the estimation's last word.
    has_mode = is_sought or bool(options["mode_file"])
    if has_mode and record.mode:
        state.structures.news.append(ModeFound(record, was_sought=is_sought))
    if record.mode and (options["tex"] or state.options.get("options_.TeX")):
        write_estimates(state, record)
    if any(np.any(options[name]) for name in _NEED_SMOOTHER) or (has_mode and not _asks_for_draws(state, options)):
        smoothing = smoothing_of(state, options, sample, posterior.space, posterior.likelihood, point, solution)
        report_smoothing(state, smoothing, names, options)


def _peak(state: RunState, posterior: Posterior, options: Options) -> Peak:
    say, subject = state.request.say, "posterior" if posterior.unknowns.priors else "likelihood"
    peak, first_height = find_mode(
        posterior, say and (lambda height: say(f"seeking the mode: log {subject} {height:.4f}"))
    )
    remark_on_peak(state, posterior, peak, options.at)
    remark_on_other_peak(state, peak, first_height, options.at)
    return peak


def _given_peak(state: RunState, posterior: Posterior, options: Options) -> Peak:
    """As in Dynare, only a mode file says that the starting point is a mode, and its Hessian is the one that counts."""
    unknowns, at = posterior.unknowns, options.at
    if options["mode_file"]:
        saved = mode_file_curvature(state, options.values, unknowns.names, at)
        if saved is not None or options.count("cova_compute", 1):
            peak = peak_at(posterior, unknowns.initial, known=None if saved is None else Curvature(saved, {}))
            if peak.promised_gain > _NEAR_PEAK:
                doubt = "so its standard deviations mean little: without mode_compute = 0, modc climbs from there"
                notice(state, f"the mode file's point is not a mode for this model and these data, {doubt}", at)
            return peak
    count = len(unknowns.rows)
    unknown = Curvature(np.full((count, count), np.nan), {})
    return Peak(unknowns.initial, posterior.initial_height, np.full(count, np.nan), unknown, np.zeros(count, dtype=int))


def _heights(height: Height) -> dict[str, float]:
    return {
        "log_likelihood": height.log_likelihood,
        "log_prior": height.log_prior,
        "log_posterior": height.log_posterior,
    }


def _mode(unknowns: Unknowns, peak: Peak) -> dict[str, Any]:
    names, is_known = unknowns.names, not np.isnan(peak.curvature.matrix).all()
    covariance = peak.covariance() if is_known else peak.curvature.matrix
    return {
        "values": ByName(unknowns.by_name(peak.point)),
        "std": ByName(unknowns.by_name(np.sqrt(np.diag(covariance)))),
        **_heights(peak.height),
        "laplace": peak.laplace() if unknowns.priors and is_known else None,
        "covariance": covariance,
        "at_bound": {
            name: "lower" if side < 0 else "upper" for name, side in zip(names, peak.sides, strict=True) if side
        },
        "ridges": [[names[position] for position in ridge] for ridge in peak.ridges] if is_known else [],
    }


def _priors(unknowns: Unknowns) -> dict[str, dict[str, Any]]:
    described = {
        name: {"shape": None, "mean": None, "std": None, "lower": lower, "upper": upper}
        for name, lower, upper in zip(unknowns.names, unknowns.lower.tolist(), unknowns.upper.tolist(), strict=True)
    }
    for row, prior in zip(unknowns.rows, unknowns.priors, strict=False):
        grid = np.linspace(*prior.tails(_PRIOR_TAIL), _PRIOR_POINTS)
        described[row.quantity.name] |= {"shape": row.shape, "mean": prior.mean, "std": prior.deviation}
        described[row.quantity.name] |= {"grid": grid, "density": np.exp(prior.log_density(grid))}
    return ByName(described)


def _slices(posterior: Posterior, peak: Peak, options: Options) -> dict[str, dict[str, Array]]:
    unknowns, sizes = posterior.unknowns, np.where(peak.point == 0, 1.0, np.abs(peak.point))
    reach = options.number("mode_check_neighbourhood_size", _SLICE_SHARE) * sizes
    if options["mode_check_neighbourhood_size"] is None:
        curvatures = np.diag(peak.curvature.matrix)
        reach = np.where(curvatures > 0, _SLICE_DEVIATIONS / np.sqrt(np.abs(curvatures)), reach)
    lowest, highest = np.maximum(peak.point - reach, unknowns.lower), np.minimum(peak.point + reach, unknowns.upper)
    lowest, highest = (
        np.where(np.isinf(lowest), peak.point - sizes, lowest),
        np.where(np.isinf(highest), peak.point + sizes, highest),
    )
    count, slices = options.count("mode_check_number_of_points", _SLICE_POINTS, least=2), ByName()
    for position, name in enumerate(unknowns.names):
        grid = np.unique(np.append(np.linspace(lowest[position], highest[position], count), peak.point[position]))
        log_posterior, log_likelihood = slice_through(posterior, peak.point, position, grid)
        slices[name] = {"grid": grid, "log_posterior": log_posterior, "log_likelihood": log_likelihood}
    return slices
