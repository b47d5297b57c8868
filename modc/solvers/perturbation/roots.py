"""The eigenvalues of a model at its steady state, as `check` shows them."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from modc.core.evaluator import Evaluator
from modc.core.linearisation import without_shocks
from modc.numerics.arrays import Array
from modc.solvers.perturbation.failures import NoDerivative, SingularModel, TooManyVariables
from modc.solvers.perturbation.stability import Decomposition, decompose

# The time for the eigenvalues grows with the cube of this.
MAX_VARIABLES = 3000


def roots_at(evaluator: Evaluator, level: Array, held: Mapping[int, int], threshold: float) -> Decomposition:
    """Raises a Failure. `held` gives, for each row that is slack, the variable that stays on its bound instead."""
    form = without_shocks(evaluator, level, held)
    if form.size > MAX_VARIABLES:
        raise TooManyVariables(form.size, MAX_VARIABLES, "check")
    broken = form.rows[~np.isfinite(form.values)]
    if len(broken):
        raise NoDerivative(evaluator, broken[0], 1)
    try:
        return decompose(form, level[: evaluator.size], threshold)
    except (np.linalg.LinAlgError, ValueError):
        raise SingularModel(evaluator, level) from None
