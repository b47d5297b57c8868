"""What stands behind Newton: a trust region, and a system taken block by block. Both only propose a point.

The first minimises |F(x)|^2 by SciPy's trust-region method. The second permutes the Jacobian to block-triangular
form, after Dulmage and Mendelsohn, and solves each block given the earlier ones.
"""

from __future__ import annotations

import warnings
from contextlib import suppress

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.direct import DENSE_LIMIT
from modc.numerics.linear import Matrix
from modc.numerics.newton import newton
from modc.numerics.sparsity import Sparsity
from modc.numerics.systems import NoConvergence, Stop, System, finite_jacobian

# SciPy is to stop only when it cannot move, since a flat stretch may still lead to the root.
_LEAST_GRADIENT, _LEAST_STEP = 1e-15, 1e-12


class BlockUnsolved(NoConvergence):
    """The blocks before this one are solved, so its residuals alone show where the trouble is."""


def trust_region(system: System, guess: Array) -> Array:
    """A local minimum of |F(x)|^2, from a `guess` of shape (n,)."""
    from scipy.optimize import least_squares

    def jacobian(point: Array) -> Array:
        matrix = finite_jacobian(system, point)
        return matrix.dense() if len(point) <= DENSE_LIMIT else matrix.sparse()

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            limit = 400 if len(guess) <= 100 else 80
            return least_squares(
                system.residual, guess, jacobian, x_scale="jac", gtol=_LEAST_GRADIENT, xtol=_LEAST_STEP, max_nfev=limit
            ).x
    except (ValueError, np.linalg.LinAlgError):
        raise NoConvergence(Stop.TRUST_REGION_FAILS, guess, system.residual(guess), guess) from None


def block_order(sparsity: Sparsity) -> list[list[tuple[Array, Array]]]:
    """The block-triangular form, as stages: each block (rows, unknowns) needs only the stages before its own."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components, maximum_bipartite_matching

    size = sparsity.size
    incidence = csr_matrix((np.ones(len(sparsity.rows)), (sparsity.rows, sparsity.columns)), shape=(size, size))
    row_of = maximum_bipartite_matching(incidence, "row")
    if (row_of < 0).any():
        return [[(np.arange(size), np.arange(size))]]
    needs = incidence[row_of].tocoo()
    count, block = connected_components(needs, connection="strong")
    user, used = block[needs.row], block[needs.col]
    user, used = user[user != used], used[user != used]
    stage = np.zeros(count, dtype=int)
    while (stage[user] <= stage[used]).any():
        np.maximum.at(stage, user, stage[used] + 1)
    members = np.split(np.argsort(block, kind="stable"), np.bincount(block).cumsum()[:-1])
    return [[(row_of[members[b]], members[b]) for b in np.flatnonzero(stage == s)] for s in range(stage.max() + 1)]


def solve_by_blocks(system: System, guess: Array) -> Array:
    """A root, from a `guess` of shape (n,). The blocks of one stage are first tried together."""
    point = guess.copy()
    sparsity = system.jacobian(guess).sparsity
    for blocks in block_order(sparsity):
        rows, unknowns = (np.concatenate(parts) for parts in zip(*blocks, strict=True))
        if len(blocks) > 1:
            with suppress(NoConvergence):
                point[unknowns] = newton(part_of(system, sparsity, point, rows, unknowns), point[unknowns], 20).point
                continue
        for rows, unknowns in blocks:
            try:
                point[unknowns] = _solve_block(part_of(system, sparsity, point, rows, unknowns), point[unknowns])
            except NoConvergence as fault:
                if len(rows) == len(point):
                    raise
                residual, point[unknowns] = np.zeros_like(point), fault.point
                residual[rows] = fault.residual
                raise BlockUnsolved(fault.stop, point, residual, None, fault.iterations) from None
    return point


def _solve_block(system: System, guess: Array) -> Array:
    if not np.isfinite(system.residual(guess)).all():
        guess = np.where(guess == 0, 1.0, guess)
    with suppress(NoConvergence):
        return newton(system, guess, 30).point
    return newton(system, trust_region(system, guess), 30).point


def part_of(system: System, sparsity: Sparsity, fixed: Array, rows: Array, unknowns: Array) -> System:
    """Some rows as a system in some unknowns, with the others as in `fixed`."""
    row_position, column_position = np.full((2, sparsity.size), -1)
    row_position[rows] = column_position[unknowns] = np.arange(len(rows))
    entry_rows, entry_columns = row_position[sparsity.rows], column_position[sparsity.columns]
    inside = (entry_rows >= 0) & (entry_columns >= 0)
    own = Sparsity(entry_rows[inside], entry_columns[inside], len(rows))

    def whole(point: Array) -> Array:
        full = fixed.copy()
        full[unknowns] = point
        return full

    return System(
        lambda point: system.residual(whole(point))[rows],
        lambda point: Matrix(own, system.jacobian(whole(point)).values[inside]),
    )
