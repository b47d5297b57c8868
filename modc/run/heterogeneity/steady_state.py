"""heterogeneity_load_steady_state and heterogeneity_compute_steady_state: a steady state from Dynare's structure."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import counted, listing
from modc.core.evaluator import evaluator_of
from modc.core.results import name_hint
from modc.numerics.arrays import Array
from modc.numerics.tolerances import Closeness
from modc.run.arguments import require_parameters
from modc.run.heterogeneity.structure import Structure, as_structure, read_structure
from modc.run.households.risk import review_households
from modc.run.notices import error_at, failures_at, notice
from modc.run.settings.assignments import assign
from modc.run.state import RunState
from modc.run.steady.commands import record_steady_state
from modc.run.steady.search import find_steady_state
from modc.run.steady.start import adopt
from modc.solvers.households.blocks import blocks_of
from modc.solvers.households.risk.block import RiskBlock
from modc.solvers.households.risk.calibration import Calibration

# The given aggregates are a steady state if no residual is above this share of its equation's terms.
_HOLDS = 1e-7
# Otherwise one is searched for, and the user is told of each aggregate that then differs by more than this.
_AS_GIVEN = Closeness(1e-4, 1e-6)


def heterogeneity_load_steady_state(state: RunState, at: At, **source: str) -> None:
    """The policies and the histogram are worked out again, so that all later results rest on modc's own."""
    _settle(state, _structure(state, at, **source)._replace(free={}), (), at)


def heterogeneity_compute_steady_state(
    state: RunState, at: At, calibration_target_equations: tuple[int, ...], **source: str
) -> None:
    structure, rows = _structure(state, at, **source), calibration_target_equations
    if structure.free and len(rows) != len(structure.free):
        counts = f"{counted(len(rows), 'target equation')} for {counted(len(structure.free), 'free parameter')}"
        raise error_at(state, f"there are {counts}: list one for each in calibration_target_equations", at)
    for name, parameter in structure.free.items():
        if name in state.request.overrides:
            raise error_at(state, f"'{name}' is calibrated here, so it cannot be set as well", at)
        assign(state, name, parameter.initial_guess, at, workspace=False)
    _settle(state, structure, rows, at)


def _structure(state: RunState, at: At, variable: str = "steady_state", filename: str = "") -> Structure:
    if state.blocked:
        raise state.blocked
    variables: Any = state.workspace.variables
    if filename:
        from modc.run.estimation.data_files import contents_of, find_file

        filename = find_file(state, filename, (".mat",), "steady-state file", at)
        variables = contents_of(state, filename, at)
    if not isinstance(variables, dict) or variable not in variables:
        where = f"'{filename}'" if filename else "MATLAB's workspace"
        hint = name_hint(variable, variables if isinstance(variables, dict) else ())
        raise error_at(state, f"{where} has no structure '{variable}'; {hint}", at)
    return read_structure(state, state.model.households[0], variables[variable], variable, at)


def _settle(state: RunState, structure: Structure, rows: tuple[int, ...], at: At) -> None:
    # From here on, every command finds the structure's grids in the model.
    state.model = replace(state.model, households=[replace(state.model.households[0], supplied=structure.supplied)])
    state.steady.last, state.steady.households = None, ()
    for name, value in structure.aggregates.items():
        state.values.store(name, value)
    require_parameters(state)
    level = state.level
    if not state.request.dry:
        [block] = blocks_of(state.model)
        assert isinstance(block, RiskBlock)
        with failures_at(state, at):
            level, households = Calibration(evaluator_of(state.model), block, level, structure.free, rows).solve()
        found = {name: float(level[block.setting.symbols[name]]) for name in structure.free}
        for name, value in found.items():
            assign(state, name, value, at, workspace=False)
        state.results.calibrations += [found] if found else []
        state.steady.households = (households,)
        if _is_steady(state, level):
            with failures_at(state, at):
                review_households(state, state.steady.households)
        else:
            level = _searched(state, level, structure, at)
    record_steady_state(state, level)
    if not state.request.dry:
        solved = partial(as_structure, state.results.steady_state, *state.steady.households)
        state.structures.held["oo_.heterogeneity.steady_state"] = cache(solved)


def _is_steady(state: RunState, level: Array) -> bool:
    evaluator = evaluator_of(state.model)
    terms = np.abs(evaluator.static_derivatives(level) * level[evaluator.symbols])
    sizes = np.bincount(evaluator.rows, terms, len(evaluator.equations.rows))
    return bool((np.abs(evaluator.static_residuals(level)) <= _HOLDS * sizes)[evaluator.static_rows].all())


def _searched(state: RunState, level: Array, structure: Structure, at: At) -> Array:
    """Dynare would print the residuals and go on, and then linearise around what is no steady state."""
    adopt(state, level)
    level, symbols = find_steady_state(state, at), evaluator_of(state.model).index
    moved = [
        f"{name} = {level[symbols[name]]:.6g} in place of {given:.6g}"
        for name, given in structure.aggregates.items()
        if not _AS_GIVEN.holds(level[symbols[name]], given)
    ]
    if moved:
        notice(state, f"the given aggregates are no steady state, so modc has found it: {listing(moved, 5)}", at)
    return level
