"""From the state of a run and a sample to the posterior, with a message for each way in which there is none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from modc.core.errors import ModcError, counted, listing
from modc.estimation.failures import BadRow
from modc.estimation.inputs import EstimatedRow, Kind, Sample, ShockSize
from modc.estimation.likelihood import Observations
from modc.estimation.moment_priors import VariancePrior
from modc.estimation.posterior import Posterior
from modc.estimation.shocks import regimes_of
from modc.estimation.start import Initialisation
from modc.estimation.state_space import Setting
from modc.estimation.unknowns import DEFAULT_TRUNCATION, Unknowns, unknowns_of
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.mode_file import mode_file_values
from modc.run.estimation.options import Options
from modc.run.estimation.setting import calibration_of, set_quantities, setting_of
from modc.run.notices import error_at, failures_at, notice
from modc.run.state import RunState


def posterior_of(state: RunState, options: Options, sample: Sample) -> Posterior:
    """It leaves the initial values in the state."""
    unknowns = estimated_unknowns(state, options, sample.names, from_mode_file=True)
    observations, regimes = observations_of(state, options, sample)
    set_quantities(state, unknowns.quantities, unknowns.initial, options.at)
    variance_prior = _variance_prior(state, options, observations) if options["endogenous_prior"] else None
    restrictions = tuple(estimation_state(state).restrictions)
    with _at_initial_values(state, options, unknowns):
        setting = setting_of(state, options, sample.names, regimes)
    _require_enough_shocks(state, options, setting, observations)
    with _at_initial_values(state, options, unknowns):
        posterior = Posterior(setting, unknowns, observations, options.initialisation, variance_prior, restrictions)
    for row, prior, value in zip(unknowns.rows, unknowns.priors, unknowns.initial, strict=False):
        if not np.isfinite(prior.log_density(value)):
            message = f"{row.quantity.name} starts at {value:g}, where its prior has no density: start it further in"
            raise error_at(state, message, row.at, row.quantity.first)
    return posterior


def estimated_unknowns(state: RunState, options: Options, observed: Sequence[str], from_mode_file: bool) -> Unknowns:
    kept = estimation_state(state)
    rows = [row for row in kept.rows if _is_estimated(state, row, observed)]
    quantities = [row.quantity for row in rows]
    names = [quantity.name for quantity in quantities]
    saved = mode_file_values(state, options.values, names, options.at) if from_mode_file and rows else {}
    truncation = options.probability("prior_trunc", DEFAULT_TRUNCATION, below=0.5)
    try:
        return unknowns_of(rows, calibration_of(state, quantities, observed), kept.use_calibration, saved, truncation)
    except BadRow as fault:
        quantity = fault.row.quantity
        raise error_at(
            state, f"{quantity.name} cannot be estimated: {fault.reason}", fault.row.at, quantity.first
        ) from None


def _is_estimated(state: RunState, row: EstimatedRow, observed: Sequence[str]) -> bool:
    quantity = row.quantity
    if quantity.kind is Kind.PARAMETER and quantity.first in state.request.overrides:
        state.parameters.read.add(quantity.first)
        notice(state, f"'{quantity.first}' is set, so it keeps that value and is not estimated", row.at)
        return False
    unobserved = [name for name in quantity[1:] if name in state.model.endogenous and name not in observed]
    if unobserved:
        reason = f"that would be an error in measuring '{unobserved[0]}', which is not among varobs"
        raise error_at(state, f"{quantity.name} cannot be estimated: {reason}", row.at, unobserved[0])
    return True


def observations_of(
    state: RunState, options: Options, sample: Sample
) -> tuple[Observations, list[tuple[ShockSize, ...]]]:
    """And the heteroskedastic regimes that they refer to."""
    values, periods = sample.values, len(sample.values)
    if options["loglinear"] and not options["logdata"]:
        if (values <= 0).any():
            row, column = np.argwhere(values <= 0)[0]
            cell = f"'{sample.names[column]}' is {values[row, column]:g} in row {row + sample.first_observation} of {sample.file}"
            advice = "add the option logdata if they are logarithms already"
            raise error_at(state, f"loglinear takes the logarithm of the data, and {cell}: {advice}", options.at)
        values = np.log(values)
    presample = options.count("presample", 0)
    if np.isnan(values[presample:]).all():
        after = f" after presample = {presample}" if presample else ""
        raise error_at(state, f"the sample has {counted(periods, 'period')}, and no observation{after}", options.at)
    sizes = estimation_state(state).shock_sizes
    if sizes and not options["heteroskedastic_filter"]:
        notice(state, "as in Dynare, heteroskedastic_shocks has no effect without heteroskedastic_filter", options.at)
        sizes = []
    regimes, regime_of = regimes_of(sizes, sample.first_observation, periods)
    prefilter = bool(options.count("prefilter", 0))
    return Observations(values, sample.first_observation, regime_of, prefilter, presample), regimes


@contextmanager
def _at_initial_values(state: RunState, options: Options, unknowns: Unknowns) -> Iterator[None]:
    """Says which values a failure belongs to, since they are seldom the calibrated ones."""
    try:
        with failures_at(state, options.at):
            yield
    except ModcError as error:
        rows = zip(unknowns.quantities, unknowns.initial, strict=True)
        values = [f"{quantity.name} = {value:.6g}" for quantity, value in rows if quantity.kind is Kind.PARAMETER]
        if values:
            error.message = f"at the estimation's starting values, {error.message}"
            error.message += f"\nthey are {listing(values, 40)}: estimated_params_init gives others"
        raise


def _require_enough_shocks(state: RunState, options: Options, setting: Setting, observations: Observations) -> None:
    # The first period's states are uncertain too, so it can tell more.
    series = int((~np.isnan(observations.values[1:])).sum(axis=1).max(initial=0))
    shocks, errors = (int(np.count_nonzero(np.diag(noise.covariance))) for noise in (setting.shocks, setting.errors))
    sized = {size.shock for sizes in setting.regimes for size in sizes if not size.is_scale}
    shocks += sum(not setting.shocks.covariance[(setting.shocks.names.index(name),) * 2] for name in sized)
    if series > shocks + errors:
        sources = counted(shocks, "shock") + (f" and {counted(errors, 'measurement error')}" if errors else "")
        message = f"{series} series are observed, and the model has only {sources} with a variance, so the data have no density"
        example = f"stderr {setting.errors.names[-1]}"
        raise error_at(
            state,
            f"{message}\nobserve fewer, add a shock, or estimate a measurement error such as {example}",
            options.at,
        )


def _variance_prior(state: RunState, options: Options, observations: Observations) -> VariancePrior:
    if options.initialisation is not Initialisation.STATIONARY:
        raise error_at(
            state, "endogenous_prior compares variances, so it needs a stationary model and lik_init = 1", options.at
        )
    if np.isnan(observations.values).any():
        raise error_at(state, "endogenous_prior needs a sample without missing values", options.at)
    try:
        return VariancePrior(observations.values)
    except np.linalg.LinAlgError:
        raise error_at(
            state, "the sample is too short for endogenous_prior, or a series is constant", options.at
        ) from None
