"""Optimal control over a finite horizon: plan, follow the plan until news arrives, and plan again.

Each plan maximises the integral of exp(-r t) U(x, u) plus a terminal payoff, with dx/dt = f(x, u) and g(x, u) >= 0,
by direct transcription.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from modc.core.results import Path
from modc.numerics.arrays import Array, ascending
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.mesh import Mesh, spread_nodes
from modc.solvers.continuous.plan import Plan, Task
from modc.solvers.continuous.problem import ControlProblem, evaluate_at
from modc.solvers.continuous.reporting import Stretch, joined_path, reported_times
from modc.solvers.continuous.task_solver import Solution, solve_task

CONTROL_TOLERANCE = 1e-6
FIRST_INTERVALS = 24
DEFAULT_RK4_STEPS = 2
# Between two dates, an error estimate needs this many intervals.
_FEWEST_INTERVALS = 4
# Two meshes are the same if their nodes agree to this many decimals.
_NODE_DECIMALS = 10
_MOST_KEPT_PLANS = 4

#: The latest first plans of one run, each with what it was made from. Scenarios that differ only in later news begin
#: with the same one.
FirstPlans = list[tuple[Any, Solution]]


class Accuracy(NamedTuple):
    """The options that choose the transcription and its mesh. With `segments` and no `tolerance`, it stays as given."""

    method: str = "collocation"
    segments: int | None = None
    steps: int | None = None
    tolerance: float | None = None

    @property
    def steps_in_segment(self) -> int:
        return (self.steps or DEFAULT_RK4_STEPS) if self.method == "rk4" else 1


#: Makes a plan, given the task, the dates of news, and a guess or the plan before.
Planner = Callable[[Task, Array, "Array | Plan", Accuracy], Solution]


def plan_to_horizon(
    task: Task, news: Array, guess: Array | Plan, accuracy: Accuracy, kept: FirstPlans | None = None
) -> Solution:
    now, horizon = task.now, task.horizon
    steps = accuracy.steps_in_segment
    refine = accuracy.segments is None or accuracy.tolerance is not None
    dates = ascending([now, horizon], news.clip(now, horizon), task.forecast.dates.clip(now, horizon))
    count = round(accuracy.segments * (1 - now / horizon)) if accuracy.segments else FIRST_INTERVALS // steps
    fewest = math.ceil(_FEWEST_INTERVALS / steps) if refine else 1
    mesh = Mesh(spread_nodes(dates, count, fewest), task.forecast.dates, steps)
    tolerance = accuracy.tolerance or CONTROL_TOLERANCE
    if kept is None or isinstance(guess, Plan):
        return solve_task(task, mesh, guess, tolerance, refine)
    forecast, nodes = task.forecast, mesh.nodes.round(_NODE_DECIMALS)
    arrays = [array.tobytes() for array in (task.parameters, forecast.dates, forecast.levels, task.start, guess, nodes)]
    key = (task.problem, task.discount_rate, task.method, steps, tolerance, refine, arrays)
    for earlier, solution in kept:
        if earlier == key and set(dates) <= set(solution.plan.mesh.nodes):
            return solution
    solution = solve_task(task, mesh, guess, tolerance, refine)
    kept[:] = [*kept, (key, solution)][-_MOST_KEPT_PLANS:]
    return solution


def solve_optimal_control(
    problem: ControlProblem,
    parameters: Any,
    forecasts: Sequence[Forecast],
    start: Array,
    guess: Array,
    horizon: float,
    discount_rate: float = 0.0,
    *,
    planner: Planner = plan_to_horizon,
    **options: Any,
) -> Path:
    """The realised path of a planner who maximises ∫ exp(-r t) U(x, u) dt anew at each forecast's news.

    `start` is (states,) and `guess` is (states + controls,). `options` are those of Accuracy. For direct transcription
    see Betts (2010), "Practical methods for optimal control and estimation using nonlinear programming".
    """
    accuracy = Accuracy(**options)
    nominal = np.abs(guess)
    nominal[: len(start)] = np.where(start != 0, np.abs(start), nominal[: len(start)])
    nominal[nominal == 0] = 1.0
    news = np.array([forecast.learnt for forecast in forecasts])

    now, objective = 0.0, 0.0
    earlier: Array | Plan = guess
    stretches, plans, errors = [], [], []
    used = 0
    while now < horizon:
        forecast = forecasts[int((news <= now).sum()) - 1]
        task = Task(problem, parameters, forecast, now, start, horizon, discount_rate, accuracy.method, nominal)
        plan, error, trusted_until = planner(task, news, earlier, accuracy)
        horizon = plan.task.horizon
        until = min([trusted_until, *news[news > now]])

        lived = plan.mesh.edges[1:] <= until
        payoff = plan.payoffs[lived].sum() + (plan.terminal_payoff if until == horizon else 0.0)
        objective += np.exp(-discount_rate * now) * payoff
        stretches.append(_lived_stretch(plan, until))
        plans.append(plan)
        errors.append(error)
        used += int(lived.sum()) // plan.mesh.steps
        start = plan.mesh.at_edges(plan.variables)[: task.states, lived.sum()]
        now, earlier = until, plan

    details = {"method": accuracy.method, "segments": used, "error_estimate": max(errors)}
    if accuracy.method == "rk4":
        details["steps"] = accuracy.steps_in_segment
    path = joined_path(
        problem.model,
        stretches,
        problem.running_rows,
        details,
        objective=float(objective),
        max_residual=max(plan.max_residual for plan in plans),
        iterations=sum(plan.iterations for plan in plans),
    )
    for row, binds in zip(problem.terminal_rows, plans[-1].binding_at_horizon, strict=True):
        if binds:
            path.binding.setdefault(row.text, [[horizon, horizon]])
    return path


def _lived_stretch(plan: Plan, until: float) -> Stretch:
    task, mesh = plan.task, plan.mesh
    time = reported_times(mesh, until, task.horizon)
    where = mesh.locate(time)
    instants, variables = plan.instants_within(*where)._replace(time=time), plan.smooth_sample(*where)
    rates = evaluate_at(task.problem.running.values, variables, instants)[1 : 1 + task.states]
    lived = mesh.time <= until
    costates = plan.costates(*where) / task.discount(time)
    return Stretch(instants, variables, rates, costates, plan.binding[:, lived], mesh.time[lived])
