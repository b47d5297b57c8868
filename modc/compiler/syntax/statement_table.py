"""Every statement that modc knows, with its options. The scanner, the checker, `--option` and the manual read this.

To add a statement:
1. Give it an entry here, under its topic. One that is skipped so far has its options listed as lacking: give them types.
2. If it only hands its options to the run, name the `action`, and add that to modc/run/session.py. Otherwise give it a
   reader in modc/compiler/model/commands.py, which gets the options checked and typed.
3. Run `pytest tests/compiler/syntax --refresh-golden`, which rewrites the lists in docs/dynare.md and docs/options.md.

Where groups of options are joined by `|`, the later one wins.
"""

from __future__ import annotations

from dataclasses import replace

from modc.compiler.syntax.table_entries import (
    Entry,
    Kind,
    OptionEntry,
    Support,
    Topic,
    choice,
    each,
    flags,
    lacking,
    numbers,
    opposites,
    tuning,
    typed,
)

_MODEL = tuning(
    """linear use_dll block bytecode cutoff mfs static_mfs no_static parallel_local_files balanced_growth_test_tol"""
) | typed(Kind.NAMES, "differentiate_forward_vars")

_STEADY_TUNING = tuning(
    """maxit tolf tolx solve_algo markowitz homotopy_steps homotopy_force_continue noprint print fsolve_options
    steady_solve_algo steady_maxit steady_tolf steady_tolx steady_markowitz"""
)
_PATH_TUNING = _STEADY_TUNING | tuning(
    """stack_solve_algo robust_lin_solve no_homotopy minimal_solving_periods endogenous_terminal_period
    homotopy_initial_step_size homotopy_min_step_size homotopy_step_size_increase_success_count
    homotopy_linearization_fallback homotopy_marginal_linearization_fallback homotopy_exclude_varexo
    homotopy_max_completion_share preconditioner iter_tol iter_maxit gmres_restart allow_nonfinite_values
    check_jacobian_singularity block_diagonal_lu_maxlu block_diagonal_lu_nperiods block_diagonal_lu_nlu
    block_diagonal_lu_relu"""
)
_SETUP = (
    numbers("periods")
    | typed(Kind.PERIOD, "first_simulation_period last_simulation_period")
    | typed(Kind.TEXT, "datafile")
    | flags("endval_steady endval_steady_nocheck")
)
_SOLVER = (
    _PATH_TUNING
    | flags("lmmcp linear_approximation endval_steady")
    | choice("linear_solver", "dense banded sparse gmres")
    | numbers("solve_algo stack_solve_algo")
)
_DATA_FILE = typed(
    Kind.TEXT, "datafile filename series xls_sheet nobs first_obs last_obs first_simulation_period"
) | lacking("last_simulation_period")
_NEWS = typed(Kind.PERIOD, "learnt_in")
_SHOCKS = _NEWS | flags("overwrite surprise")

_GRAPHS = tuning("nodisplay graph_format tex")
_STOCH_SIMUL = (
    _GRAPHS
    | numbers(order="2", irf="40", ar="5", periods="0", drop="100", replic="50", simul_replic="1")
    | numbers(qz_criterium="1.000001", hp_filter="0", one_sided_hp_filter="0", filtered_theoretical_moments_grid="512")
    | numbers("simul_seed irf_plot_threshold dr_display_tol solve_algo")
    | flags("relative_irf pruning loglinear accuracy spectral_density")
    | flags("noprint nograph nomoments nocorr nodecomposition nofunctions")
    | opposites("print graph moments corr decomposition functions")
    | typed(Kind.SHOCKS, "irf_shocks")
    | typed(Kind.RANGES, "conditional_variance_decomposition bandpass_filter")
    | {"hp_ngrid": OptionEntry(Kind.NUMBER, stands_for="filtered_theoretical_moments_grid")}
    | tuning(
        """nomodelsummary contemporaneous_correlation k_order_solver aim_solver dr qz_zero_threshold
        dr_cycle_reduction_tol dr_cycle_reduction_maxiter dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter
        sylvester sylvester_fixed_point_tol lyapunov lyapunov_fixed_point_tol lyapunov_doubling_tol
        lyapunov_square_root_solver_tol lyapunov_complex_threshold dr_algo simul_algo simul linear"""
    )
    | lacking(
        """partial_information irf_in_percent emas_girf emas_drop emas_tolf emas_max_iter stderr_multiples
        diagonal_only analytic_derivation analytic_derivation_mode shock_size nonstationary"""
    )
)
_STRUCTURE = typed(Kind.TEXT, "filename", variable="steady_state")
_PLANNER = numbers(planner_discount="1") | tuning("planner_discount_latex_name")
_POLICY = _STOCH_SIMUL | _PLANNER | typed(Kind.VARIABLES, "instruments")
_CONTINUOUS = numbers("horizon discount_rate tolerance segments")

_SAMPLE = (
    typed(Kind.TEXT, "datafile xls_sheet xls_range")
    | typed(Kind.PERIODS, "nobs", first_obs="1")
    | numbers(prefilter="0")
    | flags("loglinear logdata")
)
_FILTER = (
    numbers(kalman_algo="0", lik_init="1")
    | flags("diffuse_filter heteroskedastic_filter filtered_vars filter_covariance filter_decomposition")
    | flags("smoothed_state_uncertainty")
    | tuning("kalman_tol diffuse_kalman_tol constant noconstant updated_covariance")
    | typed(Kind.WHOLE_NUMBERS, "filter_step_ahead")
    | tuning(
        """smoother_redux lik_algo fast_kalman_filter use_univariate_filters_if_singularity_is_detected
        keep_kalman_algo_if_singularity_is_detected rescale_prediction_error_covariance
        no_init_estimation_check_first_obs skipped_kalman_filter"""
    )
)
_OPTIMISER = tuning("optim silent_optimizer huge_number")
_SAMPLER = (
    numbers(mh_replic="20000", mh_nblocks="2", mh_drop="0.5", mh_conf_sig="0.9")
    | numbers("mh_jscale mh_init_scale mh_init_scale_factor mh_tune_guess sub_draws posterior_max_subsample_draws")
    | typed(Kind.NUMBER_OR_FLAG, "mh_tune_jscale")
    | flags("load_mh_file")
    | typed(Kind.TEXT, "posterior_sampling_method mcmc_jumping_covariance")
    | typed(Kind.LIST, "posterior_sampler_options")
    | tuning(
        """no_posterior_kernel_density taper_steps geweke_interval raftery_lewis_diagnostics raftery_lewis_qrs
        brooks_gelman_plotrows load_results_after_load_mh mh_recover mh_posterior_mode_estimation nodiagnostic
        mh_initialize_from_previous_mcmc mh_initialize_from_previous_mcmc_directory
        mh_initialize_from_previous_mcmc_record mh_initialize_from_previous_mcmc_prior"""
    )
    | dict.fromkeys(("mh_nblck", "mh_nblock"), OptionEntry(Kind.NUMBER, stands_for="mh_nblocks"))
)
_POSTERIOR = (
    _OPTIMISER
    | _SAMPLER
    | _GRAPHS
    | numbers(order="1", plot_priors="1", prior_trunc="1e-10", mode_compute="4", cova_compute="1")
    | numbers("qz_criterium mode_check_neighbourhood_size mode_check_symmetric_plots mode_check_number_of_points")
    | typed(Kind.TEXT, "mode_file dirname")
    | flags("mode_check relative_irf nograph noprint")
    | opposites("graph print")
    | tuning(
        """additional_optimizer_steps use_penalized_objective_for_hessian aim_solver k_order_solver dr sylvester
        sylvester_fixed_point_tol lyapunov lyapunov_fixed_point_tol lyapunov_doubling_tol qz_zero_threshold
        lyapunov_square_root_solver_tol lyapunov_complex_threshold dr_cycle_reduction_tol dr_cycle_reduction_maxiter
        dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter"""
    )
)
_ESTIMATION = (
    (_SAMPLE | _FILTER | _POSTERIOR)
    | numbers("forecast irf ar irf_plot_threshold", presample="0", conf_sig="0.9")
    | flags("smoother endogenous_prior bayesian_irf moments_varendo posterior_nograph selected_variables_only tex")
    | flags("consider_all_endogenous consider_all_endogenous_and_auxiliary consider_only_observed")
    | {"posterior_graph": OptionEntry(Kind.FLAG, stands_for="posterior_nograph", opposite=True)}
    | {"forecasts_conf_sig": OptionEntry(Kind.NUMBER, stands_for="conf_sig")}
    | typed(Kind.SHOCKS, "irf_shocks")
    | typed(Kind.WHOLE_NUMBERS, "conditional_variance_decomposition")
    | tuning(
        """contemporaneous_correlation solve_algo analytic_derivation analytic_derivation_mode dsge_varlag pruning
        number_of_particles resampling resampling_threshold resampling_method filter_algorithm proposal_approximation
        distribution_approximation cpf_weights nonlinear_filter_initialization particle_filter_options
        filtered_theoretical_moments_grid hp_ngrid emas_drop emas_tolf emas_max_iter"""
    )
    | lacking(
        """dsge_var conditional_likelihood emas_girf stderr_multiples diagonal_only frequentist_smoother
        estimate_initial_states_endogenous_prior use_pct"""
    )
)
_PARAMETER_SET = choice(
    "parameter_set", "calibration prior_mode prior_mean posterior_mode posterior_mean posterior_median mle_mode"
)
_SMOOTHER = _SAMPLE | _FILTER | _PARAMETER_SET | _GRAPHS | flags("nograph noprint")
_MOMENTS = (_SAMPLE | _POSTERIOR) | lacking(
    """mom_method pruning penalized_estimator weighting_matrix weighting_matrix_scaling_factor bartlett_kernel_lag
    se_tolx verbose burnin bounded_shock_support seed simulation_multiple simulation_method analytic_standard_errors
    analytic_jacobian irf_matching_file add_tiny_number_to_cholesky schur_vec_tol drop replic"""
)
_GROUPS = typed(Kind.TEXT_OR_FLAG, "use_shock_groups")
_DECOMPOSITION = (
    (_SAMPLE | _PARAMETER_SET | _GROUPS | _GRAPHS)
    | flags("diffuse_filter nograph")
    | numbers(init_state="0", kalman_algo="0", kalman_tol="1e-10", diffuse_kalman_tol="1e-6")
    | tuning("colormap")
    | lacking("with_epilogue forecast_type")
)
_DECOMPOSITION_VIEW = (
    _GRAPHS
    | flags("nograph diff flip steadystate detail_plot")
    | choice("type", "qoq yoy aoa")
    | typed(Kind.PERIOD, "plot_init_date plot_end_date")
    | tuning("colormap fig_name write_xls interactive screen_shocks max_nrows")
    | lacking("with_epilogue init2shocks")
)
_DECOMPOSITION_PLOT = _DECOMPOSITION_VIEW | _GROUPS | numbers(realtime="0") | tuning("vintage")
_IDENTIFICATION = (
    _PARAMETER_SET
    | _GRAPHS
    | numbers("prior_trunc lik_init ar", order="1", periods="300", prior_mc="1")
    | flags("diffuse_filter nograph noprint no_identification_strength")
    | tuning(
        """prior_range advanced max_dim_cova_group gsa_sample_file analytic_derivation analytic_derivation_mode
        normalize_jacobians tol_rank tol_deriv tol_sv schur_vec_tol replic no_identification_moments useautocorr
        no_identification_spectrum grid_nbr no_identification_minimal load_ident_files kalman_algo
        no_identification_reducedform checks_via_subsets max_dim_subsets_groups"""
    )
)
_PRIOR = (
    typed(Kind.TEXT, "shape")
    | numbers("mean stdev variance shift")
    | typed(Kind.RANGES, "domain")
    | lacking("mode median interval truncate")
)
_OCCBIN_SOLVER = (
    numbers(simul_periods="100", simul_check_ahead_periods="200")
    | flags("simul_periodic_solution")
    | tuning(
        "simul_maxit simul_max_check_ahead_periods simul_reset_check_ahead_periods simul_curb_retrench simul_debug"
    )
)
_OCCBIN_SETUP = _OCCBIN_SOLVER | tuning(
    """smoother_periods smoother_maxit smoother_check_ahead_periods smoother_debug smoother_first_period_occbin_update
    smoother_max_check_ahead_periods smoother_curb_retrench smoother_periodic_solution smoother_inversion_filter
    smoother_piecewise_kalman_filter likelihood_periods likelihood_maxit likelihood_check_ahead_periods
    likelihood_max_check_ahead_periods likelihood_curb_retrench likelihood_periodic_solution likelihood_inversion_filter
    likelihood_piecewise_kalman_filter likelihood_max_kalman_iterations filter_use_relaxation"""
)

_HOUSEHOLDS = typed(Kind.TEXT, "heterogeneity")
_DECLARATION = Entry("declaration", structural=True)
_MODEL_BLOCK = Entry("equations", is_block=True, structural=True)
_FUNCTION = Entry(is_keyword=False)
_SKIPPED = Entry(support=Support.SKIPPED)
_SKIPPED_WITH_REST = Entry(support=Support.SKIPPED_WITH_REST)
#: These only declare, draw or save.
_UNUSED = Entry(support=Support.SKIPPED, computes=False)
_UNUSED_BLOCK = replace(_UNUSED, is_block=True)
_UNUSED_FORM = replace(_UNUSED, is_keyword=False)
_DEFERRING = Entry("command", defers_faults=True)
_DEFERRING_BLOCK = Entry("estimated", is_block=True, defers_faults=True)

TOPICS = (
    Topic(
        "Declarations",
        "language.md#declarations",
        {
            "var": replace(
                _DECLARATION, options=flags("log") | typed(Kind.FORMULA, "deflator log_deflator") | _HOUSEHOLDS
            ),
            **each("varexo parameters", replace(_DECLARATION, options=_HOUSEHOLDS)),
            **each("varexo_det predetermined_variables", _DECLARATION),
            "trend_var": replace(_DECLARATION, options=typed(Kind.FORMULA, "growth_factor")),
            "log_trend_var": replace(_DECLARATION, options=typed(Kind.FORMULA, "log_growth_factor")),
            "change_type": replace(_DECLARATION, options=flags("var varexo varexo_det parameters")),
            **each("var_remove model_local_variable", _DECLARATION),
        },
    ),
    Topic(
        "The model",
        "language.md#the-model",
        {
            "model": replace(_MODEL_BLOCK, options=_MODEL | flags("continuous") | _HOUSEHOLDS),
            "model_options": Entry("command", _MODEL, structural=True),
            # What stands in the parentheses of these two are equations' tags.
            "model_remove": Entry("command", structural=True),
            "model_replace": _MODEL_BLOCK,
            "external_function": Entry(
                "command",
                typed(Kind.TEXT, "name")
                | typed(Kind.FORMULA, nargs="1")
                | typed(Kind.NAMES, "first_deriv_provided second_deriv_provided"),
                structural=True,
            ),
        },
    ),
    Topic(
        "Values",
        "language.md#values",
        {
            "initval": Entry("values", flags("all_values_required"), is_block=True),
            "endval": Entry("values", flags("all_values_required") | _NEWS, is_block=True),
            "histval": Entry("values", tuning("all_values_required"), is_block=True),
            **each("initval_file histval_file", Entry("command", _DATA_FILE)),
            "load_params_and_steady_state": Entry("command"),
        },
    ),
    Topic(
        "Steady states",
        "language.md#steady-states",
        {
            "steady": Entry(
                "command", _STEADY_TUNING | flags("nocheck") | numbers("homotopy_mode solve_algo tolf"), action="steady"
            ),
            "steady_state_model": Entry("values", is_block=True, structural=True),
            "homotopy_setup": Entry("homotopy", flags("from_initval_to_endval"), is_block=True),
            "resid": Entry("command", tuning("non_zero"), action="resid"),
            "check": Entry(
                "command",
                _STEADY_TUNING | tuning("qz_zero_threshold") | numbers(qz_criterium="1.000001") | flags("nocheck"),
                action="check",
            ),
            "model_info": Entry(
                "command", tuning("static dynamic block_static block_dynamic incidence"), action="model_info"
            ),
            "model_diagnostics": Entry("command", action="model_diagnostics"),
        },
    ),
    Topic(
        "Perfect foresight",
        "language.md#simulation",
        {
            "shocks": Entry("shocks", _SHOCKS, is_block=True),
            "mshocks": Entry("shocks", _SHOCKS | flags("relative_to_initval"), is_block=True),
            "periods": Entry("command"),
            "simul": Entry("command", _SOLVER | _SETUP),
            "perfect_foresight_setup": Entry("command", _SETUP),
            "perfect_foresight_solver": Entry("command", _SOLVER, action="perfect_foresight_solver"),
            **each("rplot dsample", Entry("command")),
        },
    ),
    Topic(
        "Surprises",
        "language.md#surprises",
        {
            "perfect_foresight_with_expectation_errors_setup": Entry("command", _SETUP),
            "perfect_foresight_with_expectation_errors_solver": Entry(
                "command",
                _SOLVER | flags("constant_simulation_length") | tuning("terminal_steady_state_as_guess_value"),
                action="perfect_foresight_solver",
            ),
        },
    ),
    Topic(
        "Paths",
        "paths.md",
        {
            "shock_paths": Entry("paths", _NEWS | flags("overwrite"), is_block=True),
            "database": Entry("command", typed(Kind.TEXT, "datafile xls_sheet"), own=True),
            "perfect_foresight_controlled_paths": Entry("controls", _NEWS, is_block=True),
        },
    ),
    Topic(
        "Stochastic models",
        "stochastic.md",
        {
            "stoch_simul": Entry("command", _STOCH_SIMUL, stochastic=True),
            "Sigma_e": Entry("triangle", stochastic=True, is_keyword=False),
            "forecast": Entry(
                "command",
                _GRAPHS | numbers("periods", conf_sig="0.9") | flags("nograph noprint") | opposites("graph print"),
                stochastic=True,
            ),
            "extended_path": Entry(
                "command",
                _PATH_TUNING
                | numbers("periods", solver_periods="200", order="0")
                | flags("lmmcp")
                | tuning("use_first_order_solution")
                | lacking("hybrid"),
                stochastic=True,
            ),
            "set_dynare_seed": _FUNCTION,
        },
    ),
    Topic(
        "Optimal policy",
        "stochastic.md#optimal-policy",
        {
            "planner_objective": Entry("objective", structural=True),
            "ramsey_model": Entry("command", _PLANNER | tuning("instruments order"), structural=True),
            "ramsey_constraints": Entry("constraints", is_block=True, structural=True),
            "ramsey_policy": Entry("command", _POLICY, structural=True, stochastic=True),
            "discretionary_policy": Entry(
                "command",
                _POLICY | numbers("maxit", order="1") | tuning("discretionary_tol solve_maxit"),
                stochastic=True,
            ),
            "evaluate_planner_objective": Entry("command", tuning("periods drop"), stochastic=True),
        },
    ),
    Topic(
        "LaTeX",
        "command-line.md#latex",
        {
            **each(
                """write_latex_original_model write_latex_dynamic_model write_latex_static_model
                write_latex_steady_state_model""",
                Entry("command", flags("write_equation_tags")),
            ),
            **each(
                "write_latex_parameter_table write_latex_definitions write_latex_prior_table collect_latex_files",
                _FUNCTION,
            ),
        },
    ),
    Topic("MATLAB", "matlab.md", {"verbatim": Entry()}),
    Topic("Scenarios", "language.md#scenarios", {"scenario": Entry("command", own=True)}),
    Topic(
        "Policy models",
        "policy-models.md",
        {
            "terminal_conditions": replace(_MODEL_BLOCK, own=True),
            "calibration": Entry("equations", is_block=True, own=True),
            "welfare": Entry("welfare", numbers("discount") | _HOUSEHOLDS | typed(Kind.TEXT, "consumption"), own=True),
        },
    ),
    Topic(
        "Life cycles",
        "life-cycles.md",
        {
            "heterogeneity_dimension": replace(_DECLARATION, options=typed(Kind.RANGES, "ages")),
            "profiles": replace(_DECLARATION, options=_HOUSEHOLDS | typed(Kind.TEXT, "datafile xls_sheet"), own=True),
            "distribution": Entry("distribution", _HOUSEHOLDS, is_block=True, structural=True, own=True),
        },
    ),
    Topic(
        "Heterogeneous agents",
        "income-risk.md#dynare-7s-commands",
        {
            "heterogeneity_load_steady_state": Entry("command", _STRUCTURE),
            "heterogeneity_compute_steady_state": Entry(
                "command",
                _STRUCTURE
                | typed(Kind.LIST, "calibration_target_equations")
                | tuning(
                    """calibration_tolf calibration_max_iter calibration_verbosity time_iteration_max_iter
                    time_iteration_tol time_iteration_learning_rate time_iteration_early_stopping
                    time_iteration_verbosity time_iteration_solver_tolf time_iteration_solver_tolx
                    time_iteration_solver_factor time_iteration_solver_max_iter time_iteration_solver_stop_on_error
                    forward_max_iter forward_tol forward_check_every forward_verbosity"""
                ),
            ),
            "heterogeneity_solve": Entry("command", numbers(truncation_horizon="300")),
            "heterogeneity_simulate": Entry(
                "command",
                _GRAPHS
                | numbers("irf_plot_threshold", irf="40", periods="0")
                | typed(Kind.SHOCKS, "irf_shocks")
                | flags("relative_irf noprint nograph")
                | opposites("print graph"),
            ),
        },
    ),
    Topic("Fitting", "fitting.md", {"targets": Entry("targets", is_block=True, structural=True, own=True)}),
    Topic(
        "Planners",
        "planner.md",
        {"constraints": Entry("constraints", flags("terminal"), is_block=True, structural=True, own=True)},
    ),
    Topic(
        "Continuous time",
        "continuous-time.md",
        {
            "terminal_objective": Entry("objective", structural=True, own=True),
            "optimal_control": Entry(
                "command",
                _CONTINUOUS | choice("method", "collocation rk4") | numbers("steps") | typed(Kind.PARAMETERS, "choose"),
                action="optimal_control",
                own=True,
            ),
            "saddle_path": Entry("command", _CONTINUOUS, action="saddle_path", own=True),
            "forward_path": Entry("command", numbers("horizon tolerance"), action="forward_path", own=True),
        },
    ),
    Topic(
        "What is estimated",
        "estimation.md",
        {
            **each("varobs unit_root_vars", _DEFERRING),
            "estimated_params": replace(_DEFERRING_BLOCK, options=flags("overwrite")),
            "estimated_params_init": replace(_DEFERRING_BLOCK, options=flags("use_calibration")),
            **each("estimated_params_bounds estimated_params_remove", _DEFERRING_BLOCK),
            "NAME.prior": Entry(options=_PRIOR, is_keyword=False),
            "observation_trends": replace(_DEFERRING_BLOCK, rule="trends"),
            "filter_initial_state": replace(_DEFERRING_BLOCK, rule="values"),
            "heteroskedastic_shocks": replace(_DEFERRING_BLOCK, rule="shock_sizes", options=flags("overwrite")),
            "irf_calibration": replace(_DEFERRING_BLOCK, rule="restrictions", options=flags("relative_irf")),
            "moment_calibration": replace(_DEFERRING_BLOCK, rule="restrictions"),
        },
    ),
    Topic(
        "Data",
        "estimation-data.md",
        {
            "data": replace(
                _DEFERRING,
                options=typed(Kind.TEXT, "file series xls_sheet xls_range")
                | typed(Kind.PERIOD, "first_obs last_obs")
                | numbers("nobs"),
            ),
            "set_time": _DEFERRING,
        },
    ),
    Topic(
        "Estimation",
        "estimation.md",
        {
            "estimation": replace(_DEFERRING, options=_ESTIMATION),
            "calib_smoother": replace(_DEFERRING, options=_SMOOTHER),
            "identification": replace(_DEFERRING, options=_IDENTIFICATION),
        },
    ),
    Topic(
        "Sampling",
        "sampling.md",
        {
            "model_comparison": Entry(
                "comparison", choice("marginal_density", "laplace modifiedharmonicmean"), defers_faults=True
            ),
        },
    ),
    Topic(
        "Other tools of estimation",
        None,
        {
            "method_of_moments": replace(_SKIPPED_WITH_REST, options=_MOMENTS),
            "varexobs": _UNUSED,
            **each("deterministic_trends matched_moments matched_irfs matched_irfs_weights", _UNUSED_BLOCK),
            **each("NAME.options NAME.subsamples generate_trace_plots", _UNUSED_FORM),
            **each("prior_function posterior_function", _SKIPPED),
        },
    ),
    Topic(
        "Decompositions",
        "decompositions.md",
        {
            "shock_decomposition": replace(_DEFERRING, options=_DECOMPOSITION),
            "plot_shock_decomposition": replace(_DEFERRING, options=_DECOMPOSITION_PLOT, computes=False),
            "initial_condition_decomposition": replace(_DEFERRING, options=_DECOMPOSITION_VIEW),
            "shock_groups": replace(_DEFERRING_BLOCK, rule="shock_groups", options=typed(Kind.TEXT, name="default")),
            "smoother2histval": replace(
                _DEFERRING,
                options=numbers("period") | typed(Kind.NAMES, "invars outvars") | lacking("infile outfile"),
            ),
        },
    ),
    Topic(
        "Other decompositions",
        None,
        {
            "realtime_shock_decomposition": _SKIPPED,
            "squeeze_shock_decomposition": _UNUSED,
            **each("init2shocks epilogue", _UNUSED_BLOCK),
        },
    ),
    Topic(
        "OccBin",
        "forecasting.md#a-lower-bound",
        {
            "occbin_constraints": replace(_DEFERRING_BLOCK, rule="regimes"),
            "occbin_setup": Entry("command", _OCCBIN_SETUP),
            "occbin_solver": Entry("command", _OCCBIN_SOLVER | flags("from_histval")),
            "occbin_graph": Entry("command", flags("noconstant")),
            "occbin_write_regimes": Entry(
                "command", typed(Kind.WHOLE_NUMBERS, "periods") | typed(Kind.TEXT, "filename") | flags("simul smoother")
            ),
        },
    ),
    Topic(
        "Conditional forecasts",
        "forecasting.md#conditional-forecasts",
        {
            "conditional_forecast_paths": replace(_DEFERRING_BLOCK, rule="shocks"),
            "conditional_forecast": Entry(
                "command",
                _PARAMETER_SET
                | typed(Kind.SHOCKS, "controlled_varexo")
                | numbers(periods="40", conf_sig="0.8")
                | tuning("replic"),
            ),
            "plot_conditional_forecast": Entry("command", numbers("periods")),
        },
    ),
    Topic(
        "Simple rules",
        "forecasting.md#optimal-simple-rules",
        {
            "osr": Entry(
                "command",
                _STOCH_SIMUL
                | numbers(order="1")
                | _OPTIMISER
                | tuning("opt_algo maxit tolf analytic_derivation analytic_derivation_mode"),
                stochastic=True,
            ),
            "osr_params": _DEFERRING,
            "osr_params_bounds": replace(_DEFERRING_BLOCK, rule="homotopy"),
            "optim_weights": replace(_DEFERRING_BLOCK, rule="weights"),
        },
    ),
    Topic("Other responses", None, {"generate_irfs": replace(_SKIPPED, is_block=True)}),
    Topic(
        "Identification",
        None,
        {
            **each("sensitivity dynare_sensitivity", _SKIPPED),
        },
    ),
    Topic(
        "VARs",
        None,
        {
            **each(
                """bvar_density bvar_forecast bvar_irf sbvar svar_global_identification_check ms_simulation
                ms_compute_mdd ms_compute_probabilities ms_irf ms_forecast ms_variance_decomposition""",
                _SKIPPED,
            ),
            **each("svar markov_switching", _UNUSED),
            "svar_identification": _UNUSED_BLOCK,
            "ms_estimation": _SKIPPED_WITH_REST,
        },
    ),
    Topic(
        "Semi-structural models",
        None,
        {
            **each("var_model trend_component_model var_expectation_model pac_model", _UNUSED),
            "pac_target_info": _UNUSED_BLOCK,
            **each(
                "adl() var_expectation() pac_expectation() pac_target_nonstationary()",
                Entry(support=Support.REFUSED, is_keyword=False),
            ),
        },
    ),
    Topic(
        "Saving and compiling",
        None,
        {
            **each("dynatype dynasave save_params_and_steady_state", Entry(computes=False, saves=True)),
            **each("compilation_setup print_bytecode_dynamic_model print_bytecode_static_model", _UNUSED),
        },
    ),
)

STATEMENTS = {keyword: entry for topic in TOPICS for keyword, entry in topic.statements.items()}
