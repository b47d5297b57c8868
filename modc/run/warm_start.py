"""Guesses from the results of an earlier run, such as one with nearby parameters."""

from __future__ import annotations

from modc.core.evaluator import evaluator_of
from modc.numerics.arrays import Array
from modc.run.state import RunState


def steady_guess(state: RunState, level: Array) -> Array | None:
    """The level with the earlier run's first steady state in it. None if there is none."""
    earlier = state.request.start
    if earlier is None:
        return None
    found = [*earlier.steady_states, *(each.steady_state for each in earlier.stochastic if not each.loglinear)]
    if not found:
        return None
    evaluator, guess = evaluator_of(state.model), level.copy()
    for symbol, name in enumerate(state.model.endogenous):
        guess[symbol] = found[0].get(name, level[symbol])
    return evaluator.with_auxiliaries(guess)


def path_guess(state: RunState, table: Array, periods: int) -> Array | None:
    """The table with the earlier run's path in it, from period 1 on. None if that run has no such path."""
    earlier, number = state.request.start, len(state.results.paths)
    if earlier is None or number >= len(earlier.paths):
        return None
    first, guess = evaluator_of(state.model).lags, table.copy()
    for symbol, name in enumerate(state.model.endogenous):
        if name in earlier.paths[number].series:
            values = earlier.paths[number].series[name][1 : periods + 2]
            guess[symbol, first : first + len(values)] = values
    return guess
