"""How wrong a plan is on each interval of its mesh, and where to put more nodes.

The local error is the gap between the plan's states and an independent Runge-Kutta integration of its controls. An
error that falls as h^p asks for (error / tolerance)^(1/p) pieces.
"""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.continuous.explicit_time import missed_means
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.plan import Plan
from modc.solvers.continuous.problem import evaluate_at
from modc.solvers.continuous.scales import JUST_INSIDE, TINY

# Steps of the independent integration in each interval. With three, its points are not the transcription's.
_CHECK_STEPS = 3
# An error that does not carry forward, as at a kink, counts in full only if it lasts this share of the horizon.
_LASTING_SHARE = 1 / 50
# A state's error is judged against at most this many times its largest size so far.
_SEED_REACH = 10
# A segment is cut once its error is this share of the tolerance, and into at most so many pieces at a time.
_CUT_FROM = 0.5
_MOST_PIECES = 8
# A neighbour is already shorter if it has less than this share of the width.
_SHORTER = 0.9


@np.errstate(all="ignore")
def plan_errors(plan: Plan) -> Array:
    """The relative error that each interval leaves in the states, the objective or the path conditions."""
    mesh, task = plan.mesh, plan.task
    duration = np.minimum(1.0, mesh.widths / (_LASTING_SHARE * (task.horizon - task.now)))
    errors = np.maximum(_integration_errors(plan), duration * _shape_errors(plan))
    if task.problem.model.timed:
        errors = np.maximum(errors, _timing_errors(plan, duration))
    return np.nan_to_num(errors, nan=1.0, posinf=1.0)


def _timing_errors(plan: Plan, duration: Array) -> Array:
    """A short pulse in a function of t can fall between all the points of the other tests."""
    mesh, task = plan.mesh, plan.task
    first, centre = 1 + task.states, mesh.left + 1
    missed = missed_means(task.problem.running.values, plan.variables, mesh, plan.instants)
    of_payoff = missed[0] * task.discount(mesh.time[centre]) / max(plan.payoff_size, np.abs(plan.payoffs).sum())
    of_states = missed[1:first] / plan.sizes[: task.states, centre]
    of_conditions = missed[first:] / (plan.row_sizes[first:, centre] + np.abs(plan.values[first:, centre]) + TINY)
    return np.vstack([mesh.widths * of_payoff, mesh.widths * of_states, duration * of_conditions]).max(axis=0)


def _integration_errors(plan: Plan) -> Array:
    """Integrate the solved controls again, with smaller steps of Kutta's 3/8 rule, and compare the outcome."""
    mesh, task, states = plan.mesh, plan.task, plan.task.states
    count, stages = len(mesh.widths), 3 * _CHECK_STEPS
    interval = np.tile(np.arange(count), stages + 1)
    s = np.repeat(np.linspace(JUST_INSIDE, 1 - JUST_INSIDE, stages + 1), count)
    instants, variables = plan.instants_within(interval, s), plan.sample(interval, s)
    lower, upper = task.bounds(instants)

    def rates(stage: int, reached: Array) -> Array:
        points = slice(stage * count, (stage + 1) * count)
        variables[:states, points] = np.clip(reached[1:], lower[:states, points], upper[:states, points])
        values = evaluate_at(task.problem.running.values, variables[:, points], instants.at(points))[: 1 + states]
        values[0] *= task.discount(instants.time[points])
        return values

    # The payoff so far, and then the states.
    reached = np.vstack([np.zeros(count), plan.variables[:states, mesh.left]])
    h = mesh.widths / _CHECK_STEPS
    for stage in range(0, stages, 3):
        k1 = rates(stage, reached)
        k2 = rates(stage + 1, reached + h * k1 / 3)
        k3 = rates(stage + 2, reached + h * (k2 - k1 / 3))
        k4 = rates(stage + 3, reached + h * (k1 - k2 + k3))
        reached = reached + h * (k1 + 3 * k2 + 3 * k3 + k4) / 8
    end = mesh.left + 2
    # An error in a small seed grows with it, so what a state will later become does not excuse one.
    so_far = np.maximum(np.maximum.accumulate(np.abs(plan.variables[:states]), axis=1), task.nominal[:states, None])
    sizes = np.minimum(plan.sizes[:states], _SEED_REACH * so_far)
    of_states = np.abs(reached[1:] - plan.variables[:states, end]) / sizes[:, end]
    of_payoff = np.abs(reached[0] - plan.payoffs) / max(plan.payoff_size, np.abs(plan.payoffs).sum())
    return np.maximum(of_states.max(axis=0), of_payoff)


def _shape_errors(plan: Plan) -> Array:
    """Controls that are too coarse can be integrated exactly and still be wrong, as when dot(x) = u.

    The states are most accurate at the nodes, so they then stray from the curve through the neighbouring nodes.
    Path conditions may also fail between the points at which they were imposed.
    """
    mesh, states = plan.mesh, plan.task.states
    interval, s = np.tile(np.arange(len(mesh.widths)), 2), np.repeat([0.25, 0.75], len(mesh.widths))
    variables, centre = plan.sample(interval, s), mesh.left[interval] + 1
    smooth = mesh.through_edges(plan.variables[:states], interval, s)
    strays = np.abs(variables[:states] - smooth) / plan.sizes[:states, centre]
    return np.vstack([strays, plan.failures(variables, interval, s)]).max(axis=0).reshape(2, -1).max(axis=0)


def refined_mesh(
    mesh: Mesh, errors: Array, tolerance: float, order: float = 3.3, reach: int = 0, margin: float = 3
) -> Mesh:
    """Cut each segment into as many pieces as should bring its error a factor `margin` under the tolerance.

    Errors are taken to fall as the width to the power `order`. Segments within `reach` of one that fails are cut
    too, unless they are already shorter.
    """
    excess = errors.reshape(mesh.segments, -1).max(axis=1) / tolerance
    pieces = np.where(excess > _CUT_FROM, np.ceil((margin * excess) ** (1 / order)), 1)
    widths = np.diff(mesh.nodes)
    for failed in np.flatnonzero(excess > 1) if reach else ():
        near = slice(max(failed - reach, 0), failed + reach + 1)
        pieces[near] = np.maximum(pieces[near], np.where(widths[near] > _SHORTER * widths[failed], 2, 1))
    return mesh.split(pieces.clip(1, _MOST_PIECES).astype(int))
