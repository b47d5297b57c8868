"""Runge-Kutta parallel shooting, after Conway and Schenk-Hoppé, "(Un)anticipated Technological Change", section 3.1.

Each segment is integrated from its own first state by classical RK4 steps, and its end has to meet the next one's
start. Slopes come from the variational equations, and the Hessian from an adjoint sweep.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.problem import ControlProblem, Instants, evaluate_at

# The classical step, and a fifth stage that moves nothing: the state at the centre, accurate to fourth order, at
# which the path conditions are imposed.
_RK4_STAGES = np.array(
    [[0, 0, 0, 0, 0], [1 / 2, 0, 0, 0, 0], [0, 1 / 2, 0, 0, 0], [0, 0, 1, 0, 0], [5 / 24, 1 / 6, 1 / 6, -1 / 24, 0]]
)
_RK4_WEIGHTS = np.array([1 / 6, 1 / 3, 1 / 3, 1 / 6, 0])
_RK4_POINTS = np.array([0, 1, 1, 2, 1])
# On a bound itself a slope may be infinite, so a state that lands there is moved inside by this share of its size.
_HAIR = 1e-14


class _Sweep(NamedTuple):
    """One integration of all segments. Arrays run over stages, then variables or rows, then segments."""

    variables: Array
    values: Array
    #: A trial state can overshoot a bound beyond which a function means nothing, as a share above 1 does. Such a
    #: function is `undefined`, and is evaluated at the variables moved `inside` their bounds.
    undefined: Array
    inside: Array


class ParallelShooting:
    """States are unknowns only at the nodes. All segments are integrated at once, and so are their derivatives.

    A segment's own unknowns are its first state and then the controls at each of its points. Tables are
    (states + controls, points), and so is each of `bounds`. An instance remembers its last sweep, so it serves one solve.
    """

    def __init__(
        self,
        problem: ControlProblem,
        mesh: Mesh,
        instants: Instants,
        discount_rate: float,
        bounds: tuple[Array, Array],
        free: tuple[int, ...] = (),
    ) -> None:
        self.functions, self.mesh, self.bounds = problem.running, mesh, bounds
        self.states = states = len(problem.model.states)
        self.given = np.setdiff1d(np.arange(states), free).astype(int)
        self.width, self.height = len(problem.model.variables), len(problem.running_rows) - 1
        steps = mesh.steps

        # A last stage stands at the segment's end.
        self.tableau = np.zeros((5 * steps + 1, 5 * steps + 1))
        earlier_steps = np.kron(np.tri(steps, k=-1), np.tile(_RK4_WEIGHTS, (5, 1)))
        self.tableau[:-1, :-1] = np.kron(np.eye(steps), _RK4_STAGES) + earlier_steps
        self.tableau[-1, :-1] = np.tile(_RK4_WEIGHTS, steps)
        self.offsets = np.append((2 * np.arange(steps)[:, None] + _RK4_POINTS).ravel(), 2 * steps)
        #: The stage that stands for each of a segment's points.
        self.shown = np.append((5 * np.arange(steps)[:, None] + [0, 4]).ravel(), 5 * steps)

        self.first, self.step = mesh.left[::steps], mesh.widths[::steps]
        self.last = self.first + 2 * steps
        self.points = self.first + self.offsets[:, None]
        self.stage_instants = [instants.at(points) for points in self.points]
        self.all_instants = instants.at(self.points.ravel())
        discount = np.exp(-discount_rate * (mesh.time - mesh.time[0]))
        self.quadrature = self.tableau[-1][:, None] * self.step * discount[self.points]
        self.state_points = np.union1d(self.first, self.last)
        #: Which of a segment's points give their path conditions: its end only if no segment starts there.
        self.gives_rows = np.ones((2 * steps + 1, mesh.segments), dtype=bool)
        self.gives_rows[-1] = ~np.isin(self.last, self.first)
        self._index_entries(states)
        self._swept: tuple[Array, _Sweep] | None = None
        self._linearised: tuple[_Sweep, Array, Array] | None = None

    def _index_entries(self, states: int) -> None:
        within, own = np.arange(len(self.shown))[:, None], np.arange(states)
        self.local = np.append(own, within * self.width + np.arange(states, self.width))
        columns = self.first[:, None] * self.width + self.local
        local_rows = np.append(within[-1] * self.height + own, within * self.height + np.arange(states, self.height))
        rows = self.first[:, None] * self.height + local_rows

        # The same chain rule on a pattern of ones shows which entries can differ from zero.
        pattern = np.zeros((len(self.offsets), 1, self.height + 1, self.width))
        pattern[:, :, self.functions.first_index[0], self.functions.first_index[1]] = 1
        reach = self._sensitivities(pattern, np.abs(self.tableau), np.ones(1) / len(self.offsets))
        curved = np.zeros((self.width, self.width))
        curved[self.functions.second_index[1], self.functions.second_index[2]] = 1
        self.in_hessian = np.tril((reach.swapaxes(2, 3) @ (curved + curved.T) @ reach).sum(axis=(0, 1)) > 0)
        given = np.vstack([np.ones((states, len(rows)), bool), np.repeat(self.gives_rows, self.height - states, 0)])
        self.in_jacobian = (self._row_slopes(pattern, reach) != 0) & given.T[:, :, None]

        self.gradient_columns = columns.ravel()
        segment, row, column = np.nonzero(self.in_jacobian)
        restarts = self.mesh.restarts
        row_points = np.concatenate([self.last, restarts, restarts])[:, None]
        column_points = np.concatenate([self.last, restarts, restarts - 1])[:, None]
        self.linear_entries = np.repeat(
            [1.0, -1.0], [(len(self.last) + len(restarts)) * states, len(restarts) * states]
        )
        self.jacobian_index = (
            np.append(rows[segment, row], row_points * self.height + own),
            np.append(columns[segment, column], column_points * self.width + own),
        )
        one, other = np.nonzero(self.in_hessian)
        self.hessian_index = columns[:, one].ravel(), columns[:, other].ravel()

    def evaluate(self, variables: Array) -> tuple[Array, Array, Array]:
        sweep, states, restarts = self._sweep(variables), self.states, self.mesh.restarts
        payoffs = np.where(self.quadrature == 0, 0.0, self.quadrature * sweep.values[:, 0])
        rows, filled = np.zeros((self.height, self.mesh.size)), variables.copy()
        for stage, given in zip(self.shown, self.gives_rows, strict=True):
            rows[states:, self.points[stage, given]] = sweep.values[stage, 1 + states :][:, given]
        for stage in self.shown[1:-1]:
            filled[:, self.points[stage]] = sweep.inside[stage]
        rows[:states, self.last] = variables[:states, self.last] - sweep.variables[-1, :states]
        rows[:states, restarts] = variables[:states, restarts] - variables[:states, restarts - 1]
        return payoffs[:-1].reshape(self.mesh.steps, 5, -1).sum(axis=1).T.ravel(), rows, filled

    def differentiate(self, variables: Array) -> tuple[Array, Array]:
        slopes, sensitivities = self._linearise(variables)
        gradient = ((slopes[:, :, :1] * self.quadrature[:, :, None, None]) @ sensitivities).sum(axis=0)
        return gradient.ravel(), np.append(
            self._row_slopes(slopes, sensitivities)[self.in_jacobian], self.linear_entries
        )

    def hessian(self, variables: Array, payoff_weight: float, multipliers: Array) -> Array:
        sweep = self._sweep(variables)
        sensitivities = self._linearise(variables)[1]
        weights = _side_by_side(self._stage_weights(variables, payoff_weight, multipliers))
        row, one, other = self.functions.second_index
        entries = self.functions.weighted_second(_side_by_side(sweep.variables), self.all_instants, weights)
        if sweep.undefined.any():
            inside = self.functions.weighted_second(_side_by_side(sweep.inside), self.all_instants, weights)
            free = _side_by_side(sweep.inside == sweep.variables)
            entries = np.where(
                _side_by_side(sweep.undefined)[row], np.where(free[one] & free[other], inside, 0.0), entries
            )
        entries[np.isin(one, self.given) | np.isin(other, self.given), 0] = 0
        curvature = np.zeros((self.points.size, self.width, self.width))
        for entry, i, j in zip(entries, one, other, strict=True):
            curvature[:, i, j] += entry
            curvature[:, j, i] = curvature[:, i, j]
        curvature = curvature.reshape(*self.points.shape, self.width, self.width)
        blocks = (sensitivities.swapaxes(2, 3) @ curvature @ sensitivities).sum(axis=0)
        return blocks[:, self.in_hessian].ravel()

    def mean_costates(self, variables: Array, multipliers: Array) -> Array:
        on_rates = self._stage_weights(variables, -1.0, multipliers)[:-1, 1 : 1 + self.states]
        by_step = on_rates.reshape(self.mesh.steps, 5, self.states, -1).sum(axis=1) / -self.step
        return by_step.transpose(1, 2, 0).reshape(self.states, -1)

    def _sweep(self, variables: Array) -> _Sweep:
        if self._swept and np.array_equal(self._swept[0], variables):
            return self._swept[1]
        states = self.states
        stages = variables[:, self.points].swapaxes(0, 1).copy()
        values = np.zeros((len(stages), self.height + 1, len(self.first)))
        undefined, inside = np.zeros(values.shape, dtype=bool), stages.copy()
        for stage, instants in enumerate(self.stage_instants):
            drift = np.tensordot(self.tableau[stage, :stage], values[:stage, 1 : 1 + states], 1)
            reached = variables[:states, self.first] + self.step * drift
            lower, upper = (bound[:states, self.points[stage]] for bound in self.bounds)
            hair = _HAIR * np.maximum(np.abs(reached), np.abs(variables[:states, self.first]))
            reached = reached + np.where(reached == lower, hair, 0.0) - np.where(reached == upper, hair, 0.0)
            stages[stage, :states] = inside[stage, :states] = reached
            values[stage] = evaluate_at(self.functions.values, stages[stage], instants)
            undefined[stage] = np.isnan(values[stage])
            if undefined[stage].any():
                clipped = np.clip(reached, lower + hair, upper - hair)
                inside[stage, :states] = np.where(undefined[stage].any(axis=0), clipped, reached)
                moved = evaluate_at(self.functions.values, inside[stage], instants)
                values[stage] = np.where(undefined[stage], moved, values[stage])
        self._swept = variables.copy(), _Sweep(stages, values, undefined, inside)
        return self._swept[1]

    def _linearise(self, variables: Array) -> tuple[Array, Array]:
        """By stage and segment: the functions' slopes, and those of the stage's variables by the segment's unknowns."""
        sweep = self._sweep(variables)
        if not self._linearised or self._linearised[0] is not sweep:
            slopes = self.functions.jacobians(_side_by_side(sweep.variables), self.all_instants, self.height + 1)
            if sweep.undefined.any():
                inside = self.functions.jacobians(_side_by_side(sweep.inside), self.all_instants, self.height + 1)
                free = _side_by_side(sweep.inside == sweep.variables).T[:, None, :]
                slopes = np.where(_side_by_side(sweep.undefined).T[:, :, None], np.where(free, inside, 0.0), slopes)
            # The slope by a given first state is never needed, and it may be infinite.
            slopes[0, :, self.given] = 0
            slopes = slopes.reshape(*self.points.shape, self.height + 1, self.width)
            self._linearised = sweep, slopes, self._sensitivities(slopes, self.tableau, self.step)
        return self._linearised[1:]

    def _sensitivities(self, slopes: Array, tableau: Array, step: Array) -> Array:
        states, controls = self.states, self.width - self.states
        result = np.zeros((len(slopes), len(step), self.width, len(self.local)))
        of_rates = np.zeros((len(slopes), len(step), states, len(self.local)))
        for stage, offset in enumerate(self.offsets):
            drift = np.tensordot(tableau[stage, :stage], of_rates[:stage], 1)
            result[stage, :, :states] = np.eye(states, len(self.local)) + step[:, None, None] * drift
            result[stage, :, states:] = np.eye(controls, len(self.local), states + offset * controls)
            of_rates[stage] = slopes[stage, :, 1 : 1 + states] @ result[stage]
        return result

    def _row_slopes(self, slopes: Array, sensitivities: Array) -> Array:
        conditions = slopes[self.shown, :, 1 + self.states :] @ sensitivities[self.shown]
        return np.concatenate([-sensitivities[-1, :, : self.states], *conditions], axis=1)

    def _stage_weights(self, variables: Array, payoff_weight: float, multipliers: Array) -> Array:
        """The weight of each function at each stage in the Lagrangian, by a backward sweep."""
        slopes, states = self._linearise(variables)[0], self.states
        weights = np.zeros((len(slopes), self.height + 1, len(self.first)))
        weights[:, 0] = payoff_weight * self.quadrature
        for stage, given in zip(self.shown, self.gives_rows, strict=True):
            weights[stage, 1 + states :] = np.where(given, multipliers[states:, self.points[stage]], 0.0)
        on_states = np.zeros((len(slopes), states, len(self.first)))
        on_states[-1] = -multipliers[:states, self.last]
        for stage in range(len(slopes) - 1, -1, -1):
            later = np.tensordot(self.tableau[stage + 1 :, stage], on_states[stage + 1 :], 1)
            weights[stage, 1 : 1 + states] = self.step * later
            on_states[stage] += np.einsum("rn,nrs->sn", weights[stage], slopes[stage, :, :, :states])
        return weights


def _side_by_side(by_stage: Array) -> Array:
    return by_stage.swapaxes(0, 1).reshape(by_stage.shape[1], -1)
