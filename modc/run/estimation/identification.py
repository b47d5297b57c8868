"""identification: which of the estimated quantities the observed variables can tell apart."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.results import ByName
from modc.estimation.identification import identify
from modc.estimation.inputs import Kind, Quantity
from modc.estimation.results import Identification
from modc.estimation.state_space import StateSpaceMap
from modc.numerics.arrays import Array
from modc.run.estimation.kept import estimation_state
from modc.run.estimation.options import Options, updated_options
from modc.run.estimation.parameter_sets import chosen_point
from modc.run.estimation.posterior import estimated_unknowns
from modc.run.estimation.setting import calibrated_noises, calibration_of, set_quantities, setting_of, trial_state
from modc.run.matlab.host import matlab_on
from modc.run.notices import failures_at, notice, skip_command
from modc.run.state import RunState
from modc.run.steady.start import starting_level
from modc.run.stochastic.skipping import is_skipped, skip

#: The length of the sample for which strength is stated, as in Dynare.
DEFAULT_PERIODS = 300


def identification(state: RunState, *, at: At, lacking: str = "", **given: Any) -> None:
    if is_skipped(state, "identification", lacking, at):
        return
    # Its options are its own, and it needs no filter, so a unit root does no harm.
    options = updated_options(state, {}, at).with_values(given | {"lik_init": 3})
    if options.count("order", 1) > 1:
        skip(state, "identification", "modc judges identification at order 1", at)
        return
    if state.request.dry or state.request.steady_only:
        return
    if options.count("prior_mc", 1) > 1:
        skip_command(state, "prior_mc", "identification is judged at one point, and not over the prior", at)
    observed = estimation_state(state).observed
    if not observed:
        notice(state, "there is no varobs, so all the variables are taken to be observed", at)
        observed = state.model.reported_variables

    own = trial_state(state)
    quantities, point = _judged_point(own, options, observed)
    set_quantities(own, quantities, point, at)
    periods = options.count("periods", DEFAULT_PERIODS, least=2)
    with failures_at(state, at):
        space = StateSpaceMap(setting_of(own, options, observed), quantities, point)
        groups, deviations = identify(space, point, periods, with_means=not options.count("prefilter", 0))
    names, known = [quantity.name for quantity in quantities], np.flatnonzero(~np.isnan(deviations))
    record = Identification(
        values=ByName(zip(names, point.tolist(), strict=True)),
        unidentified=[[names[position] for position in group] for group in groups],
        std=ByName((names[position], float(deviations[position])) for position in known),
        strength=ByName((names[position], float(abs(point[position]) / deviations[position])) for position in known),
        periods=periods,
        display=options.display(),
    )
    state.results.identification.append(record)


def _judged_point(state: RunState, options: Options, observed: Sequence[str]) -> tuple[list[Quantity], Array]:
    """By default the priors' means, or the initial values without priors, or the calibration without estimated_params."""
    rows, name = estimation_state(state).rows, options["parameter_set"]
    if rows and name != "calibration" and (name or rows[0].shape):
        return chosen_point(state, options, name or "prior_mean", observed)
    if rows:
        unknowns = estimated_unknowns(state, options, observed, from_mode_file=False)
        quantities, initial = unknowns.quantities, unknowns.initial
        if not name:
            return quantities, initial
        calibrated = np.array(list(calibration_of(state, quantities, observed).values()))
        return quantities, np.where(np.isnan(calibrated), initial, calibrated)
    quantities = _all_quantities(state, observed, options.at)
    return quantities, np.array(list(calibration_of(state, quantities, observed).values()))


def _all_quantities(state: RunState, observed: Sequence[str], at: At) -> list[Quantity]:
    """The shocks that have a variance, and the parameters that have a value which no formula replaces."""
    shocks = calibrated_noises(state, observed)[0]
    moving = [name for name, variance in zip(shocks.names, np.diag(shocks.covariance), strict=True) if variance]
    parameters = [name for name in state.model.parameters if name not in state.parameters.unknown]
    parameters = [name for name in parameters if not _is_set_by_formulas(state, name, at)]
    return [Quantity(Kind.STDERR, name) for name in moving] + [Quantity(Kind.PARAMETER, name) for name in parameters]


def _is_set_by_formulas(state: RunState, name: str, at: At) -> bool:
    """Whether a value that is moved in its last digit is gone after the formulas."""
    if not state.model.steady_state_model:
        return False
    own, position = trial_state(state), state.parameters.index[name]
    own.parameters.array[position] = moved = np.nextafter(state.parameters.array[position], np.inf)
    with matlab_on(own):
        starting_level(own, at)
    return bool(own.parameters.array[position] != moved)
