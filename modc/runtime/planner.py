"""What a planner's problem needs beyond solving its conditions: starting multipliers, and a check that it is a maximum."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.complementarity import find_root
from modc.runtime.errors import Place, SolveError, listing
from modc.runtime.linear import Matrix
from modc.runtime.model import Evaluator, PlannerRows
from modc.runtime.newton import NoConvergence, Root, System, finite_jacobian
from modc.runtime.paths import PathProblem
from modc.runtime.stack import Stack
from modc.runtime.steady import StaticProblem


def _planner_of(evaluator: Evaluator) -> PlannerRows:
    assert evaluator.equations.planner
    return evaluator.equations.planner


def guess_multipliers(evaluator: Evaluator, level: Array) -> Array:
    """The conditions are linear in the multipliers: take those that fit best at the guess, with no constraint binding."""
    planner, everything = _planner_of(evaluator), np.arange(evaluator.size)
    prices = [evaluator.index[name] for name in planner.multipliers if name not in planner.slacks]
    conditions = list(planner.conditions.values())
    level = level.copy()
    level[prices] = 0.0
    system = StaticProblem(evaluator, everything, everything).system(level)
    slopes = finite_jacobian(system, level[everything]).dense()[np.ix_(conditions, prices)]
    gradient = system.residual(level[everything])[conditions]
    if np.isfinite(gradient).all() and prices:
        weights = np.maximum(np.abs(level[[evaluator.index[name] for name in planner.conditions]]), 0.1)
        level[prices] = np.linalg.lstsq(slopes * weights[:, None], -gradient * weights, rcond=None)[0]
    return level


def _in_each_period(stack: Stack, positions: list[int]) -> Array:
    return (np.array(positions, dtype=int) + stack.evaluator.size * np.arange(stack.periods)[:, None]).ravel()


def _choices_and_conditions(stack: Stack) -> tuple[Array, Array]:
    conditions = _planner_of(stack.evaluator).conditions
    choices = [stack.evaluator.index[name] for name in conditions]
    return _in_each_period(stack, choices), _in_each_period(stack, list(conditions.values()))


def curvature_at_rest(evaluator: Evaluator, level: Array) -> float:
    """Whether the objective is a utility (1) or a loss (-1), whatever binds; 0 if it is neither."""
    stack, level = Stack(evaluator, 20, closed=False), level.copy()
    level[[evaluator.index[name] for name in _planner_of(evaluator).slacks]] = 0.0
    table = np.repeat(level[: evaluator.variable_count, None], stack.end + evaluator.leads, axis=1)
    return _curvature(stack, stack.system(table, level), stack.point_of(table), level)


def _curvature(stack: Stack, system: System, point: Array, level: Array) -> float:
    """1 if the Lagrangian curves down along every move that the active constraints allow, -1 if up, and else 0.

    The Jacobian of the conditions holds both the Hessian H and the constraints' gradients A. H is negative on the null
    space of A just when A'A, given enough weight, makes -H positive definite; a banded Cholesky tells.
    """
    from scipy.sparse import diags, identity

    evaluator, planner = stack.evaluator, _planner_of(stack.evaluator)
    choices, conditions = _choices_and_conditions(stack)
    prices = _in_each_period(stack, [evaluator.index[name] for name in planner.multipliers])
    inequality = np.tile([name in planner.slacks for name in planner.multipliers], stack.periods).astype(bool)
    plain = finite_jacobian(system, point)
    # Conditions are in current value. Half of the discounting on each side makes their Jacobian symmetric.
    apart = plain.sparsity.rows // evaluator.size - plain.sparsity.columns // evaluator.size
    values = plain.values * level[evaluator.index[planner.discount]] ** (apart / 2)
    sizes = diags(np.maximum(np.abs(point[choices]), 0.1))
    rows = sizes @ Matrix(plain.sparsity, values).sparse().tocsr()[conditions]
    hessian = rows[:, choices] @ sizes
    # The objective's units change along a growing path, so each period is scaled by its own curvature.
    strength = np.asarray(abs(hessian).sum(axis=1)).reshape(stack.periods, -1).max(axis=1)
    units = diags(np.repeat(np.where(strength > 0, strength, 1.0) ** -0.5, len(planner.conditions)))
    hessian = units @ (hessian + hessian.T) @ units / 2
    gradients = (units @ rows[:, prices[~inequality | (point[prices] != 0)]]).T
    lengths = np.sqrt(np.asarray(gradients.multiply(gradients).sum(axis=1)).ravel())
    gradients = diags(1 / np.where(lengths > 0, lengths, 1.0)) @ gradients
    penalty = 1e9 * gradients.T @ gradients + 1e-5 * identity(len(choices))
    return next((sense for sense in (1.0, -1.0) if _positive_definite(penalty - sense * hessian)), 0.0)


def _positive_definite(matrix: Array) -> bool:
    from scipy.linalg import cholesky_banded
    from scipy.sparse import tril

    lower = tril(matrix).tocoo()
    band = np.zeros(((lower.row - lower.col).max() + 1, matrix.shape[0]))
    band[lower.row - lower.col, lower.col] = lower.data
    try:
        cholesky_banded(band, lower=True)
    except (np.linalg.LinAlgError, ValueError):
        return False
    return True


def verify_optimum(problem: PathProblem, root: Root, place: Place) -> str:
    """Raises SolveError if the path is no optimum. What it returns is a remark for the user."""
    evaluator = problem.stack.evaluator
    if _planner_of(evaluator).game:
        return ""
    sense = _curvature(problem.stack, problem.system, root.point, problem.level)
    if sense > 0:
        return ""
    if sense < 0 and not any(pair.origin == "constraints" for pair in evaluator.equations.pairs):
        return (
            "this path is not a local maximum of planner_objective but a minimum, which is right only if it is a loss"
        )
    kind = "a minimum" if sense else "a saddle point"
    message = f"the path satisfies the planner's conditions but is not a local maximum: it is {kind}"
    raise SolveError(f"{message}. Check the sign and the curvature of planner_objective", place)


def rescue_plan(problem: PathProblem, error: SolveError, first_period: int) -> Root:
    """When the conditions could not be solved: the optimum by another road, or the reason why there is none."""
    place = Place(error.file or "", error.line)
    start = _feasible_point(problem, first_period)
    if start is None:
        raise error
    evaluator, stack = problem.stack.evaluator, problem.stack
    choices, conditions = _choices_and_conditions(stack)
    sparsity = stack.sparsity.extended(conditions, choices)
    discounts = problem.level[evaluator.index[_planner_of(evaluator).discount]] ** np.arange(stack.periods)
    point, weight, welfare = start, 1.0, []
    # Each step maximises the objective less a charge for moving, which always has an answer.
    for _ in range(120):
        charge, anchor = weight / np.maximum(np.abs(start[choices]), 0.1) ** 2, point[choices]

        def residual(trial: Array, charge: Array = charge, anchor: Array = anchor) -> Array:
            rows = problem.system.residual(trial)
            rows[conditions] -= charge * (trial[choices] - anchor)
            return rows

        def jacobian(trial: Array, charge: Array = charge) -> Matrix:
            return Matrix(sparsity, np.append(problem.system.jacobian(trial).values, -charge))

        try:
            point = find_root(System(residual, jacobian), problem.pairs, point, 30).point
        except NoConvergence:
            weight *= 2.5
            if weight > 1e6:
                break
            continue
        weight /= 4
        welfare.append(
            stack.all_rows(stack.table_at(problem.table, point), problem.level)[_planner_of(evaluator).objective]
            @ discounts
        )
        growth = np.abs(point[choices]) / np.maximum(np.abs(start[choices]), 1.0)
        if growth.max() > 1e5 and len(welfare) > 3 and (np.diff(welfare[-4:]) > 0).all():
            names = [evaluator.names[symbol] for symbol in np.unique(choices[growth > 1e3] % evaluator.size)]
            message = (
                f"the planner's problem is unbounded: the objective keeps rising as {listing(names)} grow without limit"
            )
            raise SolveError(f"{message}. A constraint or a terminal condition is missing", place)
        with suppress(NoConvergence):
            return find_root(problem.system, problem.pairs, point, 8)
    raise error


def _feasible_point(problem: PathProblem, first_period: int) -> Array | None:
    """A path that meets the equations and the constraints. Raises SolveError if the least violation is not zero."""
    from scipy.sparse import diags, identity
    from scipy.sparse.linalg import splu

    stack, evaluator = problem.stack, problem.stack.evaluator
    planner = _planner_of(evaluator)
    laws = [
        row
        for row in range(evaluator.size)
        if row not in {*planner.conditions.values(), *map(planner.multipliers.get, planner.slacks)}
    ]
    rows = np.array([*laws, *planner.slacks.values()], dtype=int)
    multipliers = {evaluator.index[name] for name in planner.multipliers}
    free = _in_each_period(stack, [symbol for symbol in range(evaluator.size) if symbol not in multipliers])
    one_sided = np.repeat(np.arange(len(rows)) >= len(laws), stack.periods)

    def violation(point: Array) -> Array:
        values = stack.all_rows(stack.table_at(problem.table, point), problem.level)[rows].ravel()
        return np.where(one_sided, np.minimum(values, 0), values)

    # Levenberg-Marquardt, since there are fewer equations than unknowns.
    point, damping = problem.guess.copy(), 1e-3
    misfit = violation(point)
    if not np.isfinite(misfit).all():
        return None
    for _ in range(300):
        if np.abs(misfit).max(initial=0) < 1e-9 * max(1.0, np.abs(point[free]).max()):
            return point
        slopes = (
            diags(1.0 * (~one_sided | (misfit < 0)))
            @ stack.slopes_of(rows, stack.table_at(problem.table, point), problem.level)[:, free]
        )
        trial = point.copy()
        trial[free] -= splu((slopes.T @ slopes + damping * identity(len(free))).tocsc()).solve(slopes.T @ misfit)
        trial_misfit = violation(trial)
        gain = 1 - np.linalg.norm(trial_misfit) / np.linalg.norm(misfit)
        if gain > 0:
            point, misfit = trial, trial_misfit
        if damping > 1e10 or (0 <= gain < 1e-7 and damping < 1e-2):
            break
        damping = max(damping / 5, 1e-12) if gain > 0 else damping * 6
    if np.abs(misfit).max() < 1e-6 * max(1.0, np.abs(point[free]).max()):
        return point
    by_row = np.abs(misfit).reshape(len(rows), -1)
    worst = [index for index in np.argsort(-by_row.max(axis=1))[:4] if by_row[index].max() > 0.01 * by_row.max()]
    lines = [
        f"  {by_row[index].max():10.3g}  {evaluator.describe(rows[index])} in period {by_row[index].argmax() + first_period}"
        for index in worst
    ]
    headline = "the planner's problem is infeasible: no path was found that meets all equations and constraints"
    place = evaluator.model.place(evaluator.equations.rows[rows[max(worst)]].at)
    raise SolveError("\n".join([headline, "The nearest one misses:", *lines]), place)
