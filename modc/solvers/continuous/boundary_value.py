"""The stable path as a boundary-value problem: given states at one end, the stable subspace at the other.

dz/dt = f(z) is collocated on [0, T], and closed by the projection condition U'(z(T) - z*) = 0, where U spans the
complement of the stable subspace. Homotopy carries the start from z* to the given one.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from modc.core.errors import SolveError
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs, complementary_system
from modc.numerics.homotopy import HomotopyStalled, follow
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import NoConvergence, Root, Stop, System, in_units
from modc.solvers.continuous.accuracy import refined_mesh
from modc.solvers.continuous.collocation import HermiteSimpson
from modc.solvers.continuous.explicit_time import missed_means
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.instant import (
    active_jacobians,
    canonical_values,
    completed,
    maximises,
    multiplier_pairs,
    solve_paired,
)
from modc.solvers.continuous.mesh import Mesh
from modc.solvers.continuous.problem import Instants, evaluate_at
from modc.solvers.continuous.saddle_point import RestPoint
from modc.solvers.continuous.scales import ZERO_AT_REST

# The problem is closed where the path is this near the steady state, relative to its size. From there on the path
# is reported as the steady state, so the horizon that a user asks for plays no part in the solution.
CLOSING_GAP = 1e-9
_MOST_ARM_INTERVALS = 20_000
_MOST_REFINEMENTS = 25

# A state's size is at least these shares of its unit and of its largest value. A start below the last share of that
# is no seed but a zero.
_OF_UNIT, _OF_LARGEST = 1e-10, 1e-2
_ZERO_START = 1e-14
# The algebraic rows may differ greatly in scale, so only an exact zero among their singular values is dropped.
_SINGULAR = 1e-30
# A pulse that the mesh misses matters to a limit if it is this share of the slack, plus rounding. It then counts as
# this error, which refines the mesh there.
_PULSE_SHARE, _PULSE_ROUNDING = 1e-4, 1e-12
_PULSE_ERROR = 1e-2

# The first segment is this share of the fastest time scale. Beyond the slowest, segments grow by this ratio.
_FIRST_SEGMENT = 0.01
_SEGMENT_GROWTH = 1.05
_MOST_GROWING = 400
# Time scales that are added to those in which the slowest root would close the gap.
_SPARE_TIME_SCALES = 5
# Between two dates, the segments that grow from each take at most this share of the time.
_FROM_EACH_DATE = 0.45

# Along the homotopy, a mesh is refined to the first error once it has the second.
_ROUGH_ERROR, _OUTGROWN_ERROR = 1e-4, 1e-2
_MOST_RESTARTS = 60
_NEWTON_STEPS = 25
# The share of the way that is tried in one leap after a stall.
_LEAP = 0.02
# The arm folds at its very end, so the furthest start is this share of the way there.
_SHORT_OF_FOLD = 0.995


@dataclass(frozen=True, eq=False)
class Approach:
    """To reach `rest` from the values `start` of the `given` states, at the time when the forecast is learnt."""

    rest: RestPoint
    forecast: Forecast
    given: Array
    start: Array

    def partly(self, share: float) -> Approach:
        """A problem between resting at the steady state, at share 0, and this one."""
        if share == 1:
            return self
        origin, normal = self.rest.unknowns[self.given, 0], self.rest.instant.exogenous
        # A state that keeps its sign moves by equal ratios, since a model is most curved near zero.
        ratio = self.start / np.where(np.abs(origin) > ZERO_AT_REST, origin, np.nan)
        start = np.where(ratio > 0, origin * np.abs(ratio) ** share, origin + share * (self.start - origin))
        forecast = self.forecast._replace(levels=normal + share * (self.forecast.levels - normal))
        return replace(self, start=start, forecast=forecast)


@dataclass(frozen=True, eq=False)
class Arm:
    """A solution on a mesh, with a column of unknowns for each point."""

    approach: Approach
    mesh: Mesh
    unknowns: Array
    max_residual: float = 0.0
    iterations: int = 0

    @cached_property
    def instants(self) -> Instants:
        return self.mesh.instants(self.approach.forecast, self.approach.rest.instant.parameters)

    @cached_property
    def rates(self) -> Array:
        system = self.approach.rest.system
        return canonical_values(system, self.unknowns, self.instants)[: system.differential]

    @cached_property
    def sizes(self) -> Array:
        """Of the states and costates."""
        size = np.abs(self.unknowns[: len(self.rates)])
        floor = _OF_UNIT * self.approach.rest.units.unknowns[: len(size), None]
        largest = np.repeat(size.max(axis=1, keepdims=True), size.shape[1], axis=1)
        # An error in a small seed grows with it, so what a state will later become does not excuse one.
        seeds = self.approach.given[np.abs(self.approach.start) > _ZERO_START * largest[self.approach.given, 0]]
        largest[seeds] = np.maximum.accumulate(size[seeds], axis=1)
        return np.maximum(size, np.maximum(_OF_LARGEST * largest, floor))

    @property
    def point(self) -> Array:
        """The unknowns as Newton sees them: in their units, and in the order of time."""
        return (self.unknowns.T / self.approach.rest.units.unknowns).ravel()

    def moved_to(self, root: Root) -> Arm:
        unknowns = (root.point.reshape(self.mesh.size, -1) * self.approach.rest.units.unknowns).T
        return Arm(self.approach, self.mesh, unknowns, root.max_residual, self.iterations + root.iterations)

    def instants_at(self, time: Array) -> Instants:
        return Instants(time, self.approach.forecast.at(time), self.instants.parameters)

    def interpolated(self, interval: Array, s: Array) -> Array:
        first = len(self.rates)
        cubic = self.mesh.hermite(self.unknowns[:first], self.rates, interval, s)
        # The other unknowns may have kinks, so they follow a straight line in each half of the interval.
        which_half = np.where(s > 0.5, 1, 0)
        half, share = self.mesh.left[interval] + which_half, 2 * s - which_half
        return np.vstack([cubic, self.unknowns[first:, half] * (1 - share) + self.unknowns[first:, half + 1] * share])

    def sample(self, time: Array) -> Array:
        """The unknowns at any times, with the algebraic equations and the bounds holding exactly."""
        rest = self.approach.rest
        return completed(rest.system, self.interpolated(*self.mesh.locate(time)), self.instants_at(time), rest.units)

    @cached_property
    def errors(self) -> Array:
        """On each interval, how far each half's change is from Simpson's rule on that half, relatively."""
        mesh, system = self.mesh, self.approach.rest.system
        halves = np.concatenate([mesh.left, mesh.left + 1])
        time = (mesh.time[halves] + mesh.time[halves + 1]) / 2
        try:
            between = self.sample(time)
        except NoConvergence:
            between = self.interpolated(*mesh.locate(time))
        rates = canonical_values(system, between, self.instants_at(time))[: system.differential]
        change = np.tile(mesh.widths, 2) / 12 * (self.rates[:, halves] + 4 * rates + self.rates[:, halves + 1])
        misfit = np.abs(np.diff(self.unknowns[: system.differential])[:, halves] - change) / self.sizes[:, halves]
        errors = np.nan_to_num(misfit, nan=1.0).reshape(-1, len(mesh.widths)).max(axis=0)
        return np.maximum(errors, self._timing_errors()) if system.model.timed else errors

    def _timing_errors(self) -> Array:
        """A short pulse in a function of t can fall between the points. In any row, it ends up in the rates."""
        mesh, system = self.mesh, self.approach.rest.system
        first, centre = len(self.rates), mesh.left + 1
        missed = missed_means(system.functions.values, self.unknowns, mesh, self.instants)
        slopes = np.nan_to_num(active_jacobians(system, self.unknowns[:, centre], self.instants.at(centre)), posinf=0)
        response = slopes[:, :first, first:] @ np.linalg.pinv(slopes[:, first:, first:], _SINGULAR)
        of_rates = missed[:first] + np.einsum("irc,ci->ri", np.abs(response), missed[first:])
        # A limit with slack moves no rate, but a pulse in it may use that slack up.
        slack = canonical_values(system, self.unknowns[:, centre], self.instants.at(centre))[system.inequalities]
        is_slack = self.unknowns[system.inequalities][:, centre] <= 0
        matters = missed[system.inequalities] > _PULSE_SHARE * np.abs(slack) + _PULSE_ROUNDING
        of_limits = np.where(is_slack & matters, _PULSE_ERROR, 0.0)
        return np.vstack([mesh.widths * of_rates / self.sizes[:, centre], of_limits]).max(axis=0)

    @property
    def gap(self) -> float:
        """How far from the steady state the last point is."""
        distance = np.abs(self.unknowns[:, -1:] - self.approach.rest.unknowns)[: len(self.rates)]
        return float((distance / self.sizes[:, -1:]).max())


@np.errstate(all="ignore")
def solve_arm(approach: Approach, tolerance: float, segments: int | None = None, patience: int = 4) -> Arm:
    """The path z(t) with dz/dt = f(z), the given states at their start, and U'(z(T) - z*) = 0.

    Homotopy carries the steady state to the start. The mesh is then refined until the relative error is below
    `tolerance`, and lengthened until z(T) is within CLOSING_GAP of z*. The arm's unknowns are (rows, points), and
    `patience` is how often to go on after a stall. The closing condition is that of Lentini and Keller (1980),
    "Boundary value problems on semi-infinite intervals and their numerical solution".
    """
    try:
        arm = _by_homotopy(approach, _graded_mesh(approach, segments), patience)
        for _ in range(_MOST_REFINEMENTS):
            if (arm.errors.max() <= tolerance and arm.gap <= CLOSING_GAP) or len(arm.errors) > _MOST_ARM_INTERVALS:
                break
            arm = _on_better_mesh(arm, tolerance, CLOSING_GAP)
    except NoConvergence as fault:
        raise SolveError(
            f"no path to the steady state {approach.rest.description} was found: {fault.reason}\n"
            "The start or the shock may lie beyond the reach of this steady state, or break a constraint."
        ) from None
    if arm.gap > CLOSING_GAP:
        raise SolveError(f"the path has not settled at the steady state by t = {arm.mesh.edges[-1]:.4g}")
    if arm.errors.max() > tolerance:
        raise SolveError(
            f"the error estimate is still {arm.errors.max():.1e} near t = {arm.mesh.edges[arm.errors.argmax()]:.6g}, "
            f"above the tolerance of {tolerance:g}"
        )
    return arm


@np.errstate(all="ignore")
def furthest_start(approach: Approach) -> Array:
    """How far towards the given start the stable arm reaches before it folds or ends."""
    try:
        _by_homotopy(approach, _graded_mesh(approach, None), patience=0)
    except HomotopyStalled as fault:
        return approach.partly(_SHORT_OF_FOLD * fault.reached).start
    except NoConvergence:
        return approach.partly(0).start
    return approach.start


def _graded_mesh(approach: Approach, segments: int | None) -> Mesh:
    """Segments that start short on both sides of each date and grow to the time scale of the slowest root."""
    rest, forecast = approach.rest, approach.forecast
    dates = np.append(forecast.learnt, forecast.dates)
    longest, shortest = 1 / rest.slowest_decay, _FIRST_SEGMENT / np.abs(rest.roots).max()
    close = max(dates[-1], rest.calm_from) + (_SPARE_TIME_SCALES - np.log(CLOSING_GAP)) * longest
    growing = np.geomspace(shortest, longest, int(3 * np.log(longest / shortest)))
    distances = np.cumsum(np.concatenate([[0], growing, longest * _SEGMENT_GROWTH ** np.arange(_MOST_GROWING)]))
    nodes = [dates, dates[-1] + distances[distances < close - dates[-1] - longest / 2], [close]]
    for earlier, later in zip(dates[:-1], dates[1:], strict=True):
        near = distances[distances < _FROM_EACH_DATE * (later - earlier)]
        nodes += [earlier + near, later - near]
    mesh = Mesh(np.unique(np.concatenate(nodes)), forecast.dates)
    return mesh.split(np.full(mesh.segments, math.ceil(segments / mesh.segments))) if segments else mesh


class _OutgrownMesh(Exception):
    """The path has become too steep for its mesh, which would soon lead the homotopy astray."""


def _by_homotopy(approach: Approach, mesh: Mesh, patience: int) -> Arm:
    """`patience` is how often to go on after a stall."""
    system = approach.rest.system
    arm = Arm(approach.partly(0), mesh, np.repeat(approach.rest.unknowns, mesh.size, axis=1))
    reached, cautious = 0.0, True

    def solve_at(origin: float, share: float, guess: Array) -> Root:
        nonlocal arm, reached
        target = 1.0 if share == 1 else origin + share * (1 - origin)
        nearer = approach.partly(target)
        # A cautious Newton does not leap to another branch, such as the one with negative consumption.
        root = newton(complementary_system(*_collocation_equations(nearer, arm.mesh)), guess, _NEWTON_STEPS, cautious)
        moved = replace(arm, approach=nearer).moved_to(root)
        if not cautious and not maximises(system, moved.unknowns, moved.instants).all():
            raise NoConvergence(Stop.NO_MAXIMUM, root.point, root.residual)
        arm, reached = moved, target
        if share < 1 and arm.errors.max() > _OUTGROWN_ERROR:
            raise _OutgrownMesh
        return root

    for _ in range(_MOST_RESTARTS):
        try:
            follow(partial(solve_at, reached), arm.point, 1.0)
            return _solved_from(arm)
        except _OutgrownMesh:
            pass
        except HomotopyStalled as fault:
            patience -= 1
            if patience < 0:
                raise HomotopyStalled(reached, fault) from None
            # Where a bound begins to bind, only a Newton with a line search may get across.
            cautious = not (cautious and len(system.inequalities))
            with suppress(NoConvergence):
                further = min(1.0, reached + _LEAP)
                arm, reached = _solved_from(replace(arm, approach=approach.partly(further))), further
        try:
            arm = _on_better_mesh(arm, _ROUGH_ERROR, _ROUGH_ERROR)
        except NoConvergence as fault:
            raise HomotopyStalled(reached, fault) from None
        if len(arm.mesh.widths) > _MOST_ARM_INTERVALS // 10:
            break
    raise HomotopyStalled(reached, NoConvergence(Stop.RUNAWAY, arm.unknowns, arm.rates))


def _on_better_mesh(arm: Arm, tolerance: float, gap: float) -> Arm:
    mesh = refined_mesh(arm.mesh, arm.errors, tolerance)
    if arm.gap > gap:
        scale, length = 1 / arm.approach.rest.slowest_decay, mesh.nodes[-1] - mesh.nodes[0]
        further = max((2 + np.log(arm.gap / gap)) * scale, length / 3)
        mesh = Mesh(np.append(mesh.nodes, mesh.nodes[-1] + np.linspace(0, further, 13)[1:]), mesh.jumps)
    return _solved_from(replace(arm, mesh=mesh, unknowns=arm.interpolated(*arm.mesh.locate_points(mesh))))


def _solved_from(guess: Arm) -> Arm:
    return guess.moved_to(solve_paired(*_collocation_equations(guess.approach, guess.mesh), guess.point))


def _collocation_equations(approach: Approach, mesh: Mesh) -> tuple[System, Pairs]:
    """The initial conditions, the collocation rows and the closing conditions, in the order that keeps them banded."""
    rest, given, system = approach.rest, approach.given, approach.rest.system
    first, width = system.differential, len(system.rows)
    instants, closing = mesh.instants(approach.forecast, rest.instant.parameters), rest.subspaces[1]
    rule = HermiteSimpson(mesh, first, width, width, system.functions.first_index)
    size, shift = mesh.size * width, len(closing)
    closing_rows, closing_columns = np.indices(closing.shape).reshape(2, -1)
    sparsity = Sparsity(
        np.concatenate([np.arange(len(given)), rule.rows - shift, size - shift + closing_rows]),
        np.concatenate([given, rule.columns, size - width + closing_columns]),
        size,
    )

    def residual(point: Array) -> Array:
        unknowns = point.reshape(mesh.size, width).T
        rows = rule.residuals(unknowns, canonical_values(system, unknowns, instants)).T.ravel()[first:]
        departure = unknowns[:first, -1] - rest.unknowns[:first, 0]
        return np.concatenate([unknowns[given, 0] - approach.start, rows, closing @ departure])

    def jacobian(point: Array) -> Matrix:
        slopes = evaluate_at(system.functions.first, point.reshape(mesh.size, width).T, instants)
        return Matrix(sparsity, np.concatenate([np.ones(len(given)), rule.jacobian(slopes), closing.ravel()]))

    numbers = np.arange(size).reshape(mesh.size, width)
    units, row_units = (np.tile(each, mesh.size) for each in rest.units)
    equations = in_units(System(residual, jacobian), units, np.roll(row_units, -shift))
    return equations, multiplier_pairs(system, numbers - shift, numbers)
