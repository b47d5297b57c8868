"""The commands that look at the model and change nothing: resid, check, model_info and model_diagnostics."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from modc.core.compiled_model import At
from modc.core.errors import ModelError, SolveError, listing
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.numerics.trust_region import block_order
from modc.run.arguments import update_options
from modc.run.notices import failures_at, notice, tries_repairs
from modc.run.state import RunState
from modc.run.steady.search import find_steady_state, problem_of
from modc.run.steady.start import starting_level
from modc.solvers.perturbation.failures import NoDerivative, SingularModel
from modc.solvers.perturbation.roots import roots_at
from modc.solvers.perturbation.stability import DEFAULT_THRESHOLD, Verdict

_MOST_NAMES = 30


def resid(state: RunState, at: At) -> None:
    # Before a solve, nothing rests on it: a value that is missing shows as NaN.
    level = state.level
    with suppress(ModelError):
        level = starting_level(state, at)
    evaluator = evaluator_of(state.model)
    shown = evaluator.static_rows.tolist()
    if state.model.households:
        from modc.run.households.inspection import with_sums

        level, own_rows = with_sums(state, level, at)
        shown = [row for row in shown if row not in own_rows]
    residuals, rows = evaluator.static_residuals(level), evaluator.equations.rows
    state.results.residuals.append({rows[row].label: float(residuals[row]) for row in shown})


def check(state: RunState, at: At, **options: Any) -> Verdict | None:
    """The verdict is for MATLAB code, which may call this as a function."""
    update_options(state, options, at)
    level = find_steady_state(state, at)
    if state.request.dry:
        return None
    if state.model.has_households_on_a_grid:
        from modc.run.heterogeneity.determinacy import check_determinacy

        return check_determinacy(state, level, at)
    threshold = state.options.get("qz_criterium") or DEFAULT_THRESHOLD
    with failures_at(state, at):
        evaluator, held, whole = evaluator_of(state.model), problem_of(state).held(level, state.steady.sense), level
        if state.model.households:
            from modc.solvers.households.written_out import written_out

            model, whole = written_out(evaluator, level, state.steady.households)
            evaluator = evaluator_of(model)
        try:
            found = roots_at(evaluator, whole, held, threshold)
        except NoDerivative as failure:
            raise _no_eigenvalues(state, failure.reason, at) from None
        except SingularModel:
            findings = "" if state.model.households else f" {_diagnostics(state, level)}"
            raise _no_eigenvalues(state, f"the linearised model is singular.{findings}", at) from None
    state.results.checks.append(found.check)
    if found.verdict is not Verdict.UNIQUE:
        notice(state, f"the Blanchard-Kahn conditions fail: {found.check.verdict}{_advice(state, level)}", at)
    return found.verdict


def _advice(state: RunState, level: Array) -> str:
    """A loop that checks many values is looking for the region of determinacy itself."""
    interpreter = state.workspace.interpreter
    if not tries_repairs(state) or (interpreter and (interpreter.loops or interpreter.depth)):
        return ""
    from modc.run.repairs import determinacy_advice

    return determinacy_advice(state, level)


def model_diagnostics(state: RunState, at: At) -> None:
    try:
        findings = _diagnostics(state, find_steady_state(state, at))
    except SolveError as error:
        findings = error.message
    state.results.reports.append(f"Diagnostics: {findings}")


def model_info(state: RunState, at: At) -> None:
    evaluator = evaluator_of(state.model)

    def names(symbols: Any) -> str:
        return listing([evaluator.names[symbol] for symbol in symbols], _MOST_NAMES)

    lagged = set(evaluator.symbols[evaluator.dynamic & (evaluator.shifts < 0)])
    leading = set(evaluator.symbols[evaluator.dynamic & (evaluator.shifts > 0)])
    groups = {"with a lag": lagged, "with a lead": leading, "static": set(range(evaluator.size)) - lagged - leading}
    blocks = [unknowns for stage in block_order(problem_of(state).static.sparsity) for _, unknowns in stage]
    lines = [
        "Model information:",
        f"{evaluator.size} equations",
        *(f"{len(group)} {kind}: {names(sorted(group))}" for kind, group in groups.items()),
        f"The steady state has {len(blocks)} blocks, the largest in {names(max(blocks, key=len))}",
    ]
    state.results.reports.append("\n  ".join(lines))


def _no_eigenvalues(state: RunState, reason: str, at: At) -> SolveError:
    return SolveError(f"check has no eigenvalues to give: {reason}", state.model.place(at))


def _diagnostics(state: RunState, level: Array) -> str:
    problem = problem_of(state)
    if dependence := problem.static.dependence(level, problem.pairs(level, state.steady.sense)):
        return f"At the steady state, {dependence}."
    return "The static Jacobian has full rank at the steady state."
