"""Optimal control with parameters to choose: a free horizon, a free start, a constant policy.

The parameters are states of one nonlinear program. A free horizon stretches the time after the last date before it,
so each span between two dates is a problem of its own, and the best of them is taken.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from modc.core.errors import Place, SolveError
from modc.core.results import Path
from modc.numerics.arrays import Array
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.optimal_control import Accuracy, plan_to_horizon, solve_optimal_control
from modc.solvers.continuous.options import LONGEST_HORIZON
from modc.solvers.continuous.plan import Plan, Task
from modc.solvers.continuous.problem import ChoiceProblem, Condition, Instants, evaluate_at
from modc.solvers.continuous.task_solver import Solution

# With more spans than this, only the neighbours of a horizon that presses on its limit are tried.
_ALL_SPANS_UP_TO = 8
# The stretch, the anchor, the nominal horizon, and the earliest and the latest horizon.
_STEADY_CLOCK = np.array([0.0, 0.0, 0.0, -np.inf, np.inf])
# The tolerance for a horizon that is only passed on the way.
_ROUGH_TOLERANCE = 1e-3
# The next four are shares of the nominal length, from the last date to the nominal horizon. One solve may choose a
# horizon in the first range. It presses on an end if it is this near, and needs no new mesh within the last range.
_SHORTEST, _LONGEST = 1e-6, 10
_PRESSING = 1e-4
_ALIKE_FROM, _ALIKE_TO = 0.2, 2.5
# What comes after a discount factor this small is lost in rounding, so such a horizon is as good as endless.
_NO_WEIGHT = 1e-12
_MOST_MOVES = 30
_MOST_FAILURES = 3
# The relative step of the secant from the parameters to the horizon.
_SECANT_STEP = 1e-3


def solve_with_choices(
    choice: ChoiceProblem,
    choose: Collection[str],
    start_places: Mapping[str, Place],
    parameters: Any,
    forecasts: Sequence[Forecast],
    start: Array,
    guess: Array,
    **options: Any,
) -> tuple[Path, dict[str, float]]:
    """Optimal control in which each parameter p of `choose` is a state with dp/dt = 0 and a free start.

    A free horizon T is fixed by the change of time t = a + (T - a) τ after the last date a; see Betts (2010),
    "Practical methods for optimal control and estimation using nonlinear programming". `start` is
    (states,) and `guess` is (states + controls,), both with the chosen parameters as the last states. `start_places`
    has the line of histval that is in force for each state. Gives the path and the chosen values.
    """
    problem, names = choice.problem, choice.problem.model
    chosen = {names.states.index(name) for name in choose}
    row_of, column_of = problem.running.first_index

    def is_in_force(index: int, row: Condition) -> bool:
        """A state's start is a row only if its histval is the last one, and rests on a chosen parameter."""
        if row.starts is None:
            return True
        is_last = start_places[names.states[row.starts]] == row.place
        return is_last and bool(chosen.intersection(column_of[row_of == index]))

    rows = enumerate(problem.running_rows)
    initial_rows = tuple(index for index, row in rows if row.initial and is_in_force(index, row))
    starts = {problem.running_rows[index].starts for index in initial_rows}
    free = tuple(state for state in range(len(start)) if state in chosen or state in starts)
    clocked = [
        forecast._replace(
            levels=np.vstack([np.outer(_STEADY_CLOCK, np.ones(len(forecast.dates) + 1)), forecast.levels])
        )
        for forecast in forecasts
    ]
    planner = _Chooser(choice, free, initial_rows)
    path = solve_optimal_control(problem, parameters, clocked, start, guess, planner=planner, **options)
    values = {name: float(path[name][-1]) for name in choose}
    return _without_extras(path, choice), values


@dataclass(frozen=True)
class _Chooser:
    choice: ChoiceProblem
    free: tuple[int, ...]
    initial_rows: tuple[int, ...]

    def __call__(self, task: Task, news: Array, guess: Array | Plan, accuracy: Accuracy) -> Solution:
        states = task.problem.model.states
        if task.now == 0:
            task = replace(task, free=self.free, initial_rows=self.initial_rows)
        else:
            task = replace(task, free=tuple(state for state in self.free if states[state] in self.choice.revisable))
        if not any(states[state] in self.choice.in_horizon for state in task.free):
            return plan_to_horizon(task, news, guess, accuracy)
        if isinstance(guess, Plan):
            guess = guess.variables[:, np.searchsorted(guess.mesh.time, task.now)]
        return _best_horizon(_Search(self.choice, task, news, guess, accuracy))


class _Search(NamedTuple):
    choice: ChoiceProblem
    task: Task
    news: Array
    guess: Array
    accuracy: Accuracy


class _Found(NamedTuple):
    solution: Solution
    #: -1 or 1 if the horizon presses on the start or the end of its span, and otherwise 0.
    presses: int
    endless: bool = False

    @property
    def value(self) -> float:
        return float(self.solution.plan.payoffs.sum() + self.solution.plan.terminal_payoff)


def _best_horizon(search: _Search) -> Solution:
    task = search.task
    dates = np.unique(np.concatenate([[task.now], search.news, task.forecast.dates]).clip(task.now))
    edges = np.append(dates, np.inf)
    guessed = max(0, int(np.searchsorted(edges, task.horizon)) - 1)
    pending = [guessed, *(range(len(dates)) if len(dates) <= _ALL_SPANS_UP_TO else ())]
    found: list[_Found] = []
    failures: list[SolveError] = []
    tried = set()
    while pending:
        if (span := pending.pop(0)) in tried or not 0 <= span < len(dates):
            continue
        tried.add(span)
        try:
            found.append(_best_within(search, edges[span], edges[span + 1]))
            pending.append(span + found[-1].presses)
        except SolveError as fault:
            failures.append(fault)
            if not found:
                pending += [span + 1, span - 1]
    if not found:
        raise failures[0]
    best = max(found, key=lambda each: each.value)
    if best.endless:
        raise SolveError(
            f"the objective keeps improving as the horizon grows, up to {best.solution.plan.task.horizon:.4g}\n"
            "Bound the horizon in constraints, or use saddle_path for an infinite one."
        )
    return best.solution


def _best_within(search: _Search, anchor: float, end: float) -> _Found:
    """The mesh and the scales are made for a nominal horizon, which follows the chosen one until the two are alike."""
    task = search.task
    nominal = task.horizon if anchor < task.horizon <= end else min((anchor + end) / 2, anchor + task.horizon / 2)
    failures: list[SolveError] = []
    accuracy = rough = search.accuracy._replace(tolerance=max(_ROUGH_TOLERANCE, search.accuracy.tolerance or 0))
    for _ in range(_MOST_MOVES):
        length = nominal - anchor
        earliest, latest = anchor + _SHORTEST * length, min(end, anchor + _LONGEST * length)
        try:
            solution = _solved_on_clock(
                search._replace(task=task, accuracy=accuracy), anchor, nominal, (earliest, latest)
            )
        except SolveError as fault:
            failures.append(fault)
            # The goal may be out of reach in so short a time.
            if latest == end or len(failures) == _MOST_FAILURES:
                raise failures[0] from None
            nominal = latest
            continue
        horizon = solution.plan.task.horizon
        if horizon - earliest < _PRESSING * length:
            presses = -1
        elif end - horizon < _PRESSING * length:
            presses = 1
        else:
            presses = 0
        alike = presses < 0 or _ALIKE_FROM * length < horizon - anchor < _ALIKE_TO * length
        if alike and accuracy is not rough:
            return _Found(solution, presses)
        if not alike and (horizon > LONGEST_HORIZON or task.discount(horizon) < _NO_WEIGHT):
            return _Found(solution, 0, endless=True)
        accuracy = search.accuracy if alike else rough
        if presses >= 0:
            # At the end of its span the horizon may be a hair beyond it.
            nominal = min(horizon, end)
            task = replace(task, start=solution.plan.variables[: task.states, 0])
    raise SolveError("the choice of the horizon does not settle: give a closer guess, or bound it in constraints")


def _solved_on_clock(search: _Search, anchor: float, nominal: float, limits: tuple[float, float]) -> Solution:
    """The plan, in true time."""
    choice, task, news, guess, accuracy = search
    dates = np.union1d(task.forecast.dates[task.forecast.dates <= anchor], [anchor] if anchor > task.now else [])
    levels = task.forecast.at(np.append(task.now, dates))
    levels[1 : len(_STEADY_CLOCK)] = np.array([anchor, nominal, *limits])[:, None]
    levels[0, -1] = 1 / (nominal - anchor)
    start = _start_for(choice, task, nominal)
    guess, sizes = guess.copy(), task.nominal.copy()
    for state in task.free:
        guess[state] = start[state]
        sizes[state] = abs(start[state]) or sizes[state]
    forecast = Forecast(task.forecast.learnt, dates, levels)
    on_clock = replace(task, forecast=forecast, start=start, horizon=nominal, nominal=sizes)
    plan, error, until = plan_to_horizon(on_clock, news[news <= anchor], guess, accuracy)

    horizon = _horizon_at(choice, task, plan.variables[: task.states, -1])
    solver_times, true_times = [0.0, anchor, nominal], [0.0, anchor, horizon]
    nodes = np.where(plan.mesh.nodes <= anchor, plan.mesh.nodes, np.interp(plan.mesh.nodes, solver_times, true_times))
    levels = levels.copy()
    levels[: len(_STEADY_CLOCK)] = _STEADY_CLOCK[:, None]
    in_true_time = replace(on_clock, forecast=forecast._replace(levels=levels), horizon=horizon)
    until = float(nodes[np.searchsorted(plan.mesh.nodes, until)])
    return Solution(replace(plan, task=in_true_time, mesh=Mesh(nodes, plan.mesh.jumps, plan.mesh.steps)), error, until)


def _horizon_at(choice: ChoiceProblem, task: Task, states: Array) -> float:
    variables = np.append(states, task.nominal[task.states :])[:, None]
    return float(evaluate_at(choice.horizon, variables, Instants(np.zeros(1), np.empty(0), task.parameters))[0, 0])


def _start_for(choice: ChoiceProblem, task: Task, horizon: float) -> Array:
    """The start, with the horizon's parameters moved by a secant step to give this one."""
    direction = np.zeros(task.states)
    for state in task.free:
        if task.problem.model.states[state] in choice.in_horizon:
            direction[state] = _SECANT_STEP * (abs(task.start[state]) or 1.0)
    here, there = (_horizon_at(choice, task, task.start + step) for step in (0, direction))
    return task.start if here == there else task.start + direction * (horizon - here) / (there - here)


def _without_extras(path: Path, choice: ChoiceProblem) -> Path:
    names = choice.problem.model
    # The shadow prices of the chosen parameters come last.
    series = dict(list(path.series.items())[: -len(choice.chosen)])
    rates = {name: rate for name, rate in path.details["rates"].items() if name not in choice.chosen}
    return replace(
        path,
        series={name: values for name, values in series.items() if name not in choice.chosen},
        exogenous={name: path.exogenous[name] for name in names.exogenous[len(_STEADY_CLOCK) :]},
        details=path.details | {"rates": rates},
    )
