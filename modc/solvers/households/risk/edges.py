"""How much of each state lies at or beyond the ends of its grid, where the histogram cannot follow it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.households.risk.histogram import NEGLIGIBLE_MASS, Flow, finite_part


class Edge(NamedTuple):
    #: The share of the households that would pass the top of the grid, and their share of all that is held.
    households_at_top: float = 0.0
    held_at_top: float = 0.0
    #: What is chosen below the grid, next to all that is held, and the lowest such choice.
    short_at_bottom: float = 0.0
    lowest_choice: float = 0.0


Edges = dict[str, Edge]


def at_edges(flow: Flow, histogram: Array, policies: Array) -> Edges:
    # What is left at the last age needs no place on the grid, and what the newborn bring does.
    ages = slice(-1) if flow.setting.has_ages else slice(None)
    newborn = flow.newborn_holdings() if flow.setting.has_ages else {}
    edges = {}
    for state, grid in flow.space.grids.items():
        masses, chosen = histogram[ages], policies[flow.setting.rows[state], ages]
        if newborn and not grid[0] <= newborn[state].min() <= newborn[state].max() <= grid[-1]:
            masses, chosen = np.concatenate([histogram[:1], masses]), np.concatenate([newborn[state], chosen])
        edges[state] = _edge(masses, chosen, grid)
    return edges


def _edge(masses: Array, chosen: Array, grid: Array) -> Edge:
    above, below = chosen > grid[-1], chosen < grid[0]
    if not masses[above].any() and not masses[below].any():
        return Edge()
    held = np.vdot(masses, np.abs(finite_part(chosen))) or 1.0
    return Edge(
        households_at_top=masses[above].sum() / masses.sum(),
        held_at_top=masses[above] @ np.abs(chosen[above]) / held,
        short_at_bottom=masses[below] @ (grid[0] - chosen[below]) / held,
        lowest_choice=chosen[below & (masses > NEGLIGIBLE_MASS)].min(initial=grid[0]),
    )
