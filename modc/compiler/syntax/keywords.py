"""The words that start a statement, the grammar rule that reads each, and what a comment is."""

COMMENT_PATTERN = r"(?://|%)[^\n]*|/\*[\s\S]*?\*/"

STOCHASTIC_COMMANDS = frozenset(
    "stoch_simul ramsey_policy discretionary_policy evaluate_planner_objective forecast extended_path".split()
)
LATEX_COMMANDS = {f"write_latex_{kind}_model": kind for kind in ("original", "dynamic", "static", "steady_state")}
RULES = dict.fromkeys([*STOCHASTIC_COMMANDS, *LATEX_COMMANDS], "command") | {
    keyword: rule
    for rule, keywords in {
        "declaration": "var varexo varexo_det parameters trend_var log_trend_var predetermined_variables change_type "
        "model_local_variable var_remove",
        "command": "steady check resid simul perfect_foresight_setup perfect_foresight_solver periods rplot "
        "perfect_foresight_with_expectation_errors_setup perfect_foresight_with_expectation_errors_solver "
        "model_info model_diagnostics model_remove model_options initval_file histval_file ramsey_model "
        "load_params_and_steady_state external_function optimal_control saddle_path forward_path scenario database",
        "objective": "planner_objective terminal_objective",
        "welfare": "welfare",
        "equations": "model model_replace terminal_conditions calibration",
        "constraints": "constraints ramsey_constraints",
        "values": "initval endval histval steady_state_model",
        "shocks": "shocks mshocks",
        "homotopy": "homotopy_setup",
        "controls": "perfect_foresight_controlled_paths",
        "paths": "shock_paths",
        "targets": "targets",
    }.items()
    for keyword in keywords.split()
}
#: Words that Dynare leaves to MATLAB.
OWN_WORDS = frozenset(
    """optimal_control saddle_path forward_path scenario terminal_objective welfare terminal_conditions calibration
    constraints targets database""".split()
)
#: Dynare 7's statements for heterogeneous agents, which modc refuses.
HETEROGENEITY_COMMANDS = frozenset(
    f"heterogeneity_{word}" for word in "dimension load_steady_state compute_steady_state solve simulate".split()
)
UNSUPPORTED_OPERATORS = ("adl", "var_expectation", "pac_expectation", "pac_target_nonstationary")
BLOCK_RULES = {"equations", "constraints", "values", "shocks", "homotopy", "controls", "paths", "targets"}

#: Skipped commands after which Dynare would go on with other parameters or another starting point.
STATE_CHANGING_COMMANDS = frozenset("estimation method_of_moments osr smoother2histval ms_estimation".split())
SKIPPED_COMMANDS = STATE_CHANGING_COMMANDS | frozenset(
    """varobs varexobs osr_params identification sensitivity
    dynare_sensitivity conditional_forecast plot_conditional_forecast bvar_density bvar_forecast bvar_irf
    calib_smoother shock_decomposition realtime_shock_decomposition plot_shock_decomposition
    initial_condition_decomposition squeeze_shock_decomposition model_comparison unit_root_vars
    dsample data set_time prior_function posterior_function markov_switching svar sbvar ms_simulation
    svar_global_identification_check ms_compute_mdd ms_compute_probabilities ms_irf ms_forecast
    ms_variance_decomposition occbin_setup occbin_solver occbin_graph occbin_write_regimes var_model
    trend_component_model var_expectation_model pac_model compilation_setup dynatype dynasave
    save_params_and_steady_state print_bytecode_dynamic_model print_bytecode_static_model""".split()
)
SKIPPED_BLOCKS = frozenset(
    """estimated_params estimated_params_init estimated_params_bounds estimated_params_remove observation_trends
    deterministic_trends optim_weights osr_params_bounds conditional_forecast_paths filter_initial_state
    heteroskedastic_shocks init2shocks irf_calibration moment_calibration matched_moments matched_irfs
    matched_irfs_weights occbin_constraints shock_groups svar_identification epilogue generate_irfs
    pac_target_info""".split()
)
KEYWORDS = frozenset(RULES) | SKIPPED_COMMANDS | SKIPPED_BLOCKS | {"verbatim"}
