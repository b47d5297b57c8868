"""A planner's saddle path on which a constraint on the states binds, as a long problem of optimal control.

Costates jump where such a constraint begins or ends to bind, which the boundary-value problem cannot follow.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.errors import SolveError
from modc.core.results import Path
from modc.numerics.arrays import Array
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.optimal_control import CONTROL_TOLERANCE, solve_optimal_control
from modc.solvers.continuous.problem import ControlProblem, PointFunctions
from modc.solvers.continuous.rivals import Comparison, landscape
from modc.solvers.continuous.saddle_path import discounted_rest
from modc.solvers.continuous.saddle_point import RestPoint

# How long to plan beyond the last date, in turn, in time scales of the slowest root.
_TIME_SCALES = (15, 60)
# The path has arrived if its states end this near the steady state: a share of their sizes, and an amount.
_ARRIVED_SHARE, _ARRIVED_AMOUNT = 1e-4, 1e-8


def best_turnpike(
    problem: ControlProblem,
    rest_points: Sequence[RestPoint],
    forecasts: Sequence[Forecast],
    start: Array,
    **options: Any,
) -> tuple[Path, list[Comparison]]:
    """The best of the paths that settle at one of the last forecast's saddles.

    The infinite horizon is cut at a distant T, with the terminal payoff exp(-r T) λ*'(x(T) - x*), where λ* are the
    steady shadow prices. By the turnpike property the cut has no effect on the early path: see Carlson, Haurie and
    Leizarowitz (1991), "Infinite horizon optimal control". `start` is (states,), and there is a rest point for each
    forecast.
    """
    given = np.arange(len(start))
    for point in rest_points[:-1]:
        point.require_saddle(given)
    found = landscape(rest_points[-1], given, start)
    paths, failures = {}, []
    for rest in found.saddles:
        try:
            paths[rest] = _turnpike(problem, [*rest_points[:-1], rest], forecasts, start, **options)
        except SolveError as fault:
            failures.append(fault)
    if not paths:
        raise failures[0]
    values = {rest: path.objective if path.objective is not None else np.nan for rest, path in paths.items()}
    comparison = found.compared({rest: values.get(rest) for rest in found.saddles})
    return paths[comparison.best], [comparison]


def _turnpike(
    problem: ControlProblem,
    rest_points: Sequence[RestPoint],
    forecasts: Sequence[Forecast],
    start: Array,
    horizon: float,
    discount_rate: float,
    segments: int | None = None,
    tolerance: float | None = None,
) -> Path:
    """Plan until long after the last shock, and value the states that are left at their steady shadow prices."""
    rest, states = rest_points[-1], len(start)
    steady, prices = rest.unknowns[:states], rest.unknowns[states : 2 * states, 0]
    bequest = PointFunctions(
        lambda t, variables, *_: [prices @ (variables[:states] - steady)],
        lambda *_: list(prices),
        [(0, state) for state in range(states)],
    )
    problem = replace(problem, terminal=bequest, terminal_rows=problem.running_rows[:1])
    own, parameters = rest.unknowns[rest.system.own], rest.instant.parameters
    last = max(
        horizon, rest.calm_from, *(date for forecast in forecasts for date in (forecast.learnt, *forecast.dates))
    )
    # News that changes nothing puts a node on the horizon.
    current = [forecast for forecast in forecasts if forecast.learnt <= horizon][-1]
    again = [current._replace(learnt=horizon)] if current.learnt < horizon else []
    plans = sorted([*forecasts, *again], key=lambda forecast: forecast.learnt)
    tolerance = tolerance or CONTROL_TOLERANCE
    for time_scales in _TIME_SCALES:
        close = last + time_scales / min(point.slowest_decay for point in rest_points)
        path = solve_optimal_control(
            problem, parameters, plans, start, own[:, 0], close, discount_rate, segments=segments, tolerance=tolerance
        )
        series = np.array([path[name] for name in problem.model.states])
        allowed = _ARRIVED_SHARE * np.abs(series).max(axis=1) + _ARRIVED_AMOUNT
        if (np.abs(series[:, -1] - steady[:, 0]) <= allowed).all():
            break
    else:
        raise SolveError(f"the path has not settled at the steady state {rest.description} by t = {close:.4g}")

    objective = None
    if discount_rate > 0 and path.objective is not None:
        objective = path.objective + discounted_rest(rest, close, np.inf, discount_rate)
    return replace(_until(path, horizon), objective=objective)


def _until(path: Path, horizon: float) -> Path:
    def cut(series: dict[str, Array]) -> dict[str, Array]:
        return {name: values[path.time <= horizon] for name, values in series.items()}

    binding = {
        text: [[first, min(last, horizon)] for first, last in spells if first <= horizon]
        for text, spells in path.binding.items()
        if spells[0][0] <= horizon
    }
    details = path.details | {"rates": cut(path.details["rates"])}
    time = path.time[path.time <= horizon]
    return replace(
        path, time=time, series=cut(path.series), exogenous=cut(path.exogenous), binding=binding, details=details
    )
