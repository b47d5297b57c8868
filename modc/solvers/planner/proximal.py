"""A planner's steady state, or a game's path, by proximal steps. Neither maximises one objective, so IPOPT cannot help.

Levenberg-Marquardt finds a feasible point. From there each step solves the conditions with a charge w |x - x_k|^2 on
moving, which makes them concave, and w falls to zero. See Rockafellar (1976), "Monotone operators and the proximal
point algorithm". A point has each variable in each period, period after period.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from modc.core.evaluator import Evaluator
from modc.core.failures import Failure
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, find_root
from modc.numerics.linear import Matrix
from modc.numerics.systems import NoConvergence, Root, System
from modc.numerics.tolerances import LEAST_SIZE
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.planner.failures import NearestMiss, RisingObjective
from modc.solvers.planner.layout import Layout
from modc.solvers.planner.optimality import in_each_period, planner_of
from modc.solvers.planner.verdicts import linear_conflict, reads_a_process
from modc.solvers.steady.static_system import StaticSystem

_MOST_STEPS = 100
# Newton's steps for one proximal step, and for a try without the charge.
_STEPS_WITH_CHARGE, _STEPS_WITHOUT = 30, 8
# The charge falls by the first factor after a step and rises by the second after a failure, up to the last weight.
_RELIEF, _SURCHARGE = 4, 2.5
_MOST_WEIGHT = 1e6
# The objective has no bound if it rose in so many steps running, and a choice has grown by the first factor. Those
# that have grown by the second are named.
_RISES = 3
_ENDLESS_GROWTH, _LARGE_GROWTH = 1e5, 1e3

_MOST_FEASIBILITY_STEPS = 300
# Next to the variables' size, the search ends at the first violation. If it stalls, the second will do.
_FEASIBLE, _NEARLY_FEASIBLE = 1e-9, 1e-6
# The damping's first value and its range, and the factors by which it falls and rises.
_FIRST_DAMPING, _LEAST_DAMPING, _MOST_DAMPING = 1e-3, 1e-12, 1e10
_DAMPING_FALL, _DAMPING_RISE = 5, 6
# The search has stalled if a step with little damping gains less than this share.
_LITTLE_DAMPING, _NO_GAIN = 1e-2, 1e-7


@dataclass(frozen=True)
class PlannerSearch:
    """A path, or a steady state, which has no `first_period`."""

    evaluator: Evaluator
    system: System
    pairs: Pairs | None
    guess: Array
    level: Array
    first_period: int | None
    #: The rows that the system solves for in each period; then any rows, and their derivatives, at a point.
    own_rows: Array
    rows_at: Callable[[Array], Array]
    slopes_at: Callable[[Array, Array], Any]

    @property
    def periods(self) -> int:
        return len(self.guess) // self.evaluator.size

    def positions(self, names: list[str]) -> Array:
        return in_each_period(self.evaluator, self.periods, [self.evaluator.index[name] for name in names])


def rescue_path(problem: PosedPath, failure: Failure) -> Root:
    stack, table, level = problem.stack, problem.table, problem.level
    search = PlannerSearch(
        stack.evaluator,
        problem.system,
        problem.pairs,
        problem.guess,
        level,
        problem.first_period,
        own_rows=np.arange(stack.evaluator.size),
        rows_at=lambda point: stack.all_rows(stack.table_at(table, point), level),
        slopes_at=lambda rows, point: stack.slopes_of(rows, stack.table_at(table, point), level),
    )
    return _climb(search, failure)


def rescue_steady_state(problem: StaticSystem, level: Array, pairs: Pairs | None, failure: Failure) -> Root:
    from scipy.sparse import csc_matrix

    evaluator = problem.evaluator

    def slopes_at(rows: Array, point: Array) -> Any:
        moved = problem.level_at(level, point)
        values = np.nan_to_num(evaluator.derivatives(evaluator.inputs_at(moved), moved)[:, 0], posinf=0, neginf=0)
        shape = (len(evaluator.equations.rows), len(evaluator.names))
        return csc_matrix((values, (evaluator.rows, evaluator.symbols)), shape=shape)[rows][:, problem.unknowns]

    search = PlannerSearch(
        evaluator,
        problem.system(level),
        pairs,
        level[problem.unknowns],
        level,
        first_period=None,
        own_rows=problem.rows,
        rows_at=lambda point: evaluator.static_residuals(problem.level_at(level, point))[:, None],
        slopes_at=slopes_at,
    )
    return _climb(search, failure)


def _climb(search: PlannerSearch, failure: Failure) -> Root:
    """Each step maximises the objective less a charge for moving, which always has an answer."""
    evaluator, planner = search.evaluator, planner_of(search.evaluator)
    start = _feasible_point(search)
    if start is None:
        raise failure
    choices = search.positions(list(planner.conditions))
    conditions = in_each_period(evaluator, search.periods, list(planner.conditions.values()))
    plain = search.system.jacobian(start)
    sparsity, workspace = plain.sparsity.extended(conditions, choices), plain.workspace.for_other_entries()
    discounts = search.level[evaluator.index[planner.discount]] ** np.arange(search.periods)

    def charged(charge: Array, anchor: Array) -> System:
        def residual(trial: Array) -> Array:
            rows = search.system.residual(trial)
            rows[conditions] -= charge * (trial[choices] - anchor)
            return rows

        return System(
            residual,
            lambda trial: Matrix(sparsity, np.append(search.system.jacobian(trial).values, -charge), workspace),
        )

    point, weight, welfare = start, 1.0, []
    for _ in range(_MOST_STEPS):
        try:
            system = charged(weight / np.maximum(np.abs(start[choices]), LEAST_SIZE) ** 2, point[choices])
            point = find_root(system, search.pairs, point, _STEPS_WITH_CHARGE).point
            weight /= _RELIEF
        except NoConvergence:
            weight *= _SURCHARGE
            if weight > _MOST_WEIGHT:
                break
            continue
        welfare.append(search.rows_at(point)[planner.objective] @ discounts)
        growth = np.abs(point[choices]) / np.maximum(np.abs(start[choices]), 1.0)
        keeps_rising = len(welfare) > _RISES and (np.diff(welfare)[-_RISES:] > 0).all()
        if keeps_rising and growth.max() > _ENDLESS_GROWTH:
            symbols = np.unique(choices[growth > _LARGE_GROWTH] % evaluator.size)
            raise RisingObjective(evaluator, symbols, in_steady_state=search.first_period is None)
        with suppress(NoConvergence):
            return find_root(search.system, search.pairs, point, _STEPS_WITHOUT)
    raise failure


def _feasible_point(search: PlannerSearch) -> Array | None:
    """A point that meets the equations and the constraints. Raises a Failure if the least violation is not zero."""
    from scipy.sparse import diags, identity
    from scipy.sparse.linalg import splu

    evaluator, planner = search.evaluator, planner_of(search.evaluator)
    derived = {*planner.conditions.values(), *(planner.multipliers[name] for name in planner.slacks)}
    laws = [row for row in search.own_rows if row not in derived]
    rows = np.array([*laws, *planner.slacks.values()], dtype=int)
    free = search.positions([name for name in evaluator.model.endogenous if name not in planner.multipliers])
    one_sided = np.repeat(np.arange(len(rows)) >= len(laws), search.periods)

    def violation(point: Array) -> Array:
        values = search.rows_at(point)[rows].ravel()
        return np.where(one_sided, np.minimum(values, 0), values)

    # Levenberg-Marquardt, since there are fewer equations than unknowns.
    point, damping = search.guess.copy(), _FIRST_DAMPING
    misfit = violation(point)
    if not np.isfinite(misfit).all():
        return None
    for _ in range(_MOST_FEASIBILITY_STEPS):
        if np.abs(misfit).max(initial=0) < _FEASIBLE * max(1.0, np.abs(point[free]).max()):
            return point
        slopes = diags(np.where(~one_sided | (misfit < 0), 1.0, 0.0)) @ search.slopes_at(rows, point)[:, free]
        trial = point.copy()
        try:
            normal = slopes.T @ slopes + damping * identity(len(free))
            trial[free] -= splu(normal.tocsc()).solve(slopes.T @ misfit)
        except RuntimeError:
            return None
        trial_misfit = violation(trial)
        gain = 1 - np.linalg.norm(trial_misfit) / np.linalg.norm(misfit)
        if gain > 0:
            point, misfit = trial, trial_misfit
        if damping > _MOST_DAMPING or (0 <= gain < _NO_GAIN and damping < _LITTLE_DAMPING):
            break
        damping = max(damping / _DAMPING_FALL, _LEAST_DAMPING) if gain > 0 else damping * _DAMPING_RISE
    if np.abs(misfit).max() < _NEARLY_FEASIBLE * max(1.0, np.abs(point[free]).max()):
        return point
    layout = Layout(evaluator)
    linear = layout.rows[layout.is_linear]
    if len(linear) and not reads_a_process(layout, linear):
        values, slopes = search.rows_at(point)[linear], search.slopes_at(linear, point)
        if conflict := linear_conflict(layout, values, slopes, search.first_period):
            raise conflict
    raise NearestMiss(evaluator, rows, np.abs(misfit).reshape(len(rows), -1), search.first_period)
