"""The commands that look at the model and change nothing: resid, check, model_info and model_diagnostics."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError, SolveError, listing
from modc.core.evaluator import evaluator_of
from modc.core.linearisation import first_order_form
from modc.numerics.arrays import Array
from modc.numerics.trust_region import block_order
from modc.run.arguments import (
    update_options,
)
from modc.run.notices import error_at, notice
from modc.run.state import RunState
from modc.run.steady.commands import find_steady_state
from modc.run.steady.search import static_problem
from modc.run.steady.start import starting_level
from modc.solvers.paths.diagnosis import static_dependence
from modc.solvers.perturbation.stability import check_stability
from modc.solvers.steady.static_system import StaticProblem

# The time for the eigenvalues grows with the cube of this.
MAX_CHECKED_STATES = 3000


def resid(state: RunState, at: At) -> None:
    # Before a solve, nothing rests on it: a value that is missing shows as NaN.
    level = state.level
    with suppress(ModelError):
        level = starting_level(state)
    residuals = evaluator_of(state.model).static_residuals(level)
    labels = evaluator_of(state.model).equations.rows
    state.results.residuals.append(
        {labels[row].label: float(residuals[row]) for row in evaluator_of(state.model).static_rows}
    )


def check(state: RunState, at: At, **options: Any) -> None:
    update_options(state, options, at)
    level = find_steady_state(state, at)
    if state.request.dry:
        return
    form = first_order_form(evaluator_of(state.model), level, static_problem(state, level).pairs)
    if form.size > MAX_CHECKED_STATES:
        raise error_at(
            state,
            f"with its longer leads and lags the model has {form.size:,} variables, and the limit for check is {MAX_CHECKED_STATES:,}",
            at,
        )
    for entry in np.flatnonzero(~np.isfinite(form.values))[:1]:
        slope = f"{evaluator_of(state.model).describe(form.rows[entry])} has no finite derivative at the steady state"
        raise SolveError(f"check has no eigenvalues to give: {slope}", state.model.place(at))
    try:
        found = check_stability(
            form, level[: evaluator_of(state.model).size], state.options.get("qz_criterium", 1 + 1e-6)
        )
    except (np.linalg.LinAlgError, ValueError):
        message = f"check has no eigenvalues to give: the linearised model is singular. {_diagnostics(state, level)}"
        raise SolveError(message, state.model.place(at)) from None
    state.results.checks.append(found)
    if not found.stable:
        notice(state, f"the Blanchard-Kahn conditions fail: {found.verdict}", at)


def model_diagnostics(state: RunState, at: At) -> None:
    try:
        state.results.reports.append("Diagnostics: " + _diagnostics(state, find_steady_state(state, at)))
    except SolveError as fault:
        state.results.reports.append("Diagnostics: " + fault.message)


def model_info(state: RunState, at: At) -> None:
    evaluator = evaluator_of(state.model)
    lagged, leading = (set(evaluator.symbols[evaluator.dynamic & (sign * evaluator.shifts > 0)]) for sign in (-1, 1))
    groups = {"with a lag": lagged, "with a lead": leading, "static": set(range(evaluator.size)) - lagged - leading}
    lines = [f"{evaluator.size} equations"]
    lines += [
        f"{len(group)} {kind}: {listing([evaluator.names[symbol] for symbol in sorted(group)], 30)}"
        for kind, group in groups.items()
    ]
    problem = StaticProblem(evaluator, evaluator.static_rows, np.arange(evaluator.size))
    blocks = [unknowns for stage in block_order(problem.sparsity) for _, unknowns in stage]
    largest = [evaluator.names[symbol] for symbol in max(blocks, key=len)]
    lines.append(f"The steady state has {len(blocks)} blocks, the largest in {listing(largest, 30)}")
    state.results.reports.append("\n  ".join(["Model information:", *lines]))


def _diagnostics(state: RunState, level: Array) -> str:
    cause = static_dependence(static_problem(state, level), level)
    return f"At the steady state, {cause}." if cause else "The static Jacobian has full rank at the steady state."
