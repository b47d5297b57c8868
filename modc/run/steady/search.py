"""Solves the static equations for a run, continuing from its last steady state, and says what is in doubt."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.core.bounds import bound_pairs
from modc.core.compiled_model import At
from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.numerics.newton import NoConvergence, Root, finite_jacobian
from modc.run.notices import error_at, notice
from modc.run.state import RunState
from modc.run.steady.start import has_formulas
from modc.solvers.paths.diagnosis import static_dependence, steady_failure
from modc.solvers.steady.static_system import StaticProblem
from modc.solvers.steady.trends import trend_failure

# Dynare's default for tolf.
FORMULA_TOLERANCE = float(np.finfo(float).eps ** (1 / 3))


def static_problem(state: RunState, level: Array) -> StaticProblem:
    evaluator = evaluator_of(state.model)
    pairs = bound_pairs(evaluator, level, state.steady.sense, tagged=state.options.get("solve_algo") in (10, 11))
    return StaticProblem(evaluator, evaluator.static_rows, np.arange(evaluator.size), pairs)


def solve_static(state: RunState, problem: StaticProblem, level: Array, at: At) -> Array:
    tape = state.request.tape if problem.pairs is None and not problem.evaluator.equations.planner else None
    if tape and (replayed := tape.replayed(problem.system(level), level[problem.unknowns])):
        return problem.level_at(level, replayed.point)
    root = _nearest_root(state, problem, level, at)
    solved = problem.level_at(level, root.point)
    if cause := static_dependence(problem, solved):
        if state.model.steady_state_file and not has_formulas(state):
            reason = f"modc cannot run {state.model.steady_state_file}, and cannot tell which steady state it picks"
            raise error_at(state, f"{reason}: {cause}. Write it as a steady_state_model block", at)
        notice(state, f"the steady state is not unique, and this one depends on the guesses: {cause}", at)
    if tape:
        tape.record(problem.system(level), root.point, unique=not cause)
    return solved


def _nearest_root(state: RunState, problem: StaticProblem, level: Array, at: At) -> Root:
    """Continues from the last steady state. If the file has given new guesses, they may pick another root."""
    guess, continued = level[problem.unknowns], None
    if state.steady.last is not None:
        with suppress(NoConvergence):
            continued = problem.continued(state.steady.last, level)
        if continued and np.array_equal(guess, state.steady.last[problem.unknowns]):
            return continued
    try:
        root, remark = problem.solve(level, max(FORMULA_TOLERANCE, state.options.get("tolf", 0)))
    except NoConvergence as failure:
        if continued:
            return continued
        if trend := trend_failure(problem, level, "no steady state was found"):
            raise trend from None
        error = steady_failure(problem, level, failure, "no steady state was found")
        if state.model.steady_state_file and not has_formulas(state):
            reason = f"modc cannot run {state.model.steady_state_file}: give guesses in initval, or steady_state_model"
            raise error_at(state, f"{reason}\n{error.message}", at) from None
        if problem.evaluator.equations.planner and len(problem.rows) == problem.evaluator.size:
            from modc.solvers.planner.proximal import rescue_steady_state

            return rescue_steady_state(problem, level, error)
        raise error from None
    if continued and not np.allclose(root.point, continued.point, 1e-6, 1e-8):
        notice(state, "there is more than one steady state: this is the one nearest the new guesses", at)
        size = np.maximum(np.abs(guess), 0.1)
        return min(root, continued, key=lambda found: np.linalg.norm((found.point - guess) / size))
    if state.steady.last is not None and not continued:
        remark = "this steady state could not be reached continuously from the one before: it may be on another branch"
    if remark and not continued:
        notice(state, remark, at)
    return root


def verify_formulas(state: RunState, level: Array, at: At) -> None:
    problem = static_problem(state, level)
    system, point = problem.system(level), level[problem.unknowns]
    residual = system.residual(point)
    allowed = max(FORMULA_TOLERANCE, state.options.get("tolf", 0))
    if (np.abs(residual) <= allowed).all():
        return
    if (np.abs(residual) <= allowed + 1e-13 * finite_jacobian(system, point).magnitude(np.abs(point))).all():
        return
    source = state.model.steady_state_file or "steady_state_model"
    if state.options.get("nocheck"):
        notice(state, f"{source} does not solve the static model, which nocheck allows", at)
        return
    outside = None if np.isfinite(residual).all() else point
    failure = NoConvergence("its values do not solve the equations", point, residual, outside)
    raise steady_failure(problem, level, failure, f"{source} gives no steady state")
