"""The parameters with which a file comes nearest its targets.

It minimises the sum of weight*(reached - wanted)^2 within bounds, by SciPy's trust-region reflective method over the
runs' derivatives. What the targets leave undetermined is the null space of those derivatives.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError, ModelError, Place, SolveError, listing
from modc.core.results import Run
from modc.numerics.arrays import Array
from modc.numerics.tolerances import LEAST_UNIT
from modc.run.analysis.differences import BaseRun, base_run, stencil
from modc.run.analysis.targets import Observations, Outcome, outcome_of
from modc.run.runner import checked_parameters, checked_scenarios, run_model, with_results
from modc.run.state import RunState

MOST_TRIALS = 200


class _Accuracy(NamedTuple):
    """As shares. They follow from the error of a run, which an adaptive mesh makes larger."""

    #: The search ends at a change below this.
    step: float
    #: A slope below this is noise.
    slope: float
    #: A target that is missed by less is met.
    target: float


_DISCRETE, _CONTINUOUS = _Accuracy(1e-11, 1e-6, 1e-6), _Accuracy(1e-7, 1e-3, 1e-4)
# The search starts this share inside its bounds, and a result within it of one is at that bound.
_BOUND_MARGIN = 1e-6
# A parameter that starts below the first of these has no size of its own, and is given the second.
_NEAR_ZERO, _UNIT_OF_ZERO = 1e-5, 0.1
# A size counts as at least this share of the one that it is set against.
_LEAST_SHARE = 1e-2
# A parameter takes part in an undetermined direction if it has this share of it.
_PART_OF_DIRECTION = 1e-3
# A target of zero that nothing moves is met if it is missed by less than this.
_ROUNDING = 1e-14
# The last run has found the solution that the search followed if their misses agree within this share.
_SAME_MISSES = 1e-3


@dataclass
class _Search:
    settings: Mapping[str, float]
    names: list[str]
    observed: Observations | None
    announce: Callable[[str], None] | None
    #: The last trial that was solved, with a run for each scenario that the targets need, and its parameters.
    latest: dict[str, BaseRun]
    latest_point: Array | None = None
    trials: int = 0
    best: float = np.inf

    def solved_at(self, point: Array) -> dict[str, RunState]:
        if self.latest_point is None or not np.array_equal(point, self.latest_point):
            values = {**self.settings, **dict(zip(self.names, point.tolist(), strict=True))}
            self.latest = {
                scenario: base_run(last.state.model, values, scenario, last.state.request.seed, last)
                for scenario, last in self.latest.items()
            }
            self.latest_point = point.copy()
        return self.runs

    @property
    def runs(self) -> dict[str, RunState]:
        return {scenario: run.state for scenario, run in self.latest.items()}

    def misses(self, point: Array) -> Array:
        """NaN for a trial that cannot be solved, at which SciPy shortens its step."""
        self.trials += 1
        if self.announce:
            so_far = f", sum of squares {self.best:.3g}" if self.best < np.inf else ""
            self.announce(f"fitting: trial {self.trials}{so_far}")
        try:
            misses = outcome_of(self.solved_at(point), self.observed).misses
        except ModcError:
            return np.full(len(outcome_of(self.runs, self.observed).texts), np.nan)
        self.best = min(self.best, float(misses @ misses))
        return misses

    def slopes(self, point: Array) -> Array:
        """A parameter acts through each scenario, and these effects add up."""
        runs = self.solved_at(point)
        own = outcome_of(runs, self.observed).misses
        columns = [
            sum(
                weight * (outcome_of(runs | {scenario: moved}, self.observed).misses - own)
                for scenario, base in self.latest.items()
                for weight, moved in stencil(base, name)
            )
            for name in self.names
        ]
        return np.nan_to_num(np.array(columns).T, posinf=0, neginf=0)


def fit_model(
    model: CompiledModel,
    parameters: Mapping[str, float] | None,
    scenarios: Iterable[str] | None,
    observed: Observations | None = None,
    seed: int | None = None,
    announce: Callable[[str], None] | None = None,
    finished: Callable[[RunState], None] = lambda _: None,
) -> Run:
    """Fits the first of the scenarios, and runs them all at the fitted values, with any that the targets name."""
    from scipy.optimize import least_squares

    scenarios, settings = checked_scenarios(model, scenarios), checked_parameters(model, parameters)
    first = base_run(model, settings, scenarios[0], seed)
    start, lower, upper = _start_and_bounds(first.state, observed)
    others = [name for name in first.state.targets.scenarios if name != scenarios[0]]
    needed = {scenarios[0]: first} | {name: base_run(model, settings, name, seed, first) for name in others}
    scenarios += [name for name in others if name not in scenarios]
    search = _Search(settings, first.state.targets.parameters, observed, announce, needed)
    # SciPy starts strictly inside the bounds, and needs a solution there.
    margin = _BOUND_MARGIN * np.minimum(upper - lower, np.maximum(np.abs(start), _LEAST_SHARE))
    start = np.clip(start, lower + margin, upper - margin)
    _require_numbers(outcome_of(search.solved_at(start), observed), model)
    accuracy = _CONTINUOUS if model.continuous else _DISCRETE
    # Its first step is as long as the start, so a parameter at zero gets an origin of its own.
    units = np.where(np.abs(start) > _NEAR_ZERO, np.abs(start), _UNIT_OF_ZERO)
    origin = start - units

    def scaled(values: Array) -> Array:
        return (values - origin) / units

    # SciPy divides zero by zero where the targets leave a direction open.
    with np.errstate(divide="ignore", invalid="ignore"):
        found = least_squares(
            lambda point: search.misses(origin + units * point),
            scaled(start),
            lambda point: search.slopes(origin + units * point) * units,
            (scaled(lower), scaled(upper)),
            ftol=accuracy.step,
            xtol=accuracy.step,
            gtol=None,
            max_nfev=MOST_TRIALS,
        )
    values = dict(zip(search.names, (origin + units * found.x).tolist(), strict=True))
    states: list[RunState] = []
    run = run_model(model, settings | values, scenarios, seed=seed, finished=states.append)
    for state in states:
        finished(state)
    outcome = outcome_of(dict(zip(scenarios, states, strict=True)), observed)
    at_bound = (found.x - scaled(lower) < _BOUND_MARGIN) | (scaled(upper) - found.x < _BOUND_MARGIN)
    run.fit = {
        "scenario": scenarios[0],
        "parameters": values,
        "targets": [
            dict(zip(("target", "reached", "wanted", "weight"), row, strict=True))
            for row in zip(outcome.texts, *(column.tolist() for column in outcome[1:]), strict=True)
        ],
        "sum_of_squares": float(outcome.misses @ outcome.misses),
        "at_bound": [name for name, bound in zip(search.names, at_bound, strict=True) if bound],
        "undetermined": _undetermined(search.names, found.jac, outcome, units, accuracy.slope),
        "trials": search.trials,
    }
    if fault := _shortfall(run.fit, outcome, found, accuracy.target):
        raise with_results(SolveError(fault, Place(model.file)), run)
    return run


def _start_and_bounds(state: RunState, observed: Observations | None) -> tuple[Array, Array, Array]:
    targets, place = state.targets, Place(state.model.file)
    if not targets.parameters or not (targets.rows or observed):
        example = "targets; parameters alpha; k(10) = 3; end;"
        raise ModelError(f"fit needs parameters to move and targets to reach, as in: {example}", place)
    limits = {side: dict.fromkeys(targets.parameters, far) for side, far in (("lower", -np.inf), ("upper", np.inf))}
    for name, side, limit in targets.bounds:
        limits[side][name] = (max if side == "lower" else min)(float(limit(None)), limits[side][name])
    for name in targets.parameters:
        if state.results.parameters[name] is None:
            raise ModelError(f"'{name}' needs a value for the fit to start from", place)
        if not limits["lower"][name] < limits["upper"][name]:
            raise ModelError(f"the bounds on '{name}' leave it no room", place)
    start = [state.results.parameters[name] for name in targets.parameters]
    return (
        np.array(start, dtype=float),
        np.array(list(limits["lower"].values())),
        np.array(list(limits["upper"].values())),
    )


def _require_numbers(outcome: Outcome, model: CompiledModel) -> None:
    undefined = [text for text, miss in zip(outcome.texts, outcome.misses, strict=True) if not np.isfinite(miss)]
    if undefined:
        raise SolveError(f"at the starting values, the target {undefined[0]} is not a number", Place(model.file))


def _undetermined(
    names: list[str], slopes: Array, outcome: Outcome, units: Array, noise: float
) -> list[dict[str, float]]:
    """Each is a change in the parameters, in their own units, that moves no target. Its largest part is 1."""
    sizes = np.sqrt(outcome.weights) * np.maximum(np.abs(outcome.reached), np.abs(outcome.wanted))
    relative = slopes / np.maximum(np.maximum(np.abs(slopes).max(axis=1), _LEAST_SHARE * sizes), LEAST_UNIT)[:, None]
    _, values, directions = np.linalg.svd(relative, full_matrices=len(relative) < len(names))
    free = directions[int((values > noise).sum()) :]
    # Elimination turns an arbitrary basis into one with few parameters in each direction.
    for row in range(len(free)):
        pivot = np.abs(free[row]).argmax()
        free[row] /= free[row, pivot]
        free -= np.outer(free[:, pivot] * (np.arange(len(free)) != row), free[row])
    changes = [np.where(np.abs(direction) > _PART_OF_DIRECTION, direction * units, 0.0) for direction in free]
    return [
        {name: float(part / change[np.abs(change).argmax()]) for name, part in zip(names, change, strict=True) if part}
        for change in changes
    ]


def _shortfall(fit: dict[str, Any], outcome: Outcome, found: Any, tolerance: float) -> str:
    """With more targets than parameters, some miss is to be expected."""
    sizes = np.maximum(np.abs(outcome.reached), np.abs(outcome.wanted))
    reach = np.abs(found.jac).max(axis=1) / np.sqrt(outcome.weights)
    allowed = tolerance * np.maximum(sizes, _LEAST_SHARE * reach) + _ROUNDING
    unmet = [
        text
        for text, miss, most in zip(outcome.texts, outcome.reached - outcome.wanted, allowed, strict=True)
        if not abs(miss) <= most
    ]
    if unmet and len(outcome.texts) <= len(fit["parameters"]):
        held = f", with {listing(fit['at_bound'])} at a bound" if fit["at_bound"] else ""
        return f"no values were found that meet {listing(unmet, 4)}{held}\nThe results are those of the nearest ones. Try other starting values with --set."
    if not np.allclose(outcome.misses, found.fun, _SAME_MISSES, 10 * (np.sqrt(outcome.weights) * allowed).max()):
        return "at the fitted values the file's own guesses lead to another solution than the fit followed: give closer ones"
    if unmet and not found.status:
        return f"the fit has not settled after {MOST_TRIALS} trials: start it again from these values"
    return ""
