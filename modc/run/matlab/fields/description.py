"""The fields that describe the model: its names, its sizes and its timing. None of them can be changed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from modc.matlab.values import (
    EMPTY,
    Value,
    cell_column,
    is_cell,
    is_text,
    is_true,
    items,
    simplest,
    struct_array,
    text_rows,
    texts,
)
from modc.numerics.arrays import Array
from modc.run.matlab.fields.kinds import Field, always, each, fixed, tuning
from modc.run.matlab.variables import LAGS, Role, declared, declared_count, names_of, variables_of
from modc.run.state import RunState
from modc.solvers.perturbation.dynare_layout import LAG_AND_LEAD, LAG_ONLY, LEAD_ONLY, STATIC

_KINDS = ("endo", "exo", "exo_det", "param")
_COUNTS = {
    "nstatic": [STATIC],
    "npred": [LAG_ONLY],
    "nboth": [LAG_AND_LEAD],
    "nfwrd": [LEAD_ONLY],
    "nspred": [LAG_ONLY, LAG_AND_LEAD],
    "nsfwrd": [LAG_AND_LEAD, LEAD_ONLY],
    "ndynamic": [LAG_ONLY, LAG_AND_LEAD, LEAD_ONLY],
}


def _plain(state: RunState, name: str) -> str:
    return name


def _long(state: RunState, name: str) -> str:
    return state.model.long_names.get(name, name)


def _tex(state: RunState, name: str) -> str:
    return declared(state, "tex", {}).get(name, name.replace("_", "\\_"))


def _labels(kind: str, label: Callable[[RunState, str], str], state: RunState) -> Value:
    labels = [label(state, name) for name in names_of(state, kind)]
    return text_rows(labels) if state.workspace.names_as_rows else cell_column(labels)


def _same_names(state: RunState, current: Value, new: Value) -> bool:
    """Dynare names an auxiliary variable after a node of its own syntax tree, so those names may differ."""
    if not (is_text(new) or (is_cell(new) and all(map(is_text, items(new))))):
        return False
    ours, theirs = ([name.rstrip() for name in texts(names) if name] for names in (current, new))
    return len(ours) == len(theirs) and all(
        own == other or own.startswith("AUX_") and other.startswith("AUX_")
        for own, other in zip(ours, theirs, strict=True)
    )


def _size(kind: str, state: RunState) -> int:
    return len(names_of(state, kind))


def _count(kinds: list[int], state: RunState) -> int:
    return int(np.isin(variables_of(state).kinds, kinds).sum())


def lead_lag_incidence(state: RunState) -> Array:
    variables = variables_of(state)
    appears = variables.incidence[[variables.has_lag, True, variables.has_lead]]
    return np.cumsum(appears).reshape(appears.shape) * appears


def _equation_count(state: RunState) -> int:
    """Under discretion, an instrument has no equation."""
    perturbation = state.model.perturbation
    return len(variables_of(state).all) - len(perturbation.instruments if perturbation else ())


def _auxiliary_variables(state: RunState) -> Value:
    variables, rows = variables_of(state), []
    shocks = names_of(state, "exo")
    for place, variable in enumerate(variables.all):
        row: dict[str, Value] = {"endo_index": place + 1, "type": int(variable.role)}
        if variable.role in LAGS and variable.source:
            origin = shocks.index(variable.source) if variable.source in shocks else variables.position[variable.source]
            row |= {"orig_index": origin + 1, "orig_lead_lag": variable.shift}
        if variable.role is Role.MULTIPLIER:
            row["eq_nbr"] = 1 + sum(other.role is Role.MULTIPLIER for other in variables.all[:place])
        if variable.role is not Role.DECLARED:
            rows.append(row)
    names = tuple(dict.fromkeys(name for row in rows for name in row))
    structs = [{name: simplest(row.get(name, EMPTY)) for name in names} for row in rows]
    return struct_array(structs, names) if rows else EMPTY


def _same_auxiliaries(state: RunState, current: Value, new: Value) -> bool:
    """Dynare's own have more fields."""
    ours, theirs = items(current), items(new)
    return len(ours) == len(theirs) and all(
        isinstance(other, dict) and all(np.array_equal(value, other.get(name, np.nan)) for name, value in own.items())
        for own, other in zip(ours, theirs, strict=True)
    )


def _steady_state_flag(state: RunState) -> int:
    """1 for a steady-state file, and 2 for steady_state_model."""
    if state.model.steady_state_file:
        return 1
    return 2 if state.model.steady_state_model else 0


def _has_planner(state: RunState) -> bool:
    return bool(state.model.equations and state.model.equations.planner)


def _is_discretionary(state: RunState) -> bool:
    return bool(state.model.perturbation and state.model.perturbation.instruments)


FIELDS: dict[str, Field] = {
    **{f"M_.{kind}_names": fixed(partial(_labels, kind, _plain), agrees=_same_names) for kind in _KINDS},
    **{f"M_.{kind}_names_long": tuning(partial(_labels, kind, _long)) for kind in _KINDS},
    **{f"M_.{kind}_names_tex": tuning(partial(_labels, kind, _tex)) for kind in _KINDS},
    **{f"M_.{kind}_nbr": fixed(partial(_size, kind)) for kind in _KINDS},
    **{f"M_.{name}": fixed(partial(_count, kinds)) for name, kinds in _COUNTS.items()},
    **each("M_", "fname dname", tuning(lambda state: state.model.name)),
    **each("M_", "maximum_lag maximum_endo_lag", fixed(lambda state: int(variables_of(state).has_lag))),
    **each("M_", "maximum_lead maximum_endo_lead", fixed(lambda state: int(variables_of(state).has_lead))),
    **each("M_", "maximum_exo_lag maximum_exo_lead", fixed(always(0.0))),
    "M_.orig_endo_nbr": fixed(declared_count),
    "M_.eq_nbr": fixed(_equation_count),
    "M_.lead_lag_incidence": fixed(lead_lag_incidence),
    "M_.state_var": fixed(lambda state: np.flatnonzero(variables_of(state).incidence[0]) + 1),
    "M_.aux_vars": fixed(_auxiliary_variables, agrees=_same_auxiliaries),
    "M_.exo_names_orig_ord": fixed(lambda state: np.arange(len(names_of(state, "exo"))) + 1),
    "options_.ramsey_policy": fixed(_has_planner),
    "options_.discretionary_policy": fixed(_is_discretionary),
    "options_.instruments": fixed(lambda state: cell_column(declared(state, "instruments")), agrees=_same_names),
    "options_.steadystate_flag": fixed(_steady_state_flag),
    # To treat a linear model as if it were none changes nothing.
    "options_.linear": fixed(
        lambda state: bool(declared(state, "linear")), agrees=lambda state, current, new: current or not is_true(new)
    ),
    # These are not shown.
    **each(
        "M_",
        """orig_eq_nbr ramsey_eq_nbr hessian_eq_zero nonzero_hessian_eqs set_auxiliary_variables exo_det_length
        instr_id static_and_dynamic_models_differ equations_tags maximum_exo_det_lag maximum_exo_det_lead
        orig_maximum_lag orig_maximum_lead orig_maximum_endo_lag orig_maximum_endo_lead orig_maximum_exo_lag
        orig_maximum_exo_lead orig_maximum_exo_det_lag orig_maximum_exo_det_lead orig_maximum_lag_with_diffs_expanded
        learnt_shocks learnt_endval""",
        fixed(),
    ),
    **each("oo_", "initval_series initial_steady_state initial_exo_steady_state", fixed()),
}
