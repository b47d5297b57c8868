"""The options of each statement: those that modc heeds, and those that only tune one of Dynare's algorithms."""

from __future__ import annotations

from typing import Any

from modc.compiler.model.scope import PARAMETER, Scope, suggestion
from modc.compiler.syntax.expressions import Expr, Name, Number, Text
from modc.compiler.syntax.keywords import LATEX_COMMANDS
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Option, Statement

FLAG, NUMBER, WORD, PERIOD, PARAMETERS = "flag", "number", "word", "period", "parameters"

_STEADY_TUNING = (
    "maxit tolf tolx solve_algo markowitz homotopy_steps homotopy_force_continue noprint print fsolve_options "
    "steady_solve_algo steady_maxit steady_tolf steady_tolx steady_markowitz"
)
_PATH_TUNING = (
    f"{_STEADY_TUNING} stack_solve_algo robust_lin_solve no_homotopy minimal_solving_periods endogenous_terminal_period "
    "homotopy_initial_step_size homotopy_min_step_size homotopy_step_size_increase_success_count "
    "homotopy_linearization_fallback homotopy_marginal_linearization_fallback homotopy_exclude_varexo "
    "preconditioner iter_tol iter_maxit gmres_restart allow_nonfinite_values check_jacobian_singularity "
    "block_diagonal_lu_maxlu block_diagonal_lu_nperiods block_diagonal_lu_nlu block_diagonal_lu_relu "
    "homotopy_max_completion_share"
)
_MODEL_TUNING = (
    "linear use_dll block bytecode cutoff mfs static_mfs no_static differentiate_forward_vars parallel_local_files "
    "balanced_growth_test_tol"
)
_HORIZON = {"periods": NUMBER, "first_simulation_period": PERIOD, "last_simulation_period": PERIOD}
_SETUP = _HORIZON | {"datafile": WORD, "endval_steady": FLAG, "endval_steady_nocheck": FLAG}
_SOLVER = {
    "lmmcp": FLAG,
    "linear_approximation": FLAG,
    "endval_steady": FLAG,
    "linear_solver": ("dense", "banded", "sparse", "gmres"),
    "solve_algo": NUMBER,
    "stack_solve_algo": NUMBER,
}
_DATA = {"datafile": WORD, "filename": WORD, "series": WORD, "xls_sheet": WORD, "nobs": WORD}
_DATA |= {"first_obs": WORD, "last_obs": WORD, "first_simulation_period": WORD}
_SHOCKS = {"overwrite": FLAG, "learnt_in": PERIOD, "surprise": FLAG}
_CONTINUOUS = {"horizon": NUMBER, "discount_rate": NUMBER, "tolerance": NUMBER, "segments": NUMBER}

#: For each statement: what it heeds, and what it accepts without effect.
_OPTIONS: dict[str, tuple[dict[str, Any], str]] = {
    "model": ({"continuous": FLAG}, _MODEL_TUNING),
    "model_options": ({}, _MODEL_TUNING),
    "steady": ({"nocheck": FLAG, "homotopy_mode": NUMBER, "solve_algo": NUMBER, "tolf": NUMBER}, _STEADY_TUNING),
    "check": ({"qz_criterium": NUMBER, "nocheck": FLAG}, f"{_STEADY_TUNING} qz_zero_threshold"),
    "resid": ({}, "non_zero"),
    "model_info": ({}, "static dynamic block_static block_dynamic incidence"),
    "perfect_foresight_setup": (_SETUP, ""),
    "perfect_foresight_solver": (_SOLVER, _PATH_TUNING),
    "simul": (_SETUP | _SOLVER, _PATH_TUNING),
    "perfect_foresight_with_expectation_errors_setup": (_SETUP, ""),
    "perfect_foresight_with_expectation_errors_solver": (
        _SOLVER | {"constant_simulation_length": FLAG},
        f"{_PATH_TUNING} terminal_steady_state_as_guess_value",
    ),
    "initval": ({"all_values_required": FLAG}, ""),
    "endval": ({"all_values_required": FLAG, "learnt_in": PERIOD}, ""),
    "histval": ({}, "all_values_required"),
    "initval_file": (_DATA, ""),
    "histval_file": (_DATA, ""),
    "shocks": (_SHOCKS, ""),
    "mshocks": (_SHOCKS | {"relative_to_initval": FLAG}, ""),
    "shock_paths": ({"learnt_in": PERIOD, "overwrite": FLAG}, ""),
    "perfect_foresight_controlled_paths": ({"learnt_in": PERIOD}, ""),
    "database": ({"datafile": WORD, "xls_sheet": WORD}, ""),
    "homotopy_setup": ({"from_initval_to_endval": FLAG}, ""),
    "ramsey_model": ({"planner_discount": NUMBER}, "instruments planner_discount_latex_name order"),
    "constraints": ({"terminal": FLAG}, ""),
    "welfare": ({"discount": NUMBER}, ""),
    "optimal_control": (_CONTINUOUS | {"method": ("collocation", "rk4"), "steps": NUMBER, "choose": PARAMETERS}, ""),
    **dict.fromkeys(LATEX_COMMANDS, ({"write_equation_tags": FLAG}, "")),
    "saddle_path": (_CONTINUOUS, ""),
    "forward_path": ({"horizon": NUMBER, "tolerance": NUMBER}, ""),
}


def read_options(statement: Statement, scope: Scope) -> dict[str, Any]:
    """The options that matter: True for a flag, text for a word, and an expression for a number."""
    heeded, tuning = _OPTIONS.get(statement.keyword, ({}, ""))
    found: dict[str, Any] = {}
    for option in statement.options:
        if option.name in heeded:
            found[option.name] = _option_value(option, heeded[option.name], scope)
        elif option.name not in tuning.split() and (option.name or statement.keyword != "resid"):
            hint = suggestion(option.name, [*heeded, *tuning.split()])
            raise SourceError(f"modc knows no option '{option.name}' of {statement.keyword}{hint}", option.at)
    return found


def option_text(option: Option) -> str:
    match option.value:
        case Text(value=text) | Name(name=text):
            return text
        case Number(value=number):
            return f"{number:.15g}"
    raise SourceError(f"write {option.name} = 'text'", option.at)


def _option_value(option: Option, kind: Any, scope: Scope) -> Any:
    if kind == FLAG:
        return option.value is None or option_text(option) not in ("0", "false")
    if kind == PERIOD and isinstance(option.value, Expr):
        return scope.as_period(option.value)
    if kind in (NUMBER, PERIOD):
        if not isinstance(option.value, Expr) or isinstance(option.value, Text):
            raise SourceError(f"{option.name} needs a number, as in {option.name} = 1", option.at)
        return scope.as_value(option.value)
    if kind == PARAMETERS:
        return _parameter_names(option, scope)
    word = option_text(option)
    if kind != WORD and word.lower() not in kind:
        raise SourceError(f"{option.name} is one of: {', '.join(kind)}", option.at)
    return word if kind == WORD else word.lower()


def _parameter_names(option: Option, scope: Scope) -> tuple[str, ...]:
    names = []
    for word in option.value if isinstance(option.value, tuple) else (option.value,):
        if not isinstance(word, Name):
            raise SourceError(f"{option.name} lists parameters, as in {option.name} = (a, b)", option.at)
        scope.require(word.name, word.at or option.at, PARAMETER)
        names.append(word.name)
    return tuple(dict.fromkeys(names))
