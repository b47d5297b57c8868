"""A run, with the derivatives of its results by some parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError, ModelError, Place
from modc.core.results import ByName, Path, Run, Scenario
from modc.numerics.tolerances import ROUNDED_ZERO
from modc.run.analysis.differences import BaseRun, stencil
from modc.run.analysis.sampling import values_at
from modc.run.runner import checked_parameters, run_model, with_results
from modc.run.state import Given, RunState
from modc.run.tape import Tape

# A result jumps if it is off the line through its neighbours by this share of its size, which is above the solver's error.
_DISCRETE_BEND, _CONTINUOUS_BEND = 1e-5, 1e-3
_MANY_TIMES = 0.2


def run_with_sensitivities(
    model: CompiledModel,
    parameters: Mapping[str, float] | None,
    scenarios: Iterable[str] | None,
    names: Sequence[str],
    seed: int | None = None,
    announce: Callable[[str], None] | None = None,
    starts: Mapping[str, Scenario] | None = None,
    finished: Callable[[RunState], None] = lambda _: None,
    given: Given | None = None,
) -> Run:
    checked_parameters(model, dict.fromkeys(names, 0.0))
    states: list[RunState] = []
    tapes = {name: Tape() for name in model.scenarios}
    run = run_model(
        model,
        parameters,
        scenarios,
        seed=seed,
        announce=announce,
        tapes=tapes,
        starts=starts,
        finished=states.append,
        given=given,
    )
    for state in states:
        finished(state)
    try:
        for state in states:
            base = BaseRun(state, tapes[state.results.name], {key: hint.point for key, hint in state.solutions.items()})
            for name in dict.fromkeys(names):
                if announce:
                    announce(f"{state.results.name}, with {name} moved")
                _attach(state, name, [(weight, moved.results) for weight, moved in stencil(base, name)])
    except ModcError as error:
        raise with_results(error, run) from None
    return run


def _attach(state: RunState, name: str, runs: list[tuple[float, Scenario]]) -> None:
    base, weights = state.results, [weight for weight, _ in runs]
    own = _numbers(base, base)
    if any(_shape(results) != _shape(base) for _, results in runs):
        raise ModelError(f"a small change in '{name}' changes which commands are run", Place(state.model.file))
    moved = [_numbers(results, base) for _, results in runs]
    if jump := _first_jump(own, moved[:2], len(runs) == 2, bool(state.model.continuous)):
        raise ModelError(
            f"there is no derivative by '{name}': {jump} jumps when it is set to {base.parameters[name]:g} or near it\n"
            "If the file gives it more than one value, as --set does not, move the others to parameters of their own.",
            Place(state.model.file),
        )
    slopes = _weighted(weights, moved)
    for path, of_path in zip(base.paths, slopes.pop("paths"), strict=True):
        path.sensitivities[name] = of_path
    base.sensitivities[name] = slopes


def _shape(results: Scenario) -> Any:
    lengths = [0 if path.continuous else len(path.time) for path in results.paths]
    return lengths, len(results.steady_states), len(results.stochastic)


def _numbers(results: Scenario, base: Scenario) -> dict[str, Any]:
    """All that has a derivative, on the base run's times."""

    def of_path(path: Path, like: Path) -> dict[str, Any]:
        tables = {"series": like.series, "exogenous": like.exogenous}
        numbers = {
            kind: ByName((name, values_at(path, name, like.time)) for name in names) for kind, names in tables.items()
        }
        return numbers | {"objective": path.objective}

    return {
        "parameters": results.parameters,
        "steady_states": results.steady_states,
        "paths": list(map(of_path, results.paths, base.paths)),
        "stochastic": [
            {
                "irfs": each.irfs,
                "moments": {name: part for name, part in each.moments.items() if isinstance(part, dict)},
            }
            for each in results.stochastic
        ],
    }


def _weighted(weights: list[float], trees: list[Any]) -> Any:
    first = trees[0]
    if isinstance(first, dict):
        shared = [key for key in first if all(key in tree for tree in trees)]
        return ByName((key, _weighted(weights, [tree[key] for tree in trees])) for key in shared)
    if isinstance(first, list):
        return [_weighted(weights, list(items)) for items in zip(*trees, strict=True)]
    if any(tree is None for tree in trees):
        return None
    # Differences first, so that what does not move has a derivative of exactly zero.
    return sum(weight * (tree - first) for weight, tree in zip(weights, trees, strict=True)) + 0.0


def _first_jump(own: dict[str, Any], moved: list[dict[str, Any]], central: bool, continuous: bool) -> str:
    """The name of a result whose neighbours do not lie on a line through it."""
    tolerance = _CONTINUOUS_BEND if continuous else _DISCRETE_BEND
    pairs = list(zip(own["steady_states"], *(each["steady_states"] for each in moved), strict=True))
    pairs += [
        tuple(path["series"] for path in paths)
        for paths in zip(own["paths"], *(each["paths"] for each in moved), strict=True)
    ]
    for middle, one, other in pairs:
        values, first, second = (
            np.array(list(table.values())).reshape(len(middle), -1) for table in (middle, one, other)
        )
        line = (first + second) / 2 if central else 2 * first - second
        off = (
            np.abs(line - values)
            > tolerance * np.abs(values).max(axis=1, keepdims=True) + np.abs(first - second) + ROUNDED_ZERO
        )
        # In continuous time a bang-bang control moves its switch, so only a jump at many times counts.
        jumping = np.flatnonzero(off.mean(axis=1) > (_MANY_TIMES if continuous else 0))
        if len(jumping):
            return list(middle)[jumping[0]]
    return ""
