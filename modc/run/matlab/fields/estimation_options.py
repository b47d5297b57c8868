"""The fields of options_ and M_ that the commands of estimation read."""

from __future__ import annotations

from collections.abc import Callable
from math import isnan, nan
from typing import Any

import numpy as np

from modc.estimation.inputs import Sample
from modc.matlab.faults import CannotRun
from modc.matlab.values import EMPTY, Value, column, flat, is_empty, is_text, number, reals, text
from modc.run.estimation.kept import DEFAULT_DRAWS, estimation_state
from modc.run.matlab.fields.kinds import Field, Read, always, each, fixed, setting, tuning
from modc.run.state import RunState
from modc.run.structures import ESTIMATING


def _option(name: str, default: Any, converted: Callable[[Value], Any] = number, read: Read | None = None) -> Field:
    """An option of the commands too. An empty value restores the default, and so does NaN."""

    def given(state: RunState) -> Value:
        return estimation_state(state).options.get(name, default)

    def write(state: RunState, value: Value) -> None:
        if is_empty(value) or (isinstance(value, float) and isnan(value)):
            estimation_state(state).options.pop(name, None)
        else:
            estimation_state(state).options[name] = converted(value)

    return setting(read or given, write, ESTIMATING)


def _whole_numbers(value: Value) -> tuple[int, ...]:
    numbers = flat(reals(value))
    if not (np.isfinite(numbers) & (numbers >= 1) & (numbers == numbers.round())).all():
        raise CannotRun("this option takes whole numbers from 1")
    return tuple(map(int, numbers.tolist()))


def _sheet(value: Value) -> str:
    return text(value) if is_text(value) else f"{number(value):g}"


def _periods(value: Value) -> Any:
    numbers = _whole_numbers(value)
    return numbers if len(numbers) > 1 else numbers[0]


def _extent(name: str, of_sample: Callable[[Sample], int]) -> Field:
    """first_obs or nobs. One that the file leaves out, or gives as a date, is NaN until there is a sample."""

    def read(state: RunState) -> Value:
        kept = estimation_state(state)
        given = kept.options.get(name, "")
        if not isinstance(given, str):
            return column(np.ravel(given).astype(float))
        return float(of_sample(kept.sample)) if kept.sample else nan

    return _option(name, nan, _periods, read)


def _steps_ahead(state: RunState) -> Value:
    kept = estimation_state(state)
    implied = (1,) if kept.sample and kept.options.get("filtered_vars") else ()
    steps = kept.options.get("filter_step_ahead", implied)
    return column(np.array(steps, dtype=float)) if steps else EMPTY


def _draws(state: RunState) -> Value:
    """As in Dynare, an estimation without priors leaves it at zero."""
    kept = estimation_state(state)
    if kept.estimated and not any(row.shape for row in kept.rows):
        return 0.0
    return kept.options.get("mh_replic", float(DEFAULT_DRAWS))


def _implied(name: str, default: float, by: str, value: float) -> Field:
    """An option that Dynare sets to `value` if the file gives another."""

    def read(state: RunState) -> Value:
        options = estimation_state(state).options
        return value if options.get(by) else options.get(name, default)

    return _option(name, default, read=read)


_SWITCHES = """prefilter presample logdata endogenous_prior kalman_algo diffuse_filter heteroskedastic_filter smoother
    smoothed_state_uncertainty filter_covariance filter_decomposition selected_variables_only load_mh_file forecast
    bayesian_irf moments_varendo"""
_NUMBERS = {
    "prior_trunc": 1e-10,
    "plot_priors": 1.0,
    "mode_compute": 4.0,
    "cova_compute": 1.0,
    "mh_drop": 0.5,
    "mh_jscale": 0.2,
    "mh_init_scale": 0.4,
    "mh_conf_sig": 0.9,
    "posterior_max_subsample_draws": 1200.0,
    "kalman_tol": 1e-10,
    "diffuse_kalman_tol": 1e-6,
}
_SETTINGS = {
    **{name: _option(name, 0.0) for name in _SWITCHES.split()},
    **{name: _option(name, default) for name, default in _NUMBERS.items()},
    **{name: _option(name, "", text) for name in ("datafile", "mode_file", "xls_range")},
    "xls_sheet": _option("xls_sheet", 1.0, _sheet),
    "parameter_set": _option("parameter_set", EMPTY, text),
    "first_obs": _extent("first_obs", lambda sample: sample.first_observation),
    "nobs": _extent("nobs", lambda sample: len(sample.values)),
    "mh_replic": _option("mh_replic", nan, read=_draws),
    "mh_nblck": _option("mh_nblocks", 2.0),
    "sub_draws": _option("sub_draws", EMPTY),
    "MCMC_jumping_covariance": _option("mcmc_jumping_covariance", "hessian", text),
    "posterior_sampler_options.posterior_sampling_method": _option(
        "posterior_sampling_method", "random_walk_metropolis_hastings", text
    ),
    "filter_step_ahead": _option("filter_step_ahead", EMPTY, _whole_numbers, _steps_ahead),
    "filtered_vars": _implied("filtered_vars", 0.0, "filter_step_ahead", 1.0),
    "lik_init": _implied("lik_init", 1.0, "diffuse_filter", 3.0),
    "mode_check.status": _option("mode_check", 0.0),
    "mode_check.neighbourhood_size": _option("mode_check_neighbourhood_size", 0.5),
    "mode_check.number_of_points": _option("mode_check_number_of_points", 20.0),
    "shock_decomp.init_state": _option("init_state", 0.0),
}
#: modc has these only at Dynare's default, or only through a statement.
_LACKING = {
    "dsge_var": fixed(always(0.0), ESTIMATING),
    "Harvey_scale_factor": fixed(always(10.0), ESTIMATING),
    "initialize_estimated_parameters_with_the_prior_mode": fixed(always(0.0), ESTIMATING),
}
_ONLY_BY_STATEMENTS = """dataset initial_period use_calibration_initialization endogenous_prior_restrictions
    prior_restrictions nk trend_coeff trend_coeffs"""
_TUNING = """noconstant no_init_estimation_check_first_obs analytic_derivation analytic_derivation_mode kalman lik_algo
    fast_kalman_filter riccati_tol use_univariate_filters_if_singularity_is_detected rescale_prediction_error_covariance
    smoother_redux ME_plot_tol optim_opt silent_optimizer hessian gradient_method gradient_epsilon csminwel newrat
    solveopt particleswarm cmaes saopt simpsa simplex gmhmaxlik mode_check.symmetric_plots mode_check.nolik varlist
    plot_shock_decomp initial_condition_decomp use_shock_groups shock_decomp.colormap number_of_observed_variables
    mh_tune_jscale mh_recover mh_initialize_from_previous_mcmc mh_posterior_mode_estimation load_results_after_load_mh
    use_mh_covariance_matrix nodiagnostic posterior_sampler_options.sampling_opt posterior_sampler_options.rwmh
    posterior_sampler_options.tarb posterior_sampler_options.slice posterior_sampler_options.imh
    posterior_sampler_options.current_options"""

FIELDS: dict[str, Field] = {
    **{f"options_.{name}": field for name, field in (_SETTINGS | _LACKING).items()},
    **each("options_", _ONLY_BY_STATEMENTS, fixed(read_by=ESTIMATING)),
    **each("M_", "Correlation_matrix_ME heteroskedastic_shocks filter_initial_state", fixed(read_by=ESTIMATING)),
    "M_.shock_groups": fixed(read_by=frozenset({"shock_decomposition", "plot_shock_decomposition"})),
    **each("options_", _TUNING, tuning()),
}
