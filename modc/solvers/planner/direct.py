"""A planner's path by direct maximisation: IPOPT finds it, and Newton polishes it.

The program is scaled by the sizes of its start, and solved again until those are the sizes of its solution. Periods
that weigh too little for an interior-point method to resolve are planned again on their own.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.newton import newton
from modc.numerics.systems import NoConvergence, Root
from modc.numerics.trust_region import part_of
from modc.solvers.paths.stacked_system import PosedPath
from modc.solvers.planner.active_set import Pinches, polished
from modc.solvers.planner.layout import Layout
from modc.solvers.planner.program import Outcome, PlannerProgram, Scales
from modc.solvers.planner.start import simulated_start
from modc.solvers.planner.verdicts import NoFeasiblePath, Unbounded

_LEAST_WEIGHT = 1e-4


@dataclass(frozen=True)
class DirectProblem:
    path: PosedPath
    layout: Layout
    #: A flat guess at which the model is defined.
    guess: Array
    pinches: Pinches
    sense: float


@np.errstate(all="ignore")
def solve_directly(problem: DirectProblem) -> Root:
    """Raises NoConvergence, or one of its kinds that says more."""
    failures: list[NoConvergence] = []
    simulated = simulated_start(problem.path, problem.layout, problem.guess)
    for start, rule in ((simulated, "adaptive"), (problem.guess, "monotone")):
        try:
            return _from_start(problem, _with_processes(problem, start), {"mu_strategy": rule})
        except Unbounded:
            raise
        except NoConvergence as fault:
            failures.append(fault)
    raise failures[0]


def _with_processes(problem: DirectProblem, table: Array) -> Array:
    """The variables that the planner cannot move are solved for first, and the multipliers start at zero."""
    stack, layout = problem.path.stack, problem.layout
    table = table.copy()
    table[layout.prices, stack.first : stack.end] = 0.0
    processes, laws = sorted(set(layout.own) - set(layout.choices)), sorted(set(layout.laws) - set(layout.rows))
    if not processes:
        return table
    offsets, point = layout.evaluator.size * np.arange(stack.periods)[:, None], stack.point_of(table)
    rows, unknowns = (offsets + laws).ravel(), (offsets + processes).ravel()
    try:
        point[unknowns] = newton(
            part_of(problem.path.system, stack.sparsity, point, rows, unknowns), point[unknowns]
        ).point
    except NoConvergence as fault:
        raise fault.at(point, problem.path.system.residual(point)) from None
    return stack.table_at(table, point)


def _from_start(problem: DirectProblem, table: Array, rule: dict[str, Any]) -> Root:
    stack, layout = problem.path.stack, problem.layout
    active = np.zeros((len(layout.rows), stack.periods), dtype=bool)
    scales = Scales(np.zeros((len(layout.choices), stack.periods)), np.zeros(active.shape), np.zeros(stack.periods))
    windows, iterations, repeated = [(0, stack.periods)], 0, False
    while True:
        first, end = windows.pop(0)
        columns = slice(first, end + layout.evaluator.lags + layout.evaluator.leads)
        program, outcome = _settled(problem, table[:, columns], slice(first, end), rule)
        table[:, columns], active[:, first:end], iterations = (
            outcome.table,
            outcome.active,
            iterations + outcome.iterations,
        )
        for whole, part in zip(scales, program.scales, strict=True):
            whole[..., first:end] = part
        weighty = first + np.flatnonzero(program.importance >= _LEAST_WEIGHT * program.importance.max())
        windows += [(low, high) for low, high in ((first, weighty[0]), (weighty[-1] + 1, end)) if low < high]
        # With only a little left to resolve, Newton is likely to do it.
        if windows and program.importance.min() < 1e-2 * _LEAST_WEIGHT * program.importance.max():
            continue
        try:
            root = polished(problem.path, layout, table, active, scales, problem.pinches, problem.sense)
        except NoConvergence:
            if not windows and repeated:
                raise
            # Once more, in the sizes of the solution.
            windows, repeated = windows or [(0, stack.periods)], repeated or not windows
        else:
            return replace(root, iterations=root.iterations + iterations)


def _settled(
    problem: DirectProblem, table: Array, periods: slice, rule: dict[str, Any]
) -> tuple[PlannerProgram, Outcome]:
    """Where the objective only flattens out, as log(c) does, IPOPT stops at some large value. Rescaling sends it on."""
    layout, evaluator, pinches = problem.layout, problem.layout.evaluator, problem.pinches
    inside = (layout.choices, slice(evaluator.lags, -evaluator.leads))
    sizes = first_sizes = _sizes(table[inside], None)
    iterations = 0
    for _ in range(8):
        marks = pinches.equal[:, periods], pinches.dropped[:, periods]
        program = PlannerProgram(layout, table, problem.path.level, sizes, problem.sense, *marks)
        outcome = program.solve(rule)
        table, iterations = outcome.table, iterations + outcome.iterations
        reached = _sizes(table[inside], sizes)
        growth, feasible = reached / sizes, outcome.violations.max(initial=0) < 1e-3 * (reached / sizes).max()
        if feasible and ((reached > 1e10 * first_sizes).any() or outcome.status == "Diverging_Iterates"):
            break
        most_kept_size = (growth > 1e-2).mean(axis=1).min() >= 0.5
        if outcome.solved and growth.max() < 100 and most_kept_size:
            program.scales = program.scales._replace(choices=reached)
            return program, outcome._replace(iterations=iterations)
        if not outcome.solved and not (feasible and 100 < growth.max() < np.inf):
            raise NoFeasiblePath(problem.path, layout, outcome, periods.start)
        sizes = reached
    if not (reached > 1e3 * first_sizes).any():
        return program, outcome._replace(iterations=iterations)
    raise Unbounded(problem.path, layout.choices[(reached > 1e3 * first_sizes).any(axis=1)])


def _sizes(choices: Array, before: Array | None) -> Array:
    """A value near zero is measured against its neighbours in time, or against the size that it had before."""
    size = np.abs(choices)
    nearby = np.maximum(size, 0.1 * np.maximum(np.roll(size, 1, axis=1), np.roll(size, -1, axis=1)))
    nearby[:, 0] = np.maximum(size[:, 0], 0.1 * size[:, :2].max(axis=1))
    nearby[:, -1] = np.maximum(size[:, -1], 0.1 * size[:, -2:].max(axis=1))
    size = np.maximum(nearby, 1e-2 * np.maximum.accumulate(size, axis=1))
    if before is None:
        return np.where(size > 0, size, np.where(size.any(axis=1), size.max(axis=1), 1.0)[:, None])
    return np.where(size > 1e-5 * before, size, before)
