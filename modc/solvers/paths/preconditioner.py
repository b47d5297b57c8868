"""A preconditioner for the stacked Jacobian: the Jacobian at the terminal steady state, solved exactly.

That matrix is the same in every period. Doubling finds its stable solution once, after which solving with it
is a backward and a forward sweep of products in the lagged and the leading variables alone.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.core.linearisation import FirstOrderForm
from modc.numerics.arrays import Array
from modc.numerics.direct import DENSE_LIMIT
from modc.numerics.doubling import finite_stein_sum, stable_policy
from modc.numerics.lapack import LinearSolve

# A preconditioner need not be exact: its policy is found to this share, and news below the second share is left out.
_POLICY_ACCURACY, _NEGLIGIBLE_NEWS = 1e-6, 1e-5


class _Recurrence:
    """x[t] = matrix @ x[t - 1] + forcing[t], run in spans side by side so that the products are of matrices."""

    SPAN = 16

    def __init__(self, matrix: Array) -> None:
        self._step = np.ascontiguousarray(matrix.T)
        self._leap = np.linalg.matrix_power(self._step, self.SPAN)

    def run(self, forcing: Array) -> Array:
        periods, size = forcing.shape
        spans = -(-periods // self.SPAN)
        padded = np.zeros((spans * self.SPAN, size))
        padded[:periods] = forcing
        x = padded.reshape(spans, self.SPAN, size).swapaxes(0, 1).copy()
        for date in range(1, self.SPAN):
            x[date] += x[date - 1] @ self._step
        for span in range(1, spans):
            x[-1, span] += x[-1, span - 1] @ self._leap
        carried = x[-1, :-1]
        for date in range(self.SPAN - 1):
            carried = carried @ self._step
            x[date, 1:] += carried
        return x.swapaxes(0, 1).reshape(len(padded), size)[:periods]


class SteadyPreconditioner:
    """Solves A y(t-1) + B y(t) + C y(t+1) = r(t) for t = 1 to `periods`, with y zero before and after."""

    def __init__(self, form: FirstOrderForm, periods: int) -> None:
        self.size, self.periods = form.size, periods
        self.states, self.jumpers = form.dated(-1), form.dated(1)
        lagged, self.within_period, leading = _blocks(form)
        self.lagged, self.leading = lagged[:, self.states], leading[:, self.jumpers]
        # Within a period, states s and jumpers f follow from s(-1) and f(+1).
        by_states, by_jumpers = (
            -self.within_period(part if isinstance(part, np.ndarray) else part.toarray())
            for part in (self.lagged, self.leading)
        )
        s_s, f_s = by_states[self.states], by_states[self.jumpers]
        s_f, f_f = by_jumpers[self.states], by_jumpers[self.jumpers]
        # For a small model, one product with these is cheaper than a second solve.
        self.responses = np.hstack([by_states, by_jumpers]).T.copy() if form.size <= DENSE_LIMIT else None
        del by_states, by_jumpers
        self.policy = stable_policy(s_s, s_f, f_s, f_f, rounds=periods.bit_length() + 2, tolerance=_POLICY_ACCURACY)
        self.feedback = np.linalg.inv(np.eye(len(self.states)) - s_f @ self.policy)
        transition, self.news_to_states = self.feedback @ s_s, self.feedback @ s_f
        self.states_to_news = f_f @ self.policy
        anticipation = f_f + self.states_to_news @ self.news_to_states
        self.transition, self.anticipation = _Recurrence(transition), _Recurrence(anticipation)
        # The stable solution goes on after the last period, where a path is given. News at the end makes up for that.
        echo = finite_stein_sum(transition, self.news_to_states, anticipation, periods)
        self.closing_news = -np.linalg.solve(np.eye(len(self.jumpers)) + self.policy @ echo, self.policy)

    def _sweeps(self, pushed: Array | float, news: Array) -> tuple[Array, Array]:
        """The states from period 0 on, and the jumpers from period 2 on. `news` is overwritten."""
        news[::-1] = self.anticipation.run(news[::-1])
        states = np.zeros((self.periods + 1, len(self.states)))
        states[1:] = self.transition.run(pushed + news @ self.news_to_states.T)
        return states, states[1:] @ self.policy.T + news

    def solve(self, right_side: Array) -> Array:
        """`right_side` has the equations period after period, and so has the answer."""
        side = given = right_side.reshape(self.periods, -1)
        if given.shape[1] < self.size:
            side = np.hstack([given, np.zeros((self.periods, self.size - given.shape[1]))])
        direct = self.within_period(side.T).T
        pushed = direct[:, self.states] @ self.feedback.T
        news = np.zeros((self.periods, len(self.jumpers)))
        news[:-1] = direct[1:, self.jumpers] + pushed[1:] @ self.states_to_news.T
        states, ahead = self._sweeps(pushed, news)
        closing = self.closing_news @ states[-1]
        # Most right sides have died away by then.
        if np.abs(closing).max(initial=0) > _NEGLIGIBLE_NEWS * np.abs(ahead).max(initial=0):
            news[:-1], news[-1] = 0.0, closing
            more_states, more_ahead = self._sweeps(0.0, news)
            states, ahead = states + more_states, ahead + more_ahead
        if self.responses is not None:
            return (direct + np.hstack([states[:-1], ahead]) @ self.responses)[:, : given.shape[1]].ravel()
        solution = self.within_period(side.T - self.lagged @ states[:-1].T - self.leading @ ahead.T)
        return solution[: given.shape[1]].T.ravel()


def _blocks(form: FirstOrderForm) -> tuple[Any, LinearSolve, Any]:
    """The matrix of the lags, a solve with that of the current period, and the matrix of the leads."""
    if form.size <= DENSE_LIMIT:
        inverse = np.linalg.inv(form.dense(0)).T
        return form.dense(-1), lambda sides: (sides.T @ inverse).T, form.dense(1)
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import splu

    lagged, current, leading = (
        csc_matrix((form.values[at], (form.rows[at], form.columns[at])), shape=(form.size, form.size))
        for at in (form.shifts == shift for shift in (-1, 0, 1))
    )
    return lagged, splu(current).solve, leading
