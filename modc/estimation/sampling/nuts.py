"""The No-U-Turn sampler: Hamiltonian Monte Carlo that chooses the length of each trajectory.

It moves in free coordinates q. With a metric L L', a momentum p is standard normal, the energy is p'p / 2 - log density,
and a leapfrog step moves q by its size times L p. A trajectory doubles, forwards or backwards at random, until it turns
back on itself, and the draw is one of its points, chosen by their densities. See Hoffman and Gelman, "The No-U-Turn
sampler", and for this form of it Betancourt, "A conceptual introduction to Hamiltonian Monte Carlo", appendix A.

A doubling that leaves the region in which the model has a solution is thrown away, and ends the trajectory. The draws
still follow the posterior, since the same holds for the trajectory run backwards. That is counted as meeting the edge.
A divergence is another matter: the energy has jumped, so the steps are too long for some part of the posterior.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from modc.estimation.posterior import Posterior
from modc.estimation.sampling.chain import Chain
from modc.estimation.sampling.free_space import FreeSpace
from modc.estimation.sampling.nuts_tuning import start_tuning, tune
from modc.numerics.arrays import Array

#: The mean probability of acceptance that the size of the steps is tuned to, and the most doublings of a trajectory.
DEFAULT_ACCEPTANCE, DEFAULT_DEPTH = 0.8, 10
# It tunes for as long as draws are dropped, within these limits.
_LEAST_TUNING, _MOST_TUNING = 300, 1000
# A trajectory diverges if its energy rises by this much.
_DIVERGENT = 1000.0
# A typical trajectory costs so many values of the posterior.
_TYPICAL_COST = 25.0


class _Position(NamedTuple):
    free: Array
    log_posterior: float
    #: Of the free coordinates. It is minus infinity beyond the edge.
    log_density: float
    gradient: Array


class _Phase(NamedTuple):
    position: _Position
    momentum: Array


class _Tree(NamedTuple):
    """A stretch of trajectory, with its ends in the order in which it was built."""

    first: _Phase
    last: _Phase
    momentum_sum: Array
    #: The log of the sum of its points' densities, and a point that is drawn by those.
    log_weight: float
    chosen: _Position


@dataclass(frozen=True)
class Nuts:
    name: ClassVar[str] = "nuts"

    wanted_acceptance: float = DEFAULT_ACCEPTANCE
    most_doublings: int = DEFAULT_DEPTH

    def tuning_steps(self, dropped: int) -> int:
        return min(max(dropped, _LEAST_TUNING), _MOST_TUNING)

    def evaluations(self, size: int) -> float:
        return _TYPICAL_COST

    def prepare(self, posterior: Posterior, chain: Chain, center: Array, covariance: Array) -> None:
        space = FreeSpace(posterior)
        chain.memory = start_tuning(space.covariance_of(center, covariance)) | {"free": space.of(chain.point)}

    def moves(self, posterior: Posterior, chain: Chain) -> Iterator[None]:
        space, memory = FreeSpace(posterior), chain.memory
        here = _position_at(posterior, space, memory["free"])
        while True:
            trajectory = _Trajectory(posterior, space, chain, here)
            here = trajectory.draw(self.most_doublings)
            memory["free"], chain.point, chain.log_posterior = here.free, space.point(here.free), here.log_posterior
            acceptance = trajectory.acceptance_sum / trajectory.leapfrogs
            if chain.is_tuning:
                tune(chain, here.free, here.gradient, acceptance - self.wanted_acceptance)
            chain.tally(acceptance=acceptance, gradients=trajectory.leapfrogs, **trajectory.ending)
            yield


def _position_at(posterior: Posterior, space: FreeSpace, free: Array) -> _Position:
    height = posterior.height(space.point(free), with_gradient=True)
    log_density = height.log_posterior + float(space.log_volume(free))
    gradient = height.gradient() * space.slopes(free) + space.bends(free)
    if not (math.isfinite(log_density) and np.isfinite(gradient).all()):
        log_density = -math.inf
    return _Position(free, height.log_posterior, log_density, gradient)


class _Trajectory:
    def __init__(self, posterior: Posterior, space: FreeSpace, chain: Chain, start: _Position) -> None:
        self._posterior, self._space, self._generator = posterior, space, chain.generator
        self._factor, self._step_size = chain.memory["factor"], chain.memory["step_size"]
        self._start = _Phase(start, self._generator.standard_normal(len(start.free)))
        self.leapfrogs, self.acceptance_sum = 0, 0.0
        #: A count of 1 for the reason why it ended, unless that was a U-turn.
        self.ending: dict[str, float] = {}

    def draw(self, most_doublings: int) -> _Position:
        start, step = self._start, self._step_size
        tree = _Tree(start, start, start.momentum, 0.0, start.position)
        for depth in range(most_doublings):
            if self._generator.random() < 1 / 2:
                tree, step = tree._replace(first=tree.last, last=tree.first), -step
            addition = self._tree(tree.last, step, depth)
            if addition is None:
                return tree.chosen
            has_turned = _has_turned(tree, addition)
            # The new half is favoured, which takes the draw further from the start.
            tree = self._joined(tree, addition, against=tree.log_weight)
            if has_turned:
                return tree.chosen
        self.ending = {"cut_short": 1}
        return tree.chosen

    def _tree(self, end: _Phase, step: float, depth: int) -> _Tree | None:
        """The 2^depth points after `end`. None if they turn back, diverge or cross the edge."""
        if depth == 0:
            return self._leaf(end, step)
        inner = self._tree(end, step, depth - 1)
        if inner is None:
            return None
        outer = self._tree(inner.last, step, depth - 1)
        if outer is None or _has_turned(inner, outer):
            return None
        return self._joined(inner, outer, against=np.logaddexp(inner.log_weight, outer.log_weight))

    def _joined(self, inner: _Tree, outer: _Tree, against: float) -> _Tree:
        takes_outer = -self._generator.standard_exponential() < outer.log_weight - against
        return _Tree(
            first=inner.first,
            last=outer.last,
            momentum_sum=inner.momentum_sum + outer.momentum_sum,
            log_weight=float(np.logaddexp(inner.log_weight, outer.log_weight)),
            chosen=outer.chosen if takes_outer else inner.chosen,
        )

    def _leaf(self, end: _Phase, step: float) -> _Tree | None:
        momentum = end.momentum + step / 2 * (end.position.gradient @ self._factor)
        position = _position_at(self._posterior, self._space, end.position.free + step * (self._factor @ momentum))
        self.leapfrogs += 1
        if position.log_density == -math.inf:
            self.ending = {"edges": 1}
            return None
        phase = _Phase(position, momentum + step / 2 * (position.gradient @ self._factor))
        rise = _energy(phase) - _energy(self._start)
        if not rise < _DIVERGENT:
            self.ending = {"divergences": 1}
            return None
        self.acceptance_sum += math.exp(min(0.0, -rise))
        return _Tree(phase, phase, phase.momentum, -rise, position)


def _energy(phase: _Phase) -> float:
    return float(phase.momentum @ phase.momentum / 2 - phase.position.log_density)


def _has_turned(inner: _Tree, outer: _Tree) -> bool:
    """Either over both together, or over one of them and the nearest point of the other."""
    spans = (
        (inner.first, outer.last, inner.momentum_sum + outer.momentum_sum),
        (inner.first, outer.first, inner.momentum_sum + outer.first.momentum),
        (inner.last, outer.last, inner.last.momentum + outer.momentum_sum),
    )
    return any(one.momentum @ total <= 0 or other.momentum @ total <= 0 for one, other, total in spans)
