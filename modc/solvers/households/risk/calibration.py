"""Dynare 7's calibration: the aggregates stay as they are given, and parameters move until some equations hold."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modc.core.errors import ModcError, Place, SolveError, listing
from modc.core.evaluator import Evaluator
from modc.core.failures import SteadyStateFailure
from modc.numerics.arrays import Array
from modc.numerics.broyden import approach_root
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import NoConvergence, System
from modc.numerics.tolerances import LEAST_SIZE
from modc.solvers.households.block import HouseholdFailure
from modc.solvers.households.risk.block import RiskBlock
from modc.solvers.households.risk.stationary import StationaryHouseholds, solve_stationary

# The search ends after a step of this share of the parameters. It converges so fast that far less is then left.
_ACCURACY = 1e-8
# The relative step of the forward differences.
_DIFFERENCE = 1e-4
# Households are solved this much more loosely than usual for each unit of the last step of the parameters, up to a limit.
_LOOSENESS_PER_STEP, _LOOSEST = 1e9, 1e6
# Where the search fails, it starts again these shares of the way from the guesses to their bounds.
_TOWARDS_BOUNDS = (0.5, 0.9, -0.5, 0.99)


class FreeParameter(NamedTuple):
    initial_guess: float
    lower_bound: float = -np.inf
    upper_bound: float = np.inf


@dataclass(eq=False)
class NoCalibration(SteadyStateFailure):
    equations: list[str]
    free: Mapping[str, FreeParameter]
    nearest: NoConvergence

    def error(self, place: Place) -> ModcError:
        ranges = [f"{name} from {each.lower_bound:g} to {each.upper_bound:g}" for name, each in self.free.items()]
        values = [f"{name} = {value:.6g}" for name, value in zip(self.free, self.nearest.point, strict=True)]
        gaps = [
            f"{label} is off by {gap:.4g}" for label, gap in zip(self.equations, self.nearest.residual, strict=True)
        ]
        return SolveError(
            f"the calibration failed, with {listing(ranges)}: {self.nearest.reason}\n"
            f"At {listing(values)}, {listing(gaps)}.",
            place,
        )


class Calibration:
    """It belongs to one solve."""

    def __init__(
        self,
        evaluator: Evaluator,
        block: RiskBlock,
        level: Array,
        free: Mapping[str, FreeParameter],
        rows: Sequence[int],
    ) -> None:
        self.evaluator, self.block, self.level, self.free, self.rows = evaluator, block, level, free, list(rows)
        self.symbols = [evaluator.index[name] for name in free]
        self.guess, self.lower, self.upper = np.array(list(free.values())).reshape(-1, 3).T
        #: The households at the last parameters that were tried.
        self.latest: StationaryHouseholds | None = None
        self._last_residual: tuple[Array, Array] | None = None

    @np.errstate(all="ignore")
    def solve(self) -> tuple[Array, StationaryHouseholds]:
        """The level with its sums, and the households there. Raises a Failure."""
        point = self._root() if self.free else self.guess
        return self._solved_at(point, 1.0)

    def _root(self) -> Array:
        system = System(self._residual, self._jacobian)
        with suppress(NoConvergence):
            return approach_root(system, self.guess, _ACCURACY).point
        faults = []
        for start in self._starts():
            try:
                return newton(System(lambda point: self._residual(point, loose=False), self._jacobian), start, 30).point
            except NoConvergence as fault:
                faults.append(fault)
        defined = [fault for fault in faults if np.isfinite(fault.residual).all()]
        if not defined:
            self._solved_at(self.guess, 1.0)
        nearest = min(defined or faults, key=lambda fault: np.abs(fault.residual).sum())
        raise NoCalibration([self.evaluator.describe(row) for row in self.rows], self.free, nearest)

    def _starts(self) -> Iterator[Array]:
        yield self.guess
        for share in _TOWARDS_BOUNDS:
            bound = self.upper if share > 0 else self.lower
            if np.isfinite(bound).any():
                yield np.where(np.isfinite(bound), self.guess + abs(share) * (bound - self.guess), self.guess)

    def _solved_at(self, point: Array, looseness: float) -> tuple[Array, StationaryHouseholds]:
        level = self.level.copy()
        level[self.symbols] = point
        level = self.evaluator.with_auxiliaries(level)
        self.latest = solve_stationary(self.block.setting, level, self.latest, looseness)
        level[list(self.block.sums)] = self.latest.sums
        return self.evaluator.with_auxiliaries(level), self.latest

    def _residual(self, point: Array, loose: bool = True) -> Array:
        """NaN outside the bounds, which makes the search take a shorter step."""
        residual = np.full(len(point), np.nan)
        step = np.abs(point - self.latest.level[self.symbols]) / self._sizes(point) if self.latest else np.ones(1)
        looseness = np.clip(_LOOSENESS_PER_STEP * step.max(), 1.0, _LOOSEST) if loose else 1.0
        if ((self.lower <= point) & (point <= self.upper)).all():
            with suppress(HouseholdFailure):
                level, _ = self._solved_at(point, looseness)
                residual = self.evaluator.static_residuals(level)[self.evaluator.static_rows[self.rows]]
        self._last_residual = point, residual
        return residual

    def _jacobian(self, point: Array) -> Matrix:
        is_known = self._last_residual is not None and np.array_equal(point, self._last_residual[0])
        residual = self._last_residual[1] if self._last_residual and is_known else self._residual(point)
        steps = _DIFFERENCE * self._sizes(point)
        steps = np.where(point + steps > self.upper, -steps, steps)
        slopes = np.array([self._residual(point + move) - residual for move in np.diag(steps)]).T / steps
        rows, columns = np.indices(slopes.shape).reshape(2, -1)
        return Matrix(Sparsity(rows, columns, len(point)), slopes.ravel())

    def _sizes(self, point: Array) -> Array:
        return np.maximum(np.abs(point), LEAST_SIZE)
