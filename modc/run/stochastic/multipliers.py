"""Dynare's names for a planner's multipliers."""

from __future__ import annotations

from modc.core.compiled_model import CompiledModel


def numbered_multipliers(model: CompiledModel) -> dict[str, str | None]:
    """For MULT_1 and so on: the shadow price of that equation, or None if the equation binds no choice and has none."""
    planner = model.equations.planner if model.equations else None
    if not planner:
        return {}
    # The first-order conditions follow the model's own equations.
    count = min(planner.conditions.values(), default=0)
    by_row = {row: name for name, row in planner.multipliers.items()}
    return {f"MULT_{row + 1}": by_row.get(row) for row in range(count)}


def in_own_names(model: CompiledModel, names: tuple[str, ...]) -> tuple[str, ...]:
    prices = numbered_multipliers(model)
    return tuple(dict.fromkeys(prices.get(name) or name for name in names))
