"""What the blocks of the forecasting round keep for its commands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from modc.core.compiled_model import At
from modc.core.errors import ModelError
from modc.numerics.arrays import Array
from modc.run.state import RunState, Shock


class Condition(NamedTuple):
    """An inequality. Each side is a function of what gives the variables, their steady states and the parameters."""

    left: Callable[[Any], Any]
    operator: str
    right: Callable[[Any], Any]


class OccasionalConstraint(NamedTuple):
    name: str
    #: The parameter that is 1 in its equations while it binds.
    switch: str
    #: The variables that its conditions read.
    watched: tuple[str, ...]
    bind: Condition
    relax: Condition | None
    at: At


@dataclass
class PolicyState:
    constraints: list[OccasionalConstraint] = field(default_factory=list)
    #: Those of shocks(surprise), and the table that occbin_setup has made of them: a column for each of `shock_places`.
    surprises: list[Shock] = field(default_factory=list)
    shock_table: Array | None = None
    shock_places: list[int] | None = None
    #: OccBin's options. As in Dynare, each stays set for the commands that follow.
    occbin_options: dict[str, Any] = field(default_factory=dict)
    #: From conditional_forecast_paths.
    conditions: list[Shock] = field(default_factory=list)
    #: For osr: its parameters, the bounds of some, and the weight of each pair of variables.
    rule_parameters: tuple[str, ...] = ()
    rule_bounds: dict[str, tuple[float, float]] = field(default_factory=dict)
    weights: dict[tuple[str, str], float] = field(default_factory=dict)
    #: For each command, why it cannot run, such as a value in its block that is not known.
    blocked: dict[str, ModelError] = field(default_factory=dict)


def policy_state(state: RunState) -> PolicyState:
    if state.policy is None:
        state.policy = PolicyState()
    return state.policy
