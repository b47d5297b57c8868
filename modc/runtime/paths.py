"""Solves for a perfect-foresight path: Newton first, and then whatever gives it a better start."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.complementarity import Pairs, find_root, solve_by_smoothing
from modc.runtime.homotopy import between, follow, offset_system
from modc.runtime.newton import NoConvergence, Root, System, finite_jacobian, newton
from modc.runtime.stack import Stack
from modc.runtime.trust_region import trust_region

# From this bandwidth on, a factorisation is dear enough to be worth choosing and worth not wasting.
WIDE_BAND = 100


class PathProblem:
    """`table` holds the given values and the guess; `level` the parameters and what steady_state() stands for."""

    def __init__(self, stack: Stack, table: Array, level: Array, pairs: Pairs | None) -> None:
        self.stack, self.table, self.level, self.period_pairs = stack, table, level, pairs
        self.pairs = stack.in_every_period(pairs)
        self.system = stack.system(table, level)
        self.guess = stack.point_of(table)

    def solve(self, hint: Array | None = None) -> tuple[Root, str]:
        """The root, and the name of the method that found it. `hint` solves a problem like this one."""
        if self._large_and_closed:
            self._choose_factorisation()
        failures: dict[str, NoConvergence] = {}
        for method, attempt in self._attempts(hint):
            try:
                root = self._bounded(attempt())
            except NoConvergence as fault:
                failures.setdefault(method, fault)
            else:
                if len(self.stack.closed):
                    self._carry_last_period_forward(root.point)
                return root, method
        one_sided = not (self.stack.evaluator.looks_ahead and self.stack.evaluator.looks_back)
        failure = failures.get("period by period" if one_sided else "", failures["Newton"])
        reached = [fault.reason for method, fault in failures.items() if method == "homotopy"]
        failure.reason = "; ".join([failure.reason, *([] if one_sided else reached)])
        raise failure

    def _bounded(self, root: Root) -> Root:
        """1/c = 0 has no root, yet holds to every digit once c has run far enough."""
        far = np.abs(root.point).max() > 1e8 * max(1.0, np.abs(self.table).max(), np.nanmax(np.abs(self.level)))
        if far and self.stack.evaluator.looks_back and finite_jacobian(self.system, root.point).is_singular():
            raise NoConvergence("the values grow without bound", self.guess, self.system.residual(self.guess))
        return root

    def _carry_last_period_forward(self, point: Array) -> None:
        """After T, a variable that no equation reads still holds its guess, which would pass for its long run."""
        evaluator, end = self.stack.evaluator, self.stack.end
        unread = np.setdiff1d(np.arange(evaluator.size), evaluator.symbols[evaluator.dated & (evaluator.shifts > 0)])
        self.table[unread, end:] = self.stack.table_at(self.table, point)[unread, end - 1, None]

    @property
    def _large_and_closed(self) -> bool:
        """With terminal conditions there is no steady state for GMRES to lean on, so every step is a factorisation."""
        return len(self.stack.closed) > 0 and self.stack.sparsity.bandwidths[0] >= WIDE_BAND

    def _choose_factorisation(self) -> None:
        """SuperLU beats the banded solver when its factors fill only a small part of the band."""
        from scipy.sparse.linalg import splu

        sparsity = self.stack.sparsity
        if sparsity.method != "banded" or sparsity.forced_method:
            return
        with suppress(RuntimeError), np.errstate(all="ignore"):
            factors = splu(finite_jacobian(self.system, self.guess).equilibrated().sparse())
            if factors.nnz < sum(sparsity.bandwidths) * sparsity.size / 4:
                sparsity.method = "sparse"

    def _attempts(self, hint: Array | None) -> Iterator[tuple[str, Callable[[], Root]]]:
        evaluator, stack = self.stack.evaluator, self.stack
        if hint is not None and hint.shape == self.guess.shape:
            yield "Newton from a neighbour", lambda: self._newton(hint, 15)
        # Without leads, or without lags, each period has its own root: Dynare takes the one nearest its neighbour's.
        one_sided = not (evaluator.looks_ahead and evaluator.looks_back) and not len(stack.closed)
        if one_sided:
            yield "Newton", lambda: self._newton(self.guess, 1)
            yield "period by period", lambda: self._newton(self._sweep(backwards=evaluator.looks_ahead))
        # An economy that leaves its start for good is seldom within Newton's reach, so its first try is a short one.
        hurried = self._large_and_closed and self.pairs is None
        if hurried:
            yield "Newton", lambda: newton(self.system, self.guess, 10, cautious=True)
            yield "homotopy", lambda: self._homotopy(stack.first - 1, 0.05)
        yield "Newton", lambda: self._newton(self.guess, 25 if self.pairs is None else 60)
        columns = [stack.first - 1, stack.end] if len(stack.closed) else [stack.end, stack.first - 1]
        if not hurried:
            yield "homotopy", lambda: self._homotopy(columns[0])
        if self.pairs is not None:
            yield "smoothing", lambda: solve_by_smoothing(self.system, self.pairs, self.guess)  # type: ignore[arg-type]
        if not one_sided:
            yield "period by period", lambda: self._newton(self._sweep(backwards=False))
        if not np.array_equal(self.table[:, columns[0]], self.table[:, columns[1]]):
            yield "homotopy", lambda: self._homotopy(columns[1])

    def _newton(self, guess: Array, max_iterations: int = 50) -> Root:
        return find_root(self.system, self.pairs, guess, max_iterations)

    def _homotopy(self, column: int, first_step: float = 0.25) -> Root:
        """From an economy that stays at one column of the table, with any residual left there taken away."""
        flat = np.repeat(self.table[:, [column]], self.table.shape[1], axis=1)
        start = self.stack.point_of(flat)
        offset = self.stack.system(flat, self.level).residual(start)
        if self.pairs is not None:
            offset[self.pairs.rows] = 0.0
        if not np.isfinite(offset).all():
            raise NoConvergence("homotopy has no place to start from", start, offset)

        def solve_at(share: float, guess: Array) -> Root:
            system = self.stack.system(between(flat, self.table, share), self.level)
            return find_root(
                offset_system(system, (1 - share) * offset), self.pairs, guess, 12 if self.pairs is None else 30
            )

        return follow(solve_at, start, first_step)

    def _sweep(self, backwards: bool) -> Array:
        """Solves one period at a time, with the periods not yet reached as guessed."""
        evaluator, table = self.stack.evaluator, self.table.copy()
        single = Stack(evaluator, 1, closed=False)
        dates = range(self.stack.periods)
        for date in reversed(dates) if backwards else dates:
            window = table[:, date : date + evaluator.lags + 1 + evaluator.leads]
            system, own = single.system(window, self.level), window[: evaluator.size, single.first]
            neighbour = window[: evaluator.size, single.first + (1 if backwards else -1)]
            starts = [neighbour, own.copy()] if evaluator.looks_back or backwards else [own.copy(), neighbour]
            try:
                own[:] = self._one_period(system, starts)
            except NoConvergence as fault:
                own[:] = fault.point
                point = self.stack.point_of(table)
                residual = np.zeros_like(point)
                residual[date * evaluator.size : (date + 1) * evaluator.size] = fault.residual
                outside = None
                if fault.outside is not None:
                    own[:] = fault.outside
                    outside = self.stack.point_of(table)
                raise NoConvergence(fault.reason, point, residual, outside) from None
        return self.stack.point_of(table)

    def _one_period(self, system: System, starts: list[Array]) -> Array:
        failures = []
        for start in [*starts, np.where(starts[0] == 0, 1.0, starts[0])]:
            try:
                return find_root(system, self.period_pairs, start).point
            except NoConvergence as fault:
                failures.append(fault)
        if self.period_pairs is None:
            with suppress(NoConvergence):
                return newton(system, trust_region(system, starts[0])).point
        raise failures[0]
