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

# A period with less than this share of the greatest weight is planned again. Down to the second share of that, Newton
# is likely to resolve it without.
_LEAST_WEIGHT = 1e-4
_WITHIN_REACH = 1e-2
_MOST_RESCALINGS = 8
# A program was well scaled if no choice outgrew its size by the first factor, and most kept the second share of it.
_OUTGROWN, _SHRUNK = 100, 1e-2
# Growth by the first factor marks a choice that runs away, and by the second shows that the objective has no bound.
_LARGE_GROWTH, _ENDLESS_GROWTH = 1e3, 1e10
# A point is nearly feasible if its rows hold to this share of their terms, in the sizes that it has reached.
_NEARLY_FEASIBLE = 1e-3
# A size is at least these shares of its neighbours' and of the largest before it. Below the last share of what it was
# taken to be, a value is a zero and keeps that size.
_OF_NEIGHBOURS, _OF_EARLIER = 0.1, 1e-2
_VANISHED = 1e-5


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
    """The maximum of the sum of β^t U(y_t) under the model's equations and inequalities, with its multipliers.

    The root has each variable in each period, period after period. IPOPT is from Wächter and Biegler (2006), "On the
    implementation of an interior-point filter line-search algorithm for large-scale nonlinear programming". Raises
    NoConvergence, or one of its kinds that says more.
    """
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
    processes = sorted(set(layout.own) - set(layout.choices))
    laws = sorted(set(layout.laws) - set(layout.rows))
    if not processes:
        return table
    offsets, point = layout.evaluator.size * np.arange(stack.periods)[:, None], stack.point_of(table)
    rows, unknowns = (offsets + laws).ravel(), (offsets + processes).ravel()
    try:
        equations = part_of(problem.path.system, stack.sparsity, point, rows, unknowns)
        point[unknowns] = newton(equations, point[unknowns]).point
    except NoConvergence as fault:
        raise fault.at(point, problem.path.system.residual(point)) from None
    return stack.table_at(table, point)


def _from_start(problem: DirectProblem, table: Array, rule: dict[str, Any]) -> Root:
    stack, layout = problem.path.stack, problem.layout
    active = np.zeros((len(layout.rows), stack.periods), dtype=bool)
    scales = Scales(np.zeros((len(layout.choices), stack.periods)), np.zeros(active.shape), np.zeros(stack.periods))
    windows = [(0, stack.periods)]
    iterations, repeated = 0, False
    while True:
        first, end = windows.pop(0)
        columns = slice(first, end + layout.evaluator.lags + layout.evaluator.leads)
        program, outcome = _settled(problem, table[:, columns], slice(first, end), rule)
        table[:, columns], active[:, first:end] = outcome.table, outcome.active
        iterations += outcome.iterations
        for whole, part in zip(scales, program.scales, strict=True):
            whole[..., first:end] = part
        weighty = first + np.flatnonzero(program.importance >= _LEAST_WEIGHT * program.importance.max())
        windows += [(low, high) for low, high in ((first, weighty[0]), (weighty[-1] + 1, end)) if low < high]
        if windows and program.importance.min() < _WITHIN_REACH * _LEAST_WEIGHT * program.importance.max():
            continue
        try:
            root = polished(problem.path, layout, table, active, scales, problem.pinches, problem.sense)
        except NoConvergence:
            if not windows and repeated:
                raise
            if not windows:
                # Once more, in the sizes of the solution.
                windows, repeated = [(0, stack.periods)], True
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
    for _ in range(_MOST_RESCALINGS):
        marks = pinches.equal[:, periods], pinches.dropped[:, periods]
        program = PlannerProgram(layout, table, problem.path.level, sizes, problem.sense, *marks)
        outcome = program.solve(rule)
        table, iterations = outcome.table, iterations + outcome.iterations
        reached = _sizes(table[inside], sizes)
        growth = reached / sizes
        feasible = outcome.violations.max(initial=0) < _NEARLY_FEASIBLE * growth.max()
        if feasible and ((reached > _ENDLESS_GROWTH * first_sizes).any() or outcome.status == "Diverging_Iterates"):
            break
        most_kept_size = (growth > _SHRUNK).mean(axis=1).min() >= 0.5
        if outcome.solved and growth.max() < _OUTGROWN and most_kept_size:
            program.scales = program.scales._replace(choices=reached)
            return program, outcome._replace(iterations=iterations)
        if not outcome.solved and not (feasible and _OUTGROWN < growth.max() < np.inf):
            raise NoFeasiblePath(problem.path, layout, outcome, periods.start)
        sizes = reached
    runs_away = (reached > _LARGE_GROWTH * first_sizes).any(axis=1)
    if not runs_away.any():
        return program, outcome._replace(iterations=iterations)
    raise Unbounded(problem.path, layout.choices[runs_away])


def _sizes(choices: Array, before: Array | None) -> Array:
    """A value near zero is measured against its neighbours in time, or against the size that it had before."""
    size = np.abs(choices)
    nearby = np.maximum(size, _OF_NEIGHBOURS * np.maximum(np.roll(size, 1, axis=1), np.roll(size, -1, axis=1)))
    nearby[:, 0] = np.maximum(size[:, 0], _OF_NEIGHBOURS * size[:, :2].max(axis=1))
    nearby[:, -1] = np.maximum(size[:, -1], _OF_NEIGHBOURS * size[:, -2:].max(axis=1))
    size = np.maximum(nearby, _OF_EARLIER * np.maximum.accumulate(size, axis=1))
    if before is None:
        return np.where(size > 0, size, np.where(size.any(axis=1), size.max(axis=1), 1.0)[:, None])
    return np.where(size > _VANISHED * before, size, before)
