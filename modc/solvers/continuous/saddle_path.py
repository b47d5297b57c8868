"""The infinite horizon: head for the steady state that agents expect, and turn when news changes it.

The path lies on the stable manifold of Pontryagin's canonical system, which meets the transversality condition.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from modc.core.errors import SolveError
from modc.core.results import Path
from modc.numerics.arrays import Array
from modc.numerics.systems import NoConvergence
from modc.solvers.continuous.boundary_value import Approach, Arm, solve_arm
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.instant import canonical_values, maximises
from modc.solvers.continuous.phase_plane import phase_plane
from modc.solvers.continuous.problem import CanonicalSystem, evaluate_at
from modc.solvers.continuous.reporting import Stretch, joined_path, reported_times
from modc.solvers.continuous.rivals import Comparison, landscape
from modc.solvers.continuous.saddle_point import RestPoint, StateConstraintBinds, find_rest_point, require_slack

SADDLE_TOLERANCE = 1e-8
# The policy function is for a picture, and needs no more than this.
_PHASE_TOLERANCE = 1e-7
# In time scales of the discount rate: after the first, a path's payoff has no weight, and after the second not even
# one that grows with t has. A payoff that depends on t is integrated in steps of the third.
_DISCOUNTED_AWAY, _LAST_TIME_SCALE = 40, 600
_TIMED_STEP = 0.01
# An integral has converged if its last panel is at most this share of it.
_CONVERGED = 1e-12
_GAUSS_POINTS = 4


def expected_rest_points(
    system: CanonicalSystem, parameters: Any, forecasts: Sequence[Forecast], given: Array, guess: Array
) -> list[RestPoint]:
    """The steady state that each forecast leads to."""
    points = []
    for forecast in forecasts:
        points.append(find_rest_point(system, parameters, forecast.levels[:, -1], guess, given))
        guess = points[-1].unknowns[system.own, 0]
    return points


def solve_saddle_path(
    rest_points: Sequence[RestPoint],
    forecasts: Sequence[Forecast],
    given: Array,
    start: Array,
    horizon: float,
    discount_rate: float = 0.0,
    segments: int | None = None,
    tolerance: float | None = None,
) -> tuple[Path, list[Comparison]]:
    """The realised path up to the horizon, and each plan's choice. The objective is that of the whole infinite path.

    At each forecast's news, the costates and the other free states jump onto the stable manifold of that forecast's
    rest point. `given` has the indices of the predetermined states, and `start` their values. See Grass, Caulkins,
    Feichtinger, Tragler and Behrens (2008), "Optimal control of nonlinear processes".
    """
    system, tolerance = rest_points[0].system, tolerance or SADDLE_TOLERANCE
    arms, stretches, comparisons = [], [], []
    objective = 0.0
    ends = [*(forecast.learnt for forecast in forecasts[1:]), np.inf]
    try:
        for rest, forecast, until in zip(rest_points, forecasts, ends, strict=True):
            arm, comparison = _best_arm(Approach(rest, forecast, given, start), discount_rate, tolerance, segments)
            arms.append(arm)
            comparisons.append(comparison)
            if system.payoff and discount_rate > 0:
                objective += _discounted_payoff(arm, until, discount_rate)
            if forecast.learnt < horizon:
                stretches.append(_arm_stretch(arm, min(until, horizon), horizon))
            if until < np.inf:
                start = arm.interpolated(*arm.mesh.locate(np.array([until])))[given, 0]
    except NoConvergence as fault:
        raise SolveError(f"the algebraic equations cannot be solved between the mesh points: {fault.reason}") from None

    details: dict[str, Any] = {"method": "collocation", "segments": sum(arm.mesh.segments for arm in arms)}
    details["error_estimate"] = max(float(arm.errors.max()) for arm in arms)
    if len(given) == 1:
        visited = np.concatenate([arm.unknowns[given[0]] for arm in arms])
        details |= phase_plane(comparisons[-1], given, visited, max(tolerance, _PHASE_TOLERANCE))
    path = joined_path(
        system.model,
        stretches,
        [system.rows[row] for row in system.inequalities],
        details,
        objective=objective if system.payoff and discount_rate > 0 else None,
        max_residual=max(arm.max_residual for arm in arms),
        iterations=sum(arm.iterations for arm in arms),
    )
    return path, comparisons


def _best_arm(approach: Approach, rate: float, tolerance: float, segments: int | None) -> tuple[Arm, Comparison]:
    found = landscape(approach.rest, approach.given, approach.start)
    arms: dict[RestPoint, Arm] = {}
    failures: list[SolveError] = []
    for rest in found.saddles:
        try:
            arm = solve_arm(replace(approach, rest=rest), tolerance, segments)
            _require_optimal(arm)
        except StateConstraintBinds as fault:
            if not rest.system.game:
                raise
            failures.append(fault)
        except SolveError as fault:
            failures.append(fault)
        else:
            arms[rest] = arm
    if not arms:
        raise failures[0]
    values: dict[RestPoint, float | None] = dict.fromkeys(found.saddles)
    for rest, arm in arms.items():
        # A saddle without rivals needs no value.
        values[rest] = _value(arm, rate) if len(found.saddles) > 1 else np.nan
    comparison = found.compared(values)
    return arms[comparison.best], comparison


def _value(arm: Arm, rate: float) -> float:
    """Without discounting, the path with the better steady state overtakes the other."""
    rest = arm.approach.rest
    if not rest.system.payoff:
        return np.nan
    return _discounted_payoff(arm, np.inf, rate) if rate > 0 else float(_resting_payoff(rest, rest.instant.time)[0])


def _require_optimal(arm: Arm) -> None:
    system = arm.approach.rest.system
    require_slack(system, arm.unknowns, arm.instants)
    optimal = maximises(system, arm.unknowns, arm.instants)
    if not optimal.all():
        raise SolveError(
            f"the path meets the first-order conditions, but at t = {arm.mesh.time[optimal.argmin()]:.4g} its "
            "controls do not maximise the Hamiltonian\nBound the controls to where the problem is concave."
        )


def _discounted_payoff(arm: Arm, until: float, rate: float) -> float:
    """Gauss's rule for the payoff's excess over the steady state's, plus that one's own integral."""
    rest, system, begin = arm.approach.rest, arm.approach.rest.system, arm.mesh.edges[0]
    assert system.payoff
    # The mesh follows the path, which may be much smoother than the discount factor.
    time_scales = np.arange(0, _DISCOUNTED_AWAY, _TIMED_STEP if system.model.timed else 1)
    edges = np.union1d(arm.mesh.edges, begin + time_scales / rate)
    time, weights = _gauss_rule(np.unique(edges.clip(max=min(until, arm.mesh.edges[-1]))))
    lived = evaluate_at(system.payoff, arm.sample(time)[system.own], arm.instants_at(time))[0]
    excess = lived - _resting_payoff(rest, time)
    return float((excess * np.exp(-rate * time)) @ weights) + discounted_rest(rest, begin, until, rate)


def discounted_rest(rest: RestPoint, begin: float, until: float, rate: float) -> float:
    """The value at time 0 of staying at the steady state from `begin` to `until`."""
    if not rest.system.model.timed:
        resting = _resting_payoff(rest, rest.instant.time)[0]
        return float(resting * (np.exp(-rate * begin) - np.exp(-rate * until)) / rate)
    time_scales = np.append(np.arange(0, _DISCOUNTED_AWAY, _TIMED_STEP), np.arange(_DISCOUNTED_AWAY, _LAST_TIME_SCALE))
    edges = begin + time_scales / rate
    time, weights = _gauss_rule(np.unique(edges.clip(max=until)))
    parts = _resting_payoff(rest, time) * np.exp(-rate * time) * weights
    goes_on = until > edges[-1] and np.abs(parts[-_GAUSS_POINTS:]).sum() > _CONVERGED * np.abs(parts).sum()
    if goes_on or not np.isfinite(parts).all():
        raise SolveError("the objective has no finite value: the payoff grows with t about as fast as it is discounted")
    return float(parts.sum())


def _resting_payoff(rest: RestPoint, time: Array) -> Array:
    assert rest.system.payoff
    return evaluate_at(rest.system.payoff, rest.unknowns[rest.system.own], rest.instant._replace(time=time))[0]


def _gauss_rule(edges: Array) -> tuple[Array, Array]:
    places, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    time = (edges[:-1, None] + np.diff(edges)[:, None] * (places + 1) / 2).ravel()
    return time, np.outer(np.diff(edges), weights / 2).ravel()


def _arm_stretch(arm: Arm, until: float, horizon: float) -> Stretch:
    system, time = arm.approach.rest.system, reported_times(arm.mesh, until, horizon)
    if until == horizon:
        # As under optimal_control, a jump at the horizon itself is not shown.
        instants = arm.instants_at(np.append(time[:-1], np.nextafter(horizon, 0)))
    else:
        instants = arm.instants_at(time)
    unknowns, states = arm.sample(instants.time), len(system.model.states)
    rates = canonical_values(system, unknowns, instants)[:states]
    costates, binding = unknowns[states : system.differential], unknowns[system.inequalities] > 0
    return Stretch(instants._replace(time=time), unknowns[system.own], rates, costates, binding, time)
