"""What the stochastic commands keep between them: the covariances of the shocks, the draws, and the last solution."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.numerics.arrays import Array
from modc.run.arguments import one_number, take_cause
from modc.run.notices import error_at
from modc.run.state import RunState

if TYPE_CHECKING:
    from modc.solvers.perturbation.solution import Solution

DEFAULT_SEED = 0


@dataclass(frozen=True)
class Covariance:
    value: float
    at: At
    #: Why the value is unknown, if it is.
    cause: ModelError | None = None
    #: If it was given as a correlation. That then stays while an estimation moves the variances.
    correlation: float | None = None


@dataclass
class Latest:
    """What the last stoch_simul left for the commands that follow it."""

    solution: Solution | None = None
    #: Once the file has assigned to oo_.dr: gives the solution that it holds now. With `exact`, that has to be the
    #: model's own.
    assigned: Callable[[RunState, At, bool], Solution | None] | None = None
    #: The perfect-foresight setup that came before that solution.
    setup_before: Any = None
    #: The variables that the statement listed, and Dynare's code of failure.
    listed: tuple[str, ...] | None = None
    info: float | None = None
    #: Whether oo_.steady_state shows logs, as loglinear leaves it.
    shows_logs: bool = False


@dataclass
class Draws:
    #: From set_dynare_seed.
    seed: int | None = None
    generator: np.random.Generator | None = None


@dataclass
class StochasticState:
    #: By the set of the two names, or of the one for a variance.
    covariances: dict[frozenset[str], Covariance] = field(default_factory=dict)
    #: The same for endogenous variables, whose variance is that of an error in measuring them.
    measurement_errors: dict[frozenset[str], Covariance] = field(default_factory=dict)
    draws: Draws = field(default_factory=Draws)
    #: As in Dynare, an option stays set, and so does one that modc lacks.
    lacking: str = ""
    latest: Latest = field(default_factory=Latest)
    #: What the last heterogeneity_solve found.
    sequence_space: Any = None


def stochastic_state(state: RunState) -> StochasticState:
    if state.stochastic is None:
        state.stochastic = StochasticState(_given_covariances(state))
    return state.stochastic


def _given_covariances(state: RunState) -> dict[frozenset[str], Covariance]:
    return {pair: Covariance(value, None) for pair, value in state.request.given.covariances.items()}


def set_covariances(state: RunState, kind: str, first: str, second: str, value: Any, at: At) -> None:
    """A line of a shocks block, which gives way to what the caller has given."""
    if frozenset([first, second]) in state.request.given.covariances:
        take_cause(state, at)
    else:
        store_covariance(state, kind, first, second, value, at)


def store_covariance(state: RunState, kind: str, first: str, second: str, value: Any, at: At) -> None:
    """`kind` is "stderr", "covariance" or "correlation". A correlation uses the variances as they stand."""
    kept = stochastic_state(state)
    covariances = kept.measurement_errors if first in state.model.endogenous else kept.covariances
    subject = f"'{first}'" if first == second else f"'{first}' and '{second}'"
    what = "variance" if kind == "covariance" and first == second else kind
    number, cause = one_number(state, f"the {what} of {subject}", value, at)
    correlation = number if kind == "correlation" else None
    if kind == "stderr":
        number *= number
    elif kind == "correlation":
        if abs(number) > 1:
            cause = error_at(state, f"the correlation of {subject} is {number:.6g}: it has to be from -1 to 1", at)
        for name in (first, second):
            variance = covariances.get(frozenset([name]), Covariance(0.0, at))
            number, cause = number * abs(variance.value) ** 0.5, cause or variance.cause
    covariances[frozenset([first, second])] = Covariance(number, at, cause, correlation)


def clear_covariances(state: RunState, at: At) -> None:
    take_cause(state, at)
    stochastic_state(state).covariances = _given_covariances(state)


def shock_names(state: RunState) -> list[str]:
    deterministic = state.model.perturbation.deterministic if state.model.perturbation else ()
    return [name for name in state.model.exogenous if name not in deterministic]


def covariance_matrix(entries: Mapping[frozenset[str], Covariance], names: Sequence[str]) -> Array:
    """NaN where a value is unknown."""
    position = {name: index for index, name in enumerate(names)}
    matrix = np.zeros((len(position), len(position)))
    for pair, entry in entries.items():
        if pair <= position.keys():
            first, second = position[min(pair)], position[max(pair)]
            matrix[first, second] = matrix[second, first] = entry.value
    return matrix


def error_variances(state: RunState) -> dict[str, float]:
    errors = stochastic_state(state).measurement_errors
    return {min(pair): entry.value for pair, entry in errors.items() if len(pair) == 1}


def checked_factor(state: RunState) -> Array:
    """Cholesky's factor of the covariance matrix, with a column for each shock."""
    from modc.solvers.perturbation.covariance import NotSemiDefinite, shock_factor

    covariances, names = stochastic_state(state).covariances, shock_names(state)
    for pair, entry in covariances.items():
        if entry.cause or not np.isfinite(entry.value):
            raise entry.cause or error_at(state, f"the variance of '{min(pair)}' is not finite", entry.at)
    try:
        return shock_factor(covariance_matrix(covariances, names))
    except NotSemiDefinite as fault:
        first, second = names[fault.first], names[fault.second]
        entry, size = covariances[frozenset([first, second])], fault.correlation
    if first == second:
        raise error_at(state, f"the variance of '{first}' is negative: {entry.value:.6g}", entry.at, first)
    if not np.isfinite(size):
        reason = "have a covariance, and one of them has no variance"
    elif abs(size) > 1:
        reason = f"have a covariance that makes their correlation {size:.6g}"
    else:
        reason = f"cannot have a correlation of {size:.6g}, given their correlations with the other shocks"
    message = f"the covariance matrix of the shocks is not positive semi-definite: '{first}' and '{second}' {reason}"
    raise error_at(state, message, entry.at, first)


def set_seed(state: RunState, seed: int | None) -> None:
    """The draws start afresh. None stands for the default."""
    kept = stochastic_state(state).draws
    kept.seed, kept.generator = seed, None


def seeds_of(state: RunState) -> list[int]:
    """With both, the caller's seed changes the draws and the file's seeds still differ from each other."""
    seeds = (state.request.seed, stochastic_state(state).draws.seed)
    return [int(seed) for seed in seeds if seed is not None] or [DEFAULT_SEED]


def draw_shocks(state: RunState, factor: Array, replications: int, periods: int) -> Array:
    """Standard normal draws for each column of `factor`. A replication does not depend on how many follow it."""
    kept = stochastic_state(state).draws
    if kept.generator is None:
        kept.generator = np.random.default_rng(seeds_of(state))
    return kept.generator.standard_normal((replications, periods, factor.shape[1])).transpose(2, 0, 1)
