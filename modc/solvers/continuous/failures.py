"""Why an optimal-control problem was not solved, in the model's terms."""

from __future__ import annotations

import numpy as np

from modc.core.errors import SolveError, listing
from modc.numerics.arrays import Array
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.plan import Plan, Task
from modc.solvers.continuous.problem import Instants, evaluate_at
from modc.solvers.continuous.program import Attempt

# A condition fails if it misses by this share of its terms, which count as at least the second number.
_BROKEN = 1e-6
_LEAST_TERMS = 1e-3
# A variable runs away once it is this many times its first size.
_RUNAWAY = 1e3


def check_bounds(task: Task, mesh: Mesh) -> None:
    """Refuse what no choice of controls can mend: bounds that cross, and a start that breaks a condition on states."""
    instants, rows = mesh.instants(task.forecast, task.parameters), task.problem.running_rows
    lower, upper = task.bounds(instants)
    crossings = np.argwhere(~(lower <= upper))
    if len(crossings):
        variable, point = crossings[0]
        culprits = [row for row in rows if row.bound and row.bound[0] == variable]
        raise SolveError(
            f"the problem is infeasible: at t = {mesh.time[point]:.6g}, no value of "
            f"{task.problem.model.variables[variable]} meets {listing([f'`{row.text}`' for row in culprits])}",
            culprits[-1].place,
        )
    start = np.append(task.start, task.nominal[task.states :])
    values = evaluate_at(task.problem.running.values, start[:, None], instants.at([0]))[:, 0]
    row_of, column_of = task.problem.running.first_index
    for index, row in enumerate(rows[1 + task.states :], 1 + task.states):
        used = column_of[row_of == index]
        excess = abs(values[index]) if row.equality else -values[index]
        given = (used < task.states).all() and not np.isin(used, task.free).any()
        applies = not row.initial or index in task.initial_rows
        if given and applies and excess > _BROKEN * max(np.abs(start[used]).sum(), _LEAST_TERMS):
            states = listing([f"{task.problem.model.states[state]} = {start[state]:.6g}" for state in used])
            raise SolveError(
                f"the problem is infeasible: `{row.text}` fails at the start, t = {task.now:g}"
                + (f", where {states}" if states else ""),
                row.place,
            )


def explain_undefined(task: Task, variables: Array, instants: Instants) -> SolveError | None:
    """The error to raise if the model cannot be evaluated at these starting values."""
    problem = task.problem
    for functions, rows, points in (
        (problem.running, problem.running_rows, slice(None)),
        (problem.terminal, problem.terminal_rows, slice(-1, None)),
    ):
        values = evaluate_at(functions.values, variables[:, points], instants.at(points))
        for index, row in enumerate(rows):
            undefined = ~np.isfinite(values[index]) & (row.equality | np.isnan(values[index]))
            if undefined.any():
                point = np.arange(len(instants.time))[points][undefined.argmax()]
                used = functions.first_index[1][functions.first_index[0] == index]
                guesses = [f"{problem.model.variables[column]} = {variables[column, point]:.3g}" for column in used]
                return SolveError(
                    f"`{row.text}` cannot be evaluated at t = {instants.time[point]:.6g}"
                    + (f" with the starting values {listing(guesses)}" if guesses else "")
                    + "\nCheck the parameters, or give other guesses in initval.",
                    row.place,
                )
    return None


def explain_unbounded(plan: Plan, first_sizes: Array) -> SolveError:
    growth = np.nan_to_num(np.abs(plan.variables) / first_sizes, nan=0.0)
    names = plan.task.problem.model.variables
    runaways = [
        f"{names[variable]} {'rises' if plan.variables[variable, growth[variable].argmax()] > 0 else 'falls'}"
        for variable in np.flatnonzero(growth.max(axis=1) >= min(_RUNAWAY, growth.max()))
    ]
    return SolveError(
        f"the problem seems unbounded: the objective keeps improving as {listing(runaways)} without limit\n"
        "Bound the controls, or add a terminal constraint or a terminal_objective that gives the states a value. "
        "If the solution really grows ten-billionfold, write the model in stationary variables.",
        plan.task.problem.running_rows[0].place,
    )


def explain_failure(attempt: Attempt) -> SolveError:
    plan, problem = attempt.plan, attempt.plan.task.problem
    misses = [
        (violations.max(), row, f"at t = {plan.mesh.time[violations.argmax()]:.6g}")
        for row, violations in zip(problem.running_rows[1:], attempt.violations, strict=True)
    ]
    misses += [
        (violation, row, "at the horizon")
        for row, violation in zip(problem.terminal_rows[1:], attempt.terminal_violations, strict=True)
    ]
    violation, row, when = max(misses, key=lambda miss: miss[0])
    if attempt.status == "Infeasible_Problem_Detected":
        exact = [row.equality for row in problem.terminal_rows[1:]]
        binding = [*np.ravel(plan.binding.any(axis=1)), *(plan.binding_at_horizon | [False, *exact])]
        rows = [*problem.running_rows, *problem.terminal_rows]
        held = [other for other, binds in zip(rows, binding, strict=True) if binds and other is not row]
        culprits = listing([f"`{each.text}`" for each in dict.fromkeys([row, *held])])
        # A law of motion is seldom at fault itself, so the error points at a constraint that binds.
        is_law = row in problem.running_rows[: 1 + plan.task.states]
        return SolveError(
            f"no path was found that meets {culprits}\n"
            f"The nearest one breaks `{row.text}` {when}. The problem may be infeasible, or need other guesses in initval.",
            (held[-1] if held and is_law else row).place,
        )
    if attempt.status == "Not_Enough_Degrees_Of_Freedom":
        return SolveError("the equations and the terminal equalities leave the planner nothing to choose")
    reason = f"no optimum was found: IPOPT stopped with '{attempt.status.replace('_', ' ').lower()}'"
    advice = (
        "\nGive better guesses in initval, or bound the variables to where the model is defined. "
        "Write a kink, such as abs or max, as a new variable with inequalities."
    )
    if violation > _BROKEN:
        return SolveError(f"{reason}, and `{row.text}` is furthest from holding, {when}{advice}", row.place)
    return SolveError(reason + advice)
