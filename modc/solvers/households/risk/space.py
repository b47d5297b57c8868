"""The points at which households stand: every state of their shocks, with every point of their grids."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from modc.core.household_risk import Key
from modc.numerics.arrays import Array
from modc.numerics.markov import Chain


class Lottery(NamedTuple):
    """Each household's chances of the grid points around it, which keep its expected holdings.

    With k grids there are 2^k corners. The same weights interpolate a function of the grid points.
    """

    #: For each corner, positions in a flattened array, and the chances of them.
    corners: Sequence[Array]
    chances: Sequence[Array]

    def interpolate(self, table: Array) -> Array:
        parts = [chance * table.take(corner) for corner, chance in zip(self.corners, self.chances, strict=True)]
        total = reduce(np.add, parts)
        if np.isnan(total).any():
            # A corner that has no chance does not count, even if its value is infinite.
            total = np.where(np.array(self.chances) == 0, 0.0, parts).sum(axis=0)
        return total

    def scatter(self, mass: Array, points: int | None = None) -> Array:
        """Where the households of `mass` end up, on grids of as many `points` as its own unless that is given."""
        shape = (*mass.shape[:2], points or mass.shape[2])
        parts = (
            np.bincount(corner.ravel(), (chance * mass).ravel(), math.prod(shape))
            for corner, chance in zip(self.corners, self.chances, strict=True)
        )
        return reduce(np.add, parts).reshape(shape)


class Space:
    """Arrays over it have three axes: the age, the state of all shocks together, and the point of all grids together."""

    def __init__(self, chains: Mapping[str, Chain], grids: Mapping[str, Array]) -> None:
        self.chains, self.grids = chains, grids
        #: The shocks are independent of each other.
        self.transition: Array = reduce(np.kron, [np.ones((1, 1)), *(chain.transition for chain in chains.values())])
        self.shares: Array = reduce(np.kron, [np.ones(1), *(chain.shares for chain in chains.values())])
        self.shocks = _crossed({name: chain.values for name, chain in chains.items()}, (1, -1, 1))
        self.states = _crossed(grids, (1, 1, -1))
        self.shape = (len(self.shares), int(np.prod([len(grid) for grid in grids.values()])))

    @cached_property
    def arrival(self) -> dict[Key, Array]:
        """What a household knows of itself as a period begins."""
        shocks: dict[Key, Array] = {(name, 0): values for name, values in self.shocks.items()}
        return shocks | {(name, -1): values for name, values in self.states.items()}

    @cached_property
    def departure(self) -> dict[Key, Array]:
        """The same points, read as today's choice and tomorrow's shocks."""
        return {(name, (date or 0) + 1): values for (name, date), values in self.arrival.items()}

    def row_starts(self, ages: int) -> Array:
        """Where the points of each age and each state of the shocks begin in a flattened array."""
        return self.shape[1] * np.arange(ages * self.shape[0]).reshape(ages, -1, 1)

    def lottery(self, holdings: Sequence[Array], row_starts: Array, extrapolate: bool = False) -> Lottery:
        """For households with these holdings of each state. One beyond a grid goes to its end, unless `extrapolate`."""
        corners, chances = [row_starts], [np.ones(1)]
        stride = self.shape[1]
        for number, (grid, held) in enumerate(zip(self.grids.values(), holdings, strict=True)):
            stride //= len(grid)
            position = np.fmax(np.interp(held, grid, np.arange(len(grid), dtype=float)), 0.0)
            below = np.minimum(position.astype(np.intp), len(grid) - 2)
            upper = (held - grid.take(below)) / np.diff(grid).take(below) if extrapolate else position - below
            corners = [corner + (below * stride if stride > 1 else below) for corner in corners]
            corners += [corner + stride for corner in corners]
            sides = [1 - upper, upper]
            chances = [chance * side for side in sides for chance in chances] if number else sides
        return Lottery(corners, chances)

    def expected(self, tomorrow: Array) -> Array:
        """The mean over tomorrow's shocks, for each of today's."""
        mean = self.transition @ tomorrow
        if np.isnan(mean).any():
            # A state that cannot follow does not count, even if its value is infinite.
            for state, chances in enumerate(self.transition):
                mean[:, state] = chances[chances > 0] @ tomorrow[:, chances > 0]
        return mean

    def resampled(self, policies: Array, other: Space) -> Array:
        """Policies of shape (variables, ages, shocks, points), at the grid points of another space."""
        if other is self:
            return policies
        lottery = self.lottery(list(other.states.values()), self.row_starts(policies.shape[1]), extrapolate=True)
        return np.array([lottery.interpolate(policy) for policy in policies])

    def regridded(self, masses: Array, other: Space) -> Array:
        """A histogram of another space, moved to the grids of this one."""
        if other is self:
            return masses
        holdings = [np.broadcast_to(held, masses.shape) for held in other.states.values()]
        return self.lottery(holdings, self.row_starts(len(masses))).scatter(masses, self.shape[1])

    def with_grids(self, grids: Mapping[str, Array]) -> Space:
        return Space(self.chains, grids)

    def describe(self, shock: int, point: int) -> list[str]:
        """Such as ["e = 0.5", "a(-1) = 0"]."""
        words = [f"{name} = {values.flat[shock]:.4g}" for name, values in self.shocks.items()]
        return words + [f"{name}(-1) = {values.flat[point]:.4g}" for name, values in self.states.items()]


def _crossed(axes: Mapping[str, Array], shape: tuple[int, ...]) -> dict[str, Array]:
    """Every combination of the values, with the last name running fastest."""
    meshes = np.meshgrid(*axes.values(), indexing="ij")
    return {name: mesh.reshape(shape) for name, mesh in zip(axes, meshes, strict=True)}
