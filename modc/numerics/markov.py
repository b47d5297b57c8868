"""Finite Markov chains."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from modc.numerics.arrays import Array

# Squaring a transition matrix this often looks 2^60 periods ahead, which is the long run for any chain.
_SQUARINGS = 60


class Chain(NamedTuple):
    values: Array
    #: Row i holds the chances of each state tomorrow, from state i today.
    transition: Array
    #: The share of each state in the long run.
    shares: Array


def rouwenhorst(persistence: float, deviation: float, count: int) -> Chain:
    """A chain with mean 1 whose logarithm has this autocorrelation and this standard deviation.

    The state is the number of heads among `count` - 1 coins, each of which keeps its side with the chance
    (1 + persistence)/2. See Kopecky and Suen (2010), "Finite state Markov-chain approximations to highly persistent
    processes".
    """
    coins, keeps = count - 1, (1 + persistence) / 2
    transition = np.array(
        [np.convolve(_binomial(heads, keeps), _binomial(coins - heads, 1 - keeps)) for heads in range(count)]
    )
    shares = _binomial(coins, 0.5)
    values = np.exp(deviation * math.sqrt(coins) * np.linspace(-1, 1, count))
    return Chain(values / (shares @ values), transition, shares)


def _binomial(trials: int, chance: float) -> Array:
    chances = np.ones(1)
    for _ in range(trials):
        chances = np.convolve(chances, [1 - chance, chance])
    return chances


def long_run_shares(transition: Array, start: Array | None = None) -> Array:
    """The stationary distribution. Where some states never meet, `start` divides the mass, by default evenly."""
    count = len(transition)
    # Staying put half the time leaves the answer as it is, and stops a periodic chain from cycling.
    ahead = (transition + np.eye(count)) / 2
    for _ in range(_SQUARINGS):
        ahead = ahead @ ahead
        ahead /= ahead.sum(axis=1, keepdims=True)
    return ahead.mean(axis=0) if start is None else start @ ahead
