"""The histogram that the policies of endless lives leave as it is."""

from __future__ import annotations

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.fixed_point import fixed_point
from modc.numerics.systems import NoConvergence
from modc.solvers.households.risk.histogram import Flow
from modc.solvers.households.risk.space import Lottery

# It has settled when a round of so many steps changes each mass by this share of the mean mass.
_STEPS, _CHANGE = 8, 1e-11
# After so many rounds for each grid it is cheaper to load SciPy and factor the matrix, which fills in more with two.
_ROUNDS = 120
# Inverse iteration with this shift, repeated so often, leaves nothing of any motion slower than a million periods.
_SHIFT, _REPEATS = 1e-10, 3


def stationary_histogram(flow: Flow, policies: Array, guess: Array | None, looseness: float) -> Array:
    """`looseness` multiplies the tolerance."""
    lottery, shape = flow.lottery(policies), policies.shape[1:]

    def with_the_shocks_shares(masses: Array) -> Array:
        # Extrapolation leaves rounding error of either sign where nobody lives.
        masses = np.maximum(masses.reshape(shape), np.finfo(float).tiny ** 0.5)
        return masses * (flow.space.shares[:, None] / masses.sum(axis=2, keepdims=True))

    def image_of(masses: Array) -> Array:
        histogram = masses.reshape(shape)
        for _ in range(_STEPS):
            histogram = flow.moved(histogram, lottery)
        return histogram.ravel()

    # Nobody may start at a point without a policy, since nobody could leave it.
    start = with_the_shocks_shares(
        np.where(np.isnan(policies).any(axis=0), 0.0, 1.0 if guess is None else guess)
    ).ravel()
    rounds = _ROUNDS * max(1, len(flow.space.grids)) ** 3
    try:
        masses = fixed_point(image_of, start, lambda masses: 1 / len(masses), looseness * _CHANGE, rounds)
    except NoConvergence:
        masses = _by_factoring(flow, lottery, start)
    return with_the_shocks_shares(masses)


def _by_factoring(flow: Flow, lottery: Lottery, masses: Array) -> Array:
    """For households that mix slowly, as they do with little risk or much patience."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    size, (shocks, points) = len(masses), flow.space.shape
    chances, corners = (
        np.array([np.broadcast_to(part, (1, shocks, points)) for part in parts]).ravel()
        for parts in (lottery.chances, lottery.corners)
    )
    saving = sparse.csc_matrix((chances, (corners, np.arange(len(corners)) % size)), (size, size))
    moving = sparse.kron(sparse.csc_matrix(flow.space.transition.T), sparse.identity(points)) @ saving
    factors = splu(sparse.csc_matrix((1 + _SHIFT) * sparse.identity(size) - moving))
    for _ in range(_REPEATS):
        masses = _SHIFT * factors.solve(masses)
    return masses
