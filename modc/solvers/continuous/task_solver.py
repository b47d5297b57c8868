"""Solve one task: from a rough guess to a plan on a first mesh, and on to a mesh that is fine enough.

Adaptive refinement: solve, estimate each interval's error, split those above the tolerance, and solve again from there.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from modc.core.errors import SolveError
from modc.numerics.arrays import Array
from modc.solvers.continuous.accuracy import plan_errors, refined_mesh
from modc.solvers.continuous.failures import check_bounds, explain_failure, explain_unbounded, explain_undefined
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.plan import Plan, Task
from modc.solvers.continuous.problem import Instants, evaluate_at
from modc.solvers.continuous.program import Attempt, MeshProgram

MOST_REFINEMENTS = 12
MOST_INTERVALS = 20_000
# Up to this many intervals, the time of a run depends more on the number of solves than on their size.
SMALL_MESH = 200
# An interior-point method cannot resolve dates whose weight in the objective is far below that of others.
LEAST_WEIGHT = 1e-3

_COLD_SETTINGS: tuple[dict[str, Any], ...] = (
    {"mu_strategy": "adaptive", "max_iter": 200},
    {"mu_strategy": "monotone", "max_iter": 500},
)
_WARM_SETTINGS = {
    "warm_start_init_point": "yes",
    "mu_init": 1e-6,
    # The matrix is banded and scaled already, so MUMPS can skip most of its preparation. A cold start does not.
    "mumps_pivot_order": 0,
    "mumps_permuting_scaling": 0,
    "mumps_scaling": 0,
    "mumps_mem_percent": 100,
    "min_refinement_steps": 0,
    "max_iter": 100,
    **{f"warm_start_{kind}_push": 1e-6 for kind in ("bound", "slack_bound", "mult_bound")},
    **{f"warm_start_{kind}_frac": 1e-6 for kind in ("bound", "slack_bound")},
}

# Where a slope is infinite at a bound, the last digits of a few slacks take half of all iterations. So stop once the
# objective has settled, and leave the gradient to the test in `Attempt.solved`, which allows for that.
_QUICK_SETTINGS = _WARM_SETTINGS | {
    "mu_strategy": "adaptive",
    "mu_init": 1e-7,
    "acceptable_tol": 1e8,
    "acceptable_obj_change_tol": 1e-9,
    "acceptable_iter": 1,
}
# IPOPT's precision is this share of the tolerance, but within this range.
_PRECISION_SHARE = 1e-2
_FINEST_PRECISION, _ROUGHEST_PRECISION = 1e-12, 1e-7
# Beside a bound at which a slope is infinite, rounding keeps the gradient from vanishing further than this.
_ACCEPTABLE_SLOPE = 1e-5
# At a kink errors fall as the square of the width. A refinement aims under the tolerance by one of these factors.
_ORDER_AT_KINKS = 2.0
_SPARING_MARGIN, _AMPLE_MARGIN = 3, 30

# What is tried in turn for a guess that the file leaves at zero.
_FILLS = (0.5, 0.05, -0.5)
# A slight tilt keeps the solver from resting at a minimum or a saddle of a symmetric problem.
_TILT = 1e-3
# A start stays this share of its size inside its bounds.
_START_MARGIN = 0.01

_MOST_RESCALINGS = 8
# A program was well scaled if the sizes of its answer are within these factors of those that it assumed.
_WELL_SCALED_FROM, _WELL_SCALED_TO = 1e-2, 30
# Growth by the first factor may explain a failure, if the rows hold to the share beside it. By the last, the
# problem is unbounded.
_LARGE_GROWTH, _NEARLY_FEASIBLE = 1e3, 1e-2
_ENDLESS_GROWTH = 1e10
# No date's stake in the objective counts as less than this share of the first's.
_LEAST_STAKE = 1e-12


class Solution(NamedTuple):
    plan: Plan
    error: float
    #: From this time on the plan has too little weight to be accurate, and should be made again.
    trusted_until: float


def solve_task(task: Task, mesh: Mesh, guess: Array | Plan, tolerance: float, refine: bool) -> Solution:
    """The plan that maximises the task's objective, with a relative error below `tolerance` if `refine` allows it.

    `guess` is (states + controls,), or an earlier plan that covers the same dates. The refinement follows Betts and
    Huffman (1998), "Mesh refinement in direct transcription methods for optimal control".
    """
    check_bounds(task, mesh)
    iterations = 0
    precision = min(_ROUGHEST_PRECISION, max(_PRECISION_SHARE * tolerance, _FINEST_PRECISION))
    plan = _first_plan(task, mesh, guess, precision, refine)
    for refinements in range(MOST_REFINEMENTS + 1):
        iterations += plan.iterations
        weights = _weights_in_objective(plan)
        errors = plan_errors(plan) * np.minimum(1.0, weights / LEAST_WEIGHT)
        if not refine or errors.max() <= tolerance:
            faint = plan.mesh.edges[1:][weights < LEAST_WEIGHT]
            until = plan.mesh.nodes[np.searchsorted(plan.mesh.nodes, faint[0])] if len(faint) else task.horizon
            return Solution(replace(plan, iterations=iterations), float(errors.max()), float(until))
        mesh = _next_mesh(plan.mesh, errors, tolerance, refinements)
        if refinements == MOST_REFINEMENTS or len(mesh.widths) > MOST_INTERVALS:
            break
        plan = _settled(task, mesh, _carried(plan, task, mesh), precision, plan)
    raise SolveError(
        f"the error estimate is still {errors.max():.1e} near t = {plan.mesh.edges[errors.argmax()]:.6g} with "
        f"{plan.mesh.segments} segments, above the tolerance of {tolerance:g}\n"
        "If a state wants to jump there, bound the control that moves it. If it grows from almost nothing, guess "
        "its later size in initval. Otherwise loosen `tolerance`."
    )


def _next_mesh(mesh: Mesh, errors: Array, tolerance: float, refinements: int) -> Mesh:
    if not refinements:
        return refined_mesh(mesh, errors, tolerance)
    # What outlasts the first refinement is mostly at kinks, where errors fall slowly. And on a singular arc the
    # error shows only where the mesh changes width, so without a growing reach it would creep along node by node.
    reach = 4 ** (refinements - 1) if refinements > 1 else 0
    sparing = refined_mesh(mesh, errors, tolerance, _ORDER_AT_KINKS, reach, _SPARING_MARGIN)
    ample = refined_mesh(mesh, errors, tolerance, _ORDER_AT_KINKS, reach, _AMPLE_MARGIN)
    # A kink's error depends on where in its segment it happens to fall. On a small mesh a wide margin is cheap.
    return ample if len(ample.widths) <= SMALL_MESH else sparing


def _first_plan(task: Task, mesh: Mesh, guess: Array | Plan, precision: float, refine: bool) -> Plan:
    failure: SolveError | None = None
    # A coarse mesh can miss fast dynamics altogether, so that its program has no solution.
    pieces_and_starts = [(1, 2), (6, 1)] if refine else [(1, 2)]
    for pieces, starts in pieces_and_starts:
        finer = mesh.split(np.full(mesh.segments, pieces))
        for variables in islice(_starting_points(task, finer, guess), starts):
            try:
                return _settled(task, finer, variables, precision)
            except SolveError as fault:
                failure = failure or fault
    assert failure
    raise failure


def _starting_points(task: Task, mesh: Mesh, guess: Array | Plan) -> Iterator[Array]:
    """Those of a few plausible starts at which the model can be evaluated."""
    instants = mesh.instants(task.forecast, task.parameters)
    lower, upper = task.bounds(instants)
    if isinstance(guess, Plan):
        yield _carried(guess, task, mesh)
        guess = guess.variables[:, np.searchsorted(guess.mesh.time, task.now)]
    resting = np.append(task.start, guess[task.states :])
    preferred = np.where(guess == 0, resting, guess)
    filled = [np.where(preferred == 0, fill, preferred) for fill in _FILLS]
    candidates = [preferred, resting, *filled]
    if (preferred == 0).any() and explain_undefined(task, preferred[:, None], instants.at([0])):
        # A missing guess of zero is on a pole, and just beside it is the worst place to start.
        sized = np.where(preferred == 0, 0.5 * _orders_of_size(task, filled[0], instants.at([0])), preferred)
        candidates = [sized, filled[0], *candidates]
    tilt = _TILT * (1 + np.sin(np.arange(mesh.size) / mesh.size * 3))
    usable, undefined = False, []
    for candidate in dict.fromkeys(map(tuple, candidates)):
        size = np.where(preferred == 0, np.abs(candidate), 0.0)
        size = np.where(size > 0, size, task.nominal)[:, None]
        margin = _START_MARGIN * np.minimum(size, upper - lower)
        variables = np.clip(np.array(candidate)[:, None] + size * tilt, lower + margin, upper - margin)
        variables[: task.states, 0] = task.start
        variables[list(task.free), 0] = variables[list(task.free), 1]
        if fault := explain_undefined(task, variables, instants):
            undefined.append(fault)
        else:
            usable = True
            yield variables
    if not usable:
        raise undefined[0]


@np.errstate(all="ignore")
def _orders_of_size(task: Task, guess: Array, instant: Instants) -> Array:
    """For each control, the size at which it would offset a state's rate and use the state up by the horizon."""
    running, of_rates = task.problem.running, slice(1, 1 + task.states)
    slopes = running.jacobians(guess[:, None], instant, len(task.problem.running_rows))[0, of_rates]
    rates = evaluate_at(running.values, guess[:, None], instant)[of_rates]
    reach = (np.abs(rates - slopes * guess) + np.abs(task.start)[:, None] / (task.horizon - task.now)) / np.abs(slopes)
    sizes = np.where(reach > 0, reach, np.inf).min(axis=0)
    return np.where(np.isfinite(sizes) & (np.arange(len(guess)) >= task.states), sizes, 1.0)


def _carried(plan: Plan, task: Task, mesh: Mesh) -> Array:
    """A plan's variables on another mesh. Next to a bound they follow straight lines, which stay inside it."""
    instants = mesh.instants(task.forecast, task.parameters)
    curved, (lower, upper) = plan.sample(*plan.mesh.locate_points(mesh)), task.bounds(instants)
    straight = np.array([np.interp(mesh.time, plan.mesh.time, row) for row in plan.variables])
    room = np.minimum(straight - lower, upper - straight)
    defined = ~np.isnan(evaluate_at(task.problem.running.values, curved, instants)).any(axis=0)
    return np.where(defined & (np.abs(curved - straight) < room / 2), curved, straight)


def _settled(task: Task, mesh: Mesh, variables: Array, precision: float, near: Plan | None = None) -> Plan:
    """Solve until the answer has the sizes by which its program was scaled.

    Where the objective only flattens out, as log(c) does, the solver stops at some large value. Rescaling sends it
    on, which tells an unbounded problem from a solved one.
    """
    iterations, first_sizes = 0, task.sizes(mesh, variables)
    for _ in range(_MOST_RESCALINGS):
        program = MeshProgram(task, mesh, variables)
        attempt = _attempt(program, precision, near)
        plan, iterations = attempt.plan, iterations + attempt.plan.iterations
        if (plan.sizes > _ENDLESS_GROWTH * first_sizes).any() or attempt.status == "Diverging_Iterates":
            break
        growth = plan.sizes / program.sizes
        payoff_change = plan.payoff_size / (program.payoff_unit * mesh.size)
        has_shrunk = not (growth.min() > _WELL_SCALED_FROM and payoff_change > _WELL_SCALED_FROM)
        if attempt.solved and growth.max() < _WELL_SCALED_TO and not has_shrunk:
            return replace(plan, iterations=iterations)
        has_grown = _LARGE_GROWTH < growth.max() < np.inf
        if not (attempt.solved or (has_grown and attempt.violations.max() < _NEARLY_FEASIBLE * growth.max())):
            raise explain_failure(attempt)
        variables = plan.variables
        near = plan if attempt.solved else None
    if attempt.solved and (plan.sizes < _LARGE_GROWTH * first_sizes).all():
        # Only the objective's size kept falling: its optimum is a flat zero.
        return replace(plan, iterations=iterations)
    raise explain_unbounded(plan, first_sizes)


def _attempt(program: MeshProgram, precision: float, near: Plan | None) -> Attempt:
    stopping = {
        "tol": precision,
        "acceptable_compl_inf_tol": 2 * precision,
        "acceptable_tol": _ACCEPTABLE_SLOPE,
        "acceptable_iter": 2,
    }
    # Shooting meets an infinite slope in its trial states, where the test cannot allow for it.
    warm = [_WARM_SETTINGS] if program.task.method == "rk4" else [_QUICK_SETTINGS, _WARM_SETTINGS]
    for settings in warm if near else ():
        if (attempt := program.solve(stopping | settings, near)).solved:
            return attempt
    for settings in _COLD_SETTINGS:
        attempt = program.solve(settings | stopping)
        if attempt.solved or attempt.status == "Diverging_Iterates":
            break
    return attempt


@np.errstate(all="ignore")
def _weights_in_objective(plan: Plan) -> Array:
    """For each interval, the most that the payoff of any date from then on matters, relative to the most of all."""
    functions, sizes = plan.task.problem.running, plan.sizes
    row, one, other = functions.second_index
    curvature = np.abs(evaluate_at(functions.second, plan.variables, plan.instants)) * sizes[one] * sizes[other]
    stake = plan.row_sizes[0] + np.nan_to_num(curvature[row == 0], posinf=0.0).sum(axis=0)
    # Falling marginal utility adds to discounting, but a stake that rises does not undo it.
    stake = np.maximum.accumulate(stake[plan.mesh.left + 1][::-1])[::-1]
    fall = stake / stake[0] if stake[0] > 0 else np.ones(len(stake))
    return np.minimum(1.0, plan.task.discount(plan.mesh.edges[:-1]) * np.maximum(fall, _LEAST_STAKE))
