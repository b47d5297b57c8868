"""The time mesh, and the polynomials that carry values between its points."""

from __future__ import annotations

from typing import Any

import numpy as np

from modc.numerics.arrays import Array
from modc.solvers.continuous.forecast import Forecast
from modc.solvers.continuous.problem import Instants

# A point is moved this share of the way to its interval's centre, to tell on which side of a jump it is.
_NUDGE = 1e-6


class Mesh:
    """Segments between `nodes`, each cut into `steps` intervals. An interval has a point at each end and its centre.

    Neighbours share a point, except at one of the `jumps`: that date has two points, so that controls can jump.
    """

    def __init__(self, nodes: Array, jumps: Array, steps: int = 1) -> None:
        self.nodes, self.steps = nodes, steps
        self.jumps = jumps[(nodes[0] < jumps) & (jumps < nodes[-1])]
        self.edges = _subdivided(nodes, np.full(len(nodes) - 1, steps))
        self.widths = np.diff(self.edges)
        #: The first of each interval's three points.
        self.left = 2 * np.arange(len(self.widths)) + np.searchsorted(self.jumps, self.edges[:-1], side="right")
        self.size = int(self.left[-1]) + 3
        #: The later of each jump's two points.
        self.restarts = self.left[1:][np.diff(self.left) == 3]
        self.time = np.empty(self.size)
        self.time[self.left], self.time[self.left + 2] = self.edges[:-1], self.edges[1:]
        self.time[self.left + 1] = self.edges[:-1] + self.widths / 2
        #: An interval to which each point belongs.
        self.owner = np.searchsorted(self.left, np.arange(self.size), side="right") - 1

    @property
    def segments(self) -> int:
        return len(self.nodes) - 1

    def simpson_weights(self) -> Array:
        points = (self.left[:, None] + np.arange(3)).ravel()
        return np.bincount(points, np.outer(self.widths, [1 / 6, 4 / 6, 1 / 6]).ravel(), self.size)

    def instants(self, forecast: Forecast, parameters: Any) -> Instants:
        return Instants(self.time, forecast.at(self.time[self.left + 1])[:, self.owner], parameters)

    def split(self, pieces: Array) -> Mesh:
        """Each segment cut into so many equal pieces."""
        return Mesh(_subdivided(self.nodes, pieces), self.jumps, self.steps)

    def locate(self, time: Array) -> tuple[Array, Array]:
        """The interval that holds each time, and how far through it the time is. A node belongs to the later one."""
        interval = np.clip(np.searchsorted(self.edges, time, side="right") - 1, 0, len(self.widths) - 1)
        return interval, np.clip((time - self.edges[interval]) / self.widths[interval], 0, 1)

    def locate_points(self, other: Mesh) -> tuple[Array, Array]:
        """As `locate` for another mesh's points, with each of a jump's two points on its own side."""
        inward = other.time + _NUDGE * (other.time[other.left + 1][other.owner] - other.time)
        interval = self.locate(inward)[0]
        return interval, np.clip((other.time - self.edges[interval]) / self.widths[interval], 0, 1)

    def quadratic(self, values: Array, interval: Any, s: Any) -> Array:
        """The parabola through an interval's three points, at the fraction `s` of its width."""
        first, centre, last = (values[:, self.left[interval] + offset] for offset in range(3))
        return first * ((1 - s) * (1 - 2 * s)) + centre * (4 * s * (1 - s)) + last * (s * (2 * s - 1))

    def hermite(self, values: Array, rates: Array, interval: Any, s: Any) -> Array:
        """The cubic with the given values and rates at both ends of an interval."""
        left, width = self.left[interval], self.widths[interval]
        first, last = values[:, left], values[:, left + 2]
        bend = rates[:, left] * (1 - s) - rates[:, left + 2] * s
        return first + (last - first) * (s * s * (3 - 2 * s)) + bend * (width * s * (1 - s))

    def from_means(self, means: Array, interval: Array, s: Any) -> Array:
        """A function with the given mean over each interval: the slope of a quartic through its integral."""
        return self._smoothest_quartic(np.zeros((len(means), len(self.edges))), means, interval, s)[1]

    def through_edges(self, values: Array, interval: Array, s: Any) -> Array:
        """A quartic through the values at five edges around each interval."""
        at_edges = self.at_edges(values)
        return self._smoothest_quartic(at_edges, np.diff(at_edges) / self.widths, interval, s)[0]

    def at_edges(self, values: Array) -> Array:
        return values[:, np.append(self.left, self.size - 1)]

    def _smoothest_quartic(self, values: Array, secants: Array, interval: Array, s: Any) -> tuple[Array, Array]:
        """The value and the slope. With the smoothest stencil, a kink spoils only the interval that holds it."""
        edges, degree = self.edges, min(4, len(self.widths))
        differences = [values, secants]
        for order in range(2, degree + 1):
            differences.append(np.diff(differences[-1]) / (edges[order:] - edges[:-order]))
        candidates = np.clip(interval - np.arange(degree)[:, None], 0, len(edges) - 1 - degree)
        choice = np.abs(differences[-1])[:, candidates].argmin(axis=1)
        first = candidates[choice, np.arange(len(interval))]
        value, slope = np.zeros(first.shape), np.zeros(first.shape)
        for order in range(degree, -1, -1):
            distance = edges[interval] - edges[first + order] + s * self.widths[interval]
            slope = slope * distance + value
            value = value * distance + np.take_along_axis(differences[order], first, axis=1)
        return value, slope


def spread_nodes(dates: Array, segments: int, fewest: int = 1) -> Array:
    """About `segments` segments of like width, with a node on each date and at least `fewest` between two dates."""
    marks = np.round(segments * (dates - dates[0]) / (dates[-1] - dates[0])).astype(int)
    return _subdivided(dates, np.maximum(np.diff(marks), fewest))


def _subdivided(nodes: Array, pieces: Array) -> Array:
    segment = np.repeat(np.arange(len(pieces)), pieces)
    within = np.arange(len(segment)) - (np.cumsum(pieces) - pieces)[segment]
    return np.append(nodes[segment] + np.diff(nodes)[segment] * within / pieces[segment], nodes[-1])
