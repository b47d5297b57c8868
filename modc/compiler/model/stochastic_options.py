"""The options of the stochastic commands: those that modc heeds, and those that change no result."""

from __future__ import annotations

from typing import Any

from modc.compiler.model.options import FLAG, NUMBER, option_text
from modc.compiler.model.scope import ENDOGENOUS, EXOGENOUS, Scope, suggestion
from modc.compiler.syntax.expressions import Expr, Name, Text
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Option, Statement

_SHOCKS, _VARIABLES, _RANGES = "shocks", "variables", "ranges"

_STOCH_SIMUL = {
    **dict.fromkeys(
        """order ar drop irf periods replic simul_replic simul_seed hp_filter one_sided_hp_filter qz_criterium
        filtered_theoretical_moments_grid irf_plot_threshold dr_display_tol solve_algo""".split(),
        NUMBER,
    ),
    **dict.fromkeys(
        """relative_irf pruning loglinear accuracy spectral_density noprint nograph nomoments nocorr nodecomposition
        nofunctions""".split(),
        FLAG,
    ),
    "irf_shocks": _SHOCKS,
    "conditional_variance_decomposition": _RANGES,
    "bandpass_filter": _RANGES,
}
_GRAPHS = "nodisplay graph_format tex"
_TUNING = f"""{_GRAPHS} nomodelsummary contemporaneous_correlation k_order_solver aim_solver dr qz_zero_threshold
    dr_cycle_reduction_tol dr_cycle_reduction_maxiter dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter
    sylvester sylvester_fixed_point_tol lyapunov lyapunov_fixed_point_tol lyapunov_doubling_tol
    lyapunov_square_root_solver_tol lyapunov_complex_threshold dr_algo simul_algo simul linear"""
_POLICY = _STOCH_SIMUL | {"planner_discount": NUMBER, "instruments": _VARIABLES}
_POLICY_TUNING = f"{_TUNING} planner_discount_latex_name"

#: For each command: what it heeds, and what it accepts without effect.
_OPTIONS: dict[str, tuple[dict[str, str], str]] = {
    "stoch_simul": (_STOCH_SIMUL, _TUNING),
    "ramsey_policy": (_POLICY, _POLICY_TUNING),
    "discretionary_policy": (_POLICY | {"maxit": NUMBER}, f"{_POLICY_TUNING} discretionary_tol solve_maxit"),
    "forecast": ({"periods": NUMBER, "conf_sig": NUMBER, "nograph": FLAG, "noprint": FLAG}, _GRAPHS),
    "extended_path": ({"periods": NUMBER, "solver_periods": NUMBER, "order": NUMBER, "lmmcp": FLAG}, ""),
    "evaluate_planner_objective": ({}, "periods drop"),
}
_SYNONYMS = {"hp_ngrid": "filtered_theoretical_moments_grid"}
_OPPOSITES = {"print": "noprint", "graph": "nograph", "moments": "nomoments", "corr": "nocorr"}
_OPPOSITES |= {"functions": "nofunctions"}


def read_stochastic_options(statement: Statement, scope: Scope) -> tuple[dict[str, Any], str]:
    """The options that matter, and the reason to skip the command if modc lacks one of them."""
    heeded, tuning = _OPTIONS[statement.keyword]
    found: dict[str, Any] = {}
    lacking = ""
    for option in statement.options:
        name = _SYNONYMS.get(option.name, option.name)
        if name in heeded:
            found[name] = _value(option, heeded[name], scope)
        elif _OPPOSITES.get(name) in heeded:
            found[_OPPOSITES[name]] = False
        elif name not in tuning.split():
            lacking = lacking or f"modc has no option '{name}'{suggestion(name, [*heeded, *tuning.split()], 0.75)}"
    return found, lacking


def _value(option: Option, kind: str, scope: Scope) -> Any:
    value = option.value
    if kind == FLAG:
        return value is None or option_text(option) not in ("0", "false")
    if kind == NUMBER:
        if not isinstance(value, Expr) or isinstance(value, Text):
            raise SourceError(f"{option.name} needs a number, as in {option.name} = 1", option.at)
        return scope.as_value(value)
    items = value if isinstance(value, tuple) else () if value is None else (value,)
    if kind == _RANGES:
        ranges = [item if isinstance(item, tuple) else (item, item) for item in items]
        return tuple((scope.as_value(first), scope.as_value(last)) for first, last in ranges)
    if not items or not all(isinstance(item, Name) for item in items):
        raise SourceError(f"{option.name} lists {kind}, as in {option.name} = (a, b)", option.at)
    for item in items:
        scope.require(item.name, item.at, EXOGENOUS if kind == _SHOCKS else ENDOGENOUS)
    return tuple(dict.fromkeys(item.name for item in items))
