"""GMRES for the stacked Jacobian, preconditioned with the Jacobian at the terminal steady state.

That matrix is the same in every period. Cyclic reduction finds its stable solution once, after which solving with it
is a backward and a forward sweep of products in the lagged and the leading variables alone.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.first_order import FirstOrderForm
from modc.runtime.linear import Matrix


class SteadyPreconditioner:
    def __init__(self, form: FirstOrderForm, periods: int) -> None:
        from scipy.sparse import csc_matrix
        from scipy.sparse.linalg import splu

        self.size, self.periods = form.size, periods
        self.states, self.jumpers = form.dated(-1), form.dated(1)
        lagged, current, leading = (
            csc_matrix((form.values[at], (form.rows[at], form.columns[at])), shape=(form.size, form.size))
            for at in (form.shifts == shift for shift in (-1, 0, 1))
        )
        self.lagged, self.leading, self.current = lagged[:, self.states], leading[:, self.jumpers], splu(current)
        # Within a period, states s and jumpers f follow from s(-1) and f(+1).
        by_states, by_jumpers = (-self.current.solve(part.toarray()) for part in (self.lagged, self.leading))
        s_s, f_s = by_states[self.states], by_states[self.jumpers]
        s_f, f_f = by_jumpers[self.states], by_jumpers[self.jumpers]
        del by_states, by_jumpers
        self.policy = _stable_policy(s_s, s_f, f_s, f_f, periods)
        self.feedback = np.linalg.inv(np.eye(len(self.states)) - s_f @ self.policy)
        self.transition, self.news_to_states = self.feedback @ s_s, self.feedback @ s_f
        self.states_to_news = f_f @ self.policy
        self.anticipation = f_f + self.states_to_news @ self.news_to_states

    def solve(self, right_side: Array) -> Array:
        given = right_side.reshape(self.periods, -1)
        side = np.zeros((self.periods, self.size))
        side[:, : given.shape[1]] = given
        direct = self.current.solve(side.T).T
        pushed = direct[:, self.states] @ self.feedback.T
        news = np.zeros((self.periods + 1, len(self.jumpers)))
        news[:-1] = direct[:, self.jumpers] + pushed @ self.states_to_news.T
        for period in range(self.periods - 2, -1, -1):
            news[period] += self.anticipation @ news[period + 1]
        states = np.zeros((self.periods + 1, len(self.states)))
        states[1:] = pushed + news[1:] @ self.news_to_states.T
        for period in range(2, self.periods + 1):
            states[period] += self.transition @ states[period - 1]
        ahead = states[1:] @ self.policy.T + news[1:]
        solution = self.current.solve(side.T - self.lagged @ states[:-1].T - self.leading @ ahead.T)
        return solution[: given.shape[1]].T.ravel()


def _stable_policy(s_s: Array, s_f: Array, f_s: Array, f_f: Array, periods: int) -> Array:
    """Next period's jumpers as a function of the states. Each round joins two spans of periods into one."""
    for _ in range(periods.bit_length() + 2):
        through = np.linalg.solve(np.eye(len(s_s)) - s_f @ f_s, np.hstack([s_s, s_f @ f_f]))
        onward, backward = through[:, : len(s_s)], through[:, len(s_s) :]
        coupling = f_f @ f_s
        change = coupling @ onward
        s_s, s_f, f_s, f_f = s_s @ onward, s_f + s_s @ backward, f_s + change, f_f @ f_f + coupling @ backward
        if not np.abs(change).max(initial=0) > 1e-6 * np.abs(f_s).max(initial=0):
            break
    return f_s


class Gmres:
    """Call it with a matrix and a right side. None means that it stalled, and the direct solver takes over."""

    def __init__(self, linearise: Callable[[], FirstOrderForm], periods: int) -> None:
        self._linearise, self._periods = linearise, periods
        self.solves = self.stalls = 0

    @cached_property
    def _preconditioner(self) -> SteadyPreconditioner | None:
        try:
            return SteadyPreconditioner(self._linearise(), self._periods)
        except (RuntimeError, ValueError, np.linalg.LinAlgError):
            return None

    def __call__(self, matrix: Matrix, right_side: Array) -> Array | None:
        from scipy.sparse.linalg import LinearOperator, gmres

        preconditioner, scale, size = self._preconditioner, matrix.row_sizes, len(right_side)
        if preconditioner is None or self.stalls >= 2:
            return None

        def product(vector: Array) -> Array:
            result = matrix.dot(preconditioner.solve(vector * scale)) / scale
            if not np.isfinite(result).all():
                raise FloatingPointError
            return result

        # Preconditioned on the right, so that the tolerance is on the true residual.
        try:
            operator = LinearOperator((size, size), product, dtype=float)
            found, failed = gmres(operator, right_side / scale, rtol=1e-4, restart=40, maxiter=3)
        except FloatingPointError:
            failed = True
        self.stalls += bool(failed)
        self.solves += not failed
        return None if failed else preconditioner.solve(found * scale)
