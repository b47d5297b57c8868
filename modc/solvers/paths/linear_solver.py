"""Picks the linear solver for a stacked Jacobian by its structure.

The matrix is block banded. A narrow band is factored by LAPACK, a wide and sparse one by SuperLU, and a large model
that ends at a steady state goes to GMRES. One with terminal conditions keeps one sparse order for all its Jacobians.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from modc.core.bounds import held_on_bounds
from modc.core.linearisation import without_shocks
from modc.numerics.direct import Factorisation
from modc.numerics.linear import IterativeSolver, Workspace
from modc.numerics.sparse_lu import OrderedLU
from modc.numerics.systems import finite_jacobian
from modc.solvers.paths.stacked_system import PosedPath

#: From this many variables, and periods, a factorisation of the band costs more than GMRES with its preconditioner.
ITERATIVE_FROM, _ITERATIVE_PERIODS = 50, 20
# With this many numbers in the band, a factorisation can take minutes.
_SLOW_BAND = 300_000_000
# SuperLU beats the banded solver when its factors fill less than this share of the band.
_SPARSE_SHARE = 0.25


def choose_workspace(path: PosedPath, choice: str | None) -> Workspace:
    """`choice` is the option linear_solver: "dense", "banded", "sparse" or "gmres"."""
    stack = path.stack
    if choice and choice != "gmres":
        return Workspace(forced=Factorisation(choice))
    if len(stack.closed):
        return Workspace(ordered=_sparse_order(path) if stack.is_large_and_closed else None)
    is_large = stack.evaluator.size >= ITERATIVE_FROM and stack.periods >= _ITERATIVE_PERIODS
    return Workspace(iterative=_gmres(path) if choice or is_large else None)


def linear_solver_name(path: PosedPath) -> str:
    iterative = path.workspace.iterative
    return "GMRES" if iterative and iterative.solves else f"{path.workspace.factorisation(path.stack.sparsity)} LU"


def is_slow_to_factor(path: PosedPath) -> bool:
    sparsity = path.stack.sparsity
    is_sparse = path.workspace.factorisation(sparsity) is Factorisation.SPARSE
    return is_sparse and sum(sparsity.bandwidths) * sparsity.size > _SLOW_BAND


def _gmres(path: PosedPath) -> IterativeSolver | None:
    from modc.solvers.paths.iterative import SteadyGmres, has_tiny_units

    stack, evaluator = path.stack, path.stack.evaluator
    if has_tiny_units(evaluator, path.level):
        return None
    held = held_on_bounds(evaluator, path.level, path.period_pairs)
    return SteadyGmres(partial(without_shocks, evaluator, path.level, held), stack.periods, stack.swapped)


@np.errstate(all="ignore")
def _sparse_order(path: PosedPath) -> OrderedLU | None:
    sparsity = path.stack.sparsity
    ordered = OrderedLU(sparsity, block=path.stack.evaluator.size)
    ordered.factor(finite_jacobian(path.system, path.guess).equilibrated().values)
    return ordered if 0 < ordered.fill < _SPARSE_SHARE * sum(sparsity.bandwidths) * sparsity.size else None
