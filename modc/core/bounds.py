"""A model's bounds as complementarity conditions: each ties one equation to one bounded variable."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from modc.core.compiled_model import Pair
from modc.core.errors import ModelError, Place
from modc.core.evaluator import Evaluator
from modc.core.failures import Failure
from modc.numerics.arrays import Array
from modc.numerics.complementarity import Pairs
from modc.numerics.tolerances import ROUNDING_ERROR

# Beside multipliers below this, the rounding error of a binding constraint would look like slack.
_TINY_PRICE = 1e-6


@dataclass(eq=False)
class EmptyBounds(Failure):
    """A lower bound is above its upper one."""

    pair: Pair
    place: Place

    def error(self, place: Place) -> ModelError:
        return ModelError(f"no value satisfies {self.pair.text}", self.place)


def has_tags(evaluator: Evaluator) -> bool:
    """Whether an equation of the model itself has a complementarity condition, which Dynare heeds only on request."""
    return any(pair.is_tag for pair in evaluator.equations.pairs)


def limits_at(evaluator: Evaluator, level: Array) -> Array:
    """A row with the lower and the upper bound for each of the model's pairs."""
    bounds = evaluator.equations.bounds
    return np.array(bounds(level[evaluator.variable_count :]) if bounds else [], dtype=float).reshape(-1, 2)


def bound_pairs(evaluator: Evaluator, level: Array, sense: float, tagged: bool) -> Pairs | None:
    """The planner's constraints, and with `tagged` the tags too. `sense` is -1 if the planner minimises."""
    chosen = [index for index, pair in enumerate(evaluator.equations.pairs) if tagged or not pair.is_tag]
    if not chosen:
        return None
    pairs = [evaluator.equations.pairs[index] for index in chosen]
    lower, upper = limits_at(evaluator, level)[chosen].T
    for pair, low, high in zip(pairs, lower, upper, strict=True):
        if not low <= high:
            raise EmptyBounds(pair, evaluator.place_of(pair.row))

    planner = evaluator.equations.planner
    price_of = {row: evaluator.index[name] for name, row in planner.multipliers.items()} if planner else {}
    rows = np.array([pair.row for pair in pairs])
    unknowns = np.array([evaluator.index[pair.variable] for pair in pairs])
    multipliers = np.array([price_of.get(pair.row, -1) for pair in pairs])
    bounds_a_price = multipliers == unknowns
    signs = np.array([sense if pair.may_bound_a_loss else 1.0 for pair in pairs])
    largest_price = np.abs(level[list(price_of.values())]).max(initial=0)
    if 0 < largest_price < _TINY_PRICE and np.abs(level[: evaluator.size]).max() > 1:
        signs *= np.where(bounds_a_price, largest_price, 1 / largest_price)
    return Pairs(rows, unknowns, lower, upper, signs, np.where(bounds_a_price, -1, multipliers))


def held_on_bounds(evaluator: Evaluator, level: Array, pairs: Pairs | None) -> dict[int, int]:
    """For each row that is slack at `level`, the variable that is on its bound instead."""
    if pairs is None:
        return {}
    on_bound = (level[pairs.unknowns] == pairs.lower) | (level[pairs.unknowns] == pairs.upper)
    held = on_bound & (evaluator.static_residuals(level)[pairs.rows] != 0)
    return dict(zip(pairs.rows[held].tolist(), pairs.unknowns[held].tolist(), strict=True))


def broken_tags(evaluator: Evaluator, level: Array) -> list[Pair]:
    """The tagged conditions whose variable is beyond its bounds by more than rounding error."""
    broken = []
    for pair, (lower, upper) in zip(evaluator.equations.pairs, limits_at(evaluator, level), strict=True):
        value = level[evaluator.index[pair.variable]]
        if pair.is_tag and max(lower - value, value - upper) > ROUNDING_ERROR * max(abs(value), 1.0):
            broken.append(pair)
    return broken
