"""A model's bounds as complementarity conditions: each ties one equation to one bounded variable."""

from __future__ import annotations

import numpy as np

from modc.core.errors import ModelError
from modc.core.evaluator import Evaluator
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs


def bound_pairs(evaluator: Evaluator, level: Array, sense: float, tagged: bool) -> Pairs | None:
    """The planner's constraints, and with `tagged` the mcp tags too. `sense` is -1 if the planner minimises."""
    equations = evaluator.equations
    chosen = [index for index, pair in enumerate(equations.pairs) if tagged or pair.origin != "tag"]
    if not chosen or not equations.bounds:
        return None
    pairs = [equations.pairs[index] for index in chosen]
    lower, upper = np.array(equations.bounds(level[evaluator.variable_count :]), dtype=float)[chosen].T
    for pair, low, high in zip(pairs, lower, upper, strict=True):
        if not low <= high:
            raise ModelError(f"no value satisfies {pair.text}", evaluator.model.place(equations.rows[pair.row].at))
    signs = np.array([sense if pair.origin == "ramsey_constraints" else 1.0 for pair in pairs])
    unknowns = np.array([evaluator.index[pair.variable] for pair in pairs])
    priced = {row: name for name, row in equations.planner.multipliers.items()} if equations.planner else {}
    multipliers = np.array([evaluator.index.get(priced.get(pair.row, ""), -1) for pair in pairs])
    rows = np.array([pair.row for pair in pairs])
    prices = np.abs(level[[evaluator.index[name] for name in priced.values()]]).max(initial=0)
    if 0 < prices < 1e-6 and np.abs(level[: evaluator.size]).max() > 1:
        # Beside such multipliers, the rounding error of a binding constraint would look like slack.
        signs *= np.where(multipliers == unknowns, prices, 1 / prices)
    return Pairs(rows, unknowns, lower, upper, signs, np.where(multipliers == unknowns, -1, multipliers))
