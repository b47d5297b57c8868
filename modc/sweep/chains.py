"""Groups points into short chains of neighbours. A chain is the unit of work, and of resuming.

The chains depend on the set of points alone, so neither their order nor the number of workers changes a result.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.tolerances import LEAST_UNIT
from modc.sweep.points import Point, Points

Chain = tuple[Point, ...]


def neighbour_chains(points: Points, longest: int) -> list[Chain]:
    by_name = np.argsort(points.names)
    distinct = sorted(set(points.values), key=lambda point: [point[column] for column in by_name])
    places = np.array(distinct)[:, by_name]
    places = places / np.maximum(np.abs(places).max(axis=0), LEAST_UNIT)
    places = places / np.maximum(np.ptp(places, axis=0), LEAST_UNIT)
    return [
        tuple(distinct[member] for member in _walk(places, sorted(cell.tolist())))
        for cell in _cells(places, np.arange(len(distinct)), longest)
    ]


def _cells(places: Array, members: Array, largest: int) -> Iterator[Array]:
    """Halves the set across its widest direction until the parts are small enough."""
    if len(members) <= largest:
        yield members
        return
    along = places[members, np.ptp(places[members], axis=0).argmax()]
    for half in np.array_split(members[np.argsort(along, kind="stable")], 2):
        yield from _cells(places, half, largest)


def _walk(places: Array, members: list[int]) -> list[int]:
    """From the first member, always on to the nearest that is left."""
    route = [members.pop(0)]
    while members:
        route.append(members.pop(np.square(places[members] - places[route[-1]]).sum(axis=1).argmin()))
    return route
