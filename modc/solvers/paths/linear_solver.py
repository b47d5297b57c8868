"""Picks the linear solver for a stacked Jacobian by its structure.

The matrix is block banded. A narrow band is factored by LAPACK, a wide and sparse one by SuperLU, and a large model
that ends at a steady state goes to GMRES. One with terminal conditions keeps one sparse order for all its Jacobians.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from modc.core.evaluator import Evaluator
from modc.core.linearisation import first_order_form
from modc.numerics.newton import finite_jacobian
from modc.solvers.paths.stacked_system import PathProblem, Stack

# From this many variables, a factorisation of the band costs more than GMRES with its preconditioner.
ITERATIVE_FROM = 50


def stacked_layout(evaluator: Evaluator, periods: int, method: str | None) -> Stack:
    """The last layout is kept, since a sweep or a scenario asks for it again."""
    key = (periods, None if method == "gmres" else method)
    if key not in evaluator.layouts:
        evaluator.layouts.clear()
        evaluator.layouts[key] = Stack(evaluator, *key)
    return evaluator.layouts[key]


def choose_linear_solver(problem: PathProblem, method: str | None) -> None:
    """`method` is the user's choice, if there is one."""
    stack, evaluator = problem.stack, problem.stack.evaluator
    iterative = method == "gmres" or (not method and evaluator.size >= ITERATIVE_FROM and stack.periods >= 20)
    stack.sparsity.iterative = None
    if iterative and not len(stack.closed):
        _try_gmres_first(problem)
    if problem.is_large_and_closed:
        _prefer_sparse_factors(problem)


def linear_solver_name(stack: Stack) -> str:
    iterative = stack.sparsity.iterative
    return "GMRES" if iterative and iterative.solves else f"{stack.sparsity.method} LU"


def _try_gmres_first(problem: PathProblem) -> None:
    from modc.solvers.paths.iterative import SteadyGmres, has_tiny_units

    stack, evaluator = problem.stack, problem.stack.evaluator
    if not has_tiny_units(evaluator, problem.level):
        linearise = partial(first_order_form, evaluator, problem.level, problem.period_pairs)
        stack.sparsity.iterative = SteadyGmres(linearise, stack.periods, stack.swapped)


@np.errstate(all="ignore")
def _prefer_sparse_factors(problem: PathProblem) -> None:
    """SuperLU beats the banded solver when its factors fill only a small part of the band."""
    sparsity = problem.stack.sparsity
    if sparsity.ordered or sparsity.forced_method:
        return
    ordered = sparsity.keep_an_order(problem.stack.evaluator.size)
    ordered.factor(finite_jacobian(problem.system, problem.guess).equilibrated().values)
    if 0 < ordered.fill < sum(sparsity.bandwidths) * sparsity.size / 4:
        sparsity.method = "sparse"
    elif sparsity.method == "sparse":
        sparsity.ordered = None
