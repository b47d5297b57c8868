"""The first-order rule as a differentiable function of the linearised model A y(-1) + B y + C y(+1) + D u = 0.

The rule is y = P (s(-1), u), for the states s. If X gives the jumpers from s(-1), then M P = -[A D] with M = B + C X.
Doubling finds X as a correction to the first parameters' X, and its answer counts only once Blanchard and Kahn's
conditions have been shown for it. Otherwise the QZ decomposition decides.

Differentiating gives M dP + C dX P_s = -(d[A D] + dB P + dC X P_s), where P_s has the states' rows. Its adjoint is one
Stein equation, whatever the number of parameters.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from scipy.linalg.lapack import dgesv

from modc.core.linearisation import SHOCK
from modc.estimation.compiled.doubling import stein_solution
from modc.estimation.compiled.rule import stable_rule
from modc.estimation.recording import Pullback
from modc.numerics.arrays import Array
from modc.solvers.perturbation.problem import LinearProblem
from modc.solvers.perturbation.solution import Solution


class RuleMap:
    """It never changes. The model is held as one matrix [A D C B], with only the columns of A and C that are not zero."""

    def __init__(self, problem: LinearProblem, first: Solution) -> None:
        self._problem = problem
        form, layout = first.local.form, problem.layout
        self.states, self._jumpers, self._size = form.dated(-1), form.dated(1), form.size
        self._width = first.rule.width
        self._sides = self._width + len(self._jumpers)
        self._guess = np.ascontiguousarray(first.rule.by_states[self._jumpers])
        self._on_states = np.eye(form.size)[self.states]
        self._no_shocks = np.zeros((len(layout.shocks),) * 2)
        #: Under discretion the equations alone do not give the rule, so it has no exact derivatives.
        self.is_differentiable = not problem.perturbation.instruments

        rows, columns, dates = layout.places
        self._used = np.flatnonzero((rows >= 0) & (dates <= SHOCK))
        rows, columns, dates = layout.places[:, self._used]
        places = np.select(
            [dates == -1, dates == SHOCK, dates == 1],
            [
                np.searchsorted(self.states, columns),
                len(self.states) + columns,
                self._width + np.searchsorted(self._jumpers, columns),
            ],
            self._sides + columns,
        )
        self._places = rows * (self._sides + self._size) + places
        #: Under loglinear: the entries that are by a variable in logs, and its symbol.
        self._in_logs = np.flatnonzero((dates < SHOCK) & np.isin(columns, np.flatnonzero(first.logged)))
        self._symbols_in_logs = layout.symbols[columns[self._in_logs]]

    def entries(self, expanded_level: Array) -> Array:
        """The model's entries at a steady state. They may be recorded."""
        entries = self._problem.layout.entries(expanded_level)[self._used]
        entries[self._in_logs] *= expanded_level[self._symbols_in_logs]
        return entries

    def __call__(self, entries: Array, level: Array) -> tuple[Array, Pullback]:
        """P, of shape (variables, states + shocks). Raises a Failure."""
        model = np.bincount(self._places, entries, self._size * (self._sides + self._size)).reshape(self._size, -1)
        row_sizes = np.abs(model).max(axis=1, keepdims=True)
        model = model / row_sizes
        linear = None
        if self.is_differentiable:
            with suppress(np.linalg.LinAlgError):
                linear = self._by_doubling(model)
        if linear is None:
            linear = self._problem.solve(level, self._no_shocks).rule.linear
        return linear, lambda weights: (self._pull_back(model, linear, weights) / row_sizes).ravel()[self._places]

    def _period_matrix(self, model: Array, policy: Array) -> Array:
        return model[:, self._sides :] + model[:, self._width : self._sides] @ policy @ self._on_states

    def _by_doubling(self, model: Array) -> Array:
        """Raises LinAlgError unless the rule is shown to be the one stable solution."""
        within = np.negative(_solve(self._period_matrix(model, self._guess), model[:, : self._sides]), order="C")
        rule, is_shown = stable_rule(within, self._guess, self.states, self._jumpers, self._problem.options.threshold)
        if not is_shown:
            raise np.linalg.LinAlgError
        return rule[:, : self._width]

    def _pull_back(self, model: Array, linear: Array, weights: Array) -> Array:
        count, jumpers = len(self.states), self._jumpers
        policy, of_states = linear[jumpers, :count], linear[self.states]
        leading = model[:, self._width : self._sides]
        on_jumpers = np.zeros((self._size, len(jumpers)))
        on_jumpers[jumpers, np.arange(len(jumpers))] = 1.0
        solved = _solve(self._period_matrix(model, policy).T, np.hstack([weights, on_jumpers]))
        multipliers, through_jumpers = solved[:, : self._width], solved[:, self._width :]
        if policy.size:
            source, transition = leading.T @ multipliers @ of_states.T, of_states[:, :count].T.copy()
            multipliers[:, :count] -= through_jumpers @ stein_solution(-leading.T @ through_jumpers, source, transition)
        return -np.hstack([multipliers, multipliers @ (policy @ of_states).T, multipliers @ linear.T])


def _solve(matrix: Array, sides: Array) -> Array:
    *_, solution, fault = dgesv(matrix, sides)
    if fault:
        raise np.linalg.LinAlgError
    return solution
