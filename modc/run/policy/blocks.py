"""The blocks of the forecasting round. A fault in one is kept for the command that needs it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.run.arguments import one_number
from modc.run.notices import error_at
from modc.run.policy.kept import Condition, OccasionalConstraint, policy_state
from modc.run.settings.shocks import shock
from modc.run.state import Experiment, RunState, Shock


def block_policy(state: RunState, command: str, message: str, *, at: At) -> None:
    _block(state, command, error_at(state, message, at))


def _block(state: RunState, command: str, cause: ModelError | None) -> None:
    if cause:
        policy_state(state).blocked.setdefault(command, cause)


def _number(state: RunState, command: str, what: str, value: Any, at: At) -> float:
    number, cause = one_number(state, what, value, at)
    _block(state, command, cause)
    return number


def _scheduled(state: RunState, command: str, row: Sequence[Any], at: At) -> list[Shock]:
    """A row of a block in the form of `shocks`, which is read as that is."""
    scratch = replace(state, experiment=Experiment())
    shock(scratch, *row, at=at)
    _block(state, command, scratch.experiment.blocked)
    return scratch.experiment.shocks


def occbin_constraint(
    state: RunState, name: str, switch: str, watched: tuple[str, ...], bind: Any, relax: Any, *, at: At
) -> None:
    constraint = OccasionalConstraint(name, switch, watched, Condition(*bind), relax and Condition(*relax), at)
    policy_state(state).constraints.append(constraint)


def surprise(state: RunState, *row: Any, at: At) -> None:
    policy_state(state).surprises += _scheduled(state, "occbin_solver", row, at)


def clear_surprises(state: RunState, *, at: At) -> None:
    policy_state(state).surprises = []


def forecast_condition(state: RunState, *row: Any, at: At) -> None:
    policy_state(state).conditions += _scheduled(state, "conditional_forecast", row, at)


def clear_forecast_conditions(state: RunState, *, at: At) -> None:
    policy_state(state).conditions = []


def osr_params(state: RunState, *names: str, at: At) -> None:
    policy_state(state).rule_parameters = names


def osr_bound(state: RunState, name: str, lower: Any, upper: Any, *, at: At) -> None:
    ends = [_number(state, "osr", f"a bound of '{name}'", end, at) for end in (lower, upper)]
    if not ends[0] < ends[1]:
        block_policy(state, "osr", f"the lower bound of '{name}' has to be below the upper one", at=at)
    policy_state(state).rule_bounds[name] = ends[0], ends[1]


def clear_osr_bounds(state: RunState, *, at: At) -> None:
    policy_state(state).rule_bounds = {}


def loss_weight(state: RunState, first: str, second: str, weight: Any, *, at: At) -> None:
    policy_state(state).weights[first, second] = _number(state, "osr", f"the weight of '{first}'", weight, at)


def clear_loss_weights(state: RunState, *, at: At) -> None:
    policy_state(state).weights = {}
