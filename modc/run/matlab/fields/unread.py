"""Dynare's fields that only its own bookkeeping reads, or a command that modc skips.

To give modc one of these commands, move its fields from here to a topic of their own.
"""

from __future__ import annotations

from modc.run.matlab.fields.kinds import UNREAD, Field, each

_BOOKKEEPING = """dynare_version xref1 xref2 mapping endo_partitions exo_partitions exo_det_partitions param_partitions
    NNZDerivatives NNZDerivatives_objective objective_tmp_nbr
    dynamic_tmp_nbr static_tmp_nbr model_local_variables_dynamic_tt_idxs
    model_local_variables_static_tt_idxs has_external_function parameter_used_with_lead_lag lhs isloggedlhs
    isauxdiffloggedrhs possible_to_use_solve_algo_12_14 message_solve_algo_12_14 histval_dseries"""
_OF_SKIPPED_COMMANDS = """sigma_e_is_diagonal occbin bvar
    endo_trends epilogue_names epilogue_var_list_"""
#: The rest of a rule, which modc does not show.
_BY_PRODUCTS = "gx Gy sdim edim full_rank fuu ghud transition_auxiliary_variables restrict_var_list restrict_columns"

_ESTIMATION = """ParamSubSet dsge_varlag estimation prior_interval prior_draws prior_mc prior_analysis_endo_var_list
    nonlinear_filter particle shock_decomp.forecast shock_decomp.presample shock_decomp.save_realtime
    shock_decomp.fast_realtime shock_decomp.with_epilogue"""
_SAMPLERS = """mh_autocorrelation_function_size rwgmh sampling_draws convergence marginal_data_density trace_plot_ma
    number_of_grid_points_for_kde recursive_estimation_restart MaxNumberOfBytes MaximumNumberOfMegaBytes parallel
    parallel_info bayesian_th_moments endo_vars_for_moment_computations_in_estimation
    conditional_variance_decomposition_dates"""
_OTHER_COMMANDS = """irf_opt ms mom gmm pac bvar bvar_replic bvar_prior_tau bvar_prior_decay bvar_prior_lambda bvar_prior_mu
    bvar_prior_omega bvar_prior_flat bvar_prior_train"""

FIELDS: dict[str, Field] = {
    **each("M_", f"{_BOOKKEEPING} {_OF_SKIPPED_COMMANDS}", UNREAD),
    **each("oo_", "dynare_version gui deterministic_simulation.periods", UNREAD),
    **each("oo_.dr", _BY_PRODUCTS, UNREAD),
    **each("options_", f"{_ESTIMATION} {_SAMPLERS} {_OTHER_COMMANDS}", UNREAD),
}
